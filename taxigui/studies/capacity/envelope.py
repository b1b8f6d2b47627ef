"""Builds the capacity envelope from measured rates, and finds the limit that the stands set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median

import numpy as np

from taxigui.assignment.reach import reach_of
from taxigui.model import Point, Scenario
from taxigui.model.visits import visits
from taxigui.studies.capacity.demand import KINDS, Flow
from taxigui.studies.capacity.losses import CROSSING, RUNWAY, TAXIWAY

BETWEEN_STAYS_S = 600
_USUAL_STAY_S, _LONGEST_STAY_S = 2700, 4 * 3600
# Losing this share of the busiest runway's time to one cause makes that the limit.
_LIMITING_SHARE = 0.1


@dataclass(frozen=True)
class StandLimit:
    """Gives the most flights that the stands can turn round, if each stays for `stay_s`."""

    count: int
    stay_s: float

    @classmethod
    def of(cls, scenario: Scenario, flow: Flow) -> "StandLimit":
        reach = reach_of(scenario.network, scenario.rules)
        served = np.isfinite(np.sum([reach.taxi_s(kind, flow[kind]) for kind in KINDS], axis=0))
        stays = [v.flights[1].time - v.flights[0].time for v in visits(scenario.flights) if v.flights[1:]]
        short = [stay for stay in stays if stay <= _LONGEST_STAY_S]
        return cls(int(served.sum()), float(median(short) if short else _USUAL_STAY_S))

    @property
    def turnarounds_per_h(self) -> float:
        return self.count * 3600 / (self.stay_s + BETWEEN_STAYS_S)

    @property
    def movements_per_h(self) -> float:
        return 2 * self.turnarounds_per_h


def envelope(rates: Sequence[Point]) -> list[Point]:
    """Return the envelope as (arrivals, departures), from departures alone to arrivals alone.

    Leaving flights out never makes a plan unsafe, so no point lies below what a busier one has shown.
    """
    arrivals = accumulate((a for a, _ in rates), max)
    departures = reversed(list(accumulate((d for _, d in reversed(rates)), max)))
    return list(zip(arrivals, departures, strict=True))


def farthest(points: Sequence[Point], towards: Point) -> float:
    """Return the movements an hour where the envelope has this ratio of arrivals to departures."""
    for one, other in pairwise(points):
        before, after = (d * towards[0] - a * towards[1] for a, d in (one, other))
        if before >= 0 >= after and before != after:
            return sum(one) + before / (before - after) * (sum(other) - sum(one))
    return 0.0


def limit(shares: Mapping[str, float]) -> str:
    worst = max((CROSSING, TAXIWAY), key=shares.__getitem__)
    return worst if shares[worst] >= _LIMITING_SHARE else RUNWAY
