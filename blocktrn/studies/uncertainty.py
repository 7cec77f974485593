"""Samples uncertain inputs, and gives the spread of each metric and what drives it."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from ..api import Progress, run
from ..deck.model import Deck
from ..economics.distributions import Distribution, read_distribution
from ..economics.recosting import changes_cost_alone, recost
from ..errors import InputError, Location, Problems, RunError, bad_input
from .case import Case, Outcome
from .paths import by_path, is_whole, short_path
from .planning import latin_hypercube
from .pool import open_pool
from .study_result import StudyResult, case_record, case_warnings
from .values import MOST_CASES
from .varying import VARY, as_setting, as_varied, choose_metric, read_seed, read_workers, start, varied, whole_number

PERCENTILES = (5, 10, 25, 50, 75, 90, 95)
_POORLY_EXPLAINED = 0.7


class Uncertainty(StudyResult):
    """`statistics` maps each metric to its mean, deviation and percentiles. `drivers` ranks the inputs for one."""

    kind = "uncertainty"

    @property
    def statistics(self) -> dict[str, dict[str, Any]]:
        return self.summary["statistics"]

    @property
    def drivers(self) -> list[dict[str, Any]]:
        return self.summary["drivers"]

    def __repr__(self) -> str:
        return f"<Uncertainty of {self.summary['metric']} from {len(self.summary['cases'])} samples>"


def uncertainty(
    deck: Any,
    vary: Mapping[str, str] | None = None,
    *,
    metric: str | None = None,
    samples: int = 200,
    seed: int = 0,
    weather: Any = None,
    overrides: Mapping[str, Any] | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Uncertainty:
    """Sample a deck's uncertain inputs, which are independent, by Latin hypercube.

    `vary` maps paths to texts such as "triangular(200, 245, 300) $/m2", and adds to the deck's
    `economics.uncertain`. If only costs vary, the plant is simulated once. `out` is a folder for uncertainty.json.
    """
    report = progress or (lambda activity, fraction: None)
    workers = read_workers(workers)
    seed = read_seed(seed)
    report("Reading the deck and its weather", None)
    loaded, base = start(deck, weather, overrides, out)
    metric = choose_metric(loaded, metric, "--metric", ("lcoe", "net_electricity"))
    inputs = _read_inputs(loaded, vary or {})
    samples = whole_number("--samples", samples, len(inputs) + 3, MOST_CASES)

    def written(shares: np.ndarray) -> list[dict[str, str]]:
        columns = [each.quantiles(column) for each, column in zip(inputs.values(), shares.T, strict=True)]
        kinds = [(path, each.unit, is_whole(loaded, path)) for path, each in inputs.items()]
        rows = zip(*columns, strict=True)
        return [{p: as_setting(x, unit, whole) for x, (p, unit, whole) in zip(r, kinds, strict=True)} for r in rows]

    shares = latin_hypercube(len(inputs), samples, seed)
    cost_alone = loaded.economics is not None and all(changes_cost_alone(path, loaded.resolved) for path in inputs)
    middle, *points = written(np.vstack([np.full(len(inputs), 0.5), shares]))
    if cost_alone:
        outcomes = _recosted(loaded, middle, points, report)
    else:
        outcomes = _simulated(base, middle, points, workers, report)

    good = [index for index, each in enumerate(outcomes) if each.metrics.get(metric) is not None]
    warnings = case_warnings(outcomes)
    if len(good) < len(inputs) + 3:
        raise RunError(f"Only {len(good)} of {samples} samples gave a value of {metric}. {' '.join(warnings[:2])}")
    if len(good) < samples:
        warnings.insert(0, f"{samples - len(good)} samples have no {metric}. Leaving them out biases the percentiles.")
    values = np.array([outcomes[index].metrics[metric] for index in good])
    drivers, explained = _drivers(list(inputs), shares[good], values)
    if explained is None:
        warnings.append(f"{metric} is the same in every sample.")
    elif explained < _POORLY_EXPLAINED:
        warnings.append(f"The ranking explains only {explained:.0%} of the variation; {metric} may not be monotonic.")

    units = outcomes[good[0]].units
    content = {
        **{"metric": metric, "units": units, "seed": seed, "simulations": 1 if cost_alone else samples},
        "inputs": {path: str(each) for path, each in inputs.items()},
        "statistics": {name: _describe([each.metrics.get(name) for each in outcomes]) for name in units},
        **{"drivers": drivers, "explained": explained, "warnings": warnings},
        "cases": [case_record(point, outcome) for point, outcome in zip(points, outcomes, strict=True)],
    }
    result = Uncertainty(loaded, content)
    if out is not None:
        result.save(out)
    return result


def _read_inputs(deck: Deck, vary: Mapping[str, str]) -> dict[str, Distribution]:
    own = by_path(deck.economics.uncertain, Location("economics.uncertain")) if deck.economics else {}
    # What is set for this study is no longer uncertain.
    inputs = {path: each for path, each in own.items() if path not in map(short_path, deck.overrides)}
    problems = Problems()
    for path, text in by_path(vary, VARY).items():
        with problems.at(Location(f"--vary {path}")):
            inputs[path] = read_distribution(str(text))
    problems.raise_any()
    if not inputs:
        remedy = 'List them under economics.uncertain, or add --vary "PATH=uniform(LOW, HIGH)".'
        raise bad_input("no input is uncertain", remedy, VARY)
    return inputs


def _recosted(deck: Deck, middle: dict[str, str], points: list[dict[str, str]], report: Progress) -> list[Outcome]:
    physics = run(replace(deck, log=[]), progress=report).summary

    def outcome(point: dict[str, str]) -> Outcome:
        try:
            summary = recost(physics, point)
        except InputError as error:
            return Outcome(str(error), error.problems)
        metrics, units = ({name: m[key] for name, m in summary["metrics"].items()} for key in ("value", "unit"))
        return Outcome(metrics=metrics, units=units, warnings=summary["warnings"])

    if (first := outcome(middle)).problems:
        raise as_varied(first, middle)
    outcomes = []
    for point in points:
        outcomes.append(outcome(point))
        report("Costing the samples", len(outcomes) / len(points))
    return outcomes


def _simulated(
    base: Case, middle: dict[str, str], points: list[dict[str, str]], workers: int | None, report: Progress
) -> list[Outcome]:
    with open_pool(workers, progress=report) as pool:
        if (first := pool.probe(varied(base, middle))).problems:
            raise as_varied(first, middle)
        return pool.evaluate([varied(base, point) for point in points], counting=True)


def _describe(values: list[float | None]) -> dict[str, Any]:
    known = np.array([value for value in values if value is not None])
    if len(known) < 2:
        return {"samples": len(known), "mean": None, "std": None, "percentiles": dict.fromkeys(map(str, PERCENTILES))}
    percentiles = dict(zip(map(str, PERCENTILES), np.percentile(known, PERCENTILES).tolist(), strict=True))
    spread = float(known.std(ddof=1)) if np.ptp(known) else 0.0
    return {"samples": len(known), "mean": float(known.mean()), "std": spread, "percentiles": percentiles}


def _drivers(paths: list[str], shares: np.ndarray, values: np.ndarray) -> tuple[list[dict[str, Any]], float | None]:
    """Standardised rank regression, which unlike a plain correlation allows for chance likeness between inputs."""
    from scipy import stats

    if not np.ptp(values):
        return [], None
    inputs, target = stats.zscore(stats.rankdata(shares, axis=0)), stats.zscore(stats.rankdata(values))
    coefficients = np.linalg.lstsq(inputs, target)[0]
    drivers = [{"path": path, "coefficient": float(each)} for path, each in zip(paths, coefficients, strict=True)]
    explained = float(1 - np.var(target - inputs @ coefficients))
    return sorted(drivers, key=lambda each: -abs(each["coefficient"])), explained
