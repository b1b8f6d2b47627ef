"""Models departures as single-server queues with no map, which they reach a random time after off-block.

One is the reference that the simulator must not fall behind. The other guides the fit of the runways' rate.
"""

from collections.abc import Sequence

import numpy as np

from taxigui.model.airlines import airline_of
from taxigui.model.records import Record
from taxigui.model.standing import PlainQueue, Travel
from taxigui.motion.paths import Floats

_DRAWS = 30
_TRAVEL_SPREAD, _SERVICE_SHAPE = 0.22, 4
_SERVICES_S = np.geomspace(24, 156, 32)
_LEAST_TRAVEL_S = 120
_ROUNDS = 4
_GUIDE_DRAWS, _GUIDE_SPREAD = 12, 0.3


class TimedDepartures:
    """Fits the reference queue to the recorded departures that have a taxi time. Travel is by airline."""

    def __init__(self, records: Sequence[Record]) -> None:
        own = [record for record in records if record.flight.is_departure and record.taxi_s]
        self.recorded_s = np.array([record.taxi_s for record in own], dtype=float)
        self._times_s = np.array([record.flight.time for record in own], dtype=float)[:, None]
        self._airlines, self._airline = np.unique([airline_of(r.flight) for r in own], return_inverse=True)
        chance, shape = np.random.default_rng(0), (len(own), _DRAWS)
        self._travels = chance.lognormal(0, _TRAVEL_SPREAD, shape)
        self._services = chance.gamma(_SERVICE_SHAPE, 1 / _SERVICE_SHAPE, shape)

    def fitted(self) -> PlainQueue:
        """Find the rate and the travel times with the least error for a flight."""
        _, service_s, travel_s = min(map(self._fit_at, _SERVICES_S.tolist()), key=lambda fit: fit[0])
        named = (
            Travel(round(s), str(a)) for a, s in zip(self._airlines, travel_s.tolist(), strict=True) if a
        )
        return PlainQueue(round(service_s, 1), (Travel(round(float(np.median(travel_s)))), *named))

    def forecast_s(self, queue: PlainQueue) -> Floats:
        travel_s = {each.airline: each.seconds for each in queue.travel}
        own_s = np.array([travel_s.get(airline, travel_s.get("", 0)) for airline in self._airlines])
        return self._median_s(own_s, queue.service_s)

    def _fit_at(self, service_s: float) -> tuple[float, float, Floats]:
        travel_s = self._medians(self.recorded_s)
        for _ in range(_ROUNDS):
            errors_s = self.recorded_s - self._median_s(travel_s, service_s)
            travel_s = np.maximum(_LEAST_TRAVEL_S, travel_s + self._medians(errors_s))
        return float(abs(self.recorded_s - self._median_s(travel_s, service_s)).mean()), service_s, travel_s

    def _medians(self, values: Floats) -> Floats:
        return np.array([np.median(values[self._airline == k]) for k in range(len(self._airlines))])

    def _median_s(self, travel_s: Floats, service_s: float) -> Floats:
        return np.asarray(
            np.median(self._taxi_s(travel_s[self._airline, None] * self._travels, service_s), axis=1)
        )

    def _taxi_s(self, travel_s: Floats, service_s: float) -> Floats:
        reach_s = self._times_s + travel_s
        order, out_s = reach_s.argsort(axis=0), np.empty_like(reach_s)
        in_turn_s = np.take_along_axis(reach_s, order, 0)
        np.put_along_axis(out_s, order, _served_s(in_turn_s, service_s * self._services), 0)
        return np.asarray(out_s - self._times_s)


class RunwayQueue:
    """Gives the mean waits of departures that leave their stands at these times, for any service times."""

    def __init__(self, times_s: Floats, travel_s: float) -> None:
        chance, shape = np.random.default_rng(0), (len(times_s), _GUIDE_DRAWS)
        reach_s = times_s[:, None] + travel_s * chance.lognormal(0, _GUIDE_SPREAD, shape)
        self._order = reach_s.argsort(axis=0)
        self._in_turn_s = np.take_along_axis(reach_s, self._order, 0)
        self._services = chance.gamma(_SERVICE_SHAPE, 1 / _SERVICE_SHAPE, shape)

    def waits_s(self, services_s: Floats) -> Floats:
        in_turn_s = self._in_turn_s
        waits_s = _served_s(in_turn_s, services_s[self._order] * self._services) - in_turn_s
        return np.asarray(np.bincount(self._order.ravel(), waits_s.ravel()) / _GUIDE_DRAWS)


def _served_s(in_turn_s: Floats, services_s: Floats) -> Floats:
    """Serve a queue by Lindley's recursion, with a column for each draw."""
    worked_s = services_s.cumsum(axis=0)
    return np.asarray(np.maximum.accumulate(in_turn_s - worked_s) + worked_s)
