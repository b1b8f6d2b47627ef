"""Implements the default method, `auto`: prioritised planning, and then large neighbourhood search."""

import math
from collections.abc import Iterator, Mapping

from taxigui.messages import CUT_SHORT
from taxigui.model import Scenario
from taxigui.planning.bounds.runways import unimpeded_bound
from taxigui.planning.budget import Budget
from taxigui.planning.core.track import cost_within_windows, unpack
from taxigui.planning.core.traffic import Tracks
from taxigui.planning.methods.choosing import with_better_choices
from taxigui.planning.methods.congestion import best_start, start_in_turn
from taxigui.planning.methods.fcfs import fcfs_tracks
from taxigui.planning.methods.runway_order import runway_order_tracks
from taxigui.planning.proofs.clusters import cluster_bound
from taxigui.planning.proofs.groups import group_bound
from taxigui.planning.proofs.proving import prove
from taxigui.planning.running.improving import Improver, is_timely
from taxigui.planning.running.pool import Pool, Task
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.planning.search.first_plan import first_plan
from taxigui.planning.search.merging import adopt_if_cheaper
from taxigui.planning.search.rerouting import Rerouter
from taxigui.planning.search.tracing import stock_of
from taxigui.planning.stands import out_of_order

# Up to this many flights, a proof is within reach.
_FEW_FLIGHTS = 12
_PROOF_ROWS = 30_000
# On a larger network even two flights have too many routes for a quick proof.
_SKETCH_ARCS = 500
_GROUP_BOUND_SHARE, _CLUSTER_BOUND_SHARE = 0.2, 0.45
# On a busy day the search gains the most at first, so it has this much time or work a flight to itself.
_MANY_FLIGHTS, _SEARCH_FIRST_S, _SEARCH_FIRST_WORK = 150, 8.0, 0.1
# But the bound starts once only this share of the time is left, as long as that is worth starting.
_LAST_CALL_SHARE, _LEAST_BOUND_S = 0.38, 1.5
# A search that is cut short says so, unless the bound shows that it could gain less than this for a flight.
_WORTH_S = 1.0


def auto(run: PlannerRun, cbc: bool = True) -> Iterator[Draft]:
    """Yield a safe plan at once, and then better ones until the budget is spent or one is proved optimal.

    The benchmark turns `cbc` off, to show what it adds.
    """
    jobs = run.problem.layout.jobs
    in_turn = (
        start_in_turn(run)
        if cbc and starts_twice_at_once(run.problem.scenario, run.pool, run.budget)
        else None
    )
    traffic = first_plan(run.problem)
    yield Draft(list(traffic.tracks.values()), unimpeded_bound(jobs))
    if run.budget.stopped():
        return
    may_search = run.budget.work_left > 0 and not run.budget.over()
    if may_search and len(jobs) > _MANY_FLIGHTS:
        run.pool.warm_up()
    is_busy = may_search and _is_busy_and_realistic(run.problem.scenario)
    if (is_congested := not is_timely(traffic)) or run.always_starts_twice or is_busy or in_turn:
        traffic = best_start(run, traffic, cbc and is_congested, in_turn)
    if not (in_turn and in_turn.value):  # that start is in runway order too, and needs no margins
        _adopt_baseline_if_better(run, traffic)
    if run.problem.scenario.choices and not run.budget.over():
        traffic = with_better_choices(run, traffic)
        jobs = traffic.layout.jobs
    for heat in (10, 30, 60) if len(jobs) <= _FEW_FLIGHTS else ():  # often done before a worker could start
        if not run.proves(run.runway_bound, cost_within_windows(traffic.layout, traffic.tracks.values())):
            steps = run.budget.steps(60 * len(jobs))
            stock = stock_of(run.problem, remembers=False)
            Rerouter(run.problem, traffic, list(traffic.tracks), run.rng, stock).run(steps, heat)
    yield from keep_improving(run, Improver(run, traffic, cbc), may_prove=cbc)


def starts_twice_at_once(scenario: Scenario, pool: Pool, budget: Budget) -> bool:
    """Return whether a worker is to build a second start beside the first plan: on a realistic, busy day."""
    return _is_busy_and_realistic(scenario) and pool.size > 1 and not (budget.repeatable or budget.over())


def _is_busy_and_realistic(scenario: Scenario) -> bool:
    return scenario.rules.is_realistic and len(scenario.flights) > _MANY_FLIGHTS


def keep_improving(run: PlannerRun, improver: Improver, may_prove: bool) -> Iterator[Draft]:
    """Yield a draft after each step of the search, and run one proof beside it if `may_prove`."""
    traffic, bound, going = improver.traffic, run.runway_bound, True
    proof: Task | None = None
    delays: Mapping[tuple[int, ...], float] = {}
    work_limit = run.budget.work_left
    while True:
        cost = cost_within_windows(traffic.layout, traffic.tracks.values())
        is_proving = may_prove and bound < math.inf and improver.settling
        if is_proving and going and _is_time_to_prove(improver, work_limit) and not run.proves(bound, cost):
            proof, may_prove = _start_proof(run, traffic, cost), False
        if going and len(traffic.tracks) > _MANY_FLIGHTS and not run.budget.repeatable:
            improver.hand_out()  # so that the workers go on while the draft is checked
        yield Draft(list(traffic.tracks.values()), bound, delays=delays)
        if run.proves(bound, cost) or (bound == math.inf and improver.stalled):
            return
        if not going:
            is_timed_out = not (run.budget.repeatable or run.budget.stopped())
            if is_timed_out and improver.is_unfinished and cost - bound > len(traffic.tracks) * _WORTH_S:
                run.notices.append(CUT_SHORT)
            return
        if proof and run.budget.repeatable:
            going = run.pool.wait(proof)
        else:
            going = improver.step(*([proof] if proof else []))
        if proof and proof.done:
            if proof.value:
                bound, delays = max(bound, proof.value.bound), proof.value.delays
                adopt_if_cheaper(traffic, [unpack(traffic.layout, entry) for entry in proof.value.tracks])
            proof = None
            going = going and not out_of_order(traffic.tracks)  # the search knows only one order at a stand


def _is_time_to_prove(improver: Improver, work_limit: float) -> bool:
    budget, flights = improver.run.budget, len(improver.traffic.tracks)
    if _has_exact_proofs(improver.run):
        return True
    if not (is_ready := is_timely(improver.traffic)) or flights <= _MANY_FLIGHTS:
        return is_ready
    if budget.repeatable:
        return work_limit - budget.work_left >= _SEARCH_FIRST_WORK * flights
    is_early = budget.elapsed_s < _SEARCH_FIRST_S or improver.is_gaining
    is_last_call = budget.remaining_s < _LAST_CALL_SHARE * budget.time_limit
    return (is_last_call or not is_early) and budget.remaining_s > _LEAST_BOUND_S


def _has_exact_proofs(run: PlannerRun) -> bool:
    is_small = len(run.problem.layout.jobs) <= _FEW_FLIGHTS or len(run.problem.routes.arcs) <= _SKETCH_ARCS
    return is_small and not run.problem.scenario.rules.is_realistic


def _start_proof(run: PlannerRun, traffic: Tracks, cost: float) -> Task:
    if not _has_exact_proofs(run):
        most_s = 0.75 * run.budget.remaining_s  # a bound that comes after the time limit is lost
        effort = run.budget.effort(min(most_s, _CLUSTER_BOUND_SHARE * run.budget.time_limit))
        tracks = (traffic.tracks[job.index] for job in run.problem.layout.jobs)
        delays = [math.inf if track.late else track.excess for track in tracks]
        spare_s = most_s - effort.seconds if effort.timed else 0.0
        return run.pool.submit(cluster_bound, delays, effort, spare_s)
    if len(traffic.tracks) <= _FEW_FLIGHTS:
        # A single worker needs time to improve the plan too.
        effort = run.budget.effort(math.inf).share(1 if run.pool.size > 1 else 0.5)
        return run.pool.submit(prove, list(traffic.tracks), cost, "exact", effort, _PROOF_ROWS)
    effort = run.budget.effort(_GROUP_BOUND_SHARE * run.budget.time_limit)
    return run.pool.submit(group_bound, [track.pack() for track in traffic.tracks.values()], effort)


def _adopt_baseline_if_better(run: PlannerRun, traffic: Tracks) -> None:
    allowance = sum(track.excess for track in traffic.tracks.values())
    tracks = []
    for track in (runway_order_tracks if run.problem.scenario.rules.is_realistic else fcfs_tracks)(
        run.problem
    ):
        allowance -= track.excess
        if track.late or allowance < -1 or run.budget.stopped():
            return
        tracks.append(track)
    adopt_if_cheaper(traffic, tracks)
