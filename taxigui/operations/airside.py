"""What stays the same from draw to draw: the airport's motion, routes and runway gaps."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from taxigui.errors import InputError
from taxigui.model import Flight, Rules, Scenario
from taxigui.model.airframes import airframe
from taxigui.motion.course import Course
from taxigui.motion.kinetics import gait_of, kinetics
from taxigui.motion.paths import Floats
from taxigui.motion.sizes import size_of
from taxigui.routes import RealisticRoutes, routes_of
from taxigui.separation import RunwayGaps

_REMEMBERED = 4096


class Airside:
    """The usual pilot keeps the scenario's rules. `limits` are the quickest one's, and set the motion."""

    def __init__(self, scenario: Scenario, limits: Rules) -> None:
        routes = routes_of(scenario)
        if not isinstance(routes, RealisticRoutes):
            raise InputError("the simulator needs the realistic profile")
        self.scenario, self.network, self.rules, self.routes = (
            scenario,
            scenario.network,
            scenario.rules,
            routes,
        )
        self.conditions, self.limits = scenario.conditions, limits
        self.has_occupancy = scenario.rules.stand_occupancy
        self.kinetics = kinetics(scenario.network, limits)
        self.ground, self.usual_ground = self.kinetics.ground, routes.ground
        self.window_s = float(self.ground.window_s)
        self.gaps = RunwayGaps(replace(scenario, rules=limits))
        self.clearances_m = float(limits.realistic.wing_clearance_m), float(limits.realistic.trail_gap_m)
        self.number = {node.id: index for index, node in enumerate(scenario.network.nodes)}
        self.drives_s = lru_cache(_REMEMBERED)(self._drives_s)
        self.may_stand = lru_cache(_REMEMBERED)(self._may_stand)

    def course(self, flight: Flight, nodes: tuple[str, ...]) -> Course:
        aircraft, gait = airframe(flight, self.limits), gait_of(self.conditions, flight)
        return self.kinetics.course_for(aircraft, flight.kind, flight.runway, gait, nodes)

    def numbers(self, course: Course) -> list[int]:
        return list(map(self.number.__getitem__, course.nodes))

    def deicing_stop_s(self, flight: Flight) -> float:
        return self.ground.deicing_stop_s(self.conditions.deice_s(flight))

    def _drives_s(self, course: Course) -> tuple[Floats, Floats]:
        """For each link, the usual and the quickest time to drive it; or nothing, where no pace applies."""
        ground, usual = self.ground, self.usual_ground
        times = [
            (0.0, 0.0)
            if k < course.pushed or step in ground.guarded
            else (usual.drive_s(*step), ground.drive_s(*step) + course.gait_s[k])
            for k, step in enumerate(course.steps)
        ]
        usual_s, quickest_s = np.array(times).T
        return usual_s, quickest_s

    def _may_stand(self, course: Course) -> NDArray[np.bool_]:
        """For each link, whether it may wait at its end."""
        size, may_stand = size_of(course.aircraft), self.ground.may_stand
        found = np.array([may_stand(a, b, size) for a, b in course.steps])
        found[-1] = False
        found[0] &= not course.lands
        return found
