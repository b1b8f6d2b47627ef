"""Changes to runways, with the protected areas, entries, exits and conflicts that follow from them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.gui.editing.picking import distance_to, gap_between, share_along
from taxigui.model import Link, Network, Node, Point, Runway, RunwayEnd
from taxigui.model.network import heading

_CLEARANCE_M = 30  # beyond the edge; hold lines lie further out
_ENTRY_SHARE = 1 / 3  # take-offs begin within this share of the length, and landings turn off beyond it
_SHORTEST_M = 100
Names = tuple[str, ...]


def protected(link: Link, nodes: Mapping[str, Node], runways: Iterable[Runway]) -> Link:
    """The link, within the protected area of each of these runways that it comes near."""
    ends = nodes[link.source].point, nodes[link.target].point
    near = [r.id for r in runways if gap_between(ends, r.centerline) < r.width_m / 2 + _CLEARANCE_M]
    return replace(link, runways=tuple(dict.fromkeys((*link.runways, *near)))) if near else link


def with_ends(runways: Iterable[Runway], change: Callable[[Names], Names]) -> tuple[Runway, ...]:
    """Apply a change to every list of nodes of the runways' ends."""

    def changed(end: RunwayEnd) -> RunwayEnd:
        return replace(
            end,
            entries=change(end.entries),
            exits=change(end.exits),
            intersections=change(end.intersections),
            early_exits=change(end.early_exits),
        )

    return tuple(replace(runway, ends=tuple(map(changed, runway.ends))) for runway in runways)


def set_access(network: Network, end_id: str, role: str, node: str, is_allowed: bool) -> Network:
    """Allow or forbid a node as an entry or exit of a runway end.

    `role` is `entries` or `exits`.
    """
    end, runway = network.end[end_id], network.runway_of[end_id]
    nodes = (*(other for other in getattr(end, role) if other != node), *([node] if is_allowed else []))
    if role == "entries":
        changed = replace(end, entries=nodes, intersections=_without(end.intersections, node))
    else:
        changed = replace(end, exits=nodes, early_exits=_without(end.early_exits, node))
    return change_runway(
        network, replace(runway, ends=tuple(changed if e is end else e for e in runway.ends))
    )


def on_runways(network: Network, nodes: Iterable[Node], only: str = "") -> Network:
    """Make entries and exits of those nodes that lie on a runway."""
    for node in nodes:
        for end, runway in network.runway_of.items():
            if only in ("", runway.id) and distance_to(node.point, *runway.centerline) <= runway.width_m / 2:
                is_early = share_along(node.point, *network.course(end)) <= _ENTRY_SHARE
                network = set_access(network, end, "entries" if is_early else "exits", node.id, True)
    return network


def change_runway(network: Network, changed: Runway) -> Network:
    return replace(network, runways=tuple(changed if r.id == changed.id else r for r in network.runways))


def add_runway(network: Network, a: Point, b: Point) -> Network:
    """Add a runway, with its ends numbered by their headings."""
    number = round(heading(a, b) / 10)
    side = _side(network, a, b, f"{(number - 1) % 36 + 1:02}")
    sides = [side, *((f"{side[0]}-{n}", f"{side[1]}-{n}") for n in range(2, len(network.end) + 3))]
    names = ([f"{(number + 18 * i - 1) % 36 + 1:02}{side}" for i, side in enumerate(pair)] for pair in sides)
    ends = sorted(next(pair for pair in names if not network.end.keys() & set(pair)))
    runway = Runway("/".join(ends), (a, b), tuple(map(RunwayEnd, ends)))
    return move_runway(replace(network, runways=(*network.runways, runway)), runway, (a, b))


def _side(network: Network, a: Point, b: Point, number: str) -> tuple[str, str]:
    """Return a new runway's letter among those of this number, flown from `a` and from `b`."""
    others = [runway.centerline for end, runway in network.runway_of.items() if end[:2] == number]
    way, start = complex(*b) - complex(*a), complex(*a)
    are_left = {(((complex(*c) + complex(*d)) / 2 - start) / way).imag > 0 for c, d in others if way}
    if len(are_left) == 1:
        return ("R", "L") if are_left.pop() else ("L", "R")
    return ("C", "C") if are_left else ("", "")


def move_runway(network: Network, runway: Runway, centerline: tuple[Point, Point]) -> Network:
    """Move a runway to a new centreline.

    It lets go of the nodes and links that it has left, and takes those that it has reached.
    """
    if math.dist(*centerline) < _SHORTEST_M:
        raise InputError(f"a runway must be at least {_SHORTEST_M} m long")
    (ax, ay), (bx, by) = centerline
    moved = replace(runway, centerline=((round(ax, 1), round(ay, 1)), (round(bx, 1), round(by, 1))))
    is_new = centerline == runway.centerline and not any(e.entries or e.exits for e in runway.ends)

    def has_left(*nodes: str) -> bool:
        ends = network.node[nodes[0]].point, network.node[nodes[-1]].point
        return gap_between(ends, moved.centerline) > gap_between(ends, runway.centerline) + runway.width_m

    def follow(link: Link) -> Link:
        if runway.id in link.runways and has_left(link.source, link.target):
            link = replace(link, runways=_without(link.runways, runway.id))
        return protected(link, network.node, [moved])

    [moved] = with_ends([moved], lambda nodes: tuple(node for node in nodes if not has_left(node)))
    crossed = [r.id for r in network.runways if r is not runway and not gap_between(r.centerline, centerline)]
    moved = replace(moved, conflicts_with=tuple(dict.fromkeys((*moved.conflicts_with, *crossed))))
    reached = [
        node
        for node in network.nodes
        if not node.is_stand
        and distance_to(node.point, *centerline) <= runway.width_m / 2
        and (is_new or distance_to(node.point, *runway.centerline) > runway.width_m / 2)
    ]
    changed = replace(change_runway(network, moved), links=tuple(map(follow, network.links)))
    return on_runways(changed, reached, only=runway.id)


def rename_runway(network: Network, runway: Runway, name: str) -> Network:
    """Rename a runway and its ends.

    `name` lists the ends, as 08R/26L does.
    """
    ends = [end.strip() for end in name.split("/")]
    if len(ends) != len(runway.ends) or not all(ends):
        raise InputError(f"name each of its ends, as in {'/'.join(end.id for end in runway.ends)}")
    renamed = tuple(replace(end, id=new) for end, new in zip(runway.ends, ends, strict=True))
    return _substituted(network, runway.id, replace(runway, id="/".join(ends), ends=renamed))


def delete_runway(network: Network, name: str) -> Network:
    return _substituted(network, name, None)


def set_conflict(network: Network, first: str, second: str, is_conflict: bool) -> Network:
    def changed(runway: Runway) -> Runway:
        if (other := {first: second, second: first}.get(runway.id)) is None:
            return runway
        return replace(runway, conflicts_with=_without(runway.conflicts_with, other) + (other,) * is_conflict)

    return replace(network, runways=tuple(map(changed, network.runways)))


def _substituted(network: Network, name: str, new: Runway | None) -> Network:
    def names(old: Names) -> Names:
        return (*_without(old, name), *([new.id] if new and name in old else []))

    old_ends = [end.id for runway in network.runways if runway.id == name for end in runway.ends]
    new_name = dict(zip(old_ends, [end.id for end in new.ends] if new else [""] * len(old_ends), strict=True))

    def ends(old: Names) -> Names:
        return tuple(filter(None, (new_name.get(end, end) for end in old)))

    flows = (replace(flow, depart=ends(flow.depart), arrive=ends(flow.arrive)) for flow in network.flows)
    runways = filter(None, (new if runway.id == name else runway for runway in network.runways))
    return replace(
        network,
        links=tuple(replace(k, runways=names(k.runways)) if name in k.runways else k for k in network.links),
        runways=tuple(replace(runway, conflicts_with=names(runway.conflicts_with)) for runway in runways),
        flows=tuple(flow for flow in flows if flow.depart and flow.arrive),
    )


def _without(names: Names, name: str) -> Names:
    return tuple(other for other in names if other != name)
