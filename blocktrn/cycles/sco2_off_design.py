"""A supercritical CO2 cycle off design, under inventory control.

Both pressures slide with the source's flow, up to their design values. The compressors are taken to deliver that at
their design efficiencies, at whatever speed it needs. The exchangers follow Tse (2016), appendix C, equation 3.
"""

import functools
import math

import numpy as np
from numpy.polynomial import Polynomial

from ..blocks.fluid import enthalpy, temperature
from .document import CycleFile
from .exchangers import FLOW_EXPONENT
from .newton import solve_along
from .point import Impossible, OperatingPoint, Passage, Source, State, inside
from .properties import WorkingFluid
from .sco2_design import design_loop, net_work, require_supercritical
from .sco2_loop import (
    DROPS,
    LOW,
    PRIMARY,
    Loop,
    Machines,
    delivery_pressure,
    exhaust_pressure,
    primary_exchanger,
    recuperator,
    require_open,
    solve_loop,
)
from .sco2_point import operating_point
from .settings import Drop

# A radial turbine's efficiency against tip speed over spouting velocity: Dyreby's, as SAM's source has it.
_TURBINE_CURVE = Polynomial([0.179921180, 1.3567, 1.3668, -3.0874, 1.0626])
_DESIGN_VELOCITY_RATIO, _HIGHEST_VELOCITY_RATIO = 0.7476, 1.3
_FAST = 1.15  # of the compressor's design speed
_CLOSEST = 0.05  # K; a closer design has no conductance that can be trusted
_RETREAT = -0.15


class SizedSco2:
    """Conditions are the source's °C, its flow over the design's, and the compressor's inlet in °C.

    The unknowns are minus the logarithms of the differences at the primary exchanger's hot end and the recuperators'
    cold end, and with recompression that of the exhaust's fall in the colder recuperator, each over its design value.
    """

    def __init__(self, cycle: CycleFile) -> None:
        self._params, self._fluid = cycle.params, WorkingFluid(cycle.params.fluid)
        self._loop, flow, source = design_loop(self._fluid, self._params)
        self.design = operating_point(self._fluid, self._params, self._loop, flow, source)
        names = [PRIMARY, *self._loop.recuperators]
        curves = {name: self.design.exchangers[name] for name in names}
        if close := [name for name in names if curves[name].pinch < _CLOSEST]:
            keys = "recuperator_conductance", "recuperator_pinch"
            raise Impossible(close[0], "its temperatures all but meet at design", "Make it smaller.", *keys)
        self._conductances = {name: each.conductances().sum() for name, each in curves.items()}
        self._main, coldest = self._loop.compressors["compressor"], curves[names[1]]
        self._fall = coldest.hot[-1] - coldest.hot[0]
        self._differences = source.temperature - self._loop.turbine.inlet.temperature, coldest.hot[0] - coldest.cold[0]
        self._design_mismatch = self._mismatch(self._main.inlet.pressure, self._main.outlet)
        self._compressor = functools.lru_cache(1)(self._compress)  # the unknowns do not change it
        self._last = np.array([source.temperature, 1.0, self.design.cold_temperature]), np.zeros(len(names))

    def solve(self, source_temperature: float, source_flow: float, **cold: float) -> OperatingPoint:
        inlet = cold.get("compressor_inlet_temperature", self.design.cold_temperature)
        loop, flow, source = self._solved(source_temperature, source_flow, inlet)
        point = operating_point(self._fluid, self._params, loop, flow, source)
        if point.net_power <= 0:
            raise Impossible("turbine", "there is no net work: the compressors take more than it gives")
        main = loop.compressors["compressor"]
        speed = math.sqrt(main.gain / main.share / (self._main.gain / self._main.share))
        point.metrics["compressor_speed_ratio"] = speed, "1"
        if speed > _FAST:
            point.flags["fast_compressor"] = (
                f"The compressor would need about {speed:.0%} of its design speed. If it cannot, the power is less."
            )
        return point

    def performance(self, source_temperature: float, source_flow: float, cold: float) -> tuple[float, float]:
        loop, flow, source = self._solved(source_temperature, source_flow, cold)
        return flow * net_work(self._params, loop), source.return_temperature

    def _solved(self, hot: float, source_flow: float, cold: float) -> tuple[Loop, float, Source]:
        require_supercritical(self._fluid, cold)
        if hot <= cold:
            raise Impossible(PRIMARY, f"a source at {hot:g} °C is no hotter than the compressor's inlet")
        conditions = np.array([hot, source_flow / self.design.source.flow, cold])
        retreat = _RETREAT * np.array([1.0, 1.0, 0.0])[: len(self._conductances)]
        try:
            unknowns = solve_along(self._residuals, *self._last, conditions, retreat)
        except Impossible as error:
            component = PRIMARY if error.component == "boiler" else error.component
            raise Impossible(component, error.cause) from None
        self._last = conditions, unknowns
        return self._state(conditions, unknowns)

    def _residuals(self, conditions: np.ndarray, unknowns: np.ndarray) -> np.ndarray:
        """The conductance that each exchanger needs, against what it has at these flows."""
        loop, flow, source = self._state(conditions, unknowns)
        misses = []
        for name, designed in self._conductances.items():
            share = flow / self.design.mass_flow
            if name == PRIMARY:
                curves, shares = primary_exchanger(self._fluid, loop, flow, source), share + conditions[1]
            else:
                curves = recuperator(self._fluid, loop, name, flow)
                shares = share * (1 + loop.heated[name].share / self._loop.heated[name].share)
            needed = require_open(name, curves).conductances().sum()
            misses.append(1 - designed * (shares / 2) ** FLOW_EXPONENT / needed)
        return np.array(misses)

    def _state(self, conditions: np.ndarray, unknowns: np.ndarray) -> tuple[Loop, float, Source]:
        hot, share, cold = conditions.tolist()
        approach, cold_end = (self._differences * np.exp(-unknowns[:2])).tolist()
        machines = self._machines(hot - approach, min(share, 1.0), cold)
        between = None
        if LOW in self._conductances:
            between = machines.compressor.outlet.temperature + cold_end + self._fall * math.exp(unknowns[2])
        loop = solve_loop(self._fluid, machines, cold_end, between)
        flow = self.design.mass_flow * _swallowing(loop.turbine) / _swallowing(self._loop.turbine)
        salt, salt_flow = self.design.source.fluid, share * self.design.source.flow
        returning = temperature(salt, enthalpy(salt, hot) - flow * loop.heat / salt_flow)
        return loop, flow, Source(salt, salt_flow, hot, returning)

    def _machines(self, hot: float, inventory: float, cold: float) -> Machines:
        fluid, params, designed = self._fluid, self._params, self._loop.turbine
        # Flow and density fall together, so each drop keeps its share of the pressure.
        given = {name: getattr(params, f"{name}_pressure_drop") for name in DROPS}
        drops = {name: Drop(drop.pascals * inventory, drop.share) for name, drop in given.items()}
        highest, lowest = inventory * designed.inlet.pressure, inventory * self._main.inlet.pressure
        with inside("turbine"):
            inlet, exhaust = fluid.at_temperature(highest, hot), exhaust_pressure(lowest, drops)
            ideal = inlet.enthalpy - fluid.at_entropy(exhaust, inlet.entropy).enthalpy
            ratio = _DESIGN_VELOCITY_RATIO * math.sqrt(-designed.gain / params.turbine_efficiency / ideal)
            if ratio > _HIGHEST_VELOCITY_RATIO:
                raise Impossible("turbine", f"its inlet, at {hot:.0f} °C, is too cold to drive it at its fixed speed")
            efficiency = params.turbine_efficiency * _TURBINE_CURVE(ratio) / _TURBINE_CURVE(_DESIGN_VELOCITY_RATIO)
            turbine = Passage(inlet, fluid.at_enthalpy(exhaust, inlet.enthalpy - min(efficiency, 1.0) * ideal))
        compressor = self._compressor(lowest, cold, delivery_pressure(highest, drops))
        second = params.recompressor_efficiency or params.compressor_efficiency
        return Machines(turbine, compressor, 1 - compressor.share, second, drops)

    def _compress(self, lowest: float, cold: float, delivery: float) -> Passage:
        """The split follows the mismatch that it is there to mend, and never goes over half way to all the flow."""
        fraction = 1 - self._main.share
        with inside("compressor"):
            suction = self._fluid.at_temperature(lowest, cold)
            compressed = self._fluid.compressed(suction, delivery, self._params.compressor_efficiency)
            following = fraction * self._mismatch(lowest, compressed) / self._design_mismatch
        return Passage(suction, compressed, 1 - min(following, (1 + fraction) / 2))

    def _mismatch(self, lowest: float, compressed: State) -> float:
        """The share of the flow that would have to bypass the colder recuperator to balance its two sides."""
        ends = compressed.temperature + self._differences[1] + np.array([0, self._fall])
        low, high = (
            np.ptp([self._fluid.at_temperature(pressure, end).enthalpy for end in ends])
            for pressure in (lowest, compressed.pressure)
        )
        return max(float(1 - low / high), 1e-3)


def map_ranges(design: OperatingPoint) -> dict[str, tuple[float, float]]:
    """More than the design's flow adds next to no power, and the compressor's inlet must stay supercritical."""
    cold, hot = design.cold_temperature, design.source.temperature
    return {
        "source_temperature_range": (cold + 0.75 * (hot - cold), cold + 1.05 * (hot - cold)),
        "source_flow_range": (0.5, 1.0),
        "cold_temperature_range": (min(cold, design.fluid.critical_temperature + 1), max(60.0, cold + 15)),
    }


def _swallowing(turbine: Passage) -> float:
    """What a turbine's flow is proportional to, by Stodola's ellipse."""
    inlet = turbine.inlet
    return math.sqrt(inlet.density * inlet.pressure * (1 - (turbine.outlet.pressure / inlet.pressure) ** 2))
