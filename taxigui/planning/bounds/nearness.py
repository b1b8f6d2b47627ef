"""Finds the flights that come near each other, without trying all pairs."""

import numpy as np

Pair = tuple[int, int]


def near_pairs(owners: np.ndarray, keys: np.ndarray, places: np.ndarray, radius: float) -> set[Pair]:
    """Return the pairs of owners whose entries share a key and lie within the radius of each other.

    This is a sort-and-sweep search. The places may be real or complex.
    """
    order = np.lexsort((places.real, keys))
    owners, keys, places, count = owners[order], keys[order], places[order], len(order)
    first, found, base = np.arange(count), [np.zeros(0, int)], int(owners.max(initial=0)) + 1
    for apart in range(1, count):
        first = first[first + apart < count]
        offsets = places[first + apart] - places[first]
        is_beside = (keys[first] == keys[first + apart]) & (offsets.real < radius)
        close, first = first[is_beside & (np.abs(offsets) < radius)], first[is_beside]
        if not len(first):
            break
        a, b = owners[close], owners[close + apart]
        found.append((np.minimum(a, b) * base + np.maximum(a, b))[a != b])
    return {divmod(pair, base) for pair in np.unique(np.concatenate(found)).tolist()}


def pairs_within(a: np.ndarray, b: np.ndarray, radius: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the indices, in order, of each point of `a` and point of `b` that are within the radius."""
    if not (len(a) and radius > 0):
        return np.zeros(0, int), np.zeros(0, int)
    # Single precision is twice as quick, and good to a millimetre this near the origin.
    a, b = (a - a[0]).astype(np.complex64), (b - a[0]).astype(np.complex64)
    east, north = a.real[:, None] - b.real.copy(), a.imag[:, None] - b.imag.copy()
    east *= east
    north *= north
    east += north
    return np.divmod(np.flatnonzero(east < np.float32(radius**2)), max(1, len(b)))
