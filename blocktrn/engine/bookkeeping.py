"""What the loop records once a step is committed: balances, ranges, metrics, the log and previous values."""

from typing import Any

from ..blocks.fluid import enthalpy, entropy
from ..kernels import Record, kernel


@kernel(check_bounds=False)
def keep_books(plan: Record, memory: Any) -> None:
    _balance(plan, memory)
    for watch in plan.watches:
        _watch(watch, memory, plan.clock.time)
    for tally in plan.tallies:
        value = memory[tally.slot]
        tally.total += value
        tally.minimum = min(tally.minimum, value)
        tally.maximum = max(tally.maximum, value)
        tally.final = value
    log, row = plan.log, plan.row
    for column in plan.columns:
        log[row, column.index] = memory[column.slot]
    # In two passes, since one previous value may be of another.
    for delay in plan.delays:
        delay.passing = memory[delay.source]
    for delay in plan.delays:
        memory[delay.target] = delay.passing


@kernel(check_bounds=False)
def _balance(plan: Record, memory: Any) -> None:
    """Add up each block's imbalance without its sign, so that errors cancel neither in time nor between blocks."""
    step, totals = plan.clock.step, plan.totals
    streamed_in = 0.0
    for account in plan.accounts:
        stored = _change(account.energy, memory)
        energy, mass = -stored, -_change(account.mass, memory)
        totals.shifted += abs(stored) / 2
        for term in account.terms:
            term.total += memory[term.slot] * step
            gain = term.sign * memory[term.slot] * step
            energy += gain
            totals.entered += max(gain, 0.0)
            totals.left += max(-gain, 0.0)
        for stream in account.streams:
            moved = memory[stream.slot] * step
            if moved != 0.0:
                heat = moved * enthalpy(stream.fluid.table, memory[stream.slot + 1])
                mass += stream.sign * moved
                energy += stream.sign * heat
                streamed_in += stream.outside * heat
                stream.mass += moved
                stream.heat += heat
                stream.entropy += moved * entropy(stream.fluid.table, memory[stream.slot + 1])
                totals.carried += abs(heat)
        account.energy_error += abs(energy)
        account.mass_error += abs(mass)
    totals.streamed_in += streamed_in
    totals.entered += max(streamed_in, 0.0)
    totals.left += max(-streamed_in, 0.0)


@kernel(check_bounds=False)
def _change(store: Record, memory: Any) -> float:
    change = memory[store.slot] - store.last
    store.last = memory[store.slot]
    return change


@kernel(check_bounds=False)
def _watch(watch: Record, memory: Any, time: float) -> None:
    value = memory[watch.slot]
    if (value < watch.low or value > watch.high) and memory[watch.gate] > 0.0:
        middle = (watch.low + watch.high) / 2
        if watch.count == 0:
            watch.first, watch.worst = time, value
        elif abs(value - middle) > abs(watch.worst - middle):
            watch.worst = value
        watch.count += 1
