"""Makes one run of a capacity study: operates, checks and measures some hours of synthetic traffic."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from statistics import fmean

import numpy as np

from taxigui.analysis.timings import flight_delay_s
from taxigui.assignment.paths import Use
from taxigui.checker import check
from taxigui.model import ARRIVAL, DEPARTURE, Plan, Scenario
from taxigui.operations.bookings import CROSSING, LANDING, TAKE_OFF
from taxigui.operations.control import Control
from taxigui.operations.draws import Chance
from taxigui.operations.simulator import Simulator
from taxigui.operations.trips import Operated
from taxigui.planning.methods.fcfs import fcfs_tracks
from taxigui.planning.problem import Problem
from taxigui.routes import routes_of
from taxigui.studies.capacity.declaring import SCATTER_S, SUSTAINED_H
from taxigui.studies.capacity.demand import KINDS, Demand
from taxigui.studies.capacity.feeding import Feeder
from taxigui.studies.capacity.losses import CAUSES, IDLE, Served, losses
from taxigui.studies.capacity.usage import uses_of
from taxigui.studies.shared.measuring import require_safe, shifted
from taxigui.studies.shared.running import Figures

# Flights an hour for each end and kind. Infinity keeps them always waiting.
Offer = Mapping[Use, float]
_START_S = 3600.0
# Neither the first minutes nor the last have all their traffic.
_WARM_UP_S, _MEASURED_S, _COOL_DOWN_S = 1500, 3600, 1200
# More than any runway takes. Arrivals begin later, since the first departures have to taxi out.
_ENDLESS_PER_H, _BEGINS_S = {ARRIVAL: 60.0, DEPARTURE: 100.0}, {ARRIVAL: 600.0, DEPARTURE: 0.0}
_CLASSIC_FLIGHTS, _CLASSIC_EVERY_S = 100, 15.0


def saturate(demand: Demand, offer: Offer, draws: int, seed: int) -> Figures:
    """Measure the flights an hour by kind and by runway end, and how the busiest end's time was spent.

    `uses` has the exit or entry and the occupancy of every flight that was counted.
    """
    spent, rates, uses = defaultdict[Use, Counter[str]](Counter), defaultdict[Use, list[float]](list), []
    for draw in range(draws):
        scenario = demand.schedule(_times(offer, demand.rules.is_realistic), f"{seed} {draw}")
        from_s = _START_S + _WARM_UP_S
        until_s = from_s + _MEASURED_S
        end_s = until_s + _COOL_DOWN_S
        scenario, plan, served = _operated(scenario, seed, draw, Feeder((until_s, end_s)), end_s)
        times = {use: [s.time_s for s in served if (s.flight.kind, s.flight.runway) == use] for use in offer}
        if not demand.rules.is_realistic:  # its queues are finite, and the first to run out ends the trial
            until_s = min(until_s, *(own[-1] for own in times.values()))
            from_s = min(from_s, (_START_S + until_s) / 2)
        for use, own in times.items():
            rates[use].append(_count_between(own, from_s, until_s) * 3600 / (until_s - from_s))
        for use, seconds in losses(scenario, plan, served, from_s, until_s).items():
            spent[use].update(seconds)
        uses += uses_of(scenario, plan, [s.flight for s in served if from_s <= s.time_s <= until_s])
    fed = [use for use in spent if offer[use] == max(map(offer.__getitem__, spent))]
    busiest = min(fed, key=lambda use: (spent[use][IDLE], -fmean(rates[use])), default=next(iter(offer)))
    return {
        **{kind: [sum(rates[u][n] for u in offer if u[0] == kind) for n in range(draws)] for kind in KINDS},
        "ends": [[*use, fmean(own)] for use, own in rates.items()],
        "end": busiest[1],
        "shares": {cause: spent[busiest][cause] / (spent[busiest].total() or 1) for cause in CAUSES},
        "uses": uses,
    }


def sustain(demand: Demand, offer: Offer, draws: int, seed: int) -> Figures:
    """Measure each kind's mean delay, when an even schedule is kept up for hours with no metering."""
    delays_s = defaultdict(list)
    for draw in range(draws):
        times = {}
        for use, per_h in offer.items():
            rng = random.Random(f"{seed} {draw} {use} times")
            first, count = rng.random(), int(SUSTAINED_H * per_h + rng.random())
            slots = (_START_S + (first + n) * 3600 / per_h for n in range(count))
            times[use] = [round(slot_s + rng.uniform(-SCATTER_S, SCATTER_S)) for slot_s in slots]
        *_, served = _operated(demand.schedule(times, f"{seed} {draw}"), seed, draw, Control())
        for each in served:
            delays_s[each.flight.kind].append(each.delay_s)
    return {kind: fmean(delays_s[kind] or [0.0]) for kind in KINDS}


def _times(offer: Offer, is_realistic: bool) -> dict[Use, list[float]]:
    """Time the flights on offer. In the classic profile all wait, in an order that keeps their ratio."""
    if not is_realistic:
        shares = {use: per_h / max(offer.values()) for use, per_h in offer.items()}
        return {
            use: [_START_S + n * _CLASSIC_EVERY_S / share for n in range(math.ceil(_CLASSIC_FLIGHTS * share))]
            for use, share in shares.items()
        }
    times, until_s = {}, _START_S + _WARM_UP_S + _MEASURED_S + _COOL_DOWN_S
    for number, (use, per_h) in enumerate(offer.items()):
        every_s = 3600 / min(per_h, _ENDLESS_PER_H[use[0]])
        first_s = _START_S + _BEGINS_S[use[0]] + every_s * number / len(offer)
        times[use] = np.arange(first_s, until_s, every_s).round().tolist()
    return times


def _operated(
    scenario: Scenario, seed: int, draw: int, control: Control, until_s: float = math.inf
) -> tuple[Scenario, Plan, list[Served]]:
    """Run the flights with the simulator's tower, or in the classic profile first come, first served."""
    if scenario.rules.is_realistic:
        day = Simulator(scenario, Chance(punctuality=0)).draw(seed, draw, control, until_s=until_s)
        scenario, plan, served = day.scenario, day.plan, list(map(_served, day.flights))
    else:
        scenario, plan, served = _planned(scenario)
    require_safe(check(scenario, plan, allow_late=True), seed, draw)
    return scenario, plan, sorted(served, key=lambda each: each.time_s)


def _served(operated: Operated) -> Served:
    flight, waits, delay_s = operated.flight, operated.waits, operated.delay_s
    if flight.is_arrival:
        return Served(flight, operated.start_s, operated.ready_s, not operated.go_arounds, delay_s)
    has_queued = bool(waits) and waits[-1].cause in (TAKE_OFF, LANDING, CROSSING)
    return Served(flight, operated.movement.end_s, operated.movement.end_s - delay_s, has_queued, delay_s)


def _planned(scenario: Scenario) -> tuple[Scenario, Plan, list[Served]]:
    """Plan first come, first served, with each flight's time taken as its turn at the runway."""
    routes, turns_s = routes_of(scenario), {flight.id: flight.time for flight in scenario.flights}
    flights = tuple(shifted(f, -routes.unimpeded_s(f) * f.is_departure) for f in scenario.flights)
    problem, served = Problem(replace(scenario, flights=flights)), []
    plan = problem.plan(fcfs_tracks(problem))
    for flight in flights:
        movement = plan.movement[flight.id]
        time_s = movement.start_s if flight.is_arrival else movement.end_s
        delay_s = flight_delay_s(flight, movement.end_s, routes.unimpeded_s(flight))
        served.append(Served(flight, time_s, turns_s[flight.id], False, delay_s))
    return problem.scenario, plan, served


def _count_between(times: list[float], start_s: float, end_s: float) -> float:
    """Count the times within a span, with the fractions of the gaps at either end."""
    return float(np.diff(np.interp([start_s, end_s], times, range(len(times))))[0]) if times else 0.0
