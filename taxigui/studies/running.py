"""The runner that studies share: runs go to every core or to an executor, and finished ones are kept."""

import contextlib
import hashlib
import json
import os
import queue
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from taxigui.errors import InputError
from taxigui.files import PathLike, write_text
from taxigui.processes import Worker

Figures = dict[str, Any]
_MOST_WORKERS = 16  # each may take a gigabyte
_POLL_S = 0.1
_KEPT_S = 30 * 86_400
_SUFFIX = ".run.json"


class StoppedError(Exception):
    """A study was stopped before its last run."""


@dataclass(frozen=True, kw_only=True)
class Runner:
    """Where a study's runs are made, and who hears of them.

    With no `executor`, each core gets a process. Finished runs go into the folder `keep`, so that the same
    study resumes. `progress` is given the runs done and their total. Once `stop()` is true, the study raises
    `StoppedError`.
    """

    executor: Executor | None = None
    keep: PathLike | None = None
    progress: Callable[[int, int], object] | None = None
    stop: Callable[[], bool] | None = None

    def run(self, function: Callable[..., Figures], tasks: Sequence[tuple[object, ...]]) -> list[Figures]:
        """Call a module-level function with each task's arguments. It must return JSON values."""
        keys = [_key(function, task) for task in tasks]
        found = {key: figures for key in keys if (figures := self._kept(key)) is not None}
        due = {key: task for key, task in zip(keys, tasks, strict=True) if key not in found}
        with contextlib.ExitStack() as stack:
            submit = self.executor.submit if self.executor else stack.enter_context(_processes())
            pending = {submit(function, *task): key for key, task in due.items()}
            for future in pending:
                stack.callback(future.cancel)
            while True:
                done = sum(key in found for key in keys)
                if self.progress:
                    self.progress(done, len(keys))
                if not pending:
                    return [found[key] for key in keys]
                for future in self._finished(list(pending), f"Stopped after {done} of {len(keys)} runs."):
                    key, text = pending.pop(future), json.dumps(future.result())
                    found[key] = json.loads(text)  # so that a kept run is no different from a new one
                    self._store(key, text)

    def _finished(self, futures: list[Future[Figures]], if_stopped: str) -> set[Future[Figures]]:
        while not (self.stop and self.stop()):
            if finished := wait(futures, _POLL_S, FIRST_COMPLETED).done:
                return finished
        raise StoppedError(if_stopped)

    def _kept(self, key: str) -> Figures | None:
        with contextlib.suppress(OSError, ValueError):  # a damaged run is simply made again
            figures = json.loads(Path(self.keep, key + _SUFFIX).read_bytes()) if self.keep else None
            return figures if isinstance(figures, dict) else None
        return None

    def _store(self, key: str, text: str) -> None:
        if self.keep:
            with contextlib.suppress(InputError):  # a full disk costs only the chance to resume
                write_text(Path(self.keep, key + _SUFFIX), text)


def usual_folder() -> Path:
    """Where the command line and the window keep runs. Those a month old are removed."""
    import platformdirs

    folder = platformdirs.user_cache_path("taxigui", appauthor=False) / "studies"
    for path in folder.glob(f"*{_SUFFIX}"):
        with contextlib.suppress(OSError):
            if time.time() - path.stat().st_mtime > _KEPT_S:
                path.unlink()
    return folder


def _key(function: Callable[..., Figures], task: tuple[object, ...]) -> str:
    return hashlib.sha256(f"{_program()} {function.__name__} {task!r}".encode()).hexdigest()[:32]


@cache
def _program() -> str:
    """Runs by another taxigui may differ, whatever its version says."""
    digest, package = hashlib.sha256(), Path(__file__).parent.parent
    for path in sorted([*package.rglob("*.py"), *package.glob("model/*.csv")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()


@contextlib.contextmanager
def _processes() -> Iterator[Callable[..., Future[Figures]]]:
    """A thread for each core hands calls to a worker of its own. Leaving ends them all at once."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    own, is_over = threading.local(), threading.Event()
    workers: list[Worker] = []

    def call(function: Callable[..., Figures], *args: object) -> Any:
        if not hasattr(own, "worker"):
            own.worker = Worker()
            workers.append(own.worker)
        own.worker.call(function, *args)
        while not is_over.is_set():
            with contextlib.suppress(queue.Empty):
                reply = own.worker.replies.get(timeout=_POLL_S)
                if reply.kind == "failed":
                    raise reply.value
                return reply.value
        return None

    threads = ThreadPoolExecutor(min(cores, _MOST_WORKERS))
    try:
        yield lambda *task: threads.submit(call, *task)
    finally:
        is_over.set()
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()
