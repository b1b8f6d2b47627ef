import math
import time

import mip

from taxigui.planning.mip.program import Program


def test_running_out_of_time_between_two_ticks_of_a_coarse_clock_proves_nothing(monkeypatch):
    def run_out(_model, max_seconds):
        time.sleep(2 * max_seconds)
        return mip.OptimizationStatus.INFEASIBLE

    program = Program()
    program.at_least({program.binary(): 1.0}, 1)
    monkeypatch.setattr(mip.Model, "optimize", run_out)
    monkeypatch.setattr(time, "monotonic", lambda: 0.0)
    solution = program.solve(seconds=0.01, cutoff=5)
    assert not solution.finished and solution.bound == -math.inf
