"""Units of measure. pint defines them; each one looked up is kept on disk, because pint is slow to load."""

import functools
import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..cache import cache_folder, digest
from ..files import replacing

ZERO_CELSIUS = 273.15

_DEFINITIONS = (
    "simulation_year = 365 * day",
    "USD = [USD]",
    "EUR = [EUR]",
)
# Spellings that engineers use and that pint lacks or reads otherwise (C is not the coulomb here).
_SPELLINGS = {
    **dict.fromkeys(("C", "°C", "ºC", "℃", "degc", "DegC", "deg_C", "oC", "Celsius"), "degC"),
    **dict.fromkeys(("F", "°F", "ºF", "℉", "degf", "DegF"), "degF"),
    **dict.fromkeys(("year", "years", "yr", "y", "a"), "simulation_year"),
    **{power + kind: power for power in ("W", "kW", "MW", "GW") for kind in ("e", "t", "th")},
    **{energy + kind: energy for energy in ("kWh", "MWh", "GWh") for kind in ("e", "t", "th")},
    **{"°": "degree", "%": "percent", "$": "USD", "€": "EUR", "hrs": "hour", "°K": "K"},
}
_REFUSED = frozenset(
    (
        *("month", "months", "ton", "tons", "MBtu", "MBTU"),  # their size depends on the date or the country
        *("mW", "mWh", "mJ", "mt", "k", "M"),  # slips for a larger unit, or a prefix alone
        *("alpha", "α", "zeta", "ζ"),  # constants of physics to pint, which would pass for an undefined name
    )
)
_BASE_UNITS = {
    "mass": "kg",
    "length": "m",
    "time": "s",
    "temperature": "K",
    "substance": "mol",
    "current": "A",
}


@dataclass(frozen=True)
class Dimension:
    """Powers of the base quantities."""

    powers: tuple[tuple[str, float], ...] = ()

    def __mul__(self, other: "Dimension") -> "Dimension":
        total = dict(self.powers)
        for name, power in other.powers:
            total[name] = round(total.get(name, 0) + power, 9)
        return Dimension(tuple(sorted((name, power) for name, power in total.items() if power)))

    def __pow__(self, exponent: float) -> "Dimension":
        return Dimension() * Dimension(tuple((name, power * exponent) for name, power in self.powers))

    def in_base_units(self) -> str:
        def product(sign: int) -> list[str]:
            return [
                _BASE_UNITS.get(name, name) + ("" if abs(power) == 1 else f"^{abs(power):g}")
                for name, power in self.powers
                if power * sign > 0
            ]

        return "/".join([" ".join(product(1)) or "1", *product(-1)])


NO_DIMENSION = Dimension()
TEMPERATURE = Dimension((("temperature", 1),))
TIME = Dimension((("time", 1),))


@dataclass(frozen=True)
class Unit:
    """A value in this unit is `value * scale + origin` in SI, where temperatures are in °C.

    Only temperature scales (degC, degF) have an origin. Inside a compound unit they mean a difference.
    """

    text: str
    scale: float = 1.0
    dimension: Dimension = NO_DIMENSION
    origin: float | None = None

    def times(self, other: "Unit", exponent: float = 1) -> "Unit":
        return Unit("", self.scale * other.scale**exponent, self.dimension * other.dimension**exponent)


def find_unit(name: str) -> Unit | None:
    """The unit with this name or symbol, such as kW, or None."""
    known = _known_units()
    if name not in known:
        found = _ask_pint(name)
        if found is None:
            return None
        known[name] = found
        with suppress(OSError), replacing(_known_units_file()) as temporary:
            temporary.write_text(json.dumps(known), encoding="utf-8")
    scale, powers, origin = known[name]
    return Unit(name, scale, Dimension(tuple(map(tuple, powers))), origin)


def _known_units_file() -> Path:
    return cache_folder("units") / f"{digest(_DEFINITIONS, _SPELLINGS, sorted(_REFUSED))}.json"


@functools.cache
def _known_units() -> dict[str, Any]:
    with suppress(OSError, ValueError):
        return dict(json.loads(_known_units_file().read_text(encoding="utf-8")))
    return {}


@functools.cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


def _ask_pint(name: str) -> list[Any] | None:
    import pint

    if name in _REFUSED:
        return None
    registry = _registry()
    try:
        unit = registry.get_name(_SPELLINGS.get(name, name))
        zero, one = (registry.Quantity(value, unit).to_base_units() for value in (0.0, 1.0))
    except (pint.PintError, ValueError, AttributeError):
        return None
    powers = sorted((base.strip("[]"), power) for base, power in one.dimensionality.items())
    if zero.magnitude == 0:
        return [float(one.magnitude), powers, None]
    if tuple(powers) != TEMPERATURE.powers:
        return None  # logarithmic, such as dB
    return [round(one.magnitude - zero.magnitude, 12), powers, round(zero.magnitude - ZERO_CELSIUS, 12)]
