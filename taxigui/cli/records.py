"""What `calibrate` and `validate` read: an airport, its rules and flow, and records."""

import argparse
import shlex
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from taxigui.cli.inputs import (
    add_flow_arguments,
    add_unclear_arguments,
    load_airport,
    table_options,
    take_flow,
    tell,
)
from taxigui.cli.outputs import require_writable, write_or_keep_beside
from taxigui.cli.studying import print_paper
from taxigui.exports.papers import Findings
from taxigui.formats.flight_sources import options_for_each
from taxigui.formats.rules_toml import read_rules, with_wake
from taxigui.formats.scenario_file import ScenarioFile, is_scenario_file, read_scenario_file
from taxigui.formats.schedules import ScheduleOptions
from taxigui.loading import seconds_of, with_procedures
from taxigui.model.realism import REALISTIC
from taxigui.studies.calibration.evidence import Evidence, RecordFiles, is_side_column
from taxigui.studies.calibration.simulation import Setup

JSON_VERSION = 1


def add_records_arguments(parser: argparse.ArgumentParser, network: str) -> None:
    parser.add_argument("network", metavar="NETWORK", help=network)
    parser.add_argument("flights", metavar="RECORDS", nargs=1, help="BTS data, a movement table, or tracks")
    parser.add_argument("--json", action="store_true", help="all figures as one JSON object")
    group = parser.add_argument_group("what to read")
    group.add_argument("--rules", metavar="FILE", help="a rules file (TOML); the profile is always realistic")
    add_flow_arguments(group.add_argument)
    add = parser.add_argument_group("what the records lack").add_argument
    add("--fleet", metavar="FILE", help="a table of aircraft types, by tail or by airline")
    add("--traffic", metavar="FILE", help="a schedule of the flights that the records omit")
    add("--wind", metavar="FILE", help="METAR reports, or a table of time, direction and speed")
    add_unclear_arguments(parser.add_argument_group("when a file is unclear").add_argument)


def check_outputs(args: argparse.Namespace, *outputs: Path | None) -> None:
    flights = [*args.flights, args.fleet, args.traffic, args.wind]
    require_writable(argparse.Namespace(network=args.network, flights=flights, rules=args.rules), *outputs)


def load_records(args: argparse.Namespace) -> tuple[Evidence, ScheduleOptions]:
    options = replace(
        table_options(args),
        airport=args.airport,
        date=args.date,
        start=seconds_of("--from", args.start),
        until=seconds_of("--until", args.until),
    )
    aside = {key: heading for key, heading in options.columns.items() if is_side_column(key)}
    options = replace(options, columns={key: to for key, to in options.columns.items() if key not in aside})
    for_airport, options, _ = options_for_each(options, args.network, args.flights)
    if is_scenario_file(args.network):
        stored = read_scenario_file(args.network)
        stored = replace(stored, network=with_procedures(stored.network, args.procedures)[0])
        take_flow(args, stored.network)
    else:
        airport = load_airport(args, for_airport)
        stored = ScenarioFile(airport.network)
        tell(airport.notices)
    rules = read_rules(args.rules) if args.rules else stored.rules
    rules = replace(rules, profile=REALISTIC, weather=args.weather or rules.weather)
    rules = with_wake(rules, args.wake) if args.wake else rules
    setup = Setup(stored.network, rules, args.depart or stored.depart, args.arrive or stored.arrive)
    options = replace(options, columns={**options.columns, **aside})
    return RecordFiles(args.flights[0], options, args.fleet, args.wind, args.traffic).read(setup), options


def show(found: Findings, args: argparse.Namespace, notices: Iterable[str]) -> None:
    """Write the report if one is wanted, and print the paper unless JSON is."""
    tell(notices)
    if args.report:
        command = shlex.join(["taxigui", *args.words])
        write_or_keep_beside(args, args.report, partial(found.to_html, command=command))
    if not args.json:
        print_paper(found.paper())
