"""Workers that have loaded the solver already, since loading it takes longer than re-planning a flight."""

import gc
from importlib import import_module

from taxigui.processes import Worker

_MOST_IDLE = 2
_MODULES = ("taxigui.gui.tasks.reading", "taxigui.gui.tasks.assigning", "taxigui.planning.solving")


class Standby:
    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._warming: list[Worker] = []
        self._planner: list[Worker] = []  # it remembers the last plan, which makes an edit quick

    def prepare(self) -> None:
        if not (self._planner or self._idle or self._warming):
            self._warming.append(worker := Worker(yields=True))
            worker.call(load_solver)

    def take(self, plans: bool = False) -> tuple[Worker, int]:
        """A worker, and the number of replies that it owes from warming up."""
        for workers, owed in ((self._planner if plans else [], 0), (self._idle, 0), (self._warming, 1)):
            while workers:
                worker = workers.pop()
                if worker.replies.qsize() <= owed:
                    return worker, owed
                worker.close()  # a further reply tells of its death
        return Worker(yields=True), 0

    def has_planner(self, worker: Worker | None) -> bool:
        """Whether this worker is alive, and will be the next that is taken to plan."""
        return any(each is worker and each.replies.empty() for each in self._planner)

    def give_back(self, worker: Worker, plans: bool = False) -> None:
        (self._planner if plans and not self._planner else self._idle).append(worker)
        if self._idle and len(self._planner) + len(self._idle) + len(self._warming) > _MOST_IDLE:
            self._idle.pop(0).discard()

    def close(self) -> None:
        for workers in (self._planner, self._idle, self._warming):
            while workers:
                workers.pop().close()


def load_solver() -> None:
    for name in _MODULES:
        import_module(name)
    gc.freeze()
