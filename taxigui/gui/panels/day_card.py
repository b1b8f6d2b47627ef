"""What a flight's card says of a simulated day, as rich text."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise

from taxigui.analysis.circumstances import circumstances
from taxigui.analysis.clearance import clearance
from taxigui.analysis.places import where
from taxigui.gui.panels.card_figures import figures_table, link, slot_of, taxi_name, unsafe_parts
from taxigui.gui.state.day import SimulatedDay
from taxigui.gui.state.waiting import NOTICED_S, RUNWAY, WaitingSpell, is_before_start, spells
from taxigui.gui.widgets.theme import Theme
from taxigui.messages import counted
from taxigui.model.times import day_clock, duration
from taxigui.operations.bookings import CROSSING
from taxigui.operations.trips import CLOSURE, HOLDOVER, METERED, SLOT, STAND, Operated, Wait

_MOST_NAMED = 3
_IMPERSONAL = {
    SLOT: "for its slot",
    HOLDOVER: "to be de-iced late enough for its holdover time",
    RUNWAY: "for the runway",
    CLOSURE: "for a closure to end",
    STAND: "for a stand",
}


def day_parts(day: SimulatedDay, name: str, theme: Theme, *, is_brief: bool) -> Iterator[str]:
    """Write the parts of a flight's card for a simulated day.

    A card for two days `is_brief` about each.
    """
    operated, scenario = day.operated[name], day.scenario
    flight, planned = operated.flight, operated.planned
    title = day.choice.control_title if is_brief else day.title
    yield f"<b style='color: {theme.simulated}'>Simulated: {escape(title.lower())}</b>"
    yield from unsafe_parts(day, name, "day", theme.problem)
    if name in day.result.late:
        missed = duration(operated.movement.end_s - scenario.end_window(flight)[1])
        yield f"<b style='color: {theme.problem}'>It takes off {missed} after its slot closes.</b>"
    if not is_brief:
        yield f"{escape(clearance(scenario, operated.movement))}."
    yield _times_in_a_line(operated) if is_brief else figures_table(*_times(operated), theme.muted)
    if not is_brief:
        yield from filter(None, [slot_of(flight), escape(" ".join(circumstances(scenario, planned)))])
    for what, given, used in (
        ("stand", planned.stand, flight.stand),
        ("runway", planned.runway, flight.runway),
    ):
        if given != used:
            yield escape(f"It uses {what} {used} in place of {given}.")
    if operated.go_arounds:
        yield f"It flies {counted(operated.go_arounds, 'go-around')}."
    yield from wait_lines(day, name)
    if (detour_s := operated.delay_s - sum(wait.seconds for wait in operated.waits)) >= 2 * NOTICED_S:
        yield f"A longer way than usual adds {duration(detour_s)}."


def wait_lines(day: SimulatedDay, name: str) -> Iterator[str]:
    """One line for each wait that would be noticed, and one for the rest."""
    operated = day.operated[name]
    noticed = [spell for spell in spells(operated) if spell.seconds >= NOTICED_S]
    for spell in noticed:
        when = link(day_clock(spell.start_s), spell.start_s)
        yield f"{when} {escape(_what(day, operated, spell))} {_why(day, operated, spell)}."
    rest_s = sum(wait.seconds for wait in operated.waits) - sum(spell.seconds for spell in noticed)
    if not noticed or rest_s >= NOTICED_S:
        yield f"Brief holds add {duration(rest_s)}." if rest_s >= 1 else "It waits for nobody."


def _times_in_a_line(operated: Operated) -> str:
    moments, spans = _times(operated)
    parts = [f"{name.lower()} {link(day_clock(at_s), at_s)}" for name, at_s in list(moments.items())[2:]]
    parts += [f"{name.lower()} {duration(spans[name])}" for name in (taxi_name(operated.flight), "Delay")]
    line = ", ".join(parts)
    return f"{line[0].upper()}{line[1:]}."


def _times(operated: Operated) -> tuple[dict[str, float], dict[str, float]]:
    flight = operated.flight
    names = ("Due", "Touchdown", "In-block")
    if not flight.is_arrival:
        names = ("Ready", "Off-block", "Lift-off" if flight.is_departure else "In-block")
    moments = dict(zip(names, (operated.ready_s, operated.start_s, operated.end_s), strict=True))
    spans = {
        "In the air" if flight.is_arrival else "Held": operated.start_s - operated.ready_s,
        taxi_name(flight): operated.end_s - operated.start_s,
        "Unimpeded": operated.unimpeded_s,
        "Delay": max(0.0, operated.delay_s),
    }
    return {"Scheduled": operated.planned.time, **moments}, spans


def _what(day: SimulatedDay, operated: Operated, spell: WaitingSpell) -> str:
    lost, places = duration(spell.seconds), spell.places
    if is_before_start(operated, spell.holds[0]):
        return f"Loses {lost} in the air" if operated.flight.is_arrival else f"Held {lost} at the stand"
    node, flight = max(spell.holds, key=lambda hold: hold.seconds).node, operated.flight
    place, nodes = where(day.scenario.network, node), operated.movement.nodes
    if spell.cause == RUNWAY and node in nodes and (runway := _next_runway(day, nodes[nodes.index(node) :])):
        is_own = flight.is_departure and day.scenario.network.runway_of[flight.runway].id == runway
        place = f"short of {flight.runway if is_own else runway}"
    return f"{'Queues' if len(places) > 2 else 'Waits'} {lost} {place}"


def _next_runway(day: SimulatedDay, nodes: Sequence[str]) -> str:
    links = (day.scenario.network.link[pair] for pair in pairwise(nodes))
    return next((runway for link in links for runway in link.runways), "")


def _why(day: SimulatedDay, operated: Operated, spell: WaitingSpell) -> str:
    cause, awaited = spell.cause, spell.awaited(_MOST_NAMED)
    if cause == METERED:
        return "for its landing time" if operated.flight.is_arrival else "until its time to push back"
    if not awaited:
        return _IMPERSONAL.get(cause, "for a clear way")
    names = [_named(day, hold) for hold in awaited]
    if cause == RUNWAY:
        names = [
            f"the {hold.cause} of {name}{_elsewhere(day, operated, hold)}"
            for hold, name in zip(awaited, names, strict=True)
        ]
    if more := len({hold.other for hold in spell.holds} - {""}) - len(awaited):
        names.append(f"{more} more")
    others = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
    if cause == CLOSURE:
        return f"for {others} to open"
    if cause == STAND:
        holders = {day.operated[hold.other].flight.stand for hold in awaited if hold.other in day.operated}
        is_own = not holders.isdisjoint({operated.flight.last_stand, operated.planned.stand})
        return f"for {others} to leave {'its stand' if is_own else 'a stand in its way'}"
    return f"behind {others}" if cause != RUNWAY and len(spell.places) > 2 else f"for {others}"


def _elsewhere(day: SimulatedDay, operated: Operated, hold: Wait) -> str:
    """Name the runway of a take-off or landing that is not on the flight's own."""
    runway = other.flight.runway if (other := day.operated.get(hold.other)) else ""
    is_named = hold.cause != CROSSING and runway not in ("", operated.flight.runway)
    return f" on {escape(runway)}" if is_named else ""


def _named(day: SimulatedDay, hold: Wait) -> str:
    """Write a flight's name as a link to that flight, at the time of the hold."""
    return link(hold.other, hold.start_s, hold.other) if hold.other in day.operated else escape(hold.other)
