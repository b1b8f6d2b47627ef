import json
from dataclasses import replace

import pytest

from taxigui import InputError, load, read_plan
from taxigui.analysis.rechecking import recheck
from taxigui.formats.scenario_file import (
    ScenarioFile,
    is_scenario_file,
    read_scenario_file,
    write_scenario_file,
)
from taxigui.loading import scenario_of
from tests.analysis.small_airport import NETWORK, arrival, departure, planned

SCENARIO, PLAN = planned(departure("D", 0, 1 / 3, stand="Q"), arrival("A", 300, 300), gap1_s=77)
BLANKS = tuple(replace(flight, stand="", runway="") for flight in SCENARIO.flights)
LATER = departure("later", 9000, 9000)[0]
CONTENT = ScenarioFile(NETWORK, (*BLANKS, LATER), SCENARIO.rules, ("27",), ("26",), 0, 600, PLAN, "fcfs")


@pytest.fixture
def path(tmp_path):
    write_scenario_file(CONTENT, tmp_path / "work.json")
    return tmp_path / "work.json"


def test_everything_reads_back_equal_whatever_the_file_is_called(path):
    assert is_scenario_file(path)
    assert read_scenario_file(path) == CONTENT


@pytest.mark.parametrize("flights", [(), (replace(LATER, stand="deleted", wake_class="odd"),)])
def test_unfinished_work_is_kept(path, flights):
    write_scenario_file(ScenarioFile(NETWORK, flights), path)
    assert read_scenario_file(path) == ScenarioFile(NETWORK, flights)
    with pytest.raises(InputError, match="holds no plan"):
        read_plan(path)


def test_load_takes_the_span_and_rules_and_fills_blanks_from_the_plan(path):
    assert load(path, plan=read_plan(path)) == scenario_of(CONTENT) == SCENARIO
    assert [flight.id for flight in load(path, start="01:00").flights] == ["later"]


def test_a_stored_plan_is_checked_again_and_claims_no_proof():
    result = recheck(SCENARIO, PLAN)
    assert (result.status, result.lower_bound, result.cost) == ("feasible", 270, pytest.approx(270 + 1 / 12))
    assert recheck(replace(SCENARIO, rules=replace(SCENARIO.rules, gap1_s=0)), PLAN).late == ("D",)
    with pytest.raises(InputError, match="rule 3"):
        recheck(replace(SCENARIO, rules=replace(SCENARIO.rules, max_speed_mps=5)), PLAN)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(version=5), "is version 5"),
        (lambda d: d.update(fligths=[]), 'unknown key "fligths"'),
        (lambda d: d.pop("network"), '"network" is missing'),
        (lambda d: d.update(rules=[]), "rules: must be an object"),
        (lambda d: d.update(plan={}), "plan must be a list"),
        (lambda d: d.update(start_s="noon"), "start_s must be a number"),
        (lambda d: d["rules"].update(gap1_s=-1), "rules: gap1_s must be from 0"),
        (lambda d: d["flights"][1].update(time=-5), r"flights\[1\]: time must be from 0"),
        (lambda d: d["flights"][1].update(id="D"), "'D' is used 2 times"),
        (lambda d: d["plan"][0]["nodes"].pop(), r"plan\[0\]: flight D"),
    ],
)
def test_faults_are_named_with_their_place(path, change, message):
    document = json.loads(path.read_text(encoding="utf-8"))
    change(document)
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=rf"work\.json: .*{message}"):
        read_scenario_file(path)


def test_a_file_cut_short_is_bad_input(path):
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match=r"line \d+, column \d+: is not valid JSON"):
        read_scenario_file(path)
