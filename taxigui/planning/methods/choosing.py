"""Gives flights another runway or stand, where the schedule left that open and the traffic makes it pay."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from taxigui.messages import counted
from taxigui.model import Flight, Scenario
from taxigui.planning.core.layout import Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.sweep import Request
from taxigui.planning.core.track import Track, unpack
from taxigui.planning.core.traffic import Tracks, Traffic
from taxigui.planning.guides import Guides
from taxigui.planning.layouts import layout_of
from taxigui.planning.running.run import PlannerRun
from taxigui.planning.search.first_plan import insert
from taxigui.planning.stands import out_of_order

Change = tuple[Flight, ...]

_LEAST_GAIN_S = 10.0
# The search would remove about half of a flight's delay anyway, so a change gets no credit for that.
_DELAY_SHARE = 0.5
# A stand is given up only to get out of the traffic, and not for being far from the runway.
_BLOCKED_S = 40.0
# Spare stands are each free of those first assigned, so only two that are moved to can be too near.
_STANDS_APART_M, _STAY_S = 150.0, 2400.0
_TIME_SHARE = 0.5
_MOST_DELAY_S = 1800.0  # after a change, even for a flight that was late


def with_better_choices(run: PlannerRun, traffic: Tracks) -> Tracks:
    """Let each flight in turn try its other runways and stands among the traffic, and keep what pays.

    The run then goes on with the changed scenario.
    """
    scenario, until_s = run.problem.scenario, run.budget.elapsed_s + _TIME_SHARE * run.budget.remaining_s
    track = {scenario.flights[job].id: own for job, own in traffic.tracks.items()}
    changes = [
        change
        for change in _changes(scenario, track)
        if all(map(run.problem.routes.has_route, change)) and _may_pay(run, change, track)
    ]
    if not changes:
        return traffic
    chooser = _Chooser(run, traffic, changes)
    for change in sorted(changes, key=lambda change: (not track[change[0].id].late, change[0].time)):
        if run.budget.stopped() or run.budget.elapsed_s > until_s:
            break
        chooser.attempt(change)
    pairs = list(zip(scenario.flights, chooser.flights, strict=True))
    counts = {key: sum(getattr(a, key) != getattr(b, key) for a, b in pairs) for key in ("runway", "stand")}
    told = [f"{counted(count, 'flight')} another {key}" for key, count in counts.items() if count]
    if not told:
        return traffic
    run.turn_to(replace(scenario, flights=tuple(chooser.flights)))
    run.notices.append(
        f"Planning gave {' and '.join(told)} than first assigned. The bound takes the final ones as given."
    )
    layout = run.problem.layout
    kept = {job: unpack(layout, track.pack()) for job, track in chooser.traffic.tracks.items()}
    # With other routes, flights may have other turns among the parked aircraft.
    unfit = {job for job, track in kept.items() if track.is_barred()} | set(out_of_order(kept))
    if not unfit:
        return Tracks(layout, kept.values())
    rest = Traffic(layout, (track for job, track in kept.items() if job not in unfit))
    insert(run.problem, rest, (layout.jobs[job] for job in sorted(unfit)))
    return Tracks(layout, rest.tracks.values())


def _changes(scenario: Scenario, track: dict[str, Track]) -> Iterator[Change]:
    flight = scenario.flight
    for name, ends in scenario.choices.runways.items():
        yield from ((replace(flight[name], runway=end),) for end in ends)
    for visit, stands in scenario.choices.stands.items():
        if sum(track[name].excess / track[name].job.weight for name in visit) > _BLOCKED_S:
            yield from (tuple(replace(flight[name], stand=stand) for name in visit) for stand in stands)


def _may_pay(run: PlannerRun, change: Change, track: dict[str, Track]) -> bool:
    alone = sum(track[f.id].job.weight * run.problem.routes.unimpeded_s(f) for f in change)
    return alone < _aim([track[f.id] for f in change])


def _aim(tracks: Sequence[Track]) -> float:
    """Return the cost that other tracks for these flights must beat."""
    return sum(t.score - (1 - _DELAY_SHARE) * t.excess - _LEAST_GAIN_S * t.job.weight for t in tracks)


class _Chooser:
    def __init__(self, run: PlannerRun, traffic: Tracks, changes: Sequence[Change]) -> None:
        self.scenario = scenario = run.problem.scenario
        variants = [flight for change in changes for flight in change]
        layout = layout_of(scenario, run.problem.routes, variants)
        self._job = dict(zip(variants, layout.jobs[len(scenario.flights) :], strict=True))
        self._guides, self._moved = Guides(run.problem.routes), list[Change]()
        self.flights = list(scenario.flights)
        self.traffic = Traffic(layout)
        for track in traffic.tracks.values():
            self.traffic.set_aside(unpack(layout, track.pack()))

    def attempt(self, change: Change) -> None:
        jobs, traffic = [self._job[flight] for flight in change], self.traffic
        is_move = change[0].stand != self.scenario.flight[change[0].id].stand
        if self._is_barred(change, jobs, is_move):
            return
        old = [traffic.tracks[job.index] for job in jobs]
        spare = _aim(old) - sum(job.weight * job.unimpeded_s for job in jobs)
        if is_move:
            spare = min(spare, _DELAY_SHARE * sum(track.excess for track in old))
        if spare <= 0:
            return
        for track in old:
            traffic.remove(track.job.index)
        new = []
        for flight, job in zip(change, jobs, strict=True):
            request = Request(job, self._guides.of(job, flight), traffic.layout.hold_cost)
            request.cost_limit = job.unimpeded_s + min(_MOST_DELAY_S, spare / job.weight)
            request.may_be_late = False
            traffic.focus(job, request.cost_limit)
            if (found := Search(traffic, request).run()) is None:
                break
            traffic.add(found)
            new.append(found)
            spare -= found.excess
        if len(new) < len(old):
            for track in old:
                traffic.put(track)
            return
        for flight, job in zip(change, jobs, strict=True):
            self.flights[job.index] = flight
        self._moved += [change] * is_move

    def _is_barred(self, change: Change, jobs: Sequence[Job], is_move: bool) -> bool:
        """Return whether the change would undo an earlier one, or move too near another moved aircraft.

        Each change was drawn up for the first assignment, so one of stand would undo one of runway, and the
        reverse.
        """
        kept = "runway" if is_move else "stand"
        now = (self.flights[job.index] for job in jobs)
        if any(getattr(a, kept) != getattr(b, kept) for a, b in zip(change, now, strict=True)):
            return True
        node = self.scenario.network.node
        return is_move and any(
            other[0].id != change[0].id
            and other[0].time - _STAY_S < change[-1].time + _STAY_S
            and change[0].time - _STAY_S < other[-1].time + _STAY_S
            and math.dist(node[other[0].stand].point, node[change[0].stand].point) < _STANDS_APART_M
            for other in self._moved
        )
