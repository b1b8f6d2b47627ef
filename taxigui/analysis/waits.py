"""Why a flight is held, moved, kept waiting or sent the long way.

Nothing is taken from the planner's reasons. The delay is shortened, all that follows it on the route
moves with it, and the checker says which rule that would break, and with which flight.
"""

import math
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from typing import Literal

from taxigui.analysis.clashes import Breach, first_clash
from taxigui.analysis.clearance import place_name
from taxigui.analysis.slack import NOTICEABLE_S, Pace, Slowdown, timeline
from taxigui.model import Movement, Plan, Scenario
from taxigui.model.times import duration
from taxigui.motion.kinetics import deicing_stop_s, pad_stop, taxi_span, trajectory_of
from taxigui.routes import RouteMap, routes_of

Kind = Literal["hold", "later", "earlier", "wait", "detour", "deice"]
_PRECISION_S = 1.0
_NEIGHBOURS_S = 420.0


@dataclass(frozen=True, kw_only=True)
class ExplainedWait:
    """`cause` is met as soon as the delay is cut by `cut_s`; `undelayed` is met with no delay at all.

    Both are None if the delay could go without breaking a rule. `node` is where the delay begins.
    """

    kind: Kind
    node: str
    place: str
    start_s: float
    end_s: float
    lost_s: float
    cut_s: float = 0.0
    cause: Breach | None = None
    undelayed: Breach | None = None
    keeps_margin: bool = False
    stops: int = 1  # more than one if it is `joined` from several

    @property
    def what(self) -> str:
        lost = duration(self.lost_s) if self.lost_s >= 1 else "under 1 s"
        return {
            "hold": f"Held {lost} {self.place}.",
            "later": f"Lands {lost} later than scheduled.",
            "earlier": f"Lands {lost} earlier than scheduled.",
            "wait": f"Waits {lost} {self.place}."
            if self.stops == 1
            else f"Waits {lost} in {self.stops} stops, the longest {self.place}.",
            "deice": f"Is de-iced {self.place}.",
            "detour": f"Its route is {lost} longer than the quickest.",
        }[self.kind]

    @property
    def why(self) -> str:
        if self.kind == "deice":
            return f"With stopping and moving off, that takes {duration(self.lost_s)}."
        if self.cause is None or self.undelayed is None:
            if self.keeps_margin:
                return "This keeps it farther from other traffic than the rules require."
            return "No rule requires this; a longer solve may remove it."
        if self.kind == "detour":
            return f"On the quickest, it would {self.cause.words}."
        way = "later" if self.kind == "earlier" else "sooner"
        spare_s = round(self.cut_s - _PRECISION_S)
        cut = f"More than {duration(spare_s)}" if spare_s > 0 else "Any"
        text = f"{cut} {way}, it would {self.cause.words}."
        if self.undelayed.flight != self.cause.flight:
            without = "With no wait" if self.kind == "wait" else "On time"
            text += f" {without}, it would {self.undelayed.words}."
        return text

    def __str__(self) -> str:
        return f"{self.what} {self.why}"


def waits(
    scenario: Scenario, plan: Plan, flight_id: str, routes: RouteMap | None = None
) -> list[ExplainedWait]:
    """A flight's delays in a checked plan, in order of time. Pass `routes` when asking about many flights."""
    routes = routes or routes_of(scenario)
    quickest = routes.unimpeded_nodes(scenario.flight[flight_id])
    return in_order(filter(None, iter_waits(scenario, plan, flight_id, quickest)))


def in_order(found: Iterable[ExplainedWait]) -> list[ExplainedWait]:
    return sorted(found, key=lambda wait: wait.start_s if wait.kind in ("wait", "deice") else -math.inf)


def joined(found: Iterable[ExplainedWait]) -> list[ExplainedWait]:
    """Make one wait of all those on the way that have the same cause. It has the reason of the longest."""
    groups: dict[object, list[ExplainedWait]] = {}
    for wait in found:
        cause = wait.cause and (wait.cause.flight or wait.cause.words)
        groups.setdefault((wait.kind, cause), []).append(wait)
    return [
        replace(
            max(group, key=lambda wait: wait.lost_s),
            start_s=group[0].start_s,
            end_s=group[-1].end_s,
            lost_s=sum(wait.lost_s for wait in group),
            stops=len(group),
        )
        for group in groups.values()
    ]


def iter_waits(
    scenario: Scenario, plan: Plan, flight_id: str, route: tuple[str, ...]
) -> Iterator[ExplainedWait | None]:
    """Yield a flight's delays, given its quickest route, with None wherever a caller may pause."""
    flight, movement = scenario.flight[flight_id], plan.movement[flight_id]
    kept = replace(scenario, rules=scenario.rules.buffered()) if scenario.rules.buffer_s else scenario
    clash, pace = partial(first_clash, kept, plan), Pace(scenario)

    def wait(kind: Kind, index: int, start_s: float, end_s: float, lost_s: float) -> ExplainedWait:
        node, place = movement.nodes[index], place_name(scenario.network, movement, index)
        where = ExplainedWait(kind=kind, node=node, place=place, start_s=start_s, end_s=end_s, lost_s=lost_s)
        return replace(where, keeps_margin=scenario.rules.is_realistic)

    begins_s, ends_s = taxi_span(scenario, movement)
    if scenario.rules.is_realistic:
        yield from _traced(kept, plan, min(begins_s, flight.time), max(ends_s, flight.time))
    if abs(moved := begins_s - flight.time) >= NOTICEABLE_S:
        kind: Kind = "hold" if not flight.is_arrival else "later" if moved > 0 else "earlier"
        start_s, end_s = sorted((flight.time, begins_s))
        held = wait(kind, 0, start_s, end_s, abs(moved))
        yield from _explained(held, clash, partial(_shifted, movement, -math.copysign(1, moved)))
    quickest = _unimpeded(scenario, pace, route, movement)
    extra = movement.start_s + sum(pace.least_times(movement)) - quickest.end_s
    if extra >= NOTICEABLE_S:
        detour = wait("detour", 0, begins_s, ends_s, extra)
        cause = yield from clash(_deiced(scenario, quickest))
        yield replace(detour, cut_s=extra, cause=cause, undelayed=cause)
    if (pad := pad_stop(scenario, movement)) is not None:
        stop_s, leave_s = deicing_stop_s(scenario, flight), movement.leave_s[pad]
        yield wait("deice", pad, leave_s - stop_s, leave_s, stop_s)
    lost = pace.losses(movement)
    for slow in pace.slowdowns(movement):
        waiting = wait("wait", slow.first // 2, slow.start_s, slow.end_s, slow.lost_s)
        yield from _explained(waiting, clash, partial(_hurried, movement, slow, lost))


def _traced(scenario: Scenario, plan: Plan, start_s: float, end_s: float) -> Iterator[None]:
    """Work out the trajectories of the flights near this span, yielding after each.

    They are remembered, so the first trial does not have to make them all at once.
    """
    for movement in plan.movements:
        if movement.start_s <= end_s + _NEIGHBOURS_S and movement.end_s >= start_s - _NEIGHBOURS_S:
            trajectory_of(scenario, movement)
            yield None


def _explained(
    wait: ExplainedWait,
    clash: Callable[[Movement], Generator[None, None, Breach | None]],
    cut_by: Callable[[float], Movement],
) -> Iterator[ExplainedWait | None]:
    """Find what stands nearest in a wait's way, by exponential search on how much of it can be cut."""
    undelayed = yield from clash(cut_by(wait.lost_s))
    if undelayed is None:
        yield wait
        return
    clear, blocked, cause = 0.0, wait.lost_s, undelayed
    while blocked - clear > _PRECISION_S:
        cut = min(max(2 * clear, _PRECISION_S), math.ceil((clear + blocked) / 2))
        if cut >= blocked:
            break
        if met := (yield from clash(cut_by(cut))):
            blocked, cause = cut, met
        else:
            clear = cut
    yield replace(wait, cut_s=blocked, cause=cause, undelayed=undelayed)


def _shifted(movement: Movement, sign: float, seconds: float) -> Movement:
    return _retimed(movement, [time + sign * seconds for time in timeline(movement)])


def _hurried(movement: Movement, slow: Slowdown, lost: dict[int, float], seconds: float) -> Movement:
    """Return the movement with one slowdown shortened by so many seconds.

    The time comes off the end of the slowdown, as when the aircraft moves off sooner.
    """
    saved = [0.0] * (2 * len(movement.nodes) - 1)
    for step in reversed(range(slow.first, slow.last)):
        saved[step] = min(lost.get(step, 0), seconds)
        seconds -= saved[step]
    gains = accumulate(saved, initial=0.0)
    return _retimed(movement, [time - gain for time, gain in zip(timeline(movement), gains, strict=True)])


def _retimed(movement: Movement, times: list[float]) -> Movement:
    return replace(movement, arrive_s=tuple(times[::2]), leave_s=tuple(times[1::2]))


def _deiced(scenario: Scenario, movement: Movement) -> Movement:
    """Add the stop on a de-icing pad that an unimpeded movement lacks."""
    flight, times = scenario.flight[movement.flight], timeline(movement)
    pads = scenario.conditions.pad_nodes(flight)
    if pad := max((index for index, node in enumerate(movement.nodes) if node in pads), default=0):
        times[2 * pad + 1 :] = [time + deicing_stop_s(scenario, flight) for time in times[2 * pad + 1 :]]
    return _retimed(movement, times)


def _unimpeded(scenario: Scenario, pace: Pace, nodes: tuple[str, ...], movement: Movement) -> Movement:
    """The unimpeded route, at full speed from the same start; the movement itself if that is no route."""
    if not nodes:
        return movement
    untimed = replace(movement, nodes=nodes, arrive_s=(0.0,) * len(nodes), leave_s=(0.0,) * len(nodes))
    start_s = taxi_span(scenario, movement)[0] - taxi_span(scenario, untimed)[0]
    passing = tuple(accumulate(pace.least_times(untimed), initial=start_s))
    return replace(untimed, arrive_s=passing, leave_s=passing)
