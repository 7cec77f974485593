"""Sizes the tubes and their shell: Tse (2016), section 3.3.4."""

import math
from typing import NamedTuple

import numpy as np

from blocktrn import Record, SetupContext, conductivity, density, enthalpy, specific_heat, viscosity

from ...constants import GRAVITY, JOULES_PER_KWH, PASCALS_PER_BAR
from ...defaults import fill_in
from .media import Isochore
from .tube_bank import ROW_SPACING, friction_curve

_KSI = 6.894757e6
_USUAL_HOURS = 6.0
_THICKEST_WALL = 0.5  # of the inner radius, where the hoop formula ends
_THINNEST_SHELL = 0.006  # m
_FEWEST_TUBES = 20
_LEAST_FLUID_SHARE = 0.03


class Steel(NamedTuple):
    tube_density: float
    tube_specific_heat: float
    tube_conductivity: float
    stresses: tuple[float, ...]  # ksi, at _FAHRENHEITS for as far as the steel may be used


# Allowable stresses of SA-106 A, SA-213 TP316H and SA-213 TP347H, from a third party's copy of table 1A of the ASME
# Boiler and Pressure Vessel Code, section II D. They include the safety factor and creep. The other properties are
# Tse's for stainless steel, and typical values for carbon steel.
_FAHRENHEITS = np.array([100, 200, 300, 400, 500, 600, *range(650, 1501, 50)])
_CREEP_316, _CREEP_347 = (9.8, 7.4, 5.5, 4.1, 3.1, 2.3, 1.7, 1.3), (10.5, 7.9, 5.9, 4.4, 3.2, 2.5, 1.8, 1.3)
STEELS = {
    "carbon_steel": Steel(7850, 500, 45, (13.7,) * 7 + (12.5, 10.7, 9, 7.1, 5, 3, 1.5)),
    "stainless_316": Steel(
        7990,
        500,
        16.3,
        (20, 17.3, 15.6, 14.3, 13.3, 12.6, 12.3, 12.1, 11.9, 11.8, 11.6, 11.5, 11.4, 11.3, 11.2, 11.1, *_CREEP_316),
    ),
    "stainless_347": Steel(
        7990,
        500,
        16.3,
        (20, 18.4, 17.1, 16, 15, 14.3, 14, 13.8, 13.7, 13.6, 13.5, 13.4, 13.4, 13.4, 13.4, 13.3, *_CREEP_347),
    ),
}


def size_wall(params: Record, context: SetupContext, medium: Isochore) -> None:
    """Equation 3.20, on the wall's mean radius and with no help from the pressure outside."""
    hot, steel = params.hot_temperature, STEELS[params.tube_material]._asdict()
    stresses = steel.pop("stresses")
    celsius = (_FAHRENHEITS[: len(stresses)] - 32) / 1.8
    if params.allowable_stress is None and hot > celsius[-1]:
        cause = f"{params.tube_material} is rated only to {celsius[-1]:.0f} °C, and the store reaches {hot:g} °C"
        raise context.error("tube_material", cause, "Choose another, or give allowable_stress.")
    fill_in(params, allowable_stress=_KSI * float(np.interp(hot, celsius, stresses)), **steel)

    at_hot = np.interp(hot, medium.temperatures, medium.pressures)
    params.peak_pressure = peak = float(medium.pressures[medium.temperatures <= hot].max(initial=at_hot))
    strongest = params.allowable_stress / (1 / _THICKEST_WALL + 0.5)
    if peak > strongest:
        cause = f"the tubes are overfilled: they reach {peak / 1e5:.0f} bar, and can hold {strongest / 1e5:.0f}"
        raise context.error("loading", cause, "Lower it or hot_temperature, or choose a stronger tube_material.")
    needed = peak * params.tube_radius / (params.allowable_stress - peak / 2)
    params.wall_thickness = max(needed, params.minimum_wall_thickness)


def choose_capacity(params: Record, context: SetupContext) -> None:
    """Equation 3.17. Any two of capacity, hours and design_heat give the third."""
    given = [name for name in ("capacity", "hours", "design_heat") if getattr(params, name) is not None]
    if len(given) == 3 or (len(given) < 2 and params.capacity is None):
        cause = "the size is given twice" if len(given) == 3 else "the size is not given"
        remedy = "Give hours and design_heat; or capacity, alone or with one of those. `remove` drops one."
        raise context.error(given[0] if given else "capacity", cause, remedy)
    if params.capacity is None:
        params.capacity = params.hours * params.design_heat / 1000
    fill_in(params, hours=params.capacity * 1000 / params.design_heat if params.design_heat else _USUAL_HOURS)
    fill_in(params, design_heat=params.capacity * 1000 / params.hours)


def size_bundle(params: Record, context: SetupContext, medium: Isochore) -> None:
    """Equation 3.16. The count of tubes is not rounded, so that results are smooth in the size."""
    fluid, hot, cold = params.fluid, params.hot_temperature, params.cold_temperature
    mean, rise = (hot + cold) / 2, enthalpy(fluid, hot) - enthalpy(fluid, cold)
    inner, outer = params.tube_radius, params.tube_radius + params.wall_thickness
    pitch = 2 * outer * params.pitch_ratio
    cell, bore = ROW_SPACING * pitch**2, math.pi * inner**2
    wall, gap = math.pi * outer**2 - bore, cell - math.pi * outer**2

    in_medium = bore * params.loading * (medium.energy(hot) - medium.energy(cold))
    in_fluid = gap * density(fluid, mean) * rise
    per_metre = in_medium + in_fluid + wall * params.tube_density * params.tube_specific_heat * (hot - cold)
    if in_fluid < _LEAST_FLUID_SHARE * per_metre:
        cause = f"{fluid.name} would hold only {in_fluid / per_metre:.2%} of the heat, and this model is for liquids"
        raise context.error("fluid", cause, "Use a liquid, a wider pitch_ratio, or a packed_bed for a gas.")
    length = params.capacity * JOULES_PER_KWH / per_metre
    params.tube_count = length / params.tube_length
    if params.tube_count < _FEWEST_TUBES:
        cause = f"{params.capacity:g} kWh needs only {params.tube_count:.2g} tubes, too few for a bank"
        raise context.error("capacity", cause, "Check its unit, or lower tube_length or tube_radius.")

    params.medium_share = in_medium / per_metre
    params.medium_mass = length * bore * params.loading
    params.tube_mass = length * wall * params.tube_density
    params.fluid_mass = length * gap * density(fluid, mean)
    params.volume = length * cell
    params.energy_density = params.capacity / params.volume
    params.design_flow = params.design_heat / rise
    _find_conductances(params, length, mean)
    sections = bore * params.medium_conductivity + wall * params.tube_conductivity + gap * conductivity(fluid, mean)
    params.links = np.pad(np.full(params.nodes - 1, sections * length * params.nodes / params.tube_length**2), 1)

    # The bank is taken as square in plan, and the fluid crosses all of it between two baffles.
    side = math.sqrt(params.tube_count * cell)
    passes = max(params.tube_length / params.baffle_spacing, 1.0)
    narrowest = side * params.tube_length / passes * (1 - 1 / params.pitch_ratio)
    params.reynolds_per_flow = 2 * outer / (narrowest * viscosity(fluid, mean))
    params.drop_per_flow_squared = passes * side / (ROW_SPACING * pitch) / (2 * density(fluid, mean) * narrowest**2)
    params.friction_curve = friction_curve(params.pitch_ratio)


def _find_conductances(params: Record, length: float, mean: float) -> None:
    fluid = params.fluid
    params.prandtl = specific_heat(fluid, mean) * viscosity(fluid, mean) / conductivity(fluid, mean)
    params.film_conductance = math.pi * length * conductivity(fluid, mean)
    wall = math.log1p(params.wall_thickness / params.tube_radius) / (2 * math.pi * length * params.tube_conductivity)
    params.inner_conductance = 1 / (wall + 1 / (math.pi * length * params.inner_nusselt * params.medium_conductivity))


def size_shell(params: Record) -> None:
    """An upright cylinder of the tubes' steel, as thick all over as the pressure at its foot demands."""
    end = params.volume / params.tube_length
    params.diameter = math.sqrt(4 * end / math.pi)
    side = math.pi * params.diameter * params.tube_length
    head = density(params.fluid, params.cold_temperature) * GRAVITY * params.tube_length
    at_foot = head + (params.shell_pressure + params.design_pressure_drop) * PASCALS_PER_BAR
    hoop = at_foot * params.diameter / 2 / params.allowable_stress
    params.shell_mass = max(hoop, _THINNEST_SHELL) * (side + 2 * end) * params.tube_density
    params.leaks = np.full(params.nodes, params.loss_coefficient * side / params.nodes)
    for node in (0, -1):
        params.leaks[node] += params.loss_coefficient * end
