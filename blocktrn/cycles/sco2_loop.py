"""The states round a supercritical CO2 cycle, for each kg through the turbine (Tse 2016, appendix C, figure 1)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .exchangers import Liquid
from .point import Exchanger, Impossible, Passage, Source, State, inside
from .properties import WorkingFluid
from .settings import Drop

PRIMARY, COOLER = "primary_exchanger", "cooler"
LOW, HIGH, ONLY = "low_temperature_recuperator", "high_temperature_recuperator", "recuperator"
DROPS = (PRIMARY, "recuperator_cold", "recuperator_hot", COOLER)
# Both are closest at the cold end, where the specific heat changes most.
POSITIONS = np.linspace(0, 1, 41) ** 2  # shares of an exchanger's heat
_NODES = np.linspace(0, 1, 13) ** 2  # shares of a stream's change in temperature


class Machines(NamedTuple):
    """What the recuperators do not change."""

    turbine: Passage
    compressor: Passage
    fraction: float  # of the flow, that is recompressed
    recompressor_efficiency: float
    drops: Mapping[str, Drop]


@dataclass
class Loop:
    """`heated` and `cooled` have the sides of each exchanger."""

    turbine: Passage
    compressors: dict[str, Passage]
    heated: dict[str, Passage]
    cooled: dict[str, Passage]

    @property
    def compressor_work(self) -> float:
        return sum(each.gain for each in self.compressors.values())

    @property
    def heat(self) -> float:
        return self.heated[PRIMARY].gain

    @property
    def efficiency(self) -> float:
        return (-self.turbine.gain - self.compressor_work) / self.heat

    @property
    def recuperators(self) -> list[str]:
        return [name for name in self.heated if name in self.cooled]


def exhaust_pressure(lowest: float, drops: Mapping[str, Drop]) -> float:
    return drops["recuperator_hot"].upstream(drops[COOLER].upstream(lowest))


def delivery_pressure(highest: float, drops: Mapping[str, Drop]) -> float:
    return drops["recuperator_cold"].upstream(drops[PRIMARY].upstream(highest))


def solve_loop(fluid: WorkingFluid, machines: Machines, cold_end: float, between: float | None = None) -> Loop:
    """`cold_end` is the difference in K at the recuperators' cold end, which alone decides the efficiency.

    `between` is the exhaust's °C between two recuperators. If it is left out, the two compressors' streams meet at
    one temperature. That keeps the cold side as cold as it can be throughout, and so needs the least conductance.
    """
    turbine, compressor, fraction, drops = machines.turbine, machines.compressor, machines.fraction, machines.drops
    exhaust, compressed = turbine.outlet, compressor.outlet
    feed_pressure = drops[PRIMARY].upstream(turbine.inlet.pressure)
    with inside(ONLY):
        spent = fluid.at_temperature(
            drops[COOLER].upstream(compressor.inlet.pressure), compressed.temperature + cold_end
        )
    loop = Loop(turbine, {"compressor": compressor}, {}, {COOLER: Passage(spent, compressor.inlet, 1 - fraction)})
    name, cold, leaving = ONLY, compressed, spent
    if fraction:
        name = HIGH
        cold, leaving = _add_recompression(fluid, machines, loop, (compressed.pressure + feed_pressure) / 2, between)
    if leaving.enthalpy >= exhaust.enthalpy:
        cause = f"the exhaust arrives at {exhaust.temperature:.1f} °C and cannot leave at {leaving.temperature:.1f} °C"
        remedy = "Raise turbine_inlet_temperature or compressor_inlet_pressure, or lower recompression_fraction."
        raise Impossible(name, cause, remedy, "turbine_inlet_temperature")
    with inside(name):
        feed = fluid.at_enthalpy(feed_pressure, cold.enthalpy + exhaust.enthalpy - leaving.enthalpy)
    loop.heated |= {name: Passage(cold, feed), PRIMARY: Passage(feed, turbine.inlet)}
    loop.cooled[name] = Passage(exhaust, leaving)
    return loop


def _add_recompression(
    fluid: WorkingFluid, machines: Machines, loop: Loop, pressure: float, between: float | None
) -> tuple[State, State]:
    """Returns the states at the cold end of the hotter recuperator. Each recuperator has half of the drops."""
    fraction, compressed, spent = machines.fraction, machines.compressor.outlet, loop.cooled[COOLER].inlet
    low_pressure = (machines.turbine.outlet.pressure + spent.pressure) / 2
    with inside("recompressor", "recompressor_efficiency"):
        recompressed = fluid.compressed(spent, pressure, machines.recompressor_efficiency)
    with inside(LOW, "recompression_fraction"):
        if between is None:
            warmed = mixed = recompressed
            heat = (1 - fraction) * (warmed.enthalpy - compressed.enthalpy)
            middle = fluid.at_enthalpy(low_pressure, spent.enthalpy + heat)
        else:
            middle = fluid.at_temperature(low_pressure, between)
            heat = middle.enthalpy - spent.enthalpy
            warmed = fluid.at_enthalpy(pressure, compressed.enthalpy + heat / (1 - fraction))
            mixed = fluid.at_enthalpy(pressure, (1 - fraction) * warmed.enthalpy + fraction * recompressed.enthalpy)
    if heat <= 0:
        raise Impossible(LOW, "it has no heat to pass", "Lower recompression_fraction.", "recompression_fraction")
    loop.compressors["recompressor"] = Passage(spent, recompressed, fraction)
    loop.heated[LOW], loop.cooled[LOW] = Passage(compressed, warmed, 1 - fraction), Passage(middle, spent)
    return mixed, middle


def _temperatures(fluid: WorkingFluid, passage: Passage) -> np.ndarray:
    """At POSITIONS. States are found by temperature and interpolated, which is ten times quicker than by enthalpy."""
    from scipy.interpolate import CubicSpline

    cold, hot = sorted((passage.inlet, passage.outlet), key=lambda state: state.enthalpy)
    celsius = cold.temperature + _NODES * (hot.temperature - cold.temperature)
    pressures = cold.pressure + _NODES * (hot.pressure - cold.pressure)
    inner = [fluid.at_temperature(*each).enthalpy for each in zip(pressures[1:-1], celsius[1:-1], strict=True)]
    shares = (np.array([cold.enthalpy, *inner, hot.enthalpy]) - cold.enthalpy) / (hot.enthalpy - cold.enthalpy)
    if np.min(np.diff(shares)) <= 0:  # next to no heat, so the drop in pressure decides
        return cold.temperature + POSITIONS * (hot.temperature - cold.temperature)
    return CubicSpline(shares, celsius)(POSITIONS)


def recuperator(fluid: WorkingFluid, loop: Loop, name: str, flow: float) -> Exchanger:
    with inside(name):
        sides = [_temperatures(fluid, each[name]) for each in (loop.cooled, loop.heated)]
    return Exchanger(flow * loop.heated[name].gain * POSITIONS, *sides)


def primary_exchanger(fluid: WorkingFluid, loop: Loop, flow: float, source: Source) -> Exchanger:
    salt = Liquid(source.return_temperature, source.temperature, source.fluid)
    with inside(PRIMARY):
        cold = _temperatures(fluid, loop.heated[PRIMARY])
    return Exchanger(flow * loop.heat * POSITIONS, np.array([salt.temperature(at) for at in POSITIONS]), cold)


def require_open(name: str, curves: Exchanger, remedy: str = "", *keys: str) -> Exchanger:
    if not curves.pinch > 0:
        raise Impossible(name, curves.crossing(), remedy, *keys)
    return curves
