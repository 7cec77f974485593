"""Sizes a packed bed and fills in its defaults."""

import math

import numpy as np

from blocktrn import Record, SetupContext, density, enthalpy

from ..constants import JOULES_PER_KWH
from ..defaults import fill_in
from .store import require_hot_above_cold

_USABLE_SPREAD = 0.25  # of the design difference, at either end
_SOLID_PROPERTIES = ("solid_density", "solid_specific_heat", "solid_conductivity")
# Quartzite as in SolarTherm's materials; reinforced concrete from Tse (2016), table 2.
_FILLERS = {"quartzite_sand": (2500.0, 830.0, 5.69), "concrete": (2200.0, 850.0, 1.5), "user_defined": (None,) * 3}


def choose_temperatures(params: Record, context: SetupContext) -> None:
    require_hot_above_cold(params, context)
    hot, cold = params.hot_temperature, params.cold_temperature
    margin = _USABLE_SPREAD * (hot - cold)
    defaults = {"minimum_discharge_temperature": hot - margin, "maximum_return_temperature": cold + margin}
    for name, default in defaults.items():
        if getattr(params, name) is None:
            setattr(params, name, default)
        if not cold < getattr(params, name) < hot:
            cause = f"{getattr(params, name):g} °C is not between the cold and hot temperatures"
            raise context.error(name, cause, f"Keep it above {cold:g} and below {hot:g} °C.")
    if params.initial_temperature is None:
        params.initial_temperature = cold


def choose_filler(params: Record, context: SetupContext) -> None:
    for name, preset in zip(_SOLID_PROPERTIES, _FILLERS[params.filler], strict=True):
        if getattr(params, name) is None:
            if preset is None:
                raise context.error("filler", f"a filler of your own needs {name}", f"Add `{name}`.")
            setattr(params, name, preset)


def size_tank(params: Record, context: SetupContext) -> None:
    """Equations B.16 to B.19, with the fluid's density at the mean of the design temperatures."""
    fluid, hot, cold = params.fluid, params.hot_temperature, params.cold_temperature
    params.fluid_per_volume = params.void_fraction * density(fluid, (hot + cold) / 2)
    params.solid_capacity = (1 - params.void_fraction) * params.solid_density * params.solid_specific_heat
    heat_per_volume = params.fluid_per_volume * (enthalpy(fluid, hot) - enthalpy(fluid, cold))
    kwh_per_volume = (heat_per_volume + params.solid_capacity * (hot - cold)) / JOULES_PER_KWH

    given = [name for name in ("capacity", "height", "diameter") if getattr(params, name) is not None]
    if len(given) == 3 or (len(given) < 2 and params.capacity is None):
        cause = "the size is given twice" if len(given) == 3 else "the size is not given"
        remedy = "Give capacity, alone or with height or diameter; or give both of those. `remove` drops one."
        raise context.error("capacity", cause, remedy)
    if params.capacity is None:
        params.capacity = math.pi / 4 * params.diameter**2 * params.height * kwh_per_volume
    params.volume = volume = params.capacity / kwh_per_volume
    if params.height is None:
        params.diameter = params.diameter or (4 * volume / math.pi) ** (1 / 3)
        params.height = 4 * volume / (math.pi * params.diameter**2)
    params.diameter = params.diameter or math.sqrt(4 * volume / (math.pi * params.height))


def leaks_to_air(params: Record, cells: int) -> np.ndarray:
    """The conductance to the air of each of so many equal layers, in W/K, from the top down."""
    fill_in(params, top_loss_coefficient=params.loss_coefficient, bottom_loss_coefficient=params.loss_coefficient)
    leaks = np.full(cells, params.loss_coefficient * math.pi * params.diameter * params.height / cells)
    leaks[0] += params.top_loss_coefficient * params.volume / params.height
    leaks[-1] += params.bottom_loss_coefficient * params.volume / params.height
    return leaks


def initial_temperatures(params: Record, context: SetupContext, cells: int) -> np.ndarray:
    """The temperature of each of so many equal layers, from the top down."""
    points, elevations = params.initial_profile, params.initial_elevations
    if points is None:
        if elevations is not None:
            raise context.error("initial_elevations", "they have no temperatures", "Add `initial_profile`.")
        return np.full(cells, float(params.initial_temperature))
    if context.given("initial_temperature"):
        raise context.error("initial_profile", "initial_temperature is given too", "Give one of the two.")
    params.initial_temperature = None
    edges = np.linspace(0, 1, cells + 1)
    if elevations is None:
        sums = np.interp(edges, np.linspace(0, 1, len(points) + 1), np.append(0, points.cumsum()))
        return np.clip(np.diff(sums) * cells / len(points), points.min(), points.max())

    if len(elevations) != len(points):
        cause = f"it lists {len(elevations)}, and initial_profile lists {len(points)}"
        raise context.error("initial_elevations", cause, "Give one for each temperature.")
    if not (np.all(np.diff(elevations) > 0) or np.all(np.diff(elevations) < 0)):
        raise context.error("initial_elevations", "they are not in order", "List each once, going up or going down.")
    if elevations.max() > params.height * (1 + 1e-9):
        cause = f"{elevations.max():g} m is above the bed, which is {params.height:g} m high"
        raise context.error("initial_elevations", cause, "Measure from the floor, or give `height`.")
    order = np.argsort(elevations)
    return np.interp(params.height * (1 - (edges[1:] + edges[:-1]) / 2), elevations[order], points[order])
