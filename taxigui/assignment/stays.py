"""Pairs a schedule's movements into the stays of its aircraft on stands, overnight ones included."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from taxigui.airfield.survey import WINGSPAN_OF_CODE_M
from taxigui.assignment.stands import usual_span_m
from taxigui.assignment.tows import as_stands_see
from taxigui.model import Flight, Rules
from taxigui.model.visits import Visit, visits

SIZES = tuple(WINGSPAN_OF_CODE_M)
# An aircraft that no flight brings has been there all night if it leaves within this time of the schedule's
# first flight, and likewise at its end. In between, the schedule has more likely left its partner out.
NIGHT_S = 10 * 3600
USUAL_STAY_S = 2700
# A schedule with less than this share of arrivals, or of departures, is only one side of the traffic.
_LEAST_SHARE = 0.25


@dataclass(frozen=True)
class GroundStay:
    """Describes one aircraft's time on a stand, between the flights or tows that bring and remove it.

    If one of those is missing, it `is_overnight` or else lasts the usual time.
    """

    coming: Flight | None
    going: Flight | None
    span_m: float
    is_overnight: bool = False

    @property
    def flight(self) -> Flight:
        first = self.coming or self.going
        assert first
        return first

    @property
    def is_unpaired(self) -> bool:
        return not (self.is_overnight or (self.coming and self.going))

    def times_s(self, in_block_s: float, off_block_s: float) -> tuple[float, float]:
        """Return when the stay begins and ends, given the block times of whichever movements it has."""
        alone_s = math.inf if self.is_overnight else USUAL_STAY_S
        return (
            in_block_s if self.coming else off_block_s - alone_s,
            off_block_s if self.going else in_block_s + alone_s,
        )


def size_of(span_m: float) -> str:
    """Return the ICAO code letter of a wingspan."""
    return next((code for code, most_m in WINGSPAN_OF_CODE_M.items() if span_m <= most_m), SIZES[-1])


def is_one_sided(flights: Sequence[Flight]) -> bool:
    """Tell whether a schedule has too few arrivals, or departures, to say how long aircraft stay."""
    kinds = Counter(flight.is_arrival for flight in flights if not flight.is_tow)
    return min(kinds[True], kinds[False]) < _LEAST_SHARE * kinds.total()


def overnight_visits(flights: Sequence[Flight], rules: Rules) -> list[Visit]:
    """Find the visits that last from before the schedule begins, or until after it ends.

    Such an aircraft holds its stand all that time, unless it must be towed off to make room. The classic
    profile has none.
    """
    stays = ground_stays(flights, rules) if rules.is_realistic else []
    nights = {(stay.flight.id, bool(stay.coming)) for stay in stays if stay.is_overnight}
    return [visit for visit in visits(flights) if (visit.flights[0].id, bool(visit.arrival)) in nights]


def ground_stays(flights: Sequence[Flight], rules: Rules) -> list[GroundStay]:
    """Pair each movement off a stand with the one that brought its aircraft.

    They are paired by tail. Those with no tail are paired by stand, and what is left by size, in turn.
    """
    order = sorted(as_stands_see(flights), key=lambda f: (f.time, f.is_departure))
    spans_m = {flight.id: usual_span_m(flight, rules) for flight in flights}
    pairs, left = _paired(order, lambda flight: flight.tail, 0, takes_last=True)
    nameless, left = [f for f in left if not f.tail], [f for f in left if f.tail]
    by_stand, nameless = _paired(nameless, lambda flight: flight.stand, 0, takes_last=True)
    by_size, nameless = _paired(
        nameless,
        lambda f: size_of(spans_m[f.id]) if f.type else f.wake_class,
        rules.min_ground_s,
        takes_last=False,
    )
    stays = [GroundStay(a, b, max(spans_m[a.id], spans_m[b.id])) for a, b in (*pairs, *by_stand, *by_size)]
    first, last = {f.tail: f for f in reversed(order)}, {f.tail: f for f in order}
    is_whole = not is_one_sided(flights)
    for flight in (*left, *nameless):
        edge, own = (order[0], first) if flight.is_departure else (order[-1], last)
        is_seen_again = bool(flight.tail) and own[flight.tail] is not flight
        is_overnight = is_whole and not is_seen_again and abs(flight.time - edge.time) <= NIGHT_S
        coming, going = (None, flight) if flight.is_departure else (flight, None)
        stays.append(GroundStay(coming, going, spans_m[flight.id], is_overnight))
    return stays


def _paired(
    movements: Sequence[Flight], key: Callable[[Flight], str], least_s: float, *, takes_last: bool
) -> tuple[list[tuple[Flight, Flight]], list[Flight]]:
    """Pair each departure with an earlier arrival of the same key. Return the pairs and the rest."""
    parked: dict[str, list[Flight]] = {}
    pairs = []
    for flight in filter(key, movements):
        there, place = parked.setdefault(key(flight), []), -takes_last
        if flight.is_arrival:
            there.append(flight)
        elif there and there[place].time + least_s <= flight.time:
            pairs.append((there.pop(place), flight))
            if takes_last:  # any before that one left unrecorded
                there.clear()
    taken = {flight for pair in pairs for flight in pair}
    return pairs, [flight for flight in movements if flight not in taken]
