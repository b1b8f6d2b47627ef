import random

import pytest

import taxigui
from taxigui.planning.budget import Effort
from taxigui.planning.core.track import cost_within_windows
from taxigui.planning.problem import Problem
from taxigui.planning.search.first_plan import first_plan
from taxigui.planning.search.rerouting import Rerouter
from tests.paths import THESIS
from tests.planning.cases import peak_hour, table6, taxi_s, with_rules

TABLE_7 = [(0, 30, 1474), (0, 45, 1474)] + [
    (gap1, gap2, total)
    for gap1, total in ((30, 1393), (60, 1333), (90, 1254), (120, 1209))
    for gap2 in (30, 60)
]


@pytest.mark.parametrize(("gap1", "gap2", "departures_s"), TABLE_7)
def test_table_6_is_solved_to_a_proof(gap1, gap2, departures_s):
    scenario = table6(gap1, gap2)
    result = taxigui.solve(scenario, work_limit=40)
    assert result.status == "optimal"
    assert taxi_s(scenario, result.plan, "departure") == pytest.approx(departures_s, abs=0.05)
    assert taxi_s(scenario, result.plan, "arrival") == pytest.approx(1758, abs=0.05)
    assert result.lower_bound == result.cost
    assert taxigui.check(scenario, result.plan) == []


@pytest.mark.parametrize(("gap1", "gap2"), [(0, 0), (30, 0), (0, 15)])
def test_table_6_is_infeasible_when_landings_cannot_be_spaced(gap1, gap2):
    scenario = table6(gap1, gap2)
    result = taxigui.solve(scenario, work_limit=4)
    assert result.status == "infeasible"
    assert result.lower_bound <= result.cost
    assert {violation.rule for violation in taxigui.check(scenario, result.plan)} == {2}
    assert taxigui.check(scenario, result.plan, allow_late=True) == []
    # Four landings 50 s apart need 61 s each: 33 s in all, half of it early and half late.
    assert result.serving_gaps == (gap1, 17)
    assert f"(gap2) of 17 s (now {gap2} s)" in result.notices[0]
    assert any(notice.startswith("8 starts") and "7 on runway 26R" in notice for notice in result.notices)


@pytest.mark.parametrize("method", ["exact", "thesis", "rolling"])
def test_the_other_methods_reach_the_same_optimum(method):
    scenario = table6(90, 30)
    result = taxigui.solve(scenario, method=method, work_limit=1)
    assert (result.status, result.cost) == ("optimal", pytest.approx(1254 + 1758, abs=0.05))


def test_nobody_is_held_for_nothing():
    alone = with_rules(peak_hour(flights=2), gap1_s=600)
    result = taxigui.solve(alone)
    assert (result.status, result.hold_s, result.shift_s) == ("optimal", 0, 0)


def test_a_peak_hour_meets_its_windows_close_to_its_bound():
    scenario = peak_hour()
    result = taxigui.solve(scenario, work_limit=4)
    assert (result.status, result.late) == ("feasible", ())
    assert 0.93 * result.cost <= result.lower_bound < result.cost
    assert taxigui.check(scenario, result.plan) == []


@pytest.mark.parametrize("seed", range(3))
def test_annealing_alone_reaches_table_6s_optimum_in_which_one_flight_lets_three_pass(seed):
    files = (THESIS / name for name in ("network.json", "table6.csv", "rules-as-published.toml"))
    problem, rng = Problem(taxigui.load(*files)), random.Random(seed)
    traffic = first_plan(problem)
    for heat in (10, 30, 60):
        Rerouter(problem, traffic, list(traffic.tracks), rng).run(Effort().progress(480), heat)
    assert cost_within_windows(problem.layout, traffic.tracks.values()) == pytest.approx(3091)
