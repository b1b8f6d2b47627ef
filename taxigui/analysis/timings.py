"""Each flight's taxi time and delay, and the figures of a whole plan that planners quote."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

import numpy as np

from taxigui.model import ARRIVAL, DEPARTURE, Event, Flight, Network, Plan, Rules, Scenario
from taxigui.motion.kinetics import taxi_span
from taxigui.routes import RouteMap, route_map

DELAY_MEANING = (
    "Delay is how much later a flight takes off, or reaches its stand, than it would alone with every "
    "taxiway open."
)
_opened: deque[Network] = deque(maxlen=1)


class Timing(NamedTuple):
    """From off-block to take-off, or from landing to in-block.

    `unimpeded_s` is with every taxiway open, and `closure_s` is what the closed ones add to that.
    `quickest` is the route that it would take alone.
    """

    start_s: float
    end_s: float
    unimpeded_s: float
    closure_s: float
    delay_s: float
    quickest: tuple[str, ...]

    @property
    def taxi_s(self) -> float:
        return self.end_s - self.start_s


@dataclass(frozen=True, kw_only=True)
class Headline:
    """Means and 95th percentiles over flights; None where there is no flight of that kind."""

    taxi_out_s: float | None
    taxi_out_p95_s: float | None
    taxi_in_s: float | None
    taxi_in_p95_s: float | None
    departure_delay_s: float | None
    arrival_delay_s: float | None
    busiest_hour: int  # the most take-offs and landings in any 60 minutes


def flight_delay_s(flight: Flight, end_s: float, unimpeded_s: float) -> float:
    """Return a planned flight's delay: how much later it finishes than if it taxied unimpeded from its time.

    `end_s` is when it takes off or reaches its stand. A flight that finishes early has no delay.
    """
    return max(0.0, end_s - flight.time - unimpeded_s)


def open_routes(network: Network, rules: Rules, events: tuple[Event, ...] = ()) -> RouteMap:
    """The routes if no taxiway were closed. Delay counts from these, so that it includes a forced detour."""
    if any(link.closed for link in network.links):
        links = tuple(replace(link, closed=False) if link.closed else link for link in network.links)
        if (opened := replace(network, links=links)) not in _opened:
            _opened.append(opened)
        network = _opened[0]
    return route_map(network, rules, events)


def timings(scenario: Scenario, plan: Plan) -> dict[str, Timing]:
    routes, opened = (
        made(scenario.network, scenario.rules, scenario.events) for made in (route_map, open_routes)
    )
    found = {}
    for movement in plan.movements:
        flight, (start_s, end_s) = scenario.flight[movement.flight], taxi_span(scenario, movement)
        least_s = min(routes.unimpeded_s(flight), end_s - start_s)  # an unsafe plan may have no route
        unimpeded_s, quickest = min(opened.unimpeded_s(flight), least_s), routes.unimpeded_nodes(flight)
        found[flight.id] = Timing(
            start_s,
            end_s,
            unimpeded_s,
            least_s - unimpeded_s,
            flight_delay_s(flight, end_s, unimpeded_s),
            movement.nodes if quickest == movement.nodes else quickest,
        )
    return found


def headline(scenario: Scenario, by_flight: Mapping[str, Timing]) -> Headline:
    out, back = (
        [timing for name, timing in by_flight.items() if scenario.flight[name].kind == kind]
        for kind in (DEPARTURE, ARRIVAL)
    )
    taxi_out, taxi_in = ([timing.taxi_s for timing in kind] for kind in (out, back))
    on_runway = np.sort([*(timing.end_s for timing in out), *(timing.start_s for timing in back)])
    in_next_hour = np.searchsorted(on_runway, on_runway + 3600) - np.arange(len(on_runway))
    return Headline(
        taxi_out_s=_mean(taxi_out),
        taxi_out_p95_s=_p95(taxi_out),
        taxi_in_s=_mean(taxi_in),
        taxi_in_p95_s=_p95(taxi_in),
        departure_delay_s=_mean([timing.delay_s for timing in out]),
        arrival_delay_s=_mean([timing.delay_s for timing in back]),
        busiest_hour=int(in_next_hour.max(initial=0)),
    )


def _mean(values: Sequence[float]) -> float | None:
    return fmean(values) if values else None


def _p95(values: Sequence[float]) -> float | None:
    return float(np.percentile(values, 95)) if values else None


def hold_name(flight: Flight, held_s: float) -> str:
    """Name the time between a flight's scheduled and planned start, so that it needs no sign."""
    if not flight.is_arrival:
        return "Held"
    return "Lands earlier" if round(held_s) < 0 else "Lands later" if round(held_s) else "Landing moved"
