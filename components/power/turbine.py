"""What power blocks with a large turbine share: start-up, ramps, minimum times, auxiliaries and outages."""

from collections.abc import Callable

import numpy as np

from blocktrn import (
    Alert,
    Block,
    Derived,
    DerivedArray,
    Input,
    Numbers,
    Output,
    Parameter,
    Record,
    SetupContext,
    State,
    StreamIn,
    StreamOut,
    enthalpy,
    kernel,
    mixed_temperature,
)
from blocktrn.cache import digest
from blocktrn.expressions.units import ZERO_CELSIUS

from ..curves import polynomial
from .commitment import ROUNDING, announce, commit

_LOAD_POINTS = 91
_CURVES_KEPT = 64
_known_loads: dict[object, np.ndarray] = {}


class Turbine(Block):
    """A cycle supplies its steady performance, and this does the rest.

    The cycle declares `size` (gross kW) and `minimum_temperature`. Its `setup` sets those, `design_heat` and
    `rated_flow`, and calls `prepare`. Its `step` calls `admit`, finds the gross power and return temperature at
    the flow that this gives, and passes them to `operate`.

    Fluid is cooled whether or not the turbine can use the heat. Nothing that goes back to the plant therefore
    depends on a start or a stop, and a loop has nothing to flip on.
    """

    minimum_load = Parameter("1", default=0.25, above=0, at_most=1, doc="Of size; sets lowest_flow")
    maximum_load = Parameter("1", default=1.15, at_least=1, at_most=2, doc="Of size; sets highest_flow, and caps power")
    startup_energy = Parameter("h", default=0.2, at_least=0, at_most=24, doc="Heat for a start, as time at design_heat")
    ramp_rate = Parameter("1/min", default=0.1, at_least=1e-4, at_most=1e6, doc="Fastest change of load, as 10 %/min")
    minimum_up_time = Parameter("h", default=1, at_least=0, at_most=168, doc="Kept by a dispatcher, while it has heat")
    minimum_down_time = Parameter("h", default=1, at_least=0, at_most=168, doc="From a stop to the next start-up")
    initial_load = Parameter("1", default=0, at_least=0, at_most=2, doc="0 if the run begins with the turbine cold")
    standing_power_fraction = Parameter(
        "1", default=0.0055, at_least=0, at_most=0.5, doc="Electricity used at all times, over size"
    )
    auxiliary_power_fraction = Parameter(
        "1", default=0.02467, at_least=0, at_most=0.5, doc="Feed pumps and the like at full load, over size"
    )
    auxiliary_curve = Numbers("1", default=(0.483, 0.517), doc="Share of that power, as a polynomial in load")
    availability = Parameter("1", default=1, above=0, at_most=1, doc="Share of the net power that outages leave")

    inlet = StreamIn(doc="Hot oil or salt")
    flow_fraction = Input(
        "1", default=1, at_least=0, at_most=1, beside="inlet", doc="Share of the step in which the fluid arrives"
    )
    correction = Input("1", default=1, at_least=0, at_most=2, doc="Multiplies gross power, as for wear or the weather")

    outlet = StreamOut(doc="Returning fluid, with any that bypassed")
    net_power = Output("W", energy="delivered", doc="Gross power less auxiliary_power and outage_loss")
    gross_power = Output("W", doc="At the generator, before outages")
    auxiliary_power = Output("W", energy="lost", doc="The block's own electricity, without that of cooling")
    outage_loss = Output("W", energy="lost", doc="Power forgone by availability")
    heat_input = Output("W", doc="Heat taken from the fluid, with startup_heat and dumped_heat")
    rejected_heat = Output("W", energy="lost", doc="Heat given to the condenser while generating")
    startup_heat = Output("W", energy="lost", doc="Heat spent on warming up")
    dumped_heat = Output("W", energy="lost", doc="Heat that came below minimum load, in the down time or too fast")
    bypass_flow = Output("kg/s", doc="Fluid beyond highest_flow, which goes round the cycle")
    run_fraction = Output("1", doc="Share of the step in which it generates")
    running = Output("1", doc="1 if it generates in any part of the step")
    power_block_limit = Output("kg/s", doc="For a dispatcher: most that it can use in this step")
    power_block_floor = Output("kg/s", doc="For a dispatcher: least that keeps its up time and ramp")
    power_block_hold = Output("s", doc="For a dispatcher: time in this step for which it must stay on, or off")
    power_block_start_mass = Output("kg", doc="For a dispatcher: fluid for a start and the shortest run; 0 once begun")
    too_cold = Alert(doc="The fluid was below minimum_temperature, so its heat was dumped")
    impossible = Alert(doc="The cycle's curves gave a negative power or more than Carnot's, which was clipped")

    load = State("1", doc="That the flow stands for at design temperatures; 0 unless generating")
    startup_progress = State("J", doc="Heat taken by the start-up that is under way")
    time_to_hold = State("s", doc="What is left of the minimum up or down time")
    starts = State("1", doc="Starts completed since the run began")

    design_heat = Derived("W", doc="Heat input at the design point")
    rated_flow = Derived("kg/s", doc="Flow at the design point")
    lowest_flow = Derived("kg/s", doc="Flow for minimum_load at design temperatures")
    highest_flow = Derived("kg/s", doc="Flow for maximum_load at design temperatures")
    load_flows = DerivedArray(doc="Flows for evenly spaced loads from the minimum to the maximum")


def _loads(params: Record, flows: np.ndarray, power: Callable) -> np.ndarray:
    """Kept, since the curve is slow to work out in Python, and a batch repeats it."""
    values = (getattr(value, "table", value) for value in vars(params).values())
    key = (power.__code__, digest(flows, *values))
    if key not in _known_loads:
        if len(_known_loads) >= _CURVES_KEPT:
            _known_loads.clear()
        _known_loads[key] = np.maximum.accumulate([power(flow) / (1000 * params.size) for flow in flows])
    return _known_loads[key]


def prepare(params: Record, state: Record, context: SetupContext, flows: np.ndarray, power: Callable) -> None:
    """Find the flow for each load, from `power(flow)` in W at design temperatures, over rising `flows`."""
    if params.minimum_load >= params.maximum_load:
        raise context.error("minimum_load", "it is not below maximum_load", "Lower it.")
    loads = _loads(params, flows, power)
    for name, reach, beyond in (
        ("minimum_load", loads[0], loads[0] - params.minimum_load),
        ("maximum_load", loads[-1], params.maximum_load - loads[-1]),
    ):
        if beyond > ROUNDING:
            cause = f"the cycle's curves end at a load of {reach:.3g}, short of {getattr(params, name):g}"
            raise context.error(name, cause, "Set it within the curves, or extend them.")
    if params.initial_load and not params.minimum_load <= params.initial_load <= params.maximum_load:
        raise context.error("initial_load", "the turbine cannot run at it", "Give 0, or a load within its limits.")
    params.load_flows = np.interp(np.linspace(params.minimum_load, params.maximum_load, _LOAD_POINTS), loads, flows)
    params.lowest_flow, params.highest_flow = params.load_flows[0], params.load_flows[-1]
    state.load = params.initial_load


@kernel
def admit(params: Record, inputs: Record, outputs: Record, state: Record, step: float) -> float:
    """Tell the dispatcher the limits. Returns the flow that the cycle works at, while fluid arrives."""
    most = announce(params, outputs, state, step)
    share = min(inputs.flow_fraction, 1.0)
    return min(max(inputs.inlet.mass_flow, 0.0) / share, most) if share > 0.0 else 0.0


@kernel
def operate(
    params: Record,
    inputs: Record,
    outputs: Record,
    state: Record,
    step: float,
    flow: float,
    steady: tuple[float, float, float],
) -> None:
    """Run through the step at `flow`. `steady` is the gross power, return temperature and cold end's temperature."""
    fluid, mean_flow, inlet = params.fluid, inputs.inlet.mass_flow, inputs.inlet.temperature
    share, size = min(max(inputs.flow_fraction, 0.0), 1.0), 1000 * params.size
    fitted, cold = steady[0] * inputs.correction, steady[2]
    returning = min(max(steady[1], cold), inlet)
    cooled, drop = min(mean_flow, share * params.highest_flow), enthalpy(fluid, inlet) - enthalpy(fluid, returning)
    outputs.heat_input, outputs.bypass_flow = cooled * drop, mean_flow - cooled
    outputs.outlet.mass_flow = mean_flow
    outputs.outlet.temperature = mixed_temperature(fluid, cooled, returning, outputs.bypass_flow, inlet)

    enough = flow >= params.lowest_flow * (1.0 - ROUNDING)
    warm = inlet >= params.minimum_temperature - ROUNDING * abs(inlet) and drop > 0.0
    outputs.too_cold = enough and not warm and share > ROUNDING
    heat = flow * drop
    warming, generating = commit(params, state, step, share * step if enough and warm else 0.0, flow, heat)
    outputs.startup_heat = heat * warming / step
    outputs.run_fraction = running = generating / step
    outputs.dumped_heat = max(0.0, outputs.heat_input - outputs.startup_heat - running * heat)
    outputs.auxiliary_power = params.standing_power_fraction * size
    if running > 0.0:
        possible = max(0.0, min(fitted, heat * (1.0 - (cold + ZERO_CELSIUS) / (inlet + ZERO_CELSIUS))))
        power = min(possible, params.maximum_load * size)
        outputs.running, outputs.impossible = 1.0, possible != fitted
        outputs.gross_power, outputs.rejected_heat = running * power, running * (heat - power)
        auxiliaries = max(0.0, polynomial(params.auxiliary_curve, power / size))
        outputs.auxiliary_power += running * params.auxiliary_power_fraction * size * auxiliaries
    outputs.net_power = params.availability * (outputs.gross_power - outputs.auxiliary_power)
    outputs.outage_loss = outputs.gross_power - outputs.auxiliary_power - outputs.net_power
