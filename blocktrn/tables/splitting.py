"""From a file's bytes to rows of cells, whatever its encoding and separator."""

import csv
import functools
import re
from typing import NamedTuple

from ..errors import Location, bad_input, quote
from ..files import decode
from .cells import is_missing, is_value, tidy

MOST_ROWS = 3_000_000
MOST_CELLS = 40_000_000
LONGEST_LINE = 100_000
_MOST_WRAPS = 100
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]

    @property
    def width(self) -> int:
        """The number of cells, less the empty ones at the end."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width


def read_text(content: bytes, name: str) -> str:
    if content.startswith(_WORKBOOK_MARKS):
        raise bad_input("this is a workbook or an archive", "Save the sheet as CSV, or unpack it.", Location(name))
    text = decode(content, name)
    if not text.strip():
        raise bad_input("the file is empty", "Check that it is the right file.", Location(name))
    if text.count("\n") > MOST_ROWS or sum(map(text.count, ",;\t|")) > MOST_CELLS:
        cause = f"the file is past the limit of {MOST_ROWS:,} lines or {MOST_CELLS:,} cells"
        raise bad_input(cause, "Split it by year, or leave out columns.", Location(name))
    return text


def split_rows(text: str, name: str, decimal: str | None) -> tuple[list[Row], str]:
    """The rows that hold anything, and the separator: a space stands for any run of blanks."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    lines = _join_wrapped_cells(lines)
    for number, line in lines:
        if len(line) > LONGEST_LINE:
            cause = f"the line is longer than the limit of {LONGEST_LINE:,} characters"
            raise bad_input(cause, "Check that the file is a table, with a row a line.", Location(name, number))
    if len(lines) > 1 and (declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0][1], re.IGNORECASE)):
        separator, lines = declared[1], lines[1:]
    else:
        separator = _find_separator(lines, name, decimal)

    tidied = functools.lru_cache(maxsize=100_000)(tidy)  # equal cells then share one string
    rows = (Row(number, tuple(map(tidied, _split(line, separator)))) for number, line in lines)
    return [row for row in rows if any(row.cells)], separator


def _join_wrapped_cells(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """A quoted cell may hold line breaks, as a spreadsheet's wrapped heading does."""
    joined, index = [], 0
    while index < len(lines):
        number, line = lines[index]
        index += 1
        if line.count('"') % 2 and re.search(r'(^|[,;\t|])"[^"]*$', line):
            following = [text for _, text in lines[index : index + _MOST_WRAPS]]
            closing = next((count for count, text in enumerate(following, 1) if text.count('"') % 2), 0)
            line, index = " ".join([line, *following[:closing]]), index + closing
        joined.append((number, line))
    return joined


def _split(line: str, separator: str) -> list[str]:
    if '"' in line:
        return next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    return line.split(None if separator == " " else separator)


def _find_separator(lines: list[tuple[int, str]], name: str, decimal: str | None) -> str:
    with_digits = [line for _, line in lines if re.search(r"\d", line)] or [lines[0][1]]
    as_written = with_digits[:: max(1, len(with_digits) // 200)]
    sample = [re.sub(r'"[^"]*"', "0", line) for line in as_written]

    def mostly(found: list[bool]) -> bool:
        return 2 * sum(found) > len(found)

    for separator in "\t;|":
        if mostly([separator in line for line in sample]):
            return separator
    words = [line.split() for line in sample]
    if mostly([len(row) > 1 and all(_stands_alone(word) for word in row) for row in words]):
        return " "
    integers = [bool(re.fullmatch(r"\s*-?\d+(,\d+)?\s*", line)) for line in as_written]
    if any("," in line for line in sample) and mostly(integers):
        return _comma_between_integers(lines, sample, name, decimal)
    if mostly(["," in line for line in sample]):
        return ","
    return " " if mostly([len(row) > 1 and not is_value(" ".join(row)) for row in words]) else "\t"


def _stands_alone(word: str) -> bool:
    return is_missing(word) or (is_value(word) and not re.search(r",$|,.*,|[:/].*,|\d-.*,", word))


def _comma_between_integers(lines: list[tuple[int, str]], sample: list[str], name: str, decimal: str | None) -> str:
    """Lines such as 36,25 are two columns, or one with a decimal comma."""
    first = next(index for index, (_, line) in enumerate(lines) if re.fullmatch(r'[-\d,\s"]+', line))
    if decimal:
        return "\t" if decimal == "comma" else ","
    if first and "," in lines[first - 1][1]:
        return ","
    if first or not all("," in line for line in sample):
        return "\t"
    cause = f"{quote(lines[first][1])} may be two columns, or one number with a decimal comma"
    raise bad_input(cause, "Set `decimal: comma` for one number, or `decimal: point`.", Location(name, lines[first][0]))
