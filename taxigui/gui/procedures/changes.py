"""Changing the procedures, and telling which rows do not fit the airport."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from taxigui.errors import InputError, raise_if_any
from taxigui.gui.state.document import Document
from taxigui.model import Network, Procedure
from taxigui.model.procedures.book import Clause, ProcedureBook
from taxigui.model.procedures.flows import OperatedFlow

_ROW = re.compile(r"row (\d+) of the procedures: (.*)", re.DOTALL)


class Reading(NamedTuple):
    """What the rows mean, and the problem of each that does not fit. Both are by the row's index."""

    clauses: dict[int, Clause]
    problems: dict[int, str]
    flows: list[OperatedFlow]


def reading_of(network: Network, rows: Iterable[Procedure]) -> Reading:
    """Find the procedures' names on the map.

    Unlike a `ProcedureBook`, this goes on without the rows that an edit of the airport has broken.
    """
    sound, problems = {index: replace(row, read_from="") for index, row in enumerate(rows)}, dict[int, str]()
    while True:
        try:
            book = ProcedureBook(replace(network, procedures=tuple(sound.values())))
        except InputError as error:
            indices = list(sound)
            placed = {indices[int(said[1]) - 1]: said[2] for said in map(_ROW.match, error.problems) if said}
            problems |= placed or dict.fromkeys(indices, str(error))
            sound = {index: row for index, row in sound.items() if index not in problems}
        else:
            return Reading(dict(zip(sound, book.clauses, strict=True)), problems, book.flows)


def set_procedures(document: Document, description: str, rows: Iterable[Procedure]) -> None:
    """Raises `InputError`, and changes nothing, if a row would not fit that did before, or is new."""
    network, rows = document.inputs.network, tuple(rows)
    if network is None:
        raise InputError("open an airport first")
    broken = {network.procedures[index] for index in reading_of(network, network.procedures).problems}
    raise_if_any(
        f"{rows[index].read_from or f'row {index + 1}'}: {problem}"
        for index, problem in reading_of(network, rows).problems.items()
        if rows[index] not in broken
    )
    procedures = tuple(replace(row, read_from="") for row in rows)  # the table's own numbers hold from now
    document.edit(description, replace(document.inputs, network=replace(network, procedures=procedures)))
