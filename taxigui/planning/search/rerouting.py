"""Improves a plan by ruin and recreate: it removes small groups of flights and places them in a new order."""

import random
from collections.abc import Iterable, Sequence

from taxigui.planning.core.annealing import Annealer
from taxigui.planning.core.board import Board, Piece
from taxigui.planning.core.layout import Job
from taxigui.planning.core.shapes import SlidingTrack
from taxigui.planning.core.stock import Stock
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Tracks
from taxigui.planning.mip.retiming import retimed
from taxigui.planning.problem import Problem
from taxigui.planning.search.merging import worth_adopting

_STEPS_AT_ONCE, _HURRYING_TRIES = 10, 10
# A search takes as long as some twenty placings, so most steps make do with the shapes in hand.
# With true motion a new shape costs more still, since it must be traced.
_SEARCH_CHANCE, _TRUE_MOTION_SEARCH_CHANCE = 0.05, 0.02
_MOST_CACHED_BYTES = 20_000_000
_RETIMING_REACH_S = 120.0
_Places = dict[Piece, tuple[SlidingTrack, float]]


class Rerouter:
    """Runs simulated annealing over the tracks of `jobs`. The rest of the traffic stays as it is."""

    def __init__(
        self,
        problem: Problem,
        traffic: Tracks,
        jobs: Sequence[int],
        rng: random.Random,
        stock: Stock | None = None,
    ) -> None:
        self.problem = problem
        self.traffic = traffic
        self.jobs = jobs
        self.rng = rng
        self.board = Board(stock := stock or Stock(problem.layout, None))
        for track in traffic.tracks.values():
            self.board.add(track)
        stock.trim(len(traffic.tracks), _MOST_CACHED_BYTES)
        self._pieces = [self.board.piece_of[job] for job in jobs]
        for piece in self._pieces:
            piece.is_free = True
            for track in () if piece.job.past_arcs else problem.usual_tracks(piece.job):
                stock.learn(piece.shapes, track)
        self._annealer = Annealer(self.board, problem.request, rng.random)
        self._in_traffic = self._places()

    def run(
        self, progress: Iterable[float], heat: float, rounds: int = 1, afresh: Sequence[Job] = ()
    ) -> None:
        """Anneal for as long as `progress` yields, cooling from `heat` to 0 in each round.

        The plan never ends worse than it began.

        Those `afresh` are first taken off the board and placed again in that order.
        """
        before, cooled = self._places(), 0
        pieces = [self.board.piece_of[job.index] for job in afresh]
        for piece in pieces:
            piece.is_placed = False
        if not all(self._annealer.fit(piece, piece.job.time) for piece in pieces):
            for piece, place in before.items():
                self.board.put(piece, *place)
        self._annealer.hurry(_HURRYING_TRIES)
        best = self._places()
        search_chance = _TRUE_MOTION_SEARCH_CHANCE if self.board.stock.tracer else _SEARCH_CHANCE
        for done in progress:
            if done * rounds >= cooled + 1:
                best, cooled = self._merged(best), int(done * rounds)
            self._annealer.run(_STEPS_AT_ONCE, heat * (1 - done * rounds % 1), search_chance)
        self._merged(best)
        if afresh:
            self._merged(before)
        self._write()

    def retime(self, seconds: float) -> None:
        board, stock = self.board, self.board.stock
        tracks = retimed(board, _RETIMING_REACH_S, seconds)
        if sum(track.excess - board.piece_of[track.job.index].excess for track in tracks) < 0:
            for track in tracks:
                piece = board.piece_of[track.job.index]
                board.put(piece, stock.learn(piece.shapes, track), track.start)
            self._write()

    def mend(self, progress: Iterable[float]) -> None:
        """Move flights only where that makes one less late."""
        late_cost = self.problem.layout.late_cost
        for _ in progress:
            late = [piece for piece in self._pieces if piece.is_late()]
            if not late:
                break
            self._annealer.step(self.rng.choice(late), -late_cost / 10, True)
        self._write()

    def other_routes(self, job: int, count: int) -> list[Track]:
        """Return up to `count` other routes that the search has found for the flight.

        These were found against the traffic, so they differ more than the next shortest routes do.
        """
        current = self.traffic.tracks[job]
        if current.job.past_arcs:
            return []
        tried = {tuple(shape.track.places): shape.track for shape in self.board.piece_of[job].shapes[::-1]}
        others = [track for track in tried.values() if track.places != current.places and not track.late]
        return self.rng.sample(others, min(count, len(others)))

    def _places(self) -> _Places:
        return {piece: (piece.shape, piece.start) for piece in self._pieces}

    def _merged(self, best: _Places) -> _Places:
        """Go back to the best plan, with each part of the present one that improves on it."""
        board = self.board
        moved = {
            piece.job.index: (piece, *now) for piece, now in self._places().items() if now != best[piece]
        }
        gains = {job: -piece.excess for job, (piece, _, _) in moved.items()}
        for job, (piece, _, _) in moved.items():
            board.put(piece, *best[piece])
            gains[job] += piece.excess
        needs = {
            job: [other for other in board.in_the_way(*now) if other in moved] for job, now in moved.items()
        }
        for job in worth_adopting(needs, gains):
            board.put(*moved[job])
        return self._places()

    def _write(self) -> None:
        before, self._in_traffic = self._in_traffic, self._places()
        for piece, (shape, start) in self._in_traffic.items():
            if (shape, start) != before[piece]:
                self.traffic.put(piece.track())


def troubled(traffic: Tracks, jobs: Sequence[int], rng: random.Random) -> Track:
    """Pick a track at random, favouring those with more delay."""
    tracks = [traffic.tracks[job] for job in jobs]
    return rng.choices(tracks, [min(track.excess, 100) + 1 + 400 * track.late for track in tracks])[0]
