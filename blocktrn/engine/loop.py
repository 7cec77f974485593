"""The scheduler. It knows no deck and no physics, and runs compiled or as the plain Python it is."""

import math
from typing import Any

from ..expressions.operations import apply, is_decision
from ..kernels import Record, kernel
from ..timeline import DAY, HOUR
from .acceleration import NEGLIGIBLE, improve_guesses, remember_guesses
from .bookkeeping import keep_books
from .calls import call_block
from .tables import DONE, FAILED, UNCONVERGED
from .trial import all_finite, copy, hold_decisions, outputs_finite, read_inputs, reset


@kernel(check_bounds=False)
def run_steps(plan: Record, memory: Any) -> int:
    """Step until the log is full. Returns early after a step that did not converge, or within one that fails."""
    clock = plan.clock
    while plan.row < plan.rows:
        clock.time = plan.start + (clock.index + 1) * clock.step
        middle = clock.time - clock.step / 2
        days = math.floor(middle / DAY)
        clock.hour = (middle - days * DAY) / HOUR
        clock.day = days % 365 + 1

        outcome = DONE
        most_sweeps = 1
        for node in plan.nodes:
            node.due = 1
            node.tried = node.flips = node.frozen = 0
        for group in plan.groups:
            status, sweeps = solve(plan, memory, group)
            if status == FAILED:
                return FAILED
            outcome = max(outcome, status)
            most_sweeps = max(most_sweeps, sweeps)
        if not commit(plan, memory):
            return FAILED

        keep_books(plan, memory)
        plan.iterations += most_sweeps
        plan.row += 1
        clock.index += 1
        if outcome != DONE:
            return outcome
    return DONE


@kernel(check_bounds=False)
def solve(plan: Record, memory: Any, group: Record) -> tuple[int, int]:
    """Sweep a group until no node's inputs move. Returns the outcome and the number of sweeps."""
    clock = plan.clock
    clock.draft = group.drafts
    sweeps = 0
    finishing = False  # the sweep that follows the drafts, which is not counted
    while True:
        if not finishing:
            if sweeps > 0:
                improve_guesses(plan, memory, group, sweeps)
                wake_for_guesses(plan, memory, group)
            remember_guesses(memory, group)
            plan.flipped = 0
            sweeps += 1
        if not sweep(plan, memory, group):
            return FAILED, sweeps
        plan.flipped |= finishing  # drafts say little about what follows
        settled, spent = is_settled(plan, group), sweeps >= plan.max_iterations

        finishing = clock.draft != 0 and (settled or spent)
        if finishing:
            clock.draft = 0
            for visit in group.visits:
                plan.nodes[visit.node].due |= plan.nodes[visit.node].drafts
        elif settled:
            return DONE, sweeps
        else:
            trace_restless_link(plan, memory, group, plan.max_iterations - sweeps)
            if spent:
                return UNCONVERGED, sweeps


@kernel(check_bounds=False)
def wake_for_guesses(plan: Record, memory: Any, group: Record) -> None:
    for tear in group.tears:
        if tear.replaced:
            wake_readers(plan, memory, plan.nodes[tear.node])
            plan.nodes[tear.node].due = 1  # so that a guess never passes for its result


@kernel(check_bounds=False)
def sweep(plan: Record, memory: Any, group: Record) -> bool:
    for visit in group.visits:
        node = plan.nodes[visit.node]
        if node.due:
            if not call(plan, memory, node):
                plan.failed_node = node.index
                return False
            wake_readers(plan, memory, node)
    return True


@kernel(check_bounds=False)
def is_settled(plan: Record, group: Record) -> bool:
    for visit in group.visits:  # noqa: SIM110 (numba has no generator expressions)
        if plan.nodes[visit.node].due:
            return False
    return True


@kernel(check_bounds=False)
def wake_readers(plan: Record, memory: Any, node: Record) -> None:
    """Make due the nodes of a loop that last read other values than this node now gives."""
    for reader in node.readers:
        if not plan.nodes[reader.node].due:
            now = memory[reader.source]
            if abs(now - memory[reader.target]) > plan.tolerance * (abs(now) + NEGLIGIBLE):
                plan.nodes[reader.node].due = 1


@kernel(check_bounds=False)
def call(plan: Record, memory: Any, node: Record) -> bool:
    """Work out a node's trial outputs and state from its present inputs. False if it fails."""
    node.due = 0
    while evaluate(plan, memory, node):
        node.tried = 1
        if not freezes(plan, memory, node):
            return True
    return False


@kernel(check_bounds=False)
def freezes(plan: Record, memory: Any, node: Record) -> bool:
    """Count a flip of the node's decisions. True if it is the last allowed, so that the node must be called again."""
    flipped = False
    for decision in node.decisions:
        flipped |= memory[decision.slot] != decision.held
        decision.held = memory[decision.slot]
    # Counted from the last step's decision, so that where it freezes does not depend on the order of calls.
    if not flipped:
        return False
    plan.flipped = 1
    node.flips += 1
    if node.flips != plan.max_flips:
        return False
    node.frozen = 1
    node.frozen_steps += 1
    for decision in node.decisions:
        if decision.settles:
            decision.held = decision.settle
    return True


@kernel(check_bounds=False)
def evaluate(plan: Record, memory: Any, node: Record) -> bool:
    if node.address == 0:
        read_inputs(memory, node, node.link_count)
        for line in node.instructions:
            if not (node.frozen and is_decision(line.op)):
                memory[line.result] = apply(line.op, memory[line.a], memory[line.b], memory[line.c])
        return math.isfinite(memory[node.outputs])
    plan.clock.frozen = node.frozen
    if not node.compiled:
        read_inputs(memory, node, node.link_count)
        # A draft leaves the outputs that it skips as they were.
        reset(memory, node, node.state_size, 0 if node.drafts else node.scalar_outputs)
    if call_block(node.address, memory, node.slot) != 0:
        return False
    hold_decisions(memory, node)
    return node.compiled != 0 or outputs_finite(memory, node, node.scalar_outputs)


@kernel(check_bounds=False)
def commit(plan: Record, memory: Any) -> bool:
    """Make every trial state the committed one. False if a value is NaN or a flow runs backwards."""
    for flow in plan.flows:
        if memory[flow.slot] < -NEGLIGIBLE * plan.tolerance:
            plan.failed_node = flow.node
            return False
    for node in plan.nodes:
        if node.state_size == 0 and node.output_size == node.scalar_outputs:
            continue
        arrays, array_size = node.outputs + node.scalar_outputs, node.output_size - node.scalar_outputs
        if not (all_finite(memory, node.state, node.state_size) and all_finite(memory, arrays, array_size)):
            plan.failed_node = node.index
            return False
        copy(memory, node.state, node.committed, node.state_size)
    return True


@kernel(check_bounds=False)
def trace_restless_link(plan: Record, memory: Any, group: Record, sweeps_left: int) -> None:
    """In the last sweeps allowed, follow the link that moves most, for the report."""
    traced, restless = len(plan.iterates), plan.restless_link
    if sweeps_left >= traced:
        return
    if sweeps_left == traced - 1:
        plan.restless_group = group.index
        largest = -1.0
        for visit in group.visits:
            for link in plan.nodes[visit.node].links:
                now = memory[link.source]
                move = abs(now - memory[link.target]) / (abs(now) + NEGLIGIBLE)
                if move > largest:
                    largest, restless.source, restless.target = move, link.source, link.target
    plan.iterates[traced - 1 - sweeps_left] = memory[restless.source]
