"""Rule 6, at every instant: between two changes of motion the closest approach has a closed form."""

from collections.abc import Iterator

import numpy as np

from taxigui.analysis.checker.overlaps import overlapping
from taxigui.analysis.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Movement, Plan, Scenario


class _Path:
    """Positions are complex numbers, east + north·j."""

    def __init__(self, place: dict[str, complex], movement: Movement) -> None:
        self.movement = movement
        self.places = np.repeat([place[node] for node in movement.nodes], 2)
        # Times that run backwards break rule 3; here they must only not break the interpolation.
        self.times = np.maximum.accumulate(np.array([movement.arrive_s, movement.leave_s]).T.ravel())

    def node_near(self, time: float) -> str:
        return self.movement.nodes[int(np.abs(self.times - time).argmin()) // 2]


def distance(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    needed = scenario.rules.min_distance_m
    if needed == 0:
        return
    slack = TOLERANCE_S * scenario.rules.max_speed_mps
    place = {node.id: complex(node.x, node.y) for node in scenario.network.nodes}
    paths = [_Path(place, movement) for movement in plan.movements]
    for i, j in overlapping([m.start_s for m in plan.movements], [m.end_s for m in plan.movements]):
        a, b = paths[i], paths[j]
        apart, time = _closest_approach(a, b)
        if apart < needed - slack:
            flights = (a.movement.flight, b.movement.flight)
            where = f"nodes {a.node_near(time)} and {b.node_near(time)}"
            yield Violation(6, flights, where, time, f"they are {apart:.1f} m apart; {needed:g} m is needed")


def _closest_approach(a: _Path, b: _Path) -> tuple[float, float]:
    times = np.concatenate([a.times, b.times])
    times.sort()
    times = np.minimum(np.maximum(times, max(a.times[0], b.times[0])), min(a.times[-1], b.times[-1]))
    offsets = np.interp(times, a.times, a.places) - np.interp(times, b.times, b.places)
    start, step = offsets[:-1], offsets[1:] - offsets[:-1]
    share = -(start * step.conj()).real / ((step * step.conj()).real + 1e-12)
    share = np.minimum(np.maximum(share, 0), 1)
    gaps = np.abs(start + share * step)
    worst = gaps.argmin()
    return float(gaps[worst]), float(times[worst] + share[worst] * (times[worst + 1] - times[worst]))
