import json
from dataclasses import replace

import pytest

from taxigui import InputError, check
from taxigui.exports.shot import Shot
from taxigui.formats.scenario_file import read_scenario_file
from taxigui.gui.exporting.writing import export
from tests.paths import SAVED_2, UNSAFE_SCENARIO

STORED = replace(read_scenario_file(UNSAFE_SCENARIO), method="stored")


def opened(user, path):
    user.open(path)
    user.wait_for(lambda: user.document.outcome)
    user.wait_until_idle()
    return user


def changed(tmp_path, change):
    content = json.loads(UNSAFE_SCENARIO.read_text())
    change(content)
    (path := tmp_path / "changed.taxigui").write_text(json.dumps(content))
    return path


@pytest.fixture
def unsafe(user):
    return opened(user, UNSAFE_SCENARIO)


def test_it_opens_whole_and_marked_with_its_reason(unsafe):
    window, results = unsafe.window, unsafe.sidebar.results
    assert unsafe.document.content() == STORED and not window.isWindowModified()
    assert results.headline.text() == "Unsafe plan"
    assert "SUPER1 and SMALL1 at the close" in results.verdict.text()
    assert window.banner.isVisible() and "unsafe" in window.banner.message.text()
    unsafe.workspace.reveal("SMALL1")
    assert "SMALL1 follows SUPER1" in window.views.card.body.toPlainText()
    assert len(unsafe.document.outcome.traffic.poses(1100)) == 2


def test_it_is_saved_but_not_exported(unsafe, tmp_path):
    commands, outcome = unsafe.window.commands, unsafe.document.outcome
    refused = (*commands.exporter.actions.values(), commands.export_inputs, commands.replan)
    assert not any(action.isEnabled() for action in refused)
    with pytest.raises(InputError, match="not safe"):
        list(export("plan", outcome.scenario, outcome.result, tmp_path / "plan.csv", Shot()))
    unsafe.window.saver.save_as(tmp_path / "copy.taxigui")
    assert read_scenario_file(tmp_path / "copy.taxigui") == STORED


def test_plan_again_makes_it_safe_and_undo_brings_it_back(unsafe):
    unsafe.click(unsafe.window.commands.plan_again)
    unsafe.wait_until_idle()
    outcome = unsafe.document.outcome
    assert check(outcome.scenario, outcome.result.plan) == []
    assert unsafe.can_export and not unsafe.window.banner.isVisible() and unsafe.window.isWindowModified()
    unsafe.press("Ctrl+Z")
    unsafe.wait_until_idle()
    assert unsafe.document.current_plan == STORED.plan
    assert unsafe.sidebar.results.headline.text() == "Unsafe plan" and not unsafe.can_export


def test_an_edit_leads_to_a_safe_plan(unsafe):
    unsafe.edit_cell("SMALL1", "time", "0:18")
    unsafe.wait_until_idle()
    assert unsafe.can_export and not unsafe.document.is_unsafe


@pytest.mark.parametrize(
    "change",
    [
        lambda content: content["rules"].update(max_speed_mps=0.5),
        lambda content: content["plan"][0].update(arrive_s=[1000, 1000], leave_s=[1000, 1000]),
        lambda content: content["plan"][0].update(nodes=["G2", "E2"]),
    ],
    ids=["too fast", "in no time", "wrong stand"],
)
def test_every_view_draws_a_plan_that_breaks_other_rules(user, tmp_path, change):
    views = opened(user, changed(tmp_path, change)).window.views
    assert user.document.is_unsafe
    user.workspace.reveal("SUPER1")
    views.heat.setChecked(True)
    user.wait_for(user.window.map.study.findings)
    for index, chart in enumerate(views.charts.charts):
        views.charts.show_chart(index)
        assert not chart.grab().isNull()
    user.wait_for(lambda: not views.card.body.toPlainText().endswith("…"))
    assert views.charts.outdated.text() == "Unsafe plan"


def test_a_plan_of_another_airport_is_left_out_and_the_rest_opens(user, tmp_path):
    path = changed(tmp_path, lambda content: content["plan"][0].update(nodes=["G1", "elsewhere"]))
    with user.answering(user.naming(path), user.choosing()):
        user.press("Ctrl+O")
    assert "left out" in user.messages[0] and "no such node" in user.messages[0]
    assert user.document.outcome is None and user.document.inputs.flights == STORED.flights


def test_a_realistic_plan_that_crosses_ahead_of_a_departure_opens_whole(user):
    opened(user, path := SAVED_2 / "crossing-ahead.taxigui")
    results, stored = user.sidebar.results, read_scenario_file(path)
    assert replace(user.document.content(), method="auto") == stored
    assert results.headline.text() == "Unsafe plan" and "protected area" in results.verdict.text()
    rules = user.sidebar.rules
    assert rules.wake.currentIndex() == -1 and rules.by_distance.isHidden()  # its tables are seconds


def test_a_released_plan_that_crosses_ahead_of_a_departure_opens_whole_with_that_rule(user):
    path = UNSAFE_SCENARIO.with_name("unsafe-crossing-ahead.taxigui")
    outcome = opened(user, path).document.outcome
    assert outcome.result.plan == read_scenario_file(path).plan and outcome.result.status == "unsafe"
    assert "The crossing rule is broken. A1 and D1" in user.sidebar.results.verdict.text()
