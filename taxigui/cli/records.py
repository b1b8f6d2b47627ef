"""What `calibrate` and `validate` read: an airport, its rules and flow, and records."""

import argparse
from dataclasses import replace

from taxigui.cli.columns import aligned
from taxigui.cli.inputs import add_flow_arguments, add_unclear_arguments, load_airport, table_options, tell
from taxigui.formats.flight_sources import options_for_each
from taxigui.formats.records.reading import read_records
from taxigui.formats.rules_toml import read_rules, with_wake
from taxigui.formats.scenario_file import ScenarioFile, is_scenario_file, read_scenario_file
from taxigui.formats.schedules import ScheduleOptions
from taxigui.loading import seconds_of
from taxigui.model.realism import REALISTIC
from taxigui.model.records import Records
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.stress.findings import Table

JSON_VERSION = 1


def add_records_arguments(parser: argparse.ArgumentParser, network: str) -> None:
    parser.add_argument("network", metavar="NETWORK", help=network)
    parser.add_argument("flights", metavar="RECORDS", nargs=1, help="BTS data, a movement table, or tracks")
    parser.add_argument("--json", action="store_true", help="all figures as one JSON object")
    group = parser.add_argument_group("what to read")
    group.add_argument("--rules", metavar="FILE", help="a rules file (TOML); the profile is always realistic")
    add_flow_arguments(group.add_argument)
    add_unclear_arguments(parser.add_argument_group("when a file is unclear").add_argument)


def load_records(args: argparse.Namespace) -> tuple[Setup, Records, ScheduleOptions]:
    options = replace(
        table_options(args),
        airport=args.airport,
        date=args.date,
        start=seconds_of("--from", args.start),
        until=seconds_of("--until", args.until),
    )
    for_airport, options, _ = options_for_each(options, args.network, args.flights)
    if is_scenario_file(args.network):
        stored = read_scenario_file(args.network)
    else:
        airport = load_airport(args, for_airport)
        stored = ScenarioFile(airport.network)
        tell(airport.notices)
    rules = read_rules(args.rules) if args.rules else stored.rules
    rules = replace(rules, profile=REALISTIC, weather=args.weather or rules.weather)
    rules = with_wake(rules, args.wake) if args.wake else rules
    setup = Setup(stored.network, rules, args.depart or stored.depart, args.arrive or stored.arrive)
    return setup, read_records(args.flights[0], stored.network, rules, options), options


def print_table(table: Table) -> None:
    print(*(line.rstrip() for line in aligned([table[0], *table[1]], 1)), "", sep="\n")
