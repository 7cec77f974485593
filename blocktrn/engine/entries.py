"""Gives the loop an address to call for each block: machine code, or a callback into Python."""

import functools
import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ..blocks.block import BlockType
from ..errors import InputError, Location, bad_input
from .calls import ENTRY
from .compiler import EntryPoint
from .frames import Frame, layouts_of, scalar_slots
from .loop import run_steps
from .python_records import view
from .tables import BLOCK_CLOCK, NODE, PLAN, PLAN_SLOT
from .trial import outputs_finite, read_inputs, reset

LOOP_ENTRY = EntryPoint(
    "the time loop",
    "def entry(memory, frame):\n    return run_steps(open_plan(memory, frame), memory)\n",
    {"run_steps": run_steps},
    {"open_plan": PLAN},
)

# The frame is the block's node. An exception cannot leave compiled code, so it becomes a status.
_BLOCK_SOURCE = """\
def entry(memory, frame):
    node = open_node(memory, frame)
    read_inputs(memory, node, {inputs})
    reset(memory, node, {state_size}, {cleared})
    params = open_params(memory, node.params)
    inputs = open_inputs(memory, node.inputs)
    outputs = open_outputs(memory, node.outputs)
    state = open_state(memory, node.state)
    clock = open_clock(memory, {clock})
    try:
        step(params, inputs, outputs, state, clock)
        if not clock.draft or {always}:
            {stored}
    except Exception:
        return 1
    return 0 if outputs_finite(memory, node, {outputs}) else 1
"""


@functools.cache
def _block_entry(block_type: BlockType) -> EntryPoint:
    layouts = layouts_of(block_type)
    outputs, state = scalar_slots(layouts.outputs), layouts.state
    source = _BLOCK_SOURCE.format(
        inputs=layouts.inputs.size,
        state_size=state.size if scalar_slots(state) == state.size else "node.state_size",
        cleared=0 if block_type.drafts else outputs,
        clock=PLAN_SLOT,
        always=not block_type.drafts,
        stored="; ".join(f"outputs.{name} = {name}(params, state)" for name in block_type.stored) or "pass",
        outputs=outputs,
    )
    kernels: dict[str, Callable[..., object]] = {
        "step": block_type.step,
        "read_inputs": read_inputs,
        "reset": reset,
        "outputs_finite": outputs_finite,
    }
    records = {**layouts._asdict(), "clock": BLOCK_CLOCK, "node": NODE}
    openers = {f"open_{name}": layout for name, layout in records.items()}
    return EntryPoint(block_type.name, source, {**kernels, **block_type.stored}, openers)


def compiled_address(block_type: BlockType, announce: Callable[[str], None]) -> int:
    from numba.core.errors import NumbaError, UnsupportedBytecodeError

    try:
        return _block_entry(block_type).address(announce)
    except (NumbaError, UnsupportedBytecodeError) as error:
        raise _compile_error(block_type, error) from error


def _compile_error(block_type: BlockType, error: Exception) -> InputError:
    """numba nests its reasons; the innermost is the one that a user can act on."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
    innermost = re.split(r"Failed in nopython mode pipeline.*\n", text)[-1]
    reason = " ".join(re.split(r'\n\s*(?:\n|File "|During:|raised from)', innermost.strip())[0].split())
    code = block_type.step.__code__
    place = re.search(rf'{re.escape(Path(code.co_filename).name)}(?:", line | \()(\d+)', innermost)
    return bad_input(
        f"block type {block_type.name} cannot be compiled: {reason}",
        "Mark every function that step calls with @kernel, or remove @kernel from step to run it as Python.",
        Location(code.co_filename, int(place.group(1)) if place else code.co_firstlineno),
    )


class PythonCall:
    """A block's functions as plain Python. `error` keeps what they raise, which cannot cross the loop."""

    def __init__(self, frame: Frame, memory: np.ndarray) -> None:
        self.type = frame.block.type
        places = zip((*frame.layouts, BLOCK_CLOCK), (*frame.records, PLAN_SLOT), strict=True)
        self.arguments = [view(memory, layout, slot) for layout, slot in places]
        self.error: BaseException | None = None
        self.callback = ENTRY(self)

    def __call__(self, memory: int = 0, frame: int = 0) -> int:
        params, inputs, outputs, state, clock = self.arguments
        try:
            self.type.step(params, inputs, outputs, state, clock)
            if self.type.stored and not (self.type.drafts and clock.draft):
                for name, function in self.type.stored.items():
                    setattr(outputs, name, function(params, state))
        except BaseException as error:
            self.error = error
            return 1
        return 0
