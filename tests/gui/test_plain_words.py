"""What the window says, where a planner might misread it."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QMessageBox

from taxigui.analysis.clashes import Breach
from taxigui.analysis.waits import ExplainedWait, joined
from taxigui.gui.flights.columns import worked_out
from taxigui.gui.help import fast_core
from taxigui.gui.state.inputs import Previous
from taxigui.gui.tasks.assigning import assigned
from taxigui.gui.tasks.planning import outcomes
from taxigui.messages import CUT_SHORT
from taxigui.model.times import duration
from tests.untimed import UntimedSettings


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0.2, "0 s"), (-45, "−45 s"), (59.6, "1 min"), (197, "3.3 min"), (72_000, "1,200 min")],
)
def test_a_duration_has_its_unit(seconds, text):
    assert duration(seconds) == text


def test_waits_for_one_flight_are_told_as_one():
    def wait(start_s, lost_s, other, kind="wait"):
        clash = Breach(other, 6, start_s, f"come too close to {other}")
        times = {"start_s": start_s, "end_s": start_s + lost_s, "lost_s": lost_s}
        return ExplainedWait(
            kind=kind, node="n", place=f"on T{start_s}", cause=clash, undelayed=clash, **times
        )

    found = [
        wait(0, 30, "A", "hold"),
        wait(100, 5, "A"),
        wait(120, 40, "A"),
        wait(170, 9, "B"),
        wait(200, 45, "A"),
    ]
    held, queued, other = joined(found)
    assert (held, other) == (found[0], found[3])
    assert (queued.start_s, queued.end_s) == (100, 245)
    assert queued.what == "Waits 1.5 min in 3 stops, the longest on T200."


def test_an_early_landing_is_no_negative_hold(solved):
    outcome = solved.document.outcome
    flight = next(f for f in outcome.scenario.flights if outcome.timings[f.id].start_s < f.time - 6)
    assert worked_out(flight, outcome, "hold") == "0.0"
    solved.workspace.selection.select(flight.id)
    card = solved.window.views.card.body.toPlainText()
    assert f"Lands earlier\n{duration(flight.time - outcome.timings[flight.id].start_s)}" in card


def test_the_baseline_is_not_set_beside_itself(solved):
    inputs, cells = solved.document.inputs, solved.sidebar.results.totals.cells["taxi_s"]
    assert cells[1].text()
    *_, baseline = outcomes(inputs, UntimedSettings(method="fcfs"))
    solved.document.set_plan(inputs, baseline)
    assert [bool(cell.text()) for cell in cells] == [True, False, False]


def test_a_search_that_was_cut_short_says_so_above_the_figures(solved):
    document, label = solved.document, solved.sidebar.results.cut_short
    assert label.isHidden()
    hurried = replace(document.outcome.result, notices=(CUT_SHORT,))
    document.set_plan(document.inputs, replace(document.outcome, result=hurried))
    assert not label.isHidden() and CUT_SHORT not in solved.sidebar.results.notices.text()


def test_a_note_on_assigned_runways_goes_once_it_no_longer_holds(solved):
    def notes():
        panel = solved.sidebar.notes
        return " ".join(panel.item(row).text() for row in range(panel.count()))

    named = solved.document.inputs
    blank = replace(named, flights=tuple(replace(flight, runway="") for flight in named.flights))
    *_, outcome = outcomes(blank, UntimedSettings(method="fcfs"))
    solved.document.edit("Clear", blank)
    solved.document.set_plan(blank, outcome)
    assert "No runways were named" in notes()
    fewer = replace(blank, flights=blank.flights[1:])
    assert "No runways were named" in " ".join(assigned(fewer, Previous(blank, outcome)).notices)
    assert "No runways were named" not in " ".join(assigned(named, Previous(blank, outcome)).notices)
    unplaced = replace(blank, flights=tuple(replace(flight, stand="") for flight in blank.flights))
    *_, placed = outcomes(unplaced, UntimedSettings(method="fcfs"))
    ticked = replace(unplaced, depart=tuple({f.runway for f in named.flights if f.is_departure}))
    assert "Stands were assigned" in " ".join(assigned(ticked, Previous(unplaced, placed)).notices)
    solved.document.edit("Name", named)
    assert "No runways were named" not in notes()


@pytest.mark.parametrize("is_compiled", [True, False])
def test_the_way_to_the_fast_core_is_told_once(user, monkeypatch, is_compiled):
    monkeypatch.setattr(fast_core, "is_core_compiled", lambda: is_compiled)
    for _ in range(2):
        fast_core.tell_of_fast_core(user.window)
    boxes = user.window.findChildren(QMessageBox)
    assert len(boxes) == (not is_compiled)
    for box in boxes:
        assert "install" in box.informativeText() and not box.isModal()
        box.close()
