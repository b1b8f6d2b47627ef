"""Runs the capacity study, which finds the envelope of arrivals and departures and the declared capacity."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from taxigui.errors import raise_if_any
from taxigui.model import ARRIVAL, DEPARTURE, Point, Rules, Scenario
from taxigui.model.realism import RANGES, REALISTIC
from taxigui.model.validation import number_problems
from taxigui.model.wake import lengthened
from taxigui.studies.capacity.declaring import LOADS, Declared, Trial
from taxigui.studies.capacity.demand import KINDS, USUAL_MIX, Demand, Flow, courses_of, flow_of, mix_of
from taxigui.studies.capacity.envelope import StandLimit, envelope, farthest, limit
from taxigui.studies.capacity.findings import Capacity, CapacityPoint, CapacitySettings, ScheduledHour
from taxigui.studies.capacity.trials import Offer, saturate, sustain
from taxigui.studies.capacity.usage import CountedUse, exit_uses, occupancy_times
from taxigui.studies.shared.intervals import Interval, require_whole
from taxigui.studies.shared.running import Figures, Runner
from taxigui.studies.shared.soundness import doubts

_ARRIVAL_SHARES = (0, 0.25, 0.4, 0.5, 0.6, 0.75, 1)
# A ratio this near to the one that the tower settles on, when both kinds wait, needs no run of its own.
_SAME_SHARE = 0.02
Stage = Callable[[Callable[..., Figures], Sequence[Offer], int], list[Figures]]


def capacity(
    scenario: Scenario,
    *,
    depart: Sequence[str] = (),
    arrive: Sequence[str] = (),
    mix: Mapping[str, float] | None = None,
    profile: str = REALISTIC,
    landing_allowance_s: float = CapacitySettings.landing_allowance_s,
    takeoff_allowance_s: float = CapacitySettings.takeoff_allowance_s,
    delay_s: float | None = None,
    draws: int = CapacitySettings.draws,
    seed: int = 0,
    runner: Runner | None = None,
) -> Capacity:
    """Find the arrivals and departures an hour that the airfield serves when flights are always waiting.

    The scenario may have no flights. If it has, they give the flow and the `mix` where those are not named.
    `mix` has a share for each type or wake class. With `delay_s` it also finds the rate that can be declared:
    the most that a schedule can keep up with no greater mean delay.

    At the usual allowances the tower keeps its own margins, and each second more or less is added to them.
    In the classic profile, the allowances lengthen every wake time.
    """
    require_whole("draws", draws, 2, 1000)
    require_whole("seed", seed, 0, 2**31 - 1)
    allowances = {"the landing allowance": landing_allowance_s, "the take-off allowance": takeoff_allowance_s}
    raise_if_any(p for name, seconds in allowances.items() for p in number_problems(name, seconds, 0, 300))
    raise_if_any(() if delay_s is None else number_problems("the delay", delay_s, 1, 86_400))
    rules = replace(scenario.rules, profile=profile, stand_occupancy=False)
    network, flights = scenario.network, tuple(flight for flight in scenario.flights if not flight.is_tow)
    scenario = Scenario(network, flights, rules)
    flow, source = flow_of(scenario, depart, arrive), "given" if mix is not None else "the schedule's"
    if mix is None:
        mix, source = (own, source) if (own := mix_of(flights)) else (USUAL_MIX, "assumed")
    settings = CapacitySettings(flow, mix, source, landing_allowance_s, takeoff_allowance_s, draws, seed)
    demand = Demand(network, _with_allowances(rules, settings), mix, courses_of(flights))
    stage = _stages(runner or Runner(), demand, settings, len(LOADS) * (delay_s is not None))
    runs = _simulated(stage, flow) if rules.is_realistic else _planned(stage, flow)
    line = envelope([_mean_rates(run) for run in runs.values()])
    points = tuple(
        CapacityPoint(
            share,
            round(point[0], 1),
            round(point[1], 1),
            limit(run["shares"]),
            run["end"],
            {cause: round(part, 3) for cause, part in run["shares"].items()},
        )
        for (share, run), point in zip(runs.items(), line, strict=True)
    )
    drawn = [envelope([(run[ARRIVAL][n], run[DEPARTURE][n]) for run in runs.values()]) for n in range(draws)]
    spread, balanced = Interval.of([farthest(each, (1, 1)) for each in drawn], 0.95), farthest(line, (1, 1))
    uses = [CountedUse(*use) for use in runs[0.5]["uses"]]
    return Capacity(
        replace(scenario, rules=demand.rules) if rules.is_realistic else scenario,
        settings,
        points,
        round(balanced, 1),
        round(spread.high - spread.mean, 1),
        StandLimit.of(scenario, flow),
        _hours(scenario),
        exit_uses(network, uses),
        occupancy_times(uses),
        None if delay_s is None else _declared(stage, runs[0.5], balanced, delay_s),
        tuple(doubts(replace(scenario, flights=()), flow)),
    )


def _stages(runner: Runner, demand: Demand, settings: CapacitySettings, last_runs: int) -> Stage:
    """Return a function that makes one stage of runs, and counts the progress over all stages."""
    before = 0

    def stage(function: Callable[..., Figures], offers: Sequence[Offer], later: int) -> list[Figures]:
        nonlocal before
        total = before + len(offers) + later + last_runs * (function is saturate)

        def progress(done: int, _: int) -> None:
            if runner.progress:
                runner.progress(before + done, total)

        tasks = [(demand, offer, settings.draws, settings.seed) for offer in offers]
        found = replace(runner, progress=progress).run(function, tasks)
        before += len(offers)
        return found

    return stage


def _simulated(stage: Stage, flow: Flow) -> dict[float, Figures]:
    """Simulate each share of arrivals. First both kinds wait, and each alone; then one is rationed."""
    endless = {(kind, end): math.inf for kind in KINDS for end in flow[kind]}
    alone = [{use: math.inf for use in endless if use[0] == kind} for kind in (DEPARTURE, ARRIVAL)]
    between = _ARRIVAL_SHARES[1:-1]
    both, first, last = stage(saturate, [endless, *alone], len(between))
    line = envelope([_mean_rates(run) for run in (first, both, last)])
    corner = round(sum(both[ARRIVAL]) / (sum(both[ARRIVAL]) + sum(both[DEPARTURE])), 2)
    nearest = min(between, key=lambda share: abs(share - corner))

    def offer(share: float) -> Offer:
        if share == nearest and abs(share - corner) <= _SAME_SHARE:
            return {}
        kind, own = (ARRIVAL, share) if share < corner else (DEPARTURE, 1 - share)
        per_h = own * farthest(line, (share, 1 - share))
        return endless | _spread(both if sum(both[kind]) else last if kind == ARRIVAL else first, kind, per_h)

    offers = {share: own for share in between if (own := offer(share))}
    runs = dict(zip(offers, stage(saturate, list(offers.values()), 0), strict=True))
    runs = {corner if nearest in offers else nearest: both, **runs, 0: first, 1: last}
    return dict(sorted(runs.items()))


def _planned(stage: Stage, flow: Flow) -> dict[float, Figures]:
    """Plan each share of arrivals first come, first served, since the classic profile has no tower."""
    parts = [{ARRIVAL: share, DEPARTURE: 1 - share} for share in _ARRIVAL_SHARES]
    offers = [
        {(kind, end): own / len(flow[kind]) for kind, own in each.items() if own for end in flow[kind]}
        for each in parts
    ]
    return dict(zip(_ARRIVAL_SHARES, stage(saturate, offers, 0), strict=True))


def _declared(stage: Stage, balanced: Figures, per_h: float, delay_s: float) -> Declared:
    halves = (load * per_h / 2 for load in LOADS)
    offers = [_spread(balanced, ARRIVAL, half) | _spread(balanced, DEPARTURE, half) for half in halves]
    runs = zip(LOADS, stage(sustain, offers, 0), strict=True)
    trials = (
        Trial(*(round(x, 1) for x in (load * per_h, run[ARRIVAL], run[DEPARTURE]))) for load, run in runs
    )
    return Declared(delay_s, tuple(trials))


def _spread(run: Figures, kind: str, per_h: float) -> dict[tuple[str, str], float]:
    """Share this many flights an hour among the kind's runway ends, as they were in that run."""
    rates = {(own, end): max(1.0, rate) for own, end, rate in run["ends"] if own == kind}
    return {use: max(1.0, round(per_h * rate / sum(rates.values()), 2)) for use, rate in rates.items()}


def _mean_rates(run: Figures) -> Point:
    return fmean(run[ARRIVAL]), fmean(run[DEPARTURE])


def _with_allowances(rules: Rules, settings: CapacitySettings) -> Rules:
    rules = replace(rules, fairness_cap_s=None, objective="time")
    if not rules.is_realistic:
        return replace(
            rules,
            arrival_wake_s=lengthened(rules.arrival_wake_s, settings.landing_allowance_s),
            departure_wake_s=lengthened(rules.departure_wake_s, settings.takeoff_allowance_s),
        )
    more_s = {
        "spacing_margin_s": settings.landing_allowance_s - CapacitySettings.landing_allowance_s,
        "reaction_s": settings.takeoff_allowance_s - CapacitySettings.takeoff_allowance_s,
    }
    margins = {
        key: max(0, min(RANGES[key][1], getattr(rules.realistic, key) + s)) for key, s in more_s.items()
    }
    return replace(rules, realistic=replace(rules.realistic, **margins))


def _hours(scenario: Scenario) -> tuple[ScheduledHour, ...]:
    counts = Counter((int(flight.time // 3600), flight.kind) for flight in scenario.flights)
    return tuple(
        ScheduledHour(h, counts[h, ARRIVAL], counts[h, DEPARTURE]) for h in sorted({h for h, _ in counts})
    )
