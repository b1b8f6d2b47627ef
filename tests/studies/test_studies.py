import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import taxigui
from taxigui import InputError, Rules, Runner, Scenario, StoppedError
from taxigui.assignment import assign
from taxigui.formats.scenario_file import ScenarioFile, read_scenario_file, write_scenario_file
from taxigui.model import Link, Node
from taxigui.model.visits import visits
from taxigui.studies.alternatives.cases import day, links_only_in
from taxigui.studies.growth.schedules import grown
from taxigui.studies.shared.intervals import student_t
from tests.assignment.test_assignment import AIRPORT, arrival, departure
from tests.formats.schedules.airport import parallel_airport
from tests.paths import ROOT

RUSH = tuple(departure(f"D{n}", 1000 + 35 * n) for n in range(24))
BOTH = ScenarioFile(AIRPORT, RUSH, depart=("09L", "09R"))


@pytest.fixture(scope="module")
def runner():
    with ThreadPoolExecutor(1) as executor:
        yield Runner(executor=executor)


def doubled(number):
    return {"value": 2 * number}


def refuse(number):
    raise InputError(f"no {number}")


def test_the_usual_runner_uses_processes_and_passes_errors_on():
    assert Runner().run(doubled, [(1,), (2,), (1,)]) == [{"value": 2}, {"value": 4}, {"value": 2}]
    with pytest.raises(InputError, match="no 3"):
        Runner().run(refuse, [(3,)])


def test_a_stopped_study_resumes(runner, tmp_path):
    seen, tasks = [], [(n,) for n in range(3)]
    keeping = replace(runner, keep=tmp_path, progress=lambda done, total: seen.append(done))
    keeping.run(doubled, tasks[:2])
    with pytest.raises(StoppedError, match="after 2 of 3"):
        replace(keeping, stop=lambda: True).run(doubled, tasks)
    next(tmp_path.iterdir()).write_text("{damaged")
    seen.clear()
    assert keeping.run(doubled, tasks) == [{"value": 2 * n} for n in range(3)]
    assert (seen[0], seen[-1]) == (1, 3)


@pytest.mark.parametrize(
    ("freedom", "confidence", "t"), [(1, 0.95, 12.706), (7, 0.99, 3.499), (30, 0.95, 2.042)]
)
def test_students_t(freedom, confidence, t):
    assert student_t(freedom, confidence) == pytest.approx(t, abs=0.002)


def compared(runner, *scenarios):
    return taxigui.compare(scenarios, draws=5, work_limit=0, runner=runner)


def test_a_scenario_against_itself_finds_no_difference(runner):
    found = compared(runner, BOTH, BOTH)
    assert found.verdict == "no difference found"
    assert {interval.high for interval in found.alternatives[1].differences.values()} == {0}


def test_a_lost_runway_is_found_either_way_round(runner):
    one = replace(BOTH, depart=("09L",))
    assert compared(runner, BOTH, one).verdict == "worse"
    assert compared(runner, one, BOTH).verdict == "better"


def test_a_taxiway_that_nobody_uses_makes_no_difference(runner):
    far = replace(
        AIRPORT,
        nodes=(*AIRPORT.nodes, Node("X", 3000, 400)),
        links=(*AIRPORT.links, Link("E27R", "X"), Link("X", "E27L")),
    )
    found = compared(runner, BOTH, replace(BOTH, network=far))
    assert found.verdict == "no difference found"
    assert "No flight used its new links" in found.answer


def test_a_short_cut_is_used_and_proved(runner):
    flights = tuple(departure(f"D{n}", 1000 * n, "A12", "09R") for n in range(1, 5))
    short = replace(AIRPORT, links=(*AIRPORT.links, Link("T12", "W09R")))
    summary = compared(runner, Scenario(AIRPORT, flights), Scenario(short, flights)).summary()
    assert (summary["verdict"], summary["proved"]) == ("better", True)
    assert summary["alternatives"][1]["flights_on_new_links"] == 4


def test_a_split_link_is_no_new_pavement():
    others = tuple(link for link in AIRPORT.links if (link.source, link.target) != ("T1", "T2"))
    nodes, halves = (*AIRPORT.nodes, Node("M", 150, 0)), (Link("T1", "M"), Link("M", "T2"))
    assert links_only_in(replace(AIRPORT, nodes=nodes, links=(*others, *halves)), AIRPORT) == []


def test_a_flight_has_the_same_draw_whatever_else_flies():
    assert day(BOTH, 3).flight["D5"].time == day(replace(BOTH, flights=RUSH[4:]), 3).flight["D5"].time
    assert day(BOTH, 3).flight["D5"].time != day(BOTH, 4).flight["D5"].time


def test_profiles_must_agree(runner):
    with pytest.raises(InputError, match="B: is in the realistic profile"):
        compared(runner, BOTH, replace(BOTH, rules=Rules(profile="realistic")))


def test_alternatives_are_saved_with_the_scenario(tmp_path):
    named = (("Today", BOTH), ("Smaller", replace(BOTH, network=parallel_airport(stands=4))))
    write_scenario_file(content := replace(BOTH, alternatives=named), path := tmp_path / "a.taxigui")
    assert read_scenario_file(path) == content
    path.write_text(json.dumps(json.loads(path.read_text()) | {"alternatives": {"Odd": 3}}))
    with pytest.raises(InputError, match="alternative Odd: is not a scenario"):
        read_scenario_file(path)


def test_a_grown_schedule_keeps_its_peaks_turnarounds_and_lower_levels():
    times = [7200 + 60 * n for n in range(30)] + [36_000 + 600 * n for n in range(10)]
    turns = [(arrival(f"A{t}", t, tail=f"N{t}"), departure(f"D{t}", t + 2400, tail=f"N{t}")) for t in times]
    today = assign(parallel_airport(stands=60), [flight for turn in turns for flight in turn], Rules())
    less, more, most = (grown(today, level, 1) for level in (0.5, 1.5, 2.2))
    assert [len(each.flights) for each in (less, more, most)] == [40, 120, 176]
    assert less.flight.keys() < today.flight.keys() < more.flight.keys() < most.flight.keys()
    assert {visit.flights[1].time - visit.flights[0].time for visit in visits(more.flights)} == {2400}
    assert Counter(flight.time < 20_000 for flight in more.flights)[True] == pytest.approx(90, abs=2)
    assert grown(today, 1, 1) == today
    assert grown(today, 1.5, 1) == more != grown(today, 1.5, 2)
    assert len(grown(more, 2, 1).flights) == 240


def test_delay_grows_and_its_level_is_read_between_levels(runner):
    today = assign(AIRPORT, [departure(f"D{n}", 2000 + 90 * n) for n in range(30)], Rules(), depart=["09R"])
    found = taxigui.grow(today, [2.5, 1], delay_s=120, draws=1, work_limit=0, runner=runner)
    low, high = found.levels
    assert low.mean_delay_s < 120 < high.mean_delay_s
    share = (120 - low.mean_delay_s) / (high.mean_delay_s - low.mean_delay_s)
    assert found.reached_at() == pytest.approx(1 + 1.5 * share, abs=0.001)
    assert replace(found, delay_s=9999).reached_at() is None


def test_the_crossing_that_arrivals_wait_at_is_a_hot_spot():
    folder = ROOT / "sample_data" / "houston"
    spots = taxigui.hot_spots(
        taxigui.load(folder / "network.json", folder / "peak-hour-crossing.csv", profile="realistic")
    ).spots
    assert [spot.score for spot in spots] == sorted((spot.score for spot in spots), reverse=True)
    crossings = [spot for spot in spots if spot.kind == "crossing"]
    assert crossings and all(spot.name.startswith("08R/26L") for spot in crossings)
    assert sum(spot.delay_s for spot in crossings) > 0
    assert taxigui.hot_spots(assign(AIRPORT, RUSH[:1], Rules())).spots == ()


def test_more_delay_is_worse_even_if_it_costs_nothing(runner):
    scenarios = BOTH, replace(BOTH, depart=("09L",))
    found = taxigui.compare(scenarios, as_operated=True, gate_price=0, taxi_price=0, runner=runner)
    assert found.verdict == "worse"
    assert "In money, the difference is within the noise" in found.answer
