"""What grid studies, optimisations and uncertainty studies share: their start, and the form of their result."""

import functools
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from ..api import load
from ..blocks.parameters import Count
from ..deck.entries import from_python
from ..deck.model import Deck
from ..deck.settings import read_setting
from ..errors import InputError, Location, Problems, RunError, bad_input, quote, suggest
from ..expressions.scope import Scope
from ..files import replacing
from ..results.result import check_writable
from ..version import VERSION
from .case import Case, Job, Outcome
from .inputs import base_case
from .pool import Pool, Progress

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

FORMAT = 1
VARY = Location("--vary")
_MOST_MESSAGES = 5


class Report:
    """`summary` is the content of the study's JSON file, and `cases` a pandas table with a row for each run."""

    kind: ClassVar[str]

    def __init__(self, deck: Deck, content: dict[str, Any]) -> None:
        provenance = {"deck": deck.resolved, "files": deck.file_hashes}
        about = {"format": FORMAT, "kind": self.kind, "version": VERSION, "title": deck.title}
        self.summary: dict[str, Any] = about | content | {"provenance": provenance}

    @property
    def warnings(self) -> list[str]:
        return self.summary["warnings"]

    @property
    def failed(self) -> int:
        return sum(bool(case["error"]) for case in self.summary["cases"])

    @functools.cached_property
    def cases(self) -> "pd.DataFrame":
        import pandas as pd

        def flat(case: dict[str, Any]) -> dict[str, Any]:
            own = {key: value for key, value in case.items() if key not in ("inputs", "metrics")}
            metrics = {f"metrics.{name}" if name in own else name: value for name, value in case["metrics"].items()}
            return case["inputs"] | metrics | own

        return pd.DataFrame(map(flat, self.summary["cases"]))

    def plot(self) -> "Figure":
        """The main chart of the study's report."""
        from ..reporting.plots import plot_study

        return plot_study(self.summary)

    def save(self, folder: str | PathLike[str]) -> None:
        write_files(Path(folder), {f"{self.kind}.json": json.dumps(self.summary, indent=2) + "\n"})


def write_files(folder: Path, texts: Mapping[str, str]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in texts.items():
            with replacing(folder / name) as temporary:
                temporary.write_text(text, encoding="utf-8")
    except OSError as error:
        raise RunError(f"Cannot write to {folder}: {error.strerror}. Free some space, or choose another.") from error


def start(deck: Any, weather: Any, overrides: Mapping[str, Any] | None, out: Any) -> tuple[Deck, Case]:
    """The checked deck before anything varies, and the case that stands for it."""
    if out is not None:
        check_writable(Path(out))
    loaded = load(deck, weather=weather, overrides=overrides)
    return loaded, base_case(loaded)


def varied(base: Case, values: Mapping[str, Any]) -> Case:
    return replace(base, overrides={**base.overrides, **values})


def varied_paths(vary: Mapping[str, Any]) -> dict[str, Any]:
    return {str(path).strip().removeprefix("blocks."): given for path, given in vary.items()}


def as_setting(value: float, unit: str, whole: bool) -> str:
    return f"{round(value) if whole else f'{value:.9g}'} {unit}".strip()


def evaluate_all(pool: Pool, cases: Sequence[Case], report: Progress) -> list[Outcome]:
    ended = {}
    for index, outcome in pool.stream([Job(case) for case in cases]):
        ended[index] = outcome
        report(f"{len(ended)} of {len(cases)} cases", len(ended) / len(cases))
    return [ended[index] for index in range(len(cases))]


def whole_number(option: str, value: Any, least: int, most: int) -> int:
    problems, where = Problems(), Location(option)
    with problems.at(where):
        return read_setting(Count(at_least=least, at_most=most), from_python(value, where), Scope())
    raise InputError(*problems)


def choose_metric(deck: Deck, name: str | None, option: str, preferred: Iterable[str] = ("net_electricity",)) -> str:
    units = deck.metric_units
    if not units:
        raise bad_input("the deck has no metrics", 'Add one, as with --set "metrics.NAME=integral(BLOCK.PORT)".')
    if name is None:
        return next(each for each in (*preferred, *units) if each in units)
    if name not in units:
        remedy = "Give the deck an `economics` section." if name == "lcoe" else suggest(name, units, "Check the name.")
        raise bad_input(f"the deck has no metric {quote(name)}", remedy, Location(option))
    return name


def as_varied(outcome: Outcome, paths: Iterable[str]) -> InputError:
    """A case's problems, with those of the varied values placed at the option that gave them."""
    places = {Location(f"--set {path}"): Location(f"--vary {path}") for path in paths}
    return InputError(*(replace(p, where=places.get(p.where, p.where) if p.where else None) for p in outcome.problems))


def case_warnings(outcomes: Sequence[Outcome]) -> list[str]:
    """The commonest failures and warnings of the cases, with their counts."""
    counts = Counter(f"failed: {' '.join(each.error.split())}" for each in outcomes if each.error)
    warned = Counter(f"warned: {text}" for each in outcomes for text in dict.fromkeys(each.warnings))
    commonest = [*counts.most_common(_MOST_MESSAGES), *warned.most_common(_MOST_MESSAGES)]
    lines = [f"{count} of {len(outcomes)} cases {text}" for text, count in commonest]
    rest = len(counts) + len(warned) - len(lines)
    return lines + [f"{rest} other messages are with their cases in the JSON."] * bool(rest)


def case_record(inputs: Mapping[str, Any], outcome: Outcome) -> dict[str, Any]:
    return {"inputs": dict(inputs), "metrics": outcome.metrics, "error": outcome.error, "warnings": outcome.warnings}
