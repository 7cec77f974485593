"""Convection in and around a trough's receiver, after Forristall (2003).

Equation numbers are those of Soysal (2017), section 4.2. Gas temperatures are in kelvin and liquid ones in °C.
Where Forristall switches between two correlations, these take the larger or blend them, so nothing jumps.
"""

import math
from typing import NamedTuple

import numpy as np

from blocktrn import FluidTable, conductivity, kernel, specific_heat, viscosity

from ..constants import GRAVITY
from ..curves import polynomial

_PASCALS_PER_TORR = 133.322
_LAMINAR, _TURBULENT = 2300.0, 4000.0  # Reynolds numbers; the width of the transition is an assumption
_ZHUKAUSKAS = ((0.75, 0.4), (0.51, 0.5), (0.26, 0.6), (0.076, 0.7))  # table 4.2
# Laminar Nusselt number over plug diameter / tube diameter, constant first: ssc's fit to Forristall's table.
_PLUGGED = np.array([4.411, 7.686, -42.979, 104.570, -109.702, 41.402])


class Gas(NamedTuple):
    """Values at 300 K and powers of temperature, which follow CoolProp within 3 % from 250 to 900 K."""

    conductivity: float
    conductivity_power: float
    viscosity: float
    viscosity_power: float
    prandtl: float
    gas_constant: float
    interaction: float  # this and the next from table 4.1
    molecule_centimetres: float


AIR = Gas(0.02638, 0.80, 1.854e-5, 0.725, 0.705, 287.05, 1.571, 3.53e-8)
HYDROGEN = Gas(0.1867, 0.73, 8.94e-6, 0.695, 0.68, 4124.2, 1.581, 2.4e-8)


@kernel
def gas_properties(gas: Gas, kelvin: float, pressure: float) -> tuple[float, float]:
    """Conductivity and kinematic viscosity."""
    ratio = kelvin / 300.0
    dynamic = gas.viscosity * ratio**gas.viscosity_power
    return gas.conductivity * ratio**gas.conductivity_power, dynamic * gas.gas_constant * kelvin / pressure


@kernel
def _rayleigh(gas: Gas, one: float, other: float, diameter: float, kinematic: float) -> float:
    return GRAVITY * 2 * abs(one - other) / (one + other) * diameter**3 * gas.prandtl / kinematic**2


@kernel
def annulus_conductance(gas: Gas, pressure: float, inner: float, outer: float, absorber: float, glass: float) -> float:
    """W/(m K) between two diameters: conduction through a gas of any rarity (4.9), or natural convection (4.13)."""
    mean = (absorber + glass) / 2
    conducts, kinematic = gas_properties(gas, mean, pressure)
    free_path = 2.331e-22 * mean / (pressure / _PASCALS_PER_TORR * gas.molecule_centimetres**2)
    gap = inner / 2 * math.log(outer / inner) + gas.interaction * free_path * (inner / outer + 1)
    buoyancy = gas.prandtl * _rayleigh(gas, absorber, glass, inner, kinematic) / (0.861 + gas.prandtl)
    return conducts * max(math.pi * inner / gap, 2.425 * buoyancy**0.25 / (1 + (inner / outer) ** 0.6) ** 1.25)


@kernel
def outside_coefficient(diameter: float, surface: float, air: float, wind: float, pressure: float) -> float:
    """W/(m² K) on a cylinder: Churchill and Chu's for still air, as in ssc, or Zhukauskas's for wind (4.20)."""
    conducts, kinematic = gas_properties(AIR, (surface + air) / 2, pressure)
    rising = _rayleigh(AIR, surface, air, diameter, kinematic) ** (1 / 6)
    best = conducts * (0.6 + 0.387 * rising / (1 + (0.559 / AIR.prandtl) ** (9 / 16)) ** (8 / 27)) ** 2
    conducts, kinematic = gas_properties(AIR, air, pressure)
    for factor, power in _ZHUKAUSKAS:
        best = max(best, conducts * factor * (wind * diameter / kinematic) ** power * AIR.prandtl**0.37)
    return best / diameter


@kernel
def reynolds_number(fluid: FluidTable, flow: float, celsius: float, diameter: float, plug: float) -> float:
    return 4 * flow / (math.pi * (diameter + plug) * viscosity(fluid, celsius))


@kernel
def _prandtl(fluid: FluidTable, celsius: float) -> float:
    return viscosity(fluid, celsius) * specific_heat(fluid, celsius) / conductivity(fluid, celsius)


@kernel
def nusselt_number(reynolds: float, prandtl: float, wall_prandtl: float, plug_ratio: float) -> float:
    """For developed flow: laminar at uniform flux, or Gnielinski's (4.4) with Forristall's factor for the wall."""
    laminar = polynomial(_PLUGGED, plug_ratio) if plug_ratio > 0.0 else 4.364
    if reynolds <= _LAMINAR:
        return laminar
    developed = max(reynolds, _TURBULENT)
    friction = (1.82 * math.log10(developed) - 1.64) ** -2 / 8
    turbulent = friction * (developed - 1000) * prandtl / (1 + 12.7 * math.sqrt(friction) * (prandtl ** (2 / 3) - 1))
    share = min((reynolds - _LAMINAR) / (_TURBULENT - _LAMINAR), 1.0)
    return laminar + share * max(turbulent * (prandtl / wall_prandtl) ** 0.11 - laminar, 0.0)


@kernel
def film_conductance(fluid: FluidTable, flow: float, bulk: float, wall: float, diameter: float, plug: float) -> float:
    """W/(m K) from the tube's wall to the liquid (4.2)."""
    reynolds = reynolds_number(fluid, flow, bulk, diameter, plug)
    nusselt = nusselt_number(reynolds, _prandtl(fluid, bulk), _prandtl(fluid, wall), plug / diameter)
    return math.pi * diameter * nusselt * conductivity(fluid, bulk) / (diameter - plug)
