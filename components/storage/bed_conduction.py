"""Conduction along a bed and loss through its walls: McMahan (2006), equations B.3 to B.6 and B.13 to B.15."""

import numpy as np

from blocktrn import kernel

_EXPLICIT_LIMIT = 0.8  # of the longest explicit step that keeps temperatures in bounds
_MOST_EXPLICIT_STEPS = 12


@kernel(check_bounds=False, reorder=True)
def conduct(
    temperatures: np.ndarray,
    rises: np.ndarray,
    links: np.ndarray,
    leaks: np.ndarray,
    ambient: float,
    gains: np.ndarray,
    flows: np.ndarray,
) -> float:
    """Advance `temperatures` by one step, set `gains` to each node's mean gain, and return the loss, in W.

    `rises` are the kelvin that a watt adds over the step. `links[i]` is the conductance between nodes i - 1
    and i, zero at both ends, and `leaks` are those to the air, in W/K. `flows` is room to work in, as long as `links`.
    A few explicit sub-steps vectorise and are several times quicker than the implicit step, which fine grids need.
    """
    count, below = len(temperatures), links[1:]
    stiff, lost = 1, 0.0
    for node in range(count):
        stiff = max(stiff, int(rises[node] * (links[node] + below[node] + leaks[node]) * (1 / _EXPLICIT_LIMIT)) + 1)
        gains[node] = 0.0
    if stiff > _MOST_EXPLICIT_STEPS:
        _implicit_step(temperatures, rises, links, leaks, ambient, gains, flows)
        for node in range(count):
            lost += leaks[node] * (temperatures[node] - ambient)
        return lost
    flows[0] = flows[count] = 0.0
    onward, lower, share = flows[1:], temperatures[1:], 1.0 / stiff
    for _ in range(stiff):
        for node in range(count - 1):
            onward[node] = below[node] * (temperatures[node] - lower[node])
        for node in range(count):
            leak = leaks[node] * (temperatures[node] - ambient)
            gain = share * (flows[node] - onward[node] - leak)
            lost += leak
            gains[node] += gain
            temperatures[node] += rises[node] * gain
    return share * lost


@kernel(check_bounds=False)
def _implicit_step(
    temperatures: np.ndarray,
    rises: np.ndarray,
    links: np.ndarray,
    leaks: np.ndarray,
    ambient: float,
    gains: np.ndarray,
    carry: np.ndarray,
) -> None:
    """The tridiagonal system, by Thomas's algorithm."""
    count, new = len(temperatures), gains
    carried = passed = 0.0
    for node in range(count):
        capacity = 1.0 / rises[node]
        pivot = 1.0 / (capacity + leaks[node] + links[node + 1] + links[node] * (1.0 - carried))
        passed = (capacity * temperatures[node] + leaks[node] * ambient + links[node] * passed) * pivot
        carried = links[node + 1] * pivot
        carry[node], new[node] = carried, passed
    for node in range(count - 2, -1, -1):
        new[node] += carry[node] * new[node + 1]
    for node in range(count):
        temperatures[node], gains[node] = new[node], (new[node] - temperatures[node]) / rises[node]
