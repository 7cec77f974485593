"""Adds costs and earnings to the summary of a run."""

import math
from typing import Any

from ..expressions.parser import parse_unit
from ..expressions.terms import Leaf, Reference, evaluate
from ..timeline import DAY, HOUR, YEAR
from .basis import RATED_POWER, STORAGE_CAPACITY, having
from .defaults import COST_YEAR, MARK_UPS, SETTINGS
from .finance import appraise
from .section import REVENUE, Economics, Line


def with_economics(summary: dict[str, Any], economics: Economics) -> dict[str, Any]:
    """`summary` holds the run's physical results alone."""
    settings, units = economics.settings, {name: metric["unit"] for name, metric in summary["metrics"].items()}
    duration = summary["simulation"]["step_s"] * summary["solver"]["steps"]
    year, years, notes = _mean_year(summary, duration)
    whole_run = {name: _number(metric["value"]) for name, metric in summary["metrics"].items()}

    def amount(values: dict[str, float], name: str, unit: str) -> float:
        return values[name] * (parse_unit(units[name]).scale / parse_unit(unit).scale)

    def metric(leaf: Leaf) -> float:
        assert isinstance(leaf, Reference)
        return year[leaf.member]

    def costed(lines: list[Line]) -> list[dict[str, Any]]:
        return [{"name": x.name, "block": x.block, "cost": evaluate(x.cost, metric), **x.about} for x in lines]

    direct = costed(economics.direct)
    indirect = [{"name": name, "cost": settings[name] * _total(direct), "share": settings[name]} for name in MARK_UPS]
    capital, energy = _total([*direct, *indirect]), amount(year, settings["energy"], "MWh")
    fixed = [{"name": "fixed_om", "cost": settings["fixed_om"] * settings[RATED_POWER]}, *costed(economics.yearly)]
    variable = settings["variable_om"] * energy if settings["variable_om"] else 0.0
    price = _number(settings["price"])
    revenue = amount(year, REVENUE, "$") if REVENUE in units else price * energy
    appraisal = appraise(economics.finance, capital, _total(fixed), variable, energy, revenue)

    stores, produced = having(economics.basis, STORAGE_CAPACITY), amount(whole_run, settings["energy"], "MWh")
    # A store that is partly free has no cost per kWh.
    storage = math.nan if stores.keys() & economics.unpriced else _total([x for x in direct if x["block"] in stores])
    values = {
        **{"lcoe": appraisal.real, "lcoe_nominal": appraisal.nominal, "capital_cost": capital},
        "storage_cost": storage / (math.fsum(stores.values()) or math.nan),
        **{REVENUE: price * produced, "net_present_value": appraisal.present_value},
        "capacity_factor": 100 * 1000 * produced / ((settings[RATED_POWER] or math.nan) * duration / HOUR),
    }
    if years and not energy > 0:
        notes.append(f"{settings['energy']} is not above zero, so there is no levelised cost.")
    elif years and (undefined := [x["name"] for x in (*direct, *fixed) if not math.isfinite(x["cost"])]):
        notes.append(f"The cost line {undefined[0]} has no value; its formula may divide by zero.")

    warnings = [*economics.warnings, *notes]
    section = {
        **{"default_cost_year": COST_YEAR, "years_used": years, "metrics": list(economics.units)},
        **{"direct": direct, "indirect": indirect, "unpriced": economics.unpriced},
        "yearly": [*fixed, {"name": "variable_om", "cost": variable}],
        "cash_flow": {"equity": appraisal.equity} | {name: each.tolist() for name, each in appraisal.years.items()},
        "settings": {name: {"value": settings[name], "unit": getattr(s, "unit", None)} for name, s in SETTINGS.items()},
        **{"basis": economics.basis, "warnings": warnings},
    }
    added = {name: {"value": values[name], "unit": unit} for name, unit in economics.units.items()}
    return summary | {
        "metrics": summary["metrics"] | _as_json(added),
        "warnings": [*summary["warnings"], *warnings],
        "economics": _as_json(section),
    }


def without_economics(summary: dict[str, Any]) -> dict[str, Any]:
    section = summary["economics"]
    return {key: value for key, value in summary.items() if key != "economics"} | {
        "metrics": {name: metric for name, metric in summary["metrics"].items() if name not in section["metrics"]},
        "warnings": [warning for warning in summary["warnings"] if warning not in section["warnings"]],
    }


def _mean_year(summary: dict[str, Any], duration: float) -> tuple[dict[str, float], int, list[str]]:
    """Each metric in the mean of the run's whole years, their number, and what was left out.

    A part of a year is never scaled up, since no season stands for the others.
    """
    start, metrics = summary["simulation"]["start_s"], summary["metrics"]
    if math.isclose(duration, YEAR, rel_tol=1e-9):
        return {name: _number(metric["value"]) for name, metric in metrics.items()}, 1, []
    first, end = int(start > 0), int((start + duration) / YEAR + 1e-9)
    if (count := end - first) < 1:
        note = (
            f"A run of {duration / DAY:g} days holds no whole calendar year, so lcoe and what else needs one is null."
        )
        return dict.fromkeys(metrics, math.nan), 0, [note]
    means = {name: math.fsum(map(_number, summary["yearly"][name][first:end])) / count for name in metrics}
    left_out = (duration - count * YEAR) / DAY
    return means, count, [f"Costs use whole calendar years only, and leave out {left_out:g} days."] * (left_out > 1e-6)


def _number(value: float | None) -> float:
    return math.nan if value is None else value


def _total(lines: list[dict[str, Any]]) -> float:
    """Exactly rounded, so that the order of a deck's lines changes nothing."""
    costs = [line["cost"] for line in lines]
    return math.fsum(costs) if all(map(math.isfinite, costs)) else math.nan


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
