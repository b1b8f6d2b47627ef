import os
import pickle
import signal
from dataclasses import replace

from PySide6.QtTest import QTest

import taxigui
from taxigui.analysis.lateness import worst_miss
from taxigui.gui.state.inputs import Inputs, Previous, Settings, Sources
from taxigui.gui.tasks.assigning import assigned
from taxigui.gui.tasks.common_ground import CommonGround
from taxigui.gui.tasks.planning import outcomes, swept
from taxigui.gui.tasks.reading import OpenRequest, read
from tests.gui.user import LEFT
from tests.paths import THESIS

HOUSTON = THESIS.with_name("houston")


def plan_of(user):
    user.wait_until_idle()
    assert taxigui.check(user.document.outcome.scenario, user.document.current_plan) == []
    return user.document.current_plan


def test_an_edit_is_replanned_and_undo_brings_back_each_plan(following):
    before = following.document.current_plan
    following.edit_cell("2", "time", "1:00")
    after = plan_of(following)
    assert [m.flight for m in before.movements if m != after.movement[m.flight]] == ["2"]
    assert "1 flight changed" in following.window.statusBar().currentMessage()
    following.press("Ctrl+Z")
    assert following.document.current_plan is before
    following.press("Ctrl+Y")
    assert following.document.current_plan is after


def test_replanning_from_now_keeps_the_past(solved):
    before = solved.document.current_plan
    solved.clock.seek(now := 200)
    solved.edit_cell("3", "time", "+2")
    solved.open_tab("Plan")
    solved.type(solved.sidebar.setup.time_limit, "1", then="Ctrl+R")
    after = plan_of(solved)

    def past(plan):
        return {
            (m.flight, n, t)
            for m in plan.movements
            for n, t in zip(m.nodes, m.arrive_s, strict=True)
            if t < now
        }

    assert past(after) == past(before) != set()
    assert after.movement["3"] != before.movement["3"]


def test_a_pinned_plan_is_compared_with_the_next(following):
    compare = following.sidebar.compare
    following.press("Ctrl+P")
    following.edit_cell("2", "time", "1:00")
    plan_of(following)
    following.open_tab("Compare")
    assert compare.summary.text().startswith(
        "1 flight differs from the pinned plan. That may be search noise"
    )
    following.workspace.selection.select("")
    QTest.mouseClick(
        compare.table.viewport(), LEFT, pos=compare.table.visualRect(compare.model.index(0, 0)).center()
    )
    assert following.workspace.selection.flight == "2"
    following.click(compare.unpin)
    assert following.document.pinned is None and not compare.isVisible()


def test_fcfs_is_worked_out_to_be_compared(solved):
    solved.click(solved.sidebar.compare.pin_baseline)
    solved.wait_until_idle()
    assert solved.document.pinned.result.method == "fcfs"
    assert solved.sidebar.compare.totals.cells["cost"][2].text().startswith("−")


def test_a_swept_plan_knows_its_fairness_cap(table6):
    inputs = replace(table6[0], rules=replace(table6[0].rules, fairness_cap_s=10))
    [cell] = swept(inputs, Settings(method="fcfs"), [600], [600])
    movement = cell.result.plan.movements[0]
    slower = replace(
        movement,
        arrive_s=(*movement.arrive_s[:-1], movement.end_s + 30),
        leave_s=(*movement.leave_s[:-1], movement.end_s + 30),
    )
    assert worst_miss(cell.scenario, movement) is None
    assert worst_miss(cell.scenario, slower).limit == "the fairness cap allows"


def test_stop_ends_the_fcfs_comparison(solved):
    solved.click(solved.sidebar.compare.pin_baseline)
    solved.click(solved.window.commands.stop)
    assert not solved.workspace.planner.is_busy
    assert solved.sidebar.results.totals.cells["cost"][1].text() == "–"


def test_assigned_runways_outlast_an_edit_and_follow_the_flow():
    files = (HOUSTON / "network.json", HOUSTON / "peak-hour.csv")
    inputs = read(OpenRequest(files=files), Inputs(), Sources()).inputs
    blank = tuple(replace(flight, stand="", runway="") for flight in inputs.flights[:12])
    inputs = replace(inputs, flights=blank, depart=("15L",))
    *_, outcome = outcomes(inputs, Settings("fcfs"))
    previous, before = Previous(inputs, outcome), outcome.scenario.flights
    assert assigned(replace(inputs, flights=blank[3:]), previous).flights == before[3:]
    turned = assigned(replace(inputs, depart=("15R",)), previous).flights
    assert turned == tuple(replace(f, runway="15R") if f.is_departure else f for f in before) != before


def test_edits_in_a_row_reach_the_worker_that_has_the_last_plan_or_else_another(following):
    planner, workers = following.workspace.planner, []
    planner.job.progressed.connect(lambda _: workers.append(planner.job.worker))

    def edit(name, time):
        following.edit_cell(name, "time", time)
        plan_of(following)
        assert following.document.outcome.scenario.flights == following.document.inputs.flights
        return workers[-1]

    first = edit("2", "1:00")
    assert edit("3", "2:00") is first
    following.press("Ctrl+Z")  # the plan in hand is now not the last that the worker sent
    assert edit("4", "3:00") is first
    os.kill(first.pid, signal.SIGTERM)
    following.wait_for(lambda: not first.replies.empty())
    assert edit("5", "4:00") is not first


def test_common_ground_sends_only_what_changed(table6):
    inputs, outcome = table6
    far_inputs, far_outcome = pickle.loads(pickle.dumps(table6))
    edited = replace(inputs, flights=(replace(inputs.flights[0], time=99), *inputs.flights[1:]))
    packed = CommonGround(inputs, outcome).packed((edited, outcome))
    got_inputs, got = CommonGround(far_inputs, far_outcome).unpacked(packed)
    assert len(packed) < len(pickle.dumps((edited, outcome))) / 3
    assert (got_inputs, got.result) == (edited, outcome.result)
    assert got_inputs.flights[1] is far_inputs.flights[1]
    assert got.result.plan.movements[0] is far_outcome.result.plan.movements[0]


def test_an_edit_keeps_the_fleet_s_types_and_classes_until_the_fleet_changes():
    def with_fleet(code):
        return replace(inputs, rules=replace(rules, operations=replace(rules.operations, fleet={"XE": code})))

    def aircraft(scenario):
        return {(flight.type, flight.wake_class) for flight in scenario.flights}

    files = (HOUSTON / "network.json", HOUSTON / "peak-hour.csv")
    inputs = read(OpenRequest(files=files), Inputs(), Sources()).inputs
    rules = replace(inputs.rules, profile="realistic")
    flights = tuple(
        replace(flight, airline="XE", type="", wake_class="large", wingspan_m=None, stand="")
        for flight in inputs.flights[:4]
    )
    inputs = replace(inputs, flights=flights)
    *_, outcome = outcomes(before := with_fleet("B763"), Settings("fcfs"))
    previous = Previous(before, outcome)
    edited = replace(before, flights=(replace(flights[0], time=flights[0].time + 60), *flights[1:]))
    assert aircraft(assigned(edited, previous)) == aircraft(outcome.scenario) == {("B763", "heavy")}
    assert aircraft(assigned(with_fleet("E145"), previous)) == {("E145", "large")}
