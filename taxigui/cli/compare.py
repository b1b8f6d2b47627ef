"""Run alternatives on the same random days, and say which is better and what that is worth."""

import argparse
from dataclasses import replace
from pathlib import Path

from taxigui.cli.studying import (
    add_export_arguments,
    add_on_time_argument,
    add_run_arguments,
    check_exports,
    deliver,
    running,
)
from taxigui.errors import InputError
from taxigui.formats.scenario_file import SUFFIX, ScenarioFile, is_scenario_file, read_scenario_file
from taxigui.messages import naming
from taxigui.model.realism import PROFILES
from taxigui.studies.alternatives.design_days import DesignDay, saved_days
from taxigui.studies.alternatives.study import DRAWS, compare, with_kept, with_names
from taxigui.studies.alternatives.worth import Prices


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("network", metavar=f"A{SUFFIX}", help="the scenario that the others are set against")
    parser.add_argument(
        "flights", metavar=f"B{SUFFIX}", nargs="*", help="default: the alternatives saved with the first"
    )
    parser.set_defaults(rules=None)
    add = parser.add_argument_group("how to compare").add_argument
    add("--profile", choices=PROFILES, type=str.lower, help="for all of them; default: their own")
    add("--as-operated", action="store_true", help="simulate the days, in place of optimising them")
    for place, doing in (("gate", "held at the stand"), ("taxi", "taxiing")):
        usual = getattr(Prices, place)
        add(
            f"--{place}-price",
            metavar="EUR",
            type=float,
            default=usual,
            help=f"a minute {doing}; default: {usual}",
        )
    add = parser.add_argument_group("a longer period").add_argument
    add(
        "--day",
        metavar="KEY=VALUE",
        nargs="+",
        action="append",
        default=[],
        help="one kind of day, such as weight=30 depart=08R arrive=08R weather=instrument "
        "flights=winter.csv; give it once for each kind. Default: those saved with the alternatives",
    )
    add("--period", metavar="DAYS", type=float, help="also give totals for this many days")
    add(
        "--cost", metavar="EUR", type=float, help="also give the years in which an alternative pays this back"
    )
    add_on_time_argument(parser)
    add_run_arguments(parser, f"random days of each kind; default: {DRAWS}")
    add_export_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_exports(args)
    with naming("--day"):
        days = [DesignDay.parse(words) for words in args.day]
    named = [(Path(path).stem, _read(path)) for path in (args.network, *args.flights)]
    if not args.flights:
        if not named[0][1].alternatives:
            raise InputError(f"{args.network}: has no alternatives saved with it, so name a second scenario")
        with naming(args.network):
            days = days or saved_days(named[0][1].days, args.network)
        named = with_kept(named[0][0], named[0][1])
    if args.profile:
        named = [
            (name, replace(each, rules=replace(each.rules, profile=args.profile))) for name, each in named
        ]
    options = {
        key: getattr(args, key)
        for key in ("as_operated", "work_limit", "gate_price", "taxi_price", "on_time", "seed")
    }
    options |= {"days": days, "period_days": args.period, "cost_eur": args.cost}
    with running(args) as runner:
        found = compare(
            with_names(named), draws=DRAWS if args.draws is None else args.draws, runner=runner, **options
        )
    return deliver(found, args)


def _read(path: str) -> ScenarioFile:
    if Path(path).exists() and not is_scenario_file(path):
        raise InputError(f"{path}: is not a scenario file; `taxigui solve ... -o NAME{SUFFIX}` makes one")
    return read_scenario_file(path)
