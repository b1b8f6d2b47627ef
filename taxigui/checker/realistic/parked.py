"""Checks, with stand occupancy, that no moving aircraft touches a parked one (rule 10)."""

from collections.abc import Container, Iterator

import numpy as np
import shapely

from taxigui.checker.realistic.clearance import outlines, radii_m
from taxigui.checker.realistic.motion_rules import node_near
from taxigui.checker.stand_use import stand_uses
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Plan, Scenario
from taxigui.motion.kinetics import taxi_span, trajectory_of
from taxigui.motion.trajectory import Trajectory


def parked(scenario: Scenario, plan: Plan, sound: Container[str] = ()) -> Iterator[Violation]:
    """Report each moving aircraft that touches a parked one at some whole second.

    An aircraft is parked as its arrival left it or, if it has none, as its departure finds it.
    """
    if not scenario.rules.stand_occupancy or len(plan.movements) < 2:
        return
    starts, ends = np.array([taxi_span(scenario, movement) for movement in plan.movements]).T
    is_fresh = np.array([movement.flight not in sound for movement in plan.movements])
    uses = [
        (use, is_tested)
        for use in stand_uses(scenario, plan)
        for is_new in [not all(name in sound for name in use.flights)]
        if (is_tested := (starts < use.end_s) & (ends > use.start_s) & (is_fresh | is_new)).any()
    ]
    if not uses:
        return
    needed = np.flatnonzero(np.any([is_tested for _, is_tested in uses], axis=0))
    movers = [trajectory_of(scenario, plan.movements[index]) for index in needed]
    owners = np.repeat(np.arange(len(movers)), [len(mover.times_s) for mover in movers])
    times, points = np.concatenate([m.times_s for m in movers]), np.concatenate([m.points for m in movers])
    order = np.argsort(times, kind="stable")
    owners, times, points = owners[order], times[order], points[order]
    radii = radii_m(*np.array([_size(mover) for mover in movers]).T)
    for use, is_tested in uses:
        own, at = trajectory_of(scenario, plan.movement[use.flights[0]]), -1 if use.has_arrival else 0
        first, last = times.searchsorted((use.start_s + TOLERANCE_S, use.end_s - TOLERANCE_S))
        reach_m, gaps_m = radii_m(*_size(own)), np.abs(points[first:last] - own.points[at])
        rows = first + np.flatnonzero(gaps_m < reach_m + radii.max())
        rows = rows[is_tested[needed[owners[rows]]] & (gaps_m[rows - first] < reach_m + radii[owners[rows]])]
        outline = _outlines(own, np.array([at]))[0]
        for owner in np.unique(owners[rows]).tolist():
            if (mover := movers[owner]).flight in use.flights:
                continue
            seconds = (times[rows[owners[rows] == owner]] - mover.times_s[0]).astype(int)
            for second in seconds[shapely.intersects(outline, _outlines(mover, seconds))][:1].tolist():
                cause = f"{mover.flight} runs into {own.flight}, which is parked at stand {use.stand}"
                place, time_s = f"node {node_near(mover, second)}", float(mover.times_s[second])
                yield Violation(10, (mover.flight, own.flight), place, time_s, cause)


def _size(motion: Trajectory) -> tuple[float, float]:
    return motion.course.aircraft.length_m, motion.course.aircraft.wingspan_m


def _outlines(motion: Trajectory, seconds: np.ndarray) -> np.ndarray:
    axes = np.exp(1j * np.radians(90 - motion.headings_deg[seconds]))
    return outlines(motion.points[seconds], axes, *np.array(_size(motion))[:, None])
