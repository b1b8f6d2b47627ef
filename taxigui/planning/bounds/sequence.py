"""The least delay with which a runway can serve its users, by dynamic programming.

Users come in chains that are best served in order, so a state is the number served of each chain. A label is
a cost so far and the time from which each chain may go on.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

# Past these sizes the search relaxes the problem, which weakens the bound but keeps it valid.
_MOST_LABELS = 12
_MOST_STATES = 400

Label = tuple[float, tuple[float, ...]]


@dataclass(frozen=True, slots=True)
class Use:
    """It may go from `release`. A second past `free` costs `early_rate` until `due`, and then `rate`."""

    release: float
    free: float
    due: float
    deadline: float
    early_rate: float
    rate: float

    def cost(self, time: float) -> float:
        early_s = max(0.0, min(time, self.due) - self.free)
        return self.early_rate * early_s + self.rate * max(0.0, time - self.due)


def least_delay(chains: Sequence[Sequence[Use]], gaps: Sequence[Sequence[float]]) -> float:
    """`gaps[a][b]` lies between a use of chain a and any later one of b. Infinite if a deadline must pass."""
    cost = _search(chains, gaps)
    if cost is not None:
        return cost
    order = sorted((use.release, c, k) for c, chain in enumerate(chains) for k, use in enumerate(chain))
    middle = range(max(1, len(order) // 4), max(2, 3 * len(order) // 4))
    lull = max(middle, key=lambda at: order[at][0] - order[at - 1][0])
    counts = [sum(entry[1] == c for entry in order[:lull]) for c in range(len(chains))]
    before = [chain[:count] for chain, count in zip(chains, counts, strict=True)]
    after = [chain[count:] for chain, count in zip(chains, counts, strict=True)]
    return least_delay(before, gaps) + least_delay(after, gaps)


def _search(chains: Sequence[Sequence[Use]], gaps: Sequence[Sequence[float]]) -> float | None:
    """None if there are too many states."""
    releases = [[*(use.release for use in chain), math.inf] for chain in chains]
    longest = [max(row) for row in gaps]
    layer: dict[tuple[int, ...], list[Label]] = {(0,) * len(chains): [(0.0, tuple(r[0] for r in releases))]}
    for _ in range(sum(map(len, chains))):
        following: dict[tuple[int, ...], list[Label]] = {}
        for served, labels in layer.items():
            for cost, ready in labels:
                waiting = [c for c, time in enumerate(ready) if time < math.inf]
                if any(ready[c] > chains[c][served[c]].deadline + 1e-6 for c in waiting):
                    continue
                # The runway never idles for so long that another use could have come and gone.
                idle_from = min(ready[c] + longest[c] for c in waiting)
                for c in waiting:
                    if (time := ready[c]) <= idle_from:
                        after = [max(own, time + gap) for own, gap in zip(ready, gaps[c], strict=True)]
                        after[c] = max(after[c], releases[c][served[c] + 1])
                        state = (*served[:c], served[c] + 1, *served[c + 1 :])
                        label = (cost + chains[c][served[c]].cost(time), tuple(after))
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
