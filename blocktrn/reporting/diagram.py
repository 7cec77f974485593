"""Draws a plant's wiring as SVG, and lists it as text."""

import math
from collections import defaultdict
from os import PathLike
from pathlib import Path
from typing import Any

import networkx as nx

from ..results.wiring import block_of
from ..results.writing import check_suffix, write_files
from . import svg

_HEIGHT, _ROW, _GAP, _MARGIN, _LETTER = 58, 100, 84, 14, 7.8  # pixels
_KINDS = {
    "stream": ("fluid", 'stroke="#d9631e" stroke-width="2.4"'),
    "weather": ("weather", 'stroke="#c99a10" stroke-width="1.6"'),
    "signal": ("signal", 'stroke="#5f6b73" stroke-width="1.2" stroke-dasharray="5 3"'),
    "previous": ("from the last step", 'stroke="#5f6b73" stroke-width="1.2" stroke-dasharray="1 3"'),
}
_ARROW = (
    '<marker id="arrow" markerUnits="userSpaceOnUse" markerWidth="9" markerHeight="8" refX="8" refY="4" '
    'orient="auto"><path d="M0 0L9 4L0 8z" fill="#3b444c"/></marker>'
)
_LOOP_COLOURS = ("#1f6fb2", "#2e8b57", "#7a5aa6", "#b8323f")

_Edge = tuple[str, str, str]  # from block, to block, kind


class Graph:
    """A plant's `blocks`, `links` and `loops`. It prints as a listing, and a notebook shows its `svg`."""

    def __init__(self, wiring: dict[str, Any]) -> None:
        self.blocks: dict[str, str] = wiring["blocks"]
        self.links: list[dict[str, str]] = wiring["links"]
        self.loops: list[list[str]] = wiring["loops"]

    @property
    def svg(self) -> str:
        return _Drawing(self).svg()

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: str | PathLike[str]) -> None:
        check_suffix(file := Path(path), ".svg")
        write_files(file.parent, {file.name: self.svg})

    def __str__(self) -> str:
        lines = []
        for kind, (title, _) in _KINDS.items():
            if links := [f"  {link['from']} -> {link['to']}" for link in self.links if link["kind"] == kind]:
                lines += [title.capitalize(), *links]
        loops = [f"Loop {number}: {', '.join(loop)}" for number, loop in enumerate(self.loops, 1)]
        return "\n".join([*lines, *(loops or ["No loops."])])


class _Drawing:
    """Columns by distance from the weather, so a line joins only the same or the next column and crosses no box."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.edges: dict[_Edge, list[str]] = defaultdict(list)
        for link in graph.links:
            source, target = block_of(link["from"]), block_of(link["to"])
            if source != target:
                self.edges[source, target, link["kind"]].append(f"{link['from']} → {link['to']}")
        columns = self._columns()
        self.height = _ROW * max(map(len, columns), default=1)
        self.boxes: dict[str, tuple[float, float, float]] = {}  # left, middle, width
        left: float = _MARGIN
        for column in columns:
            width = 22 + _LETTER * max(max(len(name) + 1, 0.85 * len(graph.blocks[name]), 8) for name in column)
            for row, name in enumerate(column):
                self.boxes[name] = (left, self.height / 2 + _ROW * (row - (len(column) - 1) / 2), width)
            left += width + _GAP
        self.width = max(left, 760)

    def _columns(self) -> list[list[str]]:
        joined = nx.Graph()
        joined.add_nodes_from(self.graph.blocks)
        joined.add_edges_from(edge[:2] for edge in self.edges)
        fed = {target for _, target, _ in self.edges}
        weather = {source for source, _, kind in self.edges if kind == "weather"}
        starts = [min(part, key=lambda n: (n not in weather, n in fed, n)) for part in nx.connected_components(joined)]
        rows: dict[str, float] = {}

        def beside_its_feeders(name: str) -> tuple[float, str]:
            placed = [rows[other] for other in joined[name] if other in rows]
            return sum(placed) / max(len(placed), 1), name

        columns = []
        for layer in nx.bfs_layers(joined, starts):
            columns.append(column := sorted(layer, key=beside_its_feeders))
            rows |= {name: row - len(column) / 2 for row, name in enumerate(column)}
        return columns

    def _ends(self) -> dict[tuple[_Edge, str], tuple[float, float]]:
        """Where each line meets each of its boxes, spread along the side that faces the other."""
        sides = defaultdict(list)
        for rank, edge in enumerate(sorted(self.edges, key=lambda edge: edge[::-1])):
            for name, other in (edge[:2], edge[1::-1]):
                (left, middle, width), (other_left, other_middle, _) = self.boxes[name], self.boxes[other]
                # Arcs within a column nest, outside the lines to the next one.
                order = (other_middle, rank)
                if other_left == left:
                    order = (1e9 / (other_middle - middle), rank if other_middle > middle else -rank)
                sides[name, left + width * (other_left >= left)].append((order, edge))
        return {
            (edge, name): (x, self.boxes[name][1] + _HEIGHT * ((place + 0.5) / len(lines) - 0.5) * 0.9)
            for (name, x), lines in sides.items()
            for place, (_, edge) in enumerate(sorted(lines))
        }

    def _lines(self) -> list[str]:
        ends, lines = self._ends(), []
        for edge, ports in self.edges.items():
            (x1, y1), (x2, y2) = ends[edge, edge[0]], ends[edge, edge[1]]
            bend = (x1 + x2) / 2 if x1 != x2 else x1 + 1.2 * _GAP * math.tanh(abs(y2 - y1) / 180)
            path = f"M{x1:.0f} {y1:.0f}C{bend:.0f} {y1:.0f} {bend:.0f} {y2:.0f} {x2:.0f} {y2:.0f}"
            lines.append(_line(path, edge[2], "\n".join(ports)))
        return lines

    def _box(self, name: str) -> str:
        left, middle, width = self.boxes[name]
        loops = [number for number, loop in enumerate(self.graph.loops, 1) if name in loop]
        colour = _LOOP_COLOURS[(loops[0] - 1) % len(_LOOP_COLOURS)] if loops else "#8b959e"
        centre, mark = left + width / 2, "loop " + ", ".join(map(str, loops))
        return (
            f'<rect x="{left:.0f}" y="{middle - _HEIGHT / 2:.0f}" width="{width:.0f}" height="{_HEIGHT}" rx="6" '
            f'fill="{colour}" fill-opacity="0.08" stroke="{colour}" stroke-width="{2 if loops else 1}"/>'
            + svg.text(centre, middle - 3, name, 'font-size="14" font-weight="600"')
            + svg.text(centre, middle + 15, self.graph.blocks[name], 'fill="#56616b"')
            + svg.text(centre, middle - _HEIGHT / 2 - 5, mark, f'fill="{colour}"') * bool(loops)
        )

    def _legend(self) -> list[str]:
        left, y, parts = float(_MARGIN), self.height + 12, []
        for kind, (title, _) in _KINDS.items():
            if any(edge[2] == kind for edge in self.edges):
                parts += [
                    _line(f"M{left} {y}h34", kind, title),
                    svg.text(left + 40, y + 4, title, 'text-anchor="start"'),
                ]
                left += 60 + 7 * len(title)
        meaning = "A loop's blocks are solved together." if self.graph.loops else "No loops."
        return [*parts, svg.text(left, y + 4, meaning, 'text-anchor="start" fill="#56616b"')]

    def svg(self) -> str:
        parts = [_ARROW, *map(self._box, self.boxes), *self._lines(), *self._legend()]
        return svg.drawing(self.width, self.height + 28, 'font-size="12" text-anchor="middle"', parts)


def _line(outline: str, kind: str, tip: str) -> str:
    return svg.path(outline, f'fill="none" {_KINDS[kind][1]} marker-end="url(#arrow)"', tip)
