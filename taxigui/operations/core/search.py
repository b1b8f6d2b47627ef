"""The cheapest way on over a graph of arcs that keeps off some of them, and passes no node twice."""

from heapq import heappop, heappush
from typing import Final

_MOST_SEARCHED: Final = 4000


class ArcSearch:
    """Searches the graph of arcs for a route that keeps off some of them.

    `steps` has, for each successor of each arc, the cost from entering the arc to entering that one.
    """

    def __init__(
        self, sources: list[int], targets: list[int], successors: list[list[int]], steps: list[list[float]]
    ) -> None:
        self._sources = sources
        self._targets = targets
        self._successors = successors
        self._steps = steps

    def cheapest(
        self,
        firsts: dict[int, float],
        ahead: list[float],
        goals: set[int],
        barred: set[int],
        behind: set[int],
        most: float,
    ) -> list[int]:
        """Find the cheapest path by A*, or nothing.

        `ahead` is the least cost from entering each arc, and `behind` are the nodes already passed.
        """
        queue: list[tuple[float, int, int, float]] = []
        for first, spent in firsts.items():
            heappush(queue, (spent + ahead[first], first, -1, spent))
        before: dict[int, int] = {}
        seen = set(behind)
        while queue and len(before) < _MOST_SEARCHED:
            whole, arc, parent, cost = heappop(queue)
            if whole > most or whole > 1e17:
                break
            node = self._targets[arc]
            if arc in before or (parent >= 0 and node in seen and self._has_passed(node, parent, before)):
                continue
            before[arc] = parent
            seen.add(node)
            seen.add(self._sources[arc])
            if arc in goals:
                path = [arc]
                while before[path[-1]] >= 0:
                    path.append(before[path[-1]])
                return path[::-1]
            onward, steps = self._successors[arc], self._steps[arc]
            for k in range(len(onward)):
                after = onward[k]
                if after not in before and after not in barred and self._targets[after] not in behind:
                    heappush(queue, (cost + steps[k] + ahead[after], after, arc, cost + steps[k]))
        return []

    def _has_passed(self, node: int, arc: int, before: dict[int, int]) -> bool:
        while arc >= 0:
            if self._sources[arc] == node:
                return True
            arc = before[arc]
        return False
