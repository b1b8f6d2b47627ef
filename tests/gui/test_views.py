import gc
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from taxigui.analysis.waits import waits
from taxigui.gui.map.picture import MapPicture
from taxigui.gui.panels.slider import events_of
from taxigui.gui.tasks.planning import baseline, outcome_of
from taxigui.gui.widgets.theme import Theme
from taxigui.model import Plan, Scenario
from tests.gui.user import LEFT


@pytest.fixture
def theme(theme):
    """One of its own, which no window of an earlier test listens to."""
    return Theme()


def seen(user):
    return user.window.map.viewport().grab().toImage()


def explained(user, flight):
    user.workspace.reveal(flight)
    body = user.window.views.card.body
    user.wait_for(lambda: not user.window.views.card.is_working)
    return body


def first_wait(outcome):
    every = (
        (f.id, w)
        for f in outcome.scenario.flights
        for w in waits(outcome.scenario, outcome.result.plan, f.id)
    )
    return next((flight, wait) for flight, wait in every if wait.cause)


def test_the_card_says_why_a_flight_waits_and_leads_to_the_other_flight(solved):
    (flight, wait), card = first_wait(solved.document.outcome), solved.window.views.card
    assert not card.isVisible()
    body = explained(solved, flight)
    assert "taxi to" in body.toPlainText() and str(wait) in body.toPlainText()
    link = body.document().find(f"Show {wait.cause.flight}")
    link.setPosition(link.selectionStart() + 2)
    QTest.mouseClick(body.viewport(), LEFT, pos=body.cursorRect(link).center())
    assert solved.workspace.selection.flight == wait.cause.flight
    assert solved.clock.time_s == pytest.approx(wait.cause.time_s)
    QTest.mouseClick(card.title, LEFT)
    assert card.isVisible()
    solved.click(card.close_button)
    assert not card.isVisible() and not solved.workspace.selection.flight


def test_a_flights_name_stays_text_on_the_card(solved):
    old = solved.document.outcome
    flight, wait = first_wait(old)
    name = {f.id: f"<b>{f.id}'&/%" for f in old.scenario.flights}
    flights = tuple(replace(f, id=name[f.id]) for f in old.scenario.flights)
    plan = Plan(tuple(replace(m, flight=name[m.flight]) for m in old.result.plan.movements))
    scenario = Scenario(old.scenario.network, flights, old.scenario.rules)
    renamed = outcome_of(scenario, replace(old.result, plan=plan))
    solved.document.set_plan(solved.document.inputs, renamed)
    body = explained(solved, name[flight])
    assert f"Show {name[wait.cause.flight]}" in body.toPlainText()
    assert solved.window.views.card.title.textFormat() == Qt.TextFormat.PlainText


def test_a_selected_aircraft_is_brought_into_sight(solved):
    view = solved.window.map
    view.look_at((5000, 5000), 200)
    solved.click_cell("4", "id")
    pose = solved.document.outcome.traffic.track("4").pose(solved.clock.time_s)
    solved.wait_for(lambda: view.visible_area.contains(QPointF(pose.x, pose.y)))
    solved.press("Ctrl+9")
    spots = [solved.on_map(*point) for point in solved.document.outcome.traffic.track("4").route]
    assert all(view.rect().contains(spot) and spot.x() < solved.window.views.card.x() for spot in spots)


@pytest.mark.parametrize("keys", ["Ctrl+B", "Ctrl+D"])
def test_a_layer_switches_on_and_off(solved, keys):
    solved.clock.seek(solved.clock.start_s)
    before = seen(solved)
    solved.press(keys)
    solved.wait_for(lambda: seen(solved) != before)
    solved.press(keys)
    assert seen(solved) == before


def test_the_heat_map_adds_up_to_the_time_lost(solved):
    solved.press("Ctrl+D")
    solved.wait_for(lambda: solved.window.map.heat)
    result, flight = solved.document.outcome.result, solved.document.outcome.scenario.flight
    lost = sum(
        wait.lost_s
        for name in flight
        for wait in waits(solved.document.outcome.scenario, result.plan, name)
        if wait.kind == "wait"
    )
    assert lost > 0 and sum(solved.window.map.heat.delays_s.values()) == pytest.approx(lost, abs=5)


def test_ghosts_show_only_where_the_pinned_plan_differs(solved):
    outcome, layer = solved.document.outcome, solved.window.map.traffic
    solved.document.pin(outcome)
    seen(solved)
    assert layer.drawn and not layer.ghosts
    solved.document.pin(baseline(outcome.scenario))
    seen(solved)
    assert layer.ghosts
    solved.press("Ctrl+G")
    seen(solved)
    assert not layer.ghosts


def test_the_dark_theme_takes_the_whole_window(solved, theme):
    views = solved.window.views
    solved.press("Ctrl+1")
    try:
        solved.choose_from_menu("View", views.theme_menu.menuAction(), views.themes["dark"])
        parts = (solved.window.map, views.charts.chart, solved.sidebar)
        solved.wait_for(lambda: all(p.grab().toImage().pixelColor(3, 100).lightness() < 80 for p in parts))
    finally:
        theme.set_mode("light")
    assert seen(solved).pixelColor(3, 200).lightness() > 200


def test_brackets_visit_every_event_in_turn(solved):
    events = events_of(solved.document.outcome)
    solved.clock.seek(solved.clock.start_s)
    for keys, expected in (("]", events), ("[", events[-2::-1])):
        for event in expected:
            solved.press(keys)
            assert (solved.clock.time_s, solved.workspace.selection.flight) == (event.time_s, event.flight)


def test_the_slider_marks_late_flights_and_crossings(solved):
    outcome, transport = solved.document.outcome, solved.window.transport
    assert not transport.next_late.isEnabled()
    solved.document.set_plan(
        solved.document.inputs, replace(outcome, result=replace(outcome.result, late=("3",)))
    )
    solved.press("Ctrl+L")
    start_s, slider = outcome.result.plan.movement["3"].start_s, transport.slider
    assert (solved.clock.time_s, solved.workspace.selection.flight) == (start_s, "3")
    picture = slider.grab().toImage()
    upper_half = (picture.pixelColor(round(slider.x_of(start_s)), y) for y in range(slider.height() // 2))
    assert any(colour.red() > colour.blue() + 80 for colour in upper_half)
    crossing = next(event for event in events_of(outcome) if event.kind == "crossing")
    QTest.mouseClick(slider, LEFT, pos=QPoint(round(slider.x_of(crossing.time_s)), slider.height() - 2))
    assert (solved.clock.time_s, solved.workspace.selection.flight) == (crossing.time_s, crossing.flight)


def test_the_map_is_drawn_with_no_window_at_any_pixel_ratio(qapp, table6):
    outcome = table6[1]
    picture = MapPicture(
        outcome.scenario, outcome.result.plan, (400, 300), theme=Theme("dark"), pixel_ratio=2
    )
    image = picture.at(picture.traffic.first_busy_s())
    assert (image.width(), image.height()) == (800, 600)
    assert image != picture.at(None) and image.pixelColor(2, 300).lightness() < 60


def test_the_card_is_as_tall_as_its_text_and_keeps_no_copies_of_it(solved):
    card, counts = solved.window.views.card, set()
    for flight in "123":
        solved.workspace.selection.select(flight)
        solved.wait_for(lambda: not card.is_working)
        assert 0 <= card.body.viewport().height() - card.body.document().size().height() < 20
        counts.add(sum(type(each) is QTextDocument for each in gc.get_objects()))
    assert len(counts) == 1
