"""The parameters of the weather block, which `info` takes too."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

from ..blocks.parameters import Flag, Parameter, Setting, TextMap
from ..errors import Location, Problems
from ..kernels import Record
from ..tables.settings import TableSettings


class WeatherSettings(TableSettings):
    latitude = Parameter("deg", default=None, at_least=-90, at_most=90, doc="North of the equator; replaces the file's")
    longitude = Parameter("deg", default=None, at_least=-180, at_most=180, doc="East of Greenwich; replaces the file's")
    elevation = Parameter("m", default=None, at_least=-500, at_most=9000, doc="Above the sea; replaces the file's")
    columns = TextMap(default=None, doc="The heading or number of each column that is not recognised, or none")
    units = TextMap(default=None, doc="The unit of each column whose heading does not give it")
    assumed_humidity = Parameter("1", default=None, above=0, at_most=1, doc="Relative humidity, if the file has none")
    assumed_wind_speed = Parameter("m/s", default=None, at_least=0, at_most=50, doc="Wind, if the file has none")
    mean_days = Flag(default=False, doc="From monthly means, make every day its month's mean day")


DECLARED = {
    name: member
    for base in (TableSettings, WeatherSettings)
    for name, member in vars(base).items()
    if isinstance(member, Setting)
}

SITE_SETTINGS: dict[str, Parameter] = {
    name: getattr(WeatherSettings, name) for name in ("latitude", "longitude", "elevation", "utc_offset")
}


def settings_from(given: Mapping[str, Any]) -> Record:
    """Settings from Python values or text, checked and converted as a deck's are."""
    from ..deck.entries import from_option
    from ..deck.names import Constants
    from ..deck.settings import read_settings

    where, problems = Location("settings"), Problems()
    entries = {name: from_option(value, where, problems) for name, value in given.items() if value is not None}
    values = read_settings("weather", DECLARED, entries, where, Constants({}, problems), problems)
    problems.raise_any()
    return SimpleNamespace(**values or {})
