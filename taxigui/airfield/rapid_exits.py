"""Adding a rapid exit taxiway of standard shape to a runway."""

import cmath
import math
import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from taxigui.airfield.edits import new_node, split_link
from taxigui.airfield.standards import (
    FARTHEST_HOLD_M,
    HOLD_M,
    NEAREST_HOLD_M,
    SHORTEST_LANDING_M,
    usual_roll_m,
)
from taxigui.errors import InputError
from taxigui.messages import listed
from taxigui.model import Link, Network, Point, Procedure
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.procedures.scopes import NUMBER, number_in
from taxigui.motion.strips import Strip

LEFT, RIGHT = SIDES = ("left", "right")
ANGLE_DEG, RADIUS_M = 30.0, 550.0
_FARTHEST_M = 450.0  # from the centreline, to the taxiway that it joins
_PARALLEL_DEG = 20.0
_TURN_BACK_M = 45.0  # short of that taxiway, a branch leaves square to it
_SAME_PLACE_M = 8.0
_SHARE = re.compile(rf"{NUMBER}\s*%")


class Waypoint(NamedTuple):
    """A node of the exit, with the link that it lies on if it is a junction."""

    point: complex
    link: Link | None = None


@dataclass(frozen=True)
class RapidExit:
    """Where an exit would lie. `turn_back` is the branch for aircraft that taxi against the landing."""

    name: str
    side: str
    way: tuple[Waypoint, ...]
    turn_back: tuple[Waypoint, ...]
    crossed: tuple[str, ...]

    @property
    def lines(self) -> list[tuple[Point, Point]]:
        pairs = (*pairwise(self.way), *pairwise(self.turn_back))
        return [(_xy(a.point), _xy(b.point)) for a, b in pairs]

    @property
    def length_m(self) -> float:
        return sum(abs(b.point - a.point) for a, b in pairwise(self.way))

    @property
    def in_words(self) -> str:
        joined = link.name if (link := self.way[-1].link) else ""
        crosses = "".join(f", crosses runway {runway}" for runway in self.crossed)
        return f"It turns {self.side}{crosses} and joins {f'taxiway {joined}' if joined else 'a taxiway'}."


def add_rapid_exit(network: Network, runway: str, distance_m: float, *, side: str | None = None) -> Network:
    """Return the network with a new rapid exit for landings on a runway end, such as "26L".

    The exit leaves the centreline `distance_m` from the threshold, turns through 30° on a radius of 550 m,
    and runs straight to the parallel taxiway. `side` is "left" or "right" as the pilot sees it; by default
    it is the side with more stands. Where tracks or procedures say how often each exit is used, the new one
    is assumed to be as popular as the busiest. Raises `InputError` if the exit does not fit.
    """
    exit_ = lay_out(network, runway, distance_m, side)
    if any(link.name == exit_.name for link in network.links):
        raise InputError(f"the airport already has the rapid exit {exit_.name}")
    areas = _protected_areas(network)
    end, strip = network.end[runway], Strip(network, runway)
    others = {*end.exits, *end.early_exits}
    landings = max((k.landings for k in network.links if {k.source, k.target} & others), default=0)
    nodes: dict[Waypoint, str] = {}
    for waypoint in dict.fromkeys((*exit_.way, *exit_.turn_back)):
        network, nodes[waypoint] = _with_node(network, waypoint)

    links: dict[frozenset[str], Link] = {}
    for a, b in (*pairwise(exit_.way), *pairwise(exit_.turn_back)):
        if nodes[a] != nodes[b] and (nodes[a], nodes[b]) not in network.link:
            inside = tuple(area.runway for area in areas if area.holds((a.point + b.point) / 2))
            # Where tracks say which exits are in use, one with no landings would never be taken.
            links[frozenset((nodes[a], nodes[b]))] = Link(
                nodes[a],
                nodes[b],
                one_way=True,
                name=exit_.name,
                runways=inside,
                landings=landings * (not links),
            )
    start = nodes[exit_.way[0]]
    if distance_m >= usual_roll_m(strip.length_m - strip.threshold_m):
        changed = replace(end, exits=(*end.exits, start))
    else:
        changed = replace(end, early_exits=(*end.early_exits, start))
    runways = (
        replace(each, ends=tuple(changed if other.id == runway else other for other in each.ends))
        for each in network.runways
    )
    names = Gazetteer(network)
    procedures = tuple(_with_share(row, names, runway, exit_.name) for row in network.procedures)
    return replace(
        network, links=(*network.links, *links.values()), runways=tuple(runways), procedures=procedures
    )


def _with_share(row: Procedure, names: Gazetteer, runway: str, exit_name: str) -> Procedure:
    """Add the new exit to its runway's exit shares, with as large a share as the busiest."""
    end = re.split(r"[\s:]", row.what.strip())[0]
    shares = [number_in(share) for share in _SHARE.findall(row.what)]
    if row.rule != "exits" or not (any(shares) and names.is_end(end) and names.end(end) == runway):
        return row
    scale = 100 / (sum(shares) + max(shares))
    others = _SHARE.sub(lambda share: f"{scale * number_in(share[1]):.3g}%", row.what.rstrip(" ,;"))
    note = f"{row.note} The share of {exit_name} is assumed.".strip()
    return replace(row, what=f"{others}, {exit_name} {scale * max(shares):.3g}%", note=note)


def lay_out(network: Network, runway: str, distance_m: float, side: str | None = None) -> RapidExit:
    """Work out where `add_rapid_exit` would put the exit, and change nothing."""
    if runway not in network.end:
        nearest = get_close_matches(runway.upper(), network.end, cutoff=0.5) or network.end
        raise InputError(f"a rapid exit: there is no runway {runway!r}; the nearest are {listed(nearest)}")
    if side not in (None, *SIDES):
        raise InputError(f"a rapid exit from {runway}: the side is {LEFT} or {RIGHT}, not {side!r}")
    strip = Strip(network, runway)
    latest_m = strip.length_m - strip.threshold_m - RADIUS_M * math.sin(math.radians(ANGLE_DEG))
    if not SHORTEST_LANDING_M <= distance_m <= latest_m:
        cause = f"it must begin between {SHORTEST_LANDING_M:,.0f} and {math.floor(latest_m):,} m"
        cause += f" from the threshold, not at {distance_m:,.0f} m"
        cause = cause if latest_m > SHORTEST_LANDING_M else "the runway is too short"
        raise InputError(f"a rapid exit from {runway}: {cause}")

    to_left = sum(math.copysign(1, strip.locate(complex(*stand.point)).imag) for stand in network.stands)
    sides = [side] if side else SIDES if to_left > 0 else SIDES[::-1]
    for each in sides:
        if exit_ := _to_one_side(network, strip, distance_m, each):
            return exit_
    raise InputError(
        f"a rapid exit from {runway} at {distance_m:,.0f} m meets no taxiway within {_FARTHEST_M:.0f} m to "
        f"the {' or '.join(sides)} of the runway. Choose another distance, or draw the taxiway first"
    )


class _ProtectedArea:
    """The ground between a runway's hold lines, which are taken to lie where most of its others do."""

    def __init__(self, network: Network, end: str) -> None:
        self._strip = strip = Strip(network, end)
        self.runway = strip.runway.id
        inside, outside = set[str](), set[str]()
        for link in network.links:
            (inside if self.runway in link.runways else outside).update((link.source, link.target))
        offsets = (abs(strip.locate(complex(*network.node[node].point)).imag) for node in inside & outside)
        mapped = [each for each in offsets if NEAREST_HOLD_M - 1 <= each <= FARTHEST_HOLD_M + 1]
        self.hold_m = statistics.median(mapped or [HOLD_M])

    def holds(self, point: complex) -> bool:
        place = self._strip.locate(point)
        return (
            abs(place.imag) < self.hold_m
            and -NEAREST_HOLD_M < place.real < self._strip.length_m + NEAREST_HOLD_M
        )

    def edges(self) -> Iterator[tuple[complex, complex]]:
        strip, across = self._strip, 1j * self.hold_m * self._strip.direction
        first, last = strip.point(-NEAREST_HOLD_M), strip.point(strip.length_m + NEAREST_HOLD_M)
        return pairwise((first + across, last + across, last - across, first - across, first + across))


def _protected_areas(network: Network) -> list[_ProtectedArea]:
    return [_ProtectedArea(network, runway.ends[0].id) for runway in network.runways if runway.ends]


def _to_one_side(network: Network, strip: Strip, distance_m: float, side: str) -> RapidExit | None:
    sign, angle = 1 if side == LEFT else -1, math.radians(ANGLE_DEG)
    start = strip.point(strip.threshold_m + distance_m)
    across, course = 1j * sign * strip.direction, cmath.rect(1, sign * angle) * strip.direction
    curve = [
        start + RADIUS_M * across * (1 - cmath.rect(1, sign * turned)) for turned in (0, angle / 2, angle)
    ]

    def aside_m(point: complex) -> float:
        return sign * strip.locate(point).imag

    def on_straight(offset_m: float) -> complex:
        return curve[-1] + course * (offset_m - aside_m(curve[-1])) / math.sin(angle)

    def is_parallel(link: Link) -> bool:
        a, b = _ends(network, link)
        return abs(math.sin(cmath.phase((b - a) / strip.direction))) < math.sin(math.radians(_PARALLEL_DEG))

    areas = _protected_areas(network)
    way = _waypoints(network, areas, [*curve, on_straight(_FARTHEST_M)])
    clear = [(at, k) for at, (_, k) in enumerate(way) if k and not k.closed and not k.runways]
    if not clear:
        return None
    last = next((at for at, link in clear if is_parallel(link)), clear[0][0])
    way, turn_back = way[: last + 1], []

    fork = on_straight(max(aside_m(way[-1].point) - _TURN_BACK_M, aside_m(curve[-1])))
    if aside_m(way[-1].point) - aside_m(fork) > _TURN_BACK_M / 2:
        before = min(way[:-1], key=lambda each: abs(each.point - fork))
        branch = before if abs(before.point - fork) < 2 * _SAME_PLACE_M else Waypoint(fork)
        beyond = _waypoints(network, areas, [branch.point, branch.point + 2 * _TURN_BACK_M * across])[1:]
        joints = (at for at, (_, k) in enumerate(beyond) if k and not k.runways and is_parallel(k))
        if (joint := next(joints, None)) is not None:
            way = sorted({*way, branch}, key=lambda each: aside_m(each.point))
            turn_back = [branch, *beyond[: joint + 1]]
    crossed = (
        area.runway
        for area in areas
        if area.runway != strip.runway.id
        and any(area.holds((a.point + b.point) / 2) for a, b in pairwise(way))
    )
    return RapidExit(
        f"X{strip.end.id}-{distance_m:.0f}{side[0].upper()}",
        side,
        tuple(way),
        tuple(turn_back),
        tuple(crossed),
    )


def _waypoints(network: Network, areas: list[_ProtectedArea], corners: list[complex]) -> list[Waypoint]:
    """The corners of a line, with each place where it meets a taxiway or a hold line, in order."""
    taxiways = [
        (link, _ends(network, link))
        for link in network.links
        if not (link.along_runway or network.node[link.source].is_stand or network.node[link.target].is_stand)
    ]
    found = [Waypoint(corners[0])]
    for a, b in pairwise(corners):
        met = [Waypoint(at, link) for link, ends in taxiways if (at := _meeting(a, b, *ends)) is not None]
        holds = (_meeting(a, b, *edge) for area in areas for edge in area.edges())
        met += [Waypoint(at) for at in (*holds, b) if at is not None]
        for waypoint in sorted(met, key=lambda each: abs(each.point - a)):
            if abs(waypoint.point - found[-1].point) > _SAME_PLACE_M:
                found.append(waypoint)
            elif len(found) > 1 and not found[-1].link and (waypoint.link or waypoint.point != b):
                found[-1] = waypoint
    return found


def _with_node(network: Network, waypoint: Waypoint) -> tuple[Network, str]:
    """Add a node for a waypoint, and return the network and the node's id.

    A junction takes a node that is near, or else splits the link, which may have been split already.
    """
    point = _xy(waypoint.point)
    if waypoint.link is None:
        node = new_node(network, point)
        return replace(network, nodes=(*network.nodes, node)), node.id

    def detour_m(link: Link) -> float:
        a, b = _ends(network, link)
        return abs(a - waypoint.point) + abs(b - waypoint.point) - abs(b - a)

    pair = waypoint.link.source, waypoint.link.target
    link = network.link.get(pair) or min(network.links, key=detour_m)
    for name in (link.source, link.target):
        if math.dist(network.node[name].point, point) <= _SAME_PLACE_M:
            return network, name
    return split_link(network, (link.source, link.target), point)


def _meeting(a: complex, b: complex, c: complex, d: complex) -> complex | None:
    """Return where the segments a–b and c–d cross, if they do."""
    c_seen, d_seen = (c - a) / (b - a), (d - a) / (b - a)
    if c_seen.imag * d_seen.imag > 0 or c_seen.imag == d_seen.imag:
        return None
    share = c_seen.real + (d_seen.real - c_seen.real) * c_seen.imag / (c_seen.imag - d_seen.imag)
    return a + share * (b - a) if 0 <= share <= 1 else None


def _ends(network: Network, link: Link) -> tuple[complex, complex]:
    return complex(*network.node[link.source].point), complex(*network.node[link.target].point)


def _xy(point: complex) -> Point:
    return point.real, point.imag
