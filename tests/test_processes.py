import os
import random
import signal
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import pytest

from taxigui.errors import InputError
from taxigui.processes import Worker, WorkerError
from tests.untimed import PATIENCE_S

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def is_alive(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def assert_ends(pid):
    try:
        wait_until(lambda: not is_alive(pid))
    except AssertionError:
        os.kill(pid, signal.SIGKILL)
        raise


def leave_the_pipes_open():
    if not (pid := os.fork()):
        time.sleep(2 * PATIENCE_S)
        os._exit(0)
    return pid


@linux_only
def test_closing_ends_though_another_process_holds_the_pipes(monkeypatch):
    monkeypatch.setattr("taxigui.processes._PIPES_CLOSE_S", 0.01)
    (worker := Worker()).call(leave_the_pipes_open)
    holder = worker.replies.get(timeout=PATIENCE_S).value
    worker.close()
    assert is_alive(holder) and not is_alive(worker.pid)
    os.kill(holder, signal.SIGKILL)


def in_cbc():
    """A market split problem, which branch and bound cannot finish."""
    import mip

    model, rng = mip.Model(solver_name="CBC"), random.Random(0)
    choices = [model.add_var(var_type=mip.BINARY) for _ in range(60)]
    for _ in range(7):
        sizes = [rng.randrange(100) for _ in choices]
        model += mip.xsum(size * x for size, x in zip(sizes, choices, strict=True)) == sum(sizes) // 2
    yield os.getpid()
    model.optimize()


def holding_the_interpreter():
    yield os.getpid()
    sum(range(10**15))


def frozen():
    yield os.getpid()
    os.kill(os.getpid(), signal.SIGSTOP)


def through_a_worker(function):
    worker = Worker()
    worker.call(function)
    pid = worker.replies.get().value
    time.sleep(0.2)  # it is likelier to be stuck by then, but must end either way
    yield pid
    worker.replies.get()


def refuse():
    raise InputError("no such stand")


class Unreadable:
    def __reduce__(self):
        return int, ("not a number",)


def last_reply(function, *args):
    with closing(Worker()) as worker:
        worker.call(function, *args)
        return worker.replies.get(timeout=PATIENCE_S)


@linux_only
@pytest.mark.parametrize("stuck", [in_cbc, holding_the_interpreter, frozen])
def test_closing_a_worker_ends_its_own_workers(stuck):
    with closing(Worker()) as worker:
        worker.call(through_a_worker, stuck)
        grandchild = worker.replies.get(timeout=PATIENCE_S).value
        assert is_alive(grandchild)
    assert not is_alive(worker.pid)
    assert_ends(grandchild)


@linux_only
def test_a_killed_parent_leaves_no_worker():
    script = (
        "from tests.test_processes import *\n"
        "for pid in through_a_worker(holding_the_interpreter): print(pid, flush=True)"
    )
    root = Path(__file__).parent.parent
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, cwd=root) as parent:
        pid = int(parent.stdout.readline())
        parent.kill()
    assert_ends(pid)


@linux_only
@pytest.mark.parametrize(
    ("call", "told"),
    [
        ((signal.raise_signal, 9), "was killed"),
        ((os._exit, 3), "code 3"),
        ((divmod, 1, 0), "ZeroDivisionError"),
        ((Unreadable,), "not a number"),
    ],
)
def test_every_fault_ends_the_call_with_its_cause(call, told):
    reply = last_reply(*call)
    assert reply.kind == "failed" and isinstance(reply.value, WorkerError) and told in str(reply.value)


def test_bad_input_stays_bad_input():
    assert isinstance(last_reply(refuse).value, InputError)


def standard_input():
    return os.path.samestat(os.fstat(0), Path(os.devnull).stat()), os.read(0, 1)


def test_no_thread_of_a_worker_waits_on_standard_input():
    assert last_reply(standard_input).value == (True, b"")


@pytest.mark.parametrize("yields", [True, False])
def test_only_a_worker_that_yields_asks_windows_for_a_lower_priority(monkeypatch, yields):
    start, below_normal, asked = subprocess.Popen, 0x4000, []

    def noting_flags(*args, creationflags, **options):
        asked.append(bool(creationflags & below_normal))
        return start(*args, **options)

    monkeypatch.setattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", below_normal, raising=False)
    monkeypatch.setattr(subprocess, "Popen", noting_flags)
    with closing(Worker(yields=yields)):
        assert asked == [yields]
