"""compare()."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.model import Scenario
from taxigui.studies.alternatives.cases import Case, links_only_in, name_of, only_adds_links, run_day
from taxigui.studies.alternatives.findings import CONFIDENCE, MEASURES, Comparison, Prices
from taxigui.studies.alternatives.verdicts import BETTER, NO_DIFFERENCE, WORSE, Alternative
from taxigui.studies.shared.intervals import Interval, require_whole
from taxigui.studies.shared.measuring import usual_work
from taxigui.studies.shared.running import Figures, Runner

Source = Scenario | ScenarioFile | PathLike
DRAWS = 8
_PROVED_BY = 1e-6  # as a share of the cost, clear of rounding


def compare(
    scenarios: Sequence[Source] | Mapping[str, Source],
    *,
    as_operated: bool = False,
    draws: int = DRAWS,
    work_limit: int | None = None,
    gate_price: float = Prices.gate,
    taxi_price: float = Prices.taxi,
    seed: int = 0,
    runner: Runner | None = None,
) -> Comparison:
    """Set each alternative against the first. Each is a scenario or a scenario file, with or without a name.

    All are planned afresh with one work limit, on the same `draws` random days, by the optimiser or else
    `as_operated`. Prices are euros a minute.
    """
    cases, prices = _cases(scenarios), Prices(gate_price, taxi_price)
    base, rules = cases[0], cases[0].inputs.rules
    work_limit = usual_work(len(base.inputs.flights), rules) if work_limit is None else work_limit
    require_whole("draws", draws, 2, 1000)
    for name, value in (("the work limit", work_limit), ("seed", seed)):
        require_whole(name, value, 0, 2**31 - 1)
    method = rules.baseline if as_operated else "auto"
    added = [links_only_in(case.inputs.network, base.inputs.network) for case in cases]
    tasks = [
        (case, method, work_limit, seed + draw, tuple((link.source, link.target) for link in links))
        for draw in range(draws)
        for case, links in zip(cases, added, strict=True)
    ]
    found = (runner or Runner()).run(run_day, tasks)
    runs = [found[number :: len(cases)] for number in range(len(cases))]
    count = len(base.inputs.flights)
    values = [[_figures(run, prices, count) for run in own] for own in runs]
    alternatives = []
    for case, links, own, days in zip(cases, added, runs, values, strict=True):
        pairs = list(zip(values[0], days, strict=True))
        differences = {key: Interval.of([b[key] - a[key] for a, b in pairs], CONFIDENCE) for key in MEASURES}
        using = fmean(run["on_watched"] for run in own)
        sign, money = (
            differences["money_eur"].sign or differences["delay_s"].sign,
            differences["money_eur"].mean,
        )
        proof = 0 if as_operated else _proof(base, case, runs[0], own)
        is_proved = proof * money > 0
        is_idle = bool(links) and not using and only_adds_links(base, case)
        alternatives.append(
            Alternative(
                case=case,
                flow=own[0]["flow"],
                means={key: round(fmean(day[key] for day in days), 3) for key in MEASURES},
                differences=differences,
                verdict=(NO_DIFFERENCE, WORSE, BETTER)[0 if is_idle else proof if is_proved else sign],
                is_proved=is_proved and not is_idle,
                new_links=tuple(links),
                lost_links=tuple(links_only_in(base.inputs.network, case.inputs.network)),
                flights_on_new_links=using,
            )
        )
    return Comparison(tuple(alternatives), method, draws, work_limit, seed, prices)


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


def with_names(named: Sequence[tuple[str, Source]]) -> dict[str, Source]:
    """A name that was used before gets its place in the list."""
    found: dict[str, Source] = {}
    for number, (name, source) in enumerate(named, 1):
        while name in found:
            name = f"{name} ({number})"
        found[name] = source
    return found


def _figures(run: Figures, prices: Prices, flights: int) -> dict[str, float]:
    """Times are per flight. Totals are scaled to this many flights, so that a longer schedule is no worse."""
    money = (prices.gate * run["stand_s"] + prices.taxi * (run["taxi_s"] + run["airborne_s"])) / 60
    totals = {"money_eur": money, **{key: run[key] for key in ("fuel_kg", "co2_kg", "late")}}
    times = {key: run[key] / run["flights"] for key in ("taxi_s", "delay_s", "stand_s")}
    return times | {key: total * flights / run["flights"] for key, total in totals.items()}


def _proof(base: Case, case: Case, theirs: Sequence[Figures], own: Sequence[Figures]) -> int:
    """1 if on every day no plan of this case can cost as little as the first's, and -1 for the reverse."""

    def terms(each: Case) -> tuple[object, ...]:
        rules, flights = each.inputs.rules, {(f.id, f.time, f.weight) for f in each.inputs.flights}
        return rules.hold_cost, rules.objective, rules.airline_weights, rules.realistic, flights

    def exceeds(dear: Sequence[Figures], cheap: Sequence[Figures]) -> bool:
        pairs = zip(dear, cheap, strict=True)
        return all(not b["late"] and a["lower_bound"] > b["cost"] * (1 + _PROVED_BY) for a, b in pairs)

    return exceeds(own, theirs) - exceeds(theirs, own) if terms(base) == terms(case) else 0
