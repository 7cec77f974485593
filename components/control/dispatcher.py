"""What every dispatch strategy shares: the ports, and the valves between field, store and power block."""

from typing import NamedTuple

from blocktrn import (
    Alert,
    Block,
    Input,
    Output,
    Record,
    SetupContext,
    State,
    StreamIn,
    StreamOut,
    kernel,
    mixed_temperature,
)
from blocktrn.timeline import HOUR

_ROUNDING = 1e-4
# A field's flow falls once the turbine's cooler return reaches it, so starting on the field alone needs a margin.
_START_MARGIN = 2.0


class Request(NamedTuple):
    """What a strategy wants of the power block in this step."""

    flow: float  # kg/s, while it is to run
    share: float  # of the step
    start_mass: float  # kg that the store must hold for a start, if more than the power block itself asks


def _from_power_block(unit: str, default: float, doc: str) -> Input:
    return Input(unit, default=default, at_least=0, beside="from_power_block", doc=doc)


def check_store_wiring(context: SetupContext) -> None:
    for way in ("charge", "discharge"):
        for missing, present in ((f"from_{way}", f"{way}_limit"), (f"{way}_limit", f"from_{way}")):
            if context.given(present) and not context.given(missing):
                remedy = f"Connect the store's {way}_outlet and {way}_limit, or neither if there is no store."
                raise context.error(missing, f"it is not connected, but {present} is", remedy)


class Dispatcher(Block):
    """A strategy makes a `Request`, and `serve` does the rest. One with its own `setup` calls `check_store_wiring`.

    The limits of store and power block come from their states at the start of the step. The flows are therefore
    continuous in the field's flow, nothing has to switch, and the yield hardly depends on the step.
    """

    rated_flow = Input("kg/s", above=0, doc="Flow that the power block is to get")
    minimum_flow = Input("kg/s", default=0, at_least=0, doc="With less, the power block runs part of the step")
    surplus_flow = Input("kg/s", default=0, at_least=0, doc="Flow that it may rise to, rather than defocus the field")
    backup_flow = Input(
        "kg/s", default=0, at_least=0, doc="Flow to make up from the cold return, for a fired_heater to heat"
    )
    charge_limit = Input("kg/s", default=0, at_least=0, doc="From the store: most that it can take in this step")
    discharge_limit = Input("kg/s", default=0, at_least=0, doc="From the store: most that it can give in this step")
    power_block_limit = _from_power_block("kg/s", 1e9, "Most that the power block can take in this step")
    power_block_floor = _from_power_block("kg/s", 0, "Least that the power block should get in this step")
    power_block_hold = _from_power_block("s", 0, "Time for which it must stay on, or with no floor, off")
    power_block_start_mass = _from_power_block("kg", 0, "Fluid to have in hand before starting it; 0 once started")

    from_field = StreamIn(doc="Hot, from the field")
    to_field = StreamOut(doc="Cold, to the field")
    to_power_block = StreamOut(doc="Hot, to the power block")
    from_power_block = StreamIn(doc="Cold, from the power block")
    to_charge = StreamOut(doc="Hot, to the store's charge_inlet")
    from_charge = StreamIn(optional=True, doc="Cold, from the store's charge_outlet")
    to_discharge = StreamOut(doc="Cold, to the store's discharge_inlet")
    from_discharge = StreamIn(optional=True, doc="Hot, from the store's discharge_outlet")

    field_limit = Output("kg/s", doc="For the field's flow_limit: most that store and power block can take")
    flow_fraction = Output("1", doc="For the power block: share of the step in which it gets fluid")
    recirculated_flow = Output("kg/s", doc="Cold fluid sent back to the power block to reach backup_flow")
    overrun = Alert(doc="The field sent more than could be taken; connect field_limit to its flow_limit")

    last_return = State("degC", initial=20, doc="Of what last went to the field")
    last_field_flow = State("kg/s", doc="From the field in this step, for the next one's decision to start")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        check_store_wiring(context)


@kernel
def route(
    params: Record,
    inputs: Record,
    outputs: Record,
    demand: float,
    share: float = 1.0,
    backup: float = 0.0,
    early: float = 0.0,
) -> None:
    """Serve `demand` from the field first and the store second, and store what the field has over.

    `demand` and `backup` are means over the step, and are wanted within `share` of it. `early` is the share of
    the field's flow that comes before a start, and so must be stored.
    """
    fluid, field, returning = params.fluid, inputs.from_field, inputs.from_power_block.temperature
    demand = max(0.0, min(demand, inputs.power_block_limit))
    room = max(0.0, inputs.charge_limit)
    charge = min(max(0.0, field.mass_flow - demand, early * field.mass_flow), room)
    direct = field.mass_flow - charge
    discharge = max(0.0, min(demand - direct, inputs.discharge_limit))
    outputs.recirculated_flow = cold = max(0.0, min(backup, demand) - direct - discharge)

    outputs.field_limit = demand + room
    outputs.overrun = direct > demand + _ROUNDING * inputs.rated_flow
    outputs.to_charge.mass_flow, outputs.to_charge.temperature = charge, field.temperature
    outputs.to_discharge.mass_flow, outputs.to_discharge.temperature = discharge, returning
    hot = mixed_temperature(fluid, direct, field.temperature, discharge, inputs.from_discharge.temperature)
    outputs.to_power_block.mass_flow = direct + discharge + cold
    outputs.to_power_block.temperature = mixed_temperature(fluid, direct + discharge, hot, cold, returning)
    outputs.to_field.mass_flow = field.mass_flow
    outputs.to_field.temperature = mixed_temperature(fluid, charge, inputs.from_charge.temperature, direct, returning)

    # A weak field runs the power block at its minimum flow, and the store's last fluid at the flow demanded.
    if direct + discharge + cold > 0.0:
        lowest = min(inputs.minimum_flow, inputs.rated_flow)
        lasts = max(direct, min(backup, demand)) / lowest if lowest > 0.0 else 1.0
        lasts += share * discharge / demand if discharge > 0.0 else 0.0
        outputs.flow_fraction = min(lasts, share if share > 0.0 else 1.0)


@kernel
def _time_to_start(inputs: Record, state: Record, step: float, start_mass: float) -> float:
    """The share of the step that passes before the store holds what a start needs beyond the field's flow."""
    field = inputs.from_field.mass_flow
    # Over a short step the last one's flow is as good a guide, and it does not move while the loop iterates.
    seen = state.last_field_flow + (field - state.last_field_flow) * min(1.0, step / HOUR)
    sure = max(seen / _START_MARGIN, inputs.backup_flow)
    covered = sure / inputs.minimum_flow if inputs.minimum_flow > 0.0 else 1.0 * (inputs.backup_flow > 0.0)
    lacking = min(start_mass * (1.0 - covered) / step - inputs.discharge_limit, inputs.charge_limit)
    return 0.0 if lacking <= 0.0 else 1.0 if lacking >= field else lacking / field


@kernel
def serve(params: Record, inputs: Record, outputs: Record, state: Record, step: float, request: Request) -> None:
    """Grant a request as far as the power block's start, ramps and minimum times allow, and route the flows."""
    field, room = inputs.from_field.mass_flow, max(0.0, inputs.charge_limit)
    lowest, floor = min(inputs.minimum_flow, inputs.rated_flow), inputs.power_block_floor
    hold = min(inputs.power_block_hold / step, 1.0)
    free = 1.0 if floor > 0.0 else 1.0 - hold
    most = inputs.power_block_limit / free if free > 0.0 else 0.0
    start_mass = max(request.start_mass, inputs.power_block_start_mass)
    ready = min(free, 1.0 - _time_to_start(inputs, state, step, start_mass)) if start_mass > 0.0 else free
    state.last_field_flow = field

    wanted = min(max(request.flow, lowest), most) if request.flow > 0.0 else 0.0
    share = min(request.share, ready) if wanted > 0.0 else 0.0
    demand = share * wanted
    backup = ready * min(max(inputs.backup_flow, lowest), most) if inputs.backup_flow > 0.0 else 0.0
    share = max(share, hold if floor > 0.0 else 0.0, ready if backup > 0.0 else 0.0)
    demand = max(demand, floor, backup)
    # Waiting to start never defocuses the field: what the store cannot take goes on to the power block.
    ceiling = max(demand, min(request.share, free) * wanted, free * min(inputs.surplus_flow, most))
    surplus = max(0.0, min(field - room, ceiling) - demand)
    if surplus > 0.0:
        share = min(free, share + (surplus / lowest if lowest > 0.0 else 1.0))

    route(params, inputs, outputs, demand + surplus, share, backup, 1.0 - ready if start_mass > 0.0 else 0.0)
    outputs.field_limit = ceiling + room
    # A still line keeps its temperature, which spares the loop a sweep through the field at every step of the night.
    if field > 0.0:
        state.last_return = outputs.to_field.temperature
    outputs.to_field.temperature = state.last_return
    # With too small a store to see a start through, the power block is shown the field's flow as it is.
    if start_mass > (inputs.discharge_limit + room) * step and share > 0.0 and outputs.flow_fraction > 0.0:
        outputs.flow_fraction = share
