"""Words the error for a flight that has no route."""

from taxigui.model import Flight, Scenario


def no_route(scenario: Scenario, flight: Flight) -> str:
    origin, goal = flight.ends
    limits = ["closed and one-way links"]
    is_realistic = scenario.rules.is_realistic
    limits += ["the turn limit"] if scenario.network.max_turn_deg or is_realistic else []
    limits += ["the exits that its type can make"] if is_realistic and flight.is_arrival else []
    limits += [f"its wingspan of {flight.wingspan_m:g} m"] if flight.wingspan_m else []
    limits += ["links whose time is too long for min_speed_mps"] if scenario.rules.min_speed_mps else []
    conditions = scenario.conditions
    limits += [f"the event '{c.event}'" for c in conditions.closures if c.event.until_s is None]
    limits += [f"the procedure {bar.clause}" for bar in conditions.bars(flight)]
    limits += ["the holdover time"] if conditions.pad_nodes(flight) else []
    goal += f" via {' '.join(name for _, name in via)}" if (via := conditions.via(flight)) else ""
    goal += " through a de-icing pad" if conditions.pad_nodes(flight) else ""
    limits += ["that it need pass no node twice"] if via or conditions.pad_nodes(flight) else []
    standard = None if flight.via else conditions.standard_route(flight)
    row = standard.event.source if standard else scenario.rows.get(flight.id) if via else ""
    checks = ", ".join(dict.fromkeys(limits))
    cause = f"flight {flight.id}: no route leads from {origin} to {goal}; check {checks}"
    return f"{row}: {cause}" if row else cause
