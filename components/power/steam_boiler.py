"""How a steam cycle answers to its oil and its condenser. This is reasoned from physics, and fitted to no plant."""

import math

from blocktrn import Record, enthalpy, kernel, specific_heat
from blocktrn.expressions.units import ZERO_CELSIUS

# Clausius and Clapeyron's line through water's boiling points at 1 atm and 100 bar.
_ATMOSPHERE, _BOILING, _SLOPE = 1.01325, 373.12, 4743.0
_LOG_AT_INFINITY = math.log(_ATMOSPHERE) + _SLOPE / _BOILING
# At a given pressure only superheat and reheat follow the oil, and they are the lesser part of the heat.
_SUPERHEAT_SHARE = 0.25
_NEWTON_STEPS = 20
_HIGHEST_GUESS = 1.2
_LINEAR = 1e-5  # a last step this small is taken along the tangent


@kernel
def boiling_point(bar: float) -> float:
    """Of water in °C, within 2 K from 1 to 200 bar."""
    return _SLOPE / (_LOG_AT_INFINITY - math.log(bar)) - ZERO_CELSIUS


@kernel
def boil(params: Record, inlet: float, flow: float) -> tuple[float, float]:
    """The heat over the design's, and the oil's return temperature.

    The oil cools by a fixed multiple of its excess over the boiling point, since it pinches there and the feed
    water takes a fixed share of the heat. The turbine is choked, so pressure is in proportion to heat, down to
    the pressure that its valves hold.
    """
    fluid, floor, per_joule = params.fluid, params.minimum_pressure_fraction, flow / params.design_heat
    arriving, pressure = enthalpy(fluid, inlet), min(max(flow / params.rated_flow, floor), _HIGHEST_GUESS)
    heat, returning = 0.0, inlet
    for _ in range(_NEWTON_STEPS if flow > 0.0 else 1):
        boiling = boiling_point(pressure * params.steam_pressure)
        returning = inlet - params.cooling_ratio * max(inlet - boiling, 0.0)
        heat = per_joule * (arriving - enthalpy(fluid, returning))
        # How the return and the heat follow the pressure.
        warming = params.cooling_ratio * (boiling + ZERO_CELSIUS) ** 2 / (_SLOPE * pressure) if inlet > boiling else 0.0
        slope = per_joule * specific_heat(fluid, returning) * warming
        change = max((heat - pressure) / (1.0 + slope), floor - pressure)
        if abs(change) <= _LINEAR * pressure:
            returning += warming * change
            return per_joule * (arriving - enthalpy(fluid, returning)), returning
        pressure += change
    return heat, returning


@kernel
def efficiency_ratio(params: Record, inlet: float, condensing: float) -> float:
    """Carnot's efficiency over that at design, with the boiling point as the mean temperature of the heat."""
    design = params.design_boiling_point + ZERO_CELSIUS
    hot = max(design + _SUPERHEAT_SHARE * (inlet - params.design_inlet_temperature), ZERO_CELSIUS)
    cold = max(condensing, params.minimum_condensing_temperature) + ZERO_CELSIUS
    return (1.0 - cold / hot) / (1.0 - (params.design_condensing_temperature + ZERO_CELSIUS) / design)
