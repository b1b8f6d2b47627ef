"""A table of the aircraft types that each tail or airline flies."""

import re
from collections import defaultdict

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike
from taxigui.formats.parsing.tables import read_tables
from taxigui.formats.tables.matching import find_columns
from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.schema import Schema, TableField
from taxigui.messages import counted, listed, naming
from taxigui.model.aircraft import aircraft_type

FLEET = Schema(
    "fleet",
    (
        TableField(
            "tail",
            "tail tailnum tailnumber registration reg nnumber",
            "tail, registration",
            "aircraft number",
        ),
        TableField(
            "airline", "airline carrier uniquecarrier operator", "airline, carrier, operator", "code iata"
        ),
        TableField(
            "type", "type types typecode actype icaotype model aircraft", "type, model", "aircraft icao code"
        ),
    ),
    "tail type, airline type",
)


def read_fleet(path: PathLike, options: TableOptions | None = None) -> tuple[dict[str, str], list[str]]:
    """Read the table as `Operations.fleet` has it, and notices. A row with a tail is for that tail alone."""
    options, types, unknown = options or TableOptions(), defaultdict(list), list[str]()
    with naming(path):
        columns = find_columns(FLEET, read_tables(path, options.encoding), options)
        columns.settle()
        problems = []
        for row in columns.body:
            owner, text = columns.text(row, "tail") or columns.text(row, "airline"), columns.text(row, "type")
            if text and not owner:
                problems.append(f"row {row.number}: names no tail or airline for {text}")
            for name in _names(text):
                if aircraft := aircraft_type(name):
                    types[owner.upper()].append(aircraft.code)
                else:
                    unknown.append(name)
        raise_if_any(problems)
        if not types:
            raise InputError(
                "has no known aircraft type" + f" among {listed(dict.fromkeys(unknown))}" * bool(unknown)
            )
    notices = list(columns.notices())
    if unknown:
        notices.append(f"Left out {counted(len(unknown), 'unknown type')}: {listed(dict.fromkeys(unknown))}.")
    return {owner: " ".join(own) for owner, own in types.items()}, [f"{path}: {each}" for each in notices]


def _names(text: str) -> list[str]:
    """List the types in a cell, which has one name, such as Boeing 737-800, or several codes."""
    parts = [part for part in re.split(r"[\s,;]+", text) if part]
    return [text] if aircraft_type(text) and not all(map(aircraft_type, parts)) else parts
