"""Reads the values of a sweep: lists, ranges and bounds."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ..errors import InputError, bad_input, quote
from .case import plain

MOST_CASES = 100_000
LARGEST_SEED = 2**32

_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)\s*((?:[^\W\d]|[%°$€])[^:,+*]*)?")
_SPACES_REMEDY = "Write numbers as 10340 or 0.5, and put a space after each comma between values."


def split_number(text: Any) -> tuple[Decimal, str] | None:
    """The number and the unit in a text such as `30 MWh`."""
    match = _NUMBER.fullmatch(text.strip().replace("−", "-")) if isinstance(text, str) else None
    return (Decimal(match[1]), match[2] or "") if match else None


def too_many_cases(count: int) -> InputError:
    shown = f"{count:,}" if count < 1e15 else "countless"
    return bad_input(f"{shown} cases are more than the limit of {MOST_CASES:,}", "Take fewer values, or sample them.")


def read_values(given: Any) -> list[Any]:
    """The values in a text such as `20, 50, 100` or `20:60:10 MWh`, or in a program's list."""
    if isinstance(given, str):
        items = _split(given)
        if len(items) == 1 and len(parts := _parts(items[0])) == 2:
            raise bad_input(f"the range {quote(given)} has no step", f"Write {parts[0][0]}:{parts[1][0]}:STEP.")
        values: list[Any] = []
        for item in items:
            values += _range(item) if len(_parts(item)) == 3 else [plain(_unquoted(item))]
            if len(values) > MOST_CASES:
                raise too_many_cases(len(values))
        _refuse_doubtful_commas(given, items)
    elif isinstance(given, Iterable) and not isinstance(given, Mapping):
        values = [plain(value) for value, _ in zip(given, range(MOST_CASES + 1), strict=False)]
    else:
        values = [plain(given)]
    if not values:
        raise bad_input("there are no values", "List at least one.")
    return values


def _split(text: str) -> list[str]:
    """At the commas that are outside brackets and quotes."""
    items, depth = [""], 0
    for piece in re.findall(r"""(?<!\w)"[^"]*"|(?<!\w)'[^']*'|.""", text, re.DOTALL):
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        if piece == "," and depth <= 0:
            items.append("")
        else:
            items[-1] += piece
    if not all(item.strip() for item in items):
        raise bad_input(f"a value is missing in {quote(text)}", "Write A,B,C, in quotes if it has spaces.")
    return [item.strip() for item in items]


def _unquoted(item: str) -> str:
    return item[1:-1] if len(item) > 1 and item[0] == item[-1] and item[0] in "\"'" else item


def _refuse_doubtful_commas(text: str, items: list[str]) -> None:
    numbers = [number for number in map(split_number, items) if number]
    repeats = len(items) % 2 == 0 and len(set(items[::2])) < len(items) / 2 and re.fullmatch(r"[\d,]+", text)
    if re.search(r"(?<![\w.])\d+,0\d+(?![\d:])|\d\s*;\s*-?\d", text) or repeats:
        raise bad_input(f"{quote(text)} is ambiguous: a comma could be part of a number", _SPACES_REMEDY)
    if len({bool(unit) for _, unit in numbers}) > 1:
        cause = f"{quote(text)} is ambiguous: only some of its numbers have a unit"
        raise bad_input(cause, "Give each its unit, as in 10340 m2,20680 m2, with no comma inside a number.")


def thousands_readings(text: Any) -> list[tuple[int, int]]:
    """Neighbours in a list that could be one number with a thousands separator, as in 10,340."""
    items = text.split(",") if isinstance(text, str) else []
    pairs = (re.fullmatch(r"\s*-?([1-9]\d{0,2}),(\d{3})\s*", f"{left},{right}") for left, right in pairwise(items))
    return [(int(pair[1]), int(pair[2])) for pair in pairs if pair]


def refuse_likely_thousands(text: str, current: float) -> None:
    """50,100 nodes are two values. An area of 10,340 is doubtful, since it is nearer the deck's value as one."""

    def distance(value: float) -> float:
        return abs(math.log(value / abs(current)))

    for left, right in thousands_readings(text) if current else ():
        if distance(1000 * left + right) < max(distance(left), distance(right)):
            cause = f"'{left},{right}' is ambiguous: it could be {left} and {right}, or {left}{right}"
            raise bad_input(cause, _SPACES_REMEDY)


def _parts(text: str) -> list[tuple[Decimal, str]]:
    parts = [split_number(part) for part in text.split(":")]
    return [part for part in parts if part] if all(parts) else []


def _common_unit(parts: list[tuple[Decimal, str]], text: str) -> str:
    units = [unit for _, unit in parts]
    if set(units[:-1]) not in ({""}, {units[-1]}):
        raise bad_input(f"{quote(text)} mixes units", "Give one unit, at the end.")
    return units[-1]


def _range(text: str) -> list[str]:
    parts = _parts(text)
    (first, last, step), unit = (number for number, _ in parts), _common_unit(parts, text)
    steps = (last - first) / step if step else Decimal(-1)
    if steps > MOST_CASES:
        raise too_many_cases(int(steps) + 1)
    if steps < 0 or steps != int(steps):
        cause = f"in {quote(text)}, steps of {step} do not lead from {first} to {last}"
        raise bad_input(cause, "Write FIRST:LAST:STEP, with a step that divides the span.")
    return [f"{(first + index * step).normalize():f} {unit}".strip() for index in range(int(steps) + 1)]


def read_bounds(given: Any) -> tuple[float, float, str]:
    """The low end, high end and unit in `20:60 MWh`, or in a pair."""
    text = ":".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
    parts = _parts(text)
    if len(parts) != 2 or not -1e300 < parts[0][0] < parts[1][0] < 1e300:
        raise bad_input(f"cannot read the bounds {quote(text)}", "Write LOW:HIGH, as in 20:60 MWh, the lower first.")
    return float(parts[0][0]), float(parts[1][0]), _common_unit(parts, text)
