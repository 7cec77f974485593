"""The result of a batch, and its tables."""

import csv
import functools
import json
import re
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..engine.balance import WORRYING_ERROR
from ..errors import bad_input
from ..files import replacing
from .case import Outcome
from .folder import CASES, DESIGNS, MANIFEST, read_journal, read_manifest, series_file
from .statistics import STATISTICS, describe_years
from .units import convert, convertible
from .values import split_number

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

_CHECKS = ("unconverged_steps", "energy_error", "mass_error")
_OWN_COLUMNS = ("case", "design", "deck", "label", "weather", "status", "error", *_CHECKS, "warnings", "timeseries")
WEATHER_INPUTS = ("weather", "weather.source")
_SAME_SITE = 0.5  # degrees
_ENOUGH_YEARS = 10

Row = dict[str, Any]


class Batch:
    """`cases` and `designs` are pandas tables, in the units of `units`. `summary` is batch.json less its cases."""

    def __init__(self, folder: Path, manifest: Mapping[str, Any], outcomes: Mapping[str, Outcome]) -> None:
        self.folder = folder
        self._manifest = manifest
        self._ended = [(case, outcomes[case["key"]]) for case in manifest["cases"] if case["key"] in outcomes]
        names = dict.fromkeys(name for case in manifest["cases"] for name in case["inputs"])
        self._inputs = sorted(names, key=lambda name: name not in _OWN_COLUMNS)
        self._units: dict[str, str] = {}
        self._notes: list[str] = []
        pairs = dict.fromkeys(pair for _, outcome in self._ended for pair in outcome.units.items())
        self._columns = {pair: self._column(*pair) for pair in pairs}
        self.case_rows = [self._case_row(case, outcome) for case, outcome in self._ended]
        self._note_unsound_cases()
        self._years: dict[int, list[dict[str, float | None]]] = {}  # the metrics of each design's years
        self.design_rows = self._describe_designs()

    def _column(self, metric: str, unit: str) -> str:
        """A metric's own name, in the unit in which it first came, unless its values would then be mixed up."""
        column = f"metrics.{metric}" if metric in _OWN_COLUMNS else metric
        first = self._units.setdefault(column, unit)
        if not convertible(unit, first):
            column += f" [{unit}]"
            self._units[column] = unit
        if column != metric:
            self._notes.append(f"The metric {metric} in {unit} is in the column {column}, since its name is taken.")
        elif unit != first:
            self._notes.append(f"The metric {metric} was converted from {unit} to {first}.")
        return column

    def _in_columns(self, outcome: Outcome, values: Mapping[str, float | None]) -> dict[str, float | None]:
        columns = {name: self._columns[name, outcome.units[name]] for name in values}
        return {column: convert(values[n], outcome.units[n], self._units[column]) for n, column in columns.items()}

    def _case_row(self, case: Row, outcome: Outcome) -> Row:
        return {
            **{"case": case["case"], "design": case["design"], **case["inputs"]},
            **{"status": "failed" if outcome.error else "ok", "error": " ".join(outcome.error.split())},
            **self._in_columns(outcome, outcome.metrics),
            **outcome.checks,
            "warnings": " | ".join(outcome.warnings),
            "timeseries": series_file(case["key"]) if outcome.series else "",
        }

    def _note_unsound_cases(self) -> None:
        limits = dict.fromkeys(_CHECKS, WORRYING_ERROR) | {"unconverged_steps": 0}
        for check, limit in limits.items():
            if cases := [row["case"] for row in self.case_rows if row.get(check, 0) > limit]:
                self._notes.append(f"{check} is above {limit:g} in case {cases[0]} ({len(cases)} in all).")

    def _years_of(self, outcome: Outcome) -> list[dict[str, float | None]]:
        years = [dict(zip(outcome.years, year, strict=True)) for year in zip(*outcome.years.values(), strict=True)]
        return [self._in_columns(outcome, year) for year in (years if outcome.years else [outcome.metrics])]

    def _describe_designs(self) -> list[Row]:
        designs: dict[int, dict[str, Row]] = {}
        for case in self._manifest["cases"]:
            designs.setdefault(case["design"], {})[case["key"]] = case  # a year listed twice counts once
        good = {case["key"]: outcome for case, outcome in self._ended if not outcome.error}
        years = {design: [key for key in cases if key in good] for design, cases in designs.items()}
        samples = {d: [year for key in keys for year in self._years_of(good[key])] for d, keys in years.items()}
        if all(len(designs[design]) < 2 and len(samples[design]) < 2 for design in designs):
            return []
        self._years = samples
        rows = []
        for design, cases in designs.items():
            inputs = {k: v for k, v in next(iter(cases.values()))["inputs"].items() if k not in WEATHER_INPUTS}
            for metric in dict.fromkeys(name for year in samples[design] for name in year):
                values = [value for year in samples[design] if (value := year.get(metric)) is not None]
                missing = len(cases) - len(years[design]) + len(samples[design]) - len(values)
                about = {"metric": metric, "unit": self._units[metric], "years": len(values), "missing": missing}
                rows.append({"design": design, **inputs, **about, **describe_years(values)})
        self._note_doubts(rows, ([site for key in keys if (site := good[key].site)] for keys in years.values()))
        return rows

    def _note_doubts(self, rows: list[Row], sites: Iterable[list[list[float]]]) -> None:
        if any(max(angles) - min(angles) > _SAME_SITE for design in sites for angles in zip(*design, strict=True)):
            self._notes.append("The weather is from several sites, so the spread and P90 are not those of one site.")
        elif any(1 < row["years"] < _ENOUGH_YEARS for row in rows):
            self._notes.append(f"From under {_ENOUGH_YEARS} years, p90 tends to be too high. See p90_normal as well.")
        if any(row["missing"] for row in rows):
            self._notes.append(
                "Some designs lack years that failed or have no value; their statistics leave those out."
            )

    @functools.cached_property
    def summary(self) -> dict[str, Any]:
        total, ended = len(self._manifest["cases"]), [outcome for _, outcome in self._ended]
        failed = sum(bool(outcome.error) for outcome in ended)
        counts = {"total": total, "ok": len(ended) - failed, "failed": failed, "pending": total - len(ended)}
        counts["with_warnings"] = sum(bool(outcome.warnings) for outcome in ended)
        about = {key: value for key, value in self._manifest.items() if key != "cases"}
        warnings = [*self._manifest["notes"], *self._notes]
        return about | {"counts": counts, "inputs": self._inputs, "units": self._units, "warnings": warnings}

    @property
    def failed(self) -> int:
        return self.summary["counts"]["failed"]

    @property
    def warnings(self) -> list[str]:
        """Those about the batch as a whole. Each case's own are in `cases`."""
        return self.summary["warnings"]

    @functools.cached_property
    def _numeric_inputs(self) -> dict[str, str]:
        """The unit of each input whose values are all numbers in one unit."""
        found = {}
        for name in (name for name in self._inputs if name not in _OWN_COLUMNS):
            numbers = [split_number(case["inputs"][name]) for case in self._manifest["cases"] if name in case["inputs"]]
            if all(numbers) and len(units := {number[1] for number in numbers if number}) == 1:
                found[name] = units.pop() or self._bare_unit(name)
        return found

    def _bare_unit(self, path: str) -> str:
        """The unit that bare numbers were taken in, if it was the same in every case."""
        units = {outcome.input_units[path] for _, outcome in self._ended if path in outcome.input_units}
        return units.pop() if len(units) == 1 else ""

    @property
    def units(self) -> dict[str, str]:
        """The unit of each metric, and of each input whose values are numbers in a known one."""
        return {name: unit for name, unit in self._numeric_inputs.items() if unit} | self._units

    def _case_columns(self) -> list[str]:
        series = ["timeseries"] * any(outcome.series for _, outcome in self._ended)
        return ["case", "design", *self._inputs, "status", "error", *self._units, *_CHECKS, "warnings", *series]

    def _design_columns(self) -> list[str]:
        inputs = [name for name in self._inputs if name not in WEATHER_INPUTS]
        return ["design", *inputs, "metric", "unit", "years", "missing", *STATISTICS]

    def _frame(self, rows: list[Row], columns: list[str], numbers: Iterable[str]) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(numbers, float))
        for name in self._numeric_inputs.keys() & set(columns):
            frame[name] = [float(number[0]) if (number := split_number(text)) else None for text in frame[name]]
        frame.attrs["units"] = self.units
        return frame

    @functools.cached_property
    def cases(self) -> "pd.DataFrame":
        """A row for each case that has ended, indexed by its number."""
        return self._frame(self.case_rows, self._case_columns(), self._units).set_index("case")

    @functools.cached_property
    def designs(self) -> "pd.DataFrame":
        """A row for each design and metric. It is empty unless the designs have several years."""
        return self._frame(self.design_rows, self._design_columns(), STATISTICS)

    def timeseries(self, case: int) -> "pd.DataFrame":
        """A case's logged ports, with their units in `attrs`."""
        import pandas as pd

        file = next((row["timeseries"] for row in self.case_rows if row["case"] == case), "")
        if not (file and (self.folder / file).exists()):
            raise bad_input(f"case {case} has no time series", "Run the batch again with timeseries on.")
        return pd.read_parquet(self.folder / file).set_index("time")

    def plot(self, metric: str | None = None) -> "Figure":
        """A metric's contours over a grid of two inputs, or else its curves against the first that varies."""
        from ..reporting.plots import plot_batch

        return plot_batch(self, metric)

    def _save(self) -> None:
        with replacing(self.folder / MANIFEST) as temporary:
            temporary.write_text(json.dumps(self.summary | {"cases": self._manifest["cases"]}), encoding="utf-8")
        _write_csv(self.folder / CASES, self._case_columns(), self.case_rows)
        if self.design_rows:
            _write_csv(self.folder / DESIGNS, self._design_columns(), self.design_rows)
        else:
            (self.folder / DESIGNS).unlink(missing_ok=True)

    def __repr__(self) -> str:
        return "<Batch in {}: {ok} ok, {failed} failed, {pending} pending>".format(
            self.folder, **self.summary["counts"]
        )


def load_batch(folder: str | PathLike[str]) -> Batch:
    """Reopen a batch's folder, whether it is finished, interrupted or still running."""
    return Batch(Path(folder), read_manifest(Path(folder)), read_journal(Path(folder)))


def _write_csv(path: Path, columns: list[str], rows: list[Row]) -> None:
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_cell, columns))
        writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)


def _cell(value: Any) -> Any:
    """Text that a spreadsheet would take for a formula gets an apostrophe, also where it might split the cell."""
    if not isinstance(value, str) or re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", value):
        return value
    return re.sub(r'(^|;)(?=[\s"]*[-=+@＝＋－＠])', r"\1'", re.sub(r"[\x00-\x1f]", " ", value))
