"""The sealed-tube store."""

import math

import numpy as np

from blocktrn import Alert, Output, Record, SetupContext, StateArray, enthalpy, entropy, kernel, temperature
from blocktrn.blocks.fluid import HIGHEST
from blocktrn.expressions.units import ZERO_CELSIUS
from blocktrn.timeline import HOUR

from ...constants import JOULES_PER_KWH, PASCALS_PER_BAR
from ...defaults import fill_in
from ..bed_conduction import conduct
from ..bed_design import choose_temperatures
from ..store import UNUSABLE, announce_limits, is_unusable, report_exergy, status_of
from .design import choose_capacity, size_bundle, size_shell, size_wall
from .media import load_medium
from .parameters import SealedTubeParameters
from .stock import describe_fronts, usable_mass
from .tables import least_above, look_up, medium_entropy, position_of, tabulate
from .transport import (
    ENERGY,
    ENTHALPY,
    FLUID,
    MEDIUM,
    WALL,
    pass_through,
    pressure_drop,
    pump_power,
    rest,
    turn_over,
)

_MARGIN = 0.5  # K past a limit that is still taken for rounding
_DREGS = 0.1  # of a full tank's fluid: what an emptied store must recover before it offers any
_USED_UP = 0.999


@kernel(check_bounds=False)
def _gather(state: Record) -> np.ndarray:
    layers = np.empty((MEDIUM + 1, len(state.profile)))
    for node in range(len(state.profile)):
        layers[ENTHALPY, node], layers[ENERGY, node] = state.enthalpies[node], state.energies[node]
        layers[FLUID, node], layers[WALL, node] = state.profile[node], state.wall_profile[node]
        layers[MEDIUM, node] = state.medium_profile[node]
    return layers


@kernel(check_bounds=False)
def _scatter(params: Record, layers: np.ndarray, state: Record) -> None:
    for node in range(len(state.profile)):
        state.enthalpies[node], state.energies[node] = layers[ENTHALPY, node], layers[ENERGY, node]
        state.wall_profile[node], state.medium_profile[node] = layers[WALL, node], layers[MEDIUM, node]
        state.profile[node] = temperature(params.fluid, layers[ENTHALPY, node])


@kernel(check_bounds=False)
def _lose_heat(params: Record, state: Record, ambient: float, step: float) -> float:
    """Shell loss, and the conduction of all three bodies along the tank, act on the fluid. Returns the loss in W."""
    profile, count = state.profile, len(state.profile)
    per_watt = step * count / params.fluid_mass
    rises = np.full(count, per_watt / least_above(params.fluid_heats, min(ambient, profile.min())))
    gains = np.empty(count)
    loss = conduct(profile, rises, params.links, params.leaks, ambient, gains, np.empty(len(gains) + 1))
    for node in range(count):
        state.enthalpies[node] += per_watt * gains[node]
        profile[node] = temperature(params.fluid, state.enthalpies[node])
    return loss


@kernel
def _heat_held(params: Record, state: Record) -> float:
    fluid = params.fluid_mass * state.enthalpies.mean()
    wall = params.tube_mass * params.tube_specific_heat * state.wall_profile.mean()
    return fluid + wall + params.medium_mass * params.energy_spacing * state.energies.mean()


@kernel
def _take_stock(params: Record, state: Record, emptied: bool) -> None:
    """The medium rewarms the fluid of an emptied store. Offering each such drop would keep a turbine starting."""
    state.chargeable_mass = usable_mass(params, params.charge_front, state.profile[::-1])
    left = usable_mass(params, params.discharge_front, state.profile)
    dregs = _DREGS * params.design_flow * params.hours * HOUR
    state.dischargeable_mass = 0.0 if emptied and left < dregs else left


@kernel
def _run_stream(
    params: Record,
    outputs: Record,
    layers: np.ndarray,
    flow: float,
    inlet: float,
    ceiling: float,
    part: float,
    step: float,
) -> tuple[float, float, float]:
    """For `part` of the step. Returns the outlet in °C, the mean heat that it gains in W, and the share bypassed."""
    gain, through = pass_through(params, layers, flow, inlet, ceiling, part * step)
    outputs.pressure_drop += part * pressure_drop(params, through * flow)
    outputs.parasitic_power += part * pump_power(params, through * flow)
    return temperature(params.fluid, enthalpy(params.fluid, inlet) + gain), part * flow * gain, 1.0 - through


@kernel
def _run_streams(params: Record, inputs: Record, outputs: Record, layers: np.ndarray, step: float) -> None:
    """Two streams share the step in proportion to their flows. A discharge leaves `layers` upside down."""
    hot, cold = inputs.charge_inlet, inputs.discharge_inlet
    flow = max(hot.mass_flow, 0.0) + max(cold.mass_flow, 0.0)
    if hot.mass_flow > 0.0:
        outputs.charge_outlet.temperature, gained, _ = _run_stream(
            params, outputs, layers, flow, hot.temperature, math.inf, hot.mass_flow / flow, step
        )
        outputs.charged_heat = -gained
    if cold.mass_flow > 0.0:
        turn_over(layers)
        ceiling = enthalpy(params.fluid, params.discharge_temperature)
        outputs.discharge_outlet.temperature, outputs.discharged_heat, outputs.bypass_fraction = _run_stream(
            params, outputs, layers, flow, cold.temperature, ceiling, cold.mass_flow / flow, step
        )


def _fill(params: Record, state: Record, celsius: float) -> None:
    state.profile, state.wall_profile, state.medium_profile = np.full((3, params.nodes), float(celsius))
    state.enthalpies = np.full(params.nodes, enthalpy(params.fluid, celsius))
    state.energies = np.full(params.nodes, position_of(params, celsius))


class SealedTubeStore(SealedTubeParameters, drafts=True):
    """A tank of sealed tubes that hold a storage medium, charged from the top and discharged from the bottom.

    This is Tse's (2016, section 3.3) model. The heat transfer fluid, a liquid, crosses the tubes between baffles.
    Fluid, wall and medium each have a temperature at each height. The medium keeps its volume, so boiling,
    dissociation and melting are part of its internal energy. Heat transfer and friction are Zukauskas's for a
    staggered bank, for Reynolds numbers from 10 to a million, with the fluid's properties at the mean of the design
    temperatures. The Nusselt number inside the tubes is fixed. The shell loses heat and holds none.
    """

    top_temperature = Output("degC", fluid="fluid", doc="Of the fluid, at the end of the step")
    bottom_temperature = Output("degC", fluid="fluid", doc="Of the fluid, at the end of the step")
    pressure = Output("Pa", doc="In the hottest part of the tubes, at the end of the step")
    pressure_drop = Output("Pa", doc="Of the fluid across the tubes")
    bypass_fraction = Output("1", doc="Share of the discharge that goes round the tank")
    overheated = Alert(doc="The medium was above hot_temperature, for which the tubes' wall is sized")
    unusable = UNUSABLE
    too_cold = Alert(doc="The medium was below its melting point or its table; its properties were extrapolated")

    profile = StateArray("degC", doc="Temperature of the fluid in each node, from the top down")
    wall_profile = StateArray("degC", doc="Temperature of the tubes' wall in each node")
    medium_profile = StateArray("degC", doc="Temperature of the medium in each node")
    enthalpies = StateArray("J/kg", doc="Of the fluid in each node")
    energies = StateArray("1", doc="Internal energy of the medium in each node, over energy_spacing")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        params.dead_state = context.dead_state
        choose_temperatures(params, context)
        hot, cold = params.hot_temperature, params.cold_temperature
        fill_in(params, discharge_temperature=HIGHEST)
        if params.discharge_temperature <= cold:
            raise context.error("discharge_temperature", f"it is not above cold_temperature, {cold:g} °C", "Raise it.")
        if params.initial_temperature > hot:
            raise context.error("initial_temperature", f"it is above hot_temperature, {hot:g} °C", "Lower it.")
        choose_capacity(params, context)
        medium = load_medium(params, context)
        params.effective_specific_heat = (medium.energy(hot) - medium.energy(cold)) / (hot - cold)
        size_wall(params, context, medium)
        size_bundle(params, context, medium)
        params.design_pressure_drop = pressure_drop(params, params.design_flow) / PASCALS_PER_BAR
        size_shell(params)
        tabulate(params, medium)
        describe_fronts(params, medium)

        _fill(params, state, cold)
        params.cold_energy = _heat_held(params, state)
        _fill(params, state, params.initial_temperature)
        _take_stock(params, state, False)

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        medium = "storage_medium" if params.medium in ("peng_robinson", "table") else params.medium
        return {
            "storage_capacity": (params.capacity, "kWh"),
            medium: (params.medium_mass, "kg"),
            params.tube_material: (params.tube_mass + params.shell_mass, "kg"),
            params.fluid.name: (params.fluid_mass, "kg"),
        }

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        if state.medium_profile.max() > params.highest_temperature + _MARGIN:
            raise ValueError(
                "the medium has passed its highest_temperature, where it decomposes, fills its tubes or leaves its "
                "table. Keep the charge at or below hot_temperature"
            )
        announce_limits(outputs, state, clock.step)
        charge, discharge = inputs.charge_inlet.mass_flow, inputs.discharge_inlet.mass_flow
        outputs.charge_outlet.mass_flow, outputs.charge_outlet.temperature = charge, state.profile[-1]
        outputs.discharge_outlet.mass_flow = discharge
        outputs.discharge_outlet.temperature = min(state.profile[0], params.discharge_temperature)
        outputs.charged_heat = outputs.discharged_heat = outputs.bypass_fraction = 0.0
        outputs.pressure_drop = outputs.parasitic_power = 0.0
        still = charge <= 0.0 and discharge <= 0.0
        if still and clock.draft:
            return
        layers = _gather(state)
        if still:
            rest(params, layers, clock.step)
        else:
            _run_streams(params, inputs, outputs, layers, clock.step)
        if clock.draft:
            return

        report_exergy(params, inputs, outputs)
        if discharge > 0.0:
            turn_over(layers)
        _scatter(params, layers, state)
        outputs.heat_loss = _lose_heat(params, state, inputs.ambient_temperature, clock.step)
        _take_stock(params, state, charge <= 0.0 and discharge >= _USED_UP * outputs.discharge_limit)
        outputs.top_temperature, outputs.bottom_temperature = state.profile[0], state.profile[-1]
        outputs.pressure = max(look_up(params.pressure_table, state.energies.max()), 0.0)
        outputs.overheated = state.medium_profile.max() > params.hot_temperature + _MARGIN
        outputs.too_cold = state.medium_profile.min() < params.temperature_table[0] - _MARGIN
        held = (_heat_held(params, state) - params.cold_energy) / (params.capacity * JOULES_PER_KWH)
        outputs.state_of_charge = min(max(held, 0.0), 1.0)
        outputs.status = status_of(state)
        outputs.unusable = is_unusable(inputs, outputs, state, params.design_flow * params.hours * HOUR)

    @kernel
    def stored_energy(params: Record, state: Record) -> float:
        return _heat_held(params, state)

    def stored_entropy(params: Record, state: Record) -> float:
        fluid = params.fluid_mass * np.mean([entropy(params.fluid, celsius) for celsius in state.profile])
        wall = params.tube_mass * params.tube_specific_heat * np.log(np.asarray(state.wall_profile) + ZERO_CELSIUS)
        return float(fluid + wall.mean() + params.medium_mass * medium_entropy(params, state.energies))
