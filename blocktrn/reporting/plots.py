"""What the `plot` methods of studies return."""

from collections.abc import Collection
from typing import Any

from plotly.graph_objects import Figure

from ..errors import bad_input, quote, suggest
from ..studies.batch_result import Batch
from .batch_page import swept
from .compare_page import variant_bars
from .page import Chart
from .study_pages import study_charts
from .sweeps import contours, curves


def plot_comparison(summary: dict[str, Any], metric: str | None) -> Figure:
    return _first({"": variant_bars(summary, _chosen(metric, summary["metrics"]))})


def plot_batch(batch: Batch, metric: str | None) -> Figure:
    cases, _ = swept(batch)
    metric = _chosen(metric, batch.summary["units"])
    return _first(contours(cases, metric) or curves(cases, metric))


def plot_study(summary: dict[str, Any]) -> Figure:
    return _first(study_charts(summary))


def _chosen(metric: str | None, names: Collection[str]) -> str:
    metric = metric or ("net_electricity" if "net_electricity" in names else next(iter(names), ""))
    if metric not in names:
        raise bad_input(f"there is no metric {quote(metric)}", suggest(metric, names, "Check the deck's metrics."))
    return metric


def _first(charts: dict[str, Chart]) -> Figure:
    if not charts:
        raise bad_input("nothing varies between the cases that ran, so there is nothing to plot", "Look at `cases`.")
    return Figure(next(iter(charts.values()))).update_layout(template="plotly_white")
