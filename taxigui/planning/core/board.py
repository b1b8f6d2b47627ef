"""Holds a plan as one shape and one start time for each flight, which is what the annealing works on.

Sliding a known shape to a free start takes a small part of the time of a path search.
"""

from taxigui.planning.core.clashes import NO_CLASH, TOUCH_S, Clash, past
from taxigui.planning.core.layout import FOREVER, HOLD_TIE, Handover
from taxigui.planning.core.shapes import Imprint, SlidingTrack
from taxigui.planning.core.stock import Stock
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Stands, closure_blocks


class Piece:
    """One flight on the board. `shapes` lists the shapes that it can choose from, cheapest first.

    No other piece on the board has its `seat`, which is a small number.
    """

    def __init__(self, seat: int, shapes: list[SlidingTrack], shape: SlidingTrack, track: Track) -> None:
        self.seat = seat
        self.name = shape.name
        self.job = track.job
        self.shapes = shapes
        self.shape = shape
        self.start = track.start
        self.end = track.end
        self.excess = track.excess
        self.is_free = False
        self.is_placed = True
        self.clash = NO_CLASH  # with the shape that is being placed
        self.rank = 0.0
        self.old_shape = shape  # where it was before a trial
        self.old_start = track.start

    def is_late(self) -> bool:
        return self.job.late_s(self.start, self.end) > 0

    def track(self) -> Track:
        return self.shape.track.shifted(self.shape.layout, self.start - self.shape.track.start)


class Choice:
    """The best shape and start found so far for a piece, within an allowance of cost.

    Its `cost` is worked out as if the flight were due at `wanted`.
    """

    def __init__(self, allowance: float, wanted: float) -> None:
        self.allowance = allowance
        self.wanted = wanted
        self.since = -FOREVER  # it starts in this span
        self.until = FOREVER
        self.shape: SlidingTrack | None = None
        self.start = 0.0
        self.cost = FOREVER


class Board(Stands):
    def __init__(self, stock: Stock) -> None:
        self.layout = layout = stock.layout
        self.stock = stock
        self.pieces: list[Piece] = []
        self.piece_of: dict[int, Piece] = {}
        self.closures = Imprint(layout, closure_blocks(layout), 0.0)
        self.met: list[Piece] = []  # those that `gather` found, up to `met_count`
        self.met_count = 0
        self._free_seats: list[int] = []

    def add(self, track: Track) -> Piece:
        shapes = self.stock.shapes(track.job)
        seat = self._free_seats.pop() if self._free_seats else len(self.pieces)
        piece = self.piece_of[track.job.index] = Piece(seat, shapes, self.stock.learn(shapes, track), track)
        self.pieces.append(piece)
        self.met.append(piece)
        return piece

    def retire(self, time: float) -> None:
        """Free the memory of the pieces that end before this time. Only their times at stands still count."""
        while self.pieces and self.pieces[0].end < time:
            piece = self.pieces.pop(0)
            piece.shapes.clear()
            piece.shape.forget()
            piece.old_shape = piece.shape
            self._free_seats.append(piece.seat)

    def put(self, piece: Piece, shape: SlidingTrack, start: float) -> None:
        piece.shape, piece.name, piece.is_placed = shape, shape.name, True
        piece.start, piece.end = start, start + shape.took
        piece.excess = self.excess(shape, start)

    def excess(self, shape: SlidingTrack, start: float) -> float:
        track = shape.track
        job = track.job
        return self.layout.score(job, start, start + shape.took) + job.weight * (
            track.charge - job.unimpeded_s
        )

    def choose(self, piece: Piece, shape: SlidingTrack, choice: Choice) -> None:
        """Find the shape's best conflict-free start, and put it in `choice` if it is an improvement."""
        job, layout, wanted = piece.job, self.layout, choice.wanted
        rate = job.weight * (layout.hold_cost + HOLD_TIE)
        opens, closes = self.window(piece, shape)
        on_time = min(job.latest, job.end_by - shape.took)
        late_s = max(0.0, min(choice.allowance, choice.cost) - layout.late_cost) / layout.late_cost_per_s
        opens, closes = max(opens, choice.since), min(closes, choice.until)
        reach, nearer = (choice.allowance - shape.excess) / rate, (choice.cost - shape.excess) / rate
        opens = max(opens, max(job.time - reach, wanted - nearer))
        closes = min(min(closes, on_time + late_s), min(job.time + reach, wanted + nearer))
        if opens > closes + TOUCH_S:
            return
        aim = max(opens, min(wanted, min(on_time, closes)))
        self.gather(piece, shape, opens - TOUCH_S, closes + TOUCH_S)
        shut = shape.blocked_by(self.closures) if layout.closed else NO_CLASH
        for side in range(2):
            start = self._free(shape, shut, aim, opens, closes, side == 0)
            if start < FOREVER:
                excess = self.excess(shape, start)
                cost = excess + rate * (abs(start - wanted) - abs(start - job.time))
                if excess <= choice.allowance and cost < choice.cost - 1e-9:
                    choice.shape, choice.start, choice.cost = shape, start, cost
            if start == aim or aim <= opens:
                return

    def window(self, piece: Piece, shape: SlidingTrack) -> tuple[float, float]:
        """Return the earliest and latest start that the piece cannot go beyond, even by being late."""
        job = piece.job
        opens, closes = max(job.earliest, job.end_from - shape.took), FOREVER
        if job.past_arcs:
            opens, closes = max(shape.track.start, job.end_from - shape.took), shape.track.start
        track = shape.track
        for turn in job.follows:
            opens = max(opens, self.opens(turn) - track.at_stand(turn, False, FOREVER) + track.start)
        for turn in job.precedes:
            closes = min(closes, self.closes(turn) - track.at_stand(turn, True, -FOREVER) + track.start)
        return opens, closes

    def is_open(self, piece: Piece, shape: SlidingTrack, start: float) -> bool:
        """Return whether the piece's window, its stand and the closures allow the shape at this start."""
        opens, closes = self.window(piece, shape)
        shut = shape.blocked_by(self.closures) if self.layout.closed else NO_CLASH
        return opens - TOUCH_S <= start <= closes + TOUCH_S and past(shut, 0.0, start, True) == start

    def at_stand(self, turn: Handover, is_first: bool, otherwise: float) -> float:
        piece = self.piece_of.get((turn.first if is_first else turn.second).index)
        if piece is None or not piece.is_placed:
            return otherwise
        track = piece.shape.track
        at = track.bound_by(turn, is_first)
        return otherwise if at < 0 else piece.start + (track.times[at] - track.start)

    def gather(self, piece: Piece, shape: SlidingTrack, opens: float, closes: float) -> None:
        """Find the pieces that conflict with the shape at some start in this span.

        They are left in `met`, each with its `clash`.
        """
        since = opens - self.layout.longest_gap_s
        until = closes + shape.took + self.layout.longest_gap_s
        count = 0
        for other in self.pieces:
            if other.end > since and other.start < until and other.is_placed and other is not piece:
                first = shape.clash_at(other.seat, other.name, other.shape)
                clash: Clash | None = None if first is NO_CLASH else first
                while clash is not None and other.start + clash.high <= opens:
                    clash = clash.later
                if clash is not None and other.start + clash.low < closes:
                    other.clash, self.met[count] = clash, other
                    count += 1
        self.met_count = count

    def in_the_way(self, piece: Piece, shape: SlidingTrack, start: float) -> list[int]:
        """Return the flights that conflict with the shape at this start, at a stand or on the way."""
        self.gather(piece, shape, start + TOUCH_S, start - TOUCH_S)
        found = [self.met[index].job.index for index in range(self.met_count)]
        opens, closes = self.window(piece, shape)
        if not opens - TOUCH_S <= start <= closes + TOUCH_S:
            found += [turn.first.index for turn in piece.job.follows]
            found += [turn.second.index for turn in piece.job.precedes]
        return found

    def _free(
        self, shape: SlidingTrack, shut: Clash, start: float, opens: float, closes: float, later: bool
    ) -> float:
        """Return the nearest earlier or later start that is clear of the gathered pieces, or FOREVER."""
        while True:
            start = shape.start_near(start, later)
            if start > closes + TOUCH_S or start < opens - TOUCH_S:
                return FOREVER
            moved = past(shut, 0.0, start, later)
            for index in range(self.met_count):
                other = self.met[index]
                moved = past(other.clash, other.start, moved, later)
            if moved == start:
                return start
            if abs(moved) > FOREVER / 2:  # a closure lasts for good
                return FOREVER
            start = moved
