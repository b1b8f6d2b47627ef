"""Produces the realistic profile's baseline: one day of the simulator, on time and with typical pilots."""

import time
from dataclasses import replace

from taxigui.analysis.rechecking import unchecked_result
from taxigui.checker import check
from taxigui.model import Plan, Result, Scenario
from taxigui.operations.draws import TYPICAL
from taxigui.operations.simulator import Simulator
from taxigui.planning.running.reporting import refuse_first_plan
from taxigui.processes import collection_paused


def operated_plan(scenario: Scenario) -> Plan:
    """Simulate the day and return its plan, which is not yet checked.

    Every flight keeps its stand and runway, so that it is a plan for this very scenario.
    """
    return Simulator(scenario, TYPICAL, keeps_assignments=True).draw().plan


@collection_paused()
def operated_result(scenario: Scenario) -> Result:
    """Simulate the day, have the checker pass its plan, and return the result with its totals."""
    began = time.monotonic()
    scenario = replace(scenario, finish_by={})  # a fairness cap is measured from this plan
    plan = operated_plan(scenario)
    if violations := check(scenario, plan, allow_late=True):
        refuse_first_plan(scenario, violations)
    result, seconds = unchecked_result(scenario, plan, "controller"), time.monotonic() - began
    return replace(result, first_plan_s=seconds, solve_s=seconds)
