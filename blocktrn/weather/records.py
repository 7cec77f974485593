"""What a weather file holds, in one form for every format."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..errors import Location, bad_input
from ..kernels import Record
from ..tables.axis import Axis
from .settings import SITE_SETTINGS

IRRADIANCES = ("dni", "ghi", "dhi")
MOST_BEAM_ABOVE_AIR = 1420.0  # W/m², in January
# Outside these, a value is a code for missing data (-999, 9999, 99.9) or a fault.
POSSIBLE = {
    **dict.fromkeys(IRRADIANCES, (-50.0, 2000.0)),
    "dni": (-50.0, MOST_BEAM_ABOVE_AIR),
    **dict.fromkeys(("dry_bulb", "wet_bulb", "dew_point"), (-90.0, 65.0)),
    "relative_humidity": (0.0, 110.0),
    "pressure": (30_000.0, 115_000.0),
    "wind_speed": (0.0, 75.0),
}


@dataclass(frozen=True)
class Site:
    """Degrees north and east, metres above the sea, and hours by which standard time is ahead of UTC."""

    latitude: float
    longitude: float
    elevation: float
    utc_offset: float


@dataclass
class Records:
    """`columns` have a value for each row of the file, or NaN; `axis` says when each row is."""

    format: str
    site: Site
    axis: Axis
    columns: dict[str, np.ndarray]
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        possible = {}
        for name, values in self.columns.items():
            lowest, highest = POSSIBLE[name]
            values = np.where((values >= lowest) & (values <= highest), values, np.nan)
            # Pyranometers read a little below zero at night.
            possible[name] = np.maximum(values, 0.0) + 0.0 if name in IRRADIANCES else values
        self.columns = {name: values for name, values in possible.items() if not np.isnan(values).all()}


def settle_site(stated: Mapping[str, float], settings: Record, where: Location) -> tuple[Site, list[str]]:
    """The site that a file states, with what the deck sets in its place, and any warning."""
    values = dict(stated) | {key: value for key in SITE_SETTINGS if (value := getattr(settings, key)) is not None}
    notes = []
    if absent := [key for key in ("latitude", "longitude", "utc_offset") if key not in values]:
        remedy = f"Set {', '.join(f'`{key}`' for key in absent)} in the weather block."
        raise bad_input("the file does not say where its site is", remedy, Location(where.file))
    if "elevation" not in values:
        values["elevation"] = 0.0
        notes.append("the site is taken to be at sea level. Set `elevation`.")
    for key, setting in SITE_SETTINGS.items():
        if not setting.allows(values[key]):
            cause = f"the {key}, {values[key]:g}, is not between {setting.at_least} and {setting.at_most}"
            raise bad_input(cause, f"Correct it, or set `{key}` in the weather block.", where)
    # Rounded to about 10 m, so that a site in degrees and minutes equals its decimal twin.
    return Site(**{key: round(float(values[key]), 4) for key in SITE_SETTINGS}), notes


def nominal_zone(longitude: float) -> float:
    return float(np.floor(np.nan_to_num(longitude) / 15 + 0.5))


def utc_note(longitude: float) -> str:
    return (
        f"the stamps are in UTC; the site's standard time is taken from its longitude as "
        f"UTC{nominal_zone(longitude):+g}. Set `utc_offset` if schedules or prices follow another."
    )
