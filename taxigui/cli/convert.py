"""Write an airport, and a schedule if one is given, as native files; or an airport as GeoJSON or DXF."""

import argparse
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from taxigui.airfield.rapid_exits import add_rapid_exit, lay_out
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
from taxigui.formats.airports import Airport
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.scenario_file import is_scenario_file, read_scenario_file
from taxigui.loading import save_inputs, saved_paths
from taxigui.messages import naming
from taxigui.model import Network


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_gap_arguments(parser)
    parser.add_argument(
        "--rapid-exit",
        metavar="RUNWAY:METRES[:SIDE]",
        type=_rapid_exit,
        action="append",
        help="add a rapid exit so far from the threshold, such as 26L:1800 or 26L:1800:left; may be repeated",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="DIR",
        type=Path,
        required=True,
        help="for network.json, flights.csv and rules.toml; "
        "an airport alone may go to a FILE.json, .geojson or .dxf",
    )


def run(args: argparse.Namespace) -> int:
    if args.output.suffix.lower() in (".geojson", ".dxf"):
        return _draw(args)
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
        scenario = replace(scenario, network=_with_exits(scenario.network, args))
        require_writable(args, *(outputs := saved_paths(args.output, scenario)))
        save_inputs(scenario, args.output)
    else:
        airport = load_airport(args, table_options(args))
        tell([*airport.notices, "No schedule was named, so no flights and no rules are written."])
        write_network(_with_exits(airport.network, args), outputs[0])
    print(*outputs, sep="\n")
    return 0


def _with_exits(network: Network, args: argparse.Namespace) -> Network:
    for runway, distance_m, side in args.rapid_exit or ():
        with naming("--rapid-exit"):
            laid = lay_out(network, runway, distance_m, side)
            network = add_rapid_exit(network, runway, distance_m, side=side)
        tell([f"Added the exit {laid.name}. {laid.in_words}"])
    return network


def _rapid_exit(text: str) -> tuple[str, float, str | None]:
    if (parts := re.fullmatch(r"([^:]+):(\d+(?:\.\d+)?)(?::(\w+))?", text.strip())) is None:
        raise argparse.ArgumentTypeError(f"write a runway and metres, such as 26L:1800, not {text!r}")
    return parts[1], float(parts[2]), parts[3] and parts[3].lower()


def _draw(args: argparse.Namespace) -> int:
    from taxigui.formats.airports.layers.writing import write_drawing

    if args.flights or args.events:
        raise InputError(f"{args.output}: holds only an airport; name no schedule or events")
    require_writable(args, args.output)
    if is_scenario_file(args.network):
        network = read_scenario_file(args.network).network
    else:
        airport = _placed_airport(args)
        tell(airport.notices)
        network = airport.network
    write_drawing(_with_exits(network, args), args.output, args.crs)
    print(args.output)
    return 0


def _placed_airport(args: argparse.Namespace) -> Airport:
    """Read the airport that is to be converted.

    For a DXF that is written, --crs is its grid. It is the input's too only if that has no place.
    """
    options = table_options(args)
    if args.crs and args.output.suffix.lower() == ".dxf":
        with suppress(InputError):
            if (airport := load_airport(args, replace(options, crs=None))).network.origin:
                return airport
    return load_airport(args, options)
