"""How much of a stratified store is still usable: the distance that an isotherm has to go."""

import numpy as np

from blocktrn import kernel


@kernel
def share_above(here: float, there: float) -> float:
    """The share of a straight line between two values that is above zero."""
    if here <= 0.0 and there <= 0.0:
        return 0.0
    return 1.0 if min(here, there) >= 0.0 else max(here, there) / abs(here - there)


@kernel(check_bounds=False)
def length_beyond(profile: np.ndarray, limit: float, next_in: float, upwards: bool = False) -> float:
    """How many nodes' worth of store is on the other side of `limit` from `next_in`.

    That follows the last node or, `upwards`, comes before the first.
    """
    sign, lower = 1.0 if limit > next_in else -1.0, profile[1:]
    whole, first, last = 0, len(lower), -1
    for node in range(len(lower)):  # without branches, so that it vectorises
        here, there = sign * (profile[node] - limit) > 0.0, sign * (lower[node] - limit) > 0.0
        whole += here & there
        first, last = min(first, node if here != there else len(lower)), max(last, node if here != there else -1)
    length = whole + share_above(sign * (profile[0 if upwards else -1] - limit), sign * (next_in - limit))
    for node in range(first, last + 1):
        above, below = sign * (profile[node] - limit), sign * (lower[node] - limit)
        if (above > 0.0) != (below > 0.0):
            length += share_above(above, below)
    return length
