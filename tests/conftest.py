import os
from pathlib import Path

import pytest

from taxigui.planning import solving
from taxigui.planning.running.reporting import Reporter
from tests.untimed import USUAL_WORK

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if "WINDIR" in os.environ:  # offscreen, Qt finds no font there by itself, and then sizes its menus at -0.75
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
os.environ["TAXIGUI_NO_CACHE"] = "1"  # no test reads or fills the user's cache of airports


@pytest.fixture(scope="session", autouse=True)
def no_default_time_limit():
    """A solve in this process that names no limit gets a work limit."""
    budget = solving.Budget

    def untimed(time_limit, work_limit, stop):
        if time_limit is solving.DEFAULT_TIME_LIMIT_S:  # that very object, so a limit of 10 s stays
            return budget(None, USUAL_WORK, stop)
        return budget(time_limit, work_limit, stop)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solving, "Budget", untimed)
        yield


@pytest.fixture(scope="session", autouse=True)
def no_impossible_bound():
    """A bound above the cost of a checked plan is only a notice to a user, but it fails any test."""

    def fail(_, bound):
        pytest.fail(f"the lower bound {bound} is above the cost of a checked plan")

    report = Reporter._report_impossible
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Reporter, "_report_impossible", fail)
        yield report
