"""The figures of a whole plan, worked out between frames."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, Signal

from taxigui.analysis.series import Steps, delay_by_link, queues
from taxigui.analysis.slack import Pace, Slowdown
from taxigui.gui.state.document import Document
from taxigui.gui.state.gradual import Gradual
from taxigui.gui.state.inputs import Outcome
from taxigui.model import Plan

Series = tuple[NDArray[np.float64], NDArray[np.float64]]
_FLIGHTS_AT_ONCE = 8


@dataclass(frozen=True, eq=False)
class Findings:
    """`queues` has the times and counts of each field of `Queues`."""

    outcome: Outcome
    slowdowns: dict[str, list[Slowdown]]
    delays_s: dict[tuple[str, str], float]
    queues: dict[str, Series]


class Study(QObject):
    """It works only when asked, so hidden views cost nothing."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._findings: Findings | None = None
        self._work = Gradual(self)
        self._work.finished.connect(self._take)
        document.plan_changed.connect(self._note_plan)

    @property
    def is_working(self) -> bool:
        return self._work.is_running

    def findings(self) -> Findings | None:
        """For a moment after a new plan these are still the last one's. `changed` follows."""
        outcome, held = self._document.outcome, self._findings
        if outcome and not self.is_working and not (held and held.outcome is outcome):
            self._work.start(_studied(outcome))
        return held

    def _note_plan(self) -> None:
        if self._document.outcome is None:
            self._work.stop()
            self._findings = None
        self.changed.emit()

    def _take(self, findings: Findings) -> None:
        self._findings = findings
        self.changed.emit()


def _studied(outcome: Outcome) -> Iterator[Findings | None]:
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
        for name, steps in vars(queues(scenario, some)).items():
            parts[name].append(steps)
    yield Findings(outcome, slow, dict(delays), {name: _summed(steps) for name, steps in parts.items()})


def _summed(parts: list[Steps]) -> Series:
    times, at = np.unique(np.concatenate([steps.times_s for steps in parts]), return_inverse=True)
    changes = np.concatenate([np.diff(steps.counts, prepend=0) for steps in parts])
    return times, np.cumsum(np.bincount(at, changes), dtype=float)
