"""What stays the same from draw to draw: the airport's motion, routes and runway gaps."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from taxigui.errors import InputError
from taxigui.model import Flight, Rules, Scenario
from taxigui.model.airframes import airframe
from taxigui.model.conditions import Closure
from taxigui.motion.course import Course
from taxigui.motion.kinetics import gait_of, kinetics
from taxigui.operations.shapes import Shape
from taxigui.routes import RealisticRoutes, routes_of
from taxigui.separation import RunwayGaps, RunwayMoment

_REMEMBERED = 2500


class Airside:
    """The parts of a scenario that every draw shares: motion, routes and runway gaps.

    The usual pilot keeps the scenario's rules. `limits` are the quickest one's, and set the motion.

    One that `keeps_assignments` gives no flight another stand or runway.
    """

    def __init__(self, scenario: Scenario, limits: Rules, keeps_assignments: bool = False) -> None:
        routes = routes_of(scenario)
        if not isinstance(routes, RealisticRoutes):
            raise InputError("the simulator needs the realistic profile")
        self.scenario, self.network, self.rules = scenario, scenario.network, scenario.rules
        self.routes, self.conditions, self.limits = routes, scenario.conditions, limits
        self.has_occupancy, self.keeps_assignments = scenario.rules.stand_occupancy, keeps_assignments
        self.kinetics = kinetics(scenario.network, limits)
        self.ground, self.usual_ground = self.kinetics.ground, routes.ground
        self.window_s, self.top_mps = float(self.ground.window_s), float(self.ground.max_speed_mps)
        self.gaps = RunwayGaps(replace(scenario, rules=limits))
        self.number = {node.id: index for index, node in enumerate(scenario.network.nodes)}
        self._plain = lru_cache(_REMEMBERED)(lambda course: Shape(course, self.number))
        self.crossing_after_s = lru_cache(8 * _REMEMBERED)(self._crossing_after_s)

    def course(self, flight: Flight, nodes: tuple[str, ...]) -> Course:
        aircraft, gait = airframe(flight, self.limits), gait_of(self.conditions, flight)
        return self.kinetics.course_for(aircraft, flight.kind, flight.runway, gait, nodes)

    def shape(
        self,
        flight: Flight,
        nodes: tuple[str, ...],
        closures: Sequence[Closure] = (),
        kept: Sequence[int] = (),
        pad: str = "",
    ) -> Shape:
        course = self.course(flight, nodes)
        if closures or kept or pad:
            return Shape(course, self.number, closures, kept, pad)
        return self._plain(course)

    def deicing_stop_s(self, flight: Flight) -> float:
        return self.ground.deicing_stop_s(self.conditions.deice_s(flight))

    def _crossing_after_s(self, use: RunwayMoment, nodes: tuple[str, ...]) -> float:
        return self.gaps.crossing_after_s(use, *self.gaps.stretch_m(use.end, nodes))
