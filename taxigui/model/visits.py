"""An aircraft's stay at a stand: a turnaround, or a flight with no partner."""

from collections.abc import Iterable
from dataclasses import dataclass

from taxigui.model.flights import Flight


@dataclass(frozen=True)
class Visit:
    """It lasts from in-block to pushback. A flight with no partner is there for the minimum ground time.

    A tow is the `departure` of one visit and the `arrival` of the next.
    """

    arrival: Flight | None
    departure: Flight | None

    @property
    def flights(self) -> tuple[Flight, ...]:
        return tuple(flight for flight in (self.arrival, self.departure) if flight)

    @property
    def stand(self) -> str:
        return self.arrival.last_stand if self.arrival else self.flights[0].stand

    def margins(self, min_ground_s: float) -> tuple[float, float]:
        """How long it lasts before its first flight is at the stand, and after its last."""
        return (0.0 if self.arrival else min_ground_s, 0.0 if self.departure else min_ground_s)


def visits(flights: Iterable[Flight]) -> list[Visit]:
    """Join the flights into visits: a turnaround, or a lone arrival or departure.

    A departure is the partner of the arrival of its tail that comes just before it.
    """
    found: list[Visit] = []
    parked: dict[str, int] = {}
    for flight in sorted(flights, key=lambda flight: (flight.time, flight.is_departure, flight.is_tow)):
        index = parked.pop(flight.tail, None)
        if not flight.is_arrival and index is not None:
            found[index] = Visit(found[index].arrival, flight)
        elif not flight.is_arrival:
            found.append(Visit(None, flight))
        if not flight.is_departure:
            if flight.tail:
                parked[flight.tail] = len(found)
            found.append(Visit(flight, None))
    return found
