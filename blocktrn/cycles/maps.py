"""A cycle's off-design map, kept on disk by content. Reading one back imports neither CoolProp nor scipy."""

import functools
import logging
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import metadata
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from ..blocks.fluid import Fluid
from ..cache import cached_arrays, digest
from ..deck.layers import FORMAT
from ..errors import bad_input
from ..results.writing import json_text, write_files
from .document import CycleFile, CycleSource, load_cycle
from .lookup import look_up
from .mapping import CHECKS, Limits, map_bounds, solve_map
from .point import OperatingPoint
from .properties import proper_name
from .result import shown
from .type996 import fit_type996

_LOG = logging.getLogger("blocktrn")
_WORRYING_ERROR = 0.01
_ORDINARY = ("vacuum",)  # of a design, and no news in an annual run


@dataclass(frozen=True, kw_only=True)
class CycleMap:
    """Net power and the source's return, over source temperature, source flow and the cold end's temperature.

    Values are in SI units and °C. `power_error`, a share of `design_power`, and `temperature_error` are the worst
    differences from the full model at points that the map was not built from.
    """

    title: str
    fluid: str
    source_fluid: str
    design_power: float
    design_heat: float
    design_flow: float
    file_flow: float  # what design_flow would be with the cycle file's own source fluid
    design_temperature: float
    design_return_temperature: float
    design_cold_temperature: float
    design_pressure: float
    power_error: float
    temperature_error: float
    warnings: list[str]
    bounds: np.ndarray
    table: np.ndarray

    def __call__(self, source_temperature: float, source_flow: float, cold_temperature: float) -> tuple[float, float]:
        """Net power in W, and the return in °C. Raises InputError outside the map."""
        point = source_temperature, source_flow / self.design_flow, cold_temperature
        for (name, (low, high)), value, edges in zip(self.ranges.items(), point, self.bounds, strict=True):
            if not edges[0] - 1e-9 <= value <= edges[1] + 1e-9:
                raise bad_input(f"{name} is outside the map's {low:.4g} to {high:.4g}", f"Widen {name}_range.")
        work, returning = look_up(self.table, self.bounds, *point)
        return float(work * source_flow), float(returning)

    @property
    def ranges(self) -> dict[str, list[float]]:
        """In °C and kg/s."""
        edges = self.bounds * [[1], [self.design_flow], [1]]
        return dict(zip(("source_temperature", "source_flow", "cold_temperature"), edges.tolist(), strict=True))

    @functools.cached_property
    def summary(self) -> dict[str, Any]:
        """What --json prints. `type996` has the settings of an `orc_regression` block that is fitted to the map."""
        block, power_miss, return_miss = fit_type996(self)
        metrics = {
            "net_power": (self.design_power, "kW"),
            "source_flow": (self.design_flow, "kg/s"),
            "map_power_error": (self.power_error, "%"),
            "map_temperature_error": (self.temperature_error, "K"),
            "type996_power_error": (power_miss / self.design_power, "%"),
            "type996_temperature_error": (return_miss, "K"),
        }
        return {
            "format": FORMAT,
            "title": self.title,
            "fluid": self.fluid,
            "metrics": {name: shown(*metric) for name, metric in metrics.items()},
            "ranges": self.ranges,
            "type996": block,
            "warnings": self.warnings,
        }

    def type996_yaml(self) -> str:
        """The lines that put the fitted regression into a deck."""
        low, high = self.ranges["cold_temperature"]
        blocks = {"blocks": {"power_block": self.summary["type996"]}}
        text = yaml.safe_dump(blocks, sort_keys=False, default_flow_style=None, width=110)
        return f"# Fitted for {self.fluid} condensing at {low:.4g} to {high:.4g} degC.\n{text}"

    def save(self, folder: str | PathLike[str]) -> None:
        """Write map.json and type996.yaml."""
        write_files(folder, {"map.json": json_text(self.summary), "type996.yaml": self.type996_yaml()})


def cycle_map(source: CycleSource, *, overrides: Mapping[str, Any] | None = None) -> CycleMap:
    """The off-design map of a cycle: a path, the name of a bundled cycle, or a mapping with a cycle file's content."""
    return map_of(load_cycle(source, overrides))


def map_of(
    cycle: CycleFile,
    *,
    source_fluid: Fluid | None = None,
    working_fluid: str | None = None,
    pressures: Mapping[str, float] | None = None,
    limits: Limits = Limits(),  # noqa: B008 (a tuple)
) -> CycleMap:
    """The map as a plant needs it: for its own oil, and perhaps another working fluid or other pressures, in Pa."""
    oil, pressures = source_fluid or cycle.params.source_fluid, pressures or {}

    def compute() -> dict[str, np.ndarray]:
        _LOG.warning("Building the off-design map of %a. This is done once, and takes some seconds.", cycle.title)
        with cycle.explaining():
            exchanged = working_fluid and proper_name(working_fluid) != proper_name(cycle.params.fluid)
            changed = cycle.with_fluid(str(working_fluid), **pressures) if exchanged else cycle.changed(**pressures)
            return _build(changed, oil, limits)

    values = [(name, _content(value)) for name, value in vars(cycle.params).items()]
    asked = _content(oil), working_fluid, sorted(pressures.items()), limits
    arrays = cached_arrays("cycle_maps", digest(*_code(), cycle.kind.name, values, asked), compute)
    plain = {name: array if name in ("bounds", "table") else array.tolist() for name, array in arrays.items()}
    return CycleMap(title=cycle.title, source_fluid=oil.name, **plain)  # type: ignore[arg-type]


def _content(value: Any) -> Any:
    if isinstance(value, Fluid):
        return digest(value.name, value.minimum_temperature, value.maximum_temperature, value.table)
    return value


@functools.cache
def _code() -> list[object]:
    return [metadata.version("CoolProp"), *(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))]


def _build(cycle: CycleFile, oil: Fluid, limits: Limits) -> dict[str, np.ndarray]:
    model = cycle.kind.off_design(cycle.changed(source_fluid=oil))
    design = model.design
    # Another oil must not change the cycle's size, even where the file sets that by the flow of its own.
    in_file = design if oil is cycle.params.source_fluid else cycle.kind.design(cycle)
    scale = in_file.net_power / design.net_power
    bounds = map_bounds(cycle, design, limits, in_file.source.flow)
    table, errors = solve_map(cycle, model, bounds)
    values = {
        "fluid": design.fluid.name,
        "design_power": scale * design.net_power,
        "design_heat": scale * design.source.heat,
        "design_flow": scale * design.source.flow,
        "file_flow": in_file.source.flow,
        "design_temperature": design.source.temperature,
        "design_return_temperature": design.source.return_temperature,
        "design_cold_temperature": design.cold_temperature,
        "design_pressure": design.states["turbine_inlet"][0].pressure,
        "power_error": errors[0],
        "temperature_error": errors[1],
        "warnings": np.array(_warnings(design, errors[0]), dtype=str),
        "bounds": bounds,
        "table": table,
    }
    _LOG.warning(
        "The map is within %.2f %% of the design's power and %.2f K of the return temperature at %d other points.",
        *(100 * errors[0], errors[1], CHECKS),
    )
    return {name: np.asarray(value) for name, value in values.items()}


def _warnings(design: OperatingPoint, error: float) -> list[str]:
    warnings = [text for name, text in design.flags.items() if name not in _ORDINARY]
    if error > _WORRYING_ERROR:
        warnings.append(f"The map errs by up to {error:.1%} of the design's power. Narrower ranges would lessen that.")
    return warnings
