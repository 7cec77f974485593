"""Fills the loop's tables from a deck."""

import math
from typing import Any

import networkx as nx
import numpy as np

from ..blocks import ports
from ..deck.model import Deck
from ..expressions.terms import Aggregate, leaves
from .acceleration import HISTORY
from .balance import Ledger
from .graph import Group, schedule
from .python_records import view
from .tables import NODE, PLAN, PLAN_SLOT
from .watches import Watches
from .wiring import Wiring

_LOG_CELLS = 500_000
_MOST_STEPS_AT_ONCE = 4464  # a month at ten minutes; short enough for progress and Ctrl-C
_ITERATES_REPORTED = 4
_STREAM_WEIGHT = 4  # tear signals rather than streams, so that a sweep follows the fluid


class Plan:
    """A run's memory, ready to step, with the names needed to report on it."""

    def __init__(self, deck: Deck) -> None:
        self.wiring = wiring = Wiring(deck)
        columns = [
            {"index": index, "slot": wiring.slot(column.term, f"log {column.name}")}
            for index, column in enumerate(deck.log)
        ]
        self.aggregates: dict[Aggregate, int] = {}
        for name, metric in deck.metrics.items():
            for leaf in leaves(metric.term):
                if isinstance(leaf, Aggregate) and leaf not in self.aggregates:
                    self.aggregates[leaf] = wiring.slot(leaf.term, f"metric {name}")
        delays = wiring.delays()
        self.ledger = Ledger(wiring)
        self.watches = Watches(wiring)

        self.nodes = list(wiring.nodes.values())
        self._index = {node.name: index for index, node in enumerate(self.nodes)}
        self._flows = {
            frame.slot(port, "mass_flow"): name
            for name, frame in wiring.frames.items()
            for port in frame.block.type.declared(ports.StreamOut)
        }
        self.groups = schedule(self._graph(), self._junctions())
        self._looped = {name for group in self.groups if group.is_loop for name in group.visits}
        readers = self._readers()
        rows = max(1, min(_MOST_STEPS_AT_ONCE, _LOG_CELLS // max(1, len(columns))))
        tables = {
            "clock": {"step": deck.timeline.step},
            "start": deck.timeline.start,
            "tolerance": deck.simulation.tolerance,
            "max_iterations": deck.simulation.max_iterations,
            "max_flips": deck.simulation.max_flips,
            "nodes": [self._node_row(index) | {"readers": readers[index]} for index in range(len(self.nodes))],
            "groups": [self._group_row(index, group) for index, group in enumerate(self.groups)],
            "accounts": self.ledger.rows,
            "flows": [{"slot": slot, "node": self._index[name]} for slot, name in self._flows.items()],
            "watches": self.watches.rows,
            "tallies": [{"slot": slot} for slot in self.aggregates.values()],
            "delays": delays,
            "columns": columns,
            "log": np.zeros((rows, len(columns))),
            "iterates": np.zeros(_ITERATES_REPORTED),
        }
        wiring.memory.fill(PLAN_SLOT, PLAN, tables)
        self.memory = wiring.memory.build()
        self.tables = view(self.memory, PLAN, PLAN_SLOT)
        first_node, _ = wiring.memory.array_place(PLAN_SLOT + PLAN.places["nodes"][0])
        for index, row in enumerate(self.tables.nodes):
            row.slot = first_node + index * NODE.size

    def _graph(self) -> nx.DiGraph:
        graph = nx.DiGraph()
        graph.add_nodes_from(self._index)
        for node in self.nodes:
            for slot in node.links.values():
                if source := self.wiring.owners.get(slot):
                    weight = graph.get_edge_data(source, node.name, {"weight": 0})["weight"]
                    graph.add_edge(source, node.name, weight=weight + (_STREAM_WEIGHT if slot in self._flows else 1))
        return graph

    def _junctions(self) -> set[str]:
        """Blocks that several streams leave and come back to, such as a dispatcher."""
        return {
            name
            for name, frame in self.wiring.frames.items()
            if min(len(frame.block.type.declared(kind)) for kind in (ports.StreamIn, ports.StreamOut)) > 1
        }

    def _readers(self) -> list[list[dict[str, int]]]:
        """For each node, the links that take its values on within its loop."""
        readers: list[list[dict[str, int]]] = [[] for _ in self.nodes]
        for loop in (dict.fromkeys(group.visits) for group in self.groups if group.is_loop):
            for name in loop:
                for target, source in self.wiring.nodes[name].used_links.items():
                    if (owner := self.wiring.owners.get(source, "")) in loop:
                        readers[self._index[owner]].append(
                            {"source": source, "target": target, "node": self._index[name]}
                        )
        return readers

    def _node_row(self, index: int) -> dict[str, Any]:
        node = self.nodes[index]
        if node.frame is None and node.name not in self._looped:
            # Called once a step, such a formula can read its sources where they are, and has nothing to flip on.
            lines = [
                line | {key: node.links.get(line[key], line[key]) for key in "abc"}
                for line in node.fields["instructions"]
            ]
            return {**node.fields, "index": index, "instructions": lines}
        inputs = range(node.frame.inputs, node.frame.inputs + node.frame.layouts.inputs.size) if node.frame else ()
        sources = {slot: slot for slot in inputs} | node.links
        links = [{"source": source, "target": target} for target, source in sources.items()]
        return {**node.fields, "index": index, "links": links, "link_count": len(links), "decisions": node.decisions}

    def _group_row(self, index: int, group: Group) -> dict[str, Any]:
        nodes = [self.wiring.nodes[name] for name in dict.fromkeys(group.visits)]
        discrete = {decision["slot"] for node in nodes for decision in node.decisions}
        owners = self.wiring.owners
        torn = {
            slot: {
                "slot": slot,
                "node": self._index[owners[slot]],
                "lowest": 0 if slot in self._flows else -math.inf,
            }
            for node in nodes
            for slot in node.used_links.values()
            if slot in owners and slot not in discrete and group.is_torn(owners[slot], node.name)
        }
        return {
            "index": index,
            "drafts": group.is_loop and any(node.fields.get("drafts") for node in nodes),
            "visits": [{"node": self._index[name]} for name in group.visits],
            "tears": [tear | {"index": place} for place, tear in enumerate(torn.values())],
            "residual_changes": np.zeros((2 * HISTORY, len(torn))),
            "result_changes": np.zeros((2 * HISTORY, len(torn))),
        }
