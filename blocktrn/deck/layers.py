"""The layers of a deck: the files that it extends, the deck itself, and what the command line changes."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import Location, Problems, bad_input, quote, suggest
from ..files import decode, read_bytes
from .bundled import find_deck
from .entries import LARGEST_DECK, Entry, from_option, from_python, parse_yaml

FORMAT = 1
DEEPEST_EXTENDS = 30
TRNSYS_SUFFIXES = (".dck", ".trd", ".d18")
SECTIONS = (
    *("format", "title", "extends", "plugins", "simulation", "constants", "fluids"),
    *("blocks", "disconnect", "connections", "metrics", "economics", "log"),
)

Layer: TypeAlias = dict[str, Entry]


def read_layers(source: Path | Mapping[str, Any], hashes: dict[str, str], problems: Problems) -> list[Layer]:
    """The deck's layers, the furthest ancestor first."""
    layers: list[Layer] = []
    paths: list[Path] = []
    while True:
        if isinstance(source, Path):
            paths.append(source)
            content = read_bytes(source, LARGEST_DECK)
            hashes[str(source)] = hashlib.sha256(content).hexdigest()
            entry = parse_yaml(decode(content, str(source)), str(source), source.parent, problems)
        else:
            entry = from_python(source, Location("deck"))
        layers.insert(0, _sections(entry, problems))
        extends = layers[0].get("extends")
        if extends is None:
            return layers
        with problems.at(extends.where, "extends"):
            source = _parent(extends, paths)
            continue
        problems.raise_any()


def _parent(extends: Entry, children: list[Path]) -> Path:
    parent = find_deck(extends.text(), extends.folder, other_than=children[-1] if children else None)
    if parent.suffix.lower() in TRNSYS_SUFFIXES:
        raise bad_input(f"{parent} is a TRNSYS deck", "Extend the YAML deck that `blocktrn import` makes of it.")
    if any(parent.samefile(child) for child in children):
        raise bad_input(f"{parent} ends up extending itself", "Break the circle.")
    if len(children) > DEEPEST_EXTENDS:
        raise bad_input(f"decks extend each other more than {DEEPEST_EXTENDS} deep", "Merge some of them.")
    return parent


def _sections(deck: Entry, problems: Problems) -> Layer:
    if not isinstance(deck.value, dict):
        cause = "this is not a deck" if deck.value else "the deck is empty"
        raise bad_input(cause, "A deck has sections such as `blocks:`. `blocktrn init` writes one.", deck.where)
    version = deck.value.get("format")
    if version and version.value not in (str(FORMAT), f"{FORMAT}.0"):
        cause = f"format {quote(version.plain())} is not one that this version of blocktrn reads"
        raise bad_input(cause, f"Write `format: {FORMAT}`, or upgrade blocktrn.", version.where)
    for name, entry in deck.value.items():
        if name not in SECTIONS:
            problems.add(entry.where, f"unknown section {quote(name)}", suggest(name, SECTIONS))
    return deck.value


def override_layer(path: str, value: Any, where: Location, problems: Problems) -> Layer:
    """The layer that `--set path=value` stands for."""
    entry = from_option(value, where, problems)
    keys = path.strip().split(".", 2 if path.strip().startswith("economics.") else -1)
    if keys[0] not in SECTIONS:
        keys.insert(0, "blocks")
    depths = {"title": 1, "simulation": 2, "constants": 2, "metrics": 2, "log": 2, "blocks": 3, "fluids": 3}
    if len(keys) != depths.get(keys[0]) and keys[0] != "economics":
        remedy = "Write block.parameter, simulation.step or constants.name."
        raise bad_input(f"{quote(path)} is not something that can be set", remedy, where)
    for key in reversed(keys):
        entry = Entry({key: entry}, where, Path())
    return entry.mapping()
