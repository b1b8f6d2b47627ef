"""Treats parked aircraft as obstacles, under stand occupancy in the realistic profile.

A flight keeps to the links on which it can touch none. Where its route must pass too near a stand, it takes
its turn among the visits there: it passes after one has left, and before the next has come.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise

from taxigui.model import Flight, Scenario
from taxigui.model.airframes import airframe
from taxigui.model.visits import Visit
from taxigui.motion.parking import enclosing, own_size, parking_of
from taxigui.motion.sizes import Size, size_of
from taxigui.motion.sweeps import StepStrides
from taxigui.planning.core.layout import Handover, Job
from taxigui.planning.stands import behind, in_leaving_order, link, unlink
from taxigui.routes import RealisticRoutes

Route = Sequence[int]  # arc numbers
# A flight goes round a stand if it is due to pass within this time of a visit there.
_SLACK_S = 300.0
_MOST_DETOURS = 4


@dataclass(frozen=True)
class _ExpectedVisit:
    """A visit, with its place in the order of leaving and the times at which it is expected."""

    visit: Visit
    size: Size
    rank: int
    start_s: float
    end_s: float


@dataclass
class _Passing:
    """A flight's passage through the `zone` of arcs beside a stand.

    `stays` are the visits there that it would touch, and it passes after the first `turn` of them.
    """

    job: Job
    zone: set[int]
    stays: list[_ExpectedVisit]
    enters_s: float
    leaves_s: float
    turn: int = 0
    handovers: Sequence[Handover] = ()

    def wait_s(self, turn: int, slack_s: float = 0.0) -> float:
        """Return how long the flight would wait in that turn, or keep the next visit waiting."""
        own = self.stays[turn - 1].end_s + slack_s - self.enters_s if turn else 0.0
        theirs = self.leaves_s + slack_s - self.stays[turn].start_s if turn < len(self.stays) else 0.0
        return max(0.0, own) + max(0.0, theirs)

    def least_wait_s(self, slack_s: float) -> float:
        return min(self.wait_s(turn, slack_s) for turn in range(len(self.stays) + 1))


def keep_off_parked(
    scenario: Scenario, routes: RealisticRoutes, jobs: Sequence[Job], route_of: Callable[[Job], Route]
) -> None:
    """Give the jobs the barred arcs and handovers that keep them clear of parked aircraft.

    `route_of` returns a route that avoids a job's barred arcs, or an empty one if there is none.
    """
    apron = _ParkedAircraft(scenario, routes, jobs)
    passings = [p for job in jobs for p in apron.settle(job, scenario.flights[job.index], route_of)]
    # The order of leaving has no circle of flights that wait for each other. Each change must keep it so.
    for _ in range(2):
        for passing in reversed(passings):
            apron.improve(passing)


class _ParkedAircraft:
    def __init__(self, scenario: Scenario, routes: RealisticRoutes, jobs: Sequence[Job]) -> None:
        self._routes, self._parking, self._rules = routes, parking_of(routes.ground), scenario.rules
        self._job = dict(zip(scenario.flight, jobs, strict=True))
        self._size = {f.id: own_size(airframe(f, scenario.rules)) for f in scenario.flights}
        self._stays: dict[str, list[_ExpectedVisit]] = defaultdict(list)
        self._rank: dict[tuple[str, str], int] = {}
        for rank, visit in enumerate(in_leaving_order(scenario)):
            size = self._size[visit.flights[0].id]
            self._stays[visit.stand].append(_ExpectedVisit(visit, size, rank, *self._expected(visit)))
            self._rank |= {(flight.id, visit.stand): rank for flight in visit.flights}
        self._largest = {stand: enclosing([s.size for s in row]) for stand, row in self._stays.items()}
        by_class = defaultdict(list)
        for flight in scenario.flights:
            by_class[size_of(airframe(flight, scenario.rules))].append(self._size[flight.id])
        self._outer = {size: outer for row in by_class.values() for outer in [enclosing(row)] for size in row}
        self._on_lanes, self._threats = cache(self._find_on_lanes), cache(self._find_threats)

    def settle(self, job: Job, flight: Flight, route_of: Callable[[Job], Route]) -> list[_Passing]:
        """Choose the stands that the flight may come near, and its turn at each in the order of leaving.

        Return its passings of stands other than its own.
        """
        own = ("" if flight.is_arrival else flight.stand, "" if flight.is_departure else flight.last_stand)
        threats = self._threats(self._size[flight.id], *own)
        route = route_of(job)
        passings = self._passings(job, flight, threats, route)
        best = passings, self._loss_s(route, passings, own)
        avoided: set[str] = set()
        for _ in range(_MOST_DETOURS):
            taken = {s for s, passing in passings.items() if s not in own and passing.least_wait_s(_SLACK_S)}
            if not taken:
                break
            avoided |= taken
            job.barred = self._arcs(sweep.step for stand in avoided for sweep in threats[stand])
            if not (route := route_of(job)):
                break
            passings = self._passings(job, flight, threats, route)
            best = min(best, (passings, self._loss_s(route, passings, own)), key=lambda option: option[1])
        passings = best[0]
        job.barred = self._arcs(
            s.step for stand, row in threats.items() if stand not in passings for s in row
        )
        for stand, passing in passings.items():
            rank = self._rank.get((flight.id, stand), self._rank[flight.id, flight.stand])
            turn = sum(stay.rank < rank for stay in passing.stays)
            # At its own stand, the order of the visits already covers the end at which it stands.
            self._take_turn(passing, turn, after=stand != own[0], before=stand != own[1])
        return [passing for stand, passing in passings.items() if stand not in own and passing.stays]

    def improve(self, passing: _Passing) -> None:
        """Move the passing to the turn with the least wait that causes no circular wait among flights."""
        job, present = passing.job, passing.turn
        for turn in sorted(range(len(passing.stays) + 1), key=lambda k: (passing.wait_s(k), k != present)):
            if turn == present and not job.is_towed:  # a tow joins two visits, so it can be in a circle
                break
            self._take_turn(passing, turn)
            if not _waits_for_itself(job):
                return
        self._take_turn(passing, present)

    def _take_turn(self, passing: _Passing, turn: int, *, after: bool = True, before: bool = True) -> None:
        for handover in passing.handovers:
            unlink(handover)
        job, ground_s, found = passing.job, float(self._rules.min_ground_s), []
        # The motion may be half a window ahead of its times, or behind them.
        margin_s = self._routes.ground.window_s / 2
        if after and turn:
            visit = passing.stays[turn - 1].visit
            leaver, gap_s = self._job[visit.flights[-1].id], visit.margins(ground_s)[1] + margin_s
            found.append(Handover(leaver, bool(visit.departure), gap_s, job, False))
            found[-1].second_zone = passing.zone
        if before and turn < len(passing.stays):
            visit = passing.stays[turn].visit
            comer, gap_s = self._job[visit.flights[0].id], visit.margins(ground_s)[0] + margin_s
            found.append(Handover(job, False, gap_s, comer, not visit.arrival))
            found[-1].first_zone = passing.zone
        passing.turn, passing.handovers = turn, found
        for handover in found:
            link(handover)

    def _passings(
        self, job: Job, flight: Flight, threats: dict[str, list[StepStrides]], route: Route
    ) -> dict[str, _Passing]:
        """Return the flight's passing of each stand that its route comes too near."""
        arcs, touching, mover = self._routes.arcs, self._parking.touching, self._size[flight.id]
        steps = {(arcs[number].source, arcs[number].target) for number in route}
        times, found = self._times_s(route, _due_s(job)), {}
        for stand, sweeps in threats.items():
            if any(sweep.step in steps for sweep in sweeps):
                others = [stay for stay in self._stays[stand] if flight not in stay.visit.flights]
                zones = {
                    size: self._arcs(s for sweep in sweeps for s in touching(sweep, mover, stand, size))
                    for size in {stay.size for stay in others}
                }
                zone = set[int]().union(*zones.values())
                inside = [k for k, number in enumerate(route) if number in zone] or [0]
                stays = [stay for stay in others if zones[stay.size]]
                found[stand] = _Passing(job, zone, stays, times[inside[0]], times[inside[-1] + 1])
        return found

    def _loss_s(self, route: Route, passings: dict[str, _Passing], own: tuple[str, str]) -> float:
        waits = (passing.least_wait_s(_SLACK_S) for stand, passing in passings.items() if stand not in own)
        charges = (self._routes.turns[a][self._routes.successors[a].index(b)] for a, b in pairwise(route))
        return self._times_s(route, 0.0)[-1] + sum(move.charge_s for move in charges) + sum(waits)

    def _times_s(self, route: Route, start_s: float) -> list[float]:
        arcs, link_s = self._routes.arcs, self._routes.ground.link_s
        return list(accumulate((link_s(arcs[k].source, arcs[k].target) for k in route), initial=start_s))

    def _arcs(self, steps: Iterable[tuple[str, str]]) -> set[int]:
        numbers = self._routes.arc_between
        return {numbers[step] for step in steps if step in numbers}

    def _find_threats(self, mover: Size, origin: str, goal: str) -> dict[str, list[StepStrides]]:
        """Return, by stand, the sweeps of such a flight that touch the largest aircraft parked there."""
        parking, found = self._parking, {stand: list(row) for stand, row in self._on_lanes(mover).items()}
        for own, leaves, other in ((origin, True, goal), (goal, False, origin)):
            for sweep in parking.sweeps.at_stand(own, leaves, other) if own else ():
                for stand in parking.near(sweep, mover, self._widest):
                    if stand in self._largest and parking.touching(sweep, mover, stand, self._largest[stand]):
                        found.setdefault(stand, []).append(sweep)
        return found

    @property
    def _widest(self) -> Size:
        return enclosing(list(self._outer))

    def _find_on_lanes(self, mover: Size) -> dict[str, list[StepStrides]]:
        """Return, by stand, the taxiway sweeps of this size that touch the largest aircraft parked there.

        Only what the largest size of its class touches needs a second look.
        """
        parking, outer = self._parking, self._outer.get(mover, mover)
        if outer == mover:
            near = {stand: parking.lanes_near(stand, mover, size) for stand, size in self._largest.items()}
        else:
            near = self._on_lanes(outer)
        rows = (
            (stand, [sweep for sweep in row if parking.touching(sweep, mover, stand, self._largest[stand])])
            for stand, row in near.items()
        )
        return {stand: row for stand, row in rows if row}

    def _expected(self, visit: Visit) -> tuple[float, float]:
        ground_s, first, last = self._rules.min_ground_s, *(self._job[visit.flights[k].id] for k in (0, -1))
        if not visit.arrival:
            return _due_s(last) - ground_s, _due_s(last)
        in_block_s = _due_s(first) + first.unimpeded_s
        return in_block_s, max(in_block_s + ground_s, _due_s(last))


def _due_s(job: Job) -> float:
    return max(job.earliest, min(job.latest, max(job.time, job.end_from - job.unimpeded_s)))


def _waits_for_itself(job: Job) -> bool:
    reached, pending = set[Job](), [job]
    while pending and job not in reached:
        fresh = [other for other in behind(pending.pop()) if other not in reached]
        reached.update(fresh)
        pending += fresh
    return job in reached
