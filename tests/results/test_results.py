import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import blocktrn
from blocktrn.results.series import Series


def deck(duration="1 year", step="1 h", **log):
    flow = "if(clock.hour < 6, 2 kg/s, 0)"
    return {
        "simulation": {"step": step, "duration": duration},
        "blocks": {
            "e": {"type": "equation", "power": "1 kW", "count": "previous(count) + 1"},
            "s": {"type": "source", "fluid": "water", "mass_flow": flow, "temperature": "10 degC + clock.hour * 1 K"},
        },
        "metrics": {"energy": "integral(e.power) in kWh", "peak": "maximum(e.count)"},
        "log": log,
    }


def test_months_and_years_add_up():
    summary = blocktrn.run(deck("2 year")).summary
    assert summary["monthly"]["energy"][:3] == pytest.approx([31 * 24, 28 * 24, 31 * 24])
    assert summary["months"][11:13] == ["Dec", "Jan"]
    assert summary["yearly"] == {"energy": pytest.approx([8760, 8760]), "peak": [8760, 17520]}
    assert summary["metrics"]["energy"] == {"value": pytest.approx(17520), "unit": "kWh"}


@given(st.integers(1, 3000), st.integers(1, 2500))
def test_logged_rows_are_means_over_their_interval(steps, interval):
    series = blocktrn.run(deck(f"{steps} h", interval=f"{interval} h", ports="e.count")).timeseries
    counts = np.arange(1, steps + 1)
    expected = [counts[first : first + interval].mean() for first in range(0, steps, interval)]
    np.testing.assert_allclose(series["e.count"], expected)
    assert series.index[-1] == pd.Timestamp("2001-01-01") + pd.Timedelta(hours=steps)


def test_a_streams_mean_temperature_is_weighted_by_its_flow():
    series = blocktrn.run(deck("1 day", interval="12 h", ports="s.outlet.temperature")).timeseries
    assert series.to_dict("list") == {"s.outlet.temperature": [pytest.approx(13), pytest.approx(28)]}


def test_files_hold_what_the_result_holds(tmp_path):
    result = blocktrn.run(deck("2 day", "10 min", ports=["e.power in MW", "s"]), out=tmp_path / "new" / "out")
    assert json.loads((tmp_path / "new/out/summary.json").read_text()) == result.summary
    table = pd.read_csv(tmp_path / "new/out/timeseries.csv", index_col="time", parse_dates=True)
    assert list(table) == ["hours [h]", "e.power [MW]", "s.outlet.mass_flow [kg/s]", "s.outlet.temperature [degC]"]
    assert list(table.index) == list(result.timeseries.index)
    np.testing.assert_allclose(table.iloc[:, 1:], result.timeseries, rtol=1e-8)
    assert result.units["e.power"] == "MW"


def test_nothing_need_be_logged(tmp_path):
    result = blocktrn.run(deck("1 day", ports=[]), out=tmp_path)
    assert result.timeseries.shape == (24, 0)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_failed_run_leaves_earlier_results_whole(tmp_path):
    blocktrn.run(deck("1 day"), out=tmp_path)
    before = contents(tmp_path)
    with pytest.raises(blocktrn.RunError):
        blocktrn.run(deck(), overrides={"e.power": "1 kW / (100 - clock.day)"}, out=tmp_path)
    assert contents(tmp_path) == before


def test_a_full_disk_leaves_earlier_results_whole(tmp_path, monkeypatch):
    blocktrn.run(deck("1 day"), out=tmp_path)
    before = contents(tmp_path)

    def fill_disk(self, path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Series, "write_csv", fill_disk)
    with pytest.raises(blocktrn.RunError, match="No space left"):
        blocktrn.run(deck("2 day"), out=tmp_path)
    assert contents(tmp_path) == before


def test_a_folder_that_cannot_be_used_is_refused_before_the_run(tmp_path):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(blocktrn.InputError, match="not a folder"):
        blocktrn.run(deck(), out=tmp_path / "file" / "out")


def test_an_input_that_has_no_value_cannot_be_logged():
    switch = {"type": "differential_controller", "upper_temperature": 50, "lower_temperature": 20}
    (problem,) = blocktrn.check({"blocks": {"switch": switch}, "log": {"ports": ["switch.previous_signal"]}})
    assert "switch.previous_signal is not set" in problem.cause


@pytest.mark.parametrize(("power", "warnings"), [("1 kW", 0), ("0 kW", 0), ("-1 kW", 1)])
def test_negative_net_electricity_is_warned_of(power, warnings):
    result = blocktrn.run(deck("2 h"), overrides={"e.power": power, "metrics.net_electricity": "energy in MWh"})
    assert sum("net_electricity is negative" in warning for warning in result.warnings) == warnings


@pytest.mark.parametrize(("fraction", "warnings"), [(0, 0), (1, 0), (1.2, 1), (-0.1, 1)])
def test_an_impossible_solar_fraction_is_warned_of(fraction, warnings):
    result = blocktrn.run(deck("2 h"), overrides={"metrics.solar_fraction": f"{fraction} * energy / energy"})
    assert sum("solar_fraction is not between" in warning for warning in result.warnings) == warnings


def test_results_never_replace_a_file_that_the_deck_reads(tmp_path):
    measured = tmp_path / "timeseries.csv"
    measured.write_text(text := "load\n1\n2\n")
    reader = {"type": "data_reader", "source": measured, "interval": "1 h"}
    with pytest.raises(blocktrn.InputError, match="is read by the deck"):
        blocktrn.run({"simulation": {"duration": "2 h"}, "blocks": {"reader": reader}}, out=tmp_path)
    assert measured.read_text() == text
