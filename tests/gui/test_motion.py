import itertools
import math
from types import SimpleNamespace

import numpy as np
import pytest

from taxigui.gui.map.aircraft import sizes_px
from taxigui.gui.state.motion import AnimatedTraffic
from taxigui.gui.state.tracks import Phase
from taxigui.model import Flight, Link, Movement, Network, Node, Plan, Rules, Runway, RunwayEnd, Scenario

NORTH, EAST, SOUTH = 0, math.pi / 2, math.pi


def assert_smooth_and_apart(outcome, step_s):
    before = {}
    for time_s in np.arange(*outcome.traffic.span, step_s):
        poses = outcome.traffic.poses(time_s)
        for pose in poses:
            if last := before.get(pose.flight.id):
                fastest = 90 if {pose.phase, last.phase} & {Phase.TAKEOFF, Phase.LANDING} else 15
                assert math.dist((pose.x, pose.y), (last.x, last.y)) <= fastest * step_s
                assert abs(math.remainder(pose.heading - last.heading, math.tau)) <= math.radians(45) * step_s
        before = {pose.flight.id: pose for pose in poses}
        solid = [
            (pose, size) for pose, size in zip(poses, sizes_px(poses, 0.15), strict=True) if pose.opacity == 1
        ]
        for (a, a_px), (b, b_px) in itertools.combinations(solid, 2):
            assert a.is_true_size or 0.15 * math.dist((a.x, a.y), (b.x, b.y)) >= (a_px + b_px) / 2, (
                time_s,
                a,
                b,
            )


@pytest.fixture
def traffic():
    """A stand south of a taxiway, which runs east to the threshold of runway 27."""
    spots = {"G": (0, -300), "A": (0, -200), "B": (1000, -200), "IN": (1000, 0), "OUT": (-500, 0)}
    nodes = tuple(Node(name, x, y, "stand" if name == "G" else "") for name, (x, y) in spots.items())
    links = tuple(Link(*pair) for pair in (("G", "A"), ("A", "B"), ("B", "IN"), ("OUT", "A")))
    runway = Runway("09/27", ((-2000, 0), (1000, 0)), (RunwayEnd("27", ("IN",), ("OUT",)),))
    flights = (
        Flight("D", "departure", "large", "G", "27", 40),
        Flight("A", "arrival", "large", "G", "27", 500),
    )
    movements = (
        Movement("D", "G", "27", ("G", "A", "B", "IN"), (100, 220, 320, 370), (100, 220, 350, 370)),
        Movement("A", "G", "27", ("OUT", "A", "G"), (500, 560, 580), (500, 560, 580)),
    )
    return AnimatedTraffic(Scenario(Network(nodes, links, (runway,)), flights, Rules()), Plan(movements))


def points(pose, heading):
    return abs(math.remainder(pose.heading - heading, math.tau)) < 0.02


def test_a_departure_pushes_back_tail_first_and_then_faces_its_way(traffic):
    track = traffic.track("D")
    pushing = track.pose(130)
    assert (pushing.x, pushing.y, pushing.phase) == (0, -275, Phase.PUSHBACK)
    assert points(pushing, SOUTH) and points(track.pose(220), EAST) and points(track.pose(360), NORTH)
    assert track.pose(330).phase is Phase.WAIT


def test_a_take_off_gathers_speed_down_the_runway_after_the_last_node(traffic):
    poses = [traffic.track("D").pose(time_s) for time_s in (380, 390, 400)]
    assert all(pose.phase is Phase.TAKEOFF and pose.y == 0 and points(pose, -EAST) for pose in poses)
    assert 0 < poses[0].x - poses[1].x < poses[1].x - poses[2].x
    assert traffic.poses(411) == []


def test_a_landing_slows_down_to_its_exit(traffic):
    poses = [traffic.track("A").pose(time_s) for time_s in (470, 485, 500)]
    assert poses[0].phase is Phase.LANDING and points(poses[0], -EAST)
    assert poses[0].x - poses[1].x > poses[1].x - poses[2].x > 0
    assert (poses[2].x, poses[2].y) == (-500, 0)


def test_a_ready_departure_is_held_until_it_pushes_back(traffic):
    assert [len(traffic.holding(time_s)) for time_s in (30, 50, 110)] == [0, 1, 0]


def test_nothing_jumps(traffic):
    assert_smooth_and_apart(SimpleNamespace(traffic=traffic), step_s=0.25)


def test_aircraft_are_enlarged_when_far_but_not_into_each_other(traffic):
    alone = traffic.track("D").pose(250)
    assert sizes_px([alone], 2) == [2 * alone.aircraft.length_m]
    assert sizes_px([alone], 0.15) == [22]
    assert max(sizes_px([alone, traffic.track("D").pose(255)], 0.15)) < 50 * 0.15
