import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import blocktrn
from blocktrn.cli import app
from blocktrn.economics.finance import Finance, appraise
from support import write

DIRECT, MARKED_UP, ENERGY = 8.9e6, 1.33, 43_800


def run(plant, **overrides):
    return blocktrn.run(plant, overrides={path.replace("__", "."): value for path, value in overrides.items()})


def test_costs_and_use_follow_from_the_blocks_sizes(plant):
    result = run(plant)
    expected = {"capital_cost": DIRECT * MARKED_UP, "storage_cost": 150_000 / 48_000, "revenue": 50 * ENERGY}
    expected |= {"capacity_factor": 50, "storage_use": 50, "water_use": 31_536}
    assert {name: result.metrics[name] for name in expected} == pytest.approx(expected)
    assert result.warnings == []
    assert result.summary["economics"]["yearly"][0] == {"name": "fixed_om", "cost": 500_000}
    assert "2016" in result.summary["economics"]["direct"][0]["source"]


def test_the_levelised_costs_are_the_prices_that_break_even(plant):
    terms = {"economics__degradation": "1 %", "economics__tax_credit": "30 %", "economics__variable_om": 3}
    metrics = run(plant, **terms).metrics
    real = run(plant, economics__price=metrics["lcoe"], **terms)
    flat = run(plant, economics__price=metrics["lcoe_nominal"], economics__price_escalation=0, **terms)
    assert [each.metrics["net_present_value"] for each in (real, flat)] == pytest.approx([0, 0], abs=1e-4)
    flows = real.summary["economics"]["cash_flow"]
    assert flows["cash_flow"] @ (1.055 * 1.03) ** -np.arange(1, 31) == pytest.approx(flows["equity"])


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(0, 1), st.floats(0, 0.2), st.floats(0, 0.6), st.integers(1, 30))
def test_debt_that_costs_as_much_as_equity_changes_nothing(debt, rate, tax, term):
    def lcoe(fraction):
        finance = Finance(30, rate, 0, 0, 0.01, fraction, rate / (1 - tax), term, 0, tax, 0, (0.5, 0.5))
        return appraise(finance, 1e6, 1e4, 1e3, 1e3, 0).real

    assert lcoe(debt) == pytest.approx(lcoe(0))


def test_a_variant_adds_and_replaces_lines(plant, tmp_path):
    variant = """
        extends: plant.yaml
        economics:
          prices: {steam_cycle: 1000}
          costs:
            storage: 1000000 $
            land: land_price * 10 ha * power_block.size / (10 MW)
          yearly_costs: {water: 2 $/t * water_use, lease: 10 $/day}
    """
    result = run(write(tmp_path, "variant.yaml", variant), economics__contingency="0 %")
    assert result.metrics["capital_cost"] == pytest.approx((1e7 + 1e6 + 2e5) * 1.26)
    yearly = {line["name"]: line["cost"] for line in result.summary["economics"]["yearly"]}
    assert (yearly["water"], yearly["lease"]) == pytest.approx((63_072, 3650))
    assert blocktrn.run(result.summary["provenance"]["deck"]).metrics == result.metrics


def test_an_empty_section_stays_in_the_resolved_deck_and_can_be_removed(plant):
    resolved = run(plant, economics__price="remove").summary["provenance"]["deck"]
    assert "lcoe" in blocktrn.run(resolved).metrics
    assert "net_present_value" not in blocktrn.run(resolved).metrics
    assert list(run(plant, economics="remove").metrics) == ["net_electricity"]


def test_a_swapped_store_loses_its_line_and_is_not_silently_free(plant, tmp_path):
    priced = write(tmp_path, "priced.yaml", "extends: plant.yaml\neconomics: {costs: {storage: 5 $}}")
    (warning,) = run(priced, storage__type="mystery").warnings
    assert "storage has no cost" in warning
    assert run(priced, storage__type="mystery", economics__costs__storage=0).warnings == []


def test_check_warns_of_what_has_no_default_price():
    done = CliRunner().invoke(app, ["check", "saguaro_storage", "--set", "economics.prices.tank=200"])
    assert "kg of filler" in done.output
    assert "1000 kW of organic_cycle" in done.output
    assert "of tank" not in done.output


def test_a_decks_own_revenue_goes_before_a_price(plant):
    own = run(plant, metrics__revenue="net_electricity * 80 $/MWh in $", economics__price=1)
    assert own.metrics["net_present_value"] == pytest.approx(
        run(plant, economics__price=80).metrics["net_present_value"]
    )
    assert "no effect" in own.warnings[0]


@pytest.mark.parametrize(
    ("days", "start", "years", "warned"),
    [
        (365, "1 Jul", 1, ""),
        (730, 0, 2, ""),
        (400, 0, 1, "35 days"),
        (730, "1 Jul", 1, "365 days"),
        (90, 0, 0, "whole"),
    ],
)
def test_only_whole_years_are_levelised(plant, days, start, years, warned):
    seasonal = {"metrics__net_electricity": "integral(power_block.power * clock.month) in MWh"}
    result = run(plant, simulation__duration=f"{days} day", simulation__start=start, **seasonal)
    expected = run(plant, **seasonal).metrics["lcoe"] if years else math.nan
    assert result.metrics["lcoe"] == pytest.approx(expected, nan_ok=True)
    assert result.summary["economics"]["years_used"] == years
    assert [warned in warning for warning in result.warnings] == [True] * bool(warned)
    json.dumps(result.summary, allow_nan=False)


def test_a_plant_that_yields_nothing_has_no_levelised_cost(plant):
    result = run(plant, constants__load=0)
    assert math.isnan(result.metrics["lcoe"])
    assert "not above zero" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("discount_rate: 5.5", "write 5.5 %"),
        ("discont_rate: 5 %", "Did you mean 'discount_rate'"),
        ("prices: {sulphur: 1}", "Did you mean 'sulfur'"),
        ("prices: {sulfur: 1 $/m2}", "expected a value in $/kg"),
        ("prices: 5", "expected `name: value`"),
        ("costs: {land: 5 $/kW}", "expected a value in $"),
        ("costs: {land: 5 $/W * power_block.power}", "make a metric"),
        ("lifetime: 20.5", "whole number"),
        ("debt_term: 40", "outlasts"),
        ("depreciation: [60 %, 60 %]", "120 %"),
        ("energy: water_use", "is in t"),
        ("price: 1 $/t * water_use / (1 MWh)", "not known before the run"),
        ("uncertain: {economics.price: 5}", "cannot read the distribution"),
    ],
)
def test_a_mistake_is_named_with_its_line(plant, tmp_path, text, message):
    (problem,) = blocktrn.check(write(tmp_path, "bad.yaml", f"extends: plant.yaml\neconomics:\n  {text}"))
    assert message in str(problem)
    assert "bad.yaml:3" in str(problem)


def test_a_fault_in_a_block_is_reported_once(plant):
    (problem,) = blocktrn.check(plant, overrides={"power_block.size": -1, "economics.costs.x": "power_block.size"})
    assert "out of range" in problem.cause
    (problem,) = blocktrn.check(plant, overrides={"storage.type": "careless"})
    assert "cost_basis must give" in problem.cause


def test_recosting_a_stored_result_equals_running_again(plant, tmp_path):
    blocktrn.run(plant, overrides={"economics.costs.land": "land_price * 1 ha"}, out="kept")
    changes = {"economics.prices.sulfur": "3", "economics.depreciation": "20 year", "constants.land_price": "9"}
    again = blocktrn.run(plant, overrides={"economics.costs.land": "land_price * 1 ha"} | changes).summary
    (tmp_path / "plugin.py").unlink()
    done = CliRunner().invoke(app, ["cost", "kept", "--json", *(f"--set={p}={v}" for p, v in changes.items())])
    for key in ("metrics", "economics", "warnings", "provenance"):
        assert json.loads(done.stdout)[key] == again[key]
    assert "storage.sulfur" in CliRunner().invoke(app, ["cost", "kept"]).stdout


def test_recosting_refuses_physics_and_other_files(plant, tmp_path):
    result = run(plant)
    for path in ("constants.load", "power_block.size"):
        with pytest.raises(blocktrn.InputError, match="not a change of cost alone"):
            blocktrn.recost(result, {path: 1})
    with pytest.raises(blocktrn.InputError, match="had no economics"):
        blocktrn.recost(run(plant, economics="remove"))
    damaged = {"{": "not whole JSON", "[]": "not a result", '{"format": 1, "warnings": []}': "not the summary of a run"}
    for text, cause in damaged.items():
        with pytest.raises(blocktrn.InputError, match=cause):
            blocktrn.recost(write(tmp_path, "summary.json", text))
