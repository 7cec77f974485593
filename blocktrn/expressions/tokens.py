"""Splits a formula into numbers, names and signs."""

import functools
import re
from dataclasses import dataclass

from ..errors import bad_input, quote

LONGEST_FORMULA = 10_000
FORMULAS_KEPT = 2048  # a batch reads the same ones for each case

_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "²": "^2", "³": "^3", "≤": "<=", "≥": ">=", "µ": "u"}
)
_TOKEN = re.compile(
    r"""\s*(?:
        (?P<number>(?:[0-9]+(?:_[0-9]{3})*\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
      | (?P<name>[°º][CFK]\b|[°℃℉%$€]|[^\W\d]\w*(?:\.[^\W\d]\w*)*)
      | (?P<sign>\*\*|<=|>=|==|!=|[-+*/^()<>,\[\]])
    )""",
    re.VERBOSE,
)
_BROKEN_NUMBER = re.compile(r"(?<![\w.])[0-9][0-9.]*(?:[,'’\s][0-9][0-9.]*)+|[0-9]+(?:\.[0-9]+){2,}")


@dataclass(frozen=True)
class Token:
    kind: str  # number, name, sign or end
    text: str
    spaced: bool  # whether a space comes before it


@functools.lru_cache(maxsize=FORMULAS_KEPT)
def tokenize(text: str) -> tuple[Token, ...]:
    if len(text) > LONGEST_FORMULA:
        raise bad_input(f"a formula is limited to {LONGEST_FORMULA} characters", "Split it into equations.")
    text = text.translate(_TYPOGRAPHY).rstrip()
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None or match.lastgroup is None:
            refuse_broken_number(text)
            character = text[position:].lstrip()[0]
            remedy = "Compare with ==." if character == "=" else "Write a number with its unit, or a formula."
            raise bad_input(f"cannot read {quote(character)} in {quote(text)}", remedy)
        kind = match.lastgroup
        tokens.append(Token(kind, match[kind], spaced=match.start(kind) > position))
        position = match.end()
    return (*tokens, Token("end", "", spaced=True))


def refuse_broken_number(text: str) -> None:
    """Refuse 10,340 and its kin, which mean different numbers in different countries."""
    if match := _BROKEN_NUMBER.search(text):
        raise bad_input(
            f"{quote(match.group())} is ambiguous: its separator could mark thousands or decimals",
            "Write numbers with a decimal point and no thousands separator, as in 10340 or 10.34.",
        )
