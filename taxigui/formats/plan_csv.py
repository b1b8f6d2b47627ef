"""Reading the plan file that `Plan.to_csv` writes."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike
from taxigui.formats.parsing.numbers import decimal_mark, parse_number
from taxigui.formats.parsing.tables import Row, Table, plain, read_tables, stream_rows
from taxigui.formats.parsing.versions import without_guards
from taxigui.formats.scenario_file import is_scenario_file, read_scenario_file
from taxigui.messages import naming
from taxigui.model import Movement, Plan, limits
from taxigui.model.plan import PLAN_VERSION

_NAMES = ("flight", "stand", "runway", "node")
_NUMBERS = ("seq", "arrive_s", "leave_s")
# An arrival may be moved to before 0, and a late flight may end after the last day.
_FARTHEST_S = 2 * limits.LATEST_S
_REQUIRED = ("flight", "node", *_NUMBERS)


class _Step(NamedTuple):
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
    if is_scenario_file(path):
        if (plan := read_scenario_file(path).plan) is None:
            raise InputError(f"{path}: holds no plan; solve it first")
        return plan
    tables = read_tables(path)
    with naming(path):
        return _plan(*_find_header(tables))


def is_plan_file(path: PathLike) -> bool:
    """Even a faulty one, whose reader will then say what is wrong with it."""
    if is_scenario_file(path):
        return True
    telling = {"seq", "node", "arrives", "leaves"}
    return any(len(telling & set(map(plain, row.cells))) > 2 for row in islice(stream_rows(path), 30))


def _find_header(tables: list[Table]) -> tuple[Row, list[Row], str]:
    fewest = list(_REQUIRED)
    for table in tables:
        for index, row in enumerate(table.rows[:30]):
            headings = set(map(plain, row.cells))
            missing = [name for name in _REQUIRED if plain(name) not in headings]
            if not missing:
                return row, [r for r in table.rows[index + 1 :] if r.cells != row.cells], table.separator
            fewest = min(fewest, missing, key=len)
    raise InputError(f"is not a plan: it has no column {', '.join(fewest)}")


def _plan(header: Row, rows: list[Row], separator: str) -> Plan:
    position = {plain(heading): index for index, heading in reversed(list(enumerate(header.cells)))}
    at = {name: position.get(plain(name)) for name in (*_NAMES, *_NUMBERS, "version", "attribution")}
    rows = without_guards(rows, at["version"], PLAN_VERSION)
    # Plans give times to 0.001 s, so a mark before three digits is a decimal mark.
    cells = [row.cell(at[name]) for row in rows for name in _NUMBERS]
    decimal = decimal_mark(cells, separator) or ("," if any("," in cell for cell in cells) else ".")
    routes: dict[str, list[_Step]] = defaultdict(list)
    problems = []
    for row in rows:
        numbers = [parse_number(row.cell(at[name]), decimal) for name in _NUMBERS]
        for name in _REQUIRED:
            if not (text := row.cell(at[name])):
                problems.append(f"row {row.number}, column {name}: is blank")
            elif name in _NUMBERS and numbers[_NUMBERS.index(name)] is None:
                problems.append(f"row {row.number}, column {name}: {text!r} is not a number")
            elif name in _NUMBERS and abs(numbers[_NUMBERS.index(name)] or 0) > _FARTHEST_S:
                problems.append(f"row {row.number}, column {name}: {text!r} is beyond any plan")
        if None not in numbers:
            step = _Step._make([*numbers, row.number, *(row.cell(at[name]) for name in _NAMES)])
            routes[step.flight].append(step)
    raise_if_any([*problems, *(problem for steps in routes.values() for problem in _route_problems(steps))])
    attribution = next((text for row in rows if (text := row.cell(at["attribution"]))), "")
    return Plan(tuple(_movement(sorted(steps)) for steps in routes.values()), attribution=attribution)


def _route_problems(steps: list[_Step]) -> Iterator[str]:
    for before, step in pairwise(sorted(steps)):
        for name in ("stand", "runway"):
            if (value := getattr(step, name)) and getattr(before, name) not in ("", value):
                yield f"row {step.row}, column {name}: {value!r} differs from row {before.row} of that flight"
        if step.seq == before.seq:
            yield f"row {step.row}, column seq: flight {step.flight} has {step.seq:g} in row {before.row} too"


def _movement(steps: list[_Step]) -> Movement:
    _, arrive_s, leave_s, _, flights, stands, runways, nodes = zip(*steps, strict=True)
    return Movement(flights[0], max(stands), max(runways), nodes, arrive_s, leave_s)
