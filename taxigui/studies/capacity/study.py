"""capacity()."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from taxigui.errors import raise_if_any
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Rules, Scenario
from taxigui.model.realism import REALISTIC
from taxigui.model.validation import number_problems
from taxigui.model.wake import lengthened
from taxigui.studies.capacity.demand import USUAL_MIX, flow_of, mix_of, waiting_flights
from taxigui.studies.capacity.envelope import STANDS, Stands, envelope, farthest, limit
from taxigui.studies.capacity.findings import Capacity, CapacityPoint, Hour, Settings
from taxigui.studies.capacity.saturating import saturate
from taxigui.studies.intervals import Interval, require_whole
from taxigui.studies.running import Runner

_ARRIVAL_SHARES = (0, 0.25, 0.4, 0.5, 0.6, 0.75, 1)
_WAITING_AT_EACH_END = 130


def capacity(
    scenario: Scenario,
    *,
    depart: Sequence[str] = (),
    arrive: Sequence[str] = (),
    mix: Mapping[str, float] | None = None,
    profile: str = REALISTIC,
    landing_allowance_s: float = Settings.landing_allowance_s,
    takeoff_allowance_s: float = Settings.takeoff_allowance_s,
    draws: int = Settings.draws,
    seed: int = 0,
    runner: Runner | None = None,
) -> Capacity:
    """The arrivals and departures an hour that the airfield serves when flights are always waiting.

    The scenario may have no flights. If it has, they give the flow and the `mix` where those are not named.
    `mix` has a share for each type or wake class. The allowances lengthen every wake time.
    """
    require_whole("draws", draws, 2, 1000)
    require_whole("seed", seed, 0, 2**31 - 1)
    allowances = {"the landing allowance": landing_allowance_s, "the take-off allowance": takeoff_allowance_s}
    raise_if_any(p for name, seconds in allowances.items() for p in number_problems(name, seconds, 0, 300))
    rules = replace(scenario.rules, profile=profile, stand_occupancy=False)
    scenario = Scenario(scenario.network, _without_tows(scenario), rules)
    flow, source = flow_of(scenario, depart, arrive), "given" if mix is not None else "the schedule's"
    if mix is None:
        mix, source = (own, source) if (own := mix_of(scenario.flights)) else (USUAL_MIX, "assumed")
    settings = Settings(flow, mix, source, landing_allowance_s, takeoff_allowance_s, draws, seed)
    rules = _saturated(scenario.rules, settings)
    waiting = waiting_flights(scenario.network, rules, flow, mix, _WAITING_AT_EACH_END, seed)
    runs = (runner or Runner()).run(saturate, [(waiting, share, draws, seed) for share in _ARRIVAL_SHARES])
    stands = Stands.of(scenario, flow)
    most = stands.turnarounds_per_h
    means = [(fmean(run[ARRIVAL]), fmean(run[DEPARTURE])) for run in runs]
    line = envelope(means, most)
    points = tuple(
        CapacityPoint(
            share,
            round(point[0], 1),
            round(point[1], 1),
            STANDS if max(mean) > most else limit(run["shares"]),
            run["end"],
            {cause: round(part, 3) for cause, part in run["shares"].items()},
        )
        for share, point, mean, run in zip(_ARRIVAL_SHARES, line, means, runs, strict=True)
    )
    drawn = [envelope([(run[ARRIVAL][n], run[DEPARTURE][n]) for run in runs], most) for n in range(draws)]
    spread, balanced = Interval.of([farthest(each, (1, 1)) for each in drawn], 0.95), farthest(line, (1, 1))
    margin = spread.high - spread.mean
    return Capacity(
        scenario, settings, points, round(balanced, 1), round(margin, 1), stands, _hours(scenario)
    )


def _without_tows(scenario: Scenario) -> tuple[Flight, ...]:
    return tuple(flight for flight in scenario.flights if not flight.is_tow)


def _saturated(rules: Rules, settings: Settings) -> Rules:
    return replace(
        rules,
        arrival_wake_s=lengthened(rules.arrival_wake_s, settings.landing_allowance_s),
        departure_wake_s=lengthened(rules.departure_wake_s, settings.takeoff_allowance_s),
        fairness_cap_s=None,
        objective="time",
    )


def _hours(scenario: Scenario) -> tuple[Hour, ...]:
    counts = Counter((int(flight.time // 3600), flight.kind) for flight in scenario.flights)
    return tuple(Hour(h, counts[h, ARRIVAL], counts[h, DEPARTURE]) for h in sorted({h for h, _ in counts}))
