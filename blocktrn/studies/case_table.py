"""Reads a table of cases: a row a case, a column a setting."""

import re
from pathlib import Path
from typing import Any

from ..errors import InputError, Location, bad_input, quote
from ..expressions.parser import parse_unit
from ..files import read_bytes
from ..tables.cells import decimal_marks, is_number, reads_either_way, tidy, to_number
from ..tables.splitting import Row, read_text, split_rows
from ..tables.table import split_heading
from .inputs import beside
from .paths import short_path
from .values import MOST_CASES, too_many_cases

LARGEST_TABLE = 50_000_000
_IGNORED = ("note", "notes", "remark", "remarks", "comment", "comments")
OWN_COLUMNS = ("label", "weather", *_IGNORED)
_PATH = re.compile(r"[^\W\d]\w*(\.[^\W\d]\w*){1,2}")
_LEADING_NUMBER = re.compile(r"([+-]?[\d.,](?:[\d.,]|[ '’](?=\d))*(?:[eE][+-]?\d+)?)(\s*(?:[^\W\d]|[%°$€])[^.,]*)?")


def read_case_table(path: Path) -> tuple[list[dict[str, Any]], Location]:
    """The cases, without their empty cells, and where the headings are."""
    name = str(path)
    (head, *body), separator = _rows(read_text(read_bytes(path, LARGEST_TABLE), name), name)
    where = Location(name, head.line)
    headings = [_heading(cell) for cell in head.cells[: head.width]]
    names = [heading for heading, _ in headings]
    for heading in filter(None, names):
        if names.count(heading) > 1:
            raise bad_input(f"two columns are headed {quote(heading)}", "Remove one.", where)
        if not _is_known(heading):
            remedy = "Head each column with a path such as field.aperture_area, or with label or weather."
            raise bad_input(f"the heading {quote(heading)} is not something that can be set", remedy, where)
    body = [row for row in body if row.cells != head.cells and not (row.cells[0].startswith("#") and row.width == 1)]
    if not body:
        raise bad_input("there are no cases under the headings", "Add a row for each case.", where)
    if len(body) > MOST_CASES:
        raise too_many_cases(len(body))
    _refuse_row_of_units(body, name)

    settings = (cell for row in body for cell, key in zip(row.cells, names, strict=False) if key not in OWN_COLUMNS)
    marks = decimal_marks({match[1] for match in map(_LEADING_NUMBER.fullmatch, settings) if match})
    cases = []
    for row in body:
        at = Location(name, row.line)
        if not len(names) <= len(row.cells) or row.width > len(names):
            remedy = "Complete or remove it. Numbers with decimal commas need semicolons between them."
            raise bad_input(f"the row has {row.width} cells where {len(names)} are expected", remedy, at)
        case = {}
        for cell, (key, unit) in zip(row.cells, headings, strict=False):
            if cell and not key:
                raise bad_input(f"{quote(cell)} is in a column with no heading", "Head the column, or remove it.", at)
            if cell and key not in _IGNORED:
                value = cell if key in OWN_COLUMNS else _value(cell, unit, marks, separator, at)
                case[key] = value if key == "label" else beside(value, path.parent)
        cases.append(case)
    return cases, where


def _refuse_row_of_units(body: list[Row], name: str) -> None:
    """Taken for a case, it would fail alone and leave the numbers under it in the wrong units."""
    pairs = zip(body[0].cells, body[1].cells, strict=False) if body[1:] else ()
    above_numbers = [above for above, below in pairs if above and is_number(below)]
    try:
        units = [parse_unit(cell.strip("()[]").strip("-") or "1") for cell in above_numbers]
    except InputError:
        return
    if units and not any(map(is_number, above_numbers)):
        remedy = "Put each unit in its heading, as in field.aperture_area [m2], and remove the row."
        raise bad_input("this row seems to hold units", remedy, Location(name, body[0].line))


def _heading(cell: str) -> tuple[str, str]:
    name, unit = split_heading(cell.lstrip("# "))
    return name.lower() if name.lower() in OWN_COLUMNS else short_path(name), "" if unit == "-" else unit


def _is_known(heading: str) -> bool:
    return heading in OWN_COLUMNS or bool(_PATH.fullmatch(heading))


def _rows(text: str, name: str) -> tuple[list[Row], str]:
    """From the headings on. They show the separator, which rows of mixed text and numbers may not."""
    lines = text.split("\n")
    for number, line in enumerate(lines[:500]):
        separator = next((mark for mark in "\t;|," if mark in line), "\t")
        cells = [tidy(cell).strip('" ') for cell in line[:10_000].split(separator)]
        known = [_is_known(_heading(cell)[0]) for cell in cells if cell]
        if known and 2 * sum(known) >= len(known):
            rows, _ = split_rows("\n".join([f"sep={separator}", *lines[number:]]), name, None)
            return [Row(row.line + number - 1, row.cells) for row in rows], separator
    remedy = "Start with a row such as: label,field.aperture_area [m2],storage.nodes"
    raise bad_input("no row of headings was found", remedy, Location(name))


def _value(cell: str, unit: str, marks: set[str], separator: str, where: Location) -> str:
    """A number in the spelling of decks, with its heading's unit; other text as it is."""
    match = _LEADING_NUMBER.fullmatch(cell)
    if not (match and is_number(digits := match[1])):
        return cell
    if reads_either_way(digits) and len(marks) != 1 and ("," in digits or separator == ";" or marks):
        cause = f"{quote(cell)} is ambiguous: its separator could mark thousands or decimals"
        raise bad_input(cause, "Write it with no thousands separator, or with one more decimal.", where)
    number = to_number(digits, "," if marks == {","} else ".")
    if number is None:
        raise bad_input(f"{quote(cell)} is not written like the table's other numbers", "Use one decimal mark.", where)
    return f"{number:.15g}{match[2] or (f' {unit}' if unit else '')}"
