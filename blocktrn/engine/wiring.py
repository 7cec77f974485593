"""Lays a deck's blocks and formulas out in memory as nodes, with the links between them."""

import functools
from dataclasses import dataclass, field
from typing import Any

from ..blocks import ports
from ..deck.model import CLOCK_NAME, Deck
from ..expressions.operations import Op, is_decision
from ..expressions.terms import Operation, Previous, Reference, Term, parts
from .frames import Frame
from .records import MemoryBuilder
from .tables import CLOCK, PLAN, PLAN_SLOT


@dataclass
class Node:
    """A block or a formula. `links` maps each slot that it reads to the slot that feeds it."""

    name: str
    fields: dict[str, Any]
    frame: Frame | None = None
    links: dict[int, int] = field(default_factory=dict)
    unread: set[int] = field(default_factory=set)  # linked slots that it makes no use of
    decisions: list[dict[str, Any]] = field(default_factory=list)

    @property
    def used_links(self) -> dict[int, int]:
        return {target: source for target, source in self.links.items() if target not in self.unread}


class Wiring:
    def __init__(self, deck: Deck) -> None:
        self.memory = MemoryBuilder()
        self.memory.reserve(PLAN_SLOT + PLAN.size)
        self.nodes: dict[str, Node] = {}
        self.owners: dict[int, str] = {}  # the node that works out each slot, where one does
        self._formula_labels: dict[int, str] = {}
        self._previous: dict[Previous, int] = {}
        self._undelayed: list[tuple[Previous, str]] = []

        self.frames = {name: Frame(deck.blocks[name], self.memory) for name in sorted(deck.blocks)}
        self._results = {name: self._new_result(str(name)) for name in sorted(deck.equations, key=str)}
        for frame in self.frames.values():
            self._add_block(frame)
        for equation, result in self._results.items():
            self._add_formula(result, deck.equations[equation].term)
        for name, frame in self.frames.items():
            for target, term in sorted(frame.block.sources.items(), key=lambda item: str(item[0])):
                slot = frame.slot(target.member, target.field)
                if isinstance(term, float):
                    self.memory.scalars[slot] = term
                else:
                    self.nodes[name].links[slot] = self.slot(term, str(target))

    def delays(self) -> list[dict[str, int]]:
        """The copies that make previous values. Ask last: it adds the nodes for their formulas."""
        delays = []
        while self._undelayed:
            previous, name = self._undelayed.pop()
            source = self.slot(previous.term, f"previous() in {name}")
            delays.append({"source": source, "target": self._previous[previous]})
        return delays

    def slot(self, term: Term, name: str) -> int:
        """Where the value of `term` will be. A formula becomes a node called `name`."""
        if isinstance(term, float):
            return self.memory.scalar(term)
        if isinstance(term, Reference):
            if term.block == CLOCK_NAME:
                return PLAN_SLOT + CLOCK.places[term.member][0]
            if term in self._results:
                return self._results[term]
            return self.frames[term.block].slot(term.member, term.field, term.index)
        if isinstance(term, Previous):
            if term not in self._previous:
                self._previous[term] = self.memory.scalar(term.initial)
                self._undelayed.append((term, name))
            return self._previous[term]
        result = self._new_result(name)
        self._add_formula(result, term)
        return result

    def _new_result(self, name: str) -> int:
        while name in self.nodes:
            name += "'"
        slot = self.memory.scalar()
        self.nodes[name] = Node(name, {"outputs": slot, "scalar_outputs": 1, "output_size": 1})
        self.owners[slot] = self._formula_labels[slot] = name
        return slot

    def _add_formula(self, result: int, term: Term) -> None:
        node = self.nodes[self.owners[result]]
        slots: dict[Term, int] = {}
        instructions = []

        def emit(op: Op, arguments: tuple[Term, ...], result: int) -> None:
            found = [self.memory.scalar(a) if isinstance(a, float) else slots[a] for a in arguments]
            instructions.append(dict(zip("abc", found * 3, strict=False), op=op, result=result))

        for part in parts(term):
            last = part is term and isinstance(part, Operation)
            slots[part] = result if last else self.memory.scalar()
            if isinstance(part, Operation):
                emit(part.op, part.arguments, slots[part])
                if is_decision(part.op):
                    node.decisions.append({"slot": slots[part]})
            else:
                node.links[slots[part]] = self.slot(part, node.name)
                self._formula_labels[slots[part]] = str(part) if isinstance(part, Reference) else "previous(...)"
        if not isinstance(term, Operation):
            emit(Op.COPY, (term,), result)
        node.fields["instructions"] = instructions

    def _add_block(self, frame: Frame) -> None:
        block = frame.block
        places = ("params", "inputs", "outputs", "scalar_outputs", "output_size", "state", "committed", "state_size")
        fields = {name: getattr(frame, name) for name in places}
        node = Node(block.name, {**fields, "drafts": block.type.drafts}, frame)
        for name, decision in block.type.declared(ports.Decision).items():
            settles = decision.settle is not None
            node.decisions.append({"slot": frame.slot(name), "settles": settles, "settle": decision.settle or 0})
        inlets = block.type.declared(ports.StreamIn)
        node.unread = {frame.slot(name, "mass_flow") for name, inlet in inlets.items() if inlet.temperature_only}
        self.nodes[block.name] = node
        self.owners |= dict.fromkeys(range(frame.outputs, frame.committed), block.name)

    @functools.cached_property
    def labels(self) -> dict[int, str]:
        """A name for each slot that a report may speak of."""
        labels = dict(self._formula_labels)
        for frame in self.frames.values():
            slots = frame.values(*ports.INLETS, *ports.OUTLETS, *ports.STATES)
            labels |= {slot: frame.block.label(reference) for reference, slot in slots.items()}
        return labels
