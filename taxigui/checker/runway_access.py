"""Says where each flight may join or leave its runway, and how sharply it may turn."""

from taxigui.model import Flight, Scenario
from taxigui.model.airframes import airframe
from taxigui.motion.kinetics import kinetics


def entries(scenario: Scenario, flight: Flight) -> tuple[str, ...]:
    if not scenario.rules.is_realistic:
        return scenario.network.end[flight.runway].entries
    runways = kinetics(scenario.network, scenario.rules).runways
    return runways.entries(flight.runway, airframe(flight, scenario.rules))


def exits(scenario: Scenario, flight: Flight) -> tuple[tuple[str, str], ...]:
    """Return the flight's exits, each as a node and the next one, which is blank if any will do."""
    if not scenario.rules.is_realistic:
        return tuple((node, "") for node in scenario.network.end[flight.runway].exits)
    runways = kinetics(scenario.network, scenario.rules).runways
    return runways.exits(flight.runway, airframe(flight, scenario.rules))


def max_turn_deg(scenario: Scenario) -> float | None:
    if not scenario.rules.is_realistic:
        return scenario.network.max_turn_deg
    return kinetics(scenario.network, scenario.rules).ground.max_turn_deg
