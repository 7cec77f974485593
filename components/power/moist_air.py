"""Moist air, per kg of dry air. Temperatures are in °C and pressures in Pa."""

import math

from blocktrn import kernel

_DRY_HEAT, _VAPOUR_HEAT, _WATER_HEAT, _LATENT_HEAT = 1006.0, 1860.0, 4186.0, 2.501e6
_MOLAR_MASS_RATIO = 0.621945
_MAGNUS = (610.94, 17.625, 243.04)  # Alduchov and Eskridge (1996)
_MOST_VAPOUR = 0.9  # of the pressure; keeps a wild iterate short of boiling
_MOST_STEPS, _LONGEST_STEP = 60, 10.0
_LAST_STEP = 0.1  # K; the error after it is under a millionth of a kelvin


@kernel
def _vapour_pressure(celsius: float, pressure: float) -> float:
    return min(_MAGNUS[0] * math.exp(_MAGNUS[1] * celsius / (celsius + _MAGNUS[2])), _MOST_VAPOUR * pressure)


@kernel
def saturation_humidity(celsius: float, pressure: float) -> float:
    vapour = _vapour_pressure(celsius, pressure)
    return _MOLAR_MASS_RATIO * vapour / (pressure - vapour)


@kernel
def saturation_enthalpy(celsius: float, pressure: float) -> float:
    return _DRY_HEAT * celsius + saturation_humidity(celsius, pressure) * (_LATENT_HEAT + _VAPOUR_HEAT * celsius)


@kernel
def saturated_air(enthalpy: float, pressure: float, guess: float) -> tuple[float, float]:
    """The temperature and humidity ratio at a `saturation_enthalpy`, by Halley's method with steps kept short."""
    now = guess
    for _ in range(_MOST_STEPS):
        vapour, per_kelvin = _vapour_pressure(now, pressure), 1.0 / (now + _MAGNUS[2])
        per_dry = 1.0 / (pressure - vapour)
        ratio, latent = _MOLAR_MASS_RATIO * vapour * per_dry, _LATENT_HEAT + _VAPOUR_HEAT * now
        growth = _MAGNUS[1] * _MAGNUS[2] * per_kelvin * per_kelvin if vapour < _MOST_VAPOUR * pressure else 0.0
        rise = ratio * growth * pressure * per_dry
        slope = _DRY_HEAT + rise * latent + ratio * _VAPOUR_HEAT
        bend = rise * ((growth * (pressure + vapour) * per_dry - 2.0 * per_kelvin) * latent + 2.0 * _VAPOUR_HEAT)
        lacking = enthalpy - _DRY_HEAT * now - ratio * latent
        change = lacking * slope / (slope * slope + max(lacking * bend, -slope * slope) / 2)
        now += min(max(change, -_LONGEST_STEP), _LONGEST_STEP)
        if abs(change) < _LAST_STEP:
            return now, (enthalpy - _DRY_HEAT * now) / (_LATENT_HEAT + _VAPOUR_HEAT * now)
    return now, saturation_humidity(now, pressure)


@kernel
def humidity(dry_bulb: float, wet_bulb: float, pressure: float) -> float:
    """The humidity ratio, from the heat balance of adiabatic saturation."""
    latent = _LATENT_HEAT + (_VAPOUR_HEAT - _WATER_HEAT) * wet_bulb
    cooling = dry_bulb - wet_bulb
    saturated = saturation_humidity(wet_bulb, pressure)
    return max(0.0, (latent * saturated - _DRY_HEAT * cooling) / (latent + _VAPOUR_HEAT * cooling))
