"""Check a plan against the rules."""

import argparse

from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, how_to_plan_again, load_with_plan, tell
from taxigui.messages import counted
from taxigui.planning.fairness import check

_VIOLATION = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("plan", metavar="PLAN.csv", nargs="?", help="not needed with a solved scenario file")
    add_gap_arguments(parser)
    parser.add_argument(
        "--allow-late", action="store_true", help="accept a flight held too long, or past its slot or the cap"
    )


def run(args: argparse.Namespace) -> int:
    scenario, plan = load_with_plan(args)
    violations = check(scenario, plan, allow_late=args.allow_late)
    for violation in violations:
        print(violation)
    if violations:
        print(f"not safe: {counted(len(violations), 'violation')}", flush=True)
        tell([how_to_plan_again(args)])
        return _VIOLATION
    print(f"safe: {len(plan.movements):,} flights, no violation")
    return 0
