import pytest

from taxigui.formats.loading import load
from taxigui.formats.rules_toml import read_rules
from taxigui.model.wake import WAKE_PRESETS
from tests.gui.user import Choice
from tests.paths import THESIS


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
    assert solved.document.has_current_plan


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
    assert not window.commands.export.isEnabled()
    solved.choose_from_menu("Edit", window.commands.undo)
    assert solved.sidebar.rules.numbers["gap1_s"].value() == 120
    assert window.commands.export.isEnabled() and not window.banner.isVisible()


@pytest.mark.parametrize(("key", "text", "value"), [("time", "0:05", 300), ("stand", "G4", "G4")])
def test_a_half_typed_entry_keeps_the_old_plan_from_being_exported(solved, key, text, value):
    solved.edit_cell("2", key, text, then=None)
    solved.click(solved.window.commands.export)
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


def test_edits_are_saved_and_read_back(solved, tmp_path):
    solved.edit_cell("2", "time", "0:05")
    solved.open_tab("Rules")
    solved.type(solved.sidebar.rules.numbers["gap2_s"], "45")
    assert solved.window.isWindowModified()
    with solved.answering(solved.naming(tmp_path / "mine"), solved.naming(tmp_path / "mine.toml")):
        solved.press("Ctrl+S")
    assert not solved.window.isWindowModified()
    saved = load(THESIS / "network.json", tmp_path / "mine.csv", tmp_path / "mine.toml")
    assert (saved.flight["2"].time, saved.rules) == (300, solved.document.inputs.rules)
    solved.type(solved.sidebar.rules.numbers["gap2_s"], "50", then="Ctrl+S")
    assert read_rules(tmp_path / "mine.toml").gap2_s == 50


def test_closing_asks_about_edits(solved, tmp_path):
    solved.edit_cell("2", "time", "0:05")
    with solved.answering(solved.choosing(Choice.Cancel)):
        solved.press("Ctrl+Q")
    with solved.answering(solved.choosing(Choice.Save), lambda dialog: dialog.reject()):
        solved.press("Ctrl+Q")
    assert solved.window.isVisible()
    assert solved.messages == ["Save your changes to the flights?"] * 2


def test_opening_asks_about_edits(solved):
    solved.edit_cell("2", "time", "0:05")
    with solved.answering(solved.naming(THESIS / "hour-1.csv"), solved.choosing(Choice.Cancel)):
        solved.click(solved.window.commands.open_schedule)
    assert flight(solved, "2").time == 300


def test_a_failed_save_leaves_the_edit_unsaved(solved, tmp_path):
    (tmp_path / "file").touch()
    solved.edit_cell("2", "time", "0:05")
    with solved.answering(solved.choosing()):
        solved.window.saver.save("flights", tmp_path / "file" / "flights.csv")
    assert "cannot be written" in solved.messages[0]
    assert solved.window.isWindowModified()
