"""Solving. The solver is imported late, since only the worker needs it."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace

from taxigui.analysis.lateness import wider_gaps
from taxigui.analysis.timings import timings
from taxigui.checker.runway_use import RunwayUse, crossings, occupancies
from taxigui.gui.state.inputs import CheckedPlan, Inputs, Previous, Settings
from taxigui.gui.tasks.common_ground import CommonGround
from taxigui.model import Flight, Network, Plan, Result, Scenario

_networks: deque[Network | None] = deque(maxlen=1)
_last_sent: deque[CommonGround] = deque(maxlen=1)


def outcome_of(scenario: Scenario, result: Result, like: CheckedPlan | None = None) -> CheckedPlan:
    """The runway uses and timings of flights that are just as in `like` are taken from it."""
    plan = result.plan
    if like is None or _setting(like.scenario) != _setting(scenario):
        uses = occupancies(scenario, plan), crossings(scenario, plan)
        return CheckedPlan(scenario, result, *uses, timings(scenario, plan))
    flights, movements = like.scenario.flight, like.result.plan.movement
    same = {
        name
        for name, movement in result.plan.movement.items()
        if movements.get(name) == movement and flights[name] == scenario.flight[name]
    }
    others = Plan(tuple(movement for movement in result.plan.movements if movement.flight not in same))
    fresh = timings(scenario, others)

    def joined(old: list[RunwayUse], new: list[RunwayUse]) -> list[RunwayUse]:
        return sorted([*(use for use in old if use.flight in same), *new], key=lambda use: use.start_s)

    return CheckedPlan(
        scenario,
        result,
        joined(like.occupancies, occupancies(scenario, others)),
        joined(like.crossings, crossings(scenario, others)),
        {name: fresh.get(name) or like.timings[name] for name in plan.movement},
    )


def outcomes(inputs: Inputs, settings: Settings, previous: Previous | None = None) -> Iterator[CheckedPlan]:
    from taxigui.gui.tasks.assigning import assigned
    from taxigui.planning.fairness import with_deadlines
    from taxigui.planning.solving import improving_results

    inputs = replace(inputs, network=_familiar(inputs.network))
    options = settings.solve_options()
    scenario = with_deadlines(assigned(inputs, previous, choose=not previous and settings.method == "auto"))
    if previous:
        earlier = previous.outcome.scenario.flight
        options |= {
            "previous": previous.outcome.result.plan,
            "keep_until": previous.keep_until_s,
            "edited": [
                flight.id for flight in scenario.flights if _is_edited(flight, earlier.get(flight.id))
            ],
        }
    outcome = previous.outcome if previous else None
    sent = None
    for result in improving_results(scenario, **options):
        if not previous or sent is None or replace(sent, solve_s=result.solve_s) != result:  # else no news
            outcome, sent = outcome_of(scenario.as_planned(result.plan), result, outcome), result
            _last_sent.append(CommonGround(inputs, outcome))
            yield outcome


def packed_outcomes(request: bytes) -> Iterator[bytes]:
    """Call `outcomes`, with its arguments and results packed against the last plan that this worker sent."""
    common = _last_sent[0]
    yield from map(common.packed, outcomes(*common.unpacked(request)))


def baseline(scenario: Scenario) -> CheckedPlan:
    from taxigui.planning.solving import solve

    return outcome_of(scenario, solve(scenario, method=scenario.rules.baseline))


def lateness_explained(outcome: CheckedPlan) -> tuple[str, ...]:
    """The notices on late flights, which a solve itself gives only if it runs to its end."""
    from taxigui.planning.fairness import with_deadlines
    from taxigui.planning.history import track_of
    from taxigui.planning.problem import Problem
    from taxigui.planning.running.lateness import clashes

    problem, result = Problem(with_deadlines(outcome.scenario)), outcome.result
    jobs = zip(problem.layout.jobs, problem.scenario.flights, strict=True)
    tracks = [track_of(problem, job, result.plan.movement[flight.id]) for job, flight in jobs]
    verdict = "The search ended early, so a longer one may do better."
    if result.serving_gaps:
        verdict += f" {wider_gaps(outcome.scenario.rules, result.serving_gaps)}"
    return verdict, *clashes(problem, [track for track in tracks if track])


def swept(
    inputs: Inputs, settings: Settings, gap1s: Sequence[float], gap2s: Sequence[float]
) -> Iterator[CheckedPlan]:
    from taxigui.gui.tasks.assigning import assigned
    from taxigui.planning.fairness import with_deadlines
    from taxigui.studies.sweep.study import sweep

    for cell in sweep(assigned(inputs), gap1s, gap2s, **settings.solve_options()):
        yield outcome_of(with_deadlines(cell.scenario), cell.result)


def _setting(scenario: Scenario) -> tuple[object, ...]:
    return scenario.network, scenario.rules, scenario.events


def _familiar(network: Network | None) -> Network | None:
    """This worker's earlier copy of the network, if it has one: all that it worked out is tied to that."""
    if network not in _networks:
        _networks.append(network)
    return _networks[0]


def _is_edited(flight: Flight, earlier: Flight | None) -> bool:
    """Return whether a flight has changed in a way that needs planning again.

    A new wake preset renames every class, which alone is no reason to move a flight.
    """
    return earlier is None or (earlier != flight and replace(earlier, wake_class=flight.wake_class) != flight)
