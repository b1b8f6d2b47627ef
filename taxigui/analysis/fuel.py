"""Fuel and CO2 on the ground."""

from dataclasses import dataclass

from taxigui.model import Plan, Scenario
from taxigui.model.aircraft import aircraft_type
from taxigui.model.weights import CO2_PER_FUEL, fuel_kgps


@dataclass(frozen=True)
class Burn:
    fuel_kg: float

    @property
    def co2_kg(self) -> float:
        return CO2_PER_FUEL * self.fuel_kg


def fuel_by_flight(scenario: Scenario, plan: Plan) -> dict[str, Burn]:
    """Each flight's taxi time at the idle fuel flow of its type, by flight id."""
    return {
        m.flight: Burn(fuel_kgps(scenario.flight[m.flight], scenario.rules) * m.taxi_s)
        for m in plan.movements
    }


def fuel_assumptions(scenario: Scenario) -> str:
    text = (
        "Fuel is an estimate: all engines idle from pushback to the take-off roll, and from the runway exit "
        f"to the stand, and none runs at a stand. A kilogram of fuel makes {CO2_PER_FUEL:g} kg of CO2."
    )
    known = {name for name in {flight.type for flight in scenario.flights} if aircraft_type(name)}
    if unknown := sum(flight.type not in known for flight in scenario.flights):
        text += (
            f" Flights of no known type ({unknown:,} of {len(scenario.flights):,}) "
            "burn the median of their wake class."
        )
    return text
