"""Reads YAML into entries that remember their line.

Every scalar stays text, and the block that receives it decides what it means. That avoids YAML's own
guesses, by which `no` is false, `12:00` is 720 and `1e5` is not a number.
"""

import functools
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from ..errors import InputError, Location, Problems, bad_input, quote

LARGEST_DECK = 2_000_000
DEEPEST_NESTING = 20
MOST_ENTRIES = 200_000

_TEXTS_KEPT = 32  # a batch reads the same ones for each case
_ODD_SPACES = re.compile("[\u00a0\u2007\u2009\u202f]")
_INVISIBLE = re.compile("[\u200b\ufeff]")


@dataclass(frozen=True)
class Entry:
    """Text, a list or a mapping. None is an explicit `null` or `remove`; a key with nothing after it is ""."""

    value: "str | list[Entry] | dict[str, Entry] | None"
    where: Location
    folder: Path  # what a path in it is relative to

    def text(self) -> str:
        if isinstance(self.value, str) and self.value.strip():
            return self.value.strip()
        if isinstance(self.value, list | dict):
            found = "a list" if isinstance(self.value, list) else "a mapping"
            raise bad_input(f"expected one value but found {found}", "Check the indentation, colons and brackets.")
        raise bad_input("the value is missing", "Write one after the colon, or delete the line.")

    def mapping(self) -> "dict[str, Entry]":
        if isinstance(self.value, dict) or not self.value:
            return dict(self.value or {})  # type: ignore[arg-type]
        found = "a list" if isinstance(self.value, list) else quote(self.value)
        raise bad_input(f"expected `name: value` lines but found {found}", "Put a space after each colon.")

    def items(self) -> "list[Entry]":
        """A list, of which a lone value is one with a single item."""
        if isinstance(self.value, dict):
            raise bad_input("expected a list but found a mapping", "Start each item with `- `, and use no colon.")
        return self.value if isinstance(self.value, list) else [self] if self.value else []

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: entry.plain() for key, entry in self.value.items()}
        return [entry.plain() for entry in self.value] if isinstance(self.value, list) else self.value


def hours_from_clock(text: str) -> str:
    """`16:30` as `16.5 h`, and any other text as it is."""
    clock = re.fullmatch(r"([01]?\d|2[0-4]):([0-5]\d)", text)
    return f"{int(clock[1]) + int(clock[2]) / 60} h" if clock else text


def from_python(value: Any, where: Location, depth: int = 0) -> Entry:
    """The entry for a value that a program passes in place of YAML."""
    if depth > DEEPEST_NESTING:
        raise bad_input(f"values are nested more than {DEEPEST_NESTING} deep", "Flatten them.", where)
    content: Any
    if isinstance(value, Mapping):
        content = {str(key): from_python(item, where, depth + 1) for key, item in value.items()}
    elif isinstance(value, list | tuple | range | np.ndarray):
        content = [from_python(item, where, depth + 1) for item in value]
    elif isinstance(value, bool | np.bool_):
        content = str(value).lower()
    elif isinstance(value, PathLike):
        content = str(Path(value))
    else:
        content = None if value is None or str(value) in ("null", "remove") else str(value)
    return Entry(content, where, Path())


def from_option(value: Any, where: Location, problems: Problems) -> Entry:
    """As `from_python`, but text in [ ] or { } is a list or a mapping, as it is typed after --set."""
    if isinstance(value, str) and value.lstrip().startswith(("[", "{")):
        value = parse_yaml(value, where.file, Path(), problems).plain()
    return from_python(value, where)


def parse_yaml(text: str, name: str, folder: Path, problems: Problems) -> Entry:
    """The entry is shared by all who read the same text, so its lists and mappings must not be changed."""
    entry, found = _parse_once(text, name, folder)
    problems += [problem for problem in found if problem not in problems]
    return entry


@functools.lru_cache(maxsize=_TEXTS_KEPT)
def _parse_once(text: str, name: str, folder: Path) -> tuple[Entry, Problems]:
    found = Problems()
    try:
        return _parse(text, name, folder, found), found
    except InputError as error:
        raise InputError(*found, *error.problems) from None


def _parse(text: str, name: str, folder: Path, problems: Problems) -> Entry:
    text = _INVISIBLE.sub("", _ODD_SPACES.sub(" ", text))
    lines = [line.rstrip() for line in text.split("\n")]
    for number, line in enumerate(lines, 1):
        content = line.lstrip()
        if "\t" in line[: len(line) - len(content)] and not content.startswith("#"):
            raise bad_input("this line is indented with a tab", "Indent with spaces.", Location(name, number))
    reader = _Reader(yaml.parse("\n".join(lines).replace("\t", " "), yaml.BaseLoader), name, folder, problems)
    try:
        return reader.document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, name, lines) from None
    except yaml.reader.ReaderError as error:
        where = Location(name, "\n".join(lines).count("\n", 0, error.position) + 1)
        raise bad_input(f"there is a control character, code {error.character}", "Delete it.", where) from None
    except (ValueError, OverflowError):
        cause = "a backslash in double quotes starts an escape that is not valid"
        raise bad_input(cause, "Use single quotes around paths.", Location(name)) from None


def _syntax_error(error: yaml.MarkedYAMLError, name: str, lines: list[str]) -> InputError:
    problem, context = error.problem or "", error.context or ""
    unclosed = "flow" in context or "quoted" in context or "simple key" in context
    mark = (error.context_mark if unclosed else None) or error.problem_mark
    remedy = "Check the indentation and the colons here and just above. Put text with a colon in quotes."
    if "escape" in problem or "escape" in context or "hexadecimal" in problem:
        remedy = "In double quotes a backslash starts an escape. Use single quotes, or forward slashes."
    elif "flow" in context or "quoted" in context:
        remedy = "Close the bracket or quote, separate items with commas, and quote text that has [ or {."
    line = min(mark.line + 1, len(lines)) if mark else None
    return bad_input(f"this is not valid YAML: {problem}", remedy, Location(name, line))


class _Reader:
    def __init__(self, events: Iterator[Any], name: str, folder: Path, problems: Problems) -> None:
        self.events = events
        self.name = name
        self.folder = folder
        self.problems = problems
        self.anchors: dict[str, tuple[Entry, int]] = {}
        self.count = 0

    def document(self) -> Entry:
        found = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                found.append(self.entry(next(self.events), 0))
        found = [entry for entry in found if entry.value]
        if len(found) > 1:
            raise bad_input("a second YAML document starts here", "Delete the --- above it.", found[1].where)
        return found[0] if found else Entry("", Location(self.name), self.folder)

    def entry(self, event: Any, depth: int) -> Entry:
        where = Location(self.name, event.start_mark.line + 1)
        before = self.count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise bad_input(f"unknown alias *{event.anchor}", "Quote text that starts with *.", where)
            entry, size = self.anchors[event.anchor]
        else:
            entry, size = Entry(self.content(event, where, depth), where, self.folder), 1
            if event.anchor:
                self.anchors[event.anchor] = entry, self.count - before + 1
        self.count += size
        if self.count > MOST_ENTRIES:
            cause = f"the deck has more than {MOST_ENTRIES} values, counting each use of an alias"
            raise bad_input(cause, "Put long tables in data files.", where)
        return entry

    def content(self, event: Any, where: Location, depth: int) -> Any:
        if isinstance(event, yaml.ScalarEvent):
            if event.style == '"' and re.search("[\x00-\x09\x0b-\x1f\x85]|\n\\w", event.value):
                cause = f"a backslash in {quote(event.value)} was read as an escape"
                raise bad_input(cause, "Use single quotes, or forward slashes.", where)
            return None if not event.style and event.value in ("null", "~", "remove") else event.value
        if depth >= DEEPEST_NESTING:
            raise bad_input(f"values are nested more than {DEEPEST_NESTING} deep", "Flatten them.", where)
        children = []
        while not isinstance(child := next(self.events), yaml.CollectionEndEvent):
            children.append(self.entry(child, depth + 1))
        if isinstance(event, yaml.SequenceStartEvent):
            return _rejoin_items(children) if event.flow_style else children
        pairs = list(zip(children[::2], children[1::2], strict=True))
        return self.mapping(_rejoin_pairs(pairs) if event.flow_style else pairs)

    def mapping(self, pairs: list[tuple[Entry, Entry]]) -> dict[str, Entry]:
        merged: dict[str, Entry] = {}
        own: dict[str, Entry] = {}
        for key, value in pairs:
            with self.problems.at(key.where):
                name = key.text() if key.value is not None else "remove"
                if name == "<<":
                    for source in value.value if isinstance(value.value, list) else [value]:
                        merged = source.mapping() | merged
                elif name in own:
                    cause = f"duplicate name {quote(name)}, first given on line {own[name].where.line}"
                    raise bad_input(cause, "Rename or delete one of them.")
                else:
                    own[name] = replace(value, where=key.where)
        return merged | own


def _is_cut_short(entry: Entry) -> bool:
    return isinstance(entry.value, str) and entry.value.count("(") > entry.value.count(")")


def _rejoin_items(items: list[Entry]) -> list[Entry]:
    """Inside [ ], YAML splits max(a, b) at its comma."""
    joined: list[Entry] = []
    for item in items:
        if joined and _is_cut_short(joined[-1]) and isinstance(item.value, str):
            joined[-1] = replace(joined[-1], value=f"{joined[-1].value}, {item.value}")
        else:
            joined.append(item)
    return joined


def _rejoin_pairs(pairs: list[tuple[Entry, Entry]]) -> list[tuple[Entry, Entry]]:
    """Inside { }, YAML takes what follows the comma of max(a, b), or of 10,340, for a key with no value."""
    joined: list[tuple[Entry, Entry]] = []
    for key, value in pairs:
        last = joined[-1][1] if joined and value.value == "" and isinstance(key.value, str) else None
        if last and _is_cut_short(last):
            joined[-1] = joined[-1][0], replace(last, value=f"{last.value}, {key.value}")
        elif last and str(last.value)[-1:].isdigit() and str(key.value)[:1].isdigit():
            joined[-1] = joined[-1][0], replace(last, value=f"{last.value},{key.value}")
        else:
            joined.append((key, value))
    return joined
