"""One flight's route and times, and the blocks that it puts in the way of others."""

import math
from collections.abc import Iterable

from taxigui.planning.core.geometry import lag
from taxigui.planning.core.layout import Area, Job, Layout, Place, Resource
from taxigui.planning.core.timeline import NO_AREA, SLACK_S, Block

Packed = tuple[int, list[int], list[float]]


class Use:
    """A track's use of a stream or an area, between two of its times. It begins at the position `at`."""

    def __init__(self, resource: Resource, first: int, last: int, at: int) -> None:
        self.resource = resource
        self.first = first
        self.last = last
        self.at = at
        self.before_s = 0.0  # how much longer it lasts than that, at each end
        self.after_s = 0.0


class Track:
    """`places` alternates nodes and arcs. The flight is at places[k] from times[k] to times[k + 1]."""

    def __init__(self, layout: Layout, job: Job, places: list[Place], times: list[float]) -> None:
        self.job = job
        self.places = places
        self.times = times
        self.start = times[0]
        self.end = times[-1]
        self.runway_time = self.end if job.departure else self.start
        self.stream = job.stream
        self.charge = 0.0
        self.extra_s: list[float] = []  # for each arc, in the realistic profile
        self.deiced_at = -1  # a position
        if job.starts:
            self._price()
        self.score = layout.score(job, self.start, self.end) + job.weight * self.charge
        self.excess = self.score - job.weight * job.unimpeded_s
        self.late = job.late_s(self.start, self.end) > 0
        self.blocks: list[Block] | None = None
        self.crosses = 0  # a bit for each other runway whose protected area it enters
        self.turn = self.runway_time  # when it queues for a runway: an arrival does so at its first crossing
        for position in range(len(places) - 2, 0, -2):
            crossed = places[position].runways & ~(1 << job.stream.runway)
            self.crosses |= crossed
            if crossed and not job.departure:
                self.turn = times[position]

    def least_s(self, position: int) -> float:
        """The least time there, given the way that it came."""
        extra_s = self.extra_s[position >> 1] if self.extra_s and position & 1 else 0.0
        return (
            self.places[position].least_s
            + extra_s
            + (self.job.deice_s if position == self.deiced_at else 0.0)
        )

    def at_stand(self, leaving: bool) -> float:
        return self.start if leaving else self.end

    def overdue_s(self) -> float:
        """By how much it takes off after its holdover time."""
        return 0.0 if self.deiced_at < 0 else self.end - self.times[self.deiced_at + 1] - self.job.holdover_s

    def _price(self) -> None:
        job, arc = self.job, self.places[1]
        self.charge = job.starts[arc.number].charge - job.usual_charge
        self.extra_s.append(job.starts[arc.number].extra_s + job.gait_s(arc))
        for position in range(3, len(self.places), 2):
            turn = arc.successors.index(self.places[position])
            self.charge += arc.turn_charge[turn]
            self.extra_s.append(arc.turn_s[turn] + job.gait_s(self.places[position]))
            arc = self.places[position]
        finish = job.finishes.get(arc.number)
        if finish is not None:
            self.charge += finish.charge
            self.extra_s[-1] += finish.extra_s
            self.stream = finish.stream
        for position in range(len(self.places) - 2 if job.pads else 0, 0, -2):
            stop = position if self.places[position].holds else position + 1
            took = self.times[stop + 1] - self.times[stop]
            if self.places[position].number in job.pads and took > self.least_s(stop) + job.deice_s - 0.01:
                self.deiced_at = stop
                break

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
                if self.places[position].index not in self.stream.line_up.members:
                    return len(self.places)
        return position

    def runway_uses(self, layout: Layout) -> list[Use]:
        stream, line_up = self.stream, self.line_up_from()
        instant = len(self.places) if stream.departure else 0
        uses = [Use(stream, instant, instant, max(0, instant - 1))]
        for runway, first, last in self.passages():
            area = stream.line_up if runway == stream.runway and first >= line_up else layout.areas[runway]
            use = Use(area, first, last + 1, first)
            use.before_s, use.after_s = self.places[first].nose_s, self.places[last].tail_s
            uses.append(use)
        if self.job.fix is not None:
            uses.append(Use(self.job.fix, instant, instant, instant - 1))
        if stream.roll is not None:
            use = Use(stream.roll, 0, 0, 0)
            use.after_s = self.job.starts[self.places[1].number].roll_s
            uses.append(use)
        return uses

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
        self.latest: list[Block | None] = [None] * len(layout.resources)
        self.blocks: list[Block] = []
        self.owner = 0

    def of(self, track: Track) -> list[Block]:
        blocks = track.blocks
        if blocks is None:
            blocks = track.blocks = self.blocks = []
            self.owner = track.job.index
            for position, place in enumerate(track.places):
                self._stay(place, position & 1 == 1, track.times[position], track.times[position + 1])
            for use in track.runway_uses(self.layout):
                self._exclude(
                    use.resource, track.times[use.first] - use.before_s, track.times[use.last] + use.after_s
                )
            for block in blocks:
                self.latest[block.timeline] = None
        return blocks

    def _stay(self, place: Place, moving: bool, enter: float, leave: float) -> None:
        layout = self.layout
        if moving and not place.passing:
            self._block(place.index, enter, leave, enter, leave)
        self._exclude(place, enter, leave)
        took = leave - enter
        if layout.distance_m == 0 or (not moving and took <= SLACK_S):
            return
        steady, margin_s = layout.steady, layout.margin_s
        for near in layout.near(place):
            other, behind, ahead = near.place, near.behind_s, near.ahead_s
            if not (moving and steady):
                behind += took - place.least_s
            elif took > place.least_s + SLACK_S:
                behind = lag(place.segment, took, other.segment, other.least_s, layout.distance_m)
                ahead = lag(other.segment, other.least_s, place.segment, took, layout.distance_m)
            # These hold at full speed, and so for any slower aircraft that is out by then, or in after.
            out_by = enter - ahead + other.least_s - margin_s
            self._span(other.index, other.least_s, out_by, enter + behind + margin_s)

    def _exclude(self, resource: Resource, begin: float, end: float) -> None:
        for index, behind_s in resource.gap_s.items():
            other = self.layout.resources[index]
            out_by, in_from = begin - other.gap_s[resource.index], end + behind_s
            if isinstance(other, Area):
                self._area(resource, other, out_by, in_from)
            else:
                self._span(index, other.least_s, out_by, in_from)

    def _area(self, resource: Resource, area: Area, opens: float, closes: float) -> None:
        whole = area.whole
        if whole is not None and _spared(resource, whole) != area.group:
            return  # the whole area's blocks serve
        spares = _spared(resource, area)
        if opens == closes:  # an instant could slip between two arcs of one crossing
            opens, closes = opens - 10 * SLACK_S, closes + 10 * SLACK_S
        for arc in area.arcs:
            out_by, in_from = opens - arc.tail_s, closes + arc.nose_s
            block = Block(arc.index, self.owner, out_by - arc.least_s, out_by, in_from, in_from + arc.least_s)
            block.spares = spares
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


def _spared(resource: Resource, whole: Area) -> int:
    """The group of line-ups that the resource keeps less far off than those who cross, if there is one."""
    for part in whole.parts:
        if (
            part.index not in resource.gap_s
            or resource.gap_s[part.index] != resource.gap_s[whole.index]
            or part.gap_s[resource.index] != whole.gap_s[resource.index]
        ):
            return part.group
    return NO_AREA


def cost_within_windows(layout: Layout, tracks: Iterable[Track]) -> float:
    """Infinite if any flight is late."""
    return sum(
        math.inf
        if track.late
        else track.job.weight
        * (
            track.end
            - track.start
            + layout.hold_cost * abs(track.start - track.job.time)
            + track.charge
            + track.job.roll_s
        )
        for track in tracks
    )
