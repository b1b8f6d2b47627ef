"""Makes sure that an aircraft leaves from the stand that it came to, unless it is towed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from taxigui.messages import counted, listed
from taxigui.model import Flight
from taxigui.model.visits import visits


def at_one_stand(given: Sequence[Flight], planned: Sequence[Flight]) -> list[Flight]:
    """Give both flights of a turnaround one stand, where a plan filled in a blank with two.

    The checker then rejects the plan's second stand.
    """
    blank = {flight.id for flight in given if not flight.stand}
    stands = {}
    for arrival, departure in splits(planned):
        if departure.id in blank:
            stands[departure.id] = arrival.last_stand
        elif arrival.id in blank:
            stands[arrival.id] = departure.stand
    return [replace(flight, stand=stands[flight.id]) if flight.id in stands else flight for flight in planned]


def notices(flights: Sequence[Flight], opening: str = "Warning: there") -> Iterator[str]:
    if split := [f"{a.id} at {a.last_stand} and {d.id} at {d.stand}" for a, d in splits(flights)]:
        yield (
            f"{opening} are two stands, and no tow, for {counted(len(split), 'turnaround')}: "
            f"{listed(split, '; ', most=4)}. Such an aircraft changes stands at no cost and in nobody's way. "
            "Give both flights one stand, or add the tow in the realistic profile."
        )


def splits(flights: Sequence[Flight]) -> Iterator[tuple[Flight, Flight]]:
    """Yield the arrival and the departure of each turnaround that changes stands with no tow."""
    for visit in visits(flight for flight in flights if flight.tail):
        if visit.arrival and visit.departure and visit.arrival.last_stand != visit.departure.stand:
            yield visit.arrival, visit.departure
