"""Checks that the model's values share. Each yields its problems, so that all can be reported at once."""

from collections import Counter
from collections.abc import Iterable, Iterator


def number_problems(name: str, value: object, low: float, high: float) -> Iterator[str]:
    if isinstance(value, bool) or not isinstance(value, int | float):
        yield f"{name} must be a number, not {value!r}"
    elif not low <= value <= high:
        yield f"{name} must be from {low:,.10g} to {high:,.10g}, not {value}"


def duplicate_problems(what: str, ids: Iterable[str]) -> Iterator[str]:
    for name, count in Counter(ids).items():
        if count > 1:
            yield f"{what} id {name!r} is used {count} times"
