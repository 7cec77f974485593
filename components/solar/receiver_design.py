"""The specifications of trough receivers, and the checks of a user's own."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import Polynomial

from blocktrn import Record

from .receiver_balance import Annulus

Refusal: TypeAlias = Callable[[str, str, str], Exception]  # of a parameter, with cause and remedy

_TABULATED = np.arange(0.0, 701.0, 25.0)
_DIAMETERS = (
    "plug_diameter",
    "absorber_inner_diameter",
    "absorber_outer_diameter",
    "glass_inner_diameter",
    "glass_outer_diameter",
)
# Forristall's 1e-4 torr and Patnode's 1 torr. Zero stands for the pressure outside.
_PRESSURES = {Annulus.VACUUM: 0.0133, Annulus.AIR: 0.0, Annulus.HYDROGEN: 133.3, Annulus.BROKEN: 0.0}


class Specification(NamedTuple):
    """Values for the parameters of the same names. The defaults are an LS-2's receiver."""

    absorptance: float
    emittance: Polynomial  # in °C
    glass_transmittance: float
    unshaded_fraction: float = 0.974
    absorber_inner_diameter: float = 0.066
    absorber_outer_diameter: float = 0.070
    glass_inner_diameter: float = 0.109
    glass_outer_diameter: float = 0.115
    plug_diameter: float = 0.0
    bracket_spacing: float = 4.06


# Forristall's values, as ThermoCycle's SolAbs model and Soysal's table 4.3 give them. The PTR70's are SAM's.
_CERMET = Polynomial([3.27e-4 * 273.15 - 0.065971, 3.27e-4])
SPECIFICATIONS = {
    "luz_cermet": Specification(0.92, _CERMET, 0.935),
    # Sandia's absorptance, and its emittance of 0.24 at 350 °C (Soysal, table 4.4), in the cermet's glass.
    # That the emittance changes with temperature in the same proportion as the cermet's is an assumption.
    "black_chrome": Specification(0.96, _CERMET * (0.24 / _CERMET(350)), 0.935),
    "uvac": Specification(0.96, Polynomial([0.05599, 1.039e-4, 2.249e-7]), 0.965),
    "ptr70": Specification(
        0.96, Polynomial([0.062, 0, 2e-7]), 0.963, 0.96, glass_inner_diameter=0.115, glass_outer_diameter=0.120
    ),
}
_OXIDISED: dict[str, Any] = {"absorptance": 0.8, "emittance": Polynomial([0.65])}  # SAM's coating under broken glass


def complete(tube: Record, preset: str, refuse: Refusal) -> None:
    """Fill in whatever `tube` leaves as None, and check the whole."""
    values: dict[str, Any] = SPECIFICATIONS[preset]._asdict() | (_OXIDISED if tube.annulus == Annulus.BROKEN else {})
    given = {name for name in values if getattr(tube, name) is not None}
    _complete_emittance(tube, values.pop("emittance"), refuse)
    for name in values.keys() - given:
        setattr(tube, name, values[name])
    for smaller, larger in pairwise(_DIAMETERS[:3] if tube.annulus == Annulus.BROKEN else _DIAMETERS):
        if getattr(tube, smaller) >= getattr(tube, larger):
            cause = f"{smaller}, {getattr(tube, smaller):g} m, is not below {larger}, {getattr(tube, larger):g} m"
            raise refuse(smaller if smaller in given else larger, cause, "Give every diameter that differs.")
    if 0 < tube.bracket_spacing < 0.1:
        raise refuse("bracket_spacing", "brackets cannot be under 0.1 m apart", "Give 0 for none.")
    if tube.annulus_pressure is None:
        tube.annulus_pressure = _PRESSURES[tube.annulus]
    elif tube.annulus == Annulus.BROKEN:
        raise refuse("annulus_pressure", "broken glass holds no gas", "Leave it out.")


def _complete_emittance(tube: Record, preset: Polynomial, refuse: Refusal) -> None:
    points = tube.emittance_temperatures
    if tube.emittance is None:
        if points is not None:
            raise refuse("emittance_temperatures", "no emittance is given", "List an emittance for each.")
        tube.emittance_temperatures, tube.emittance = _TABULATED, preset(_TABULATED)
    elif points is None and len(tube.emittance) == 1:
        tube.emittance_temperatures = np.zeros(1)
    elif points is None or len(points) != len(tube.emittance):
        cause = f"its {len(tube.emittance)} values need as many emittance_temperatures"
        raise refuse("emittance", cause, "List them, or give a single emittance.")
    elif np.any(np.diff(points) <= 0):
        raise refuse("emittance_temperatures", "they must rise", "List each once, coldest first.")
