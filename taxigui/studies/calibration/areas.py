"""Infers where each airline parks from its taxi times, when the records name no stands."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from taxigui.assignment.areas import distances, passenger_stands, reserved_stands
from taxigui.model import Network
from taxigui.model.airlines import airline_of
from taxigui.model.records import Record
from taxigui.motion.paths import Floats

_LEAST_FLIGHTS = 20
_SHARED_S = 120.0
# Which stands of a hub an airline has is a guess, so it gets more than it needs.
_ROOM = 1.3


def likely_areas(
    network: Network, records: Sequence[Record], quiet_s: Floats, taxi_s: Mapping[str, Floats]
) -> dict[str, list[str]]:
    """Give each airline, the largest first, the cluster of stands that best fits its taxi times.

    `quiet_s` is each record's taxi time without its queue, and `taxi_s` the model's by kind and stand.
    """
    usable = np.flatnonzero(np.isfinite(sum(taxi_s.values())))
    visits = Counter(airline_of(record.flight) for record in records if not record.flight.stand)
    if not len(usable):
        return {}
    stands = passenger_stands(network, usable)
    points = np.array([network.stands[index].point for index in stands])
    nearest = np.argsort(distances(points, points), axis=1, kind="stable")
    longer_s, areas, taken = _longer_s(records, quiet_s), {}, np.zeros(len(stands))
    needs = sum(count**0.8 for count in visits.values())
    for airline, count in visits.most_common():
        if not airline or count < _LEAST_FLIGHTS or reserved_stands(network, airline).any():
            continue
        clusters = nearest[:, : max(2, round(_ROOM * len(stands) * count**0.8 / needs))]
        misfit = (_SHARED_S * taken[clusters].mean(axis=1)) ** 2
        for kind, times in taxi_s.items():
            further_s = times[stands][clusters] - np.median(times[stands])
            misfit += ((further_s - longer_s.get((airline, kind), further_s)) ** 2).mean(axis=1)
        taken[best := clusters[misfit.argmin()]] += 1
        areas[airline] = [network.stands[index].id for index in stands[best]]
    return areas


def _longer_s(records: Sequence[Record], quiet_s: Floats) -> dict[tuple[str, str], float]:
    """Estimate how much longer each airline taxis than the mean of all, for each kind of flight."""
    times = defaultdict(list)
    for record, seconds in zip(records, quiet_s.tolist(), strict=True):
        for key in (airline_of(record.flight), None) if record.taxi_s else ():
            times[key, record.flight.kind].append(seconds)
    return {
        (airline, kind): float(np.mean(own) - np.mean(times[None, kind]))
        * len(own)
        / (len(own) + _LEAST_FLIGHTS)
        for (airline, kind), own in times.items()
        if airline
    }
