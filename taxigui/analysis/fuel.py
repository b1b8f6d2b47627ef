"""Fuel and CO2 on the ground."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from taxigui.model import Movement, Plan, Scenario
from taxigui.model.aircraft import aircraft_type
from taxigui.model.weights import CO2_PER_FUEL, fuel_kgps
from taxigui.motion.kinetics import course_of

# Each phase's fuel flow against idle. These are assumptions; engines start one after the other.
_FLOWS = {"pushback": 0.0, "engine_start": 0.5, "taxi": 1.0, "takeoff": 10.0, "landing": 1.0}


@dataclass(frozen=True)
class Burn:
    """In the realistic profile, `by_phase_kg` divides the fuel. Its `taxi` includes lining up."""

    fuel_kg: float
    by_phase_kg: Mapping[str, float] = field(default_factory=dict, compare=False)

    @property
    def co2_kg(self) -> float:
        return CO2_PER_FUEL * self.fuel_kg


def fuel_by_flight(scenario: Scenario, plan: Plan) -> dict[str, Burn]:
    """By flight id, from the idle fuel flow of each flight's type."""
    return {movement.flight: burn(scenario, movement) for movement in plan.movements}


def burn(scenario: Scenario, movement: Movement) -> Burn:
    if not scenario.rules.is_realistic:
        return Burn(fuel_kgps(scenario.flight[movement.flight], scenario.rules) * movement.taxi_s)
    course, seconds = course_of(scenario, movement), {}
    if course.gait.is_towed:
        return Burn(0.0, {"tow": 0.0})
    if course.pushed:
        seconds["pushback"] = course.push_ends_s(movement) - movement.start_s
        seconds["engine_start"] = scenario.rules.realistic.engine_start_s
    seconds["taxi"] = movement.taxi_s - sum(seconds.values())
    seconds["takeoff" if course.departs else "landing"] = course.roll.seconds
    by_phase = {phase: _FLOWS[phase] * course.aircraft.idle_fuel_kgps * s for phase, s in seconds.items()}
    return Burn(sum(by_phase.values()), by_phase)


def fuel_assumptions(scenario: Scenario) -> str:
    if scenario.rules.is_realistic:
        burning = (
            "none is burnt in the pushback, half the idle flow while the engines start, the idle flow "
            "in taxiing and landing, and ten times that in the take-off roll"
        )
        untyped = "are drawn from a mix for their wake class"
    else:
        burning = (
            "all engines idle from pushback to the take-off roll, and from the runway exit to the stand, "
            "and none runs at a stand"
        )
        untyped = "burn the median of their wake class"
    text = f"Fuel is an estimate: {burning}. A kilogram of fuel makes {CO2_PER_FUEL:g} kg of CO2."
    known = {name for name in {flight.type for flight in scenario.flights} if aircraft_type(name)}
    if unknown := sum(flight.type not in known for flight in scenario.flights):
        text += f" Flights of no known type ({unknown:,} of {len(scenario.flights):,}) {untyped}."
    return text
