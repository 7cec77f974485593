"""How grid studies, optimisations and uncertainty studies start: their deck, options and varied paths."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..api import load
from ..blocks.parameters import Count
from ..deck.entries import from_python
from ..deck.model import Deck
from ..deck.settings import read_setting
from ..errors import InputError, Location, Problems, bad_input, quote, suggest
from ..expressions.scope import Scope
from ..results.result import check_writable
from .case import Case, Outcome
from .inputs import base_case
from .pool import MOST_WORKERS
from .values import LARGEST_SEED

VARY = Location("--vary")


def start(deck: Any, weather: Any, overrides: Mapping[str, Any] | None, out: Any) -> tuple[Deck, Case]:
    """The checked deck before anything varies, and the case that stands for it."""
    if out is not None:
        check_writable(Path(out))
    loaded = load(deck, weather=weather, overrides=overrides)
    return loaded, base_case(loaded)


def varied(base: Case, values: Mapping[str, Any]) -> Case:
    return replace(base, overrides={**base.overrides, **values})


def as_setting(value: float, unit: str, whole: bool) -> str:
    return f"{round(value) if whole else f'{value:.9g}'} {unit}".strip()


def whole_number(option: str, value: Any, least: int, most: int) -> int:
    problems, where = Problems(), Location(option)
    with problems.at(where):
        return read_setting(Count(at_least=least, at_most=most), from_python(value, where), Scope())
    raise InputError(*problems)


def read_workers(workers: int | None) -> int | None:
    return None if workers is None else whole_number("--workers", workers, 1, MOST_WORKERS)


def read_seed(seed: int) -> int:
    return whole_number("--seed", seed, 0, LARGEST_SEED)


def choose_metric(deck: Deck, name: str | None, option: str, preferred: Iterable[str] = ("net_electricity",)) -> str:
    units = deck.metric_units
    if not units:
        raise bad_input("the deck has no metrics", 'Add one, as with --set "metrics.NAME=integral(BLOCK.PORT)".')
    if name is None:
        return next(each for each in (*preferred, *units) if each in units)
    if name not in units:
        remedy = "Give the deck an `economics` section." if name == "lcoe" else suggest(name, units, "Check the name.")
        raise bad_input(f"the deck has no metric {quote(name)}", remedy, Location(option))
    return name


def as_varied(outcome: Outcome, paths: Iterable[str]) -> InputError:
    """A case's problems, with those of the varied values placed at the option that gave them."""
    places = {Location(f"--set {path}"): Location(f"--vary {path}") for path in paths}
    return InputError(*(replace(p, where=places.get(p.where, p.where) if p.where else None) for p in outcome.problems))
