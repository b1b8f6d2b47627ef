"""Spreads a study's runs over the cores or an executor, and caches finished runs on disk."""

import contextlib
import hashlib
import json
import os
import queue
import threading
import time
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from taxigui.errors import InputError
from taxigui.files import PathLike, write_text
from taxigui.processes import Worker, WorkerDiedError

Figures = dict[str, Any]
_MOST_WORKERS = 16  # each may take a gigabyte
_POLL_S = 0.1
_TRIES = 3
_KEPT_S = 30 * 86_400
_SUFFIX = ".run.json"


class StoppedError(Exception):
    """Raised when a study is stopped before its last run."""


@dataclass(frozen=True, kw_only=True)
class Runner:
    """Executes a study's runs in parallel, caches them and reports progress.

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
        return list(self.each(function, tasks))

    def each(
        self, function: Callable[..., Figures], tasks: Sequence[tuple[object, ...]]
    ) -> Generator[Figures, None, None]:
        """Yield the results of `run` one at a time and in order, for a study too large to hold them all."""
        keys = [_key(function, task) for task in tasks]
        task_of, copies = dict(zip(keys, tasks, strict=True)), Counter(keys)
        wanted, made, pending = copies.copy(), dict[str, str](), dict[Future[Figures], str]()
        with contextlib.ExitStack() as stack:
            submit = self.executor.submit if self.executor else stack.enter_context(_processes())
            stack.callback(lambda: [future.cancel() for future in pending])
            kept = {key for key in task_of if self._kept(key)}
            pending.update((submit(function, *task), key) for key, task in task_of.items() if key not in kept)
            done = sum(copies[key] for key in kept)
            self._report(done, len(keys))
            for key in keys:
                if key in kept:
                    kept.remove(key)
                    if text := self._kept(key):
                        made[key] = text
                    else:  # it has gone since
                        pending[submit(function, *task_of[key])], done = key, done - copies[key]
                while key not in made:
                    for future in self._finished(list(pending), f"Stopped after {done} of {len(keys)} runs."):
                        own = pending.pop(future)
                        made[own], done = json.dumps(future.result()), done + copies[own]
                        self._store(own, made[own])
                    self._report(done, len(keys))
                wanted[key] -= 1
                # By way of JSON, so that a kept run is no different from a new one.
                yield json.loads(made[key] if wanted[key] else made.pop(key))

    def _report(self, done: int, total: int) -> None:
        if self.progress:
            self.progress(done, total)

    def _finished(self, futures: list[Future[Figures]], if_stopped: str) -> set[Future[Figures]]:
        while not (self.stop and self.stop()):
            if finished := wait(futures, _POLL_S, FIRST_COMPLETED).done:
                return finished
        raise StoppedError(if_stopped)

    def _kept(self, key: str) -> str:
        """Return a cached run's JSON, or "" if it is missing or damaged and must be made again."""
        if self.keep:
            with contextlib.suppress(OSError, ValueError):
                whole = Path(self.keep, key + _SUFFIX).read_text(encoding="utf-8")
                text = whole.partition('"figures": ')[2][:-1]
                return text if whole == _sealed(key, text) else ""
        return ""

    def _store(self, key: str, text: str) -> None:
        if self.keep:
            with contextlib.suppress(InputError):  # a full disk costs only the chance to resume
                write_text(Path(self.keep, key + _SUFFIX), _sealed(key, text))


def _sealed(key: str, text: str) -> str:
    checksum = hashlib.sha256(f"{key} {text}".encode()).hexdigest()
    return f'{{"sha256": "{checksum}", "figures": {text}}}'


def usual_folder() -> Path:
    """Return the cache folder of the command line and the window, after removing runs over a month old."""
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
    """Return a hash of taxigui's source, so that changed code never reuses a cached run."""
    digest, package = hashlib.sha256(), Path(__file__).parents[2]
    for path in sorted([*package.rglob("*.py"), *package.glob("model/*.csv")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()


@contextlib.contextmanager
def _processes() -> Iterator[Callable[..., Future[Figures]]]:
    """Yield a function that submits calls to a pool of worker processes.

    Each core has a thread that feeds one worker, and replaces it if it dies. Leaving ends them all at once.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    own, is_over = threading.local(), threading.Event()
    workers: list[Worker] = []

    def call(function: Callable[..., Figures], *args: object) -> Any:
        for _ in range(_TRIES):
            try:
                return attempt(function, *args)
            except WorkerDiedError as error:
                cause = error
                del own.worker
        raise InputError(f"a run was given up after {_TRIES} tries: {cause}")

    def attempt(function: Callable[..., Figures], *args: object) -> Any:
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
