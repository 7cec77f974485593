"""What a worker is asked to do, and what it answers."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..cache import digest
from ..deck.entries import from_python, parse_yaml
from ..errors import Location, Problem, Problems


@dataclass(frozen=True)
class Case:
    """The arguments of one run. `Case.of` makes them plain text, lists and mappings, which travel and hash."""

    deck: Any
    weather: Any = None
    overrides: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, deck: Any, weather: Any = None, overrides: Mapping[str, Any] | None = None) -> "Case":
        source = plain(deck) if isinstance(deck, Mapping) else str(deck)
        return cls(source, plain(weather), {path: plain(value) for path, value in (overrides or {}).items()})

    @property
    def key(self) -> str:
        """The same for the same run in the same version of blocktrn."""
        return digest(json.dumps([self.deck, self.weather, sorted(self.overrides.items())]))


@dataclass(frozen=True)
class Job:
    case: Case
    simulate: bool = True  # if not, the case is only loaded and compiled
    series: Path | None = None  # where its time series goes
    folder: Path = field(default_factory=Path.cwd)  # what its paths are relative to


@dataclass
class Outcome:
    """A case failed if it has an `error`, and its input was at fault if it has `problems` too."""

    error: str = ""
    problems: list[Problem] = field(default_factory=list)
    metrics: dict[str, float | None] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    input_units: dict[str, str] = field(default_factory=dict)  # of a bare number, by overridden path
    years: dict[str, list[float | None]] = field(default_factory=dict)  # of a run over several whole years
    site: list[float] | None = None  # latitude and longitude
    checks: dict[str, float] = field(default_factory=dict)  # unconverged steps and balance errors
    warnings: list[str] = field(default_factory=list)
    timing: dict[str, float] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)  # the hash of each file read
    series: bool = False
    settings: dict[str, float] = field(default_factory=dict)  # by path, of a case that was only loaded


def plain(value: Any) -> Any:
    """A value as a deck would hold it."""
    where = Location("--set")
    if isinstance(value, str) and value.strip()[:1] + value.strip()[-1:] in ("[]", "{}"):
        return parse_yaml(value, where.file, Path(), Problems()).plain()
    return from_python(value, where).plain()


def as_text(value: Any) -> str:
    """A plain value as it is typed."""
    if isinstance(value, list):
        return f"[{', '.join(map(as_text, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {as_text(item)}" for key, item in value.items()) + "}"
    return "remove" if value is None else str(value)
