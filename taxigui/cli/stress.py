"""Replay a plan many times with random delays and speeds, beside the baseline."""

import argparse
import json
from dataclasses import asdict

from tqdm import tqdm

from taxigui.analysis.baselines import cost_unit
from taxigui.cli.columns import aligned
from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, load_scenario, load_with_plan, tell
from taxigui.cli.searching import add_search_arguments, progress_bar, search_options
from taxigui.cli.studying import add_export_arguments, add_keep_arguments, check_exports, export, running
from taxigui.formats.plan_csv import is_plan_file
from taxigui.formats.scenario_file import is_scenario_file, read_scenario_file
from taxigui.model import Plan, Scenario
from taxigui.planning.solving import solve
from taxigui.studies.shared.running import Runner
from taxigui.studies.stress.draws import Disturbances, parse_buffers
from taxigui.studies.stress.findings import KNOCK_ON, Stress, Table
from taxigui.studies.stress.report import TRADE, TRADE_NOTE, StressReport
from taxigui.studies.stress.study import BufferTrial, stress, trade_table, trades

_VERSION = 1
_FRAGILE_FLIGHTS = 10
_DRAWS = {
    "runs": ("--runs", "N", int, "how many replays"),
    "pushback_mean_s": ("--pushback-mean", "S", float, "mean lateness of a pushback, exponential"),
    "landing_sd_s": ("--landing-sd", "S", float, "standard deviation of a landing's time, normal"),
    "speed_loss": ("--speed-loss", "SHARE", float, "the most of its top speed that a flight loses, uniform"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "plan", metavar="PLAN.csv", nargs="?", help="default: the scenario file's, or a new one"
    )
    add_gap_arguments(parser)
    add = parser.add_argument_group("how to replay").add_argument
    for name, (flag, metavar, kind, meaning) in _DRAWS.items():
        usual = getattr(Disturbances, name)
        add(flag, dest=name, metavar=metavar, type=kind, default=usual, help=f"{meaning}; default: {usual:g}")
    add("--buffers", metavar="S,S,...", help="also plan and replay with each of these buffers")
    add_keep_arguments(add)
    add("--json", action="store_true", help="all figures as one JSON object")
    add_search_arguments(parser)
    add_export_arguments(parser, has_json=False)


def run(args: argparse.Namespace) -> int:
    disturbances = Disturbances(seed=args.seed, **{name: getattr(args, name) for name in _DRAWS})
    buffers = [] if args.buffers is None else parse_buffers(args.buffers)
    check_exports(args)
    scenario, plan = _planned(args)
    with running(args, is_quiet=not scenario.rules.is_realistic) as runner:
        found = stress(scenario, plan, **asdict(disturbances), runner=runner)
    tell(found.notices)
    if not args.json:
        _report(found, cost_unit(scenario.rules))
    planned = trades(scenario, buffers, disturbances, Runner(keep=runner.keep), **search_options(args))
    bar = tqdm(planned, total=len(buffers), unit="buffer", leave=False, disable=None if buffers else True)
    traded = list(bar)
    export(StressReport(scenario, found, traded), args)
    if args.json:
        print(json.dumps({"version": _VERSION, **found.summary(), "buffers": list(map(_figures, traded))}))
    elif traded:
        print(f"\n{TRADE}. {TRADE_NOTE}")
        _print(trade_table(traded), names=0)
    else:
        tell(["\nTo see what a buffer would cost and buy, add --buffers 0,10,20,30."])
    return 0


def _planned(args: argparse.Namespace) -> tuple[Scenario, Plan]:
    if args.plan or _has_plan(args):
        return load_with_plan(args)
    scenario = load_scenario(args, args.gap1, args.gap2)
    with progress_bar(args) as show:
        result = solve(scenario, on_best=show, **search_options(args))
    tell(result.notices)
    return scenario, result.plan


def _has_plan(args: argparse.Namespace) -> bool:
    """Return whether the files hold a plan.

    The last of several files may be a plan or one more schedule.
    """
    if len(args.flights) > 1:
        return is_plan_file(args.flights[-1])
    return is_scenario_file(args.network) and bool(args.flights or read_scenario_file(args.network).plan)


def _report(found: Stress, unit: str) -> None:
    print(str(found.disturbances).replace(". ", ".\n"), KNOCK_ON, f"Cost is in {unit}.", "", sep="\n")
    _print(found.spread_table(), names=2)
    if (fragile := found.fragile_table(_FRAGILE_FLIGHTS))[1]:
        print("\nThe most fragile flights, by knock-on delay")
        _print(fragile, names=1)


def _figures(trade: BufferTrial) -> dict[str, object]:
    result = trade.result
    planned = {"buffer_s": trade.scenario.rules.buffer_s, "status": result.status, "late": result.late}
    return planned | asdict(trade.replays)


def _print(table: Table, names: int) -> None:
    headings, rows = table
    print(*aligned([headings, *rows], names), sep="\n")
