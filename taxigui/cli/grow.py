"""Grow the schedule, and find the delay at each level of demand."""

import argparse
from pathlib import Path

from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, load_scenario
from taxigui.cli.outputs import require_writable, write_or_keep_beside
from taxigui.cli.studying import add_export_arguments, add_run_arguments, check_exports, deliver, running
from taxigui.messages import naming
from taxigui.studies.growth.findings import schedule_path
from taxigui.studies.growth.study import DELAY_S, LEVELS, grow, parse_levels


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_gap_arguments(parser)
    add, usual = parser.add_argument_group("the growth").add_argument, ",".join(f"{x:g}" for x in LEVELS)
    add("--levels", metavar="X,X,...", default=usual, help=f"multiples of the traffic; default: {usual}")
    add(
        "--delay",
        metavar="S",
        type=float,
        default=DELAY_S,
        help=f"the mean delay to find; default: {DELAY_S:g}",
    )
    add("--as-operated", action="store_true", help="leave out the optimised plans, which take longest")
    add("--save-schedules", metavar="DIR", type=Path, help="write each level's schedule")
    add_run_arguments(parser, "days for each level; default: 3, of which 1 is optimised above 300 flights")
    add_export_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_exports(args)
    with naming("--levels"):
        levels = parse_levels(args.levels)
    if args.save_schedules:
        require_writable(args, *(schedule_path(args.save_schedules, level) for level in levels))
    scenario = load_scenario(args, args.gap1, args.gap2)
    options = {name: getattr(args, name) for name in ("as_operated", "draws", "work_limit", "seed")}
    with running(args) as runner:
        found = grow(scenario, levels, delay_s=args.delay, runner=runner, **options)
    if args.save_schedules:
        write_or_keep_beside(args, args.save_schedules, found.save_schedules)
    return deliver(found, args)
