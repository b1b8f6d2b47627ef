"""Assumed flights, for those that BTS omits: foreign, cargo, private and small regional ones."""

import random
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from taxigui.formats.schedules.options import Schedule
from taxigui.messages import counted
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Rules, limits
from taxigui.model.aircraft import known_types
from taxigui.model.operations import by_hour
from taxigui.model.wake import usual_class

PREFIX = "assumed-"
_SCATTER_S = 900
_HEAVY_EVERY = 6  # an assumption


def unrecorded(flights: Sequence[Flight], rules: Rules, draw: int = 0) -> list[Flight]:
    """Make the rules' share more flights of each kind, whose times and directions follow these flights'."""
    found, share, chance = [], rules.operations.unrecorded_share, random.Random(draw)
    for kind in (DEPARTURE, ARRIVAL):
        own = sorted((flight for flight in flights if flight.kind == kind), key=lambda flight: flight.time)
        count, first_heavy = round(share * len(own)), chance.randrange(_HEAVY_EVERY)
        hourly = rules.operations.unrecorded_by_hour if kind == DEPARTURE else {}
        weights = by_hour(hourly or {"0": 1}, [flight.time for flight in own])
        summed = np.cumsum(weights if weights.any() else weights + 1)
        for number in range(count):
            like = own[summed.searchsorted((number + chance.random()) * summed[-1] / count)]
            time = min(limits.LATEST_S, max(0, round(like.time + chance.uniform(-_SCATTER_S, _SCATTER_S))))
            table, is_heavy = rules.wake_table(like), number % _HEAVY_EVERY == first_heavy
            wake_class = known_types()["B763"].wake_class(table) if is_heavy else usual_class(table)
            name, bearing_deg = f"{PREFIX}{kind}-{number + 1}", chance.choice(own).bearing_deg
            found.append(Flight(name, kind, wake_class, "", "", time, bearing_deg=bearing_deg))
    return found


def with_unrecorded(schedule: Schedule, rules: Rules) -> Schedule:
    """A calibrated airport's queues need them. Any schedule but BTS is taken to be whole."""
    if not (schedule.taxi_s and rules.is_realistic and (more := unrecorded(schedule.flights, rules))):
        return schedule
    flights = tuple(sorted((*schedule.flights, *more), key=lambda flight: flight.time))
    return replace(
        schedule, flights=flights, notices=(*schedule.notices, unrecorded_notice(len(more), rules))
    )


def unrecorded_notice(count: int, rules: Rules) -> str:
    return (
        f"BTS omits foreign, cargo, private and small regional flights, so {counted(count, 'flight')} more "
        f"({rules.operations.unrecorded_share:.0%}, by unrecorded_share) are assumed, named {PREFIX}…."
    )
