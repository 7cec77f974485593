import pytest
from hypothesis import given
from hypothesis import strategies as st

from blocktrn.components.power.moist_air import humidity, saturated_air, saturation_enthalpy, saturation_humidity
from support import bench_in_weather


def cooling(kind, weather, **settings):
    result, rows = bench_in_weather({"type": kind, "design_heat": "1 MW", "heat": "1 MW", **settings}, {}, weather)
    return rows.iloc[0], result.warnings


@pytest.mark.parametrize(("dry", "wet", "pressure"), [(35, 20, 101325), (10, 8, 101325), (42, 18, 92000)])
def test_moist_air_agrees_with_coolprop(dry, wet, pressure):
    """From another tool. Ours leaves out the enhancement factor of 1.004."""
    from CoolProp.CoolProp import HAPropsSI

    state = ("T", dry + 273.15, "P", pressure)
    assert humidity(dry, wet, pressure) == pytest.approx(HAPropsSI("W", *state, "B", wet + 273.15), abs=2e-4)
    assert saturation_enthalpy(dry, pressure) == pytest.approx(HAPropsSI("H", *state, "R", 1), rel=0.01)


@given(st.floats(-40, 85), st.floats(70_000, 105_000), st.floats(-30, 70))
def test_saturated_air_is_found_from_its_enthalpy_whatever_the_guess(celsius, pressure, guess):
    found = saturated_air(saturation_enthalpy(celsius, pressure), pressure, guess)
    assert found == pytest.approx((celsius, saturation_humidity(celsius, pressure)), abs=1e-6)


def test_a_wet_tower_meets_its_design_point():
    row, _ = cooling("wet_cooling", {"wet_bulb": 20, "dry_bulb": 30})
    assert row["condensing_temperature"] == pytest.approx(20 + 5 + 10 + 3)
    assert row["parasitic_power"] == pytest.approx(10e3)
    # In warm air, evaporation alone carries most of the heat: 0.41 kg/s would carry all of it.
    assert 0.8 * 0.41 < row["water_use"] * 4 / 5 < 1.05 * 0.41


def test_a_wet_tower_follows_the_wet_bulb_by_less_than_one_to_one():
    cool = cooling("wet_cooling", {"wet_bulb": 10, "dry_bulb": 15})[0]["condensing_temperature"]
    assert 28 < cool < 38


def test_dry_cooling_follows_the_air_and_the_load_down_to_its_minimum():
    assert cooling("dry_cooling", {"dry_bulb": 30}, heat="500 kW")[0]["condensing_temperature"] == 38
    assert cooling("dry_cooling", {"dry_bulb": -20})[0]["condensing_temperature"] == 15


@pytest.mark.parametrize("kind", ["wet_cooling", "dry_cooling"])
def test_running_for_part_of_a_step_keeps_the_temperature_and_scales_the_costs(kind):
    whole, part = cooling(kind, {})[0], cooling(kind, {}, heat="250 kW", run_fraction=0.25)[0]
    assert part["condensing_temperature"] == pytest.approx(whole["condensing_temperature"])
    for cost in ("parasitic_power", "water_use"):
        assert part[cost] == pytest.approx(whole[cost] / 4)
        assert cooling(kind, {}, heat=0)[0][cost] == 0


def test_cooling_that_is_too_small_is_reported():
    assert "design_heat" in cooling("wet_cooling", {}, heat="50 MW")[1][0]
