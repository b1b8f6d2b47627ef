"""Every step of the search keeps the plan safe by itself, so that the checker never has to drop one."""

import math
import random

import pytest

from taxigui import check
from taxigui.planning.budget import Effort
from taxigui.planning.core.geometry import NOWHERE, Segment, extreme
from taxigui.planning.core.traffic import Tracks
from taxigui.planning.fairness import with_deadlines
from taxigui.planning.methods.fcfs import fcfs_tracks
from taxigui.planning.mip.window import Window
from taxigui.planning.problem import Problem
from taxigui.planning.search.first_plan import first_plan
from taxigui.planning.search.merging import merge, take
from taxigui.planning.search.rerouting import Rerouter
from tests.random_airports import random_scenario, with_options


def assert_safe(problem, tracks):
    assert check(problem.scenario, problem.plan(tracks), allow_late=True) == []


@pytest.mark.parametrize("seed", range(40))
def test_each_step_on_a_crowded_random_airport(seed):
    scenario, rng = random_scenario(seed, flights=10, columns=3), random.Random(seed)
    problem = Problem(with_deadlines(with_options(scenario, seed)) if seed % 2 else scenario)
    assert_safe(problem, fcfs_tracks(problem))
    traffic, other = first_plan(problem), first_plan(problem)
    jobs = list(traffic.tracks)
    rerouter = Rerouter(problem, traffic, jobs, rng)
    Rerouter(problem, other, jobs, rng).run(Effort().progress(40), heat=20)
    free = rng.sample(jobs, 4)
    for step in (
        lambda: None,
        lambda: rerouter.run(Effort().progress(60), heat=20),
        lambda: rerouter.retime(math.inf),
        lambda: rerouter.run(Effort().progress(10), heat=20, afresh=problem.layout.jobs[:5]),
        lambda: merge(traffic, other.tracks),
        lambda: Window(traffic, {}, jobs, 200).improve(math.inf, 50),
        lambda: Window(traffic, {j: rerouter.other_routes(j, 1) for j in free}, jobs, 200).improve(
            math.inf, 50
        ),
    ):
        before = traffic.score()
        step()
        assert_safe(problem, traffic.tracks.values())
        assert traffic.score() <= before + 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_two_workers_that_began_from_one_plan_are_merged_safely(seed):
    problem, rng = Problem(random_scenario(seed, flights=12, columns=3)), random.Random(seed)
    plan = first_plan(problem)
    seen, jobs = dict(plan.tracks), list(plan.tracks)
    for own in (jobs[:7], jobs[7 - seed % 2 :]):
        theirs, before = Tracks(problem.layout, seen.values()), plan.score()
        Rerouter(problem, theirs, own, rng).run(Effort().progress(30), heat=20)
        gain = take(plan, seen, [track for job, track in theirs.tracks.items() if track is not seen[job]])
        assert_safe(problem, plan.tracks.values())
        assert gain >= 0 and plan.score() == pytest.approx(before - gain)


def test_cbc_improves_a_first_plan_and_leaves_the_past_alone():
    problem = Problem(random_scenario(7, flights=10, columns=3, gap1_s=600, gap2_s=120))
    traffic, now = first_plan(problem), 1150

    def past():
        return {job: [round(t, 3) for t in track.times if t < now] for job, track in traffic.tracks.items()}

    before, score = past(), traffic.score()
    assert Window(traffic, dict.fromkeys(traffic.tracks, ()), (), 300, now).improve(math.inf, 200)
    assert traffic.score() < score - 1
    assert past() == before


@pytest.mark.parametrize("seed", range(60))
def test_the_worst_point_of_two_segments_matches_sampling(seed):
    rng = random.Random(seed)
    ends = [rng.uniform(0, 120) for _ in range(8)]
    a = Segment(*ends[:4])
    b = Segment(*rng.choice([ends[4:], ends[4:6] * 2, [end + 20 for end in ends[:4]]]))
    alpha, beta = rng.uniform(-9, 9), rng.uniform(-9, 9)

    def apart(s, u):
        return math.hypot(a.x + s * a.dx - b.x - u * b.dx, a.y + s * a.dy - b.y - u * b.dy)

    shares = [step / 50 for step in range(51)]
    sampled = max((alpha * s + beta * u for s in shares for u in shares if apart(s, u) < 40), default=NOWHERE)
    value, s, u = extreme(a, b, 40.0, alpha, beta)
    assert value >= sampled - 1e-9
    assert value == NOWHERE or (apart(s, u) <= 40 + 1e-6 and value == pytest.approx(alpha * s + beta * u))
