"""Forristall's (2003) steady heat balance of a trough's receiver: across one section, and along the tube.

Equation numbers are those of Soysal (2017), section 4.2. `tube` is a record that `receiver_design.complete` has
filled in. Heat is in W per metre of receiver.
"""

import math
from enum import IntEnum
from typing import NamedTuple

from blocktrn import Record, enthalpy, kernel, specific_heat, temperature
from blocktrn.expressions.units import ZERO_CELSIUS

from ..constants import STEFAN_BOLTZMANN
from .receiver_convection import AIR, HYDROGEN, annulus_conductance, film_conductance, outside_coefficient

_SKY_DEPRESSION = 8.0  # K below the air: Forristall's assumption
_GLASS_CONDUCTIVITY, _GLASS_EMITTANCE, _GLASS_ABSORPTANCE = 1.04, 0.86, 0.02
_LEAST_EMITTANCE = 0.01
# A bracket is a long steel fin, with the dimensions in ssc. Its root is 10 K below the absorber there, which
# would make a cold receiver gain heat; here the drop shrinks with the absorber's excess below 100 K.
_BRACKET_DIAMETER, _BRACKET_FIN = 0.0508, 0.2032 * 48.0 * 1.6129e-4  # perimeter, conductivity and section
_ROOT_DROP, _FULL_DROP_EXCESS = 10.0, 100.0

_MOST_ITERATIONS, _TOLERANCE, _NUDGE, _LARGEST_MOVE = 60, 1e-7, 1e-4, 150.0  # the last three in K
_MOST_PIECES, _LARGEST_RISE = 100, 15.0  # of a segment, and K in one piece


class Annulus(IntEnum):
    VACUUM = 0
    AIR = 1
    HYDROGEN = 2
    BROKEN = 3


class Exposure(NamedTuple):
    light: float  # W/m that the mirrors send to the receiver
    air: float  # °C
    wind: float
    pressure: float


class Section(NamedTuple):
    gain: float  # by the fluid
    absorber: float  # °C, of the outer surfaces
    glass: float
    converged: bool


@kernel
def absorbed_share(tube: Record) -> float:
    """Of the light sent to the receiver, what the coating absorbs (4.25)."""
    passed = 1.0 if tube.annulus == Annulus.BROKEN else tube.glass_transmittance
    return tube.unshaded_fraction * passed * tube.absorptance


@kernel
def emittance_at(tube: Record, celsius: float) -> float:
    """Linear between the coating's points, and beyond them."""
    points, values, index = tube.emittance_temperatures, tube.emittance, 0
    if len(values) == 1:
        return values[0]
    while index < len(points) - 2 and points[index + 1] < celsius:
        index += 1
    slope = (values[index + 1] - values[index]) / (points[index + 1] - points[index])
    return min(max(values[index] + slope * (celsius - points[index]), _LEAST_EMITTANCE), 1.0)


@kernel
def _to_surroundings(diameter: float, emittance: float, celsius: float, around: Exposure) -> float:
    """Equations 4.18 and 4.21."""
    surface, air = celsius + ZERO_CELSIUS, around.air + ZERO_CELSIUS
    convected = outside_coefficient(diameter, surface, air, around.wind, around.pressure) * (surface - air)
    radiated = STEFAN_BOLTZMANN * emittance * (surface**4 - (air - _SKY_DEPRESSION) ** 4)
    return math.pi * diameter * (convected + radiated)


@kernel
def _across_annulus(tube: Record, absorber: float, glass: float, around: Exposure) -> float:
    """Through the gas, and by radiation between grey cylinders (4.16)."""
    inner, outer = tube.absorber_outer_diameter, tube.glass_inner_diameter
    hot, cold = absorber + ZERO_CELSIUS, max(glass + ZERO_CELSIUS, 1.0)
    gas = HYDROGEN if tube.annulus == Annulus.HYDROGEN else AIR
    pressure = tube.annulus_pressure if tube.annulus_pressure > 0.0 else around.pressure
    resistance = 1 / emittance_at(tube, absorber) + (1 / _GLASS_EMITTANCE - 1) * inner / outer
    radiated = STEFAN_BOLTZMANN * math.pi * inner * (hot**4 - cold**4) / resistance
    return radiated + annulus_conductance(gas, pressure, inner, outer, hot, cold) * (hot - cold)


@kernel
def _through_brackets(tube: Record, absorber: float, around: Exposure) -> float:
    if tube.bracket_spacing == 0.0:
        return 0.0
    excess, air = absorber - around.air, around.air + ZERO_CELSIUS
    excess -= _ROOT_DROP * excess / max(abs(excess), _FULL_DROP_EXCESS)
    coefficient = outside_coefficient(_BRACKET_DIAMETER, air + excess / 2, air, around.wind, around.pressure)
    return math.sqrt(coefficient * _BRACKET_FIN) * excess / tube.bracket_spacing


@kernel
def _imbalances(
    tube: Record, around: Exposure, flow: float, bulk: float, absorber: float, glass: float
) -> tuple[float, float, float]:
    """What is left over at the absorber and at the glass (4.1), and the heat that the fluid takes."""
    if tube.annulus == Annulus.BROKEN:
        lost = _to_surroundings(tube.absorber_outer_diameter, emittance_at(tube, absorber), absorber, around)
        at_glass = around.air - glass
    else:
        conducted = _to_surroundings(tube.glass_outer_diameter, _GLASS_EMITTANCE, glass, around)
        conducted -= around.light * tube.unshaded_fraction * _GLASS_ABSORPTANCE
        shape = math.log(tube.glass_outer_diameter / tube.glass_inner_diameter) / (2 * math.pi)
        lost = _across_annulus(tube, absorber, glass + conducted * shape / _GLASS_CONDUCTIVITY, around)
        at_glass = lost - conducted
    gain = 0.0
    if flow > 0.0:
        # The steel, 304L or 316L (4.7), takes so little of the drop that one temperature serves both its faces.
        inner = tube.absorber_inner_diameter
        wall = math.log(tube.absorber_outer_diameter / inner) / (2 * math.pi * (15.2 + 0.013 * absorber))
        film = film_conductance(tube.fluid, flow, bulk, absorber, inner, tube.plug_diameter)
        gain = (absorber - bulk) / (wall + 1 / film)
    kept = around.light * absorbed_share(tube) - lost - _through_brackets(tube, absorber, around)
    return kept - gain, at_glass, gain


@kernel
def cross_section(tube: Record, around: Exposure, flow: float, bulk: float) -> Section:
    """The balance where the fluid is at `bulk` °C, by Newton's method. With no flow, the absorber stagnates."""
    absorber, glass, gain = bulk, around.air + (bulk - around.air) / 5, 0.0
    coldest = min(bulk, around.air - _SKY_DEPRESSION)
    for _ in range(_MOST_ITERATIONS):
        first, second, gain = _imbalances(tube, around, flow, bulk, absorber, glass)
        by_absorber = _imbalances(tube, around, flow, bulk, absorber + _NUDGE, glass)
        by_glass = _imbalances(tube, around, flow, bulk, absorber, glass + _NUDGE)
        a, b, c, d = by_absorber[0] - first, by_glass[0] - first, by_absorber[1] - second, by_glass[1] - second
        if a * d == b * c:
            break
        scale = _NUDGE / (a * d - b * c)
        absorber_move, glass_move = (b * second - d * first) * scale, (c * first - a * second) * scale
        largest = max(abs(absorber_move), abs(glass_move))
        if largest < _TOLERANCE:
            return Section(gain, absorber, glass, True)
        share = min(1.0, _LARGEST_MOVE / largest)
        absorber, glass = max(absorber + share * absorber_move, coldest), max(glass + share * glass_move, coldest)
    return Section(gain, absorber, glass, False)


@kernel
def along_segment(
    tube: Record, around: Exposure, flow: float, inlet: float, start: Section, length: float
) -> tuple[float, Section]:
    """The outlet temperature, and the section there, from the section at the inlet.

    Over each piece the gain is taken as linear in the fluid's temperature, so a trickle nears stagnation and stays.
    """
    fluid, celsius, section, converged = tube.fluid, inlet, start, start.converged
    for _ in range(_MOST_PIECES):
        if length <= 0.0 or section.gain == 0.0 or flow <= 0.0:
            break
        rate = section.gain / flow
        piece = min(length, _LARGEST_RISE * specific_heat(fluid, celsius) / abs(rate))
        held = enthalpy(fluid, celsius)
        ahead = cross_section(tube, around, flow, temperature(fluid, held + rate * piece))
        fading = max(1.0 - ahead.gain / section.gain, -1.0)
        share = -math.expm1(-fading) / fading if fading != 0.0 else 1.0
        celsius = temperature(fluid, held + rate * piece * share)
        section = cross_section(tube, around, flow, celsius)
        converged = converged and ahead.converged and section.converged
        length -= piece
    return celsius, Section(section.gain, section.absorber, section.glass, converged)
