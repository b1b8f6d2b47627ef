"""The figures of a whole plan, worked out between frames."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, Signal

from taxigui.analysis.series import delay_by_link, queues
from taxigui.analysis.slack import Pace, Slowdown
from taxigui.gui.state.document import Document
from taxigui.gui.state.gradual import Gradual
from taxigui.gui.state.inputs import Outcome

Series = tuple[NDArray[np.float64], NDArray[np.float64]]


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
    pace, slow, delays = Pace(scenario), {}, delay_by_link(scenario, plan)
    for movement in plan.movements:
        yield None
        slow[movement.flight] = pace.slowdowns(movement)
    lengths = vars(queues(scenario, plan))
    yield None
    series = {name: (np.array(q.times_s), np.array(q.counts, dtype=float)) for name, q in lengths.items()}
    yield Findings(outcome, slow, delays, series)
