import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import blocktrn
from blocktrn import conductivity, density, enthalpy, entropy, specific_heat, temperature, viscosity
from blocktrn.blocks.fluid import temperature_near
from support import bench

FLUIDS = blocktrn.fluids()


def properties(name, celsius):
    return [function(FLUIDS[name], celsius) for function in (density, specific_heat, conductivity, viscosity)]


# From another tool: SAM's correlations, evaluated separately. They check the typing, not the correlations.
@pytest.mark.parametrize(
    ("name", "celsius", "expected"),
    [
        ("solar_salt", 550, (1740.2, 1537.6, 0.5475, 1.1906e-3)),
        ("caloria_ht43", 300, (675.11, 2770, 0.0825, 0.41181e-3)),
        ("hitec_xl", 200, (2074.7, 1479, 0.519, 24.928e-3)),
        ("therminol_vp1", 390, (707.63, 2602.4, 0.077841, 0.14905e-3)),
        ("hitec", 450, (1750.2, 1560, 0.29685, 1.63e-3)),
        ("dowtherm_q", 300, (753.59, 2501.5, 0.081281, 0.18202e-3)),
        ("dowtherm_rp", 100, (973.41, 1858.5, 0.12101, 3.0329e-3)),
    ],
)
def test_correlations_are_typed_as_published(name, celsius, expected):
    assert properties(name, celsius) == pytest.approx(expected, rel=1e-4)


# From another tool: CoolProp. Its oils are separate fits, apart from Syltherm, which ours re-expresses.
@pytest.mark.parametrize(
    ("name", "theirs", "temperatures", "tolerance", "viscosity_tolerance"),
    [
        ("water", "Water", (3, 25, 64, 97, 155, 195), 0.005, 0.01),
        ("therminol_vp1", "INCOMP::TVP1", (100, 250, 390), 0.01, 0.06),
        ("therminol_66", "INCOMP::T66", (100, 200, 300), 0.01, 0.06),
        ("dowtherm_q", "INCOMP::DowQ", (100, 200, 300), 0.01, 0.06),
        ("syltherm_800", "INCOMP::S800", (0, 200, 390), 1e-4, 1e-4),
    ],
)
def test_properties_agree_with_coolprop(name, theirs, temperatures, tolerance, viscosity_tolerance):
    from CoolProp.CoolProp import PropsSI

    for celsius in temperatures:
        expected = [PropsSI(key, "T", celsius + 273.15, "P", 2e6, theirs) for key in "DCLV"]
        assert properties(name, celsius)[:3] == pytest.approx(expected[:3], rel=tolerance)
        assert properties(name, celsius)[3] == pytest.approx(expected[3], rel=viscosity_tolerance)


def test_xceltherm_carries_the_heat_of_the_saguaro_design_point():
    """From a paper: 1081 kW at 19.3 % from 11.75 kg/s cooled from 300 to 120 °C (McMahan, table 5.1)."""
    oil = blocktrn.fluid("Xceltherm®600")
    assert 11.75 * (enthalpy(oil, 300) - enthalpy(oil, 120)) == pytest.approx(1081e3 / 0.193, rel=0.003)


@given(st.sampled_from(list(FLUIDS)), st.floats(-250, 2000))
def test_temperature_inverts_enthalpy_even_outside_the_range(name, celsius):
    assert temperature(FLUIDS[name], enthalpy(FLUIDS[name], celsius)) == pytest.approx(celsius, abs=1e-9)


@pytest.mark.parametrize("name", FLUIDS)
def test_enthalpy_and_entropy_are_integrals_of_the_specific_heat(name):
    fluid = FLUIDS[name]
    celsius = np.linspace(fluid.minimum_temperature, fluid.maximum_temperature, 999)
    heats = np.array([specific_heat(fluid, point) for point in celsius])
    for function, slopes in ((enthalpy, heats), (entropy, heats / (celsius + 273.15))):
        rise = function(fluid, celsius[-1]) - function(fluid, celsius[0])
        assert rise == pytest.approx(np.trapezoid(slopes, celsius), rel=1e-5)


OWN = {
    "temperatures": [0, 100],
    "density": 900,
    "specific_heat": ["1 kJ/(kg K)", 3000],
    "conductivity": 0.1,
    "viscosity": "2 mPa s",
}


def test_a_decks_own_fluid_mixes_by_enthalpy():
    """Analytic: h = 1000 T + 10 T², so equal flows at 0 and 100 °C mix to 61.80 °C."""
    streams = {"inlet_1": (1, 0), "inlet_2": (1, 100)}
    result = bench({"type": "mixer"}, streams, fluid="mine", sections={"fluids": {"mine": OWN}})
    assert result.timeseries["it.outlet.temperature"].iloc[0] == pytest.approx(61.803, abs=0.002)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"density": [1, 2, 3]}, "one for each"),
        ({"temperatures": [100, 0]}, "rising"),
        ({"specific_heat": 2.3}, "out of range"),
        ({"maximum_temperature": 300}, "within the temperatures"),
    ],
)
def test_a_faulty_fluid_is_one_problem(change, words):
    source = {"type": "source", "fluid": "mine", "mass_flow": 1, "temperature": 20}
    (problem,) = blocktrn.check({"fluids": {"mine": OWN | change}, "blocks": {"source": source}})
    assert words in str(problem)


def test_leaving_the_range_is_counted_only_while_the_fluid_flows():
    supply = ("if(clock.hour < 9, 1 kg/s, 0)", "245 degC - clock.hour * 1 K")
    result = bench({"type": "sink"}, {"inlet": supply}, fluid="solar_salt", duration="1 day")
    assert result.summary["warning_steps"] == {"to_inlet.outlet": 2}
    (warning,) = result.warnings
    for expected in ("solar_salt", "238 to 593", "236.5", "2 steps", "1 Jan 08:00"):
        assert expected in warning


@given(st.sampled_from(list(FLUIDS)), st.floats(-250, 2000), st.floats(-0.01, 0.01))
def test_a_close_guess_spares_the_search(name, celsius, error):
    heat = enthalpy(FLUIDS[name], celsius)
    assert temperature_near(FLUIDS[name], heat, celsius + error) == pytest.approx(celsius, abs=1e-4)


@given(st.floats(-300, 2000) | st.floats(45, 55))
def test_temperature_inverts_enthalpy_across_a_peak_in_specific_heat(celsius):
    fluid = blocktrn.Fluid(
        name="uneven",
        minimum_temperature=0,
        maximum_temperature=100,
        density=1,
        specific_heat=lambda t: 1000 + 50_000 * (abs(t - 50) < 3),
        conductivity=1,
        viscosity=1,
    )
    assert temperature(fluid, enthalpy(fluid, celsius)) == pytest.approx(celsius, abs=1e-8)
