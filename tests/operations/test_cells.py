"""Whether two stretches of route conflict, though their poses are only samples."""

import math

import numpy as np
import pytest

from taxigui.operations.core.cells import SAMPLES, Cell, Outline, conflict

LEADER, FOLLOWER = Outline(44.5, 35.8, 7.5, 25.0), Outline(31.7, 28.7, 7.5, 25.0)


def turning_onto_a_lane(along_m, radius_m):
    """The pose on a right turn that ends at the origin, heading north, and on the straight after it."""
    turn = max(0.0, -along_m) / radius_m
    return radius_m * (1 - math.cos(turn)), max(0.0, along_m) - radius_m * math.sin(turn), math.pi / 2 + turn


@pytest.mark.parametrize("radius_m", [15, 25, 40])
def test_no_moment_in_trail_is_missed_between_the_samples_of_a_turn(radius_m):
    """By the checker's rule: within 20° of one heading, 10° of dead astern, and 25 m of the tail."""
    too_close = 0
    for first_m in np.arange(-24, -16, 0.5):
        places_m = np.linspace(first_m, first_m + 40, SAMPLES + 1)
        turning = Cell(LEADER, 0, [v for m in places_m for v in turning_onto_a_lane(m, radius_m)], False)
        poses = np.array([turning_onto_a_lane(m, radius_m) for m in np.linspace(first_m, first_m + 40, 400)])
        for last_y in np.arange(-72, -62, 0.25):
            lane = [v for y in np.linspace(last_y - 20, last_y, SAMPLES + 1) for v in (0.0, y, math.pi / 2)]
            behind = (poses[:, 0] + 1j * (poses[:, 1] - last_y)) / np.exp(1j * poses[:, 2])
            in_line = (poses[:, 2] - math.pi / 2 < math.radians(20)) & (abs(np.angle(behind, deg=True)) < 10)
            if (in_line & (behind.real < (44.5 + 31.7) / 2 + 25)).any():
                too_close += 1
                assert conflict(turning, Cell(FOLLOWER, 0, lane, False))
    assert too_close
