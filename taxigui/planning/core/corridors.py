"""Finds what all of a flight's routes share with its unimpeded one, up to a given extra cost.

A flight's *excess* is what its route and its waits cost beyond the unimpeded, holding apart. Routes here may
repeat a node, so they include all that are permitted.
"""

import heapq
from array import array
from collections.abc import Sequence
from typing import Final

from taxigui.planning.core.layout import FOREVER, Job, Place

_ROUNDING: Final = 1e-6
_SECONDS: Final = 1
_CHARGE: Final = 2


class _Stop:
    """A vertex of the search: the end of an arc or, with no arc, the start or the end of the route."""

    def __init__(self, arc: Place | None) -> None:
        self.number = -1 if arc is None else arc.number
        self.runways = 0 if arc is None else arc.runways
        self.arc = arc
        self.came_by: _Step | None = None
        self.onward: _Step | None = None
        self.rank = -1  # that of the last arc of the route on the best way to it
        self.is_on_route = False
        self.ideal = 0.0  # its cost from the start, if it were on the cheapest route
        self.least = FOREVER


class _Step:
    """An edge of the search, from one stop to the next. No route over it has less than its `excess`."""

    def __init__(self, excess: float, before: _Stop, after: _Stop, seconds: float, charge: float) -> None:
        self.excess = excess
        self.before = before
        self.after = after
        self.seconds = seconds
        self.charge = charge
        self.sibling: _Step | None = None


class Reach:
    """The arcs that a flight can reach with an excess below `limit`, and when it can end each.

    Only protected arcs, and those that lead to a node of its route, are listed.
    """

    def __init__(self, limit: float, arcs: list[int], soonest: list[float], latest: list[float]) -> None:
        self.limit = limit
        # As dicts, these would be a third of the bound's memory.
        self._arcs, self._soonest, self._latest = array("i", arcs), array("d", soonest), array("d", latest)

    def soonest(self) -> dict[int, float]:
        """Return the least time from the flight's start to the end of each arc."""
        return dict(zip(self._arcs, self._soonest, strict=True))

    def latest(self) -> dict[int, float]:
        """Return the most time to the end of each arc, less the flight's excess."""
        return dict(zip(self._arcs, self._latest, strict=True))


# With an excess below the first value, a flight is inside a protected area by the second plus its excess,
# and it leaves no sooner than the third.
Passage = tuple[float, float, float]


class Corridor:
    """A flight's unimpeded route, with the least excess that it takes to avoid each of its arcs.

    `arcs` is the route, `ends_s` has the time at the end of each arc, and `detours` has that excess. The
    flight takes the arcs that it cannot afford to avoid in this order.

    `to_go` is the least cost from entering each arc. Routes are told apart up to the last of the `levels`.
    """

    def __init__(self, job: Job, to_go: Sequence[float], last_arcs: set[int], levels: list[float]) -> None:
        self.levels = levels
        self.widest = levels[-1]
        self.arcs: list[int] = []
        self.ends_s: list[float] = []
        self.detours: list[float] = []
        self._start, self._end = _Stop(None), _Stop(None)
        self._stops: list[_Stop] = []  # in order of excess, as are the steps
        self._steps: list[_Step] = []
        self._cost = 0.0
        self._crosses = 0
        self._nodes: set[int] = set()
        self._reaches: dict[float, Reach] = {}
        self._passages: dict[int, list[Passage]] = {}
        self._ways_in: dict[tuple[int, float], list[int]] = {}
        self._spread(job, to_go, last_arcs)
        self._follow()
        self._find_detours()
        for runway in range(self._crosses.bit_length()):
            self._note_passages(runway)
        for level in levels[:-1] if job.starts else []:
            self.reach(level)
        self._forget()

    def reach(self, level: float) -> Reach:
        """Return the reach at one of the levels but the last, for a realistic flight."""
        found = self._reaches.get(level)
        if found is None:
            self._search(level, _SECONDS, 0)
            reached = [stop for stop in self._stops if stop.least < FOREVER and self._is_of_use(stop)]
            arcs, soonest = [stop.number for stop in reached], [stop.least for stop in reached]
            self._search(level, _CHARGE, 0)
            latest = [stop.ideal - stop.least for stop in reached]
            found = self._reaches[level] = Reach(self._limit(level), arcs, soonest, latest)
        return found

    def passages(self, runway: int) -> list[Passage]:
        """Return when the flight must be in the runway's protected area, for each level of excess.

        This holds wherever the flight crosses the runway.
        """
        return self._passages.get(runway, [])

    def ways_in(self, runway: int, limit: float) -> list[int]:
        """Return the arcs by which it can enter the runway's protected area, below a passage's limit."""
        return self._ways_in[runway, limit]

    def _note_passages(self, runway: int) -> None:
        self._passages[runway] = found = self._find_passages(1 << runway)
        entering = [s for s in self._steps if found and (s.after.runways & ~s.before.runways) >> runway & 1]
        for limit, _, _ in found:
            self._ways_in[runway, limit] = sorted({s.after.number for s in entering if s.excess < limit})

    def _is_of_use(self, stop: _Stop) -> bool:
        arc = stop.arc
        return arc is not None and (arc.runways != 0 or arc.target in self._nodes)

    def _forget(self) -> None:
        """Free the search, which at a hub is most of the bound's memory, without the garbage collector."""
        for step in self._steps:
            step.sibling = step.before.onward = step.after.came_by = None
        self._steps, self._stops, self._nodes = [], [], set()

    def _spread(self, job: Job, to_go: Sequence[float], last_arcs: set[int]) -> None:
        """Explore the steps in order of excess, up to the widest level, by Dijkstra's algorithm."""
        stops: dict[Place, _Stop] = {}
        firsts: list[_Step] = []
        for arc in job.first_arcs:
            end, stops[arc] = job.starts.get(arc.number), _Stop(arc)
            extra_s, charge = (0.0, 0.0) if end is None else (end.extra_s + job.gait_s(arc), end.charge)
            cost = extra_s + charge + to_go[arc.number]
            firsts.append(_Step(cost, self._start, stops[arc], arc.least_s + extra_s, charge))
        self._cost = min([step.excess for step in firsts])
        queue: list[tuple[float, int, _Step]] = []
        for step in firsts:
            step.excess -= self._cost
            heapq.heappush(queue, (step.excess, len(queue), step))
        count, excess = len(queue), 0.0
        while queue and queue[0][0] < self.widest:
            step = heapq.heappop(queue)[2]
            step.excess = excess = max(excess, step.excess)  # rounding must not put them out of order
            self._steps.append(step)
            step.sibling = step.before.onward
            step.before.onward = step
            stop = step.after
            if stop.came_by is not None:
                continue
            stop.came_by, here = step, stop.arc
            self._stops.append(stop)
            if here is None:
                continue
            stop.ideal = self._cost - to_go[here.number] + here.least_s
            base = excess + here.least_s - to_go[here.number]
            for turn, arc in enumerate(here.successors):
                extra_s = here.turn_s[turn] + job.gait_s(arc) if job.starts else 0.0
                charge = here.turn_charge[turn] if job.starts else 0.0
                if (cost := base + extra_s + charge + to_go[arc.number]) < self.widest:
                    if arc not in stops:
                        stops[arc] = _Stop(arc)
                    count += 1
                    heapq.heappush(
                        queue, (cost, count, _Step(cost, stop, stops[arc], arc.least_s + extra_s, charge))
                    )
            if here.number in last_arcs:
                end, count = job.finishes.get(here.number), count + 1
                extra_s, charge = (0.0, 0.0) if end is None else (end.extra_s, end.charge)
                cost = base + extra_s + charge
                heapq.heappush(queue, (cost, count, _Step(cost, stop, self._end, extra_s, charge)))

    def _follow(self) -> None:
        route: list[_Step] = []
        step = self._end.came_by
        while step is not None:
            route.append(step)
            step = step.before.came_by
        time = 0.0
        for rank, taken in enumerate(route[::-1]):
            taken.after.rank, taken.after.is_on_route, time = rank, True, time + taken.seconds
            arc = taken.after.arc
            if arc is not None:
                self._nodes.add(arc.target)
                self.arcs.append(taken.after.number)
                self.ends_s.append(time)
                self._crosses |= taken.after.runways

    def _find_detours(self) -> None:
        """Find the least excess that avoids each arc of the route, as in the replacement paths problem.

        Each arc is ranked by where the best way to it leaves the route. To avoid an arc of the route,
        some step must go from a lower rank than that arc's to another arc of the same rank or higher.
        """
        for stop in self._stops:
            if not stop.is_on_route and stop.came_by is not None:
                stop.rank = stop.came_by.before.rank
        self.detours = [self.widest] * len(self.arcs)
        for step in self._steps[::-1]:
            for rank in range(step.before.rank + 1, step.after.rank + (0 if step.after.is_on_route else 1)):
                self.detours[rank] = step.excess

    def _limit(self, level: float) -> float:
        for step in self._steps:
            if step.excess >= level:
                return step.excess
        return self.widest

    def _search(self, level: float, summed: int, avoided: int) -> None:
        """Find each stop's least total from the start, by steps below the level that avoid these runways."""
        for stop in self._stops:
            stop.least = FOREVER
        self._start.least, queue, done = 0.0, [self._start], 0
        while done < len(queue):
            stop, done = queue[done], done + 1
            step = stop.onward
            while step is not None:
                total = stop.least + (step.seconds if summed & _SECONDS else 0.0)
                total += step.charge if summed & _CHARGE else 0.0
                if step.excess < level and total < step.after.least and not step.after.runways & avoided:
                    step.after.least = total
                    queue.append(step.after)
                step = step.sibling

    def _find_passages(self, bit: int) -> list[Passage]:
        found: list[Passage] = []
        if not self._crosses & bit:
            return found
        self._search(FOREVER, _SECONDS | _CHARGE, bit)
        around = min(self.widest, self._end.least - self._cost) - _ROUNDING  # no cheaper route keeps off it
        for level in sorted({min(level, around) for level in self.levels if around > 10 * _ROUNDING}):
            reach, enters_s, leaves_s = self.reach(level), -FOREVER, FOREVER
            soonest, latest = reach.soonest(), reach.latest()
            for step in self._steps:
                if step.excess >= level:
                    break
                arc, was_inside = step.after.arc, step.before.runways & bit != 0
                if arc is not None and arc.runways & bit and not was_inside:
                    enters_s = max(enters_s, latest[arc.number] - arc.least_s)
                elif was_inside and not step.after.runways & bit:
                    leaves_s = min(leaves_s, soonest[step.before.number])
            if enters_s > -FOREVER and leaves_s < FOREVER:
                if found and enters_s - found[-1][1] + found[-1][2] - leaves_s < _ROUNDING:
                    found.pop()
                found.append((min(around, reach.limit), enters_s, leaves_s))
        return found
