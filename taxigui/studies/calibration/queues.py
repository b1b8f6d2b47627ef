"""Models departures as a single-server queue with no map, as a reference for the simulator.

A departure reaches the server a random time after off-block, which depends on its airline. It is the floor
that the simulator must not fall below, and it tells busy periods from quiet ones.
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
_BUSY_WAIT_SHARE = 0.15


class TimedDepartures:
    """Holds the recorded departures that have a taxi time, in their order."""

    def __init__(self, records: Sequence[Record]) -> None:
        own = [record for record in records if record.flight.is_departure and record.taxi_s]
        self.recorded_s = np.array([record.taxi_s for record in own], dtype=float)
        self._times_s = np.array([record.flight.time for record in own], dtype=float)[:, None]
        self._airlines, self._airline = np.unique([airline_of(r.flight) for r in own], return_inverse=True)
        chance, shape = np.random.default_rng(0), (len(own), _DRAWS)
        self._travels = chance.lognormal(0, _TRAVEL_SPREAD, shape)
        self._services = chance.gamma(_SERVICE_SHAPE, 1 / _SERVICE_SHAPE, shape).cumsum(axis=0)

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

    def waits_s(self, service_s: float) -> Floats:
        """Estimate each departure's mean time in the queue, taking all airlines as alike."""
        travel_s = np.quantile(self.recorded_s, 0.25) * self._travels
        return np.asarray((self._taxi_s(travel_s, service_s) - travel_s).mean(axis=1))

    def busy_service_s(self) -> float:
        """Find a service time at which waits are long enough to tell busy periods from quiet ones."""
        low, high = 1.0, 1800.0
        for _ in range(12):
            middle = (low * high) ** 0.5
            is_slow = self.waits_s(middle).mean() > _BUSY_WAIT_SHARE * self.recorded_s.mean()
            low, high = (low, middle) if is_slow else (middle, high)
        return float(low)

    def apart_from_airline(self, values: Floats) -> Floats:
        means = np.bincount(self._airline, values) / np.bincount(self._airline)
        return np.asarray(values - means[self._airline])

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
        """Serve the queue by Lindley's recursion, for all draws at once."""
        reach_s = self._times_s + travel_s
        order, served_s, out_s = reach_s.argsort(axis=0), service_s * self._services, np.empty_like(reach_s)
        in_turn_s = np.take_along_axis(reach_s, order, 0)
        np.put_along_axis(out_s, order, np.maximum.accumulate(in_turn_s - served_s) + served_s, 0)
        return np.asarray(out_s - self._times_s)
