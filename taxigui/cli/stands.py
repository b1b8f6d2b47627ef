"""Find whether the stands suffice: demand against supply, waits, remote parkings and tows."""

import argparse

from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, load_scenario
from taxigui.cli.studying import (
    add_export_arguments,
    add_on_time_argument,
    add_run_arguments,
    check_exports,
    deliver,
    running,
)
from taxigui.model.realism import REALISTIC
from taxigui.studies.stands.study import DRAWS, stand_study


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, usual_profile=REALISTIC)
    add_gap_arguments(parser)
    add_on_time_argument(parser)
    add_run_arguments(parser, f"simulated days; default: {DRAWS}", searches=False)
    add_export_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_exports(args)
    scenario, draws = load_scenario(args, args.gap1, args.gap2), DRAWS if args.draws is None else args.draws
    with running(args) as runner:
        found = stand_study(scenario, draws=draws, seed=args.seed, on_time=args.on_time, runner=runner)
    return deliver(found, args)
