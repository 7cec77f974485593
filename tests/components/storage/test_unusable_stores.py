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


@pytest.mark.parametrize("kind", ["stratified_store", "sealed_tube_store"])
@pytest.mark.parametrize(("hot", "warned"), [(390.6, False), (450, True)])
def test_so_are_the_other_stores_with_a_thermocline(kind, hot, warned):
    store = {"type": kind, "hours": 6, "design_heat": "design_heat", "hot_temperature": hot, "cold_temperature": "cold"}
    period = {"step": "1 h", "start": "1 Jun", "duration": "30 day"}
    result = blocktrn.run({"extends": "segs6_thermocline_direct", "simulation": period, "blocks": {"storage": store}})
    assert any("too cool to discharge" in warning for warning in result.warnings) == warned
    assert (result.metrics["heat_from_storage"] < 1000) == warned
