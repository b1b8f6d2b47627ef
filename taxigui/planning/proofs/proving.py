"""Solves a few flights exactly, alone on the airport and over all routes. This runs in a worker."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from taxigui.errors import InputError
from taxigui.model import Scenario
from taxigui.planning.budget import Effort
from taxigui.planning.core.track import Packed, cost_within_windows
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.mip.exact import ExactModel
from taxigui.planning.mip.program import Program, TooLargeError
from taxigui.planning.mip.thesis import ThesisModel
from taxigui.planning.mip.window import Window
from taxigui.planning.problem import Problem
from taxigui.planning.search.first_plan import insert
from taxigui.planning.search.polishing import restore
from taxigui.planning.search.rerouting import Rerouter
from taxigui.planning.stands import out_of_order

ModelName = Literal["exact", "thesis"]
MODELS: dict[str, type[ExactModel | ThesisModel]] = {"exact": ExactModel, "thesis": ThesisModel}
_UNTIMED_NODES = 2000


@dataclass(frozen=True)
class Proof:
    """A proved lower bound, with any better plan that was found on the way.

    `tracks` is a plan below the known cost, if one was found. `refusal` says why the model did not run.
    """

    tracks: list[Packed]
    bound: float
    refusal: str = ""
    delays: Mapping[tuple[int, ...], float] = field(default_factory=dict)  # as in a `Draft`


def require_classic(scenario: Scenario, model: str) -> None:
    conditions = scenario.conditions
    is_bound = any(conditions.via(flight) or conditions.bars(flight) for flight in scenario.flights)
    if model == "thesis" and (conditions.closures or is_bound):
        raise InputError("the thesis model has no closures or given routes: use another method")
    if scenario.rules.is_realistic:
        raise InputError(f"the {model} model has only the classic profile: use that, or the method auto")


def prove(
    problem: Problem, jobs: list[int], known_cost: float, model: ModelName, effort: Effort, most_rows: int
) -> Proof:
    try:
        built = MODELS[model](
            problem, [problem.layout.jobs[job] for job in jobs], known_cost, Program(most_rows)
        )
        nodes = None if effort.timed else _UNTIMED_NODES
        tracks, bound = built.solve(effort.seconds, known_cost - problem.tolerance / 2, nodes)
    except TooLargeError as error:
        return Proof([], -math.inf, str(error))
    return Proof(_least_holding(problem, [track.pack() for track in tracks]) if tracks else [], bound)


def plan_alone(problem: Problem, jobs: list[int], seed: int, steps_a_flight: int = 40) -> Traffic:
    """Find a good plan for a few flights, without CBC. Its cost is what keeps an exact model small."""
    traffic = Traffic(problem.layout)
    insert(problem, traffic, (problem.layout.jobs[job] for job in jobs))
    steps = Effort().progress(min(500, steps_a_flight * len(jobs)))
    Rerouter(problem, traffic, jobs, random.Random(seed)).run(steps, heat=10)
    return traffic


def _least_holding(problem: Problem, packed: list[Packed]) -> list[Packed]:
    """Retime an exact model's plan so that it holds flights less, where that costs no more.

    The exact models leave ties open, since a tie-break in their objective would spoil their bound.
    """
    traffic = restore(problem.layout, packed)
    if out_of_order(traffic.tracks):
        return packed
    cost = cost_within_windows(problem.layout, traffic.tracks.values())
    reach_s = max(track.job.latest - track.job.earliest for track in traffic.tracks.values())
    Window(traffic, dict.fromkeys(traffic.tracks, ()), (), reach_s + 1).improve(math.inf, nodes=100)
    if cost_within_windows(problem.layout, traffic.tracks.values()) > cost + 1e-4:
        return packed
    return [track.pack() for track in traffic.tracks.values()]
