import csv
import json

import pytest
from typer.testing import CliRunner

import blocktrn
from blocktrn.cli import app
from blocktrn.cycles.document import load_cycle
from support import write


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*words):
    return CliRunner().invoke(app, words, catch_exceptions=False)


@pytest.mark.parametrize("name", ["coolidge", "coolidge.yaml", "cycles/coolidge.yaml", "cycles\\coolidge"])
def test_a_bundled_cycle_is_found_from_anywhere(name):
    assert load_cycle(name).params.turbine_inlet_pressure == 1034e3


def test_a_variant_has_units_and_constants_and_displaces_alternatives(tmp_path):
    text = """
        extends: coolidge
        constants: {hot: 572 degF}
        turbine_inlet_temperature: hot - 10 K
        evaporating_temperature: 392 degF
        net_power: 0.3 MW
        recuperator_effectiveness: remove
    """
    path = write(tmp_path, "mine.yaml", text)
    metrics = blocktrn.cycle(path, overrides={"constants.hot": 482}).metrics
    assert (metrics["turbine_inlet_temperature"], metrics["net_power"]) == pytest.approx((240, 300))
    assert metrics["turbine_inlet_pressure"] == pytest.approx(751, abs=2)
    assert "recuperator_pinch" not in metrics


def test_a_bare_number_takes_no_unit_from_the_name_of_a_constant():
    cycle = {
        "extends": "coolidge",
        "constants": {"hours": "2 h", "heat": "100 kW * hours"},
        "net_power": "heat * (1 kW)",
    }
    assert load_cycle(cycle, {"constants.heat": 300}).params.net_power == pytest.approx(300e3)


def test_every_problem_is_listed_with_its_line(tmp_path):
    text = """
        fluid: toluene
        turbine_eficiency: 0.8
        pump_efficiency: 65
        condensing_temperature: 40 kPa
        net_power: 1 MW
        mass_flow: 2
        source_flow_range: [1.2, 0.5]
    """
    done = command("cycle", str(write(tmp_path, "bad.yaml", text)))
    assert done.exit_code == 2
    for words in (
        "bad.yaml: the cycle needs the key turbine_efficiency",
        "bad.yaml:2: unknown key 'turbine_eficiency'. Did you mean 'turbine_efficiency'?",
        "bad.yaml:3: pump_efficiency: 65 is out of range",
        "bad.yaml:4: condensing_temperature",
        "bad.yaml:6: net_power and mass_flow set the same thing",
        "bad.yaml:7: source_flow_range: 1.2 is not below 0.5",
    ):
        assert words in done.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "the file is empty"),
        ("blocks: {}", "a.yaml:1: this is a deck"),
        ("extends: a.yaml", "extending itself"),
        ("extends: colidge", "a.yaml:1: extends: there is no cycle 'colidge'. Did you mean 'coolidge'"),
        ("extends: coolidge\nkind: stirling", "a.yaml:2: kind: 'stirling' is not one of the choices"),
        ("extends: coolidge\nfluid: tolune", "a.yaml:2: fluid: CoolProp has no fluid 'tolune'. Did you mean 'Toluene'"),
        ("extends: coolidge\nfluid: REFPROP::toluene", "CoolProp has no fluid"),
        ("extends: coolidge\n\nturbine_inlet_pressure: 30 bar", "a.yaml:3: turbine: Toluene would enter as a liquid"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, text, words):
    with pytest.raises(blocktrn.InputError, match=words):
        blocktrn.cycle(write(tmp_path, "a.yaml", text))


def test_the_command_prints_json_alone_and_writes_an_offline_page(tmp_path):
    done = command("cycle", "coolidge", "--set", "title=<b>mine</b>", "--json", "--out", "out")
    summary = json.loads(done.stdout)
    assert summary["metrics"]["thermal_efficiency"] == {"value": pytest.approx(0.231, abs=1e-3), "unit": "1"}
    assert summary == json.loads((tmp_path / "out/cycle.json").read_text(encoding="utf-8"))
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["cycle.json"]
    page = blocktrn.report(tmp_path / "out").read_text(encoding="utf-8")
    assert "&lt;b&gt;mine" in page and "<b>mine" not in page
    assert "<script src=" not in page and page.count("<div data-chart=") == 3
    assert blocktrn.cycle(summary["provenance"]["cycle"]).summary["metrics"] == summary["metrics"]


def test_the_figures_show_the_states_and_the_pinch():
    result = blocktrn.cycle("saguaro")
    figures = result.figures()
    assert list(figures["ts_diagram"].data[-1].y) == [state["temperature"] for state in result.states.values()]
    hot, cold, pinch = figures["heating_curves"].data[:3]
    assert (hot.y[0], hot.y[-1], cold.y[-1]) == pytest.approx((120, 300, 204.4))
    assert pinch.y[1] - pinch.y[0] == pytest.approx(result.metrics["boiler_pinch"])


def test_the_command_screens_and_lists_keys(tmp_path):
    done = command("cycle", "coolidge", "--screen", "benzene, toluene,methane", "--out", ".")
    assert "vacuum" in done.stdout and "Methane  condenser" in done.stdout
    with (tmp_path / "screening.csv").open(encoding="utf-8") as file:
        assert {row["fluid"] for row in csv.DictReader(file)} == {"Benzene", "Toluene"}
    assert "Did you mean 'Benzene'" in command("cycle", "coolidge", "--screen", "benzen").stderr
    assert "recuperator_effectiveness" in command("cycle", "--keys").stdout
    assert command("cycle").exit_code == command("cycle", "coolidge", "--map", "--screen", "all").exit_code == 2


@pytest.mark.parametrize(("option", "value"), [("--at", "source_flow"), ("--screen", ",")])
def test_an_option_without_a_value_is_named(option, value):
    done = command("cycle", "saguaro", option, value)
    assert done.exit_code == 2 and done.stderr.startswith(option)


def test_init_copies_cycles_and_the_copy_is_then_used(tmp_path):
    assert "blocktrn cycle cycles" in command("init", "coolidge_reheat").stdout
    copy = tmp_path / "cycles/coolidge.yaml"
    copy.write_text(copy.read_text(encoding="utf-8").replace("1034", "900"), encoding="utf-8")
    assert load_cycle("coolidge_reheat").params.turbine_inlet_pressure == 900e3
    names = {path.as_posix() for path in blocktrn.init("saguaro_physical")}
    assert names == {"saguaro_physical.yaml", "saguaro_orc.yaml", "cycles/saguaro.yaml"}
