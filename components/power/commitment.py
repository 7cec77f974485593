"""When a turbine starts, ramps and stops. Each moment is found within the step.

The records are those of a `Turbine`. Fluid that comes for part of a step comes first if the turbine was generating,
which then stops, and last if it was not.
"""

from blocktrn import Record, kernel
from blocktrn.timeline import HOUR

ROUNDING = 1e-4  # a flow that is controlled to a limit must not trip it
_MINUTE = 60.0


@kernel
def _flow_at(params: Record, load: float) -> float:
    flows, last = params.load_flows, len(params.load_flows) - 1
    position = last * (load - params.minimum_load) / (params.maximum_load - params.minimum_load)
    point = min(max(int(position), 0), last - 1)
    return flows[point] + (position - point) * (flows[point + 1] - flows[point])


@kernel
def _load_at(params: Record, flow: float) -> float:
    flows, last = params.load_flows, len(params.load_flows) - 1
    # The flows are nearly evenly spaced, so this is quicker than bisection.
    point = int(min(max(0.0, last * (flow - flows[0]) / (flows[last] - flows[0])), last - 1.0))
    while point < last - 1 and flows[point + 1] < flow:
        point += 1
    while point > 0 and flows[point] >= flow:
        point -= 1
    position = point + min(max((flow - flows[point]) / (flows[point + 1] - flows[point]), 0.0), 1.0)
    return params.minimum_load + (params.maximum_load - params.minimum_load) * position / last


@kernel
def _ramp(params: Record, start: float, target: float, seconds: float) -> tuple[float, float]:
    """Move towards a load as fast as is allowed, and stay there. Returns the mean flow and the final load."""
    if seconds <= 0.0:
        return _flow_at(params, start), start
    reach = params.ramp_rate * seconds / _MINUTE
    change = min(max(target - start, -reach), reach)
    return _flow_at(params, start + change * (1.0 - abs(change) / reach / 2)), start + change


@kernel
def _startup_heat_left(params: Record, state: Record) -> float:
    return max(0.0, params.startup_energy * HOUR * params.design_heat - state.startup_progress)


@kernel
def announce(params: Record, outputs: Record, state: Record, step: float) -> float:
    """Set what a dispatcher needs, from the state at the step's start. Returns the most flow that it works at."""
    if state.load > 0.0:
        descent = (state.load - params.minimum_load) / params.ramp_rate * _MINUTE
        outputs.power_block_hold = hold = min(step, max(state.time_to_hold, descent))
        outputs.power_block_floor = hold / step * _ramp(params, state.load, params.minimum_load, hold)[0]
        outputs.power_block_limit = _ramp(params, state.load, params.maximum_load, step)[0]
        return outputs.power_block_limit

    startup_mass = _startup_heat_left(params, state) / params.design_heat * params.rated_flow
    shortest_run = startup_mass / params.lowest_flow + params.minimum_up_time * HOUR
    if state.startup_progress > 0.0:
        outputs.power_block_hold = min(step, shortest_run)
        outputs.power_block_floor = params.lowest_flow * outputs.power_block_hold / step
    else:
        outputs.power_block_hold = min(step, state.time_to_hold)
        outputs.power_block_start_mass = params.lowest_flow * shortest_run
    free = step - state.time_to_hold
    if free <= 0.0:
        return params.highest_flow
    rising = max(0.0, free - startup_mass / params.highest_flow)
    mass = params.highest_flow * (free - rising)
    mass += rising * _ramp(params, params.minimum_load, params.maximum_load, rising)[0]
    outputs.power_block_limit = mass / step
    return mass / free


@kernel
def _final_load(params: Record, start: float, flow: float, seconds: float) -> float:
    """A flow that is the mean of the fastest ramp, up or down, ends where that ramp does."""
    most, highest = _ramp(params, start, params.maximum_load, seconds)
    if flow >= most * (1.0 - ROUNDING):
        return highest
    least, lowest = _ramp(params, start, params.minimum_load, seconds)
    return lowest if abs(flow - least) <= ROUNDING * least else _load_at(params, flow)


@kernel
def commit(
    params: Record, state: Record, step: float, supplied: float, flow: float, heat: float
) -> tuple[float, float]:
    """Advance the state, given `supplied` seconds of usable flow and heat. Returns seconds warming and generating."""
    held, state.time_to_hold = state.time_to_hold, max(0.0, state.time_to_hold - step)
    if state.load > 0.0:
        if supplied >= step * (1.0 - ROUNDING):
            state.load = _final_load(params, state.load, flow, step)
        else:
            state.load, state.time_to_hold = 0.0, max(0.0, params.minimum_down_time * HOUR - (step - supplied))
        return 0.0, supplied

    supplied = min(supplied, step - held)
    if supplied <= ROUNDING * step:
        state.startup_progress = 0.0
        return 0.0, 0.0
    warming = _startup_heat_left(params, state) / heat
    if warming >= supplied * (1.0 - ROUNDING):
        state.startup_progress += heat * supplied
        return supplied, 0.0
    generating = supplied - warming
    state.starts += 1.0
    state.startup_progress, state.time_to_hold = 0.0, max(0.0, params.minimum_up_time * HOUR - generating)
    state.load = _final_load(params, params.minimum_load, flow, generating)
    return warming, generating
