"""The changes to a finished network that the editor and a new rapid exit share."""

import itertools
import math
from dataclasses import replace

from taxigui.airfield.geometry import between, foot, rounded
from taxigui.model import Network, Node, Point
from taxigui.model.network import STAND


def new_node(network: Network, point: Point, kind: str = "") -> Node:
    """Make a node with the first free name of N1, N2 and so on, or S1, S2 for a stand."""
    names = (f"{'S' if kind == STAND else 'N'}{number}" for number in itertools.count(1))
    return Node(next(name for name in names if name not in network.node), *rounded(point), kind)


def split_link(network: Network, pair: tuple[str, str], point: Point) -> tuple[Network, str]:
    """Put a node on the link where it is nearest to the point. Also returns the node's id."""
    link = network.link[pair]
    a, b = network.node[link.source].point, network.node[link.target].point
    share = min(max(math.dist(a, foot(point, a, b)) / math.dist(a, b), 0.02), 0.98) if a != b else 0.5
    node = new_node(network, between(a, b, share))
    halves = (
        replace(link, target=node.id, length_m=link.length_m and link.length_m * share),
        replace(link, source=node.id, length_m=link.length_m and link.length_m * (1 - share)),
    )
    links = (*(other for other in network.links if other is not link), *halves)
    return replace(network, nodes=(*network.nodes, node), links=links), node.id
