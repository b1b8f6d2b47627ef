"""Simulating a day in the window."""

import csv
import math
from dataclasses import replace
from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

import taxigui
from taxigui.checker import Violation
from taxigui.errors import InputError
from taxigui.exports.shot import Shot
from taxigui.gui.exporting.days import export_days
from taxigui.gui.flights.columns import KEYS
from taxigui.gui.state.day import DayChoice, SimulatedDay
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.state.tracks import Phase
from taxigui.gui.state.waiting import RUNWAY, spells
from taxigui.gui.storage.samples import sample_request
from taxigui.gui.studies.savings import SavingsDialog
from taxigui.gui.tasks.assigning import assigned
from taxigui.gui.tasks.planning import outcomes
from taxigui.gui.tasks.reading import read
from taxigui.gui.tasks.simulating import SimulationProgress, simulated
from taxigui.model.times import minutes
from taxigui.operations.trips import Wait
from taxigui.studies.simulation.policies import Policy
from tests.untimed import UntimedSettings


@pytest.fixture(scope="module")
def inputs():
    """The sample's first flights, all at nearly one time, so that they queue."""
    inputs = read(sample_request(), Inputs(), Sources()).inputs
    first_s = inputs.flights[0].time
    flights = (replace(flight, time=first_s + 10 * n) for n, flight in enumerate(inputs.flights[:12]))
    return replace(inputs, flights=tuple(flights))


@pytest.fixture(scope="module")
def plan(inputs):
    *_, outcome = outcomes(inputs, UntimedSettings(method="fcfs"))
    return outcome


@pytest.fixture(scope="module")
def day(inputs):
    *_, day = simulated(inputs, [DayChoice()])
    return day


@pytest.fixture
def planner(user, inputs, plan):
    user.window.commands.follow_edits.setChecked(False)
    user.document.open(inputs, Sources(), tuple(PARTS), plan)
    return user


def simulate(user):
    user.click(user.window.commands.simulate)
    user.wait_for(lambda: not user.workspace.simulation.job.is_running)
    return user.workspace.shown


def show(user, *days):
    """As if the worker had made them."""
    simulation = user.workspace.simulation
    simulation.choices = tuple(day.choice for day in days)
    simulation.keep(days)
    assert simulate(user) is days[0]


@pytest.fixture
def watcher(planner, day):
    show(planner, day)
    return planner


def drawn(user, time_s):
    user.clock.seek(time_s)
    user.window.map.viewport().repaint()
    return user.window.map.traffic


def with_waits(day, *waits):
    """Returns the day, and the departure that has these waits, which count from its off-block time."""
    operated = next(each for each in day.operated.values() if each.flight.is_departure)
    nodes = operated.movement.nodes
    waits = tuple(Wait(operated.start_s + at_s, lost_s, nodes[n], *why) for at_s, lost_s, n, *why in waits)
    operated = replace(operated, waits=waits)
    return replace(day, operated=day.operated | {operated.flight.id: operated}), operated


def test_simulate_plays_the_draw_that_the_command_makes(planner, inputs, plan):
    panel, simulation, stages = planner.sidebar.simulate, planner.workspace.simulation, []
    simulation.progressed.connect(lambda: stages.append(planner.window.progress.bar.value()))
    planner.open_tab("Simulate")
    planner.type(panel.draw, "1")
    planner.click(panel.on_time)
    shown = simulate(planner)
    assert isinstance(shown, SimulatedDay) and planner.document.outcome is plan
    assert stages == sorted(stages) and stages[-1] == 1000 and len(set(stages)) > 5
    scenario = assigned(replace(inputs, rules=replace(inputs.rules, stand_occupancy=True)))
    found = taxigui.simulate(scenario, draws=2, on_time=True)
    assert shown.rows == found.rows("none", 1) != found.rows("none", 0)
    assert panel.figures.cells["taxi_out_s"][0].text() == minutes(
        found.outcomes["none"].values("taxi_out_s")[1]
    )
    assert "random day 1, on time. Safe" in panel.verdict.text()
    assert (planner.clock.start_s, planner.clock.end_s) == shown.traffic.span

    planner.click(panel.next_draw)
    planner.wait_for(lambda: planner.workspace.shown is not shown)
    assert planner.workspace.shown.choice.draw == 2


@pytest.mark.parametrize("end", ["stop", "edit"])
def test_stop_or_an_edit_ends_a_simulation_and_leaves_the_plan(planner, inputs, plan, end):
    window = planner.window
    planner.click(window.commands.simulate)
    assert window.progress.bar.isVisible()
    if end == "stop":
        planner.click(window.commands.stop)
    else:
        planner.document.edit("Delete", replace(inputs, flights=inputs.flights[1:]))
    assert not planner.workspace.simulation.job.is_running and not window.progress.bar.isVisible()
    assert planner.workspace.shown is plan


def test_the_tool_bar_and_the_tabs_switch_between_plan_and_day(watcher, day, plan):
    views, sidebar, model = watcher.window.views, watcher.sidebar, watcher.sidebar.flights.model

    def state():
        heading = model.headerData(KEYS.index("start"), Qt.Orientation.Horizontal)
        return views.day.isChecked(), sidebar.tabText(sidebar.currentIndex()), heading

    assert state() == (True, "Simulate", "Simulated")
    watcher.click(views.plan)
    assert watcher.window.map.outcome is plan and state() == (False, "Plan", "Planned")
    watcher.open_tab("Simulate")
    assert watcher.window.map.outcome is day and state() == (True, "Simulate", "Simulated")
    watcher.click(watcher.window.commands.solve)
    assert not isinstance(watcher.window.map.outcome, SimulatedDay) and state() == (False, "Plan", "Planned")


def test_a_plan_that_comes_meanwhile_leaves_the_day_on_the_map(watcher, inputs, day, plan):
    watcher.document.set_plan(inputs, replace(plan))
    assert watcher.window.map.outcome is day


def test_an_edit_takes_the_day_away_until_it_is_undone(watcher, inputs, day, plan):
    views, panel = watcher.window.views, watcher.sidebar.simulate
    watcher.document.edit("Delete", replace(inputs, flights=inputs.flights[1:]))
    watcher.open_tab("Simulate")
    assert watcher.window.map.outcome is plan and not views.day.isVisible()
    assert "inputs have changed" in panel.verdict.text() and not panel.figures.isVisible()
    watcher.press("Ctrl+Z")
    watcher.click(views.day)
    assert watcher.window.map.outcome is day


def test_a_day_that_fails_its_check_is_marked_and_not_exported(planner, day):
    name = next(iter(day.operated))
    violation = Violation(1, (name,), "node x", day.timings[name].start_s, "they are too near")
    show(planner, replace(day, violations=(violation,)))
    planner.workspace.selection.select(name)
    panel = planner.sidebar.simulate
    assert panel.headline.text() == "Unsafe simulated day" and "too near" in panel.verdict.text()
    assert planner.window.banner.isVisible() and "1 violation" in planner.window.banner.message.text()
    assert "This day is unsafe" in planner.window.views.card.body.toPlainText()
    assert not any(each.isEnabled() for each in planner.window.commands.exports.actions() if each.text())


def test_a_days_exports_say_that_it_is_simulated(watcher, day, tmp_path):
    def exported(entry):
        offered = []

        def accept(dialog):
            offered.append(Path(dialog.selectedFiles()[0]).name)
            watcher.naming(tmp_path / offered[0])(dialog)

        with watcher.answering(accept):
            watcher.window.commands.exporter.actions[entry].trigger()
        watcher.wait_until_idle()
        assert offered[0].startswith("simulated-none-draw-0-")
        return tmp_path / offered[0]

    rows = list(csv.DictReader(exported("planned-schedule.csv").read_text("utf-8-sig").splitlines()))
    assert {row["flight"]: float(row["ready_s"]) for row in rows} == pytest.approx(
        {name: each.ready_s for name, each in day.operated.items()}, abs=0.01
    )
    assert {(row["control"], row["draw"]) for row in rows} == {("none", "0")}
    with Image.open(exported("map.png")) as picture:
        assert picture.text["Copyright"].startswith("Simulated, not planned: as operated, random day 0.")
        assert picture.getpixel((1, 1)) == QColor(watcher.workspace.theme.simulated).getRgb()[:3]


@pytest.mark.parametrize("kind", ["plan", "trajectories"])
def test_a_days_routes_are_written_only_if_it_passed(day, kind, tmp_path):
    list(export_days(kind, [day], path := tmp_path / "day.csv", Shot()))
    assert "Simulated, not planned" in path.read_text("utf-8").splitlines()[1]
    failed = replace(day, violations=(Violation(1, (), "", 0, ""),))
    with pytest.raises(InputError, match="did not pass"):
        list(export_days(kind, [day, failed], path, Shot()))


def test_the_classic_profile_is_refused_with_the_remedy(solved):
    simulate(solved)
    assert "realistic profile" in solved.sidebar.simulate.verdict.text()
    assert solved.sidebar.simulate.isVisible() and not solved.workspace.simulation.shown


def test_a_flight_with_no_route_is_named(planner, inputs, plan):
    flight = next(flight for flight in plan.scenario.flights if flight.is_departure)
    links = (replace(k, closed=flight.stand in (k.source, k.target)) for k in inputs.network.links)
    network = replace(inputs.network, links=tuple(links))
    planner.document.edit("Close", replace(inputs, flights=(flight,), network=network))
    with planner.answering(planner.choosing()):
        planner.click(planner.window.commands.simulate)
    assert "could not be simulated" in planner.messages[0] and flight.id in planner.messages[0]


def test_an_arrival_comes_down_the_centre_line_to_its_touchdown(watcher, day):
    arrival = min((o for o in day.operated.values() if o.flight.is_arrival), key=lambda o: -o.start_s)
    track = day.traffic.track(name := arrival.flight.id)
    (far,), (near,) = (
        [final for final in day.traffic.finals(track.start_s - before_s) if final.pose.flight.id == name]
        for before_s in (60, 0)
    )
    threshold, end = (complex(*point) for point in day.scenario.network.course(arrival.flight.runway))
    offset = (complex(far.pose.x, far.pose.y) - threshold) / (end - threshold) * abs(end - threshold)
    assert -5000 < offset.real < -3000 and abs(offset.imag) < 5
    landed = track.pose(track.start_s + 0.01)
    assert math.dist((near.pose.x, near.pose.y), (landed.x, landed.y)) < 2 and landed.opacity == 1

    watcher.window.map.look_at(near.touchdown, 1000)
    (figure,) = (each for each in drawn(watcher, track.start_s - 30).finals if each.pose.flight.id == name)
    assert watcher.window.map.viewport().rect().contains(figure.centre.toPoint())  # though a mile out
    assert watcher.window.map.traffic.flight_at(figure.centre) == name


def test_a_departure_is_held_from_when_it_is_ready_and_not_from_its_time(day):
    late = max((o for o in day.operated.values() if o.flight.is_departure), key=lambda o: o.ready_s)
    name, traffic = late.flight.id, day.traffic
    assert late.ready_s > late.planned.time + 60
    assert name not in [flight.id for flight in traffic.holding(late.ready_s - 30)]
    assert name in [pose.flight.id for pose in traffic.parked(late.ready_s - 30)]

    long_held = replace(late, ready_s=late.start_s - 3 * day.scenario.rules.min_ground_s)
    alone = replace(day.result.plan, movements=(late.movement,))
    traffic = replace(day, result=replace(day.result, plan=alone), operated={name: long_held}).traffic
    assert [flight.id for flight in traffic.holding(long_held.ready_s + 1)] == [name]
    assert [pose.flight.id for pose in traffic.parked(long_held.ready_s + 1)] == [name]


def test_only_a_recorded_wait_is_drawn_and_charted_as_waiting(watcher, day):
    for name, operated in day.operated.items():
        track, lost_s = day.traffic.track(name), sum(w.seconds for w in operated.waits)
        seconds = range(math.ceil(track.start_s), math.floor(track.end_s))
        assert sum(track.pose(time_s).phase is Phase.WAIT for time_s in seconds) <= lost_s + 2
    study = watcher.window.map.study
    watcher.wait_for(study.findings)
    excess_s = sum(o.end_s - o.start_s - o.unimpeded_s for o in day.operated.values())
    assert 0 < sum(study.findings().delays_s.values()) <= excess_s + len(day.operated)
    for index in range(len(watcher.window.views.charts.charts)):
        watcher.workspace.selection.select(name)
        watcher.window.views.charts.show_chart(index)
        watcher.window.views.charts.chart.repaint()


def test_a_creeping_queue_is_one_line_on_the_card(planner, day):
    ahead, landing = list(day.operated)[-2:]
    creeping = [(300 + 20 * n, 8, 3 + n, "traffic", ahead) for n in range(5)]
    at_runway = [(420, 50, 8, "landing", landing), (470, 12, 8, "take-off", "")]
    changed, operated = with_waits(
        day, (-45, 45, 0, "metered"), (100, 3, 2, "traffic", landing), *creeping, *at_runway
    )
    assert [(spell.cause, spell.seconds) for spell in spells(operated)] == [
        ("metered", 45),
        ("traffic", 3),
        ("traffic", 40),
        (RUNWAY, 62),
    ]
    show(planner, changed)
    planner.workspace.selection.select(operated.flight.id)
    card = planner.window.views.card
    held, queued, waited = card.body.toPlainText().splitlines()[-3:]
    assert "Held 45 s at the stand" in held
    assert "Queues 40 s" in queued and queued.endswith(f"behind {ahead}.")
    assert "Waits 1 min short of" in waited and f"for the landing of {landing}" in waited

    card.body.anchorClicked.emit(QUrl(f"{operated.start_s + 300}/{ahead}"))
    assert planner.workspace.selection.flight == ahead


def test_a_realistic_plan_claims_no_saving_and_points_to_the_study(
    planner, inputs, plan, monkeypatch, tmp_path
):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    sidebar = planner.sidebar
    planner.workspace.planner.find_baseline()
    assert (
        not planner.workspace.planner.baseline_job.is_running and not sidebar.compare.pin_baseline.isVisible()
    )
    assert [cell.text() for cell in sidebar.results.totals.cells["taxi_out_s"]] == [
        minutes(plan.headline.taxi_out_s),
        "",
        "",
    ]
    planner.click(sidebar.savings)
    dialog = planner.window.findChild(SavingsDialog)
    planner.type(dialog.draws, "2", then="")
    for name, box in dialog.controls.items():
        box.setChecked(name == "meter")
    planner.click(dialog.run)
    planner.wait_for(lambda: not dialog.job.is_running)
    *_, day = simulated(inputs, [DayChoice(draw=1)])
    assert dialog.found.rows("none", 1) == day.rows
    assert f"{dialog.answer.text()}\n{dialog.details.toPlainText()}" == dialog.found.answer
    assert dialog.found.contrasts[0].in_short() in dialog.answer.text()
    assert dialog.found.contrasts[0].sentence() in dialog.details.toPlainText()


def test_a_control_is_watched_beside_another_on_the_same_draw(watcher):
    panel, (left, right) = watcher.sidebar.simulate, watcher.window.stage.maps
    target = panel.controls.settings.boxes["target"]
    assert not target.isVisible() and not right.isVisible()
    assert not panel.controls.beside.model().item(panel.controls.beside.findData("none")).isEnabled()
    watcher.pick(panel.controls.beside, "meter")
    watcher.type(target, "0")
    watcher.click(panel.on_time)
    day, metered = simulate(watcher), right.outcome
    assert left.outcome is day and right.isVisible() and metered.choice.policy == Policy.of("meter", target=0)
    assert [row.ready_s for row in metered.rows] == [row.ready_s for row in day.rows]
    assert metered.figures["hold_s"] > day.figures["hold_s"] + 6
    assert [each.text() for each in panel.figures.headings] == ["As operated", "Metering", "Change"]
    before, after, change = (float(cell.text()) for cell in panel.figures.cells["hold_s"])
    assert change == pytest.approx(after - before)

    held = max(
        metered.operated.values(), key=lambda o: sum(w.seconds for w in o.waits if w.cause == "metered")
    )
    watcher.workspace.selection.select(held.flight.id)
    assert (
        "until its time to push back" in watcher.window.views.card.body.toPlainText().partition("metering")[2]
    )
    assert metered.tally(held.start_s - 1).held > day.tally(held.start_s - 1).held

    left.zoom(3)
    QTest.keyClick(right, Qt.Key.Key_Left)
    assert right.visible_area.getRect() == pytest.approx(left.visible_area.getRect(), abs=10)
    watcher.click(watcher.window.views.plan)
    assert not right.isVisible()


def test_recorded_times_are_taken_as_on_time(planner, inputs):
    calendar = replace(Sources().calendar, has_actual_times=True)
    planner.document.open(inputs, Sources(calendar=calendar), tuple(PARTS))
    assert planner.sidebar.simulate.on_time.isChecked() and planner.workspace.simulation.choices[0].on_time
    planner.document.open(inputs, Sources(), tuple(PARTS))
    assert not planner.workspace.simulation.choices[0].on_time


def test_the_optimiser_takes_its_settings_in_the_tab_and_in_the_study(planner, inputs):
    controls = planner.sidebar.simulate.controls
    planner.open_tab("Simulate")
    planner.pick(controls.control, "plan")
    planner.type(controls.settings.boxes["estimate_error_s"], "60")
    (choice,) = planner.workspace.simulation.choices
    assert choice.policy == Policy.of("plan", estimate_error_s=60) and "ready times ±60 s" in choice.details
    *_, day = simulated(inputs, [choice])
    assert not day.violations

    dialog = SavingsDialog(planner.workspace, planner.window)
    dialog.controls["meter"].setChecked(False)
    dialog.settings.boxes["estimate_error_s"].setValue(60)
    dialog.better_data.setChecked(True)
    study, given, options = dialog.task()
    found = study(given, **options | {"draws": 1, "ceiling": False})
    assert found.rows("plan", 0) == day.rows and found.data_quality and not found.trade


def test_two_days_are_recorded_side_by_side(planner, day, tmp_path):
    other = replace(day, choice=DayChoice(policy=Policy("meter")))
    show(planner, day, other)

    def briefly(dialog):
        dialog.minutes.setValue(1)
        dialog.speed.setValue(600)
        dialog.width_px.setValue(640)
        dialog.accept()

    with planner.answering(briefly, planner.naming(path := tmp_path / "both.mp4")):
        planner.window.commands.exporter.actions["video.mp4"].trigger()
    planner.wait_for(lambda: not planner.window.commands.exporter.is_running)
    assert b"Simulated, not planned: as operated, random day 0; metering, random day 0" in path.read_bytes()


def test_progress_covers_each_day_in_turn(inputs):
    news = list(simulated(inputs, [DayChoice(), DayChoice(draw=1)]))
    shares = [each.share for each in news if isinstance(each, SimulationProgress) and each.share]
    assert shares == sorted(shares) and 0.5 in shares and shares[-1] == 1
    assert [each.choice.draw for each in news if isinstance(each, SimulatedDay)] == [0, 1]
