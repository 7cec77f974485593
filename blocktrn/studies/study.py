"""A batch as it is asked for, in arguments or in a study file."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..blocks.parameters import Count, Flag, Parameter, Setting, Text
from ..deck.bundled import find_deck
from ..deck.entries import LARGEST_DECK, Entry, from_python, parse_yaml
from ..deck.settings import read_setting
from ..errors import Location, Problems, bad_input, quote, suggest
from ..expressions.scope import Scope
from ..files import decode, find_file, read_bytes
from .case import Case, plain
from .case_table import read_case_table
from .inputs import base_case, beside, find_weather, listed
from .paths import by_path
from .pool import MOST_WORKERS
from .values import LARGEST_SEED, MOST_CASES, read_bounds, read_values, too_many_cases

FORMAT = 1
_OPTIONS: dict[str, Setting] = {
    "title": Text(doc="A name for the batch"),
    "samples": Count(at_least=1, at_most=MOST_CASES, doc="Points of the Latin hypercube"),
    "seed": Count(at_least=0, at_most=LARGEST_SEED, doc="Of the Latin hypercube"),
    "workers": Count(at_least=1, at_most=MOST_WORKERS, doc="Processes on this machine"),
    "time_limit": Parameter("s", above=0, at_most=4e6, doc="For one case"),
    "timeseries": Flag(default=False, doc="Whether to keep each case's time series"),
    "scheduler": Text(doc="The address of a Dask scheduler"),
}
_KEYS = ("format", "decks", "weather", "set", "sweep", "sample", "cases", "out", *_OPTIONS)


@dataclass
class Study:
    name: str = ""
    decks: list[Case] = field(default_factory=list)
    weather: list[Any] = field(default_factory=list)
    overrides: dict[str, Any] = field(default_factory=dict)
    sweep: dict[str, list[Any]] = field(default_factory=dict)
    sample: dict[str, tuple[float, float, str]] = field(default_factory=dict)
    cases: list[dict[str, Any]] = field(default_factory=list)
    out: Path | None = None
    title: str = ""
    samples: int | None = None
    seed: int = 0
    workers: int | None = None
    time_limit: float | None = None
    timeseries: bool = False
    scheduler: str | None = None
    typed: dict[str, Any] = field(default_factory=dict)  # each sweep's text
    origins: dict[str, Location] = field(default_factory=dict)  # where each path was given


def read_study(decks: Any, arguments: Mapping[str, Any]) -> Study:
    """`arguments` have a study file's keys, and go before its values if `decks` is one."""
    study, problems = Study(), Problems()
    decks = listed(decks)
    if len(decks) == 1 and (file := _study_file(decks[0], problems)):
        study.name = Path(decks[0]).stem
        for key, entry in file.items():
            with problems.at(entry.where, key):
                _take_entry(study, key, entry, problems)
    else:
        study.decks = [base_case(deck) for deck in decks]
    for key, value in arguments.items():
        if value is not None:
            with problems.at(where := Location(f"--{key.replace('_', '-')}")):
                _take(study, key, value, Path(), where, problems)
    problems.raise_any()
    _check_as_a_whole(study)
    return study


def _study_file(deck: Any, problems: Problems) -> dict[str, Entry] | None:
    """A YAML file that names decks and has no blocks is one."""
    path = find_deck(str(deck), Path()) if isinstance(deck, str | os.PathLike) else None
    if path and path.suffix.lower() in (".yaml", ".yml"):
        found = Problems()
        entry = parse_yaml(decode(read_bytes(path, LARGEST_DECK), str(path)), str(path), path.parent, found)
        if isinstance(entry.value, dict) and "blocks" not in entry.value and {"decks", "deck"} & entry.value.keys():
            problems += found
            return entry.value
    return None


def _take_entry(study: Study, key: str, entry: Entry, problems: Problems) -> None:
    if key not in _KEYS:
        raise bad_input("a study has no such section", suggest(key, _KEYS))
    if key == "format":
        if entry.text() != str(FORMAT):
            raise bad_input(f"{quote(entry.text())} is not one that this version reads", f"Write `format: {FORMAT}`.")
    elif key == "decks":
        study.decks = [Case.of(find_deck(item.text(), entry.folder)) for item in entry.items()]
    elif key == "out":
        study.out = find_file(entry.text(), entry.folder)
    elif key in ("set", "sweep", "sample"):
        for path, item in by_path(entry.mapping(), entry.where).items():
            with problems.at(item.where, path):
                _take_path(study, key, path, item.plain(), entry.folder, item.where)
                if key == "sweep" and isinstance(item.value, list):
                    study.typed[path] = _as_typed_in_brackets(item)
                    if study.typed[path]:
                        read_values(study.typed[path])
    else:
        _take(study, key, entry.plain(), entry.folder, entry.where, problems)


def _as_typed_in_brackets(entry: Entry) -> str:
    """YAML splits [10,340] as it does [10, 340], so only the line itself shows a doubtful comma."""
    line = decode(read_bytes(Path(entry.where.file), LARGEST_DECK), "").split("\n")[(entry.where.line or 1) - 1]
    lists = (part.partition("]")[0].strip(" ,") for part in line.split("[")[1:])
    return next((text for text in lists if [item.strip() for item in text.split(",")] == entry.plain()), "")


def _take(study: Study, key: str, value: Any, folder: Path, where: Location, problems: Problems) -> None:
    if key in _OPTIONS:
        setattr(study, key, read_setting(_OPTIONS[key], from_python(value, where), Scope()))
    elif key == "out":
        study.out = Path(value)
    elif key == "weather":
        study.weather = find_weather(value, folder)
        if not study.weather:
            raise bad_input("no weather is listed", "List a source, or leave it out to use the deck's own.")
    elif key == "cases":
        study.cases, where = _read_cases(value, folder, where)
        study.origins |= {path: where for case in study.cases for path in case}
    elif isinstance(value, Mapping):
        for path, item in by_path(value, where).items():
            with problems.at(at := Location(f"{where} {path}")):
                _take_path(study, key, path, item, folder, at)
    else:
        raise bad_input("expected a mapping from paths to values", 'Write it like {"storage.nodes": ...}.')


def _take_path(study: Study, key: str, path: str, value: Any, folder: Path, where: Location) -> None:
    study.origins[path] = where
    if key == "set":
        study.overrides[path] = beside(plain(value), folder)
    elif key == "sample":
        study.sample[path] = read_bounds(value)
    else:
        study.sweep[path], study.typed[path] = beside(read_values(value), folder), value


def _read_cases(given: Any, folder: Path, where: Location) -> tuple[list[dict[str, Any]], Location]:
    if isinstance(given, str | os.PathLike):
        return read_case_table(find_file(str(given), folder))
    if hasattr(given, "to_dict"):  # a pandas table, in which an empty cell is not equal to itself
        given = [{key: cell for key, cell in row.items() if cell == cell} for row in given.to_dict("records")]
    rows = [] if isinstance(given, Mapping) else list(given)
    if not rows or not all(isinstance(row, Mapping) for row in rows):
        raise bad_input("expected a CSV file or a list of cases", "Write each case as {path: value, ...}.")
    if len(rows) > MOST_CASES:
        raise too_many_cases(len(rows))

    def cell(key: str, value: Any) -> Any:
        return str(value) if key == "label" else beside(plain(value), folder)

    return [{key: cell(key, value) for key, value in by_path(row, where).items()} for row in rows], where


def _check_as_a_whole(study: Study) -> None:
    if not study.decks:
        raise bad_input("there is no deck to run", "Name at least one.")
    if bool(study.sample) != bool(study.samples):
        raise bad_input("sample and samples go together", "Give the paths with their bounds, and a number of points.")
    if study.workers and study.scheduler:
        raise bad_input("a scheduler has workers of its own", "Leave out the number of workers.")
    columns = {path: None for case in study.cases for path in case}
    paths = [*study.sweep, *study.sample, *columns, *["weather"] * bool(study.weather)]
    paths = ["weather" if path == "weather.source" else path for path in [*paths, *study.overrides]]
    for path in paths[: len(paths) - len(study.overrides)]:
        # An empty cell in a table of cases falls back on what is set for all.
        if paths.count(path) > 1 + (path in columns and path in study.overrides):
            raise bad_input(f"{path} is given in two ways", "Keep one.", study.origins.get(path))
    first = study.decks[0].deck
    study.name = study.name or f"{Path(first).stem if isinstance(first, str) else 'deck'}-batch"
