"""What users wrote or stored with an earlier release still works. The files here are our own earlier output."""

import shutil
from pathlib import Path

import pytest
from promised.surface import surface

import blocktrn
from support import ROOT

HERE = Path(__file__).parent


def test_no_public_name_has_gone_or_changed_its_unit():
    now = surface()
    for line in (HERE / "names.txt").read_text(encoding="utf-8").splitlines():
        owner, _, names = line.partition(" =")
        assert owner in now
        assert set(names.split()) - set(now[owner]) == set(), owner


def test_every_public_name_is_in_the_manual():
    manual = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("python.md", "writing-a-block.md"))
    names = set(blocktrn.__all__) - {"__version__"}
    assert {name for name in names if f"`{name}`" not in manual and f"`{name}(" not in manual} == set()


@pytest.fixture
def format_1(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(HERE / "format_1", tmp_path / "format_1"))


@pytest.mark.usefixtures("format_1")
def test_a_result_of_format_1_opens_whole_and_its_deck_gives_the_same():
    stored, fresh = blocktrn.load_result("run"), blocktrn.run("deck.yaml")
    assert stored.metrics == pytest.approx(fresh.metrics)
    assert stored.units == fresh.units
    for table in ("timeseries", "profiles"):
        assert getattr(stored, table).index.equals(getattr(fresh, table).index)
        assert getattr(stored, table).to_numpy() == pytest.approx(getattr(fresh, table).to_numpy())
    assert "A tank that is heated" in blocktrn.report("run").read_text(encoding="utf-8")


@pytest.mark.usefixtures("format_1")
def test_a_batch_of_format_1_opens_whole():
    stored = blocktrn.load_batch("batch")
    assert list(stored.cases["status"]) == ["ok", "ok"]
    assert stored.cases["stored"][1] == pytest.approx(blocktrn.run("deck.yaml").metrics["stored"])
    assert stored.timeseries(1).attrs["units"] == {"tank.heat_loss": "W"}
    assert "tank.volume" in blocktrn.report("batch").read_text(encoding="utf-8")
