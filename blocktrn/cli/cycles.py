"""The command `cycle`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

import blocktrn

from ..errors import bad_input
from .block_pages import member_notes, member_unit
from .options import (
    JsonOption,
    ReportOption,
    default_folder,
    overrides_from,
    paths_from,
)
from .pictures import write_report
from .terminal import (
    figure,
    metric_rows,
    reporting_errors,
    say,
    table,
    unit_text,
    warning_lines,
)


def cycle(
    file: Annotated[str | None, typer.Argument(metavar="FILE", help="A cycle file, or a bundled cycle's name.")] = None,
    assignments: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a key, and with it the design.")
    ] = None,
    at: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUE", help="Run the same hardware off design, such as at source_flow=9."),
    ] = None,
    screen: Annotated[
        str | None, typer.Option(metavar="FLUIDS", help="Rank fluids, each at its best pressure: A,B,C or all.")
    ] = None,
    make_map: Annotated[bool, typer.Option("--map", help="Solve the off-design map, and fit Type 996 to it.")] = False,
    least_investment: Annotated[
        bool, typer.Option("--least-investment", help="Share out exchanger area and pressure for the cheapest plant.")
    ] = False,
    field_share: Annotated[
        float | None, typer.Option(metavar="FRACTION", help="With that, the solar field's share of the cost (0.75).")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the result. Add --report for diagrams.")
    ] = None,
    show_keys: Annotated[bool, typer.Option("--keys", help="List the keys of a cycle file.")] = False,
    report: ReportOption = False,
    as_json: JsonOption = False,
) -> None:
    """Solve a power cycle: its states, efficiencies, exergy and pinches."""
    if show_keys:
        keys = blocktrn.cycles.keys()
        say(json.dumps(keys, indent=2) if as_json else _format_keys(keys))
        return
    with reporting_errors():
        if file is None:
            raise bad_input("no cycle is named", "Try `blocktrn cycle coolidge`; `blocktrn init --list` has more.")
        if bool(at) + (screen is not None) + make_map + least_investment > 1:
            raise bad_input("--at, --screen, --map and --least-investment do different jobs", "Use one at a time.")
        if field_share is not None and not least_investment:
            raise bad_input("--field-share has no use without --least-investment", "Add that, or remove this.")
        if report and (screen is not None or make_map):
            raise bad_input("--report shows one operating point", "Leave out --screen and --map, or --report.")
        out = out or (default_folder(file, "cycle") if report else None)
        overrides = overrides_from(assignments)
        result: Any
        if screen is not None:
            fluids = None if screen.strip().lower() == "all" else [name for name in screen.split(",") if name.strip()]
            result = blocktrn.cycles.screen(file, fluids, overrides=overrides)
            text = _format_screening(result.summary)
        elif least_investment:
            costs = {} if field_share is None else {"field_share": field_share}
            result = blocktrn.cycles.least_investment(file, overrides=overrides, **costs)
            text = f"{_format(result.summary)}\n\n{_format_investment(result.summary)}"
        elif make_map:
            result = blocktrn.cycles.cycle_map(file, overrides=overrides)
            text = f"{_format_map(result.summary)}\n\n{result.type996_yaml().rstrip()}"
        else:
            result = blocktrn.cycle(file, overrides=overrides, at=paths_from(at, "--at", "VALUE"))
            text = _format(result.summary)
        if out:
            result.save(out)
    if as_json:
        print(json.dumps(result.summary, indent=2))
    else:
        say(text + (f"\nResults are in {out}" if out else ""))
    if report and out:
        write_report(result, out)


def _format_screening(summary: dict[str, Any]) -> str:
    columns = {
        "thermal_efficiency": ("thermal", "efficiency"),
        "second_law_efficiency": ("second-law", "efficiency"),
        "energy_density": ("energy density", "kJ/m3"),
        "turbine_inlet_pressure": ("inlet", "kPa"),
        "condensing_pressure": ("condenser", "kPa"),
    }
    rows = [["", *lines, ""] for lines in zip(*columns.values(), strict=True)]
    rows += [[r["fluid"], *(figure(r.get(name)) for name in columns), " ".join(r["flags"])] for r in summary["fluids"]]
    parts = [summary["title"], table(rows, "<>>>>><")] if summary["fluids"] else [summary["title"]]
    if summary["impossible"]:
        parts.append(f"Impossible\n{table(list(summary['impossible'].items()), '<')}")
    return "\n\n".join(parts)


def _format_investment(summary: dict[str, Any]) -> str:
    rows = [
        (name, figure(each["reference"]), figure(each["optimum"]), unit_text(each["unit"]))
        for name, each in summary["comparison"].items()
    ]
    keys = "\n".join(f"  {key}: {value}" for key, value in summary["optimum_keys"].items())
    return f"Least investment\n{table([('', 'as given', 'optimum', ''), *rows], '<>><')}\n\nIts keys\n{keys}"


def _format_map(summary: dict[str, Any]) -> str:
    ranges = [
        (name, f"{low:.4g} to {high:.4g}", "kg/s" if name == "source_flow" else "degC")
        for name, (low, high) in summary["ranges"].items()
    ]
    rows = table([*ranges, *metric_rows(summary["metrics"])], "<><")
    return f"{summary['title']} ({summary['fluid']})\n\n{rows}{warning_lines(summary['warnings'])}"


def _format_keys(summary: dict[str, Any]) -> str:
    rows = {
        kind: [(name, member_unit(key), member_notes(key)) for name, key in keys.items()]
        for kind, keys in summary.items()
    }
    return "\n\n".join(f"kind: {kind}\n{table(each, '<')}" for kind, each in rows.items())


def _format(summary: dict[str, Any]) -> str:
    units = summary["state_units"]
    decimals = dict(zip(units, (2, 2, 2, 4, 3, 3, 4), strict=True))
    states = [
        [f"{number} {name}", *("" if state[key] is None else f"{state[key]:.{decimals[key]}f}" for key in units)]
        for number, (name, state) in enumerate(summary["states"].items(), 1)
    ]
    heading = [["", *units], ["", *(unit_text(unit) for unit in units.values())]]
    parts = [
        f"{summary['title']} ({summary['fluid']})",
        table(metric_rows(summary["metrics"]), "<><"),
        f"States\n{table(heading + states, '<>')}",
        *(
            f"{title}\n{table(metric_rows(summary[key]), '<><')}"
            for key, title in (("exergy_destruction", "Exergy destroyed"), ("areas", "Areas"))
            if summary[key]
        ),
    ]
    return "\n\n".join(parts) + warning_lines(summary["warnings"])
