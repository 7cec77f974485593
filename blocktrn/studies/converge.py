"""Grid studies: how a metric depends on a number of nodes or on the step."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

from ..api import Progress
from ..deck.model import Deck
from ..errors import Location, Problems, RunError, bad_input, quote
from ..expressions.parser import parse_unit
from ..expressions.quantities import value_in
from ..expressions.scope import Scope
from ..expressions.units import NO_DIMENSION
from .case import Job, Outcome, as_text
from .paths import bare_unit, by_path, is_whole
from .pool import open_pool
from .richardson import extrapolate
from .study_result import StudyResult, case_record, case_warnings
from .values import read_values
from .varying import VARY, as_varied, choose_metric, read_workers, start, varied

MOST_SETTINGS = 200


class Convergence(StudyResult):
    """`order` and `extrapolated` are None if the values support none, and `cheapest` if no setting is good enough."""

    kind = "converge"

    @property
    def order(self) -> float | None:
        return self.summary["order"]

    @property
    def extrapolated(self) -> float | None:
        return self.summary["extrapolated"]

    @property
    def cheapest(self) -> str | None:
        return self.summary["cheapest"]

    def __repr__(self) -> str:
        return f"<Convergence: {self.summary['statement']}>"


@dataclass(frozen=True)
class _Tolerance:
    amount: float
    relative: bool
    text: str


def converge(
    deck: Any,
    vary: Mapping[str, Any],
    *,
    metric: str | None = None,
    tolerance: float | str = "1 %",
    weather: Any = None,
    overrides: Mapping[str, Any] | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Convergence:
    """Run a deck at several resolutions, and extrapolate `metric` to an infinitely fine one.

    `vary` maps one path to its values. A count is finer as it grows, and anything else as it shrinks.
    `tolerance` is a share of the limit, or an amount with a unit. `out` is a folder for converge.json.
    """
    report = progress or (lambda activity, fraction: None)
    if not isinstance(vary, Mapping) or len(vary) != 1:
        raise bad_input("a grid study varies one path", "Give one, as in storage.nodes=10,20,40.", VARY)
    ((path, given),) = by_path(vary, VARY).items()
    workers = read_workers(workers)
    report("Reading the deck and its weather", None)
    loaded, base = start(deck, weather, overrides, out)
    metric = choose_metric(loaded, metric, "--metric")
    problems = Problems()
    with problems.at(Location(f"--vary {path}")):
        sizes = _sizes(loaded, path, [as_text(value) for value in read_values(given)])
    with problems.at(Location("--tolerance")):
        allowed = _read_tolerance(str(tolerance), loaded.metric_units[metric])
    problems.raise_any()

    settings = list(sizes)
    ended: dict[int, Outcome] = {}
    with open_pool(workers, progress=report) as pool:
        for index, outcome in pool.stream([Job(varied(base, {path: setting})) for setting in settings]):
            if outcome.problems:
                raise as_varied(outcome, [path])
            ended[index] = outcome
            report(f"{len(ended)} of {len(settings)} settings", len(ended) / len(settings))
    outcomes = {setting: ended[index] for index, setting in enumerate(settings)}
    result = Convergence(loaded, _judge(loaded, path, metric, sizes, outcomes, allowed))
    if out is not None:
        result.save(out)
    return result


def _sizes(deck: Deck, path: str, settings: list[str]) -> dict[str, float]:
    """The size of a cell or step at each setting, coarsest first."""
    if not 2 <= len(settings) <= MOST_SETTINGS:
        cause = f"a grid study takes 2 to {MOST_SETTINGS} values, not {len(settings)}"
        raise bad_input(cause, "List three or more, as in 10,20,40.")
    quantities = [Scope().read(setting)[0] for setting in settings]
    numbers = [quantity.term for quantity in quantities if isinstance(quantity.term, float) and quantity.term > 0]
    if len(numbers) < len(settings) or len({(each.dimension, each.bare) for each in quantities}) > 1:
        raise bad_input("the values must be positive and of one kind", "Give a unit to every one or to none.")
    if len({f"{number:.9g}" for number in numbers}) < len(numbers):
        raise bad_input("a value is given twice", "List each once.")
    counts = quantities[0].bare and _is_count(deck, path, numbers)
    sizes = {setting: 1 / number if counts else number for setting, number in zip(settings, numbers, strict=True)}
    return dict(sorted(sizes.items(), key=lambda item: -item[1]))


def _is_count(deck: Deck, path: str, numbers: list[float]) -> bool:
    if not path.startswith("constants."):
        return is_whole(deck, path)
    # A constant is declared as nothing, so whole numbers without a unit are taken for a count.
    return not bare_unit(deck, path) and all(number.is_integer() for number in numbers)


def _read_tolerance(text: str, unit: str) -> _Tolerance:
    quantity, metric = Scope().read(text)[0], parse_unit(unit)
    relative = quantity.dimension == NO_DIMENSION
    if relative and metric.origin is not None:
        raise bad_input(f"a share of a temperature in {unit} has no meaning", 'Give an amount, such as "0.1 K".')
    amount = quantity.term if relative else value_in(quantity, metric.times(parse_unit("1")))
    assert isinstance(amount, float)
    if amount <= 0 or (relative and amount >= 1):
        raise bad_input(f"{quote(text)} is out of range", 'Give a share such as "1 %", or an amount with its unit.')
    return _Tolerance(amount, relative, f"{100 * amount:g} %" if relative else text)


def _judge(
    deck: Deck, path: str, metric: str, sizes: dict[str, float], outcomes: dict[str, Outcome], tolerance: _Tolerance
) -> dict[str, Any]:
    values = {setting: value for setting, each in outcomes.items() if (value := each.metrics.get(metric)) is not None}
    warnings = case_warnings(list(outcomes.values()))
    if not values:
        raise RunError(f"No setting gave a value of {metric}. {' '.join(warnings[:1])}")
    settings, series, spacing = list(values), list(values.values()), [sizes[setting] for setting in values]
    noise = deck.simulation.tolerance * abs(series[-1])
    order, limit, refusal = extrapolate(spacing, series, noise)
    reference = series[-1] if limit is None else limit
    allowed = tolerance.amount * (abs(reference) if tolerance.relative else 1)

    # A coarse setting may be near by luck, so all finer ones must pass too. The finest is no proof of itself.
    cheapest = None
    for setting in reversed(settings if limit is not None else settings[:-1]):
        if abs(values[setting] - reference) > allowed:
            break
        cheapest = setting

    unit = deck.metric_units[metric]
    if limit is None:
        statement = f"No extrapolation, since {refusal}. Errors are measured from the finest setting."
        if cheapest and abs(series[-1] - series[-2]) > noise:
            warnings.insert(0, "The finest setting has an unknown error of its own, so the true errors may be larger.")
    else:
        shown = f"{limit:.6g} {unit}".removesuffix(" 1")
        statement = f"{metric} tends to {shown}, with an observed order of {order:.2f}."
        warnings[:0] = _doubts(limit, extrapolate(spacing[:-1], series[:-1], noise).limit, allowed, len(series))
    if cheapest:
        statement += f" The cheapest setting within {tolerance.text} is {path}={cheapest}."
    else:
        statement += f" No setting is shown to be within {tolerance.text}; add finer ones."

    cases = []
    for setting, outcome in outcomes.items():
        error = values[setting] - reference if setting in values else None
        has_ratio = reference and parse_unit(unit).origin is None
        relative = error / abs(reference) if error is not None and has_ratio else None
        own = {"deviation": error, "relative_deviation": relative, "simulate_s": outcome.timing.get("simulate_s")}
        cases.append(case_record({path: setting}, outcome) | {"size": sizes[setting]} | own)
    return {
        **{"path": path, "metric": metric, "units": deck.metric_units},
        **{"order": order, "extrapolated": limit, "reference": reference},
        **{"tolerance": allowed, "cheapest": cheapest, "statement": statement, "warnings": warnings, "cases": cases},
    }


def _doubts(limit: float, coarser_limit: float | None, allowed: float, count: int) -> list[str]:
    """Three points fit any order, so only a fourth can confirm one."""
    if count == 3:
        return ["Three settings cannot confirm an order. Add a fourth to check the extrapolation."]
    if coarser_limit is None:
        return ["Without the finest setting there is no extrapolation, so this one is unconfirmed. Add a finer one."]
    if abs(coarser_limit - limit) > allowed:
        moved = f"Without the finest setting the limit is {coarser_limit:.6g}"
        return [f"{moved}, which differs by more than the tolerance. Add a finer setting."]
    return []
