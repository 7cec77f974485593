"""Whatever a CSV writer makes of a table reads back as it was, and nothing else ends in a traceback."""

import csv
import io
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from blocktrn import InputError
from blocktrn.tables.layout import read_table

NUMBER = st.integers(-99, 999) | st.integers(-9999, 9999).map(lambda cents: cents / 100)
CELLS = ["", "1", "25", "-3", "1.5", '"2,5"', '"7"', "x", "n/a", "2021-01-01 00:00", '"12:00"', "#", '"', "W/m2", " "]


def written(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **dialect).writerows(rows)
    return text.getvalue()


def hour(index):
    return f"2021-01-01 {index:02}:00"


@pytest.mark.parametrize("quoting", [csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
def test_a_comma_beside_a_quoted_cell_is_no_decimal_mark(quoting):
    rows = [[hour(index), 30 + index] for index in range(6)]
    assert read_table(written(rows, quoting=quoting), "t.csv", "comma").numbers(1).tolist() == list(range(30, 36))


def test_a_first_row_without_its_value_is_a_gap_under_the_headings():
    table = read_table(written([["time", "price"], [hour(0), ""], [hour(1), 2], [hour(2), 3]]), "t.csv", None)
    np.testing.assert_array_equal(table.numbers(table.column("price")), [np.nan, 2, 3])


@settings(max_examples=300)
@given(
    st.integers(1, 3).flatmap(lambda width: st.lists(st.tuples(*[NUMBER] * width), min_size=8, max_size=20)),
    st.sets(st.integers(0, 7), max_size=2),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    st.sampled_from([hour, int]),
)
def test_a_written_table_reads_back(values, empty, delimiter, quoting, stamp):
    names = ["price", "load", "wind"][: len(values[0])]
    rows = [[stamp(at), *([""] * len(row) if at in empty else row)] for at, row in enumerate(values)]
    table = read_table(written([["time", *names], *rows], delimiter=delimiter, quoting=quoting), "t.csv", None)
    expected = np.array(values, dtype=float)
    expected[list(empty)] = np.nan
    np.testing.assert_array_equal(np.transpose([table.numbers(table.column(name)) for name in names]), expected)


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=4), min_size=1, max_size=6), st.sampled_from(",; ")
)
@example([["", "", "1"], ["", "1"]], ",")
def test_any_cells_give_a_table_or_a_message(rows, separator):
    text = "\n".join(separator.join(row) for row in rows) + "\n0"
    with suppress(InputError):
        table = read_table(text, "t.csv", None)
        assert all(len(table.numbers(column)) == len(table.rows) > 0 for column in range(table.width))
