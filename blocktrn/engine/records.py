"""A run's memory: one array of doubles, read through records with named fields.

A record's layout never depends on a deck. An array field holds only where its data starts, relative to the
field, and its shape. So code compiled for a layout serves every deck, whatever its sizes.
"""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any, TypeAlias

import numpy as np


class Kind(Enum):
    REAL = "real"
    INTEGER = "integer"  # held as a double, so that a formula can read it
    INDEX = "index"  # an int64, which is quicker: the loop's own slots, counts and flags
    ARRAY = "array"
    TABLE = "table"


REAL, INTEGER, INDEX, ARRAY, TABLE = Kind
NUMBERS = (REAL, INTEGER, INDEX)
_LINE = 8  # slots


@dataclass(frozen=True)
class Rows:
    """A list of records."""

    layout: "Layout"


@dataclass(frozen=True)
class Layout:
    name: str
    fields: tuple[tuple[str, "Field"], ...]
    writable: bool = True

    @functools.cached_property
    def places(self) -> dict[str, tuple[int, "Field"]]:
        """Each field's offset and kind."""
        places, offset = {}, 0
        for name, kind in self.fields:
            places[name] = (offset, kind)
            offset += _width(kind)
        return places

    @functools.cached_property
    def size(self) -> int:
        return sum(_width(kind) for _, kind in self.fields)


Field: TypeAlias = Kind | Layout | Rows


def layout(name: str, /, **fields: Field) -> Layout:
    return Layout(name, tuple(fields.items()))


def _width(kind: Field) -> int:
    if isinstance(kind, Layout):
        return kind.size
    return 1 if kind in NUMBERS else 3 if kind == TABLE else 2


class MemoryBuilder:
    """Hands out slots (indices into the array) and remembers what they start with."""

    def __init__(self) -> None:
        self.size = 0
        self.scalars: dict[int, float] = {}
        self.indices: dict[int, int] = {}
        self.arrays: dict[int, np.ndarray] = {}
        self._shared: dict[int, int] = {}

    def reserve(self, count: int) -> int:
        self.size += count
        return self.size - count

    def align(self) -> None:
        """Start the next slot on a cache line, which vector loops are quicker for."""
        self.size += -self.size % _LINE

    def scalar(self, value: float = 0.0) -> int:
        slot = self.reserve(1)
        self.scalars[slot] = value
        return slot

    def record(self, layout: Layout, values: Mapping[str, Any]) -> int:
        """Lay out a record, followed by its arrays. Fields without a value start at zero."""
        self.align()
        slot = self.reserve(layout.size)
        self.fill(slot, layout, values)
        return slot

    def array_place(self, field: int) -> tuple[int, int]:
        """The first slot and the length of the array whose field is at this slot."""
        return field + self.indices[field], self.indices[field + 1]

    def build(self) -> np.ndarray:
        spare = np.zeros(self.size + _LINE)
        memory = spare[-spare.ctypes.data // spare.itemsize % _LINE :][: self.size]
        memory[list(self.scalars)] = list(self.scalars.values())
        memory.view(np.int64)[list(self.indices)] = list(self.indices.values())
        for slot, array in self.arrays.items():
            memory[slot : slot + array.size] = array.ravel()
        return memory

    def fill(self, slot: int, layout: Layout, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            offset, kind = layout.places[name]
            field = slot + offset
            if kind is INDEX:
                self.indices[field] = int(value)
            elif isinstance(kind, Layout):
                self.fill(field, kind, value)
            elif isinstance(kind, Rows):
                start = self.reserve(len(value) * kind.layout.size)
                self.indices.update({field: start - field, field + 1: len(value)})
                for index, row in enumerate(value):
                    self.fill(start + index * kind.layout.size, kind.layout, row)
            elif kind in (ARRAY, TABLE):
                start = self._array(value, share=not layout.writable)
                self.indices.update(enumerate((start - field, *value.shape), field))
            else:
                self.scalars[field] = float(value)

    def _array(self, array: np.ndarray, share: bool) -> int:
        if share and id(array) in self._shared:
            return self._shared[id(array)]
        self.align()
        start = self.reserve(array.size)
        self.arrays[start] = array
        if share:
            self._shared[id(array)] = start
        return start
