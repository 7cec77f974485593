"""The optics of a row of parabolic troughs, after Patnode (2006), chapter 2. Angles are in degrees."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from blocktrn import kernel

Values: TypeAlias = Any
"""One number, or an array of them."""


class Collector(NamedTuple):
    """Values for the field's parameters of the same names."""

    aperture_width: float
    assembly_length: float
    focus_distance: float
    row_spacing: float
    mirror_efficiency: float
    incidence_coefficients: tuple[float, float]


COLLECTORS = {
    # Patnode, table 2.1 and equation 2.9; geometry from SAM's library.
    "ls2": Collector(5.0, 50.0, 1.8, 15.0, 0.857, (8.84e-4, -5.369e-5)),
    # SAM's library: tracking, geometry, reflectance and cleanliness. Modifier from Montes et al. (2009).
    # The spacing is an assumption: three widths, as for the LS-2.
    "eurotrough": Collector(5.75, 150.0, 2.11, 17.25, 0.99 * 0.98 * 0.935 * 0.95, (-5.25097e-4, -2.859621e-5)),
}


@kernel
def incidence_factor(incidence: Values, linear: float, quadratic: float) -> Values:
    """The cosine times the incidence angle modifier (equation 2.9)."""
    return np.maximum(0.0, np.cos(np.radians(incidence)) + (linear + quadratic * incidence) * incidence)


def row_shadow(rotation: Values, spacing: float, width: float) -> Values:
    """The share of the aperture that the next row leaves lit (equation 2.12, whose ratio of cosines this is)."""
    return np.minimum(1.0, np.maximum(0.0, spacing / width * np.cos(np.radians(rotation))))


@kernel
def end_loss(incidence: Values, focus_distance: float, length: float, in_row: int, gap: float) -> Values:
    """The share of reflected light that meets a receiver (equation 2.13).

    With several assemblies in a row, the next one catches what clears the gap, as in SAM's empirical trough.
    """
    overshoot = focus_distance * np.tan(np.radians(incidence))
    caught = (in_row - 1) / in_row * np.maximum(0.0, overshoot - gap)
    return np.minimum(1.0, np.maximum(0.0, 1.0 - (overshoot - caught) / length))
