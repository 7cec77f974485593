"""Makes a run's weather from its sources, or takes it from the cache."""

import functools
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from ..cache import cached_arrays, digest
from ..errors import Location, Problem, bad_input
from ..kernels import Record
from ..tables.axis import steps_in_period
from ..timeline import HOUR, MONTH_STARTS, YEAR, Timeline, month_at
from .completion import FIELDS, Completed, complete
from .records import Site
from .series import WeatherSeries
from .settings import DECLARED
from .sources import Source, read_records
from .stepping import ROWS, to_steps
from .sun import day_of_year

MOST_SOURCES = 200
MOST_DISTINCT_STEPS = 6_000_000
_SAME_SITE = 0.5  # degrees
_MOST_FILES_NAMED = 10


@functools.cache
def code_version() -> str:
    """A hash of the code that cached weather depends on, so that a change to it leaves nothing stale."""
    package, pvlib = Path(__file__).parent.parent, find_spec("pvlib")
    folders = (package / name for name in ("weather", "tables", "expressions"))
    paths = [path for folder in folders for path in sorted(folder.glob("*.py"))]
    paths += [package / name for name in ("files.py", "timeline.py", "errors.py", "blocks/ports.py", "deck/entries.py")]
    assert pvlib and pvlib.origin
    installed = sorted(path.name for path in Path(pvlib.origin).parent.parent.glob("pvlib-*"))
    return digest(installed, *(path.read_bytes() for path in paths))


def load_series(
    sources: Sequence[Source], settings: Record, timeline: Timeline, warn: Callable[[str], None]
) -> WeatherSeries:
    if timeline.step > HOUR:
        cause = f"a step of {timeline.step / HOUR:g} h is too long to follow the sun"
        raise bad_input(cause, "Set simulation.step to 1 h or less.")
    contents = [part for source in sources for part in (source.name, source.content)]
    key = digest(code_version(), timeline, [getattr(settings, name) for name in DECLARED], *contents)
    stored = cached_arrays("weather", key, lambda: _compute(sources, settings, timeline))
    about = json.loads(stored["about"].tobytes())
    for note in about["notes"]:
        warn(note)
    problems = {
        name: Problem(Location(**problem["where"]), problem["cause"], problem["remedy"])
        for name, problem in about["problems"].items()
    }
    site, monthly = Site(**about["site"]), about["monthly_dry_bulb"]
    return WeatherSeries(key, stored["table"], stored["day"], site, about["field_notes"], problems, warn, monthly)


def _compute(sources: Sequence[Source], settings: Record, timeline: Timeline) -> dict[str, np.ndarray]:
    distinct = {source: complete(read_records(source, settings), settings) for source in dict.fromkeys(sources)}
    files = [distinct[source] for source in sources]
    if len(files) == 1:
        begin, steps = files[0].records.axis.place(timeline)
        pieces = [(files[0], begin, steps)]
    else:
        pieces = list(_in_sequence(files, timeline))
    total = sum(steps for _, _, steps in pieces)
    if total > MOST_DISTINCT_STEPS:
        cause = f"{total:,} different steps of weather are more than the limit of {MOST_DISTINCT_STEPS:,}"
        raise bad_input(cause, "Use a longer step or a shorter run.")

    table, done = np.empty((len(ROWS), total)), 0
    problems: dict[str, Any] = {}
    for weather, begin, steps in pieces:
        axis = weather.records.axis
        to_steps(weather, begin, timeline.step, table[:, done : done + steps])
        done += steps
        slots, _ = axis.slots(begin, begin + steps * timeline.step)
        for name, column in weather.fields.items():
            if problem := column.problem_in(slots):
                problems.setdefault(name, asdict(problem))
    used = {weather.records.axis.name: weather for weather, _, _ in pieces}
    notes = {file: weather.notes + _site_notes(weather, files[0]) for file, weather in used.items()}
    about = {
        "site": asdict(files[0].records.site),
        "notes": _sequence_notes(files, timeline) + _said_once(notes),
        "field_notes": {
            name: _said_once({file: weather.fields[name].notes for file, weather in used.items()}) for name in FIELDS
        },
        "problems": problems,
        "monthly_dry_bulb": _monthly_dry_bulb(files),
    }
    day = day_of_year(timeline.start + (np.arange(total) + 0.5) * timeline.step).astype(np.int16)
    return {"table": table, "day": day, "about": np.frombuffer(json.dumps(about).encode(), dtype=np.uint8)}


def _said_once(notes_by_file: dict[str, list[str]]) -> list[str]:
    """Each note after the names of the files that have it."""
    said = []
    for note in dict.fromkeys(note for notes in notes_by_file.values() for note in notes):
        files = [file for file, notes in notes_by_file.items() if note in notes]
        more = f" and {len(files) - _MOST_FILES_NAMED} more" if len(files) > _MOST_FILES_NAMED else ""
        said.append(f"{', '.join(files[:_MOST_FILES_NAMED])}{more}: {note}")
    return said


def _monthly_dry_bulb(files: list[Completed]) -> list[float] | None:
    sums, seconds = np.zeros(12), np.zeros(12)
    for weather in files:
        axis, values = weather.records.axis, weather.fields["dry_bulb"].values
        known = np.isfinite(values)
        months = month_at(axis.middles()[known])
        sums += np.bincount(months, values[known], 12) * axis.interval
        seconds += np.bincount(months, minlength=12) * axis.interval
    return (sums / seconds).tolist() if (seconds >= np.diff(MONTH_STARTS) / 2).all() else None


def _in_sequence(files: list[Completed], timeline: Timeline) -> Iterator[tuple[Completed, float, int]]:
    """Each file in turn, with the time on its axis at which its steps start, and their number."""
    for axis in (weather.records.axis for weather in files):
        if not axis.repeats:
            cause = f"a file in a list must hold whole years, but this one holds {axis.span / YEAR * 365:.4g} days"
            raise bad_input(cause, "Join the parts of a year into one file.", Location(axis.name))
    steps = steps_in_period(sum(weather.records.axis.span for weather in files), timeline)
    done, file_start = 0, 0.0
    for weather in [*files, files[0]]:  # a run that starts after New Year comes round to the first again
        axis = weather.records.axis
        upto = min(steps, int(np.ceil((file_start + axis.span - timeline.start) / timeline.step - 0.5)))
        if upto > done:
            new_year, _ = axis.place(Timeline(0.0, timeline.step, 1))
            yield weather, new_year + timeline.start + done * timeline.step - file_start, upto - done
            done = upto
        file_start += axis.span


def _sequence_notes(files: list[Completed], timeline: Timeline) -> list[str]:
    years = int(sum(weather.records.axis.span for weather in files) / YEAR + 1e-6)
    if years < 2:
        return []
    if timeline.end < (years - 1) * YEAR + timeline.step / 2:
        return [f"the run ends before the weather's last year. Set simulation.duration to {years} years."]
    if timeline.end > years * YEAR + timeline.step / 2 and files[0].records.axis.repeats:
        return [f"the run outlasts the {years} years of weather, which then start again."]
    return []


def _site_notes(weather: Completed, first_file: Completed) -> list[str]:
    site, first = weather.records.site, first_file.records.site
    apart = max(abs(site.latitude - first.latitude), abs(site.longitude - first.longitude))
    if apart > _SAME_SITE or site.utc_offset != first.utc_offset:
        return ["the file is for another site than the first file, and has its own sun."]
    return []
