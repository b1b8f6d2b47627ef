"""Works out the flow for each part of the day, and the other ends that a flight may use instead."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from taxigui.assignment.choosing import flow_in_use
from taxigui.assignment.flow import Ends
from taxigui.assignment.openings import Mask, Openings
from taxigui.assignment.paths import OPPOSED, clash
from taxigui.assignment.procedures import given_ends
from taxigui.assignment.reach import Vector
from taxigui.assignment.serving import Serving
from taxigui.messages import counted, listed
from taxigui.model import ARRIVAL, DEPARTURE, Flight
from taxigui.model.conditions import Conditions
from taxigui.model.procedures.book import Clause
from taxigui.model.times import clock
from taxigui.model.visits import visits

FLAGS = {DEPARTURE: "--depart", ARRIVAL: "--arrive"}


@dataclass
class _Period:
    """The flights for which the events and the options name the same ends."""

    named: Mapping[str, Ends]
    flights: list[Flight] = field(default_factory=list)
    flow: Mapping[str, Ends] = field(default_factory=dict)
    notices: Sequence[str] = ()


class Periods:
    """Splits the flights into periods of one flow, and gives each flight its ends and taxi times."""

    def __init__(
        self, flights: Sequence[Flight], openings: Openings, conditions: Conditions, named: Mapping[str, Ends]
    ) -> None:
        self._openings, self._reach = openings, openings.reach
        self._conditions, self._serving = conditions, Serving(conditions)
        self._cut_off: set[str] = set()
        self._masks: dict[frozenset[str], Mask] = {}
        self._periods: dict[tuple[Ends, ...], _Period] = {}
        self._of: dict[str, _Period] = {}
        self._narrowed: dict[str, tuple[Ends, Mask]] = {}
        for flight in sorted(flights, key=lambda flight: flight.time):
            now = {kind: conditions.flow_at(kind, flight.time) or ends for kind, ends in named.items()}
            self._of[flight.id] = self._periods.setdefault(tuple(now.values()), _Period(now))
            self._of[flight.id].flights.append(flight)
        for period in self._periods.values():
            period.flow, period.notices = flow_in_use(period.flights, self._reach, period.named)

    def ends(self, flight: Flight) -> Ends:
        if flight.runway:
            return (flight.runway,)
        flow = self._of[flight.id].flow
        return given_ends(flight, self._conditions, flow) or flow[flight.kind]

    def taxi_s(self, flight: Flight) -> Vector:
        if flight.id not in self._narrowed:
            return self._at_own_stands(flight, self._reach.times(flight, self.ends(flight)))
        ends, usable = self._narrowed[flight.id]
        return self._at_own_stands(flight, np.where(usable, self._reach.times(flight, ends), math.inf))

    def stand_problems(self, flights: Sequence[Flight]) -> Iterator[str]:
        """Yield an error for each row of the procedures that leaves some aircraft no stand."""
        stranded: dict[Clause, list[Flight]] = {}
        for visit in visits(flights) if self._conditions.procedures else ():
            if any(flight.stand for flight in visit.flights):
                continue
            if np.isinf(np.sum([self.taxi_s(flight) for flight in visit.flights], axis=0)).all():
                for flight in visit.flights:
                    given = self._conditions.given_runways(flight)
                    if clause := self._conditions.procedures.stands(flight) or (given and given[0]):
                        stranded.setdefault(clause, []).append(flight)
        for clause, (first, *others) in stranded.items():
            size = f" for a wingspan of {first.wingspan_m:g} m" if first.wingspan_m else ""
            way = f"{'to' if first.is_departure else 'from'} runway {' or '.join(self.ends(first))}{size}"
            more = f". It also strands {listed((f.id for f in others), most=4)}" if others else ""
            cause = f"no stand that its aircraft may use has a route {way}"
            yield f"{clause.place}: '{clause.row}' strands flight {first.id}: {cause}{more}"

    def any_runway_s(self, flight: Flight) -> Vector:
        return self._reach.times(flight, self._spare_ends(flight) or self.ends(flight))

    def narrow_stands(self, flights: Sequence[Flight]) -> None:
        """Limit each visit to the stands that the closures leave open to all of it, if there are any.

        From then on, `taxi_s` is infinite at the others.
        """
        for visit in visits(flights):
            blank = [flight for flight in visit.flights if not flight.stand]
            stay = self._openings.for_stay(visit)
            if stay.all() and not any(map(self._openings.concern, blank)):
                continue
            for skipped in range(2):  # the second time, those that can be had by waiting
                choices = [self._first_open(flight, skipped) for flight in blank]
                if (usable := np.all([stay, *(mask for _, _, mask in choices)], axis=0)).any():
                    self._narrowed |= {f.id: (c[0], usable) for f, c in zip(blank, choices, strict=True)}
                    break

    def rule_out_unserved(self, given: Sequence[Flight], done: Sequence[Flight], *, thoroughly: bool) -> bool:
        """Take from each visit a newly given stand that does not serve it; return whether any lost one.

        With `thoroughly`, a visit loses all such stands at once, which takes a search for each.
        """
        flown, lost = {flight.id: flight for flight in done}, False
        for visit in visits(given):
            if any(f.stand or f.is_tow or not flown[f.id].runway for f in visit.flights):
                continue
            if all(self._serving.serves(flown[f.id], flown[f.id].stand) for f in visit.flights):
                continue
            was = np.isfinite(np.sum([self.taxi_s(flight) for flight in visit.flights], axis=0))
            own = [self._reach.index[flown[flight.id].stand] for flight in visit.flights]
            for may_wait in (False, True):
                usable = was.copy()
                for stand in np.flatnonzero(was) if thoroughly or may_wait else own:
                    name = self._reach.network.stands[stand].id
                    usable[stand] = all(
                        self._serving.serves(flown[f.id], name, may_wait=may_wait) for f in visit.flights
                    )
                if usable.any():
                    self._note_cut_off([flown[f.id] for f in visit.flights], was & ~usable)
                    self._narrowed |= {f.id: ((flown[f.id].runway,), usable) for f in visit.flights}
                    lost |= not usable[own].all()
                    break
        return lost

    def options(self, flight: Flight) -> dict[str, float]:
        """Return the ends open to a flight that has its stand, with their taxi times."""
        choices = [self.ends(flight), self._spare_ends(flight)]
        if not flight.runway and self._openings.concern(flight):
            ends, may_wait, _ = self._first_open(flight)
            choices.insert(
                0, tuple(e for e in ends if self._openings.stands(flight, [e], may_wait=may_wait).any())
            )
        for ends in choices:
            times = {e: float(self._reach.times(flight, [e])[self._reach.index[flight.stand]]) for e in ends}
            if routed := {end: time for end, time in times.items() if time < math.inf}:
                return self._served(flight, routed) or routed
        return {}

    def notices(self, done: Mapping[str, Flight]) -> Iterator[str]:
        if self._cut_off:
            count, names = counted(len(self._cut_off), "stand"), listed(sorted(self._cut_off), most=12)
            yield f"Warning: the procedures cut {count} off from some flights, which got others: {names}."
        for period in self._periods.values():
            when = f"From {clock(period.flights[0].time)}: " if len(self._periods) > 1 else ""
            filled = [done[flight.id] for flight in period.flights if not flight.runway]
            yield from (when + notice for notice in (*period.notices, *self._runway_notices(filled, period)))

    def _runway_notices(self, filled: Sequence[Flight], period: _Period) -> Iterator[str]:
        for kind, ends in period.flow.items():
            if loads := Counter(flight.runway for flight in filled if flight.kind == kind):
                shares = ", ".join(f"{end} ({loads[end]:,})" for end in ends)
                how = f" No runways were named, so these were chosen; see {FLAGS[kind]}." * (
                    not (period.named[kind] or self._conditions.procedures.flows)
                )
                yield f"Runways were assigned to {kind}s by load and nearness: {shares}.{how}"
            others: dict[str, list[str]] = {}
            for flight in (f for f in filled if f.kind == kind and f.runway not in ends):
                if self._conditions.given_runways(flight):
                    cause = f"The procedures give some {kind}s other runways"
                elif not self._openings.has_route(replace(flight, via=()), ends):
                    cause = f"The stands of some {kind}s have no route by those runways"
                elif not self._openings.has_route(flight, ends):
                    cause = f"The via of some {kind}s cannot be followed by those runways"
                else:
                    cause = f"Closures keep some {kind}s off those runways"
                others.setdefault(cause, []).append(f"{flight.id} on {flight.runway}")
            yield from (f"{cause}: {listed(moved)}." for cause, moved in others.items())

    def _at_own_stands(self, flight: Flight, taxi_s: Vector) -> Vector:
        if not (clause := self._conditions.procedures.stands(flight)):
            return taxi_s
        if clause.stands not in self._masks:
            self._masks[clause.stands] = np.array([stand in clause.stands for stand in self._reach.index])
        return np.where(self._masks[clause.stands], taxi_s, math.inf)

    def _note_cut_off(self, visit: Sequence[Flight], lost: Mask) -> None:
        for index in np.flatnonzero(lost) if self._conditions.procedures else ():
            stand = self._reach.network.stands[index].id
            if stand not in self._cut_off and any(self._serving.is_cut_off(f, stand) for f in visit):
                self._cut_off.add(stand)

    def _served(self, flight: Flight, ends: dict[str, float]) -> dict[str, float]:
        if len(ends) < 2 or not (self._reach.rules.is_realistic or self._conditions.procedures):
            return ends
        serves = self._serving.serves
        return {
            e: s for e, s in ends.items() if serves(replace(flight, runway=e), flight.stand, may_wait=True)
        }

    def _spare_ends(self, flight: Flight) -> Ends:
        """Return the ends that a flight may fall back on if the flow does not serve its stand.

        There are none if its runway or the flow was named, by the user or the procedures.
        """
        is_bound = (
            flight.runway or self._of[flight.id].named[flight.kind] or self._conditions.procedures.flows
        )
        return () if is_bound or self._conditions.given_runways(flight) else tuple(self._reach.network.end)

    def _first_open(self, flight: Flight, skipped: int = 0) -> tuple[Ends, bool, Mask]:
        """Return the best ends open to the flight, whether it must wait, and the stands that they serve."""
        for ends in self._in_order(flight):
            for may_wait in (False, True)[skipped:]:
                if (usable := self._openings.stands(flight, ends, may_wait=may_wait)).any():
                    return ends, may_wait, usable
        return self.ends(flight), True, np.isfinite(self._reach.times(flight, self.ends(flight)))

    def _in_order(self, flight: Flight) -> Iterator[Ends]:
        """Yield the flight's possible ends in groups, best first.

        The flow's own ends come first, then those that agree with it, cross it, and oppose it.
        """
        yield (own := self.ends(flight))
        is_served = self._openings.has_route(replace(flight, via=()), own)
        if (
            flight.runway
            or self._conditions.given_runways(flight)
            or not (is_served or self._spare_ends(flight))
        ):
            return
        network, flow = self._reach.network, self._of[flight.id].flow
        ranks: dict[tuple[bool, bool], Ends] = {}
        for end in self._reach.ends_for(flight.kind):
            clashes = [clash(network, (flight.kind, end), (kind, e)) for kind in flow for e in flow[kind]]
            rank = (OPPOSED in clashes, any(clashes))
            ranks[rank] = (*ranks.get(rank, ()), end)
        yield from (ranks[rank] for rank in sorted(ranks))
