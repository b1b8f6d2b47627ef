"""Plans again from an existing plan, either after an edit or from a given time on."""

import math
from collections.abc import Collection, Iterator

from taxigui.model import Plan
from taxigui.planning.bounds.runways import unimpeded_bound
from taxigui.planning.core.layout import Job
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.history import (
    Past,
    has_begun,
    problem_with_past,
    settled_until,
    start_of,
    track_along,
    track_of,
)
from taxigui.planning.methods.auto import keep_improving
from taxigui.planning.problem import Problem, StuckError
from taxigui.planning.running import ledger
from taxigui.planning.running.improving import Improver
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.planning.search.first_plan import insert
from taxigui.planning.search.rerouting import Rerouter
from taxigui.planning.search.tracing import stock_of
from taxigui.planning.stands import ahead_of, behind, out_of_order

# Only the traffic this near to a changed flight is looked at, the nearest first, which keeps a day quick.
_NEAREST_S, _NEARER_S, _NEAR_S = 300.0, 1200.0, 2400.0
_ROOM_S = 120.0  # a flight that moves may make room for a late one this near
_MENDING_STEPS = 80
_NAMED = 8


def replan(run: PlannerRun, previous: Plan, edited: Collection[str], now: float | None) -> Iterator[Draft]:
    run.narrows_gaps = False
    kept = _still_valid(run.problem, previous, edited, -math.inf if now is None else now)
    undone: set[str] = set()
    near_s = _NEAREST_S if now is None else math.inf
    while True:
        if now is not None:
            _bind_to_past(run, previous, now, undone)
        traffic = _around_missing(run.problem, previous, kept, near_s)
        try:
            _plan_missing(run.problem, traffic, kept)
        except StuckError as stuck:
            undone.add(stuck.args[0])
            kept.pop(list(run.problem.scenario.flight).index(stuck.args[0]), None)
            continue
        if near_s < _NEAR_S and not _is_within(traffic, kept, near_s):
            is_late = any(t.late and t is not kept.get(job) for job, t in traffic.tracks.items())
            near_s = _NEAR_S if is_late or near_s == _NEARER_S else _NEARER_S
            continue
        if now is None:
            _mend(run, traffic, kept)
        tracks = {**kept, **traffic.tracks}
        clashes = [violation.flights for violation in run.checked(list(tracks.values()))[1]]
        # Changed rules can set kept flights against each other. If none is at fault, the reporter refuses it.
        if not clashes or not (_give_way(run, clashes, kept, undone) or near_s < math.inf):
            break
        near_s = math.inf
    yield Draft(list(tracks.values()), unimpeded_bound(run.problem.layout.jobs))
    if undone:
        names = ", ".join(sorted(undone)[:_NAMED]) + (", ..." if len(undone) > _NAMED else "")
        run.notices.append(
            f"The edits do not fit what {len(undone)} flights had done, so those start afresh: {names}."
        )
    if now is not None:
        yield from keep_improving(run, Improver(run, traffic), may_prove=False)
        return
    yield Draft(list(tracks.values()), run.runway_bound)


def _still_valid(problem: Problem, previous: Plan, edited: Collection[str], now: float) -> dict[int, Track]:
    """Return, as tracks, the earlier movements that each still keep the rules on their own."""
    kept, known = {}, ledger.passed(problem, previous) if now == -math.inf else {}
    left_late = _left_late(problem, previous, edited, known)
    for job, flight in zip(problem.layout.jobs, problem.scenario.flights, strict=True):
        movement = previous.movement.get(flight.id)
        if movement is None or (movement.stand, movement.runway) != (flight.stand, flight.runway):
            continue
        entry = known.get(flight.id)
        track = (
            Track(problem.layout, job, entry.places, entry.times)
            if entry
            else track_of(problem, job, movement)
        )
        if track is None or track.start < job.earliest - 1e-3 or track.end < job.end_from - 1e-3:
            continue
        if (entry or problem.is_permitted(track)) and (
            (flight.id not in edited and (not track.late or flight.id in left_late))
            or has_begun(problem, job, movement, now)
        ):
            kept[job.index], problem.unchanged[track] = track, movement
    for index in out_of_order(kept):
        del kept[index]
    return kept


def _left_late(
    problem: Problem, previous: Plan, edited: Collection[str], known: dict[str, ledger.LedgerEntry]
) -> set[str]:
    """Return the flights that were late already, at times at which the edit makes no room for them.

    With no edit at all, every late flight is tried again.
    """
    freed = [m for m in previous.movements if m.flight in edited or m.flight not in known]
    if not freed and len(known) == len(problem.scenario.flights):
        return set()
    return {
        name
        for name, entry in known.items()
        if entry.share.late
        for since in [problem.scenario.rules.window(entry.flight)[0] - _ROOM_S]
        if not any(since < m.end_s and m.start_s < entry.movement.end_s + _ROOM_S for m in freed)
    }


def _bind_to_past(run: PlannerRun, previous: Plan, now: float, undone: set[str]) -> None:
    problem, begun = run.problem, []
    for job, flight in zip(problem.layout.jobs, problem.scenario.flights, strict=True):
        job.past_arcs, job.past_times, job.earliest = [], [], float(problem.scenario.rules.window(flight)[0])
        movement = previous.movement.get(flight.id)
        if movement and has_begun(problem, job, movement, now) and flight.id not in undone:
            is_in_time = start_of(problem, movement) >= job.earliest - 1e-3
            if is_in_time and track_of(problem, job, movement, settled_until(problem, now)):
                begun.append(movement)
            else:
                undone.add(flight.id)
    run.pool.past = Past(now, Plan(tuple(begun)), frozenset(undone))
    problem_with_past(problem, run.pool.past)


def _around_missing(problem: Problem, previous: Plan, kept: dict[int, Track], near_s: float) -> Traffic:
    """Return the kept tracks that a missing flight could meet, if it is delayed at most `near_s`.

    From `_NEAR_S` on, they include those that may have to move for it.
    """
    layout, traffic = problem.layout, Traffic(problem.layout)
    missing = [job for job in layout.jobs if job.index not in kept]
    gap_s, before_s = layout.longest_gap_s, near_s if near_s >= _NEAR_S else 0.0
    spans = [(job.earliest - before_s - gap_s, _seen_until(job, near_s) + gap_s) for job in missing]
    at_stands = {other for job in missing for other in (*ahead_of(job), *behind(job))}
    for index, track in kept.items():
        if (
            near_s == math.inf
            or track.job in at_stands
            or any(since < track.end and track.start < until for since, until in spans)
        ):
            # Read from the plan, so that the result does not depend on what the ledger knew.
            movement = previous.movement[problem.scenario.flights[index].id]
            kept[index] = read = track_along(problem, track.job, movement, track.places) or track
            problem.unchanged[read] = movement
            traffic.add(read)
    return traffic


def _seen_until(job: Job, near_s: float) -> float:
    start = job.latest if near_s >= _NEAR_S else max(job.earliest, job.time)
    return max(start + job.unimpeded_s, job.end_from) + near_s


def _is_within(traffic: Traffic, kept: dict[int, Track], near_s: float) -> bool:
    """Return whether only missing flights have new tracks, and those keep to the time that was looked at."""
    return all(
        index not in kept and not track.late and track.end < _seen_until(track.job, near_s)
        for index, track in traffic.tracks.items()
        if track is not kept.get(index)
    )


def _plan_missing(problem: Problem, traffic: Traffic, kept: dict[int, Track]) -> None:
    """Plan the flights that have no kept track, beginning with those that are under way."""
    missing = [job for job in problem.layout.jobs if job.index not in kept]
    insert(problem, traffic, [job for job in missing if job.past_arcs])
    insert(problem, traffic, [job for job in missing if not job.past_arcs])


def _mend(run: PlannerRun, traffic: Traffic, kept: dict[int, Track]) -> None:
    late = [t.job.latest for job, t in traffic.tracks.items() if t.late and t is not kept.get(job)]
    if not late:
        return
    near = [
        job
        for job, t in traffic.tracks.items()
        if t.late or any(abs(t.start - at) < _NEAR_S / 2 for at in late)
    ]
    stock = stock_of(run.problem, remembers=False)
    Rerouter(run.problem, traffic, near, run.rng, stock).mend(run.budget.steps(_MENDING_STEPS))


def _give_way(
    run: PlannerRun, clashes: list[tuple[str, ...]], kept: dict[int, Track], undone: set[str]
) -> bool:
    """Free one flight of each clash to be planned again, and return whether any was freed.

    A flight that has not begun is chosen, if there is one.
    """
    flight = run.problem.scenario.flight
    jobs = dict(zip(flight, run.problem.layout.jobs, strict=True))
    tied = dict.fromkeys(name for name, job in jobs.items() if job.index in kept or job.past_arcs)
    freed: set[str] = set()
    for flights in clashes:
        # A clash at a stand can be the doing of another flight there.
        stands = {flight[name].stand for name in flights}
        bound = [name for name in flights if name in tied] or [n for n in tied if flight[n].stand in stands]
        if bound and freed.isdisjoint(flights):
            name = min(
                reversed(bound), key=lambda name: (bool(jobs[name].past_arcs), jobs[name].index not in kept)
            )
            freed.add(name)
            if kept.pop(jobs[name].index, None) is None:
                undone.add(name)
    return bool(freed)
