"""From what a file holds to the fields of the weather port: fills gaps, and derives what is absent."""

from dataclasses import dataclass

import numpy as np

from ..errors import Location, Problem
from ..kernels import Record
from ..tables.axis import Axis
from ..tables.gaps import Column, Gap, fill_gaps
from ..timeline import DAY, HOUR
from .humidity import saturation_pressure, wet_bulb
from .records import IRRADIANCES, Records
from .sky import Sky, check_irradiance, remove_beam_in_the_dark
from .sun import SunPath
from .variables import UNITS

FIELDS = (*IRRADIANCES, "dry_bulb", "wet_bulb", "pressure", "wind_speed")
_LOWEST_SUN = 0.065  # the cosine of the zenith below which dividing by it only magnifies errors
_STRONGEST_DERIVED_BEAM = 1100.0


@dataclass
class Completed:
    """Every field on the file's own axis. One that cannot be had is all gap."""

    records: Records
    sun: SunPath
    fields: dict[str, Column]

    @property
    def notes(self) -> list[str]:
        return [*self.records.notes, *self.records.axis.notes]


def complete(records: Records, settings: Record) -> Completed:
    axis, sun = records.axis, SunPath(records.site)
    sky = Sky(axis, sun)
    given = {name: axis.take(values) for name, values in records.columns.items()}
    fields = _irradiances(given, sky, settings.long_gaps)
    check_irradiance(fields, given, sky)
    remove_beam_in_the_dark(fields["dni"], sky)

    air = {name: fill_gaps(name, given[name], axis, settings.long_gaps) for name in given if name not in IRRADIANCES}
    for name, column in air.items():
        column.notes += _placeholder_notes(name, given[name], axis)
    fields["dry_bulb"] = air.get("dry_bulb") or _absent("dry_bulb", axis)
    fields["pressure"] = _pressure(air.get("pressure"), axis, sun.pressure)
    fields["wet_bulb"] = _wet_bulb(air, fields["dry_bulb"], fields["pressure"], axis, settings.assumed_humidity)
    fields["wind_speed"] = air.get("wind_speed") or _wind(axis, settings.assumed_wind_speed)
    return Completed(records, sun, {name: fields[name] for name in FIELDS})


def _placeholder_notes(name: str, values: np.ndarray, axis: Axis) -> list[str]:
    """A file without temperatures or humidity may still have their columns, filled with one number."""
    known = values[~np.isnan(values)]
    if len(known) * axis.interval < DAY or np.ptp(known) > 0:
        return []
    if name in ("dry_bulb", "wet_bulb") or (name in ("dew_point", "relative_humidity") and known[0] == 0):
        return [f"{name} never varies from {known[0]:g} {UNITS[name]}, and is run as it is. Check its column."]
    return []


def _absent(name: str, axis: Axis, alternative: str = "") -> Column:
    remedy = f"Name its column, as in `columns: {{{name}: HEADING}}`, or {alternative or 'use another file'}."
    problem = Problem(Location(axis.name), f"the deck uses {name}, but the file has no values of it", remedy)
    return Column(np.full(len(axis), np.nan), gaps=[Gap(0, len(axis), problem)])


def _derived(values: np.ndarray, sources: list[Column], *notes: str) -> Column:
    """A column that has the warnings and the gaps of those that it is worked out from."""
    inherited = [note for source in sources for note in source.notes]
    return Column(values, [*inherited, *notes], [gap for source in sources for gap in source.gaps])


def _irradiances(given: dict[str, np.ndarray], sky: Sky, long_gaps: str) -> dict[str, Column]:
    present = [name for name in IRRADIANCES if name in given]
    fields = {}
    for name in present:
        values, notes = given[name], []
        if len(present) == 3:
            closed = np.where(np.isnan(values), _from_the_other_two(name, given, sky), values)
            if count := np.isnan(values).sum() - np.isnan(closed).sum():
                hours = count * sky.axis.interval / HOUR
                notes = [f"{name} is missing or impossible for {hours:.5g} h and is derived from the other components."]
            values = closed
        fields[name] = fill_gaps(name, values, sky.axis, long_gaps, dark=sky.sunlit == 0)
        fields[name].notes += notes

    if present == ["ghi"]:
        note = "dni and dhi are estimated from ghi by the Erbs correlation. A concentrator's yield may be far off."
        fields["dni"] = _derived(sky.beam_from_global(fields["ghi"].values), [fields["ghi"]], note)
    for name in (name for name in IRRADIANCES if name not in fields):
        if len(fields) == 2:
            values = _from_the_other_two(name, {key: column.values for key, column in fields.items()}, sky)
            notes = [f"{name} is not in the file and is derived from {' and '.join(present)}."] if present[1:] else []
            return fields | {name: _derived(values, list(fields.values()), *notes)}
    return {name: fields.get(name) or _absent(name, sky.axis) for name in IRRADIANCES}


def _from_the_other_two(name: str, values: dict[str, np.ndarray], sky: Sky) -> np.ndarray:
    """Global is diffuse plus the beam on a level surface."""
    if name == "ghi":
        return values["dhi"] + values["dni"] * sky.cosine
    if name == "dhi":
        return np.maximum(values["ghi"] - values["dni"] * sky.cosine, 0.0)
    beam = (values["ghi"] - values["dhi"]) / np.maximum(sky.cosine, _LOWEST_SUN)
    return np.clip(beam, 0.0, _STRONGEST_DERIVED_BEAM * sky.sunlit)


def _pressure(column: Column | None, axis: Axis, standard: float) -> Column:
    column = column or Column(np.full(len(axis), np.nan))
    missing = np.isnan(column.values)
    if not missing.any():
        return column
    extent = "not in the file" if missing.all() else f"missing for {missing.sum() * axis.interval / HOUR:.5g} h"
    note = f"pressure is {extent} and is taken from the elevation as {standard / 100:.0f} hPa."
    return Column(np.where(missing, standard, column.values), [*column.notes, note])


def _wet_bulb(air: dict[str, Column], dry: Column, pressure: Column, axis: Axis, humidity: float | None) -> Column:
    saturated = saturation_pressure(dry.values)
    measures = [name for name in ("wet_bulb", "dew_point", "relative_humidity") if name in air]
    best = min(measures, key=lambda name: np.isnan(air[name].values).sum(), default=None)
    if best == "wet_bulb":
        return air[best]
    if best:
        values = air[best].values
        vapour = saturation_pressure(values) if best == "dew_point" else saturated * values / 100
        return _derived(wet_bulb(dry.values, vapour, pressure.values), [dry, air[best]])
    if humidity is not None:
        vapour, assumption = saturated * humidity, f"a relative humidity of {100 * humidity:g} %."
    else:
        vapour = saturation_pressure(_daily_lowest(dry.values, axis))
        assumption = (
            "that each night cools to its dew point. In a desert that is several kelvin too warm, "
            "which understates wet cooling. Set `assumed_humidity`, or use a file with humidity."
        )
    note = f"the file has no humidity, so wet_bulb is a guess: it assumes {assumption}"
    return _derived(wet_bulb(dry.values, vapour, pressure.values), [dry], note)


def _daily_lowest(values: np.ndarray, axis: Axis) -> np.ndarray:
    times = axis.edges()[:-1]
    firsts = np.arange(0, len(values), round(DAY / axis.interval))
    lowest = np.fmin.reduceat(values, firsts)
    known = ~np.isnan(lowest)
    return np.interp(times, times[firsts][known] + DAY / 2, lowest[known]) if known.any() else values


def _wind(axis: Axis, assumed: float | None) -> Column:
    if assumed is None:
        return _absent("wind_speed", axis, "set `assumed_wind_speed`")
    return Column(np.full(len(axis), assumed), [f"the file has no wind_speed, which is assumed to be {assumed:g} m/s."])
