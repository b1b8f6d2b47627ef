"""The figures of a whole plan, worked out between frames."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from taxigui.analysis.series import Queues, Steps, delay_by_link, queues
from taxigui.analysis.slack import Slowdown, slowdowns
from taxigui.gui.state.document import Document
from taxigui.gui.state.inputs import Outcome
from taxigui.model import Plan

Series = tuple[NDArray[np.float64], NDArray[np.float64]]
_SLICE_MS, _BATCH = 4, 8


@dataclass(frozen=True, eq=False)
class Findings:
    """`queues` has the times and counts of each field of `Queues`. A hold is a delay on the stand's link."""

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
        self._work: Iterator[Findings | None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=1)
        self._timer.timeout.connect(self._work_a_little)
        document.plan_changed.connect(self._note_plan)

    @property
    def is_working(self) -> bool:
        return self._work is not None

    def findings(self) -> Findings | None:
        """For a moment after a new plan these are still the last one's. `changed` follows."""
        outcome = self._document.outcome
        if outcome and not self._work and (not self._findings or self._findings.outcome is not outcome):
            self._work = _studied(outcome)
            self._timer.start()
        return self._findings

    def _note_plan(self) -> None:
        if self._document.outcome is None:
            self._findings = self._work = None
        self.changed.emit()

    def _work_a_little(self) -> None:
        watch = QElapsedTimer()
        watch.start()
        for findings in self._work or ():
            if findings:
                self._findings, self._work = findings, None
                self.changed.emit()
            elif watch.elapsed() >= _SLICE_MS:
                self._timer.start()
                return


def _studied(outcome: Outcome) -> Iterator[Findings | None]:
    scenario, movements = outcome.scenario, outcome.result.plan.movements
    slow, parts = {}, []
    delays: dict[tuple[str, str], float] = defaultdict(float)
    for first in range(0, len(movements), _BATCH):
        batch = Plan(movements[first : first + _BATCH])
        slow.update({movement.flight: slowdowns(scenario, movement) for movement in batch.movements})
        parts.append(queues(scenario, batch))
        for link, seconds in delay_by_link(scenario, batch).items():
            delays[link] += seconds
        for movement in batch.movements:
            if (flight := scenario.flight[movement.flight]).is_departure:
                lead_in = scenario.network.link[movement.nodes[0], movement.nodes[1]]
                delays[lead_in.source, lead_in.target] += movement.start_s - flight.time
        yield None
    totals = {each.name: _summed([getattr(part, each.name) for part in parts]) for each in fields(Queues)}
    yield Findings(outcome, slow, dict(delays), totals)


def _summed(parts: list[Steps]) -> Series:
    times, where = np.unique([time for part in parts for time in part.times_s], return_inverse=True)
    changes = [b - a for part in parts for a, b in zip((0, *part.counts), part.counts, strict=False)]
    return times, np.cumsum(np.bincount(where, changes), dtype=float)
