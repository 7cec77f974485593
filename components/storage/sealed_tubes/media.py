"""What the tubes hold. Every medium becomes a table of energy and pressure over temperature, at its loading."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from blocktrn import Record, SetupContext
from blocktrn.expressions.units import ZERO_CELSIUS

from ...defaults import fill_in
from . import sulfur
from .peng_robinson import PengRobinson

_USUAL_FILL = 0.9  # of the tube's volume, by liquid at the hot temperature
_STIFF_LIQUID = 0.9  # of the critical temperature; nearer to it, a liquid that fills its tube can be compressed
_DENSE = 1.5  # times the critical density
_LOWEST_REDUCED_TEMPERATURE = 0.3
_HOTTEST_SULFUR = 800.0  # °C; beyond, its vapour is too dense for an ideal gas
_GRID = 0.5  # K


class Organic(NamedTuple):
    """Values for the store's parameters of the same names, and the melting point in °C."""

    critical_temperature: float
    critical_pressure: float
    acentric_factor: float
    molar_mass: float
    ideal_gas_heat_capacity: tuple[float, ...]
    medium_conductivity: float
    stable_temperature: float
    melting_point: float


# Constants and Poling's heat capacities are as given in the `chemicals` package. Conductivity is Tse's (appendix D)
# for naphthalene, and otherwise the VDI Heat Atlas's at 250 °C. Tse found naphthalene stable to 480 °C, and p-xylene
# at its critical point, the hottest that he tried. Decane decomposed at its own, 344 °C, so 300 °C is an assumption.
ORGANICS = {
    "naphthalene": Organic(
        475.25, 4.05e6, 0.302, 0.128171, (2.889, 1.4306e-2, 1.5978e-4, -2.393e-7, 1.0173e-10), 0.122, 480, 80.2
    ),
    "p_xylene": Organic(
        343.02, 3.5315e6, 0.324, 0.106165, (4.113, 1.4909e-2, 1.181e-4, -1.6724e-7, 6.736e-11), 0.078, 344, 13.0
    ),
    "decane": Organic(
        344.55, 2.103e6, 0.4884, 0.142282, (13.467, 4.139e-3, 2.3127e-4, -3.0477e-7, 1.197e-10), 0.076, 300, -29.9
    ),
}
MEDIA = ("sulfur", *ORGANICS, "peng_robinson", "table")
_CONSTANTS = Organic._fields[:5]
_COLUMNS = ("medium_temperatures", "medium_energies", "medium_pressures")


@dataclass(frozen=True)
class Isochore:
    """°C, J/kg and Pa, over the whole range in which the medium may be used."""

    temperatures: np.ndarray
    energies: np.ndarray
    pressures: np.ndarray

    def energy(self, celsius: float) -> float:
        return float(np.interp(celsius, self.temperatures, self.energies))


def load_medium(params: Record, context: SetupContext) -> Isochore:
    """Fills in the medium's defaults, and refuses temperatures and loadings that it cannot take."""
    if params.medium == "sulfur":
        _refuse(params, context, _CONSTANTS + _COLUMNS)
        return _sulfur(params, context)
    if params.medium == "table":
        _refuse(params, context, _CONSTANTS)
        return _table(params, context)
    _refuse(params, context, _COLUMNS)
    return _organic(params, context)


def _refuse(params: Record, context: SetupContext, names: tuple[str, ...]) -> None:
    for name in filter(context.given, names):
        user = "table" if name in _COLUMNS else "peng_robinson"
        raise context.error(name, f"the medium {params.medium} does not use it", f"Remove it, or set `medium: {user}`.")


def _require(params: Record, context: SetupContext, names: tuple[str, ...]) -> None:
    if missing := [name for name in names if getattr(params, name) is None]:
        raise context.error("medium", f"{params.medium} needs more values", f"Give {', '.join(missing)}.")


def _check_range(params: Record, context: SetupContext, lowest: float, highest: float, why_lowest: str) -> None:
    """`highest` is where the properties end, whatever the medium can stand."""
    for name in ("hot_temperature", "cold_temperature", "initial_temperature"):
        celsius = getattr(params, name)
        if celsius < lowest:
            raise context.error(name, f"{celsius:g} °C is below {lowest:.4g} °C, where {why_lowest}", "Raise it.")
        if celsius > highest:
            cause = f"{celsius:g} °C is above {highest:g} °C, where the medium's properties end"
            raise context.error(name, cause, "Lower it, or give a table that goes further.")
        if celsius > params.stable_temperature:
            cause = f"{celsius:g} °C is above the stable temperature of the medium, {params.stable_temperature:g} °C"
            remedy = "Lower it or choose another medium; or set stable_temperature, if your own tests allow more."
            raise context.error(name, cause, remedy)


def _grid(lowest: float, highest: float) -> np.ndarray:
    return np.linspace(lowest, highest, int((highest - lowest) / _GRID) + 2)


def _with_room(params: Record, context: SetupContext, celsius: np.ndarray, densest: np.ndarray) -> np.ndarray:
    """The temperatures up to that at which the liquid fills its tube."""
    full = params.loading >= densest
    if not full.any():
        return celsius
    last = celsius[max(full.argmax() - 1, 0)]
    if last < params.hot_temperature:
        cause = f"the tubes are overfilled: at {params.loading:g} kg/m³ the liquid fills them by {last + _GRID:.0f} °C"
        most = densest[celsius <= params.hot_temperature + 2 * _GRID].min()
        remedy = f"Keep it below {int(most)} kg/m³, or leave it out, so that the liquid has room to expand."
        raise context.error("loading", cause, remedy)
    return celsius[celsius <= last]


def _sulfur(params: Record, context: SetupContext) -> Isochore:
    melting, hot = sulfur.MELTING_POINT - ZERO_CELSIUS, params.hot_temperature + ZERO_CELSIUS
    fill_in(params, stable_temperature=_HOTTEST_SULFUR)
    _check_range(params, context, melting, _HOTTEST_SULFUR, "sulfur freezes")
    fill_in(
        params,
        loading=_USUAL_FILL * float(sulfur.liquid_density(hot)),
        medium_conductivity=sulfur.liquid_conductivity((hot + params.cold_temperature + ZERO_CELSIUS) / 2),
    )
    celsius = _grid(melting, min(params.stable_temperature, _HOTTEST_SULFUR))
    celsius = _with_room(params, context, celsius, sulfur.liquid_density(celsius + ZERO_CELSIUS))
    return Isochore(celsius, *sulfur.isochore(params.loading, celsius + ZERO_CELSIUS))


def _organic(params: Record, context: SetupContext) -> Isochore:
    preset = ORGANICS[params.medium]._asdict() if params.medium in ORGANICS else {}
    melting = preset.pop("melting_point", None)
    fill_in(params, **preset)
    _require(params, context, Organic._fields[:-1])
    critical = params.critical_temperature + ZERO_CELSIUS
    constants = params.critical_pressure, params.acentric_factor, params.molar_mass
    fluid = PengRobinson(critical, *constants, tuple(params.ideal_gas_heat_capacity))
    lowest = _LOWEST_REDUCED_TEMPERATURE * critical - ZERO_CELSIUS if melting is None else melting
    _check_range(params, context, lowest, np.inf, "the equation fails" if melting is None else "the medium freezes")

    liquid = float(fluid.liquid_density(np.array(params.hot_temperature + ZERO_CELSIUS)))
    fill_in(params, loading=max(_USUAL_FILL * liquid, fluid.critical_density))
    celsius = _grid(lowest, params.stable_temperature)
    kelvin = celsius + ZERO_CELSIUS
    stiff = (kelvin < _STIFF_LIQUID * critical) | (kelvin == kelvin[0])
    densest = np.where(stiff, fluid.liquid_density(kelvin), fluid.closest_density)
    celsius = _with_room(params, context, celsius, densest)
    energies, pressures = fluid.isochore(params.loading, celsius + ZERO_CELSIUS)

    gas = np.polynomial.polynomial.polyval(kelvin, params.ideal_gas_heat_capacity)
    if gas.min() < 2.4 or gas.max() > 1000:
        cause = f"cp / R runs from {gas.min():.3g} to {gas.max():.3g}, which fits no gas"
        raise context.error("ideal_gas_heat_capacity", cause, "Give cp / R in powers of kelvin, the constant first.")
    if params.loading > max(liquid, _DENSE * fluid.critical_density):
        context.warn("the medium is a compressed liquid when hot, whose pressure Peng-Robinson gives only roughly")
    return Isochore(celsius, energies, pressures)


def _table(params: Record, context: SetupContext) -> Isochore:
    _require(params, context, (*_COLUMNS[:2], "loading", "medium_conductivity"))
    celsius = params.medium_temperatures
    fill_in(params, medium_pressures=np.zeros(len(celsius)), stable_temperature=float(celsius[-1]))
    for name in _COLUMNS[1:]:
        if len(getattr(params, name)) != len(celsius):
            cause = f"it has {len(getattr(params, name))} values for {len(celsius)} temperatures"
            raise context.error(name, cause, "Give one for each of medium_temperatures.")
    if np.any(np.diff(celsius) < 0):
        remedy = "Sort the table. For a melting point, give the temperature twice."
        raise context.error("medium_temperatures", "they do not rise", remedy)
    if np.any(np.diff(params.medium_energies) <= 0):
        remedy = "Give the internal energy at each temperature, not the specific heat."
        raise context.error("medium_energies", "they do not rise", remedy)
    _check_range(params, context, celsius[0], celsius[-1], "the table starts")
    return Isochore(celsius, 1000 * params.medium_energies, params.medium_pressures)
