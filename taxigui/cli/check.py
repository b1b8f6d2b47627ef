"""Check a plan against the nine rules."""

import argparse

from taxigui.analysis.checker import check
from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, load_scenario
from taxigui.formats.plan_csv import read_plan

_VIOLATION = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("plan", metavar="PLAN.csv", help="the plan to check")
    add_gap_arguments(parser)
    parser.add_argument("--allow-late", action="store_true", help="accept starts after a window has closed")


def run(args: argparse.Namespace) -> int:
    plan = read_plan(args.plan)
    violations = check(load_scenario(args, args.gap1, args.gap2, plan), plan, allow_late=args.allow_late)
    for violation in violations:
        print(violation)
    if violations:
        print(f"not safe: {len(violations):,} violation{'s' if len(violations) > 1 else ''}")
        return _VIOLATION
    print(f"safe: {len(plan.movements):,} flights, no violation")
    return 0
