"""Defines shapes, which are tracks that slide in time as a whole, and finds when two of them conflict."""

import math
from collections.abc import Callable
from typing import Final

from taxigui.planning.core.clashes import NO_CLASH, TOUCH_S, Clash, joined
from taxigui.planning.core.encounters import Encounters, Lags
from taxigui.planning.core.footprints import Footprints
from taxigui.planning.core.layout import Layout, Resource
from taxigui.planning.core.timeline import NO_AREA, SLACK_S, Block
from taxigui.planning.core.track import ResourceSpan, Track
from taxigui.planning.core.true_motion import TrueMotion

_MOST_CLASHES: Final = 1000
_BIT_COUNTS: Final[bytes] = bytes([bits.bit_count() for bits in range(256)])
# About what each takes in memory when compiled, with its share of the tables that hold it.
_BLOCK_BYTES: Final = 130
_CLASH_BYTES: Final = 110
_POSE_BYTES: Final = 220


class Imprint:
    """A set of blocks, indexed by resource. Their times count from `origin`.

    Most resources have none, so the index is a bit set with running counts, which is smaller and quicker
    than a dict. `index` has four bytes for every eight resources: their bits, and how many bits come before.
    """

    def __init__(self, layout: Layout, blocks: list[Block], origin: float) -> None:
        self.origin = origin
        index, count = [0] * (4 * (len(layout.resources) // 8 + 1)), 0
        for block in blocks:
            index[4 * (block.timeline >> 3)] |= 1 << (block.timeline & 7)
        for at in range(0, len(index), 4):
            if bits := index[at]:
                index[at + 1], index[at + 2], index[at + 3] = count & 255, count >> 8 & 255, count >> 16
                count += _BIT_COUNTS[bits]
        self.index = bytes(index)
        self.firsts: list[Block | None] = [None] * count
        for block in blocks:
            rank = rank_in(self.index, block.timeline)
            block.more = self.firsts[rank]
            self.firsts[rank] = block

    def on(self, resource: Resource) -> Block | None:
        """Return the first block on the resource, or None."""
        rank = rank_in(self.index, resource.index)
        return None if rank < 0 else self.firsts[rank]


def rank_in(index: bytes, resource: int) -> int:
    """Return the place of a resource among those that an imprint's index has, or -1."""
    at, bit = 4 * (resource >> 3), 1 << (resource & 7)
    bits = index[at]
    if not bits & bit:
        return -1
    return index[at + 1] + 256 * index[at + 2] + 65536 * index[at + 3] + _BIT_COUNTS[bits & (bit - 1)]


class Name:
    """A token by which other shapes refer to a shape, so that they do not keep it in memory."""


_NOBODY: Final = Name()


class SlidingTrack:
    """A track that can slide to another start time as a whole.

    `excess` is its cost above the unimpeded if it starts at its flight's own time.
    """

    def __init__(self, track: Track, footprints: Footprints) -> None:
        job = track.job
        self.track = track
        self.layout = footprints.layout
        self.took = track.end - track.start
        self.to_turn = track.turn - track.start
        self.excess = job.weight * (self.took + track.charge - job.unimpeded_s)
        self.used_at = 0  # the last step that kept it
        self.name = Name()
        self._footprints = footprints
        self._stays: list[ResourceSpan] = []
        self._imprint: Imprint | None = None
        self._clashes: dict[Name, Clash] = {}
        # By seat on the board: the shape last met there, and the clash with it.
        self._seated: list[Name] = []
        self._seated_clashes: list[Clash] = []

    def is_of(self, track: Track) -> bool:
        own = self.track
        if abs(track.end - track.start - self.took) > SLACK_S or len(track.places) != len(own.places):
            return False
        for at, place in enumerate(own.places):
            lag = track.times[at] - track.start - own.times[at] + own.start
            if place is not track.places[at] or abs(lag) > SLACK_S:
                return False
        return abs(self.start_near(track.start, True) - track.start) < TOUCH_S

    def start_near(self, time: float, later: bool) -> float:
        """Return the nearest time, later or earlier as asked, at which the shape may start."""
        return time

    def forget(self) -> None:
        """Free the cached data, all of which can be worked out again."""
        self._imprint, self._stays, self._clashes, self.track.blocks = None, [], {}, None
        self._seated, self._seated_clashes = [], []

    def cached_bytes(self) -> int:
        """Estimate the memory that `forget` would free."""
        blocks = self.track.blocks
        count = len(self._stays) + (0 if blocks is None else len(blocks))
        return _BLOCK_BYTES * count + _CLASH_BYTES * len(self._clashes)

    def imprint(self) -> Imprint:
        found, footprints = self._imprint, self._footprints
        if found is None:
            found = self._imprint = Imprint(self.layout, footprints.of(self.track), self.track.start)
        return found

    def clash(self, other: "SlidingTrack") -> Clash:
        """Return the intervals, in seconds after the other's start, in which this shape may not start."""
        found = self._clashes.get(other.name)
        if found is None:
            if len(self._clashes) > _MOST_CLASHES:  # most are with shapes that are long gone
                self._clashes.clear()
            found = self._clashes[other.name] = self._find_clash(other)
        return found

    def clash_at(self, seat: int, name: Name, other: "SlidingTrack") -> Clash:
        """Return the `clash` with the shape of this name, which a piece with this seat now has.

        A piece seldom changes its shape, and two lists read in order are far quicker than the dict.
        """
        seated = self._seated
        if seat < len(seated) and seated[seat] is name:
            return self._seated_clashes[seat]
        while len(seated) <= seat:
            seated.append(_NOBODY)
            self._seated_clashes.append(NO_CLASH)
        seated[seat] = name
        found = self._seated_clashes[seat] = self.clash(other)
        return found

    def blocked_by(self, other: Imprint) -> Clash:
        """Return the intervals, in seconds after the imprint's origin, in which this shape may not start."""
        first: Clash | None = None
        shift = self.track.start - other.origin
        if not self._stays:
            self._stays = self.track.stays()
        for stay in self._stays:
            block = other.on(stay.resource)
            while block is not None:
                if stay.lining_up == NO_AREA or block.spares != stay.lining_up:
                    low = min(block.in_by - stay.enter, block.out_by - stay.leave) + shift
                    high = max(block.in_from - stay.enter, block.out_from - stay.leave) + shift
                    if low < high:
                        first = joined(first, low, high)
                block = block.more
        return NO_CLASH if first is None else first

    def _find_clash(self, other: "SlidingTrack") -> Clash:
        return self.blocked_by(other.imprint())


class Tracer:
    def __init__(self, trace: Callable[[Track], TrueMotion], encounters: Encounters) -> None:
        self.trace = trace
        self.encounters = encounters


class TrueShape(SlidingTrack):
    """A shape whose conflicts come from its true motion. It needs no margins, and slides by whole seconds."""

    def __init__(self, track: Track, footprints: Footprints, tracer: Tracer) -> None:
        super().__init__(track, footprints)
        self._tracer = tracer
        self._motion: TrueMotion | None = None

    def start_near(self, time: float, later: bool) -> float:
        move = time - self.track.start
        return self.track.start + float(math.ceil(move - TOUCH_S) if later else math.floor(move + TOUCH_S))

    def forget(self) -> None:
        super().forget()
        self._motion = None

    def cached_bytes(self) -> int:
        motion = self._motion
        return super().cached_bytes() + (0 if motion is None else _POSE_BYTES * motion.pose_count)

    def motion(self) -> TrueMotion:
        found = self._motion
        if found is None:
            found = self._motion = self._tracer.trace(self.track)
        return found

    def _find_clash(self, other: SlidingTrack) -> Clash:
        assert isinstance(other, TrueShape)
        lags, shift = Lags(), self.track.start - other.track.start
        self._tracer.encounters.find(self.motion(), other.motion(), lags)
        clash = first = lags.first
        mirrored: Clash | None = None
        while clash is not None:
            clash.low, clash.high = clash.low + shift, clash.high + shift
            mirrored = Clash(-clash.high, -clash.low, mirrored)
            clash = clash.later
        other._clashes[self.name] = NO_CLASH if mirrored is None else mirrored
        return NO_CLASH if first is None else first
