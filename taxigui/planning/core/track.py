"""Defines a track, which is one flight's route with its times."""

import math
from collections.abc import Iterable

from taxigui.planning.core.layout import Handover, Job, Layout, Place, Resource
from taxigui.planning.core.timeline import NO_AREA, Block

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


class ResourceSpan:
    """A span that must be clear of the blocks on a resource's timeline."""

    def __init__(self, resource: Resource, enter: float, leave: float, lining_up: int) -> None:
        self.resource = resource
        self.enter = enter
        self.leave = leave
        self.lining_up = lining_up


class Track:
    """One flight's route with its times, and the cost that follows from them.

    `places` alternates nodes and arcs. The flight is at places[k] from times[k] to times[k + 1].
    """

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
        self._in_zones: dict[Handover, int] | None = None
        self.crosses = 0  # a bit for each other runway whose protected area it enters
        self.turn = self.runway_time  # when it queues for a runway: an arrival does so at its first crossing
        for position in range(len(places) - 2, 0, -2):
            crossed = places[position].runways & ~(1 << job.stream.runway)
            self.crosses |= crossed
            if crossed and not job.departure:
                self.turn = times[position]

    def least_s(self, position: int) -> float:
        """Return the least time at this position, with any turning and de-icing that is needed there."""
        extra_s = self.extra_s[position >> 1] if self.extra_s and position & 1 else 0.0
        return (
            self.places[position].least_s
            + extra_s
            + (self.job.deice_s if position == self.deiced_at else 0.0)
        )

    def bound_by(self, turn: Handover, is_first: bool) -> int:
        """Return the index of the time that the handover constrains, or -1 if it constrains none."""
        zone = turn.first_zone if is_first else turn.second_zone
        if not zone:
            return 0 if (turn.first_leaves if is_first else turn.second_leaves) else len(self.places)
        known = self._in_zones
        if known is None:
            known = self._in_zones = {}
        if turn not in known:
            inside = [at for at in range(1, len(self.places), 2) if self.places[at].number in zone]
            known[turn] = -1 if not inside else inside[-1] + 1 if is_first else inside[0]
        return known[turn]

    def at_stand(self, turn: Handover, is_first: bool, otherwise: float) -> float:
        at = self.bound_by(turn, is_first)
        return otherwise if at < 0 else self.times[at]

    def is_barred(self) -> bool:
        """Return whether the route could take the aircraft into a parked one."""
        return any(arc.number in self.job.barred for arc in self.places[1::2])

    def overdue_s(self) -> float:
        """Return how long after its de-icing holdover time the flight takes off."""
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

    def unhindered(self, layout: Layout) -> "Track":
        """Return the same route from the same start, with no waiting."""
        times = [self.start]
        for position in range(len(self.places)):
            times.append(times[-1] + self.least_s(position))
        return Track(layout, self.job, self.places, times)

    def line_up_from(self) -> int:
        """Return the position from which a departure stays in its own runway's protected area."""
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
            for at in range(first, last + 1, 2):
                zone = area.zones.get(self.places[at].number, area)
                if at == first or zone is not uses[-1].resource:
                    use = Use(zone, at, last + 1, at)
                    use.before_s, use.after_s = self.places[at].nose_s, self.places[last].tail_s
                    uses.append(use)
        if self.job.fix is not None:
            uses.append(Use(self.job.fix, instant, instant, instant - 1))
        if stream.roll is not None:
            use = Use(stream.roll, 0, 0, 0)
            use.after_s = self.job.starts[self.places[1].number].roll_s
            uses.append(use)
        return uses

    def stays(self) -> list[ResourceSpan]:
        """Return the spans in which the track uses each resource.

        If these are clear of another track's blocks, the two are safe together, except perhaps at their
        stands.
        """
        job, stream, times, line_up = self.job, self.stream, self.times, self.line_up_from()
        stays: list[ResourceSpan] = []
        for position, place in enumerate(self.places):
            lining_up = stream.line_up.group if position >= line_up else NO_AREA
            stays.append(ResourceSpan(place, times[position], times[position + 1], lining_up))
        for runway, first, last in self.passages():
            lining_up = stream.line_up.group if runway == stream.runway and first >= line_up else NO_AREA
            for at in range(first + 1, last, 2):  # a wait between two protected arcs
                if times[at + 1] > times[at] + 1e-4:
                    stays.append(ResourceSpan(self.places[at + 1], times[at], times[at + 2], lining_up))
        stays.append(ResourceSpan(stream, self.runway_time, self.runway_time, NO_AREA))
        if stream.roll is not None:
            turn_off = self.start + job.starts[self.places[1].number].roll_s
            stays.append(ResourceSpan(stream.roll, self.start, turn_off, NO_AREA))
        if job.fix is not None:
            stays.append(ResourceSpan(job.fix, self.end, self.end, NO_AREA))
        return stays

    def passages(self) -> list[tuple[int, int, int]]:
        """Return each run of protected arcs as its runway and the positions of its first and last arc."""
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


def cost_within_windows(layout: Layout, tracks: Iterable[Track]) -> float:
    """Return the total cost of the tracks, which is infinite if any flight is late."""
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
