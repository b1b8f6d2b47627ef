"""Where each airline parks, when the records name no stands: where taxi times are like its own."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from taxigui.assignment.areas import airline_of, distances, passenger_stands, reserved_stands
from taxigui.assignment.reach import Reach, reach_of
from taxigui.model.records import Record
from taxigui.model.times import DAY_S
from taxigui.studies.calibration.simulation import Flown, Setup

_LEAST_FLIGHTS = 20
_SHARED_S = 120.0
# A runway that is this much farther from a stand gets a third as many of its flights.
_FARTHER_S = 150.0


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
    longer_s, areas, taken = _longer_s(records, flown), {}, np.zeros(len(stands))
    needs = sum(count**0.8 for count in visits.values())
    for airline, count in visits.most_common():
        if not airline or count < _LEAST_FLIGHTS or reserved_stands(network, airline).any():
            continue
        clusters = nearest[:, : max(2, round(len(stands) * count**0.8 / needs))]
        misfit = (_SHARED_S * taken[clusters].mean(axis=1)) ** 2
        for kind, times in taxi_s.items():
            further_s = times[stands][clusters] - np.median(times[stands])
            misfit += ((further_s - longer_s.get((airline, kind), further_s)) ** 2).mean(axis=1)
        taken[best := clusters[misfit.argmin()]] += 1
        areas[airline] = [network.stands[index].id for index in stands[best]]
    return areas


def _from_each_stand(reach: Reach, kind: str, flown: Sequence[Flown]) -> np.ndarray:
    """Over the runways, by their shares of the traffic and how near they are."""
    uses = Counter(each.flight.runway for each in flown if each.flight.kind == kind)
    times = np.array([reach.taxi_s(kind, [end]) for end in uses]).clip(max=DAY_S)
    least_s = times.min(axis=0)
    shares = np.array([*uses.values()])[:, None] * np.exp((least_s - times) / _FARTHER_S)
    return np.where(least_s < DAY_S, np.average(times, axis=0, weights=shares), np.inf)


def _longer_s(records: Sequence[Record], flown: Sequence[Flown]) -> dict[tuple[str, str], float]:
    """How much longer than the others each airline takes, apart from the queues that it meets."""
    times = defaultdict(list)
    for record, each in zip(records, flown, strict=True):
        for key in (airline_of(each.flight), None) if record.taxi_s else ():
            times[key, each.flight.kind].append((record.taxi_s or 0) - each.wait_s)
    return {
        (airline, kind): float(np.mean(own) - np.mean(times[None, kind]))
        * len(own)
        / (len(own) + _LEAST_FLIGHTS)
        for (airline, kind), own in times.items()
        if airline
    }
