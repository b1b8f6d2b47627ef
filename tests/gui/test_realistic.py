"""The realistic profile in the window."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from taxigui.checker.realistic import clearance
from taxigui.formats.scenario_file import ScenarioFile, write_scenario_file
from taxigui.gui.map.aircraft import SILHOUETTE, sizes_px
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.state.tracks import Phase
from taxigui.gui.storage.samples import sample_request
from taxigui.gui.tasks.planning import outcomes
from taxigui.gui.tasks.reading import OpenRequest, read
from taxigui.model import Rules
from taxigui.motion.kinetics import trajectories
from tests.paths import THESIS
from tests.untimed import UntimedSettings


@pytest.fixture(scope="module")
def houston():
    """The sample's first flights, with no types."""
    inputs = read(sample_request(), Inputs(), Sources()).inputs
    flights = tuple(replace(flight, type="", wingspan_m=None) for flight in inputs.flights[:12])
    inputs = replace(inputs, flights=flights)
    *_, outcome = outcomes(inputs, UntimedSettings(method="controller"))
    return inputs, outcome


@pytest.fixture
def planner(user, houston):
    user.window.commands.follow_edits.setChecked(False)
    user.document.open(houston[0], Sources(), tuple(PARTS), houston[1])
    return user


def test_only_new_work_on_a_mapped_airport_starts_as_realistic(houston, tmp_path):
    def profile(request, rules=Rules()):  # noqa: B008
        return read(request, Inputs(rules=rules), Sources()).inputs.rules.profile

    mapped = OpenRequest(airport=sample_request().airport)
    write_scenario_file(ScenarioFile(houston[0].network), saved := tmp_path / "old.taxigui")
    assert profile(mapped) == houston[0].rules.profile == "realistic"
    assert profile(sample_request(THESIS / "table6.csv")) == "classic"
    assert profile(OpenRequest(airport=THESIS / "network.json"), houston[0].rules) == "classic"
    assert profile(replace(mapped, rules=THESIS / "rules.toml")) == "classic"
    assert profile(mapped, Rules(gap1_s=1)) == profile(OpenRequest(files=(saved,))) == "classic"


def test_the_map_plays_the_trajectories(houston):
    outcome, phases = houston[1], set()
    for motion in trajectories(outcome.scenario, outcome.result.plan):
        track = outcome.traffic.track(motion.flight)
        poses = [track.pose(time_s) for time_s in motion.times_s]
        assert [complex(pose.x, pose.y) for pose in poses] == pytest.approx(motion.points)
        assert np.degrees([pose.heading for pose in poses]) == pytest.approx(motion.headings_deg)
        half = track.pose(motion.times_s[20] + 0.5)
        assert complex(half.x, half.y) == pytest.approx(motion.points[20:22].mean())
        phases |= {pose.phase for pose in poses}
    assert phases >= {Phase.PUSHBACK, Phase.ENGINE_START, Phase.LINE_UP, Phase.TAKEOFF, Phase.LANDING}


def test_an_aircraft_is_drawn_at_true_size_and_within_the_checkers_outline(houston):
    outline = shapely.Polygon(zip(clearance._ASIDE, -clearance._AHEAD, strict=True))
    assert outline.buffer(1e-9).covers(shapely.Polygon(SILHOUETTE))
    pose = houston[1].traffic.poses(houston[1].traffic.first_busy_s())[0]
    true_m = max(pose.aircraft.length_m, pose.aircraft.wingspan_m)
    assert sizes_px([pose, replace(pose, x=pose.x + true_m)], 3) == pytest.approx([3 * true_m] * 2)


def test_a_parked_aircraft_sets_off_as_it_stood(houston):
    outcome = houston[1]
    for flight in (flight for flight in outcome.scenario.flights if flight.is_departure):
        start_s = outcome.timings[flight.id].start_s
        [parked] = [pose for pose in outcome.traffic.parked(start_s - 1) if pose.flight.stand == flight.stand]
        moving = outcome.traffic.track(flight.id).pose(start_s)
        assert math.dist((parked.x, parked.y), (moving.x, moving.y)) < 0.5
        assert abs(math.remainder(parked.heading - moving.heading, math.tau)) < 0.05


def test_the_profile_decides_the_rules_and_methods_on_offer(planner):
    rules, method = planner.sidebar.rules, planner.sidebar.setup.method
    engines, distance = rules.numbers["realistic.engine_start_s"], rules.numbers["min_distance_m"]
    planner.open_tab("Rules")
    planner.type(engines, "90")
    planner.pick(rules.weather, "instrument")
    now = planner.document.inputs.rules
    assert (now.realistic.engine_start_s, now.weather) == (90, "instrument")
    assert (distance.isVisible(), method.findData("exact")) == (False, -1)
    planner.pick(rules.profile, "classic")
    assert distance.isVisible() and not engines.isVisible() and not rules.weather.isVisible()
    method.setCurrentIndex(method.findData("exact"))
    planner.document.undo_stack.undo()
    assert planner.workspace.planner.settings.method == method.currentData() == "auto"


def test_the_card_and_the_exports_count_from_touchdown(planner, tmp_path):
    outcome, card = planner.document.outcome, planner.window.views.card
    arrival = next(flight for flight in outcome.scenario.flights if not flight.is_departure)
    planner.workspace.reveal(arrival.id)
    text = card.body.toPlainText()
    assert all(words in text for words in ("Touchdown", "Taxi-in", "Type assumed", "landing"))
    with planner.answering(planner.naming(path := tmp_path / "schedule.csv")):
        planner.press("Ctrl+E")
    planner.wait_until_idle()
    rows = list(csv.DictReader(path.read_text().splitlines()))
    row = next(row for row in rows if row["flight"] == arrival.id)
    assert row["landing"] == row["planned"] < row["runway_exit"] and row["assumed_type"]
    assert float(row["taxi_s"]) > outcome.result.plan.movement[arrival.id].taxi_s + 10
    parts = sum(float(row[f"{phase}_fuel_kg"]) for phase in ("taxi", "landing"))
    assert parts == pytest.approx(float(row["fuel_kg"]), abs=0.02)
    assert planner.window.commands.exporter.actions["trajectories.csv"].isVisible()
