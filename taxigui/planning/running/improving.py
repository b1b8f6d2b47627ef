"""Keeping all workers busy on slices of one plan."""

from taxigui.planning.core.track import Track, unpack
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.running.pool import Task
from taxigui.planning.running.run import Run
from taxigui.planning.search.merging import merge
from taxigui.planning.search.polishing import polish
from taxigui.planning.search.slices import SLICE_FLIGHTS, Slices

# Flights this long after a slice go with it, as obstacles. A conflict with any other is caught in merging.
_CONTEXT_S = 400.0
# With a work limit, tasks go out this many at a time and are merged in order, whatever the number of cores.
_BATCH = 4
_SMALL_GAIN_S = 10.0
_AFRESH_CHANCE = 0.8
# The first tasks on a slice gain the most, so they are short. Each further one is longer by this factor.
_FIRST_TASK_S, _GROWTH, _LONGEST_TASK_S = 0.05, 1.6, 1.0


class Improver:
    def __init__(self, run: Run, traffic: Traffic, cbc: bool = True) -> None:
        self.run = run
        self.traffic = traffic
        self.cbc = cbc
        self.fruitless = 0  # tasks in a row that gained next to nothing
        self._submitted = 0
        jobs = [job for job in run.problem.layout.jobs if not run.problem.is_over(job)]
        self._order = [job.index for job in sorted(jobs, key=lambda job: job.runway_time)]
        self._slices = Slices(self._order, run.rng)
        self._pending: dict[Task, tuple[list[int], dict[int, Track]]] = {}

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
            jobs, theirs = self._pending.pop(task)
            excess = sum(theirs[job].excess for job in jobs)
            theirs.update((entry[0], unpack(self.traffic.layout, entry)) for entry in task.value or ())
            gain = merge(self.traffic, theirs)
            self._slices.note(jobs, excess, gain)
            self.fruitless = 0 if gain > _SMALL_GAIN_S else self.fruitless + 1
        return finished

    def _has_room(self) -> bool:
        if self.run.budget.repeatable:
            return len(self._pending) < _BATCH
        return self.run.pool.has_room and (self.run.budget.remaining_s > 0.1)

    def _submit(self) -> None:
        tracks, gap_s = self.traffic.tracks, self.traffic.layout.longest_gap_s
        jobs = self._slices.pick(tracks, {job for jobs, _ in self._pending.values() for job in jobs})
        since = min(min(tracks[job].job.earliest, tracks[job].start) for job in jobs) - gap_s
        context = self.traffic.around(since, max(tracks[job].end for job in jobs) + gap_s + _CONTEXT_S)
        longest_s = _LONGEST_TASK_S * min(1, max(0.2, len(jobs) / SLICE_FLIGHTS))
        effort = self.run.budget.effort(
            min(longest_s, _FIRST_TASK_S * _GROWTH ** min(20, self._slices.visits(jobs)))
        )
        packed = [track.pack() for track in context.values()]
        afresh = self._slices.are_tired(jobs) and self.run.rng.random() < _AFRESH_CHANCE
        task = self.run.pool.submit(
            polish, packed, jobs, self.run.seed(), effort, self.cbc, afresh, seconds=effort.seconds
        )
        self._pending[task] = jobs, context
        self._submitted += 1
        self.run.budget.work_left -= 1
