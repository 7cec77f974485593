"""Finds when each row of a table was stamped."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..errors import quote
from ..kernels import Record
from ..timeline import DAY, HOUR, YEAR
from .cells import fold, is_number, is_stamp
from .dates import NO_ZONE, read_stamp, read_time
from .table import Table, split_heading

TIME_COLUMNS = {
    "year": ("year", "yr", "yyyy"),
    "month": ("month", "mo", "mon"),
    "day": ("day", "dy"),
    "hour": ("hour", "hr", "hour ending", "hh"),
    "minute": ("minute", "min"),
    "date": ("date", "datum"),
    "time": ("timestamp", "datetime", "time", "time of day", "zeit", "uhrzeit"),
}
_SECONDS_IN = {"s": 1.0, "min": 60.0, "h": HOUR, "hr": HOUR, "hours": HOUR, "d": DAY}
_MONTH_LENGTHS = np.array((31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31))


@dataclass
class Stamps:
    """Each row's date and time as written. `marks` is where in its interval, if the file shows it."""

    year: np.ndarray
    month: np.ndarray
    day: np.ndarray
    second: np.ndarray  # of the day, up to 24 h
    zone: np.ndarray | float = NO_ZONE  # hours ahead of UTC, where the file states it
    marks: str | None = None
    columns: tuple[int, ...] = ()
    counted: bool = False  # the table has no dates

    def check(self, table: Table) -> None:
        month = np.clip(np.nan_to_num(self.month), 1, 12).astype(int)
        sound = (self.month == month) & (self.day >= 1) & (self.day <= _MONTH_LENGTHS[month - 1])
        sound &= (self.day % 1 == 0) & (self.second >= 0) & (self.second <= DAY) & (np.abs(self.year) < 10_000)
        if not sound.all():
            row = int(np.argmin(sound))
            cause = (
                f"year {self.year[row]:g}, month {self.month[row]:g}, day {self.day[row]:g}, "
                f"hour {self.second[row] / HOUR:g} is not a date and time"
            )
            raise table.error(row, cause, "Correct it, or remove the row.")


def read_stamps(table: Table, chosen: Mapping[str, str], settings: Record) -> Stamps:
    """From the columns that a deck has chosen, or else those that look like dates. Without any, rows are counted."""
    named = {key: table.column(chosen[key]) for key in TIME_COLUMNS if key in chosen}
    found = named
    if not named.keys() & {"date", "time"}:
        usual = {key: table.find(*names) for key, names in TIME_COLUMNS.items() if key not in named}
        found = {key: column for key, column in usual.items() if column is not None} | named
    if {"month", "day", "hour"} <= found.keys():
        stamps = _from_parts(table, found)
    elif (
        "time" in found
        and (unit := _SECONDS_IN.get(split_heading(table.heading(found["time"]))[1].lower()))
        and is_number(table.cells(found["time"])[0])
    ):
        stamps = _from_elapsed(table.numbers(found["time"]) * unit, False, (found["time"],))
    elif (dated := _date_column(table, found)) is not None:
        stamps = _from_dates(table, dated, found, settings)
    elif named or (found.keys() & {"month", "day"} and not settings.interval):
        cause = f"the columns for {' and '.join(found)} do not make a date and time"
        raise table.error(0, cause, "Under `columns`, name `time`, or each of `month`, `day` and `hour`.")
    else:
        return _by_counting(table, settings.interval, tuple(found.values()))
    headings = " ".join(table.heading(column) for column in stamps.columns)
    if np.isnan(stamps.zone).all() and (zone := re.search(r"(?:UTC|GMT) ?([+-]\d\d?)?(?::(\d\d))?", headings.upper())):
        hours = int(zone[1] or 0)
        stamps.zone = hours + np.copysign(int(zone[2] or 0) / 60, hours)
    if re.search(r"start|begin", headings, re.IGNORECASE):
        stamps.marks = "start"
    elif re.search(r"(?<!cal)end", headings, re.IGNORECASE):
        stamps.marks = "end"
    return stamps


def _from_parts(table: Table, found: Mapping[str, int]) -> Stamps:
    year = table.numbers(found["year"]) if "year" in found else np.zeros(len(table.rows))
    second, zone, used = _time_of_day(table, found["hour"], found.get("minute"))
    columns = (*(found[key] for key in ("year", "month", "day") if key in found), *used)
    return Stamps(year, table.numbers(found["month"]), table.numbers(found["day"]), second, zone, columns=columns)


def _date_column(table: Table, found: Mapping[str, int]) -> int | None:
    middle = table.rows[len(table.rows) // 2].cells
    for column in (found[key] for key in ("date", "time") if key in found):
        cells = table.cells(column)
        if read_stamp(cells[len(cells) // 2]) and read_stamp(cells[0]):
            return column
    dated = [column for column, cell in enumerate(middle) if is_stamp(cell) and read_stamp(cell)]
    return min(dated, key=lambda column: "start" not in fold(table.heading(column)), default=found.get("date"))


def _from_dates(table: Table, column: int, found: Mapping[str, int], settings: Record) -> Stamps:
    parts = np.empty((6, len(table.rows)))
    for row, cell in enumerate(table.cells(column)):
        stamp = read_stamp(cell)
        if stamp is None:
            cause = f"{quote(cell)} in {table.label(column)} is not a date"
            raise table.error(row, cause, "Write it like 2021-06-21 14:30, or remove the row.")
        parts[:, row] = stamp
    year, month, day, second, zone, order_open = parts
    if order_open.any() and _day_comes_first(table, column, parts[1:3, order_open > 0], settings.date_order):
        month, day = np.where(order_open, day, month), np.where(order_open, month, day)
    used: tuple[int, ...] = ()
    if not second.any():
        middle = table.rows[len(table.rows) // 2].cells
        clocks = [found[key] for key in ("time", "hour") if key in found]
        clocks += [other for other, cell in enumerate(middle) if ":" in cell and read_time(cell)]
        if clocks := [clock for clock in clocks if clock != column]:
            second, zone, used = _time_of_day(table, clocks[0], found.get("minute"))
    return Stamps(year, month, day, second, zone, columns=(column, *used))


def _day_comes_first(table: Table, column: int, pairs: np.ndarray, stated: str | None) -> bool:
    if stated:
        return stated == "day_first"
    if pairs.max() > 12:
        return bool(pairs[0].max() > 12 and (pairs[0] > 12).sum() > (pairs[1] > 12).sum())
    if hint := re.search(r"mmdd|ddmm", fold(table.heading(column))):
        return hint[0] == "ddmm"
    if np.array_equal(*pairs):
        return False
    row = int(np.argmax(pairs[0] != pairs[1]))
    cause = f"{quote(table.cells(column)[row])} may have the day or the month first"
    raise table.error(row, cause, "Set `date_order: day_first` or `date_order: month_first`.")


def _time_of_day(table: Table, column: int, minutes: int | None) -> tuple[np.ndarray, np.ndarray, tuple[int, ...]]:
    cells = table.cells(column)
    if not is_number(cells[len(cells) // 2]) and ":" in cells[len(cells) // 2]:
        times = {cell: read_time(cell) for cell in dict.fromkeys(cells)}
        for cell, time in times.items():
            if time is None:
                cause = f"{quote(cell)} in {table.label(column)} is not a time of day"
                raise table.error(cells.index(cell), cause, "Write it like 14:30.")
        second, zone = np.array([times[cell] for cell in cells]).T
        return second, zone, (column,)
    hours, zone = table.numbers(column), np.full(len(cells), NO_ZONE)
    if minutes is not None:
        return hours * HOUR + table.numbers(minutes) * 60, zone, (column, minutes)
    if hours.max() <= 1 and len(np.unique(hours)) > 12:  # a spreadsheet's fraction of a day
        hours = hours * 24
    elif hours.max() >= 100 and (hours % 100 < 60).all():  # 1430
        hours = hours // 100 + hours % 100 / 60
    return np.round(hours * 60) * 60, zone, (column,)


def _by_counting(table: Table, minutes: float | None, columns: tuple[int, ...]) -> Stamps:
    """Rows from midnight on 1 January. A year of them shows its own interval, and whether it is a leap year."""
    count = len(table.rows)
    hours_in_year = next((hours for hours in (8760, 8784) if count % hours == 0), None)
    if minutes is None and (hours_in_year is None or count > hours_in_year):
        cause = f"the table has no dates, and its {count:,} rows are not one year of hours"
        if table.headings:
            cause += f", after the heading {quote(table.headings[0])}"
        raise table.error(None, cause, "Set `interval`, or name the column of dates as `time` under `columns`.")
    interval = 60 * (minutes or 60)
    if count * interval > 200 * YEAR:
        raise table.error(None, "the rows span more than the limit of 200 years", "Check the unit of `interval`.")
    leap = abs(count * interval - YEAR - DAY) < interval / 2
    skipped = np.flatnonzero(np.diff(table.lines) > 1)
    if len(skipped) and not leap and count * interval % YEAR:
        cause = "the table has no dates, so an empty line above this one may be a missing value or mean nothing"
        raise table.error(int(skipped[0]) + 1, cause, "Write NaN in it, or remove it.")
    for column in columns:  # a column that counts hours or steps shows whether any row is missing
        rises = np.diff(table.numbers(column)) if is_number(table.cells(column)[0]) else np.zeros(1)
        usual = np.median(rises[rises > 0]) if (rises > 0).any() else np.inf
        if (rises > 1.5 * usual).any():
            cause = f"{table.label(column)} skips ahead, but rows without dates must follow each other evenly"
            raise table.error(int(np.argmax(rises > 1.5 * usual)) + 1, cause, "Add the missing rows, or dates.")
    return replace(_from_elapsed(np.arange(count) * interval, leap, columns), marks="start", counted=True)


def _from_elapsed(seconds: np.ndarray, leap: bool, columns: tuple[int, ...]) -> Stamps:
    """From the time since midnight on 1 January."""
    years, within = np.divmod(np.round(seconds, 3), YEAR + DAY * leap)
    days, second = np.divmod(within, DAY)
    ends = np.cumsum(_MONTH_LENGTHS - (np.arange(12) == 1) * (not leap))
    month = np.searchsorted(ends, np.nan_to_num(days), side="right")
    return Stamps(years, month + 1, days - np.append(0, ends)[month] + 1, second, columns=columns)
