"""When departures would take off, were they to go in a given order."""

from collections.abc import Iterable
from dataclasses import dataclass

from taxigui.model import Flight
from taxigui.operations.picture import Picture
from taxigui.separation import RunwayUse

_MOST_AHEAD = 3  # of the take-offs from each runway, how many can still hold the next one


@dataclass(slots=True, eq=False)
class Place:
    """A departure that could roll at `soonest_s`, and is expected to at `time_s`.

    `turn_s` is when it could have rolled had it never been held, which gives its place in a fair queue.
    """

    flight: Flight
    use: RunwayUse
    taxi_s: float
    soonest_s: float
    turn_s: float
    is_out: bool
    time_s: float = 0.0

    @property
    def wait_s(self) -> float:
        return self.time_s - self.soonest_s


def places(picture: Picture, held_s: dict[str, float]) -> list[Place]:
    """The departures that are ready or on their way. `held_s` is how long each of those was held."""
    found, now_s = [], picture.now_s
    for flight, soonest_s in picture.outbound():
        if usual := picture.usual(flight):
            turn_s = soonest_s - held_s.get(flight.id, 0.0)
            found.append(Place(flight, usual[1], usual[0], soonest_s, turn_s, True))
    for flight, ready_s in picture.held():
        if place := at_stand(picture, flight, now_s, ready_s):
            found.append(place)
    return found


def at_stand(picture: Picture, flight: Flight, from_s: float, ready_s: float) -> Place | None:
    if not (usual := picture.usual(flight)):
        return None
    (taxi_s, use), opens_s = usual, picture.scenario.end_window(flight)[0]
    return Place(flight, use, taxi_s, max(opens_s, from_s + taxi_s), max(opens_s, ready_s + taxi_s), False)


def time_in_order(picture: Picture, order: Iterable[Place]) -> None:
    """Give each its `time_s`."""
    gaps, ahead = picture.gaps, dict[str, list[tuple[RunwayUse, float]]]()
    for use, time_s in picture.last_take_offs():
        ahead.setdefault(use.end, []).append((use, time_s))
    for place in order:
        use, time_s, lost_s = place.use, place.soonest_s, picture.lost_s(place.use.end)
        for end, rolls in ahead.items():
            for leader, rolled_s in rolls[-_MOST_AHEAD:] if gaps.may_depend(end, use.end) else ():
                if (gap_s := gaps.gap_s(leader, use)) is not None:
                    time_s = max(time_s, rolled_s + gap_s + lost_s)
        place.time_s = time_s
        ahead.setdefault(use.end, []).append((use, time_s))
