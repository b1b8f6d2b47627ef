from dataclasses import replace

import pytest

from tests.gui.user import Choice
from tests.paths import THESIS


@pytest.fixture
def files(tmp_path):
    (arrivals := tmp_path / "in.csv").write_text(
        "Flight,STA,Status\nZZ1,2024-04-17 10:00,\nZZ3,2024-04-17 12:00,CNX"
    )
    (departures := tmp_path / "out.csv").write_text("Flight,STD\nZZ2,2024-04-16 11:00")
    return arrivals, departures


def hours(user):
    user.wait_for(lambda: not user.window.opener.job.is_running)
    return {flight.id: flight.time / 3600 for flight in user.document.inputs.flights}


def open_schedule(user, path, choice):
    with user.answering(user.naming(path), user.choosing(choice)):
        user.click(user.window.commands.open_schedule)


def test_several_are_opened_at_once_and_left_out_rows_are_kept(user, files):
    user.window.opener.open_files([str(path) for path in (*files, THESIS / "network.json")])
    assert hours(user) == {"ZZ1": 34, "ZZ2": 11}
    notes = user.sidebar.notes
    assert any("choose File > Keep left-out rows" in notes.item(n).text() for n in range(notes.count()))

    def keep_cancelled(question):
        question.boxes["cancelled"].click()
        user.click(question.ok)

    with user.answering(keep_cancelled):
        user.choose_from_menu("File", user.window.commands.keep_rows)
    assert hours(user) == {"ZZ1": 34, "ZZ3": 36, "ZZ2": 11}


def test_a_second_schedule_is_added_or_replaces_as_the_user_says(user, files):
    user.window.opener.open_files([str(THESIS / "network.json"), str(files[0])])
    assert hours(user) == {"ZZ1": 10}
    open_schedule(user, files[1], Choice.Cancel)
    assert hours(user) == {"ZZ1": 10} and "Add out.csv to the 1 flight already open" in user.messages[0]
    open_schedule(user, files[1], Choice.Yes)
    assert hours(user) == {"ZZ1": 34, "ZZ2": 11} and not user.document.unsaved_parts
    open_schedule(user, files[1], Choice.No)
    assert hours(user) == {"ZZ2": 11}


def test_adding_keeps_edits(user, files):
    user.window.opener.open_files([str(THESIS / "network.json"), str(files[1])])
    assert hours(user) == {"ZZ2": 11}
    inputs = user.document.inputs
    user.document.edit("Rename", replace(inputs, flights=(replace(inputs.flights[0], id="YY9"),)))
    open_schedule(user, files[0], Choice.Yes)
    assert hours(user) == {"YY9": 11, "ZZ1": 34} and user.document.unsaved_parts == ["flights"]


def test_a_choice_in_the_preview_is_remembered_until_forgotten(user, tmp_path):
    for name, time in (("monday", "10:00"), ("tuesday", "12:00")):
        (tmp_path / f"{name}.csv").write_text(f"Flight,STD,Ready\nZZ1,09:00,{time}\n")

    def take_ready(question):
        assert [box.currentData() for box in question.meanings.values()] == ["id", "departure_time", ""]
        user.pick(question.meanings["Ready"], "departure_time")
        user.click(question.ok)

    def reopened():
        user.window.opener.open_files([str(THESIS / "network.json"), str(tmp_path / "tuesday.csv")])
        return hours(user)

    assert reopened() == {"ZZ1": 9}
    with user.answering(user.naming(tmp_path / "monday.csv"), take_ready, user.choosing(Choice.No)):
        user.choose_from_menu("File", user.window.commands.preview)
    assert hours(user) == {"ZZ1": 10}
    assert reopened() == {"ZZ1": 12} and "as you chose" in user.document.sources.schedule_notices[0]
    user.choose_from_menu("File", user.window.commands.forget_columns)
    assert reopened() == {"ZZ1": 9}
