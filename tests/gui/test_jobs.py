import pytest

from taxigui.gui.state.jobs import BackgroundJob
from tests.untimed import PATIENCE_S


def counting():
    yield 1


@pytest.fixture
def digesting(qtbot, qapp, no_leaks):
    """A job whose one report is being digested until `gate` is opened, and what it has signalled."""
    gate, signalled = {}, []

    def digest(value):
        gate["is_reached"] = True
        while "is_open" not in gate:
            yield
        return value * 10

    job = BackgroundJob(None, digest=digest)
    job.progressed.connect(signalled.append)
    job.finished.connect(lambda _: signalled.append("finished"))
    job.start(counting)
    qtbot.waitUntil(lambda: "is_reached" in gate, timeout=1000 * PATIENCE_S)
    yield job, gate, signalled
    job.stop()


def test_a_job_ends_only_after_its_report_is_digested(qtbot, digesting):
    job, gate, signalled = digesting
    qtbot.wait(50)
    assert job.is_running and signalled == []
    gate["is_open"] = True
    qtbot.waitUntil(lambda: not job.is_running, timeout=1000 * PATIENCE_S)
    assert signalled == [10, "finished"]


def test_collecting_does_not_wait_for_the_next_frame(digesting):
    job, gate, signalled = digesting
    gate["is_open"] = True
    job.collect()
    assert signalled[0] == 10


def test_stopping_drops_a_report_that_is_being_digested(qtbot, digesting):
    job, gate, signalled = digesting
    job.stop()
    gate["is_open"] = True
    qtbot.wait(50)
    assert signalled == []
