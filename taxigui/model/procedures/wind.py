"""Choosing the flow by the wind, as events."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from taxigui.model.events import Event
from taxigui.model.limits import LATEST_S
from taxigui.model.network import Network
from taxigui.model.procedures.flows import OperatedFlow
from taxigui.model.records import Observation

OBSERVATION_LASTS_S = 3 * 3600
# Changing flow is costly, so a preferred one is taken up again only once the wind has allowed it for so long.
_SETTLED_S = 1800.0


class FlowSpell(NamedTuple):
    """A time in one flow. `is_beyond_limits` if the wind was then too strong for every flow."""

    flow: OperatedFlow
    start_s: float
    end_s: float
    is_beyond_limits: bool

    def events(self) -> tuple[Event, Event]:
        until_s = self.end_s if self.end_s < math.inf else None
        depart, arrive = " ".join(self.flow.depart), " ".join(self.flow.arrive)
        return Event("depart", self.start_s, until_s, depart), Event("arrive", self.start_s, until_s, arrive)


def flow_spells(
    network: Network, flows: Sequence[OperatedFlow], observations: Sequence[Observation]
) -> list[FlowSpell]:
    """Divide the day into spells, each with the flow that the wind allows.

    The flows are in order of preference. The first spell begins at time 0, and the last has no end.
    """
    chosen: list[tuple[float, OperatedFlow, bool]] = []
    allowed_since = dict.fromkeys(flows, -math.inf)
    for wind in observations:
        excess = {flow: flow.excess_wind_mps(network, wind.from_deg, wind.speed_mps) for flow in flows}
        for flow in flows:
            allowed_since[flow] = math.inf if excess[flow] else min(allowed_since[flow], wind.time_s)
        least, current = min(excess.values()), chosen[-1][1] if chosen else None
        best = [flow for flow in flows if excess[flow] == least]
        if current in best:
            best = [f for f in best if f == current or wind.time_s - allowed_since[f] >= _SETTLED_S]
        chosen.append((max(0.0, wind.time_s) if chosen else 0.0, best[0], least > 0))
    runs = [list(run) for _, run in groupby(chosen, lambda each: each[1])]
    ends_s = [*(run[0][0] for run in runs[1:]), math.inf]
    spells = (
        FlowSpell(run[0][1], run[0][0], end_s, any(beyond for _, _, beyond in run))
        for run, end_s in zip(runs, ends_s, strict=False)
    )
    return [spell for spell in spells if spell.start_s < min(spell.end_s, LATEST_S)]


def weather_events(observations: Sequence[Observation]) -> Iterator[Event]:
    """Yield an event for each spell of instrument weather.

    A report holds until the next, and for three hours at most.
    """
    nexts_s = [*(each.time_s for each in observations[1:]), math.inf]
    for is_instrument, run in groupby(zip(observations, nexts_s, strict=False), lambda p: p[0].is_instrument):
        reports = list(run)
        start_s, (last, next_s) = max(0.0, reports[0][0].time_s), reports[-1]
        if is_instrument and start_s < (end_s := min(next_s, last.time_s + OBSERVATION_LASTS_S)):
            yield Event("weather", start_s, end_s, "instrument")
