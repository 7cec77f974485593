"""Reads a cycle's keys into SI values, with the forms that only cycles have: `best`, and drops in percent."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..blocks.library import installed_library
from ..blocks.parameters import REQUIRED, FluidParameter, Numbers, Parameter, Setting
from ..deck.entries import Entry
from ..deck.settings import read_number, read_setting
from ..errors import Location, Problems, bad_input, quote, suggest
from ..expressions.parser import parse_unit
from ..expressions.scope import Scope

BEST = "best"
_SHARE = Parameter("%", at_least=0, below=100)


@dataclass(frozen=True)
class Optimisable(Parameter):
    """A number, or the word `best`."""


@dataclass(frozen=True)
class PressureDrop(Parameter):
    """A pressure, or a percentage of the pressure at the inlet. It is read as a Drop."""


@dataclass(frozen=True)
class Range(Numbers):
    """A lowest and a highest value."""


class Drop(NamedTuple):
    pascals: float = 0.0
    share: float = 0.0

    def upstream(self, outlet_pressure: float) -> float:
        return outlet_pressure / (1 - self.share) + self.pascals


def temperature_key(doc: str, **options: Any) -> Parameter:
    return Parameter("degC", at_most=1300, doc=doc, **{"default": None} | options)


def pressure_key(doc: str, default: str | None = None) -> Parameter:
    return Optimisable("kPa", default=default, above=0, at_most=1e5, doc=doc)


def drop_key(doc: str) -> Parameter:
    return PressureDrop("kPa", default=0, at_least=0, at_most=1e5, doc=f"{doc}; or a % of the inlet's pressure")


def efficiency_key(doc: str, **options: Any) -> Parameter:
    return Parameter("1", above=0, at_most=1, doc=doc, **options)


def difference_key(doc: str, default: float | None) -> Parameter:
    return Parameter("K", default=default, at_least=0.01, at_most=1000, doc=doc)


RANGES: dict[str, Setting] = {
    "source_temperature_range": Range(
        "degC", default=None, length=2, at_most=1300, doc="Of the map. By default, 60 to 105 % of the design's lift"
    ),
    "source_flow_range": Range(
        "1", default=None, length=2, at_least=0.05, at_most=2, doc="Of the map, over the design's. By default, 0.5, 1.2"
    ),
    "cold_temperature_range": Range(
        "degC", default=None, length=2, at_most=1300, doc="Of the map. By default, at least 10 to 55 °C"
    ),
}


def read_keys(
    declared: Mapping[str, Setting], entries: Mapping[str, Entry], where: Location, scope: Scope, problems: Problems
) -> dict[str, Any]:
    """Every declared value that is sound, defaults included."""
    values: dict[str, Any] = {}
    for name in entries.keys() - declared.keys():
        remedy = suggest(name, declared, "`blocktrn cycle --keys` lists the keys.")
        if ":" in name or "=" in name:
            remedy = "Write `name: value`, with a space after the colon."
        problems.add(entries[name].where, f"unknown key {quote(name)}", remedy)
    for name, setting in declared.items():
        if name not in entries and setting.default is REQUIRED:
            problems.add(where, f"the cycle needs the key {name}", f"Add it. {setting.doc}.")
        elif name not in entries and setting.default is None:
            values[name] = None
        else:
            entry = entries.get(name) or Entry(str(setting.default), where, Path())
            with problems.at(entry.where, name):
                values[name] = _read(setting, entry, scope)
    return values


def _read(setting: Setting, entry: Entry, scope: Scope) -> Any:
    match setting:
        case Optimisable() if entry.text().lower() == BEST:
            return BEST
        case PressureDrop() if entry.text().endswith("%"):
            return Drop(share=read_number(_SHARE, "%", entry, scope) / 100)
        case PressureDrop():
            return Drop(pascals=read_setting(setting, entry, scope) * parse_unit(setting.unit).scale)
        case Parameter():
            return read_setting(setting, entry, scope) * parse_unit(setting.unit).scale
        case Range():
            low, high = map(float, read_setting(setting, entry, scope))
            if low >= high:
                raise bad_input(f"{low:g} is not below {high:g}", "Write [lowest, highest].")
            return low, high
        case FluidParameter():
            return installed_library().fluid(entry.text())
    return read_setting(setting, entry, scope)
