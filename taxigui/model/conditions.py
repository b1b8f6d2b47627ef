"""What events and procedures mean at one airport: what is closed when, and what each flight must do."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from taxigui.errors import InputError, raise_if_any
from taxigui.model.airframes import airframe
from taxigui.model.events import Event
from taxigui.model.flights import ARRIVAL, DEPARTURE, Flight
from taxigui.model.gazetteer import Gazetteer, Via
from taxigui.model.network import Link, Network
from taxigui.model.pads import DeadEnds, Pad, pad_named
from taxigui.model.procedures.book import Bar, Clause, procedure_book
from taxigui.model.realism import WEATHERS
from taxigui.model.rules import Rules

Meaning = TypeVar("Meaning")
# A flight meets the weather of its window, and of this long after it, in which it may still be taxiing out.
_TAXI_OUT_S = 900.0
_WIDE_BODY_M = 42.0
# A runway that closes or opens this near to a flight's window may be closed to it.
_NEAR_CLOSURE_S = 3600.0


@dataclass(frozen=True)
class Closure:
    """`steps` has its links in both directions, and `nodes` those that no open link reaches.

    No take-off or landing rolls on the `stopped` runways. A runway that is only suspended has no `steps`.
    """

    event: Event
    name: str
    steps: frozenset[tuple[str, str]]
    nodes: frozenset[str]
    runway: str = ""
    stand: str = ""
    stopped: frozenset[str] = frozenset()

    @property
    def may_be_crossed(self) -> bool:
        return self.event.event == "suspend"


@dataclass(frozen=True)
class StandardRoute:
    event: Event
    kind: str
    stands: frozenset[str]
    ends: frozenset[str]
    via: Via


class Conditions:
    """Raises `InputError` if an event does not fit the airport. Of two that overlap, the later holds."""

    def __init__(self, network: Network, rules: Rules, events: Sequence[Event] = ()) -> None:
        self.network, self.rules, self.events = network, rules, tuple(events)
        self.procedures = procedure_book(network)
        self._bars: dict[Flight, tuple[Bar, ...]] = {}
        self.closures: list[Closure] = []
        self.flows: dict[str, list[tuple[Event, tuple[str, ...]]]] = {DEPARTURE: [], ARRIVAL: []}
        self.weathers: list[tuple[Event, str]] = []
        self.deicing: list[tuple[Event, tuple[Pad, ...]]] = []
        self.routes: list[StandardRoute] = []
        self._pad_nodes: dict[tuple[frozenset[str], str], frozenset[str]] = {}
        problems: list[str] = []
        for event in sorted(events, key=lambda event: event.start_s):
            try:
                self._add(event)
            except InputError as error:
                problems += error.within(event.source or f"event '{event}'").problems
        raise_if_any(problems)

    @cached_property
    def names(self) -> Gazetteer:
        return Gazetteer(self.network)

    @property
    def changes_flow(self) -> bool:
        return any(self.flows.values())

    def flow_at(self, kind: str, time_s: float) -> tuple[str, ...]:
        """Return the runway ends that the events put in use at this time, if they give any."""
        return _at(self.flows.get(kind, ()), time_s, ())

    def weather_at(self, time_s: float) -> str:
        return _at(self.weathers, time_s, self.rules.weather)

    def pads_at(self, time_s: float) -> tuple[Pad, ...]:
        return _at(self.deicing, time_s, ())

    def may_meet_instrument(self, flight: Flight) -> bool:
        """Whether its roll may fall in instrument weather, in which case it is planned for that."""
        if not self.weathers:
            return self.rules.weather == "instrument"
        earliest, latest = self.rules.window(flight)
        latest += 0 if flight.is_arrival else _TAXI_OUT_S
        changes = (
            t for event, _ in self.weathers for t in (event.start_s, event.end_s) if earliest < t <= latest
        )
        return any(self.weather_at(time_s) == "instrument" for time_s in (earliest, *changes))

    def speed_mps(self, flight: Flight) -> float:
        """Return the flight's own speed limit, which a tow or instrument weather may give it."""
        realism = self.rules.realistic
        # The weather when it could first start, so that a later change never rewrites what it has done.
        is_instrument = self.weather_at(max(0, self.rules.window(flight)[0])) == "instrument"
        limit = realism.instrument_speed_mps if is_instrument else math.inf
        return min(limit, realism.tow_speed_mps) if flight.is_tow else limit

    def pad_nodes(self, flight: Flight) -> frozenset[str]:
        """Return the nodes at which this flight may be de-iced, or none if it need not be.

        If all the positions lie in dead ends, in which it could not turn, it stops at the mouth of one.
        """
        pads = self.pads_at(flight.time) if flight.is_departure else ()
        positions = frozenset(node for pad in pads for node in pad.positions)
        if not (positions and flight.stand):
            return positions
        if (positions, flight.stand) not in self._pad_nodes:
            passed = frozenset(self._dead_ends.nearest_passed(node, flight.stand) for node in positions)
            self._pad_nodes[positions, flight.stand] = passed if passed.isdisjoint(positions) else positions
        return self._pad_nodes[positions, flight.stand]

    @cached_property
    def _dead_ends(self) -> DeadEnds:
        return DeadEnds(self.network)

    def deice_s(self, flight: Flight) -> float:
        is_wide = airframe(flight, self.rules).wingspan_m > _WIDE_BODY_M
        return self.rules.realistic.deice_wide_s if is_wide else self.rules.realistic.deice_s

    def via(self, flight: Flight) -> Via:
        """Return the places that the flight's route must pass.

        Its own list comes first, then a standard route of the events, and then one of the procedures.
        """
        if flight.via:
            return self._via(flight.via)
        return route.via if (route := self.standard_route(flight) or self.exact_route(flight)) else ()

    def exact_route(self, flight: Flight) -> Clause | None:
        """The procedures' route for it, unless it has a `via`, a route in the events, or de-icing."""
        route = self.procedures.route(flight) if self.procedures else None
        return (
            None
            if not route or flight.via or self.standard_route(flight) or self.pad_nodes(flight)
            else route
        )

    def bars(self, flight: Flight) -> tuple[Bar, ...]:
        """The steps that the procedures keep it off. One with no stand yet is kept off none."""
        if not (self.procedures and flight.stand):
            return ()
        if (found := self._bars.get(flight)) is None:
            found = self._bars[flight] = self.procedures.bars(flight, self.exact_route(flight))
        return found

    def given_runways(self, flight: Flight) -> tuple[Clause, tuple[str, ...]] | None:
        """The procedure that gives it its runway, with those ends, unless they are all closed about then."""
        if not (given := self.procedures.runways(flight)):
            return None
        earliest, latest = self.rules.window(flight)
        shut = {
            runway
            for c in self.closures
            if c.event.start_s < latest + _NEAR_CLOSURE_S and earliest - _NEAR_CLOSURE_S < c.event.end_s
            for runway in c.stopped
        }
        return None if all(self.network.runway_of[end].id in shut for end in given[1]) else given

    def may_use_runway(self, flight: Flight) -> bool:
        given = self.given_runways(flight)
        return given is None or flight.runway in given[1]

    def standard_route(self, flight: Flight) -> StandardRoute | None:
        for route in reversed(self.routes):
            is_between = flight.stand in route.stands and flight.runway in route.ends
            if is_between and flight.kind == route.kind and route.event.holds_at(flight.time):
                return route
        return None

    def _via(self, names: Iterable[str]) -> Via:
        return tuple(self.names.find(name, "taxiway", "node") for name in names)

    def _add(self, event: Event) -> None:
        what, kinds = event.what.strip(), ("taxiway", "runway", "stand")
        if event.event in ("weather", "deice"):
            self.rules.require_realistic(event.event)
        match event.event:
            case "close":
                self.closures += (self._closure(event, name) for name in self.names.split(what, *kinds))
            case "suspend":
                for runway in (self.names.find(n, "runway")[1] for n in self.names.split(what, "runway")):
                    name, stopped = f"runway {runway}", frozenset([runway])
                    self.closures.append(Closure(event, name, frozenset(), frozenset(), runway, "", stopped))
            case "weather" if what.lower() not in WEATHERS:
                raise InputError(f"the weather must be {' or '.join(WEATHERS)}, not {what!r}")
            case "weather":
                self.weathers.append((event, what.lower()))
            case "deice":
                self.deicing.append(
                    (event, tuple(pad_named(name, self.names) for name in self.names.split(what, *kinds)))
                )
            case "route":
                self.routes.append(self._route(event))
            case _:
                kind = DEPARTURE if event.event == "depart" else ARRIVAL
                self.flows[kind].append((event, tuple(self._ends(what, kind))))

    def _ends(self, text: str, kind: str) -> Iterator[str]:
        for end in dict.fromkeys(map(self.names.end, re.split(r"[\s,;]+", text.strip(" ,;")))):
            if end in self.network.closed_ends:
                raise InputError(f"runway {end} is closed for the whole day")
            if not (self.network.end[end].entries if kind == DEPARTURE else self.network.end[end].exits):
                raise InputError(f"runway {end} has no {'entry' if kind == DEPARTURE else 'exit'}")
            yield end

    def _closure(self, event: Event, text: str) -> Closure:
        links: Sequence[Link] | None = self.names.stretch(text)
        kind, name = ("", text) if links else self.names.find(text, "taxiway", "runway", "stand", "node")
        if kind == "runway":
            links = [link for link in self.network.links if name in link.runways]
        links = links or (self.names.links_of if kind == "taxiway" else self.names.links_at)[name]
        steps = frozenset(step for k in links for step in ((k.source, k.target), (k.target, k.source)))
        inner = (a for a, _ in steps if all((k.source, k.target) in steps for k in self.names.links_at[a]))
        runway, stand = (name if kind == each else "" for each in ("runway", "stand"))
        stopped = frozenset(self._stopped_by(runway) if runway else ())
        return Closure(event, f"{kind} {name}".strip(), steps, frozenset(inner), runway, stand, stopped)

    def _stopped_by(self, closed: str) -> Iterator[str]:
        """Yield the runways on which closing this one stops the rolls.

        In the realistic profile, they include each whose centreline runs over its pavement.
        """
        import shapely  # slow to load

        own = next(runway for runway in self.network.runways if runway.id == closed)
        pavement = shapely.LineString(own.centerline).buffer(own.width_m / 2, cap_style="flat")
        for other in self.network.runways:
            if other is own or (
                self.rules.is_realistic and pavement.intersects(shapely.LineString(other.centerline))
            ):
                yield other.id

    def _route(self, event: Event) -> StandardRoute:
        departs, stands, ends, via = self.names.route(event.what)
        kind = DEPARTURE if departs else ARRIVAL
        return StandardRoute(event, kind, stands, frozenset(self._ends(ends, kind)), via)


def _at(meanings: Sequence[tuple[Event, Meaning]], time_s: float, otherwise: Meaning) -> Meaning:
    return next((meaning for event, meaning in reversed(meanings) if event.holds_at(time_s)), otherwise)
