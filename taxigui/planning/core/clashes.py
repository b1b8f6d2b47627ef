"""Spans of time, or of the difference of two times, that are ruled out."""

from typing import Final

TOUCH_S: Final = 1e-5
_ROUNDING_S: Final = 0.002


class Clash:
    """One of a chain of open intervals, in rising order."""

    def __init__(self, low: float, high: float, later: "Clash | None") -> None:
        self.low = low
        self.high = high
        self.later = later


NO_CLASH: Final = Clash(0.0, 0.0, None)


def joined(first: Clash | None, low: float, high: float) -> Clash:
    """The chain, changed in place, with one more interval."""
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
    """The start or, if that is in a clash, the clash's end on one side."""
    clash: Clash | None = first
    while clash is not None and origin + clash.low + TOUCH_S < start:
        if start < origin + clash.high - TOUCH_S:
            return origin + (clash.high if later else clash.low)
        clash = clash.later
    return start


def room(first: Clash, start: float, reach: float) -> tuple[float, float]:
    """The least and most, within the reach, that the start can move without meeting a clash.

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
