"""Finds the shifts in time at which two flights' true motions would break a rule.

The rules are tested at whole seconds, so a move by whole seconds leaves every pose as it is. A *lag* is the
one's move less the other's.
"""

import math
from collections.abc import Callable
from typing import Final

from taxigui.planning.core.clashes import Clash, joined
from taxigui.planning.core.poses import Hull, Pose, Spell, are_too_close
from taxigui.planning.core.true_motion import Rolling, TrueMotion

_ROUNDING_S: Final = 0.002
_ASKEW: Final = 1.02  # one in trail may be a little to the side


class RuledOutLags:
    """Collects the lags that are ruled out. Each span of them is open, and ends on whole seconds."""

    def rule_out(self, low: float, high: float, own: Spell, theirs: Spell) -> None:
        raise NotImplementedError

    def has(self, low: float, high: float, own: Spell, theirs: Spell) -> bool:
        """Return whether ruling out any part of this span would change nothing."""
        raise NotImplementedError


class Lags(RuledOutLags):
    """Collects the forbidden lags between two tracks that each move as a whole."""

    def __init__(self) -> None:
        self.first: Clash | None = None

    def rule_out(self, low: float, high: float, own: Spell, theirs: Spell) -> None:
        if high - low > 1.5:
            self.first = joined(self.first, low, high)

    def has(self, low: float, high: float, own: Spell, theirs: Spell) -> bool:
        clash = self.first
        while clash is not None and clash.high < high:
            clash = clash.later
        return clash is not None and clash.low <= low


class Orders(RuledOutLags):
    """Collects the least and most lag between each two legs that keep the present order of passing.

    `lag` is the present lag.
    """

    def __init__(self, own: TrueMotion, theirs: TrueMotion, lag: float, reach_s: float) -> None:
        self.lag = lag
        self.reach_s = reach_s
        self.width = len(theirs.waits) + 1
        self.least = [lag - reach_s] * (len(own.waits) + 1) * self.width
        self.most = [lag + reach_s] * (len(own.waits) + 1) * self.width

    def rule_out(self, low: float, high: float, own: Spell, theirs: Spell) -> None:
        # A plan that was made with margins may be inside a span, where this is stricter than the checker.
        if self.lag < (low + high) / 2:
            at = own.last_leg * self.width + theirs.first_leg
            self.most[at] = min(self.most[at], max(low, self.lag))
        else:
            at = own.first_leg * self.width + theirs.last_leg
            self.least[at] = max(self.least[at], min(high, self.lag))

    def has(self, low: float, high: float, own: Spell, theirs: Spell) -> bool:
        if own.first_leg != own.last_leg or theirs.first_leg != theirs.last_leg:
            return False
        at = own.first_leg * self.width + theirs.first_leg
        return low >= self.most[at] or high <= self.least[at]

    def rows(self, own: list[int], theirs: list[int]) -> list[tuple[int, float, int]]:
        """Return LP constraints, each saying that one leg's move plus a gap is at most another's.

        Legs that are given no move of their own share the first.
        """
        found: list[tuple[int, float, int]] = []
        for at, least in enumerate(self.least):
            one, other = own[at // self.width % len(own)], theirs[at % self.width % len(theirs)]
            if least > self.lag - self.reach_s:
                found.append((other, least - self.lag, one))
            if self.most[at] < self.lag + self.reach_s:
                found.append((one, self.lag - self.most[at], other))
        return found


class Encounters:
    """Tests two true motions against rules 4 to 9, and reports the forbidden lags to a `RuledOutLags`.

    `roll_gaps_s` gives the least time after each of two kinds of roll until the other, if they need any.
    """

    def __init__(
        self,
        wing_m: float,
        trail_m: float,
        node_s: float,
        roll_gaps_s: Callable[[object, object], tuple[float, float] | None],
    ) -> None:
        self.wing_m = wing_m
        self.trail_m = trail_m
        self.node_s = node_s
        self.roll_gaps_s = roll_gaps_s
        self._findings = RuledOutLags()
        self._own = self._theirs = Hull(1.0, 1.0)
        self._reach_m = 0.0

    def find(self, own: TrueMotion, theirs: TrueMotion, findings: RuledOutLags) -> None:
        self._findings, self._own, self._theirs = findings, own.hull, theirs.hull
        self._on_links(own, theirs)
        roll, other = own.roll, theirs.roll
        if roll is not None:
            self._in_the_way(roll, theirs, True)
        if other is not None:
            self._in_the_way(other, own, False)
        if roll is not None and other is not None:
            self._rolls(roll, other)
        self._reach_m = max(
            own.hull.radius_m + theirs.hull.radius_m + self.wing_m,
            _ASKEW * (own.hull.nose_m + theirs.hull.nose_m + self.trail_m),
        )
        self._poses(own.poses, theirs.poses)

    def _exclude(self, own: Spell, own_first_s: float, theirs: Spell, theirs_first_s: float) -> None:
        """Rule out the lags at which neither spell follows the other by the gap that it needs."""
        self._rule_out(
            theirs.since - own.until - own_first_s, theirs.until + theirs_first_s - own.since, own, theirs
        )

    def _rule_out(self, low: float, high: float, own: Spell, theirs: Spell) -> None:
        self._findings.rule_out(
            float(math.floor(low + _ROUNDING_S)), float(math.ceil(high - _ROUNDING_S)), own, theirs
        )

    def _on_links(self, own: TrueMotion, theirs: TrueMotion) -> None:
        """Rule out the lags at which the two conflict at a shared node or link (rules 4 and 5)."""
        call, before = own.first_call, own.first_call
        while call is not None:
            other, onward = theirs.calls.get(call.node), call.next
            if other is not None:
                self._exclude(call, self.node_s, other, self.node_s)
                ahead = other.next
                if ahead is not None and before is not None and ahead.node == before.node:
                    self._exclude(before.link, 0.0, other.link, 0.0)
                elif ahead is not None and onward is not None and ahead.node == onward.node:
                    leaving, arriving = other.until - call.until, ahead.since - onward.since
                    self._rule_out(min(leaving, arriving), max(leaving, arriving), call.link, other.link)
            before, call = call, onward

    def _rolls(self, own: Rolling, theirs: Rolling) -> None:
        """Rule out the lags at which two take-offs or landings are too close in time (rules 7 and 8)."""
        gaps_s = self.roll_gaps_s(own.kind, theirs.kind)
        if gaps_s is not None:
            self._exclude(own, gaps_s[0], theirs, gaps_s[1])

    def _in_the_way(self, roll: Rolling, other: TrueMotion, is_own: bool) -> None:
        """Rule out the lags at which the other aircraft is on the runway during the roll (rule 9)."""
        for inside in other.on_pavement:
            if inside.runway == roll.runway and (count := roll.seconds_short_of(inside)):
                after_s = roll.first_second + count - roll.since
                self._hold(roll, roll.since + 1 - roll.first_second, after_s, inside, is_own)
        passed_s = roll.passed_s
        for inside in other.passages:
            if inside.runway == roll.runway and passed_s is not None:
                low_m, high_m = inside.stretch_m[roll.end]
                self._hold(roll, roll.before_s, passed_s(low_m, high_m), inside, is_own)

    def _hold(self, roll: Rolling, before_s: float, after_s: float, inside: Spell, is_own: bool) -> None:
        if is_own:
            self._exclude(roll, after_s, inside, before_s)
        else:
            self._exclude(inside, before_s, roll, after_s)

    def _poses(self, own: Pose, theirs: Pose) -> None:
        """Rule out the lags at which the outlines are too close (rule 6), by descending both circle trees."""
        dx, dy, reach_m = own.x - theirs.x, own.y - theirs.y, own.radius_m + theirs.radius_m + self._reach_m
        if dx * dx + dy * dy > reach_m * reach_m:
            return
        low, high = theirs.since - own.until - 1, theirs.until + 1 - own.since
        if self._findings.has(low, high, own, theirs):
            return
        part, other = own.part, theirs.part
        if part is not None and (other is None or own.radius_m >= theirs.radius_m):
            while part is not None:
                self._poses(part, theirs)
                part = part.next
        elif other is not None:
            while other is not None:
                self._poses(own, other)
                other = other.next
        elif are_too_close(self._own, own, self._theirs, theirs, self.wing_m, self.trail_m):
            self._findings.rule_out(low, high, own, theirs)
