"""The route over the network that keeps nearest to a track."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from taxigui.model import Flight, Network

NEAR_M = 30.0
_NOISE_M = 8.0
_FARTHEST_M = 90.0
_SAMPLES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
_STEP_M = 5.0


def distances_m(points: NDArray[np.complex128], track: NDArray[np.complex128]) -> NDArray[np.float64]:
    """Return the distance from each point to the track."""
    line = shapely.simplify(shapely.LineString(np.column_stack([track.real, track.imag])), 1.0)
    return np.asarray(shapely.distance(line, shapely.points(points.real, points.imag)))


def agreement_m(network: Network, nodes: Sequence[str], track: NDArray[np.complex128]) -> tuple[float, float]:
    """How much of a route lies within 30 m of the track, and its whole length."""
    corners = np.array([complex(*network.node[node].point) for node in nodes])
    along = np.append(0, np.cumsum(abs(np.diff(corners))))
    places = np.interp(np.linspace(0, along[-1], 2 + int(along[-1] / _STEP_M)), along, corners)
    return float((distances_m(places, track) <= NEAR_M).mean() * along[-1]), float(along[-1])


class Matcher:
    """Links are taken either way, whatever the map permits, since the track shows what was done."""

    def __init__(self, network: Network) -> None:
        import networkx

        self._network, self._graph = network, networkx.Graph()
        self._graph.add_nodes_from(network.node)
        self._graph.add_edges_from(
            (link.source, link.target, {"n": n}) for n, link in enumerate(network.links)
        )
        a, b = (
            np.array([complex(*network.node[getattr(link, end)].point) for link in network.links])
            for end in ("source", "target")
        )
        self._lengths_m, self._samples = abs(b - a), a[:, None] + (b - a)[:, None] * _SAMPLES

    def match(
        self, flight: Flight, track: NDArray[np.complex128]
    ) -> tuple[tuple[str, ...], tuple[tuple[str, str], ...]]:
        """The route between its stand and runway, and those of its links that the track runs along."""
        import networkx

        end = self._network.end[flight.runway]
        ways = (*end.entries, *end.intersections) if flight.is_departure else (*end.exits, *end.early_exits)
        off_m = distances_m(self._samples, track)
        strayed = np.clip(off_m - _NOISE_M, 0, _FARTHEST_M) / NEAR_M
        costs = (self._lengths_m * (0.02 + (strayed**2).mean(axis=1))).tolist()
        try:
            _, path = networkx.multi_source_dijkstra(
                self._graph, set(ways), flight.stand, weight=lambda _a, _b, link: costs[link["n"]]
            )
        except (networkx.NetworkXNoPath, ValueError):
            return (), ()
        route = tuple(path[::-1] if flight.is_departure else path)
        is_near = np.median(off_m, axis=1) <= NEAR_M
        return route, tuple(step for step in pairwise(route) if is_near[self._graph.edges[step]["n"]])
