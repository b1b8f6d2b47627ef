import math

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from taxigui.gui.map.labels import LabelSpace
from taxigui.model.times import clock
from tests.gui.user import LEFT


def drawn(user):
    user.window.map.viewport().repaint()
    return {pose.flight.id: centre for pose, centre, *_ in user.window.map.traffic.drawn}


def test_space_plays_and_pauses(solved):
    start, before = solved.clock.time_s, drawn(solved)
    solved.press("Space")
    solved.wait_for(lambda: solved.clock.time_s > start + 1)
    solved.press("Space")
    assert not solved.clock.is_playing
    assert before and drawn(solved) != before
    assert solved.window.transport.time.text() == clock(solved.clock.time_s)


def test_playing_stops_at_the_end_and_starts_again_from_the_beginning(solved):
    transport = solved.window.transport
    solved.pick(transport.speed, 300)
    solved.clock.seek(solved.clock.end_s - 30)
    solved.click(transport.play)
    solved.wait_for(lambda: not solved.clock.is_playing)
    assert (solved.clock.speed, solved.clock.time_s) == (300, solved.clock.end_s)
    solved.click(transport.play)
    assert solved.clock.is_playing and solved.clock.time_s == solved.clock.start_s


def test_steps_and_slider_move_the_clock(solved):
    transport, start = solved.window.transport, solved.clock.time_s
    solved.click(transport.forward)
    solved.press(".")
    solved.click(transport.back)
    assert solved.clock.time_s == pytest.approx(start + 5)
    QTest.mouseClick(transport.slider, LEFT, pos=QPoint(transport.slider.width() * 3 // 4, 15))
    share = (solved.clock.time_s - solved.clock.start_s) / (solved.clock.end_s - solved.clock.start_s)
    assert share == pytest.approx(0.75, abs=0.02)


def test_next_crossing_visits_each_crossing_and_colours_it(solved, theme):
    solved.clock.seek(0)
    crossings = sorted(solved.document.outcome.crossings, key=lambda use: use.start_s + use.end_s)
    assert len(crossings) == 4
    for use in crossings:
        solved.click(solved.window.transport.next_crossing)
        assert use.start_s < solved.clock.time_s < use.end_s
        colour = solved.window.map.grab().toImage().pixelColor(solved.on_map(0, -10))
        assert colour.red() > colour.blue() + 80


def test_an_occupied_runway_changes_colour(solved):
    use = next(use for use in solved.document.outcome.occupancies if use.end_s > use.start_s)

    def blueness(time_s):
        solved.clock.seek(time_s)
        colour = solved.window.map.grab().toImage().pixelColor(solved.on_map(-600, -100) + QPoint(0, 2))
        return colour.blue() - colour.red()

    assert blueness(use.start_s + 1) > blueness(use.start_s - 1) + 30


def test_map_and_table_share_one_selection(solved):
    flight, centre = next(iter(drawn(solved).items()))
    QTest.mouseClick(solved.window.map.viewport(), LEFT, pos=centre.toPoint())
    assert solved.workspace.selection.flight == flight
    assert solved.sidebar.flights.table.currentIndex().row() == solved.cell(flight, "id").row()
    solved.clock.seek(0)
    solved.click_cell("4", "id")
    assert solved.workspace.selection.flight == "4"
    assert "4" in drawn(solved)


def test_the_map_pans_zooms_and_fits(solved):
    viewport, home = solved.window.map.viewport(), solved.on_map(0, 0)
    QTest.mousePress(viewport, LEFT, pos=QPoint(100, 100))
    for x in (130, 160):
        QTest.qWait(20)
        QTest.mouseMove(viewport, QPoint(x, 100))
    QTest.mouseRelease(viewport, LEFT, pos=QPoint(160, 100))
    assert (solved.on_map(0, 0) - home - QPoint(60, 0)).manhattanLength() <= 2

    scale, spot = solved.window.map.to_screen.m11(), QPointF(300, 300)
    plain = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(
        viewport, QWheelEvent(spot, viewport.mapToGlobal(spot), QPoint(), QPoint(0, 120), *plain)
    )
    assert solved.window.map.to_screen.m11() > 1.1 * scale
    solved.press("Ctrl+0")
    assert math.isclose(solved.window.map.to_screen.m11(), scale, rel_tol=0.01)


def test_playing_does_not_draw_the_airport_again(solved, monkeypatch):
    drawn(solved)
    paints = []
    monkeypatch.setattr(solved.window.map.airport, "paint", lambda canvas, **_: paints.append(canvas))
    solved.press(".")
    drawn(solved)
    assert not paints
    solved.press("Ctrl+=")
    drawn(solved)
    assert len(paints) == 1


def test_selecting_one_aircraft_moves_no_other_label(solved, monkeypatch):
    gaps = {}
    monkeypatch.setattr(LabelSpace, "put", lambda _, text, *rest, gap=0: gaps.update({text: gap}))
    names = list(drawn(solved))
    before = dict(gaps)
    assert len(before.keys() & names) > 1
    for selected in names:
        solved.workspace.selection.select(selected)
        drawn(solved)
        others = (before.keys() & names) - {selected}
        assert {name: gaps[name] for name in others} == {name: before[name] for name in others}
