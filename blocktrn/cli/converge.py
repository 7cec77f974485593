"""The command `converge`."""

from typing import Annotated, Any

import typer

import blocktrn

from .options import (
    DeckArgument,
    JsonOption,
    ReportOption,
    SetOption,
    StudyOutOption,
    WeatherOption,
    WorkersOption,
    default_folder,
    overrides_from,
    paths_from,
    weather_from,
)
from .pictures import present
from .terminal import FAILED_RUN, figure, table, working


def converge(
    deck: DeckArgument,
    vary: Annotated[
        list[str], typer.Option(metavar="PATH=A,B,C", help="A count such as storage.nodes, or simulation.step.")
    ],
    metric: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="By default net_electricity, or else the deck's first."),
    ] = None,
    tolerance: Annotated[str, typer.Option(metavar="VALUE", help="A share, or an amount with its unit.")] = "1 %",
    weather: WeatherOption = None,
    assignments: SetOption = None,
    out: StudyOutOption = None,
    workers: WorkersOption = None,
    report: ReportOption = False,
    as_json: JsonOption = False,
) -> None:
    """Show a metric against resolution, its extrapolation, and the cheapest setting within a tolerance."""
    out = out or (default_folder(deck, "converge") if report else None)
    with working(as_json) as progress:
        result = blocktrn.converge(
            deck,
            paths_from(vary, "--vary", "A,B,C"),
            metric=metric,
            tolerance=tolerance,
            weather=weather_from(weather),
            overrides=overrides_from(assignments),
            out=out,
            workers=workers,
            progress=progress,
        )
    present(result, _format, as_json, out, report)
    if result.failed:
        raise typer.Exit(FAILED_RUN)


def _format(summary: dict[str, Any]) -> str:
    path, metric, reference = summary["path"], summary["metric"], summary["reference"]
    rows = [[path, f"{metric} [{summary['units'][metric]}]".removesuffix(" [1]"), "error", "", "time"]]
    for case in summary["cases"]:
        share, seconds = case["relative_deviation"], case["simulate_s"]
        rows.append(
            [
                case["inputs"][path],
                "failed" if case["error"] else figure(case["metrics"][metric], like=reference),
                figure(case["deviation"], like=reference),
                "" if share is None else f"{100 * share:+.2f} %",
                "" if seconds is None else f"{seconds:.2f} s",
            ]
        )
    return f"{table(rows, '>')}\n\n{summary['statement']}"
