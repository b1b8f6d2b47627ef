from dataclasses import replace

import pytest

import taxigui
from taxigui.analysis.timings import headline, timings
from taxigui.analysis.waits import waits
from taxigui.exports.report import write_report
from taxigui.model import Event, Rules, Scenario
from tests.realistic.field import RULES, airfield, flight

both_profiles = pytest.mark.parametrize("rules", [Rules(), RULES], ids=["classic", "realistic"])


def reasons(flights, *events, rules=RULES):
    scenario = Scenario(airfield(), tuple(flights), rules, events=tuple(Event(*event) for event in events))
    plan = taxigui.solve(scenario, method="fcfs").plan
    return " ".join(str(wait) for each in flights for wait in waits(scenario, plan, each.id))


@both_profiles
def test_a_wait_names_the_closure(rules):
    said = reasons([flight("D", "departure", 1000)], ("close", 0, 1800, "C0 C700"), rules=rules)
    assert "which is closed from 00:00:00 until 00:30:00" in said


@both_profiles
def test_a_hold_names_the_flights_own_window(rules):
    said = reasons([flight("D", "departure", 1000, earliest=1200, latest=1260)], rules=rules)
    assert "start outside its own window of 00:20:00 to 00:21:00" in said


@both_profiles
def test_a_wait_names_the_change_of_direction(rules):
    flights = [flight("East", "departure", 1000), flight("West", "departure", 1000, "G3", "27L")]
    assert "in the change of direction" in reasons(flights, ("depart", 1000, None, "27L"), rules=rules)


def test_a_wait_names_the_fix():
    rules = replace(RULES, realistic=replace(RULES.realistic, same_fix_s=600))
    flights = [flight(f"D{n}", "departure", 1000 + 300 * n, f"G{n}", fix="NORTH") for n in (0, 1)]
    assert "within 600 s of D0, which leaves by NORTH too" in reasons(flights, rules=rules)


def test_a_tow_is_reported_but_is_no_taxi_in(tmp_path):
    scenario = Scenario(airfield(), (flight("T", "tow", 0, "G0", "", to_stand="G3"),), RULES)
    result = taxigui.solve(scenario, method="fcfs")
    figures = headline(scenario, timings(scenario, result.plan))
    assert (figures.taxi_in_s, figures.taxi_out_s, figures.busiest_hour) == (None, None, 0)
    write_report(scenario, result, tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<h2>Tows</h2>" in text and "<h2>Arrivals</h2>" not in text
