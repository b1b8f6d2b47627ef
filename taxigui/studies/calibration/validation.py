"""validate(): a recorded day beside the model's `controller`."""

import datetime
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from taxigui.formats.records.matching import agreement_m
from taxigui.messages import counted
from taxigui.model import ARRIVAL, DEPARTURE, Plan, Result, Scenario
from taxigui.model.realism import REALISTIC
from taxigui.model.records import Record, Records
from taxigui.model.times import DAY_S
from taxigui.motion.kinetics import taxi_span
from taxigui.studies.calibration.comparing import Errors, Pair, demand, predicted
from taxigui.studies.calibration.fit import TAXI_NAMES
from taxigui.studies.calibration.simulation import Setup

HOUR_S = 3600
_Spans = list[tuple[bool, float, float]]  # whether it departs, and when its taxi time begins and ends


@dataclass(frozen=True)
class Hour:
    """Each is (recorded, model). `queue` is the mean number of departures between off-block and lift-off."""

    hour: int
    takeoffs: tuple[int, int]
    landings: tuple[int, int]
    queue: tuple[float, float]


@dataclass(frozen=True)
class Agreement:
    """`share` of the planned routes' length lies within 30 m of the tracks. `flights` has each one's."""

    share: float
    landings: int
    same_exit: int
    flights: Mapping[str, float]


@dataclass(frozen=True)
class Validation:
    scenario: Scenario
    result: Result
    days: tuple[datetime.date, ...]
    pairs: tuple[Pair, ...]
    hours: tuple[Hour, ...]
    routes: Agreement | None
    warnings: tuple[str, ...]
    notices: tuple[str, ...]

    @property
    def errors(self) -> dict[str, Errors]:
        """For each kind of flight that was timed."""
        kinds = {kind: [pair for pair in self.pairs if pair.flight.kind == kind] for kind in TAXI_NAMES}
        return {kind: Errors.of(pairs) for kind, pairs in kinds.items() if pairs}

    def by_hour(self, kind: str) -> dict[int, Errors]:
        return self._by(kind, lambda pair: int(pair.flight.time // HOUR_S))

    def by_runway(self, kind: str) -> dict[str, Errors]:
        return self._by(kind, lambda pair: pair.flight.runway)

    def summary(self) -> dict[str, object]:
        """All the figures, as JSON values."""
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
            "method": self.result.method,
            **taxi,
            "hours": hours,
            "routes": self.routes and asdict(self.routes),
            "hold_s": round(self.result.hold_s, 1),
            "shift_s": round(self.result.shift_s, 1),
            "late": list(self.result.late),
            "warnings": list(self.warnings),
            "notices": list(self.notices),
        }

    def _by(self, kind: str, key: Callable[[Pair], Any]) -> dict[Any, Errors]:
        groups = defaultdict(list)
        for pair in self.pairs:
            if pair.flight.kind == kind:
                groups[key(pair)].append(pair)
        return {name: Errors.of(groups[name]) for name in sorted(groups)}


def validate(setup: Setup, records: Records, method: str = "controller", **options: Any) -> Validation:
    """Plans the recorded flights, under the realistic profile. The options are those of solve()."""
    from taxigui.planning.solving import solve  # the window does not need the planners

    setup = replace(setup, rules=replace(setup.rules, profile=REALISTIC))
    scenario = setup.scenario(records.flights)
    result = solve(scenario, method=method, **options)
    timed = [record for record in records.records if record.taxi_s]
    spans = {m.flight: taxi_span(scenario, m) for m in result.plan.movements}
    recorded = [(r.flight.is_departure, r.flight.time, r.flight.time + (r.taxi_s or 0)) for r in timed]
    model = [(record.flight.is_departure, *spans[record.flight.id]) for record in timed]
    notices = [*records.notices, *scenario.notices]
    if not all(record.flight.runway for record in timed):
        notices.append(
            "Where the records name no runway, the figures by runway use the one that was assigned."
        )
    return Validation(
        scenario,
        result,
        records.days,
        tuple(pair for kind in (DEPARTURE, ARRIVAL) for pair in _pairs(scenario, result.plan, timed, kind)),
        tuple(_hours(recorded, model)),
        _agreement(scenario, result.plan, [record for record in timed if record.route]),
        tuple(_warnings(scenario, records, result)),
        tuple(notices),
    )


def _pairs(scenario: Scenario, plan: Plan, records: Iterable[Record], kind: str) -> Iterator[Pair]:
    if not (own := [record for record in records if record.flight.kind == kind]):
        return
    network, movements = scenario.network, [plan.movement[record.flight.id] for record in own]
    flights, recorded_s = [scenario.flight[m.flight] for m in movements], np.array([r.taxi_s for r in own])
    lengths_m = [sum(network.length(network.link[step]) for step in pairwise(m.nodes)) for m in movements]
    features = np.column_stack([lengths_m, demand(flights, scenario.flights)])
    model_s = [end - start for start, end in (taxi_span(scenario, movement) for movement in movements)]
    plain_s = (predicted(recorded_s, known).tolist() for known in (features[:, :0], features))
    yield from map(Pair, flights, recorded_s.tolist(), model_s, *plain_s)


def _hours(recorded: _Spans, model: _Spans) -> Iterator[Hour]:
    (takeoffs, landings, queue), (model_takeoffs, model_landings, model_queue) = map(
        _counts, (recorded, model)
    )
    for hour in sorted({*landings, *queue, *model_landings, *model_queue}):
        yield Hour(
            hour,
            (takeoffs[hour], model_takeoffs[hour]),
            (landings[hour], model_landings[hour]),
            (round(queue[hour], 2), round(model_queue[hour], 2)),
        )


def _counts(spans: _Spans) -> tuple[Counter[int], Counter[int], dict[int, float]]:
    takeoffs, landings, queue = Counter[int](), Counter[int](), defaultdict[int, float](float)
    for departs, start_s, end_s in spans:
        first, last = int(start_s // HOUR_S), int(end_s // HOUR_S)
        takeoffs[last] += departs
        landings[first] += not departs
        for hour in range(first, last + 1) if departs else ():
            queue[hour] += min(end_s / HOUR_S, hour + 1) - max(start_s / HOUR_S, hour)
    return takeoffs, landings, queue


def _agreement(scenario: Scenario, plan: Plan, tracked: Sequence[Record]) -> Agreement | None:
    lengths_m = {
        r.flight.id: agreement_m(scenario.network, plan.movement[r.flight.id].nodes, r.trace.points)
        for r in tracked
        if r.trace
    }
    if not lengths_m:
        return None
    near_m, whole_m = map(sum, zip(*lengths_m.values(), strict=True))
    exits = [r.route[0] == plan.movement[r.flight.id].nodes[0] for r in tracked if not r.flight.is_departure]
    shares = {flight: round(near / whole, 3) for flight, (near, whole) in lengths_m.items()}
    return Agreement(round(near_m / whole_m, 3), len(exits), sum(exits), shares)


def _warnings(scenario: Scenario, records: Records, result: Result) -> Iterator[str]:
    fitted, seen = scenario.network.fitted, set()
    for span in fitted if records.first_day else ():
        day = next((day for day in records.days if str(day) == span.day), None)
        if day and records.first_day:
            midnight_s = (day - records.first_day).days * DAY_S
            start_s, until_s = span.start_s or 0, math.inf if span.until_s is None else span.until_s
            if any(start_s <= flight.time - midnight_s < until_s for flight in records.flights):
                seen.add(span.day)
    if seen:
        yield f"{', '.join(sorted(seen))} was among the days fitted, so these figures flatter the model."
    elif not records.first_day:
        yield "The records give no dates, so it is not known whether they were among those fitted."
    elif not fitted:
        yield "This airport has not been calibrated on any known day."
    if result.late:
        yield f"The model could not start {counted(len(result.late), 'flight')} within the windows."
