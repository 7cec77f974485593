"""Supercritical CO2 cycles: balances, limits, refusals, and a plant on the map."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import blocktrn
from blocktrn import InputError
from blocktrn.cycles.document import load_cycle
from blocktrn.cycles.mapping import Limits, map_bounds
from support import assert_sound, bench

NAME = "sco2_recompression"
LOSSY = {
    "primary_exchanger_pressure_drop": "1 %",
    "recuperator_cold_pressure_drop": "200 kPa",
    "recuperator_hot_pressure_drop": "2 %",
    "cooler_pressure_drop": "50 kPa",
    "generator_efficiency": 0.97,
    "motor_efficiency": 0.95,
}


def metrics(at=None, **overrides):
    return blocktrn.cycle(NAME, overrides=overrides, at=at).metrics


@pytest.mark.parametrize(
    "at", [None, {"source_temperature": 620, "source_flow": 50, "compressor_inlet_temperature": 36}]
)
@pytest.mark.parametrize("overrides", [{}, LOSSY, LOSSY | {"recompression_fraction": 0}, {"recuperator_pinch": 4}])
def test_energy_and_exergy_balance(overrides, at):
    result = blocktrn.cycle(NAME, overrides=overrides, at=at)
    found = result.metrics
    assert result.summary["heating_curves"]["cooler"]["heat_kw"][-1] == pytest.approx(found["rejected_heat"], rel=1e-6)
    parts = found["net_power"] + found["exergy_destruction"] + found["exergy_to_coolant"]
    assert parts == pytest.approx(found["exergy_input"], rel=1e-6)
    assert min(each["value"] for each in result.summary["exergy_destruction"].values()) > -1e-3


def test_conductance_is_the_integral_along_the_recuperator():
    result = blocktrn.cycle(NAME, overrides={"recompression_fraction": 0, "compressor_inlet_temperature": 33})
    start, end = (result.states[name]["enthalpy"] for name in ("cooler_inlet", "turbine_outlet"))
    passed = (np.arange(300) + 0.5) / 300 * (end - start)
    hot, cold = (
        PropsSI("T", "H", 1000 * (state["enthalpy"] + passed), "P", 1000 * state["pressure"], "CO2")
        for state in (result.states["cooler_inlet"], result.states["compressor_outlet"])
    )
    assert result.metrics["mass_flow"] * (end - start) * np.mean(1 / (hot - cold)) == pytest.approx(1375, rel=0.01)


def test_pinch_and_conductance_describe_the_same_cycle():
    by_pinch = metrics(recuperator_pinch=6)
    assert min(by_pinch[f"{end}_temperature_recuperator_pinch"] for end in ("low", "high")) == pytest.approx(6)
    by_conductance = metrics(recuperator_conductance=by_pinch["recuperator_conductance"])
    assert by_conductance["thermal_efficiency"] == pytest.approx(by_pinch["thermal_efficiency"])


def test_the_best_fraction_beats_its_neighbours_and_the_simple_cycle():
    best = metrics(recompression_fraction="best")
    for other in (0, best["recompression_fraction"] - 0.03, best["recompression_fraction"] + 0.03):
        assert metrics(recompression_fraction=other)["thermal_efficiency"] < best["thermal_efficiency"]


@pytest.mark.parametrize("overrides", [LOSSY, {"recompression_fraction": 0}])
def test_off_design_returns_to_the_design(overrides):
    design, again = metrics(**overrides), metrics({"source_temperature": 700}, **overrides)
    assert {name: again[name] for name in design} == pytest.approx(design, rel=1e-5)


def test_off_design_responses():
    design = metrics()
    for at in ({"source_temperature": 640}, {"source_flow": 45}, {"compressor_inlet_temperature": 55}):
        assert metrics(at)["net_power"] < 0.95 * design["net_power"]
    assert metrics({"source_flow": 85})["turbine_inlet_pressure"] == pytest.approx(design["turbine_inlet_pressure"])
    assert "design speed" in blocktrn.cycle(NAME, at={"source_flow": 40}).warnings[-1]


@pytest.mark.parametrize(
    ("overrides", "at", "message"),
    [
        ({"compressor_inlet_temperature": 25}, None, "compressor: .* could condense"),
        ({}, {"compressor_inlet_temperature": 25}, "compressor: .* could condense"),
        ({"compressor_inlet_pressure": "30 MPa"}, None, "turbine: its inlet"),
        ({"turbine_efficiency": 0.2}, None, "turbine: there is no net work"),
        ({"turbine_inlet_temperature": 200}, None, "recuperator: the exhaust arrives"),
        ({"recompression_fraction": 0.8}, None, "recuperator: "),
        ({"source_temperature": 650}, None, "primary exchanger: the temperatures cross"),
        ({"source_return_temperature": 400}, None, "primary exchanger: the temperatures cross"),
        ({}, {"source_temperature": 30}, "primary exchanger: a source at 30"),
    ],
)
def test_impossible_cycles_name_the_component(overrides, at, message):
    with pytest.raises(InputError, match=message):
        metrics(at, **overrides)


def test_a_power_block_runs_on_the_map(tmp_path):
    file = tmp_path / "salt.yaml"
    file.write_text(f"extends: cycles/{NAME}\nturbine_inlet_temperature: 555\ncold_temperature_range: [48, 60]\n")
    block = {"type": "power_cycle", "cycle": str(file), "condensing_temperature": 53}
    result = bench(block, {"inlet": (60, 540)}, fluid="solar_salt")
    assert_sound(result)
    exact = blocktrn.cycle(file, at={"source_temperature": 540, "source_flow": 60, "compressor_inlet_temperature": 53})
    assert result.timeseries["it.net_power"].iloc[0] == pytest.approx(1000 * exact.metrics["net_power"], rel=0.005)


def test_the_default_map_stays_supercritical_and_within_the_design_flow():
    cycle = load_cycle(NAME)
    bounds = map_bounds(cycle, cycle.kind.design(cycle), Limits(), 1.0)
    assert bounds[1, 1] == 1
    assert 31 < bounds[2, 0] < 45 < bounds[2, 1]


@pytest.mark.parametrize(
    ("overrides", "warnings"),
    [
        ({}, 0),
        ({"net_power": "1 MW"}, 1),
        ({"mass_flow": 20}, 1),
        ({"recuperator_conductance": 137.5, "net_power": "1 MW"}, 0),
        ({"net_power": "1 MW", "recuperator_pinch": 10}, 0),
    ],
)
def test_a_new_size_with_the_old_recuperators_is_warned_of(overrides, warnings):
    assert (
        sum("size is changed" in warning for warning in blocktrn.cycle(NAME, overrides=overrides).warnings) == warnings
    )
