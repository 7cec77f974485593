"""Compiles entry points once, and keeps them in the user's cache under a hash of all that they depend on.

numba caches a function beside its source file. So each entry point's few lines are written to a file of
their own in the cache folder, which also serves installs that are read-only.
"""

import functools
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from ..cache import cache_folder, digest
from ..files import replacing
from ..kernels import KERNELS
from .fingerprint import ingredients
from .quick_load import load_code, save_code
from .records import Layout

_compiled: dict[str, Any] = {}
_registered: set[Callable[..., Any]] = set()


@dataclass(frozen=True, eq=False)
class EntryPoint:
    """The source of `def entry(memory, frame)`, with the kernels that it calls and the records that it opens."""

    name: str
    source: str
    kernels: Mapping[str, Callable[..., Any]]
    records: Mapping[str, Layout]

    @functools.cached_property
    def key(self) -> str:
        import numba

        here = Path(__file__)
        machinery = [here.read_bytes(), here.with_name("native_records.py").read_bytes()]
        code = ingredients(tuple(self.kernels.values()), set())
        return digest(sys.version, numba.__version__, *machinery, self.source, self.records, *code)

    def address(self, announce: Callable[[str], None]) -> int:
        """Where the machine code is. `announce` hears the name first if it has to be compiled."""
        if self.key not in _compiled:
            folder = cache_folder("compiled") / self.key
            built_in = all(kernel.__module__.startswith("blocktrn.") for kernel in self.kernels.values())
            code = load_code(folder) if built_in else None
            if code is None:
                if not any(folder.glob("__pycache__/*.nbc")):
                    announce(self.name)
                code = self._compile(folder)
                if built_in:
                    save_code(folder, code)
            _compiled[self.key] = code
        return _compiled[self.key].address

    def _compile(self, folder: Path) -> Any:
        import numba
        from numba.core.errors import NumbaError

        from .native_records import MEMORY, record_opener

        module = sys.modules[f"blocktrn_entry_{self.key}"] = ModuleType(f"blocktrn_entry_{self.key}")
        vars(module).update(self.kernels, **{name: record_opener(of) for name, of in self.records.items()})
        signature = numba.int64(MEMORY, numba.int64)
        file = folder / "entry.py"
        exec(compile(self.source, str(file), "exec"), vars(module))
        _register_kernels()
        try:
            folder.mkdir(exist_ok=True)
            if not file.exists():
                with replacing(file) as temporary:
                    temporary.write_text(self.source, encoding="utf-8")
            compiled = numba.cfunc(signature, cache=True, error_model="numpy")(module.entry)
        except NumbaError:
            raise
        except Exception:
            # A full disk or a damaged cache costs time, not the run. The next run starts this entry afresh.
            for stale in folder.glob("__pycache__/*.nbi"):
                stale.unlink(missing_ok=True)
            compiled = numba.cfunc(signature, error_model="numpy")(module.entry)
        return compiled


def _register_kernels() -> None:
    from numba.extending import register_jitable

    for function, options in list(KERNELS.items()):
        if function not in _registered:
            # Inlined, since numba's calls pass each array as seven arguments and return through memory.
            flags = {"fastmath": {"reassoc", "contract"}} if options.reorder else {}
            register_jitable(
                error_model="numpy", boundscheck=options.check_bounds, forceinline=True, no_cfunc_wrapper=True, **flags
            )(function)
            _registered.add(function)
