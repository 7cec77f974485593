"""Describes a solved supercritical CO2 loop: its named states, exchangers, exergy and doubts."""

import math
from types import SimpleNamespace

import numpy as np

from ..expressions.units import ZERO_CELSIUS
from .exchangers import Working
from .point import Exchanger, OperatingPoint, Source, State, choose_dead_state, inside, range_flags
from .properties import WorkingFluid
from .sco2_loop import COOLER, HIGH, LOW, POSITIONS, PRIMARY, Loop, primary_exchanger, recuperator, require_open


def operating_point(
    fluid: WorkingFluid, params: SimpleNamespace, loop: Loop, flow: float, source: Source
) -> OperatingPoint:
    remedy = "Raise source_return_temperature, or remove it."
    primary = primary_exchanger(fluid, loop, flow, source)
    exchangers = {
        PRIMARY: require_open(PRIMARY, primary, remedy, "source_return_temperature", "source_temperature"),
        **{name: require_open(name, recuperator(fluid, loop, name, flow)) for name in loop.recuperators},
        COOLER: _cooler(fluid, params, loop, flow),
    }
    rejected, coolant = exchangers[COOLER].heat[-1], exchangers[COOLER].cold
    coolant_entropy = rejected / params.coolant_rise * math.log1p(params.coolant_rise / (coolant[0] + ZERO_CELSIUS))
    dead_state = choose_dead_state(params.dead_state, coolant[0])
    kelvin = dead_state + ZERO_CELSIUS
    made = {name: flow * gain for name, gain in _entropy_gains(loop).items()}
    made[PRIMARY] -= source.entropy_given
    made[COOLER] += coolant_entropy
    turbine, driven = -flow * loop.turbine.gain, flow * loop.compressor_work
    losses = {
        "generator": turbine * (1 - params.generator_efficiency),
        "motor": driven / params.motor_efficiency - driven,
    }
    passages = [loop.turbine, *loop.compressors.values(), *loop.heated.values(), *loop.cooled.values()]
    return OperatingPoint(
        fluid=fluid,
        source=source,
        cold_temperature=loop.cooled[COOLER].outlet.temperature,
        dead_state=dead_state,
        mass_flow=flow,
        shaft_power=turbine - driven,
        net_power=turbine - driven - sum(losses.values()),
        states={name: (state, flow * share) for name, (state, share) in _named_states(loop).items()},
        processes=[(passage.inlet, passage.outlet) for passage in passages],
        exchangers=exchangers,
        exergy_destruction={name: kelvin * each for name, each in made.items()}
        | {name: loss for name, loss in losses.items() if loss > 0},
        exergy_to_coolant=rejected - kelvin * coolant_entropy,
        metrics=_metrics(loop, flow, exchangers),
        flags=range_flags(fluid, loop.turbine.inlet.temperature, source),
    )


def _cooler(fluid: WorkingFluid, params: SimpleNamespace, loop: Loop, flow: float) -> Exchanger:
    """With a coolant as warm as the pinch allows. Near the critical point the pinch is often inside."""
    passage = loop.cooled[COOLER]
    with inside(COOLER):
        side = Working(fluid, passage.outlet, passage.inlet)
        hot = np.array([side.temperature(float(at)) for at in POSITIONS])
    rise = params.coolant_rise * POSITIONS
    return Exchanger(-flow * passage.gain * POSITIONS, hot, rise + np.min(hot - rise) - params.cooler_pinch)


def _entropy_gains(loop: Loop) -> dict[str, float]:
    """The working fluid's, in each component."""
    gains = {name: each.entropy_gain for name, each in {"turbine": loop.turbine, **loop.compressors}.items()}
    for name, side in [*loop.heated.items(), *loop.cooled.items()]:
        gains[name] = gains.get(name, 0.0) + side.entropy_gain
    if second := loop.compressors.get("recompressor"):
        mixed = loop.heated[HIGH].inlet.entropy
        gains["mixing"] = sum(each.share * (mixed - each.outlet.entropy) for each in (second, loop.heated[LOW]))
    return gains


def _named_states(loop: Loop) -> dict[str, tuple[State, float]]:
    """In the order of the flow."""
    main, second = loop.compressors["compressor"], loop.compressors.get("recompressor")
    states = {"turbine_inlet": (loop.turbine.inlet, 1.0), "turbine_outlet": (loop.turbine.outlet, 1.0)}
    if second:
        states["between_recuperators"] = loop.cooled[LOW].inlet, 1.0
    states["cooler_inlet"] = loop.cooled[COOLER].inlet, main.share
    states |= {"compressor_inlet": (main.inlet, main.share), "compressor_outlet": (main.outlet, main.share)}
    if second:
        states["mixer_inlet"] = loop.heated[LOW].outlet, main.share
        states["recompressor_outlet"] = second.outlet, second.share
        states["mixer_outlet"] = loop.heated[HIGH].inlet, 1.0
    return states | {"primary_exchanger_inlet": (loop.heated[PRIMARY].inlet, 1.0)}


def _metrics(loop: Loop, flow: float, exchangers: dict[str, Exchanger]) -> dict[str, tuple[float, str]]:
    turbine, main = loop.turbine, loop.compressors["compressor"]
    conductances = {name: float(curves.conductances().sum()) for name, curves in exchangers.items()}
    conductances["recuperator"] = sum(conductances[name] for name in loop.recuperators)
    return {
        "turbine_power": (-flow * turbine.gain, "kW"),
        **{f"{name}_power": (flow * each.gain, "kW") for name, each in loop.compressors.items()},
        "turbine_inlet_temperature": (turbine.inlet.temperature, "degC"),
        "turbine_inlet_pressure": (turbine.inlet.pressure, "kPa"),
        "compressor_inlet_temperature": (main.inlet.temperature, "degC"),
        "compressor_inlet_pressure": (main.inlet.pressure, "kPa"),
        "pressure_ratio": (turbine.inlet.pressure / turbine.outlet.pressure, "1"),
        "recompression_fraction": (1 - main.share, "1"),
        "coolant_temperature": (exchangers[COOLER].cold[0], "degC"),
        **{f"{name}_conductance": (value, "kW/K") for name, value in conductances.items()},
    }
