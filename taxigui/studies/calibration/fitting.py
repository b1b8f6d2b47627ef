"""Calibrates the model: estimates what the records show directly, then corrects the rest by simulation."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from taxigui.errors import InputError
from taxigui.formats.schedules import ScheduleOptions
from taxigui.messages import counted
from taxigui.model import ARRIVAL, DEPARTURE, Rules
from taxigui.model.records import Observation, Records
from taxigui.model.standing import Fitted
from taxigui.motion.paths import Floats
from taxigui.operations.day import GridlockError
from taxigui.studies.calibration import habits
from taxigui.studies.calibration.charts import distribution
from taxigui.studies.calibration.comparing import TAXI_NAMES, TaxiTimeSpread
from taxigui.studies.calibration.fit import Calibration, Estimate
from taxigui.studies.calibration.flows import PossibleFlows
from taxigui.studies.calibration.parameters import LANDING_MARGIN, OF_RATE, PARAMETERS, TAXI_SPEED
from taxigui.studies.calibration.queues import TimedDepartures
from taxigui.studies.calibration.rate import Rate
from taxigui.studies.calibration.simulation import (
    Flown,
    Setup,
    batches,
    flown_alone,
    simulate_days,
    typical_days,
)
from taxigui.studies.calibration.supplying import as_recorded, usual_rules, with_guesses
from taxigui.studies.calibration.tolerances import ENOUGH_FLIGHTS, shape_checks, verdict
from taxigui.studies.calibration.unimpeded import Sample, Unimpeded
from taxigui.studies.shared.running import Runner

LEAST_FLIGHTS = 5
_ROUNDS, _FLIGHTS_IN_ALL_ROUNDS = (5, 7), 14000
_FIRST_FLIGHTS, _FIRST_REACH = 600, 4.0
_QUIET_DELAY_SHARE = 0.15  # of taxi time, until a simulation shows better
_POOLED = 3  # so many of the latest simulations are averaged, which evens out their luck
_FLIGHTS_A_ROUND, _MOST_DRAWS = 1200, 6  # a few flights are simulated several times
# How far a step may go, in each parameter's doubts. Short last steps keep the delays as they were.
_REACHES = (1.5, 0.7, 0.3)
# The same for the load, in its longest steps, by the simulations that are left.
_LOAD_REACHES = (0, 0, 0.3, 1)
_NEAR_QUEUE = 0.03  # of mean taxi-out
_NEAR_MEAN, _NEAR_SPREAD, _NEAR = 0.015, 0.15, 1.0
# Recorded landings were flown, so the model may not keep them in the air for longer than this on average.
_LONGEST_IN_AIR_S = 45.0
_STORM_QUANTILE = 0.98


class _Trial(NamedTuple):
    """Holds one simulation of a candidate fit. A `misfit` under 1 is near enough."""

    setup: Setup
    load: Floats
    flown: Flown
    spreads: dict[str, TaxiTimeSpread]
    misfit: float


def calibrations(
    setup: Setup,
    records: Records,
    options: ScheduleOptions | None = None,
    *,
    weather: Sequence[Observation] = (),
    runner: Runner | None = None,
) -> Generator[Calibration, None, None]:
    """Yield the best fit so far after each simulation. The records were read with these `options`."""
    options, timed = options or ScheduleOptions(), sum(bool(record.taxi_s) for record in records.records)
    if timed < LEAST_FLIGHTS:
        raise InputError(
            f"the records time only {counted(timed, 'flight')}, which settles nothing. A fit needs at least "
            f"{LEAST_FLIGHTS}, and {ENOUGH_FLIGHTS} departures and {ENOUGH_FLIGHTS} arrivals to be judged"
        )
    fitted = tuple(Fitted(str(day), options.start, options.until) for day in records.days)
    network = replace(setup.network, fitted=tuple(dict.fromkeys((*setup.network.fitted, *fitted))))
    fit = _Fit(replace(setup, network=network), records, weather)
    for _ in fit.rounds(runner):
        yield fit.calibration()


class _Fit:
    def __init__(self, setup: Setup, records: Records, weather: Sequence[Observation]) -> None:
        self._all, self._days = records, typical_days(batches(records))
        self._days.sort(key=lambda day: day[0].flight.time)
        self._records = [record for day in self._days for record in day]
        self._recorded_s = np.array([record.taxi_s or np.nan for record in self._records])
        self._rows = {
            kind: rows
            for kind in TAXI_NAMES
            if (rows := [k for k, r in enumerate(self._records) if r.taxi_s and r.flight.kind == kind])
        }
        self._trials, self._notices = list[_Trial](), list[str]()
        self._most_rounds = min(_ROUNDS[1], max(_ROUNDS[0], _FLIGHTS_IN_ALL_ROUNDS // len(self._records)))
        self._had_occupancy = setup.rules.stand_occupancy
        self._before = replace(
            setup.as_simulated().rules, max_speed_mps=min(setup.rules.max_speed_mps, TAXI_SPEED.high)
        )
        self._measured = habits.measured(setup.network, self._before, records.records)
        self._usual = usual_rules(self._before, self._measured, records, self._notices)
        departures = TimedDepartures(self._records) if DEPARTURE in self._rows else None
        network = replace(setup.network, queue=departures.fitted() if departures else None, verdict=None)
        setup = replace(setup, network=network, rules=self._usual)
        setup = as_recorded(setup, records, len(self._records), self._notices)
        self._rate = None
        if len(rows := self._rows.get(DEPARTURE, [])) >= ENOUGH_FLIGHTS:
            flow = PossibleFlows(setup, [record.flight for record in self._records]).usual
            timed = [self._records[k] for k in rows]
            self._rate = Rate(timed, self._usual, records.omits_flights, len(flow.depart))
        self._start = with_guesses(setup, self._records, self._quiet_s(), weather, self._notices)

    def rounds(self, runner: Runner | None) -> Iterator[None]:
        """Simulate and correct in turn. The last rounds leave the rate alone, so that the means settle."""
        setup, rate = self._start, self._rate
        load = rate.first_load if rate else np.zeros(0)
        setup = replace(setup, rules=rate.under(load, setup.rules) if rate else setup.rules)
        setup = replace(setup, rules=self._first_rules(setup))
        for number in range(self._most_rounds):
            try:
                flown = self._simulated(setup, number, runner)
            except GridlockError as error:
                if number == self._most_rounds - 1 and not self._trials:
                    raise
                self._notices.append(f"A simulation was left out: {error}")
                continue
            self._trials.append(trial := self._trial(setup, load, flown))
            yield
            if number == self._most_rounds - 1 or (len(self._trials) >= _POOLED and trial.misfit < _NEAR):
                return
            reach = _LOAD_REACHES[min(self._most_rounds - 1 - number, len(_LOAD_REACHES) - 1)]
            load = rate.next_load(load, reach) if rate and reach else load
            rules = self._unimpeded(self._trials[1:][-_POOLED:] or [trial], load).refitted(
                _REACHES[min(number, len(_REACHES) - 1)]
            )
            rules = rate.under(load, rules) if rate else rules
            setup = replace(setup, rules=self._with_room_to_land(rules, flown))

    def calibration(self) -> Calibration:
        # A later trial rests on more simulations, so more of its misfit is its own luck.
        best = min(enumerate(self._trials, 1), key=lambda each: each[1].misfit / each[0] ** 2)[1]
        setup, load, flown, spreads, _ = best
        settled = self._unimpeded([best], load).settled()
        settled |= self._measured.keys()
        shows_rate = bool(self._rate and self._rate.is_settled(load))
        if shows_rate and not self._all.omits_flights:
            settled |= set(OF_RATE)
        estimates = tuple(
            Estimate(p, p.of(self._before), p.of(setup.rules), p in settled) for p in PARAMETERS
        )
        checks = [check for kind, spread in spreads.items() for check in shape_checks(kind, spread)]
        counts = {kind: len(rows) for kind, rows in self._rows.items()}
        network = replace(setup.network, verdict=verdict(checks, counts, self._all.days, False, setup.rules))
        rules = replace(setup.rules, stand_occupancy=self._had_occupancy)
        setup = replace(setup, network=network, rules=rules, events=())
        notices = (*self._all.notices, *self._notices, *self._about_rate(rules, shows_rate))
        charts = tuple(
            distribution(k, self._recorded_s[rows], flown.taxi_s[rows]) for k, rows in self._rows.items()
        )
        return Calibration(setup, estimates, spreads, charts, notices, len(self._trials), self._most_rounds)

    def _quiet_s(self) -> Floats:
        """Take the queue out of each recorded taxi time, and cut the longest ones short."""
        quiet_s = self._recorded_s.copy()
        for rows in self._rows.values():
            quiet_s[rows] = quiet_s[rows].clip(max=np.quantile(quiet_s[rows], _STORM_QUANTILE))
        if self._rate:
            quiet_s[self._rows[DEPARTURE]] -= self._rate.waits_s(self._rate.first_load)
        return quiet_s

    def _first_rules(self, setup: Setup) -> Rules:
        """Make a first fit with no simulation, from a sample's unimpeded times and the recorded queues."""
        ranked = [k for rows in self._rows.values() for k in sorted(rows, key=self._recorded_s.item)]
        every = -(-len(ranked) // _FIRST_FLIGHTS)
        rows = sorted(ranked[every // 2 :: every])
        sample, delays_s = [self._records[k] for k in rows], np.zeros(len(self._records))
        if self._rate:
            delays_s[self._rows[DEPARTURE]] = self._rate.waits_s(self._rate.first_load)
        flown = flown_alone(setup, self._days, rows)
        delays_s = delays_s[rows] + _QUIET_DELAY_SHARE * flown.taxi_s[:, 0]
        samples = [Sample(setup.rules, flown, delays_s)]
        return Unimpeded(self._usual, self._measured, sample, samples).refitted(_FIRST_REACH)

    def _simulated(self, setup: Setup, number: int, runner: Runner | None) -> Flown:
        draws = min(_MOST_DRAWS, max(1, round(_FLIGHTS_A_ROUND / len(self._records)), 2 // len(self._days)))
        omits_flights = self._all.omits_flights
        return simulate_days(
            setup,
            self._days,
            omits_flights=omits_flights,
            draws=draws,
            seed=100 * number,
            first_lot=draws * number,
            runner=runner,
        ).flown

    def _unimpeded(self, trials: Sequence[_Trial], load: Floats) -> Unimpeded:
        samples = [Sample(t.setup.rules, t.flown, self._more_s(t.load, load)) for t in trials]
        return Unimpeded(self._usual, self._measured, self._records, samples)

    def _more_s(self, load: Floats, other: Floats) -> Floats:
        """Estimate how much longer each flight would wait under the other load."""
        more_s = np.zeros(len(self._records))
        if self._rate:
            more_s[self._rows[DEPARTURE]] = self._rate.more_s(load, other)
        return more_s

    def _trial(self, setup: Setup, load: Floats, flown: Flown) -> _Trial:
        spreads = {
            kind: TaxiTimeSpread.of(self._recorded_s[rows], flown.taxi_s[rows])
            for kind, rows in self._rows.items()
        }
        misfits = [
            misfit
            for own in spreads.values()
            for misfit in (own.bias / _NEAR_MEAN, (own.spread_ratio - 1) / _NEAR_SPREAD)
        ]
        if rate := self._rate:
            rows = self._rows[DEPARTURE]
            unwaited_s = (flown.taxi_s - flown.wait_s)[rows].mean(axis=1)
            rate.simulated(load, unwaited_s, flown.delay_s[rows].mean(axis=1))
            more_s = self._more_s(load, rate.next_load(load, 1))[rows]
            misfits.append(np.sqrt(np.mean(more_s**2)) / (_NEAR_QUEUE * self._recorded_s[rows].mean()))
        return _Trial(setup, load, flown, spreads, float(np.hypot.reduce(misfits)))

    def _with_room_to_land(self, rules: Rules, flown: Flown) -> Rules:
        if ARRIVAL in self._rows and flown.moved_s[self._rows[ARRIVAL]].mean() > _LONGEST_IN_AIR_S:
            return LANDING_MARGIN.put(rules, LANDING_MARGIN.of(rules) // 2)
        return rules

    def _about_rate(self, rules: Rules, is_settled: bool) -> Iterator[str]:
        if not self._rate:
            yield f"The runways' rate was not fitted. That needs {ENOUGH_FLIGHTS} timed departures."
        elif not is_settled:
            yield "Taxi-out hardly grows with the traffic, so the records do not settle the runways' rate."
        if share := rules.operations.unrecorded_share:
            yield (
                f"BTS omits foreign, cargo, private and small regional flights. {share:.0%} more are "
                "assumed, which fits the queues but is no count. If you have their schedule, give --traffic."
            )
