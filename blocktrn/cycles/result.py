"""The result of solving a cycle, and its files."""

from contextlib import suppress
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from ..deck.layers import FORMAT
from ..expressions.parser import parse_unit
from ..results.writing import json_text, write_files
from ..version import VERSION
from .document import CycleFile
from .exchangers import Working, positions
from .point import Exchanger, NoProperties, OperatingPoint, State
from .properties import WorkingFluid

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

STATE_UNITS = {
    "temperature": "degC",
    "pressure": "kPa",
    "enthalpy": "kJ/kg",
    "entropy": "kJ/(kg K)",
    "density": "kg/m3",
    "quality": "1",
    "mass_flow": "kg/s",
}
_POINTS_IN_A_LINE = 30


class CycleResult:
    """`summary` is what --json prints. `metrics` maps names to values, in the units of `units`."""

    def __init__(self, cycle: CycleFile, point: OperatingPoint) -> None:
        self.point = point
        self.summary: dict[str, Any] = {
            "format": FORMAT,
            "title": cycle.title,
            "kind": cycle.kind.name,
            "fluid": point.fluid.name,
            "metrics": metrics_of(point),
            "states": {name: _state(state, flow) for name, (state, flow) in point.states.items()},
            "state_units": STATE_UNITS,
            "exergy_destruction": {name: shown(lost, "kW") for name, lost in point.exergy_destruction.items()},
            "areas": {zone: shown(area, "m2") for zone, area in point.areas.items()},
            "heating_curves": {name: _curves(exchanger) for name, exchanger in point.exchangers.items()},
            "ts_diagram": {
                "saturation": _line(_dome(point.fluid, point.cold_temperature - 20)),
                "processes": [_line(_process(point.fluid, *ends)) for ends in point.processes],
            },
            "warnings": [*cycle.warnings, *point.flags.values()],
            "provenance": {"version": VERSION, "cycle": dict(cycle.resolved), "files": dict(cycle.file_hashes)},
        }
        self.metrics: dict[str, float] = {name: each["value"] for name, each in self.summary["metrics"].items()}
        self.units: dict[str, str] = {name: each["unit"] for name, each in self.summary["metrics"].items()}
        self.states: dict[str, dict[str, Any]] = self.summary["states"]
        self.warnings: list[str] = self.summary["warnings"]

    def figures(self) -> "dict[str, Figure]":
        """The T-s diagram, the heating curves and the exergy destroyed, as plotly figures."""
        from .figures import figures

        return figures(self.summary)

    def plot(self) -> "Figure":
        """The T-s diagram."""
        return self.figures()["ts_diagram"]

    def save(self, folder: str | PathLike[str]) -> None:
        """Write cycle.json, from which `report` draws the diagrams."""
        write_files(folder, {"cycle.json": json_text(self.summary)})

    def __repr__(self) -> str:
        return f"<CycleResult {self.summary['title']!r}: thermal_efficiency={self.metrics['thermal_efficiency']:.4f}>"


def shown(value: float, unit: str) -> dict[str, Any]:
    """An SI value as a metric in `unit`."""
    return {"value": float(value) / parse_unit(unit).scale, "unit": unit}


def metrics_of(point: OperatingPoint) -> dict[str, dict[str, Any]]:
    """The figures of merit of McMahan (2006), equations 3.1.11 to 3.1.13, and the kind's own."""
    source = point.source
    exergy = source.exergy(point.dead_state)
    lowest_density = min(state.density for state, _ in point.states.values())
    metrics = {
        "thermal_efficiency": (point.shaft_power / source.heat, "1"),
        "electric_efficiency": (point.net_power / source.heat, "1"),
        "second_law_efficiency": (point.net_power / exergy, "1"),
        "energy_density": (point.net_power * lowest_density / point.mass_flow, "kJ/m3"),
        "net_power": (point.net_power, "kW"),
        "heat_input": (source.heat, "kW"),
        "rejected_heat": (source.heat - point.shaft_power, "kW"),
        "mass_flow": (point.mass_flow, "kg/s"),
        **point.metrics,
        "source_flow": (source.flow, "kg/s"),
        "source_temperature": (source.temperature, "degC"),
        "source_return_temperature": (source.return_temperature, "degC"),
        **{f"{name}_pinch": (exchanger.pinch, "K") for name, exchanger in point.exchangers.items()},
        **({"exchanger_area": (sum(point.areas.values()), "m2")} if point.areas else {}),
        "dead_state": (point.dead_state, "degC"),
        "exergy_input": (exergy, "kW"),
        "exergy_destruction": (sum(point.exergy_destruction.values()), "kW"),
        "exergy_to_coolant": (point.exergy_to_coolant, "kW"),
    }
    return {name: shown(*metric) for name, metric in metrics.items()}


def _state(state: State, flow: float) -> dict[str, float | None]:
    values = state._asdict() | {"mass_flow": flow}
    return {
        name: None if values[name] is None else shown(values[name], unit)["value"] for name, unit in STATE_UNITS.items()
    }


def _curves(exchanger: Exchanger) -> dict[str, Any]:
    return {
        "heat_kw": (exchanger.heat / 1000).tolist(),
        "hot_c": exchanger.hot.tolist(),
        "cold_c": exchanger.cold.tolist(),
        "pinch_k": exchanger.pinch,
        "pinch_index": exchanger.pinch_index,
    }


def _line(states: list[State]) -> dict[str, list[float]]:
    return {"entropy": [state.entropy / 1000 for state in states], "temperature": [s.temperature for s in states]}


def _dome(fluid: WorkingFluid, lowest: float) -> list[State]:
    span = fluid.critical_temperature - max(min(lowest, fluid.critical_temperature - 20), fluid.minimum_temperature)
    rising = fluid.critical_temperature - span * np.linspace(0.999, 0.01, _POINTS_IN_A_LINE) ** 2
    states = []
    for quality, celsius in [*((0, each) for each in rising), *((1, each) for each in rising[::-1])]:
        with suppress(NoProperties):
            states.append(fluid.saturated_at(float(celsius), quality))
    return states


def _process(fluid: WorkingFluid, start: State, end: State) -> list[State]:
    """A machine or a valve is a straight line. An exchanger follows its isobar, with the corners at saturation."""
    if not 0.7 < end.pressure / start.pressure < 1.0001 or end.enthalpy == start.enthalpy:
        return [start, end]
    cold, hot = sorted((start, end), key=lambda state: state.enthalpy)
    states = [cold, hot]
    with suppress(NoProperties):
        side = Working(fluid, cold, hot)
        states = [side.state(place) for place in positions(side)]
    return states if cold is start else states[::-1]
