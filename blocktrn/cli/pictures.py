"""The commands `report` and `graph`, and the option --report."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

import blocktrn

from .options import DeckArgument, SetOption, WeatherOption, overrides_from, weather_from
from .terminal import reporting_errors, say, show


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The results of a run, a study or a cycle.")],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default, DIR/report.html.")] = None,
) -> None:
    """Show results in one HTML file that works offline."""
    with reporting_errors():
        say(f"The report is {blocktrn.report(folder, out)}")


def write_report(result: Any, folder: Path) -> None:
    """For --report. It speaks on standard error, so that it can go with --json."""
    with reporting_errors():
        say(f"The report is {blocktrn.report(result, folder / 'report.html')}", error=True)


def present(
    result: Any, describe: Callable[[dict[str, Any]], str], as_json: bool, out: Path | None, report: bool
) -> None:
    """How a command that takes --json and --report ends."""
    show(result.summary, describe, as_json, out)
    if report and out:
        write_report(result, out)


def graph(
    deck: DeckArgument,
    weather: WeatherOption = None,
    assignments: SetOption = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default, results/DECK/graph.svg.")] = None,
) -> None:
    """Draw a deck's wiring as SVG with its loops marked, and list both."""
    with reporting_errors():
        loaded = blocktrn.load(deck, weather=weather_from(weather), overrides=overrides_from(assignments))
        drawn = blocktrn.graph(loaded)
        out = out or Path("results") / loaded.name / "graph.svg"
        drawn.save(out)
    say(f"{drawn}\nThe drawing is {out}")
