"""A report in one HTML file, with no scripts and nothing to fetch."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.metadata import version
from statistics import mean

from taxigui.analysis.airlines import delay_by_airline
from taxigui.analysis.baselines import baseline_name, cost_unit
from taxigui.analysis.fuel import fuel_assumptions
from taxigui.analysis.series import queues, throughput
from taxigui.analysis.timings import DELAY_MEANING, headline, timings
from taxigui.analysis.waits import joined, waits
from taxigui.exports.columns import ExportRow, rows_of
from taxigui.exports.figures import Axes, MapFigure
from taxigui.files import PathLike, write_text
from taxigui.model import Network, Plan, Result, Scenario
from taxigui.model.emissions import EMISSION_NAMES, kilograms
from taxigui.model.times import day_clock, duration, minutes
from taxigui.routes import routes_of

REPORT_VERSION = 1
_EXPLAINED = 10
_BINS_S = (60, 300, 900, 3600, 86_400)
_MOST_BINS = 40


@dataclass(frozen=True)
class _RunwayRow:
    runway: str
    takeoffs: int
    landings: int
    crossings: int
    taxi_out_s: float | None
    taxi_in_s: float | None


def write_report(scenario: Scenario, result: Result, path: PathLike, fcfs: Plan | None = None) -> None:
    """Write a plan's HTML report, with its figures beside those of `fcfs`, the baseline's plan."""
    write_page("report.html.jinja", _facts(scenario, result, fcfs), path)


def write_page(template: str, facts: Mapping[str, object], path: PathLike) -> None:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("taxigui.exports", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        clock=lambda seconds: "" if seconds is None else day_clock(seconds),
        minutes=lambda seconds: "–" if seconds is None else minutes(seconds),
        duration=duration,
        kilograms=kilograms,
        whole=lambda number: "" if number is None else f"{round(number):,}".replace("-", "−"),
    )
    write_text(path, environment.get_template(template).render(facts))


def _facts(scenario: Scenario, result: Result, fcfs: Plan | None) -> dict[str, object]:
    plan, routes = result.plan, routes_of(scenario)
    times = rows_of(scenario, plan)
    start_s = min((min(t.timing.start_s, t.flight.time) for t in times), default=0)
    end_s = max((t.timing.end_s for t in times), default=0)
    by_phase_kg: dict[str, float] = defaultdict(float)
    for phase, kg in (item for t in times for item in t.burn.by_phase_kg.items()):
        by_phase_kg[phase] += kg
    bin_s = next((s for s in _BINS_S if end_s - start_s <= s * _MOST_BINS), _BINS_S[-1])
    flow, queue = throughput(scenario, plan, bin_s), queues(scenario, plan)
    span = (start_s // bin_s * bin_s, (end_s // bin_s + 1) * bin_s)
    delay_s = {t.flight.id: t.timing.delay_s for t in times}
    longest = sorted(delay_s, key=lambda flight: -delay_s[flight])[:_EXPLAINED]
    return {
        "versions": (version("taxigui"), REPORT_VERSION),
        "network": scenario.network,
        "rules": scenario.rules,
        "notices": [*scenario.notices, *result.notices],
        "result": result,
        "headline": headline(scenario, {t.flight.id: t.timing for t in times}),
        "baseline": headline(scenario, timings(scenario, fcfs)) if fcfs and fcfs != plan else None,
        "cost_unit": cost_unit(scenario.rules),
        "baseline_name": baseline_name(scenario.rules),
        "fuel_by_phase": by_phase_kg,
        "emission_names": EMISSION_NAMES,
        "first_day": scenario.first_day,
        "times": times,
        "departures": sum(t.flight.is_departure for t in times),
        "tows": sum(t.flight.is_tow for t in times),
        "events": scenario.events,
        "span": (start_s, end_s),
        "map": MapFigure(scenario, plan),
        "flow": flow,
        "flow_axes": Axes(*span, flow.takeoffs + flow.landings),
        "queue": queue,
        "queue_axes": Axes(*span, queue.under_way.counts + queue.for_takeoff.counts),
        "runways": list(_runway_rows(scenario.network, times)),
        "airlines": delay_by_airline(scenario, plan, fcfs),
        "delay_meaning": DELAY_MEANING,
        "fuel_assumptions": fuel_assumptions(scenario),
        "has_names": any(link.name for link in scenario.network.links),
        "has_slots": any(f.is_departure and f.ctot is not None for f in scenario.flights),
        "delayed": [
            (f, delay_s[f], why) for f in longest if (why := joined(waits(scenario, plan, f, routes)))
        ],
    }


def _runway_rows(network: Network, times: list[ExportRow]) -> Iterator[_RunwayRow]:
    for runway in network.runways:
        own = [t for t in times if network.runway_of.get(t.flight.runway) is runway]
        out = [t.taxi_s for t in own if t.flight.is_departure]
        back = [t.taxi_s for t in own if not t.flight.is_departure]
        crossed = sum(crossing.runway == runway.id for t in times for crossing in t.crossings)
        if own or crossed:
            means = (mean(out) if out else None, mean(back) if back else None)
            yield _RunwayRow(runway.id, len(out), len(back), crossed, *means)
