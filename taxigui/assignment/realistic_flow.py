"""Chooses the flow under the realistic profile, in which close parallel runways can work side by side."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, product

from taxigui.assignment.flow import Ends, FlowChooser
from taxigui.assignment.paths import OPPOSED, Use, clash
from taxigui.assignment.reach import StandReach
from taxigui.assignment.spacing import Spacing
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.motion.strips import Strip

Flow = Mapping[str, Ends]
# Queues grow quickly once a runway is needed for more of the hour than this.
_BUSY_SHARE = 0.7
_WORTH_ADDING = 0.95


class RealisticFlows(FlowChooser):
    def __init__(self, reach: StandReach) -> None:
        super().__init__(reach)
        network = reach.network
        self._spacing = Spacing(network, reach.rules)
        self._middle = sum(complex(*stand.point) for stand in network.stands) / len(network.stands)

    def relieved(
        self, flow: Flow, hours: Sequence[Mapping[str, int]], kinds: Sequence[str]
    ) -> dict[str, Ends]:
        """Add ends for these `kinds` to the flow, while one of the `hours` is too busy and an end helps."""
        for share, may_mix in ((_BUSY_SHARE, False), (1, True)):
            while options := list(self._wider(flow, partial(self._excess, hours, share), kinds, may_mix)):
                flow = min(options, key=lambda option: option[0])[1]
        return dict(flow)

    def _wider(
        self, flow: Flow, excess: Callable[[Flow], float], kinds: Sequence[str], may_mix: bool
    ) -> Iterator[tuple[tuple[float, ...], Flow]]:
        """Yield each flow with one more end that helps, with its rank.

        Only with `may_mix` may the new end cross or share one in use.
        """
        now = excess(flow)
        for kind in kinds if now else ():
            for end in self._taxi_s[kind]:
                clashes = [clash(self._network, (kind, end), use) for use in _uses(flow)]
                mixes = any(clashes) or any(end in ends for ends in flow.values())
                if end in flow[kind] or OPPOSED in clashes or (mixes and not may_mix):
                    continue
                wider = {**flow, kind: (*flow[kind], end)}
                if (left := excess(wider)) <= _WORTH_ADDING * now:
                    yield (
                        (any(clashes), self._misplaced(wider), round(left, 1), self._cost(kind, (end,))),
                        wider,
                    )

    def _excess(self, hours: Sequence[Mapping[str, int]], share: float, flow: Flow) -> float:
        return sum(max(0, self._spacing.busiest_share(flow, hour) - share) for hour in hours)

    def _rank(self, flow: tuple[Ends, Ends]) -> tuple[int, int, float]:
        runways, hindered, cost = super()._rank(flow)
        by_kind = {DEPARTURE: flow[0], ARRIVAL: flow[1]}
        clashes = sum(bool(clash(self._network, *pair)) for pair in combinations(_uses(by_kind), 2))
        return runways, hindered + self._misplaced(by_kind) + clashes, cost

    def _misplaced(self, flow: Flow) -> int:
        """Count the close pairs that depart from the outer runway, so that queues cross the landings."""
        return sum(
            self._spacing.lie(depart, arrive).is_close_parallel and self._out_m(depart) > self._out_m(arrive)
            for depart, arrive in product(flow[DEPARTURE], flow[ARRIVAL])
        )

    def _out_m(self, end: str) -> float:
        return abs(Strip(self._network, end).locate(self._middle).imag)


def _uses(flow: Flow) -> list[Use]:
    return [(kind, end) for kind, ends in flow.items() for end in ends]
