import json
from pathlib import Path

import pytest

import blocktrn

BOWL = {
    "simulation": {"duration": "1 h"},
    "constants": {"a": "1 m", "b": 1},
    "blocks": {"it": {"type": "equation", "y": "(a / (1 m) - 3)^2 + (b - 2.4)^2 + 1"}},
    "metrics": {"y": "mean(it.y)", "total": "a + b * 1 m in cm"},
}
BOUNDS = {"constants.a": "0:10", "constants.b": (0, 6)}


def best(result):
    return [float(value) for value in result.best.values()]


def test_a_constraint_holds_and_the_same_seed_gives_the_same_search(tmp_path):
    """The nearest point to (3, 2.4) on a + b = 4."""
    options = {"minimize": "y", "subject_to": "total <= 4 m"}
    result = blocktrn.optimize(BOWL, BOUNDS, workers=1, out=tmp_path, **options)
    assert best(result) == pytest.approx([2.3, 1.7], abs=0.03)
    assert 399 < result.metrics["total"] <= 400
    assert result.warnings == []
    assert blocktrn.run(tmp_path / "best.yaml").metrics == result.metrics
    assert blocktrn.optimize(BOWL, BOUNDS, workers=2, **options).summary == result.summary


def test_whole_numbers():
    result = blocktrn.optimize(BOWL, BOUNDS, minimize="y", whole="constants.b", workers=1)
    assert best(result) == pytest.approx([3, 2], abs=0.02)
    assert set(result.cases["constants.b"]) <= set("0123456")


def test_the_global_method_finds_the_deeper_of_many_hollows():
    ripples = {"it.y": "(b - 4.5)^2 / 10 - cos(12 * (b - 4.5))"}
    result = blocktrn.optimize(
        BOWL, {"constants.b": "0:6"}, minimize="y", method="global", overrides=ripples, workers=1
    )
    assert best(result) == pytest.approx([4.5], abs=0.01)


def test_failed_cases_are_avoided(command):
    """The plant's x may not be under -100."""
    options = ["--set=metrics.y=(mean(it.y) + 100)^2", "--minimize=y", "--workers=1", "--json"]
    summary = json.loads(command("optimize", "plant.yaml", "--vary=it.x=-400:100", *options).stdout)
    assert float(summary["best"]["inputs"]["it.x"]) == pytest.approx(-50, abs=1)
    assert any(case["error"] and not case["feasible"] for case in summary["cases"])
    assert "cases failed" in summary["warnings"][0]


def test_the_best_deck_runs_from_anywhere_and_a_bound_is_told(command, monkeypatch):
    Path("other.csv").write_text("offset\n" + "20\n" * 8760)
    options = ["--vary=it.x=1:5", "--maximize=y", "--set=data.source=other.csv", "--workers=1"]
    assert "it.x is at its upper bound" in command("optimize", "plant", *options).stdout
    again = command("optimize", "results/plant-optimize/best.yaml", *options, "--out=results/plant-optimize")
    assert again.exit_code == 2
    monkeypatch.chdir("results")
    assert blocktrn.run("plant-optimize/best.yaml").metrics == {"y": 30}


def test_an_impossible_constraint_gives_no_deck(tmp_path):
    with pytest.raises(blocktrn.RunError, match=r"for y <= 0\.5, the best was 1"):
        blocktrn.optimize(BOWL, BOUNDS, minimize="y", subject_to=["y < 0.5"], out=tmp_path, workers=1, max_runs=40)
    assert [path.name for path in tmp_path.iterdir()] == ["optimize.json"]

    (tmp_path / "best.yaml").touch()
    with pytest.raises(blocktrn.RunError, match="from an earlier search"):
        blocktrn.optimize(BOWL, BOUNDS, minimize="y", subject_to=["y < 0.5"], out=tmp_path, workers=1, max_runs=2)


def test_a_search_that_is_cut_short_says_so():
    result = blocktrn.optimize(BOWL, BOUNDS, minimize="y", max_runs=10, workers=1)
    assert len(result.cases) == 10
    assert not result.summary["converged"]
    assert "before it had converged" in result.warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"maximize": "y"}, "one objective"),
        ({"minimize": "lcoe"}, "economics"),
        ({"subject_to": "total"}, "cannot read the constraint"),
        ({"subject_to": "total > 3 kg"}, "expected a value in cm"),
        ({"vary": {"constants.a": "5:1"}}, "the lower first"),
        ({"vary": {"it.x": "1:5", "blocks.it.x": "6:9"}}, "given twice"),
        ({"vary": {"constants.c": "1:5"}}, "--vary constants.c"),
        ({"whole": "constants.b", "method": "local"}, "cannot vary whole numbers"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(blocktrn.InputError, match=message):
        blocktrn.optimize(BOWL, **{"vary": BOUNDS, "minimize": "y", "workers": 1} | options)
