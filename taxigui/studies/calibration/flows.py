"""Infers the runways in use from taxi times and from any wind reports, when the records name none."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from taxigui.assignment.areas import passenger_stands, reserved_stands
from taxigui.assignment.assigning import named_ends
from taxigui.assignment.choosing import flow_in_use
from taxigui.assignment.closed import open_runways
from taxigui.assignment.reach import reach_of
from taxigui.assignment.usage import NEARNESS, RUNWAY_LOT_S, far_sides
from taxigui.model import ARRIVAL, DEPARTURE, Event, Flight
from taxigui.model.airlines import airline_of
from taxigui.model.network import Flow
from taxigui.model.procedures.book import procedure_book
from taxigui.model.procedures.flows import OperatedFlow
from taxigui.model.procedures.wind import FlowSpell, flow_spells, weather_events
from taxigui.model.records import Observation, Record
from taxigui.model.times import DAY_S
from taxigui.motion.paths import Floats
from taxigui.studies.calibration.simulation import Setup

_KINDS = (DEPARTURE, ARRIVAL)
# The first is assumed, unless the records speak against it.
_SIDE_CHARGES_S = (120.0, 0.0, 240.0)
_LOT_S = 1.5 * RUNWAY_LOT_S  # queues spread flights over the runways too
# Another flow must explain this much more of the variance, and be this much likelier, as twice a logarithm.
_LEAST_GAIN, _LEAST_EVIDENCE = 0.01, 20.0
# A period needs more evidence, since there are many periods for chance to work on.
_PERIOD_S, _LEAST_PERIOD_EVIDENCE = 6 * 3600, 40.0
_PEAK_S, _LEAST_HEADWAY_S = 2 * 3600, 65


class PossibleFlows:
    """Lists and scores the airport's possible runway flows. `usual` is the one given, or the default."""

    def __init__(self, setup: Setup, flights: Sequence[Flight]) -> None:
        self._network = network = open_runways(setup.network) if setup.network.closed_ends else setup.network
        self._reach, self._flights = reach_of(network, setup.rules), flights
        given = {DEPARTURE: setup.depart, ARRIVAL: setup.arrive}
        named = {
            kind: tuple(
                end for end in named_ends(setup.network, kind, ends) if end not in setup.network.closed_ends
            )
            for kind, ends in given.items()
        }
        self.usual = self._completed(named[DEPARTURE], named[ARRIVAL])

    def others(self) -> list[Flow]:
        """List the usual flow turned round, and those that the map publishes."""
        network, usual = self._network, self.usual

        def opposite(ends: Sequence[str]) -> tuple[str, ...]:
            return tuple(o.id for end in ends for o in network.runway_of[end].ends if o.id != end)

        found = []
        for flow in (Flow(opposite(usual.depart), opposite(usual.arrive)), *network.flows):
            depart, arrive = (
                tuple(end for end in ends if self._serves(kind, end))
                for kind, ends in zip(_KINDS, (flow.depart, flow.arrive), strict=True)
            )
            # One with fewer runways could not take the recorded traffic.
            if len(depart) >= len(usual.depart) and len({*depart, *arrive}) >= len(
                {*usual.depart, *usual.arrive}
            ):
                found += [Flow(depart, arrive)] * bool(arrive)
        return [flow for flow in dict.fromkeys(found) if flow != usual]

    def likeliest(self, records: Sequence[Record], quiet_s: Floats, may_change: bool) -> tuple[Flow, float]:
        """Find the flow and side charge that best explain taxi times by airline and direction.

        `quiet_s` is each record's taxi time without its queue.
        """
        flows = [self.usual, *(self.others() if may_change else ())]
        misfits = {
            (flow, charge_s): self._misfit(flow, charge_s, records, quiet_s)
            for flow in flows
            for charge_s in _SIDE_CHARGES_S
        }
        margin = max(_LEAST_GAIN, _LEAST_EVIDENCE / max(1, len(records)))
        return min(
            misfits,
            key=lambda key: (
                misfits[key] + margin * ((key[0] != self.usual) + (key[1] != _SIDE_CHARGES_S[0]) / 2)
            ),
        )

    def by_taxi_times(
        self, usual: Flow, charge_s: float, records: Sequence[Record], quiet_s: Floats
    ) -> Iterator[FlowSpell]:
        """Find the periods whose taxi times, by airline and direction, clearly fit another flow."""
        flows = list(dict.fromkeys((usual, self.usual, *self.others())))
        periods = np.array([record.flight.time // _PERIOD_S for record in records], dtype=int)

        def likeliest(period: int) -> Flow:
            own = [record for record, at in zip(records, periods, strict=True) if at == period]
            margin = max(_LEAST_GAIN, _LEAST_PERIOD_EVIDENCE / max(1, len(own)))
            times_s = quiet_s[periods == period]
            return min(flows, key=lambda f: self._misfit(f, charge_s, own, times_s) + margin * (f != usual))

        for flow, run in groupby(range(periods.min(), periods.max() + 1), likeliest):
            if flow != usual:
                numbers, operated = list(run), OperatedFlow("", flow.depart, flow.arrive)
                yield FlowSpell(operated, numbers[0] * _PERIOD_S, (numbers[-1] + 1) * _PERIOD_S, False)

    def expected_s(self, flow: Flow, charge_s: float, flights: Sequence[Flight]) -> Floats:
        """Give flights of one kind their unimpeded time from each stand, or NaN where there is no route."""
        kind = flights[0].kind
        ends = flow.depart if kind == DEPARTURE else flow.arrive
        times_s = np.array([self._reach.taxi_s(kind, [end]) for end in ends]).clip(max=DAY_S)[:, None, :]
        bearings = np.array([math.nan if f.bearing_deg is None else f.bearing_deg for f in flights])
        costs_s = NEARNESS[kind] * times_s + charge_s * far_sides(self._network, ends, bearings)[:, :, None]
        shares = np.exp((costs_s.min(axis=0) - costs_s) / _LOT_S)
        found_s = (shares * times_s).sum(axis=0) / shares.sum(axis=0)
        for row, flight in enumerate(flights):
            if flight.runway:
                found_s[row] = (
                    self._reach.taxi_s(kind, [flight.runway]) if flight.runway in self._network.end else DAY_S
                )
        return np.where(found_s < DAY_S / 2, found_s, np.nan)

    def by_wind(self, usual: Flow, observations: Sequence[Observation]) -> Iterator[Event]:
        """Give the changes of flow and of weather. The flows are the procedures', if those have any."""
        network, given = self._network, procedure_book(self._network).flows
        flows = [f for f in given if network.closed_ends.isdisjoint((*f.depart, *f.arrive))] or [
            OperatedFlow("", f.depart, f.arrive) for f in dict.fromkeys((usual, self.usual, *self.others()))
        ]

        def is_other(flow: OperatedFlow) -> bool:
            return ({*flow.depart}, {*flow.arrive}) != ({*usual.depart}, {*usual.arrive})

        if observations:
            for spell in flow_spells(network, sorted(flows, key=is_other), observations):
                yield from spell.events() if is_other(spell.flow) else ()
            yield from weather_events(observations)

    def _completed(self, depart: tuple[str, ...], arrive: tuple[str, ...]) -> Flow:
        flights = [f if f.runway in self._network.end else replace(f, runway="") for f in self._flights]
        flow = flow_in_use(flights, self._reach, {DEPARTURE: depart, ARRIVAL: arrive})[0]
        chosen = flow[DEPARTURE]
        is_free = not depart and not any(flight.runway for flight in flights)
        return Flow(self._kept_apart(chosen, flow[ARRIVAL]) if is_free else chosen, flow[ARRIVAL])

    def _kept_apart(self, depart: tuple[str, ...], arrive: tuple[str, ...]) -> tuple[str, ...]:
        """Keep take-offs off the landing runways, if the other runways can take them all."""
        own = tuple(end for end in depart if end not in arrive)
        times_s = np.sort([flight.time for flight in self._flights if flight.is_departure])
        peak = (times_s.searchsorted(times_s + _PEAK_S) - np.arange(len(times_s))).max(initial=0)
        return own if own and peak * _LEAST_HEADWAY_S <= _PEAK_S * len(own) else depart

    def _serves(self, kind: str, end: str) -> bool:
        usual = self.usual.depart if kind == DEPARTURE else self.usual.arrive
        if end not in self._reach.ends_for(kind):
            return False
        served, needed = (np.isfinite(self._reach.taxi_s(kind, ends)).sum() for ends in ([end], usual))
        return bool(served >= 0.9 * needed)

    def _misfit(self, flow: Flow, charge_s: float, records: Sequence[Record], quiet_s: Floats) -> float:
        """Score a flow by the logarithm of the variance that it leaves unexplained."""
        logs = []
        for kind in _KINDS:
            rows = [k for k, r in enumerate(records) if r.taxi_s and r.flight.kind == kind]
            if len(rows) < 2:
                continue
            flights = [records[k].flight for k in rows]
            times_s, airlines = (
                self.expected_s(flow, charge_s, flights),
                np.array(list(map(airline_of, flights))),
            )
            usable = np.isfinite(times_s).all(axis=0)
            if not usable.any():
                continue
            left_s, is_placed = quiet_s[rows], np.zeros(len(rows), dtype=bool)
            anywhere = passenger_stands(self._network, np.flatnonzero(usable))
            for airline in set(airlines.tolist()):
                own, stands = (
                    airlines == airline,
                    np.flatnonzero(usable & reserved_stands(self._network, airline)),
                )
                left_s[own] -= times_s[own][:, stands if stands.size else anywhere].mean(axis=1)
                left_s[own] -= 0 if stands.size else left_s[own].mean()
                is_placed[own] = stands.size > 0
            left_s[is_placed] -= left_s[is_placed].mean() if is_placed.any() else 0
            logs.append(math.log(1 + left_s.var()))
        return sum(logs) / max(1, len(logs))
