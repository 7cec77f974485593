"""What comes before and after each trial of a node.

A compiled block does this for itself. Its counts are then constants, which turns these loops into straight code.
"""

import math
from typing import Any

from ..kernels import Record, kernel


@kernel(check_bounds=False)
def read_inputs(memory: Any, node: Record, count: int) -> None:
    for index in range(count):
        link = node.links[index]
        memory[link.target] = memory[link.source]


@kernel(check_bounds=False)
def reset(memory: Any, node: Record, state_size: int, cleared: int) -> None:
    """Go back to the committed state, and zero the first `cleared` outputs but for frozen decisions."""
    if node.tried:
        copy(memory, node.committed, node.state, state_size)
    outputs = node.outputs
    for offset in range(cleared):
        memory[outputs + offset] = 0.0
    hold_decisions(memory, node)


@kernel(check_bounds=False)
def hold_decisions(memory: Any, node: Record) -> None:
    if node.frozen:
        for decision in node.decisions:
            memory[decision.slot] = decision.held


@kernel(check_bounds=False)
def copy(memory: Any, source: int, target: int, count: int) -> None:
    for offset in range(count):
        memory[target + offset] = memory[source + offset]


@kernel(check_bounds=False)
def all_finite(memory: Any, first: int, count: int) -> bool:
    finite = True
    for offset in range(count):
        finite &= math.isfinite(memory[first + offset])
    return finite


@kernel(check_bounds=False)
def outputs_finite(memory: Any, node: Record, count: int) -> bool:
    """As `all_finite`, but one by one: a vector cannot be read until its freshly written parts have been stored."""
    outputs, a, b, c, d = node.outputs, 0.0, 0.0, 0.0, 0.0
    for offset in range(count):
        a, b, c, d = b, c, d, a + 0.0 * memory[outputs + offset]  # NaN unless finite; four sums run side by side
    return (a + b) + (c + d) == 0.0
