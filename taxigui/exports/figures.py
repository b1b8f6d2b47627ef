"""The report's map and charts, as coordinates in an SVG picture's own pixels."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from taxigui.analysis.series import Steps, delay_by_link
from taxigui.analysis.slack import NOTICEABLE_S
from taxigui.model import Plan, Point, Scenario
from taxigui.model.times import day_clock

_MAP_WIDTH, _MAP_TALLEST, _MAP_MARGIN = 1000, 640, 44
_FULL_DISC_S = 120
_TIME_STEPS_S = (60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200)


class MapFigure:
    """The airport, each link as wide as it is busy, and a disc wherever time is lost."""

    width = _MAP_WIDTH

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        network = self.network = scenario.network
        points = [n.point for n in network.nodes] + [p for r in network.runways for p in r.centerline]
        xs, ys = zip(*(points or [(0.0, 0.0)]), strict=True)
        across, up = max(max(xs) - min(xs), 1), max(max(ys) - min(ys), 1)
        self.scale = min((_MAP_WIDTH - 2 * _MAP_MARGIN) / across, (_MAP_TALLEST - 2 * _MAP_MARGIN) / up)
        self.height = round(up * self.scale) + 2 * _MAP_MARGIN
        self._centre = ((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2)
        self.bar_m = round_step(_MAP_WIDTH / self.scale / 12)
        self._uses = Counter(tuple(sorted(pair)) for m in plan.movements for pair in pairwise(m.nodes))
        self._delays = {link: s for link, s in delay_by_link(scenario, plan).items() if s >= NOTICEABLE_S}
        self.most_uses = max(self._uses.values(), default=0)
        self.most_delay_s = max(self._delays.values(), default=0)

    def at(self, point: Point) -> Point:
        x, y = (point[0] - self._centre[0]) * self.scale, (point[1] - self._centre[1]) * self.scale
        return round(self.width / 2 + x, 1), round(self.height / 2 - y, 1)

    def line(self, points: Iterable[Point]) -> str:
        return "M" + " ".join("{:g},{:g}".format(*self.at(point)) for point in points)

    def link(self, nodes: Iterable[str]) -> str:
        return self.line(self.network.node[node].point for node in nodes)

    def used_links(self) -> Iterator[tuple[str, float]]:
        for pair, count in self._uses.items():
            yield self.link(pair), round(0.8 + 3.7 * count / self.most_uses, 1)

    def delays(self) -> Iterator[tuple[Point, float, float]]:
        """Centre, radius and seconds, the largest first so that it hides none."""
        for pair, seconds in sorted(self._delays.items(), key=lambda item: -item[1]):
            a, b = (self.network.node[node] for node in pair)
            radius = max(2.0, 11 * math.sqrt(seconds / max(self.most_delay_s, _FULL_DISC_S)))
            yield self.at(((a.x + b.x) / 2, (a.y + b.y) / 2)), round(radius, 1), seconds

    def end_labels(self) -> Iterator[tuple[Point, str]]:
        for end in self.network.end:
            near, far = self.network.course(end)
            beyond = 20 / self.scale / math.dist(near, far)
            yield self.at((near[0] + (near[0] - far[0]) * beyond, near[1] + (near[1] - far[1]) * beyond)), end


class Axes:
    """Time across, and a count upward."""

    width, height, left, right, top, bottom = 1000, 190, 36, 976, 10, 164

    def __init__(self, start_s: float, end_s: float, counts: Sequence[int]) -> None:
        self._start_s, self._span_s = start_s, max(end_s - start_s, 60)
        most = max(counts, default=0) or 1
        self._step = max(1, round(round_step(most / 4)))
        self._most = math.ceil(most / self._step) * self._step

    def x(self, time_s: float) -> float:
        return round(self.left + (self.right - self.left) * (time_s - self._start_s) / self._span_s, 1)

    def y(self, count: float) -> float:
        return round(self.bottom - (self.bottom - self.top) * count / self._most, 1)

    def count_ticks(self) -> range:
        return range(0, self._most + 1, self._step)

    def time_ticks(self) -> Iterator[tuple[float, str]]:
        least = self._span_s / 12
        step = next((s for s in _TIME_STEPS_S if s >= least), math.ceil(least / 86_400) * 86_400)
        for n in range(
            math.ceil(self._start_s / step), math.floor((self._start_s + self._span_s) / step) + 1
        ):
            yield self.x(n * step), day_clock(n * step, brief=True)

    def stairs(self, steps: Steps) -> str:
        rises = (f"H{self.x(t):g}V{self.y(n):g}" for t, n in zip(steps.times_s, steps.counts, strict=True))
        return f"M{self.left},{self.bottom}{''.join(rises)}H{self.right}"


def round_step(least: float) -> float:
    """The smallest 1, 2 or 5 times a power of ten that is at least this."""
    unit = 10.0 ** math.floor(math.log10(least))
    return next(unit * step for step in (1, 2, 5, 10) if unit * step >= least)


def moved_apart(pixels: Iterable[Point], gap: float = 24) -> list[Point]:
    """Move each point to the right until it hides none before it."""
    placed: list[Point] = []
    for x, y in pixels:
        while any(math.dist((x, y), other) < gap for other in placed):
            x += 3
        placed.append((x, y))
    return placed
