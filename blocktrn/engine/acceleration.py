"""Better guesses for a loop's torn values than their last results.

Anderson mixing (Anderson, J. ACM 12, 1965) is quick on smooth loops, and converges where substitution
diverges. Where it has not done so in `_SPELL` sweeps, as at a kink or on a plateau, relaxation takes a turn:
it halves a value's step when it overshoots and lengthens it when it creeps.
"""

import math
from typing import Any

from ..kernels import Record, kernel

NEGLIGIBLE = 1e-3
"""Below this size, a value's tolerance is absolute rather than relative."""

HISTORY = 3
_PLAIN_SWEEPS = 2
_SPELL = 16
_LONGEST_LEAP = 1000.0  # in residuals
_DEPENDENT = 1e-8


@kernel(check_bounds=False)
def remember_guesses(memory: Any, group: Record) -> None:
    for tear in group.tears:
        tear.guess = memory[tear.slot]
        tear.replaced = False


@kernel(check_bounds=False)
def improve_guesses(plan: Record, memory: Any, group: Record, sweeps: int) -> None:
    """Replace the torn results of the last sweep by guesses for the next."""
    # The first sweep brings in the new step's inputs, and a flip changes the function being solved.
    if sweeps < _PLAIN_SWEEPS or plan.flipped:
        group.remembered = -1
        for tear in group.tears:
            tear.relaxation = 1.0
            tear.last_residual = 0.0
        return
    if sweeps // _SPELL % 2 == 0:
        _mix(memory, group)
    else:
        group.remembered = -1
        _relax(memory, group)
    for tear in group.tears:
        guess = max(tear.guess, tear.lowest)
        tear.replaced = guess != memory[tear.slot]
        memory[tear.slot] = guess


@kernel(check_bounds=False)
def _relax(memory: Any, group: Record) -> None:
    for tear in group.tears:
        residual = memory[tear.slot] - tear.guess
        if residual * tear.last_residual < 0.0:
            tear.relaxation = min(tear.relaxation, 2.0) / 2
        elif abs(residual) > 0.7 * abs(tear.last_residual) > 0.0:
            tear.relaxation = min(tear.relaxation * 1.5, _LONGEST_LEAP)
        tear.last_residual = residual
        tear.guess += tear.relaxation * residual


@kernel(check_bounds=False)
def _mix(memory: Any, group: Record) -> None:
    """Rows below HISTORY hold the changes between sweeps, newest first; the rest are working copies."""
    residuals, results = group.residual_changes, group.result_changes
    norm = 0.0
    for tear in group.tears:
        i, result = tear.index, memory[tear.slot]
        residual = result - tear.guess
        for row in range(HISTORY - 1, 0, -1):
            residuals[row, i], results[row, i] = residuals[row - 1, i], results[row - 1, i]
        residuals[0, i], results[0, i] = residual - tear.last_residual, result - tear.last_result
        tear.last_residual, tear.last_result = residual, result
        tear.weight = 1.0 / (max(abs(result), abs(tear.guess)) + NEGLIGIBLE)
        tear.guess = result
        norm += (residual * tear.weight) * (residual * tear.weight)
    # Older sweeps mislead once the residual has grown.
    group.remembered = min(group.remembered + 1, 1 if norm > group.last_norm else HISTORY)
    group.last_norm = norm

    # Least squares by Gram-Schmidt, applying to the results whatever is done to the residuals.
    for row in range(HISTORY, HISTORY + group.remembered):
        for tear in group.tears:
            residuals[row, tear.index] = residuals[row - HISTORY, tear.index] * tear.weight
            results[row, tear.index] = results[row - HISTORY, tear.index]
        whole = _dot(residuals, row, row)
        for earlier in range(HISTORY, row):
            overlap = _dot(residuals, row, earlier)
            for tear in group.tears:
                residuals[row, tear.index] -= overlap * residuals[earlier, tear.index]
                results[row, tear.index] -= overlap * results[earlier, tear.index]
        new = _dot(residuals, row, row)
        if new <= _DEPENDENT * whole or new * _LONGEST_LEAP * _LONGEST_LEAP <= norm:
            return
        scale = 1.0 / math.sqrt(new)
        share = 0.0
        for tear in group.tears:
            residuals[row, tear.index] *= scale
            results[row, tear.index] *= scale
            share += residuals[row, tear.index] * tear.last_residual * tear.weight
        for tear in group.tears:
            tear.guess -= share * results[row, tear.index]


@kernel(check_bounds=False)
def _dot(table: Any, a: int, b: int) -> float:
    total = 0.0
    for i in range(table.shape[1]):
        total += table[a, i] * table[b, i]
    return total
