"""Joins loose stands to the taxiways.

A stand with a taxiway close behind it pushes back straight onto it. Any other pushes back into the open,
and a lane is drawn from there. Lanes grow from the taxiways, cheapest first, and later stands join earlier
lanes, so the stands of an alley share one.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

from taxigui.airfield.geometry import ahead, angle_between, between, foot, turn
from taxigui.airfield.graph import Edge, Graph
from taxigui.airfield.shaping import LONGEST_PUSHBACK_M, PUSHBACK_M
from taxigui.airfield.survey import LinkTraits, Parking
from taxigui.model import Point
from taxigui.model.network import heading

_LANE_CLEARANCE_M = 15.0
_REACH_M = 400.0
_ROOM_M = 80.0  # more room than this behind a stand makes no difference
_ROOM_BOX_M = _ROOM_M + PUSHBACK_M
_SHARED_JUNCTION_M = 14.0
_SHARPEST_DEG = 105.0
_BEHIND_DEG = 50.0
# Costs are in metres of new lane. Charging for the way out stops a long frontage from sharing one exit.
_DEPTH_COST = 0.35
_WRONG_SIDE_COST = 150.0
_OVER_A_STAND_COST = 150.0


class _LeadInOption(NamedTuple):
    cost: float
    path: tuple[Point, ...]


class LeadIns:
    """No lead-in touches `obstacles`, which hold the terminals and the runways."""

    def __init__(self, graph: Graph, terminals: shapely.Geometry, obstacles: shapely.Geometry) -> None:
        self._graph, self._terminals, self._obstacles = graph, terminals, obstacles
        self._lane_obstacles = obstacles.buffer(_LANE_CLEARANCE_M)
        shapely.prepare(self._lane_obstacles)
        self._spots = list(graph.stands)
        self._parked = shapely.STRtree(shapely.points(self._spots))
        self._depth: dict[Point, float] = {}
        self._shunned: Collection[Point] = ()

    def attach(self, stands: Sequence[Parking], shunning: Collection[Point] = ()) -> None:
        """Join each stand to a taxiway, but not to a link that ends at one of the nodes `shunning`."""
        self._shunned = shunning
        pushed = [self._pushback_end(stand) for stand in stands]
        best = {k: self._best(stand, pushed[k]) for k, stand in enumerate(stands)}
        while best and (option := best.pop(cheapest := min(best, key=best.__getitem__))).path:
            lanes = self._build(stands[cheapest], option.path)
            for k in best if lanes else ():
                is_near = math.dist(stands[k].point, stands[cheapest].point) < _REACH_M
                if is_near and (near := _within(_reach_m(best[k]), stands[k].point, lanes)):
                    best[k] = self._improved(best[k], stands[k], pushed[k], near)

    def _best(self, stand: Parking, pushed: Point | None) -> _LeadInOption:
        """Find the best link for a stand to join.

        Farther links are looked at only while they could be better.
        """
        best, done_m = _LeadInOption(math.inf, ()), -1.0
        for reach_m in (LONGEST_PUSHBACK_M, 2 * LONGEST_PUSHBACK_M, _REACH_M):
            if (reach_m := min(reach_m, _reach_m(best))) > done_m and (
                done_m < 0 or best.cost > _REACH_M / 10
            ):
                edges = [
                    edge for apart_m, _, edge in self._graph.near(stand.point, reach_m) if apart_m > done_m
                ]
                best, done_m = self._improved(best, stand, pushed, edges), reach_m
        return best

    def _pushback_end(self, stand: Parking) -> Point | None:
        """Return where a stand's pushback would end.

        A pushback stops early in the middle of an alley.
        """
        if stand.pushback_deg is None:
            return None
        steps = range(20, int(PUSHBACK_M) + 1, 2)
        points = [ahead(stand.point, stand.pushback_deg, step) for step in steps]
        x, y = points[-1]
        near = shapely.clip_by_rect(
            self._terminals, x - _ROOM_BOX_M, y - _ROOM_BOX_M, x + _ROOM_BOX_M, y + _ROOM_BOX_M
        )
        room = [_ROOM_M] * len(points) if near.is_empty else near.distance(shapely.points(points)).tolist()
        return max(zip((round(min(r, _ROOM_M)) for r in room), steps, points, strict=True))[2]

    def _improved(
        self, best: _LeadInOption, stand: Parking, pushed: Point | None, edges: Iterable[Edge]
    ) -> _LeadInOption:
        options = (o for edge in edges if self._is_open(edge) for o in self._options(stand, pushed, edge))
        for option in sorted(option for option in options if option.cost < best.cost):
            if option.cost >= best.cost:
                break
            if self._may_turn_out(*option.path[-2:]) and self._is_clear(option.path):
                best = min(
                    best, _LeadInOption(option.cost + self._cost_of_overrunning(option.path), option.path)
                )
        return best

    def _is_open(self, edge: Edge) -> bool:
        way = self._graph.ways[edge[0]][edge[1]]
        is_lead_in = edge[0] in self._graph.stands or edge[1] in self._graph.stands
        return not (
            way.runways or way.closed or is_lead_in or edge[0] in self._shunned or edge[1] in self._shunned
        )

    def _options(self, stand: Parking, pushed: Point | None, edge: Edge) -> Iterator[_LeadInOption]:
        target = _junction(stand.point, edge)
        length, way_out = math.dist(stand.point, target), _DEPTH_COST * self._depth_at(target, edge)
        if length > 8:
            skew = angle_between(heading(stand.point, pushed), heading(stand.point, target)) if pushed else 0
            is_square = abs(turn(stand.point, target, edge[target == edge[0]]) - 90) < 15
            # Slanting lines to the tip of a lane would make a starburst; the lane should grow instead.
            slant = skew / 20 if is_square and not way_out else 3 * max(0, skew - 10)
            if skew <= _BEHIND_DEG and length <= LONGEST_PUSHBACK_M:
                yield _LeadInOption(length / 20 + slant + way_out, (stand.point, target))
            else:
                yield _LeadInOption(
                    length + way_out + (_WRONG_SIDE_COST if pushed else 0), (stand.point, target)
                )
        if pushed:
            target = _junction(pushed, edge)
            length = math.dist(pushed, target)
            cost = 10 + length + _DEPTH_COST * self._depth_at(target, edge)
            if length < _SHARED_JUNCTION_M:
                yield _LeadInOption(cost, (stand.point, target))
            elif turn(stand.point, pushed, target) <= _SHARPEST_DEG:
                yield _LeadInOption(cost, (stand.point, pushed, target))

    def _depth_at(self, point: Point, edge: Edge) -> float:
        """How far it is along the new lanes to a mapped taxiway."""
        if edge[0] not in self._depth and edge[1] not in self._depth:
            return 0
        return min(self._depth.get(node, 0) + math.dist(node, point) for node in edge)

    def _may_turn_out(self, before: Point, target: Point) -> bool:
        if target not in self._graph.ways:
            return True  # it meets the link squarely
        onward = [node for node in self._graph.ways[target] if node not in self._graph.stands]
        if target in self._depth:
            onward = [min(onward, key=lambda node: self._depth.get(node, 0))]
        return any(turn(before, target, node) <= _SHARPEST_DEG for node in onward)

    def _is_clear(self, path: Sequence[Point]) -> bool:
        if self._obstacles.intersects(shapely.LineString(path)):
            return False
        return len(path) == 2 or not self._lane_obstacles.intersects(shapely.LineString(path[1:]))

    def _cost_of_overrunning(self, path: Sequence[Point]) -> float:
        passed = self._parked.query(shapely.LineString(path[-2:]), predicate="dwithin", distance=12)
        # Stands that overlap this one are never in use together with it.
        return _OVER_A_STAND_COST * any(math.dist(self._spots[index], path[0]) > 30 for index in passed)

    def _build(self, stand: Parking, path: Sequence[Point]) -> list[Edge]:
        """Returns the new links of lane."""
        graph = self._graph
        _, spot, edge = next(found for found in graph.near(path[-1], 20) if self._is_open(found[2]))
        depth = self._depth_at(spot, edge)
        junction = graph.node_on(edge, spot, 8)
        if depth and junction not in edge:
            self._depth[junction] = depth
        points = [*path[:-1], junction]
        if len(points) == 2 and (length := math.dist(*points)) > LONGEST_PUSHBACK_M + 8:
            points.insert(1, between(stand.point, junction, PUSHBACK_M / length))
        graph.join_all(points, LinkTraits(is_apron=True))
        if len(points) == 3:
            self._depth[points[1]] = self._depth.get(junction, 0) + math.dist(points[1], junction)
            message = f"No taxiway is mapped behind stand {stand.name}, so a lane was drawn."
            graph.record("lanes drawn to stands", points[1], message)
        return list(pairwise(points[1:]))


def _reach_m(best: _LeadInOption) -> float:
    """Return the distance from the stand beyond which no link can cost less than the best so far."""
    return max(LONGEST_PUSHBACK_M, best.cost + PUSHBACK_M) + 1


def _within(reach_m: float, point: Point, lanes: Iterable[Edge]) -> list[Edge]:
    """The lanes that may come this near to the point."""
    return [lane for lane in lanes if math.dist(point, lane[0]) - math.dist(*lane) < reach_m]


def _junction(point: Point, edge: Edge) -> Point:
    """The nearest point of the link, or an end of it that is almost as good."""
    spot = foot(point, *edge)
    end = edge[math.dist(edge[1], spot) < math.dist(edge[0], spot)]
    return end if math.dist(end, spot) <= min(_SHARED_JUNCTION_M, math.dist(point, spot) / 4) else spot
