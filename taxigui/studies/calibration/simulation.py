"""Running recorded days with `controller`, quickly. Nothing here is checked, so no plan leaves it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import mean, median
from typing import NamedTuple

from taxigui.assignment import assign
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules, Scenario
from taxigui.model.records import Record, Records
from taxigui.model.times import DAY_S
from taxigui.motion.kinetics import taxi_span
from taxigui.processes import Worker

_DAY_BEGINS_S = 3 * 3600
_LEAST_BATCH, _MOST_FLIGHTS = 300, 5000
_MOST_WORKERS = 4


@dataclass(frozen=True)
class Setup:
    """An airport, its rules, and the runways that it uses for flights that name none."""

    network: Network
    rules: Rules
    depart: tuple[str, ...] = ()
    arrive: tuple[str, ...] = ()

    def scenario(self, flights: Sequence[Flight]) -> Scenario:
        return assign(self.network, flights, self.rules, depart=self.depart, arrive=self.arrive)


class Flown(NamedTuple):
    """`flight` has its stand and runway, and `start_s` is its off-block or touchdown.

    `wait_s` is the part of `taxi_s` that the traffic caused.
    """

    flight: Flight
    nodes: tuple[str, ...]
    start_s: float
    taxi_s: float
    wait_s: float


def batches(records: Records) -> list[list[Record]]:
    """A day each, parted in the quiet of the night. Days with few flights are joined."""
    found: list[list[Record]] = []
    for _, group in groupby(records.records, lambda record: (record.flight.time - _DAY_BEGINS_S) // DAY_S):
        day = list(group)
        if found and min(len(found[-1]), len(day)) < _LEAST_BATCH:
            found[-1] += day
        else:
            found.append(day)
    return found


def typical_days(days: list[list[Record]]) -> list[list[Record]]:
    """As many days as can be simulated in time: the full ones with the most usual taxi times."""

    def means(records: Sequence[Record]) -> list[float]:
        kinds = ([r.taxi_s for r in records if r.taxi_s and r.flight.kind == k] for k in (DEPARTURE, ARRIVAL))
        return [mean(times or [1]) for times in kinds]

    usual, full = means([record for day in days for record in day]), median(map(len, days)) / 2
    chosen: list[list[Record]] = []
    for day in sorted(
        (day for day in days if any(record.taxi_s for record in day)),
        key=lambda day: (
            len(day) < full,
            sum(abs(a / b - 1) for a, b in zip(means(day), usual, strict=True)),
        ),
    ):
        if not chosen or sum(map(len, chosen)) + len(day) <= _MOST_FLIGHTS:
            chosen.append(day)
    return chosen


def simulate(setup: Setup, flights: Sequence[Flight]) -> list[Flown]:
    from taxigui.planning.methods.runway_order import (
        runway_order_tracks,
    )  # the window does not need the planners
    from taxigui.planning.problem import Problem

    problem = Problem(scenario := setup.scenario(flights))
    plan = problem.plan(runway_order_tracks(problem))
    found = []
    for flight in scenario.flights:
        start, end = taxi_span(scenario, movement := plan.movement[flight.id])
        wait_s = max(0.0, end - start - problem.routes.unimpeded_s(flight))
        found.append(Flown(flight, movement.nodes, start, end - start, wait_s))
    return found


class Simulator:
    """Several days run side by side, each in a process."""

    def __init__(self, days: Sequence[Sequence[Record]]) -> None:
        self._days = [[record.flight for record in day] for day in days]
        count = min(len(days), os.cpu_count() or 1, _MOST_WORKERS)
        self._workers = [Worker() for _ in range(count)] if count > 1 else []

    def run(self, setup: Setup) -> list[Flown]:
        if not self._workers:
            return [flown for day in self._days for flown in simulate(setup, day)]
        turns = [self._workers[index % len(self._workers)] for index in range(len(self._days))]
        for worker, day in zip(turns, self._days, strict=True):
            worker.call(simulate, setup, day)
        found = []
        for reply in (worker.replies.get() for worker in turns):
            if reply.kind == "failed":
                raise reply.value
            found += reply.value
        return found

    def close(self) -> None:
        for worker in self._workers:
            worker.close()
