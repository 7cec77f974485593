"""Dispatch for the best revenue: a planner in plain Python, and the compiled dispatcher that follows it."""

import math
from enum import IntEnum

import numpy as np

from blocktrn import (
    Alert,
    Block,
    Choice,
    Count,
    Derived,
    DerivedArray,
    Input,
    Output,
    Parameter,
    Record,
    SetupContext,
    State,
    StateArray,
    WeatherIn,
    kernel,
)
from blocktrn.tables.resampling import step_means
from blocktrn.timeline import HOUR

from .dispatcher import Dispatcher, Request, serve
from .unit_commitment import Outlook, Plant, Status, best_plan

_INSTANT = 1e-7  # h
_MEMORY = 0.8  # weight that the field's record keeps from one day to the next; an assumption
_DIMMEST = 1.0  # W/m²


class Forecast(IntEnum):
    PERFECT = 0
    YESTERDAY = 1


class PriceDispatch(Dispatcher):
    """Gives the power block the flow that a `dispatch_planner` asks for, as far as field, store and turbine allow.

    The planner works at the end of a step, so write `planned_flow: previous(planner.next_flow, 0 kg/s)`.
    """

    planned_flow = Input("kg/s", at_least=0, doc="Mean over the step; below minimum_flow it is for part of the step")

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        flow, lowest = inputs.planned_flow, min(inputs.minimum_flow, inputs.rated_flow)
        share = 0.0 if flow <= 0.0 else flow / lowest if flow < lowest * (1.0 - 1e-4) else 1.0
        serve(params, inputs, outputs, state, clock.step, Request(flow, share, 0.0))


def _hourly(series: np.ndarray, context: SetupContext) -> np.ndarray:
    """Means over each hour of the clock that the run touches."""
    run = context.timeline
    hours = np.arange(math.floor(run.start / HOUR + _INSTANT), math.ceil(run.end / HOUR - _INSTANT) + 1)
    edges = run.start + np.arange(run.steps + 1) * run.step
    return step_means(np.resize(series, run.steps), edges, np.clip(hours * HOUR, run.start, run.end))


def _close_hour(params: Record, state: Record, hour: int) -> None:
    """Put the hour that has ended into the field's record."""
    slot, heat = hour % 24, state.heat_this_hour / HOUR
    state.last_heat[slot], state.heat_this_hour = heat, 0.0
    if params.hourly_dni[hour] > _DIMMEST:
        state.recent_heat[slot] = _MEMORY * state.recent_heat[slot] + heat
        state.recent_dni[slot] = _MEMORY * state.recent_dni[slot] + params.hourly_dni[hour]


def _outlook(params: Record, inputs: Record, state: Record, hour: int) -> Outlook:
    hours = np.arange(hour, min(hour + params.horizon, len(params.hourly_price)))
    heat = state.last_heat[hours % 24]
    if params.forecast == Forecast.PERFECT:
        heat = params.hourly_dni[hours] * (state.recent_heat / np.maximum(state.recent_dni, _DIMMEST))[hours % 24]
    known = params.hourly_reserve_price
    reserve_price = known[hours] if len(known) else np.full(len(hours), inputs.reserve_price)
    return Outlook(heat / inputs.design_heat, params.hourly_price[hours] - params.running_cost, reserve_price)


def _flow_per_load(inputs: Record) -> float:
    return (inputs.highest_flow - inputs.lowest_flow) / inputs.rated_flow / (inputs.maximum_load - inputs.minimum_load)


def _plant(params: Record, inputs: Record) -> Plant:
    if inputs.lowest_flow >= inputs.highest_flow or inputs.minimum_load >= inputs.maximum_load:
        raise ValueError("lowest_flow and minimum_load must be below highest_flow and maximum_load")
    size = inputs.size / 1000
    return Plant(
        lowest_flow=inputs.lowest_flow / inputs.rated_flow,
        highest_flow=inputs.highest_flow / inputs.rated_flow,
        lowest_power=size * inputs.minimum_load,
        highest_power=size * inputs.maximum_load,
        startup_fluid=inputs.startup_energy,
        startup_cost=params.startup_cost,
        ramp=inputs.ramp_rate * 60 * _flow_per_load(inputs),
        up_time=inputs.minimum_up_time,
        down_time=inputs.minimum_down_time,
        reserve_limit=size * params.reserve_fraction,
    )


def _status(inputs: Record, plant: Plant) -> Status:
    per_hour = inputs.rated_flow * HOUR
    stored = max(0.0, inputs.dischargeable_mass) / per_hour
    capacity = stored + max(0.0, inputs.chargeable_mass) / per_hour
    if inputs.load <= 0 < inputs.startup_progress:
        left = max(0.0, plant.startup_fluid - inputs.startup_progress / inputs.design_heat / HOUR)
        hold = left / plant.highest_flow + plant.up_time
        return Status(max(0.0, stored - left), capacity, True, plant.lowest_flow, hold)
    flow = plant.lowest_flow + (inputs.load - inputs.minimum_load) * _flow_per_load(inputs)
    return Status(stored, capacity, inputs.load > 0, flow * (inputs.load > 0), inputs.time_to_hold / HOUR)


def _replan(params: Record, inputs: Record, state: Record, hour: int) -> None:
    """Plan from this hour until the next time to do so."""
    firm = params.replan_interval - (hour + int(params.first_hour) - params.replan_hour) % params.replan_interval
    plant = _plant(params, inputs)
    plan = best_plan(plant, _status(inputs, plant), _outlook(params, inputs, state, hour), firm)
    state.plan_start, state.plan_end = hour, hour + firm
    state.flows[:], state.reserves[:] = inputs.rated_flow, 0.0
    state.plans += 1
    if plan is None:
        state.failed_plans += 1
    else:
        state.flows[: len(plan.flow)] = plan.flow * inputs.rated_flow
        state.reserves[: len(plan.flow)] = plan.reserve * 1e6


def _reserve_held(inputs: Record, planned: float) -> float:
    """Only what the turbine could really add, and the store supply for an hour, counts."""
    if inputs.load <= 0:
        return 0.0
    backed = inputs.dischargeable_mass / (inputs.rated_flow * HOUR) / _flow_per_load(inputs)
    return max(0.0, min(planned, 1000 * inputs.size * min(inputs.maximum_load - inputs.load, backed)))


class DispatchPlanner(Block):
    """Plans the hourly flow that earns most over a rolling horizon, for a `price_dispatch` to carry out.

    Each plan is a mixed-integer programme, solved by scipy's HiGHS from the plant's state at that moment. It weighs
    prices, which it knows ahead, against the cost and heat of a start, the load limits, ramps, and minimum up and down
    times. It takes power to be linear in flow, and ignores the store's losses, parasitic power and the weather's effect
    on the cycle; the plant's own blocks account for those. The plant does not move prices.

    The `perfect` forecast knows the coming sunlight, and turns it into heat as the field did at that hour on recent
    days. `yesterday` expects the heat of the last 24 hours again. Neither expects heat in an hour that it has not yet
    seen. The first step of a run has no plan, and no plan looks beyond the run's end.
    """

    forecast = Choice(Forecast, default="perfect", doc="Of the sunlight")
    horizon = Count(default=48, at_least=1, at_most=168, doc="Hours that a plan looks ahead")
    replan_interval = Count(default=24, at_least=1, at_most=168, doc="Hours between plans")
    replan_hour = Count(default=15, at_least=0, at_most=23, doc="Hour of the day that those are counted from")
    startup_cost = Parameter("$", default=0, at_least=0, at_most=1e9, doc="Wear from one start, beside its heat")
    running_cost = Parameter("$/MWh", default=0, at_least=-1e4, at_most=1e4, doc="Of generating; negative for a credit")
    reserve_fraction = Parameter("1", default=0, at_least=0, at_most=1, doc="Most spinning reserve sold, over size")

    weather = WeatherIn(doc="Direct sunlight")
    price = Input("$/MWh", series=True, doc="Straight from a price_series")
    reserve_price = Input(
        "$/MWh", default=0, series=True, doc="For a MW held for an hour: a constant or a price_series"
    )
    field_heat = Input("W", doc="What the field could give: its delivered_heat, and what it dumps for want of room")
    dischargeable_mass = Input("kg", doc="The store's")
    chargeable_mass = Input("kg", doc="The store's")
    size = Input("kW", above=0, doc="The power block's")
    design_heat = Input("W", above=0, doc="The power block's")
    rated_flow = Input("kg/s", above=0, doc="The power block's")
    lowest_flow = Input("kg/s", above=0, doc="The power block's")
    highest_flow = Input("kg/s", above=0, doc="The most to plan for: the power block's, or less")
    minimum_load = Input("1", above=0, doc="The power block's, at lowest_flow")
    maximum_load = Input("1", above=0, doc="The power block's, at highest_flow")
    startup_energy = Input("h", default=0, at_least=0, doc="The power block's")
    ramp_rate = Input("1/min", default=1, above=0, doc="The power block's")
    minimum_up_time = Input("h", default=0, at_least=0, doc="The power block's")
    minimum_down_time = Input("h", default=0, at_least=0, doc="The power block's")
    load = Input("1", doc="The power block's")
    startup_progress = Input("J", default=0, doc="The power block's")
    time_to_hold = Input("s", default=0, doc="The power block's")

    next_flow = Output("kg/s", doc="That the plan wants in the next step")
    reserve_power = Output("W", doc="Spinning reserve that was both planned and held in this step")
    failed = Alert(doc="No plan was found, so the plant ran at fixed rate until the next")

    plans = State("1", doc="Attempted since the run began")
    failed_plans = State("1", doc="Of those, the ones that fell back to fixed rate")
    plan_start = State("1", doc="Hour of the run")
    plan_end = State("1", doc="Hour of the run")
    flows = StateArray("kg/s", doc="For each hour of the plan")
    reserves = StateArray("W", doc="For each hour of the plan")
    heat_this_hour = State("J", doc="From field_heat")
    last_heat = StateArray("W", doc="In each of the last 24 hours")
    recent_heat = StateArray("W", doc="Fading sum of the heat at each hour of the day")
    recent_dni = StateArray("W/m2", doc="Likewise of the sunlight")

    first_hour = Derived("1", doc="Of the year, in which the run begins")
    hourly_price = DerivedArray()
    hourly_reserve_price = DerivedArray()
    hourly_dni = DerivedArray()

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        if params.replan_interval > params.horizon:
            raise context.error("horizon", "it is shorter than replan_interval", "Make it about a day longer.")
        if context.timeline.step > HOUR:
            raise context.error("price", "plans are hourly, but the step is longer", "Shorten simulation.step to 1 h.")
        if (prices := context.series("price")) is None:
            remedy = "Give the `price` of a price_series block, with no formula round it."
            raise context.error("price", "the prices to come are not known", remedy)
        reserve_prices = context.series("reserve_price")
        params.first_hour = math.floor(context.timeline.start / HOUR + _INSTANT)
        params.hourly_price = _hourly(prices, context)
        params.hourly_reserve_price = np.zeros(0) if reserve_prices is None else _hourly(reserve_prices, context)
        params.hourly_dni = _hourly(context.received("weather").dni, context)
        state.flows, state.reserves = np.zeros((2, params.replan_interval))
        state.last_heat, state.recent_heat, state.recent_dni = np.zeros((3, 24))

    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        step, heat = clock.step / HOUR, inputs.field_heat
        now = clock.time / HOUR - params.first_hour
        last, hour = int(now - step + _INSTANT), int(now + _INSTANT)
        if planned := state.reserves[last - int(state.plan_start)]:
            outputs.reserve_power = _reserve_held(inputs, planned)
        if hour > last:
            state.heat_this_hour += heat * (hour - now + step) * HOUR
            _close_hour(params, state, last)
        state.heat_this_hour += heat * min(step, now - hour) * HOUR
        if hour >= len(params.hourly_price):
            return
        if hour >= state.plan_end:
            failures = state.failed_plans
            _replan(params, inputs, state, hour)
            outputs.failed = state.failed_plans - failures
        # A step that straddles two hours follows the one that has its middle, if that is planned.
        outputs.next_flow = state.flows[int(min(now + step / 2, state.plan_end - 1) - state.plan_start)]
