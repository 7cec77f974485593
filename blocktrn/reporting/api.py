"""Reports and wiring diagrams. What draws them is imported only when they are asked for."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..api import load
from ..engine.plan import Plan
from ..errors import Location, bad_input
from ..results.loading import RUN_AGAIN, load_result, read_summary
from ..results.result import Result
from ..results.wiring import describe_wiring
from ..results.writing import check_suffix, write_files
from .diagram import Graph

if TYPE_CHECKING:
    from .page import Page

REPORT = "report.html"
_STUDIES = ("optimize", "converge", "uncertainty")
_KINDS = ("summary", "compare", "batch", *_STUDIES, "cycle")


def report(source: Any, out: str | PathLike[str] | None = None) -> Path:
    """Write one HTML file that works offline, and return its path.

    `source` is what `run`, `compare`, `batch`, `optimize`, `converge`, `uncertainty` or `cycle` returned, or the folder
    that it wrote. `out` is by default report.html, in that folder or else in the current one.
    """
    folder = Path(source) if isinstance(source, str | PathLike) else None
    path = (folder or getattr(source, "folder", Path())) / REPORT if out is None else Path(out)
    check_suffix(path, ".html", ".htm")
    if folder is None:
        text = _page(source).html()
    else:
        file = _newest_result(folder)
        try:
            text = _stored_page(file).html()
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            cause = f"this is not a result as blocktrn writes it ({type(error).__name__}: {error})"
            raise bad_input(cause, RUN_AGAIN, Location(str(file))) from error
    write_files(path.parent, {path.name: text})
    return path


def graph(deck: Any, *, weather: Any = None, overrides: Mapping[str, Any] | None = None) -> Graph:
    """A deck's wiring and loops, without running it."""
    loaded = load(deck, weather=weather, overrides=overrides)
    return Graph(describe_wiring(loaded, Plan(loaded).groups))


def _newest_result(folder: Path) -> Path:
    if found := [file for kind in _KINDS if (file := folder / f"{kind}.json").is_file()]:
        return max(found, key=lambda file: file.stat().st_mtime)
    cause = "this folder holds no results" if folder.is_dir() else "there is no such folder"
    raise bad_input(cause, "Name one that a run or a study wrote, such as results/DECK.", Location(str(folder)))


def _stored_page(file: Path) -> "Page":
    from ..studies.batch_result import load_batch
    from .compare_page import compare_page

    if file.stem in ("summary", "batch"):
        return _page((load_result if file.stem == "summary" else load_batch)(file.parent))
    summary = read_summary(file)
    if file.stem == "compare":
        files = {each["name"]: file.parent / Path(each["folder"]).name / "summary.json" for each in summary["variants"]}
        return compare_page(summary, {name: read_summary(each) for name, each in files.items()})
    return _summary_page(summary)


def _page(result: Any) -> "Page":
    from ..studies.batch_result import Batch
    from ..studies.compare import Comparison
    from .batch_page import batch_page
    from .compare_page import compare_page
    from .run_page import run_page

    if isinstance(result, Result):
        return run_page(result)
    if isinstance(result, Comparison):
        return compare_page(result.summary, {name: each.summary for name, each in result.results.items()})
    return batch_page(result) if isinstance(result, Batch) else _summary_page(getattr(result, "summary", {}))


def _summary_page(summary: dict[str, Any]) -> "Page":
    from .study_pages import cycle_page, study_page

    if summary.get("kind") in _STUDIES:
        return study_page(summary)
    if "ts_diagram" in summary:
        return cycle_page(summary)
    raise bad_input("there is no report for this", "Give the result of a run, a study or one point of a cycle.")
