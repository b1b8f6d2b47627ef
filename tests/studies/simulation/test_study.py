"""simulate(), its rows and its figures."""

import pickle
from dataclasses import replace

import pytest

import taxigui
from taxigui import InputError, Rules, Violation
from taxigui.operations import simulator
from taxigui.operations.day import Day, GridlockError
from taxigui.operations.draws import TYPICAL
from tests.realistic.field import flight, scenario_of

RUSH = scenario_of(
    *(flight(f"D{k}", "departure", 2000 + 40 * k, f"G{k % 3}", airline="AB"[k % 2]) for k in range(6)),
    flight("A0", "arrival", 2400, "G3", airline="A"),
)


def test_draws_are_the_same_in_any_number_of_processes_and_differ_from_each_other(runner):
    one, many = (taxigui.simulate(RUSH, draws=3, seed=4, runner=each) for each in (runner, None))
    assert list(one.each_record()) == list(many.each_record()) and one.is_safe
    assert len(set(one.outcomes["none"].values("taxi_out_s"))) == 3
    assert [round(each.end_s, 3) for each in one.day("none", 2).flights] == [
        row.end_s for row in one.rows("none", 2)
    ]


def test_on_time_flights_are_ready_at_their_times(runner):
    times = [each.time for each in RUSH.flights]
    for on_time in (True, False):
        rows = taxigui.simulate(RUSH, draws=1, on_time=on_time, runner=runner).rows("none", 0)
        assert ([row.ready_s for row in rows] == times) == on_time


@pytest.mark.parametrize("kind", ["departure", "arrival"])
def test_a_flight_alone_loses_nothing_and_burns_what_its_plan_does_without_the_take_off(runner, kind):
    alone = scenario_of(flight("F", kind, 2000))
    found = taxigui.simulate(alone, draws=1, chance=TYPICAL, runner=runner)
    (row,) = found.rows("none", 0)
    taxiing = taxigui.fuel_by_flight(alone, found.day("none").plan)["F"].taxiing
    assert row.delay_s == pytest.approx(0, abs=0.01)
    assert (row.fuel_kg, row.nox_kg) == pytest.approx((taxiing.fuel_kg, taxiing.nox_kg), rel=0.002)


def test_missed_windows_and_slots_are_counted(runner):
    both = [flight(name, "departure", 2000) for name in "AB"]
    tight = scenario_of(*both, flight("C", "departure", 5000, ctot=4000), gap1_s=10)
    rows = taxigui.simulate(tight, draws=1, chance=TYPICAL, runner=runner).rows("none", 0)
    assert [(row.missed_window, row.missed_slot) for row in rows] == [(0, 0), (1, 0), (0, 1)]


def test_the_airlines_figures_add_up_to_the_whole(runner):
    outcome = taxigui.simulate(RUSH, draws=2, runner=runner).outcomes["none"]
    assert outcome.airlines == ["A", "B"]
    assert sum(outcome.mean("fuel_kg", name) for name in "AB") == pytest.approx(outcome.mean("fuel_kg"))


def test_results_can_go_to_another_process(runner):
    found = taxigui.simulate(RUSH, draws=2, runner=runner)
    assert list(pickle.loads(pickle.dumps(found)).each_record()) == list(found.each_record())


def test_a_draw_that_fails_the_checker_is_not_called_safe(runner, monkeypatch):
    broken = Violation(1, ("D0", "D1"), "node A0", 2100, "too near")
    verdicts = iter([[], [broken]])
    monkeypatch.setattr(simulator, "check", lambda *args, **options: next(verdicts))
    found = taxigui.simulate(RUSH, draws=2, runner=runner)
    assert found.violations == [f"control none, draw 1: {broken}"]
    assert found.summary()["safe"] is False


def test_a_gridlock_names_its_draw(runner, monkeypatch):
    def stuck(day):
        raise GridlockError("gridlock: D0 at node A0")

    monkeypatch.setattr(Day, "run", stuck)
    with pytest.raises(GridlockError, match="control none, seed 3, draw 0: gridlock: D0 at node A0"):
        taxigui.simulate(RUSH, draws=1, seed=3, runner=runner)


@pytest.mark.parametrize(
    ("scenario", "options", "message"),
    [
        (RUSH, {"draws": 0}, "draws"),
        (RUSH, {"draws": 1.5}, "whole number"),
        (RUSH, {"seed": -1}, "seed"),
        (RUSH, {"control": "magic"}, "no control 'magic'"),
        (RUSH, {"control": "none,none"}, "named twice"),
        (RUSH, {"control": []}, "name a control"),
        (replace(RUSH, rules=Rules()), {}, "realistic profile"),
        (replace(RUSH, flights=()), {}, "no flights"),
    ],
)
def test_bad_input_is_refused(runner, scenario, options, message):
    with pytest.raises(InputError, match=message):
        taxigui.simulate(scenario, runner=runner, **options)
