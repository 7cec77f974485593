"""Puts a table's rows on the run's calendar: evenly spaced, in local standard time, without leap days."""

from dataclasses import dataclass

import numpy as np

from ..errors import Location, bad_input
from ..kernels import Record
from ..timeline import DAY, HOUR, MONTH_STARTS, YEAR, Timeline, describe_time
from .gaps import SHORT_GAP
from .stamps import Stamps
from .table import Table

_JITTER = 0.05  # of the interval
_MOST_EMPTY_SLOTS = 2_000_000


@dataclass
class Axis:
    """Slots of `interval` seconds from `start`. Each has its row of the table, or -1 if the file skips it."""

    name: str
    start: float
    interval: float
    rows: np.ndarray
    lines: np.ndarray
    notes: list[str]

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def span(self) -> float:
        return len(self) * self.interval

    @property
    def repeats(self) -> bool:
        """Whether it holds whole years, so that its end joins its start."""
        return abs(self.span - max(1, round(self.span / YEAR)) * YEAR) < 1e-3

    def edges(self) -> np.ndarray:
        return self.start + np.arange(len(self) + 1) * self.interval

    def middles(self) -> np.ndarray:
        return self.edges()[:-1] + self.interval / 2

    def take(self, values: np.ndarray) -> np.ndarray:
        """A column of the table, slot by slot."""
        return np.where(self.rows >= 0, values[self.rows], np.nan)

    def slots(self, begin: float, end: float, margin: int = 0) -> tuple[np.ndarray, float]:
        """The slots that cover a period, with a margin at each end, and the time at which they start."""
        first = int(np.floor((begin - self.start) / self.interval + 1e-6)) - margin
        numbers = np.arange(first, max(first + 1, int(np.ceil((end - self.start) / self.interval - 1e-6)) + margin))
        slots = numbers % len(self) if self.repeats else np.clip(numbers, 0, len(self) - 1)
        return slots, self.start + first * self.interval

    def place(self, timeline: Timeline) -> tuple[float, int]:
        """The time on this axis at which a run starts, and the number of steps after which it repeats or ends."""
        slack = DAY if self.repeats else self.interval / 2 + 1e-3  # instants leave half an interval at an end
        begin = timeline.start + YEAR * np.ceil((self.start - slack - timeline.start) / YEAR)
        if self.repeats:
            return begin, steps_in_period(self.span, timeline)
        if begin + timeline.steps * timeline.step > self.start + self.span + slack:
            cause = (
                f"the data cover {self.span / DAY:.4g} days from {describe_time(self.start % YEAR)}, but the run "
                f"lasts {(timeline.end - timeline.start) / DAY:.4g} days from {describe_time(timeline.start)}"
            )
            raise bad_input(cause, "Set simulation.start and simulation.duration to match.", Location(self.name))
        return begin, timeline.steps

    def describe(self, first: int, end: int) -> tuple[int, str]:
        """The line at or before a stretch of slots, and the stretch in words."""
        times = " to ".join(describe_time((self.start + slot * self.interval) % YEAR) for slot in (first, end))
        lines = self.lines[first:end][self.rows[first:end] >= 0]
        if len(lines):
            named = f"lines {lines.min()} to {lines.max()}" if len(lines) > 1 else f"line {lines[0]}"
            return int(lines.min()), f"{times}, {named}"
        return int(self.lines[first - 1]), f"{times}, no rows after line {self.lines[first - 1]}"


def steps_in_period(period: float, timeline: Timeline) -> int:
    """How many of a run's steps differ, if its data repeat after `period` seconds."""
    steps = period / timeline.step
    if timeline.steps <= steps + 1e-6:
        return timeline.steps
    if abs(steps - round(steps)) > 1e-6:
        cause = f"the data cannot repeat, because steps of {timeline.step:g} s do not divide a year"
        raise bad_input(cause, "Choose a step that divides a day.")
    return round(steps)


def build_axis(table: Table, stamps: Stamps, settings: Record, utc_offset: float | None) -> Axis:
    stamps.check(table)
    notes = []
    kept = np.flatnonzero((stamps.month != 2) | (stamps.day != 29))
    if len(stamps.day) - len(kept) > 1:  # a lone row is the midnight that ends 28 February
        notes.append(
            f"29 February ({len(stamps.day) - len(kept)} rows) is left out of runs, whose years have 365 days."
        )
    if len(kept) < 2:
        raise table.error(None, "the table has fewer than two rows, 29 February aside", "Give it more.")
    written = MONTH_STARTS[stamps.month.astype(int) - 1] + (stamps.day - 1) * DAY + stamps.second
    moved = np.broadcast_to(_to_local_time(table, stamps, settings, utc_offset), written.shape)
    times = _in_sequence(table, kept, (written + moved)[kept], stamps.year[kept])
    order = np.argsort(times, kind="stable")
    times, kept = times[order], kept[order]
    interval, slots = _even_slots(table, times, kept)
    if settings.interval and abs(settings.interval * 60 - interval) > _JITTER * interval:
        cause = f"the rows are stamped {interval / 60:g} min apart, but `interval` is {settings.interval:g} min"
        raise table.error(None, cause, "Leave `interval` out.")

    marks = settings.stamps or stamps.marks or _evident_marks(stamps.second[kept], interval)
    if marks is None:
        notes.append("each stamp is taken as the start of its interval. Set `stamps` to start, middle or end.")
    start = times[0] - interval * {"start": 0.0, "middle": 0.5, "end": 1.0}[marks or "start"] + settings.shift * 60
    rows = np.full(slots[-1] + 1, -1)
    rows[slots] = kept
    start, rows = _to_whole_years((start + 2 * DAY) % YEAR - 2 * DAY, interval, rows)
    return Axis(table.name, float(start), interval, rows, table.lines[rows], notes)


def _to_local_time(table: Table, stamps: Stamps, settings: Record, utc_offset: float | None) -> np.ndarray:
    zone = np.where(np.isnan(stamps.zone), 0.0 if settings.utc_stamps else np.nan, stamps.zone)
    if np.isnan(zone).all():
        return np.zeros(1)
    if utc_offset is None:
        if not np.nanmax(np.abs(zone)):
            raise table.error(0, "the stamps are in UTC, but runs are in local standard time", "Set `utc_offset`.")
        utc_offset = float(np.nanmin(zone))  # summer time is ahead of standard time
    return np.nan_to_num(utc_offset - zone) * HOUR


def _in_sequence(table: Table, rows: np.ndarray, within_year: np.ndarray, year: np.ndarray) -> np.ndarray:
    """Times that run on from year to year, except in a typical year, whose months come from many."""
    if not year.any():
        year = np.append(0, np.cumsum(np.diff(within_year) < -YEAR / 2))
    times = within_year + (year - year.min()) * YEAR
    order = np.argsort(times, kind="stable")
    if len(twice := np.flatnonzero(np.diff(times[order]) == 0)):
        earlier, later = rows[order[twice[0] : twice[0] + 2]]
        remedy = "Remove one. If the clock follows summer time, stamp the rows in standard time or add their offsets."
        raise table.error(later, f"the row has the same time as line {table.lines[earlier]}", remedy)
    typical = np.ptp(times) > YEAR and len(np.unique(within_year)) == len(within_year)
    if not typical:
        return times
    if np.argmin(within_year) == len(within_year) - 1:  # the last hour, stamped 00:00 on 1 January
        return np.append(within_year[:-1], within_year[-1] + YEAR)
    return within_year


def _even_slots(table: Table, times: np.ndarray, rows: np.ndarray) -> tuple[float, np.ndarray]:
    spacings, counts = np.unique(np.round(np.diff(times), 3), return_counts=True)
    interval = max(float(spacings[np.argmax(counts)]), 1e-3)
    if interval > 60 and abs(interval - 60 * round(interval / 60)) <= 2:
        interval = 60.0 * round(interval / 60)
    position = (times - times[0]) / interval
    slots = np.round(position).astype(np.int64)
    uneven = (np.abs(position - slots) > _JITTER) | (np.diff(slots, prepend=-1) == 0)
    if uneven.any():
        cause = f"the row is out of step with the others, which are {interval / 60:g} min apart"
        raise table.error(rows[np.argmax(uneven)], cause, "Give the rows an even spacing.")
    if slots[-1] - len(slots) > _MOST_EMPTY_SLOTS:
        raise table.error(rows[np.argmax(np.diff(slots)) + 1], "the date is far from the one before", "Correct it.")
    return interval, slots


def _evident_marks(seconds: np.ndarray, interval: float) -> str | None:
    if interval >= DAY:
        return "start"
    if seconds.max() == DAY or (seconds[0] == interval and seconds[-1] == 0):
        return "end"
    return "middle" if seconds[0] % interval == interval / 2 else None


def _to_whole_years(start: float, interval: float, rows: np.ndarray) -> tuple[float, np.ndarray]:
    """Trim a file that runs a little over whole years, and open a short gap at the end of one that falls short."""
    whole = max(1, round(len(rows) * interval / YEAR)) * YEAR / interval
    excess = len(rows) - round(whole)
    if abs(whole - round(whole)) > 1e-6 or not -SHORT_GAP <= excess * interval <= 2 * DAY:
        return start, rows
    if excess < 0:
        return start, np.append(rows, np.full(-excess, -1))
    early = int(np.clip(-start // interval, 0, excess))
    return start + early * interval, rows[early : early + round(whole)]
