import math
import os
import signal
import time
from contextlib import closing
from dataclasses import replace
from itertools import pairwise

import mip
import pytest

import taxigui
from taxigui.messages import CUT_SHORT
from taxigui.planning.bounds.sequence import RunwayTask, least_delay
from taxigui.planning.budget import Budget
from taxigui.planning.running import pool
from taxigui.planning.running.reporting import Reporter, UnsafePlanError
from taxigui.planning.running.run import Draft
from taxigui.planning.search.first_plan import first_plan
from taxigui.planning.solving import METHODS, results_of
from tests.paths import ROOT
from tests.planning.cases import peak_hour, table6, with_rules
from tests.random_airports import random_scenario


def test_results_stream_from_a_first_plan_and_never_get_worse():
    scenario, seen = peak_hour(flights=30, gap1_s=600, gap2_s=120, hold_cost=0.25), []
    result = taxigui.solve(scenario, work_limit=4, on_best=seen.append)
    assert seen[-1] is result and result.cost < seen[0].cost
    assert all(later.cost <= earlier.cost + 0.1 for earlier, later in pairwise(seen))
    assert all(each.lower_bound <= each.cost and not taxigui.check(scenario, each.plan) for each in seen)


def test_a_seed_and_a_work_limit_repeat_exactly_on_any_number_of_cores(monkeypatch):
    scenario = peak_hour(flights=30)
    first = taxigui.solve(scenario, work_limit=6, seed=5)
    monkeypatch.setattr(pool, "_MOST_WORKERS", 1)
    again = taxigui.solve(scenario, work_limit=6, seed=5)
    assert (again.plan, again.lower_bound) == (first.plan, first.lower_bound)


@pytest.mark.parametrize("method", METHODS)
def test_stopping_at_once_still_gives_a_safe_plan(method):
    scenario = peak_hour()
    result = taxigui.solve(scenario, method=method, time_limit=600, stop=lambda: True)
    assert len(result.plan.movements) == 64
    assert taxigui.check(scenario, result.plan, allow_late=True) == []
    assert result.lower_bound <= result.cost


@pytest.mark.parametrize("method", METHODS)
def test_a_time_limit_gives_a_safe_plan_however_far_the_search_came(method):
    scenario = peak_hour(flights=10)
    result = taxigui.solve(scenario, method=method, time_limit=1)
    assert taxigui.check(scenario, result.plan, allow_late=True) == []
    assert result.lower_bound <= result.cost


def test_fcfs_holds_nobody_by_choice_and_keeps_the_order_of_reaching_the_runway():
    scenario = table6(gap1=600, gap2=600)
    result = taxigui.solve(scenario, method="fcfs")
    assert (result.status, result.hold_s) == ("baseline", 0)
    assert [result.plan.movement[flight].start_s for flight in "5678"] == [150, 211, 272, 333]
    takeoffs = sorted("1234", key=lambda flight: result.plan.movement[flight].end_s)
    assert takeoffs == ["1", "3", "2", "4"]  # unimpeded, they would get there at 525, 548, 565 and 568 s


@pytest.mark.parametrize("seed", range(12))
def test_auto_is_never_worse_than_fcfs_even_with_no_time(seed):
    scenario = random_scenario(seed, flights=6, gap1_s=3000, gap2_s=3000)
    baseline = taxigui.solve(scenario, method="fcfs")
    assert not baseline.late
    assert taxigui.solve(scenario, time_limit=0).cost <= baseline.cost + 0.01


def test_weights_decide_who_goes_first():
    scenario = table6(gap1=600, hold_cost=1)
    for dear, other in ("12", "21"):
        flights = tuple(replace(f, time=200, weight=5 if f.id == dear else 1) for f in scenario.flights[:2])
        plan = taxigui.solve(replace(scenario, flights=flights), work_limit=8).plan
        assert (plan.movement[dear].end_s, plan.movement[other].end_s) == pytest.approx((525, 525 + 61))


def test_rolling_reports_its_periods_and_their_bound():
    scenario = peak_hour(flights=20, gap1_s=300)
    result = taxigui.solve(scenario, method="rolling", work_limit=1)
    assert [period.departures + period.arrivals for period in result.periods] == [8, 8, 4]
    assert result.periods[0].carried == 0 < result.periods[1].carried
    assert (
        result.unimpeded_s
        <= sum(period.bound for period in result.periods) + 0.01
        <= result.lower_bound + 0.02
    )
    assert taxigui.check(scenario, result.plan) == []


def test_the_thesis_model_refuses_a_distance_rule():
    with pytest.raises(taxigui.InputError, match="set min_distance_m to 0"):
        taxigui.solve(table6(min_distance_m=50), method="thesis")


def test_a_model_that_is_too_large_says_so_and_keeps_the_starting_plan(monkeypatch):
    monkeypatch.setattr("taxigui.planning.methods.whole.MOST_ROWS", 100)
    result = taxigui.solve(peak_hour(flights=20, gap1_s=300), method="exact", work_limit=1)
    assert "over 100 constraints" in result.notices[0]
    assert len(result.plan.movements) == 20


@pytest.mark.parametrize(("method", "suffix"), [("exact", ".lp"), ("exact", ".mps"), ("thesis", ".lp")])
def test_an_exported_model_has_the_same_optimum(method, suffix, tmp_path):
    taxigui.write_model(table6(120, 30), tmp_path / f"model{suffix}", method=method)
    assert b"\0" not in (tmp_path / f"model{suffix}").read_bytes()
    model = mip.Model(solver_name=mip.CBC)
    model.read(str(tmp_path / f"model{suffix}"))
    assert model.optimize() == mip.OptimizationStatus.OPTIMAL
    assert model.objective_value == pytest.approx(1209 + 1758, abs=0.05)


def test_no_flights_is_an_empty_optimal_plan():
    result = taxigui.solve(replace(table6(), flights=()))
    assert (result.status, result.cost, result.plan.movements) == ("optimal", 0, ())


def test_a_flight_with_no_route_is_named():
    scenario = table6()
    links = tuple(replace(link, closed=link.source == "G17") for link in scenario.network.links)
    with pytest.raises(taxigui.InputError, match="flight 4: no route leads from stand G17 to runway 26L"):
        taxigui.solve(replace(scenario, network=replace(scenario.network, links=links)))


def test_a_wide_aircraft_goes_round_a_narrow_link():
    scenario = table6()
    narrow = [
        replace(k, max_wingspan_m=36) if (k.source, k.target) == ("B3", "B4") else k
        for k in scenario.network.links
    ]
    flights = tuple(
        replace(scenario.flights[2], id=str(span), wingspan_m=span, time=span * 50) for span in (36, 65)
    )
    scenario = replace(scenario, network=replace(scenario.network, links=tuple(narrow)), flights=flights)
    wide = taxigui.solve(scenario).plan.movement["65"]
    assert wide.nodes == ("G20", "B3", "A3", "A4", "THR")


@pytest.mark.parametrize("options", [{"method": "best"}, {"time_limit": -1}, {"time_limit": float("nan")}])
def test_bad_options_are_refused(options):
    with pytest.raises(taxigui.InputError, match="must be"):
        taxigui.solve(table6(), **options)


def _all_at_once(run):
    return Draft([run.problem.alone(job) for job in run.problem.layout.jobs], 0.0)


def test_an_unsafe_plan_never_gets_out():
    def good_then_bad(run):
        yield Draft(list(first_plan(run.problem).tracks.values()), 0.0)
        yield _all_at_once(run)

    scenario = table6(600, 600)
    results = list(results_of(good_then_bad, "auto", scenario, Budget(None, 1, None), 0))
    assert all(taxigui.check(scenario, result.plan) == [] for result in results)
    assert "failed the safety check" in results[-1].notices[0]
    with pytest.raises(UnsafePlanError):
        list(results_of(lambda run: iter([_all_at_once(run)]), "auto", scenario, Budget(None, 1, None), 0))


@pytest.mark.parametrize("bound", [1e6, math.inf])
def test_an_impossible_bound_is_dropped_and_reported(bound, monkeypatch, no_impossible_bound):
    def boasting(run):
        yield Draft(list(first_plan(run.problem).tracks.values()), bound)

    def solved():
        return list(results_of(boasting, "auto", table6(600, 600, hold_cost=1), Budget(None, 1, None), 0))[-1]

    with pytest.raises(pytest.fail.Exception):  # as it would in any test
        solved()
    monkeypatch.setattr(Reporter, "_report_impossible", no_impossible_bound)
    result = solved()
    assert (result.status, result.lower_bound) == ("feasible", pytest.approx(result.unimpeded_cost))
    assert "above the cost of a checked plan" in result.notices[0]


def test_a_late_flight_costs_only_the_proofs_that_it_is_part_of():
    def one_late(run):
        *tracks, last = sorted(first_plan(run.problem).tracks.values(), key=lambda track: track.job.index)
        tracks.append(last.shifted(run.problem.layout, 7200))
        yield Draft(tracks, 0.0)
        yield Draft(tracks, 0.0, delays={(0, 1): 500.0, (2, last.job.index): 700.0})

    result = list(results_of(one_late, "auto", table6(600, 600, hold_cost=1), Budget(0, None, None), 0))[-1]
    assert result.late and result.lower_bound == pytest.approx(result.unimpeded_cost + 500)


def _napping(_, seconds):
    time.sleep(seconds)
    return "awake"


def test_a_worker_is_given_up_for_a_long_task_and_not_for_a_slow_start(monkeypatch):
    monkeypatch.setattr(pool, "_OVERRUN_S", 0.0)
    with closing(pool.Pool(table6(), Budget(None, 1, None))) as workers:
        assert workers.result(_napping, 0, seconds=0) == "awake"
        assert workers.result(_napping, 60, seconds=0) is None
    assert "far past its time" in workers.faults[0]


def test_a_killed_worker_costs_no_plan(monkeypatch):
    killed = []

    class Doomed(pool.Worker):
        def call(self, *args):
            if not killed:
                killed.append(self.pid)
                os.kill(self.pid, signal.SIGTERM)
            super().call(*args)

    monkeypatch.setattr(pool, "Worker", Doomed)
    scenario = with_rules(peak_hour(flights=30), gap1_s=300)
    result = taxigui.solve(scenario, work_limit=4)
    assert any("solver process was lost" in notice for notice in result.notices)
    assert taxigui.check(scenario, result.plan) == []


def test_the_runway_sequence_lets_a_light_aircraft_go_before_a_heavy():
    heavy, light = RunwayTask(0.0, 0.0, 0.0, 1e9, 1, 1), RunwayTask(10.0, 10.0, 10.0, 1e9, 1, 1)
    assert least_delay([[heavy], [light]], [[90, 120], [60, 60]]) == 70  # and 110 the other way round


def test_a_search_says_when_its_time_limit_cut_it_short():
    houston = ROOT / "sample_data" / "houston"
    scenario = taxigui.load(houston / "network.json", houston / "peak-hour-crossing.csv")
    assert CUT_SHORT in taxigui.solve(scenario, time_limit=0).notices
    assert CUT_SHORT not in taxigui.solve(scenario, work_limit=0).notices
    assert CUT_SHORT not in taxigui.solve(scenario, time_limit=0, stop=lambda: True).notices
    assert (
        CUT_SHORT not in taxigui.solve(replace(scenario, flights=scenario.flights[:1]), time_limit=0).notices
    )
