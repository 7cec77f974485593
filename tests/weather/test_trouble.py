"""Gaps, absent fields and data that do not fit the sun."""

import numpy as np
import pandas as pd
import pytest
from pvlib.irradiance import erbs

from blocktrn import InputError


@pytest.mark.parametrize("code", [np.nan, -999, -9900, 9999, 99.9])
def test_a_short_gap_is_filled_and_reported_once_to_those_who_use_the_field(made, plain, code):
    frame = made.weather()
    expected = frame.dry_bulb.iloc[[31, 34]].to_numpy() @ [[2 / 3, 1 / 3], [1 / 3, 2 / 3]]
    frame.loc[frame.index[32:34], "dry_bulb"] = code
    series, warnings = plain(frame)
    series.require("dni")
    assert warnings == []
    series.require("dry_bulb", "wet_bulb")
    assert series.dry_bulb[32:34] == pytest.approx(expected)
    assert len(warnings) == 1
    assert "2 h (2 Jun 08:00 to 2 Jun 10:00, lines 34 to 35) and is filled by interpolation" in warnings[0]


def test_a_long_gap_is_refused_only_where_it_matters_unless_the_deck_fills_it(made, plain):
    frame = made.weather()
    gappy = frame.drop(frame.index[72:96])
    with pytest.raises(InputError, match=r"plain.csv:73: dni is missing .* 24 h .*no rows after line 73.*nearby_days"):
        plain(gappy)[0].require("dni")
    np.testing.assert_allclose(plain(gappy, duration="3 day")[0].dni, frame.dni[:72], atol=1e-4)
    filled, warnings = plain(gappy, long_gaps="nearby_days")
    np.testing.assert_allclose(filled.dni[72:96], frame.dni[48:72], atol=1e-4)
    assert "filled from nearby days" in warnings[0]


def test_irradiance_left_empty_at_night_is_zero(made, plain):
    frame = made.weather()
    emptied = frame.copy()
    emptied.loc[(frame.index.hour < 4) | (frame.index.hour > 19), ["dni", "ghi", "dhi"]] = np.nan
    np.testing.assert_allclose(plain(emptied)[0].ghi, frame.ghi, atol=1e-4)


@pytest.mark.parametrize("name", ["dni", "ghi", "dhi"])
def test_a_missing_component_is_derived_from_the_other_two(made, plain, name):
    frame = made.weather()
    series, warnings = plain(frame.drop(columns=name))
    assert getattr(series, name).sum() == pytest.approx(frame[name].sum(), rel=0.01)
    assert f"{name} is not in the file and is derived" in warnings[0]


def test_global_alone_gives_an_estimate_and_beam_alone_gives_no_global(made, plain):
    frame = made.weather()
    series, warnings = plain(frame.drop(columns=["dni", "dhi"]))
    up = series.sunlit == 1  # the reference is another tool
    np.testing.assert_allclose(series.dni[up], erbs(frame.ghi[up], series.zenith[up], frame.index[up])["dni"], atol=1)
    assert "estimated from ghi" in warnings[0]
    series, _ = plain(frame.drop(columns=["ghi", "dhi"]))
    assert series.has("dni")
    with pytest.raises(InputError, match=r"plain.csv: the deck uses ghi, but the file has no values"):
        series.tilted(30, 180)


def test_humidity_pressure_and_wind_are_assumed_only_aloud(made, plain):
    frame = made.weather().drop(columns=["dew_point", "pressure", "wind_speed"])
    series, warnings = plain(frame)
    assert series.pressure == pytest.approx(94_322, abs=2)  # the standard atmosphere at 600 m
    assert (series.wet_bulb < series.dry_bulb)[12::24].all()
    assert ["from the elevation" in warnings[0], "wet_bulb is a guess" in warnings[1]] == [True, True]
    with pytest.raises(InputError, match="assumed_wind_speed"):
        series.require("wind_speed")
    series, warnings = plain(frame, assumed_humidity="100 %", assumed_wind_speed=2)
    np.testing.assert_allclose([series.wet_bulb, series.wind_speed], [series.dry_bulb, np.full(120, 2)], atol=1e-4)
    assert len(warnings) == 2


def test_data_out_of_step_with_the_sun_are_warned_of_and_can_be_shifted(made, plain):
    frame = made.weather()
    late = frame.set_axis(frame.index + pd.Timedelta(hours=1))
    series, warnings = plain(late, start="2 Jun", duration="3 day")
    series.require("dni")
    assert "`shift: -60 min`" in warnings[0]
    assert "while the sun is down" in warnings[1]
    series, warnings = plain(late, shift="-1 h")
    np.testing.assert_allclose(series.dni, frame.dni, atol=1e-4)
    assert warnings == []


def test_a_longitude_of_the_wrong_sign_is_refused(made, plain):
    with pytest.raises(InputError, match=r"while the sun is down. Check the signs"):
        plain(made.weather(), longitude=116.75)[0].require("dni")


@pytest.mark.parametrize(
    ("spoil", "warning"),
    [
        (lambda frame: 0.0, "dni is zero throughout"),
        (lambda frame: frame.dni / 1000, "dni is implausible beside ghi"),
        (lambda frame: frame.ghi - frame.dhi, "dni is implausible beside ghi"),
        (lambda frame: frame.dni * (frame.index.day != 4), "on 1 days that ghi shows to be sunny, first 4 Jun"),
    ],
)
def test_dni_that_ghi_belies_is_warned_of_and_can_be_derived(made, plain, spoil, warning):
    frame = made.weather(days=10)
    spoilt = frame.assign(dni=spoil(frame))
    series, warnings = plain(spoilt)
    series.require("dni")
    assert warning in warnings[0]
    assert plain(spoilt, columns={"dni": "none"})[0].dni.sum() == pytest.approx(frame.dni[:120].sum(), rel=0.01)


def test_an_outage_that_was_logged_as_zeros_is_warned_of(made, plain):
    frame = made.weather(days=10)
    frame.loc[frame.index.day.isin([3, 4]), ["dni", "ghi", "dhi"]] = 0.0
    series, warnings = plain(frame)
    series.require("dni")
    assert len(warnings) == 1
    assert "ghi is zero all day on 2 days, first 3 Jun" in warnings[0]


@pytest.mark.parametrize(
    ("column", "value", "field"),
    [("dry_bulb", 0, "dry_bulb"), ("dry_bulb", 20, "wet_bulb"), ("dew_point", 0, "wet_bulb")],
)
def test_air_that_never_varies_is_warned_of_to_those_who_use_it(made, plain, column, value, field):
    series, warnings = plain(made.weather().assign(**{column: value}))
    series.require("dni")
    assert warnings == []
    series.require(field)
    assert len(warnings) == 1
    assert f"{column} never varies from {value} degC" in warnings[0]


def test_a_column_in_another_unit_is_not_taken_for_gaps(made, plain):
    frame = made.weather()
    with pytest.raises(InputError, match=r"plain.csv:2: column 'dry_bulb' has 120 values.*Give its unit"):
        plain(frame.assign(dry_bulb=frame.dry_bulb + 273.15))


def test_a_leap_day_is_left_out_with_a_warning(made, plain):
    frame = made.weather(start="2016-02-27")
    series, warnings = plain(frame, start="27 Feb", duration="4 day")
    np.testing.assert_allclose(series.ghi, frame.ghi[frame.index.day != 29], atol=1e-4)
    assert "29 February (24 rows) is left out" in warnings[0]


def test_files_run_in_sequence_and_repeats_take_no_memory(made, tmp_path):
    frame, paths = made.weather(days=365, start="2001-01-01"), [tmp_path / "a.csv", tmp_path / "b.csv"]
    for path, celsius in zip(paths, (10, 20), strict=True):
        frame.assign(dry_bulb=celsius).to_csv(path)
    settings = made.site | {"stamps": "start", "start": "1 Dec"}
    series, warnings = made.series(paths, duration="25 year", **settings)
    np.testing.assert_allclose(series.dry_bulb, np.repeat([10, 20, 10], [31 * 24, 8760, 334 * 24]))
    np.testing.assert_allclose(series.dni, np.roll(np.tile(frame.dni, 2), 31 * 24), atol=1e-4)
    assert "start again" in warnings[0]
    assert sum("never varies" in warning for warning in warnings) == 2
    assert len(made.series(paths[0], duration="25 year", **settings)[0]) == 8760
    assert "Set simulation.duration to 2 years" in made.series(paths, **settings)[1][0]
    frame[:100].to_csv(paths[1])
    with pytest.raises(InputError, match=r"b.csv: a file in a list must hold whole years"):
        made.series(paths, **settings)


def test_a_warning_that_files_share_is_given_once(made):
    warnings = made.series(["tucson", "daggett", "tucson"], duration="3 year", start=0)[1]
    assert len(warnings) == 2
    assert warnings[0].startswith("weather: tucson, daggett: this year is generated")
    assert warnings[1].startswith("weather: daggett: the file is for another site")
