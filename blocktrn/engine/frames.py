"""A block's place in memory: its parameters, inputs, outputs and state, laid out from its declarations."""

import functools
from typing import Any, NamedTuple

import numpy as np

from ..blocks import parameters, ports
from ..blocks.block import BlockType
from ..deck.model import PlacedBlock
from ..expressions.terms import Reference
from .records import ARRAY, INTEGER, REAL, TABLE, Field, Layout, MemoryBuilder

_ROOM_TEMPERATURE = 20.0


class Layouts(NamedTuple):
    params: Layout
    inputs: Layout
    outputs: Layout
    state: Layout


@functools.cache
def layouts_of(block_type: BlockType) -> Layouts:
    def record(name: str, kinds: tuple[type, ...], writable: bool) -> Layout:
        members: dict[str, Any] = block_type.declared(*kinds)
        fields = [(key, kind) for key, member in members.items() if (kind := _field(key, member, writable))]
        # Arrays go last, so that the loop can clear and check the numbers before them in one pass.
        return Layout(name, tuple(sorted(fields, key=lambda field: field[1] in (ARRAY, TABLE))), writable)

    return Layouts(
        record("params", parameters.PARAMETERS, writable=False),
        record("inputs", ports.INLETS, writable=False),
        record("outputs", ports.OUTLETS, writable=True),
        record("state", ports.STATES, writable=True),
    )


def scalar_slots(layout: Layout) -> int:
    """How many slots of a block's record come before its arrays."""
    return min((offset for offset, kind in layout.places.values() if kind in (ARRAY, TABLE)), default=layout.size)


def _field(name: str, member: parameters.Member, writable: bool) -> Field | None:
    match member:
        case ports.Bundle():
            return Layout(name, tuple((field, REAL) for field in member.fields), writable)
        case parameters.Count() | parameters.Flag():
            return INTEGER
        case parameters.Choice():
            return INTEGER if isinstance(member.options, type) else None
        case parameters.Text() | parameters.TextMap():
            return None
        case parameters.FluidParameter():
            return TABLE
        case parameters.Numbers() | parameters.DerivedArray():
            return TABLE if member.table else ARRAY
        case ports.OutputArray() | ports.StateArray():
            return ARRAY
    return REAL


class Frame:
    """The slots of one block's four records."""

    def __init__(self, block: PlacedBlock, memory: MemoryBuilder) -> None:
        self.block = block
        self.memory = memory
        self.layouts = layouts = layouts_of(block.type)
        self.params = memory.record(layouts.params, _parameter_values(block, layouts.params))
        self.inputs = memory.record(layouts.inputs, _resting_streams(block, ports.StreamIn))
        self.outputs = memory.record(layouts.outputs, _first_outputs(block))
        self.output_size = memory.size - self.outputs
        self.state = memory.record(layouts.state, vars(block.state))
        self.state_size = memory.size - self.state
        self.committed = memory.record(layouts.state, vars(block.state))
        self.scalar_outputs = scalar_slots(layouts.outputs)

    @property
    def records(self) -> tuple[int, int, int, int]:
        return self.params, self.inputs, self.outputs, self.state

    def slot(self, member: str, field: str | None = None, index: int | None = None) -> int:
        for layout, start in zip(self.layouts, self.records, strict=True):
            if member in layout.places:
                offset, kind = layout.places[member]
                if index is not None:
                    return self.memory.array_place(start + offset)[0] + index
                return start + offset + (kind.places[field][0] if isinstance(kind, Layout) and field else 0)
        raise KeyError(member)

    def values(self, *kinds: type) -> dict[Reference, int]:
        """The slot of every number in the members of these kinds."""
        references = self.block.references(*kinds)
        return {found: self.slot(found.member, found.field, found.index) for found in references}


def _parameter_values(block: PlacedBlock, layout: Layout) -> dict[str, Any]:
    """An optional parameter that is left out reaches `step` as NaN, 0 or an empty array."""
    missing = {REAL: np.nan, INTEGER: 0, ARRAY: np.zeros(0), TABLE: np.zeros((0, 0))}
    values = {}
    for name, kind in layout.fields:
        value = getattr(block.params, name)
        values[name] = missing[kind] if value is None else getattr(value, "table", value)  # type: ignore[index]
    return values


def _resting_streams(block: PlacedBlock, kind: type[ports.Stream]) -> dict[str, Any]:
    values = {}
    for name, port in block.type.declared(kind).items():
        fluid = getattr(block.params, port.fluid)
        resting = min(max(_ROOM_TEMPERATURE, fluid.minimum_temperature), fluid.maximum_temperature)
        values[name] = {"temperature": resting}
    return values


def _first_outputs(block: PlacedBlock) -> dict[str, Any]:
    arrays = {name: np.zeros(block.length(name)) for name in block.type.declared(ports.OutputArray)}
    return _resting_streams(block, ports.StreamOut) | arrays
