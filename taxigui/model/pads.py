"""Where aircraft are de-iced."""

import math
import re
from dataclasses import dataclass

from taxigui.errors import InputError
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.network import Network

_USUAL_CAPACITY = 4
_RUNWAYS = ""  # the name of no node
# Two large aircraft can stand this far apart, and one can stand this far from a protected area.
_APART_M, _FROM_RUNWAYS_M = 120.0, 60.0


@dataclass(frozen=True)
class Pad:
    """One aircraft is de-iced at a time at each of its `positions`, which are nodes."""

    name: str
    positions: tuple[str, ...]


def pad_named(text: str, names: Gazetteer) -> Pad:
    """Find a de-icing pad: a node, the lane behind a stand, or a taxiway or a stretch of one.

    `A:2` has room for two aircraft.
    """
    said = re.fullmatch(r"(.+?)\s*:\s*([1-9]\d?)", text)
    name, wanted = (said[1], int(said[2])) if said else (text, 0)
    links = names.stretch(name)
    kind, own = ("taxiway", name) if links else names.find(name, "taxiway", "stand", "node")
    if kind == "taxiway":
        nodes = [node for link in links or names.links_of[own] for node in (link.source, link.target)]
    else:
        nodes = [own if kind == "node" else _lane(own, names)]
    positions = _spread(list(dict.fromkeys(nodes)), names)[: wanted or _USUAL_CAPACITY]
    if len(positions) < max(1, wanted):
        raise InputError(
            f"pad {name} has room for {len(positions)} aircraft clear of the runways and of each other"
        )
    return Pad(name, tuple(positions))


class DeadEnds:
    """The parts of the network that have only one way to the runways, each within the next."""

    def __init__(self, network: Network) -> None:
        import networkx as nx  # slow to load, and seldom needed

        steps = [(k.source, k.target) for k in network.links if not k.closed]
        graph = nx.Graph(s for s in steps if not any(network.node[node].is_stand for node in s))
        graph.add_node(_RUNWAYS)
        graph.add_edges_from(
            (_RUNWAYS, n) for e in network.end.values() for n in (*e.entries, *e.intersections)
        )
        hops = nx.single_source_shortest_path_length(graph, _RUNWAYS)
        self._lanes = [(a, b) for step in steps for a, b in (step, step[::-1]) if network.node[a].is_stand]
        # For each node, the part of the network that it lies in, and the one node by which that is left.
        self._part: dict[str, tuple[set[str], str]] = {}
        for part in nx.biconnected_components(graph.subgraph(hops)):
            mouth = min(part, key=hops.__getitem__)
            self._part |= dict.fromkeys(part - {mouth}, (part, mouth))

    def nearest_passed(self, node: str, stand: str) -> str:
        """The node, if a route from the stand can pass it; else the mouth of the dead end that it lies in."""
        passed = set[str]()
        for lane in (lane for own, lane in self._lanes if own == stand):
            while lane in self._part:
                part, lane = self._part[lane]
                passed |= part
        found = node
        while found not in passed and found in self._part:
            found = self._part[found][1]
        return node if found == _RUNWAYS else found


def _lane(stand: str, names: Gazetteer) -> str:
    """The first junction on the way out."""
    passed = [stand]
    while len(passed) == 1 or len(names.links_at[passed[-1]]) == 2:
        onward = [n for k in names.links_at[passed[-1]] for n in (k.source, k.target) if n not in passed]
        if not onward:
            break
        passed.append(onward[0])
    return passed[-1]


def _spread(nodes: list[str], names: Gazetteer) -> list[str]:
    """Choose a pad's positions among its nodes.

    They go from the middle outwards, those on plain taxiway first, so that junctions stay free.

    The tip of a dead end is a position only if the pad is that one node.
    """
    network = names.network
    point = {node: network.node[node].point for node in nodes}
    protected = [network.node[n].point for k in network.links if k.runways for n in (k.source, k.target)]
    middle = tuple(sum(axis) / len(nodes) for axis in zip(*point.values(), strict=True))
    chosen: list[str] = []
    for node in sorted(nodes, key=lambda n: (len(names.links_at[n]) != 2, math.dist(point[n], middle))):
        is_clear = all(math.dist(point[node], other) >= _FROM_RUNWAYS_M for other in protected)
        least_links = min(2, len(nodes))
        is_passable = len(names.links_at[node]) >= least_links and not network.node[node].is_stand
        if (
            is_clear
            and is_passable
            and all(math.dist(point[node], point[other]) >= _APART_M for other in chosen)
        ):
            chosen.append(node)
    return chosen
