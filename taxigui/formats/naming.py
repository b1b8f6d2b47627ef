"""Saying which file a problem is in."""

from collections.abc import Iterator
from contextlib import contextmanager

from taxigui.errors import InputError
from taxigui.files import PathLike


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Puts the file's name on each problem, once, and keeps the error's class and its choices."""
    try:
        yield
    except InputError as error:
        error.args = error.problems = tuple(
            problem if problem.startswith(f"{path}:") else f"{path}: {problem}" for problem in error.problems
        )
        raise
