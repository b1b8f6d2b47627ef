"""Reading a file row by row, with every faulty row reported together."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from taxigui.errors import InputError

_T = TypeVar("_T")


@contextmanager
def noting(problems: list[str], place: str) -> Iterator[None]:
    """A fault inside the block is added to `problems`, and reading goes on after it."""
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


def known(nodes: Mapping[str, _T], node: str) -> _T:
    if node not in nodes:
        raise InputError(f"there is no node {node!r}")
    return nodes[node]
