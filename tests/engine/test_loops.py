"""Convergence, trial and committed state, and frozen decisions. The references are analytic."""

import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import blocktrn
from support import assert_sound, write

PLUGIN = str(Path(__file__).with_name("own_blocks.py"))


def run(blocks, steps=3, **simulation):
    simulation = {"step": "1 h", "duration": f"{steps} h", **simulation}
    return blocktrn.run({"plugins": [PLUGIN], "simulation": simulation, "blocks": blocks})


def solve(steps=1, **equations):
    result = run({"e": {"type": "equation", **equations}}, steps)
    assert result.summary["solver"]["unconverged_steps"] == 0
    return result.timeseries.iloc[-1]


@pytest.mark.parametrize(
    ("formula", "root"),
    [
        ("cos(x)", 0.7390851332),
        ("0.999 * x + 1", 1000),  # substitution would take 14,000 sweeps
        ("10 - 4 * x", 2),  # substitution diverges
        ("1 - x", 0.5),  # substitution cycles
        ("clip(200 * (0.3 - x), 0, 1)", 60 / 201),  # a stiff controller that saturates
        ("min(x + 0.7, 180)", 180),  # a plateau: the residual does not change
        ("exp(-5 * x)", 0.2653449330),
    ],
)
def test_a_loop_finds_its_fixed_point(formula, root):
    assert solve(x=formula)["e.x"] == pytest.approx(root, rel=1e-5)


@given(st.lists(st.floats(-0.3, 0.3), min_size=9, max_size=9), st.lists(st.floats(-50, 50), min_size=3, max_size=3))
def test_contracting_linear_systems_are_solved(gains, offsets):
    rows = [gains[3 * i : 3 * i + 3] for i in range(3)]
    equations = {
        f"x{i}": " + ".join([*(f"{g!r} * x{j}" for j, g in enumerate(rows[i])), repr(offsets[i])]) for i in range(3)
    }
    x = solve(**equations).to_numpy()
    for row, offset, value in zip(rows, offsets, x, strict=True):
        assert value == pytest.approx(row @ x + offset, abs=1e-3)


def test_state_advances_once_a_step_however_often_a_loop_calls_the_block():
    result = blocktrn.run(
        {
            "plugins": [PLUGIN],
            "simulation": {"duration": "5 h"},
            "blocks": {"c": {"type": "counter", "x": "c.y / 2"}},
            "log": {"ports": ["c", "c.counts"]},
        }
    )
    assert result.summary["solver"]["mean_iterations"] > 3
    assert list(result.timeseries["c.count"]) == [1, 2, 3, 4, 5]
    assert list(result.timeseries["c.counts[2]"]) == [2, 4, 6, 8, 10]
    for index, y in enumerate(result.timeseries["c.y"]):
        assert y == pytest.approx(math.cos(y / 2) + index, rel=1e-5)


def test_an_output_that_step_does_not_set_is_zero():
    assert list(run({"c": {"type": "counter"}}).timeseries["c.sometimes"]) == [0, 7, 0]


def test_blocks_outside_loops_take_one_sweep_in_any_order():
    result = run({"a": {"type": "counter", "x": "z.y"}, "z": {"type": "counter", "x": 0}}, steps=1)
    assert result.summary["solver"]["mean_iterations"] == 1
    assert result.timeseries["a.y"].iloc[0] == pytest.approx(math.cos(1))


def test_a_flipping_decision_is_frozen_and_reported():
    result = run({"t": {"type": "switch", "measured": "t.on"}})
    assert result.summary["solver"]["unconverged_steps"] == 0
    assert result.summary["solver"]["frozen_steps"] == {"t": 3}
    assert any("frozen" in warning for warning in result.warnings)


@pytest.mark.parametrize("relay", ["a_first", "z_last"])
@pytest.mark.parametrize(("flips", "states"), [(5, [1, 0, 1]), (4, [0, 0, 0])])
def test_where_a_decision_freezes_does_not_depend_on_the_order_of_calls(relay, flips, states):
    blocks = {"t": {"type": "switch", "measured": f"{relay}.on"}, relay: {"type": "equation", "on": "t.on"}}
    assert list(run(blocks, max_flips=flips).timeseries["t.on"]) == states


@pytest.mark.parametrize("flips", [1, 2, 3, 4])
def test_a_decision_settles_where_its_block_says(flips):
    result = run({"t": {"type": "eager_switch", "measured": "t.on"}}, max_flips=flips)
    assert list(result.timeseries["t.on"]) == [1, 1, 1]


def test_a_comparison_in_a_formula_freezes_too():
    values = solve(on="if(heat < 0.5, 1, 0)", heat="on")
    assert values["e.on"] == values["e.heat"]
    assert values["e.on"] in (0, 1)


def test_a_loop_without_a_solution_is_counted_and_described():
    result = run({"e": {"type": "equation", "x": "1 - floor(x + 0.5)"}})
    solver = result.summary["solver"]
    assert solver["unconverged_steps"] == 3
    first = solver["unconverged"][0]
    assert (first["time"], first["loop"], first["port"]) == ("1 Jan 01:00", ["e.x"], "e.x")
    assert len(first["iterates"]) == 4
    assert any("did not converge" in warning for warning in result.warnings)


def test_too_many_unconverged_steps_stop_the_run():
    with pytest.raises(blocktrn.RunError, match=r"3 steps did not converge.*1 Jan 01:00.*e\.x"):
        run({"e": {"type": "equation", "x": "1 - floor(x + 0.5)"}}, steps=9, max_unconverged_steps=2)


def test_the_clock_follows_the_calendar():
    clock = {"type": "equation", "h": "clock.hour", "d": "clock.day", "m": "clock.month", "t": "clock.time in day"}
    rows = run({"e": clock}, steps=48, start="31 Dec").timeseries
    assert list(rows.iloc[0]) == pytest.approx([0.5, 365, 12, 364 + 1 / 24])
    assert list(rows.iloc[24]) == pytest.approx([0.5, 1, 1, 365 + 1 / 24])
    assert str(rows.index[-1]) == "2002-01-02 00:00:00"


@pytest.mark.parametrize(("temperature_only", "sweeps"), [(False, 2), (True, 1)])
def test_a_block_that_reads_only_its_inlets_temperature_is_not_called_for_the_flow(tmp_path, temperature_only, sweeps):
    plugin = f"""
        from blocktrn import Block, Input, StreamIn, StreamOut

        class Driver(Block):
            flow = Input("kg/s")
            inlet, outlet = StreamIn(temperature_only={temperature_only}), StreamOut()

            def step(params, inputs, outputs, state, clock):
                outputs.outlet.mass_flow, outputs.outlet.temperature = inputs.flow, inputs.inlet.temperature
    """
    blocks = {
        "a": {"type": "driver", "fluid": "water", "flow": "clock.hour * (1 kg/s)"},
        "b": {"type": "splitter", "fraction": 0},
    }
    deck = {"plugins": [str(write(tmp_path, "driver.py", plugin))], "simulation": {"duration": "3 h"}, "blocks": blocks}
    deck |= {"connections": ["a.outlet -> b.inlet", "b.outlet_1 -> a.inlet"], "log": {"ports": ["a.inlet.mass_flow"]}}
    result = blocktrn.run(deck)
    assert_sound(result)
    assert result.summary["solver"]["mean_iterations"] == sweeps
    assert list(result.timeseries["a.inlet.mass_flow"]) == [0.5, 1.5, 2.5]
