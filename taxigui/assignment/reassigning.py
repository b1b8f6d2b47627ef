"""Gives up the stands and runways that a schedule names, where they are closed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from taxigui.assignment.openings import Openings
from taxigui.messages import counted, listed
from taxigui.model import Flight
from taxigui.model.conditions import Closure
from taxigui.model.visits import Visit, visits


def without_closed(
    flights: Sequence[Flight], openings: Openings
) -> tuple[list[Flight], dict[str, list[Closure]]]:
    """Blank as few closed stands and runways as lets each flight keep its window.

    Return the flights and, by the id of each that changed, the closures to blame.
    """
    changed: dict[str, Flight] = {}
    causes: dict[str, list[Closure]] = {}
    for visit in visits(flights):
        for old, new in zip(visit.flights, _freed(visit, openings), strict=True):
            if new != old:
                on_stand = [closure for closure in openings.during_stay(visit) if closure.stand == old.stand]
                others = (closure for flight in visit.flights for closure in openings.in_the_way(flight))
                changed[old.id], causes[old.id] = new, on_stand or openings.in_the_way(old) or list(others)
    return [changed.get(flight.id, flight) for flight in flights], causes


def reassignment_notices(
    given: Sequence[Flight], done: Sequence[Flight], causes: Mapping[str, Sequence[Closure]]
) -> Iterator[str]:
    moves: dict[str, list[str]] = {}
    for old, new in zip(given, done, strict=True):
        pairs = ((old.stand, new.stand), (old.runway, new.runway))
        if told := " and ".join(f"from {was} to {now}" for was, now in pairs if was not in ("", now)):
            names = listed(dict.fromkeys(closure.name for closure in causes[old.id]), most=3)
            moves.setdefault(names, []).append(f"{old.id} {told}")
    for names, moved in moves.items():
        yield f"The closure of {names} reassigns {counted(len(moved), 'flight')}: {listed(moved, most=6)}."


def _freed(visit: Visit, openings: Openings) -> list[Flight]:
    flights = list(visit.flights)
    may_move = not any(flight.is_tow for flight in flights)  # a tow's stands are its whole purpose
    closed = {closure.stand for closure in openings.during_stay(visit)} if may_move else set()
    freed = [
        _least_freed(replace(f, stand="") if f.stand in closed else f, openings, may_move) for f in flights
    ]
    given_up = {old.stand for old, new in zip(flights, freed, strict=True) if not new.stand}
    return [replace(flight, stand="") if flight.stand in given_up else flight for flight in freed]


def _least_freed(flight: Flight, openings: Openings, may_move: bool) -> Flight:
    """Blank the flight's runway, stand or both, whichever first gets it past the closures.

    Where nothing would help, or no closure is at fault, it keeps what it names.
    """
    if flight.is_tow or not openings.in_the_way(flight) or not _ends(flight, openings):
        return flight
    options = [flight, replace(flight, runway="")]
    options += [replace(option, stand="") for option in options if may_move]
    usable = (o for o in options if openings.stands(o, _ends(o, openings), may_wait=True).any())
    return next(usable, flight) if openings.has_route(flight, _ends(flight, openings)) else flight


def _ends(flight: Flight, openings: Openings) -> list[str]:
    return [flight.runway] if flight.runway else openings.reach.ends_for(flight.kind)
