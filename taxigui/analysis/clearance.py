"""A route in words."""

from itertools import groupby, pairwise

from taxigui.analysis.places import taxiway_name, where
from taxigui.analysis.slack import NOTICEABLE_S
from taxigui.checker.runway_use import protected_runs
from taxigui.model import Movement, Network, Scenario


def taxiways(network: Network, movement: Movement) -> tuple[str, ...]:
    """The route's names in order; its nodes, where no link of it has a name."""
    names = filter(None, _link_names(network, movement))
    return tuple(name for name, _ in groupby(names)) or movement.nodes


def clearance(scenario: Scenario, movement: Movement) -> str:
    """Write a flight's route as a taxi clearance.

    For example: "From stand C16, taxi to runway 26L via NB, NE, hold short of 26L".
    """
    network, flight = scenario.network, scenario.flight[movement.flight]
    names = _link_names(network, movement)
    own, orders = "" if flight.is_tow else network.runway_of[flight.runway].id, {}
    for runway, first, last in protected_runs(network, movement):
        if runway == own and (last == len(names) if flight.is_departure else first == 0):
            continue
        stops = movement.leave_s[first] - movement.arrive_s[first] >= NOTICEABLE_S
        orders[first, runway] = f"hold short of {runway}, then cross" if stops else f"cross {runway}"
    steps: list[str] = []
    named = ""
    for index, name in enumerate(names):
        crossed = [order for (first, _), order in orders.items() if first == index]
        via = [name] if name and name != named else []
        steps += [*crossed, *via] if steps else [*via, *crossed]
        named = name or named
    (origin, goal), verb = flight.ends, "tow" if flight.is_tow else "taxi"
    joint = " via " if steps and steps[0] not in orders.values() else ", "
    steps += [f"hold short of {flight.runway}"] if flight.is_departure else []
    return f"From {origin}, {verb} to {goal}{joint if steps else ''}{', '.join(steps)}"


def place_name(network: Network, movement: Movement, index: int) -> str:
    """Say where a node of the route is, as in "at stand C16", "on NB" or "near stand 7"."""
    node = network.node[movement.nodes[index]]
    if node.is_stand:
        return f"at stand {node.id}"
    for runway, first, _ in protected_runs(network, movement):
        if first == index > 0:
            return f"short of {runway}"
    name = next(filter(None, _link_names(network, movement)[max(index - 1, 0) : index + 1]), "")
    return f"on {name}" if name else where(network, node.id)


def _link_names(network: Network, movement: Movement) -> list[str]:
    return [taxiway_name(network, network.link[pair]) for pair in pairwise(movement.nodes)]
