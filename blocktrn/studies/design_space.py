"""What an optimisation may vary, and the constraints that it must meet."""

import math
import re
from dataclasses import dataclass
from typing import Any

from ..deck.model import Deck
from ..errors import bad_input, quote
from ..expressions.parser import parse_unit
from ..expressions.quantities import value_in
from ..expressions.scope import Scope
from .paths import is_whole
from .values import read_bounds, split_number
from .varying import as_setting, choose_metric

_DIGITS = 5  # of the span between the bounds
_NEAR_BOUND = 0.002  # of that span
_CONSTRAINT = re.compile(r"\s*(\w+)\s*(>=|<=|≥|≤|>|<)([^<>=≥≤]+)")


@dataclass(frozen=True)
class Variable:
    low: float
    high: float
    unit: str
    whole: bool

    def setting(self, share: float) -> str:
        span, share = self.high - self.low, min(max(float(share), 0.0), 1.0)
        if self.whole:
            value = self.low + math.floor(share * (span + 1))
        else:
            value = round(self.low + share * span, _DIGITS - math.ceil(math.log10(span)))
        return as_setting(min(max(value, self.low), self.high), self.unit, self.whole)

    def bound_at(self, setting: str) -> str | None:
        number = split_number(setting)
        assert number is not None
        near = 0 if self.whole else _NEAR_BOUND * (self.high - self.low)
        return "lower" if number[0] <= self.low + near else "upper" if number[0] >= self.high - near else None


def read_variable(deck: Deck, path: str, bounds: Any, whole: bool) -> Variable:
    low, high, unit = read_bounds(bounds)
    whole = whole or is_whole(deck, path)
    if whole and not (low.is_integer() and high.is_integer()):
        raise bad_input("it takes whole numbers, and its bounds are not", "Round them.")
    return Variable(low, high, unit, whole)


@dataclass(frozen=True)
class Constraint:
    metric: str
    relation: str  # >= or <=
    limit: float
    unit: str  # the metric's

    def slack(self, value: float) -> float:
        return value - self.limit if self.relation == ">=" else self.limit - value

    def __str__(self) -> str:
        return f"{self.metric} {self.relation} {self.limit:.9g}" + f" {self.unit}" * (self.unit != "1")


def read_constraint(deck: Deck, text: str) -> Constraint:
    if not (match := _CONSTRAINT.fullmatch(text)):
        remedy = 'Write "METRIC >= VALUE" or "METRIC <= VALUE", in quotes. For a formula, define a metric.'
        raise bad_input(f"cannot read the constraint {quote(text)}", remedy)
    unit = deck.metric_units[choose_metric(deck, match[1], "--subject-to")]
    limit = value_in(Scope().read(match[3])[0], parse_unit(unit))
    assert isinstance(limit, float)
    return Constraint(match[1], ">=" if match[2][0] in ">≥" else "<=", limit, unit)
