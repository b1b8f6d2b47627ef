"""Find how many arrivals and departures an hour the airfield can serve."""

import argparse

from taxigui.cli.inputs import add_input_arguments, load_airport, load_scenario, rules_of, table_options, tell
from taxigui.cli.studying import add_export_arguments, add_run_arguments, check_exports, deliver, running
from taxigui.formats.rules_toml import with_wake
from taxigui.formats.scenario_file import is_scenario_file, read_scenario_file
from taxigui.messages import naming
from taxigui.model import Scenario
from taxigui.model.realism import REALISTIC
from taxigui.studies.capacity.demand import parse_mix
from taxigui.studies.capacity.findings import CapacitySettings
from taxigui.studies.capacity.study import capacity


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, usual_profile=REALISTIC)
    add = parser.add_argument_group("the demand").add_argument
    add(
        "--mix",
        metavar="TYPE=SHARE,...",
        help="types or wake classes; default: the schedule's, or 10%% heavy",
    )
    for name, between in (("landing", "landings"), ("takeoff", "take-offs")):
        usual = getattr(CapacitySettings, f"{name}_allowance_s")
        meaning = f"the margin between {between}; the default, {usual:g}, stands for the tower's own"
        add(f"--{name}-allowance", metavar="S", type=float, default=usual, help=meaning)
    add("--delay", metavar="S", type=float, help="also find the rate that keeps the mean delay within this")
    add_run_arguments(
        parser, f"hours of traffic for each point; default: {CapacitySettings.draws}", searches=False
    )
    add_export_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_exports(args)
    with naming("--mix"):
        mix = None if args.mix is None else parse_mix(args.mix)
    stored = read_scenario_file(args.network) if is_scenario_file(args.network) else None
    scenario = load_scenario(args, None, None) if args.flights or stored else _airport_alone(args)
    with running(args) as runner:
        found = capacity(
            scenario,
            depart=args.depart or (stored.depart if stored else ()),
            arrive=args.arrive or (stored.arrive if stored else ()),
            mix=mix,
            profile=args.profile,
            landing_allowance_s=args.landing_allowance,
            takeoff_allowance_s=args.takeoff_allowance,
            delay_s=args.delay,
            draws=CapacitySettings.draws if args.draws is None else args.draws,
            seed=args.seed,
            runner=runner,
        )
    return deliver(found, args)


def _airport_alone(args: argparse.Namespace) -> Scenario:
    rules = rules_of(args, None, None)
    airport = load_airport(args, table_options(args))
    tell(airport.notices)
    return Scenario(airport.network, (), with_wake(rules, args.wake) if args.wake else rules)
