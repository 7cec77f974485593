"""Heat loss from an external, cylindrical receiver and its riser.

The correlations are those of Siebers and Kraabel (1984), as SAM's molten-salt receiver applies them.
"""

import math

from blocktrn import Record, kernel
from blocktrn.expressions.units import ZERO_CELSIUS

from ..constants import GRAVITY, STEFAN_BOLTZMANN
from .receiver_convection import AIR, gas_properties

_GROUND_ROUGHNESS, _WIND_HEIGHT = 0.003, 10.0  # m
_ROUGHNESSES = (0.0, 75e-5, 300e-5, 900e-5)  # tube radius over receiver diameter
_SKY_DEPRESSION = 15.0  # K; an assumption, which changes the radiation by about 0.2 %
_GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


@kernel
def forced_nusselt(reynolds: float, roughness: float) -> float:
    """Of a rough cylinder in cross flow. Taking the larger or smaller at each change keeps it continuous."""
    smooth = 0.3 + 0.488 * math.sqrt(reynolds) * (1 + (reynolds / 282_000) ** 0.625) ** 0.8
    rough = 0.0455 * reynolds**0.81
    curves = (
        smooth,
        max(smooth, min(2.57e-3 * reynolds**0.98, rough)),
        max(smooth, min(0.0135 * reynolds**0.89, rough)),
        max(smooth, rough),
    )
    for row in range(3):
        if roughness < _ROUGHNESSES[row + 1]:
            way = (roughness - _ROUGHNESSES[row]) / (_ROUGHNESSES[row + 1] - _ROUGHNESSES[row])
            return curves[row] + way * (curves[row + 1] - curves[row])
    return curves[3]


@kernel
def convection_coefficient(params: Record, surface: float, air: float, wind: float, pressure: float) -> float:
    """Mixed convection in W/(m² K), for temperatures in kelvin and the wind at 10 m."""
    conductivity, kinematic = gas_properties(AIR, air, pressure)
    grashof_per_volume = GRAVITY * max(surface - air, 0.0) / air / kinematic**2  # the height cancels
    natural = 0.098 * grashof_per_volume ** (1 / 3) * (surface / air) ** -0.14 * conductivity

    conductivity, kinematic = gas_properties(AIR, (surface + air) / 2, pressure)
    aloft = math.log(params.tower_height / _GROUND_ROUGHNESS) / math.log(_WIND_HEIGHT / _GROUND_ROUGHNESS)
    diameter = params.receiver_diameter
    reynolds = max(wind, 0.0) * aloft * diameter / kinematic
    forced = forced_nusselt(reynolds, params.tube_diameter / 2 / diameter) * conductivity / diameter
    return (forced**3.2 + natural**3.2) ** (1 / 3.2)


@kernel
def receiver_losses(
    params: Record, absorbed: float, inlet: float, weather: tuple[float, float, float]
) -> tuple[float, float, float]:
    """Radiation, convection and the piping's loss in W, at the set point. `weather` is air °C, wind and pressure."""
    air, outlet = weather[0] + ZERO_CELSIUS, params.outlet_temperature
    lift = ZERO_CELSIUS + params.tube_resistance * absorbed / params.receiver_area
    emitted = -(air**4 + (air - _SKY_DEPRESSION) ** 4) / 2
    for way in _GAUSS_POINTS:
        emitted += (inlet + way * (outlet - inlet) + lift) ** 4 / 2
    mean = (inlet + outlet) / 2
    coefficient = params.convection_factor * convection_coefficient(params, mean + lift, air, weather[1], weather[2])
    return (
        max(0.0, params.emittance * STEFAN_BOLTZMANN * params.receiver_area * emitted),
        max(0.0, coefficient * params.receiver_area * (mean + lift - air)),
        max(0.0, params.piping_conductance * (mean - weather[0])),
    )
