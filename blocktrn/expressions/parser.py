"""Parses a formula, with units on its numbers, into a tree. Nothing here executes what it reads."""

import functools
import math
import re
from collections.abc import Container
from dataclasses import dataclass, replace
from typing import TypeAlias

from ..errors import InputError, bad_input, quote, suggest
from .tokens import FORMULAS_KEPT, Token, refuse_broken_number, tokenize
from .units import NO_DIMENSION, Unit, find_unit

DEEPEST_FORMULA = 100
KEYWORDS = frozenset(("and", "or", "not", "if", "else", "in"))

_COMMON_UNITS = "W kW MW GW J kJ MJ GJ Wh kWh MWh GWh kg t s min h day year m m2 m3 L K degC Pa kPa bar deg"
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_BINDING = {"or": 2, "and": 3, **dict.fromkeys(_COMPARISONS, 5), "+": 6, "-": 6, "*": 7, "/": 7, "^": 9}
_NOT_BINDING = 4
_SIGN_BINDING = 8
_LONGEST_SYMBOL = 3
_POWER_SUFFIX = re.compile(r"(.*[^\W\d])([2-4])")


@dataclass(frozen=True)
class Number:
    value: float
    unit: Unit | None = None


@dataclass(frozen=True)
class Name:
    text: str
    index: int | None = None


@dataclass(frozen=True)
class Call:
    """A function or an operator, applied."""

    function: str
    arguments: tuple["Syntax", ...]
    depth: int = 1


Syntax: TypeAlias = Number | Name | Call


@dataclass(frozen=True)
class Formula:
    tree: Syntax
    unit: Unit | None  # from a closing "in MWh"


def parse_formula(text: str, names: Container[str] = ()) -> Formula:
    """Parse `text`. In `2 m / h`, with spaces, `h` is the deck's own if it is in `names`, else the hour."""
    return _parse(text, frozenset(each.text for each in tokenize(text) if each.kind == "name" and each.text in names))


@functools.lru_cache(maxsize=FORMULAS_KEPT)
def _parse(text: str, names: frozenset[str]) -> Formula:
    parser = _Parser(text, names)
    tree = parser.expression()
    parser.names = ()  # no formula goes on after `in`
    unit = parser.whole_unit() if parser.accept("in") else None
    parser.expect_end()
    return Formula(tree, unit)


@functools.cache
def parse_unit(text: str) -> Unit:
    parser = _Parser(text, ())
    unit = parser.whole_unit()
    parser.expect_end()
    return replace(unit, text=text)


class _Parser:
    def __init__(self, text: str, names: Container[str]) -> None:
        self.text = text
        self.names = names
        self.tokens = tokenize(text)
        self.position = 0
        self.nesting = 0
        self.unit_start = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def accept(self, text: str) -> bool:
        found = self.peek().text == text
        self.position += found
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(quote(text))

    def expect_end(self) -> None:
        if self.peek().kind != "end":
            refuse_broken_number(self.text)
            raise self.unexpected("an operator such as * or +")

    def unexpected(self, wanted: str) -> InputError:
        found = "the end" if self.peek().kind == "end" else quote(self.peek().text)
        remedy = "Correct the formula."
        if self.text.count("(") > self.text.count(")"):
            remedy = "Close the bracket. Inside { } or [ ], put a formula that has commas in quotes."
        return bad_input(f"expected {wanted} but found {found} in {quote(self.text)}", remedy)

    def descend(self, depth: int) -> int:
        if depth >= DEEPEST_FORMULA:
            raise bad_input(f"the formula is over {DEEPEST_FORMULA} operations deep", "Split it up.")
        return depth + 1

    def call(self, function: str, *arguments: Syntax) -> Call:
        depth = max((argument.depth for argument in arguments if isinstance(argument, Call)), default=0)
        return Call(function, arguments, self.descend(depth))

    def expression(self, weakest: int = 0) -> Syntax:
        self.nesting = self.descend(self.nesting)
        left = self.operand()
        compared: Syntax | None = None
        while True:
            operator = "^" if self.peek().text == "**" else self.peek().text
            binding = _BINDING.get(operator, 0)
            if binding <= weakest:
                break
            self.take()
            right = self.expression(binding - 1 if operator == "^" else binding)
            if operator in _COMPARISONS and compared is not None:  # a < b < c
                left = self.call("and", left, self.call(operator, compared, right))
            else:
                left = self.call(operator, left, right)
            compared = right if operator in _COMPARISONS else None
        if weakest == 0 and self.accept("if"):
            condition = self.expression(1)
            self.expect("else")
            left = self.call("if", condition, left, self.expression())
        self.nesting -= 1
        return left

    def operand(self) -> Syntax:
        if self.accept("not"):
            return self.call("not", self.expression(_NOT_BINDING))
        if self.accept("+"):
            return self.expression(_SIGN_BINDING)
        if self.accept("-"):
            operand = self.expression(_SIGN_BINDING)
            # -40 degF is one reading of a thermometer, not the negative of another.
            if isinstance(operand, Number):
                return Number(-operand.value, operand.unit)
            return self.call("negate", operand)
        if self.accept("("):
            inner = self.expression()
            self.expect(")")
            return inner
        token = self.peek()
        if token.kind == "number":
            return self.number()
        if token.kind == "name" and self.peek(1).text == "(":
            return self.function()
        if token.kind == "name" and token.text not in KEYWORDS:
            self.take()
            return Name(token.text, self.index() if self.accept("[") else None)
        raise self.unexpected("a number or a name")

    def index(self) -> int:
        if not (self.peek().text.isdigit() and len(self.peek().text) < 10):
            raise self.unexpected("a whole number")
        index = int(self.take().text)
        self.expect("]")
        return index

    def function(self) -> Call:
        name = self.take().text
        self.expect("(")
        arguments = [self.expression()]
        while self.accept(","):
            before, after = self.peek(-2), self.peek()
            if before.kind == after.kind == "number" and not after.spaced and re.match(r"\d{3}", after.text):
                refuse_broken_number(self.text)
            arguments.append(self.expression())
        self.expect(")")
        return self.call(name.lower(), *arguments)

    def number(self) -> Number:
        text = self.take().text
        if not math.isfinite(float(text)):
            raise bad_input(f"{quote(text)} is too large a number", "Check its exponent.")
        has_unit = self.peek().kind == "name" and self.peek().text not in KEYWORDS
        per_unit = self.peek().text == "1" and self.peek(1).text == "/"  # 3 1/h
        return Number(float(text), self.whole_unit() if has_unit or per_unit else None)

    def whole_unit(self) -> Unit:
        self.unit_start = self.position
        try:
            unit = self.unit_product()
        except (OverflowError, ZeroDivisionError):
            unit = Unit("", math.inf)
        if not 1e-100 < unit.scale < 1e100:
            raise bad_input(f"the unit in {quote(self.text)} is out of all scale", "Check its powers.")
        tokens = self.tokens[self.unit_start : self.position]
        return replace(unit, text="".join(" " * token.spaced + token.text for token in tokens).strip())

    def unit_product(self) -> Unit:
        """Factors side by side, or joined by a hyphen, bind first: W/m2 K and W/m2-K are W/(m2 K)."""
        unit = self.unit_factor()
        exponent = 1
        while True:
            token = self.peek()
            if token.text in ("*", "/") and self.unit_follows():
                exponent = -1 if self.take().text == "/" else 1
            elif token.text == "-" and exponent < 0 and not token.spaced and self.unit_follows():
                self.take()
            elif token.kind != "name" or token.text in KEYWORDS:
                return unit
            unit = unit.times(self.unit_factor(), exponent)

    def unit_follows(self) -> bool:
        """Whether the operator ahead goes on with the unit rather than with the formula."""
        ahead = 2 if self.peek(1).text == "(" else 1
        operator, token = self.peek(), self.peek(ahead)
        if token.kind != "name" or "." in token.text or self.peek(ahead + 1).text == "(":
            return False
        unit = _named_unit(token.text)
        if unit is None or token.text not in self.names:
            return unit is not None
        if operator.spaced or self.peek(1).spaced:
            return False
        # Whatever a deck defines, kg/h and J/(kg*K) are units. 5 MW*hours and 2 kW/count may not be.
        is_symbol = len(token.text) <= _LONGEST_SYMBOL and unit.dimension != NO_DIMENSION
        if is_symbol and any(each.text == "/" for each in self.tokens[self.unit_start : self.position + 1]):
            return True
        cause = f"{quote(token.text)} in {quote(self.text)} may be the unit, or the deck's own value"
        raise bad_input(cause, f"Put spaces around {operator.text} for the value. For the unit, rename the value.")

    def unit_factor(self) -> Unit:
        if self.accept("("):
            self.nesting = self.descend(self.nesting)
            unit = self.unit_product()
            self.nesting -= 1
            self.expect(")")
        elif self.accept("1"):
            unit = Unit("1")
        elif self.peek().kind != "name":
            raise self.unexpected("a unit")
        else:
            unit = self.known_unit(self.take().text)
        if self.peek().text in ("^", "**"):
            self.take()
            sign = -1 if self.accept("-") else 1
            if self.peek().kind != "number":
                raise self.unexpected("a number")
            unit = Unit("").times(unit, sign * float(self.take().text))
        return unit

    def known_unit(self, name: str) -> Unit:
        if name == "deg" and self.peek().text in ("C", "F"):
            name += self.take().text
        unit = _named_unit(name)
        if unit is not None:
            return unit
        if name in self.names or "." in name:
            raise bad_input(f"{quote(name)} is not a unit", "To multiply by it, put * before it.")
        remedy = suggest(name, _COMMON_UNITS.split(), "Use a unit such as kW, kg/s, m2, degC, day or min.")
        raise bad_input(f"unknown unit {quote(name)} in {quote(self.text)}", remedy)


def _named_unit(name: str) -> Unit | None:
    if match := _POWER_SUFFIX.fullmatch(name):  # m2
        base = find_unit(match.group(1))
        return Unit("").times(base, int(match.group(2))) if base else None
    return find_unit(name)
