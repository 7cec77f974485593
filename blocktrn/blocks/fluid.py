"""Fluids as tables over temperature, and the functions that read them, in set-up and compiled code alike.

Enthalpy is linear between the table's points, so `temperature` is its exact inverse and a stream's energy
means the same to every block. Beyond a fluid's range its properties keep their values at the limit.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ..expressions.units import ZERO_CELSIUS
from ..kernels import kernel

FluidTable: TypeAlias = Any
"""A block's fluid parameter: a Fluid in `setup`, its table in `step`."""

Property: TypeAlias = float | Callable[[np.ndarray], Any]

LOWEST, HIGHEST = -100.0, 1300.0
_POINTS = int(HIGHEST - LOWEST) + 1  # one a kelvin
_INDEX_MASK = 2 ** _POINTS.bit_length() - 1
_ENTHALPY, _ENTROPY, _DENSITY, _SPECIFIC_HEAT, _CONDUCTIVITY, _VISCOSITY, _INVERSE, _RECIPROCAL = range(8)


@dataclass(frozen=True, eq=False, kw_only=True)
class Fluid:
    """A single-phase fluid. Each property is a constant or a function of an array of °C, in SI units."""

    name: str
    minimum_temperature: float
    maximum_temperature: float
    density: Property
    specific_heat: Property
    conductivity: Property
    viscosity: Property
    aliases: tuple[str, ...] = ()
    doc: str = ""

    @functools.cached_property
    def table(self) -> np.ndarray:
        grid = np.linspace(LOWEST, HIGHEST, _POINTS)
        within_range = np.clip(grid, self.minimum_temperature, self.maximum_temperature)
        table = np.empty((_RECIPROCAL + 1, _POINTS))
        for row, value in enumerate((self.density, self.specific_heat, self.conductivity, self.viscosity)):
            table[_DENSITY + row] = value(within_range) if callable(value) else value
        if not np.all(np.isfinite(table[_DENSITY:_INVERSE]) & (table[_DENSITY:_INVERSE] > 0)):
            raise ValueError(f"the properties of {self.name} must be positive over its whole range")
        heat = (table[_SPECIFIC_HEAT, 1:] + table[_SPECIFIC_HEAT, :-1]) / 2
        for row, rises in ((_ENTHALPY, heat), (_ENTROPY, heat * np.diff(np.log(grid + ZERO_CELSIUS)))):
            table[row] = np.concatenate(([0.0], np.cumsum(rises)))
            table[row] -= table[row, int(-LOWEST)]
        # For evenly spaced enthalpies, their temperatures: where the inverse starts looking.
        even = np.linspace(table[_ENTHALPY, 0], table[_ENTHALPY, -1], _POINTS)
        table[_INVERSE] = np.interp(even, table[_ENTHALPY], grid)
        # Kelvin per J/kg in each interval, and last those even points per J/kg, which spare two divisions.
        table[_RECIPROCAL] = np.append(1 / heat, 1 / (even[1] - even[0]))
        table.flags.writeable = False
        return table

    def __getitem__(self, index: tuple[int, int]) -> float:
        return float(self.table[index])


@kernel(check_bounds=False)
def _interval(position: float) -> int:
    """The table interval at `position`; a safe index even for NaN."""
    # The mask changes nothing, but shows numba that it need not allow for a negative index.
    return int(min(max(0.0, position), _POINTS - 2.0)) & _INDEX_MASK


@kernel(check_bounds=False)
def _look_up(fluid: FluidTable, row: int, celsius: float) -> float:
    return _interpolate(fluid, row, celsius - LOWEST)


@kernel(check_bounds=False)
def _interpolate(fluid: FluidTable, row: int, position: float) -> float:
    index = _interval(position)
    return fluid[row, index] + (position - index) * (fluid[row, index + 1] - fluid[row, index])


@kernel
def enthalpy(fluid: FluidTable, celsius: float) -> float:
    """Specific enthalpy in J/kg, zero at 0 °C."""
    return _look_up(fluid, _ENTHALPY, celsius)


@kernel(check_bounds=False)
def temperature(fluid: FluidTable, specific_enthalpy: float) -> float:
    """The temperature in °C at which `enthalpy` has this value."""
    even_point = (specific_enthalpy - fluid[_ENTHALPY, 0]) * fluid[_RECIPROCAL, _POINTS - 1]
    index = _interval(_interpolate(fluid, _INVERSE, even_point) - LOWEST)
    # Seldom needed, so that the branches are well predicted.
    while fluid[_ENTHALPY, index + 1] < specific_enthalpy and index < _POINTS - 2:
        index = (index + 1) & _INDEX_MASK
    while fluid[_ENTHALPY, index] >= specific_enthalpy and index > 0:
        index = (index - 1) & _INDEX_MASK
    return _invert(fluid, specific_enthalpy, index)


@kernel(check_bounds=False)
def temperature_near(fluid: FluidTable, specific_enthalpy: float, guess: float) -> float:
    """`temperature` without a search.

    It is exact if `guess` has the right whole degree. Otherwise it is off by the guess's error times the
    relative difference in specific heat between there and the answer.
    """
    return _invert(fluid, specific_enthalpy, _interval(guess - LOWEST))


@kernel(check_bounds=False)
def _invert(fluid: FluidTable, specific_enthalpy: float, index: int) -> float:
    return LOWEST + index + (specific_enthalpy - fluid[_ENTHALPY, index]) * fluid[_RECIPROCAL, index]


@kernel
def entropy(fluid: FluidTable, celsius: float) -> float:
    """Specific entropy in J/(kg K), zero at 0 °C."""
    return _look_up(fluid, _ENTROPY, celsius)


@kernel
def density(fluid: FluidTable, celsius: float) -> float:
    """Density in kg/m³."""
    return _look_up(fluid, _DENSITY, celsius)


@kernel
def specific_heat(fluid: FluidTable, celsius: float) -> float:
    """Specific heat in J/(kg K)."""
    return _look_up(fluid, _SPECIFIC_HEAT, celsius)


@kernel
def conductivity(fluid: FluidTable, celsius: float) -> float:
    """Thermal conductivity in W/(m K)."""
    return _look_up(fluid, _CONDUCTIVITY, celsius)


@kernel
def viscosity(fluid: FluidTable, celsius: float) -> float:
    """Dynamic viscosity in Pa s."""
    return _look_up(fluid, _VISCOSITY, celsius)


@kernel
def mixed_temperature(fluid: FluidTable, flow_a: float, celsius_a: float, flow_b: float, celsius_b: float) -> float:
    """The temperature of two flows mixed. With no flow at all, that of the first."""
    if flow_b <= 0.0:
        return celsius_a
    if flow_a <= 0.0:
        return celsius_b
    heat = flow_a * enthalpy(fluid, celsius_a) + flow_b * enthalpy(fluid, celsius_b)
    return temperature(fluid, heat / (flow_a + flow_b))
