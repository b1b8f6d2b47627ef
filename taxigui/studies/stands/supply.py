"""Lists the stands that aircraft can reach, with the size and the terminal of each."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from taxigui.assignment.areas import passenger_stands
from taxigui.assignment.wings import room_m
from taxigui.errors import InputError
from taxigui.model import Network, Node, Scenario
from taxigui.studies.shared.soundness import stands_in_reach
from taxigui.studies.shared.wording import flow_of_flights

REMOTE, ANY_TERMINAL = "Remote", "At the terminals"
_MOST_TERMINALS = 12


class StandSupply:
    """Describes the usable stands as arrays, which follow the order of `stands`.

    A stand with no wingspan limit takes any aircraft.
    """

    def __init__(self, scenario: Scenario) -> None:
        network, served = scenario.network, set(stands_in_reach(scenario, flow_of_flights(scenario.flights)))
        served |= {stand for flight in scenario.flights for stand in (flight.stand, flight.to_stand)}
        for closure in scenario.conditions.closures:
            times = [flight.time for flight in scenario.flights]
            if closure.event.start_s <= min(times) and max(times) < closure.event.end_s:
                served -= {closure.stand, *closure.nodes}
        usable = np.flatnonzero([stand.id in served for stand in network.stands])
        if not usable.size:
            raise InputError("no stand can be reached from the runways in use")
        self._rules = scenario.rules
        self.stands = [network.stands[index] for index in usable]
        self.index = {stand.id: index for index, stand in enumerate(self.stands)}
        self.limits_m = np.array([stand.max_wingspan_m or math.inf for stand in self.stands])
        self.is_remote = ~np.isin(usable, passenger_stands(network, usable))
        points = np.array([complex(*stand.point) for stand in self.stands])
        self.apart_m = np.abs(points[:, None] - points)
        names = iter(
            _terminals(network, [s for s, far in zip(self.stands, self.is_remote, strict=True) if not far])
        )
        self.terminals = np.array([REMOTE if far else next(names) for far in self.is_remote])

    def room_for(self, span_m: float, among: NDArray[np.bool_] | bool = True) -> int:
        """Count how many aircraft of this wingspan can be parked at once, on all stands or `among` some.

        That is fewer than the stands where some overlap, as a wide one does its two halves. Those that bar
        the fewest others are filled first, so the count may be a little low.
        """
        is_open, count = among & (self.limits_m >= span_m), 0
        bars = self.apart_m < room_m(np.array([span_m]), span_m, self._rules)[0]
        while is_open.any():
            is_open &= ~bars[np.where(is_open, bars[:, is_open].sum(axis=1), math.inf).argmin()]
            count += 1
        return count


def _terminals(network: Network, stands: Sequence[Node]) -> list[str]:
    """Name each stand's terminal: the nearest named building, or else the first letters of its name."""
    buildings = [o for o in network.outlines if o.kind == "terminal" and o.name and len(o.points) > 2]
    if buildings:
        import shapely

        shapes = np.array([shapely.Polygon(outline.points) for outline in buildings])
        return [buildings[shapely.distance(shapes, shapely.Point(s.point)).argmin()].name for s in stands]
    letters = [found[1] if (found := re.match(r"([A-Z]{1,2})[ -]?\d", stand.id)) else "" for stand in stands]
    counts = Counter(letters)
    if not 1 < len(counts) <= _MOST_TERMINALS or counts[""] > len(stands) / 2:
        return [ANY_TERMINAL] * len(stands)
    return [f"Stands {letter}" if letter else "Other terminal stands" for letter in letters]
