"""A stratified tank that a dispatcher can drive."""

import numpy as np

from blocktrn import Count, Derived, Parameter, Record, SetupContext, density, enthalpy, kernel

from ..constants import JOULES_PER_KWH
from .bed_design import choose_temperatures
from .isotherms import length_beyond
from .packed_bed import PackedBed
from .store import (
    DEAD_STATE,
    DESIGN_HEAT,
    HOURS,
    MAXIMUM_RETURN_TEMPERATURE,
    MINIMUM_DISCHARGE_TEMPERATURE,
    UNUSABLE,
    Store,
    announce_limits,
    is_unusable,
    report_exergy,
    require_one_size,
    status_of,
)
from .stratified_tank import StratifiedTank
from .tank_design import MOST_NODES, lay_out
from .tank_step import advance, held_energy


@kernel
def _take_stock(params: Record, state: Record) -> None:
    """The fluid that would carry the limiting isotherms out of the tank."""
    hot = length_beyond(state.profile, params.minimum_discharge_temperature, params.cold_temperature)
    cold = length_beyond(state.profile, params.maximum_return_temperature, params.hot_temperature, upwards=True)
    state.dischargeable_mass, state.chargeable_mass = hot * params.masses[0], cold * params.masses[0]


def _refuse_other_layouts(params: Record, context: SetupContext) -> None:
    ends = {"charge_inlet": 1, "charge_outlet": 0, "discharge_inlet": 0, "discharge_outlet": 1}
    moved = [f"{port}_height" for port, height in ends.items() if getattr(params, f"{port}_height") != height]
    if params.node_heights is not None and np.ptp(params.node_heights) > 0:
        moved.append("node_heights")
    if moved:
        cause = "a store's limits hold only for equal nodes and ports at the ends"
        raise context.error(moved[0], cause, "Remove it, or use stratified_tank.")


class StratifiedStore(StratifiedTank, Store):
    """A `stratified_tank` with the ports of every store, so that it can take the place of a `packed_bed`.

    It tells the dispatcher how much it can take and give before its outlets pass their limiting temperatures.
    Few nodes blur the thermocline, and so shrink what it can give. Its heaters count as parasitic power.
    """

    volume = Parameter("m3", default=None, at_least=1e-6, at_most=1e8, doc="Of the fluid, in place of capacity")
    capacity = Parameter("kWh", default=None, above=0, at_most=1e10, doc="Heat held between cold and hot")
    hours = HOURS
    design_heat = DESIGN_HEAT
    nodes = Count(default=100, at_least=1, at_most=MOST_NODES, doc="Of equal height")
    hot_temperature = Parameter("degC", doc="Design temperature of the charge")
    cold_temperature = Parameter("degC", doc="Design temperature of the return")
    minimum_discharge_temperature = MINIMUM_DISCHARGE_TEMPERATURE
    maximum_return_temperature = MAXIMUM_RETURN_TEMPERATURE
    initial_temperature = PackedBed.initial_temperature
    filling_temperature = Parameter("degC", default=None, doc="Sets the density; by default midway from cold to hot")
    unusable = UNUSABLE
    dead_state = DEAD_STATE
    cold_energy = Derived("J", doc="Held at the cold temperature, above 0 °C")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        choose_temperatures(params, context)
        _refuse_other_layouts(params, context)
        require_one_size(params, context)
        fluid, hot, cold = params.fluid, params.hot_temperature, params.cold_temperature
        if params.filling_temperature is None:
            params.filling_temperature = (hot + cold) / 2
        joules_per_volume = density(fluid, params.filling_temperature) * (enthalpy(fluid, hot) - enthalpy(fluid, cold))
        params.volume = params.volume or params.capacity * JOULES_PER_KWH / joules_per_volume
        params.capacity = params.volume * joules_per_volume / JOULES_PER_KWH
        lay_out(params, state, context)
        if params.nodes == 1 and params.maximum_return_temperature <= params.minimum_discharge_temperature:
            context.warn("with one node, it is full before it is hot enough to discharge. Widen its two limits.")
        params.dead_state = context.dead_state
        params.cold_energy = params.mass * enthalpy(fluid, cold)
        _take_stock(params, state)

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {"storage_capacity": (params.capacity, "kWh")} | StratifiedTank.cost_basis(params)

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        announce_limits(outputs, state, clock.step)
        advance(params, inputs, outputs, state, clock.step)
        _take_stock(params, state)
        charge = (held_energy(params, state) - params.cold_energy) / (params.capacity * JOULES_PER_KWH)
        outputs.state_of_charge, outputs.status = min(max(charge, 0.0), 1.0), status_of(state)
        outputs.unusable = is_unusable(inputs, outputs, state, params.mass)
        outputs.parasitic_power = outputs.heater_heat
        report_exergy(params, inputs, outputs)
