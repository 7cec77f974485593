"""How commands talk: errors with their exit status, progress, and tables."""

import io
import json
import re
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

import typer

from ..errors import InputError, RunError

FAILED_RUN, BAD_INPUT, INTERRUPTED = 1, 2, 130
_MOST_PROBLEMS_SHOWN = 200


def tolerate_any_encoding() -> None:
    """A degree sign must not stop a run whose output goes to a legacy console or a pipe."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def say(text: str = "", error: bool = False) -> None:
    """Print, without letting a user's text carry control codes to the terminal."""
    print(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text), file=sys.stderr if error else sys.stdout)


@contextmanager
def reporting_errors(tracebacks: bool = False) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        for problem in error.problems[:_MOST_PROBLEMS_SHOWN]:
            say(str(problem) if problem.where else f"error: {problem}", error=True)
        if len(error.problems) > 1:
            say(f"{len(error.problems)} problems.", error=True)
        raise typer.Exit(BAD_INPUT) from None
    except RunError as error:
        if tracebacks and error.__cause__:
            traceback.print_exception(error.__cause__)
        say(f"error: {error}", error=True)
        if error.__cause__ and not (tracebacks or isinstance(error.__cause__, OSError)):
            say("Add --interpreted for a traceback.", error=True)
        raise typer.Exit(FAILED_RUN) from None
    except MemoryError:
        say("error: out of memory. Use a longer step, a shorter run or fewer nodes.", error=True)
        raise typer.Exit(FAILED_RUN) from None
    except KeyboardInterrupt:
        say("Interrupted. Earlier results are as they were.", error=True)
        raise typer.Exit(INTERRUPTED) from None


@contextmanager
def showing_progress() -> Iterator[Callable[[str, float | None], None]]:
    """A bar on a terminal. Anywhere, a line for each thing compiled, since that is the one long wait."""
    explained = False

    def announce(activity: str, fraction: float | None) -> None:
        nonlocal explained
        if activity.startswith("Compiling"):
            if not explained:
                say("Compiling to machine code. This is done once; later runs start at once.", error=True)
            explained = True
            if not sys.stderr.isatty():
                say(f"{activity}...", error=True)

    if not sys.stderr.isatty():
        yield announce
        return

    from rich import progress
    from rich.console import Console

    columns = (progress.TextColumn("{task.description}", markup=False), progress.BarColumn())
    timers = (progress.TaskProgressColumn(), progress.TimeElapsedColumn())
    with progress.Progress(
        *columns, *timers, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("Starting", total=None)

        def update(activity: str, fraction: float | None) -> None:
            announce(activity, fraction)
            bar.update(task, description=activity, completed=fraction, total=None if fraction is None else 1)

        yield update


@contextmanager
def working(as_json: bool, tracebacks: bool = False) -> Iterator[Callable[[str, float | None], None]]:
    """Shows progress and reports errors. What a user's block prints must not end up in the JSON."""
    printing = redirect_stdout(sys.stderr if as_json else sys.stdout)
    with reporting_errors(tracebacks), showing_progress() as progress, printing:
        yield progress


def show(summary: dict[str, Any], describe: Callable[[dict[str, Any]], str], as_json: bool, out: Path | None) -> None:
    """A result as JSON, or described, with its warnings and its folder."""
    if as_json:
        print(json.dumps(summary, indent=2))
    else:
        say(describe(summary) + warning_lines(summary["warnings"]) + f"\nResults are in {out}" * bool(out))


def warning_lines(warnings: Iterable[str]) -> str:
    return "".join(f"\nwarning: {warning}" for warning in warnings)


def unit_text(unit: str) -> str:
    return "" if unit == "1" else unit


def metric_rows(metrics: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    return [(name, figure(each["value"]), unit_text(each["unit"])) for name, each in metrics.items()]


def table(rows: Sequence[Sequence[str]], align: str, indent: str = "  ") -> str:
    """Rows in columns. `align` has < or > for each column, and its last sign serves for any further ones."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    signs = align.ljust(len(widths), align[-1])
    lines = ("  ".join(f"{c:{s}{w}}" for c, s, w in zip(row, signs, widths, strict=False)) for row in rows)
    return "\n".join((indent + line).rstrip() for line in lines)


def figure(value: float | None, like: float | None = None) -> str:
    """About five digits, with as many decimals as `like` would have, so that a column lines up."""
    if value is None:
        return "-"
    size = abs(value if like is None else like)
    if size and not 1e-3 <= size < 1e12:
        return f"{value:.4g}"
    decimals = max(0, 4 - int(f"{size:e}".partition("e")[2])) if size else 0
    return f"{round(value, decimals) + 0.0:.{decimals}f}"
