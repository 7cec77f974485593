"""The paths that a study varies, and what a deck declares about them."""

from collections.abc import Mapping
from typing import Any

from ..blocks.parameters import Count, Member, Parameter
from ..blocks.ports import Input
from ..deck import simulation
from ..deck.model import Deck
from ..economics import defaults as economics
from ..errors import Location, bad_input, quote
from .values import split_number


def short_path(path: object) -> str:
    """blocks.field.area and field.area are one path."""
    return str(path).strip().removeprefix("blocks.")


def by_path(given: Mapping[Any, Any], where: Location) -> dict[str, Any]:
    """With each path in its short spelling. Of two spellings, one would silently have no effect."""
    found = {}
    for path, value in given.items():
        if short_path(path) in found:
            raise bad_input(f"{quote(short_path(path))} is given twice", "Keep one.", where)
        found[short_path(path)] = value
    return found


def _declared(deck: Deck, path: str) -> Member | None:
    owner, _, name = path.partition(".")
    if owner in deck.blocks:
        return deck.blocks[owner].type.members.get(name)
    return {"simulation": simulation.SETTINGS, "economics": economics.SETTINGS}.get(owner, {}).get(name)


def is_whole(deck: Deck, path: str) -> bool:
    """Whether `path` takes only whole numbers: it is a count, or a constant that a count is set to."""
    owner, _, name = path.partition(".")
    if owner == "constants":
        counts = (block.entries.get(key) for block in deck.blocks.values() for key in block.type.declared(Count))
        return any(entry.text() in (name, path) for entry in counts if entry)
    return isinstance(_declared(deck, path), Count) or (owner == "economics" and name in economics.IN_WHOLE_YEARS)


def bare_unit(deck: Deck, path: str) -> str:
    """The unit that a bare number at `path` is in, or "" if nothing says, as for a constant without one."""
    path = short_path(path)
    owner, _, name = path.partition(".")
    if owner == "constants":
        number = split_number(deck.resolved.get("constants", {}).get(name))
        return number[1] if number else ""
    if path == "economics.depreciation":  # its shares are a list, and one number is a period
        return "year"
    if path.startswith("economics.prices.") and deck.economics:
        priced = (line for line in deck.economics.direct if line.name == f"{line.block}.{name.partition('.')[2]}")
        return next((line.about["price"]["unit"] for line in priced), "")
    member = _declared(deck, path)
    return member.unit if isinstance(member, Parameter | Input) else "1" if isinstance(member, Count) else ""
