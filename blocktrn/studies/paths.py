"""What a deck declares about a path that a study varies."""

from ..blocks.parameters import Count, Member, Parameter
from ..blocks.ports import Input
from ..deck import simulation
from ..deck.model import Deck
from ..economics import defaults as economics
from .values import split_number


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
    path = path.strip().removeprefix("blocks.")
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
