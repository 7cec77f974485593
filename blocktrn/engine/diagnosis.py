"""Says why a run stopped or a loop did not converge, from the memory as the loop left it."""

import math
from typing import Any

from ..blocks import ports
from ..blocks.library import line_of_error
from ..errors import RunError
from ..expressions.terms import Reference
from ..timeline import describe_time
from .entries import PythonCall
from .frames import Frame
from .plan import Plan


def failure(plan: Plan, calls: dict[str, PythonCall]) -> BaseException:
    """The error for a failed step, naming the block, the time and the inputs."""
    node = plan.nodes[plan.tables.failed_node]
    labels, memory = plan.wiring.labels, plan.memory
    raised: BaseException | None = None
    if node.frame is None:
        subject, inputs = f"The formula for {node.name}", list(node.links)
        memory[inputs] = memory[list(node.links.values())]
        cause = "has no finite value. Look for a division by zero, or a root or logarithm of a negative number"
    else:
        frame = node.frame
        subject = f"Block {node.name} ({frame.block.type.name})"
        inputs = list(frame.values(*ports.INLETS).values())
        bad_value = _bad_value(plan, frame.values(*ports.OUTLETS, *ports.STATES))
        raised = calls[node.name].error if node.name in calls else _repeat_in_python(plan, frame)
        if isinstance(raised, KeyboardInterrupt):
            return raised
        cause = bad_value or "failed in compiled code"
        if raised is not None:
            file = frame.block.type.step.__code__.co_filename
            cause = f"raised {type(raised).__name__}: {raised} ({file}:{line_of_error(raised, file)})"
    values = "".join(f"\n  {labels[slot]} = {memory[slot]:.8g}" for slot in inputs) or " none"
    when = describe_time(plan.tables.clock.time)
    error = RunError(f"{subject}, in the step ending {when}, {cause}.\nIts inputs:{values}")
    error.__cause__ = raised
    return error


def _bad_value(plan: Plan, slots: dict[Reference, int]) -> str | None:
    for slot in slots.values():
        if not math.isfinite(plan.memory[slot]):
            return f"gave {plan.wiring.labels[slot]} = {plan.memory[slot]}".replace("= nan", "= NaN")
    for reference, slot in slots.items():
        if reference.field == "mass_flow" and plan.memory[slot] < 0:
            return f"gave a negative flow: {reference} = {plan.memory[slot]:.6g} kg/s"
    return None


def _repeat_in_python(plan: Plan, frame: Frame) -> BaseException | None:
    """Compiled code only says that it failed. The same call in Python says why."""
    memory = plan.memory
    memory[frame.state : frame.state + frame.state_size] = memory[frame.committed : frame.committed + frame.state_size]
    call = PythonCall(frame, memory)
    call()
    return call.error


def unconverged_step(plan: Plan) -> dict[str, Any]:
    tables = plan.tables
    return {
        "time": describe_time(tables.clock.time),
        "loop": list(dict.fromkeys(plan.groups[tables.restless_group].visits)),
        "port": plan.wiring.labels[tables.restless_link.source],
        "iterates": tables.iterates.tolist(),
    }


def describe_unconverged(step: dict[str, Any]) -> str:
    iterates = ", ".join(f"{value:.8g}" for value in step["iterates"])
    return (
        f"in the step ending {step['time']}, the loop through {', '.join(step['loop'])} "
        f"kept changing {step['port']}: {iterates}"
    )
