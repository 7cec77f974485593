import json
import subprocess
import sys
from pathlib import Path

import pyarrow.parquet
import pytest

import blocktrn
from blocktrn.studies.case import Case
from blocktrn.studies.pool import open_pool
from support import write


def test_a_script_without_a_guard_gives_the_same_table_on_any_number_of_workers(plant, watch):
    script = """
        import blocktrn
        for workers in (1, 2):
            blocktrn.batch("plant.yaml", sweep={"it.x": range(-3, 9)}, workers=workers, out=f"out{workers}")
        print("done")
    """
    done = subprocess.run([sys.executable, write(Path(), "script.py", script)], capture_output=True, text=True)
    assert done.stdout == "done\n", done.stderr
    assert Path("out1/cases.csv").read_bytes() == Path("out2/cases.csv").read_bytes()
    rows = watch.rows("out1/cases.csv")
    assert [(row["it.x"], float(row["y"])) for row in rows] == [(str(x), 2 * x + 10) for x in range(-3, 9)]
    assert len(set(watch.runs(column=1)[:12])) == 1


def test_failures_are_recorded_and_the_rest_go_on(command, watch):
    write(Path(), "spin.yaml", "extends: base.yaml\nblocks: {spin: {type: spinner}}")
    table = """
        label,it.x,it.raises,it.exits,spin.speed
        bad value,-200,,,
        raises,,yes,,
        dies,,,yes,
        hangs in compiled code,,,,0
        =1+1,-30,,,
    """
    write(Path(), "table.csv", table)
    done = command("batch", "spin.yaml", "--cases", "table.csv", "--time-limit", "2", "--workers", "1", "--out", "out")
    assert done.exit_code == 1
    *failed, good = watch.rows()
    for row, cause in zip(failed, ("out of range", "on purpose", "exit status 7", "time limit of 2 s"), strict=True):
        assert (row["status"], row["y"]) == ("failed", "")
        assert cause in row["error"]
    assert [good[name] for name in ("label", "it.x", "status", "y")] == ["'=1+1", "-30", "ok", "-50.0"]
    assert (good["unconverged_steps"], good["energy_error"]) == ("0", "0.0")
    assert all(map(watch.has_ended, watch.runs(column=1)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--sweep", "it.gat=1,2"], "--sweep it.gat: it has no parameter 'gat'. Did you mean 'gate'?"),
        (["--sweep", "it.gate=10,340"], "ambiguous"),
        (["--sweep", "it.x=1:400:1", "--sweep", "it.gate=1:400:1"], "160,000 cases are more than the limit"),
        (["--sweep", "it.x=1", "--sweep", "it.x=2"], "given twice"),
        (["--workers", "0"], "out of range"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(command, watch, arguments, message):
    done = command("batch", "plant.yaml", "--out", "out", *arguments)
    assert done.exit_code == 2
    assert message in done.stderr
    assert not watch.runs() and not Path("out").exists()


def test_someone_elses_cases_file_is_not_overwritten(plant):
    write(Path(), "cases.csv", "it.x\n1")
    with pytest.raises(blocktrn.InputError, match="no batch wrote"):
        blocktrn.batch(plant, cases="cases.csv", out=".")


def test_a_seeded_hypercube_fills_every_stratum_and_reopens_with_its_series(plant):
    study = "decks: [plant.yaml]\nsample: {it.x: 0:8}\nsamples: 8\nseed: 3\ntimeseries: yes\nout: out\nworkers: 1"
    first = blocktrn.batch(write(Path(), "study.yaml", study))
    assert sorted(first.cases["it.x"].astype(int)) == list(range(8))
    assert blocktrn.batch("study.yaml").summary["reused"] == 8

    reopened = blocktrn.load_batch("out")
    assert reopened.cases.equals(first.cases)
    series = reopened.timeseries(3)
    assert series.attrs["units"] == {"it.y": "%"}
    assert list(series["it.y"]) == pytest.approx([200 * first.cases["it.x"][3]] * 2)
    assert list(series.index.hour) == [1, 2]
    assert pyarrow.parquet.read_schema(f"out/{first.cases.timeseries[3]}").field("it.y").metadata[b"unit"] == b"%"

    Path("out/batch.json").write_text(json.dumps({"format": 2}))
    with pytest.raises(blocktrn.InputError, match="Upgrade"):
        blocktrn.load_batch("out")


def test_a_column_never_mixes_units(plant):
    decks = [
        {"extends": plant, "metrics": {"size": size, "error": "-1"}} for size in ("2 MWh in MWh", "5 GWh in GWh", "7 t")
    ]
    result = blocktrn.batch(decks, out="out", workers=1)
    assert result.cases["size"].dropna().to_dict() == {1: 2, 2: pytest.approx(5000)}
    assert result.cases["size [kg]"].dropna().to_dict() == {3: 7000}
    assert result.units["size"] == "MWh"
    assert list(result.cases["metrics.error"]) == [-1] * 3 and not result.failed


def test_a_live_pool_keeps_its_worker_and_keeps_namesake_modules_apart(plant, watch):
    write(Path("other"), "plugin.py", Path("plugin.py").read_text())
    write(Path("other"), "neighbour.py", "FACTOR = 5")
    other = write(Path("other"), "plant.yaml", Path("base.yaml").read_text().replace("offset", "../offset"))
    with open_pool(workers=1) as pool:
        for x in (1, 2):
            outcomes = pool.evaluate([Case.of(deck, overrides={"it.x": x}) for deck in (plant, other)])
            assert [outcome.metrics["y"] for outcome in outcomes] == [2 * x + 10, 5 * x + 10]
    assert len(set(watch.runs(column=1))) == 1


def test_a_warning_reads_the_same_for_every_weather(tmp_path):
    day = {"simulation.duration": "1 day"}
    result = blocktrn.batch("saguaro_orc", weather=["tucson", "daggett"], overrides=day, workers=1, out=tmp_path / "b")
    (warning,) = set(result.cases["warnings"])
    assert "generated from monthly means" in warning
