"""Holds a file's irradiance against the sun, and warns of what does not fit."""

import numpy as np

from ..errors import Location, Problem
from ..tables.axis import Axis
from ..tables.gaps import Column, Gap
from ..timeline import DAY, HOUR, YEAR, describe_time
from .records import MOST_BEAM_ABOVE_AIR
from .sun import SunPath, cosine_of, day_of_year

_LAG_WORTH_A_WARNING = 20 * 60.0
_DAYS_TO_SHOW_CLEAR_SKY = 15
_LOSS_WORTH_A_WARNING, _LOSS_REFUSED = 0.002, 0.15
_CHECK_THE_SITE = "Check the signs of latitude and longitude, `utc_offset`, `stamps` and `shift`."


class Sky:
    """The sun during each slot of an axis."""

    def __init__(self, axis: Axis, sun: SunPath) -> None:
        from pvlib.irradiance import get_extra_radiation

        self.axis = axis
        self.sunlit, self.zenith, _ = sun.over(axis.edges())
        self.cosine = cosine_of(self.zenith)
        self.middles = axis.middles()
        self.hour_angle = sun.hour_angle(self.middles)
        self.day = day_of_year(self.middles)
        self.beam_above_air = get_extra_radiation(self.day)
        self.global_above_air = self.beam_above_air * self.cosine * self.sunlit

    def beam_from_global(self, ghi: np.ndarray) -> np.ndarray:
        from pvlib.irradiance import erbs

        while_up = ghi / np.maximum(self.sunlit, 1e-3)
        beam = erbs(np.nan_to_num(while_up), self.zenith, self.day)["dni"]
        return np.where(np.isnan(ghi), np.nan, np.minimum(beam, 0.8 * self.beam_above_air) * self.sunlit)

    def by_day(self, values: np.ndarray) -> np.ndarray:
        """Daily sums in kWh/m², gaps aside."""
        days = (self.middles // DAY - self.middles[0] // DAY).astype(int)
        return np.bincount(days, np.nan_to_num(values)) * self.axis.interval / HOUR / 1000

    def date_of(self, day: int) -> str:
        """The date of an item of `by_day`."""
        return describe_time((self.middles[0] // DAY + day) * DAY % YEAR).removesuffix(" 00:00")


def check_irradiance(fields: dict[str, Column], given: dict[str, np.ndarray], sky: Sky) -> None:
    """Add warnings to the fields that they bear on."""
    measured = next((given[name] for name in ("ghi", "dni") if name in given), None)
    if measured is None:
        return
    notes = [_lag_note(measured, sky), _level_note(given["ghi"], sky) if "ghi" in given else ""]
    notes += [] if any(notes) else [_darkness_note(given, sky)]
    for column in fields.values():
        column.notes += filter(None, notes)
    if note := _beam_note(fields["dni"].values, given, sky):
        fields["dni"].notes.append(note)


def lag_behind_sun(values: np.ndarray, sky: Sky) -> float | None:
    """Seconds by which the clear-sky curve is centred after solar noon, or None if the data are too few.

    The curve is each time of day's highest value in a fortnight, so that afternoon clouds do not pass for a lag.
    """
    per_day = round(DAY / sky.axis.interval)
    days = min(_DAYS_TO_SHOW_CLEAR_SKY, len(values) // per_day)
    if days < 3 or abs(per_day * sky.axis.interval - DAY) > 1e-6:
        return None
    shape = (len(values) // (days * per_day), days, per_day)
    clear = np.nan_to_num(values[: np.prod(shape)]).reshape(shape).max(axis=1)
    direction = np.exp(1j * sky.hour_angle[: np.prod(shape)]).reshape(shape).mean(axis=1)
    centre = (clear * direction).sum()
    return float(np.angle(centre)) / (2 * np.pi) * DAY if abs(centre) > 0 else None


def _lag_note(values: np.ndarray, sky: Sky) -> str:
    lag = lag_behind_sun(values, sky)
    if lag is None or abs(lag) < _LAG_WORTH_A_WARNING:
        return ""
    minutes = 5 * round(lag / 300)
    return (
        f"irradiance and the sun are out of step: the irradiance comes about {abs(minutes)} min "
        f"{'late' if lag > 0 else 'early'}. Check the longitude and `utc_offset`, or move the data by a further "
        f"`shift: {-minutes} min`."
    )


def _level_note(ghi: np.ndarray, sky: Sky) -> str:
    possible = sky.by_day(np.where(np.isnan(ghi), 0.0, sky.global_above_air))
    daily = sky.by_day(ghi)
    if too_bright := np.count_nonzero(daily > possible + 0.2):
        return f"ghi is more than the sun gives above the air on {too_bright} days. Check its unit and the latitude."
    if possible.sum() > 1 and daily.sum() < 0.04 * possible.sum():
        return f"ghi is implausibly low: {daily.sum():.3g} kWh/m² in all. Check its column and its unit."
    return ""


def _darkness_note(given: dict[str, np.ndarray], sky: Sky) -> str:
    """Loggers write zeros for an outage, but even the dullest day has some diffuse light."""
    if "ghi" not in given:
        return ""
    possible = sky.by_day(np.where(np.isnan(given["ghi"]), 0.0, sky.global_above_air))
    dark = np.flatnonzero((possible > 2) & (sky.by_day(given["ghi"]) <= 0))
    if not len(dark):
        return ""
    return (
        f"ghi is zero all day on {len(dark)} days, first {sky.date_of(dark[0])}, and they run as dark. "
        "If the zeros stand for missing data, empty those cells and set `long_gaps: nearby_days`."
    )


def _beam_note(dni: np.ndarray, given: dict[str, np.ndarray], sky: Sky) -> str:
    remedy = "Check its column and its unit, or derive it with `columns: {dni: none}`."
    if not np.nansum(dni) and sky.sunlit[~np.isnan(dni)].any():
        return f"dni is zero throughout, so a concentrating collector yields nothing. {remedy}"
    if "dni" not in given:
        return ""
    if "ghi" not in given:
        faint = np.nanmax(dni) < 20 and sky.axis.span > 3 * DAY
        return f"dni is implausibly low: at most {np.nanmax(dni):.3g} W/m². Check its column and its unit." * int(faint)
    # Beside global and diffuse the beam is known well; beside global alone, only roughly.
    estimate = sky.beam_from_global(given["ghi"]) * sky.cosine
    implied, tolerance = (given["ghi"] - given["dhi"], 1.15) if "dhi" in given else (estimate, 1.6)
    both = ~np.isnan(implied + dni)
    found, expected, rough = (sky.by_day(np.where(both, each, 0.0)) for each in (dni * sky.cosine, implied, estimate))
    for reference, factor in ((expected.sum(), tolerance), (rough.sum(), 2.5)):
        if max(found.sum(), reference) > 2 and not reference / factor <= found.sum() <= reference * factor:
            return (
                f"dni is implausible beside ghi: it puts {found.sum():.4g} kWh/m² on level ground, "
                f"where ghi implies about {reference:.4g}. {remedy}"
            )
    if len(dead := np.flatnonzero((rough > 2) & (found < 0.05 * rough))):
        first = sky.date_of(dead[0])
        return f"dni is zero or nearly so on {len(dead)} days that ghi shows to be sunny, first {first}. {remedy}"
    return ""


def remove_beam_in_the_dark(dni: Column, sky: Sky) -> None:
    """Drop beam that is recorded with the sun down, or that the minutes of sun in its interval cannot hold."""
    kept = np.minimum(dni.values, MOST_BEAM_ABOVE_AIR * sky.sunlit)
    total = np.nansum(dni.values)
    lost = 1 - np.nansum(kept) / total if total else 0.0
    dni.values = kept
    cause = f"{100 * lost:.1f} % of the dni is recorded while the sun is down"
    if lost > _LOSS_REFUSED:
        dni.values = np.full(len(kept), np.nan)
        remedy = " ".join([_CHECK_THE_SITE, *(note.capitalize() for note in dni.notes if "out of step" in note)])
        dni.gaps = [Gap(0, len(kept), Problem(Location(sky.axis.name), cause, remedy))]
    elif lost > _LOSS_WORTH_A_WARNING:
        dni.notes.append(f"{cause}, and is left out of runs.")
