"""The user's cache folder, for compiled code and for what slow libraries compute."""

import atexit
import functools
import hashlib
import os
import shutil
import tempfile
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
import platformdirs

from .files import replacing
from .version import VERSION

_MOST_BYTES_OF_A_KIND = 2_000_000_000
# Small files, such as a year of hourly weather, stay in memory for a batch's next case.
_SMALL_FILE, _SMALL_FILES_KEPT = 1_000_000, 32


def cache_folder(kind: str) -> Path:
    """A writable folder under $BLOCKTRN_CACHE or the user's cache; failing that, one for this process."""
    root = os.environ.get("BLOCKTRN_CACHE") or platformdirs.user_cache_dir("blocktrn", appauthor=False)
    folder = Path(root).absolute() / kind
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        folder = _process_folder() / kind
        folder.mkdir(exist_ok=True)
    return folder


@functools.cache
def _process_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="blocktrn-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def digest(*parts: object) -> str:
    """A short hash of bytes, arrays and values whose repr is stable."""
    hasher = hashlib.sha256(VERSION.encode())
    for part in parts:
        if isinstance(part, np.ndarray):
            part = f"{part.dtype}{part.shape}".encode() + part.tobytes()
        content = part if isinstance(part, bytes) else repr(part).encode()
        hasher.update(len(content).to_bytes(8, "little") + content)
    return hasher.hexdigest()[:24]


def cached_arrays(kind: str, key: str, compute: Callable[[], dict[str, np.ndarray]]) -> dict[str, np.ndarray]:
    """What `compute` returns, kept on disk. `key` must be a digest of everything that it depends on."""
    path = cache_folder(kind) / f"{key}.npz"
    with suppress(OSError, ValueError, EOFError, zipfile.BadZipFile):
        status = path.stat()
        if status.st_size > _SMALL_FILE:
            return _read(path)
        return {name: array.copy("K") for name, array in _read_once(path, status.st_mtime_ns, status.st_size).items()}
    arrays = compute()
    with suppress(OSError), replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(file, allow_pickle=False, **arrays)
    _prune(path.parent)
    return arrays


def _read(path: Path) -> dict[str, np.ndarray]:
    with np.load(path) as stored:
        return dict(stored)


@functools.lru_cache(maxsize=_SMALL_FILES_KEPT)
def _read_once(path: Path, *version: int) -> dict[str, np.ndarray]:
    return _read(path)


def _prune(folder: Path) -> None:
    """Delete the oldest files until the rest fit the limit."""
    with suppress(OSError):
        newest_first = sorted(((path.stat(), path) for path in folder.glob("*.npz")), key=lambda f: -f[0].st_mtime)
        total = 0
        for status, path in newest_first:
            total += status.st_size
            if total > _MOST_BYTES_OF_A_KIND:
                path.unlink()
