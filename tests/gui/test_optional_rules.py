from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from taxigui.gui.state.inputs import PARTS, Inputs, Previous, Settings, Sources
from taxigui.gui.tasks.assigning import assigned
from taxigui.gui.tasks.planning import baseline, outcomes
from tests.analysis.small_airport import NETWORK, RULES
from tests.analysis.test_optional_rules import STANDS, back, out
from tests.assignment.test_exclusive_stands import apron, stands, turn
from tests.gui.test_charts import opened
from tests.untimed import UntimedSettings


@pytest.fixture
def turning(user):
    """A is in-block at 1140, so D pushes back at 1740 and takes off at 1870, 70 s after its slot."""
    flights = (
        back("A", 1000, tail="N1", airline="AA"),
        out("D", 1500, "Q", tail="N1", ctot=1200, airline="BB"),
    )
    inputs = Inputs(network=NETWORK, flights=flights, rules=replace(RULES, **STANDS))
    *_, outcome = outcomes(inputs, UntimedSettings())
    user.window.commands.follow_edits.setChecked(False)
    user.document.open(inputs, Sources(), tuple(PARTS), outcome)
    user.document.set_baseline(baseline(outcome.scenario))
    return user


def test_an_aircraft_is_parked_from_in_block_to_pushback(turning):
    traffic = turning.document.outcome.traffic
    assert [len(traffic.parked(time)) for time in (1130, 1150, 1730, 1750)] == [0, 1, 1, 0]
    turning.clock.seek(1300)
    turning.window.map.viewport().repaint()
    ((_, centre, *_),) = turning.window.map.traffic.parked
    assert turning.window.map.traffic.flight_at(centre) == "D"


def test_the_stand_chart_has_a_half_for_each_flight(turning):
    chart = opened(turning, 7)
    assert [mark.flight for mark in chart.marks] == ["A", "D"]
    assert chart.marks[0].describe() == "A then D (N1) at stand Q\n00:19:00 to 00:29:00, 10 min"


def test_the_card_shows_the_slot_and_that_it_is_missed(turning):
    turning.workspace.selection.select("D")
    text = turning.window.views.card.body.toPlainText()
    assert "It takes off 1.2 min after its slot closes." in text and "00:15:00–00:30:00" in text


def test_delay_by_airline_is_worked_out_when_unfolded(turning):
    results = turning.window.sidebar.results
    results.folds[0].button.click()
    turning.wait_for(results.airlines.table.rowCount)
    assert [results.airlines.table.item(1, column).text() for column in range(4)] == [
        "BB",
        "1",
        "4.0",
        "4.0",
    ]


def test_a_slot_is_typed_and_cleared(turning):
    turning.edit_cell("D", "ctot", "0:30")
    assert turning.document.inputs.flights[1].ctot == 1800
    turning.edit_cell("D", "ctot", " ")
    assert turning.document.inputs.flights[1].ctot is None


def test_stands_follow_the_rule_and_an_edit():
    def planned(inputs):
        *_, outcome = outcomes(inputs, Settings(method="fcfs"))
        return Previous(inputs, outcome)

    free = Inputs(network=apron({}, {}, {}), flights=(*turn("a", 0, 3000), *turn("b", 5000, 8000)))
    held = replace(free, rules=replace(free.rules, stand_occupancy=True))
    assert stands(assigned(held, planned(free))) == {"a": "S0", "b": "S0"}
    delayed = replace(held, flights=(*turn("a", 0, 6000), *held.flights[2:]))
    assert stands(assigned(delayed, planned(held))) == {"a": "S1", "b": "S0"}
    named = replace(held, flights=(*turn("a", 0, 6000, "S0"), *held.flights[2:]))
    assert stands(assigned(named, planned(held))) == {"a": "S0", "b": "S1"}


def test_the_options_are_edited_and_undone(turning):
    panel, before = turning.window.sidebar.rules, turning.document.inputs.rules
    panel.options.stands.click()
    panel.numbers["fairness_cap_s"].stepUp()
    QTest.keyClicks(panel.options.weights, "AA")
    QTest.keyClick(panel.options.weights, Qt.Key.Key_Return)
    assert "is not AIRLINE=WEIGHT" in panel.options.complaint.text()
    QTest.keyClicks(panel.options.weights, "=2")
    QTest.keyClick(panel.options.weights, Qt.Key.Key_Return)
    changed = replace(before, stand_occupancy=False, fairness_cap_s=0, airline_weights={"AA": 2})
    assert turning.document.inputs.rules == changed and "(2 on)" in panel.fold.button.text()
    turning.document.undo_stack.setIndex(0)
    assert panel.options.stands.isChecked() and panel.numbers["fairness_cap_s"].text() == "none"
