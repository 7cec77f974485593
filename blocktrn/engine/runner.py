"""Drives the loop through a run, a stretch at a time, and gathers what it records."""

import ctypes
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..deck.model import Deck
from ..errors import RunError
from ..results.metrics import Tallies
from ..timeline import YEAR
from .calls import entry_at
from .diagnosis import describe_unconverged, failure, unconverged_step
from .entries import LOOP_ENTRY, PythonCall, compiled_address
from .loop import run_steps
from .plan import Plan
from .tables import DONE, FAILED, PLAN_SLOT

_UNCONVERGED_REPORTED = 10
_FIRST_STRETCH = 24
_BRISK = 0.1  # seconds; a stretch quicker than this may grow
_FROZEN_SHARE_WORTH_A_WARNING = 0.01


class Runner:
    """One run of a deck. `announce` hears the name of anything that has to be compiled first."""

    def __init__(self, deck: Deck, interpreted: bool, announce: Callable[[str], None]) -> None:
        self.deck = deck
        self.plan = plan = Plan(deck)
        self.tallies = Tallies(list(plan.aggregates), deck.timeline.step)
        self._unconverged: list[dict[str, Any]] = []
        self._unconverged_count = 0
        self._python_calls: dict[str, PythonCall] = {}
        for node, row in zip(plan.nodes, plan.tables.nodes, strict=True):
            if node.frame is None:
                continue
            if node.frame.block.type.compiled and not interpreted:
                row.address, row.compiled = compiled_address(node.frame.block.type, announce), True
            else:
                call = self._python_calls[node.name] = PythonCall(node.frame, plan.memory)
                row.address = ctypes.cast(call.callback, ctypes.c_void_p).value
        self._loop = None if interpreted else entry_at(LOOP_ENTRY.address(announce))

    def stretches(self) -> Iterator[np.ndarray]:
        """Run, yielding the logged rows of each stretch of steps. They are overwritten by the next."""
        tables = self.plan.tables
        stretch = _FIRST_STRETCH
        for month, remaining in self.deck.timeline.months():
            tables.clock.month = month % 12 + 1
            for tally in tables.tallies:
                tally.total, tally.minimum, tally.maximum = 0.0, math.inf, -math.inf
            first_step = tables.clock.index
            while remaining:
                tables.row, tables.rows = 0, min(remaining, stretch, len(tables.log))
                started = time.perf_counter()
                self._fill_log()
                if time.perf_counter() - started < _BRISK:
                    stretch = min(4 * stretch, len(tables.log))
                remaining -= tables.rows
                yield tables.log[: tables.rows]
            self.tallies.add_month(month, tables.clock.index - first_step, tables.tallies)

    def _fill_log(self) -> None:
        plan, timeline = self.plan, self.deck.timeline
        while (status := self._run_steps()) != DONE:
            if status == FAILED:
                raise failure(plan, self._python_calls)
            self._unconverged_count += 1
            if len(self._unconverged) < _UNCONVERGED_REPORTED:
                self._unconverged.append(unconverged_step(plan))
            years = math.ceil(plan.tables.clock.index * timeline.step / YEAR)
            if self._unconverged_count > self.deck.simulation.max_unconverged_steps * years:
                raise RunError(
                    f"{self._unconverged_count} steps did not converge, more than "
                    f"simulation.max_unconverged_steps allows. First, {describe_unconverged(self._unconverged[0])}.\n"
                    "Look for a switch or a gain in that loop that has no steady value, or break it with previous()."
                )

    def _run_steps(self) -> int:
        plan = self.plan
        with _interrupts_deferred(bool(self._python_calls)), np.errstate(all="ignore"):
            if self._loop is None:
                return run_steps(plan.tables, plan.memory.data)
            return self._loop(plan.memory.ctypes.data, PLAN_SLOT)

    def report(self) -> tuple[dict[str, Any], list[str]]:
        """The summary's sections on the solver, the balance and counted events, and their warnings."""
        plan, steps = self.plan, self.deck.timeline.steps
        rows = zip(plan.nodes, plan.tables.nodes, strict=True)
        frozen = {node.name: row.frozen_steps for node, row in rows if row.frozen_steps}
        solver = {
            "steps": steps,
            "unconverged_steps": self._unconverged_count,
            "mean_iterations": plan.tables.iterations / steps,
            "unconverged": self._unconverged,
            "frozen_steps": frozen,
        }
        warnings = [
            f"{name}: its decision kept flipping and was frozen in {count} of {steps} steps. "
            "Its loop has no steady answer there: check its limits, or give it a dead band."
            for name, count in frozen.items()
            if count > _FROZEN_SHARE_WORTH_A_WARNING * steps
        ]
        if self._unconverged:
            first = describe_unconverged(self._unconverged[0])
            warnings.append(f"{self._unconverged_count} of {steps} steps did not converge. First, {first}.")
        balance, balance_warnings = plan.ledger.report(plan.tables)
        counts, watch_warnings = plan.watches.report(plan.tables)
        exergy = plan.ledger.exergy_report(plan.tables, plan.memory, self.deck.simulation.dead_state)
        sections = {"solver": solver, "balance": balance, "exergy": exergy, "warning_steps": counts}
        return sections, warnings + balance_warnings + watch_warnings


@contextmanager
def _interrupts_deferred(needed: bool) -> Iterator[None]:
    """Hold a first Ctrl-C until the loop returns: ctypes would swallow one raised on entry to a callback."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not (needed and in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler):
        yield
        return

    def note(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a second one stops a block that hangs

    signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        if signal.signal(signal.SIGINT, signal.default_int_handler) is not note:
            raise KeyboardInterrupt
