"""Runways and stands that the solve chooses."""

import json
import random
from dataclasses import replace

import pytest

import taxigui
from taxigui.assignment import assign
from taxigui.cli import main
from taxigui.loading import save_inputs
from taxigui.model.scenario import Choices
from tests.realistic.field import RULES, airfield, flight, scenario_of, traffic
from tests.realistic.test_properties import CASES, is_sound, no_process_start  # noqa: F401

FLOW = {"depart": ["09R", "09L"], "arrive": ["09R", "09L"]}


def solved(scenario):
    result = taxigui.solve(scenario, work_limit=1)
    planned = scenario.as_planned(result.plan)
    assert taxigui.check(planned, result.plan, allow_late=bool(result.late)) == []
    assert is_sound(result) and result.lower_bound <= result.cost
    return planned, result


def test_landings_that_one_runway_cannot_take_go_to_the_other():
    arrivals = [flight(f"A{k}", "arrival", 1000 + 30 * k, f"G{k % 4}") for k in range(10)]
    fixed = scenario_of(*arrivals, network=airfield(900))
    assert solved(fixed)[1].late
    planned, result = solved(replace(fixed, choices=Choices({f.id: ("09L",) for f in arrivals[1:]})))
    assert not result.late and planned.flight["A0"].runway == "09R"
    assert any("another runway" in notice and "as given" in notice for notice in result.notices)


def test_a_departure_moves_out_of_a_blocked_lane_but_not_merely_nearer_its_runway():
    links = tuple(link for link in airfield().links if (link.source, link.target) != ("L4", "A1700"))
    first, second = flight("D1", "departure", 1000, "G2"), flight("D2", "departure", 1010, "G2")
    fixed = scenario_of(
        first,
        second,
        network=replace(airfield(), links=links),
        realistic={"engine_start_s": 400},
        hold_cost=1,
    )
    is_open = replace(fixed, choices=Choices(stands={("D2",): ("G0", "G3")}))
    planned, result = solved(is_open)
    assert planned.flight["D2"].stand == "G3" and result.cost < solved(fixed)[1].cost - 200
    apart = replace(is_open, flights=(first, replace(second, time=3000)))
    assert solved(apart)[0].flights == apart.flights


def test_only_what_is_blank_is_open_and_only_if_asked():
    flights = [flight("named", "departure", 1000), flight("blank", "departure", 9000, "", "")]
    choices = assign(airfield(900), flights, RULES, **FLOW, choose=True).choices
    assert choices.runways == {"blank": ("09L",)} and list(choices.stands) == [("blank",)]
    assert not assign(airfield(900), flights, RULES, **FLOW).choices
    for rules in (taxigui.Rules(), replace(RULES, fairness_cap_s=60)):
        assert not assign(airfield(900), flights, rules, **FLOW, choose=True).choices


@pytest.mark.parametrize("seed", CASES)
def test_any_choice_is_safe_and_is_what_reading_the_plan_back_assigns(seed):
    rng = random.Random(seed)
    flights = [replace(f, stand=rng.choice(["", "", f.stand]), runway="") for f in traffic(rng, 9, 700)]
    network, rules = (
        airfield(rng.choice([400, 900])),
        replace(RULES, stand_occupancy=seed % 4 == 3, min_ground_s=60),
    )
    planned, result = solved(assign(network, flights, rules, **FLOW, choose=True))
    assert assign(network, flights, rules, **FLOW, plan=result.plan) == planned


def test_the_command_saves_the_inputs_as_they_were_planned(tmp_path, capsys):
    flights = [replace(f, runway="09R") for f in traffic(random.Random(1), 12, 900)]
    save_inputs(scenario_of(*flights, network=airfield(900)), tmp_path)
    network, schedule, rules = (tmp_path / name for name in ("network.json", "flights.csv", "rules.toml"))
    schedule.write_text(schedule.read_text().replace(",09R,", ",,"))
    costs, plan, saved = [], tmp_path / "plan.csv", tmp_path / "saved"
    for more in (["--as-assigned"], []):
        options = [
            "--rules",
            rules,
            "--depart",
            "09R,09L",
            "--arrive",
            "09R,09L",
            "--gap1",
            3000,
            "--work-limit",
            1,
            "--json",
            *more,
        ]
        assert main(map(str, ["solve", network, schedule, *options, "--save-inputs", saved, "-o", plan])) == 0
        costs.append(json.loads(capsys.readouterr().out)["cost"])
        again = taxigui.load(*(saved / path.name for path in (network, schedule, rules)))
        assert taxigui.check(again, taxigui.read_plan(plan)) == []
    assert costs[1] < costs[0]
