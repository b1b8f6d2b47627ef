"""Works out the taxi times between every stand and a runway end."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from taxigui.model import DEPARTURE, Flight, Network, Rules
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.model.wake import usual_class
from taxigui.routes import RealisticRoutes, route_map

Vector = NDArray[np.float64]


class StandReach:
    """Gives taxi times as vectors in the order of `network.stands`, infinite where there is no route."""

    def __init__(self, network: Network, rules: Rules) -> None:
        self.network, self.rules = network, rules
        self.routes = route_map(network, rules)
        self.index = {stand.id: index for index, stand in enumerate(network.stands)}
        realism = rules.realistic
        # How long a departure holds the lane behind its stand.
        self.pushback_s = (
            realism.pushback_s + realism.engine_start_s if rules.is_realistic else rules.pushback_s
        )
        self._times: dict[tuple[str, tuple[str, ...], float | None], Vector] = {}
        self._along: dict[tuple[object, ...], NDArray[np.bool_]] = {}

    def taxi_s(self, kind: str, ends: Sequence[str], wingspan_m: float | None = None) -> Vector:
        """Return the taxi time between each stand and the nearest of these ends."""
        key = (kind, tuple(ends), wingspan_m)
        if key not in self._times:
            if len(ends) == 1:
                self._times[key] = self._search(Flight("-", kind, "", "", ends[0], 0, wingspan_m=wingspan_m))
            else:
                each = [self.taxi_s(kind, [end], wingspan_m) for end in ends]
                self._times[key] = np.min([np.full(len(self.index), math.inf), *each], axis=0)
        return self._times[key]

    def times(self, flight: Flight, ends: Sequence[str]) -> Vector:
        """Return `taxi_s` for one flight's aircraft, whatever stand and runway the flight has."""
        return self.taxi_s(flight.kind, ends, flight.wingspan_m)

    def along_runway(self, flight: Flight, ends: Sequence[str]) -> NDArray[np.bool_]:
        """Mark the stands that the flight cannot use with these ends unless it taxis along a runway."""
        key = (flight.kind, tuple(ends), airframe(flight, self.rules), flight.wingspan_m)
        if key not in self._along:
            probes = (replace(flight, stand="", runway=end) for end in ends)
            times = [self.routes.least_s_by_stand(probe, may_backtrack=False) for probe in probes]
            self._along[key] = np.asarray(np.isinf(times).reshape(-1, len(self.index)).all(axis=0))
        return self._along[key]

    def ends_for(self, kind: str) -> list[str]:
        ends = self.network.end
        return [name for name, end in ends.items() if (end.entries if kind == DEPARTURE else end.exits)]

    def serves(self, times: Callable[[Flight], Vector], visit: Sequence[Flight]) -> bool:
        """Return whether the visit's flights have routes by the stand they name, or else by any one stand."""
        if any(flight.is_tow for flight in visit):
            return all(self.routes.has_route(f) if f.is_tow else self.serves(times, [f]) for f in visit)
        if stand := visit[0].stand or visit[-1].stand:
            return all(times(flight)[self.index[flight.stand or stand]] < math.inf for flight in visit)
        return bool(np.isfinite(times(visit[0]) + times(visit[-1])).any())

    def _search(self, probe: Flight) -> Vector:
        if probe.kind == DEPARTURE:
            times, arcs_at = self.routes.times_to_end(probe), self.routes.leaving
        else:
            times, arcs_at = self.routes.times_from_start(probe), self.routes.entering
        return np.array([min((times[a] for a in arcs_at[stand]), default=math.inf) for stand in self.index])


class _RealisticReach(StandReach):
    """Gives the taxi times of the realistic profile.

    Exits depend on the type, and a runway is taxied along only from a stand that has no other way.
    """

    routes: RealisticRoutes

    def __init__(self, network: Network, rules: Rules) -> None:
        super().__init__(network, rules)
        self._by_type: dict[tuple[str, tuple[str, ...], AircraftType], Vector] = {}

    def times(self, flight: Flight, ends: Sequence[str]) -> Vector:
        key = (flight.kind, tuple(ends), airframe(flight, self.rules))
        if key not in self._by_type:
            each = [self.times(flight, [end]) if len(ends) > 1 else self._to_end(flight, end) for end in ends]
            self._by_type[key] = np.min([np.full(len(self.index), math.inf), *each], axis=0)
        return self._by_type[key]

    def _search(self, probe: Flight) -> Vector:
        usual = replace(probe, wake_class=usual_class(self.rules.wake_table(probe)))
        return self._to_end(usual, probe.runway)

    def _to_end(self, flight: Flight, end: str) -> Vector:
        """Return the taxi time between each stand and one runway end.

        A take-off has the time of its usual route, which may pass nearer entries. A landing has its least
        time, without turns.
        """
        routes, flight = self.routes, replace(flight, stand="", runway=end)
        least_s: Vector = np.array(routes.least_s_by_stand(flight))
        if not flight.is_departure:
            return least_s + min((move.extra_s for move in routes.starts(flight).values()), default=0)
        times = routes.ways(replace(flight, via=())).times
        usual_s = [min((times[arc] for arc in routes.leaving[stand]), default=0) for stand in self.index]
        return np.asarray(np.maximum(least_s, usual_s) + self.pushback_s)


def reach_of(network: Network, rules: Rules) -> StandReach:
    return (_RealisticReach if rules.is_realistic else StandReach)(network, rules)
