"""A Rankine cycle's exchangers, and the area of each zone (McMahan 2006, section 3.2)."""

from dataclasses import dataclass

from ..blocks.fluid import Fluid, enthalpy, temperature
from .exchangers import SEGMENTS, VAPOUR, Liquid, Working, ZonedExchanger, counterflow
from .point import Impossible, Passage, Source, inside
from .properties import WorkingFluid
from .rankine_loop import Loop

BOILER_ZONES = ("preheater", "evaporator", "superheater")
NEAR_CRITICAL = 0.9  # of the critical pressure
TOUCHING = 1e-5  # K; a pinch within this of zero needs an endless area, as in an ideal recuperator
_REMEDIES = {
    "boiler": (
        "Raise the source's temperature or its return, or lower turbine_inlet_pressure.",
        *("source_return_temperature", "source_temperature"),
    ),
    "reheater": ("Raise the source's temperature, or lower reheat_temperature.", "reheat_temperature"),
    "recuperator": ("Lower recuperator_effectiveness.", "recuperator_effectiveness"),
    "feed_heater": ("Raise feed_heater_pinch.", "feed_heater_pinch"),
    "condenser": ("Raise condenser_pinch.", "condenser_pinch"),
}


@dataclass(frozen=True, kw_only=True)
class Flows:
    """What surrounds a loop. The source is shared between boiler and reheater, side by side."""

    mass_flow: float
    source_fluid: Fluid
    source_temperature: float
    source_flows: dict[str, float]
    coolant_temperature: float
    coolant_capacity: float  # W/K

    def branch(self, name: str, loop: Loop) -> Source:
        return self._source(self.source_flows[name], loop.heated[name].gain)

    def source(self, loop: Loop) -> Source:
        return self._source(sum(self.source_flows.values()), loop.heat)

    def coolant_return(self, loop: Loop) -> float:
        return self.coolant_temperature - self.mass_flow * loop.cooled["condenser"].gain / self.coolant_capacity

    def _source(self, flow: float, heat: float) -> Source:
        left = enthalpy(self.source_fluid, self.source_temperature) - self.mass_flow * heat / flow
        return Source(self.source_fluid, flow, self.source_temperature, temperature(self.source_fluid, left))


def evaporator_outlet(fluid: WorkingFluid, pressure: float, design_pressure: float) -> float:
    """The enthalpy at which the superheater takes over: that of saturated vapour.

    Near and above the critical pressure there is none to follow, so it keeps its value from just below.
    """
    highest = NEAR_CRITICAL * fluid.critical_pressure
    if highest < design_pressure < fluid.critical_pressure:
        highest = design_pressure
    return fluid.saturated(min(pressure, highest), 1).enthalpy


def heated_side(fluid: WorkingFluid, passage: Passage, vapour_from: float | None = None) -> Working:
    return Working(fluid, passage.inlet, passage.outlet, vapour_from)


def cooled_side(fluid: WorkingFluid, passage: Passage) -> Working:
    return Working(fluid, passage.outlet, passage.inlet)


def exchanger(
    name: str, fluid: WorkingFluid, loop: Loop, flows: Flows, design_pressure: float, segments: int = SEGMENTS
) -> ZonedExchanger:
    """Raises Impossible if its temperatures cross."""
    with inside(name):
        if name == "condenser":
            heat = -loop.cooled[name].gain
            coolant = Liquid(flows.coolant_temperature, flows.coolant_return(loop))
            curves = counterflow(flows.mass_flow * heat, cooled_side(fluid, loop.cooled[name]), coolant, segments)
        else:
            passage = loop.heated[name]
            split = evaporator_outlet(fluid, passage.outlet.pressure, design_pressure) if name == "boiler" else None
            if name in loop.cooled:
                hot: Working | Liquid = cooled_side(fluid, loop.cooled[name])
            else:
                source = flows.branch(name, loop)
                hot = Liquid(source.return_temperature, source.temperature, source.fluid)
            curves = counterflow(flows.mass_flow * passage.gain, hot, heated_side(fluid, passage, split), segments)
    if not curves.pinch > -TOUCHING:
        raise Impossible(name, curves.crossing(), *_REMEDIES[name])
    return curves


def exchanger_names(loop: Loop) -> list[str]:
    return [name for name in _REMEDIES if name in loop.heated or name in loop.cooled]


def zone_areas(name: str, curves: ZonedExchanger, hot: float = 1.0, cold: float = 1.0) -> dict[str, float]:
    """In m², given each side's film coefficient over its design's. The pinch must be open."""
    areas = curves.areas(hot, cold)
    if name == "boiler":
        return {zone: float(areas[curves.phases[:, 1] == phase].sum()) for phase, zone in enumerate(BOILER_ZONES)}
    if name == "condenser":
        dry = curves.phases[:, 0] == VAPOUR
        return {"desuperheater": float(areas[dry].sum()), "condenser": float(areas[~dry].sum())}
    return {name: float(areas.sum())}
