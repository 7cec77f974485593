"""A batch's folder: the list of its cases, and the journal from which it resumes."""

import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields
from pathlib import Path
from typing import Any, BinaryIO

from filelock import FileLock, Timeout

from ..errors import Location, bad_input, unknown_format
from ..results.result import check_writable
from .case import Outcome

FORMAT = 1
MANIFEST, JOURNAL, CASES, DESIGNS = "batch.json", "journal.jsonl", "cases.csv", "designs.csv"
_KEPT = [field.name for field in fields(Outcome) if field.name not in ("problems", "settings")]
_SYNC_EVERY = 1.0  # seconds. Only a power cut can lose what is written and not yet synced.


def series_file(key: str) -> str:
    return f"timeseries/{key}.parquet"


def read_manifest(folder: Path) -> dict[str, Any]:
    where = Location(str(folder / MANIFEST))
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        version = manifest["format"]
    except OSError as error:
        raise bad_input(f"cannot be read: {error.strerror}", "Name a folder that a batch wrote.", where) from None
    except (ValueError, KeyError, TypeError):
        raise bad_input("this is not a batch's list of cases", "Choose another folder.", where) from None
    if version != FORMAT:
        raise unknown_format(version, where)
    return manifest


def read_journal(folder: Path) -> dict[str, Outcome]:
    """The last outcome of each case. A line that a crash cut short is passed over."""
    outcomes: dict[str, Outcome] = {}
    with suppress(FileNotFoundError), (folder / JOURNAL).open("rb") as file:
        for line in file:
            with suppress(ValueError, KeyError, TypeError):
                record = json.loads(line)
                if record["outcome"] is None:
                    outcomes.pop(record["key"], None)
                else:
                    outcomes[record["key"]] = Outcome(**{name: record["outcome"][name] for name in _KEPT})
    return outcomes


def check_folder(folder: Path) -> None:
    """Refuse a folder in which a batch would overwrite what it did not write."""
    check_writable(folder)
    if (folder / MANIFEST).exists():
        read_manifest(folder)
    elif not (folder / JOURNAL).exists():
        for name in (name for name in (CASES, DESIGNS) if (folder / name).exists()):
            cause = f"it holds a {name} that no batch wrote"
            raise bad_input(cause, "Choose another folder for the results.", Location(str(folder)))


class Journal:
    """Only ever added to, a line an outcome."""

    def __init__(self, file: BinaryIO, outcomes: dict[str, Outcome]) -> None:
        self.outcomes = outcomes
        self._file = file
        self._synced = time.monotonic()
        # The last line may have been cut short.
        self._prefix = b"\n" if file.seek(0, os.SEEK_END) else b""

    def record(self, key: str, outcome: Outcome | None) -> None:
        """None withdraws the case's earlier outcome."""
        kept = outcome and {name: getattr(outcome, name) for name in _KEPT}
        line = self._prefix + json.dumps({"key": key, "outcome": kept}).encode() + b"\n"
        self._prefix = b""
        while line:
            line = line[self._file.write(line) :]
        if outcome:
            self.outcomes[key] = outcome
        else:
            self.outcomes.pop(key, None)
        if time.monotonic() > self._synced + _SYNC_EVERY:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()


@contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    """Hold the folder for one batch. The system lets go of the lock however the process ends."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / ".lock").acquire(timeout=0)
    except Timeout:
        remedy = "Wait for it to end, or choose another folder."
        raise bad_input("another batch is running in this folder", remedy, Location(str(folder))) from None
    with lock, (folder / JOURNAL).open("ab", buffering=0) as file:
        for pattern in (f".{MANIFEST}.*", f".{CASES}.*", f".{DESIGNS}.*", "timeseries/.*.parquet.*"):
            for leftover in folder.glob(f"{pattern}.partial"):
                leftover.unlink(missing_ok=True)
        yield Journal(file, read_journal(folder))
        os.fsync(file.fileno())
