"""Reads a site's monthly means."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..blocks.parameters import Count, Numbers, Setting
from ..deck.entries import LARGEST_DECK, Entry, parse_yaml
from ..deck.names import Constants
from ..deck.settings import read_settings
from ..errors import InputError, Location, Problems, bad_input
from ..timeline import MONTH_NAMES
from .settings import SITE_SETTINGS

_MONTHLY = {
    "ghi": Numbers("kWh/m2", length=12, at_least=0, at_most=13, doc="A day's global horizontal, month by month"),
    "dni": Numbers("kWh/m2", length=12, default=None, at_least=0, at_most=20),
    "dry_bulb": Numbers("degC", length=12, at_least=-60, at_most=45, doc="Mean temperature, month by month"),
    "daily_range": Numbers("K", length=12, default=None, at_least=0, at_most=30),
    "relative_humidity": Numbers("%", length=12, default=None, above=1, at_most=100),
    "wind_speed": Numbers("m/s", length=12, default=None, at_least=0, at_most=20),
}
_DECLARED: dict[str, Setting] = {**SITE_SETTINGS, **_MONTHLY, "seed": Count(default=0)}


@dataclass
class Means:
    name: str
    site: dict[str, float]
    monthly: dict[str, np.ndarray]
    seed: int
    places: dict[str, Location]

    def error(self, key: str, month: int, cause: str, remedy: str) -> InputError:
        return bad_input(
            f"{key} of {self.monthly[key][month]:g} in {MONTH_NAMES[month]} {cause}", remedy, self.places[key]
        )


def parse_means(text: str, name: str) -> Means:
    if len(text) > LARGEST_DECK:
        raise bad_input("the file is too long for monthly means", "Check that it is the right file.", Location(name))
    problems = Problems()
    entry = parse_yaml(text, name, Path(), problems)
    problems.raise_any()
    return read_means(entry)


def read_means(entry: Entry) -> Means:
    problems, entries = Problems(), {}
    with problems.at(entry.where):
        entries = entry.mapping()
    problems.raise_any()
    values = read_settings("means", _DECLARED, entries, entry.where, Constants({}, problems), problems)
    problems.raise_any()
    assert values
    site, monthly = (
        {key: values[key] for key in keys if values[key] is not None} for keys in (SITE_SETTINGS, _MONTHLY)
    )
    return Means(entry.where.file, site, monthly, values["seed"], {key: each.where for key, each in entries.items()})
