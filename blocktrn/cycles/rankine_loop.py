"""The states round a Rankine cycle, for each kg through the boiler (McMahan 2006, section 3.1).

The design point and every off-design iterate come through here; they differ only in the `Duty` that they ask for.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from .point import Impossible, Passage, State, inside
from .properties import WorkingFluid
from .settings import Drop

DROPS = ("boiler", "reheater", "recuperator_liquid", "recuperator_vapour", "condenser")
INLET_KEYS = ("turbine_inlet_pressure", "evaporating_temperature", "turbine_inlet_temperature")
_MOST_BLED = 0.9


@dataclass(frozen=True, kw_only=True)
class Duty:
    """What the components are to do. An effectiveness is a share of the heat that the limit beside it allows."""

    turbine_inlet: State
    pump_inlet: State
    turbine_efficiency: float
    pump_efficiency: float
    drops: Mapping[str, Drop]
    recuperator_effectiveness: float = 0.0
    reheat_pressure: float | None = None
    reheat_limit: float = 0.0  # °C
    reheater_effectiveness: float = 1.0
    extraction_pressure: float | None = None
    separate_stages: bool = False
    feed_heater_pinch: float = 0.0
    feed_heater_effectiveness: float = 1.0


@dataclass
class Loop:
    """`heated` and `cooled` have the sides of each exchanger that is in use."""

    stages: list[Passage]
    pump: Passage
    heated: dict[str, Passage] = field(default_factory=dict)
    cooled: dict[str, Passage] = field(default_factory=dict)
    drain: Passage | None = None
    exhaust: Passage | None = None  # on to the condenser, through mixing with the drain

    @property
    def turbine_work(self) -> float:
        return -sum(stage.gain for stage in self.stages)

    @property
    def heat(self) -> float:
        return sum(self.heated[name].gain for name in ("boiler", "reheater") if name in self.heated)

    @property
    def efficiency(self) -> float:
        return (self.turbine_work - self.pump.gain) / self.heat


def exhaust_pressure(condensing_pressure: float, drops: Mapping[str, Drop]) -> float:
    return drops["recuperator_vapour"].upstream(drops["condenser"].upstream(condensing_pressure))


def solve_loop(fluid: WorkingFluid, duty: Duty) -> Loop:
    feed_pressure = duty.drops["boiler"].upstream(duty.turbine_inlet.pressure)
    vapour_pressure = duty.drops["condenser"].upstream(duty.pump_inlet.pressure)
    with inside("turbine", *INLET_KEYS):
        stages, reheater, extraction = _expand(fluid, duty)
    with inside("pump", "pump_efficiency", "condensing_temperature"):
        pump_pressure = duty.drops["recuperator_liquid"].upstream(feed_pressure)
        pumped = fluid.compressed(duty.pump_inlet, pump_pressure, duty.pump_efficiency)
    exhaust = stages[-1].outlet
    with inside("recuperator", "recuperator_effectiveness"):
        limits = _recuperator_limits(fluid, exhaust, pumped, vapour_pressure, feed_pressure, duty)

    def recuperated(share: float) -> float:
        return duty.recuperator_effectiveness * max(0.0, min(fixed + share * each for fixed, each in limits))

    with inside("feed_heater", "extraction_pressure"):
        bled = _bled(fluid, duty, extraction, feed_pressure, pumped, recuperated) if extraction else 0.0
    heat = recuperated(1 - bled)
    with inside("recuperator", "recuperator_effectiveness"):
        feed = fluid.at_enthalpy(feed_pressure, pumped.enthalpy + heat)
        vapour = fluid.at_enthalpy(vapour_pressure, exhaust.enthalpy - heat / (1 - bled))

    def remaining(passage: Passage) -> Passage:
        is_after = extraction is not None and passage.inlet.pressure <= extraction.pressure
        return passage._replace(share=1 - bled) if is_after else passage

    loop = Loop([remaining(stage) for stage in stages], Passage(duty.pump_inlet, pumped))
    if reheater:
        loop.heated["reheater"] = remaining(reheater)
    if heat > 0:
        loop.heated["recuperator"] = Passage(pumped, feed)
        loop.cooled["recuperator"] = Passage(exhaust, vapour, 1 - bled)
    else:  # any pressure drop of an idle recuperator falls to its neighbours
        feed, vapour = pumped, exhaust
    if extraction and bled > 0:
        with inside("feed_heater", "extraction_pressure"):
            feed, vapour = _add_feed_heater(fluid, loop, extraction, bled, feed, feed_pressure, vapour)
    loop.heated["boiler"] = Passage(feed, duty.turbine_inlet)
    loop.cooled["condenser"] = Passage(vapour, duty.pump_inlet)
    if feed.enthalpy >= duty.turbine_inlet.enthalpy:
        cause = f"the feed, at {feed.temperature:.1f} °C, already has the enthalpy of the turbine's inlet"
        raise Impossible("boiler", cause, "Raise pump_efficiency, or lower the pressure.", "pump_efficiency")
    return loop


def _expand(fluid: WorkingFluid, duty: Duty) -> tuple[list[Passage], Passage | None, State | None]:
    """The turbine's stages, the reheater, and the state that is extracted."""
    lowest, highest = exhaust_pressure(duty.pump_inlet.pressure, duty.drops), duty.turbine_inlet.pressure
    if lowest >= highest:
        cause = f"its inlet, at {highest / 1000:.5g} kPa, is not above its exhaust, at {lowest / 1000:.5g} kPa"
        remedy = "Raise turbine_inlet_pressure, or lower condensing_temperature or the pressure drops."
        raise Impossible("turbine", cause, remedy, *INLET_KEYS)
    stops = []
    if duty.reheat_pressure is not None:
        stops.append((duty.drops["reheater"].upstream(duty.reheat_pressure), "reheater", "reheat_pressure"))
    if duty.extraction_pressure is not None:
        stops.append((duty.extraction_pressure, "feed_heater", "extraction_pressure"))
    state = start = duty.turbine_inlet
    stages, reheater, extraction = [], None, None
    for pressure, component, key in sorted(stops, reverse=True):
        if not lowest < getattr(duty, key) <= pressure < state.pressure:
            between = f"between {lowest / 1000:.5g} and {state.pressure / 1000:.5g} kPa"
            raise Impossible(component, f"its pressure must lie {between}", f"Change {key}, or write `best`.", key)
        stages.append(Passage(state, fluid.expanded(start, pressure, duty.turbine_efficiency)))
        state = stages[-1].outlet
        if component == "feed_heater":
            extraction = state
            # A new stage recovers some of the last one's loss, and so gains efficiency even if nothing is bled.
            start = state if duty.separate_stages else start
        else:
            reheater = _reheat(fluid, duty, state)
            state = start = reheater.outlet
    stages.append(Passage(state, fluid.expanded(start, lowest, duty.turbine_efficiency)))
    return stages, reheater, extraction


def _reheat(fluid: WorkingFluid, duty: Duty, inlet: State) -> Passage:
    assert duty.reheat_pressure is not None
    with inside("reheater", "reheat_temperature"):
        most = fluid.at_temperature(duty.reheat_pressure, duty.reheat_limit).enthalpy - inlet.enthalpy
        if most <= 0:
            cause = f"the vapour arrives at {inlet.temperature:.1f} °C, so it cannot be heated to {duty.reheat_limit:g}"
            raise Impossible("reheater", f"{cause} °C", "Raise reheat_temperature.", "reheat_temperature")
        return Passage(
            inlet, fluid.at_enthalpy(duty.reheat_pressure, inlet.enthalpy + duty.reheater_effectiveness * most)
        )


def _recuperator_limits(
    fluid: WorkingFluid, exhaust: State, pumped: State, vapour_pressure: float, feed_pressure: float, duty: Duty
) -> list[tuple[float, float]]:
    """The heat at which the temperatures would meet, as a constant and a factor of the exhaust's share of the flow.

    They may meet at the cold end (equation 3.1.6), at the hot end, or where the feed starts to boil.
    The exhaust is not cooled past its dew point.
    """
    if duty.recuperator_effectiveness == 0 or exhaust.temperature <= pumped.temperature or exhaust.quality is not None:
        return [(0.0, 0.0)]

    def cooling(celsius: float) -> float:
        dew = fluid.saturated(vapour_pressure, 1)
        end = dew if celsius <= dew.temperature else fluid.at_temperature(vapour_pressure, celsius)
        return exhaust.enthalpy - end.enthalpy

    hottest = fluid.at_temperature(feed_pressure, exhaust.temperature, 0)
    limits = [(0.0, cooling(pumped.temperature)), (hottest.enthalpy - pumped.enthalpy, 0.0)]
    if feed_pressure < fluid.critical_pressure:
        bubble = fluid.saturated(feed_pressure, 0)
        if bubble.temperature < exhaust.temperature:
            limits.append((bubble.enthalpy - pumped.enthalpy, cooling(bubble.temperature)))
    return limits


def most_bled(fluid: WorkingFluid, extraction: State, feed_pressure: float, pinch: float) -> Callable[[float], float]:
    """The share of the flow that can condense in the feed heater, as a function of the arriving feed's enthalpy."""
    drain, dew = (fluid.saturated(extraction.pressure, quality) for quality in (0, 1))
    # The pinch is where the vapour starts to condense, or at the hot end.
    ends = [min(dew, extraction, key=lambda state: state.enthalpy), extraction]
    feeds = [fluid.at_temperature(feed_pressure, end.temperature - pinch, 0).enthalpy for end in ends]
    latent = [end.enthalpy - drain.enthalpy for end in ends]
    return lambda arriving: min((feed - arriving) / heat for feed, heat in zip(feeds, latent, strict=True))


def _bled(
    fluid: WorkingFluid,
    duty: Duty,
    extraction: State,
    feed_pressure: float,
    pumped: State,
    recuperated: Callable[[float], float],
) -> float:
    """The share of the flow that leaves the feed heater as saturated liquid, with the pinch asked for."""
    from scipy.optimize import brentq

    if extraction.pressure >= fluid.critical_pressure:
        cause = "vapour cannot condense above the critical pressure"
        raise Impossible("feed_heater", cause, "Lower extraction_pressure.", "extraction_pressure")
    most = most_bled(fluid, extraction, feed_pressure, duty.feed_heater_pinch)

    def excess(bled: float) -> float:
        return duty.feed_heater_effectiveness * most(pumped.enthalpy + recuperated(1 - bled)) - bled

    if excess(0.0) <= 0:
        return 0.0
    if excess(_MOST_BLED) >= 0:
        cause = "it would take nearly all of the turbine's flow"
        raise Impossible("feed_heater", cause, "Lower extraction_pressure.", "extraction_pressure")
    return brentq(excess, 0.0, _MOST_BLED, xtol=1e-13)


def _add_feed_heater(
    fluid: WorkingFluid, loop: Loop, extraction: State, bled: float, feed: State, feed_pressure: float, vapour: State
) -> tuple[State, State]:
    """Returns what then enters the boiler and the condenser. The drain is throttled into the latter."""
    drain = fluid.saturated(extraction.pressure, 0)
    loop.cooled["feed_heater"] = condensing = Passage(extraction, drain, bled)
    loop.heated["feed_heater"] = Passage(feed, fluid.at_enthalpy(feed_pressure, feed.enthalpy - condensing.gain))
    mixed = fluid.at_enthalpy(vapour.pressure, (1 - bled) * vapour.enthalpy + bled * drain.enthalpy)
    loop.drain, loop.exhaust = Passage(drain, mixed, bled), Passage(vapour, mixed, 1 - bled)
    return loop.heated["feed_heater"].outlet, mixed
