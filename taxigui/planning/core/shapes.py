"""A track that slides in time as a whole, and the differences of start at which two such conflict."""

from typing import Final

from taxigui.planning.core.footprints import Footprints
from taxigui.planning.core.layout import Layout, Resource
from taxigui.planning.core.timeline import NO_AREA, SLACK_S, Block
from taxigui.planning.core.track import Track


class Clash:
    """One of a chain of open intervals, in rising order."""

    def __init__(self, low: float, high: float, later: "Clash | None") -> None:
        self.low = low
        self.high = high
        self.later = later


NO_CLASH: Final = Clash(0.0, 0.0, None)


class Imprint:
    """Blocks by their resource. Their times count from `origin`."""

    def __init__(self, layout: Layout, blocks: list[Block], origin: float) -> None:
        self.origin = origin
        self.blocks: dict[Resource, Block] = {}
        self.more: dict[Block, Block] = {}  # the next one on the same resource
        bits = bytearray(len(layout.resources) // 8 + 1)
        for block in blocks:
            bits[block.timeline >> 3] |= 1 << (block.timeline & 7)
            resource = layout.resources[block.timeline]
            other = self.blocks.get(resource)
            if other is not None:
                self.more[block], block.has_more = other, True
            self.blocks[resource] = block
        self._bits = bytes(bits)

    def on(self, resource: Resource) -> Block | None:
        """Mostly there is none, which a bit tells far sooner than the dict."""
        return self.blocks[resource] if self._bits[resource.index >> 3] >> (resource.index & 7) & 1 else None

    def after(self, block: Block) -> Block | None:
        return self.more.get(block) if block.has_more else None


class Shape:
    """`excess` is its cost above the unimpeded if it starts at its flight's own time."""

    def __init__(self, track: Track) -> None:
        job = track.job
        self.track = track
        self.took = track.end - track.start
        self.to_turn = track.turn - track.start
        self.excess = job.weight * (self.took + track.charge - job.unimpeded_s)
        self.stays = track.stays()
        self.used_at = 0  # the last step that kept it
        self._imprint: Imprint | None = None
        self._clashes: dict[Imprint, Clash] = {}

    def is_of(self, track: Track) -> bool:
        own = self.track
        if abs(track.end - track.start - self.took) > SLACK_S or len(track.places) != len(own.places):
            return False
        for at, place in enumerate(own.places):
            lag = track.times[at] - track.start - own.times[at] + own.start
            if place is not track.places[at] or abs(lag) > SLACK_S:
                return False
        return True

    def imprint(self, footprints: Footprints) -> Imprint:
        found = self._imprint
        if found is None:
            found = self._imprint = Imprint(footprints.layout, footprints.of(self.track), self.track.start)
        return found

    def clash(self, other: Imprint) -> Clash:
        """The seconds after the other's origin at which it may not start."""
        found = self._clashes.get(other)
        if found is None:
            found = self._clashes[other] = self._find_clash(other)
        return found

    def _find_clash(self, other: Imprint) -> Clash:
        first: Clash | None = None
        shift = self.track.start - other.origin
        for stay in self.stays:
            block = other.on(stay.resource)
            while block is not None:
                if stay.lining_up == NO_AREA or block.spares != stay.lining_up:
                    low = min(block.in_by - stay.enter, block.out_by - stay.leave) + shift
                    high = max(block.in_from - stay.enter, block.out_from - stay.leave) + shift
                    if low < high:
                        first = _joined(first, low, high)
                block = other.after(block)
        return NO_CLASH if first is None else first


def _joined(first: Clash | None, low: float, high: float) -> Clash:
    if first is None or high <= first.low:
        return Clash(low, high, first)
    if low >= first.high:
        first.later = _joined(first.later, low, high)
        return first
    first.low, first.high = min(first.low, low), max(first.high, high)
    later = first.later
    while later is not None and later.low < first.high:
        first.high = max(first.high, later.high)
        later = first.later = later.later
    return first
