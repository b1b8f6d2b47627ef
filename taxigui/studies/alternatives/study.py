"""Runs the alternatives on the same random days, and gives a verdict on each where that is fair."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import fmean
from typing import TypeVar

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.model import Link, Scenario
from taxigui.model.validation import number_problems
from taxigui.studies.alternatives.cases import Case, links_only_in, name_of, only_adds_links, run_day
from taxigui.studies.alternatives.comparability import differences, handicap, naming_cut_off
from taxigui.studies.alternatives.design_days import DesignDay
from taxigui.studies.alternatives.findings import MEASURES, Comparison
from taxigui.studies.alternatives.verdicts import (
    BETTER,
    CONFIDENCE,
    NO_DIFFERENCE,
    NO_VERDICT,
    WORSE,
    Alternative,
)
from taxigui.studies.alternatives.worth import Prices
from taxigui.studies.shared.intervals import Interval, require_whole
from taxigui.studies.shared.measuring import usual_work
from taxigui.studies.shared.running import Figures, Runner
from taxigui.studies.shared.soundness import doubts, overload, with_planned_flow
from taxigui.studies.shared.wording import hours_of

Source = Scenario | ScenarioFile | PathLike
_Named = TypeVar("_Named")
DRAWS = 8
_PROVED_BY = 1e-6  # as a share of the cost, clear of rounding
_TIMES = ("taxi_s", "delay_s", "stand_s", "airborne_s", "unimpeded_s")


@dataclass(frozen=True)
class _Contender:
    """Holds one alternative's schedule on each design day, and the figures of each of its draws."""

    case: Case
    new_links: list[Link]
    scheduled: Sequence[Scenario]
    runs: Sequence[Sequence[Figures]]


def compare(
    scenarios: Sequence[Source] | Mapping[str, Source],
    *,
    as_operated: bool = False,
    draws: int = DRAWS,
    work_limit: int | None = None,
    gate_price: float = Prices.gate,
    taxi_price: float = Prices.taxi,
    days: Sequence[DesignDay] = (),
    period_days: float | None = None,
    cost_eur: float | None = None,
    on_time: bool = False,
    seed: int = 0,
    runner: Runner | None = None,
) -> Comparison:
    """Set each alternative against the first. Each is a scenario or a scenario file, with or without a name.

    All get the same `draws` random days, which are planned by the optimiser with one work limit, or else run
    `as_operated`. With `days` there are that many of each kind, and the figures are their weighted means.
    Prices are euros a minute. `period_days` adds totals for so many days, and `cost_eur` the payback of that
    cost. `on_time` keeps simulated flights from being early or late.
    """
    cases, prices, days = _cases(scenarios), Prices(gate_price, taxi_price), tuple(days) or (DesignDay(),)
    network, rules = cases[0].inputs.network, cases[0].inputs.rules
    work_limit = usual_work(len(cases[0].inputs.flights), rules) if work_limit is None else work_limit
    require_whole("draws", draws, 2, 1000)
    for name, value in (("the work limit", work_limit), ("seed", seed)):
        require_whole(name, value, 0, 2**31 - 1)
    for name, number, most in (("the period", period_days, 36_500), ("the cost", cost_eur, 1e12)):
        raise_if_any(() if number is None else number_problems(name, number, 1, most))
    method = rules.baseline if as_operated else "auto"
    with naming_cut_off(cases):
        dated = [[case.on(day) for day in days] for case in cases]
    added = [links_only_in(case.inputs.network, network) for case in cases]
    watched = [tuple((link.source, link.target) for link in links) for links in added]
    keys = list(product(range(len(cases)), range(len(days)), range(draws)))
    tasks = [
        (dated[c][d][0], method, work_limit, seed, d * draws + n, watched[c], on_time) for c, d, n in keys
    ]
    found = iter((runner or Runner()).run(run_day, tasks))
    entries = [
        _Contender(
            case, links, [each for _, each in own], [[next(found) for _ in range(draws)] for _ in days]
        )
        for case, links, own in zip(cases, added, dated, strict=True)
    ]
    base, shares = entries[0], [day.weight / sum(each.weight for each in days) for day in days]
    judged = [_judged(base, entry, shares, prices, period_days, cost_eur, as_operated) for entry in entries]
    cautions = [
        *(text for _, texts in judged for text in texts),
        *_doubts(entries, [bool(each.unreachable_stands) for each, _ in judged]),
    ]
    return Comparison(
        tuple(alternative for alternative, _ in judged),
        *(method, draws, work_limit, seed, prices, days, on_time, tuple(dict.fromkeys(cautions))),
        flights=tuple(own[0]["flights"] for own in base.runs),
        hours=tuple(hours_of(scenario.flights) for scenario in base.scheduled),
    )


def _judged(
    base: _Contender,
    entry: _Contender,
    shares: Sequence[float],
    prices: Prices,
    period_days: float | None,
    cost_eur: float | None,
    as_operated: bool,
) -> tuple[Alternative, list[str]]:
    """Return the alternative with its verdict, and the cautions on setting it against the first."""
    theirs, own = (_by_day(each, base, prices) for each in (base, entry))
    weighted = _weighted(own, base, shares)
    changes = _differences(_weighted(theirs, base, shares), weighted)
    using = sum(s * fmean(r["on_watched"] for r in runs) for s, runs in zip(shares, entry.runs, strict=True))
    proof, money = 0 if as_operated else _proof(base, entry), changes["money_eur"]
    is_idle = bool(entry.new_links) and not using and only_adds_links(base.case, entry.case)
    is_proved = proof * money.mean > 0 and not is_idle
    sign = 0 if is_idle else proof if is_proved else money.sign or changes["delay_s"].sign
    verdict = (NO_DIFFERENCE, WORSE, BETTER)[sign]
    names, pairs = (base.case.name, entry.case.name), list(zip(base.scheduled, entry.scheduled, strict=True))
    ours = [handicap(names[1], b, names[0], a) for a, b in pairs if entry is not base]
    others = [handicap(names[0], a, names[1], b) for a, b in pairs if entry is not base]
    winners = {BETTER: ours, WORSE: others}.get(verdict, [])
    if any(each.is_broken for each in (*ours, *others)) or not all(each.may_win for each in winners):
        is_explained = any(each.cautions for each in (*ours, *others))
        verdict, is_proved = NO_VERDICT if is_explained else NO_DIFFERENCE, False
    cautions = [text for each in (*ours, *others) for text in each.cautions]
    cautions += [text for a, b in pairs for text in differences(names[0], a, names[1], b)]
    return Alternative(
        case=entry.case,
        flows=[runs[0]["flow"] for runs in entry.runs],
        means={key: round(fmean(draw[key] for draw in weighted), 3) for key in MEASURES},
        differences=changes,
        money_by_day=[_differences(a, b)["money_eur"] for a, b in zip(theirs, own, strict=True)],
        verdict=verdict,
        is_proved=is_proved,
        new_links=tuple(entry.new_links),
        lost_links=tuple(links_only_in(base.case.inputs.network, entry.case.inputs.network)),
        flights_on_new_links=using,
        unreachable_stands=tuple(dict.fromkeys(stand for each in ours for stand in each.stands)),
        period_days=period_days,
        cost_eur=None if entry is base else cost_eur,
    ), cautions


def _doubts(entries: Sequence[_Contender], are_cut_off: Sequence[bool]) -> Iterator[str]:
    """Say what is wrong with each alternative by itself. What is wrong with all is said once."""
    found: dict[str, list[str]] = {}
    for entry, is_said in zip(entries, are_cut_off, strict=True):
        texts = [text for scenario in entry.scheduled if not is_said for text in doubts(scenario)]
        texts += overload(max(fmean(r["delay_s"] / (r["flights"] or 1) for r in runs) for runs in entry.runs))
        for text in dict.fromkeys(texts):
            found.setdefault(text, []).append(entry.case.name)
    for text, names in found.items():
        yield text if len(names) == len(entries) else f"“{'”, “'.join(names)}”: {text}"


def _cases(scenarios: Sequence[Source] | Mapping[str, Source]) -> list[Case]:
    if isinstance(scenarios, str | Scenario) or len(scenarios) < 2:
        raise InputError("a comparison needs two scenarios or more")
    if not isinstance(scenarios, Mapping):
        scenarios = with_names([(name_of(source, number), source) for number, source in enumerate(scenarios)])
    cases = [Case.of(name, source) for name, source in scenarios.items()]
    for case in cases:
        if not case.inputs.flights:
            raise InputError(f"{case.name}: has no flights to plan")
        if (profile := case.inputs.rules.profile) != cases[0].inputs.rules.profile:
            raise InputError(
                f"{case.name}: is in the {profile} profile and {cases[0].name} is not, so their times "
                "do not compare; choose one with --profile"
            )
    return cases


def with_kept(name: str, content: ScenarioFile) -> list[tuple[str, ScenarioFile]]:
    """List the alternatives saved in a scenario file, then its own inputs unless they are among those."""
    named, own = (
        list(content.alternatives),
        (content.inputs_alone(), with_planned_flow(content).inputs_alone()),
    )
    is_kept = len(named) > 1 and any(each in own for _, each in named)
    return named if is_kept else [*named, (name, own[1])]


def with_names(named: Sequence[tuple[str, _Named]]) -> dict[str, _Named]:
    """Make the names unique, by adding its position in the list to one that was used before."""
    found: dict[str, _Named] = {}
    for number, (name, source) in enumerate(named, 1):
        while name in found:
            name = f"{name} ({number})"
        found[name] = source
    return found


def _by_day(entry: _Contender, base: _Contender, prices: Prices) -> list[list[dict[str, float]]]:
    """Return the measures of each design day and draw.

    Times are per flight. Totals are scaled to the first's flights, so that a longer schedule is no worse.
    """

    def measures(run: Figures, flights: int) -> dict[str, float]:
        moving_s, own = run["taxi_s"] + run["towing_s"] + run["airborne_s"], run["flights"] or 1
        money = prices.of(held_s=run["stand_s"], moving_s=moving_s)
        totals = {"money_eur": money, **{key: run[key] for key in ("fuel_kg", "co2_kg", "late")}}
        totals["unimpeded_eur"] = prices.of(held_s=0, moving_s=run["unimpeded_s"])
        return {key: run[key] / own for key in _TIMES} | {
            k: x * (flights or 1) / own for k, x in totals.items()
        }

    return [
        [measures(run, theirs[0]["flights"]) for run in runs]
        for runs, theirs in zip(entry.runs, base.runs, strict=True)
    ]


def _weighted(
    by_day: Sequence[Sequence[dict[str, float]]], base: _Contender, shares: Sequence[float]
) -> list[dict[str, float]]:
    """Return each draw's mean over the design days. In a time per flight, a busier day counts for more."""
    flights = [share * (runs[0]["flights"] or 1) for share, runs in zip(shares, base.runs, strict=True)]
    return [
        {key: fmean([day[key] for day in days], flights if key in _TIMES else shares) for key in MEASURES}
        for days in zip(*by_day, strict=True)
    ]


def _differences(theirs: Sequence[dict[str, float]], own: Sequence[dict[str, float]]) -> dict[str, Interval]:
    pairs = list(zip(theirs, own, strict=True))
    return {key: Interval.of([b[key] - a[key] for a, b in pairs], CONFIDENCE) for key in MEASURES}


def _proof(base: _Contender, entry: _Contender) -> int:
    """Return 1 if lower bounds prove this alternative dearer than the base on every day, -1 if cheaper.

    Return 0 if neither is proved.
    """

    def terms(each: Case) -> tuple[object, ...]:
        rules, flights = each.inputs.rules, {(f.id, f.time, f.weight) for f in each.inputs.flights}
        return rules.hold_cost, rules.objective, rules.airline_weights, rules.realistic, flights

    def exceeds(dear: Sequence[Figures], cheap: Sequence[Figures]) -> bool:
        pairs = zip(dear, cheap, strict=True)
        return all(not b["late"] and a["lower_bound"] > b["cost"] * (1 + _PROVED_BY) for a, b in pairs)

    theirs, own = ([run for runs in each.runs for run in runs] for each in (base, entry))
    return exceeds(own, theirs) - exceeds(theirs, own) if terms(base.case) == terms(entry.case) else 0
