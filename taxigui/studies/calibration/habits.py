"""Learns what records show directly: the runway flow, airlines' stands, routes, exits and pushbacks."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from taxigui.formats.records.rolls import speeds_mps, spells
from taxigui.messages import counted, listed
from taxigui.model import Flight, Network, Rules
from taxigui.model.airframes import airframe
from taxigui.model.airlines import airline_of
from taxigui.model.realism import Realism
from taxigui.model.records import Record, Records
from taxigui.motion.ground import Ground
from taxigui.motion.rolls import braking_m
from taxigui.motion.runways import Runways
from taxigui.studies.calibration.parameters import BRAKING, ENGINE_START, PUSHBACK, USUAL_BRAKING, Parameter

_LEAST_SEEN = 5
_USUAL_RUNWAY_SHARE = 0.1
_USUAL_STAND_SHARE = 0.25  # of the visits to the airline's average stand
_FULL_LENGTH_CHARGE_S = 900
_HARD_QUANTILE = 0.9  # the hardest few may be lighter types than was assumed
_STILL_MPS, _LEAST_STOP_S, _PUSHED_M = 0.3, 20, (25, 250)


def usual_ends(network: Network, flights: Sequence[Flight], kind: str) -> tuple[str, ...]:
    """Return the runway ends that take a good share of this kind, but none that opposes the busiest end."""
    uses = Counter(flight.runway for flight in flights if flight.runway)
    if not uses:
        return ()

    def way(end: str) -> complex:
        start, finish = (complex(*point) for point in network.course(end))
        return (finish - start) / abs(finish - start)

    busiest = way(uses.most_common(1)[0][0])
    own = Counter(f.runway for f in flights if f.runway and f.kind == kind)
    own = Counter({end: count for end, count in own.items() if (way(end) / busiest).real > -0.9}) or own
    return tuple(sorted(end for end, count in own.items() if count >= _USUAL_RUNWAY_SHARE * own.total()))


def recorded_areas(flights: Iterable[Flight]) -> dict[str, list[str]]:
    """Return the stands at which each airline was often recorded."""
    visits: dict[str, Counter[str]] = defaultdict(Counter)
    for flight in flights:
        if flight.stand and (airline := airline_of(flight)):
            visits[airline][flight.stand] += 1
    return {
        airline: [stand for stand, n in at.items() if n >= _USUAL_STAND_SHARE * at.total() / len(at)]
        for airline, at in visits.items()
        if at.total() >= _LEAST_SEEN
    }


def with_areas(network: Network, areas: Mapping[str, Iterable[str]]) -> Network:
    users = defaultdict(list)
    for airline, stands in areas.items():
        for stand in stands:
            users[stand].append(airline)
    nodes = (
        replace(node, airlines=(*(name for name in node.airlines if name not in areas), *users[node.id]))
        for node in network.nodes
    )
    return replace(network, nodes=tuple(nodes))


def with_routes(network: Network, records: Sequence[Record]) -> Network:
    """Mark each link with how often the tracks took it each way, and left a runway by it."""
    seen = Counter(step for record in records for step in record.followed)
    if not seen:
        return network
    exits = Counter(frozenset(r.route[:2]) for r in records if not r.flight.is_departure)
    links = (
        replace(link, seen=(seen[step], seen[step[::-1]]), landings=exits[frozenset(step)])
        for link in network.links
        if (step := (link.source, link.target))
    )
    return replace(network, links=tuple(links))


def from_full_length(rules: Rules, records: Sequence[Record]) -> Rules:
    """Make take-offs use the full length, unless tracks show the entries or the rules have a charge."""
    if (
        any(r.followed for r in records)
        or rules.realistic.intersection_charge_s != Realism.intersection_charge_s
    ):
        return rules
    return replace(rules, realistic=replace(rules.realistic, intersection_charge_s=_FULL_LENGTH_CHARGE_S))


def measured(network: Network, rules: Rules, records: Sequence[Record]) -> dict[Parameter, float]:
    """Return the parameters that can be measured directly, where there are enough tracks."""
    tracked = [record for record in records if record.route]
    found = {}
    if len(pushes := [push for record in tracked if (push := _push_s(record))]) >= _LEAST_SEEN:
        found[PUSHBACK], found[ENGINE_START] = map(median, zip(*pushes, strict=True))
    if len(landings := [r for r in tracked if not r.flight.is_departure]) >= _LEAST_SEEN:
        found |= _braking(network, rules, landings)
    return {parameter: parameter.within(value) for parameter, value in found.items()}


def learned(network: Network, records: Records, simulated: int, airlines: Sequence[str]) -> Iterator[str]:
    if simulated < len(records.records):
        yield f"Fitted on the most typical days: {simulated:,} of {len(records.records):,} flights."
    if airlines:
        yield f"The stands of {counted(len(airlines), 'airline')} were learned: {listed(airlines)}."
    if routes := sum(bool(record.followed) for record in records.records):
        links = [link for link in network.links if any(link.seen)]
        yield (
            f"Usual routes were learned from {counted(routes, 'track')}: {counted(len(links), 'link')}, "
            f"{sum(not all(link.seen) for link in links):,} of them seen one way only, "
            f"and {counted(sum(link.landings > 0 for link in network.links), 'exit')}."
        )


def _push_s(record: Record) -> tuple[float, float] | None:
    """Measure how long the push took, and the stand-still after it."""
    if not (record.flight.is_departure and record.trace):
        return None
    points = record.trace.points
    away_m = np.maximum.accumulate(abs(points - points[0]))
    for first, after in spells(speeds_mps(points) < _STILL_MPS):
        if after - first >= _LEAST_STOP_S and _PUSHED_M[0] < away_m[first] < _PUSHED_M[1]:
            return first, after - first
    return None


def _braking(network: Network, rules: Rules, landings: Sequence[Record]) -> dict[Parameter, float]:
    """Find the median braking that the exits taken need, and raise the limit if it rules many out."""
    runways, rates = Runways(Ground(network, rules)), []
    for record in landings:
        aircraft = airframe(record.flight, rules)
        roll = runways.landing(record.flight.runway, record.route[:2], aircraft)
        rates.append(braking_m(aircraft, roll.to_mps, 1.0) / roll.distance_m)
    hard = float(np.ceil(10 * np.quantile(rates, _HARD_QUANTILE)) / 10)
    return {USUAL_BRAKING: round(median(rates), 2), BRAKING: max(BRAKING.of(rules), hard)}
