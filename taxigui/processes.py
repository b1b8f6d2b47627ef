"""Running a function in another process, where it can be ended at once and its crash costs nothing.

multiprocessing is not used: it would import the caller's script again, and its workers outlive a killed
parent. These end with their parent, and so do the workers that they start in turn.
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
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any, Literal

from taxigui.errors import InputError

# The arguments are the parent's import path, so that the child runs the same taxigui.
_START = "import sys; sys.path[:] = sys.argv[1:]; from taxigui.processes import serve; serve()"
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_YIELDING_NICENESS = 5
_PIPES_CLOSE_S = 5.0  # the console host of a Windows worker that is killed as it starts may keep them open
_STD_INPUT_HANDLE = -10


class WorkerError(RuntimeError):
    """A worker died, or its function raised something other than an InputError."""


class WorkerDiedError(WorkerError):
    """The process ended, so the same call may yet succeed in another."""


@dataclass(frozen=True)
class Reply:
    """Each call ends in one `done` or `failed`, whose value is the exception. `progress` may come before."""

    worker: "Worker"
    kind: Literal["progress", "done", "failed"]
    value: Any


class Worker:
    """Calls run one after another. Several workers may share one queue of replies.

    One that `yields` runs at a lower priority than its parent, as do its own workers.
    """

    def __init__(self, replies: "queue.SimpleQueue[Reply] | None" = None, *, yields: bool = False) -> None:
        self.replies: queue.SimpleQueue[Reply] = queue.SimpleQueue() if replies is None else replies
        self._closed = False
        self._calls: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._lifeline = _Lifeline()
        # Only Windows has these flags. A process there passes a lowered priority on to those that it starts.
        priority = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) if yields else 0
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **_ONE_THREAD},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0) | priority,
            process_group=0,  # Ctrl+C is the parent's to handle
            pass_fds=self._lifeline.inherited,
        )
        self._lifeline.tie(self.pid)
        if yields and sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self.pid, os.nice(0) + _YIELDING_NICENESS)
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
        self._process.wait()
        for thread in self._threads:
            thread.join(_PIPES_CLOSE_S)
        self._lifeline.close()

    def discard(self) -> None:
        """Close it without waiting. On busy cores, one that yields takes tenths of a second to die."""
        self._closed = True
        self._process.kill()
        threading.Thread(target=self.close).start()

    def _send(self, stream: IO[bytes]) -> None:
        with contextlib.suppress(OSError), stream:  # the receiver reports a dead worker
            while (call := self._calls.get()) is not None:
                stream.write(call)
                stream.flush()

    def _receive(self, stream: IO[bytes]) -> None:
        cause = ""
        try:
            with stream:
                while True:
                    self.replies.put(Reply(self, *pickle.load(stream)))
        except (EOFError, pickle.UnpicklingError):  # it died, perhaps in the middle of a reply
            pass
        except Exception:
            cause = traceback.format_exc()
            self._process.kill()
        if not self._closed:
            error = WorkerError(cause) if cause else WorkerDiedError(_ending(self._process.wait()))
            self.replies.put(Reply(self, "failed", error))


class _Lifeline:
    """A pipe whose closing makes Linux kill the child, even one that is stopped or deep in compiled code.

    Elsewhere the child ends by itself once it sees its input close.
    """

    def __init__(self) -> None:
        self._ends: list[IO[bytes]] = []
        if sys.platform == "linux":
            theirs, ours = os.pipe()
            self._ends = [os.fdopen(theirs, "rb"), os.fdopen(ours, "wb")]
        self.inherited = [end.fileno() for end in self._ends[:1]]

    def tie(self, pid: int) -> None:
        if sys.platform == "linux":
            import fcntl

            with contextlib.suppress(OSError), self._ends[0] as theirs:
                fcntl.fcntl(theirs, fcntl.F_SETOWN, pid)
                fcntl.fcntl(theirs, fcntl.F_SETSIG, signal.SIGKILL)
                fcntl.fcntl(theirs, fcntl.F_SETFL, os.O_ASYNC)

    def close(self) -> None:
        for end in self._ends:
            end.close()


def _ending(code: int) -> str:
    if code == -9:
        return "a background process was killed, perhaps because memory ran out"
    return (
        f"a background process ended unexpectedly ({signal.strsignal(-code) if code < 0 else f'code {code}'})"
    )


def collect_garbage_rarely() -> None:
    """A day's plan is a million small objects with no cycles, which the default would scan over and over."""
    gc.set_threshold(1_000_000)


@contextlib.contextmanager
def collection_paused() -> Iterator[None]:
    """The same for a moment, in a process whose settings are the caller's."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def serve() -> None:
    """The child's main loop."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_garbage_rarely()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # CBC prints to standard output whatever it is told
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(_take_input(), calls), daemon=True).start()
    with contextlib.suppress(BrokenPipeError):
        while True:
            _write(replies, _run(calls.get(), replies))
    os._exit(0)


def _take_input() -> IO[bytes]:
    """A duplicate of standard input, which itself becomes the null device.

    CBC's Fortran library inspects standard input as it loads. On Windows that would wait for ever behind a
    thread that is reading the same pipe.
    """
    stream = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    if sys.platform == "win32":  # a library with a C runtime of its own asks the system instead
        import ctypes
        import msvcrt

        ctypes.windll.kernel32.SetStdHandle(_STD_INPUT_HANDLE, ctypes.c_void_p(msvcrt.get_osfhandle(0)))
    return stream


def _listen(stream: IO[bytes], calls: "queue.SimpleQueue[Any]") -> None:
    try:
        while True:
            calls.put(pickle.load(stream))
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
