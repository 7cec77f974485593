"""The `kernel` mark, for functions that are compiled when a compiled block calls them."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias, TypeVar, overload

Function = TypeVar("Function", bound=Callable[..., Any])

Record: TypeAlias = Any
"""A block's parameters, inputs, outputs or state, or the clock. Its attributes are the declared names."""


class Options(NamedTuple):
    check_bounds: bool
    reorder: bool


KERNELS: dict[Callable[..., Any], Options] = {}
"""Every marked function."""


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, check_bounds: bool = True, reorder: bool = False) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, check_bounds: bool = True, reorder: bool = False) -> Any:
    """Mark a block's `step`, or a function that it calls, for compiling with numba.

    The function itself is returned, so Python callers and interpreted runs get plain Python.
    `check_bounds=False` lets a hot loop vectorise; a wrong index then corrupts memory. `reorder=True` lets
    sums vectorise too, here and in the kernels called from here, which changes their rounding.
    """

    def mark(function: Function) -> Function:
        KERNELS[function] = Options(check_bounds, reorder)
        return function

    return mark if function is None else mark(function)
