"""A packed bed whose fluid and filler share one temperature at each height: McMahan (2006), appendix B.

A node's state is its energy, scaled to run from 0 at the fluid's lowest temperature to 1 at its highest.
Working in energy conserves it exactly, whatever the properties do. The fluid's enthalpy is a polynomial in
that energy, so that the inner loop needs no table and vectorises.
"""

import functools
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from blocktrn import FluidTable, conductivity, enthalpy, kernel, temperature

Curve: TypeAlias = tuple[float, float, float, float, float]

_FIT_POINTS = 101
_VECTOR = 4  # nodes; a draft skips whole vectors, so that it reads each as the last pass wrote it
_FLUSHES = 4  # after the front has crossed the bed this often, nothing changes any more
_EXTRA_NODES = 50  # a bed of few nodes takes longer to flush


class EnthalpyFit(NamedTuple):
    coefficients: np.ndarray
    temperature: np.ndarray  # the same kind of fit, for its slope
    conductivity: np.ndarray  # of the fluid
    energy_span: float  # J/m³ from 0 to 1
    error: float  # K


@functools.lru_cache(maxsize=64)  # a batch asks again for each case
def fit_enthalpy(fluid: FluidTable, fluid_mass: float, solid_capacity: float) -> EnthalpyFit:
    """For a bed with this much fluid (kg/m³) and this heat capacity of filler (J/(m³ K))."""
    celsius = np.linspace(fluid.minimum_temperature, fluid.maximum_temperature, _FIT_POINTS)
    heats = np.array([enthalpy(fluid, point) for point in celsius])
    energies = fluid_mass * (heats - heats[0]) + solid_capacity * (celsius - celsius[0])
    scaled = energies / energies[-1]
    coefficients = np.polynomial.polynomial.polyfit(scaled, heats, 4)
    fitted = [temperature(fluid, fluid_enthalpy(as_curve(coefficients), energy)) for energy in scaled]
    others = (
        np.polynomial.polynomial.polyfit(scaled, y, 4) for y in (celsius, [conductivity(fluid, t) for t in celsius])
    )
    return EnthalpyFit(
        coefficients, next(others), next(others), float(energies[-1]), float(np.abs(fitted - celsius).max())
    )


@kernel
def as_curve(c: np.ndarray) -> Curve:
    return c[0], c[1], c[2], c[3], c[4]


@kernel
def held_value(c: Curve, energy: float) -> float:
    """The polynomial, held at its end values beyond the fluid's range."""
    return fluid_enthalpy(c, min(max(energy, 0.0), 1.0))


@kernel
def fluid_enthalpy(c: Curve, energy: float) -> float:
    """The polynomial, continued in straight lines beyond the fluid's range."""
    x = min(max(energy, 0.0), 1.0)
    return c[0] + energy * (c[1] + x * (c[2] + x * (c[3] + x * c[4])))


@kernel
def slope(c: Curve, energy: float) -> float:
    x = min(max(energy, 0.0), 1.0)
    inside = c[1] + x * (2 * c[2] + x * (3 * c[3] + x * 4 * c[4]))
    return inside if energy <= 1.0 else c[1] + c[2] + c[3] + c[4]


def energy_at(c: Curve, fluid: FluidTable, celsius: float) -> float:
    """The inverse of `fluid_enthalpy`, by Newton's method."""
    energy, target = 0.5, enthalpy(fluid, celsius)
    for _ in range(12):
        energy -= (fluid_enthalpy(c, energy) - target) / slope(c, energy)
    return energy


@kernel(check_bounds=False, reorder=True)
def push_through(
    energies: np.ndarray, curve: Curve, parcel: float, parcels: float, inlet: float, outlet_only: bool
) -> float:
    """Push parcels of fluid in at node 0 (equation B.10), and return the mean enthalpy of what comes out.

    `parcel` is one node's fluid over a node's energy span, in kg/J. With `outlet_only`, nodes that cannot
    affect the outlet in time are skipped, which leaves `energies` of no further use.
    """
    count = len(energies)
    # Bounds the work for a wild iterate: past this, fluid leaves as it came.
    courant = parcel * min(slope(curve, 0.0), slope(curve, 1.0))
    worked = min(parcels, _FLUSHES * (count + _EXTRA_NODES) / courant)
    passes = math.ceil(worked)
    total = (parcels - worked) * inlet
    for done in range(passes):
        share = min(1.0, worked - done)
        # Unsigned indices spare numba its test for negative ones, which would stop vectorising.
        first = np.uint64(max(0, count - (passes - done) - 1) // _VECTOR * _VECTOR if outlet_only else 0)
        moved, upstream = share * parcel, inlet
        for node in range(first, np.uint64(count)):
            heat = fluid_enthalpy(curve, energies[node])
            energies[node] += moved * (upstream - heat)
            upstream = heat
        total += share * upstream
    return total / parcels
