"""Solving the document in the background."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from taxigui.analysis.baselines import is_fair_to_compare
from taxigui.gui.state.document import Document
from taxigui.gui.state.inputs import CheckedPlan, Inputs, Previous, Settings
from taxigui.gui.state.jobs import BackgroundJob
from taxigui.gui.tasks.common_ground import CommonGround
from taxigui.gui.tasks.planning import baseline, lateness_explained, outcomes, packed_outcomes
from taxigui.gui.tasks.standby import Standby
from taxigui.model.result import BASELINES
from taxigui.processes import Worker, WorkerError

_SPARE_AFTER_MS = 1000  # a worker that is starting would slow the first plan
_BASELINE_AFTER_MS = 1500  # another edit may follow, and would end the worker that it takes
_NEXT_FRAME_MS = 40  # so that showing a plan and sending it off again do not make one long stall
GRACE_S = 20.0  # how long a solve may stay silent past its time limit


class Step(NamedTuple):
    time_s: float
    cost: float
    bound: float


class Planner(QObject):
    """Each better plan goes into the document as it comes, so stopping or a crash loses none.

    `problem` says why the last edit could not be re-planned; a solve that was asked for signals `failed`.
    `rehearse` works out, in steps, what the first frame of a plan will need.
    """

    state_changed = Signal()
    history_changed = Signal()
    replanned = Signal(object, object)  # the outcomes before and after
    failed = Signal(object)

    def __init__(
        self,
        document: Document,
        standby: Standby,
        rehearse: Callable[[CheckedPlan], Iterator[None]],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self.settings = self.running_settings = Settings()
        self.follows_edits = True
        self.history: list[Step] = []
        self.baseline_problem = ""
        self.problem: Exception | None = None
        self.job = BackgroundJob(self, standby, digest=self._made_ready, plans=True)
        self.baseline_job, self.explaining_job = BackgroundJob(self, standby), BackgroundJob(self, standby)
        self.is_overdue = False
        self._document, self._inputs = document, document.inputs
        self._previous: Previous | None = None
        self._standby = standby
        self._common: CommonGround | None = None  # that of the running job, if its results are packed
        self._last_sent: tuple[Worker | None, CommonGround | None] = None, None
        self._is_unasked = False
        self._since_start = QElapsedTimer()
        self._plan_settings: Settings | None = None
        self._rank_to_match: tuple[int, float] | None = None
        self._after_edit = QTimer(self, singleShot=True, interval=0)
        self._after_edit.timeout.connect(self._follow_edit)
        self._rehearse = rehearse
        self._after_replan = QTimer(self, singleShot=True, interval=_BASELINE_AFTER_MS)
        self._after_replan.timeout.connect(self._catch_up)
        self._after_plan = QTimer(self, singleShot=True, interval=_NEXT_FRAME_MS)
        self._after_plan.timeout.connect(self.find_baseline)
        self._after_plan.timeout.connect(self.state_changed)
        self._watchdog = QTimer(self, singleShot=True)
        self._watchdog.timeout.connect(self._handle_overrun)
        self._spare = QTimer(self, singleShot=True, interval=_SPARE_AFTER_MS)
        self._spare.timeout.connect(lambda: standby.prepare())
        self.job.progressed.connect(self._take)
        self.job.finished.connect(self._finish)
        self.job.failed.connect(self._fail)
        self.job.running_changed.connect(self.state_changed)
        self.baseline_job.running_changed.connect(self.state_changed)
        self.baseline_job.finished.connect(document.set_baseline)
        self.baseline_job.failed.connect(self._note_baseline_failure)
        self.explaining_job.finished.connect(self._add_notices)
        document.about_to_change.connect(self._drop_work)
        document.edited.connect(self._note_edit)

    @property
    def can_solve(self) -> bool:
        return bool(self._document.inputs.flights_to_plan) and not self.job.is_running

    @property
    def is_planning(self) -> bool:
        return self.job.is_running or self._after_edit.isActive()

    @property
    def is_busy(self) -> bool:
        awaits_baseline = self._after_replan.isActive() or self._after_plan.isActive()
        return self.is_planning or self.baseline_job.is_running or awaits_baseline

    @property
    def elapsed_s(self) -> float:
        return self._since_start.elapsed() / 1000

    def set_following(self, follows_edits: bool) -> None:
        self.follows_edits = follows_edits
        self.state_changed.emit()

    def solve(self, time_limit_s: float | None = None) -> None:
        if self.can_solve:
            self._start(replace(self.settings, time_limit_s=time_limit_s or self.settings.time_limit_s))

    def replan(self, keep_until_s: float | None = None) -> None:
        """Plan again from the plan in hand, keeping all that it can, or else all before a time."""
        self.stop()
        inputs, outcome = self._document.planned_inputs, self._document.outcome
        if inputs is None or outcome is None:
            self.solve()
        elif self.can_solve:
            self._start(replace(self.settings, method="auto"), Previous(inputs, outcome, keep_until_s))

    def find_baseline(self) -> None:
        """Solve the baseline in the background, if the plan is to be shown beside one."""
        document = self._document
        if not document.outcome or not is_fair_to_compare(document.outcome.scenario.rules):
            self.baseline_problem = ""
        elif not document.baseline and not self.baseline_job.is_running:
            self.baseline_problem = ""
            self.baseline_job.start(baseline, document.outcome.scenario)
            self._spare.start()

    def stop(self) -> None:
        self.job.collect()
        self._drop_work()
        self._spare.start()
        self.state_changed.emit()

    def interrupt(self) -> None:
        """Stop, and have the late flights of the plan in hand explained."""
        self.stop()
        self._explain_lateness()

    def close(self) -> None:
        self.job.stop()
        self.stop()
        self._spare.stop()

    def _start(self, settings: Settings, previous: Previous | None = None) -> None:
        self._after_edit.stop()
        self.explaining_job.stop()
        self._inputs, self.running_settings, self._previous = self._document.inputs, settings, previous
        self._rank_to_match = None if previous else self._rank_of_same_solve()
        self.problem, self._is_unasked, self.history = None, False, []
        self._since_start.start()
        self._watch()
        (worker, common), self._last_sent = self._last_sent, (None, None)
        self._common = common if previous and self._standby.has_planner(worker) else None
        if self._common:
            self.job.start(packed_outcomes, self._common.packed((self._inputs, settings, previous)))
        else:
            self.job.start(outcomes, self._inputs, settings, previous)
        self.history_changed.emit()

    def _drop_work(self) -> None:
        self.job.stop()
        self.baseline_job.stop()
        self.explaining_job.stop()
        for timer in (self._after_edit, self._after_replan, self._after_plan, self._watchdog):
            timer.stop()
        self.problem = None

    def _watch(self) -> None:
        """The first plan's time tells how slow this problem is to check and explain."""
        left_s = max(self.running_settings.time_limit_s - self.elapsed_s, 0)
        first_s = self.history[0].time_s if self.history else 0
        self.is_overdue = False
        self._watchdog.start(min(round(1000 * (left_s + GRACE_S + 3 * first_s)), 2**31 - 1))

    def _handle_overrun(self) -> None:
        """Stop a solver that has run far past its limit.

        A first plan may rightly take longer than the limit, so only the user ends the wait for one.
        """
        self.job.collect()
        if not self.job.is_running or self._watchdog.isActive():
            return
        if self.history:
            self.job.stop()
            self._fail(WorkerError("the solver ran far past its time limit, and was stopped"))
        else:
            self.is_overdue = True
            self.state_changed.emit()

    def _explain_lateness(self) -> None:
        outcome = self._document.outcome
        if outcome and self._document.has_current_plan:
            result = outcome.result
            if result.late and not result.notices and result.method not in BASELINES:
                self.explaining_job.start(lateness_explained, outcome)

    def _add_notices(self, notices: tuple[str, ...]) -> None:
        if outcome := self._document.outcome:
            explained = replace(outcome, result=replace(outcome.result, notices=notices))
            self._document.set_plan(self._document.inputs, explained)

    def _note_edit(self) -> None:
        if self.follows_edits:
            self._after_edit.start()
            self.state_changed.emit()

    def _follow_edit(self) -> None:
        if self._document.is_planned_for(self._document.inputs):
            self.find_baseline()
        elif self.can_solve:
            inputs, earlier = self._document.inputs, self._document.planned_inputs
            is_alike = earlier is not None and _scope(earlier) == _scope(inputs)
            if self.settings.method == "auto" and is_alike and not self._document.is_unsafe:
                self.replan()
            else:
                self.solve()
            self._is_unasked = True
        self.state_changed.emit()

    def _made_ready(self, sent: Any) -> Generator[None, None, CheckedPlan]:
        outcome: CheckedPlan = self._common.unpacked(sent) if self._common else sent
        outcome = outcome.sharing(self._inputs.network, self._document.outcome)
        yield
        yield from self._rehearse(outcome)
        return outcome

    def _take(self, outcome: CheckedPlan) -> None:
        document, result = self._document, outcome.result
        self._last_sent = self.job.worker, CommonGround(self._inputs, outcome)
        self.history.append(Step(result.solve_s, result.cost, result.lower_bound))
        self._watch()
        self.history_changed.emit()
        if self._rank_to_match and self._rank_to_match < _rank(outcome):
            return
        self._plan_settings, self._rank_to_match = None if self._previous else self.running_settings, None
        if document.outcome is None or document.outcome.scenario is not outcome.scenario:
            self.baseline_job.stop()
        document.set_plan(self._inputs, outcome)
        if not self._previous:
            self._after_plan.start()
        if not self._spare.isActive():
            self._spare.start()

    def _finish(self) -> None:
        if self._previous:
            self.replanned.emit(self._previous.outcome, self._document.outcome)
            self._after_replan.start()
            self.state_changed.emit()

    def _catch_up(self) -> None:
        self.find_baseline()
        self._spare.start()
        self.state_changed.emit()

    def _fail(self, error: Exception) -> None:
        self._spare.start()
        if self._is_unasked and not self._document.has_current_plan:
            self.problem = error
            self.state_changed.emit()
        else:
            self._explain_lateness()
            self.failed.emit(error)

    def _rank_of_same_solve(self) -> tuple[int, float] | None:
        """Return the rank that a new plan must match to be shown, if this solve repeats the last.

        Solving again in the same way can only improve the plan; another method or seed shows its own.
        """
        held, before, now = self._document.outcome, self._plan_settings, self.running_settings
        is_repeat = before is not None and (before.method, before.seed) == (now.method, now.seed)
        return _rank(held) if held and is_repeat and self._document.has_current_plan else None

    def _note_baseline_failure(self, error: Exception) -> None:
        self.baseline_problem = f"There is no baseline to compare with: {error}"
        self.state_changed.emit()


def _scope(inputs: Inputs) -> tuple[object, ...]:
    """Return the inputs that must be the same for one plan to be a start for the next."""
    return inputs.part("time span"), inputs.rules.profile


def _rank(outcome: CheckedPlan) -> tuple[int, float]:
    return len(outcome.result.late), round(outcome.result.cost, 2)
