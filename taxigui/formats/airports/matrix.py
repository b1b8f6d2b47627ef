"""An adjacency matrix of link lengths, with or without node names along its edges."""

from collections.abc import Sequence

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.numbers import decimal_mark, parse_number
from taxigui.formats.parsing.tables import Row, Table
from taxigui.model import Link

_NO_LINK = {"", "-", "–", "x", "m", "inf", "infinity", "∞", "na", "n/a", "nan"}
_BIG_M = 99_999


def is_matrix(rows: Sequence[Row]) -> bool:
    """Return whether the first rows are lengths, with no link down the diagonal."""
    _, body, skip = _frame(rows)
    diagonal = [row.cell(skip + n) for n, row in enumerate(body)]
    cells = [cell for row in body for cell in row.cells[skip:]]
    numbers = sum(parse_number(cell) is not None for cell in cells)
    words = sum(_length(cell, ".") is None for cell in cells)
    return len(body) > 1 and numbers > 2 * words and all(_length(cell, ".") == 0 for cell in diagonal)


def matrix_links(table: Table) -> tuple[list[str], list[Link]]:
    """The node ids and links. A length given once is one-way, unless the matrix is triangular."""
    header, body, skip = _frame(table.rows)
    ids = header or [row.cells[0] if skip else str(n) for n, row in enumerate(body, 1)]
    width = max(len(ids), *(n + 1 - skip for row in body for n, cell in enumerate(row.cells) if cell))
    if not len(body) == len(ids) == width:
        raise InputError(f"the matrix has {len(body)} rows and {width} columns; it must be square")
    decimal = decimal_mark((cell for row in body for cell in row.cells[skip:]), table.separator)
    if decimal is None:
        raise InputError("lengths such as 1,234 can be read two ways; write them with no thousands mark")
    problems, lengths = [], {}
    for a, row in enumerate(body):
        if skip and row.cells[0] != ids[a]:
            problems.append(f"row {row.number}: is node {row.cells[0]!r}, but that column is {ids[a]!r}")
        for b in range(len(ids)):
            if (length := _length(cell := row.cell(skip + b), decimal)) is None:
                problems.append(f"row {row.number}, column {ids[b]}: {cell!r} is not a length")
            elif length and a != b:
                lengths[a, b] = length
    problems += [
        f"link {ids[a]}–{ids[b]} is {length:g} m one way and {lengths[b, a]:g} m the other"
        for (a, b), length in lengths.items()
        if a < b and lengths.get((b, a), length) != length
    ]
    raise_if_any(problems)
    if set(lengths.values()) <= {1}:
        raise InputError("the matrix holds only 0 and 1; it must hold each link's length in metres")
    is_triangular = len({a < b for a, b in lengths}) == 1
    return ids, [
        Link(ids[a], ids[b], length_m=length, one_way=(b, a) not in lengths and not is_triangular)
        for (a, b), length in lengths.items()
        if a < b or (b, a) not in lengths
    ]


def _frame(rows: Sequence[Row]) -> tuple[list[str], Sequence[Row], int]:
    """The header's names, the rows of lengths, and the number of label cells that start each."""
    while (
        len(rows) > 1
        and rows[0].cell(0)
        and not any(rows[0].cells[1:])
        and _length(rows[0].cell(0), ".") is None
    ):
        rows = rows[1:]  # a title
    if len(rows) < 2:
        return [], [], 0
    first, labels = rows[0].cells, [row.cell(0) for row in rows[1:]]
    column = {cell.casefold(): index for index, cell in enumerate(first) if cell and index}
    # A symmetric matrix's first row matches its first column too, but repeats itself or has gaps.
    is_names = first[0].casefold() not in ("0", *column) and len(column) == sum(map(bool, first[1:]))
    if is_names and all(label.casefold() in column for label in labels[: len(column)]):
        order = [column.pop(label.casefold()) for label in labels if label.casefold() in column]
        names = [*labels[: len(order)], *(first[index] for index in column.values())]
        order = [0, *order, *column.values()]
        return names, [Row(row.number, tuple(map(row.cell, order))) for row in rows[1:]], 1
    if _length(first[0], ".") == 0:
        return [], rows, 0
    if _length(rows[0].cell(1), ".") == 0:
        return [], rows, 1
    return [cell for cell in first if cell], rows[1:], int(_length(labels[0], ".") != 0)


def _length(cell: str, decimal: str) -> float | None:
    """Parse a length, giving 0 for no link, and None for what is no length."""
    if cell.lower() in _NO_LINK:
        return 0
    value = parse_number(cell, decimal)
    return None if value is None or value < -1 else value if 0 < value < _BIG_M else 0
