import json
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import blocktrn
from blocktrn.cli import app
from blocktrn.economics.distributions import read_distribution


@pytest.mark.parametrize(
    ("text", "mean", "deviation"),
    [
        ("uniform(2, 8) kW", 5, 3**0.5),
        ("Triangular(0 %, 3 %, 6 %)", 3, 1.5**0.5),
        ("triangular(0, 0, 3)", 1, 0.5**0.5),
        ("normal(-4, 2) $/(kW year)", -4, 2),
        ("normal(0, 1, 0, 99)", (2 / np.pi) ** 0.5, (1 - 2 / np.pi) ** 0.5),
    ],
)
def test_distributions_have_their_moments(text, mean, deviation):
    values = read_distribution(text).quantiles((np.arange(20_000) + 0.5) / 20_000)
    assert (values.mean(), values.std()) == pytest.approx((mean, deviation), rel=1e-3)


@pytest.mark.parametrize(
    "text",
    ["uniform(3, 1)", "triangular(1, 5, 3)", "normal(1, 0)", "uniform(1 kW, 2 MW)", "uniform(1,500)", "beta(1, 2)"],
)
def test_a_doubtful_distribution_is_refused(text):
    with pytest.raises(blocktrn.InputError):
        read_distribution(text)


def test_costs_alone_need_one_simulation(plant):
    vary = {"economics.prices.steam_cycle": "uniform(500, 1500) $/kW", "economics.lifetime": "uniform(29, 31)"}
    own = {"economics.uncertain.economics.prices.sulfur": "triangular(0.1, 0.15, 0.2)"}
    result = blocktrn.uncertainty(plant, vary, overrides=own, samples=100)
    assert Path("runs.log").read_text().count("set up") == result.summary["simulations"] == 1
    assert result.failed == 0
    percentiles = result.statistics["capital_cost"]["percentiles"]
    assert [percentiles["10"], percentiles["90"]] == pytest.approx([6.15e6 * 1.33, 14.15e6 * 1.33], rel=0.025)
    assert [driver["path"] for driver in result.drivers][:2] == list(vary)
    assert result.drivers[0]["coefficient"] > 0.95
    assert blocktrn.uncertainty(plant, vary, overrides=own, samples=100).summary == result.summary
    assert blocktrn.uncertainty(plant, vary, overrides=own, samples=100, seed=1).statistics != result.statistics


def test_physical_inputs_are_simulated_and_failures_are_told(plant):
    vary = ["--vary=constants.load=uniform(0.2, 1.2)", "--vary=economics.fixed_om=normal(50, 1)"]
    done = CliRunner().invoke(
        app, ["uncertainty", plant, *vary, "--samples=20", "--workers=1", "--out=out", "--report"]
    )
    summary = json.loads(Path("out/uncertainty.json").read_text())
    assert done.exit_code == 1
    assert "4 samples have no lcoe" in done.stdout
    assert "4 samples have no lcoe" in Path("out/report.html").read_text(encoding="utf-8")
    assert summary["drivers"][0] == {"path": "constants.load", "coefficient": pytest.approx(-1, abs=0.02)}
    case = next(case for case in summary["cases"] if not case["error"])
    assert blocktrn.run(plant, overrides=case["inputs"]).metrics == case["metrics"]


def test_a_mistyped_path_is_bad_input(plant):
    with pytest.raises(blocktrn.InputError, match=r"--vary economics\.prise.*Did you mean"):
        blocktrn.uncertainty(plant, {"economics.prise": "uniform(1, 2)"})
    with pytest.raises(blocktrn.InputError, match="no input is uncertain"):
        blocktrn.uncertainty(plant)
