"""A realistic closure holds for pushbacks and rolls too, and a suspended runway may still be crossed."""

from dataclasses import replace

import pytest

import taxigui
from taxigui.model import Event
from taxigui.motion.kinetics import trajectory_of
from taxigui.motion.trajectory import TAKEOFF
from tests.realistic.field import flight, scenario_of
from tests.realistic.test_properties import is_sound, no_process_start  # noqa: F401
from tests.realistic.test_runway_gaps import EARLY_CROSS, pair

METHODS = "auto", "fcfs", "rolling"


def with_event(scenario, event, method="auto"):
    """The scenario with the event, its plan, and the rules that the plan made without the event breaks."""
    unaware = taxigui.solve(scenario, work_limit=0).plan
    scenario = replace(scenario, events=(event,))
    result = taxigui.solve(scenario, method=method, work_limit=1)
    assert is_sound(result) and not result.late
    return scenario, result.plan, [violation.rule for violation in taxigui.check(scenario, unaware)]


@pytest.mark.parametrize("method", METHODS)
def test_a_pushback_does_not_end_on_a_closed_lane(method):
    """To leave westwards it is pushed east of L1, onto a link that is no part of its route."""
    departure = flight("D", "departure", 1000, "G1")
    closure = Event("close", 0, 1500, "between L1 and L2")
    scenario, plan, broken = with_event(scenario_of(departure), closure, method)
    motion = trajectory_of(scenario, plan.movements[0])
    points = motion.points[motion.times_s < 1500]
    assert broken == [13]
    assert not ((abs(points.imag + 400) < 11) & (points.real > 1412) & (points.real < 1488)).any()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("kind", "waits"), [("close", True), ("suspend", False)])
def test_a_take_off_rolls_across_a_suspended_runway_but_not_a_closed_one(method, kind, waits):
    both = pair("B738 takes X", "A320 takes Y", *EARLY_CROSS)
    scenario, plan, broken = with_event(
        replace(both, flights=both.flights[:1]), Event(kind, 0, 2600, "Y"), method
    )
    motion = trajectory_of(scenario, plan.movements[0])
    crosses_s = motion.times_s[(motion.phases == TAKEOFF) & (motion.points.real > 970)][0]
    assert (crosses_s > 2600, broken) == (waits, [13] * waits)


@pytest.mark.parametrize(("kind", "waits"), [("close", True), ("suspend", False)])
def test_an_arrival_taxis_across_a_suspended_runway_but_not_a_closed_one(kind, waits):
    arrival = flight("A", "arrival", 1000, "G3", "09L")
    _, plan, broken = with_event(scenario_of(arrival), Event(kind, 0, 1500, "09R"))
    assert (plan.movements[0].end_s > 1500, broken) == (waits, [13] * waits)


@pytest.mark.parametrize("profile", ["classic", "realistic"])
@pytest.mark.parametrize("kind", ["departure", "arrival"])
def test_a_suspended_runway_has_no_take_off_or_landing(profile, kind):
    scenario = scenario_of(flight("F", kind, 1000), profile=profile, gap2_s=900)
    _, plan, broken = with_event(scenario, Event("suspend", 0, 1600, "09R"))
    (movement,) = plan.movements
    assert broken == [13] and 1600 <= (movement.end_s if kind == "departure" else movement.start_s) < 1700


def test_only_a_runway_can_be_suspended():
    with pytest.raises(taxigui.InputError, match="C700"):
        taxigui.solve(replace(scenario_of(), events=(Event("suspend", 0, None, "C700"),)))
