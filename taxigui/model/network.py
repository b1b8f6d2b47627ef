"""The airport: nodes, straight links and runways."""

import math
import pickle
import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass, fields, replace
from functools import cached_property

from taxigui.errors import raise_if_any
from taxigui.model import limits
from taxigui.model.procedures.rows import Procedure
from taxigui.model.standing import Fitted, PlainQueue, Verdict
from taxigui.model.validation import duplicate_problems, number_problems

Point = tuple[float, float]
STAND = "stand"
ELEVATIONS_M = (-500, 6000)
_FARTHEST_M = 1e8


def heading(a: Point, b: Point) -> float:
    """Return the direction between two points, in degrees clockwise from north."""
    return math.degrees(math.atan2(b[0] - a[0], b[1] - a[1]))


@dataclass(frozen=True)
class Node:
    """Aircraft leave a `drive_out` stand under their own power, with no pushback.

    `aliases` are other names that a schedule may give a stand, such as those of its gates.
    """

    id: str
    x: float
    y: float
    kind: str = ""
    _: KW_ONLY
    max_wingspan_m: float | None = None
    airlines: tuple[str, ...] = ()
    drive_out: bool = False
    aliases: tuple[str, ...] = ()

    @property
    def is_stand(self) -> bool:
        return self.kind == STAND

    @property
    def point(self) -> Point:
        return (self.x, self.y)


@dataclass(frozen=True)
class Link:
    """The link lies in the protected areas of `runways`. `length_m` defaults to the straight distance.

    An `apron` link is a lane that serves stands, and no through route. Recorded tracks took it `seen` times
    from source to target and the other way, and `landings` of them left a runway by it.
    """

    source: str
    target: str
    _: KW_ONLY
    length_m: float | None = None
    one_way: bool = False
    max_speed_mps: float | None = None
    name: str = ""
    closed: bool = False
    passing: bool = False
    runways: tuple[str, ...] = ()
    max_wingspan_m: float | None = None
    apron: bool = False
    seen: tuple[float, float] = (0, 0)
    landings: float = 0

    @property
    def along_runway(self) -> str:
        """The runway that a link of that name backtracks on; blank for a taxiway."""
        return self.name if self.name in self.runways else ""

    def starting_at(self, node: str) -> "Link":
        if node == self.source:
            return self
        return replace(self, source=self.target, target=self.source, seen=(self.seen[1], self.seen[0]))


@dataclass(frozen=True)
class RunwayEnd:
    """Only the realistic profile uses `intersections` and `early_exits`, for the types that can.

    Landings aim `displaced_m` farther along than the end of the pavement would have them.
    """

    id: str
    entries: tuple[str, ...] = ()
    exits: tuple[str, ...] = ()
    _: KW_ONLY
    intersections: tuple[str, ...] = ()
    early_exits: tuple[str, ...] = ()
    displaced_m: float = 0.0

    @property
    def nodes(self) -> tuple[str, ...]:
        return (*self.entries, *self.exits, *self.intersections, *self.early_exits)


@dataclass(frozen=True)
class Runway:
    """A `closed` one has no take-offs or landings. It may still be crossed."""

    id: str
    centerline: tuple[Point, Point]
    ends: tuple[RunwayEnd, ...]
    _: KW_ONLY
    conflicts_with: tuple[str, ...] = ()
    width_m: float = 45.0
    closed: bool = False


@dataclass(frozen=True)
class Flow:
    """Runway ends that the airport uses together."""

    depart: tuple[str, ...]
    arrive: tuple[str, ...]
    name: str = ""


@dataclass(frozen=True)
class DrawnArea:
    """A polygon that is only drawn: an `apron`, a `terminal` or `pavement`."""

    kind: str
    points: tuple[Point, ...]
    name: str = ""


@dataclass(frozen=True)
class Network:
    """With `max_turn_deg`, no route turns more sharply at a node, nor between a runway and its taxiway.

    `origin` is the latitude and longitude of x = y = 0, where that is known.
    `elevation_m` is above sea level, and taken as 0 where it is not known.
    `flows` are the map's own, in order of preference. `procedures` are how a planner says that it is run.
    """

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    runways: tuple[Runway, ...]
    _: KW_ONLY
    name: str = ""
    codes: tuple[str, ...] = ()
    attribution: str = ""
    outlines: tuple[DrawnArea, ...] = ()
    max_turn_deg: float | None = None
    origin: tuple[float, float] | None = None
    flows: tuple[Flow, ...] = ()
    fitted: tuple[Fitted, ...] = ()
    elevation_m: float | None = None
    queue: PlainQueue | None = None
    verdict: Verdict | None = None
    procedures: tuple[Procedure, ...] = ()

    def __post_init__(self) -> None:
        limits.NODES.check(len(self.nodes))
        limits.LINKS.check(len(self.links))
        limits.STANDS.check(sum(node.is_stand for node in self.nodes))
        limits.RUNWAYS.check(len(self.runways))
        raise_if_any(self._node_problems())
        raise_if_any([*self._link_problems(), *self._runway_problems(), *self._outline_problems()])

    def __reduce__(self) -> tuple[Callable[[bytes], "Network"], tuple[bytes]]:
        """It goes to a worker and back with every edit, so each process packs or unpacks it only once."""
        packed = next((packed for network, packed in tuple(_shipped) if network is self), None)
        if packed is None:
            packed = pickle.dumps({field.name: getattr(self, field.name) for field in fields(self)})
            _shipped.append((self, packed))
        return _unpacked, (packed,)

    @cached_property
    def node(self) -> dict[str, Node]:
        return {node.id: node for node in self.nodes}

    @cached_property
    def stands(self) -> tuple[Node, ...]:
        return tuple(node for node in self.nodes if node.is_stand)

    @cached_property
    def link(self) -> dict[tuple[str, str], Link]:
        """Each link under both orders of its nodes, whatever its permitted direction."""
        return {
            pair: link
            for link in self.links
            for pair in ((link.source, link.target), (link.target, link.source))
        }

    @cached_property
    def end(self) -> dict[str, RunwayEnd]:
        return {end.id: end for runway in self.runways for end in runway.ends}

    @cached_property
    def runway_of(self) -> dict[str, Runway]:
        """The runway that each end belongs to."""
        return {end.id: runway for runway in self.runways for end in runway.ends}

    @property
    def is_mapped(self) -> bool:
        """Whether it was imported from a map, and is no sketch."""
        return self.origin is not None or self.max_turn_deg is not None

    @cached_property
    def closed_ends(self) -> frozenset[str]:
        return frozenset(end for end, runway in self.runway_of.items() if runway.closed)

    def length(self, link: Link) -> float:
        if link.length_m is not None:
            return link.length_m
        a, b = self.node[link.source], self.node[link.target]
        return math.dist((a.x, a.y), (b.x, b.y))

    def course(self, end_id: str) -> tuple[Point, Point]:
        """The centreline as it is flown from this end: the threshold, then the far end."""
        return self._courses[end_id]

    @cached_property
    def _courses(self) -> dict[str, tuple[Point, Point]]:
        return {end: self._course(end) for end in self.end}

    def _course(self, end_id: str) -> tuple[Point, Point]:
        runway, end = self.runway_of[end_id], self.end[end_id]
        a, b = runway.centerline
        if number := re.match(r"\d\d?(?!\d)", end_id):
            agreement = math.cos(math.atan2(b[0] - a[0], b[1] - a[1]) - math.radians(10 * int(number[0])))
            if abs(agreement) > 0.7:
                return (a, b) if agreement > 0 else (b, a)
        # A sketch need not have north up: take-offs start near the threshold, and landings leave far from it.
        points = [self.node[node].point for node in end.entries or end.exits]
        nearer_a = sum(math.dist(point, b) - math.dist(point, a) for point in points) >= 0
        return (a, b) if nearer_a == bool(end.entries) else (b, a)

    def _node_problems(self) -> Iterator[str]:
        yield from duplicate_problems("node", (node.id for node in self.nodes))
        if self.max_turn_deg is not None:
            yield from number_problems("max_turn_deg", self.max_turn_deg, 1, 180)
        if self.elevation_m is not None:
            yield from number_problems("elevation_m", self.elevation_m, *ELEVATIONS_M)
        if self.origin is not None:
            yield from number_problems("origin: latitude", self.origin[0], -90, 90)
            yield from number_problems("origin: longitude", self.origin[1], -360, 360)
        for node in self.nodes:
            if not node.id:
                yield f"the node at ({node.x}, {node.y}) has no id"
            if not (
                _is_between(node.x, -_FARTHEST_M, _FARTHEST_M)
                and _is_between(node.y, -_FARTHEST_M, _FARTHEST_M)
            ):
                yield from _point_problems(f"node {node.id}", node.point)
            if node.max_wingspan_m is not None:
                yield from number_problems(f"node {node.id}: max_wingspan_m", node.max_wingspan_m, 1, 1000)

    def _link_problems(self) -> Iterator[str]:
        runway_ids = {runway.id for runway in self.runways}
        joined: set[frozenset[str]] = set()
        for link in self.links:
            pair = frozenset((link.source, link.target))
            if pair not in joined and self._is_plain(link) and runway_ids.issuperset(link.runways):
                joined.add(pair)
                continue
            place = f"link {link.source}–{link.target}"
            if missing := sorted(node for node in pair if node not in self.node):
                yield f"{place}: there is no node {missing[0]!r}"
            elif len(pair) == 1:
                yield f"{place} joins a node to itself"
            elif pair in joined:
                yield f"{place}: another link already joins these nodes"
            else:
                yield from number_problems(f"{place}: length_m", self.length(link), 0.001, 1e6)
            joined.add(pair)
            if link.max_speed_mps is not None:
                yield from number_problems(f"{place}: max_speed_mps", link.max_speed_mps, 0.01, 200)
            for key, count in (("seen", link.seen[0]), ("seen", link.seen[1]), ("landings", link.landings)):
                if count:
                    yield from number_problems(f"{place}: {key}", count, 0, 1e9)
            if link.max_wingspan_m is not None:
                yield from number_problems(f"{place}: max_wingspan_m", link.max_wingspan_m, 1, 1000)
            yield from (f"{place}: there is no runway {r!r}" for r in link.runways if r not in runway_ids)

    def _is_plain(self, link: Link) -> bool:
        """Return whether a link is plainly sound. This is much quicker than running each of its tests."""
        return (
            (link.length_m, link.max_wingspan_m, link.seen, link.landings) == (None, None, (0, 0), 0)
            and (link.max_speed_mps is None or _is_between(link.max_speed_mps, 0.01, 200))
            and link.source in self.node
            and link.target in self.node
            and 0.001 <= self.length(link) <= 1e6
        )

    def _outline_problems(self) -> Iterator[str]:
        for number, outline in enumerate(self.outlines):
            for point in outline.points:
                yield from _point_problems(f"outlines[{number}]", point)

    def _runway_problems(self) -> Iterator[str]:
        runway_ids = [runway.id for runway in self.runways]
        yield from duplicate_problems("runway", runway_ids)
        yield from duplicate_problems("runway end", (end.id for r in self.runways for end in r.ends))
        for number, flow in enumerate(self.flows):
            missing = (end for end in (*flow.depart, *flow.arrive) if end not in self.end)
            yield from (f"flows[{number}]: there is no runway end {end!r}" for end in missing)
        for runway in self.runways:
            place = f"runway {runway.id}"
            for point in runway.centerline:
                yield from _point_problems(f"{place}: centerline", point)
            if runway.centerline[0] == runway.centerline[1]:
                yield f"{place}: the two points of the centerline are the same"
            yield from number_problems(f"{place}: width_m", runway.width_m, 1, 1000)
            for other in runway.conflicts_with:
                if other not in runway_ids:
                    yield f"{place}: conflicts_with: there is no runway {other!r}"
            if not runway.id or not all(end.id for end in runway.ends):
                yield f"{place}: the runway and each of its ends need an id"
            for end in runway.ends:
                yield from number_problems(f"{place}, end {end.id}: displaced_m", end.displaced_m, 0, 10_000)
                for node in end.nodes:
                    if node not in self.node:
                        yield f"{place}, end {end.id}: there is no node {node!r}"
                    elif self.node[node].is_stand:
                        yield f"{place}, end {end.id}: {node!r} is a stand, so it is no entry or exit"


_shipped: deque[tuple[Network, bytes]] = deque(maxlen=2)


def _unpacked(packed: bytes) -> Network:
    network = next((network for network, known in tuple(_shipped) if known == packed), None)
    if network is None:
        vars(network := object.__new__(Network)).update(pickle.loads(packed))  # it was validated when made
        _shipped.append((network, packed))
    return network


def _is_between(value: object, low: float, high: float) -> bool:
    return type(value) is float and low <= value <= high


def _point_problems(place: str, point: Point) -> Iterator[str]:
    for axis, value in zip("xy", point, strict=True):
        yield from number_problems(f"{place}: {axis}", value, -_FARTHEST_M, _FARTHEST_M)
