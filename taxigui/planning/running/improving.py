"""Runs the large neighbourhood search in parallel, keeping all workers busy on slices of one plan."""

from typing import NamedTuple

from taxigui.planning.core.track import Track, unpack
from taxigui.planning.core.traffic import Tracks
from taxigui.planning.running.pool import Task
from taxigui.planning.running.run import PlannerRun
from taxigui.planning.search.merging import take
from taxigui.planning.search.polishing import polish, retime
from taxigui.planning.search.slices import SLICE_FLIGHTS, Slices
from taxigui.planning.search.tracing import stock_of

# Flights this long after a slice go with it, as obstacles. A conflict with any other is caught in merging.
_CONTEXT_S = 400.0
# With a work limit, tasks go out this many at a time and are merged in order, whatever the number of cores.
_BATCH = 4
_SMALL_GAIN_S = 10.0
_AFRESH_CHANCE = 0.8
# The first tasks on a slice gain the most, so together they take only this share of the time, within limits.
# Each further one is longer by a factor.
_FIRST_SHARE, _FIRST_TASK_S, _GROWTH, _LONGEST_TASK_S = 0.12, (0.05, 0.4), 1.6, 1.0
# A shorter task would spend most of its time on working out the true motions of its slice.
_TRUE_MOTION_S = 0.5
# CBC re-times long rows of flights in the last seconds. Before, that only hinders the annealing, unless
# flights are late: then it has every so many tasks.
_RETIMED_FLIGHTS, _LAST_S_A_FLIGHT, _LAST_SHARE, _RETIMING_EVERY = 300, 0.002, 0.08, 4
_FEW_LATE = 0.01
# Tasks that take off this share of their slices' delay, over the last few, are gaining quickly.
_QUICK_SHARE, _FADING = 0.08, 0.8


def is_timely(plan: Tracks) -> bool:
    """Return whether so few flights are late that they may yet be put on time."""
    return sum(track.late for track in plan.tracks.values()) <= _FEW_LATE * len(plan.tracks)


class _Sent(NamedTuple):
    jobs: list[int]
    seen: dict[int, Track]


class Improver:
    """Sends slices of the plan to the workers, and merges the improvements that come back."""

    def __init__(self, run: PlannerRun, traffic: Tracks, cbc: bool = True) -> None:
        self.run = run
        self.traffic = Tracks(traffic.layout, traffic.tracks.values())
        self.cbc = cbc
        self.fruitless = 0  # tasks in a row that gained next to nothing
        self._submitted = 0
        jobs = [job for job in run.problem.layout.jobs if not run.problem.is_over(job)]
        self._order = [job.index for job in sorted(jobs, key=lambda job: job.runway_time)]
        self._slices = Slices(self._order, run.rng, SLICE_FLIGHTS)
        self._long_slices = Slices(self._order, run.rng, _RETIMED_FLIGHTS)
        each_s = _FIRST_SHARE * run.budget.remaining_s * run.pool.size * SLICE_FLIGHTS / max(1, len(jobs))
        shortest_s, longest_s = _FIRST_TASK_S
        self._first_task_s = shortest_s if self._slices.are_one else min(max(shortest_s, each_s), longest_s)
        if stock_of(run.problem, remembers=True).tracer and not self._slices.are_one:
            self._first_task_s = _TRUE_MOTION_S
        self._recent_gain = self._recent_excess = 0.0
        self._pending: dict[Task, _Sent] = {}

    @property
    def settling(self) -> bool:
        """Whether the quick gains are over."""
        return self.fruitless > 0 or self._submitted > 2 * _BATCH

    @property
    def is_gaining(self) -> bool:
        """Whether the search still gains so quickly that it should have every core."""
        return self._recent_gain > _QUICK_SHARE * self._recent_excess

    @property
    def is_unfinished(self) -> bool:
        """Whether the search has yet to reach every flight, or was still gaining quickly at its last task."""
        is_early = bool(self._order) and self._slices.visits(self._order) < 1
        return (is_early or self.is_gaining) and self.fruitless < 2

    @property
    def stalled(self) -> bool:
        """Whether the search has ceased to gain. Once the windows are proved impossible, that ends it."""
        return self.fruitless > len(self._order) // 2

    def hand_out(self) -> None:
        """Give a task to each worker that has none."""
        budget = self.run.budget
        while self._order and budget.work_left > 0 and not budget.over() and self._has_room():
            self._submit()

    def step(self, *also: Task) -> bool:
        """Hand out tasks, wait for one of them or of `also`, and merge the results.

        Return False when the budget is spent.
        """
        budget, pool = self.run.budget, self.run.pool
        self.hand_out()
        if not self._pending:
            return bool(also) and pool.wait(*also)
        if budget.repeatable:
            finished = all(pool.wait(task) for task in self._pending)
        else:
            finished = pool.wait(*self._pending, *also)
        for task in [task for task in self._pending if task.done]:
            self._merge(task)
        return finished

    def _merge(self, task: Task) -> None:
        jobs, seen = self._pending.pop(task)
        excess = sum(seen[job].excess for job in jobs)
        gain = take(self.traffic, seen, [unpack(self.traffic.layout, entry) for entry in task.value or ()])
        if task.function is retime:
            self._long_slices.note(jobs, excess, gain)
            return
        self._slices.note(jobs, excess, gain)
        self._long_slices.renew(entry[0] for entry in task.value or ())
        self._recent_gain = _FADING * self._recent_gain + gain
        self._recent_excess = _FADING * self._recent_excess + excess
        self.fruitless = 0 if gain > _SMALL_GAIN_S else self.fruitless + 1

    def _has_room(self) -> bool:
        if self.run.budget.repeatable:
            return len(self._pending) < _BATCH
        return self.run.pool.has_room and (self.run.budget.remaining_s > 0.1)

    def _submit(self) -> None:
        run, tracks, gap_s = self.run, self.traffic.tracks, self.traffic.layout.longest_gap_s
        is_retiming = self._is_time_to_retime()
        busy = {job for sent in self._pending.values() for job in sent.jobs}
        worker = None if run.budget.repeatable else run.pool.next_worker
        jobs = (self._long_slices if is_retiming else self._slices).pick(tracks, busy, worker)
        since = min(min(tracks[job].job.earliest, tracks[job].start) for job in jobs) - gap_s
        seen = self.traffic.around(since, max(tracks[job].end for job in jobs) + gap_s + _CONTEXT_S)
        packed = [track.pack() for track in seen.values()]
        self._submitted += 1
        if is_retiming:
            effort = run.budget.effort(2 * _LONGEST_TASK_S)
            task = run.pool.submit(retime, packed, jobs, effort, seconds=effort.seconds)
        else:
            longest_s = _LONGEST_TASK_S * min(1, max(0.2, len(jobs) / SLICE_FLIGHTS))
            visits = min(20, self._slices.visits(jobs))
            effort = run.budget.effort(min(longest_s, self._first_task_s * _GROWTH**visits))
            afresh = self._slices.are_tired(jobs) and run.rng.random() < _AFRESH_CHANCE
            task = run.pool.submit(
                polish, packed, jobs, run.seed(), effort, self.cbc, afresh, seconds=effort.seconds
            )
        self._pending[task] = _Sent(jobs, seen)
        run.budget.work_left -= 1

    def _is_time_to_retime(self) -> bool:
        """Return whether the next task should be the retiming LP.

        It never is if one slice has all the flights, since such a task ends with retiming anyway.
        """
        budget = self.run.budget
        if not self.cbc or self._slices.are_one:
            return False
        last_s = min(
            _LAST_S_A_FLIGHT * len(self._order) / self.run.pool.size, _LAST_SHARE * budget.time_limit
        )
        if not budget.repeatable and budget.remaining_s < last_s:
            return True
        return (self._submitted + 1) % _RETIMING_EVERY == 0 and not is_timely(self.traffic)
