"""Declarations of a block's ports and state."""

from dataclasses import KW_ONLY, dataclass
from typing import ClassVar, Literal

from .parameters import Bounded, Member

STREAM_FIELDS = {"mass_flow": "kg/s", "temperature": "degC"}
WEATHER_FIELDS = {
    "dni": "W/m2",
    "ghi": "W/m2",
    "dhi": "W/m2",
    "dry_bulb": "degC",
    "wet_bulb": "degC",
    "pressure": "Pa",
    "wind_speed": "m/s",
    "zenith": "deg",
    "azimuth": "deg",
}


@dataclass(frozen=True)
class Input(Bounded):
    """A signal that the deck wires, or gives as a value or a formula. Bounds apply to constant values.

    `beside` names a stream inlet. Unless the deck says otherwise, the input is then wired to the output of the
    same name on the block that feeds that inlet, if it has one. With `series`, `setup` may ask
    `context.series` for the input's whole run.
    """

    unit: str
    _: KW_ONLY
    beside: str | None = None
    series: bool = False


@dataclass(frozen=True)
class Output(Member):
    """A signal, as a mean over the step. It is zero unless `step` sets it.

    `energy` enters a power in the plant's balance: gained from outside, lost to the surroundings, or
    delivered as the plant's product. `exergy` is the share of it that could be work: by default none of a loss
    and all of the others. `fluid` names a fluid parameter whose range this temperature must keep.
    """

    unit: str
    _: KW_ONLY
    energy: Literal["gained", "lost", "delivered"] | None = None
    exergy: float | None = None
    fluid: str | None = None


@dataclass(frozen=True)
class Decision(Output):
    """A discrete output, such as on or off.

    If it keeps flipping within a step, the engine holds it, at `settle` if that is given, and sets
    `clock.frozen`. A block that acts on its own decision sets it only `if not clock.frozen`.
    """

    unit: str = "1"
    _: KW_ONLY
    settle: float | None = None


@dataclass(frozen=True)
class Alert(Output):
    """Set it to 1 in a step that the user should hear of. The run warns with `doc` and counts the steps."""

    unit: str = "1"


@dataclass(frozen=True)
class OutputArray(Member):
    """A row of outputs, which `setup` sizes with `context.size_output` or names with `context.name_outputs`."""

    unit: str = "1"


@dataclass(frozen=True)
class State(Member):
    """A number carried from step to step. Formulas and logs see its value at the end of the step."""

    unit: str
    _: KW_ONLY
    initial: float = 0.0
    fluid: str | None = None


@dataclass(frozen=True)
class StateArray(Member):
    """An array carried from step to step, which `setup` creates."""

    unit: str


@dataclass(frozen=True)
class Bundle(Member):
    """A port that carries several values together."""

    kind: ClassVar[str]
    fields: ClassVar[dict[str, str]]


@dataclass(frozen=True, kw_only=True)
class Stream(Bundle):
    """`fluid` names the block's fluid parameter. A `boundary` port is where fluid enters or leaves the plant."""

    kind = "stream"
    fields = STREAM_FIELDS
    fluid: str = "fluid"
    boundary: bool = False


@dataclass(frozen=True, kw_only=True)
class StreamIn(Stream):
    """Fluid coming in. An `optional` one may be left unconnected, and then has no flow.

    With `temperature_only`, `step` does not read its mass flow, so a change of that alone is no reason to call it.
    """

    optional: bool = False
    temperature_only: bool = False


class StreamOut(Stream):
    """Fluid going out. Left unconnected, it leaves the plant."""


class Weather(Bundle):
    kind = "weather"
    fields = WEATHER_FIELDS


class WeatherIn(Weather):
    """The weather and the sun's position."""


class WeatherOut(Weather):
    """The weather and the sun's position."""


INLETS = (Input, StreamIn, WeatherIn)
OUTLETS = (Output, OutputArray, StreamOut, WeatherOut)
STATES = (State, StateArray)
