"""Fuel and emissions on the ground, with the take-off roll apart from taxiing."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from taxigui.model import Flight, Movement, Plan, Rules, Scenario
from taxigui.model.aircraft import AircraftType, aircraft_type
from taxigui.model.airframes import airframe
from taxigui.model.emissions import CO2_PER_FUEL, Emissions
from taxigui.model.engines import rates_of
from taxigui.model.weights import fuel_kgps
from taxigui.motion.kinetics import course_of

# Engines start one after the other, so half of them run on average.
_RUNNING_IN_START = 0.5


@dataclass(frozen=True)
class Burn:
    """One flight's fuel and emissions. `fuel_kg` is the fuel of `taxiing` and `takeoff_roll` together.

    In the realistic profile, `by_phase_kg` divides that fuel. Its `taxi` includes lining up.
    """

    fuel_kg: float
    by_phase_kg: Mapping[str, float] = field(default_factory=dict, compare=False)
    taxiing: Emissions = field(default=Emissions(), compare=False)
    takeoff_roll: Emissions = field(default=Emissions(), compare=False)

    @property
    def co2_kg(self) -> float:
        return CO2_PER_FUEL * self.fuel_kg


def ground_emissions(
    flight: Flight,
    rules: Rules,
    *,
    engines_s: float,
    held_s: float = 0,
    pushback_s: float = 0,
    engine_start_s: float = 0,
) -> Emissions:
    """What a flight burns and emits from ready to its take-off roll, or from touchdown to its stand.

    The four times do not overlap. `engines_s` is with the engines running, and `held_s` is ready at the
    stand. A tow emits nothing.
    """
    if flight.is_tow:
        return Emissions()
    aircraft = airframe(flight, rules)
    rates = rates_of(aircraft.code)
    if not rules.is_realistic:  # the flow that the objective `fuel` minimises
        return rates.idle * (engines_s * fuel_kgps(flight, rules) / rates.idle.fuel_kg)
    idle_s = _RUNNING_IN_START * engine_start_s + _all_engines_s(aircraft, rules, engines_s)
    return rates.idle * idle_s + rates.apu * _apu_s(rules, held_s, pushback_s + engine_start_s)


def takeoff_emissions(flight: Flight, rules: Rules, roll_s: float) -> Emissions:
    """What a take-off roll burns and emits, at full thrust."""
    return rates_of(airframe(flight, rules).code).takeoff * roll_s


def fuel_by_flight(scenario: Scenario, plan: Plan) -> dict[str, Burn]:
    """Return each flight's fuel and emissions, by its id."""
    return {movement.flight: burn(scenario, movement) for movement in plan.movements}


def burn(scenario: Scenario, movement: Movement) -> Burn:
    flight, rules = scenario.flight[movement.flight], scenario.rules
    if not rules.is_realistic:
        taxiing = ground_emissions(flight, rules, engines_s=movement.taxi_s)
        return Burn(taxiing.fuel_kg, taxiing=taxiing)
    course = course_of(scenario, movement)
    if course.gait.is_towed:
        return Burn(0.0, {"tow": 0.0})
    rates, roll_s = rates_of(course.aircraft.code), course.roll.seconds
    held_s = max(0.0, movement.start_s - flight.time) if course.departs else 0.0
    push_s = course.push_ends_s(movement) - movement.start_s if course.pushed else 0.0
    start_s = rules.realistic.engine_start_s if course.pushed else 0.0
    engines_s = movement.taxi_s - push_s - start_s + (0.0 if course.departs else roll_s)
    taxiing = ground_emissions(
        flight, rules, engines_s=engines_s, held_s=held_s, pushback_s=push_s, engine_start_s=start_s
    )
    takeoff = takeoff_emissions(flight, rules, roll_s) if course.departs else Emissions()
    idle_kgps, running_s = rates.idle.fuel_kg, _all_engines_s(course.aircraft, rules, engines_s)
    phases = {"apu": rates.apu.fuel_kg * _apu_s(rules, held_s, push_s + start_s)} if course.departs else {}
    if course.pushed:
        phases |= {"pushback": 0.0, "engine_start": idle_kgps * _RUNNING_IN_START * start_s}
    if course.departs:
        phases |= {"taxi": idle_kgps * running_s, "takeoff": takeoff.fuel_kg}
    else:
        landing_s = min(roll_s, running_s)
        phases |= {"taxi": idle_kgps * (running_s - landing_s), "landing": idle_kgps * landing_s}
    return Burn(taxiing.fuel_kg + takeoff.fuel_kg, phases, taxiing, takeoff)


def _all_engines_s(aircraft: AircraftType, rules: Rules, engines_s: float) -> float:
    """The time on all engines that burns as much, on average over flights that do and do not shut some."""
    shut = aircraft.engines // 2 / aircraft.engines
    return engines_s - rules.realistic.single_engine_share * shut * max(
        0.0, engines_s - rules.realistic.engine_warm_up_s
    )


def _apu_s(rules: Rules, held_s: float, off_stand_s: float) -> float:
    return (1 - rules.realistic.ground_power_share) * held_s + off_stand_s


def fuel_assumptions(scenario: Scenario) -> str:
    """How fuel and emissions were estimated for these flights and rules, in a few sentences."""
    rules, flights = scenario.rules, [flight for flight in scenario.flights if not flight.is_tow]
    if rules.is_realistic:
        single, plugged = rules.realistic.single_engine_share, rules.realistic.ground_power_share
        text = (
            "Fuel is an estimate: engines idle in taxiing and landing, and give full thrust in the take-off "
            "roll, which is counted apart. The APU runs in holds at the stand, pushback and engine start."
        )
        text += f" Ground power replaces it in {plugged:.0%} of holds." if plugged else ""
        text += f" {single:.0%} of flights taxi on one engine, or on two of three or four." if single else ""
        untyped = "are drawn from a mix for their wake class"
    else:
        text = (
            "Fuel is an estimate: all engines idle from pushback to the take-off roll, and from the runway "
            "exit to the stand, and none runs at a stand."
        )
        untyped = "burn the median of their wake class"
    text += (
        " Emissions are for the usual engine of each type, from the ICAO engine emissions databank."
        f" A kilogram of fuel makes {CO2_PER_FUEL:g} kg of CO2."
    )
    if unknown := sum(not aircraft_type(flight.type) for flight in flights):
        text += f" Flights of no known type ({unknown:,} of {len(flights):,}) {untyped}."
    if unlisted := sum(not airframe(flight, rules).engine_uid for flight in flights):
        text += (
            f" A small jet engine stands in for those not in the databank ({unlisted:,} of {len(flights):,})."
        )
    return text
