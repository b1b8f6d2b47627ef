"""Looks up, once for all flights, what rules 1 and 3 need to know of each move between two nodes."""

import math
from itertools import pairwise
from typing import NamedTuple

from taxigui.model import Network, Rules


class RouteSteps(NamedTuple):
    """The facts about each move of one route. A barred move, or one with no link, has `widest_m` below 0."""

    bearings: tuple[float, ...]
    widest_m: tuple[float, ...]
    least_s: tuple[float, ...]
    to_stand: tuple[bool, ...]


class StepTable(dict[tuple[str, str], tuple[float, float, float, bool]]):
    def __init__(self, network: Network, rules: Rules) -> None:
        self._network, self._rules = network, rules

    def along(self, nodes: tuple[str, ...]) -> RouteSteps:
        return (
            RouteSteps(*zip(*map(self.__getitem__, pairwise(nodes)), strict=True))
            if nodes[1:]
            else RouteSteps((), (), (), ())
        )

    def __missing__(self, step: tuple[str, str]) -> tuple[float, float, float, bool]:
        network = self._network
        a, b, link = network.node[step[0]], network.node[step[1]], network.link.get(step)
        widest_m, least_s = -1.0, 0.0
        if link:
            least_s = network.length(link) / min(self._rules.max_speed_mps, link.max_speed_mps or math.inf)
            if not link.closed and (link.source == a.id or not link.one_way):
                widest_m = min(part.max_wingspan_m or math.inf for part in (a, link, b))
        self[step] = found = math.atan2(b.y - a.y, b.x - a.x), widest_m, least_s, b.is_stand
        return found
