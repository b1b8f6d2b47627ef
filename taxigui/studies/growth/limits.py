"""Finds which runs out first as traffic grows: the runways, the taxiways or the stands."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from taxigui.operations.bookings import CROSSING, LANDING, TAKE_OFF
from taxigui.operations.core.surface import TRAFFIC
from taxigui.operations.simulator import Draw
from taxigui.operations.trips import STAND, Operated, Wait

if TYPE_CHECKING:
    from taxigui.studies.growth.findings import Level

RUNWAYS, TAXIWAYS, STANDS = "runways", "taxiways", "stands"
CAUSES = {RUNWAYS: "runway_delay_s", TAXIWAYS: "taxiway_delay_s", STANDS: "stand_delay_s"}
_OF_WAIT = {TAKE_OFF: RUNWAYS, LANDING: RUNWAYS, CROSSING: RUNWAYS, TRAFFIC: TAXIWAYS, STAND: STANDS}
# One that has stood within this time is only moving up its queue.
_MOVING_UP_S = 60.0


def delay_by_cause(draw: Draw) -> dict[str, float]:
    """Divide a day's delay among the runways, the taxiways and the stands.

    Detours count for the taxiways. Slots, closures and de-icing count for none of the three.
    """
    flights, totals = {each.flight.id: each for each in draw.flights}, dict.fromkeys(CAUSES.values(), 0.0)
    for each in (each for each in draw.flights if not each.flight.is_tow):
        for wait in each.waits:
            if limit := _OF_WAIT.get(_root_cause(wait, flights)):
                totals[CAUSES[limit]] += wait.seconds
        totals[CAUSES[TAXIWAYS]] += max(0.0, each.delay_s - sum(wait.seconds for wait in each.waits))
    return totals


def _root_cause(wait: Wait, flights: Mapping[str, Operated]) -> str:
    """Follow a wait for traffic to the head of its queue, and return what that aircraft waits for."""
    seen: set[str] = set()
    time_s = wait.start_s + wait.seconds / 2
    while wait.cause == TRAFFIC and wait.other in flights and wait.other not in seen:
        seen.add(wait.other)
        leader = flights[wait.other]
        apart = [
            (max(0.0, own.start_s - time_s, time_s - own.start_s - own.seconds), own)
            for own in leader.waits
            if own.start_s >= leader.movement.start_s
        ]
        gap_s, nearest = min(apart, default=(math.inf, wait))
        if gap_s > _MOVING_UP_S:
            break
        wait, time_s = nearest, min(max(time_s, nearest.start_s), nearest.start_s + nearest.seconds)
    return wait.cause


def first_at(points: Sequence[tuple[float, float]], target: float) -> float | None:
    """Return the level at which a figure first reaches the target, by linear interpolation."""
    if points and points[0][1] >= target:
        return points[0][0]
    for (low, before), (high, after) in pairwise(points):
        if after >= target:
            return round(low + (high - low) * (target - before) / (after - before), 3)
    return None


def stands_last_until(levels: "Sequence[Level]") -> tuple[float, float] | None:
    """Return the last level at which the stands suffice, and the first at which an aircraft a day finds none.

    The shortage is nothing up to some point between them, so no line can be read off.
    """
    pairs = pairwise([levels[0], *levels])
    return next(((low.level, high.level) for low, high in pairs if (high.no_stand or 0) >= 1), None)


def runs_out(levels: "Sequence[Level]", delay_s: float) -> dict[str, float | None]:
    """Return the traffic level at which runways, taxiways and stands each run out, the lowest first.

    Where the whole delay reaches `delay_s`, its largest cause has run out. Another has once its own part
    reaches that, and the stands also once an aircraft a day finds none.
    """

    def points(key: str) -> list[tuple[float, float]]:
        return [(row.level, getattr(row, key)) for row in levels]

    found = {name: first_at(points(key), delay_s) for name, key in CAUSES.items()}
    if (whole := first_at(points("mean_delay_s"), delay_s)) is not None:
        found[max(CAUSES, key=lambda name: float(np.interp(whole, *np.transpose(points(CAUSES[name])))))] = (
            whole
        )
    if between := stands_last_until(levels):
        found[STANDS] = min(found[STANDS] or math.inf, round(sum(between) / 2, 3))
    return dict(sorted(found.items(), key=lambda pair: pair[1] or math.inf))
