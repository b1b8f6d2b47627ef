"""Plan alternatives afresh with equal effort, and say which is better."""

import argparse
from dataclasses import replace
from pathlib import Path

from taxigui.cli.studying import add_export_arguments, add_run_arguments, check_exports, deliver, running
from taxigui.errors import InputError
from taxigui.formats.scenario_file import SUFFIX, ScenarioFile, is_scenario_file, read_scenario_file
from taxigui.model.realism import PROFILES
from taxigui.studies.alternatives.findings import Prices
from taxigui.studies.alternatives.study import DRAWS, compare, with_names


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("network", metavar=f"A{SUFFIX}", help="the scenario that the others are set against")
    parser.add_argument(
        "flights", metavar=f"B{SUFFIX}", nargs="*", help="default: the alternatives saved with the first"
    )
    parser.set_defaults(rules=None)
    add = parser.add_argument_group("how to compare").add_argument
    add("--profile", choices=PROFILES, type=str.lower, help="for all of them; default: their own")
    add("--as-operated", action="store_true", help="plan by the baseline, not by the optimiser")
    for place, doing in (("gate", "held at the stand"), ("taxi", "taxiing")):
        usual = getattr(Prices, place)
        add(
            f"--{place}-price",
            metavar="EUR",
            type=float,
            default=usual,
            help=f"a minute {doing}; default: {usual}",
        )
    add_run_arguments(parser, f"random days; default: {DRAWS}")
    add_export_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_exports(args)
    named = [(Path(path).stem, _read(path)) for path in (args.network, *args.flights)]
    if not args.flights:
        if not named[0][1].alternatives:
            raise InputError(f"{args.network}: has no alternatives saved with it, so name a second scenario")
        named = [*named[0][1].alternatives, named[0]]
    if args.profile:
        named = [
            (name, replace(each, rules=replace(each.rules, profile=args.profile))) for name, each in named
        ]
    options = {
        key: getattr(args, key) for key in ("as_operated", "work_limit", "gate_price", "taxi_price", "seed")
    }
    with running(args) as runner:
        found = compare(
            with_names(named), draws=DRAWS if args.draws is None else args.draws, runner=runner, **options
        )
    return deliver(found, args)


def _read(path: str) -> ScenarioFile:
    if Path(path).exists() and not is_scenario_file(path):
        raise InputError(f"{path}: is not a scenario file; `taxigui solve ... -o NAME{SUFFIX}` makes one")
    return read_scenario_file(path)
