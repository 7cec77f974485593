"""A bed whose fluid and filler share one temperature: Type 994, and Type 10 with or without the fluid's capacity."""

import numpy as np

from blocktrn import Record, SetupContext, kernel, temperature
from blocktrn.blocks.fluid import temperature_near
from blocktrn.expressions.units import ZERO_CELSIUS

from ..bed_conduction import conduct
from ..bed_design import initial_temperatures, leaks_to_air
from ..equilibrium_bed import as_curve, energy_at, fit_enthalpy, fluid_enthalpy, held_value, push_through, slope
from .parameters import Model

_WORST_FIT = 1.0  # K
# Of a node's heat capacity. A gas would otherwise need millions of parcels, and Type 10's equations are their limit.
_SMALLEST_PARCEL = 0.02
_ENTROPY_POINTS = 11


def prepare(params: Record, state: Record, context: SetupContext) -> None:
    params.leaks = leaks_to_air(params, params.nodes)
    fit = fit_enthalpy(params.fluid, params.fluid_per_volume, params.solid_capacity)
    if fit.error > _WORST_FIT:
        cause = f"the specific heat of {params.fluid.name} is too uneven for this model"
        remedy = "Narrow the fluid's range to the temperatures in use, or set `model: schumann`."
        raise context.error("fluid", cause, remedy)
    params.enthalpy_curve, curve = fit.coefficients, as_curve(fit.coefficients)
    params.temperature_curve, params.conductivity_curve = fit.temperature, fit.conductivity
    params.node_energy = fit.energy_span * params.volume / params.nodes

    def fluid_per_node(celsius: float) -> float:
        return params.node_energy / slope(curve, energy_at(curve, params.fluid, celsius))

    params.charge_per_node = fluid_per_node(params.maximum_return_temperature)
    params.discharge_per_node = fluid_per_node(params.minimum_discharge_temperature)
    in_node = params.fluid_per_volume * params.volume / params.nodes if params.model == Model.INFINITE_NTU else 0.0
    params.parcel_mass = max(in_node, _SMALLEST_PARCEL * params.charge_per_node)
    params.scaled_cold_energy = energy_at(curve, params.fluid, params.cold_temperature)
    state.profile = initial_temperatures(params, context, params.nodes)
    levels, node_levels = np.unique(state.profile, return_inverse=True)
    state.energies = np.array([energy_at(curve, params.fluid, celsius) for celsius in levels])[node_levels]


@kernel
def pass_fluid(params: Record, energies: np.ndarray, upwards: bool, mass: float, inlet: float, draft: bool) -> float:
    """Pass `mass` kg through the bed, and return the mean enthalpy of what leaves."""
    parcel, parcels = params.parcel_mass / params.node_energy, mass / params.parcel_mass
    if upwards:
        _turn_over(energies)
    leaving = push_through(energies, as_curve(params.enthalpy_curve), parcel, parcels, inlet, draft)
    if upwards and not draft:
        _turn_over(energies)
    return leaving


@kernel(check_bounds=False)
def _turn_over(values: np.ndarray) -> None:
    last = np.uint64(len(values) - 1)
    for node in range(np.uint64(len(values) // 2)):
        values[node], values[last - np.uint64(node)] = values[last - np.uint64(node)], values[node]


@kernel(check_bounds=False, reorder=True)
def finish_step(params: Record, state: Record, ambient: float, step: float, settles: bool) -> float:
    """Update the profile and, if the bed `settles`, conduct and lose heat for a step. Returns the loss in W."""
    fluid, energies, profile, void = params.fluid, state.energies, state.profile, params.void_fraction
    temperature_curve, conductivity_curve = as_curve(params.temperature_curve), as_curve(params.conductivity_curve)
    count, enthalpy_curve = len(energies), as_curve(params.enthalpy_curve)
    shape = params.volume / params.height * count / params.height if params.axial_conduction else 0.0
    solid, per_watt = (1.0 - void) * params.solid_conductivity, step / params.node_energy
    work = np.empty(5 * count + 2)
    heats, rises, gains = work[:count], work[count : 2 * count], work[2 * count : 3 * count]
    links, flows = work[3 * count : 4 * count + 1], work[4 * count + 1 :]

    for node in range(count):
        heats[node] = fluid_enthalpy(enthalpy_curve, energies[node])
        profile[node] = fluid_enthalpy(temperature_curve, energies[node])
    for node in range(count):  # apart, since reading the table does not vectorise
        profile[node] = temperature_near(fluid, heats[node], profile[node])
    if not settles:
        return 0.0

    for node in range(count):
        rises[node] = per_watt * slope(temperature_curve, energies[node])
    between, lower = links[1:], energies[1:]
    links[0] = links[count] = 0.0
    for node in range(count - 1):
        between[node] = shape * (solid + void * held_value(conductivity_curve, (energies[node] + lower[node]) / 2))
    loss = conduct(profile, rises, links, params.leaks, ambient, gains, flows)
    for node in range(count):
        energies[node] += per_watt * gains[node]
    return loss


@kernel(check_bounds=False, reorder=True)
def held_energy(params: Record, state: Record) -> float:
    """In J above the cold temperature."""
    energies, cold, total = state.energies, params.scaled_cold_energy, 0.0
    for node in range(len(energies)):
        total += energies[node] - cold
    return total * params.node_energy


def held_entropy(params: Record, state: Record) -> float:
    """In J/K above the cold temperature: the integral of dE / T, with 1 / T as a polynomial in the energy."""
    curve, cold, energies = as_curve(params.enthalpy_curve), params.scaled_cold_energy, state.energies

    def coldness(points: np.ndarray) -> np.ndarray:
        celsius = np.array([temperature(params.fluid, fluid_enthalpy(curve, energy)) for energy in points])
        return 1 / (celsius + ZERO_CELSIUS)

    span = (min(cold, energies.min()) - 1e-6, max(cold, energies.max()) + 1e-6)
    integral = np.polynomial.Chebyshev.interpolate(coldness, _ENTROPY_POINTS, span).integ(lbnd=cold)
    return params.node_energy * integral(energies).sum()
