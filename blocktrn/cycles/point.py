"""What solving any kind of cycle gives. Units are SI, with temperatures in °C."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..blocks.fluid import Fluid, enthalpy, entropy
from ..expressions.units import ZERO_CELSIUS

if TYPE_CHECKING:
    from .properties import WorkingFluid

_SURROUNDINGS = 25.0  # °C, as in a deck


class Impossible(Exception):
    """A component cannot do what is asked of it. `keys` are those to blame, the likeliest first."""

    def __init__(self, component: str, cause: str, remedy: str = "", *keys: str) -> None:
        super().__init__(component, cause, remedy, *keys)
        self.component, self.cause, self.remedy, self.keys = component, cause, remedy, keys

    def __str__(self) -> str:
        return f"{self.component.replace('_', ' ')}: {self.cause}"


class NoProperties(Exception):
    """CoolProp has no state for the values given."""


@contextmanager
def inside(component: str, *keys: str) -> Iterator[None]:
    """Blame a component for any state that the fluid does not have."""
    try:
        yield
    except NoProperties as error:
        raise Impossible(component, str(error), "Keep within the fluid's range, or choose another.", *keys) from None


class State(NamedTuple):
    pressure: float
    temperature: float
    enthalpy: float
    entropy: float
    density: float
    quality: float | None = None  # None in a single phase


class Passage(NamedTuple):
    """The fluid's way through a component, and its share of the boiler's flow."""

    inlet: State
    outlet: State
    share: float = 1.0

    @property
    def gain(self) -> float:
        return self.share * (self.outlet.enthalpy - self.inlet.enthalpy)

    @property
    def entropy_gain(self) -> float:
        return self.share * (self.outlet.entropy - self.inlet.entropy)


@dataclass(frozen=True)
class Source:
    """The oil or salt that heats a cycle."""

    fluid: Fluid
    flow: float
    temperature: float
    return_temperature: float

    @property
    def heat(self) -> float:
        return self.flow * (enthalpy(self.fluid, self.temperature) - enthalpy(self.fluid, self.return_temperature))

    @property
    def entropy_given(self) -> float:
        return self.flow * (entropy(self.fluid, self.temperature) - entropy(self.fluid, self.return_temperature))

    def exergy(self, dead_state: float) -> float:
        """McMahan (2006), equation 3.1.14."""
        return self.heat - (dead_state + ZERO_CELSIUS) * self.entropy_given


@dataclass(frozen=True)
class Exchanger:
    """The heating curves of a counterflow exchanger: both temperatures against the heat passed from its cold end."""

    heat: np.ndarray
    hot: np.ndarray
    cold: np.ndarray

    @property
    def pinch(self) -> float:
        return float(np.min(self.hot - self.cold))

    @property
    def pinch_index(self) -> int:
        return int(np.argmin(self.hot - self.cold))

    def crossing(self) -> str:
        """What to say if the pinch is not open."""
        at = self.pinch_index
        return f"the temperatures cross: {self.hot[at]:.1f} °C would have to heat {self.cold[at]:.1f} °C"

    def conductances(self) -> np.ndarray:
        """Each segment's UA, from its log-mean difference (McMahan 2006, equation 3.1.23). The pinch must be open."""
        difference = self.hot - self.cold
        growth = difference[1:] / difference[:-1] - 1
        growth[np.abs(growth) < 1e-12] = 1e-12
        return np.diff(self.heat) * np.log1p(growth) / (growth * difference[:-1])


@dataclass(kw_only=True)
class OperatingPoint:
    """A solved cycle, at or off design.

    `source.exergy(dead_state)` equals `net_power`, `exergy_to_coolant` and all of `exergy_destruction` together.
    """

    fluid: "WorkingFluid"
    source: Source
    cold_temperature: float  # of the working fluid: where it condenses, or enters the compressor
    dead_state: float
    mass_flow: float
    shaft_power: float  # turbines less pumps or compressors
    net_power: float  # electric
    states: dict[str, tuple[State, float]]  # each with its mass flow
    processes: list[tuple[State, State]]  # the lines of the T-s diagram
    exchangers: dict[str, Exchanger]
    exergy_destruction: dict[str, float]
    exergy_to_coolant: float
    areas: dict[str, float] = field(default_factory=dict)  # by zone
    metrics: dict[str, tuple[float, str]] = field(default_factory=dict)  # the kind's own: SI value, unit to show
    flags: dict[str, str] = field(default_factory=dict)  # each doubt's name, and the warning about it


def choose_dead_state(given: float | None, coolant: float) -> float:
    return min(_SURROUNDINGS, coolant) if given is None else given


def range_flags(fluid: "WorkingFluid", hottest: float, source: Source) -> dict[str, str]:
    flags, oil = {}, source.fluid
    if hottest > fluid.maximum_temperature:
        flags["past_range"] = (
            f"{fluid.name} reaches {hottest:.0f} °C, past the {fluid.maximum_temperature:.0f} °C that its equation "
            "of state covers. Its properties are extrapolated, and it may decompose."
        )
    if source.temperature > oil.maximum_temperature or source.return_temperature < oil.minimum_temperature:
        flags["source_past_range"] = (
            f"The source runs from {source.temperature:.0f} to {source.return_temperature:.0f} °C, outside the "
            f"{oil.minimum_temperature:g} to {oil.maximum_temperature:g} °C of {oil.name}."
        )
    return flags
