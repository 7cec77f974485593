"""Describes a solved Rankine loop: its named states, exchangers, areas, exergy and doubts."""

import math
from contextlib import suppress
from types import SimpleNamespace

from ..expressions.units import ZERO_CELSIUS
from .point import NoProperties, OperatingPoint, Source, State, choose_dead_state, range_flags
from .properties import WorkingFluid
from .rankine_exchangers import TOUCHING, Flows, exchanger, exchanger_names, zone_areas
from .rankine_loop import Loop

_ATMOSPHERE = 101_325.0
_WET = 0.999
_IDLE_SHARE = 0.003
_EXPANSION_CHECKS = 12


def operating_point(
    fluid: WorkingFluid, params: SimpleNamespace, loop: Loop, flows: Flows, design_pressure: float
) -> OperatingPoint:
    flow, source = flows.mass_flow, flows.source(loop)
    exchangers = {name: exchanger(name, fluid, loop, flows, design_pressure) for name in exchanger_names(loop)}
    dead_state = choose_dead_state(params.dead_state, flows.coolant_temperature)
    kelvin = dead_state + ZERO_CELSIUS
    turbine, pump = flow * loop.turbine_work, flow * loop.pump.gain
    coolant_entropy = flows.coolant_capacity * math.log(
        (flows.coolant_return(loop) + ZERO_CELSIUS) / (flows.coolant_temperature + ZERO_CELSIUS)
    )
    destroyed = {name: kelvin * made for name, made in _entropy_made(loop, flows, coolant_entropy).items()}
    losses = {"generator": turbine * (1 - params.generator_efficiency), "motor": pump / params.motor_efficiency - pump}
    passages = [*loop.stages, loop.pump, *loop.heated.values(), *loop.cooled.values(), loop.drain, loop.exhaust]
    point = OperatingPoint(
        fluid=fluid,
        source=source,
        cold_temperature=loop.pump.inlet.temperature,
        dead_state=dead_state,
        mass_flow=flow,
        shaft_power=turbine - pump,
        net_power=turbine - pump - sum(losses.values()),
        states={name: (state, flow * share) for name, (state, share) in _named_states(loop).items()},
        processes=[(passage.inlet, passage.outlet) for passage in passages if passage],
        exchangers=dict(exchangers),
        exergy_destruction=destroyed | {name: loss for name, loss in losses.items() if loss > 0},
        exergy_to_coolant=-flow * loop.cooled["condenser"].gain - kelvin * coolant_entropy,
        metrics=_metrics(loop, flows),
        flags=_flags(fluid, params, loop, source),
    )
    if touching := [name for name, curves in exchangers.items() if curves.pinch < TOUCHING]:
        point.flags["endless_area"] = f"The temperatures meet in the {touching[0]}, so no areas are given."
    else:
        for name, curves in exchangers.items():
            point.areas |= zone_areas(name, curves)
    if (pinch := exchangers["boiler"].pinch) < params.boiler_pinch - 0.05:
        point.flags["small_pinch"] = f"The boiler's pinch is {pinch:.1f} K, less than {params.boiler_pinch:g} K."
    return point


def _entropy_made(loop: Loop, flows: Flows, coolant_entropy: float) -> dict[str, float]:
    """By each component, in W/K (McMahan 2006, equation 3.1.15)."""
    made = {
        "turbine": sum(stage.entropy_gain for stage in loop.stages),
        "pump": loop.pump.entropy_gain,
        **{
            name: sum(sides[name].entropy_gain for sides in (loop.heated, loop.cooled) if name in sides)
            for name in exchanger_names(loop)
        },
    }
    if loop.drain and loop.exhaust:
        made["drain"] = loop.drain.entropy_gain + loop.exhaust.entropy_gain
    made = {name: flows.mass_flow * value for name, value in made.items()}
    made["condenser"] += coolant_entropy
    branches = {name: flows.branch(name, loop).entropy_given for name in flows.source_flows}
    for name, given in branches.items():
        made[name] -= given
    if len(branches) > 1:
        made["source_mixing"] = sum(branches.values()) - flows.source(loop).entropy_given
    return made


def _named_states(loop: Loop) -> dict[str, tuple[State, float]]:
    """In the order of the flow. Where one component feeds the next, the state has the first of its names."""
    heated, cooled, last = loop.heated, loop.cooled, loop.stages[-1]
    states = {"turbine_inlet": (loop.stages[0].inlet, 1.0)}
    if reheater := heated.get("reheater"):
        states |= {"reheater_inlet": (reheater.inlet, reheater.share)}
        states |= {"reheater_outlet": (reheater.outlet, reheater.share)}
    if heater := cooled.get("feed_heater"):
        states |= {"extraction": (heater.inlet, heater.share), "drain": (heater.outlet, heater.share)}
    states["turbine_outlet"] = last.outlet, last.share
    if heater and "recuperator" in cooled:
        states["recuperator_vapour_outlet"] = cooled["recuperator"].outlet, last.share
    states["condenser_inlet"] = cooled["condenser"].inlet, 1.0
    states |= {"pump_inlet": (loop.pump.inlet, 1.0), "pump_outlet": (loop.pump.outlet, 1.0)}
    if heater and "recuperator" in cooled:
        states["feed_heater_inlet"] = heated["feed_heater"].inlet, 1.0
    return states | {"boiler_inlet": (heated["boiler"].inlet, 1.0)}


def _metrics(loop: Loop, flows: Flows) -> dict[str, tuple[float, str]]:
    inlet, exhaust = loop.stages[0].inlet, loop.stages[-1].outlet
    metrics = {
        "turbine_power": (flows.mass_flow * loop.turbine_work, "kW"),
        "pump_power": (flows.mass_flow * loop.pump.gain, "kW"),
        "turbine_inlet_temperature": (inlet.temperature, "degC"),
        "turbine_inlet_pressure": (inlet.pressure, "kPa"),
        "condensing_temperature": (loop.pump.inlet.temperature, "degC"),
        "condensing_pressure": (loop.pump.inlet.pressure, "kPa"),
        "pressure_ratio": (inlet.pressure / exhaust.pressure, "1"),
        "coolant_temperature": (flows.coolant_temperature, "degC"),
    }
    if reheater := loop.heated.get("reheater"):
        metrics["reheat_pressure"] = reheater.outlet.pressure, "kPa"
    if heater := loop.cooled.get("feed_heater"):
        metrics |= {"extraction_pressure": (heater.inlet.pressure, "kPa"), "extraction_fraction": (heater.share, "1")}
    return metrics


def _lowest_quality(fluid: WorkingFluid, loop: Loop, efficiency: float) -> float:
    """Along the whole expansion, since a dry fluid can pass through the dome and leave it again."""
    lowest = 1.0
    for stage in loop.stages:
        ratio = stage.outlet.pressure / stage.inlet.pressure
        # The steps are finest at the start, where the dome overhangs.
        pressures = [
            stage.inlet.pressure * ratio ** ((n / _EXPANSION_CHECKS) ** 2) for n in range(1, _EXPANSION_CHECKS)
        ]
        states = [stage.outlet]
        for pressure in pressures:
            with suppress(NoProperties):
                states.append(fluid.expanded(stage.inlet, pressure, efficiency))
        lowest = min(lowest, *(1.0 if state.quality is None else state.quality for state in states))
    return lowest


def _flags(fluid: WorkingFluid, params: SimpleNamespace, loop: Loop, source: Source) -> dict[str, str]:
    flags = {}
    if (quality := _lowest_quality(fluid, loop, params.turbine_efficiency)) < _WET:
        flags["wet_expansion"] = (
            f"The expansion is wet, down to a quality of {quality:.3f}. The turbine's efficiency is not lowered for it."
        )
    if (pressure := loop.pump.inlet.pressure) < _ATMOSPHERE:
        flags["vacuum"] = f"The condenser is under vacuum, at {pressure / 1000:.3g} kPa, so air can leak in."
    flags |= range_flags(fluid, max(stage.inlet.temperature for stage in loop.stages), source)
    if params.recuperator_effectiveness and "recuperator" not in loop.heated:
        flags["idle_recuperator"] = "The recuperator does nothing, as the exhaust is wet or no hotter than the feed."
    if "feed_heater" in loop.cooled and loop.cooled["feed_heater"].share < _IDLE_SHARE:
        flags["idle_feed_heater"] = (
            "The feed heater takes next to no vapour, and the cycle would do as well without it."
        )
    return flags
