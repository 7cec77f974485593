"""The commands `compare` and `batch`."""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import typer

import blocktrn

from .options import (
    JsonOption,
    ReportOption,
    SetOption,
    WeatherOption,
    WorkersOption,
    default_folder,
    overrides_from,
    paths_from,
    weather_from,
)
from .pictures import present, write_report
from .terminal import (
    FAILED_RUN,
    INTERRUPTED,
    figure,
    reporting_errors,
    say,
    showing_progress,
    table,
    unit_text,
    working,
)

_MOST_ROWS_SHOWN = 20
_MOST_MESSAGES_SHOWN = 5


def compare(
    decks: Annotated[list[str], typer.Argument(metavar="DECK DECK...", help="The reference, then its variants.")],
    weather: WeatherOption = None,
    assignments: SetOption = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep compare.json and each variant's results here.")
    ] = None,
    report: ReportOption = False,
    as_json: JsonOption = False,
) -> None:
    """Run variants, and set their metrics side by side with their differences from the first."""
    out = out or (default_folder(decks[0], "compare") if report else None)
    with working(as_json) as progress:
        comparison = blocktrn.compare(
            *decks, weather=weather_from(weather), overrides=overrides_from(assignments), out=out, progress=progress
        )
    present(comparison, _format_comparison, as_json, out, report)


def _format_comparison(summary: dict[str, Any]) -> str:
    first, *others = (variant["name"] for variant in summary["variants"])
    rows = [["", "", first, *(cell for name in others for cell in (name, "change", ""))]]
    for name, metric in summary["metrics"].items():
        largest = max(abs(value or 0) for value in metric["values"])
        row = [name, unit_text(metric["unit"]), figure(metric["values"][0], like=largest)]
        _, *changes = zip(metric["values"], metric["differences"], metric["relative"], strict=True)
        for value, change, share in changes:
            signed = "" if change is None else "+" * (change > 0) + figure(change, like=largest)
            row += [figure(value, like=largest), signed, "" if share is None else f"{100 * share:+.2f} %"]
        rows.append(row)
    return table(rows, "<<>")


def batch(
    decks: Annotated[list[str], typer.Argument(metavar="DECK...", help="Decks, or one study file.")],
    weather: Annotated[
        list[str] | None, typer.Option(metavar="SOURCE...", help="Files, patterns or sites: a case for each.")
    ] = None,
    sweep: Annotated[
        list[str] | None, typer.Option(metavar="PATH=VALUES", help="A,B,C or FIRST:LAST:STEP. Several make a grid.")
    ] = None,
    sample: Annotated[
        list[str] | None, typer.Option(metavar="PATH=LOW:HIGH", help="One side of a Latin hypercube.")
    ] = None,
    samples: Annotated[int | None, typer.Option(metavar="N", help="The hypercube's number of points.")] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The hypercube's seed. By default, 0.")] = None,
    cases: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A CSV table: a row a case, a column a path.")
    ] = None,
    assignments: SetOption = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the results go. By default, results/DECK-batch.")
    ] = None,
    workers: WorkersOption = None,
    time_limit: Annotated[
        str | None, typer.Option(metavar="TIME", help="For one case, in seconds or with a unit. By default, 1 h.")
    ] = None,
    timeseries: Annotated[bool, typer.Option("--timeseries", help="Keep each case's time series, as Parquet.")] = False,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on a Dask cluster.")] = None,
    report: ReportOption = False,
    as_json: JsonOption = False,
) -> None:
    """Run decks by weather by parameters on all cores, and write cases.csv. The same command resumes."""
    with reporting_errors():
        try:
            with showing_progress() as progress:
                result = blocktrn.batch(
                    decks,
                    weather=weather or None,
                    overrides=overrides_from(assignments),
                    sweep=paths_from(sweep, "--sweep", "A,B,C"),
                    sample=paths_from(sample, "--sample", "LOW:HIGH"),
                    samples=samples,
                    seed=seed,
                    cases=cases,
                    out=out,
                    workers=workers,
                    time_limit=time_limit,
                    timeseries=timeseries or None,
                    scheduler=scheduler,
                    progress=progress if sys.stderr.isatty() else _Log(progress),
                )
        except KeyboardInterrupt:
            say("Interrupted. Finished cases are kept, and the same command goes on from there.", error=True)
            raise typer.Exit(INTERRUPTED) from None
    if as_json:
        print(json.dumps(result.summary, indent=2))
    else:
        say(_format_batch(result))
    if report:
        write_report(result, result.folder)
    if result.failed:
        raise typer.Exit(FAILED_RUN)


class _Log:
    """Progress for a log file: a line for each tenth of the cases, and one for each kind of wait."""

    def __init__(self, progress: Any) -> None:
        self._progress = progress
        self._said: set[object] = {0, "Checking the decks"}

    def __call__(self, activity: str, fraction: float | None) -> None:
        topic = activity if fraction is None else int(10 * fraction)
        if topic not in self._said:
            self._said.add(topic)
            if activity.startswith("Compiling"):
                self._progress(activity, fraction)
            else:
                say(activity, error=True)


def _format_batch(result: Any) -> str:
    summary, rows = result.summary, result.case_rows
    counts = summary["counts"]
    lines = []
    if summary["units"]:
        metric = "net_electricity" if "net_electricity" in summary["units"] else next(iter(summary["units"]))
        designs = [row for row in result.design_rows if row["metric"] == metric]
        numbers = ["mean", "std", "p50", "p90", "p90_normal"] if designs else [metric]
        lines += [
            f"{metric} in {summary['units'][metric]}",
            _first_rows(designs or rows, summary["inputs"], numbers),
            "",
        ]
    reused = f", {summary['reused']} from before" * bool(summary["reused"])
    lines.append(f"{counts['total']} cases{reused}: {counts['ok']} ok, {counts['failed']} failed.")
    lines += _commonest("failed", [(row["case"], row["error"]) for row in rows if row["error"]])
    lines += _commonest("warning", [(r["case"], text) for r in rows for text in r["warnings"].split(" | ") if text])
    lines += [f"warning: {warning}" for warning in summary["warnings"]]
    return "\n".join([*lines, f"Results are in {result.folder}"])


def _first_rows(rows: list[dict[str, Any]], inputs: list[str], numbers: list[str]) -> str:
    varied = [name for name in inputs if len({row.get(name) for row in rows}) > 1] or ["deck"]
    labels = [*varied, "years"] if "years" in rows[0] else ["case", *varied]
    shown = rows[:_MOST_ROWS_SHOWN]
    largest = max(abs(row.get(numbers[0]) or 0) for row in shown)
    cells = [[*(str(r.get(n, "")) for n in labels), *(figure(r.get(n), like=largest) for n in numbers)] for r in shown]
    more = f"\n  and {len(rows) - len(shown)} more" * (len(rows) > len(shown))
    return table([labels + numbers, *cells], "<" * len(labels) + ">") + more


def _commonest(kind: str, messages: list[tuple[int, str]]) -> list[str]:
    counts = Counter(text for _, text in messages)
    first = {text: case for case, text in reversed(messages)}
    lines = [
        f"{kind}: case {first[text]}{f' and {count - 1} more' * (count > 1)}: {text}"
        for text, count in counts.most_common(_MOST_MESSAGES_SHOWN)
    ]
    rest = len(counts) - len(lines)
    return lines + [f"{kind}: {rest} other messages are in cases.csv."] * bool(rest)
