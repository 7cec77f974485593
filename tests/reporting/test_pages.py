import re
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import blocktrn
from blocktrn.cli import app
from blocktrn.reporting import series
from support import write

MARKUP = '</script><img src=x onerror=alert(1)><a href="x">%{y}</a> <b>&amp;'
WEEK = "--set=simulation.duration=7 day"


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*words):
    return CliRunner().invoke(app, list(words), catch_exceptions=False)


def test_a_year_with_every_port_is_small_and_shows_its_own_numbers(browse):
    result = blocktrn.run("saguaro_storage", overrides={"log.ports": "all", "title": MARKUP}, out="year")
    assert command("report", "year").exit_code == 0
    assert Path("year/report.html").stat().st_size < 15e6
    port = "field.receiver_loss"
    script = f"""
        const ports = DATA.series.ports, index = ports.findIndex(each => each.name === "{port}");
        for (const [id, chosen] of [["add", index + 1], ["mapped", index]]) {{
          byId(id).selectedIndex = chosen;
          await byId(id).onchange({{target: byId(id)}});
        }}
        await Plotly.relayout(byId("series"), {{"xaxis.range": ["2001-03-01 00:00", "2001-03-03 00:00"]}});
        document.querySelector("[data-move='1']").click();
        const store = document.querySelector("[data-store]");
        return [[...byId("series").data.at(-1).y], byId("heat-map").data[0].z[72][40], store.layout.xaxis.range,
                store.data[0].z[0][12]];"""
    seen = browse(Path("year/report.html"), script)
    values, noon_on_10_february, period, top = seen["answer"]
    np.testing.assert_allclose(values, result.timeseries[port], rtol=1e-5)
    assert noon_on_10_february == pytest.approx(result.timeseries[port]["2001-02-10 12:10"], rel=1e-5)
    assert [time[:10] for time in period] == ["2001-03-03", "2001-03-05"]
    assert top == pytest.approx(result.timeseries["storage.top_temperature"]["2001-01-01 13:00"], abs=0.06)
    assert seen["title"] == MARKUP
    assert seen["headings"] == [
        *("Headline figures", "Plant", "Energy", "By month", "Time series", "Day by hour", "Store temperatures"),
        *("Convergence", "Deck"),
    ]
    titles = {title for plot in seen["axes"] for title in plot}
    assert {title for title in titles if not title.endswith("]")} == {"Month", "Day", "Local standard time"}
    assert any(label.startswith(f"grid: {result.metrics['net_electricity']:,.0f} MWh") for label in seen["labels"])


def test_a_series_that_does_not_fit_is_thinned_and_says_so(monkeypatch):
    result = blocktrn.run("saguaro_orc", overrides={"simulation.duration": "30 day"})
    assert "one row in" not in blocktrn.report(result).read_text(encoding="utf-8")
    monkeypatch.setattr(series, "_ROOM_FOR_SERIES", 20_000)
    page = blocktrn.report(result).read_text(encoding="utf-8")
    assert "one row in" in page
    assert sum(map(len, re.findall(r'"(?:values|times)":"([^"]*)"', page))) <= 20_000


def test_a_batch_shows_curves_contours_exceedance_and_failures(browse):
    sweeps = ["--sweep=field.aperture_area=-1 m2, 9000 m2, 12000 m2", "--sweep=constants.hot=290, 300"]
    done = command("batch", "saguaro_orc", *sweeps, "--weather", "tucson", "daggett", WEEK, "--workers=1", "--report")
    assert done.exit_code == 1
    seen = browse(Path("results/saguaro_orc-batch/report.html"), "return DATA.charts.map(each => each[0].data[0]);")
    assert seen["headings"] == ["Cases run", "Failed cases", "Sweeps", "Contours", "Exceedance", "All cases"]
    assert {"field.aperture_area [m²]", "net_electricity [MWh]"} <= set(seen["axes"][0])
    batch = blocktrn.load_batch("results/saguaro_orc-batch")
    design = batch.designs.query("metric == 'net_electricity' and `field.aperture_area` == 9000").iloc[0]
    curve, contour, exceedance = seen["answer"]
    assert curve["y"][:2] == contour["z"][0][:2] == [None, design["mean"]]
    assert np.interp(90, exceedance["y"][::-1], exceedance["x"][::-1]) == pytest.approx(design["p90"])
    assert batch.plot().data[0].type == "contour"


def test_an_axis_of_bare_numbers_has_the_unit_that_they_were_taken_in(tmp_path):
    day = {"simulation.duration": "1 day"}
    sweep = {"field.aperture_area": [9000, 12000], "constants.hot": [290, 300]}
    blocktrn.batch("saguaro_orc", sweep=sweep, overrides=day, workers=1, out="b")
    layout = blocktrn.load_batch("b").plot().layout
    assert (layout.xaxis.title.text, layout.yaxis.title.text) == ("field.aperture_area [m²]", "constants.hot [°C]")

    write(tmp_path, "priced.yaml", "extends: saguaro_storage\nconstants: {spare: 1}\neconomics: {}")
    units = {"storage.nodes": "1", "simulation.step": "s", "economics.price": "$/MWh"}
    units |= {"economics.prices.trough": "$/m2", "constants.spare": None}
    cases = [dict.fromkeys(units, 60)]
    batch = blocktrn.batch("priced.yaml", cases=cases, overrides=day, workers=1, out="c")
    assert {path: batch.units.get(path) for path in units} == units


def test_names_stay_text_in_charts(browse):
    cases = [{"label": MARKUP, "constants.hot": "290"}, {"label": "plain", "constants.hot": "300"}]
    batch = blocktrn.batch("saguaro_orc", cases=cases, overrides={"simulation.duration": "1 day"}, workers=1, out="b")
    seen = browse(blocktrn.report(batch))
    assert MARKUP in seen["labels"]
    assert MARKUP in seen["cells"]


def test_a_comparison_sets_variants_side_by_side(browse, tmp_path):
    write(tmp_path, "a&b.yaml", "extends: saguaro_orc\nconstants: {hot: 290 degC}")
    assert command("compare", "saguaro_orc", "a&b.yaml", "--set=simulation.duration=40 day", "--report").exit_code == 0
    page = Path("results/saguaro_orc-compare/report.html")
    assert page.read_bytes() == blocktrn.report(page.parent, "again.html").read_bytes()
    assert "+  hot: 290 degC" in page.read_text(encoding="utf-8")
    seen = browse(page)
    assert seen["headings"] == ["Side by side", "By month", "Energy", "Runs", "Decks"]
    assert {"a&b", "Jan", "part of Feb"} <= set(seen["labels"])


@pytest.mark.parametrize(
    ("words", "title"),
    [
        (["optimize", "saguaro_orc", "--vary=constants.hot=280:300", "--maximize=field_heat", "--max-runs=5"], "Run"),
        (["converge", "saguaro_orc", "--vary=simulation.step=60 min, 30 min, 15 min"], "simulation.step [min]"),
        (["cycle", "coolidge"], "Temperature, °C"),
    ],
)
def test_studies_and_cycles_have_reports(browse, words, title):
    options = [] if words[0] == "cycle" else [WEEK, "--workers=1"]
    assert command(*words, *options, "--report", "--out=out").exit_code == 0
    assert Path("out/report.html").read_bytes() == blocktrn.report("out", "again.html").read_bytes()
    assert title in browse(Path("out/report.html"))["axes"][0]


def test_a_request_would_be_noticed(browse):
    result = blocktrn.run("saguaro_orc", overrides={"simulation.duration": "10 min", "log.ports": []})
    with pytest.raises(AssertionError, match="CONSOLE"):
        browse(blocktrn.report(result), 'new Image().src = "missing.png"; await pause();')


@pytest.mark.parametrize(
    ("file", "change", "cause"),
    [
        ("summary.json", lambda text: text[:200], "not whole JSON"),
        ("summary.json", lambda text: text.replace('"format": 1', '"format": 2'), "Upgrade"),
        ("summary.json", lambda text: text.replace('"streams"', '"other"'), "not a result"),
        ("timeseries.csv", lambda text: text.replace(",", ";"), "not a time series"),
        ("timeseries.csv", lambda text: text[: text.rindex("\n2001")], "not a time series"),
        ("timeseries.csv", lambda text: text[:-30], "not a time series"),
    ],
)
def test_a_damaged_folder_is_refused_by_file(file, change, cause):
    blocktrn.run("saguaro_orc", overrides={"simulation.duration": "1 day"}, out="out")
    Path("out", file).write_text(change(Path("out", file).read_text()))
    done = command("report", "out")
    assert (done.exit_code, cause in done.stderr, file in done.stderr) == (2, True, True)


def test_a_report_needs_results_and_replaces_only_a_page():
    assert "no such folder" in command("report", "out").stderr
    assert command("run", "saguaro_orc", WEEK, "--out=out", "--json", "--report").stdout.endswith("}\n")
    assert command("report", "out", "--out=out/summary.json").exit_code == 2
    assert blocktrn.load_result("out").metrics["net_electricity"] > 0
