"""A Rankine cycle of fixed hardware, away from its design point (McMahan 2006, section 3.2).

The unknowns are the working fluid's flow and each exchanger's effectiveness. They are right when every exchanger
needs just the area that it has.
"""

import math
from dataclasses import replace

import numpy as np

from .document import CycleFile
from .exchangers import FLOW_EXPONENT, SEGMENTS, film_properties
from .newton import solve_along
from .point import Impossible, OperatingPoint, Passage, Source, State, inside
from .properties import WorkingFluid
from .rankine_design import design_loop, net_work
from .rankine_exchangers import NEAR_CRITICAL, Flows, evaporator_outlet, exchanger, zone_areas
from .rankine_loop import Duty, Loop, exhaust_pressure, most_bled, solve_loop
from .rankine_point import operating_point
from .settings import Drop

_TURBINE_CURVE = (0.6127, 0.2981, -0.1423)  # equation 3.1.34
_FLOW_RATIOS = (1e-3, 1.95)  # the pump's curve reaches zero at 2
_OVERLOAD = 1.3
_MOST_TRANSFER_UNITS = 9.0  # beyond this an exchanger has done all that it can, and the rest of its area idles
_QUICK_SEGMENTS, _QUICK_SEGMENTS_NEAR_CRITICAL = 4, 8
_OWN_AREAS = ("superheater", "reheater", "recuperator")
_NO_AREA = 1e-6  # of the whole


def turbine_factor(flow_ratio: float) -> float:
    """Efficiency over that at design: the Saguaro turbine's curve, equation 3.1.34."""
    return (_TURBINE_CURVE[0] + flow_ratio * (_TURBINE_CURVE[1] + flow_ratio * _TURBINE_CURVE[2])) / sum(_TURBINE_CURVE)


def pump_factor(flow_ratio: float) -> float:
    """Efficiency over that at design: equation 3.1.35."""
    return flow_ratio * (2 - flow_ratio)


def sliding_pressure(flow_ratio: float, design: float, design_exhaust: float, exhaust: float) -> float:
    """Stodola's ellipse. At a large pressure ratio it is equation 3.1.19; at a small one it stays above the exhaust."""
    return math.sqrt(exhaust**2 + (design**2 - design_exhaust**2) * flow_ratio**2)


def _source_film(source: Source) -> float:
    mean = (source.temperature + source.return_temperature) / 2
    return source.flow**FLOW_EXPONENT * film_properties(source.fluid, mean)


class SizedRankine:
    """`design.areas` has the area of each zone. Preheater and evaporator share theirs, as do the condenser's two."""

    def __init__(self, cycle: CycleFile) -> None:
        self._params = cycle.params
        self._fluid = fluid = WorkingFluid(cycle.params.fluid)
        self._duty, self._loop, self._flows = design_loop(fluid, cycle.params)
        self._pressure = self._duty.turbine_inlet.pressure
        self.design = operating_point(fluid, cycle.params, self._loop, self._flows, self._pressure)
        if not (areas := self.design.areas):
            cause = "its temperatures meet, so it would need an endless area"
            raise Impossible("recuperator", cause, "Lower recuperator_effectiveness.", "recuperator_effectiveness")
        self._exchangers = [name for name in _OWN_AREAS if areas.get(name, 0) > _NO_AREA * sum(areas.values())]
        self._once_through = self._pressure >= fluid.critical_pressure
        if self._once_through and "superheater" in self._exchangers:
            self._exchangers.remove("superheater")
        self._drops = self._design_drops()
        self._heater_units = self._design_heater_units()
        self._superheat = self._duty.turbine_inlet.enthalpy - evaporator_outlet(fluid, self._pressure, self._pressure)
        near_critical = self._pressure > 0.75 * fluid.critical_pressure
        self._quick = _QUICK_SEGMENTS_NEAR_CRITICAL if near_critical else _QUICK_SEGMENTS
        # A coarser division is sized afresh, so that it too returns to the design point exactly.
        self._areas = {n: self._needed(self._loop, self._flows, n, True) for n in (self._quick, SEGMENTS)}
        source = self.design.source
        self._at_design = np.array([source.temperature, source.flow, self.design.cold_temperature])
        self._last = self._at_design, self._design_unknowns()

    def performance(self, source_temperature: float, source_flow: float, cold: float) -> tuple[float, float]:
        loop, flows = self._settle(np.array([source_temperature, source_flow, cold]), self._quick)
        return flows.mass_flow * net_work(self._params, loop), flows.source(loop).return_temperature

    def solve(self, source_temperature: float, source_flow: float, **cold: float) -> OperatingPoint:
        """`cold` is a condensing_temperature, or a coolant_temperature from which the condenser finds that."""
        condensing = cold.get("condensing_temperature", self.design.cold_temperature)
        coolant = cold.get("coolant_temperature")
        if coolant is not None:
            condensing = self._condensing(source_temperature, source_flow, coolant)
        loop, flows = self._settle(np.array([source_temperature, source_flow, condensing]), SEGMENTS)
        flows = replace(flows, coolant_temperature=self._coolant(loop, flows) if coolant is None else coolant)
        point = operating_point(self._fluid, self._params, loop, flows, self._pressure)
        own = {
            name: self.design.areas[name] for name in (*self._exchangers, "feed_heater") if name in self.design.areas
        }
        point.areas = self._zones(loop, flows, SEGMENTS, True) | own
        for flag in ("small_pinch", "endless_area"):  # these judge a design
            point.flags.pop(flag, None)
        if (ratio := point.mass_flow / self.design.mass_flow) > _OVERLOAD:
            point.flags["overload"] = (
                f"The flow is {ratio:.2f} times the design's, where the machines' curves are unsure."
            )
        if point.net_power <= 0:
            point.flags["no_net_work"] = "The pump takes more than the turbine gives."
        return point

    def _settle(self, conditions: np.ndarray, segments: int) -> tuple[Loop, Flows]:
        if conditions[0] <= conditions[2]:
            cause = f"a source at {conditions[0]:g} °C cannot boil a fluid that condenses at {conditions[2]:.4g} °C"
            raise Impossible("boiler", cause)

        def residuals(at: np.ndarray, unknowns: np.ndarray) -> np.ndarray:
            needed, held = self._needed(*self._trial(at, unknowns), segments, False), self._areas[segments]
            misses = [math.log(needed["boiler"] / held["boiler"])]
            for name, units in zip(self._exchangers, unknowns[1:], strict=True):
                idle = max(0.0, units - math.log(_MOST_TRANSFER_UNITS))
                misses.append(math.log(needed[name] / held[name]) + idle if needed.get(name) else units)
            return np.array(misses)

        # Less flow boils at a lower pressure and opens every pinch, so that is the way back to what is possible.
        retreat = np.array([-0.08, *[-0.02] * len(self._exchangers)])
        self._last = conditions, solve_along(residuals, *self._last, conditions, retreat)
        return self._trial(*self._last)

    def _trial(self, conditions: np.ndarray, unknowns: np.ndarray) -> tuple[Loop, Flows]:
        """The unknowns are the logarithms of the flow ratio and of each exchanger's transfer units."""
        hot, source_flow, condensing = map(float, conditions)
        fluid, design, ratio = self._fluid, self._duty, math.exp(unknowns[0])
        if not _FLOW_RATIOS[0] < ratio < _FLOW_RATIOS[1]:
            raise Impossible("pump", f"the flow left its curve, at {ratio:.2g} times the design's")
        effectiveness = {
            name: -math.expm1(-min(math.exp(units), _MOST_TRANSFER_UNITS))
            for name, units in zip(self._exchangers, unknowns[1:], strict=True)
        }
        with inside("condenser"):
            pump_inlet = fluid.saturated_at(condensing, 0)
        drops = {name: Drop(drop * ratio**2) for name, drop in self._drops.items()}  # equation 3.1.21
        exhausts = self._loop.stages[-1].outlet.pressure, exhaust_pressure(pump_inlet.pressure, drops)

        def slid(pressure: float | None) -> float | None:
            return pressure and sliding_pressure(ratio, pressure, *exhausts)

        pressure = sliding_pressure(ratio, self._pressure, *exhausts)
        with inside("boiler"):
            inlet = self._turbine_inlet(pressure, hot, effectiveness.get("superheater"))
        duty = Duty(
            turbine_inlet=inlet,
            pump_inlet=pump_inlet,
            turbine_efficiency=min(1.0, design.turbine_efficiency * turbine_factor(ratio)),
            pump_efficiency=design.pump_efficiency * pump_factor(ratio),
            drops=drops,
            recuperator_effectiveness=effectiveness.get("recuperator", 0.0),
            reheat_pressure=slid(design.reheat_pressure),
            reheat_limit=hot,
            reheater_effectiveness=effectiveness.get("reheater", 1.0),
            extraction_pressure=slid(design.extraction_pressure),
            separate_stages=design.separate_stages,
            feed_heater_effectiveness=-math.expm1(-self._heater_units * ratio ** (FLOW_EXPONENT - 1)),
        )
        share = source_flow / self.design.source.flow
        shared = {name: share * flow for name, flow in self._flows.source_flows.items()}
        flows = replace(
            self._flows, mass_flow=ratio * self._flows.mass_flow, source_temperature=hot, source_flows=shared
        )
        return solve_loop(fluid, duty), flows

    def _turbine_inlet(self, pressure: float, hot: float, superheater: float | None) -> State:
        """A supercritical boiler has no drum to part its zones. Its pump holds the vapour's enthalpy instead."""
        fluid, cold = self._fluid, self.design.cold_temperature
        enthalpy = evaporator_outlet(fluid, pressure, self._pressure)
        if self._once_through and self._superheat >= 0:
            enthalpy += self._superheat * (hot - cold) / (self.design.source.temperature - cold)
        elif self._once_through:  # a dense vapour, which must turn dry as the pressure slides below the critical
            share = np.interp(pressure, (NEAR_CRITICAL * fluid.critical_pressure, self._pressure), (0, 1))
            enthalpy += self._superheat * float(share)
        elif superheater is not None:
            enthalpy += superheater * (fluid.at_temperature(pressure, hot).enthalpy - enthalpy)
        return fluid.at_enthalpy(pressure, enthalpy)

    def _zones(self, loop: Loop, flows: Flows, segments: int, with_condenser: bool) -> dict[str, float]:
        names = [*(name for name in loop.heated if name != "feed_heater"), *["condenser"] * with_condenser]
        return {zone: area for name in names for zone, area in self._zones_of(name, loop, flows, segments).items()}

    def _zones_of(self, name: str, loop: Loop, flows: Flows, segments: int) -> dict[str, float]:
        curves = exchanger(name, self._fluid, loop, flows, self._pressure, segments)
        if curves.pinch <= 0:
            raise Impossible(name, "the temperatures meet")
        ratio = flows.mass_flow / self._flows.mass_flow

        def factor(now: Passage | None, design: Passage | None) -> float:
            return (ratio * now.share / design.share) ** FLOW_EXPONENT if now and design else 1.0

        hot = factor(loop.cooled.get(name), self._loop.cooled.get(name))
        if name in flows.source_flows:
            hot = _source_film(flows.branch(name, loop)) / _source_film(self._flows.branch(name, self._loop))
        return zone_areas(name, curves, hot, factor(loop.heated.get(name), self._loop.heated.get(name)))

    def _needed(self, loop: Loop, flows: Flows, segments: int, with_condenser: bool) -> dict[str, float]:
        """The area of each exchanger that has one of its own (equation 3.1.33)."""
        zones = self._zones(loop, flows, segments, with_condenser)
        zones["boiler"] = zones["preheater"] + zones["evaporator"]
        zones["boiler"] += 0.0 if "superheater" in self._exchangers else zones["superheater"]
        return zones

    def _condenser_excess(self, loop: Loop, flows: Flows, coolant: float) -> float:
        """Its area over what it needs, less one. Once the temperatures cross, it needs an endless one."""
        held = self.design.areas["desuperheater"] + self.design.areas["condenser"]
        try:
            zones = self._zones_of("condenser", loop, replace(flows, coolant_temperature=coolant), SEGMENTS)
        except Impossible:
            return -1.0
        return held / sum(zones.values()) - 1

    def _coolant(self, loop: Loop, flows: Flows) -> float:
        from scipy.optimize import brentq

        condensing = loop.pump.inlet.temperature
        colder = condensing - self._widest_lead()
        return brentq(lambda celsius: self._condenser_excess(loop, flows, celsius), colder, condensing, xtol=1e-6)

    def _condensing(self, source_temperature: float, source_flow: float, coolant: float) -> float:
        """By successive substitution: the condenser's lead over the coolant hardly depends on their level."""
        condensing = coolant + self.design.cold_temperature - self._flows.coolant_temperature
        for _ in range(50):
            loop, flows = self._settle(np.array([source_temperature, source_flow, condensing]), SEGMENTS)
            miss = coolant - self._coolant(loop, flows)
            if abs(miss) < 1e-4:
                return condensing
            condensing += miss
        raise Impossible("condenser", f"no steady state was found with coolant at {coolant:g} °C")

    def _widest_lead(self) -> float:
        return 10 * (self.design.cold_temperature - self._flows.coolant_temperature + self._params.coolant_rise)

    def _design_drops(self) -> dict[str, float]:
        duty, drops = self._duty, self._duty.drops
        outlets = {
            "boiler": self._pressure,
            "recuperator_liquid": drops["boiler"].upstream(self._pressure),
            "reheater": duty.reheat_pressure or 0.0,
            "condenser": duty.pump_inlet.pressure,
            "recuperator_vapour": drops["condenser"].upstream(duty.pump_inlet.pressure),
        }
        return {name: drops[name].upstream(outlet) - outlet for name, outlet in outlets.items()}

    def _design_heater_units(self) -> float:
        """A feed heater follows the effectiveness of a condenser, which stays smooth as the heater falls idle."""
        if "feed_heater" not in self._loop.heated:
            return 0.0
        feed, vapour = self._loop.heated["feed_heater"], self._loop.cooled["feed_heater"]
        most = most_bled(self._fluid, vapour.inlet, feed.outlet.pressure, 0.0)(feed.inlet.enthalpy)
        return -math.log1p(-vapour.share / most)

    def _design_unknowns(self) -> np.ndarray:
        """A first guess, which the first solution corrects."""
        effectiveness = dict.fromkeys(self._exchangers, 0.3)
        effectiveness["recuperator"] = min(self._duty.recuperator_effectiveness, 0.99)
        return np.array([0.0, *(math.log(-math.log1p(-effectiveness[name])) for name in self._exchangers)])
