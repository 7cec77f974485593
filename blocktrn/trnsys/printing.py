"""Writes the files of printers in TRNSYS's layout. Times are in hours."""

import calendar
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..results.series import Series
from ..timeline import HOUR, YEAR, Timeline, month_at

Steps = Iterable[tuple[np.ndarray, np.ndarray]]
"""A run a part at a time: when each step ends, and a row of values a step."""

_WIDTH = 25
_SLACK = 1e-3  # of a step


@dataclass(frozen=True)
class Column:
    label: str
    port: str
    initial: float | None  # None where it is not known, and the first step's value stands in


@dataclass(frozen=True)
class Printer:
    name: str
    columns: list[Column]
    interval: float = 0.0  # months if it is negative, and every step at 0
    from_new_year: bool = False
    units: list[str] | None = None

    @property
    def ports(self) -> list[str]:
        return [column.port for column in self.columns]

    def write(self, series: Series, path: Path) -> None:
        steps = ((seconds / HOUR, values) for seconds, values in series.chunks())
        with path.open("w", encoding="utf-8", newline="\r\n") as file:
            file.writelines(line + "\n" for line in self.lines(steps, series.timeline))

    def lines(self, steps: Steps, timeline: Timeline) -> Iterator[str]:
        raise NotImplementedError

    def periods(self, times: np.ndarray, origin: float, step: float) -> np.ndarray:
        """How many intervals are complete at each time."""
        times = times + _SLACK * step
        if self.interval >= 0:
            return np.floor((times - (0.0 if self.from_new_year else origin)) / max(self.interval, step))
        return (_months(times) - (0 if self.from_new_year else _months(np.array(origin)))) // -self.interval

    def is_due(self, times: np.ndarray, origin: float, step: float) -> np.ndarray:
        return self.periods(times, origin, step) > self.periods(times - step, origin, step)


def _months(times: np.ndarray) -> np.ndarray:
    return 12 * (times * HOUR // YEAR) + month_at(times * HOUR)


def _as_text(label: str, separator: str = "\t") -> str:
    """So that a spreadsheet neither runs it nor splits it."""
    label = " ".join(label.split()).replace(separator, "_")
    return f"'{label}" if len(label) > 1 and label.startswith(("=", "+", "-", "@")) else label


@dataclass(frozen=True)
class SamplingPrinter(Printer):
    """Types 25 and 65."""

    first: float = -math.inf
    last: float = math.inf
    separator: str = "\t"
    has_labels: bool = True

    def lines(self, steps: Steps, timeline: Timeline) -> Iterator[str]:
        separator, start, step = self.separator, timeline.start / HOUR, timeline.step / HOUR
        for title, texts in (
            ("TIME", self.has_labels and [each.label for each in self.columns]),
            ("HOURS", self.units),
        ):
            if texts:
                cells = [f" {title}", *(_as_text(text, separator) for text in texts)]
                yield "".join(cell.ljust(_WIDTH) + separator for cell in cells)
        origin, slack = max(self.first, start), _SLACK * step
        form = f"%+{_WIDTH}.16E{separator}" * (len(self.columns) + 1)
        for part, (times, values) in enumerate(steps):
            if part == 0 and self.first <= start + slack and start <= self.last:
                initial = zip(self.columns, values[0], strict=True)
                yield form % (start, *(value if each.initial is None else each.initial for each, value in initial))
            opens = (times - step < origin - slack) & (not self.from_new_year or self.first >= self.last)
            due = (self.is_due(times, origin, step) | opens) & (times >= origin - slack) & (times <= self.last + slack)
            yield from (form % tuple(row) for row in (np.column_stack([times, values])[due] + 0.0).tolist())


class _Extremes:
    """The largest and smallest value of each column, and the last time that it occurred."""

    def __init__(self, width: int) -> None:
        self.values, self.times = np.full((2, width), -math.inf), np.zeros((2, width))

    def add(self, times: np.ndarray, rows: np.ndarray) -> None:
        for side, signed in enumerate((rows, -rows) if len(rows) else ()):
            best, when = signed.max(axis=0), times[::-1][signed[::-1].argmax(axis=0)]
            self.times[side] = np.where(best >= self.values[side], when, self.times[side])
            self.values[side] = np.maximum(best, self.values[side])

    def lines(self, kind: str, labels: str) -> Iterator[str]:
        for side, word in enumerate(("Maximum", "Minimum")):
            yield from ("  ", f"\t{word} {kind} Values", labels)
            yield _row(f"{word} Value", self.values[side] * (1 - 2 * side))
            yield _row(f"Time of {word}", self.times[side])


def _row(title: str, values: np.ndarray) -> str:
    """Numbers as +0.8016000000000000E+004."""
    cells = []
    for value in values.tolist():
        digits, _, exponent = f"{abs(value):.15E}".replace(".", "").partition("E")
        power = int(exponent or 0) + 1 if value else 0
        cells.append(f" {'-' if value < 0 else '+'}0.{digits}E{power:+04}")
    return "".join(f"{cell}\t" for cell in (title, *cells))


@dataclass(frozen=True)
class IntegratingPrinter(Printer):
    """Type 46. A period that the end of the run cuts short is printed too, so that the rows add up to the total."""

    integrated: list[bool] = field(default_factory=list)

    def lines(self, steps: Steps, timeline: Timeline) -> Iterator[str]:
        start, step, count = timeline.start / HOUR, timeline.step / HOUR, len(self.columns)
        given = [_as_text(text) for text in (self.units or [])[:count]]
        texts = ["Label not available", *given, *["Label not available"] * (count - len(given))]
        labels = "\t" + "".join(f"{text:{_WIDTH}}\t" for text in texts)
        names = "".join(f"{_as_text(text):{_WIDTH}}\t" for text in ("TIME", *(each.label for each in self.columns)))
        yield from (f" {labels}", f"{'Month ' if self.interval < 0 else 'Period'}\t{names}")

        summed = np.array([False, *self.integrated])
        instants, periods = _Extremes(count + 1), _Extremes(count + 1)
        carried, total = np.zeros(count + 1), np.zeros(count + 1)
        for times, values in steps:
            rows = np.column_stack([times, values])
            ends = np.flatnonzero(self.is_due(times, start, step) | (times > timeline.end / HOUR - step / 2))
            pieces = np.vstack([carried, rows * step, np.zeros(count + 1)])
            sums = np.add.reduceat(pieces, np.append(0, ends + 2), axis=0)
            printed, carried = np.where(summed, sums[:-1], rows[ends]), sums[-1]
            instants.add(times, rows)
            periods.add(times[ends], printed)
            total += np.where(summed, printed.sum(axis=0), 0.0)
            yield from (_row(self._title(row[0], step), row) for row in printed)
        yield from instants.lines("Instantaneous", labels)
        yield from periods.lines("Integrated", labels)
        yield from ("  ", "\tSum (note: sums are set to zero for inputs that were not integrated.)", labels)
        yield _row("Total", total)

    def _title(self, time: float, step: float) -> str:
        if self.interval < 0:
            return calendar.month_name[int(_months(np.array(time - step / 2))) % 12 + 1].ljust(9)
        return f"{math.ceil(time / max(self.interval, step) - _SLACK):+8}"
