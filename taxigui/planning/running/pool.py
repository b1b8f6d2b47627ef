"""Runs tasks in worker processes that each hold a copy of the problem.

CBC runs only there, since it cannot be cancelled and can crash.
"""

import math
import os
import queue
import time
from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from taxigui.model import Flight, Scenario
from taxigui.planning.budget import Budget
from taxigui.planning.history import Past, problem_with_past
from taxigui.planning.problem import Problem
from taxigui.processes import Reply, Worker

_MOST_WORKERS = 8  # each takes some hundred MB
_POLL_S = 0.02
# A worker may first have to start and load the problem, which is slow without the compiled core.
_OVERRUN_S, _LOADING_S = 10.0, 120.0
_problem: Problem | None = None


@dataclass(eq=False)
class Task:
    """One call to be made in a worker.

    Once `done`, `value` is what the function returned, or None if its worker was lost.
    """

    function: Callable[..., Any]
    args: tuple[object, ...]
    seconds: float
    give_up_at: float = math.inf
    done: bool = False
    value: Any = None


class Pool:
    """A pool of worker processes.

    They start when there is first work for them, and a lost one is replaced.
    """

    def __init__(self, scenario: Scenario, budget: Budget) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self.size = min(cores, _MOST_WORKERS)
        self.faults: list[str] = []
        self.past: Past | None = None  # set before the first task
        self._scenario = scenario
        self._budget = budget
        self._replies: queue.SimpleQueue[Reply] = queue.SimpleQueue()
        self._waiting: deque[Task] = deque()
        self._running: dict[Worker, Task] = {}
        self._idle: list[Worker] = []
        self._unanswered = Counter[Worker]()  # calls that are no task

    @property
    def has_room(self) -> bool:
        return len(self._running) + len(self._waiting) < self.size

    @property
    def next_worker(self) -> object:
        """The worker that will get the next task, or None if that is not known."""
        return self._idle[-1] if self._idle and not self._waiting else None

    def submit(self, function: Callable[..., Any], *args: object, seconds: float = math.inf) -> Task:
        """Call function(problem, *args). A task that takes far more than its `seconds` is given up."""
        task = Task(function, args, seconds)
        self._waiting.append(task)
        self._dispatch()
        return task

    def warm_up(self, count: int = _MOST_WORKERS) -> None:
        """Have this many of the workers load the problem now."""
        while len(self._running) + len(self._idle) < min(count, self.size):
            self._idle.append(worker := Worker(self._replies))
            self._unanswered[worker] += 1
            worker.call(_load, self._scenario, self.past)

    def wait(self, *tasks: Task) -> bool:
        """Wait until one of the tasks is done. Return False if the budget ran out first."""
        while not any(task.done for task in tasks):
            if self._budget.over():
                return False
            try:
                self._receive(self._replies.get(timeout=_POLL_S))
            except queue.Empty:
                for worker in [w for w, task in self._running.items() if time.monotonic() > task.give_up_at]:
                    self._lose(worker, "it ran far past its time")
            self._dispatch()
        return True

    def result(self, function: Callable[..., Any], *args: object, seconds: float = math.inf) -> Any:
        """Submit a task and return its value, or None if the worker was lost or the budget ran out."""
        task = self.submit(function, *args, seconds=seconds)
        self.wait(task)
        return task.value

    def cancel(self) -> None:
        """End all work in hand."""
        self._waiting.clear()
        while self._running:
            self._running.popitem()[0].close()

    def close(self) -> None:
        self.cancel()
        while self._idle:
            self._idle.pop().close()

    def turn_to(self, scenario: Scenario) -> None:
        """Cancel all work, and switch the workers to a scenario that differs only in its flights.

        Idle workers keep what they know of the airport.
        """
        self.cancel()
        self._scenario = scenario
        for worker in self._idle:
            self._unanswered[worker] += 1
            worker.call(_load_flights, scenario.flights)

    def _dispatch(self) -> None:
        while self._waiting and len(self._running) < self.size:
            fresh = not self._idle
            worker, task = Worker(self._replies) if fresh else self._idle.pop(), self._waiting.popleft()
            loading_s = _LOADING_S if fresh or self._unanswered[worker] else 0.0
            task.give_up_at = time.monotonic() + 2 * task.seconds + _OVERRUN_S + loading_s
            self._running[worker] = task
            worker.call(_call, (self._scenario, self.past) if fresh else None, task.function, *task.args)

    def _receive(self, reply: Reply) -> None:
        if reply.kind == "failed":
            if reply.worker in self._running or reply.worker in self._idle:
                self._lose(reply.worker, str(reply.value).strip().splitlines()[-1])
        elif self._unanswered[reply.worker]:
            self._unanswered[reply.worker] -= 1
        elif task := self._running.pop(reply.worker, None):
            task.done, task.value = True, reply.value
            self._idle.append(reply.worker)

    def _lose(self, worker: Worker, cause: str) -> None:
        worker.close()
        if task := self._running.pop(worker, None):
            task.done = True
        else:
            self._idle.remove(worker)
        self.faults.append(f"A solver process was lost, and planning went on without it: {cause}")


def _load(scenario: Scenario, past: Past | None) -> None:
    global _problem
    _problem = problem_with_past(Problem(scenario), past)


def _load_flights(flights: tuple[Flight, ...]) -> None:
    assert _problem is not None
    _load(replace(_problem.scenario, flights=flights), None)


def _call(inputs: tuple[Scenario, Past | None] | None, function: Callable[..., Any], *args: object) -> Any:
    if inputs is not None:
        _load(*inputs)
    return function(_problem, *args)
