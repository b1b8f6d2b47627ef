"""A flight in the course of a simulated day, and what became of it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, NamedTuple

from taxigui.model import Flight, Movement
from taxigui.operations.core.movers import Hold, Mover
from taxigui.operations.draws import Pilot
from taxigui.operations.ways import Way

if TYPE_CHECKING:
    from taxigui.operations.apron import Stay
    from taxigui.operations.bookings import Booking

STAND, METERED, SLOT, HOLDOVER, CLOSURE = "stand", "metered", "slot", "holdover", "closure"
IN_AIR = ""  # the place of a wait before touchdown


class Wait(NamedTuple):
    """Time lost at a node or in the air, with its cause and the flight or closure that it waited for."""

    start_s: float
    seconds: float
    node: str
    cause: str
    other: str = ""


@dataclass(frozen=True, slots=True)
class Operated:
    """What one flight did. `flight` has the stand and runway that it used, and `planned` those it was given.

    `ready_s` is when it was ready to push, or due at touchdown. It went from `start_s` to `end_s`: off-block
    to lift-off, or touchdown to in-block. A departure's off-block comes its pilot's `off_block_wait_s` before
    its movement begins, and an arrival's in-block may come after its movement ends, if its crew is late.
    """

    flight: Flight
    planned: Flight
    movement: Movement
    ready_s: float
    start_s: float
    end_s: float
    unimpeded_s: float
    engines_on_s: float
    waits: tuple[Wait, ...]
    go_arounds: int = 0

    @property
    def delay_s(self) -> float:
        """All that it lost from being ready: at the stand or in the air, and on the way."""
        return self.end_s - self.ready_s - self.unimpeded_s

    @property
    def stand_wait_s(self) -> float:
        return sum(wait.seconds for wait in self.waits if wait.cause == STAND) * self.flight.is_arrival


@dataclass(eq=False)
class Trip:
    """A flight's state in the course of a day.

    `flight` has its present stand and runway. `due_s` is drawn, and no controller may look at it before then.
    """

    planned: Flight
    pilot: Pilot
    due_s: float
    earliest: float | None
    flight: Flight = field(init=False)
    ready_s: float | None = None
    way: Way = field(init=False)
    mover: Mover = field(init=False)
    is_admitted: bool = False
    unimpeded_s: float = 0.0
    before: "Trip | None" = None  # the flight that brings its aircraft
    after: "Trip | None" = None
    in_block_s: float | None = None
    held: list[tuple[float, str, str]] = field(default_factory=list)  # before it starts: when, why, for whom
    go_arounds: int = 0
    is_due: bool = False
    retry_s: float = 0.0
    is_metered: bool = False
    told_s: float | None = None  # when it will push, once the time that it was given has come
    has_given_route: bool = False
    take_off: "tuple[Way, Booking] | None" = None
    awaited: "Stay | None" = None  # the aircraft on its stand, which it waits for before its `gate` hop
    gate: int = 0
    stand_holders: set[str] = field(default_factory=set)
    refused: set[str] = field(default_factory=set)  # other stands that it could not be sent on to
    tried: dict[str, float] = field(default_factory=dict)  # when it last tried to go round each flight

    def __post_init__(self) -> None:
        self.flight = self.planned

    @property
    def name(self) -> str:
        return self.planned.id

    @property
    def is_past_pad(self) -> bool:
        return self.way.run.cleared > (self.way.shape.hop_from(self.way.pad) if self.way.pad else 0)

    def waits_for_stand(self) -> bool:
        return bool(self.mover.holds) and self._cause(self.mover.holds[-1]) == STAND

    def forget(self) -> None:
        """Let go of its route, so that a long schedule needs no more memory than a short one."""
        del self.way, self.mover
        self.take_off = self.awaited = None
        self.is_admitted = False

    def as_drawn(self, flight: Flight) -> Flight:
        """Give the flight with its window opened early, if it was drawn early."""
        return flight if self.earliest is None else replace(flight, earliest=self.earliest)

    def hold(self, now_s: float, cause: str, other: str = "") -> None:
        if not self.held or self.held[-1][1:] != (cause, other):
            self.held.append((now_s, cause, other))

    def operated(self) -> Operated:
        way, movement = self.way, self.way.movement()
        course, ready_s = way.course, self.due_s if self.ready_s is None else self.ready_s
        start_s = movement.start_s - course.roll.seconds * course.lands
        end_s = movement.end_s + course.roll.seconds * course.departs
        end_s += self.pilot.parking_wait_s - way.lane_wait_s
        waits = (*self._waits_to_start(ready_s, start_s), *self._waits_on_the_way())
        engines_on_s = start_s + way.run.pushed_s
        unimpeded_s = min(self.unimpeded_s, way.free_s)
        if wait_s := self.pilot.off_block_wait_s:  # it counts as taxiing, as in the records
            ready_s, start_s, unimpeded_s = ready_s - wait_s, start_s - wait_s, unimpeded_s + wait_s
        return Operated(
            way.flight,
            self.planned,
            movement,
            ready_s,
            start_s,
            end_s,
            unimpeded_s,
            engines_on_s,
            waits,
            self.go_arounds,
        )

    def _waits_to_start(self, ready_s: float, start_s: float) -> Iterator[Wait]:
        holds = self.held
        if not self.flight.is_arrival:
            holds = sorted([*holds, *((h.since_s, h.cause, h.other) for h in self.mover.holds if not h.hop)])
        node = IN_AIR if self.flight.is_arrival else self.flight.stand
        return _divided(holds, ready_s, start_s, node)

    def _waits_on_the_way(self) -> Iterator[Wait]:
        hops = self.way.hops
        for number, holds in groupby(self.mover.holds, lambda hold: hold.hop):
            if number:
                before, hop = hops[number - 1], hops[number]
                since_s = before.leave_s + before.to_s - before.from_s + hop.stop_s
                causes = [(hold.since_s, self._cause(hold), hold.other) for hold in holds]
                yield from _divided(causes, since_s, hop.leave_s, self.way.nodes[hop.first_node])

    def _cause(self, hold: Hold) -> str:
        return STAND if hold.other in self.stand_holders else hold.cause


def _divided(
    holds: list[tuple[float, str, str]], since_s: float, until_s: float, node: str
) -> Iterator[Wait]:
    """Split a wait among its causes. Each holds from its time until the next one's."""
    times = [since_s, *(min(until_s, max(since_s, hold[0])) for hold in holds[1:]), until_s]
    for (_, cause, other), (start_s, end_s) in zip(holds, pairwise(times), strict=False):
        if end_s - start_s > 0.01:
            yield Wait(start_s, end_s - start_s, node, cause, other)
