"""The page of a batch."""

import json
from collections import Counter

from ..studies.batch_result import WEATHER_INPUTS, Batch
from ..studies.statistics import STATISTICS
from .page import Chart, Page, cards, labelled, note, table
from .sweeps import Cases, contours, curves, exceedance

_ROOM = 2_500_000  # characters for each kind of chart
_MOST_DESIGNS_DRAWN = 16
_MOST_WARNINGS = 4


def metrics_of(batch: Batch) -> dict[str, str]:
    """Each metric's unit, with net_electricity first."""
    return dict(sorted(batch.summary["units"].items(), key=lambda item: item[0] != "net_electricity"))


def swept(batch: Batch) -> tuple[Cases, bool]:
    """The cases to draw, and whether they are designs' means over their years."""
    inputs, units = batch.summary["inputs"], batch.units
    own = [name for name in inputs if name not in WEATHER_INPUTS]
    means = {row["design"]: {name: row[name] for name in own if name in row} for row in batch.case_rows}
    for row in batch.design_rows:
        # A mean that lacks a year would make its design look better or worse than its neighbours.
        means[row["design"]][row["metric"]] = None if row["missing"] else row["mean"]
    if batch.design_rows and len(means) > 1:
        return Cases(list(means.values()), inputs, units), True
    return Cases(batch.case_rows, inputs, units), False


def batch_page(batch: Batch) -> Page:
    summary, rows, units = batch.summary, batch.case_rows, metrics_of(batch)
    counts, inputs = summary["counts"], summary["inputs"]
    states = {"failed": "failed", "pending": "have not run yet"}
    warnings = [f"{counts[key]} of {counts['total']} cases {state}." for key, state in states.items() if counts[key]]
    warned = Counter(text for row in rows for text in set(row["warnings"].split(" | ")) if text)
    commonest = sorted(warned, key=lambda text: (-warned[text], text))[:_MOST_WARNINGS]
    warnings += [*summary["warnings"], *(f"In {warned[text]} of the cases: {text}" for text in commonest)]
    warnings += ["Other warnings are with their cases."] * (len(warned) > len(commonest))
    page = Page(summary.get("title") or "Batch", f"Inputs: {', '.join(inputs)}", warnings)
    page.section("Cases run", cards((name.replace("_", " "), count, "1") for name, count in counts.items()))
    failed = [[row["case"], *(row.get(name, "") for name in inputs), row["error"]] for row in rows if row["error"]]
    if failed:
        page.section("Failed cases", table(["Case", *inputs, "Error"], failed))

    cases, are_means = swept(batch)
    about = note("Each point is a design's mean over its years. One that lacks a year is left out.") * are_means
    for heading, draw in (("Sweeps", curves), ("Contours", contours)):
        charts: dict[str, Chart] = {}
        size, left_out = 0, []
        for metric in units:
            if size < _ROOM:
                drawn = draw(cases, metric)
                size += len(json.dumps(drawn))
            if size < _ROOM:
                charts |= drawn
            else:
                left_out.append(metric)
        if charts or left_out:
            cut = note(f"To keep this page small, these are only in cases.csv: {', '.join(left_out)}.")
            page.section(heading, page.choice("Show", charts), about, cut * bool(left_out))
    _add_years(page, batch)

    header = ["Case", *inputs, "Status", *(labelled(*each) for each in units.items()), "Warnings"]
    lines = [
        [row["case"], *(row.get(name, "") for name in inputs), row["status"], *map(row.get, units), row["warnings"]]
        for row in rows
    ]
    page.section("All cases", table(header, lines))
    return page


def _add_years(page: Page, batch: Batch) -> None:
    if not batch.design_rows:
        return
    units = metrics_of(batch)
    designs = Cases(batch.design_rows, batch.summary["inputs"], units)
    groups = designs.grouped(designs.varied())
    labels = {row["design"]: label or f"design {row['design']}" for label, rows in groups.items() for row in rows}
    drawn = dict(list(labels.items())[:_MOST_DESIGNS_DRAWN])
    charts = {}
    for metric, unit in units.items():
        samples = {
            label: [value for year in batch._years[design] if (value := year.get(metric)) is not None]
            for design, label in drawn.items()
        }
        charts[metric] = exceedance(samples, metric, unit, "years")
    order, columns = list(units), ["years", "missing", *STATISTICS]
    rows = [
        [labelled(row["metric"], row["unit"]), labels[row["design"]], *map(row.get, columns)]
        for row in sorted(batch.design_rows, key=lambda row: order.index(row["metric"]))
    ]
    cut = note(f"The first {len(drawn)} of {len(labels)} designs are drawn.") * (len(labels) > len(drawn))
    page.section("Exceedance", page.choice("Metric", charts), cut, table(["Metric", "Design", *columns], rows))
