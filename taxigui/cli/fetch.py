"""Download an airport from OpenStreetMap, cache it, and print where it is."""

import argparse
from pathlib import Path

from taxigui.cli.inputs import tell
from taxigui.errors import InputError
from taxigui.files import write_bytes
from taxigui.formats.airports import SeveralAirports, read_airport
from taxigui.formats.airports.fetch import fetch_airport


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", metavar="CODE", help="the ICAO or IATA code, such as KSEA")
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="also save the download here")
    parser.add_argument("--url", help="another Overpass API address; default: $TAXIGUI_OVERPASS_URL, if set")
    parser.add_argument("--refresh", action="store_true", help="download again even if it is cached")


def run(args: argparse.Namespace) -> int:
    path = fetch_airport(args.code, url=args.url, refresh=args.refresh)
    if args.output:
        write_bytes(args.output, path.read_bytes())
    try:
        airport = read_airport(path, code=args.code.strip())
    except SeveralAirports as error:
        raise InputError(f"{args.code} fits several airports; fetch {' or '.join(error.choices)}") from None
    tell([*airport.notices, airport.network.attribution])
    print(args.output or path)
    return 0
