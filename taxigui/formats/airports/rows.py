"""Reading a file row by row, with every faulty row reported together."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from taxigui.errors import InputError, raise_if_any
from taxigui.model.validation import number_problems

_T = TypeVar("_T")


@contextmanager
def noting(problems: list[str], place: str) -> Iterator[None]:
    """Catch a fault inside the block and add it to `problems`, so that reading can go on."""
    try:
        yield
    except InputError as error:
        problems += error.within(place).problems
    except IndexError:
        problems.append(f"{place}: the row is cut short")
    except KeyError as error:
        problems.append(f"{place}: {error} is missing")


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{text!r} is not a number")
    return value


def metres(name: str, text: str, least: float = 0, most: float = 10_000) -> float:
    raise_if_any(number_problems(name, value := number(text), least, most))
    return value


def known(nodes: Mapping[str, _T], node: str) -> _T:
    if node not in nodes:
        raise InputError(f"there is no node {node!r}")
    return nodes[node]


def add_node(nodes: dict[str, _T], node: str, position: _T) -> None:
    """Add a node. A row that only repeats an earlier one does no harm."""
    if nodes.setdefault(node, position) != position:
        raise InputError(f"node id {node!r} is used twice, at different places")
