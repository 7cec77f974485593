"""Runs variants of a plant, and sets their metrics side by side."""

import functools
import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..api import Progress, load, run
from ..deck.model import Deck
from ..errors import InputError, Problems, RunError, bad_input
from ..expressions.parser import parse_unit
from ..results.result import Result, check_writable
from ..results.writing import json_text, write_files
from ..timeline import DAY, describe_time
from ..version import VERSION
from .inputs import base_case, deck_names, listed
from .units import convert, convertible

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

FORMAT = 1
MOST_VARIANTS = 100


class Comparison:
    """`results` maps each variant's name to its Result. `summary` is the content of compare.json."""

    def __init__(self, results: dict[str, Result], warnings: list[str]) -> None:
        self.results = results
        names = dict.fromkeys(name for result in results.values() for name in result.summary["metrics"])
        metrics = [row for name in names for row in _rows(name, list(results.values()))]
        notes = [note for row in metrics for note in row.pop("notes")]
        self.summary: dict[str, Any] = {
            **{"format": FORMAT, "kind": "compare", "version": VERSION},
            "variants": [
                {"name": name, "folder": _folder_name(number, name)}
                | {key: result.summary[key] for key in ("title", "metrics", "solver", "balance", "warnings")}
                for number, (name, result) in enumerate(results.items(), 1)
            ],
            "metrics": {row.pop("name"): row for row in metrics},
            "warnings": [*warnings, *notes, *_variant_warnings(results)],
        }

    @property
    def units(self) -> dict[str, str]:
        return {name: row["unit"] for name, row in self.summary["metrics"].items()}

    @property
    def warnings(self) -> list[str]:
        return self.summary["warnings"]

    @functools.cached_property
    def metrics(self) -> "pd.DataFrame":
        """A row a metric and a column a variant, in the units of `units`."""
        return self._frame("values")

    @functools.cached_property
    def differences(self) -> "pd.DataFrame":
        """Each variant less the first."""
        return self._frame("differences")

    def _frame(self, key: str) -> "pd.DataFrame":
        import pandas as pd

        rows = self.summary["metrics"]
        return pd.DataFrame([row[key] for row in rows.values()], list(rows), list(self.results), dtype=float)

    def plot(self, metric: str | None = None) -> "Figure":
        """A bar of one metric for each variant."""
        from ..reporting.plots import plot_comparison

        return plot_comparison(self.summary, metric)

    def save(self, folder: str | PathLike[str]) -> None:
        """Write compare.json, and each variant's results in a folder of its own."""
        for variant, result in zip(self.summary["variants"], self.results.values(), strict=True):
            result.save(Path(folder) / variant["folder"])
        write_files(folder, {"compare.json": json_text(self.summary)})

    def __repr__(self) -> str:
        return f"<Comparison of {', '.join(self.results)}>"


def compare(
    *decks: Any,
    weather: Any = None,
    overrides: Mapping[str, Any] | None = None,
    out: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Run two or more decks, with the same `weather` and `overrides`, and compare each with the first.

    Raises InputError before any runs if one of them is wrong, and RunError if one fails.
    """
    report = progress or (lambda activity, fraction: None)
    sources = [deck for given in decks for deck in listed(given)]
    if not 2 <= len(sources) <= MOST_VARIANTS:
        remedy = "Name the reference first, then its variants. For more, use a batch."
        raise bad_input(f"a comparison takes 2 to {MOST_VARIANTS} decks, not {len(sources)}", remedy)
    if out is not None:
        check_writable(Path(out))
    report("Reading the decks and their weather", None)
    loaded = _load_all(dict(zip(deck_names(list(map(base_case, sources))), sources, strict=True)), weather, overrides)

    results: dict[str, Result] = {}

    def report_overall(activity: str, fraction: float | None) -> None:
        report(activity, None if fraction is None else (len(results) + fraction) / len(loaded))

    for name, deck in loaded.items():
        try:
            results[name] = run(deck, progress=report_overall)
        except RunError as error:
            raise RunError(f"{name}: {error}") from None
    comparison = Comparison(results, _unlike_conditions(loaded))
    if out is not None:
        report("Writing the results", None)
        comparison.save(out)
    return comparison


def _load_all(sources: dict[str, Any], weather: Any, overrides: Mapping[str, Any] | None) -> dict[str, Deck]:
    loaded, problems = {}, Problems()
    for name, source in sources.items():
        try:
            loaded[name] = load(source, weather=weather, overrides=overrides)
        except InputError as error:
            for problem in error.problems:
                in_option = problem.where is None or problem.where.line is None
                problems.add(problem.where, f"in {name}, " * in_option + problem.cause, problem.remedy)
    problems.raise_any()
    return loaded


def _rows(name: str, results: list[Result]) -> list[dict[str, Any]]:
    """One row in the unit of the first variant that has the metric, and another for each unit that cannot join it."""
    rows: list[dict[str, Any]] = []
    for index, result in enumerate(results):
        if metric := result.summary["metrics"].get(name):
            unit = metric["unit"]
            row = next((row for row in rows if convertible(unit, row["unit"])), None)
            if row is None:
                row = {"name": name, "unit": unit, "values": [None] * len(results), "notes": []}
                if rows:
                    row["name"] = f"{name} [{unit}]"
                    row["notes"].append(f"{name} is in {rows[0]['unit']} and in {unit}, which cannot be compared.")
                rows.append(row)
            row["values"][index] = convert(metric["value"], unit, row["unit"])
    for row in rows:
        first = row["values"][0]
        row["differences"] = [None if first is None or value is None else value - first for value in row["values"]]
        has_ratio = first and parse_unit(row["unit"]).origin is None  # 20 degC is not twice 10 degC
        row["relative"] = [None if d is None or not has_ratio else d / abs(first) for d in row["differences"]]
    return rows


def _variant_warnings(results: dict[str, Result]) -> list[str]:
    concerned: dict[str, list[str]] = {}
    for name, result in results.items():
        for warning in dict.fromkeys(result.warnings):
            concerned.setdefault(warning, []).append(name)
    return [text if len(names) == len(results) else f"{', '.join(names)}: {text}" for text, names in concerned.items()]


def _unlike_conditions(decks: dict[str, Deck]) -> list[str]:
    """Differences that do not come from the plants."""

    def conditions(deck: Deck) -> dict[str, str]:
        timeline, weather = deck.timeline, deck.blocks.get("weather")
        sources = getattr(weather.params, "source", ()) if weather else ()
        return {
            "period": f"{(timeline.end - timeline.start) / DAY:g} days from {describe_time(timeline.start)}",
            "weather": ", ".join(Path(source).name for source in listed(sources)) or "none",
        }

    (first_name, first), *others = ((name, conditions(deck)) for name, deck in decks.items())
    return [
        f"The {what} of {name} ({other[what]}) is not that of {first_name} ({first[what]})."
        for name, other in others
        for what in first
        if other[what] != first[what]
    ]


def _folder_name(number: int, name: str) -> str:
    return f"{number}-" + re.sub(r"[^\w-]+", "_", name)[:60]
