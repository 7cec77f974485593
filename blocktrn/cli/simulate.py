"""The commands `run` and `check`."""

import shutil
from pathlib import Path
from typing import Annotated, Any

import typer

import blocktrn

from .economics import format_costs
from .options import DeckArgument, JsonOption, ReportOption, SetOption, WeatherOption, overrides_from, weather_from
from .pictures import present
from .terminal import figure, metric_rows, reporting_errors, say, table, working


def run(
    deck: DeckArgument,
    weather: WeatherOption = None,
    assignments: SetOption = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the results go. By default, results/DECK.")
    ] = None,
    report: ReportOption = False,
    as_json: JsonOption = False,
    interpreted: Annotated[
        bool, typer.Option("--interpreted", help="Run as plain Python: slow, but with real tracebacks.")
    ] = False,
) -> None:
    """Simulate a deck, print a summary, and write summary.json and timeseries.csv."""
    with working(as_json, tracebacks=interpreted) as progress:
        progress("Reading the deck and its weather", None)
        loaded = blocktrn.load(deck, weather=weather_from(weather), overrides=overrides_from(assignments))
        out = out or Path("results") / loaded.name
        result = blocktrn.run(loaded, out=out, interpreted=interpreted, progress=progress)
    present(result, _format, as_json, out, report)


def check(deck: DeckArgument, weather: WeatherOption = None, assignments: SetOption = None) -> None:
    """List every problem in a deck, without running it."""
    with reporting_errors():
        loaded = blocktrn.load(deck, weather=weather_from(weather), overrides=overrides_from(assignments))
    for warning in [*loaded.warnings, *(loaded.economics.warnings if loaded.economics else ())]:
        say(f"warning: {warning}")
    say(f"{deck}: no problems.")


def _format(summary: dict[str, Any]) -> str:
    metrics, solver, balance = summary["metrics"], summary["solver"], summary["balance"]
    parts = [summary["title"]]
    if metrics:
        parts.append(table(metric_rows(metrics), "<><"))
    years = len(summary["months"]) > 13
    series = {name: summary["yearly"][name] for name in summary["monthly"]} if years else summary["monthly"]
    if series and len(summary["months"]) > 1:
        count = len(next(iter(series.values())))
        periods = [f"Year {year + 1}" for year in range(count)] if years else summary["months"]
        parts += _period_tables(periods, series, metrics)
    if "economics" in summary:
        parts.append(format_costs(summary["economics"]))
    parts.append(
        f"{solver['steps']} steps in {summary['timing']['simulate_s']:.2f} s, "
        f"{solver['mean_iterations']:.1f} iterations each, {solver['unconverged_steps']} unconverged. "
        f"Balance errors: energy {balance['energy_error']:.0e}, mass {balance['mass_error']:.0e}."
    )
    return "\n\n".join(parts)


def _period_tables(periods: list[str], series: dict[str, list[float]], metrics: dict[str, Any]) -> list[str]:
    """A column a metric, in as many tables as the terminal's width needs."""
    heading = ["", "", *periods]
    tables = [[heading]]
    for name, values in series.items():
        largest = max(abs(value or 0) for value in values)
        column = [name, metrics[name]["unit"], *(figure(value, like=largest * 10) for value in values)]
        width = sum(max(map(len, each)) + 2 for each in (*tables[-1], column))
        if width > shutil.get_terminal_size((110, 24)).columns and len(tables[-1]) > 1:
            tables.append([heading])
        tables[-1].append(column)
    return [table(list(zip(*columns, strict=True)), "<>") for columns in tables]
