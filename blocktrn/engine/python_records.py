"""Records as Python sees them: light objects whose attributes read and write the run's memory."""

import functools
import math
from typing import Any

import numpy as np

from .records import INDEX, INTEGER, NUMBERS, REAL, TABLE, Layout, Rows


def view(memory: np.ndarray, layout: Layout, slot: int) -> Any:
    record = _record_class(layout)()
    record._cells = cells = memory.data[slot : slot + layout.size]
    record._indices = cells.cast("B").cast("q") if layout.size else None
    record._parts = _Parts(memory, layout, slot)
    return record


class _Parts(dict[str, Any]):
    """A record's arrays and inner records, each opened when first asked for."""

    def __init__(self, memory: np.ndarray, layout: Layout, slot: int) -> None:
        self.memory, self.layout, self.slot = memory, layout, slot

    def __missing__(self, name: str) -> Any:
        self[name] = part = self._open(name)
        return part

    def _open(self, name: str) -> Any:
        offset, kind = self.layout.places[name]
        memory, field = self.memory, self.slot + offset
        if isinstance(kind, Layout):
            return view(memory, kind, field)
        distance, *shape = memory[field : field + (3 if kind is TABLE else 2)].view(np.int64).tolist()
        start = field + distance
        if isinstance(kind, Rows):
            return [view(memory, kind.layout, start + row * kind.layout.size) for row in range(shape[0])]
        array = memory[start : start + math.prod(shape)].reshape(shape)
        array.flags.writeable = self.layout.writable
        return array


@functools.cache
def _record_class(layout: Layout) -> type:
    fields = {name: _attribute(layout, name) for name in layout.places}
    return type(layout.name, (), {"__slots__": ("_cells", "_indices", "_parts"), **fields})


def _attribute(layout: Layout, name: str) -> property:
    offset, kind = layout.places[name]

    def write(self: Any, value: float) -> None:
        self._cells[offset] = value

    def write_index(self: Any, value: int) -> None:
        self._indices[offset] = int(value)

    def refuse(self: Any, value: object) -> None:
        raise AttributeError(why_unassignable(layout, name))

    setter = refuse if why_unassignable(layout, name) else write_index if kind is INDEX else write
    if kind is REAL:
        return property(lambda self: self._cells[offset], setter)
    if kind is INTEGER:
        return property(lambda self: int(self._cells[offset]), setter)
    if kind is INDEX:
        return property(lambda self: self._indices[offset], setter)
    return property(lambda self: self._parts[name], setter)


def why_unassignable(layout: Layout, name: str) -> str | None:
    if not layout.writable:
        return f"{layout.name}.{name} is read-only; step may set only outputs and state"
    if layout.places[name][1] not in NUMBERS:
        return f"{layout.name}.{name} cannot be replaced whole; set its fields or items"
    return None
