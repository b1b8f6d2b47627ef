"""Taxi times between every stand and a runway end."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from taxigui.model import DEPARTURE, Flight, Network, Rules
from taxigui.routes import RouteMap

Vector = NDArray[np.float64]


class Reach:
    """Vectors follow the order of `network.stands`, and are infinite where there is no route."""

    def __init__(self, network: Network, rules: Rules) -> None:
        self.network, self.rules = network, rules
        self.routes = RouteMap(network, rules)
        self.index = {stand.id: index for index, stand in enumerate(network.stands)}
        self._times: dict[tuple[str, tuple[str, ...], float | None], Vector] = {}

    def taxi_s(self, kind: str, ends: Sequence[str], wingspan_m: float | None = None) -> Vector:
        """To or from the nearest of these ends."""
        key = (kind, tuple(ends), wingspan_m)
        if key not in self._times:
            if len(ends) == 1:
                self._times[key] = self._search(Flight("-", kind, "", "", ends[0], 0, wingspan_m=wingspan_m))
            else:
                each = [self.taxi_s(kind, [end], wingspan_m) for end in ends]
                self._times[key] = np.min([np.full(len(self.index), math.inf), *each], axis=0)
        return self._times[key]

    def _search(self, probe: Flight) -> Vector:
        if probe.kind == DEPARTURE:
            times, arcs_at = self.routes.times_to_end(probe), self.routes.leaving
        else:
            times, arcs_at = self.routes.times_from_start(probe), self.routes.entering
        return np.array([min((times[a] for a in arcs_at[stand]), default=math.inf) for stand in self.index])
