"""A day that changes, in the window."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from taxigui.formats.events_csv import read_events
from taxigui.gui.flights.columns import KEYS
from taxigui.gui.map.conditions import summary
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.storage.samples import sample_request, sample_schedules
from taxigui.gui.tasks.planning import outcomes
from taxigui.gui.tasks.reading import read
from taxigui.model import Event
from tests.realistic.field import RULES, airfield, flight
from tests.untimed import UntimedSettings

DAY = (
    flight("Gone", "departure", 1000, "", ""),
    flight("Rolling", "departure", 3000, "G0"),
    flight("Later", "departure", 6000, "G1"),
    flight("In", "arrival", 9000, "G2"),
)
WEST_LANE = (1200, -290)  # the short way from the stands to taxiway A


def sit_down(user, *flights, **more):
    inputs = Inputs(**{"network": airfield(), "flights": flights, "rules": RULES, "depart": ("09R",)} | more)
    *_, outcome = outcomes(inputs, UntimedSettings())
    user.document.open(inputs, Sources(), tuple(PARTS), outcome)
    user.open_tab("Events")
    user.window.map.look_at((1900, -250), 2000)
    return user.sidebar.events


def settled(user):
    user.wait_for(lambda: not user.workspace.planner.is_planning)
    assert user.document.has_current_plan, user.workspace.planner.problem
    return user.document.outcome.result.plan.movement


def card_of(user, name):
    user.workspace.selection.select(name)
    user.wait_for(lambda: not user.window.views.card.is_working)
    return user.window.views.card.body.toPlainText()


def test_a_closure_starts_at_the_sliders_time_and_keeps_the_past(user):
    sit_down(user, *DAY)
    before = settled(user)
    user.clock.seek(5000)
    user.press("Ctrl+K")
    user.click_map(*WEST_LANE)
    after = settled(user)
    assert user.document.inputs.events == (Event("close", 5000, None, "L between A and L0"),)
    assert (after["Gone"], after["Rolling"]) == (before["Gone"], before["Rolling"])
    assert "L-1" in before["Later"].nodes and "L-1" not in after["Later"].nodes
    assert "which is closed from 01:23:20" in card_of(user, "Later").partition("Why it waits")[2]
    user.workspace.selection.select("")
    user.clock.seek(5500)
    user.click_map(*WEST_LANE)
    assert [event.until_s for event in user.document.inputs.events] == [5500]


def test_a_closure_waits_for_the_aircraft_that_is_on_it(user):
    panel = sit_down(user, *DAY)
    before = settled(user)["Rolling"]
    user.clock.seek(before.arrive_s[before.nodes.index("L-1")])
    user.click(panel.closing)
    user.click_map(*WEST_LANE)
    assert "when Rolling has left it" in panel.remark.text()
    assert user.document.inputs.events[0].start_s > before.arrive_s[before.nodes.index("A1200")]
    assert settled(user)["Rolling"].nodes == before.nodes


def test_a_runway_that_closes_is_kept_by_those_that_have_begun(user):
    panel = sit_down(user, DAY[0], replace(DAY[1], runway="09L"), replace(DAY[2], runway="09L"))
    user.clock.seek(3100)
    user.type(panel.what, "09L")
    assert [movement.runway for movement in settled(user).values()] == ["09R", "09L", "09R"]
    assert "when Rolling has left it" in panel.remark.text()


def test_a_runway_is_suspended_once_those_that_have_begun_have_left_it(user):
    panel = sit_down(user, replace(DAY[1], runway="09R"), replace(DAY[2], runway="09L"))
    user.clock.seek(3100)
    panel.kind.setCurrentText("suspend")
    user.type(panel.what, "09R")
    assert "when Rolling has left it" in panel.remark.text()
    assert "s0" in settled(user)["Later"].nodes  # it crosses 09R on its way to 09L
    conditions = user.document.inputs.conditions
    assert list(summary(conditions, 6000)) == ["Closed but for crossing: runway 09R/27L"]


def test_events_are_typed_refused_changed_saved_and_opened(user, tmp_path):
    panel = sit_down(user, *DAY)
    user.window.commands.follow_edits.setChecked(False)
    panel.kind.setCurrentText("depart")
    user.type(panel.start, "00:10", then="")
    user.type(panel.what, "18")
    assert "no runway end '18'" in panel.complaint.text() and not user.document.inputs.events
    user.type(panel.what, "27L")
    panel.table.setFocus()
    panel.table.setCurrentCell(0, 2)
    user.press("F2")
    user.type(QApplication.focusWidget(), "02:00")
    events = (Event("depart", 600, 7200, "27L"),)
    user.wait_for(lambda: user.document.inputs.events == events)
    assert [list(summary(user.document.inputs.conditions, t)) for t in (599, 600)] == [[], ["Departing 27L"]]
    with user.answering(user.naming(tmp_path / "saved.csv")):
        user.window.commands.save_events.trigger()
    assert read_events(tmp_path / "saved.csv")[0] == events
    QTest.mouseClick(
        panel.timeline, Qt.MouseButton.LeftButton, pos=panel.timeline._bars()[0].center().toPoint()
    )
    user.click(panel.delete)
    assert not user.document.inputs.events
    with user.answering(user.naming(tmp_path / "saved.csv")):
        user.window.commands.open_events.trigger()
    user.workspace.planner.replan()
    assert settled(user)["Gone"].runway == "27L" and user.document.content().events == events


def test_a_route_is_dragged_locked_and_freed(user):
    steering, table = sit_down(user, *DAY).steering, user.sidebar.flights.table
    user.workspace.selection.select("Later")
    user.window.views.card.hide()
    assert table.isColumnHidden(KEYS.index("via"))
    user.drag_map(WEST_LANE, (1700, -400))
    dragged = settled(user)["Later"]
    assert user.document.inputs.flights[2].via == ("L4",) and "L4" in dragged.nodes
    assert not table.isColumnHidden(KEYS.index("via"))
    for lock in (steering.lock_route, steering.lock_time):
        lock.trigger()
        assert settled(user)["Later"].nodes == dragged.nodes
    assert "Its time is locked at 01:40:00. Its route is locked." in card_of(user, "Later")
    steering.free.trigger()
    assert "L4" not in settled(user)["Later"].nodes


def test_a_tow_is_entered_played_and_charted(user):
    tow = flight("T", "tow", 2000, "G3", "", to_stand="G1")
    sit_down(user, *DAY, tow, rules=replace(RULES, stand_occupancy=True))
    user.clock.seek(settled(user)["T"].end_s - 30)
    assert "From stand G3, tow to stand G1" in card_of(user, "T")
    for chart in range(len(user.window.views.charts.charts)):
        user.window.views.charts.show_chart(chart)
        user.wait_for(user.window.map.study.findings)
        user.window.grab()
    assert [figure.pose.phase.value for figure in user.window.map.traffic.drawn] == ["under tow"]
    user.window.commands.follow_edits.setChecked(False)
    user.edit_cell("Later", "kind", "tow")
    user.edit_cell("Later", "to_stand", "g2")
    changed = user.document.inputs.flights[2]
    assert (changed.kind, changed.stand, changed.to_stand, changed.runway) == ("tow", "G1", "G2", "")


def test_the_offer_to_tow_is_taken(user):
    day = (
        flight(f"{kind[0].upper()}{tail}", kind, time, tail=tail)
        for tail, times in {"1": (1000, 30_000), "2": (10_000, 14_000)}.items()
        for kind, time in zip(("arrival", "departure"), times, strict=True)
    )
    offer = sit_down(user, *day, rules=replace(RULES, stand_occupancy=True)).offer
    assert user.document.outcome.result.cost > 3600 and "A1/D1" in offer.text.text()
    user.click(offer.accept)
    assert len(settled(user)) == 6 and offer.isHidden()
    assert user.document.outcome.result.cost < 3600


def test_deicing_is_named_and_is_no_wait(user):
    sit_down(user, DAY[1], events=(Event("deice", 0, None, "A between C700 and C1200"),))
    card = card_of(user, "Rolling")
    assert "Is de-iced on A" in card and "Waits" not in card


def test_the_events_sample_opens_with_its_day():
    [sample] = (path for path in sample_schedules() if path.stem.endswith("-events"))
    inputs = read(sample_request(sample), Inputs(), Sources()).inputs
    assert inputs.flights and inputs.conditions.closures


def test_weather_from_now_leaves_alone_those_that_have_begun(user):
    panel = sit_down(user, *DAY)
    before = settled(user)
    user.clock.seek(3600)
    panel.kind.setCurrentText("weather")
    user.type(panel.what, "instrument")
    after = settled(user)
    assert after["Rolling"] == before["Rolling"] and after["Later"].taxi_s > before["Later"].taxi_s
