"""Reads a cycle file, with those that it extends and what the command line changes. Needs no CoolProp."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from ..blocks.parameters import Choice
from ..deck.bundled import find_cycle
from ..deck.document import keep_unit
from ..deck.entries import LARGEST_DECK, Entry, from_option, from_python, parse_yaml
from ..deck.layers import DEEPEST_EXTENDS, FORMAT, Layer
from ..deck.names import Constants
from ..deck.settings import read_setting
from ..errors import InputError, Location, Problems, bad_input, quote, suggest
from ..files import decode, read_bytes
from .kinds import NAMES, Kind, kind_named
from .point import Impossible
from .settings import BEST, read_keys

CycleSource = str | PathLike[str] | Mapping[str, Any]
_SECTIONS = ("format", "title", "extends", "kind", "constants")


@dataclass(frozen=True)
class CycleFile:
    """A checked description. `params` has each key's value in SI units and °C, or None where it is left out."""

    title: str
    kind: Kind
    params: SimpleNamespace
    where: Location
    places: Mapping[str, Location]  # of the keys that were given
    resolved: Mapping[str, Any]  # as one file that extends none
    file_hashes: Mapping[str, str]
    warnings: list[str]

    def changed(self, **values: Any) -> "CycleFile":
        """A copy with other values, in SI units and unchecked. A value displaces its alternatives."""
        displaced = {key: None for group in self.kind.alternatives if values.keys() & group for key in group}
        return replace(self, params=SimpleNamespace(**vars(self.params) | displaced | values))

    def with_fluid(self, name: str, **pressures: float) -> "CycleFile":
        """The same cycle for another working fluid, at the pressures that are best for it, or else at those given."""
        in_use = [key for key in self.kind.pressures if getattr(self.params, key) is not None]
        held = self if pressures else self.kind.hold(self)
        return held.changed(fluid=name, **dict.fromkeys(in_use, BEST) | pressures)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Turn an impossible cycle into an InputError at the line of the key that is most to blame."""
        try:
            yield
        except Impossible as error:
            where = next((self.places[key] for key in error.keys if key in self.places), self.where)
            raise bad_input(str(error), error.remedy, where) from None


def load_cycle(source: CycleSource, overrides: Mapping[str, Any] | None = None, folder: Path = Path()) -> CycleFile:
    """Raises InputError, which lists every problem."""
    found = source if isinstance(source, Mapping) else find_cycle(str(source), folder)
    where = Location(str(found) if isinstance(found, Path) else "cycle")
    problems = Problems()
    hashes: dict[str, str] = {}
    layers = _read_layers(found, hashes, problems)
    changes = [*map(set, layers), set(overrides or ())]
    layers += [option_layer(key, value, "--set", problems) for key, value in (overrides or {}).items()]

    kind = kind_named(NAMES[0])
    for entry in [layer["kind"] for layer in layers if "kind" in layer][-1:]:
        with problems.at(entry.where, "kind"):
            kind = kind_named(read_setting(Choice(NAMES), entry, Constants({}, problems)))
        problems.raise_any()
    entries, constants = _merge(layers, kind, problems)
    own = {key: entry for key, entry in entries.items() if key not in _SECTIONS}
    try:
        values = read_keys(kind.keys, own, where, Constants(constants, problems), problems)
    except RecursionError:
        raise bad_input("constants are defined through too long a chain", "Shorten it.", where) from None
    problems.raise_any()

    title = str(entries["title"].plain()) if "title" in entries else Path(where.file).stem
    resolved = {"format": FORMAT, "title": title, "kind": kind.name}
    resolved |= {"constants": {name: entry.plain() for name, entry in constants.items()}} if constants else {}
    resolved |= {key: entry.plain() for key, entry in own.items()}
    places = {key: entry.where for key, entry in own.items()}
    return CycleFile(title, kind, SimpleNamespace(**values), where, places, resolved, hashes, _unscaled(changes, own))


def _unscaled(changes: list[set[str]], in_force: Layer) -> list[str]:
    """A warning if the size was changed after the recuperators were. `changes` has the keys that each layer sets."""
    sizes, conductance = {"net_power", "mass_flow", "source_flow"}, "recuperator_conductance"
    last = next((keys for keys in reversed(changes) if keys & {*sizes, conductance}), set())
    if conductance not in in_force or conductance in last:
        return []
    return [
        f"The cycle's size is changed but its {conductance} is not, which changes the efficiency. "
        "Scale that too, or give recuperator_pinch."
    ]


def option_layer(key: str, value: Any, option: str, problems: Problems) -> Layer:
    """The layer that `--set key=value` stands for."""
    where = Location(f"{option} {key}")
    if key == "extends":
        raise bad_input("extends cannot be set here", "Write it in the file.", where)
    if key.startswith("constants."):
        return {"constants": from_python({key.removeprefix("constants."): value}, where)}
    return {key: from_option(value, where, problems)}


def _read_layers(source: Path | Mapping[str, Any], hashes: dict[str, str], problems: Problems) -> list[Layer]:
    """The furthest ancestor first."""
    layers: list[Layer] = []
    while True:
        if isinstance(source, Path):
            content = read_bytes(source, LARGEST_DECK)
            hashes[str(source)] = hashlib.sha256(content).hexdigest()
            whole = parse_yaml(decode(content, str(source)), str(source), source.parent, problems)
        else:
            whole = from_python(source, Location("cycle"))
        layers.insert(0, _layer(whole))
        if not (extends := layers[0].get("extends")):
            return layers
        try:
            source = find_cycle(extends.text(), extends.folder, source if isinstance(source, Path) else None)
        except InputError as error:
            raise bad_input(f"extends: {error.problems[0].cause}", error.problems[0].remedy, extends.where) from None
        if any(source.samefile(child) for child in hashes) or len(layers) > DEEPEST_EXTENDS:
            cause = f"{source} ends up extending itself, or files extend each other more than {DEEPEST_EXTENDS} deep"
            raise bad_input(cause, "Break the chain.", extends.where)


def _layer(whole: Entry) -> Layer:
    if not isinstance(whole.value, dict):
        remedy = "A cycle has lines such as `fluid: toluene`. `blocktrn init coolidge` writes one."
        raise bad_input("this is not a cycle file" if whole.value else "the file is empty", remedy, whole.where)
    if "blocks" in whole.value:
        raise bad_input("this is a deck, not a cycle file", "Use `blocktrn run` for it.", whole.value["blocks"].where)
    if (version := whole.value.get("format")) and version.value not in (str(FORMAT), f"{FORMAT}.0"):
        raise bad_input(f"unknown format {quote(version.plain())}", f"Write `format: {FORMAT}`.", version.where)
    return whole.value


def _merge(layers: list[Layer], kind: Kind, problems: Problems) -> tuple[Layer, Layer]:
    """The keys and the constants that are left once each layer has changed those before it."""
    entries: Layer = {}
    constants: Layer = {}
    for layer in layers:
        for group in kind.alternatives:
            given = [key for key in group if key in layer and layer[key].value is not None]
            if len(given) > 1:
                problems.add(layer[given[1]].where, f"{' and '.join(given)} set the same thing", "Keep one of them.")
            entries = {key: entry for key, entry in entries.items() if not (given and key in group)}
        for key, entry in layer.items():
            if key == "constants":
                with problems.at(entry.where, key):
                    _add_constants(constants, entry)
            elif entry.value is None and key in kind.keys:
                entries.pop(key, None)
            else:
                entries[key] = entry
    return entries, constants


def _add_constants(constants: Layer, entry: Entry) -> None:
    for name, item in entry.mapping().items():
        if entry.where.file.startswith("--set") and name not in constants:
            raise bad_input(f"there is no constant {quote(name)}", suggest(name, constants, "Check the name."))
        constants[name] = keep_unit(constants[name], item, constants) if name in constants else item
