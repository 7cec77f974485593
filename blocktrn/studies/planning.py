"""Turns a study into its cases, and refuses up front what would fail them all."""

import functools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from ..errors import InputError, Location, Problem, Problems
from .case import Case, as_text, plain
from .inputs import deck_names
from .pool import Pool
from .study import Study
from .values import MOST_CASES, refuse_likely_thousands, thousands_readings, too_many_cases
from .varying import as_setting


@dataclass(frozen=True)
class Planned:
    case: Case
    design: int  # cases that differ only in their weather share it
    inputs: dict[str, str]  # as cases.csv shows them

    @functools.cached_property
    def key(self) -> str:
        return self.case.key


def check_count(study: Study) -> None:
    axes = (study.decks, study.weather, study.cases, *study.sweep.values())
    count = math.prod(len(axis) or 1 for axis in axes) * (study.samples or 1)
    if count > MOST_CASES:
        raise too_many_cases(count)


def latin_hypercube(dimensions: int, points: int, seed: int) -> np.ndarray:
    """A row a point, in the unit cube."""
    from scipy.stats import qmc

    return qmc.LatinHypercube(dimensions, seed=np.random.default_rng(seed)).random(points)


def plan(study: Study, pool: Pool) -> list[Planned]:
    """Decks vary slowest, then the table, the sample, each sweep in turn, and the weather."""
    doubtful = {path: text for path, text in study.typed.items() if thousands_readings(text)}
    settings = [_settings(study, deck, pool) for deck in study.decks] if doubtful or study.sample else []
    problems = Problems()
    for (path, text), current in product(doubtful.items(), settings):
        with problems.at(study.origins[path]):
            refuse_likely_thousands(text, current.get(path, 0))
    problems.raise_any()

    counts = {path for current in settings for path, value in current.items() if isinstance(value, int)}
    axes = [
        study.cases or [{}],
        list(_sampled(study, counts)) or [{}],
        *([{path: value} for value in values] for path, values in study.sweep.items()),
        [{"weather": source} for source in study.weather] or [{}],
    ]
    designs: dict[str, int] = {}
    planned = []
    for (name, deck), *choices in product(zip(deck_names(study.decks), study.decks, strict=True), *axes):
        varied = {path: value for choice in choices for path, value in choice.items()}
        labels = {"label": varied.pop("label")} if "label" in varied else {}
        weather = plain(varied.pop("weather")) if "weather" in varied else deck.weather
        case = Case(deck.deck, weather, {**deck.overrides, **study.overrides, **varied})
        shown = {path: as_text(value) for path, value in varied.items()}
        design = designs.setdefault(repr([name, varied | {"weather.source": None}]), len(designs) + 1)
        inputs = {"deck": name, **labels, "weather": as_text(weather) if weather else "", **shown}
        planned.append(Planned(case, design, inputs))
    return planned


def _settings(study: Study, deck: Case, pool: Pool) -> dict[str, float]:
    """The deck's values before anything varies, under the first weather that it can read."""
    for weather in study.weather[:3] or [deck.weather]:
        if settings := pool.probe(Case(deck.deck, weather, {**deck.overrides, **study.overrides})).settings:
            return settings
    return {}


def _sampled(study: Study, counts: set[str]) -> Iterator[dict[str, Any]]:
    for point in latin_hypercube(len(study.sample), study.samples, study.seed) if study.samples else ():
        values = {}
        for share, (path, (low, high, unit)) in zip(point, study.sample.items(), strict=True):
            if path in counts:
                values[path] = str(math.ceil(low) + int(share * (math.floor(high) - math.ceil(low) + 1)))
            else:
                values[path] = as_setting(low + share * (high - low), unit, whole=False)
        yield values


def check_and_compile(study: Study, cases: Sequence[Case], pool: Pool) -> None:
    """Load a case of each deck and of each set of paths, which also compiles its blocks before the batch starts."""
    groups: dict[str, list[Case]] = {}
    for case in cases:
        groups.setdefault(repr([case.deck, sorted(case.overrides)]), []).append(case)
    problems = Problems()
    checked: set[str] = set()
    for group in groups.values():
        paths = {repr([group[0].deck, path]) for path in ("", *group[0].overrides)}
        if not paths <= checked:
            checked |= paths
            for problem in _unavoidable(study, group, pool):
                problems.add(_origin(problem, study), problem.cause, problem.remedy)
    if problems:
        raise InputError(*problems)


def _unavoidable(study: Study, cases: list[Case], pool: Pool) -> list[Problem]:
    """The problems that stay whatever the weather and the varied values are: a wrong path, or a fault in the deck."""
    first = cases[0]
    varied = {*study.sweep, *study.sample, *(path for row in study.cases for path in row)}
    # No value is valid here, so whatever this case shares with a real one does not come from a value.
    nonsense = {path: "?" for path in first.overrides if path in varied and not path.endswith(".type")}
    others = [cases[-1], replace(first, overrides={**first.overrides, **nonsense})]
    if len(study.weather) > 1 or "weather" in varied:
        others.append(replace(first, weather="?"))
    types = [path for path in first.overrides if path.endswith(".type")]
    others += {repr([case.overrides[path] for path in types]): case for case in cases if types}.values()

    common = pool.probe(first).problems
    for other in others:
        found = pool.probe(other).problems if common else []
        common = [problem for problem in common if problem in found]
    return common


def _origin(problem: Problem, study: Study) -> Location | None:
    where = problem.where
    return study.origins.get(where.file.removeprefix("--set "), where) if where else None
