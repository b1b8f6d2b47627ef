"""Where each airline parks, when the records name no stands: where taxi times are like its own."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from taxigui.assignment.areas import airline_of, distances, passenger_stands, reserved_stands
from taxigui.assignment.reach import Reach, reach_of
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.model.records import Record
from taxigui.studies.calibration.simulation import Flown, Setup

_LEAST_FLIGHTS = 20
# An airline's taxi-out also depends on the queues at its hours, so its taxi-in says more.
_TRUST = {ARRIVAL: 1.0, DEPARTURE: 0.25}
_SHARED_S = 120.0


def likely_areas(setup: Setup, records: Sequence[Record], flown: Sequence[Flown]) -> dict[str, list[str]]:
    """The largest airline first takes the cluster of stands that fits it best, and so on down."""
    network, reach = setup.network, reach_of(setup.network, setup.rules)
    taxi_s = {kind: _from_each_stand(reach, kind, flown) for kind in {f.flight.kind for f in flown}}
    usable = np.flatnonzero(np.isfinite(sum(taxi_s.values())))
    visits = Counter(airline_of(record.flight) for record in records if not record.flight.stand)
    if not len(usable):
        return {}
    stands = passenger_stands(network, usable)
    points = np.array([network.stands[index].point for index in stands])
    nearest = np.argsort(distances(points, points), axis=1, kind="stable")
    longer_s, areas, taken = _longer_s(records, flown, reach, taxi_s), {}, np.zeros(len(stands))
    needs = sum(count**0.8 for count in visits.values())
    for airline, count in visits.most_common():
        if not airline or count < _LEAST_FLIGHTS or reserved_stands(network, airline).any():
            continue
        clusters = nearest[:, : max(2, round(len(stands) * count**0.8 / needs))]
        misfit = (_SHARED_S * taken[clusters].mean(axis=1)) ** 2
        for kind, times in taxi_s.items():
            further_s = times[stands][clusters].mean(axis=1) - times[stands].mean()
            misfit += _TRUST[kind] * (further_s - longer_s.get((airline, kind), further_s)) ** 2
        taken[best := clusters[misfit.argmin()]] += 1
        areas[airline] = [network.stands[index].id for index in stands[best]]
    return areas


def _from_each_stand(reach: Reach, kind: str, flown: Sequence[Flown]) -> np.ndarray:
    """Over the runways, by their shares of the traffic."""
    uses = Counter(each.flight.runway for each in flown if each.flight.kind == kind)
    return np.asarray(sum(reach.taxi_s(kind, [end]) * count / uses.total() for end, count in uses.items()))


def _longer_s(
    records: Sequence[Record], flown: Sequence[Flown], reach: Reach, taxi_s: dict[str, np.ndarray]
) -> dict[tuple[str, str], float]:
    """How much longer than the others each airline takes, apart from the queues that it meets."""
    times = defaultdict(list)
    for record, (flight, _, _, model_s, _) in zip(records, flown, strict=True):
        if record.taxi_s is not None and np.isfinite(way_s := taxi_s[flight.kind][reach.index[flight.stand]]):
            for key in (airline_of(flight), None):
                times[key, flight.kind].append(record.taxi_s - (model_s - way_s))
    return {
        (airline, kind): float(np.mean(own) - np.mean(times[None, kind]))
        * len(own)
        / (len(own) + _LEAST_FLIGHTS)
        for (airline, kind), own in times.items()
        if airline
    }
