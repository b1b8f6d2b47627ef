"""calibrate(): learn what the records show directly, then fit the rest in a few simulations."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from taxigui.formats.schedules import ScheduleOptions
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.model.realism import REALISTIC
from taxigui.model.records import Record, Records
from taxigui.model.standing import Fitted
from taxigui.studies.calibration import habits
from taxigui.studies.calibration.areas import likely_areas
from taxigui.studies.calibration.fit import Calibration, Estimate
from taxigui.studies.calibration.parameters import (
    PARAMETERS,
    TAXI_SPEED,
)
from taxigui.studies.calibration.regression import Regression
from taxigui.studies.calibration.simulation import Flown, Setup, Simulator, batches, typical_days

_FLIGHTS_IN_ALL_ROUNDS = 55_000
_ROUNDS, _AREA_ROUNDS = (6, 14), 4
# How far a step may go, in each parameter's doubts. It shrinks when one fails.
_FIRST_REACH, _REACH, _LEAST_REACH, _SHRINK = 2.5, 1.5, 0.15, 0.6
_LEAST_GAIN = 0.002


class _Trial(NamedTuple):
    setup: Setup
    regression: Regression


def calibrations(
    setup: Setup, records: Records, options: ScheduleOptions | None = None
) -> Generator[Calibration, None, None]:
    """The best fit so far, after each simulation. `options` are those that the records were read with."""
    options, days = options or ScheduleOptions(), typical_days(batches(records))
    fitted = tuple(Fitted(str(day), options.start, options.until) for day in records.days)
    network = replace(setup.network, fitted=tuple(dict.fromkeys((*setup.network.fitted, *fitted))))
    with closing(Simulator(days)) as simulator:
        fit = _Fit(
            replace(setup, network=network), records, [record for day in days for record in day], simulator
        )
        for _ in fit.rounds():
            yield fit.calibration()


class _Fit:
    def __init__(self, setup: Setup, records: Records, simulated: list[Record], simulator: Simulator) -> None:
        self._records, self._simulator, self._trials = simulated, simulator, list[_Trial]()
        self._before = rules = replace(
            setup.rules,
            profile=REALISTIC,
            min_speed_mps=0,
            max_speed_mps=min(setup.rules.max_speed_mps, TAXI_SPEED.high),
        )
        self._measured = habits.measured(setup.network, rules, records.records)
        for parameter in PARAMETERS:
            rules = parameter.put(rules, self._measured.get(parameter, parameter.start(rules)))
        given, rules = rules, habits.from_full_length(rules, records.records)
        self._usual, self._areas = rules, habits.recorded_areas(records.flights)
        network = habits.with_routes(habits.with_areas(setup.network, self._areas), records.records)
        depart, arrive = (habits.usual_ends(network, records.flights, kind) for kind in (DEPARTURE, ARRIVAL))
        self._start = Setup(network, rules, setup.depart or depart, setup.arrive or arrive)
        self._notices = list(habits.learned(network, records, len(simulated), list(self._areas)))
        if rules != given:
            self._notices.append("The records show no runway entries, so take-offs use the full length.")
        self._guessed: dict[str, list[str]] = {}
        self._most_rounds = min(_ROUNDS[1], max(_ROUNDS[0], _FLIGHTS_IN_ALL_ROUNDS // len(simulated)))

    def rounds(self) -> Iterator[None]:
        """Gauss–Newton steps from the best simulation so far."""
        flown = self._try(self._start)
        first = self._trials[0]
        rules, reach, flow = first.regression.refitted([], _FIRST_REACH)[0], _REACH, self._with_flow(flown)
        self._trials[0] = first._replace(setup=flow)
        yield
        while len(self._trials) < self._most_rounds and reach > _LEAST_REACH:
            # Which area suits an airline depends on the speeds, so it is not fixed until those are near.
            if len(self._trials) <= _AREA_ROUNDS:
                self._guessed = likely_areas(replace(flow, rules=rules), self._records, flown)
                network = habits.with_areas(flow.network, self._guessed)
            flown = self._try(replace(flow, network=network, rules=rules))
            yield
            reach *= 1 if self._best is self._trials[-1] else _SHRINK
            rules, promised = self._best.regression.refitted(self._regressions, reach)
            if abs(promised - self._best.regression.misfit) < _LEAST_GAIN:
                return

    @property
    def _best(self) -> _Trial:
        return min(self._trials, key=lambda trial: trial.regression.misfit)

    @property
    def _regressions(self) -> list[Regression]:
        return [trial.regression for trial in self._trials]

    def calibration(self) -> Calibration:
        setup, regression = self._best
        settled = regression.settled(self._regressions) | self._measured.keys()
        means = {
            kind: (float(regression.recorded_s[own].mean()), float(regression.model_s[own].mean()))
            for kind, own in ((DEPARTURE, regression.departs), (ARRIVAL, ~regression.departs))
            if own.any()
        }
        estimates = tuple(
            Estimate(p, p.of(self._before), p.of(setup.rules), p in settled) for p in PARAMETERS
        )
        notices = list(self._notices)
        if self._guessed and setup.network is not self._start.network:
            notices.append(
                f"The records name no stands for {listed(self._guessed)}, so each was given an area "
                "whose taxi times are like its own."
            )
        return Calibration(setup, estimates, means, tuple(notices), len(self._trials), self._most_rounds)

    def _try(self, setup: Setup) -> list[Flown]:
        flown = self._simulator.run(setup)
        self._trials.append(
            _Trial(setup, Regression(setup, self._usual, self._measured, self._records, flown))
        )
        return flown

    def _with_flow(self, flown: list[Flown]) -> Setup:
        """One that the records do not give is fixed, so that every later day has the same."""
        setup = self._start
        flights = [each.flight for each in flown]
        depart, arrive = (
            given or tuple(sorted({flight.runway for flight in flights if flight.kind == kind}))
            for kind, given in ((DEPARTURE, setup.depart), (ARRIVAL, setup.arrive))
        )
        if (depart, arrive) != (setup.depart, setup.arrive):
            self._notices.append(
                "The records name no runways, so the flow is an assumption; "
                "if you know it, give --depart and --arrive."
            )
        return replace(setup, depart=depart, arrive=arrive)
