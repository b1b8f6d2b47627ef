"""A preset stays distances, and a table in seconds stays seconds, through files and changes."""

import copy
import json
import pickle
import tomllib
from dataclasses import replace

import pytest

import taxigui
from taxigui.errors import InputError
from taxigui.formats.rules_toml import parse_rules, read_rules, rules_document, with_wake, write_rules
from taxigui.formats.scenario_file import ScenarioFile, write_scenario_file
from taxigui.loading import save_inputs
from taxigui.model import Rules
from taxigui.model.wake import WAKE_PRESETS
from taxigui.studies.calibration.parameters import SPACING
from tests.paths import SAVED_2

REALISTIC = Rules(profile="realistic")


@pytest.mark.parametrize("preset", WAKE_PRESETS)
@pytest.mark.parametrize("profile", ["classic", "realistic"])
def test_a_saved_preset_reads_back_in_either_profile(tmp_path, preset, profile):
    write_rules(rules := with_wake(Rules(profile=profile), preset), path := tmp_path / "rules.toml")
    for other in ("classic", "realistic"):
        assert replace(read_rules(path), profile=other) == replace(rules, profile=other)
    has_distances = profile == "realistic" and preset != "thesis"
    assert tomllib.loads(path.read_text())["version"] == 1 + has_distances == 1 + bool(rules.wake_distances)


def test_what_a_release_saved_stays_seconds():
    rules = read_rules(SAVED_2 / "rules.toml")
    assert rules.arrival_wake_s == REALISTIC.arrival_wake_s and not rules.wake_distances
    assert parse_rules(rules_document(rules)) == rules != with_wake(rules, "faa")


def test_a_table_that_is_given_or_changed_is_seconds():
    given = parse_rules({"profile": "realistic", "wake_s": {"arrival": dict(Rules().arrival_wake_s)}})
    changed = copy.deepcopy(REALISTIC.arrival_wake_s)
    changed["large"]["large"] = 90
    assert list(given.wake_distances) == list(replace(REALISTIC, arrival_wake_s=changed).wake_distances)
    assert list(given.wake_distances) == ["departure"]
    assert replace(pickle.loads(pickle.dumps(REALISTIC))) == REALISTIC


def test_a_least_time_that_is_raised_holds_with_the_distances():
    document = json.loads(json.dumps(rules_document(REALISTIC)))
    assert document["wake_s"]["arrival"]["heavy"]["large"] == 112  # 5 NM at 160 kt
    document["wake_s"]["arrival"]["heavy"]["large"] = 200
    for rules in (edited := parse_rules(document), parse_rules(rules_document(edited))):
        assert rules.least_wake_s("arrival")["heavy"]["large"] == 200
        assert rules.wake_distances["arrival"].miles["heavy"]["small"] == 6


def test_a_buffer_and_a_calibrated_spacing_keep_the_distances():
    assert replace(REALISTIC, buffer_s=5).buffered().wake_distances["arrival"].allowance_s == 5
    calibrated = SPACING.put(SPACING.put(REALISTIC, 90), 50)
    assert (SPACING.of(REALISTIC), SPACING.of(calibrated)) == (60, 50)
    assert "departure" in calibrated.wake_distances and parse_rules(rules_document(calibrated)) == calibrated


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"wake_distances": "faa"}, "wake_distances must be a table"),
        ({"wake_distances": {"arrivals": "faa"}}, "did you mean arrival"),
        ({"wake_distances": {"arrival": "x"}}, "wake_distances: there is no wake preset"),
        ({"realistic": {"assumed_courses": 2.5}}, "whole number"),
    ],
)
def test_refusals(document, cause):
    with pytest.raises(InputError, match=cause):
        parse_rules(document)


def test_a_destination_gives_the_bearing_and_is_saved(tmp_path):
    """The synthetic airfield lies at 50° N, 8° E."""
    rows = "\n".join(
        f"D{k},departure,G0,1{k}:00,{to}" for k, to in enumerate(["OSL", "Rome (FCO)", "Nowhere"])
    )
    (path := tmp_path / "day.csv").write_text(f"id,kind,stand,time,destination\n{rows}")
    scenario = taxigui.load(SAVED_2 / "network.json", path, profile="realistic")
    assert [flight.bearing_deg for flight in scenario.flights] == [9, 159, None]
    assert {flight.bearing_deg for flight in taxigui.load(SAVED_2 / "network.json", path).flights} == {None}
    save_inputs(scenario, tmp_path / "saved")
    write_scenario_file(ScenarioFile.of(scenario), tmp_path / "work.taxigui")
    files = (tmp_path / "saved" / name for name in ("network.json", "flights.csv", "rules.toml"))
    assert taxigui.load(*files) == taxigui.load(tmp_path / "work.taxigui") == scenario
    assert (tmp_path / "saved/flights.csv").read_text().splitlines()[1].endswith(",9,OSL,4")
