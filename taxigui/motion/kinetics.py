"""Gives the courses and trajectories of movements. This is the package's entry point.

One airport's motion under one set of rules is cached for as long as those are in use.
"""

import math
from collections import OrderedDict, deque
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakValueDictionary, ref

from taxigui.model import Flight, Movement, Network, Plan, Rules, Scenario
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.model.conditions import Conditions
from taxigui.motion.course import Course
from taxigui.motion.ground import Gait, Ground
from taxigui.motion.runways import Runways
from taxigui.motion.trajectory import Trajectory, trajectory

_REMEMBERED, _RECENT = 4096, 256
_Deicing = tuple[float, float] | None


class _Shown(NamedTuple):
    """A trajectory, with all that it was worked out from."""

    scenario: "ref[Scenario]"
    movement: Movement
    deicing: _Deicing
    trajectory: Trajectory


class Kinetics:
    """Holds the motion model of one airport under one set of rules.

    Successive plans share most of their movements, so each flight's latest trajectory is cached, with its
    course. Successive simulated days share only routes, so `course_for` keeps many more of those.
    """

    def __init__(self, network: Network, rules: Rules) -> None:
        self.ground = Ground(network, rules)
        self.runways = Runways(self.ground)
        self.course_for = lru_cache(_REMEMBERED)(self._course)
        self._recent_course = lru_cache(_RECENT)(self._course)
        self._courses: WeakValueDictionary[object, Course] = WeakValueDictionary()
        self._latest: OrderedDict[str, _Shown] = OrderedDict()

    def course(self, scenario: Scenario, movement: Movement) -> Course:
        if known := self._just_shown(scenario, movement):
            return known.course
        flight = scenario.flight[movement.flight]
        aircraft, gait = airframe(flight, scenario.rules), gait_of(scenario.conditions, flight)
        return self._recent_course(aircraft, flight.kind, flight.runway, gait, movement.nodes)

    def trajectory(self, scenario: Scenario, movement: Movement, *, remembers: bool = True) -> Trajectory:
        if found := self._just_shown(scenario, movement):
            return found
        deicing = None
        if (stop := pad_stop(scenario, movement)) is not None:
            deicing = movement.leave_s[stop], scenario.conditions.deice_s(scenario.flight[movement.flight])
        terms, known = (self.course(scenario, movement), movement, deicing), self._latest.get(movement.flight)
        if known and (known.trajectory.course, known.movement, known.deicing) == terms:
            found = known.trajectory
        else:
            found = trajectory(*terms)
        if remembers:
            self._latest[movement.flight] = _Shown(ref(scenario), movement, deicing, found)
            if len(self._latest) > _REMEMBERED:
                self._latest.popitem(last=False)
        return found

    def prepare(self, scenario: Scenario, movements: Sequence[Movement]) -> None:
        """Work out these trajectories a stage at a time, which is quicker than a flight at a time."""
        courses = [self.course(scenario, movement) for movement in movements]
        for stage in Course.STAGES:
            for course in courses:
                getattr(course, stage)
        for movement in movements:
            self.trajectory(scenario, movement)

    def forget_trajectories(self) -> None:
        """Free the memory of movements that will not come again, as a random day's do not."""
        self._latest.clear()

    def _just_shown(self, scenario: Scenario, movement: Movement) -> Trajectory | None:
        """Return the trajectory of these very objects, if there is one. A check asks for each many times."""
        known = self._latest.get(movement.flight)
        return (
            known.trajectory
            if known and known.movement is movement and known.scenario() is scenario
            else None
        )

    def _course(self, *terms: *tuple[AircraftType, str, str, Gait, tuple[str, ...]]) -> Course:
        if (found := self._courses.get(terms)) is None:
            found = self._courses[terms] = Course(self.runways, *terms)
        return found


_recent: deque[Kinetics] = deque(maxlen=2)


def kinetics(network: Network, rules: Rules) -> Kinetics:
    for known in tuple(_recent):
        ground = known.ground
        same_rules = ground.max_speed_mps == rules.max_speed_mps and ground.realism == rules.realistic
        if ground.network is network and same_rules:
            return known
    _recent.appendleft(fresh := Kinetics(network, rules))
    return fresh


def gait_of(conditions: Conditions, flight: Flight) -> Gait:
    speed_mps = conditions.speed_mps(flight)
    return Gait(speed_mps if speed_mps < conditions.rules.max_speed_mps else math.inf, flight.is_tow)


def deicing_stop_s(scenario: Scenario, flight: Flight) -> float:
    ground = kinetics(scenario.network, scenario.rules).ground
    return ground.deicing_stop_s(scenario.conditions.deice_s(flight))


def pad_stop(scenario: Scenario, movement: Movement) -> int | None:
    """Return the index of the last node at which the flight stands on a pad long enough to be de-iced.

    Return None if there is none, or if it need not be de-iced.
    """
    flight, conditions = scenario.flight[movement.flight], scenario.conditions
    if not (conditions.deicing and (pads := conditions.pad_nodes(flight))):
        return None
    needed_s = deicing_stop_s(scenario, flight)
    stays = enumerate(zip(movement.nodes, movement.arrive_s, movement.leave_s, strict=True))
    return max(
        (k for k, (node, arrive, leave) in stays if node in pads and leave - arrive > needed_s - 0.01),
        default=None,
    )


def course_of(scenario: Scenario, movement: Movement) -> Course:
    return kinetics(scenario.network, scenario.rules).course(scenario, movement)


def trajectory_of(scenario: Scenario, movement: Movement) -> Trajectory:
    return kinetics(scenario.network, scenario.rules).trajectory(scenario, movement)


def trajectories(scenario: Scenario, plan: Plan) -> Iterator[Trajectory]:
    return (trajectory_of(scenario, movement) for movement in plan.movements)


def taxi_span(scenario: Scenario, movement: Movement) -> tuple[float, float]:
    """Return the start and end of the movement, as its window and its taxi time count them.

    The realistic profile includes the roll.
    """
    start_s, end_s, flight = movement.start_s, movement.end_s, scenario.flight[movement.flight]
    if flight.is_tow or not scenario.rules.is_realistic:
        return start_s, end_s
    runways, aircraft = kinetics(scenario.network, scenario.rules).runways, airframe(flight, scenario.rules)
    if flight.is_departure:
        return start_s, end_s + runways.take_off(flight.runway, aircraft).seconds
    step = movement.nodes[:2]
    if len(step) < 2 or not all(node in scenario.network.node for node in step):  # rule 1 reports that
        return start_s, end_s
    return start_s - runways.landing(flight.runway, step, aircraft).seconds, end_s
