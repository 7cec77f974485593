"""`extends` and `--set`."""

import pytest

import blocktrn
from support import write

BASE = """
    title: Base
    simulation: {step: 1 h, duration: 2 h}
    constants: {size: 2 kW}
    blocks:
      supply: {type: source, fluid: water, mass_flow: 2, temperature: 20}
      control: {type: equation, signal: 0.5}
      pump: {type: pump, rated_flow: 4 kg/s, rated_power: size, power_exponent: 2}
    connections:
      - supply.outlet -> pump.inlet
      - control.signal -> pump.signal
    metrics:
      power: mean(pump.power) in W
    log: {ports: [supply, control.signal, pump.power]}
"""


@pytest.fixture
def variant(tmp_path):
    write(tmp_path, "plants/base.yaml", BASE)
    return lambda text="": write(tmp_path, "variant.yaml", f"extends: plants\\base.yaml\n{text}")


@pytest.mark.parametrize(
    ("text", "power"),
    [
        ("", 500),
        ("constants: {size: 4 kW}", 1000),
        ("blocks: {pump: {rated_power: 8 kW}}", 2000),
        ("blocks: {pump: {type: Pump, rated_power: 8 kW}}", 2000),
        ("blocks: {pump: {power_exponent: remove}}", 1000),
        ("blocks: {pump: {signal: 0.25}}", 125),
        ("blocks: {control: {signal: 0.25}}", 125),
        ("blocks: {control: remove}", 2000),
        ("blocks: {control: null}", 2000),
        ("blocks:\n  control:\n", 500),
        ("disconnect: [pump.signal]", 2000),
        ("connections: [control.signal / 2 -> pump.signal]", 125),
    ],
)
def test_a_variant_states_only_what_differs(variant, text, power):
    assert blocktrn.run(variant(text)).metrics["power"] == pytest.approx(power)


def test_a_block_can_be_put_into_a_stream(variant):
    text = (
        "blocks: {tee: {type: splitter, fraction: 0}}\nconnections: [supply -> tee.inlet, tee.outlet_1 -> pump.inlet]"
    )
    assert blocktrn.run(variant(text)).summary["balance"]["mass_error"] == 0


def test_a_swap_drops_the_old_parameters_and_says_what_wiring_it_drops(variant):
    result = blocktrn.run(variant("blocks: {pump: {type: splitter, fraction: 1}}\nmetrics: {power: remove}"))
    assert result.summary["blocks"]["pump"] == {"type": "splitter", "fluid": "water"}
    assert "supply.outlet -> pump.inlet" in result.summary["provenance"]["deck"]["connections"]
    assert ["control.signal -> pump.signal" in warning for warning in result.warnings] == [True]
    assert "pump.power" not in result.timeseries


def test_a_problem_is_placed_in_the_file_that_has_it(variant):
    (problem,) = blocktrn.check(variant("blocks: {pump: remove}"))
    assert problem.where.file.endswith("base.yaml")
    assert (problem.where.line, problem.cause) == (12, "metrics.power: unknown block 'pump'")


@pytest.mark.parametrize(
    ("overrides", "power"),
    [
        ({"pump.rated_power": "4 kW"}, 1000),
        ({"pump.rated_power": 4000}, 1000),
        ({"constants.size": "4"}, 1000),  # in the constant's own unit
        ({"pump.signal": 1}, 2000),
        ({"control.signal": "if(clock.hour < 1, 1, 0)"}, 1000),
        ({"control.signal": "clock.step / 1 h", "simulation.step": "15 min"}, 125),
    ],
)
def test_overrides(variant, overrides, power):
    assert blocktrn.run(variant(), overrides=overrides).metrics["power"] == pytest.approx(power)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("pumpp.rated_power", "Did you mean 'pump'"),
        ("pump.rated_powr", "Did you mean 'rated_power'"),
        ("constants.sise", "Did you mean 'size'"),
        ("control.signl", "Did you mean 'signal'"),
        ("simulation.stepp", "Did you mean 'step'"),
        ("size", "block.parameter"),
    ],
)
def test_a_mistyped_override_is_never_ignored(variant, path, words):
    (problem,) = blocktrn.check(variant(), overrides={path: 1})
    assert str(problem).startswith(f"--set {path}: ")
    assert words in str(problem)


def test_a_loaded_deck_can_be_run_again_with_changes_and_stays_as_it_was(variant):
    deck = blocktrn.load(variant(), overrides={"pump.power_exponent": 1})
    assert blocktrn.run(deck, overrides={"pump.signal": 0.25}).metrics["power"] == pytest.approx(500)
    assert blocktrn.run(deck).metrics["power"] == pytest.approx(1000)


def test_the_resolved_deck_in_the_provenance_runs_to_the_same_result(variant):
    first = blocktrn.run(variant("blocks: {pump: {rated_flow: 5}}"), overrides={"constants.size": "3 kW"})
    assert blocktrn.run(first.summary["provenance"]["deck"]).metrics == first.metrics
    assert len(first.summary["provenance"]["files"]) == 2


@pytest.mark.parametrize(
    ("value", "doubted"), [("3", True), ("3 W", False), ("3000", False), ("0", False), ("remove", False)]
)
def test_a_bare_number_far_from_the_value_that_it_replaces_is_doubted(variant, value, doubted):
    expected = ["pump.rated_power: a bare number is in W, so this is 3 W, in place of size (2000 W). Write its unit."]
    assert blocktrn.load(variant(), overrides={"pump.rated_power": value}).warnings == expected * doubted
    assert blocktrn.load(variant(f"blocks: {{pump: {{rated_power: {value}}}}}")).warnings == expected * doubted


@pytest.mark.parametrize("path", ["dispatch.peak_start", "constants.peak_start"])
def test_an_hour_may_be_written_as_on_a_clock(path):
    def electricity(start):
        overrides = {"simulation.duration": "1 day", "simulation.start": "1 Jun", path: start}
        return blocktrn.run("segs6_peak", overrides=overrides).metrics["net_electricity"]

    assert electricity("21:30") == electricity("21.5 h") != electricity("21 h")


@pytest.mark.parametrize("source", ["tuscon", "missing.epw"])
def test_a_mistyped_weather_source_is_placed_where_it_was_typed(tmp_path, source):
    deck = write(tmp_path, "site.yaml", f"extends: saguaro_orc\nblocks:\n  weather: {{source: {source}}}")
    assert "site.yaml:3: weather.source: " in str(blocktrn.check(deck)[0])
    assert str(blocktrn.check("saguaro_orc", weather=source)[0]).startswith("--weather: ")


def test_a_deck_that_is_edited_between_loads_is_read_afresh(tmp_path):
    for title in ("one", "two", "one"):
        assert (
            blocktrn.load(write(tmp_path, "a.yaml", f"title: {title}\nblocks: {{e: {{type: equation}}}}")).title
            == title
        )
    twice = write(tmp_path, "a.yaml", "title: one\ntitle: two\nblocks: {e: {type: equation}}")
    assert [len(blocktrn.check(twice)) for _ in range(2)] == [1, 1]
