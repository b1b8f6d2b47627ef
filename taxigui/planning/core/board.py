"""Flights as shapes at start times. Placing one here takes a small part of the time of a search."""

from typing import Final

from taxigui.planning.core.footprints import Footprints
from taxigui.planning.core.layout import FOREVER, HOLD_TIE, Job, Layout
from taxigui.planning.core.shapes import NO_CLASH, Clash, Imprint, Shape
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Stands, closure_blocks

TOUCH_S: Final = 1e-5
_MOST_SHAPES: Final = 10


class Piece:
    """One flight on the board. It is fixed if it has no `shapes` to choose from, which go cheapest first."""

    def __init__(self, shape: Shape, imprint: Imprint, track: Track) -> None:
        self.job = track.job
        self.shapes: list[Shape] = []
        self.shape = shape
        self.imprint = imprint
        self.start = track.start
        self.end = track.end
        self.excess = track.excess
        self.is_placed = True
        self.clash = NO_CLASH  # with the shape that is being placed
        self.rank = 0.0
        self.old_shape = shape  # where it was before a trial
        self.old_start = track.start

    def learn(self, track: Track, step: int) -> Shape:
        """The track's shape. If it is new, it may push out the one that has been unused for longest."""
        shapes = self.shapes
        for shape in shapes:
            if shape.is_of(track):
                return shape
        if len(shapes) >= _MOST_SHAPES:
            stalest = 1
            for index in range(2, len(shapes)):
                if shapes[index].used_at < shapes[stalest].used_at:
                    stalest = index
            shapes.pop(stalest)
        shape, index = Shape(track), 0
        shape.used_at = step
        while index < len(shapes) and shapes[index].excess <= shape.excess:
            index += 1
        shapes.insert(index, shape)
        return shape


class Choice:
    """The best place found for a piece, within an allowance. Its `cost` is as if it were due at `wanted`."""

    def __init__(self, allowance: float, wanted: float) -> None:
        self.allowance = allowance
        self.wanted = wanted
        self.shape: Shape | None = None
        self.start = 0.0
        self.cost = FOREVER


class Board(Stands):
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.footprints = Footprints(layout)
        self.pieces: list[Piece] = []
        self.piece_of: dict[int, Piece] = {}
        self.closures = Imprint(layout, closure_blocks(layout), 0.0)
        self.met: list[Piece] = []  # those that `gather` found, up to `met_count`
        self.met_count = 0

    def add(self, shape: Shape, track: Track) -> Piece:
        piece = self.piece_of[track.job.index] = Piece(shape, shape.imprint(self.footprints), track)
        self.pieces.append(piece)
        self.met.append(piece)
        return piece

    def put(self, piece: Piece, shape: Shape, start: float) -> None:
        piece.shape, piece.imprint, piece.is_placed = shape, shape.imprint(self.footprints), True
        piece.start, piece.end = start, start + shape.took
        piece.excess = self.excess(shape, start)

    def excess(self, shape: Shape, start: float) -> float:
        track = shape.track
        job = track.job
        return self.layout.score(job, start, start + shape.took) + job.weight * (
            track.charge - job.unimpeded_s
        )

    def choose(self, piece: Piece, shape: Shape, choice: Choice) -> None:
        """Make the shape's best free start the choice, if that is better."""
        job, layout, wanted = piece.job, self.layout, choice.wanted
        rate = job.weight * (layout.hold_cost + HOLD_TIE)
        opens, closes = self.window(piece, shape)
        on_time = min(job.latest, job.end_by - shape.took)
        late_s = max(0.0, min(choice.allowance, choice.cost) - layout.late_cost) / layout.late_cost_per_s
        reach, nearer = (choice.allowance - shape.excess) / rate, (choice.cost - shape.excess) / rate
        opens = max(opens, max(job.time - reach, wanted - nearer))
        closes = min(min(closes, on_time + late_s), min(job.time + reach, wanted + nearer))
        if opens > closes + TOUCH_S:
            return
        aim = max(opens, min(wanted, min(on_time, closes)))
        self.gather(piece, shape, opens, closes)
        for side in range(2):
            start = self._free(shape, aim, opens, closes, side == 0)
            if start < FOREVER:
                excess = self.excess(shape, start)
                cost = excess + rate * (abs(start - wanted) - abs(start - job.time))
                if excess <= choice.allowance and cost < choice.cost - 1e-9:
                    choice.shape, choice.start, choice.cost = shape, start, cost
            if start == aim or aim <= opens:
                return

    def window(self, piece: Piece, shape: Shape) -> tuple[float, float]:
        """The starts that it cannot go beyond even by being late."""
        job = piece.job
        opens, closes = max(job.earliest, job.end_from - shape.took), FOREVER
        if job.past_arcs:
            opens, closes = max(shape.track.start, job.end_from - shape.took), shape.track.start
        if job.follows or job.precedes:
            leaves_from, leaves_by = self.stand_window(job, True)
            comes_from, comes_by = self.stand_window(job, False)
            opens = max(opens, max(leaves_from, comes_from - shape.took))
            closes = min(closes, min(leaves_by, comes_by - shape.took))
        return opens, closes

    def at_stand(self, job: Job, leaving: bool, otherwise: float) -> float:
        piece = self.piece_of.get(job.index)
        return otherwise if piece is None or not piece.is_placed else piece.start if leaving else piece.end

    def gather(self, piece: Piece, shape: Shape, opens: float, closes: float) -> None:
        """Find the others that are in the shape's way at some start in this span, each with its `clash`."""
        since = opens - self.layout.longest_gap_s
        until = closes + shape.took + self.layout.longest_gap_s
        count = 0
        for other in self.pieces:
            if other.end > since and other.start < until and other.is_placed and other is not piece:
                first = shape.clash(other.imprint)
                clash: Clash | None = None if first is NO_CLASH else first
                while clash is not None and other.start + clash.high <= opens:
                    clash = clash.later
                if clash is not None and other.start + clash.low < closes:
                    other.clash, self.met[count] = clash, other
                    count += 1
        self.met_count = count

    def in_the_way(self, piece: Piece, shape: Shape, start: float) -> list[int]:
        """The flights that would conflict with it there, at a stand or on the way."""
        self.gather(piece, shape, start + TOUCH_S, start - TOUCH_S)
        found = [self.met[index].job.index for index in range(self.met_count)]
        opens, closes = self.window(piece, shape)
        if not opens - TOUCH_S <= start <= closes + TOUCH_S:
            found += [turn.first.index for turn in piece.job.follows]
            found += [turn.second.index for turn in piece.job.precedes]
        return found

    def _free(self, shape: Shape, start: float, opens: float, closes: float, later: bool) -> float:
        """The nearest start on one side that is clear of those gathered; FOREVER if there is none."""
        shut = shape.clash(self.closures) if self.layout.closed else NO_CLASH
        while True:
            moved = past(shut, 0.0, start, later)
            for index in range(self.met_count):
                other = self.met[index]
                moved = past(other.clash, other.start, moved, later)
            if moved == start:
                return start
            if moved > closes + TOUCH_S or moved < opens - TOUCH_S:
                return FOREVER
            start = moved


def past(first: Clash, origin: float, start: float, later: bool) -> float:
    """The start or, if that is in a clash, the clash's end on one side."""
    clash: Clash | None = first
    while clash is not None and origin + clash.low + TOUCH_S < start:
        if start < origin + clash.high - TOUCH_S:
            return origin + (clash.high if later else clash.low)
        clash = clash.later
    return start
