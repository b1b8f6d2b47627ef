"""When departures would take off, were they to go in a given order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from taxigui.model import Flight
from taxigui.operations.picture import Picture
from taxigui.separation import RunwayMoment

# A place in a queue counts as this long, besides what the runway has lately lost with each take-off.
TAKE_OFF_S = 50.0
_WORTH_WAITING_S = 10.0
_MOST_AHEAD = 3  # of the take-offs from each runway, how many can still hold the next one


@dataclass(slots=True, eq=False)
class QueuePlace:
    """A departure that could roll at `soonest_s`, and is expected to at `time_s`.

    `turn_s` is when it could have rolled had it never been held, which gives its place in a fair queue.
    """

    flight: Flight
    use: RunwayMoment
    taxi_s: float
    soonest_s: float
    turn_s: float
    is_out: bool
    is_expected: bool = False  # it is not yet ready
    time_s: float = 0.0

    @property
    def wait_s(self) -> float:
        return self.time_s - self.soonest_s


def places(picture: Picture, held_s: dict[str, float], runway: Callable[[Flight], str]) -> list[QueuePlace]:
    """List the departures that are ready or on their way. `held_s` is how long each of those was held."""
    found, now_s = [], picture.now_s
    for flight, soonest_s in picture.outbound():
        if usual := picture.usual(flight):
            turn_s = soonest_s - held_s.get(flight.id, 0.0)
            found.append(QueuePlace(flight, usual[1], usual[0], soonest_s, turn_s, True))
    for flight, ready_s in picture.held():
        if place := at_stand(picture, flight, now_s, ready_s, runway(flight)):
            found.append(place)
    return found


def at_stand(picture: Picture, flight: Flight, from_s: float, ready_s: float, end: str) -> QueuePlace | None:
    flight = flight if end == flight.runway else replace(flight, runway=end)
    if not (usual := picture.usual(flight)):
        return None
    (taxi_s, use), opens_s = usual, picture.scenario.end_window(flight)[0]
    return QueuePlace(
        flight, use, taxi_s, max(opens_s, from_s + taxi_s), max(opens_s, ready_s + taxi_s), False
    )


def as_served(picture: Picture, turns: Sequence[QueuePlace]) -> list[QueuePlace]:
    """Predict the order and times of take-offs by list scheduling. Each keeps its turn if it is there by
    then.

    A runway is never left idle for one that is late, so a late flight makes no other seem late too.
    """
    served = []
    for end in dict.fromkeys(place.use.end for place in turns):
        waiting, service_s = [p for p in turns if p.use.end == end], TAKE_OFF_S + picture.lost_s(end)
        free_s = max((s + service_s for use, s in picture.last_take_offs() if use.end == end), default=0.0)
        while waiting:
            free_s = max(free_s, min(place.soonest_s for place in waiting))
            place = next(place for place in waiting if place.soonest_s <= free_s + _WORTH_WAITING_S)
            waiting.remove(place)
            served.append(place)
            place.time_s = max(free_s, place.soonest_s)
            free_s = place.time_s + service_s
    served.sort(key=lambda place: place.time_s)
    time_in_order(picture, served)
    return served


def time_in_order(picture: Picture, order: Sequence[QueuePlace], timed: int = 0) -> None:
    """Set each departure's take-off time in this order, by the rules' gaps. The first `timed` keep theirs."""
    ahead: dict[str, list[tuple[RunwayMoment, float]]] = {}
    for use, time_s in picture.last_take_offs():
        ahead.setdefault(use.end, []).append((use, time_s))
    for index, place in enumerate(order):
        use = place.use
        if index >= timed:
            place.time_s, lost_s = place.soonest_s, picture.lost_s(use.end)
            for rolls in ahead.values():
                for leader, rolled_s in rolls[-_MOST_AHEAD:]:
                    if (gap_s := picture.gap_s(leader, use)) is not None:
                        place.time_s = max(place.time_s, rolled_s + gap_s + lost_s)
        ahead.setdefault(use.end, []).append((use, place.time_s))
