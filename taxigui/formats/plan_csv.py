"""Reading the plan file that `Plan.to_csv` writes."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike
from taxigui.formats.parsing.numbers import decimal_mark, parse_number
from taxigui.formats.parsing.tables import plain, read_tables, read_tops
from taxigui.formats.parsing.versions import without_guards
from taxigui.formats.scenario_file import is_scenario_file, read_scenario_file
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import find_columns
from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.schema import Schema, TableField, time_field
from taxigui.formats.tables.times import TimeReader
from taxigui.messages import naming
from taxigui.model import Movement, Plan, limits
from taxigui.model.plan import PLAN_VERSION

_NAMES = ("flight", "stand", "runway", "node")
_NUMBERS = ("seq", "arrive_s", "leave_s")
# An arrival may be moved to before 0, and a late flight may end after the last day.
_FARTHEST_S = 2 * limits.LATEST_S
_REQUIRED = ("flight", "node", *_NUMBERS)
PLAN = Schema(
    "plan",
    (
        TableField("flight", "flight", "flight, callsign", "id number name"),
        *(TableField(name, name, name, "id number name") for name in _NAMES[1:]),
        TableField("seq", "seq", "seq, sequence, step, order", "number"),
        time_field("arrive_s", "arrives", "arr"),
        time_field("leave_s", "leaves", "leave, dep"),
        *(TableField(name, name) for name in ("clock", "version", "attribution")),
    ),
    " ".join(_REQUIRED),
)


class _PlanRow(NamedTuple):
    seq: float
    arrive_s: float
    leave_s: float
    row: int
    flight: str
    stand: str
    runway: str
    node: str


def read_plan(path: PathLike) -> Plan:
    """A plan CSV, or the plan in a scenario file."""
    return read_plan_with_notices(path, TableOptions())[0]


def read_plan_with_notices(path: PathLike, options: TableOptions) -> tuple[Plan, tuple[str, ...]]:
    if is_scenario_file(path):
        if (plan := read_scenario_file(path).plan) is None:
            raise InputError(f"{path}: holds no plan; solve it first")
        return plan, ()
    tables = read_tables(path)
    with naming(path):
        columns = find_columns(PLAN, tables, options)
        if (lacking := columns.lacking) and not columns.faults:
            advice = f"name it with {PLAN.option(lacking[0])}=HEADING"
            raise columns.question(f"is not a plan: it has no column {', '.join(lacking)}; {advice}")
        columns.settle()
        return _plan(columns), tuple(f"{path}: {notice}" for notice in columns.notices())


def is_plan_file(path: PathLike) -> bool:
    """Return whether this is a plan file, even a faulty one that its reader will refuse."""
    if is_scenario_file(path):
        return True
    columns = find_columns(PLAN, read_tops(path), TableOptions())
    return sum(field in columns for field in ("node", *_NUMBERS)) > 2


def _plan(columns: Columns) -> Plan:
    rows = without_guards(columns.body, next(iter(columns.columns("version")), None), PLAN_VERSION)
    # Plans give times to 0.001 s, so a mark before three digits is a decimal mark.
    cells = [columns.cell(row, name) for row in rows for name in _NUMBERS]
    decimal = decimal_mark(cells, columns.table.separator) or ("," if any("," in c for c in cells) else ".")
    readers = {name: TimeReader(_unit(columns, name), decimal, "dmy") for name in _NUMBERS}
    routes: dict[str, list[_PlanRow]] = defaultdict(list)
    problems = []
    for row in rows:
        numbers = {name: _number(columns.cell(row, name), readers[name]) for name in _NUMBERS}
        for name in _REQUIRED:
            if not (text := columns.cell(row, name)):
                problems.append(f"row {row.number}, column {name}: is blank")
            elif numbers.get(name, 0) is None:
                problems.append(f"row {row.number}, column {name}: {text!r} is not a number")
            elif abs(numbers.get(name) or 0) > _FARTHEST_S:
                problems.append(f"row {row.number}, column {name}: {text!r} is beyond any plan")
        if None not in numbers.values():
            step = _PlanRow._make(
                [*numbers.values(), row.number, *(columns.cell(row, name) for name in _NAMES)]
            )
            routes[step.flight].append(step)
    raise_if_any([*problems, *(problem for steps in routes.values() for problem in _route_problems(steps))])
    attribution = next((text for row in rows if (text := columns.cell(row, "attribution"))), "")
    return Plan(tuple(_movement(sorted(steps)) for steps in routes.values()), attribution=attribution)


def _unit(columns: Columns, field: str) -> str:
    """Return the unit of a column of times.

    The heading's own comes first, since `--time-format` may be meant for the schedule.
    """
    if field == "seq" or plain(columns.heading(field)) == plain(field):
        return "seconds"
    return unit.name if (unit := columns.unit(field)) else columns.options.time_format or "seconds"


def _number(text: str, reader: TimeReader) -> float | None:
    """Parse a time in a plan.

    Only seconds may be negative. A plan has no calendar, so it takes no dates.
    """
    if reader.number_format == "seconds" and (number := parse_number(text, reader.decimal)) is not None:
        return number
    try:
        stamp = reader.read(text)
    except InputError:
        return None
    return None if stamp.day else stamp.seconds


def _route_problems(steps: list[_PlanRow]) -> Iterator[str]:
    for before, step in pairwise(sorted(steps)):
        for name in ("stand", "runway"):
            if (value := getattr(step, name)) and getattr(before, name) not in ("", value):
                yield f"row {step.row}, column {name}: {value!r} differs from row {before.row} of that flight"
        if step.seq == before.seq:
            yield f"row {step.row}, column seq: flight {step.flight} has {step.seq:g} in row {before.row} too"


def _movement(steps: list[_PlanRow]) -> Movement:
    _, arrive_s, leave_s, _, flights, stands, runways, nodes = zip(*steps, strict=True)
    return Movement(flights[0], max(stands), max(runways), nodes, arrive_s, leave_s)
