"""Tests whether the flight paths of the runways in use are opposed or cross."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from taxigui.airfield.geometry import angle_between
from taxigui.messages import listed
from taxigui.model import DEPARTURE, Flight, Network
from taxigui.model.network import heading

Use = tuple[str, str]
OPPOSED, CROSSING = "are opposed", "cross"
PARALLEL_DEG = 20
# Beyond this angle between two runways in use, no wind is a headwind on both.
WIDEST_FLOW_DEG = 125
# How far a climb and a final approach are taken to keep to the centreline: 1 and 3 NM.
_CLIMB_M, _FINAL_M = 1852, 5556
_TOGETHER_S = 600


def clash(network: Network, one: Use, other: Use) -> str:
    """Return how the flight paths of two uses, each a kind and an end, meet: `OPPOSED`, `CROSSING` or ""."""
    angle = angle_between(*(heading(*network.course(end)) for _, end in (one, other)))
    if angle > WIDEST_FLOW_DEG:
        return OPPOSED
    if angle <= PARALLEL_DEG:
        return ""
    (a, b), (c, d) = _path(network, *one), _path(network, *other)
    return CROSSING if _divides(a, b, c, d) and _divides(c, d, a, b) else ""


def path_notices(flights: Iterable[Flight], network: Network) -> Iterator[str]:
    """Yield a warning for flight paths that are opposed or cross.

    Ends that are used at different times of the day do not count.
    """
    times: dict[Use, list[float]] = defaultdict(list)
    for flight in sorted(flights, key=lambda flight: flight.time):
        times[flight.kind, flight.runway].append(flight.time)
    found = defaultdict(list)
    for one, other in combinations(sorted(times, key=lambda use: (use[0] != DEPARTURE, use[1])), 2):
        if (how := clash(network, one, other)) and _are_together(times[one], times[other]):
            found[how].append(f"{_doing(*one)} while {_doing(*other)}")
    for how, pairs in found.items():
        yield (
            f"Warning: flight paths {how} when {listed(pairs, '; ', most=4)}. "
            "The plan keeps aircraft apart on the ground, but does not test their paths in the air."
        )


def _path(network: Network, kind: str, end: str) -> tuple[complex, complex]:
    start, finish = (complex(*point) for point in network.course(end))
    ahead = (finish - start) / abs(finish - start)
    return (start, finish + _CLIMB_M * ahead) if kind == DEPARTURE else (start - _FINAL_M * ahead, finish)


def _divides(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Return whether the line through the first two points has one of the others on each side."""
    return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag < 0


def _are_together(times: Sequence[float], others: Sequence[float]) -> bool:
    return any(bisect_left(others, t - _TOGETHER_S) < bisect_left(others, t + _TOGETHER_S) for t in times)


def _doing(kind: str, end: str) -> str:
    return f"{'departing' if kind == DEPARTURE else 'landing'} {end}"
