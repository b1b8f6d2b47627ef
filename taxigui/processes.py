"""Running a function in another process, where it can be ended at once and its crash costs nothing.

multiprocessing is not used: it would import the caller's script again, and its workers outlive a killed
parent. These end when their input closes.
"""

import contextlib
import gc
import inspect
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Any, Literal

from taxigui.errors import InputError

# The arguments are the parent's import path, so that the child runs the same taxigui.
_START = "import sys; sys.path[:] = sys.argv[1:]; from taxigui.processes import serve; serve()"
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


class WorkerError(RuntimeError):
    """A worker died, or its function raised something other than an InputError."""


@dataclass(frozen=True)
class Reply:
    """Each call ends in one `done` or `failed`, whose value is the exception. `progress` may come before."""

    worker: "Worker"
    kind: Literal["progress", "done", "failed"]
    value: Any


class Worker:
    """Calls run one after another. Several workers may share one queue of replies."""

    def __init__(self, replies: "queue.SimpleQueue[Reply] | None" = None) -> None:
        self.replies: queue.SimpleQueue[Reply] = queue.SimpleQueue() if replies is None else replies
        self._closed = False
        self._calls: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **_ONE_THREAD},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            start_new_session=True,  # Ctrl+C is the parent's to handle
        )
        self._threads = [
            threading.Thread(target=self._send, args=(self._process.stdin,), daemon=True),
            threading.Thread(target=self._receive, args=(self._process.stdout,), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def call(self, function: Callable[..., object], *args: object, **kwargs: object) -> None:
        """Start a module-level function and return at once. What a generator yields comes as `progress`."""
        self._calls.put(pickle.dumps((function, args, kwargs)))  # now, before anything in them changes

    def close(self) -> None:
        self._closed = True
        self._process.kill()
        self._calls.put(None)
        for thread in self._threads:
            thread.join()
        self._process.wait()

    def _send(self, stream: IO[bytes]) -> None:
        with contextlib.suppress(OSError), stream:  # the receiver reports a dead worker
            while (call := self._calls.get()) is not None:
                stream.write(call)
                stream.flush()

    def _receive(self, stream: IO[bytes]) -> None:
        with contextlib.suppress(EOFError, pickle.UnpicklingError), stream:
            while True:
                self.replies.put(Reply(self, *pickle.load(stream)))
        if not self._closed:
            error = WorkerError(f"a background process ended unexpectedly (code {self._process.wait()})")
            self.replies.put(Reply(self, "failed", error))


def collect_garbage_rarely() -> None:
    """A day's plan is a million small objects with no cycles, which the default would scan over and over."""
    gc.set_threshold(200_000)


def serve() -> None:
    """The child's main loop."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_garbage_rarely()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # CBC prints to standard output whatever it is told
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(calls,), daemon=True).start()
    with contextlib.suppress(BrokenPipeError):
        while True:
            _write(replies, _run(calls.get(), replies))
    os._exit(0)


def _listen(calls: "queue.SimpleQueue[Any]") -> None:
    try:
        while True:
            calls.put(pickle.load(sys.stdin.buffer))
    except (EOFError, pickle.UnpicklingError):
        pass
    except Exception:
        traceback.print_exc()
    os._exit(0)


def _run(call: Any, replies: IO[bytes]) -> tuple[str, object]:
    function, args, kwargs = call
    try:
        value = function(*args, **kwargs)
        if not inspect.isgenerator(value):
            return "done", value
        for item in value:
            _write(replies, ("progress", item))
    except InputError as error:
        return "failed", error
    except Exception:
        return "failed", WorkerError(traceback.format_exc())
    return "done", None


def _write(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()
