"""Draws a cycle's summary with plotly."""

from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

_HOT, _COLD, _CYCLE, _GREY = "#c8452c", "#2c6fb0", "#1d1d1d", "#9a9a9a"


def figures(summary: dict[str, Any]) -> dict[str, go.Figure]:
    """From a summary, fresh or read back from cycle.json."""
    drawn = {
        "ts_diagram": _ts_diagram(summary),
        "heating_curves": _heating_curves(summary["heating_curves"]),
        "exergy_destruction": _exergy(summary["exergy_destruction"]),
    }
    return {name: figure.update_layout(template="plotly_white", showlegend=False) for name, figure in drawn.items()}


def _words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _ts_diagram(summary: dict[str, Any]) -> go.Figure:
    diagram, states = summary["ts_diagram"], summary["states"]
    figure = go.Figure()
    for line, colour in [(diagram["saturation"], _GREY), *((each, _CYCLE) for each in diagram["processes"])]:
        figure.add_scatter(x=line["entropy"], y=line["temperature"], mode="lines", line_color=colour, hoverinfo="x+y")
    figure.add_scatter(
        x=[state["entropy"] for state in states.values()],
        y=[state["temperature"] for state in states.values()],
        text=[str(number) for number in range(1, len(states) + 1)],
        hovertext=[f"{_words(name)}, {state['pressure']:.5g} kPa" for name, state in states.items()],
        mode="markers+text",
        textposition=["top left" if number % 2 else "bottom right" for number in range(len(states))],
        marker_color=_HOT,
        hoverinfo="text+y",
    )
    axes = {"xaxis_title": "Entropy, kJ/(kg K)", "yaxis_title": "Temperature, °C"}
    return figure.update_layout(title=f"T-s diagram of {summary['fluid']}", height=550, **axes)


def _heating_curves(exchangers: dict[str, Any]) -> go.Figure:
    rows = (len(exchangers) + 1) // 2
    titles = [f"{_words(name)}: pinch {curves['pinch_k']:.1f} K" for name, curves in exchangers.items()]
    figure = make_subplots(rows=rows, cols=2, subplot_titles=titles, vertical_spacing=0.3 / rows)
    for index, curves in enumerate(exchangers.values()):
        place, heat, pinch = {"row": index // 2 + 1, "col": index % 2 + 1}, curves["heat_kw"], curves["pinch_index"]
        for name, side, colour in (("Hot", "hot_c", _HOT), ("Cold", "cold_c", _COLD)):
            figure.add_scatter(x=heat, y=curves[side], name=name, mode="lines", line_color=colour, **place)
        ends = [curves["cold_c"][pinch], curves["hot_c"][pinch]]
        figure.add_scatter(x=[heat[pinch]] * 2, y=ends, name="Pinch", line={"color": _CYCLE, "dash": "dot"}, **place)
    figure.update_xaxes(title="Heat, kW").update_yaxes(title="Temperature, °C")
    return figure.update_layout(title="Heating curves", height=120 + 330 * rows, margin={"t": 90})


def _exergy(destroyed: dict[str, Any]) -> go.Figure:
    names = sorted(destroyed, key=lambda name: destroyed[name]["value"])
    values = [destroyed[name]["value"] for name in names]
    figure = go.Figure(go.Bar(x=values, y=list(map(_words, names)), orientation="h", marker_color=_COLD))
    return figure.update_layout(title="Exergy destroyed", xaxis_title="kW", height=180 + 30 * len(names))
