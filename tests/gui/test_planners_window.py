"""What a planner expects of the window: plain words, usual figures, and nothing lost or changed unseen."""

import datetime
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtWidgets import QApplication

from taxigui.formats.airports import MapRemark
from taxigui.formats.schedules.options import Calendar
from taxigui.gui.editing.runways import add_runway
from taxigui.gui.help.manual import Manual
from taxigui.gui.help.menu import Keys
from taxigui.gui.panels.time_scale import TimeScale
from taxigui.gui.state.inputs import PARTS, Inputs, Sources
from taxigui.gui.tasks.reading import OpenRequest, read
from taxigui.gui.widgets.text import typed_time
from taxigui.model import Network
from taxigui.model.times import day_clock


def test_the_wheel_changes_no_rule(solved):
    solved.open_tab("Rules")
    before, rules = solved.document.inputs, solved.sidebar.rules
    for field in (rules.numbers["min_distance_m"], rules.numbers["gap1_s"], rules.wake, rules.profile):
        field.setFocus()
        buttons = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
        wheel = QWheelEvent(QPointF(5, 5), QPointF(5, 5), QPoint(), QPoint(0, -120), *buttons, False)
        QApplication.sendEvent(field, wheel)
    assert solved.document.inputs == before


def test_rows_pasted_after_add_are_new_flights(solved):
    flights, before = solved.sidebar.flights, solved.document.inputs.flights
    solved.click_cell(before[0].id, "id")
    flights.table.selectAll()
    solved.press("Ctrl+C")
    solved.click(flights.add)
    solved.press("Ctrl+V")
    after = solved.document.inputs.flights
    assert set(before) < set(after) and len(after) == 2 * len(before)
    assert sorted(f.time for f in set(after) - set(before)) == sorted(f.time for f in before)


def test_a_name_pasted_after_add_copies_its_flight(solved):
    last = solved.document.inputs.flights[-1]
    solved.click_cell(last.id, "id")
    solved.press("Ctrl+C")
    solved.click(solved.sidebar.flights.add)
    solved.press("Ctrl+V")
    assert solved.document.inputs.flights[-1] == replace(last, id=f"{last.id}-2")


def test_every_tab_is_in_sight_on_a_small_screen(solved):
    solved.sidebar.compare.pin.trigger()
    QApplication.processEvents()
    tabs = solved.sidebar.tabBar()
    assert all(tabs.rect().contains(tabs.tabRect(i)) for i in range(tabs.count()) if tabs.isTabVisible(i))


def test_the_notes_tab_counts_the_notes_of_what_is_open(solved, table6):
    solved.document.open(table6[0], Sources(airport_notices=("One.", "Two.")), tuple(PARTS))
    assert solved.sidebar.tabText(solved.sidebar.indexOf(solved.sidebar.notes)) == "Notes (2)"


def test_exports_go_beside_the_saved_scenario(solved, tmp_path):
    (folder := tmp_path / "work").mkdir()
    solved.window.saver.save_as(folder / "day.taxigui")
    assert solved.window.commands.exporter.folder == folder


def test_the_gap_between_two_banks_takes_little_of_the_slider():
    scale = TimeScale(0, 60_000, np.array([100, 200, 59_800, 59_900]))
    assert scale.place(59_000) - scale.place(1000) < 0.25 * scale.place(60_000)


def test_duplicate_copies_a_flight_below_itself(solved):
    first = solved.document.inputs.flights[0]
    solved.click_cell(first.id, "id")
    solved.click(solved.sidebar.flights.duplicate)
    assert solved.document.inputs.flights[1] == replace(first, id=f"{first.id}-2")


@pytest.mark.parametrize(("north_m", "name"), [(-400, "09R/27L"), (400, "09L/27R")])
@pytest.mark.parametrize("east_m", [2000, -2000])
def test_a_parallel_runway_is_lettered_by_its_side(north_m, name, east_m):
    network = add_runway(Network((), (), ()), (0, 0), (2000, 0))
    assert add_runway(network, (0, north_m), (east_m, north_m)).runways[-1].id == name


def test_the_close_tool_closes_a_runway_and_is_put_down_for_the_next_airport(solved, table6):
    runway = solved.document.inputs.network.runways[0]
    solved.press("Ctrl+Shift+K")
    solved.click_map(*np.mean(runway.centerline, axis=0))
    assert solved.document.inputs.network.closed_ends == {end.id for end in runway.ends}
    assert solved.document.inputs.flights == table6[0].flights
    solved.document.open(table6[0], Sources(), tuple(PARTS))
    assert solved.window.map.tool.title == "Select"


def test_a_scenario_keeps_its_notes_caption_bound_and_pinned_plan(solved, tmp_path):
    document, path = solved.document, tmp_path / "work.taxigui"
    calendar, places = Calendar(datetime.date(2026, 5, 31)), (MapRemark(1, 2, "Joined.", False),)
    document.sources = Sources(
        airport_notices=("Mended.",), places=places, has_sample_flights=True, calendar=calendar
    )
    document.pin(document.outcome)
    solved.window.saver.save_as(path)
    opened, result = read(OpenRequest(files=(path,)), Inputs(), Sources()), document.outcome.result
    assert opened.sources.context() == document.sources.context()
    assert (opened.outcome.result.status, opened.outcome.result.lower_bound) == (
        "optimal",
        result.lower_bound,
    )
    assert (opened.pinned[0].result.plan, opened.pinned[1]) == (result.plan, "Pinned")

    content = json.loads(path.read_text())
    content["rules"]["gap1_s"] += 600
    path.write_text(json.dumps(content))
    assert read(OpenRequest(files=(path,)), Inputs(), Sources()).outcome.result.status == "feasible"


def test_the_card_names_no_node_and_no_rule(solved):
    card = solved.window.views.card
    for flight in solved.document.outcome.scenario.flights:
        solved.workspace.selection.select(flight.id)
        solved.wait_for(lambda: not card.is_working)
        assert "Delay" in card.body.toPlainText()
        assert not re.search(r"node|rule \d| via \d", card.body.toPlainText())


def test_knots_and_feet_are_shown_and_metres_kept(solved):
    solved.window.views.feet.setChecked(True)
    solved.open_tab("Rules")
    solved.type(speed := solved.sidebar.rules.numbers["max_speed_mps"], "20")
    assert speed.text() == "20 kt"
    assert solved.document.inputs.rules.max_speed_mps == pytest.approx(10.289, abs=0.001)
    solved.window.views.feet.setChecked(False)
    assert speed.text() == "10.29 m/s"


def test_a_time_shows_its_day_and_can_be_typed(solved):
    assert day_clock(120_230) == "09:23:50 +1d"
    assert [typed_time(day_clock(time_s)) for time_s in (5, 120_230, 2_000_000)] == [5, 120_230, 2_000_000]
    solved.type(solved.window.transport.time, "00:03:00")
    assert solved.clock.time_s == 180
    solved.type(solved.window.transport.time, "23:00")
    assert solved.clock.time_s == 180 and "the plan runs from" in solved.window.statusBar().currentMessage()


def test_stray_flights_take_little_of_the_slider():
    hour = 3600
    scale = TimeScale(6 * hour, 33 * hour, np.append(np.linspace(6, 24, 1000), [26, 29, 32.9]) * hour)
    whole = scale.place(33 * hour) - scale.place(6 * hour)
    assert scale.place(33 * hour) - scale.place(24 * hour) < 0.06 * whole
    assert scale.time_s(scale.place(30 * hour)) == pytest.approx(30 * hour)


def test_notes_that_repeat_are_folded(solved, table6):
    places = tuple(MapRemark(0, 0, f"Stand A{n} was joined to NB by {n} m.", False) for n in range(30))
    solved.document.open(table6[0], Sources(places=places), tuple(PARTS))
    notes = solved.sidebar.notes
    shown = [item for row in range(notes.count()) if not (item := notes.item(row)).isHidden()]
    assert len(shown) == 3 and "29 more" in shown[2].text()
    notes.itemClicked.emit(shown[2])
    assert sum(not notes.isRowHidden(row) for row in range(notes.count())) == 31


def test_help_has_the_manual_and_the_keys(user):
    user.press("F1")
    manual = user.window.findChild(Manual)
    assert manual.page.toPlainText().startswith("Tutorial")
    manual.follow(QUrl("window.md#saving"))
    assert manual.page.toPlainText().startswith("The window") and manual.page.verticalScrollBar().value()
    manual.close()
    user.activate()
    table = Keys(user.window).table
    keys = {table.item(row, 1).text(): table.item(row, 2).text() for row in range(table.rowCount())}
    assert keys["F5"] == "Solve" and len(keys) == table.rowCount()


def test_a_new_airport_is_traced_from_a_picture(user, tmp_path):
    QImage(400, 200, QImage.Format.Format_RGB32).save(str(file := tmp_path / "chart.png"))
    user.press("Ctrl+Shift+N")
    with user.answering(user.naming(file)):
        user.click(user.sidebar.airport.tracing.choose)
    placed = user.document.sources.picture

    def say_distance(dialog):
        dialog.setDoubleValue(3000)
        dialog.accept()

    user.click_map(placed.x + 50 * placed.metres_per_pixel, 0)
    with user.answering(say_distance):
        user.click_map(placed.x + 350 * placed.metres_per_pixel, 0)
    assert user.document.sources.picture.metres_per_pixel == pytest.approx(10, rel=0.01)
    user.window.saver.save_as(path := tmp_path / "new.taxigui")
    opened = read(OpenRequest(files=(path,)), Inputs(), Sources())
    assert (opened.sources.picture, opened.inputs.network.nodes) == (user.document.sources.picture, ())
