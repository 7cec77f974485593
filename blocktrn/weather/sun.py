"""Where the sun is, and when it is up, through the nominal year."""

import numpy as np

from ..timeline import DAY, HOUR, NOMINAL_YEAR, YEAR
from .records import Site

_AIR_TEMPERATURE = 12.0  # °C, for refraction
_HORIZON_REFRACTION = 0.5667  # degrees


class SunPath:
    """pvlib's solar position algorithm, worked out hourly and interpolated along the sun's own circle.

    Declination and hour angle are all but linear within an hour, so this loses under 0.001° and is quick
    at any step. Times are seconds of local standard time from 1 January.
    """

    def __init__(self, site: Site) -> None:
        import pandas as pd
        from pvlib import atmosphere, solarposition

        self.latitude = np.radians(site.latitude)
        self.pressure = float(atmosphere.alt2pres(site.elevation))
        self._hours = np.arange(0.0, YEAR + 1, HOUR)
        new_year = pd.Timestamp(NOMINAL_YEAR, 1, 1, tz="UTC")
        times = new_year + pd.to_timedelta(self._hours - site.utc_offset * HOUR, unit="s")
        position = solarposition.spa_python(times, site.latitude, site.longitude, site.elevation)
        zenith, azimuth = (np.radians(position[key].to_numpy()) for key in ("zenith", "azimuth"))
        meridian, pole = self._turn(np.cos(zenith), np.sin(zenith) * np.cos(azimuth), -1)
        self._declination = np.arcsin(pole)
        self._hour_angle = np.unwrap(np.arctan2(-np.sin(zenith) * np.sin(azimuth), meridian))
        self._crossings, self._seconds_up = self._find_daylight()

    def _turn(self, first: np.ndarray, second: np.ndarray, sense: int) -> tuple[np.ndarray, np.ndarray]:
        """From the equator's axes (meridian, pole) to the horizon's (up, north), or back."""
        sine, cosine = sense * np.sin(self.latitude), np.cos(self.latitude)
        return cosine * first + sine * second, cosine * second - sine * first

    def hour_angle(self, times: np.ndarray) -> np.ndarray:
        """In radians from solar noon, counting on through the year."""
        return np.interp(times % YEAR, self._hours, self._hour_angle)

    def position(self, times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Apparent zenith, and azimuth east of north, in degrees."""
        from pvlib import spa

        declination, angle = np.interp(times % YEAR, self._hours, self._declination), self.hour_angle(times)
        up, north = self._turn(np.cos(declination) * np.cos(angle), np.sin(declination), 1)
        height = np.degrees(np.arcsin(np.clip(up, -1, 1)))
        height += spa.atmospheric_refraction_correction(
            self.pressure / 100, _AIR_TEMPERATURE, height, _HORIZON_REFRACTION
        )
        return 90 - height, np.degrees(np.arctan2(-np.cos(declination) * np.sin(angle), north)) % 360

    def _find_daylight(self) -> tuple[np.ndarray, np.ndarray]:
        """Every sunrise and sunset, and the seconds of daylight until each."""
        times = np.arange(0.0, YEAR + 1, 300.0)
        up = self.position(times)[0] < 90
        changes = np.flatnonzero(up[1:] != up[:-1])
        before, after = times[changes], times[changes + 1]
        for _ in range(10):
            middle = (before + after) / 2
            unchanged = (self.position(middle)[0] < 90) == up[changes]
            before, after = np.where(unchanged, middle, before), np.where(unchanged, after, middle)
        crossings = np.r_[0.0, np.where(up[changes], before, after), YEAR]
        return crossings, np.append(0.0, np.cumsum(np.diff(crossings) * np.append(up[0], up[changes + 1])))

    def daylight(self, times: np.ndarray) -> np.ndarray:
        """Seconds of daylight from 1 January until each time."""
        years, within = np.divmod(times, YEAR)
        return years * self._seconds_up[-1] + np.interp(within, self._crossings, self._seconds_up)

    def over(self, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each interval: the share with the sun up, and zenith and azimuth in the middle of that share."""
        lengths, daylight = np.diff(edges), self.daylight(edges)
        sunlit = np.clip(np.round(np.diff(daylight) / lengths, 6), 0.0, 1.0)
        middles = edges[:-1] + lengths / 2
        partly = np.flatnonzero((sunlit > 0) & (sunlit < 1))
        years, halfway = np.divmod((daylight[partly] + daylight[partly + 1]) / 2, self._seconds_up[-1])
        middles[partly] = years * YEAR + np.interp(halfway, self._seconds_up, self._crossings)
        return sunlit, *self.position(middles)


def cosine_of(zenith: np.ndarray) -> np.ndarray:
    """The share of the beam that a level surface gets."""
    return np.maximum(np.cos(np.radians(zenith)), 0.0)


def day_of_year(times: np.ndarray) -> np.ndarray:
    return (times % YEAR // DAY).astype(int) + 1
