import pytest

import blocktrn


@pytest.mark.parametrize(
    ("overrides", "warned"),
    [
        ({}, False),
        ({"storage.hot_temperature": 450}, True),
        ({"storage.nodes": 3}, True),
        ({"field.outlet_temperature": 360, "field.minimum_outlet_temperature": 360}, True),
    ],
)
def test_a_bed_that_fills_but_cannot_discharge_is_warned_of(overrides, warned):
    period = {"simulation.step": "1 h", "simulation.start": "1 Jun", "simulation.duration": "90 day"}
    result = blocktrn.run("segs6_thermocline_direct", overrides=period | overrides)
    assert any("too cool to discharge" in warning for warning in result.warnings) == warned
