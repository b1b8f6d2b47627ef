"""Finds where two routes meet, whatever their times, and the gaps that each order of passing requires."""

from typing import Final

from taxigui.planning.core.geometry import lag
from taxigui.planning.core.layout import FOREVER, Layout
from taxigui.planning.core.track import Track

_STRIDE: Final = 1 << 20
# The legs of the one who goes first and of the other, and the least gap between the legs' starts.
Gaps = dict[tuple[int, int], float]


class Legs:
    """A track cut into legs that move in time as a whole. Only the places between legs can stretch."""

    def __init__(self, layout: Layout, track: Track, stretchy: set[int]) -> None:
        self.track = track
        self.position = {place.index: position for position, place in enumerate(track.places)}
        self.uses = track.runway_uses(layout)
        self.leg = [0]  # for each of the track's times
        self.offset = [0.0]
        self.least_s: list[float] = []  # for each of its places
        for position in range(len(track.places)):
            least_s = track.least_s(position)
            # Distances are worked out for one speed, and hold only at that speed or below.
            fixed_speed = position & 1 == 1 and layout.distance_m > 0 and layout.steady
            took = track.times[position + 1] - track.times[position]
            self.least_s.append(max(took, least_s) if fixed_speed else least_s)
            if position in stretchy:
                self.leg.append(self.leg[-1] + 1)
                self.offset.append(0.0)
            else:
                self.leg.append(self.leg[-1])
                self.offset.append(self.offset[-1] + self.least_s[-1])


class Meeting:
    """A stretch that two flights share. One of them goes first through all of it."""

    def __init__(self) -> None:
        self.a_first: Gaps = {}
        self.b_first: Gaps = {}


class _Cells:
    """The conflicts of two routes, by the pair of positions at which they lie."""

    def __init__(self, a: Legs, b: Legs) -> None:
        self.a = a
        self.b = b
        self.rows: dict[int, list[tuple[bool, int, int, float]]] = {}

    def at(self, i: int, j: int) -> list[tuple[bool, int, int, float]]:
        """Return the list of constraints for one pair of positions, creating it if need be.

        A row holds whether `a` goes first, the indices of the leader's time and the follower's, and their
        gap.
        """
        rows = self.rows.get(i * _STRIDE + j)
        if rows is None:
            rows = self.rows[i * _STRIDE + j] = []
        return rows

    def meetings(self) -> list[Meeting]:
        found: list[Meeting] = []
        while self.rows:
            meeting = Meeting()
            cell, rows = self.rows.popitem()
            pending = [(cell, rows)]
            while pending:
                cell, rows = pending.pop()
                for a_first, before, after, gap in rows:
                    first, second = (self.a, self.b) if a_first else (self.b, self.a)
                    gaps = meeting.a_first if a_first else meeting.b_first
                    legs = (first.leg[before], second.leg[after])
                    gaps[legs] = max(
                        gaps.get(legs, -FOREVER), gap + first.offset[before] - second.offset[after]
                    )
                for di in range(-1, 2):
                    for dj in range(-1, 2):
                        touching = cell + di * _STRIDE + dj
                        if touching in self.rows:
                            pending.append((touching, self.rows.pop(touching)))
            found.append(meeting)
        return found


def meetings(layout: Layout, a: Legs, b: Legs) -> list[Meeting]:
    cells = _Cells(a, b)
    for i, place in enumerate(a.track.places):
        if i & 1 == 1 and not place.passing and place.index in b.position:
            cells.at(i, b.position[place.index])  # it ties the orders at its two nodes together
        for index, behind_s in place.gap_s.items():
            j = b.position.get(index, -1)
            if j >= 0:
                rows, ahead_s = cells.at(i, j), layout.resources[index].gap_s[place.index]
                if index != place.reverse or behind_s > 0 or ahead_s > 0:  # or else a tie is enough here too
                    rows.append((True, i + 1, j, behind_s))
                    rows.append((False, j + 1, i, ahead_s))
        if layout.distance_m > 0:
            _distance(layout, cells, i)
    for theirs in b.uses:
        for own in a.uses:
            one, other = own.resource, theirs.resource
            if other.index in one.gap_s:
                rows = cells.at(own.at, theirs.at)
                rows.append(
                    (True, own.last, theirs.first, own.after_s + one.gap_s[other.index] + theirs.before_s)
                )
                rows.append(
                    (False, theirs.last, own.first, theirs.after_s + other.gap_s[one.index] + own.before_s)
                )
    return cells.meetings()


def _distance(layout: Layout, cells: _Cells, i: int) -> None:
    a, b = cells.a, cells.b
    place = a.track.places[i]
    for near in layout.near(place):
        j = b.position.get(near.place.index, -1)
        if j < 0:
            continue
        a_s, b_s, behind, ahead = a.least_s[i], b.least_s[j], near.behind_s, near.ahead_s
        if not layout.steady:
            a_s, b_s = place.least_s, near.place.least_s
        elif a_s > place.least_s or b_s > near.place.least_s:
            behind = lag(place.segment, a_s, near.place.segment, b_s, layout.distance_m)
            ahead = lag(near.place.segment, b_s, place.segment, a_s, layout.distance_m)
        rows = cells.at(i, j)
        rows.append((True, i + 1, j, behind - a_s + layout.margin_s))
        rows.append((False, j + 1, i, ahead - b_s + layout.margin_s))
