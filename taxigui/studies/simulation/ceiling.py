"""Plans a draw with perfect knowledge, flown to the second. That gives a ceiling, and not a saving."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from taxigui.errors import InputError
from taxigui.model import Flight, Movement, Scenario
from taxigui.motion.kinetics import course_of, taxi_span
from taxigui.operations.draws import Pilot
from taxigui.operations.simulator import Draw, Simulator
from taxigui.operations.trips import Operated
from taxigui.routes import routes_of
from taxigui.studies.shared.running import Figures
from taxigui.studies.simulation.rows import flight_rows

# Planning a day takes far longer than simulating it, so only the first few draws are planned.
CEILING_DRAWS = 3
_FLIGHTS_A_ROUND = 50


def usual_rounds(scenario: Scenario) -> int:
    """Return enough rounds of improvement to reach every flight. A first plan alone is no ceiling."""
    return 1 + math.ceil(len(scenario.flights) / _FLIGHTS_A_ROUND)


@dataclass(frozen=True)
class Ceiling:
    """Plans a draw with perfect knowledge, in `work_limit` rounds of improvement."""

    work_limit: int

    def figures(self, simulator: Simulator, seed: int, number: int) -> Figures:
        """Plan the uncontrolled day again, knowing when each flight was ready and which stand it had."""
        from taxigui.planning.budget import Budget  # the window does not need the planners
        from taxigui.planning.solving import PLANNERS, results_of
        from taxigui.studies.shared.measuring import as_in_a_study

        day, pilots = simulator.draw(seed, number), simulator.pilots(seed, number)
        rules = replace(simulator.scenario.rules, fairness_cap_s=None)
        flights = tuple(_as_known(each, pilots[each.flight.id]) for each in day.flights)
        planner, budget = partial(as_in_a_study, PLANNERS["auto"]), Budget(None, self.work_limit, None)
        try:
            known = replace(day.scenario, flights=flights, rules=rules)
            *_, result = results_of(planner, "auto", known, budget, seed)
        except InputError as error:
            return {"rows": [], "violations": [], "refusal": error.problems[0]}
        flown = tuple(
            _flown(known, result.plan.movement[each.flight.id], each, pilots) for each in day.flights
        )
        usual = {name: replace(pilot, engine_start=1.0) for name, pilot in pilots.items()}
        return {"rows": flight_rows(Draw(known, flown), rules, usual), "violations": []}


def _as_known(operated: Operated, pilot: Pilot) -> Flight:
    """Fix the flight's time at the soonest that it could start under any control."""
    flight, ready_s = operated.flight, operated.ready_s + pilot.off_block_wait_s
    latest = None if flight.latest is None else max(ready_s, flight.latest)
    return replace(flight, time=ready_s, earliest=ready_s, latest=latest)


def _flown(known: Scenario, movement: Movement, operated: Operated, pilots: Mapping[str, Pilot]) -> Operated:
    """Turn a planned movement into a flown one, with the waits at the stand that every control has."""
    pilot, course = pilots[movement.flight], course_of(known, movement)
    before_s, after_s = pilot.off_block_wait_s, pilot.parking_wait_s
    start_s, end_s = taxi_span(known, movement)
    return replace(
        operated,
        movement=movement,
        start_s=start_s - before_s,
        end_s=end_s + after_s,
        unimpeded_s=routes_of(known).unimpeded_s(known.flight[movement.flight]) + before_s + after_s,
        engines_on_s=course.push_ends_s(movement) if course.pushed else movement.start_s,
        waits=(),
        go_arounds=0,
    )
