"""Write an airport, and a schedule if one is given, as native files."""

import argparse
from pathlib import Path

from taxigui.cli.inputs import (
    add_gap_arguments,
    add_input_arguments,
    load_airport,
    load_scenario,
    table_options,
    tell,
)
from taxigui.cli.outputs import require_writable
from taxigui.errors import InputError
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.scenario_file import is_scenario_file
from taxigui.loading import save_inputs, saved_paths


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_gap_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="DIR",
        type=Path,
        required=True,
        help="for network.json, flights.csv and rules.toml; an airport alone may go to a FILE.json",
    )


def run(args: argparse.Namespace) -> int:
    one_file = args.output.suffix.lower() == ".json"
    whole = args.flights or is_scenario_file(args.network)
    if whole and one_file:
        raise InputError(f"{args.output}: an airport with a schedule makes three files; name a folder")
    if args.events and not whole:
        raise InputError("--events: name a schedule too, on whose clock the events are written")
    outputs = [args.output] if one_file else saved_paths(args.output)[: None if whole else 1]
    require_writable(args, *outputs)
    if whole:
        scenario = load_scenario(args, args.gap1, args.gap2)
        require_writable(args, *(outputs := saved_paths(args.output, scenario)))
        save_inputs(scenario, args.output)
    else:
        airport = load_airport(args, table_options(args))
        tell([*airport.notices, "No schedule was named, so no flights and no rules are written."])
        write_network(airport.network, outputs[0])
    print(*outputs, sep="\n")
    return 0
