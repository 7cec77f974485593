"""What the results of grid studies, optimisations and uncertainty studies share."""

import functools
from collections import Counter
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, ClassVar

from ..deck.model import Deck
from ..results.writing import json_text, write_files
from ..version import VERSION
from .case import Outcome

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

FORMAT = 1
_MOST_MESSAGES = 5


class StudyResult:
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
        write_files(folder, {f"{self.kind}.json": json_text(self.summary)})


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
