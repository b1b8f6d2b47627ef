"""Where clock times with no dates run on past midnight."""

from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

from taxigui.model.times import DAY_S

_LONGEST_NIGHT_S = 6 * 3600


def days_later(times: Sequence[float], kinds: Sequence[str], *, always: bool = False) -> list[int]:
    """Count the midnights before each row. With `always`, every step back in time passes one."""
    if always:
        return list(accumulate((int(after < before) for before, after in pairwise(times)), initial=0))
    if not times or max(times) > DAY_S:
        return [0] * len(times)
    if any(days := around_idle_day(times)):
        return days
    # A list of departures and then one of arrivals each begin on the first day.
    blocks = [len(list(rows)) for _, rows in groupby(kinds)]
    parts = (times[: blocks[0]], times[blocks[0] :]) if len(blocks) == 2 else (times,)
    return [day for part in parts for day in _in_listed_order(part)]


def around_idle_day(times: Sequence[float]) -> list[int]:
    """Count the midnights before each row, for a schedule of one night.

    Flights only in the hours on both sides of midnight are one night's, in whatever order.
    """
    ordered = sorted(times)
    idle, evening = max(((b - a, b) for a, b in pairwise(ordered)), default=(0, 0))
    is_one_night = idle >= DAY_S - _LONGEST_NIGHT_S
    return [int(is_one_night and time < evening) for time in times]


def _in_listed_order(times: Sequence[float]) -> list[int]:
    """Count the midnights before each row, from the rows' order.

    Rows that are in order of time, but for steps from late to early, begin a new day at each.
    """
    steps_back = [max(0, before - after) for before, after in pairwise(times)]
    if any(1800 < step < DAY_S - _LONGEST_NIGHT_S for step in steps_back):
        return [0] * len(times)
    if any(after - before >= DAY_S - _LONGEST_NIGHT_S for before, after in pairwise(times)):
        return [0] * len(times)
    return list(accumulate((int(step > 1800) for step in steps_back), initial=0))
