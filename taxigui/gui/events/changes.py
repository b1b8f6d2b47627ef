"""Changing the events, so that what has happened by the slider's time stays as it was."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from taxigui.analysis.commitments import committed
from taxigui.gui.state.workspace import Workspace
from taxigui.messages import listed
from taxigui.model import Event
from taxigui.model.conditions import Conditions
from taxigui.model.times import day_clock


def slider_s(workspace: Workspace) -> float:
    """The next whole second, so that an event made now is not in the past."""
    return float(max(0, math.ceil(workspace.clock.time_s)))


def set_events(workspace: Workspace, description: str, events: Iterable[Event]) -> None:
    """Raises `InputError`, and changes nothing, if a new event does not fit the airport."""
    document, planner = workspace.document, workspace.planner
    before = document.inputs
    after = replace(before, events=tuple(sorted(events, key=lambda event: event.start_s)))
    _conditions(workspace, [event for event in after.events if event not in before.events])
    keeps_past = document.has_current_plan and workspace.clock.time_s <= _first_change_s(
        before.events, after.events
    )
    document.edit(description, after)
    if keeps_past and planner.follows_edits and after != before:
        workspace.clock.pause()
        planner.replan(keep_until_s=workspace.clock.time_s)


def add_event(workspace: Workspace, event: Event) -> str:
    """Add an event, and return any remark for the user.

    The event begins later if flights that have begun cannot keep to it.
    """
    outcome, remark = workspace.document.outcome, ""
    if outcome and workspace.document.has_current_plan and abs(event.start_s - workspace.clock.time_s) <= 1:
        leaving: dict[str, float] = {}
        for closure in _conditions(workspace, [event]).closures:
            for name, left_s in committed(
                outcome.scenario, outcome.result.plan, closure, event.start_s
            ).items():
                leaving[name] = max(left_s, leaving.get(name, 0))
        if leaving:
            event = replace(event, start_s=max(leaving.values()))
            have = "has" if len(leaving) == 1 else "have"
            remark = (
                f"It closes at {day_clock(event.start_s)}, when {listed(leaving, most=4)} {have} left it."
            )
    set_events(
        workspace, f"Add the event {event.event} {event.what}", [*workspace.document.inputs.events, event]
    )
    return remark


def _conditions(workspace: Workspace, events: Sequence[Event]) -> Conditions:
    inputs = workspace.document.inputs
    assert inputs.network is not None
    return Conditions(inputs.network, inputs.rules, events)


def _first_change_s(before: Sequence[Event], after: Sequence[Event]) -> float:
    ends: dict[Event, list[float]] = {}
    for event in {*before} ^ {*after}:
        ends.setdefault(replace(event, until_s=None), []).append(event.end_s)
    # Where only the end of an event differs, nothing changes until the earlier one.
    return min(
        (min(ends_s) if len(ends_s) == 2 else e.start_s for e, ends_s in ends.items()), default=math.inf
    )
