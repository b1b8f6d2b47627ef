"""A safe plan at once, and then better ones until the budget is spent or one is proved optimal."""

import math
from collections.abc import Iterator

from taxigui.planning.bounds.runways import unimpeded_bound
from taxigui.planning.budget import Effort
from taxigui.planning.core.track import unpack
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.first_plan import first_plan
from taxigui.planning.improving import Improver
from taxigui.planning.merging import adopt_if_cheaper
from taxigui.planning.methods.fcfs import fcfs_tracks
from taxigui.planning.pool import Task
from taxigui.planning.proving import prove
from taxigui.planning.rerouting import Rerouter
from taxigui.planning.run import Draft, Run, cost_within_windows

# Up to this many flights, a proof is within reach.
_FEW_FLIGHTS = 12
_PROOF_ROWS = 30_000


def auto(run: Run, cbc: bool = True) -> Iterator[Draft]:
    layout, few = run.problem.layout, len(run.problem.layout.jobs) <= _FEW_FLIGHTS
    traffic = first_plan(run.problem)
    yield Draft(list(traffic.tracks.values()), unimpeded_bound(layout.jobs))
    if run.budget.stopped():
        return
    _adopt_fcfs_if_better(run, traffic)
    bound = run.runway_bound
    if few:  # often enough to be done before a worker could start
        rerouter = Rerouter(run.problem, traffic, list(traffic.tracks), run.rng)
        rerouter.run(
            (done for done in Effort().progress(100 * len(layout.jobs)) if not run.budget.over()), 10
        )
    improver = Improver(run, traffic, cbc)
    proof: Task | None = None
    may_prove, going = few and cbc, True
    while True:
        cost = cost_within_windows(layout, traffic.tracks.values())
        yield Draft(list(traffic.tracks.values()), bound)
        if not going or run.proves(bound, cost):
            return
        if bound == math.inf and improver.stalled:
            return
        if may_prove and bound < math.inf and improver.fruitless > 0:
            effort, may_prove = run.budget.effort(math.inf), False
            if run.pool.size == 1:  # leave the one worker time to improve the plan too
                effort = effort.share(0.5)
            proof = run.pool.submit(prove, list(traffic.tracks), cost, "exact", effort, _PROOF_ROWS)
        if proof and run.budget.repeatable:
            going = run.pool.wait(proof)
        else:
            going = improver.step(*([proof] if proof else []))
        if proof and proof.done:
            if proof.value:
                bound = max(bound, proof.value.bound)
                adopt_if_cheaper(traffic, [unpack(layout, entry) for entry in proof.value.tracks])
            proof = None


def _adopt_fcfs_if_better(run: Run, traffic: Traffic) -> None:
    allowance = sum(track.excess for track in traffic.tracks.values())
    tracks = []
    for track in fcfs_tracks(run.problem):
        allowance -= track.excess
        if track.late or allowance < -1 or run.budget.stopped():
            return
        tracks.append(track)
    adopt_if_cheaper(traffic, tracks)
