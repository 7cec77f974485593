"""Tables as people save them. Every expected value is the one that the test wrote."""

from datetime import datetime, timedelta
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blocktrn import InputError
from blocktrn.tables.resampling import smooth, smooth_positive
from blocktrn.tables.signals import read_signals
from blocktrn.timeline import DAY, HOUR, Timeline

VALUES = [1234.5, -20.25, 0.125, 7.0] * 12
TIMES = [datetime(2021, 1, 12) + timedelta(hours=hour) for hour in range(48)]
DEFAULTS = dict.fromkeys(
    ("columns", "units", "stamps", "interval", "utc_offset", "utc_stamps", "decimal", "date_order")
)
DEFAULTS |= {"shift": 0, "long_gaps": "refuse", "missing": [-999], "between_rows": "hold"}


def read(lines, start=11 * DAY, steps=48, encoding="utf-8", **settings):
    content, timeline = "\n".join(lines).encode(encoding), Timeline(start, HOUR, steps)
    return read_signals(content, "t.csv", SimpleNamespace(**DEFAULTS | settings), timeline).values[0].tolist()


def rows(stamp="{:%Y-%m-%d %H:%M}".format, number=str, separator=","):
    return [f"{stamp(time)}{separator}{number(value)}" for time, value in zip(TIMES, VALUES, strict=True)]


@pytest.mark.parametrize(
    ("separator", "number"),
    [
        (";", lambda value: str(value).replace(".", ",")),
        (";", lambda value: f"{value:,.3f}".translate({44: ".", 46: ","})),
        (",", lambda value: f'"{value:,}"'),
        (",", lambda value: f'"{str(value).replace(".", ",")}"'),
        ("\t", lambda value: f"{value:,}".replace(",", "\u202f").replace("-", "−")),
        ("|", "{:E}".format),
        (", ", "{:+}".format),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_separators_and_spellings_of_numbers(separator, number, encoding):
    assert read([f"Time{separator}Price", *rows(number=number, separator=separator)], encoding=encoding) == VALUES


@pytest.mark.parametrize(
    ("heading", "stamp"),
    [
        ("when", "{:%d/%m/%Y %H:%M:%S}".format),
        ("when", "{:%m/%d/%y %I:%M %p}".format),
        ("when", "{:%d-%b-%Y %H:%M}".format),
        ("Datum,Uhrzeit", "{:%d.%m.%Y,%H:%M}".format),
        ("date,hour", lambda time: f"{time:%Y%m%d},{time.hour + 1}"),
        ("HOUR,DAY,MONTH", "{:%H,%d,%m}".format),
        ("Interval end", lambda time: f"{time + timedelta(hours=1):%Y-%m-%dT%H:%M}"),
        ("time", lambda time: f"{time + timedelta(hours=8):%Y-%m-%dT%H:%M}Z"),
        ("time (UTC+1)", lambda time: f"{time + timedelta(hours=9):%Y-%m-%d %H:%M}"),
        ("time", lambda time: f"{time + timedelta(hours=time.day - 12):%Y-%m-%d %H:%M}-0{20 - time.day}:00"),
        ("time", lambda time: f"{(time - datetime(1899, 12, 30)) / timedelta(days=1):.5f}"),
        ("time [h]", lambda time: f"{(time - datetime(2021, 1, 1)) / timedelta(hours=1)}"),
    ],
)
def test_spellings_of_time(heading, stamp):
    assert read([f"{heading},price", *rows(stamp)], utc_offset=-8) == VALUES


@pytest.mark.parametrize(
    "arrange",
    [
        lambda body: body,
        lambda body: ["Prices, 2021", "Exported,2022-03-01", "", "time,price", *body, "", "Total,1234"],
        lambda body: ["time,price", "-,EUR/MWh", *body[:9], ",", "# checked", "time,price", *body[9:]],
        lambda body: ["sep=,", 'time,"day-ahead', 'price"', *reversed(body)],
        lambda body: ["time,price,,", *(f"{row},," for row in body)],
    ],
)
def test_what_surrounds_the_rows(arrange):
    assert read(arrange(rows())) == VALUES


def test_a_heading_for_time_beyond_every_row_gets_a_message():
    with pytest.raises(InputError, match=r"t\.csv"):
        read(["hour\ttime", "25"], start=0, steps=2, interval=60)


def test_columns_between_blanks_are_counted_from_new_year():
    lines = ["TIME   load", *(f" {hour:+.4E}   {value:+.5E}" for hour, value in enumerate(VALUES))]
    assert read(lines, start=0, interval=60) == VALUES
    with pytest.raises(InputError, match=r"t.csv:6: column 'TIME' skips ahead"):
        read(lines[:5] + lines[6:], start=0, interval=60)


def test_a_bare_leap_year_loses_29_february_and_a_typical_year_ignores_its_years():
    assert read(map(str, range(8784)), start=58 * DAY) == [*range(58 * 24, 59 * 24), *range(60 * 24, 61 * 24)]
    times = (datetime(2001, 1, 1) + timedelta(hours=hour) for hour in range(8760))
    lines = [f"{1990 + time.month * 5 % 7}-{time:%m-%d %H:%M},{hour}" for hour, time in enumerate(times)]
    assert read(sorted(lines), start=0, steps=8760) == list(range(8760))


def test_a_year_from_july_to_june_is_a_whole_year():
    times = [datetime(2021, 7, 1) + timedelta(hours=hour) for hour in range(8760)]
    months = read([f"{time},{time.month}" for time in times], start=0, steps=8760)
    assert months == sorted(time.month for time in times)


@pytest.mark.parametrize(
    ("lines", "message", "remedy", "first"),
    [
        (["36,25", "7,5"] * 24, "two columns, or one number", {"decimal": "comma"}, 36.25),
        (["t;load", *(f"1.1.21 {hour}:00;1.250" for hour in range(24))], "thousands mark", {"decimal": "comma"}, 1250),
        (
            [f"01/02/2021 {hour}:00,5.5" for hour in range(24)],
            "day or the month first",
            {"date_order": "month_first"},
            5.5,
        ),
        ([f"2021-01-02T{hour:02}:00Z,{hour}.0" for hour in range(24)], "in UTC", {"utc_offset": -2}, 2),
    ],
)
def test_what_is_ambiguous_is_asked_and_never_guessed(lines, message, remedy, first):
    run = {"start": DAY * any(mark in lines[0] for mark in "/Z"), "steps": 1, "interval": 60}
    with pytest.raises(InputError, match=message):
        read(lines, **run)
    assert read(lines, **run, **remedy) == [first]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2021-01-12 05:00,about 7", "t.csv:7: 'about 7' in column 'price' is not a number"),
        ("2021-01-12 05:00,7,5", "t.csv:7: the row has 3 cells where 2"),
        ("2021-02-30 05:00,7", "t.csv:7: .* is not a date and time"),
        ("noon,7", "t.csv:7: 'noon' in column 'time' is not a date"),
        ("2021-01-12 05:20,7", "t.csv:7: the row is out of step"),
        ("x" * 200_000, "t.csv:7: the line is longer than the limit"),
    ],
    ids=range(6),
)
def test_a_faulty_row_is_named(row, message):
    body = rows()
    with pytest.raises(InputError, match=message):
        read(["time,price", *body[:5], row, *body[6:]])


def test_an_empty_line_may_not_shift_rows_that_have_no_dates():
    with pytest.raises(InputError, match=r"t.csv:4: .* an empty line"):
        read(["1.5", "2.5", "", "4.5"], start=0, steps=3, interval=60)


@given(st.integers(0, 47), st.integers(0, 22), st.text(',;"\t\n -.:/e019é#', max_size=4), st.integers(0, 3))
def test_damage_gives_numbers_or_a_message(row, place, inserted, removed):
    body = rows()
    body[row] = body[row][:place] + inserted + body[row][place + removed :]
    try:
        values = read(["time,price", *body])
    except InputError as error:
        assert str(error).startswith("t.csv")
    else:
        assert np.isfinite(values).all()
        assert np.delete(values, row).tolist() == np.delete(VALUES, row).tolist()


@given(st.lists(st.integers(0, 1000), min_size=1, max_size=30), st.integers(1, 60))
def test_smoothing_keeps_every_mean_and_makes_no_peak(means, parts):
    means = np.array(means, dtype=float)
    curve = smooth_positive(means, np.ones((len(means), parts)))
    np.testing.assert_allclose([curve.mean(axis=1), smooth(means, parts).mean(axis=1)], [means, means], atol=1e-9)
    assert 0 <= curve.min() <= curve.max() <= 1.031 * means.max()
