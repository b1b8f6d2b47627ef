"""The figures of the plan or the day that is shown, worked out between frames."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, Signal

from taxigui.analysis.series import Queues, Steps, delay_by_link, queues, steps
from taxigui.analysis.slack import Pace, Slowdown
from taxigui.gui.state.day import SimulatedDay
from taxigui.gui.state.gradual import Gradual
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.state.workspace import Workspace
from taxigui.model import Plan

Series = tuple[NDArray[np.float64], NDArray[np.float64]]
_FLIGHTS_AT_ONCE = 8


@dataclass(frozen=True, eq=False)
class ShownFigures:
    """`queues` has the times and counts of each field of `Queues`."""

    outcome: CheckedPlan
    slowdowns: dict[str, list[Slowdown]]
    delays_s: dict[tuple[str, str], float]
    queues: dict[str, Series]


class Study(QObject):
    """It works only when asked, so hidden views cost nothing."""

    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject, pane: int = 0) -> None:
        super().__init__(parent)
        self._workspace, self._pane = workspace, pane
        self._findings: ShownFigures | None = None
        self._work = Gradual(self)
        self._work.finished.connect(self._take)
        workspace.shown_changed.connect(self._note_plan)

    @property
    def is_working(self) -> bool:
        return self._work.is_running

    def findings(self) -> ShownFigures | None:
        """Return the figures of what the map shows.

        For a moment after a new plan these are still the last one's. `changed` follows.
        """
        outcome, held = self._workspace.on_map(self._pane), self._findings
        if outcome and not self.is_working and not (held and held.outcome is outcome):
            self._work.start(
                _studied_day(outcome) if isinstance(outcome, SimulatedDay) else _studied(outcome)
            )
        return held

    def _note_plan(self) -> None:
        shown, held = self._workspace.on_map(self._pane), self._findings
        if (
            shown is None
            or isinstance(shown, SimulatedDay)
            or (held and isinstance(held.outcome, SimulatedDay))
        ):
            self._work.stop()
            self._findings = None
        self.changed.emit()

    def _take(self, findings: ShownFigures) -> None:
        self._findings = findings
        self.changed.emit()


def _studied(outcome: CheckedPlan) -> Iterator[ShownFigures | None]:
    scenario, plan = outcome.scenario, outcome.result.plan
    pace, slow, delays = (
        Pace(scenario),
        dict[str, list[Slowdown]](),
        defaultdict[tuple[str, str], float](float),
    )
    parts: dict[str, list[Steps]] = defaultdict(list)
    for first in range(0, len(plan.movements) + 1, _FLIGHTS_AT_ONCE):
        yield None
        some = Plan(plan.movements[first : first + _FLIGHTS_AT_ONCE])
        slow |= {movement.flight: pace.slowdowns(movement) for movement in some.movements}
        for link, lost_s in delay_by_link(scenario, some).items():
            delays[link] += lost_s
        for name, part in vars(queues(scenario, some)).items():
            parts[name].append(part)
    yield ShownFigures(outcome, slow, dict(delays), {name: _summed(each) for name, each in parts.items()})


def _studied_day(day: SimulatedDay) -> Iterator[ShownFigures | None]:
    """Work out a simulated day's figures, in steps, from its recorded waits.

    Measured against the speed limits, a pilot's own pace would count as waiting.
    """
    slow, delays = dict[str, list[Slowdown]](), defaultdict[tuple[str, str], float](float)
    for name, operated in day.operated.items():
        yield None
        nodes, slow[name] = operated.movement.nodes, []
        for start_s, seconds, node, *_ in operated.waits:
            if start_s >= operated.movement.start_s and node in nodes[1:]:
                index = nodes.index(node, 1)
                slow[name].append(Slowdown(2 * index, 2 * index + 1, start_s, start_s + seconds, seconds))
                link = day.scenario.network.link[nodes[index - 1], node]
                delays[link.source, link.target] += seconds
    departures = [each for each in day.operated.values() if each.flight.is_departure]
    counts = Queues(
        under_way=steps(timing[:2] for timing in day.timings.values()),
        held=steps((each.ready_s, each.start_s) for each in departures),
        waiting=steps((each.start_s, each.end_s) for waits in slow.values() for each in waits),
        for_takeoff=steps((o.movement.end_s - o.delay_s, o.movement.end_s) for o in departures),
    )
    yield ShownFigures(
        day, slow, dict(delays), {name: _summed([part]) for name, part in vars(counts).items()}
    )


def _summed(parts: list[Steps]) -> Series:
    times, at = np.unique(np.concatenate([part.times_s for part in parts]), return_inverse=True)
    changes = np.concatenate([np.diff(part.counts, prepend=0) for part in parts])
    return times, np.cumsum(np.bincount(at, changes), dtype=float)
