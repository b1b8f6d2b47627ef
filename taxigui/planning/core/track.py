"""One flight's route and times, and the blocks that it puts in the way of others."""

import math
from collections.abc import Iterable

from taxigui.planning.core.geometry import lag
from taxigui.planning.core.layout import MARGIN_S, Job, Layout, Place
from taxigui.planning.core.timeline import NO_RUNWAY, SLACK_S, Block

Packed = tuple[int, list[int], list[float]]


class Track:
    """`places` alternates nodes and arcs. The flight is at places[k] from times[k] to times[k + 1]."""

    def __init__(self, layout: Layout, job: Job, places: list[Place], times: list[float]) -> None:
        self.job = job
        self.places = places
        self.times = times
        self.start = times[0]
        self.end = times[-1]
        self.runway_time = self.end if job.departure else self.start
        self.score = layout.score(job, self.start, self.end)
        self.excess = self.score - job.weight * job.unimpeded_s
        self.late = job.late_s(self.start, self.end) > 0
        self.stand_time = self.start if job.departure else self.end
        self.blocks: list[Block] | None = None
        self.crosses = 0  # a bit for each other runway whose protected area it enters
        self.turn = self.runway_time  # when it queues for a runway: an arrival does so at its first crossing
        for position in range(len(places) - 2, 0, -2):
            crossed = places[position].runways & ~(1 << job.stream.runway)
            self.crosses |= crossed
            if crossed and not job.departure:
                self.turn = times[position]

    def pack(self) -> Packed:
        return self.job.index, [place.index for place in self.places], self.times

    def shifted(self, layout: Layout, seconds: float) -> "Track":
        return Track(layout, self.job, self.places, [time + seconds for time in self.times])

    def line_up_from(self) -> int:
        """The position from which a departure stays in its own runway's protected area."""
        position = len(self.places)
        if self.job.departure:
            while position > 2 and self.places[position - 2].runways >> self.job.stream.runway & 1:
                position -= 2
        return position

    def passages(self) -> list[tuple[int, int, int]]:
        """Each run of protected arcs: its runway, and the positions of its first and last arc."""
        found: list[tuple[int, int, int]] = []
        places = self.places
        for first in range(1, len(places), 2):
            entered = places[first].runways & ~(places[first - 2].runways if first > 1 else 0)
            runway = 0
            while entered >> runway:
                if entered >> runway & 1:
                    last = first
                    while last + 2 < len(places) and places[last + 2].runways >> runway & 1:
                        last += 2
                    found.append((runway, first, last))
                runway += 1
        return found


def unpack(layout: Layout, packed: Packed) -> Track:
    job, places, times = packed
    return Track(layout, layout.jobs[job], [layout.places[index] for index in places], times)


class Footprints:
    """Works out tracks' blocks. Successive blocks of one flight at one place are merged into one."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.latest: list[Block | None] = [None] * (len(layout.places) + len(layout.streams))
        self.blocks: list[Block] = []
        self.owner = 0

    def of(self, track: Track) -> list[Block]:
        blocks = track.blocks
        if blocks is None:
            blocks = track.blocks = self.blocks = []
            self.owner = track.job.index
            for position, place in enumerate(track.places):
                self._stay(place, position & 1 == 1, track.times[position], track.times[position + 1])
            self._runway(track)
            for block in blocks:
                self.latest[block.timeline] = None
        return blocks

    def _stay(self, place: Place, moving: bool, enter: float, leave: float) -> None:
        layout = self.layout
        if not moving:
            self._span(place.index, 0.0, enter - layout.separation_s, leave + layout.separation_s)
        else:
            if not place.passing:
                self._block(place.index, enter, leave, enter, leave)
            if place.reverse >= 0:
                self._span(place.reverse, layout.places[place.reverse].least_s, enter, leave)
        took = leave - enter
        if layout.distance_m == 0 or (not moving and took <= SLACK_S):
            return
        for near in layout.near(place):
            other, behind, ahead = near.place, near.behind_s, near.ahead_s
            if not moving:
                behind += took
            elif took > place.least_s + SLACK_S:
                behind = lag(place.segment, took, other.segment, other.least_s, layout.distance_m)
                ahead = lag(other.segment, other.least_s, place.segment, took, layout.distance_m)
            # These hold at full speed, and so for any slower aircraft that is out by then, or in after.
            out_by = enter - ahead + other.least_s - MARGIN_S
            self._span(other.index, other.least_s, out_by, enter + behind + MARGIN_S)

    def _runway(self, track: Track) -> None:
        layout, own, time = self.layout, track.job.stream, track.runway_time
        line_up = track.line_up_from()
        for stream in layout.streams:
            if stream.index in own.gap_s:
                self._span(stream.index, 0.0, time - stream.gap_s[own.index], time + own.gap_s[stream.index])
        for runway, first, last in track.passages():
            for stream in layout.streams:
                lining_up = stream.departure and runway == own.runway and first >= line_up
                if stream.runway == runway and not lining_up:
                    by, after = track.times[first] - stream.closes_s, track.times[last + 1] - stream.opens_s
                    self._span(stream.index, 0.0, by, after)
        opens, closes = time + own.opens_s, time + own.closes_s
        if opens == closes:  # an instant could slip between two arcs of one crossing
            opens, closes = opens - 10 * SLACK_S, closes + 10 * SLACK_S
        for arc in layout.protected[own.runway]:
            block = Block(arc.index, self.owner, opens - arc.least_s, opens, closes, closes + arc.least_s)
            block.takeoff = own.runway if own.departure else NO_RUNWAY
            self.blocks.append(block)

    def _span(self, timeline: int, least_s: float, out_by: float, in_from: float) -> None:
        self._block(timeline, out_by - least_s, out_by, in_from, in_from + least_s)

    def _block(self, timeline: int, in_by: float, out_by: float, in_from: float, out_from: float) -> None:
        block = self.latest[timeline]
        if block is not None and in_by < block.in_from and block.in_by < in_from:
            block.in_by, block.out_by = min(block.in_by, in_by), min(block.out_by, out_by)
            block.in_from, block.out_from = max(block.in_from, in_from), max(block.out_from, out_from)
        else:
            block = self.latest[timeline] = Block(timeline, self.owner, in_by, out_by, in_from, out_from)
            self.blocks.append(block)


def cost_within_windows(layout: Layout, tracks: Iterable[Track]) -> float:
    """Infinite if any flight is late."""
    return sum(
        math.inf
        if track.late
        else track.job.weight
        * (track.end - track.start + layout.hold_cost * abs(track.start - track.job.time))
        for track in tracks
    )
