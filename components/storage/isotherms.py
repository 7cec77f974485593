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
    whole = crossings = 0
    for node in range(len(lower)):  # without branches, so that it vectorises
        here, there = sign * (profile[node] - limit) > 0.0, sign * (lower[node] - limit) > 0.0
        whole += here & there
        crossings += here != there
    length = whole + share_above(sign * (profile[0 if upwards else -1] - limit), sign * (next_in - limit))
    # A lone crossing comes just after the nodes that are wholly beyond, or just before them.
    node = 0 if crossings > 1 else whole if sign * (profile[0] - limit) > 0.0 else len(lower) - 1 - whole
    while crossings > 0:
        above, below = sign * (profile[node] - limit), sign * (lower[node] - limit)
        if (above > 0.0) != (below > 0.0):
            length += share_above(above, below)
            crossings -= 1
        node += 1
    return length
