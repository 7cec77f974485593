"""Finds a table's headings and body among titles, notes and legends."""

import re
from collections import Counter

from ..errors import Location, bad_input
from .cells import is_text, is_value
from .splitting import Row, split_rows
from .table import Table, split_heading

_LONGEST_PREAMBLE = 500
_UNIT = re.compile(r"[(\[].*[)\]]|.*[/%°].*|deg.*|[CFK]|[hkM]?Pa|mbar|[kM]?Wh?|h|s|min", re.IGNORECASE)


def read_table(text: str, name: str, decimal: str | None) -> Table:
    rows, separator = split_rows(text, name, decimal)
    shape = _Shape(rows)
    first = next((index for index in range(min(len(rows), _LONGEST_PREAMBLE)) if shape.starts_body(index)), len(rows))
    last = next((index for index in reversed(range(first, len(rows))) if shape.is_data(rows[index])), None)
    if last is None:
        raise bad_input("no rows of numbers were found", "Check that it is the right file.", Location(name))
    preamble = rows[:first]
    heading_rows = shape.heading_rows(preamble)
    repeated = {row.cells for row in heading_rows}
    body = [row for row in rows[first : last + 1] if row.cells not in repeated and not _is_comment(row)]
    headings = _headings(heading_rows)
    _check_widths(body, headings, shape.width, name)
    above = [row for row in preamble if not heading_rows or row.line < heading_rows[0].line]
    return Table(name, headings, body, above, separator, decimal)


class _Shape:
    """What most rows look like: how wide they are, and which columns hold numbers or dates."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        sample = [row for row in rows[:: max(1, len(rows) // 200)] if any(map(is_value, row.cells))]
        sample = sample[len(sample) // 4 :]  # clear of a preamble that has numbers of its own
        self.width = Counter(row.width for row in sample).most_common(1)[0][0] if sample else 0
        counts = Counter(column for row in sample for column, cell in enumerate(row.cells) if is_value(cell))
        self.value_columns = [column for column, count in counts.items() if 2 * count > len(sample)]

    def _texts(self, row: Row) -> int:
        return sum(is_text(row.cells[column]) for column in self.value_columns if column < len(row.cells))

    def is_data(self, row: Row) -> bool:
        if not self.value_columns or _is_comment(row) or 2 * len(row.cells) <= self.width:
            return False
        if len(self.value_columns) > 1 and not any(map(is_value, row.cells)):
            return False
        leading = min(self.value_columns)
        led_by_value = leading < len(row.cells) and is_value(row.cells[leading])
        return not self._texts(row) or (led_by_value and 2 * self._texts(row) <= len(self.value_columns))

    def is_heading(self, row: Row) -> bool:
        return 2 * self._texts(row) > len(self.value_columns) or (
            2 * self._texts(row) == len(self.value_columns) and row.width == self.width and not self.is_data(row)
        )

    def starts_body(self, index: int) -> bool:
        """A row of site figures can pass for data, but then the headings are still to come."""
        row = self.rows[index]
        ahead = self.rows[index + 1 : index + 16] if len(self.value_columns) > 1 else []
        under_headings = index > 0 and self.is_heading(self.rows[index - 1]) and all(map(self.is_data, ahead[:1]))
        if under_headings and 2 * sum(map(is_value, row.cells)) >= len(self.value_columns) and not self.is_heading(row):
            return not _is_comment(row) and 2 * len(row.cells) > self.width
        return self.is_data(row) and not any(self.is_heading(each) and 2 * each.width > self.width for each in ahead)

    def heading_rows(self, preamble: list[Row]) -> list[Row]:
        """The row of names, and the row of units if one follows it."""
        rows = [row for row in preamble if any(re.search(r"\w|%", cell) for cell in row.cells)]
        while rows and _is_comment(rows[-1]) and rows[-1].width < self.width:
            rows.pop()
        if len(rows) > 1 and self.is_heading(rows[-2]) and 2 * rows[-2].width > self.width:
            units = [cell for cell in rows[-1].cells if cell.strip("-")]
            if 2 * sum(map(_is_unit, units)) >= len(units):
                return rows[-2:]
        return rows[-1:] if rows and self.is_heading(rows[-1]) else []


def _is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(cell)) and not re.match(r"\w\w.*[(\[]", cell)


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "//")) and is_text(row.cells[0])


def _headings(rows: list[Row]) -> list[str]:
    if not rows:
        return []
    headings = [rows[0].cells[0].lstrip("# "), *rows[0].cells[1:]]
    for column, unit in enumerate(rows[1].cells[: len(headings)] if rows[1:] else ()):
        if unit.strip("()[]-") and split_heading(headings[column])[1] == "":
            headings[column] += f" [{unit.strip('()[]')}]"
    return headings


def _check_widths(body: list[Row], headings: list[str], usual: int, name: str) -> None:
    """A cell too many or too few would put values under the wrong headings."""
    most = len(headings) or Counter(len(row.cells) for row in body).most_common(1)[0][0]
    for row in body:
        if len(row.cells) < usual or (len(row.cells) > most and row.width > most):
            cause = f"the row has {row.width} cells where {usual if row.width < usual else most} are expected"
            remedy = "Complete or remove it. Numbers with decimal commas need semicolons between them."
            raise bad_input(cause, remedy, Location(name, row.line))
