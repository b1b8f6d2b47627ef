"""Changes to nodes and links. Each returns a new network, or raises InputError."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from taxigui.airfield.edits import new_node
from taxigui.gui.editing.picking import Pair
from taxigui.gui.editing.runways import on_runways, protected, with_ends
from taxigui.model import Link, Network, Point


def add_node(network: Network, point: Point, kind: str = "") -> tuple[Network, str]:
    """Add a node, and return the network and its id. On a runway, it becomes an entry or an exit."""
    node = new_node(network, point, kind)
    network = replace(network, nodes=(*network.nodes, node))
    return network if node.is_stand else on_runways(network, [node]), node.id


def add_link(network: Network, source: str, target: str) -> Network:
    if source == target or (source, target) in network.link:
        return network
    link = protected(Link(source, target), network.node, network.runways)
    return replace(network, links=(*network.links, link))


def move_node(network: Network, name: str, point: Point) -> Network:
    """Move a node.

    A link's stated length stretches with it, and it is protected if it has come near a runway.
    """
    nodes = network.node | {name: replace(network.node[name], x=round(point[0], 1), y=round(point[1], 1))}

    def moved(link: Link) -> Link:
        old, new = (math.dist(at[link.source].point, at[link.target].point) for at in (network.node, nodes))
        near_before = protected(replace(link, runways=()), network.node, network.runways).runways
        link = protected(link, nodes, [runway for runway in network.runways if runway.id not in near_before])
        return replace(link, length_m=link.length_m * new / old if link.length_m and old else None)

    links = tuple(moved(link) if name in (link.source, link.target) else link for link in network.links)
    return replace(network, nodes=tuple(nodes.values()), links=links)


def change_node(network: Network, name: str, **changes: Any) -> Network:
    node = replace(network.node[name], **changes)

    def renamed(other: str) -> str:
        return node.id if other == name else other

    return replace(
        network,
        nodes=tuple(node if other.id == name else other for other in network.nodes),
        links=tuple(
            replace(link, source=renamed(link.source), target=renamed(link.target))
            if name in (link.source, link.target)
            else link
            for link in network.links
        ),
        runways=with_ends(network.runways, lambda nodes: tuple(map(renamed, nodes))),
    )


def delete_node(network: Network, name: str) -> Network:
    return replace(
        network,
        nodes=tuple(node for node in network.nodes if node.id != name),
        links=tuple(link for link in network.links if name not in (link.source, link.target)),
        runways=with_ends(network.runways, lambda nodes: tuple(node for node in nodes if node != name)),
    )


def change_links(network: Network, pairs: Iterable[Pair], **changes: Any) -> Network:
    return _with_links(network, {pair: replace(network.link[pair], **changes) for pair in pairs})


def make_one_way(network: Network, pairs: Iterable[Pair]) -> Network:
    turned = {(a, b): replace(network.link[a, b].starting_at(a), one_way=True) for a, b in pairs}
    return _with_links(network, turned)


def delete_links(network: Network, pairs: Collection[Pair]) -> Network:
    """The bends between them go too, unless a runway end uses them."""
    doomed = {network.link[pair] for pair in pairs}
    links = tuple(link for link in network.links if link not in doomed)
    used = {node for end in network.end.values() for node in end.nodes}
    bends = {source for source, _ in pairs} & {target for _, target in pairs} - used
    nodes = tuple(node for node in network.nodes if node.is_stand or node.id not in bends)
    return replace(network, nodes=nodes, links=links)


def _with_links(network: Network, changed: dict[Pair, Link]) -> Network:
    either_way = changed | {(b, a): link for (a, b), link in changed.items()}
    links = tuple(either_way.get((link.source, link.target), link) for link in network.links)
    return replace(network, links=links)
