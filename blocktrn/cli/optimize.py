"""The command `optimize`."""

from pathlib import Path
from typing import Annotated, Any

import typer

import blocktrn

from .options import (
    DeckArgument,
    JsonOption,
    ReportOption,
    SeedOption,
    SetOption,
    WeatherOption,
    WorkersOption,
    default_folder,
    overrides_from,
    paths_from,
    weather_from,
)
from .pictures import present
from .terminal import figure, table, unit_text, working


def optimize(
    deck: DeckArgument,
    vary: Annotated[list[str], typer.Option(metavar="PATH=LOW:HIGH", help="A parameter or constant, and its bounds.")],
    minimize: Annotated[str | None, typer.Option(metavar="METRIC", help="The metric to make least.")] = None,
    maximize: Annotated[str | None, typer.Option(metavar="METRIC", help="The metric to make greatest.")] = None,
    subject_to: Annotated[
        list[str] | None, typer.Option(metavar="CONSTRAINT", help='Such as "capacity_factor >= 40 %".')
    ] = None,
    whole: Annotated[
        list[str] | None, typer.Option(metavar="PATH", help="Keep this to whole numbers, as counts are.")
    ] = None,
    method: Annotated[
        str | None, typer.Option(metavar="local|global", help="By default local, or global with whole numbers.")
    ] = None,
    max_runs: Annotated[int | None, typer.Option(metavar="N", help="By default, 250 for each path.")] = None,
    seed: SeedOption = 0,
    weather: WeatherOption = None,
    assignments: SetOption = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the results go. By default, results/DECK-optimize.")
    ] = None,
    workers: WorkersOption = None,
    report: ReportOption = False,
    as_json: JsonOption = False,
) -> None:
    """Find the best design within bounds, and write it as best.yaml, a deck that extends the original."""
    out = out or default_folder(deck, "optimize")
    with working(as_json) as progress:
        result = blocktrn.optimize(
            deck,
            paths_from(vary, "--vary", "LOW:HIGH"),
            minimize=minimize,
            maximize=maximize,
            subject_to=subject_to or (),
            whole=whole or (),
            method=method,
            max_runs=max_runs,
            seed=seed,
            weather=weather_from(weather),
            overrides=overrides_from(assignments),
            out=out,
            workers=workers,
            progress=progress,
        )
    present(result, _format, as_json, out, report)


def _format(summary: dict[str, Any]) -> str:
    best, original = summary["best"], summary["original"]["metrics"]
    notes = {summary["metric"]: f"{summary['sense']}d"}
    for constraint in summary["constraints"]:
        notes[constraint["metric"]] = f"{notes.get(constraint['metric'], '')}  {constraint['text']}".strip()
    rows = [["", "", "best", "original", ""]]
    for name in dict.fromkeys([*notes, *best["metrics"]]):
        values, unit = (best["metrics"][name], original.get(name)), summary["units"][name]
        rows.append([name, unit_text(unit), *map(figure, values), notes.get(name, "")])
    design = table(list(best["inputs"].items()), "<<")
    return f"The best of {len(summary['cases'])} runs:\n\n{design}\n\n{table(rows, '<<>><')}\n"
