"""The commands `cost` and `uncertainty`, and the table of costs that `run` prints too."""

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
    StudyOutOption,
    WeatherOption,
    WorkersOption,
    default_folder,
    overrides_from,
    paths_from,
    weather_from,
)
from .pictures import present
from .terminal import FAILED_RUN, figure, metric_rows, show, table, unit_text, working


def cost(
    results: Annotated[Path, typer.Argument(metavar="DIR", help="The results of a deck that has economics.")],
    assignments: Annotated[
        list[str] | None, typer.Option("--set", metavar="PATH=VALUE", help="Change economics.NAME.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Work out a finished run's costs again with other prices or terms. Its files stay as they are."""
    with working(as_json):
        summary = blocktrn.recost(results, overrides_from(assignments))
    show(summary, _format_recosted, as_json, None)


def _format_recosted(summary: dict[str, Any]) -> str:
    metrics = {name: summary["metrics"][name] for name in summary["economics"]["metrics"]}
    return "\n\n".join([summary["title"], table(metric_rows(metrics), "<><"), format_costs(summary["economics"])])


def format_costs(economics: dict[str, Any]) -> str:
    def basis(line: dict[str, Any]) -> str:
        if "price" in line:
            amount, price = line["amount"], line["price"]
            default = "" if line["source"] == "deck" else f" ({economics['default_cost_year']})"
            return f"{figure(amount['value'])} {amount['unit']} at {price['value']:g} {price['unit']}{default}"
        return f"{100 * line['share']:g} % of direct" if "share" in line else line.get("formula", "")

    rows = []
    for heading, kinds in (("Capital cost", ("direct", "indirect")), ("Yearly cost", ("yearly",))):
        lines = [line for kind in kinds for line in economics[kind] if line["cost"] != 0 or "formula" in line]
        rows.append([heading, "$", ""])
        rows += [[f"  {x['name']}", "-" if x["cost"] is None else f"{x['cost']:,.0f}", basis(x)] for x in lines]
        rows += [[f"  {block}", "unpriced", ", ".join(items)] for block, items in economics["unpriced"].items()] * (
            "direct" in kinds
        )
    return table(rows, "<><")


def uncertainty(
    deck: DeckArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PATH=SPREAD", help="uniform(LOW, HIGH), triangular(LOW, MODE, HIGH) or normal(MEAN, SD)."
        ),
    ] = None,
    metric: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The one whose drivers are ranked. By default, lcoe."),
    ] = None,
    samples: Annotated[int, typer.Option(metavar="N", help="Points of the Latin hypercube.")] = 200,
    seed: SeedOption = 0,
    weather: WeatherOption = None,
    assignments: SetOption = None,
    out: StudyOutOption = None,
    workers: WorkersOption = None,
    report: ReportOption = False,
    as_json: JsonOption = False,
) -> None:
    """Sample uncertain costs or parameters, and show percentiles and a ranking of drivers."""
    out = out or (default_folder(deck, "uncertainty") if report else None)
    with working(as_json) as progress:
        result = blocktrn.uncertainty(
            deck,
            paths_from(vary, "--vary", "uniform(LOW, HIGH)"),
            metric=metric,
            samples=samples,
            seed=seed,
            weather=weather_from(weather),
            overrides=overrides_from(assignments),
            out=out,
            workers=workers,
            progress=progress,
        )
    present(result, _format_uncertainty, as_json, out, report)
    if result.failed:
        raise typer.Exit(FAILED_RUN)


def _format_uncertainty(summary: dict[str, Any]) -> str:
    shown = ("5", "10", "50", "90", "95")
    rows = [["", "", "mean", "std", *(f"{percent} %" for percent in shown)]]
    for name, each in summary["statistics"].items():
        if each["std"] or name == summary["metric"]:
            numbers = [each["mean"], each["std"], *(each["percentiles"][percent] for percent in shown)]
            largest = max(map(abs, numbers))
            rows.append([name, unit_text(summary["units"][name]), *(figure(n, like=largest) for n in numbers)])
    drivers = [[d["path"], f"{d['coefficient']:+.2f}", summary["inputs"][d["path"]]] for d in summary["drivers"]]
    runs = "one simulation" if summary["simulations"] == 1 else "a simulation each"
    parts = [f"{len(summary['cases'])} samples, from {runs}. A percentile has that share of them below it."]
    parts.append(table(rows, "<<>"))
    if drivers:
        parts.append(f"Drivers of {summary['metric']}, by rank regression coefficient:\n{table(drivers, '<><')}")
    return "\n\n".join(parts)
