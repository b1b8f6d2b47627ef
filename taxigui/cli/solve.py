"""Plan the flights and write the plan."""

import argparse
import json
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from taxigui.analysis.baselines import cost_unit
from taxigui.analysis.fuel import fuel_assumptions
from taxigui.cli.breakdowns import breakdown_lines, breakdowns
from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, load_scenario, tell
from taxigui.cli.outputs import require_writable, write_or_keep_beside
from taxigui.cli.searching import add_search_arguments, interruptible, progress_bar, search_options
from taxigui.exports.trajectories import require_realistic, write_trajectories
from taxigui.formats.scenario_context import Context
from taxigui.formats.scenario_file import SUFFIX, ScenarioFile, write_scenario_file
from taxigui.loading import save_inputs, saved_paths
from taxigui.model import Result, Rules
from taxigui.model.emissions import Emissions
from taxigui.model.times import clock, duration
from taxigui.planning.exporting import write_model
from taxigui.planning.solving import improving_results

_WINDOWS_MISSED = 3
_STATUSES = {
    "optimal": "(safe, and proved to be the best)",
    "feasible": "(safe, and the best that was found)",
    "baseline": "(safe, and not optimised)",
    "late": "(safe, but some flights miss a limit)",
    "infeasible": "(safe, but it is proved that some flight must miss a limit)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_gap_arguments(parser)
    add_search_arguments(parser)
    parser.add_argument(
        "--as-assigned", action="store_true", help="keep the stands and runways that were first assigned"
    )
    add = parser.add_argument_group("what to write").add_argument
    add("-o", "--output", metavar="PLAN.csv", type=Path, help=f"the plan, or with {SUFFIX} a whole scenario")
    add(
        "--trajectories",
        metavar="FILE.csv",
        type=Path,
        help="each second of motion, in the realistic profile",
    )
    add("--save-inputs", metavar="DIR", type=Path, help="the native files, exactly as planned")
    add("--export-model", metavar="FILE", type=Path, help="the exact or thesis model, as .lp or .mps")
    add("--by-airline", action="store_true", help="also print delay by airline, beside the baseline")
    add("--by-flight", action="store_true", help="also print each flight's fuel and emissions")
    add("--json", action="store_true", help="print the summary as one JSON object")


def run(args: argparse.Namespace) -> int:
    saved = saved_paths(args.save_inputs) if args.save_inputs else []
    require_writable(args, args.output, args.trajectories, args.export_model, *saved)
    scenario = load_scenario(
        args, args.gap1, args.gap2, choose=args.method == "auto" and not args.as_assigned
    )
    if args.trajectories:
        require_realistic(scenario, args.trajectories)
    if scenario.network.is_mapped and not (scenario.rules.is_realistic or args.profile):
        tell(["Aircraft are points in this classic profile; --profile realistic plans them as they move."])
    if args.save_inputs:
        require_writable(args, *saved_paths(args.save_inputs, scenario))
        save_inputs(scenario, args.save_inputs)
    if args.export_model:
        write_model(scenario, args.export_model, method="exact" if args.method == "auto" else args.method)
    result: Result | None = None
    # The rolling horizon shows no plan until its end, but finishes one quickly when it is stopped.
    with interruptible(lambda: result or args.method == "rolling") as interrupted:
        with progress_bar(args) as show:
            for result in improving_results(scenario, stop=interrupted, **search_options(args)):
                show(result)
        assert result is not None
        assigned, scenario = scenario, scenario.as_planned(result.plan)
        if args.save_inputs and scenario != assigned:
            write_or_keep_beside(args, args.save_inputs, partial(save_inputs, scenario))
        if args.output and args.output.suffix.lower() == SUFFIX:
            content = ScenarioFile.of(scenario, result.plan, result.method)
            content = replace(content, context=Context().of_solve(scenario, result))
            write_or_keep_beside(args, args.output, partial(write_scenario_file, content))
        elif args.output:
            write_or_keep_beside(args, args.output, result.plan.to_csv)
        if args.trajectories:
            write = partial(write_trajectories, scenario, result.plan)
            write_or_keep_beside(args, args.trajectories, write)
    tell(result.notices)
    tables, assumed = breakdowns(args, scenario, result), fuel_assumptions(scenario)
    if args.json:
        print(json.dumps({**result.summary(), "fuel_assumptions": assumed, **tables}))
    else:
        print(*breakdown_lines(tables, scenario.rules), *_report(result, scenario.rules), sep="\n")
        tell([assumed])
    return _WINDOWS_MISSED if result.status in ("infeasible", "late") else 0


def _emitted(name: str, emitted: Emissions, when: str) -> dict[str, str]:
    fuel = f"{emitted.fuel_kg:,.0f} kg ({emitted.co2_kg:,.0f} kg of CO2) {when}"
    return {name: f"{fuel}\n{'':16}{emitted.pollutants_text()}"}


def _report(result: Result, rules: Rules) -> Iterator[str]:
    if result.periods:
        yield "period  from      departures  arrivals  carried  solve, s      bound  bound, s"
    for number, period in enumerate(result.periods, 1):
        bound = "none" if period.bound is None else f"{period.bound:,.0f}"
        yield (
            f"{number:6}  {clock(period.start_s):9} {period.departures:10}  {period.arrivals:8}"
            f"  {period.carried:7}  {period.solve_s:8.2f}  {bound:>9}  {period.bound_solve_s:8.2f}"
        )
    proved, unit = math.floor(100 * result.proved_share), cost_unit(rules)
    remains = f", of which at least {proved}% would remain in any plan with these stands and runways"
    lines = {
        "status": f"{result.status} {_STATUSES[result.status]}",
        "flights": f"{len(result.plan.movements):,}, of which {len(result.late):,} late "
        "(held or moved for longer than the rules allow, or past a slot)",
        "taxi time": f"{duration(result.taxi_s)} in all ({duration(result.unimpeded_s)} unimpeded)",
        "hold at stands": duration(result.hold_s),
        "take-off delay": duration(result.takeoff_delay_s),
        "arrivals moved": duration(result.shift_s),
        **_emitted("fuel", result.taxiing, "in taxiing"),
        **(_emitted("take-off rolls", result.takeoff_roll, "more") if result.takeoff_roll.fuel_kg else {}),
        "cost": f"{result.cost:,.0f} {unit}, which is what the planner minimises",
        "lower bound": f"{result.lower_bound:,.0f}: no plan within the limits costs less",
        "cost of delay": f"{result.delay:,.0f}{remains if proved and result.delay >= 1 else ''}",
        "time": f"{result.solve_s:.1f} s (first plan after {result.first_plan_s:.2f} s)",
    }
    yield from (f"{name:16}{value}" for name, value in lines.items())
