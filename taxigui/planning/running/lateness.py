"""Explains a plan with late flights: who clashes with whom and where, and which wider windows would do."""

import math
import random
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace

from taxigui.analysis.places import where
from taxigui.checker import check
from taxigui.model.times import day_clock
from taxigui.planning.budget import Effort
from taxigui.planning.core.timeline import NO_AREA
from taxigui.planning.core.track import Packed, Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.search.polishing import improve, restore
from taxigui.planning.stands import ahead_of

Gaps = tuple[float, float]
_TRIALS = 5
_EXPLAINED = 10
_NEAR_S = 900.0


def _lateness(tracks: Iterable[Track]) -> Gaps:
    """Return by how much the latest departure and the latest arrival miss their windows."""
    late = [track for track in tracks if track.late]
    departure, arrival = (
        max([0.0, *(t.start - t.job.latest for t in late if t.job.departure == kind)])
        for kind in (True, False)
    )
    return departure, arrival


def serving_gaps(problem: Problem, tracks: list[Track]) -> Gaps | None:
    """Return the `gap1_s` and `gap2_s` under which this very plan has nobody late.

    Return None if it needs no others, or if none would do.
    """
    rules, (departure, arrival) = problem.scenario.rules, _lateness(tracks)
    if any(track.late and problem.scenario.flights[track.job.index].latest is not None for track in tracks):
        return None
    if not any(track.late for track in tracks) or any(
        track.end > track.job.end_by + 1e-3 for track in tracks
    ):
        return None
    return rules.gap1_s + math.ceil(departure - 1e-3), rules.gap2_s + math.ceil(arrival - 1e-3)


def narrower_gaps(problem: Problem, packed: list[Packed], gaps: Gaps, seed: int, effort: Effort) -> Gaps:
    """Find the smallest gaps that put every flight on time, by bisecting each. This runs in a worker.

    A gap counts only with a checked plan that meets the windows.
    """
    rules, rng = problem.scenario.rules, random.Random(seed)
    deadline = time.monotonic() + effort.seconds
    failed, served = [rules.gap1_s, rules.gap2_s], list(gaps)
    for trial in range(_TRIALS * 2):
        still_open = [k for k in (0, 1) if served[k] - failed[k] > 1]
        if not still_open or time.monotonic() > deadline:
            break
        k = still_open[trial % len(still_open)]
        tried = [*served[:k], failed[k] + (served[k] - failed[k]) // 2, *served[k + 1 :]]
        wider = Problem(replace(problem.scenario, rules=replace(rules, gap1_s=tried[0], gap2_s=tried[1])))
        share = Effort(min(effort.seconds / (_TRIALS * len(still_open)), deadline - time.monotonic()))
        if _serves(wider, restore(wider.layout, packed), rng, share):
            served = tried
        else:
            failed[k] = tried[k]
    return served[0], served[1]


def clashes(problem: Problem, tracks: list[Track]) -> Iterator[str]:
    """Yield a notice for each of the latest flights, saying what it would run into if it were on time.

    That is tested on its quickest route, at the end of its window.
    """
    late = sorted((track for track in tracks if track.late), key=lambda track: -track.excess)
    flights = problem.scenario.flights
    for track in late[:_EXPLAINED]:
        job = track.job
        alone = problem.alone(job)
        wanted = alone.shifted(problem.layout, min(job.latest - alone.start, job.end_by - alone.end))
        others = Traffic(problem.layout)
        for other in tracks:
            near = max(other.start - wanted.end, wanted.start - other.end) < problem.layout.longest_gap_s
            if other is not track and (near or other.job in ahead_of(job)):
                others.add(other)
        met = [
            f"{flights[other].id} {place}"
            for other, place in _first_meetings(problem, others, wanted).items()
        ]
        cause = f"; on time it would clash with {', '.join(met[:3])}" if met else ""
        yield f"{flights[job.index].id} {_missed(problem, track)}{cause}."
    if len(late) > _EXPLAINED:
        yield f"Also late: {', '.join(flights[track.job.index].id for track in late[_EXPLAINED:])}."


def _missed(problem: Problem, track: Track) -> str:
    job, flight = track.job, problem.scenario.flights[track.job.index]
    if track.end <= job.end_by + 1e-3:
        return f"starts {track.start - job.latest:.1f} s after its latest time, {day_clock(job.latest)}"
    limit = (
        "the fairness cap allows"
        if job.end_by == problem.scenario.finish_by.get(flight.id)
        else "its slot closes"
    )
    return f"finishes {track.end - job.end_by:.1f} s after {limit}, at {day_clock(job.end_by)}"


def _serves(problem: Problem, traffic: Traffic, rng: random.Random, effort: Effort) -> bool:
    tracks = traffic.tracks
    if late := [track.start for track in tracks.values() if track.late]:
        near = [
            job for job, track in tracks.items() if any(abs(track.start - start) < _NEAR_S for start in late)
        ]
        improve(problem, traffic, near, rng, effort)
    return not any(t.late for t in tracks.values()) and not check(
        problem.scenario, problem.plan(tracks.values())
    )


def _first_meetings(problem: Problem, traffic: Traffic, track: Track) -> dict[int, str]:
    runway = f"on runway {problem.scenario.flights[track.job.index].runway}"
    nodes = problem.plan([track]).movements[0].nodes
    uses = [
        (place.index, track.times[k], track.times[k + 1], nodes[k // 2])
        for k, place in enumerate(track.places)
    ]
    uses.insert(
        len(uses) if track.job.departure else 0,
        (track.stream.index, track.runway_time, track.runway_time, ""),
    )
    blockers, met = traffic.in_the_way(track), {}
    for timeline, enter, leave, node in uses:
        owners: set[int] = set()
        traffic.timelines[timeline].owners_against(enter, leave, NO_AREA, owners)
        for owner in sorted(owners):
            if owner in blockers and owner not in met:
                met[owner] = where(problem.scenario.network, node) if node else runway
    stand = f"at stand {problem.scenario.flights[track.job.index].stand}"
    return met | {other: stand for other in blockers if other not in met}
