"""Merges a deck's layers into one document. A later layer states only what differs."""

import re
from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ..blocks.library import Library, fold, is_equation
from ..blocks.ports import OutputArray
from ..errors import InputError, Location, Problems, bad_input, quote, suggest
from ..expressions.parser import Number, parse_formula
from .entries import Entry, hours_from_clock
from .layers import FORMAT, Layer

_MERGING_ORDER = (
    *("title", "simulation", "constants", "fluids"),
    *("disconnect", "blocks", "connections", "metrics", "economics", "log"),
)
ECONOMICS_GROUPS = ("prices", "costs", "yearly_costs", "uncertain")
_ARROW = re.compile(r"-+>|→|=>")
_PORT = re.compile(r"(\w+)\.(\w+)")
_MENTION = re.compile(r"(?<![\w.])([^\W\d]\w*)(?:\.(\w+))?")


@dataclass(frozen=True)
class Connection:
    source: str
    block: str
    port: str
    where: Location

    def __str__(self) -> str:
        return f"{self.source} -> {self.block}.{self.port}"


@dataclass
class Group:
    """A block or a fluid: named settings, and where it was introduced."""

    where: Location
    settings: dict[str, Entry] = field(default_factory=dict)
    replaced: dict[str, Entry] = field(default_factory=dict)  # what a later layer's settings took the place of

    @property
    def type_name(self) -> str:
        return str(self.settings["type"].value) if "type" in self.settings else ""


@dataclass
class Document:
    title: str = ""
    plugins: list[Entry] = field(default_factory=list)
    simulation: dict[str, Entry] = field(default_factory=dict)
    constants: dict[str, Entry] = field(default_factory=dict)
    fluids: dict[str, Group] = field(default_factory=dict)
    blocks: dict[str, Group] = field(default_factory=dict)
    connections: dict[tuple[str, str], Connection] = field(default_factory=dict)
    metrics: dict[str, Entry] = field(default_factory=dict)
    economics: Group | None = None
    log: dict[str, Entry] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def plain(self) -> dict[str, Any]:
        """The document as one deck that extends none."""

        def values(entries: dict[str, Entry]) -> dict[str, Any]:
            return {name: entry.plain() for name, entry in entries.items()}

        sections = {
            "format": FORMAT,
            "title": self.title,
            "plugins": [str(plugin.folder / plugin.text()) for plugin in self.plugins],
            "simulation": values(self.simulation),
            "constants": values(self.constants),
            "fluids": {name: values(fluid.settings) for name, fluid in self.fluids.items()},
            "blocks": {name: values(block.settings) for name, block in self.blocks.items()},
            "connections": [str(connection) for connection in self.connections.values()],
            "metrics": values(self.metrics),
            "log": values(self.log),
        }
        economics = {"economics": values(self.economics.settings)} if self.economics else {}  # even if it is empty
        return {name: section for name, section in sections.items() if section} | economics


class Merger:
    def __init__(self, library: Library, problems: Problems) -> None:
        self.document = Document()
        self.library = library
        self.problems = problems

    def add(self, layer: Layer, only_changes: bool = False) -> None:
        """With `only_changes`, a new block, constant or equation is taken for a typing mistake."""
        self.only_changes = only_changes
        self.inherited = {(name, key) for name, block in self.document.blocks.items() for key in block.settings}
        for section in _MERGING_ORDER:
            if section in layer:
                self._add_section(section, layer[section])

    def _add_section(self, section: str, entry: Entry) -> None:
        document = self.document
        with self.problems.at(entry.where, section):
            if section == "title":
                document.title = entry.text() if entry.value else ""
            elif section == "connections":
                self._connect(entry.items())
            elif section == "disconnect":
                self._disconnect(entry.items())
            elif section == "economics":
                self._change_economics(entry)
            else:
                for name, item in entry.mapping().items():
                    with self.problems.at(item.where, f"{section}.{name}" if section != "blocks" else name):
                        self._set(section, name, item)

    def _set(self, section: str, name: str, entry: Entry) -> None:
        known = getattr(self.document, section)
        must_exist = section in ("constants", "blocks", "fluids") and self.only_changes
        if name not in known and (must_exist or (entry.value is None and section not in ("simulation", "log"))):
            raise bad_input(f"there is no such {section.removesuffix('s')}", suggest(name, known, "Check the name."))
        if entry.value is None:
            known.pop(name, None)
            if section == "blocks":
                self._drop_wiring(name, keep=set())
                self._drop_costs(name)
        elif section == "blocks":
            self._change_block(name, entry)
        elif section == "fluids":
            _update(known.setdefault(name, Group(entry.where)).settings, entry.mapping())
        elif section == "constants" and name in known:
            known[name] = keep_unit(known[name], entry, known)
        else:
            known[name] = entry

    def _change_block(self, name: str, entry: Entry) -> None:
        is_new = name not in self.document.blocks
        block = self.document.blocks.setdefault(name, Group(entry.where))
        settings = entry.mapping()
        if not is_new and "type" in settings and not self._same_type(block.type_name, settings["type"].text()):
            block = self.document.blocks[name] = Group(entry.where)
            self._rewire_swapped(name, settings)
            self._drop_costs(name)
        elif self.only_changes and is_equation(block.type_name):
            for key in settings.keys() - block.settings.keys():
                raise bad_input(f"there is no equation {quote(key)}", suggest(key, block.settings))
        for key, value in settings.items():
            self.inherited.discard((name, key))
            if value.value is not None:
                self.document.connections.pop((name, key), None)
            elif key not in block.settings:
                cause = f"{name}.{key} is not set, so it cannot be removed"
                self.problems.add(value.where, cause, suggest(key, block.settings, "Delete the line."))
        block.replaced |= {key: block.settings[key] for key in settings if key in block.settings}
        _update(block.settings, settings)

    def _change_economics(self, entry: Entry) -> None:
        if entry.value is None:
            self.document.economics = None
            return
        self.document.economics = self.document.economics or Group(entry.where)
        settings = self.document.economics.settings
        for name, item in entry.mapping().items():
            with self.problems.at(item.where, f"economics.{name}"):
                if name in ECONOMICS_GROUPS and item.value is not None:
                    merged = settings[name].mapping() if name in settings else {}
                    _update(merged, item.mapping())
                    item = replace(item, value=merged)
                _update(settings, {name: item})

    def _drop_costs(self, block: str) -> None:
        """What one kind of block cost is no price for the next."""
        settings = self.document.economics.settings if self.document.economics else {}
        for group in settings.keys() & {"costs", "yearly_costs"}:
            kept = {name: line for name, line in settings[group].mapping().items() if name != block}
            settings[group] = replace(settings[group], value=kept)

    def _same_type(self, old: str, new: str) -> bool:
        found = self.library.find_block_type(old)
        return fold(old) == fold(new) or (found is not None and found is self.library.find_block_type(new))

    def _rewire_swapped(self, name: str, settings: dict[str, Entry]) -> None:
        """A block of another type keeps the wiring of those ports that it also has."""
        new_type = self.library.find_block_type(settings["type"].text())
        if is_equation(settings["type"].text()):
            dropped = self._drop_wiring(name, keep={"", *settings})
        elif new_type:
            named_at_setup = bool(new_type.declared(OutputArray))
            dropped = self._drop_wiring(name, keep={"", *new_type.members}, keep_outputs=named_at_setup)
        else:
            return
        self.document.warnings += [
            f"{name} is now a {settings['type'].text()}, which has no port for `{connection}`; that connection "
            "was dropped. List it under `disconnect` in the deck that makes the swap to silence this."
            for connection in dropped
        ]

    def _drop_wiring(self, block: str, keep: set[str], keep_outputs: bool = False) -> list[Connection]:
        """Drop the connections and logged ports that use ports of `block` other than those in `keep`."""

        def uses_lost_port(text: str) -> bool:
            return any(name == block and port not in keep for name, port in _MENTION.findall(text))

        document = self.document
        dropped = [
            connection
            for connection in document.connections.values()
            if (connection.block == block and connection.port not in keep)
            or (not keep_outputs and uses_lost_port(connection.source))
        ]
        for connection in dropped:
            del document.connections[connection.block, connection.port]
        if (logged := document.log.get("ports")) and isinstance(logged.value, list):
            kept = [port for port in logged.value if not uses_lost_port(str(port.value))]
            document.log["ports"] = replace(logged, value=kept)
        return dropped

    def _connect(self, entries: list[Entry]) -> None:
        made: dict[tuple[str, str], Connection] = {}
        for entry in entries:
            with self.problems.at(entry.where):
                for connection in _parse_connections(entry):
                    target = connection.block, connection.port
                    if target in made:
                        cause = f"{'.'.join(target)} is already connected on line {made[target].where.line}"
                        raise bad_input(cause, "An input takes one source. Join streams with a mixer.")
                    made[target] = connection
                    if target in self.inherited and connection.block in self.document.blocks:
                        self.document.blocks[connection.block].settings.pop(connection.port, None)
        self.document.connections |= made

    def _disconnect(self, entries: list[Entry]) -> None:
        connections = self.document.connections
        for entry in entries:
            with self.problems.at(entry.where, "disconnect"):
                target = _ARROW.split(entry.text())[-1].strip()
                block, _, port = target.partition(".")
                if connections.pop((block, port), None) is None:
                    remedy = suggest(target, map(".".join, connections), "Name the input, as block.port.")
                    raise bad_input(f"nothing is connected to {quote(target)}", remedy)


def _update(settings: dict[str, Entry], changes: dict[str, Entry]) -> None:
    for key, entry in changes.items():
        if entry.value is None:
            settings.pop(key, None)
        else:
            settings[key] = entry


def keep_unit(old: Entry, new: Entry, constants: Container[str] = ()) -> Entry:
    """A bare number that replaces a constant such as `40 MWh` is in that constant's unit."""
    with suppress(InputError):
        before = parse_formula(old.text(), constants)
        unit = before.unit or (before.tree.unit if isinstance(before.tree, Number) else None)
        if unit and unit.text == "h":
            new = replace(new, value=hours_from_clock(new.text()))
        after = parse_formula(new.text())
        if unit and isinstance(after.tree, Number) and not (after.tree.unit or after.unit):
            return replace(new, value=f"{new.text()} {unit.text}")
    return new


def _parse_connections(entry: Entry) -> list[Connection]:
    ends = _ARROW.split(entry.value) if isinstance(entry.value, str) else []
    targets = [_PORT.fullmatch(target.strip()) for target in ends[-1].split(",")] if len(ends) == 2 else []
    if not (targets and all(targets) and ends[0].strip()):
        cause = f"cannot read the connection {quote(entry.plain())}"
        raise bad_input(cause, "Write one a line, as `- block.output -> block.input`.")
    return [Connection(ends[0].strip(), target[1], target[2], entry.where) for target in targets if target]
