"""Turns the fairness cap into a deadline for each flight, and checks plans against those deadlines.

The cap is measured from the baseline: `fcfs`, or `controller` in the realistic profile.
"""

from dataclasses import replace

from taxigui import checker
from taxigui.model import Plan, Scenario
from taxigui.planning.methods.fcfs import fcfs_tracks
from taxigui.planning.operated import operated_plan
from taxigui.planning.problem import Problem


def with_deadlines(scenario: Scenario) -> Scenario:
    """Return the scenario with the time by which each flight must finish under its fairness cap, if any."""
    cap = scenario.rules.fairness_cap_s
    plain = replace(scenario, finish_by={}) if scenario.finish_by else scenario
    if cap is None:
        return plain
    if plain.rules.is_realistic:
        ends = {movement.flight: movement.end_s for movement in operated_plan(plain).movements}
    else:
        ends = {plain.flights[track.job.index].id: track.end for track in fcfs_tracks(Problem(plain))}
    return replace(plain, finish_by={name: end_s + cap for name, end_s in ends.items()})


def check(scenario: Scenario, plan: Plan, *, allow_late: bool = False) -> list[checker.Violation]:
    """Return every violation of the rules, in order of time. A safe plan has none.

    With `allow_late`, a flight may start after its window closes, or finish after its slot or its cap.
    """
    return checker.check(scenario if allow_late else with_deadlines(scenario), plan, allow_late=allow_late)
