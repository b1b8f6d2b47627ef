"""Keeps sorted lists of forbidden intervals, of a time or of the difference between two times."""

from typing import Final

TOUCH_S: Final = 1e-5
_ROUNDING_S: Final = 0.002


class Clash:
    """An open interval in a linked list that is sorted in rising order."""

    def __init__(self, low: float, high: float, later: "Clash | None") -> None:
        self.low = low
        self.high = high
        self.later = later


NO_CLASH: Final = Clash(0.0, 0.0, None)


def joined(first: Clash | None, low: float, high: float) -> Clash:
    """Merge one more interval into the list, in place, and return the head of the list."""
    if first is None or high <= first.low:
        return Clash(low, high, first)
    if low >= first.high:
        first.later = joined(first.later, low, high)
        return first
    first.low, first.high = min(first.low, low), max(first.high, high)
    later = first.later
    while later is not None and later.low < first.high:
        first.high = max(first.high, later.high)
        later = first.later = later.later
    return first


def past(first: Clash, origin: float, start: float, later: bool) -> float:
    """Return the start, moved to the later or earlier end of any clash that it lies in."""
    clash: Clash | None = first
    while clash is not None and origin + clash.low + TOUCH_S < start:
        if start < origin + clash.high - TOUCH_S:
            return origin + (clash.high if later else clash.low)
        clash = clash.later
    return start


def room(first: Clash, start: float, reach: float) -> tuple[float, float]:
    """Return how far the start can move each way, within the reach, without meeting a clash.

    Clashes err on the safe side, so a safe start may be inside one. It must then stay where it is.
    """
    least, most = -reach, reach
    clash: Clash | None = None if first is NO_CLASH else first
    while clash is not None:
        if clash.low + _ROUNDING_S < start < clash.high - _ROUNDING_S:
            return 0.0, 0.0
        if start < (clash.low + clash.high) / 2:
            most = min(most, clash.low - start)
        else:
            least = max(least, clash.high - start)
        clash = clash.later
    return min(0.0, least), max(0.0, most)
