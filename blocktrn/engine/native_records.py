"""Records as compiled code sees them: a pointer into the run's memory, typed by its layout.

Importing this module imports numba.
"""

import operator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.errors import TypingError
from numba.core.imputils import RefType, iternext_impl
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    overload,
    register_model,
)

from ..cache import digest
from .calls import call_block
from .python_records import why_unassignable
from .records import ARRAY, INDEX, INTEGER, NUMBERS, REAL, Layout, Rows

MEMORY = types.CPointer(types.float64)
_POINTER = ir.DoubleType().as_pointer()
_INT64 = ir.IntType(64)


class RecordType(types.Type):
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        super().__init__(f"{layout.name}#{digest(layout)[:10]}")

    def field_type(self, name: str) -> Any:
        kind = self.layout.places[name][1]
        if isinstance(kind, Layout):
            return RecordType(kind)
        if isinstance(kind, Rows):
            return RowsType(RecordType(kind.layout))
        if kind in NUMBERS:
            return types.float64 if kind == REAL else types.int64
        return types.Array(types.float64, 1 if kind == ARRAY else 2, "C", readonly=not self.layout.writable)


class RowsType(types.SimpleIterableType):
    def __init__(self, row: RecordType) -> None:
        self.row = row
        super().__init__(f"rows({row})", RowIteratorType(row))


class RowIteratorType(types.SimpleIteratorType):
    def __init__(self, row: RecordType) -> None:
        super().__init__(f"iter({row})", row)


@register_model(RecordType)
@register_model(RowsType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, frontend_type: Any) -> None:
        super().__init__(manager, frontend_type, _POINTER)


@register_model(RowIteratorType)
class _RowIteratorModel(models.StructModel):
    def __init__(self, manager: Any, frontend_type: Any) -> None:
        members = [
            ("first", MEMORY),
            ("count", types.CPointer(types.int64)),
            ("index", types.EphemeralPointer(types.int64)),
        ]
        super().__init__(manager, frontend_type, members)


@infer_getattr
class _Fields(AttributeTemplate):
    key = RecordType

    def generic_resolve(self, record: RecordType, name: str) -> Any:
        if name not in record.layout.places:
            known = ", ".join(record.layout.places) or "nothing"
            raise TypingError(f"{record.layout.name} has no {name!r}; it has {known}")
        return record.field_type(name)


def _advance(builder: Any, pointer: Any, slots: Any) -> Any:
    return builder.gep(pointer, [_INT64(slots) if isinstance(slots, int) else slots], inbounds=True)


def _load_fixed(builder: Any, pointer: Any) -> Any:
    """A value that no write can change while the entry point runs, so that LLVM need not read it again."""
    value = builder.load(pointer)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _load_header(builder: Any, pointer: Any, offset: int = 0) -> Any:
    return _load_fixed(builder, builder.bitcast(_advance(builder, pointer, offset), _INT64.as_pointer()))


def _data(builder: Any, field: Any) -> Any:
    return _advance(builder, field, _load_header(builder, field))


@lower_getattr_generic(RecordType)
def _read_field(context: Any, builder: Any, record: RecordType, pointer: Any, name: str) -> Any:
    offset, kind = record.layout.places[name]
    field = _advance(builder, pointer, offset)
    if isinstance(kind, Layout | Rows):
        return field
    if kind in NUMBERS:
        field = builder.bitcast(field, _INT64.as_pointer()) if kind == INDEX else field
        value = builder.load(field)
        return builder.fptosi(value, _INT64) if kind == INTEGER else value
    array_type = record.field_type(name)
    array = context.make_array(array_type)(context, builder)
    shape = [_load_header(builder, field, 1 + axis) for axis in range(array_type.ndim)]
    strides = [*(builder.mul(columns, _INT64(8)) for columns in shape[1:]), _INT64(8)]
    context.populate_array(
        array, data=_data(builder, field), shape=shape, strides=strides, itemsize=_INT64(8), meminfo=None
    )
    return array._getvalue()


@lower_setattr_generic(RecordType)
def _write_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    record, value_type = signature.args
    if reason := why_unassignable(record.layout, name):
        raise TypingError(reason)
    offset, kind = record.layout.places[name]
    value = context.cast(builder, arguments[1], value_type, types.int64 if kind == INDEX else types.float64)
    builder.store(value, builder.bitcast(_advance(builder, arguments[0], offset), value.type.as_pointer()))


@lower_builtin("getiter", RowsType)
def _iterate_rows(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    iterator = context.make_helper(builder, signature.return_type)
    iterator.first = _data(builder, arguments[0])
    iterator.count = builder.bitcast(_advance(builder, arguments[0], 1), _INT64.as_pointer())
    iterator.index = cgutils.alloca_once_value(builder, _INT64(0))
    return iterator._getvalue()


@lower_builtin("iternext", RowIteratorType)
@iternext_impl(RefType.UNTRACKED)
def _next_row(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    iterator = context.make_helper(builder, signature.args[0], arguments[0])
    index = builder.load(iterator.index)
    # Reading the count afresh stops LLVM unrolling these short loops, which slows both compiling and running.
    remains = builder.icmp_signed("<", index, builder.load(iterator.count))
    result.set_valid(remains)
    with builder.if_then(remains):
        size = _INT64(signature.args[0].yield_type.layout.size)
        result.yield_(_advance(builder, iterator.first, builder.mul(index, size)))
        builder.store(builder.add(index, _INT64(1)), iterator.index)


@intrinsic
def _row_at(typing_context: Any, rows: RowsType, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        offset = builder.mul(arguments[1], _INT64(rows.row.layout.size))
        return _advance(builder, _data(builder, arguments[0]), offset)

    return rows.row(rows, types.int64), generate


@overload(operator.getitem, strict=False)
def _get_row(rows: Any, index: Any) -> Any:
    return (lambda rows, index: _row_at(rows, index)) if isinstance(rows, RowsType) else None


def record_opener(layout: Layout) -> Any:
    """A compiled function of (memory, slot) that gives the record there."""

    @intrinsic
    def open_record(typing_context: Any, memory: Any, slot: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return _advance(builder, *arguments)

        return RecordType(layout)(MEMORY, types.int64), generate

    return open_record


@intrinsic
def _call_address(typing_context: Any, address: Any, memory: Any, frame: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function = ir.FunctionType(_INT64, [_POINTER, _INT64]).as_pointer()
        return builder.call(builder.inttoptr(arguments[0], function), arguments[1:])

    return types.int64(types.int64, MEMORY, types.int64), generate


@overload(call_block, strict=False)
def _call_block(address: Any, memory: Any, frame: Any) -> Any:
    return lambda address, memory, frame: _call_address(address, memory, frame)
