"""Wording problems and notices: where they are, and counts and lists of things."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from taxigui.errors import InputError
from taxigui.files import PathLike

CUT_SHORT = (
    "The time limit cut the search short, as it may on a long day or a busy computer. A longer time limit "
    "may give much less delay."
)
TOW_OFFER = "To tow them, use --tow-long-stays."  # the window knows the notice by it


@contextmanager
def naming(place: PathLike) -> Iterator[None]:
    """Names the file or flag in each problem, once, and keeps the error's class and its choices."""
    try:
        yield
    except InputError as error:
        error.args = error.problems = tuple(
            problem if problem.startswith(f"{place}:") else f"{place}: {problem}"
            for problem in error.problems
        )
        raise


def listed(items: Iterable[object], between: str = ", ", most: int = 8) -> str:
    names = [str(item) for item in items]
    return between.join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed_rows(numbers: Iterable[int]) -> str:
    rows = list(dict.fromkeys(numbers))
    return f"row {rows[0]}" if len(rows) == 1 else f"{counted(len(rows), 'row')} ({listed(rows)})"
