"""Charts of many cases: curves, contours and exceedance."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from ..studies.values import split_number
from .page import Chart, axis, labelled, plain

_MOST_LINES = 16
_MOST_CONTOURS = 12

Row = Mapping[str, Any]


@dataclass(frozen=True)
class Cases:
    """Rows that hold `inputs` as they were written, and metrics as numbers.

    `units` has those of the metrics, and of any inputs that were written as bare numbers.
    """

    rows: Sequence[Row]
    inputs: Sequence[str]
    units: Mapping[str, str]

    def varied(self) -> list[str]:
        return [name for name in self.inputs if len({str(row.get(name)) for row in self.rows}) > 1]

    def input_unit(self, name: str) -> str | None:
        """None unless every value is a number, and all in one unit."""
        units = {number[1] if (number := split_number(row.get(name))) else None for row in self.rows}
        if units == {""}:
            return self.units.get(name, "")
        return units.pop() if len(units) == 1 else None

    def grouped(self, names: Sequence[str]) -> dict[str, list[Row]]:
        groups = defaultdict(list)
        for row in self.rows:
            groups[", ".join(f"{name} = {row.get(name, 'as in the deck')}" for name in names)].append(row)
        return groups


def _amount(row: Row, name: str) -> float:
    number = split_number(row[name])
    assert number
    return float(number[0])


def curves(cases: Cases, metric: str) -> dict[str, Chart]:
    """The metric against each input: a line for each setting of the others, or points if there are too many."""
    charts, varied = {}, cases.varied()
    for name in varied:
        unit, groups = cases.input_unit(name), cases.grouped([other for other in varied if other != name])
        lines = len(groups) <= _MOST_LINES and len(groups) < len(cases.rows)
        data = []
        for label, rows in groups.items() if lines else [("", list(cases.rows))]:
            rows = rows if unit is None else sorted(rows, key=lambda row: _amount(row, name))
            x = [plain(row.get(name, "as in the deck")) if unit is None else _amount(row, name) for row in rows]
            mode = "lines+markers" if lines and unit is not None else "markers"
            y = [row.get(metric) for row in rows]
            data.append({"x": x, "y": y, "name": plain(label), "mode": mode, "marker": {"size": 8}})
        across = axis(name, unit, type="category" if unit is None else "linear")
        layout = {"xaxis": across, "yaxis": axis(metric, cases.units[metric]), "height": 420}
        charts[f"{metric} against {name}"] = {"data": data, "layout": layout}
    return charts


def contours(cases: Cases, metric: str) -> dict[str, Chart]:
    """For each pair of numeric inputs that make a grid, at each setting of the others."""
    charts: dict[str, Chart] = {}
    varied = cases.varied()
    numeric = {name: unit for name in varied if (unit := cases.input_unit(name)) is not None}
    for across, up in combinations(numeric, 2):
        for label, rows in cases.grouped([name for name in varied if name not in (across, up)]).items():
            values = {(_amount(row, across), _amount(row, up)): row.get(metric) for row in rows}
            xs, ys = (sorted(set(each)) for each in zip(*values, strict=True))
            is_grid = min(len(xs), len(ys)) > 1 and len(values) > 0.7 * len(xs) * len(ys)
            if not is_grid or len(set(values.values()) - {None}) < 2 or len(charts) == _MOST_CONTOURS:
                continue
            bar = {"title": {"text": plain(labelled(metric, cases.units[metric])), "side": "right"}}
            surface = {
                **{"type": "contour", "x": xs, "y": ys, "z": [[values.get((x, y)) for x in xs] for y in ys]},
                **{"colorscale": "Viridis", "colorbar": bar | {"exponentformat": "none"}, "connectgaps": False},
                **{"contours": {"showlabels": True, "labelfont": {"color": "white"}}, "line": {"smoothing": 0}},
                "hoverinfo": "x+y+z",
            }
            x, y = zip(*(point for point, value in values.items() if value is not None), strict=True)
            marker = {"color": "white", "line": {"width": 1}}
            points = {"x": x, "y": y, "mode": "markers", "marker": marker, "hoverinfo": "skip", "cliponaxis": False}
            layout = {
                "xaxis": axis(across, numeric[across], range=[xs[0], xs[-1]]),
                "yaxis": axis(up, numeric[up], range=[ys[0], ys[-1]]),
                **{"height": 480, "showlegend": False},
            }
            title = f"{metric} over {across} and {up}" + f", at {label}" * bool(label)
            charts[title] = {"data": [surface, points], "layout": layout}
    return charts


def exceedance(samples: Mapping[str, Sequence[float]], metric: str, unit: str, of: str) -> Chart:
    """Sorted values from 100 % to 0, so that a curve passes through the P50 and P90 of the tables."""
    data = [
        {
            "x": sorted(values),
            "y": [100 * (1 - rank / (len(values) - 1)) for rank in range(len(values))],
            **{"name": plain(label), "mode": "lines+markers" if len(values) < 50 else "lines"},
        }
        for label, values in samples.items()
        if len(values) > 1
    ]
    line = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"dash": "dot", "width": 1}}
    marks = [line | {"y0": p, "y1": p, "label": {"text": f"P{p}", "textposition": "end"}} for p in (50, 90)]
    axes = {"xaxis": axis(metric, unit), "yaxis": axis(f"Share of {of} that exceed it", "%")}
    return {"data": data[:_MOST_LINES], "layout": {**axes, "shapes": marks, "height": 420}}
