"""The result of a run, and its files."""

import functools
import json
import math
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import ExitStack, suppress
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, Protocol

from ..errors import Location, RunError, bad_input
from ..files import replacing
from .extras import PROFILES

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

OWN_FILES = ("summary.json", "timeseries.csv")


class _Table(Protocol):
    units: dict[str, str]

    def frame(self) -> "pd.DataFrame": ...

    def write_csv(self, path: Path) -> None: ...


class Result:
    """`summary` is the content of summary.json. `metrics` maps names to values, in the units of `units`."""

    def __init__(
        self,
        summary: dict[str, Any],
        series: _Table,
        files: Mapping[str, Callable[[Path], None]] | None = None,
        profiles: _Table | None = None,
    ) -> None:
        self.summary = summary
        self._series = series
        self._profiles = profiles
        self._files = {PROFILES: profiles.write_csv, **(files or {})} if profiles else files or {}

    @property
    def metrics(self) -> dict[str, float]:
        values = {name: metric["value"] for name, metric in self.summary["metrics"].items()}
        return {name: math.nan if value is None else value for name, value in values.items()}

    @property
    def units(self) -> dict[str, str]:
        """The unit of each metric and of each column of the time series."""
        return {name: metric["unit"] for name, metric in self.summary["metrics"].items()} | self._series.units

    @property
    def monthly(self) -> dict[str, list[float]]:
        return self.summary["monthly"]

    @property
    def warnings(self) -> list[str]:
        return self.summary["warnings"]

    @functools.cached_property
    def timeseries(self) -> "pd.DataFrame":
        """The logged ports, indexed by the end of each interval."""
        return self._series.frame()

    @functools.cached_property
    def profiles(self) -> "pd.DataFrame | None":
        """The temperatures at some nodes of each store, about hourly. None if there are none, or nothing is logged."""
        return self._profiles.frame() if self._profiles else None

    def plot(self, *ports: str) -> "Figure":
        """Logged ports against time, with a panel for each unit. By default, a few of the main ones."""
        from ..reporting.series import series_figure

        return series_figure(self.timeseries, ports)

    def save(self, folder: str | PathLike[str]) -> None:
        """Write summary.json, timeseries.csv and any other files of the run. None is replaced until all are whole."""
        folder = Path(folder)
        check_writable(folder, self._files, self.summary["provenance"]["files"])
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with (
                replacing(folder / "summary.json") as summary,
                replacing(folder / "timeseries.csv") as series,
                ExitStack() as others,
            ):
                summary.write_text(json.dumps(self.summary, indent=2) + "\n", encoding="utf-8")
                self._series.write_csv(series)
                for name, write in self._files.items():
                    write(others.enter_context(replacing(folder / name)))
            if PROFILES not in self._files:
                _remove_earlier_profiles(folder / PROFILES, self.summary["provenance"]["files"])
        except OSError as error:
            raise RunError(
                f"Cannot write the results to {folder}: {error.strerror or error}. "
                "Close any program that has them open, free some space, or choose another folder."
            ) from error

    def __repr__(self) -> str:
        metrics = ", ".join(f"{name}={value:.6g} {self.units[name]}" for name, value in self.metrics.items())
        return f"<Result {self.summary['title']!r}: {metrics}>"


def _remove_earlier_profiles(path: Path, inputs: Iterable[str]) -> None:
    """They would pass for this run's. A file of that name that no run wrote, or that this one read, is kept."""
    if _holds_profiles(path) and os.path.realpath(path) not in map(os.path.realpath, inputs):
        path.unlink()


def _holds_profiles(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return b".profile[0] " in file.readline(1000)
    return False


def check_writable(folder: Path, others: Collection[str] = (), inputs: Iterable[str] = ()) -> None:
    """Refuse, before a run rather than after it, a folder that results cannot go into."""

    def refuse(cause: str) -> NoReturn:
        raise bad_input(cause, "Choose another place for the results.", Location(str(folder)))

    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        refuse(f"{existing} is not a folder that can be written to")
    kept = {os.path.realpath(path) for path in inputs}
    for name in (*OWN_FILES, *others):
        if os.path.realpath(folder / name) in kept:
            refuse(f"{name} is read by the deck, and would be written over")
        if name == PROFILES and (folder / name).is_file() and not _holds_profiles(folder / name):
            refuse(f"it holds a {name} that no run wrote")
        if (folder / name).is_dir():
            refuse(f"{name} is a folder")
