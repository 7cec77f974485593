"""The ports that every store has, so that any dispatcher works with any store."""

from blocktrn import (
    Alert,
    Block,
    Derived,
    Input,
    Output,
    Parameter,
    Record,
    SetupContext,
    State,
    StreamIn,
    StreamOut,
    enthalpy,
    entropy,
    kernel,
)
from blocktrn.expressions.units import ZERO_CELSIUS

NORMAL, FULL, EMPTY = 1, 2, 3
_SLIVER = 1e-3  # of what the store can hold
_ROUNDING = 1e-4
DEAD_STATE = Derived("degC", doc="Of the surroundings that exergy is measured against")
HOURS = Parameter("h", default=None, above=0, at_most=1e4, doc="Of discharge at design_heat, in place of capacity")
DESIGN_HEAT = Parameter("W", default=None, above=0, at_most=1e12, doc="Heat rate of a full-load discharge")
CAPACITY = Parameter("kWh", default=None, above=0, at_most=1e10, doc="Heat held between the cold and hot temperatures")
MINIMUM_DISCHARGE_TEMPERATURE = Parameter(
    "degC", default=None, doc="Empty when the top falls to this; by default a quarter of the way from hot to cold"
)
MAXIMUM_RETURN_TEMPERATURE = Parameter(
    "degC", default=None, doc="Full when the bottom rises to this; by default a quarter of the way from cold to hot"
)
UNUSABLE = Alert(
    doc="The store could take no more, yet was too cool to discharge. Match hot_temperature and cold_temperature to "
    "the plant's, bring minimum_discharge_temperature and maximum_return_temperature closer, or add nodes"
)


class Store(Block):
    """A store keeps `chargeable_mass` and `dischargeable_mass` up to date, and calls `announce_limits` first.

    It declares `dead_state = DEAD_STATE`, sets that to `context.dead_state` in `setup`, and calls `report_exergy`
    once its outlets are set.
    """

    charge_inlet = StreamIn(optional=True, doc="Hot fluid in")
    charge_outlet = StreamOut(doc="Cold fluid out, while charging")
    discharge_inlet = StreamIn(optional=True, doc="Cold fluid in")
    discharge_outlet = StreamOut(doc="Hot fluid out, while discharging")
    ambient_temperature = Input("degC", default=20, doc="Of the air around the store")

    charge_limit = Output("kg/s", doc="Most that it can take in this step")
    discharge_limit = Output("kg/s", doc="Most that it can give in this step")
    state_of_charge = Output("1", doc="At the end of the step: 0 all cold, 1 all hot")
    status = Output("1", doc="At the end of the step: 1 normal, 2 full, 3 empty")
    charged_heat = Output("W", doc="Heat taken from the charging stream")
    discharged_heat = Output("W", doc="Heat given to the discharging stream")
    charged_exergy = Output("W", doc="Exergy taken from the charging stream")
    discharged_exergy = Output("W", doc="Exergy given to the discharging stream")
    heat_loss = Output("W", energy="lost", doc="Heat lost to the air")
    parasitic_power = Output("W", doc="Electric power of its own pumps and heaters")

    chargeable_mass = State("kg", doc="Hot fluid that it can still take")
    dischargeable_mass = State("kg", doc="Hot fluid that it can still give")


def capacity_from_hours(params: Record, context: SetupContext) -> None:
    """Set `capacity`, if the deck gives `hours` and `design_heat` instead."""
    if params.hours is None:
        return
    if params.capacity is not None:
        raise context.error("hours", "the size is given twice", "Give hours or capacity. `remove` drops one.")
    if params.design_heat is None:
        raise context.error("hours", "design_heat is missing", "Add the heat rate of a full-load discharge.")
    params.capacity = params.hours * params.design_heat / 1000


def require_one_size(params: Record, context: SetupContext) -> None:
    """For a store that takes either a volume or a capacity, which `hours` may stand for."""
    capacity_from_hours(params, context)
    if (params.volume is None) == (params.capacity is None):
        cause = "the size is not given" if params.volume is None else "the size is given twice"
        raise context.error("capacity", cause, "Give capacity or volume, or hours and design_heat. `remove` drops one.")


def require_hot_above_cold(params: Record, context: SetupContext) -> None:
    hot, cold = params.hot_temperature, params.cold_temperature
    if hot <= cold:
        raise context.error("hot_temperature", f"{hot:g} °C is not above cold_temperature, {cold:g} °C", "Swap them.")


@kernel
def announce_limits(outputs: Record, state: Record, step: float) -> None:
    outputs.charge_limit = state.chargeable_mass / step
    outputs.discharge_limit = state.dischargeable_mass / step


@kernel
def status_of(state: Record) -> int:
    sliver = _SLIVER * (state.chargeable_mass + state.dischargeable_mass)
    return EMPTY if state.dischargeable_mass <= sliver else FULL if state.chargeable_mass <= sliver else NORMAL


@kernel
def is_unusable(inputs: Record, outputs: Record, state: Record, full_mass: float) -> bool:
    """Whether the step leaves the store both full and empty. `full_mass` is about what it gives from full."""
    sliver, charge = _SLIVER * full_mass, inputs.charge_inlet.mass_flow
    filled = state.chargeable_mass <= sliver or 0.0 < (1.0 - _ROUNDING) * outputs.charge_limit <= charge
    return filled and inputs.discharge_inlet.mass_flow <= 0.0 and state.dischargeable_mass <= sliver


@kernel
def _exergy_drop(params: Record, inlet: Record, outlet: Record) -> float:
    if inlet.mass_flow == 0.0:
        return 0.0
    fluid, arriving, leaving = params.fluid, inlet.temperature, outlet.temperature
    heat = enthalpy(fluid, arriving) - enthalpy(fluid, leaving)
    unavailable = (params.dead_state + ZERO_CELSIUS) * (entropy(fluid, arriving) - entropy(fluid, leaving))
    return inlet.mass_flow * (heat - unavailable)


@kernel
def report_exergy(params: Record, inputs: Record, outputs: Record) -> None:
    """The thermal exergy that each stream exchanges with the store. Its outlet is mixed over the step."""
    outputs.charged_exergy = _exergy_drop(params, inputs.charge_inlet, outputs.charge_outlet)
    outputs.discharged_exergy = -_exergy_drop(params, inputs.discharge_inlet, outputs.discharge_outlet)
