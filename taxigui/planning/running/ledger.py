"""Remembers the last plan that the checker passed on an airport, so that only changes need checking."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

from taxigui.analysis.metrics import Share, share_of
from taxigui.analysis.timings import open_routes
from taxigui.model import Flight, Movement, Plan
from taxigui.planning.core.layout import Place
from taxigui.planning.core.track import Track
from taxigui.planning.problem import Problem
from taxigui.routes import RouteMap


@dataclass(frozen=True, slots=True)
class LedgerEntry:
    flight: Flight
    movement: Movement
    places: list[Place]
    times: list[float]
    share: Share


@dataclass(frozen=True)
class _Ledger:
    terms: str
    places: list[Place]
    entries: dict[str, LedgerEntry]


# A route map stands for one network, one set of rules and one list of events.
_ledgers: WeakKeyDictionary[RouteMap, _Ledger] = WeakKeyDictionary()


def passed(problem: Problem, plan: Plan) -> dict[str, LedgerEntry]:
    """Return, by flight, the plan's movements that the last checked plan had too, for unchanged flights."""
    ledger, flight = _ledgers.get(problem.routes), problem.scenario.flight
    if ledger is None or ledger.places is not problem.layout.places or ledger.terms != _terms(problem):
        return {}
    return {
        movement.flight: entry
        for movement in plan.movements
        if (entry := ledger.entries.get(movement.flight))
        and (entry.movement, entry.flight) == (movement, flight.get(movement.flight))
    }


def enter(problem: Problem, tracks: list[Track], plan: Plan, known: dict[str, LedgerEntry]) -> list[Share]:
    """Record a plan that has passed, given what `passed` knew of it, and return each movement's share."""
    scenario, entries = problem.scenario, dict(known)
    opened = open_routes(scenario.network, scenario.rules, scenario.events)
    for track in tracks:
        flight = scenario.flights[track.job.index]
        if flight.id not in known:
            movement = plan.movement[flight.id]
            share = share_of(scenario, movement, problem.routes, opened)
            entries[flight.id] = LedgerEntry(flight, movement, track.places, track.times, share)
    _ledgers[problem.routes] = _Ledger(_terms(problem), problem.layout.places, entries)
    return [entries[movement.flight].share for movement in plan.movements]


def _terms(problem: Problem) -> str:
    """Return the rules and deadlines as text, since a caller could change the rules' tables in place."""
    return repr((problem.scenario.rules, problem.scenario.finish_by))
