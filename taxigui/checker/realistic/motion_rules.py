"""Checks each flight's motion (rule 3).

Each link must take its time, nobody may wait in a runway's way, and the motion must be within limits.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Movement, Scenario
from taxigui.motion.kinetics import course_of, kinetics, trajectory_of
from taxigui.motion.sizes import size_of
from taxigui.motion.trajectory import LANDING, PUSHBACK, TAKEOFF, Trajectory

MOST_TURN_DEG_PER_S = 24.0
MOST_SLIP_DEG = 45.0
MOST_SIDEWAYS_MPS2 = 2.5
# Into and out of a sharp turn, and just after turning off, the speed may change faster than the rules say.
MOST_TAXI_MPS2, MOST_ROLL_MPS2 = 1.45, 3.95
_TURNING_DEG_PER_S = 1.0
_SWING_S = 40
_FLIGHTS_AT_ONCE = 200
_ROLLING_MPS = 0.48


def motions(scenario: Scenario, movements: Sequence[Movement]) -> Iterator[Violation]:
    """Check the `pace` of each movement, and the `limits` of those that keep it."""
    for first in range(0, len(movements), _FLIGHTS_AT_ONCE):
        batch = movements[first : first + _FLIGHTS_AT_ONCE]
        faults = [list(pace(scenario, movement)) for movement in batch]
        paced = [movement for movement, found in zip(batch, faults, strict=True) if not found]
        kinetics(scenario.network, scenario.rules).prepare(scenario, paced)
        yield from chain(*faults, *(limits(scenario, movement) for movement in paced))


def pace(scenario: Scenario, movement: Movement) -> Iterator[Violation]:
    course, who = course_of(scenario, movement), (movement.flight,)
    ground, size = course.ground, size_of(course.aircraft)
    nodes, arrive, leave = movement.nodes, movement.arrive_s, movement.leave_s
    for index, node in enumerate(nodes):
        stood = leave[index] - arrive[index]
        if stood < -TOLERANCE_S:
            yield Violation(3, who, f"node {node}", leave[index], "leaves before it arrives")
        elif stood > TOLERANCE_S:
            is_on_the_way = 0 < index < len(nodes) - 1
            if not (is_on_the_way and ground.may_stand(nodes[index - 1], node, size)):
                cause = f"stands {stood:.2f} s where it may not stop"
                yield Violation(3, who, f"node {node}", arrive[index], cause)
    for index, (step, least_s) in enumerate(zip(course.steps, course.least_s, strict=True)):
        took = arrive[index + 1] - leave[index]
        if took < least_s - TOLERANCE_S:
            cause = f"takes {took:.2f} s; with its turn, start or stop it needs {least_s:.2f} s"
        elif took > least_s + 1 and step in ground.guarded:
            cause = f"loses {took - least_s:.2f} s in the way of runway {ground.guarded[step][0]}"
        else:
            continue
        yield Violation(3, who, f"link {step[0]}–{step[1]}", leave[index], cause)


def limits(scenario: Scenario, movement: Movement) -> Iterator[Violation]:
    motion = trajectory_of(scenario, movement)
    for broken, values, cause in _measures(motion):
        if broken.any():
            at = int(broken.argmax())
            place = f"node {node_near(motion, at)}"
            yield Violation(3, (movement.flight,), place, float(motion.times_s[at]), cause.format(values[at]))


def node_near(motion: Trajectory, sample: int) -> str:
    return motion.course.nodes[int(np.abs(motion.course.nodes_m - motion.along_m[sample]).argmin())]


def _measures(motion: Trajectory) -> Iterator[tuple[np.ndarray, np.ndarray, str]]:
    """Yield, for each limit on the motion, the seconds that break it, the values, and the message."""
    course, phases = motion.course, motion.phases
    ground, steps = course.ground, motion.points[1:] - motion.points[:-1]
    speeds, changes = np.abs(steps), np.abs(motion.speeds_mps[1:] - motion.speeds_mps[:-1])
    turns = motion.headings_deg[1:] - motion.headings_deg[:-1]
    turns -= 360 * np.rint(turns / 360)
    rates = np.abs(turns)
    rolls = (phases[1:] == TAKEOFF) | (phases[:-1] == LANDING)
    turned_off_s = motion.start_s + course.roll.seconds + ground.window_s / 2
    is_fast = motion.times_s[:-1] < turned_off_s if course.lands else rolls
    is_steady = ~is_fast & (rates < _TURNING_DEG_PER_S)
    if course.path.has_hairpin:  # swinging out for one begins and ends on the straight
        is_steady &= (
            np.convolve(rates > _TURNING_DEG_PER_S, np.ones(2 * _SWING_S + 1))[_SWING_S:-_SWING_S] == 0
        )
    most = np.where(
        rolls, MOST_ROLL_MPS2, np.where(is_steady, ground.realism.acceleration_mps2 + 0.05, MOST_TAXI_MPS2)
    )
    yield changes > most, changes, "changes speed at {:.2f} m/s²"
    yield ~is_fast & (speeds > ground.max_speed_mps * 1.02), speeds, "taxis at {:.1f} m/s"
    yield rates > MOST_TURN_DEG_PER_S, rates, "turns {:.0f}° in a second"
    sideways = speeds * np.radians(rates)
    yield ~is_fast & (sideways > MOST_SIDEWAYS_MPS2), sideways, "turns with {:.2f} m/s² sideways"
    slips = np.degrees(np.arctan2(steps.real, steps.imag)) - motion.headings_deg[:-1] - turns / 2
    slips = np.abs(slips - 360 * np.rint(slips / 360))
    slips = np.where(phases[:-1] == PUSHBACK, 180 - slips, slips)
    yield (speeds > _ROLLING_MPS) & (slips > MOST_SLIP_DEG), slips, "slides {:.0f}° off its axis"
