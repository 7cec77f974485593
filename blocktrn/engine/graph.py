"""Orders the nodes: finds the loops, and the sweep through each. The order of a deck's lines plays no part."""

from dataclasses import dataclass

import networkx as nx


@dataclass
class Group:
    """Nodes in calling order. In a loop, a junction may come up more than once."""

    visits: list[str]
    is_loop: bool

    def is_torn(self, source: str, target: str) -> bool:
        """Whether a sweep uses this link only before it has worked the link's value out."""
        if not (self.is_loop and source in self.visits and target in self.visits):
            return False
        return target not in self.visits[self.visits.index(source) + 1 :]


def schedule(graph: nx.DiGraph, junctions: set[str]) -> list[Group]:
    """Groups in calling order. Edges carry a `weight`: how much it costs to tear them."""
    condensed = nx.condensation(graph)
    members = {component: sorted(nodes) for component, nodes in condensed.nodes(data="members")}
    groups: list[Group] = []
    for component in nx.lexicographical_topological_sort(condensed, key=lambda c: members[c][0]):
        nodes = members[component]
        if len(nodes) > 1 or graph.has_edge(nodes[0], nodes[0]):
            groups.append(Group(_sweep(graph, nodes, junctions), is_loop=True))
        elif groups and not groups[-1].is_loop:
            groups[-1].visits += nodes
        else:
            groups.append(Group(nodes, is_loop=False))
    return groups


def _sweep(graph: nx.DiGraph, nodes: list[str], junctions: set[str]) -> list[str]:
    """Take next the node with the greatest share of its inputs ready, and so follow the fluid round.

    Start where the outside drives the loop, as weather does a field. Go back to a junction as soon as a branch
    returns to it, unless from a junction whose own branches are still to come.
    """
    loop = graph.subgraph(nodes).copy()
    inside = dict(loop.in_degree(weight="weight"))
    drive = {node: inside[node] * (graph.in_degree(node, weight="weight") - inside[node]) for node in nodes}
    waiting = dict(inside)
    visits: list[str] = []
    while waiting:
        node = min(waiting, key=lambda name: (waiting[name] / inside[name], -drive[name], name))
        del waiting[node]
        visits.append(node)
        comes_again = node in junctions and any(
            loop.has_edge(branch, node) for branch in loop[node] if branch in waiting
        )
        for successor in sorted(loop.successors(node)):
            if successor in waiting:
                waiting[successor] -= loop[node][successor]["weight"]
            elif successor in junctions and successor != node and not comes_again:
                visits.append(successor)
    return _pass_back(visits, loop, junctions)


def _pass_back(visits: list[str], loop: nx.DiGraph, junctions: set[str]) -> list[str]:
    """What returns to a junction goes on to the junctions behind it, unless the sweep comes to those again anyway."""
    extended = []
    for index, node in enumerate(visits):
        extended.append(node)
        if node in visits[:index]:
            behind = junctions.intersection(loop.successors(node), visits[: visits.index(node)]).difference(
                visits[index:]
            )
            extended += sorted(behind)
    return extended
