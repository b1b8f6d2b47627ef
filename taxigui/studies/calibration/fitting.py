"""calibrate(): learn what the records show directly, then fit the rest in a few simulations."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from taxigui.formats.schedules import ScheduleOptions
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE, Rules
from taxigui.model.network import Fitted
from taxigui.model.realism import REALISTIC
from taxigui.model.records import Record, Records
from taxigui.studies.calibration import habits
from taxigui.studies.calibration.areas import likely_areas
from taxigui.studies.calibration.fit import Calibration, Estimate
from taxigui.studies.calibration.parameters import (
    ENGINE_START,
    PARAMETERS,
    PUSHBACK,
    SPACING,
    TAXI_SPEED,
    Parameter,
)
from taxigui.studies.calibration.regression import Regression
from taxigui.studies.calibration.simulation import Flown, Setup, Simulator, batches, typical_days

_FLIGHTS_IN_ALL_ROUNDS = 60_000
_ROUNDS, _POLISHES = (6, 14), 3
_LEAST_GAIN, _WORTH_POLISHING, _SETTLING_GAIN = 0.003, 0.015, 0.05
_FIRST_LANE_CAP, _QUEUEING_LANE_CAP = 2.0, 1.4
_PEAK_USE = 0.9  # of a runway's capacity, in its busiest hour


class _Point(NamedTuple):
    """The pushback and engine start block a lane, so `lane_cap` keeps them to a multiple of the usual."""

    spacing_s: float
    lane_cap: float


_STEPS = (_Point(20, 0.7), _Point(10, 0.35), _Point(5, 0.2))


class _Trial(NamedTuple):
    """One simulation. `better` are the rules that it suggests, which promise the misfit `promised`."""

    setup: Setup
    point: _Point
    flown: list[Flown]
    regression: Regression
    better: Rules
    promised: float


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


def _around(point: _Point, step: _Point) -> Iterator[_Point]:
    for side in (1, -1):
        if (spacing_s := SPACING.within(point.spacing_s + side * step.spacing_s)) != point.spacing_s:
            yield point._replace(spacing_s=spacing_s)
        yield point._replace(lane_cap=point.lane_cap - side * step.lane_cap)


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
            rules = parameter.put(rules, self._measured.get(parameter, parameter.within(parameter.of(rules))))
        rules = habits.from_full_length(rules, records.records)
        self._usual, self._areas = rules, habits.recorded_areas(records.flights)
        network = habits.with_routes(habits.with_areas(setup.network, self._areas), records.records)
        depart, arrive = (habits.usual_ends(network, records.flights, kind) for kind in (DEPARTURE, ARRIVAL))
        self._start = Setup(network, rules, setup.depart or depart, setup.arrive or arrive)
        self._notices = list(habits.learned(network, records, len(simulated), list(self._areas)))
        self._most_rounds = min(_ROUNDS[1], max(_ROUNDS[0], _FLIGHTS_IN_ALL_ROUNDS // len(simulated)))

    def rounds(self) -> Iterator[None]:
        """A pattern search over what only a simulation can judge. Each trial refits the rest."""
        point = _Point(SPACING.of(self._usual), _FIRST_LANE_CAP)
        first = self._try(self._start, point)
        setup = self._with_guesses(first)
        self._trials[0] = first._replace(setup=replace(first.setup, depart=setup.depart, arrive=setup.arrive))
        yield
        lead = self._try(replace(setup, rules=first.better), point)
        yield
        steps = list(_STEPS) if lead.regression.departs.any() else []
        if (busiest_s := self._busiest_spacing_s(setup)) < 2 * SPACING.high:
            leaps = iter([_Point(SPACING.within(busiest_s), _QUEUEING_LANE_CAP)])
        else:  # such light traffic says nothing of the spacing
            leaps, steps = iter([]), [step._replace(spacing_s=0) for step in steps]
        while steps and len(self._trials) < self._most_rounds - _POLISHES:
            untried = (p for p in _around(lead.point, steps[0]) if self._is_worth_trying(p, lead))
            if (near := next(leaps, None) or next(untried, None)) is None:
                steps.pop(0)
                continue
            rules, _ = lead.regression.refitted(SPACING.put(lead.better, near.spacing_s), self._caps(near))
            trial = self._try(replace(setup, rules=rules), near)
            lead = trial if trial.promised < lead.promised - _LEAST_GAIN else lead
            yield
        while (
            len(self._trials) < self._most_rounds
            and lead.promised < lead.regression.misfit - _WORTH_POLISHING
        ):
            lead = self._try(replace(setup, rules=lead.better), lead.point)
            yield

    def calibration(self) -> Calibration:
        best = min(self._trials, key=lambda trial: trial.regression.misfit)
        regression, rules = best.regression, best.setup.rules
        settled = regression.settled() | self._measured.keys()
        rivals = [
            t.promised
            for t in self._trials
            if abs(t.point.spacing_s - best.point.spacing_s) >= _STEPS[0].spacing_s
        ]
        if rivals and min(rivals) > best.promised + _SETTLING_GAIN:
            settled.add(SPACING)
        means = {
            kind: (float(regression.recorded_s[own].mean()), float(regression.model_s[own].mean()))
            for kind, own in ((DEPARTURE, regression.departs), (ARRIVAL, ~regression.departs))
            if own.any()
        }
        estimates = tuple(Estimate(p, p.of(self._before), p.of(rules), p in settled) for p in PARAMETERS)
        return Calibration(
            best.setup, estimates, means, tuple(self._notices), len(self._trials), self._most_rounds
        )

    def _busiest_spacing_s(self, setup: Setup) -> float:
        """The spacing at which the busiest hour would have all but filled the runways."""
        times = np.sort([r.flight.time + (r.taxi_s or 0) for r in self._records if r.flight.is_departure])
        peak = int((np.searchsorted(times, times + 3600) - np.arange(len(times))).max(initial=1))
        return round(_PEAK_USE * 3600 * len(setup.depart) / peak)

    def _caps(self, point: _Point) -> dict[Parameter, float]:
        guessed = {PUSHBACK, ENGINE_START} - self._measured.keys()
        return {parameter: point.lane_cap * parameter.of(self._usual) for parameter in guessed}

    def _is_worth_trying(self, point: _Point, lead: _Trial) -> bool:
        """Not if it changes nothing, nor if a trial as far or less far that way was worse."""
        axis = int(point.spacing_s == lead.point.spacing_s)
        rules = (lead.regression.refitted(lead.better, self._caps(p))[0] for p in (point, lead.point))
        if axis and len({ENGINE_START.of(own) for own in rules}) == 1:
            return False
        low, high = sorted((point[axis], lead.point[axis]))
        in_line = (t.point[axis] for t in self._trials if t.point[1 - axis] == point[1 - axis])
        return not any(low <= tried <= high and tried != lead.point[axis] for tried in in_line)

    def _try(self, setup: Setup, point: _Point) -> _Trial:
        flown = self._simulator.run(setup)
        regression = Regression(setup, self._usual, self._measured, self._records, flown)
        trial = _Trial(setup, point, flown, regression, *regression.refitted(setup.rules, self._caps(point)))
        self._trials.append(trial)
        return trial

    def _with_guesses(self, first: _Trial) -> Setup:
        """The flow and the areas that the records do not give, fixed so that every later day has the same."""
        setup, flights = first.setup, [each.flight for each in first.flown]
        depart, arrive = (
            given or tuple(sorted({flight.runway for flight in flights if flight.kind == kind}))
            for kind, given in ((DEPARTURE, setup.depart), (ARRIVAL, setup.arrive))
        )
        if (depart, arrive) != (setup.depart, setup.arrive):
            self._notices.append(
                "The records name no runways, so the flow is an assumption; "
                "if you know it, give --depart and --arrive."
            )
        areas = likely_areas(setup, self._records, first.flown)
        if areas:
            self._notices.append(
                f"The records name no stands for {listed(areas)}, so each was given an area "
                "whose taxi times are like its own."
            )
        return Setup(habits.with_areas(setup.network, areas), setup.rules, depart, arrive)
