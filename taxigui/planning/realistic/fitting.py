"""Works out what each flight's job needs to know of the airport, and keeps that for the next problem.

An edit changes a flight or two, so nearly all of it is the same again.
"""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from taxigui.model import Flight, Scenario
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.model.courses import departure_course
from taxigui.motion.sizes import Size, size_of
from taxigui.planning.core.layout import FOREVER, End, Place, Resource, Stream
from taxigui.planning.realistic.dependencies import Dependencies
from taxigui.routes import RealisticRoutes
from taxigui.routes.ways import Move


class JobTerms(NamedTuple):
    """The fields of a realistic job that do not depend on the other flights."""

    stream: Stream
    first_place: int
    first_arcs: list[Place]
    unimpeded_s: float
    usual_charge: float
    roll_s: float
    starts: dict[int, End]
    finishes: dict[int, End]
    speed_mps: float
    pads: set[int]
    deice_s: float
    fix: Resource | None


class Fitting:
    """Holds the runway resources of one mix of flights, and the terms of each flight's job among them."""

    def __init__(self, places: list[Place], sizes: list[Size], runways: Dependencies) -> None:
        self.places, self.runways = places, runways
        self.terms: dict[Flight, JobTerms] = {}
        self._first_place = {size: k * len(places) // len(sizes) for k, size in enumerate(sizes)}
        self._ends: dict[object, dict[int, End]] = {}

    def turn_to(self, routes: RealisticRoutes, flights: Sequence[Flight]) -> None:
        """Make `terms` hold just these flights."""
        self.terms = {flight: self.terms.get(flight) or self._terms(routes, flight) for flight in flights}

    def _terms(self, routes: RealisticRoutes, flight: Flight) -> JobTerms:
        aircraft, stream = airframe(flight, routes.rules), self.runways.stream(flight)
        first, starts, errand = (
            self._first_place[size_of(aircraft)],
            routes.starts(flight),
            routes.errand(flight),
        )
        key = stream, aircraft, tuple(starts.items()) if flight.is_arrival else ()
        if not flight.is_tow and key not in self._ends:
            self._ends[key] = self._runway_ends(routes, flight, aircraft)
        return JobTerms(
            stream,
            first,
            [self.places[first + arc] for arc in routes.first_arcs(flight)],
            routes.least(flight)[1],
            routes.usual_charge_s(flight),
            routes.take_off_s(flight),
            self._ends[key] if flight.is_arrival else _at_stand(starts, stream),
            self._ends[key] if flight.is_departure else _at_stand(routes.finishes(flight), stream),
            float(min(FOREVER, errand.gait.speed_mps)),
            set(errand.pads),
            float(errand.stop_s),
            self.runways.fix(flight),
        )

    def _runway_ends(self, routes: RealisticRoutes, flight: Flight, aircraft: AircraftType) -> dict[int, End]:
        ends = {}
        for number, move in (routes.finishes if flight.is_departure else routes.starts)(flight).items():
            arc = routes.arcs[number]
            if flight.is_departure:
                ends[number] = End(*move, 0.0, self.runways.stream_from(flight, arc.target))
            else:
                roll = routes.runways.landing(flight.runway, (arc.source, arc.target), aircraft)
                ends[number] = End(*move, roll.seconds, self.runways.stream(flight))
        return ends


_last: WeakKeyDictionary[RealisticRoutes, tuple[str, dict[Flight, object], Fitting]] = WeakKeyDictionary()


def fitting_of(
    scenario: Scenario,
    routes: RealisticRoutes,
    places: list[Place],
    sizes: list[Size],
    variants: Sequence[Flight],
) -> Fitting:
    """Return the fitting of the flights and their variants: the last one, if their mix is the same."""
    flights = (*scenario.flights, *variants)
    # The rules go in as text, since a caller could change their tables in place.
    rules = repr(scenario.rules)
    known_rules, known, fitting = _last.get(routes, ("", {}, None))
    known = known if known_rules == rules else {}
    mix = {flight: known.get(flight) or _at_runway(scenario, flight) for flight in flights}
    if fitting is None or fitting.places is not places or set(known.values()) != set(mix.values()) or not mix:
        fitting = Fitting(places, sizes, Dependencies(scenario, routes, places, variants))
    _last[routes] = rules, mix, fitting
    fitting.turn_to(routes, flights)
    return fitting


def _at_runway(scenario: Scenario, flight: Flight) -> object:
    """Return all that `Dependencies` reads of a flight."""
    return (
        flight.runway,
        flight.kind,
        flight.wake_class,
        airframe(flight, scenario.rules),
        scenario.conditions.may_meet_instrument(flight),
        departure_course(flight, scenario.rules) if flight.is_departure else None,
    )


def _at_stand(moves: dict[int, Move], stream: Stream) -> dict[int, End]:
    return {arc: End(*move, 0.0, stream) for arc, move in moves.items()}
