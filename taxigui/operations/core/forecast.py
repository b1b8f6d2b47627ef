"""What an aircraft and the others can expect to lose to each other, if it starts at a given time."""

from typing import Final

from taxigui.operations.core.movers import NEVER, Mover, Side, zones_between

# The error of a forecast: at once, and for each second ahead.
_ERROR_S: Final = 12.0
_ERROR_RATE: Final = 0.14
_OFFSETS: Final = (-1.2, -0.4, 0.4, 1.2)
_IN_HAND_S: Final = 6.0


class Forecast:
    """When an aircraft should enter each cell of its route, and leave the last.

    It is yet to stand for `engines_s` after its first hop, and for `parking_s` before its last.
    """

    def __init__(self, mover: Mover, now_s: float, engines_s: float, parking_s: float) -> None:
        self.mover = mover
        self.times: list[float] = []
        run = mover.run
        for cell in run.cells:
            hop = run.hops[cell.hop]
            if cell.index < mover.limit:
                self.times.append(hop.leave_s + run.cuts_s[cell.index] - hop.from_s)
            else:
                stops_s = (engines_s if cell.hop else 0.0) + (parking_s if hop is run.hops[-1] else 0.0)
                self.times.append(mover.eta_s(cell.index, now_s) + stops_s)
        self.times.append(self.times[-1] + run.cuts_s[-1] - run.cuts_s[-2])


class Losses:
    """The waits to expect on the taxiways for each delay of one aircraft's start.

    `own` are its own and `others` those that it causes. `worst` is the cell that costs most.
    """

    def __init__(self, new: Forecast, traffic: list[Forecast], delays_s: list[float], now_s: float) -> None:
        self.own = [0.0] * len(delays_s)
        self.others = [0.0] * len(delays_s)
        self.worst = -1
        self._worst_s = 0.0
        for old in traffic:
            for side in zones_between(new.mover, old.mover):
                # Two that end at the same entry are queueing for it, which the runway's plan has counted.
                if side.last < len(new.mover.run.cells) - 1 or side.other.last < len(old.mover.run.cells) - 1:
                    self._add(side, new, old, delays_s, now_s)

    def _add(self, side: Side, new: Forecast, old: Forecast, delays_s: list[float], now_s: float) -> None:
        # With a delay of up to `before_s` it goes first, and from `after_s` second, and nobody waits.
        before_s, after_s, at = NEVER, -NEVER, side.first
        for k in range(len(side.highs)):
            before_s = min(before_s, old.times[side.lows[k]] - new.times[side.first + k + 1] - _IN_HAND_S)
            late_s = old.times[side.highs[k] + 1] - new.times[side.first + k] + _IN_HAND_S
            if late_s > after_s:
                after_s, at = late_s, side.first + k
        # Whoever reaches the zone first has it.
        tie_s = -NEVER if side.other.has_entered() else old.times[side.other.first] - new.times[side.first]
        error_s = _ERROR_S + _ERROR_RATE * max(0.0, new.times[side.first] - now_s)
        for index in range(len(delays_s)):
            lost_s = 0.0
            for offset in _OFFSETS:
                delay_s = delays_s[index] + offset * error_s
                if delay_s >= tie_s:
                    part_s = max(0.0, after_s - delay_s) / len(_OFFSETS)
                    self.own[index] += part_s
                else:
                    part_s = max(0.0, delay_s - before_s) / len(_OFFSETS)
                    self.others[index] += part_s
                lost_s += part_s
            if index == 0 and lost_s > self._worst_s:
                self._worst_s, self.worst = lost_s, at
