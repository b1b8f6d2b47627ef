"""Implements the methods `exact` and `thesis`, which each solve one MIP of all the flights."""

import math
from collections.abc import Iterator

from taxigui.planning.bounds.runways import unimpeded_bound
from taxigui.planning.core.track import cost_within_windows, unpack
from taxigui.planning.mip.program import MOST_ROWS
from taxigui.planning.mip.thesis import require_no_distance_rule
from taxigui.planning.proofs.proving import ModelName, Proof, plan_alone, prove, require_classic
from taxigui.planning.running.improving import Improver
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.planning.search.merging import adopt_if_cheaper


def whole_model(run: PlannerRun, model: ModelName) -> Iterator[Draft]:
    layout = run.problem.layout
    require_classic(run.problem.scenario, model)
    if model == "thesis":
        require_no_distance_rule(layout)
    jobs = [job.index for job in layout.jobs]
    traffic = plan_alone(run.problem, jobs, run.seed())
    yield Draft(list(traffic.tracks.values()), unimpeded_bound(layout.jobs))
    bound = run.runway_bound
    yield Draft(list(traffic.tracks.values()), bound)
    if bound < math.inf:
        cost = cost_within_windows(layout, traffic.tracks.values())
        effort = run.budget.effort(run.budget.remaining_s * 0.9 - 0.5)  # CBC overruns, and would be cut off
        proof: Proof | None = run.pool.result(prove, jobs, cost, model, effort, MOST_ROWS)
        if proof and proof.refusal:
            run.notices.append(
                f"The {model} model was not solved, since {proof.refusal}. This is the plan that it would "
                "have started from. The methods auto and rolling suit this many flights."
            )
        elif proof:
            bound = max(bound, proof.bound)
            adopt_if_cheaper(traffic, [unpack(layout, entry) for entry in proof.tracks])
        yield Draft(list(traffic.tracks.values()), bound)
    improver = Improver(run, traffic)
    while bound == math.inf and not improver.stalled and improver.step():
        yield Draft(list(improver.traffic.tracks.values()), bound)
