"""Puts together the summary of a run, as summary.json holds it."""

import math
from collections.abc import Iterator
from enum import Enum
from typing import Any

import numpy as np

from ..blocks import parameters as kinds
from ..blocks.fluid import Fluid
from ..deck.model import Deck, PlacedBlock
from ..timeline import MONTH_NAMES
from ..version import VERSION
from .metrics import Month, Tallies

FORMAT = 1
_ROUNDING = 1e-6


def summarise(
    deck: Deck, tallies: Tallies, sections: dict[str, Any], warnings: list[str], timing: dict[str, float]
) -> dict[str, Any]:
    def value(name: str, months: list[Month]) -> float | None:
        result = tallies.value(deck.metrics[name].term, months)
        return result if math.isfinite(result) else None

    metrics = {name: {"value": value(name, tallies.months), "unit": m.unit} for name, m in deck.metrics.items()}
    additive = [name for name, metric in deck.metrics.items() if metric.additive]
    summary = {
        "format": FORMAT,
        "title": deck.title,
        "metrics": metrics,
        "months": [MONTH_NAMES[month.number % 12] for month in tallies.months],
        "monthly": {name: [value(name, [month]) for month in tallies.months] for name in additive},
        "yearly": {name: [value(name, months) for months in tallies.years()] for name in deck.metrics},
        **sections,
        "timing": timing,
        "warnings": [*deck.warnings, *warnings, *_doubt_metrics(metrics)],
        "simulation": {"start_s": deck.timeline.start, "step_s": deck.timeline.step},
        "blocks": {name: describe_block(block) for name, block in deck.blocks.items()},
        "provenance": {"version": VERSION, "deck": deck.resolved, "files": deck.file_hashes},
    }
    if deck.economics:
        from ..economics.results import with_economics

        return with_economics(summary, deck.economics)
    return summary


def _doubt_metrics(metrics: dict[str, Any]) -> Iterator[str]:
    for name, metric in metrics.items():
        if metric["value"] is None:
            yield f"The metric {name} has no value; its formula may divide by zero."
        elif name == "net_electricity" and metric["value"] < 0:
            yield (
                "net_electricity is negative: the plant uses more than it makes. "
                "Check the weather, the sizes and the temperatures at which the power block runs."
            )
        elif name == "solar_fraction" and metric["unit"] == "1" and not -_ROUNDING <= metric["value"] <= 1 + _ROUNDING:
            yield "solar_fraction is not between 0 and 1. Check that the mains is colder than the set point."


def describe_block(block: PlacedBlock) -> dict[str, Any]:
    """Every parameter as the run used it, with defaults and the sizes that set-up derived."""
    described: dict[str, Any] = {"type": block.type.name}
    for name, member in block.type.declared(*kinds.PARAMETERS).items():
        value = getattr(block.params, name)
        if value is None or isinstance(member, kinds.DerivedArray):
            continue
        if isinstance(value, Enum | Fluid):
            value = value.name.lower() if isinstance(value, Enum) else value.name
        value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
        if isinstance(value, float) and not math.isfinite(value):
            value = None
        value = list(value) if isinstance(value, tuple) else value
        unit = getattr(member, "unit", None)
        described[name] = {"value": value, "unit": unit} if unit else value
    return described
