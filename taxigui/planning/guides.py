"""Builds each job's guide, the heuristic of its A* search. Jobs with the same goal share one."""

from taxigui.model import Flight
from taxigui.planning.core.layout import Area, Guide, Job
from taxigui.routes import RouteMap
from taxigui.routes.detours import closed_arcs, way_round
from taxigui.routes.ways import ENDS, Ways


class Guides:
    def __init__(self, routes: RouteMap) -> None:
        self._routes = routes
        self._shared: dict[object, Guide] = {}

    def of(self, job: Job, flight: Flight) -> Guide:
        routes, runway = self._routes, flight.runway if job.departure else ""
        closed = self._closed_throughout(job) if routes.conditions.closures else None
        if closed and way_round(routes, flight, closed):
            return self._by(job, runway, routes.ways(flight, closed))
        if routes.follows_ways(flight):
            return self._by(job, runway, routes.ways(flight))
        key = (runway, goals := tuple(routes.last_arcs(flight)), flight.wingspan_m, routes.backtracks(flight))
        if key not in self._shared:
            self._shared[key] = guide = Guide(routes.times_to_end(flight), set(goals), set())
            guide.line_up = _line_up(job, guide)
        return self._shared[key]

    def _closed_throughout(self, job: Job) -> frozenset[int]:
        """Return the arcs that are closed for the whole of the flight's window and unimpeded taxi.

        The search would find these out for itself, but slowly.
        """
        lasting = (
            closed_arcs(self._routes, closure)
            for closure in self._routes.conditions.closures
            if closure.event.start_s <= job.earliest and job.latest + job.unimpeded_s < closure.event.end_s
        )
        return frozenset[int]().union(*lasting)

    def _by(self, job: Job, runway: str, ways: Ways) -> Guide:
        if (runway, ways) not in self._shared:
            # It does not end at an intersection from which going on is cheaper.
            goals = {arc for arc, _ in ways.errand.goals if ways.onward[arc] == ENDS}
            self._shared[runway, ways] = guide = Guide(ways.times, goals, set())
            guide.cost_to_go = ways.costs
            if ways.after_pad:
                guide.after_pad = self._by(job, runway, ways.after_pad)
            if ways.after_gate:
                guide.gate = set(ways.errand.gates[0])
                guide.after_gate = after = self._by(job, runway, ways.after_gate)
                # It may be given the very links on which it lines up.
                guide.line_up = after.line_up if guide.gate & after.line_up else set()
            elif not ways.after_pad:
                guide.line_up = _line_up(job, guide)
        return self._shared[runway, ways]


def _line_up(job: Job, guide: Guide) -> set[int]:
    """Return the protected arcs of a departure's runway whose quickest way to an entry stays in the area."""
    found: dict[int, Area] = {}
    protected = job.stream.crossing.arcs if job.departure else []
    for arc in sorted(protected, key=lambda arc: guide.to_go[arc.number]):
        onward = min(arc.successors, key=lambda other: guide.to_go[other.number], default=arc)
        area = found.get(onward.number)
        if arc.number in guide.last_arcs:
            area = (job.finishes[arc.number].stream if job.finishes else job.stream).line_up
        if area is not None and arc.index in area.members:
            found[arc.number] = area
    return set(found)
