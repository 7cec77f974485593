"""Finds the values of some parameters that make a metric least or greatest."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ..api import Progress
from ..deck.model import Deck
from ..errors import Location, Problems, RunError, bad_input, quote, suggest
from ..results.writing import write_files
from .case import Case, Outcome
from .design_space import Constraint, Variable, read_constraint, read_variable
from .inputs import listed
from .paths import by_path, short_path
from .pool import Pool, open_pool
from .search import METHODS, Score, search
from .study_result import StudyResult, case_record, case_warnings
from .values import MOST_CASES
from .variant import can_extend, variant_files
from .varying import VARY, as_varied, choose_metric, read_seed, read_workers, start, varied, whole_number

BEST = "best.yaml"
MOST_VARIABLES = 30
_RUNS_PER_VARIABLE = 250


class Optimization(StudyResult):
    """`best` maps the varied paths to their best values, as `overrides` takes them, and `metrics` are that design's."""

    kind = "optimize"

    def __init__(self, deck: Deck, content: dict[str, Any]) -> None:
        super().__init__(deck, content)
        self._deck = deck

    @property
    def best(self) -> dict[str, str]:
        return self.summary["best"]["inputs"]

    @property
    def metrics(self) -> dict[str, float | None]:
        return self.summary["best"]["metrics"]

    def save(self, folder: str | PathLike[str]) -> None:
        """Write optimize.json, and best.yaml: a deck that extends the original."""
        _refuse_overwriting(self._deck, Path(folder))
        if self.summary["best"] and can_extend(self._deck):
            aim = "least" if self.summary["sense"] == "minimize" else "greatest"
            title = f"{self._deck.title}, for the {aim} {self.summary['metric']}"
            write_files(folder, variant_files(self._deck, self.best, title, Path(folder), BEST))
        super().save(folder)

    def __repr__(self) -> str:
        metric = self.summary["metric"]
        return f"<Optimization: {metric}={self.metrics[metric]:.6g} {self.summary['units'][metric]} at {self.best}>"


def optimize(
    deck: Any,
    vary: Mapping[str, Any],
    *,
    minimize: str | None = None,
    maximize: str | None = None,
    subject_to: str | Iterable[str] = (),
    whole: str | Iterable[str] = (),
    method: str | None = None,
    max_runs: int | None = None,
    seed: int = 0,
    weather: Any = None,
    overrides: Mapping[str, Any] | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Optimization:
    """Search within the bounds in `vary`, such as {"storage.capacity": "10:60 MWh"}, for the best design.

    `subject_to` lists constraints such as "capacity_factor >= 40 %". Counts take whole numbers, as do the paths in
    `whole`. `method` is "local" or "global"; whole numbers need the latter. A case that fails is avoided.
    Raises RunError if no design that was tried meets the constraints, after writing optimize.json to `out`.
    """
    report = progress or (lambda activity, fraction: None)
    if (minimize is None) == (maximize is None):
        raise bad_input("an optimisation has one objective", "Give either --minimize METRIC or --maximize METRIC.")
    sense = "minimize" if maximize is None else "maximize"
    workers = read_workers(workers)
    seed = read_seed(seed)
    report("Reading the deck and its weather", None)
    loaded, base = start(deck, weather, overrides, out)
    if out is not None:
        _refuse_overwriting(loaded, Path(out))
    metric = choose_metric(loaded, minimize if maximize is None else maximize, f"--{sense}")
    variables, constraints = _read_problem(loaded, vary, listed(whole), listed(subject_to))
    wholes = [each.whole for each in variables.values()]
    method = _choose_method(method, any(wholes))
    budget = (
        _RUNS_PER_VARIABLE * len(wholes) if max_runs is None else whole_number("--max-runs", max_runs, 1, MOST_CASES)
    )

    with open_pool(workers, progress=report) as pool:
        trials = _Trials(pool, base, variables, metric, sense, constraints, budget, report)
        trials.refuse_wrong_paths()
        original = pool.evaluate([base])[0]
        try:
            converged = search(trials.evaluate, wholes, method, seed)
        except _BudgetSpent:
            converged = False

    about = {"metric": metric, "sense": sense, "method": method, "seed": seed, "converged": converged}
    about["original"] = case_record({}, original)
    result = Optimization(loaded, {**about, "units": loaded.metric_units, **trials.describe(converged, original)})
    if not can_extend(loaded):
        result.warnings.append(f"A TRNSYS deck cannot be extended, so there is no {BEST}. Import it first for one.")
    if out is not None:
        result.save(out)
    if not result.summary["best"]:
        cause = trials.explain_no_design() + f" No {BEST} was written." * (out is not None)
        is_stale = out is not None and (Path(out) / BEST).exists()
        raise RunError(cause + f" The one in {out} is from an earlier search." * is_stale)
    return result


def _refuse_overwriting(deck: Deck, folder: Path) -> None:
    if os.path.realpath(folder / BEST) in map(os.path.realpath, deck.file_hashes):
        cause = f"{BEST} is read by the deck, and would be written over"
        raise bad_input(cause, "Choose another place for the results.", Location(str(folder)))


def _read_problem(
    deck: Deck, vary: Mapping[str, Any], whole: list[str], subject_to: list[str]
) -> tuple[dict[str, Variable], list[Constraint]]:
    if not isinstance(vary, Mapping) or not 1 <= len(vary) <= MOST_VARIABLES:
        raise bad_input(f"an optimisation varies 1 to {MOST_VARIABLES} paths", "Give each as PATH=LOW:HIGH.", VARY)
    bounds, wholes = by_path(vary, VARY), set(map(short_path, whole))
    variables, constraints, problems = {}, [], Problems()
    for path in sorted(wholes - bounds.keys()):
        problems.add(Location("--whole"), f"{quote(path)} is not varied", suggest(path, bounds))
    for path, given in bounds.items():
        with problems.at(Location(f"--vary {path}")):
            variables[path] = read_variable(deck, path, given, path in wholes)
    for text in subject_to:
        with problems.at(Location("--subject-to")):
            constraints.append(read_constraint(deck, text))
    problems.raise_any()
    return variables, constraints


def _choose_method(method: str | None, has_whole: bool) -> str:
    if method is not None and method not in METHODS:
        raise bad_input(f"there is no method {quote(method)}", suggest(method, METHODS), Location("--method"))
    if method == "local" and has_whole:
        raise bad_input("the local method cannot vary whole numbers", "Use global.", Location("--method"))
    return method or ("global" if has_whole else "local")


class _BudgetSpent(Exception):
    pass


@dataclass
class _Trials:
    """Runs each design once, and remembers it."""

    pool: Pool
    base: Case
    variables: dict[str, Variable]
    metric: str
    sense: str
    constraints: list[Constraint]
    budget: int
    report: Progress
    outcomes: dict[tuple[str, ...], Outcome] = field(default_factory=dict)

    def _design(self, point: Iterable[float]) -> tuple[str, ...]:
        return tuple(each.setting(share) for each, share in zip(self.variables.values(), point, strict=True))

    def _inputs(self, design: tuple[str, ...]) -> dict[str, str]:
        return dict(zip(self.variables, design, strict=True))

    def refuse_wrong_paths(self) -> None:
        """A problem that every value has lies in a path or a unit."""
        outcomes = []
        for share in (0.5, 0.0, 1.0):
            inputs = self._inputs(self._design([share] * len(self.variables)))
            outcomes.append(self.pool.probe(varied(self.base, inputs)))
            if not outcomes[-1].problems:
                return
        if set.intersection(*({problem.where for problem in each.problems} for each in outcomes)):
            raise as_varied(outcomes[0], self.variables)

    def evaluate(self, points: np.ndarray) -> list[Score]:
        designs = [self._design(point) for point in points]
        wanted = [design for design in dict.fromkeys(designs) if design not in self.outcomes]
        new = wanted[: self.budget - len(self.outcomes)]
        cases = [varied(self.base, self._inputs(design)) for design in new]
        self.outcomes |= zip(new, self.pool.evaluate(cases), strict=True)
        if len(new) < len(wanted):
            raise _BudgetSpent
        if new and (best := self._best()):
            self.report(f"{len(self.outcomes)} runs, best {self.outcomes[best].metrics[self.metric]:.6g}", None)
        return [self._score(self.outcomes[design]) for design in designs]

    def _score(self, outcome: Outcome) -> Score:
        names = (self.metric, *(each.metric for each in self.constraints))
        objective, *others = values = np.array([outcome.metrics.get(name) for name in names], dtype=float)
        slack = np.array([each.slack(value) for each, value in zip(self.constraints, others, strict=True)])
        return Score(np.nan if np.isnan(values).any() else objective * (-1 if self.sense == "maximize" else 1), slack)

    def _best(self) -> tuple[str, ...] | None:
        scores = {design: self._score(outcome) for design, outcome in self.outcomes.items()}
        return min((d for d in scores if scores[d].feasible), key=lambda d: scores[d].objective, default=None)

    def describe(self, converged: bool, original: Outcome) -> dict[str, Any]:
        cases = {
            design: {"case": number, **case_record(self._inputs(design), each), "feasible": self._score(each).feasible}
            for number, (design, each) in enumerate(self.outcomes.items(), 1)
        }
        best = self._best()
        chosen = self._inputs(best) if best else {}
        bounds = {path: self.variables[path].bound_at(setting) for path, setting in chosen.items()}
        warnings = [
            f"{path} is at its {side} bound, so a better design may lie beyond it."
            for path, side in bounds.items()
            if side
        ]
        if not converged:
            warnings.append(f"The search stopped after {len(cases)} runs, before it had converged.")
        if best:
            warnings += self._doubts(best, original)
        warnings += case_warnings([Outcome(each.error) for each in self.outcomes.values()])
        return {
            "variables": {path: asdict(each) | {"on_bound": bounds.get(path)} for path, each in self.variables.items()},
            "constraints": [asdict(each) | {"text": str(each)} for each in self.constraints],
            **{"best": cases[best] if best else None, "warnings": warnings, "cases": list(cases.values())},
        }

    def _doubts(self, best: tuple[str, ...], original: Outcome) -> list[str]:
        score, before = self._score(self.outcomes[best]), self._score(original)
        objectives = {each.metrics.get(self.metric) for each in self.outcomes.values()} - {None}
        doubts = [f"{self.metric} is the same in every run."] * (len(objectives) == 1 < len(self.outcomes))
        if before.feasible and before.objective < score.objective - 1e-4 * abs(score.objective):
            doubts.append("The original deck is better than any design that was tried. Check the bounds.")
        return [*doubts, *self.outcomes[best].warnings]

    def explain_no_design(self) -> str:
        ran = [each for each in self.outcomes.values() if np.isfinite(self._score(each).objective)]
        if not ran:
            causes = " ".join(case_warnings(list(self.outcomes.values()))[:3])
            return f"None of the {len(self.outcomes)} designs tried gave a value of every metric asked for. {causes}"
        nearest = []
        for each in self.constraints:
            values = [value for outcome in ran if (value := outcome.metrics[each.metric]) is not None]
            nearest.append(f"for {each}, the best was {max(values, key=each.slack):.6g}")
        remedy = "Widen the bounds, relax a constraint, or try --method global."
        return f"None of the {len(self.outcomes)} designs tried meets the constraints: {'; '.join(nearest)}. {remedy}"
