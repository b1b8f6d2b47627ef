"""Assumes wingspans for the flights of no known type, under the realistic profile."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from taxigui.messages import counted, listed
from taxigui.model import Flight, Rules
from taxigui.model.aircraft import known_types
from taxigui.model.airframes import MIX, airframe
from taxigui.model.visits import visits
from taxigui.model.wake import weight_class

Fits = Callable[[Sequence[Flight]], bool]


def with_assumed_wingspans(
    flights: Sequence[Flight], rules: Rules, tests: Sequence[Fits]
) -> tuple[list[Flight], list[str]]:
    """Return the flights with their blank wingspans filled in, and notices about that.

    Each visit gets the span drawn from the fleet mix, or the widest below it that fits.

    `tests` are tried in turn, until one lets some span through.
    """
    spans = sorted({known_types()[code].wingspan_m for mix in MIX.values() for code in mix}, reverse=True)
    assumed: dict[str, float] = {}
    narrowed: list[str] = []
    for own in _by_aircraft(flights):
        if not (blank := [flight.id for flight in own if flight.wingspan_m is None]):
            continue
        drawn = airframe(max(own, key=lambda flight: flight.wingspan_m or 0), rules).wingspan_m
        options = [drawn, *(span for span in spans if span < drawn)]
        fitting = (
            span
            for fits in tests
            for span in options
            if fits([replace(flight, wingspan_m=flight.wingspan_m or span) for flight in own])
        )
        assumed |= dict.fromkeys(blank, span := next(fitting, drawn))
        narrowed += blank if span < drawn else []
    sized = [replace(f, wingspan_m=assumed[f.id]) if f.id in assumed else f for f in flights]
    return sized, list(_notices([flight for flight in sized if flight.id in assumed], narrowed, rules))


def _by_aircraft(flights: Sequence[Flight]) -> list[list[Flight]]:
    """Group the flights by visit, taking visits that a tow joins as one."""
    found: list[list[Flight]] = []
    towed: dict[str, list[Flight]] = {}
    for visit in visits(flights):
        if visit.arrival and (own := towed.get(visit.arrival.id)):
            own += visit.flights[1:]
        else:
            found.append(own := list(visit.flights))
        if visit.departure and visit.departure.is_tow:
            towed[visit.departure.id] = own
    return found


def _notices(assumed: Sequence[Flight], narrowed: Sequence[str], rules: Rules) -> Iterator[str]:
    classes = Counter(weight_class(flight.wake_class, rules.wake_table(flight)) for flight in assumed)
    if assumed:
        mixes = "; ".join(
            f"{name}: " + ", ".join(f"{tenths}0% {code}" for code, tenths in MIX[name].items())
            for name in dict.fromkeys(name if name in MIX else "large" for name, _ in classes.most_common())
        )
        yield f"Sizes for {counted(len(assumed), 'flight')} of no known type follow an assumed mix ({mixes})."
    if narrowed:
        yield f"To fit the stand or the taxiways, a smaller type was assumed for {listed(narrowed)}."
