import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from taxigui.gui.flights.model import Role
from taxigui.model.wake import WAKE_PRESETS
from tests.gui.user import LEFT


def flight(user, name):
    return next(flight for flight in user.document.inputs.flights if flight.id == name)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("time", "0:05", 300),
        ("stand", "g4", "G4"),
        ("stand", "", ""),
        ("weight", "2,5", 2.5),
        ("kind", "arrival", "arrival"),
    ],
)
def test_a_cell_is_edited_and_undone(solved, key, text, value):
    before = solved.document.inputs
    solved.edit_cell("2", key, text)
    assert getattr(flight(solved, "2"), key) == value
    solved.press("Ctrl+Z")
    assert solved.document.inputs == before


def test_a_type_sets_the_class(solved):
    solved.edit_cell("2", "type", "b744")
    assert (flight(solved, "2").type, flight(solved, "2").wake_class) == ("B744", "heavy")


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("time", "1730", "HH:MM"),
        ("stand", "<b>Z9", "no stand '<b>Z9'"),
        ("runway", "26R", "no entry"),
        ("id", "3", "already called"),
        ("id", "", "blank"),
        ("weight", "heavy", "must be a number"),
    ],
)
def test_a_bad_entry_is_refused_with_its_cause(solved, key, text, cause):
    solved.edit_cell("2", key, text)
    assert cause in solved.sidebar.flights.complaint.text()
    assert cause in QTextDocumentFragment.fromHtml(solved.cell("2", key).data(Role.ToolTipRole)).toPlainText()
    assert not text or solved.cell("2", key).data() == text
    assert solved.document.has_current_plan
    solved.click(solved.sidebar.flights.dismiss)
    assert not solved.cell("2", key).data(Role.ToolTipRole)


def test_flights_are_added_and_deleted(solved):
    solved.click_cell("2", "id")
    solved.press("Del")
    solved.click_cell("3", "id")
    solved.click(solved.sidebar.flights.add)
    assert [f.id for f in solved.document.inputs.flights] == ["1", "3", "NEW1", "4", "5", "6", "7", "8"]
    assert solved.cell("NEW1", "stand").data() == "auto"
    solved.open_tab("Plan")
    solved.type(solved.sidebar.setup.time_limit, "1", then="F5")
    solved.wait_for(lambda: solved.document.has_current_plan)
    assert solved.cell("NEW1", "runway").data() == "26L"


def test_an_edit_outdates_the_plan_until_it_is_undone(solved):
    window = solved.window
    solved.open_tab("Rules")
    solved.type(solved.sidebar.rules.numbers["gap1_s"], "60")
    assert solved.document.inputs.rules.gap1_s == 60
    assert window.banner.isVisible() and "outdated" in window.banner.message.text()
    assert "Outdated" in solved.sidebar.results.headline.text()
    assert not solved.can_export
    solved.choose_from_menu("Edit", window.commands.undo)
    assert solved.sidebar.rules.numbers["gap1_s"].value() == 120
    assert solved.can_export and not window.banner.isVisible()


@pytest.mark.parametrize(("key", "text", "value"), [("time", "0:05", 300), ("stand", "G4", "G4")])
def test_a_half_typed_entry_keeps_the_old_plan_from_being_exported(solved, key, text, value):
    solved.edit_cell("2", key, text, then=None)
    solved.press("Ctrl+E")
    assert getattr(flight(solved, "2"), key) == value
    assert solved.document.is_outdated


def test_rules_that_contradict_each_other_are_refused(solved):
    solved.open_tab("Rules")
    solved.type(solved.sidebar.rules.numbers["min_speed_mps"], "20")
    assert "above" in solved.sidebar.rules.complaint.text()
    assert solved.sidebar.rules.numbers["min_speed_mps"].value() == 0.5


def test_a_wake_preset_moves_the_flights_to_its_classes(solved):
    solved.open_tab("Rules")
    solved.pick(solved.sidebar.rules.wake, "icao")
    assert solved.document.inputs.rules.departure_wake_s == WAKE_PRESETS["icao"].departure
    assert (flight(solved, "2").wake_class, flight(solved, "3").wake_class) == ("M", "H")


def test_the_time_span_picks_the_flights(solved):
    setup = solved.sidebar.setup
    solved.type(setup.start, "0:04")
    solved.type(setup.until, "0:05")
    assert [f.id for f in solved.sidebar.flights.model.flights] == ["2", "3", "7"]
    solved.type(setup.until, "soon")
    assert "HH:MM" in setup.complaint.text() and setup.until.text() == "00:05"
    solved.edit_cell("3", "time", "0:30")
    assert "outside the time span" in solved.sidebar.flights.complaint.text()
    solved.wait_for(lambda: len(solved.sidebar.flights.model.flights) == 2)
    solved.edit_cell("7", "time", "0:30", then="Tab")
    solved.wait_for(lambda: len(solved.sidebar.flights.model.flights) == 1)
    assert len(solved.document.inputs.flights) == 8
    solved.open_tab("Plan")
    solved.type(setup.start, "9:00")
    assert "No flight" in solved.window.banner.message.text()


def listed(user):
    return [flight.id for flight in user.sidebar.flights.model.flights]


def test_a_heading_sorts_and_edits_leave_rows_in_place(solved):
    solved.open_tab("Flights")
    header = solved.sidebar.flights.table.horizontalHeader()
    spot = header.rect().center()
    spot.setX(header.sectionViewportPosition(solved.cell("1", "time").column()) + 20)
    QTest.mouseClick(header.viewport(), LEFT, pos=spot)
    by_time = [f.id for f in sorted(solved.document.inputs.flights, key=lambda f: f.time)]
    assert listed(solved) == by_time != sorted(by_time)
    solved.edit_cell(by_time[0], "time", "9:00")
    assert listed(solved) == by_time and flight(solved, by_time[0]).time == 9 * 3600


def test_the_filtered_flights_are_shifted_at_once(solved):
    before = solved.document.inputs
    solved.press("Ctrl+F")
    solved.type(solved.sidebar.flights.filter, "ARR 26r")
    assert listed(solved) == [f.id for f in before.flights if not f.is_departure]
    solved.click_cell(listed(solved)[0], "time")
    solved.click_cell(listed(solved)[-1], "time", Qt.KeyboardModifier.ShiftModifier)
    solved.press("F2")
    solved.type(QApplication.focusWidget(), "+1:30")
    for old in before.flights:
        assert flight(solved, old.id).time == old.time + (0 if old.is_departure else 90)
    solved.press("Ctrl+Z")
    assert solved.document.inputs == before


def test_a_block_is_pasted_and_its_bad_cells_are_marked(solved):
    solved.click_cell("7", "time")
    QApplication.clipboard().setText("0:10\tg1\r\nsoon\tG2\r\n0:12\tG3\r\n")
    solved.press("Ctrl+V")
    assert [(f.id, f.stand) for f in solved.document.inputs.flights[6:]] == [
        ("7", "G1"),
        ("8", "G2"),
        ("NEW1", "G3"),
    ]
    assert list(solved.sidebar.flights.model.refused) == [("8", "time")]
    assert solved.document.undo_stack.count() == 1


def test_a_table_with_headings_is_pasted_by_flight(solved):
    solved.click_cell("1", "stand")
    QApplication.clipboard().setText("Time\tCallsign\tRemark\tKind\n0:09\t3\tx\tD\n0:20\t=AB1\ty\tA\n")
    solved.press("Ctrl+V")
    assert (flight(solved, "3").time, flight(solved, "=AB1").kind) == (540, "arrival")
    solved.click_cell("=AB1", "id")
    solved.press("Ctrl+C")
    assert QApplication.clipboard().text() == "'=AB1\n"


def test_a_wake_table_is_edited(solved):
    solved.open_tab("Rules")
    table, before = solved.sidebar.rules.wake_tables[0], solved.document.inputs.rules
    for text in ("-4", "soon", "150"):
        assert solved.document.inputs.rules == before
        QTest.mouseClick(table.viewport(), LEFT, pos=table.visualItemRect(table.item(2, 0)).center())
        solved.press("F2")
        solved.type(QApplication.focusWidget(), text)
    rules = solved.document.inputs.rules
    assert (rules.departure_wake_s["heavy"]["small"], rules.arrival_wake_s) == (150, before.arrival_wake_s)
    solved.press("Ctrl+Z")
    assert table.item(2, 0).text() == "109"
