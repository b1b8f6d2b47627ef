"""Keeping all workers busy on slices of one plan."""

from collections import deque
from statistics import fmean

from taxigui.planning.core.track import Track, unpack
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.running.pool import Task
from taxigui.planning.running.run import Run
from taxigui.planning.search.merging import merge
from taxigui.planning.search.polishing import polish

_SLICE_FLIGHTS = 64
# Flights this far from a slice go with it, as obstacles. A conflict with any other is caught in merging.
_CONTEXT_S = 900.0
# With a work limit, tasks go out this many at a time and are merged in order, whatever the number of cores.
_BATCH = 4
_SMALL_GAIN_S = 10.0
_AFRESH_CHANCE = 0.8
_SWEEPS = 4
_TASK_S = (0.2, 1.0)


class Improver:
    def __init__(self, run: Run, traffic: Traffic, cbc: bool = True) -> None:
        self.run = run
        self.traffic = traffic
        self.cbc = cbc
        self.fruitless = 0  # tasks in a row that gained next to nothing
        self._submitted = 0
        jobs = [job for job in run.problem.layout.jobs if not run.problem.is_over(job)]
        self._order = [job.index for job in sorted(jobs, key=lambda job: job.runway_time)]
        self._slices: deque[list[int]] = deque()
        self._pending: dict[Task, dict[int, Track]] = {}
        slices = max(1, len(self._order) // _SLICE_FLIGHTS)
        sweep_s = run.budget.remaining_s * run.pool.size / _SWEEPS
        longest_s = _TASK_S[1] * min(1, len(self._order) / _SLICE_FLIGHTS)
        self._task_s = max(_TASK_S[0], min(longest_s, sweep_s / slices))

    @property
    def settling(self) -> bool:
        """Whether the quick gains are over."""
        return self.fruitless > 0 or self._submitted > 2 * _BATCH

    @property
    def stalled(self) -> bool:
        """When the windows are proved impossible, the search can only end by ceasing to gain."""
        return self.fruitless > len(self._order) // 2

    def step(self, *also: Task) -> bool:
        """Wait for a task, its own or one of these, and merge what came. False when the budget is spent."""
        budget, pool = self.run.budget, self.run.pool
        while self._order and budget.work_left > 0 and not budget.over() and self._has_room():
            self._submit()
        if not self._pending:
            return bool(also) and pool.wait(*also)
        if budget.repeatable:
            finished = all(pool.wait(task) for task in self._pending)
        else:
            finished = pool.wait(*self._pending, *also)
        for task in [task for task in self._pending if task.done]:
            theirs = self._pending.pop(task)
            theirs.update((entry[0], unpack(self.traffic.layout, entry)) for entry in task.value or ())
            gain = merge(self.traffic, theirs)
            self.fruitless = 0 if gain > _SMALL_GAIN_S else self.fruitless + 1
        return finished

    def _has_room(self) -> bool:
        if self.run.budget.repeatable:
            return len(self._pending) < _BATCH
        return self.run.pool.has_room and (self.run.budget.remaining_s > 0.1)

    def _submit(self) -> None:
        if not self._slices:
            self._slices.extend(self._sweep())
        jobs, tracks = self._slices.popleft(), self.traffic.tracks
        margin = _CONTEXT_S + self.traffic.layout.longest_gap_s
        since = min(tracks[job].job.earliest for job in jobs) - margin
        until = max(tracks[job].end for job in jobs) + margin
        context = self.traffic.around(since, until)
        # The first tasks gain the most, so they are short, and their gain is seen soon.
        self._submitted += 1
        seconds = min(
            self._task_s * self._share_of_delay(jobs), 0.3 * self._submitted / self.run.pool.size + 0.1
        )
        effort = self.run.budget.effort(seconds)
        packed = [track.pack() for track in context.values()]
        afresh = self.fruitless > 0 and self.run.rng.random() < _AFRESH_CHANCE
        task = self.run.pool.submit(
            polish, packed, jobs, self.run.seed(), effort, self.cbc, afresh, seconds=effort.seconds
        )
        self._pending[task] = context
        self.run.budget.work_left -= 1

    def _share_of_delay(self, jobs: list[int]) -> float:
        """How delayed these flights are against all, within bounds."""
        here, overall = (
            fmean(self.traffic.tracks[job].excess for job in some) for some in (jobs, self._order)
        )
        return min(2.0, max(0.4, here / overall)) if overall > 0 else 1.0

    def _sweep(self) -> list[list[int]]:
        """All flights in slices, cut at new places each time, with the most delayed slices first."""
        order, tracks = self._order, self.traffic.tracks
        if len(order) <= 1.5 * _SLICE_FLIGHTS:
            return [order]
        cuts = [
            0,
            *range(self.run.rng.randrange(_SLICE_FLIGHTS) + _SLICE_FLIGHTS // 2, len(order), _SLICE_FLIGHTS),
        ]
        slices = [order[first:last] for first, last in zip(cuts, [*cuts[1:], len(order)], strict=True)]
        return sorted(slices, key=lambda jobs: -sum(tracks[job].excess for job in jobs))
