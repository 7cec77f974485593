"""Units, arithmetic and conditionals. The references are analytic."""

import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import blocktrn

CONSTANTS = {"hot": "300 degC", "cold": "120 °C", "h": 4, "hours": "6 h", "turns": 3, "flow": "2 kg/s"}


def deck(**sections):
    blocks = {"e": {"type": "equation", **sections.pop("equations", {})}}
    return {"simulation": {"duration": "4 h"}, "constants": CONSTANTS, "blocks": blocks, **sections}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("1 + 2 * 3 ^ 2", 19),
        ("-2 ^ 2", -4),
        ("2 ** 3 ** 2", 512),
        ("2 ^ -1", 0.5),
        ("1e5 / 1_000", 100),
        ("10min in s", 600),
        ("1 year in h", 8760),
        ("10340 m² in ha", 1.034),
        ("3600 kJ/h in kW", 1),
        ("1 MWe in kW", 1000),
        ("2.5 kJ/(kg K) in J/kg/K", 2500),
        ("2.5 kJ/kg-K in J/(kg*K)", 2500),
        ("0.4 W/m2 K * 10 m2 * 5 K in W", 20),
        ("1 Btu/(lb degF) in J/(kg K)", 4186.8),
        ("60 L/min in m^3/h", 3.6),
        ("3 1/h in 1/day", 72),
        ("85 %", 0.85),
        ("0.5 in %", 50),
        ("sin(30 deg)", 0.5),
        ("asin(0.5) in deg", 30),
        ("572 degF in degC", 300),
        ("-40 °F in C", -40),
        ("573.15 K in degC", 300),
        ("hot in K", 573.15),
        ("hot - 10 K in degC", 290),
        ("hot - cold in K", 180),
        ("600 K - hot in K", 26.85),
        ("(hot + cold) / 2 in degF", 410),
        ("0.25 * hot + 0.75 * cold", 165),
        ("1 - kelvin(cold) / kelvin(hot)", 1 - 393.15 / 573.15),
        ("flow * 2 kJ/(kg K) * (hot - cold) in kW", 720),
        ("8 kWh / h in kWh", 2),  # the constant, because of the spaces
        ("8 kWh/h in kW", 8),
        ("5 MW * hours in MWh", 30),
        ("1 kW/(m2*h) in W/m2/hours", 1000),
        ("5 MW * (min(hours, 1 h)) in MWh", 5),
        ("hot > 500 K", 1),
        ("if(cold < hot <= 300 degC and not flow == 0, 5 kW, 0) in W", 5000),
        ("1 if hot < cold or false else 2", 2),
        ("if(h > 5, 1 / (h - 4), 3)", 3),
        ("max(1 kW, 2000 W, 0) in kW", 2),
        ("clip(7, 0, 5) + floor(2.7) + ceil(2.1) + round(2.5) + mod(-1, 5) + abs(-1)", 18),
        ("sqrt(16 m2) in m", 4),
        ("ln(exp(2)) + log10(1000) + cos(pi)", 4),
        ("50 $/MWh * 2 GWh in USD", 100_000),
    ],
)
def test_values(formula, value):
    assert blocktrn.run(deck(metrics={"m": formula})).metrics["m"] == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("1 kW + 1 kg/s", "cannot combine"),
        ("1 kW in MWh", "expected a value in MWh"),
        ("hot > 200", "Give the number a unit"),
        ("hot - 10 degC in degC", "differences in K"),
        ("hot + cold in degC", "sum or multiple"),
        ("flow * hot", "kelvin"),
        ("10,340 m2", "ambiguous"),
        ("10 340", "ambiguous"),
        ("1.034.000", "ambiguous"),
        ("max(1,500, 2)", "ambiguous"),
        ("1 kw", "Did you mean 'kW'"),
        ("1 mW", "Did you mean 'MW'"),
        ("1 month", "unknown unit"),
        ("5 MW*hours", "may be the unit, or the deck's own"),
        ("30 MWh/hours", "spaces around /"),
        ("5 MW*h", "spaces around *"),
        ("5 MW/turns", "spaces around /"),
        ("100 m2 * alpha", "unknown name 'alpha'"),
        ("100 mt", "unknown unit"),
        ("1 MBtu", "unknown unit"),
        ("2 flow", "put * before"),
        ("hott", "Did you mean 'hot'"),
        ("sqr(2)", "Did you mean 'sqrt'"),
        ("log(2)", "ln or log10"),
        ("1 / 0", "no finite value"),
        ("9 ^ 9 ^ 9", "no finite value"),
        ("1e999", "too large"),
        ("(" * 500 + "1" + ")" * 500, "deep"),
        ("1 +" * 500 + "1", "deep"),
        ("__import__('os').system('true')", "cannot read"),
        ("clock.hour", "integral()"),
        ("m + 1", "in terms of itself"),
    ],
)
def test_refusals(formula, words):
    (problem,) = blocktrn.check(deck(metrics={"m": formula}))
    assert words in str(problem)


def test_the_same_text_follows_the_names_of_each_deck():
    one = deck(metrics={"m": "8 kWh / h"})
    assert blocktrn.run(one).units["m"] == "J"
    assert blocktrn.run(one | {"constants": {}}).units["m"] == "W"


def test_a_bare_number_takes_no_unit_from_a_product_of_constants():
    sized = deck(metrics={"m": "size"}) | {"constants": {"hours": "6 h", "size": "5 MW * hours"}}
    assert blocktrn.run(sized, overrides={"constants.size": 40}).metrics["m"] == 40


def test_previous_values_accumulate_and_chain():
    equations = {
        "energy": "previous(energy, 1 kWh) + 2 kW * clock.step in kWh",
        "count": "previous(count) + 1",
        "late": "previous(previous(count, 8), 9)",
        "lagged": "previous(lagged, hot) - 1 K",
    }
    series = blocktrn.run(deck(equations=equations)).timeseries
    assert list(series["e.energy"]) == pytest.approx([3, 5, 7, 9])
    assert list(series["e.late"]) == [9, 8, 1, 2]
    assert list(series["e.lagged"]) == [299, 298, 297, 296]


def test_an_equation_that_depends_on_itself_is_asked_for_its_unit():
    (problem,) = blocktrn.check(deck(equations={"energy": "previous(energy) + 2 kWh"}))
    assert "in kWh" in str(problem)


def test_metrics_sum_up_a_run():
    metrics = {
        "total": "integral(e.power) in kWh",
        "average": "mean(e.power) in kW",
        "least": "minimum(e.power) in kW",
        "most": "max(e.power) in kW",
        "last": "final(e.power) in kW",
        "hours_high": "integral(e.power > 2 kW) in h",
        "load_factor": "average / most in %",
        "undefined": "total / integral(0 kW)",
    }
    result = blocktrn.run(deck(equations={"power": "clock.hour * 1 kW"}, metrics=metrics))
    values = list(result.metrics.values())
    assert values[:-1] == pytest.approx([8, 2, 0.5, 3.5, 3.5, 2, 400 / 7])
    assert math.isnan(values[-1])
    assert result.summary["metrics"]["undefined"]["value"] is None
    assert set(result.monthly) == {"total", "hours_high"}


WORDS = "( ) , + - * / ^ < == if else in and not 0 1 2.5 1e300 hot h flow kW degC K m2 % [ ] e.x previous min mean"


@settings(max_examples=400)
@given(st.one_of(st.lists(st.sampled_from(WORDS.split()), max_size=9).map(" ".join), st.text(max_size=12)))
def test_any_text_gives_a_result_or_a_clear_error(text):
    for sections in ({"equations": {"x": text}}, {"equations": {"x": 1}, "metrics": {"m": text}}):
        problems = blocktrn.check(deck(**sections))
        assert all(problem.where and problem.cause and problem.remedy for problem in problems)
        if not problems:
            with contextlib.suppress(blocktrn.RunError):
                assert blocktrn.run(deck(**sections)).summary["solver"]["steps"] == 4
