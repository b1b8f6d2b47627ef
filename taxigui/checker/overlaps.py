"""Finds the pairs of spans that overlap in time, by sort and sweep, without trying all pairs."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from taxigui.checker.violation import TOLERANCE_S


def overlapping(
    starts: Sequence[float], ends: Sequence[float] | np.ndarray, places: Sequence[Hashable] | None = None
) -> Iterator[tuple[int, int]]:
    """Yield the indices, earlier first, of each two spans at one place that overlap beyond the tolerance."""
    numbers = {place: number for number, place in enumerate(dict.fromkeys(places or ()))}
    place = np.fromiter(map(numbers.__getitem__, places), int) if places else np.zeros(len(starts))
    start, end = np.array(starts), np.array(ends)
    order = np.lexsort((end, start))
    # Narrow numbers are sorted in one pass.
    order = order[place[order].astype(np.min_scalar_type(len(numbers))).argsort(kind="stable")]
    place, start, end = place[order], start[order], end[order]
    first = np.arange(len(order))
    for apart in range(1, len(order)):
        first = first[first + apart < len(order)]
        first = first[
            (place[first] == place[first + apart]) & (end[first] - start[first + apart] > TOLERANCE_S)
        ]
        if not len(first):
            return
        both = first[end[first + apart] - start[first] > TOLERANCE_S]
        yield from zip(order[both].tolist(), order[both + apart].tolist(), strict=True)
