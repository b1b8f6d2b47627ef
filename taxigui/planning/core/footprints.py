"""Works out the blocks that a track puts on the timelines, which other flights must keep clear of."""

from taxigui.planning.core.geometry import lag
from taxigui.planning.core.layout import Area, Exclusion, Layout, Place, Resource
from taxigui.planning.core.timeline import NO_AREA, SLACK_S, Block
from taxigui.planning.core.track import Track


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
            behind, ahead = near.behind_s, near.ahead_s
            if not (moving and steady):
                behind += took - place.least_s
            elif took > place.least_s + SLACK_S:
                behind = lag(place.segment, took, near.place.segment, near.least_s, layout.distance_m)
                ahead = lag(near.place.segment, near.least_s, place.segment, took, layout.distance_m)
            # These hold at full speed, and so for any slower aircraft that is out by then, or in after.
            out_by = enter - ahead + near.least_s - margin_s
            self._span(near.index, near.least_s, out_by, enter + behind + margin_s)

    def _exclude(self, resource: Resource, begin: float, end: float) -> None:
        exclusions = resource.exclusions
        if exclusions is None:
            others = self.layout.resources
            exclusions = resource.exclusions = [
                Exclusion(resource, others[index]) for index in resource.gap_s
            ]
        for exclusion in exclusions:
            other, out_by, in_from = exclusion.other, begin - exclusion.ahead_s, end + exclusion.behind_s
            if isinstance(other, Area):
                self._area(resource, other, out_by, in_from)
            else:
                self._span(other.index, other.least_s, out_by, in_from)

    def _area(self, resource: Resource, area: Area, opens: float, closes: float) -> None:
        whole = area.whole
        if whole is not None and _spared(resource, whole) != area.group:
            return  # the whole area's blocks serve
        if area.zones:
            return  # their blocks serve
        spares = _spared(resource, area if area.zone_of is None else area.zone_of)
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
    """Return the group of line-ups that needs a smaller gap from the resource than crossings, or NO_AREA."""
    for part in whole.parts:
        if (
            part.index not in resource.gap_s
            or resource.gap_s[part.index] != resource.gap_s[whole.index]
            or part.gap_s[resource.index] != whole.gap_s[resource.index]
        ):
            return part.group
    return NO_AREA
