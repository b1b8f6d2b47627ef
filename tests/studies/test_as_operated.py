"""Growth, alternatives and hot spots on the simulator, and the checks that come before a verdict."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import taxigui
from taxigui import DesignDay, Event, Flight, InputError
from taxigui.analysis.timings import timings
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.studies.alternatives.worth import Payback, euros
from taxigui.studies.shared.intervals import Interval
from taxigui.studies.stress.report import StressReport
from taxigui.studies.sweep.report import SweepReport
from taxigui.studies.sweep.study import sweep
from tests.assignment.test_assignment import AIRPORT, departure
from tests.realistic.field import airfield, flight, scenario_of

FIELD = airfield(drive_out=True)
QUEUE = scenario_of(
    *(flight(f"D{n}", "departure", 3000 + 70 * n, f"G{n % 4}") for n in range(8)), network=FIELD
)
SPARSE = ScenarioFile(AIRPORT, tuple(departure(f"D{n}", 1000 * n) for n in range(1, 9)), depart=("09R",))


@pytest.fixture(scope="module")
def runner():
    with ThreadPoolExecutor(1) as executor:
        yield taxigui.Runner(executor=executor)


def compared(runner, *scenarios, **options):
    return taxigui.compare(scenarios, as_operated=True, draws=3, runner=runner, **options)


def test_growth_and_alternatives_have_the_delay_that_simulate_gives(runner):
    def simulated(on_time):
        return (
            taxigui.simulate(QUEUE, draws=3, on_time=on_time, runner=runner).outcomes["none"].mean("delay_s")
        )

    grown = taxigui.grow(QUEUE, [1, 2.5], as_operated=True, runner=runner)
    assert grown.levels[0].mean_delay_s == pytest.approx(simulated(True), abs=0.1)
    assert grown.levels[0].least_delay_s < grown.levels[0].most_delay_s
    assert compared(runner, QUEUE, QUEUE).alternatives[0].means["delay_s"] == pytest.approx(
        simulated(False), abs=0.01
    )
    last = grown.levels[-1]
    assert last.runway_delay_s + last.taxiway_delay_s == pytest.approx(last.mean_delay_s, abs=0.2)
    halfway = replace(grown, delay_s=(grown.levels[0].mean_delay_s + last.mean_delay_s) / 2)
    assert (halfway.runs_out["runways"], halfway.runs_out["taxiways"]) == (1.75, None)


def test_growth_says_why_when_the_optimiser_has_more_delay(runner):
    found = taxigui.grow(QUEUE, [1], draws=1, as_operated=True, runner=runner)
    assert not any("optimised" in caution for caution in found.cautions)
    (row,) = found.levels
    worse = replace(found, levels=(replace(row, optimised_delay_s=row.mean_delay_s + 30),))
    assert "At 100% the optimised plans have more delay" in worse.paper().cautions[-1]


def test_a_slow_pilot_is_no_hot_spot_but_a_queue_is(runner):
    assert taxigui.hot_spots(replace(QUEUE, flights=QUEUE.flights[:1]), runner=runner).spots == ()
    rush = replace(QUEUE, flights=tuple(replace(f, time=3000 + 30 * n) for n, f in enumerate(QUEUE.flights)))
    found = taxigui.hot_spots(rush, draws=3, on_time=True, runner=runner)
    assert [spot.flights for spot in found.spots if spot.kind == "runway entry"] == [8]


def test_the_same_flights_with_tows_are_not_better(runner):
    tows = (
        Flight(f"T{n}", "tow", "large", "G0", "", 9000 * n, to_stand="G3", wingspan_m=35.8) for n in (1, 2)
    )
    found = compared(runner, QUEUE, replace(QUEUE, flights=(*QUEUE.flights, *tows)))
    assert found.verdict == "worse" and "2 tows" in found.cautions[0]


def test_a_turnaround_that_changes_stands_with_no_tow_is_told_of_and_never_better(runner):
    def turning(stand):
        landing = flight("A", "arrival", 1000, "G3", tail="N1")
        return scenario_of(landing, flight("D", "departure", 5000, stand, tail="N1"), network=FIELD)

    found = compared(runner, turning("G3"), turning("G0"))
    assert found.alternatives[1].differences["money_eur"].mean < 0 and found.verdict == "no verdict"
    for each in (found, taxigui.simulate(turning("G0"), draws=1, runner=runner)):
        assert "no tow, for 1 turnaround: A at G3 and D at G0" in each.paper().cautions[-1]


def test_a_stress_test_and_a_sweep_tell_of_such_a_turnaround_too():
    visit = flight("A", "arrival", 1000, "G0", tail="N1"), flight("D", "departure", 4000, "G1", tail="N1")
    scenario = scenario_of(*visit, network=FIELD)
    cells = list(sweep(scenario, [600], [0], method="fcfs"))
    stressed = taxigui.stress(scenario, cells[0].result.plan, runs=2)
    for report in (SweepReport(cells), StressReport(scenario, stressed)):
        assert "two stands, and no tow" in report.paper().cautions[0]


def test_a_detour_is_delay_as_in_a_plans_report_but_no_traffic_delay(runner):
    lone = scenario_of(flight("D", "departure", 3000), network=FIELD)
    links = tuple(replace(k, closed=True) if k.target == "L-1" else k for k in FIELD.links)
    shut = replace(lone, network=replace(FIELD, links=links))
    (timing,) = timings(shut, taxigui.solve(shut, work_limit=0).plan).values()
    planned = taxigui.compare([lone, shut], draws=2, work_limit=0, runner=runner)
    assert planned.alternatives[1].means["delay_s"] == pytest.approx(timing.delay_s, abs=1)
    simulated = compared(runner, lone, shut)
    assert simulated.alternatives[1].differences["unimpeded_s"].mean == pytest.approx(timing.delay_s, rel=0.3)
    assert "With no other traffic, “B” would have" in simulated.answer
    assert timing.delay_s > 60 and simulated.alternatives[1].means["delay_s"] < 20
    assert [each.paper().tables[0].rows[1][0] for each in (planned, simulated)] == [
        "Delay a flight",
        "Traffic delay a flight",
    ]


def test_a_closure_that_cuts_off_stands_gets_no_verdict(runner):
    cut = tuple(replace(link, closed={link.source, link.target} == {"T2", "T3"}) for link in AIRPORT.links)
    closed = replace(SPARSE, network=replace(AIRPORT, links=cut))
    found = compared(runner, SPARSE, closed, period_days=100, cost_eur=1000)
    summary = found.summary()["alternatives"][1]
    assert found.alternatives[1].differences["money_eur"].sign == -1  # the stands that are left are nearer
    assert (found.verdict, summary["totals"], summary["payback"]) == ("no verdict", None, None)
    assert summary["unreachable_stands"] == [f"A{n}" for n in range(3, 13)]
    assert "10 stands cannot be reached" in found.cautions[0] and "€" not in found.answer
    assert compared(runner, closed, SPARSE).verdict == "no verdict"


def test_stands_that_an_event_closes_are_named_too(runner):
    events = tuple(Event("close", 0, 86_400, f"A{n}") for n in range(3, 13))
    found = compared(runner, SPARSE, replace(SPARSE, events=events))
    assert found.verdict == "no verdict" and "cannot be reached" in found.cautions[0]


def test_other_flows_and_rules_are_pointed_out(runner):
    other = replace(SPARSE, depart=("09L",), rules=replace(SPARSE.rules, separation_s=20))
    flows, rules = compared(runner, SPARSE, other).cautions
    assert "take-offs from 09L" in flows and "separation_s" in rules


def test_weighted_days_give_totals_and_a_payback(runner):
    flights = tuple(replace(each, stand="A12") for each in SPARSE.flights)
    today = replace(SPARSE, flights=flights)
    short = replace(AIRPORT, links=(*AIRPORT.links, replace(AIRPORT.links[0], source="T12", target="W09R")))
    days = [DesignDay(75, depart="09R"), DesignDay(25, depart="27L", flights=flights[:4])]
    found = compared(
        runner, today, replace(today, network=short), days=days, period_days=200, cost_eur=50_000
    )
    proposal = found.alternatives[1]
    west, east = (interval.mean for interval in proposal.money_by_day)
    assert west < 0 == east and found.flights == (8, 4)
    assert proposal.totals["money_eur"].mean == pytest.approx(200 * 0.75 * west, abs=1)
    assert proposal.payback.years == pytest.approx(50_000 / (365 * 0.75 * -west), abs=0.01)
    assert "a day, for 7 flights in 1.6 h" in found.answer and "It pays back" in found.answer
    assert "leave out the rest of it" in found.paper().cautions[0]


@pytest.mark.parametrize(("depart", "runways"), [("09L", ["", "09R"]), ("27L", ["", ""])])
def test_a_day_that_names_only_take_offs_keeps_the_landings_unless_they_are_opposed(depart, runways):
    content = ScenarioFile(FIELD, (flight("D", "departure", 100), flight("A", "arrival", 900)))
    assert [f.runway for f in DesignDay(depart=depart).applied_to(content).flights] == runways


def test_a_saving_within_the_noise_is_not_shown_to_pay_back():
    assert "not shown to pay back" in str(Payback.of(1e6, Interval(-100, -1000, 800)))
    assert "never" in str(Payback.of(1e6, Interval(100, 50, 150)))
    assert [euros(x) for x in (5511.4, 12.3, 2_345_678)] == ["€5,510", "€12", "€2.35 million"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["wind=east"], "KEY=VALUE"),
        (["weight=0"], "weight must be"),
        (["weather=fog"], "visual or instrument"),
    ],
)
def test_a_bad_kind_of_day(words, cause):
    with pytest.raises(InputError, match=cause):
        DesignDay.parse(words)


def test_flights_that_are_left_with_no_route_stop_the_study_with_the_stands_named(runner):
    cut = tuple(replace(link, closed={link.source, link.target} == {"T2", "T3"}) for link in AIRPORT.links)
    today = replace(SPARSE, flights=tuple(replace(each, stand="A5") for each in SPARSE.flights))
    with pytest.raises(
        InputError, match=r"B: no verdict can be given, since 10 stands cannot be reached .*A3"
    ):
        compared(runner, today, replace(today, network=replace(AIRPORT, links=cut)))
