"""Validates the model: simulates recorded days, compares them with the records, and gives a verdict."""

import datetime
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from taxigui.exports.papers import Findings, Paper
from taxigui.formats.records.matching import agreement_m
from taxigui.formats.schedules.unrecorded import unrecorded, unrecorded_notice
from taxigui.messages import counted, listed
from taxigui.model import DEPARTURE, Network
from taxigui.model.records import Observation, Record, Records
from taxigui.model.standing import Verdict
from taxigui.model.times import DAY_S
from taxigui.studies.calibration import tolerances
from taxigui.studies.calibration.comparing import TAXI_NAMES, Errors, Pair, demand, forecast_s, predicted
from taxigui.studies.calibration.flows import PossibleFlows
from taxigui.studies.calibration.parameters import PARAMETERS
from taxigui.studies.calibration.queues import TimedDepartures
from taxigui.studies.calibration.report import validation_paper
from taxigui.studies.calibration.saving import Saving, saving
from taxigui.studies.calibration.simulation import Setup, Simulated, batches, simulate_days
from taxigui.studies.calibration.tolerances import Check
from taxigui.studies.calibration.traffic import HOUR_S, Hour, Spans, hours, takeoff_rates
from taxigui.studies.calibration.verdicts import Standing, standing
from taxigui.studies.shared.intervals import require_whole
from taxigui.studies.shared.running import Runner

DRAWS, _MOST_DRAWS = 18, 1000


@dataclass(frozen=True)
class Agreement:
    """Measures how closely the simulated routes and exits match the recorded tracks.

    `share` of the planned routes' length lies within 30 m of the tracks. `flights` has each one's.
    """

    share: float
    landings: int
    same_exit: int
    flights: Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class Validation(Findings):
    """Holds what `validate` found. `hours`, `routes` and `late` are the first draw's.

    `throughput` has the recorded and the model's take-offs an hour, by how many were taxiing out.
    """

    setup: Setup
    recorded: Records
    is_unseen: bool
    pairs: tuple[Pair, ...]
    names_places: bool
    hours: tuple[Hour, ...]
    throughput: tuple[Mapping[int, float], Mapping[int, float]]
    routes: Agreement | None
    hold_s: float
    shift_s: float
    late: tuple[str, ...]
    faults: tuple[str, ...]
    warnings: tuple[str, ...]
    notices: tuple[str, ...]
    saved: Saving | None = None

    @property
    def days(self) -> tuple[datetime.date, ...]:
        return self.recorded.days

    @property
    def draws(self) -> int:
        return len(self.pairs[0].draws_s)

    @cached_property
    def checks(self) -> list[Check]:
        made = [
            c for kind, own in self.errors.items() for c in tolerances.checks(kind, own, self.names_places)
        ]
        return [*made, Check("gridlocks and unsafe days", str(len(self.faults)), "none", not self.faults)]

    @property
    def verdict(self) -> Verdict:
        flights = {kind: own.flights for kind, own in self.errors.items()}
        return tolerances.verdict(
            self.checks, flights, self.days, self.is_unseen, self.setup.rules, self.draws
        )

    @cached_property
    def judged_network(self) -> Network:
        """Return the airport with this verdict attached, so that later reports can quote it."""
        return replace(self.setup.network, verdict=self.verdict)

    @property
    def standing(self) -> Standing:
        return standing(self.judged_network, self.setup.rules)

    def with_saving(self, **options: Any) -> "Validation":
        """Add what the controls would save on these flights. The options are those of `saving`."""
        setup = replace(self.setup, network=self.judged_network)
        return replace(self, saved=saving(setup, self.recorded, **options))

    def paper(self) -> Paper:
        return validation_paper(self)

    @cached_property
    def errors(self) -> dict[str, Errors]:
        """Return the errors of each kind of flight that was timed."""
        kinds = {kind: [pair for pair in self.pairs if pair.flight.kind == kind] for kind in TAXI_NAMES}
        return {kind: Errors.among(pairs) for kind, pairs in kinds.items() if pairs}

    def by_hour(self, kind: str) -> dict[int, Errors]:
        return self._by(kind, lambda pair: int(pair.flight.time // HOUR_S))

    def by_hour_of_day(self, kind: str) -> dict[int, Errors]:
        return self._by(kind, lambda pair: int(pair.flight.time % DAY_S // HOUR_S))

    def by_runway(self, kind: str) -> dict[str, Errors]:
        return self._by(kind, lambda pair: pair.flight.runway)

    def summary(self) -> dict[str, object]:
        """Return all the figures as JSON values."""
        taxi = {
            TAXI_NAMES[kind].replace("-", "_"): {
                **asdict(errors),
                "by_hour": {str(hour): asdict(own) for hour, own in self.by_hour(kind).items()},
                "by_runway": {end: asdict(own) for end, own in self.by_runway(kind).items()},
            }
            for kind, errors in self.errors.items()
        }
        hours = [
            {"hour": hour.hour}
            | {
                f"{side}_{key}": value
                for key in ("takeoffs", "landings", "queue")
                for side, value in zip(("recorded", "model"), getattr(hour, key), strict=True)
            }
            for hour in self.hours
        ]
        return {
            "days": list(map(str, self.days)),
            "verdict": self.standing._asdict(),
            "checks": [check._asdict() for check in self.checks],
            "method": "controller",
            "draws": self.draws,
            "parameters": {p.key: p.of(self.setup.rules) for p in PARAMETERS},
            **taxi,
            "hours": hours,
            "takeoffs_by_taxiing": {
                side: {str(count): rate for count, rate in own.items()}
                for side, own in zip(("recorded", "model"), self.throughput, strict=True)
            },
            "routes": self.routes and asdict(self.routes),
            "hold_s": round(self.hold_s, 1),
            "shift_s": round(self.shift_s, 1),
            "late": list(self.late),
            "warnings": list(self.warnings),
            "notices": list(self.notices),
            "saving": self.saved and self.saved.summary(),
        }

    def records(self) -> list[dict[str, object]]:
        """List each flight's forecast and its interval."""
        ranges_s = forecast_s(np.array([pair.draws_s for pair in self.pairs])).T.round(1).tolist()
        return [
            {"flight": pair.flight.id, "kind": pair.flight.kind, "time_s": pair.flight.time}
            | {"recorded_s": pair.recorded_s, "median_s": median_s, "low_s": low_s, "high_s": high_s}
            for pair, (low_s, median_s, high_s) in zip(self.pairs, ranges_s, strict=True)
        ]

    def _by(self, kind: str, key: Callable[[Pair], Any]) -> dict[Any, Errors]:
        groups = defaultdict(list)
        for pair in self.pairs:
            if pair.flight.kind == kind:
                groups[key(pair)].append(pair)
        return {name: Errors.among(groups[name]) for name in sorted(groups)}


def validate(
    setup: Setup,
    records: Records,
    *,
    draws: int = DRAWS,
    seed: int = 0,
    weather: Sequence[Observation] = (),
    runner: Runner | None = None,
) -> Validation:
    """Simulate the recorded flights from their start times, and compare their taxi times."""
    require_whole("draws", draws, 1, _MOST_DRAWS)
    setup, days = setup.as_simulated(), batches(records)
    if weather:
        flows = PossibleFlows(setup, records.flights)
        setup = replace(setup, events=(*setup.events, *flows.by_wind(flows.usual, weather)))
    made = simulate_days(
        setup, days, omits_flights=records.omits_flights, draws=draws, seed=seed, checks=True, runner=runner
    )
    flown, rows = made.flown, [k for k, record in enumerate(records.records) if record.taxi_s]
    timed, departs = [records.records[k] for k in rows], np.array([f.is_departure for f in records.flights])
    times_s = np.array([record.flight.time for record in timed])
    starts_s = times_s[:, None] + (flown.moved_s * ~departs[:, None])[rows]
    recorded = Spans(departs[rows], times_s, times_s + np.array([record.taxi_s for record in timed]))
    model = [Spans(departs[rows], a, a + b) for a, b in zip(starts_s.T, flown.taxi_s[rows].T, strict=True)]
    seen = _seen_days(setup.network, records)
    return Validation(
        setup=setup,
        recorded=records,
        is_unseen=bool(records.first_day) and not seen,
        pairs=tuple(pair for kind in TAXI_NAMES for pair in _pairs(setup.network, records, made, kind)),
        names_places=all(r.flight.runway for r in timed) and _mostly_named(timed),
        hours=tuple(hours(recorded, model[0])),
        throughput=(takeoff_rates([recorded]), takeoff_rates(model)),
        routes=_agreement(setup.network, made.routes, [record for record in timed if record.route]),
        hold_s=float(flown.moved_s[departs].mean(axis=1).sum()),
        shift_s=float(flown.moved_s[~departs].mean(axis=1).sum()),
        late=tuple(made.late),
        faults=tuple(made.faults),
        warnings=tuple(_warnings(setup.network, records, seen, made)),
        notices=(*records.notices, *made.notices, *_notices(setup, records, timed)),
    )


def _mostly_named(records: Sequence[Record]) -> bool:
    arrivals = [record.flight for record in records if record.flight.is_arrival]
    return 2 * sum(bool(flight.stand) for flight in arrivals) > len(arrivals)


def _pairs(network: Network, records: Records, made: Simulated, kind: str) -> Iterator[Pair]:
    if not (rows := [k for k, r in enumerate(records.records) if r.taxi_s and r.flight.kind == kind]):
        return
    own, flown = [records.records[k] for k in rows], made.flown
    flights = [replace(record.flight, runway=made.runways[k]) for k, record in zip(rows, own, strict=True)]
    recorded_s, lengths_m = (
        np.array([r.taxi_s for r in own]),
        (flown.taxiway_m + flown.apron_m)[rows].mean(axis=1),
    )
    features = np.column_stack([lengths_m, demand(flights, records.flights)])
    plain_s = [predicted(recorded_s, known).tolist() for known in (features[:, :0], features)]
    if kind == DEPARTURE:
        departures = TimedDepartures(own)
        plain_s.append(departures.forecast_s(network.queue or departures.fitted()).tolist())
    yield from map(Pair, flights, recorded_s.tolist(), map(tuple, flown.taxi_s[rows].tolist()), *plain_s)


def _agreement(
    network: Network, routes: Mapping[str, tuple[str, ...]], tracked: Sequence[Record]
) -> Agreement | None:
    lengths_m = {
        r.flight.id: agreement_m(network, routes[r.flight.id], r.trace.points) for r in tracked if r.trace
    }
    if not lengths_m:
        return None
    near_m, whole_m = map(sum, zip(*lengths_m.values(), strict=True))
    exits = [r.route[0] == routes[r.flight.id][0] for r in tracked if not r.flight.is_departure]
    shares = {flight: round(near / whole, 3) for flight, (near, whole) in lengths_m.items()}
    return Agreement(round(near_m / whole_m, 3), len(exits), sum(exits), shares)


def _seen_days(network: Network, records: Records) -> list[str]:
    """List the days on which any of these flights was among those fitted."""
    seen, days = set(), {str(day): day for day in records.days}
    for span in network.fitted:
        if span.day in days and records.first_day:
            midnight_s = (days[span.day] - records.first_day).days * DAY_S
            start_s, until_s = span.start_s or 0, math.inf if span.until_s is None else span.until_s
            until_s += DAY_S * (until_s <= start_s)
            if span.until_s is None and len(days) > 1:
                until_s = DAY_S
            if any(start_s <= flight.time - midnight_s < until_s for flight in records.flights):
                seen.add(span.day)
    return sorted(seen)


def _warnings(network: Network, records: Records, seen: Sequence[str], made: Simulated) -> Iterator[str]:
    if seen:
        yield f"{', '.join(seen)} was among the days fitted, so these figures flatter the model."
    elif not records.first_day:
        yield "The records give no dates, so it is not known whether they were among those fitted."
    elif not network.fitted:
        yield "This airport has not been calibrated on any known day."
    if made.late:
        yield f"In the model, {counted(len(made.late), 'flight')} began later than the rules' longest hold."
    yield from (f"The simulator failed in {fault}" for fault in made.faults)


def _notices(setup: Setup, records: Records, timed: Sequence[Record]) -> Iterator[str]:
    if records.omits_flights and (count := len(unrecorded(records.flights, setup.rules))):
        yield unrecorded_notice(count, setup.rules)
    if not all(record.flight.runway for record in timed):
        yield "Where the records name no runway, the figures by runway use that of the first simulation."
    if setup.events:
        yield f"These changes were simulated: {listed(map(str, setup.events))}."
    if not setup.network.queue and any(record.flight.is_departure for record in timed):
        yield "The plain queue was fitted on the judged days, since the airport has none. That favours it."
