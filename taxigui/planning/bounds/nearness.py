"""Which flights come near each other, without trying all pairs."""

import numpy as np

Pair = tuple[int, int]


def near_pairs(owners: np.ndarray, keys: np.ndarray, places: np.ndarray, radius: float) -> set[Pair]:
    """The owners of two entries with one key whose places, real or complex, are within the radius."""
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
