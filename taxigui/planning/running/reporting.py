"""Turns the planners' drafts into results. Only a plan that the checker passes becomes a result."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NoReturn

from taxigui.analysis.lateness import wider_gaps
from taxigui.analysis.metrics import summed
from taxigui.checker import Violation
from taxigui.errors import InputError
from taxigui.model import Plan, Result, Scenario, Status
from taxigui.model.result import BASELINES, Totals
from taxigui.planning.bounds.runways import runway_bound, unimpeded_bound
from taxigui.planning.problem import Problem
from taxigui.planning.running.lateness import clashes, narrower_gaps, serving_gaps
from taxigui.planning.running.run import Draft, PlannerRun

# Checking may take at most about this share of the time.
_CHECKING_SHARE = 0.1
# But a plan with only this share of the delay, or of the lateness, is not kept waiting.
_FAR_BETTER = 0.5
# While flights are late, this share of the time is kept for finding a gap that would serve.
_NARROWING_SHARE = 0.15
_NARROWING_S = 3.0


class UnsafePlanError(RuntimeError):
    """A planner's fault: its first plan broke a rule."""


def refuse_first_plan(scenario: Scenario, violations: list[Violation]) -> NoReturn:
    """Raise the error for a first plan that broke a rule.

    A turn that is too tight is the map's fault, and anything else the planner's.
    """
    if scenario.rules.is_realistic and all(found.rule == 3 for found in violations):
        advice = "the links there turn more tightly than an aircraft can; redraw or close them"
        raise InputError(*(f"flight {v.flights[0]} {v.cause} at {v.place}: {advice}" for v in violations))
    raise UnsafePlanError(f"the planner's first plan was not safe: {violations[0]}")


def _excess(draft: Draft) -> float:
    return sum(track.excess for track in draft.tracks)


def _runway_bound(problem: Problem, late: frozenset[int]) -> float:
    jobs = problem.layout.jobs
    on_time = [job for job in jobs if job.index not in late]
    return runway_bound(problem, on_time) + unimpeded_bound(jobs[job] for job in sorted(late))


class Reporter:
    """Has a run's drafts checked, and builds a result with its status from each that passes."""

    def __init__(self, run: PlannerRun, method: str) -> None:
        self.run = run
        self.method = method
        self.result: Result | None = None
        self._passed = Draft([], -math.inf)
        self._waiting: Draft | None = None
        self._next_check_s = 0.0
        self._check_s = 0.0
        self._runway_bound = lru_cache(1)(_runway_bound)

    def offer(self, draft: Draft) -> Result | None:
        """Check the draft and return a new result, or None if it is not new or must wait to be checked."""
        budget, is_first = self.run.budget, self.result is None
        self._waiting = None if draft == self._passed else draft
        is_far_better = _excess(draft) < _FAR_BETTER * _excess(self._passed)
        due = budget.elapsed_s >= self._next_check_s or is_far_better or draft.tracks == self._passed.tracks
        result = self._check() if due else None
        budget.reserved_s = 1.2 * self._check_s
        if not is_first and any(track.late for track in draft.tracks):  # a better start comes before that
            budget.reserved_s += self._narrowing_s()
        return result

    def finish(self) -> Result:
        self._check()
        assert self.result is not None
        result, notices = self.result, []
        if result.late and self.method not in BASELINES:
            result = replace(result, serving_gaps=self._narrowed_gaps())
            notices = [self._verdict(result), *clashes(self.run.problem, self._passed.tracks)]
        notices += dict.fromkeys([*self.run.notices, *self.run.pool.faults])
        return replace(result, notices=tuple(notices), solve_s=self.run.budget.elapsed_s)

    def _check(self) -> Result | None:
        draft, self._waiting, budget = self._waiting, None, self.run.budget
        if draft is None:
            return None
        began = budget.elapsed_s
        plan, violations = self.run.checked(draft.tracks)
        if violations:
            if self.result is None:
                refuse_first_plan(self.run.problem.scenario, violations)
            self.run.notices.append("A later plan failed the safety check and was dropped.")
            return None
        self._passed, self.result = draft, self._result(draft, plan)
        self._check_s = max(self._check_s, budget.elapsed_s - began)
        self._next_check_s = max(self._next_check_s, began + (budget.elapsed_s - began) / _CHECKING_SHARE)
        return self.result

    def _result(self, draft: Draft, plan: Plan) -> Result:
        problem, now = self.run.problem, self.run.budget.elapsed_s
        sums = summed(self.run.shares)
        bound = self._bound(draft, sums)
        if not self.run.proves(sums.cost, bound):
            self._report_impossible(bound)
            bound = unimpeded_bound(problem.layout.jobs)
        status = self._status(draft, sums, bound)
        return Result(
            status=status,
            method=self.method,
            plan=plan,
            **vars(sums),
            # What is left above the cost is rounding.
            lower_bound=sums.cost if status == "optimal" else min(bound, sums.cost),
            first_plan_s=self.result.first_plan_s if self.result else now,
            solve_s=now,
            serving_gaps=serving_gaps(problem, draft.tracks),
            periods=draft.periods,
        )

    def _status(self, draft: Draft, sums: Totals, bound: float) -> Status:
        if self.method in BASELINES:
            return "baseline"
        if sums.late:
            return "infeasible" if draft.bound == math.inf else "late"
        return "optimal" if self.run.proves(bound, sums.cost) else "feasible"

    def _bound(self, draft: Draft, sums: Totals) -> float:
        """Return the bound on all plans in which no other flights are late than in this one."""
        if not sums.late:
            return draft.bound
        unimpeded = unimpeded_bound(self.run.problem.layout.jobs)
        if self.result is None and self.method not in BASELINES and not draft.periods:
            return unimpeded  # a first plan must not wait
        late = frozenset(track.job.index for track in draft.tracks if track.late)
        kept = sum(delay for group, delay in draft.delays.items() if late.isdisjoint(group))
        return max(unimpeded + kept, self._runway_bound(self.run.problem, late))

    def _report_impossible(self, bound: float) -> None:
        self.run.notices.append(
            f"A lower bound of {bound:,.1f} was above the cost of a checked plan, so it was dropped. "
            "That is a fault in taxigui; the plan is safe all the same."
        )

    def _narrowing_s(self) -> float:
        return min(_NARROWING_S, _NARROWING_SHARE * self.run.budget.time_limit)

    def _narrowed_gaps(self) -> tuple[float, float] | None:
        run, tracks = self.run, self._passed.tracks
        gaps = serving_gaps(run.problem, tracks)
        run.budget.reserved_s = 0.0
        if gaps is None or run.budget.over() or not run.narrows_gaps:
            return gaps
        if not run.pool.has_room:
            run.pool.cancel()
        effort = run.budget.effort(min(self._narrowing_s(), 0.1 * len(tracks)) * 0.6)
        packed = [track.pack() for track in tracks]
        return (
            run.pool.result(narrower_gaps, packed, gaps, run.seed(), effort, seconds=effort.seconds) or gaps
        )

    def _verdict(self, result: Result) -> str:
        rules, count = self.run.problem.scenario.rules, len(result.late)
        plans = "No plan has" if result.status == "infeasible" else "No plan was found in the time that has"
        verdict = f"{plans} every flight on time, so {count} {'is' if count == 1 else 'are'} late."
        if result.serving_gaps is None:
            return verdict
        return f"{verdict} {wider_gaps(rules, result.serving_gaps)}"
