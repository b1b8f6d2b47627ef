"""The procedures file: a row for each rule of how the airport is run."""

from collections.abc import Sequence
from dataclasses import replace

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike, write_csv
from taxigui.formats.parsing.tables import Row, plain, read_tables, read_tops
from taxigui.formats.parsing.versions import check_version
from taxigui.formats.tables import values
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import find_columns
from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.schema import ASK, READ, Schema, TableField
from taxigui.formulas import guarded, unguarded
from taxigui.messages import naming
from taxigui.model import Procedure, limits
from taxigui.model.gazetteer import nearest_names

PROCEDURES_VERSION = 1
_HEADER = ("rule", "flow", "flights", "what", "note")
_RULES = {
    "flow": "flow configuration",
    "one-way": "oneway",
    "forbid": "forbid forbidden prohibited",
    "route": "route standardroute",
    "runway": "runway runways",
    "exits": "exits exit exitshares",
    "pushback": "pushback push",
    "stands": "stands stand gates",
    "drive-out": "driveout powerout",
}
_RULE_NAMED = {name: rule for rule, names in _RULES.items() for name in names.split()}

PROCEDURES = Schema(
    "procedures",
    (
        TableField(
            "rule",
            "rule procedure type kind",
            "rule, procedure, type, *",
            holds=lambda cells: values.mostly(cells, lambda cell: plain(cell) in _RULE_NAMED),
            loosely=READ,
        ),
        TableField(
            "flow", "flow flows configuration", "flow, configuration, config", "name runway in", loosely=ASK
        ),
        TableField(
            "flights", "flights for appliesto who", "flights, applies, aircraft", "to for which", loosely=ASK
        ),
        TableField("what", "what value where", "what, value, instruction, details"),
        TableField("note", "note notes remark remarks comment comments"),
        TableField("version", "version"),
    ),
    "rule what",
)


def read_procedures(
    path: PathLike, options: TableOptions | None = None
) -> tuple[tuple[Procedure, ...], tuple[str, ...]]:
    """The rows and notices. Their names are not looked up on a map here."""
    options = options or TableOptions()
    tables = [
        replace(table, rows=[r for r in table.rows if not next(filter(None, r.cells)).startswith("#")])
        for table in read_tables(path, options.encoding)
    ]
    with naming(path):
        columns, found, problems = find_columns(PROCEDURES, tables, options), [], list[str]()
        columns.settle()
        limits.FLIGHTS.check(len(columns.body))
        for row in columns.body:
            check_version(columns.cell(row, "version"), PROCEDURES_VERSION)
        for row in columns.body:
            try:
                found.append(_procedure(columns, row, f"{path}: row {row.number}"))
            except InputError as error:
                problems += error.within(f"row {row.number}").problems
        raise_if_any(problems)
    return tuple(found), tuple(f"{path}: {notice}" for notice in columns.notices())


def write_procedures(procedures: Sequence[Procedure], path: PathLike) -> None:
    rows = ([*(guarded(getattr(each, key)) for key in _HEADER), PROCEDURES_VERSION] for each in procedures)
    write_csv(path, (*_HEADER, "version"), rows)


def is_procedures_file(path: PathLike) -> bool:
    """Return whether this is a procedures file, even a faulty one that its reader will refuse."""
    try:
        tables = read_tops(path)[:1]
    except InputError:
        return False
    headers = (set(map(plain, row.cells)) for table in tables for row in table.rows[:10])
    return any("what" in header and header & {"rule", "procedure"} for header in headers)


def _procedure(columns: Columns, row: Row, place: str) -> Procedure:
    if any(row.cells[max(k + 1 for k, cell in enumerate(columns.header_row.cells or row.cells) if cell) :]):
        raise InputError("has more cells than the header; put a list with commas in quotes")
    word = columns.cell(row, "rule")
    if (rule := _RULE_NAMED.get(plain(word))) is None:
        raise InputError(
            f"rule must be one of {', '.join(_RULES)}, not {word!r}{nearest_names(word, _RULES)}"
        )
    flow, flights, what, note = (unguarded(columns.cell(row, key)) for key in _HEADER[1:])
    return Procedure(rule, what, flow, flights, note, read_from=place)
