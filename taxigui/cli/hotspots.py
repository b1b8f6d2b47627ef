"""Rank the junctions and crossings by the delay and close meetings that they cause."""

import argparse

from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, load_plan, load_scenario
from taxigui.cli.studying import (
    add_export_arguments,
    add_on_time_argument,
    add_run_arguments,
    check_exports,
    deliver,
    running,
)
from taxigui.studies.hot_spots.study import DRAWS, hot_spots


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_gap_arguments(parser)
    parser.add_argument(
        "--plan", metavar="FILE", help="a plan, or a scenario file with one; default: as operated"
    )
    add_on_time_argument(parser)
    add_run_arguments(parser, f"simulated days, in the realistic profile; default: {DRAWS}", searches=False)
    add_export_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_exports(args)
    plan = load_plan(args) if args.plan else None
    scenario, draws = (
        load_scenario(args, args.gap1, args.gap2, plan),
        DRAWS if args.draws is None else args.draws,
    )
    with running(args) as runner:
        found = hot_spots(scenario, plan, draws=draws, seed=args.seed, on_time=args.on_time, runner=runner)
    return deliver(found, args)
