"""A bed whose fluid and filler have their own temperatures. A cell is a node, or for `schumann` half of one."""

import math

import numpy as np

from blocktrn import Record, SetupContext, conductivity, enthalpy, entropy, kernel, specific_heat, temperature
from blocktrn.expressions.units import ZERO_CELSIUS

from ..bed_conduction import conduct
from ..bed_design import initial_temperatures, leaks_to_air
from .correlations import tabulate_film
from .galerkin import extremes, limit_slopes
from .parameters import Model

_THINNEST_FLUID = 0.02  # of the bed's heat capacity, for schemes that move it a node at a time


def prepare(params: Record, state: Record, context: SetupContext) -> None:
    tabulate_film(params, context)
    fluid, node_volume = params.fluid, params.volume / params.nodes

    def fluid_per_node(celsius: float) -> float:
        return node_volume * (params.fluid_per_volume + params.solid_capacity / specific_heat(fluid, celsius))

    params.charge_per_node = fluid_per_node(params.maximum_return_temperature)
    params.discharge_per_node = fluid_per_node(params.minimum_discharge_temperature)
    halved = params.model == Model.SCHUMANN
    if halved:
        params.parcel_mass = min(params.charge_per_node, params.discharge_per_node)
    else:
        params.parcel_mass = params.fluid_per_volume * node_volume
        if params.parcel_mass < _THINNEST_FLUID * params.charge_per_node:
            cause = f"{fluid.name} holds so little heat that this scheme would take too many steps"
            raise context.error("model", cause, "Choose schumann.")

    cells = params.nodes * (2 if halved else 1)
    params.leaks = leaks_to_air(params, cells)
    state.solid_cells = initial_temperatures(params, context, cells)
    levels, cell_levels = np.unique(state.solid_cells, return_inverse=True)
    state.fluid_cells = np.array([enthalpy(fluid, celsius) for celsius in levels])[cell_levels]
    if halved and len(levels) > 1:
        for halves in (state.solid_cells, state.fluid_cells):
            limit_slopes(halves, halves[0], halves[0])
    state.solid_profile = state.solid_cells.reshape(params.nodes, -1).mean(axis=1)
    state.profile = state.solid_profile.copy()


@kernel(check_bounds=False)
def settle(params: Record, state: Record, ambient: float, step: float) -> float:
    """A step's conduction and wall loss. Returns the loss in W.

    Fluid and filler share the conductances as they share the heat capacity, so neither runs ahead of the other.
    """
    fluid, heats, solids, void = params.fluid, state.fluid_cells, state.solid_cells, params.void_fraction
    count = len(heats)
    mass, capacity = params.fluid_per_volume * params.volume / count, params.solid_capacity * params.volume / count
    share = params.fluid_per_volume * params.volume / (params.nodes * params.charge_per_node)
    halved = params.model == Model.SCHUMANN
    heat_range, solid_range = extremes(heats), extremes(solids)

    work = np.zeros(5 * count + 2)
    celsius, rises, gains = work[:count], work[count : 2 * count], work[2 * count : 3 * count]
    links, flows = work[3 * count : 4 * count + 1], work[4 * count + 1 :]
    if params.axial_conduction:
        shape, solid = params.volume * count / params.height**2, (1.0 - void) * params.solid_conductivity
        for cell in range(1, count):
            links[cell] = shape * (solid + void * conductivity(fluid, (solids[cell - 1] + solids[cell]) / 2))

    per_watt = share * step / mass
    for cell in range(count):
        celsius[cell] = temperature(fluid, heats[cell])
        rises[cell] = per_watt / specific_heat(fluid, celsius[cell])
    loss = share * conduct(celsius, rises, links, params.leaks, ambient, gains, flows)
    for cell in range(count):
        heats[cell] += per_watt * gains[cell]
        celsius[cell], rises[cell] = solids[cell], (1.0 - share) * step / capacity
    loss += (1.0 - share) * conduct(celsius, rises, links, params.leaks, ambient, gains, flows)
    for cell in range(count):
        solids[cell] = celsius[cell]
    if halved:
        limit_slopes(heats, heat_range[0], heat_range[1])
        limit_slopes(solids, solid_range[0], solid_range[1])
    return loss


@kernel(check_bounds=False)
def update_profiles(params: Record, state: Record) -> tuple[float, float]:
    """Returns the fluid's temperatures at the very top and bottom."""
    fluid, heats, solids = params.fluid, state.fluid_cells, state.solid_cells
    profile, solid_profile = state.profile, state.solid_profile
    extra = 1 if params.model == Model.SCHUMANN else 0
    for node in range(len(profile)):
        upper = node * (1 + extra)
        profile[node] = temperature(fluid, (heats[upper] + heats[upper + extra]) / 2)
        solid_profile[node] = (solids[upper] + solids[upper + extra]) / 2
    top, bottom = 1.5 * heats[0] - 0.5 * heats[extra], 1.5 * heats[-1] - 0.5 * heats[-1 - extra]
    return temperature(fluid, top), temperature(fluid, bottom)


@kernel
def held_energy(params: Record, state: Record) -> float:
    """In J above the cold temperature."""
    count = len(state.fluid_cells)
    heat = state.fluid_cells.sum() / count - enthalpy(params.fluid, params.cold_temperature)
    warmth = state.solid_cells.sum() / count - params.cold_temperature
    return params.volume * (params.fluid_per_volume * heat + params.solid_capacity * warmth)


def held_entropy(params: Record, state: Record) -> float:
    """In J/K above the cold temperature."""
    fluid, cold = params.fluid, params.cold_temperature
    levels, counts = np.unique(state.fluid_cells, return_counts=True)
    of_fluid = np.average([entropy(fluid, temperature(fluid, heat)) for heat in levels], weights=counts)
    kelvin = np.maximum(state.solid_cells + ZERO_CELSIUS, 1.0)  # an unstable explicit model can go anywhere
    of_solid = np.log(kelvin).mean() - math.log(cold + ZERO_CELSIUS)
    return params.volume * (
        params.fluid_per_volume * (of_fluid - entropy(fluid, cold)) + params.solid_capacity * of_solid
    )
