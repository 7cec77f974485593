import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import blocktrn
from blocktrn.components.power.steam_boiler import boil, boiling_point
from support import assert_sound, bench

SIZE, HEAT = 35e6, 35e6 / 0.3749
TABLE = [
    [inlet, flow, cold, flow * (1 + (inlet - 390.6) / 200) * (1 - (cold - 41.5) / 300), 294 + 40 * (flow - 1)]
    for inlet, flow, cold in itertools.product((390.6, 350), (0.2, 1.3, 1), (41.5, 60))
]


def run(flow="it.rated_flow", celsius=390.6, step="1 h", duration=None, **settings):
    block = {"type": "Type811", **settings}
    result = bench(block, {"inlet": (flow, celsius)}, step=step, duration=duration, log=["it.starts"])
    assert_sound(result)
    return result.timeseries.rename(columns=lambda name: name.removeprefix("it.")), result.warnings


def steady(flow="it.rated_flow", celsius=390.6, **settings):
    series, warnings = run(flow, celsius, initial_load=1, ramp_rate=1e6, **settings)
    return series.iloc[0], warnings


def test_the_design_point_and_its_electric_loads():
    row, warnings = steady(availability="96 %")
    assert (row.gross_power, row.heat_input, row["outlet.temperature"]) == pytest.approx((SIZE, HEAT, 294))
    assert row.net_power == pytest.approx(0.96 * SIZE * (1 - 0.0055 - 0.02467))
    assert not warnings
    assert steady(0)[0].net_power == pytest.approx(-0.0055 * SIZE)


def test_the_flow_limits_give_the_load_limits():
    assert steady("it.lowest_flow")[0].gross_power == pytest.approx(0.25 * SIZE, rel=1e-3)
    below = steady("0.99 * it.lowest_flow")[0]
    assert (below.gross_power, below.dumped_heat) == (0, below.heat_input)
    above = steady("it.highest_flow + 50 kg/s")[0]
    assert (above.gross_power, above.bypass_flow) == pytest.approx((1.15 * SIZE, 50), rel=1e-3)


def test_cooler_oil_lowers_power_and_return_smoothly():
    falling = "390.6 degC - (clock.hour - 0.5) * 2 K"
    series, warnings = run(celsius=falling, duration="24 h", initial_load=1)
    for column, steepest in (("gross_power", 0.025 * SIZE), ("outlet.temperature", 1)):
        assert np.all((np.diff(series[column]) < 0) & (np.diff(series[column]) > -steepest))
    assert not warnings


@given(st.floats(200, 450), st.floats(0, 3))
def test_the_boiler_finds_the_pressure_that_its_heat_makes(inlet, relative_flow):
    params = blocktrn.load("segs6", overrides={"simulation.duration": "1 day"}).blocks["power_block"].params
    heat, returning = boil(params, inlet, relative_flow * params.rated_flow)
    boiling = boiling_point(params.steam_pressure * max(heat, params.minimum_pressure_fraction))
    assert returning == pytest.approx(inlet - params.cooling_ratio * max(inlet - boiling, 0), abs=1e-5)
    drop = blocktrn.enthalpy(params.fluid, inlet) - blocktrn.enthalpy(params.fluid, returning)
    assert heat * params.design_heat == pytest.approx(relative_flow * params.rated_flow * drop, abs=1e-3)


def test_a_colder_condenser_helps_only_so_far():
    powers = [steady(condensing_temperature=celsius)[0].gross_power for celsius in (60, 41.5, 30, 15)]
    assert powers[0] < powers[1] < powers[2] == powers[3]


@pytest.mark.parametrize(("celsius", "warning"), [(280, "minimum_temperature"), (430, "maximum_temperature")])
def test_oil_out_of_range_is_reported(celsius, warning):
    assert warning in " ".join(steady(celsius=celsius)[1])


def test_salt_at_other_temperatures():
    design = {"fluid": "solar_salt", "design_inlet_temperature": 565, "design_outlet_temperature": 290}
    row, warnings = steady(celsius=565, size="115 MW", design_efficiency=0.41, **design)
    assert (row.gross_power, row.heat_input, row["outlet.temperature"]) == pytest.approx((115e6, 115e6 / 0.41, 290))
    assert not warnings


@pytest.mark.parametrize("step", ["1 min", "10 min", "1 h"])
def test_start_up_and_down_time_do_not_depend_on_the_step(step):
    """Oil from 0 to 2 h and from 3 to 6 h. The second start-up waits until 3.5 h."""
    flow = "if(clock.hour < 2 or 3 < clock.hour < 6, it.rated_flow, 0)"
    series, _ = run(flow, step=step, duration="8 h", ramp_rate=1e6, minimum_down_time=1.5)
    assert series.starts.iloc[-1] == 2
    hours = 8 * series[["gross_power", "startup_heat", "dumped_heat"]].mean() / [SIZE, HEAT, HEAT]
    assert list(hours) == pytest.approx([1.8 + 2.3, 0.4, 0.5], abs=0.015)


def test_power_rises_no_faster_than_the_ramp():
    series, _ = run("it.highest_flow", step="1 min", duration="1 h", ramp_rate="2 %/min", initial_load=0.25)
    expected = np.minimum(0.25 + 0.02 * (np.arange(60) + 0.5), 1.15)
    np.testing.assert_allclose(series.gross_power / SIZE, expected, atol=0.003)
    hourly, _ = run("it.highest_flow", ramp_rate="2 %/min", initial_load=0.25)
    assert hourly.gross_power.iloc[0] / SIZE == pytest.approx(expected.mean(), abs=0.003)


@pytest.mark.parametrize("seed", range(3))
def test_any_supply_keeps_the_laws_and_the_down_time(seed):
    random = np.random.default_rng(seed)
    blocks = {
        name: {"type": "schedule", "values": list(values), "unit": unit, "period": "100 h"}
        for name, values, unit in (
            ("flow", np.maximum(0, random.uniform(-150, 700, 200)), "kg/s"),
            ("oil", random.uniform(200, 400, 150), "degC"),
            ("share", np.minimum(1, random.uniform(0, 8, 600)), "1"),
        )
    }
    blocks["source"] = {"type": "source", "mass_flow": "flow.value * share.value", "temperature": "oil.value"}
    blocks["it"] = {"type": "steam_cycle", "flow_fraction": "share.value"}
    simulation = {"step": "10 min", "duration": "100 h"}
    result = blocktrn.run({"simulation": simulation, "blocks": blocks, "connections": ["source.outlet -> it.inlet"]})
    assert_sound(result)
    series = result.timeseries
    assert np.all(series["it.outlet.temperature"] <= series["source.outlet.temperature"] + 1e-9)
    assert np.all(series["it.gross_power"] <= 0.42 * series["it.heat_input"] + 1e-6)
    rests = [len(list(steps)) for on, steps in itertools.groupby(series["it.running"]) if not on][1:-1]
    assert len(rests) > 5
    assert min(rests) >= 6


def test_a_table_is_interpolated_in_any_order_of_rows():
    row, warnings = steady("0.7 * it.rated_flow", 370.6, condensing_temperature=50.5, performance_table=TABLE)
    assert (row.gross_power / SIZE, row["outlet.temperature"]) == pytest.approx((0.7 * 0.9 * 0.97, 282))
    assert not warnings
    assert "outside performance_table" in " ".join(steady(celsius=395, performance_table=TABLE)[1])


def test_a_regression_of_ones_own():
    fit = {
        "power_coefficients": [-390.6 / 200, 1 / 200, 0, 1, 0, 0, 0, 0, 0, 0],
        "return_coefficients": [254, 0, 0, 40, 0, 0, 0, 0, 0, 0],
    }
    row, warnings = steady("0.7 * it.rated_flow", 380.6, **fit)
    assert (row.gross_power / SIZE, row["outlet.temperature"]) == pytest.approx((0.65, 282))
    assert not warnings


def test_curves_that_miss_the_design_point_are_reported():
    assert "design point" in steady(part_load_coefficients=[0, 0.9])[1][0]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"performance_table": TABLE[1:]}, "no row for 390.6 °C, a flow of 0.2"),
        ({"performance_table": TABLE + TABLE[:1]}, "two rows"),
        ({"performance_table": [row[:4] for row in TABLE]}, "not 5"),
        ({"performance_table": [[390, 100, 40, 9000, 250], [390, 400, 40, 35000, 294]]}, "as fractions"),
        ({"performance_table": TABLE, "maximum_load": 1.5}, "end at a load of 1.3"),
        ({"performance_table": TABLE, "steam_pressure": 90}, "no effect"),
        ({"power_coefficients": [1] * 10}, "return_coefficients are missing"),
        ({"design_inlet_temperature": 280}, "not below design_inlet_temperature"),
        ({"design_inlet_temperature": 300, "design_outlet_temperature": 200}, "water boils at 311"),
        ({"initial_load": 0.1}, "cannot run"),
    ],
)
def test_bad_settings_are_explained(settings, cause):
    with pytest.raises(blocktrn.InputError, match=cause):
        run(**settings)
