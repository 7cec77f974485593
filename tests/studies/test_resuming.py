import signal
import subprocess
import sys
from pathlib import Path

import pytest

import blocktrn
from support import write

BATCH = ("batch", "plant.yaml", "--sweep", "it.x=1:6:1", "--workers", "1", "--out", "out")
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_batch_leaves_no_worker_and_resumes(command, watch, stop):
    arguments = (*BATCH, "--set", "it.gate=4")
    # A test run started in the background would hand down an ignored SIGINT.
    first = watch.start("blocktrn", *arguments, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    watch.until(lambda: 4 in watch.runs() and len(blocktrn.load_batch("out").cases) == 3)
    if stop == "SIGINT":
        second = command(*arguments)
        assert second.exit_code == 2 and "another batch is running" in second.stderr
    first.send_signal(getattr(signal, stop))
    assert first.wait(60) == (130 if stop == "SIGINT" else -9)
    watch.until(lambda: all(map(watch.has_ended, watch.runs(column=1))))

    Path("open").touch()
    assert command(*arguments).exit_code == 0
    assert watch.runs() == [1, 2, 3, 4, 4, 5, 6]
    assert [float(row["y"]) for row in watch.rows()] == [12, 14, 16, 18, 20, 22]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a process with its parent")
def test_a_worker_that_holds_the_interpreter_ends_with_its_parent(plant, watch):
    batch = watch.start("blocktrn", *BATCH, "--set", "it.locks=yes")
    watch.until(watch.runs)
    batch.kill()
    watch.until(lambda: watch.has_ended(watch.runs(column=1)[0]))


@posix
def test_a_full_disk_loses_no_recorded_case(command, watch):
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2500, 2500))

    first = watch.start("blocktrn", *BATCH, preexec_fn=limit_files, stderr=subprocess.PIPE, stdout=subprocess.PIPE)
    _, errors = first.communicate()
    assert first.returncode == 1 and "Free some space" in errors and "Traceback" not in errors
    kept = len(blocktrn.load_batch("out").cases)
    assert 0 < kept < 6

    Path("runs.log").unlink()
    assert command(*BATCH).exit_code == 0
    assert watch.runs() == list(range(kept + 1, 7))
    assert list(blocktrn.load_batch("out").cases.y) == [12, 14, 16, 18, 20, 22]


def test_a_change_to_any_file_behind_a_case_is_noticed(plant, watch):
    def y_after(name, old, new):
        Path(name).write_text(Path(name).read_text().replace(old, new))
        result = blocktrn.batch(plant, out="out")
        assert any(name in warning for warning in result.warnings)
        return result.cases.y[1]

    for _ in range(2):
        assert blocktrn.batch(plant, out="out").cases.y[1] == 12
    assert watch.runs() == [1]
    assert y_after("offset.csv", "10", "20") == 22
    assert y_after("neighbour.py", "2", "30") == 50
    assert y_after("plugin.py", "default=1,", "default=2,") == 80
    assert y_after("base.yaml", "it.y + ", "") == 20


def test_a_deck_edited_during_the_batch_does_not_leave_mixed_results(plant):
    def edit(activity, fraction):
        if activity.startswith("1 of"):
            write(Path(), "new.yaml", "extends: base.yaml\nmetrics: {y: '0'}").replace(plant)

    cases = blocktrn.batch(plant, sweep={"it.x": range(6)}, workers=1, out="out", progress=edit).cases
    assert "changed while the batch ran" in cases.error[1]
    assert set(cases.y.dropna()) == {0}


@posix
@pytest.mark.parametrize("during", ["the cases", "the last writing"])
def test_the_table_holds_the_finished_cases_whenever_interrupts_come(plant, watch, monkeypatch, during):
    save = blocktrn.Batch._save

    def interrupted_save(batch):
        if batch.case_rows:
            signal.raise_signal(signal.SIGINT)
        save(batch)

    def progress(activity, fraction):
        if during == "the cases" and activity.startswith("2 of"):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(blocktrn.Batch, "_save", interrupted_save)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            blocktrn.batch(plant, sweep={"it.x": [1, 2, 3]}, workers=1, out="out", progress=progress)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert [float(row["y"]) for row in watch.rows()] == ([12, 14] if during == "the cases" else [12, 14, 16])
