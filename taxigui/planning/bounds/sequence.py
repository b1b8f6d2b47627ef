"""Finds the runway sequence of least delay, by dynamic programming.

Users come in chains that are best served in order, so a state is the number served of each chain. A label is
a cost so far and the time from which each chain may go on.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# Past these sizes the search relaxes the problem, which weakens the bound but keeps it valid.
_MOST_LABELS = 12
_MOST_STATES = 400

Label = tuple[float, tuple[float, ...]]


@dataclass(frozen=True, slots=True)
class RunwayTask:
    """One use of a runway, with its time limits and its piecewise linear cost of delay.

    It may begin from `release`. Each second past `free` costs `early_rate` until `due`, and then `rate`.
    """

    release: float
    free: float
    due: float
    deadline: float
    early_rate: float
    rate: float

    def cost(self, time: float, excess_s: float = 0.0) -> float:
        """Return the cost of using the runway at this time.

        At least `excess_s` of delay is at the full rate.
        """
        early_s, late_s = max(0.0, min(time, self.due) - self.free), max(0.0, time - self.due)
        surcharge = (self.rate - self.early_rate) * max(0.0, excess_s - late_s)
        return self.early_rate * early_s + self.rate * late_s + surcharge


@dataclass(frozen=True)
class Toll:
    """The extra taxi time, `excess_s`, of a use that follows one of chain a by less than `gaps[a]`."""

    gaps: Sequence[float]
    excess_s: float


def least_delay(
    chains: Sequence[Sequence[RunwayTask]],
    gaps: Sequence[Sequence[float]],
    tolls: Mapping[int, Toll] | None = None,
) -> float:
    """Return the least cost of serving all the chains, which is infinite if a deadline must be missed.

    `gaps[a][b]` is the least time between a use of chain a and any later one of chain b. A problem with too
    many states is split at a lull, which gives a lower bound.
    """
    cost = _search(chains, gaps, tolls or {})
    if cost is not None:
        return cost
    order = sorted((use.release, c, k) for c, chain in enumerate(chains) for k, use in enumerate(chain))
    middle = range(max(1, len(order) // 4), max(2, 3 * len(order) // 4))
    lull = max(middle, key=lambda at: order[at][0] - order[at - 1][0])
    counts = [sum(entry[1] == c for entry in order[:lull]) for c in range(len(chains))]
    before = [chain[:count] for chain, count in zip(chains, counts, strict=True)]
    after = [chain[count:] for chain, count in zip(chains, counts, strict=True)]
    return least_delay(before, gaps, tolls) + least_delay(after, gaps, tolls)


class _Lane(NamedTuple):
    """One way to serve a chain. A chain's first lane is free, and a second is sooner at a price."""

    chain: int
    releases: list[float]
    gaps: list[float]
    excess_s: float = 0.0


def _lanes(chain: int, uses: Sequence[RunwayTask], gaps: list[float], toll: Toll | None) -> list[_Lane]:
    releases = [*(use.release for use in uses), math.inf]
    if toll:
        return [
            _Lane(chain, releases, list(map(max, gaps, toll.gaps))),
            _Lane(chain, [release + toll.excess_s for release in releases], gaps, toll.excess_s),
        ]
    return [_Lane(chain, releases, gaps)]


def _search(
    chains: Sequence[Sequence[RunwayTask]], gaps: Sequence[Sequence[float]], tolls: Mapping[int, Toll]
) -> float | None:
    """Run the dynamic program and return the least cost, or None if there are too many states.

    A label has a time for each lane, with the free lanes first.
    """
    count = len(chains)
    ways = [_lanes(c, uses, [row[c] for row in gaps], tolls.get(c)) for c, uses in enumerate(chains)]
    lanes = [*(own[0] for own in ways), *(lane for own in ways for lane in own[1:])]
    lanes_of = [[k for k, lane in enumerate(lanes) if lane.chain == c] for c in range(count)]
    releases = [lane.releases for lane in lanes]
    gaps = [[lane.gaps[c] for lane in lanes] for c in range(count)]
    longest = [max(row) for row in gaps]
    layer: dict[tuple[int, ...], list[Label]] = {(0,) * count: [(0.0, tuple(r[0] for r in releases))]}
    for _ in range(sum(map(len, chains))):
        following: dict[tuple[int, ...], list[Label]] = {}
        for served, labels in layer.items():
            for cost, ready in labels:
                waiting = [c for c in range(count) if ready[c] < math.inf]
                if any(ready[c] > chains[c][served[c]].deadline + 1e-6 for c in waiting):
                    continue
                # The runway never idles for so long that another use could have come and gone.
                idle_from = min(ready[c] + longest[c] for c in waiting)
                for time, (c, _, _, excess_s) in zip(ready, lanes, strict=True):
                    if time <= idle_from and (not excess_s or time < ready[c]):
                        after = [max(own, time + gap) for own, gap in zip(ready, gaps[c], strict=True)]
                        for lane in lanes_of[c]:
                            after[lane] = max(after[lane], releases[lane][served[c] + 1])
                        state = (*served[:c], served[c] + 1, *served[c + 1 :])
                        label = (cost + chains[c][served[c]].cost(time, excess_s), tuple(after))
                        following.setdefault(state, []).append(label)
        if len(following) > _MOST_STATES:
            return None
        layer = {state: _frontier(labels) for state, labels in following.items()}
    return min((cost for labels in layer.values() for cost, _ in labels), default=math.inf)


def _frontier(labels: list[Label]) -> list[Label]:
    kept: list[Label] = []
    for cost, ready in sorted(labels):
        if any(all(map(float.__le__, other, ready)) for _, other in kept):
            continue
        if len(kept) < _MOST_LABELS:
            kept.append((cost, ready))
        else:
            kept[-1] = (kept[-1][0], tuple(map(min, kept[-1][1], ready)))
    return kept
