"""Finding the pairs that are close in time, without trying all pairs."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from taxigui.analysis.checker.violation import TOLERANCE_S

T = TypeVar("T")


def overlapping(items: Iterable[T], span: Callable[[T], tuple[float, float]]) -> Iterator[tuple[T, T]]:
    """Each pair whose spans overlap by more than the tolerance, the earlier first."""
    active: list[tuple[float, float, T]] = []
    for (start, end), item in sorted(((span(item), item) for item in items), key=lambda entry: entry[0]):
        if active:
            active = [entry for entry in active if entry[1] - start > TOLERANCE_S]
            for earlier_start, _, earlier in active:
                if end - earlier_start > TOLERANCE_S:
                    yield earlier, item
        active.append((start, end, item))
