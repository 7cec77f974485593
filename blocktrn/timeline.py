"""The calendar of a run: 365-day years, in local standard time, from midnight on 1 January."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

HOUR = 3600.0
DAY = 24 * HOUR
YEAR = 365 * DAY
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MONTH_STARTS = np.cumsum((0, *MONTH_DAYS)) * DAY
# Typical years mix months of many years, so results are stamped with this one.
NOMINAL_YEAR = 2001


@dataclass(frozen=True)
class Timeline:
    """The steps of a run. Times are seconds from the start of the first year."""

    start: float
    step: float
    steps: int

    @property
    def end(self) -> float:
        return self.start + self.steps * self.step

    def months(self) -> Iterator[tuple[int, int]]:
        """Each month (12 is the second January) with its number of steps; a step counts where its middle lies."""
        done = 0
        while done < self.steps:
            years, within = divmod(self.start + (done + 0.5) * self.step, YEAR)
            month = int(month_at(within))
            month_end = years * YEAR + MONTH_STARTS[month + 1]
            upto = min(self.steps, max(done + 1, int(np.ceil((month_end - self.start) / self.step - 0.5))))
            yield int(years) * 12 + month, upto - done
            done = upto


def month_at(times: np.ndarray | float) -> np.ndarray:
    """The month of the year that each time lies in, from 0."""
    return np.searchsorted(MONTH_STARTS, np.mod(times, YEAR), side="right") - 1


def describe_time(time: float) -> str:
    """A time as '21 Jun 14:30', with the year from the second on."""
    years, within = divmod(round(time), int(YEAR))
    month = int(month_at(within))
    day, seconds = divmod(within - int(MONTH_STARTS[month]), int(DAY))
    clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}" + (f":{seconds % 60:02}" if seconds % 60 else "")
    return f"{day + 1} {MONTH_NAMES[month]} {clock}" + (f" of year {years + 1}" if years else "")


def timestamps(times: np.ndarray) -> np.ndarray:
    """Times as dates from the nominal year on. Leap days are stepped over."""
    years, within = np.divmod(np.round(times * 1000).astype(np.int64), int(YEAR * 1000))
    month = month_at(within / 1000)
    first_of_month = np.datetime64(f"{NOMINAL_YEAR}-01") + (years * 12 + month).astype("timedelta64[M]")
    into_month = within - (MONTH_STARTS[month] * 1000).astype(np.int64)
    return first_of_month.astype("datetime64[ms]") + into_month.astype("timedelta64[ms]")
