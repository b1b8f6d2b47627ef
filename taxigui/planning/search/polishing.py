"""Improves one slice of a plan in a worker: ruin and recreate, and then CBC retimes and reorders."""

import random
import time
from collections.abc import Iterable, Sequence

from taxigui.planning.budget import Effort
from taxigui.planning.core.layout import Job, Layout
from taxigui.planning.core.track import Packed, Track, unpack
from taxigui.planning.core.traffic import Tracks, Traffic
from taxigui.planning.mip.program import TooLargeError
from taxigui.planning.mip.window import Window
from taxigui.planning.problem import Problem
from taxigui.planning.search.first_plan import by_urgency
from taxigui.planning.search.rerouting import Rerouter, troubled
from taxigui.planning.search.tracing import stock_of
from taxigui.planning.stands import by_runway_time

_STEPS_A_FLIGHT = 25
_HEATS = (5, 10, 25)  # seconds of cost that annealing gives up at first
_ROUNDS = 8
_LATE_HEAT = 150  # making room for a late flight takes large changes
_REROUTING_SHARE = 0.7
_GOOD_GAIN_S = 20.0
_CBC_S_A_FLIGHT = 0.008  # in a shorter task, building the model would take all the time
_WINDOWS = ((10, 0), (7, 0), (5, 1))  # flights, and other routes for each
_STRETCHES = (24, 40, 64)
_UNTIMED_WINDOWS = 2
_REACH_S = 130.0
_NODES = 200


def restore(layout: Layout, packed: Iterable[Packed]) -> Traffic:
    return Traffic(layout, (unpack(layout, entry) for entry in packed))


def polish(
    problem: Problem,
    packed: list[Packed],
    jobs: list[int],
    seed: int,
    effort: Effort,
    cbc: bool,
    afresh: bool,
) -> list[Packed]:
    """Improve the tracks of `jobs` among the tracks around them, and return those that changed.

    `afresh` starts a stretch over. That mostly ends worse, but some part of it may be better than the plan in
    hand could ever become by small steps.
    """
    before, rng = {entry[0]: unpack(problem.layout, entry) for entry in packed}, random.Random(seed)
    plan = Tracks(problem.layout, before.values())
    improve(problem, plan, jobs, rng, effort, cbc, afresh)
    return [track.pack() for job, track in plan.tracks.items() if track is not before[job]]


def retime(problem: Problem, packed: list[Packed], jobs: list[int], effort: Effort) -> list[Packed]:
    """Retime the tracks of `jobs` by the LP alone, and return those that changed.

    This suits many more flights than `polish` does.
    """
    before = [unpack(problem.layout, entry) for entry in packed]
    plan = Tracks(problem.layout, before)
    Rerouter(problem, plan, jobs, random.Random(0), stock_of(problem, effort.timed)).retime(effort.seconds)
    return [new.pack() for old, new in zip(before, plan.tracks.values(), strict=True) if new is not old]


def improve(
    problem: Problem,
    traffic: Tracks,
    jobs: Sequence[int],
    rng: random.Random,
    effort: Effort,
    cbc: bool = True,
    afresh: bool = False,
) -> None:
    deadline, stock = time.monotonic() + effort.seconds, stock_of(problem, effort.timed)
    jobs = _stretch(traffic, jobs, rng) if afresh else jobs
    start = [traffic.tracks[job] for job in jobs]
    order = _fresh_order([track.job for track in start if afresh and not track.job.past_arcs], rng)
    has_windows = cbc and not stock.tracer and effort.seconds >= _CBC_S_A_FLIGHT * len(jobs)
    rerouter = Rerouter(problem, traffic, jobs, rng, stock)
    weight = sum(track.job.weight for track in start) / len(start)
    heat = weight * (_LATE_HEAT if any(track.late for track in start) else rng.choice(_HEATS))
    steps = effort.share(_REROUTING_SHARE if has_windows else 1).progress(_STEPS_A_FLIGHT * len(jobs))
    rerouter.run(steps, heat, _ROUNDS, order)
    if cbc and len(jobs) == len(traffic.tracks):
        rerouter.retime(effort.seconds)
    gain = sum(track.score - traffic.tracks[track.job.index].score for track in start)
    if not has_windows or (effort.timed and _GOOD_GAIN_S * weight < gain < problem.layout.late_cost):
        return  # while re-routing gains this well it is the better use of time
    try:
        Window(traffic, {}, jobs, _REACH_S).improve(deadline - time.monotonic(), _NODES)
        for _ in Effort(deadline - time.monotonic()).progress(_UNTIMED_WINDOWS):
            _window(traffic, rerouter, rng).improve(deadline - time.monotonic(), _NODES)
    except TooLargeError:
        pass  # what re-routing gained still stands


def _stretch(traffic: Tracks, jobs: Sequence[int], rng: random.Random) -> Sequence[int]:
    size = rng.choice(_STRETCHES)
    centre = jobs.index(troubled(traffic, jobs, rng).job.index)
    return jobs[max(0, min(len(jobs) - size, centre - size // 2)) :][:size]


def _fresh_order(jobs: list[Job], rng: random.Random) -> list[Job]:
    """Sort the jobs as the first plan does or as the second does, chosen at random."""
    if rng.random() < 0.5:
        return by_urgency(jobs)
    return by_runway_time(jobs)


def _window(traffic: Tracks, rerouter: Rerouter, rng: random.Random) -> Window:
    """Build a MIP of a long row of flights on their routes, or of a short row with a choice of routes."""
    row: list[Track] = sorted((traffic.tracks[job] for job in rerouter.jobs), key=lambda track: track.turn)
    size, choices = rng.choice(_WINDOWS)
    first = max(
        0, min(len(row) - size, row.index(troubled(traffic, rerouter.jobs, rng)) - rng.randrange(size))
    )
    free = {
        track.job.index: rerouter.other_routes(track.job.index, choices)
        for track in row[first : first + size]
    }
    return Window(
        traffic, free, [track.job.index for track in row[max(0, first - 6) : first + size + 12]], _REACH_S
    )
