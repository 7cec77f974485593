"""Reopens the folder of a run."""

import io
import json
import math
import re
from os import PathLike
from pathlib import Path
from typing import Any

from ..errors import Location, bad_input, unknown_format
from ..files import decode, read_bytes
from ..timeline import HOUR
from .extras import PROFILES
from .result import Result
from .summary import FORMAT

_LARGEST_SUMMARY = 200_000_000
_LARGEST_SERIES = 1_000_000_000
RUN_AGAIN = "Run it again, and edit only copies of its files."


def load_result(folder: str | PathLike[str]) -> Result:
    """Reopen the folder that a run wrote. Its time series has the nine digits of timeseries.csv."""
    folder = Path(folder)
    summary = read_summary(folder / "summary.json", "metrics", "monthly", "simulation", "solver")
    end = summary["simulation"]["start_s"] + summary["simulation"]["step_s"] * summary["solver"]["steps"]
    profiles = StoredSeries(folder / PROFILES) if summary.get("profiles") else None
    return Result(summary, StoredSeries(folder / "timeseries.csv", end), profiles=profiles)


def read_summary(path: Path, *keys: str) -> dict[str, Any]:
    where = Location(str(path))
    try:
        summary = json.loads(decode(read_bytes(path, _LARGEST_SUMMARY), str(path)))
    except (ValueError, RecursionError):
        raise bad_input("this is not whole JSON", RUN_AGAIN, where) from None
    if isinstance(summary, dict) and summary.get("format", FORMAT) != FORMAT:
        raise unknown_format(summary["format"], where)
    if not (isinstance(summary, dict) and summary.keys() >= {"format", "warnings", *keys}):
        raise bad_input("this is not a result that blocktrn wrote", RUN_AGAIN, where)
    return summary


class StoredSeries:
    """A time series read back from its CSV file. Given the time of its `end`, it must reach it."""

    def __init__(self, path: Path, end: float | None = None) -> None:
        import pandas as pd

        self._content = read_bytes(path, _LARGEST_SERIES)
        try:
            table = pd.read_csv(io.BytesIO(self._content), index_col="time")
            is_cut_short = end is not None and not math.isclose(table["hours [h]"].max() * HOUR, end, rel_tol=1e-8)
            table = table.drop(columns="hours [h]").astype(float)
            table.index = pd.to_datetime(table.index, format="ISO8601").as_unit("ms")
            self.units = dict(re.findall(r"^(\S+) \[(.*)\]$", "\n".join(table.columns), re.MULTILINE))
            table.columns = list(self.units)
            if is_cut_short or not self._content.endswith(b"\n") or not table.index.is_monotonic_increasing:
                raise ValueError
        except (ValueError, KeyError, TypeError):
            raise bad_input("this is not a time series as a run writes it", RUN_AGAIN, Location(str(path))) from None
        table.attrs["units"] = dict(self.units)
        self._table = table

    def frame(self) -> Any:
        return self._table

    def write_csv(self, path: Path) -> None:
        path.write_bytes(self._content)
