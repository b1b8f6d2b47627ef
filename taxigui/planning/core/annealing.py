"""Improves a plan by ruin and recreate, a large neighbourhood search, with simulated annealing.

Each step takes flights that are in each other's way off the board, and places them again.
"""

import math
from collections.abc import Callable
from typing import Final

from taxigui.planning.core.board import Board, Choice, Piece
from taxigui.planning.core.layout import FOREVER, HOLD_TIE, Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.scouting import View
from taxigui.planning.core.sweep import Request
from taxigui.planning.core.waiting import start_sooner

_MEAN_GROUP: Final = 5.0
# Left to itself a flight takes the best time for itself, so now and then it is asked for another.
_OTHER_TIME_CHANCE: Final = 0.15
_OTHER_TIME_S: Final = 70.0
_NEIGHBOUR_S: Final = 40.0  # flights that a move of up to this would meet may join a group
_SHUFFLE_S: Final = 120.0
_SEED_FIRST_CHANCE: Final = 0.3
_PUT_LAST_CHANCE: Final = 0.15  # it can pay for one flight to let many pass
_LATE_REACH_S: Final = 300.0  # to look through all of a long backlog would take most of the time
_MUCH_DELAY_S: Final = 100.0
_MOST_LABELS: Final = 1200
_FEW_LATE: Final = 5
_LONGEST_WAIT_S: Final = 900.0  # a search sees no traffic beyond this
# A flight with no place yet looks for other routes only if it is delayed by this much. It is allowed more and
# more delay, and then lateness, which keeps its searches small.
_WORTH_A_SEARCH_S: Final = 30.0
_FITTING_S: Final = (150.0, 1500.0)
_FITTING_LATE_S: Final = (600.0, 1e6)


class Annealer:
    def __init__(self, board: Board, request: Callable[[Job], Request], random: Callable[[], float]) -> None:
        self.board = board
        self.view = View(board)
        self.request = request
        self.random = random
        self.movable = [piece for piece in board.pieces if piece.is_free]

    def run(self, steps: int, heat: float, search_chance: float) -> None:
        for _ in range(steps):
            self.step(self._troubled(), -heat * math.log(1 - self.random()), self.random() < search_chance)

    def hurry(self, tries: int) -> None:
        """Try to start the late flights sooner by their true motion, unless there are too many for that."""
        late = [piece for piece in self.movable if piece.is_late()]
        for piece in late if self.board.stock.tracer is not None and len(late) <= _FEW_LATE else []:
            for _ in range(tries):
                start_sooner(self.board, piece, self.random())

    def fit(self, piece: Piece, wanted: float) -> bool:
        """Place a flight among those placed so far, as near the wanted start as pays, however late.

        Return False if its stand or its way is shut.
        """
        layout, weight, piece.is_placed = self.board.layout, piece.job.weight, False
        allowances = [weight * seconds for seconds in _FITTING_S]
        for allowance in allowances + [
            layout.late_cost + layout.late_cost_per_s * s for s in _FITTING_LATE_S
        ]:
            choice = Choice(allowance, wanted)
            self._choose(piece, choice)
            if choice.cost > _WORTH_A_SEARCH_S * weight:
                self._search(piece, choice)
            chosen = choice.shape
            if chosen is not None:
                self.board.put(piece, chosen, choice.start)
                return True
        return False

    def _choose(self, piece: Piece, choice: Choice) -> None:
        for shape in piece.shapes:
            if shape.excess > choice.allowance or shape.excess >= choice.cost:
                break
            self.board.choose(piece, shape, choice)

    def step(self, seed: Piece, tolerance: float, searching: bool) -> None:
        """Remove the seed's group and place it again; keep that if it costs at most `tolerance` more."""
        board, group, allowance = self.board, self._group(seed), tolerance + 1e-9
        board.stock.steps += 1
        for piece in group:
            piece.old_shape, piece.old_start = piece.shape, piece.start
            allowance += piece.excess
        for piece in group:
            choice = Choice(allowance, piece.job.time)
            if piece.old_start > piece.job.latest:
                choice.since = piece.old_start - _LATE_REACH_S
            choice.until = max(piece.old_start, piece.job.latest) + _LATE_REACH_S
            if self.random() < _OTHER_TIME_CHANCE and not piece.job.past_arcs:
                choice.wanted += _OTHER_TIME_S * (2 * self.random() - 1)
            self._choose(piece, choice)
            if searching and choice.cost > 0.5 * piece.job.weight:
                self._search(piece, choice)
            chosen = choice.shape
            if chosen is None:
                for other in group:
                    board.put(other, other.old_shape, other.old_start)
                return
            board.put(piece, chosen, choice.start)
            allowance -= piece.excess
        for piece in group:
            piece.shape.used_at = board.stock.steps

    def _search(self, piece: Piece, choice: Choice) -> None:
        """Run the path search for a shape that beats the choice. The board then tests where it fits."""
        job, layout, request = piece.job, self.board.layout, self.request(piece.job)
        limit_s = min(choice.allowance, choice.cost - 0.05 * job.weight) / job.weight
        request.time, request.cost_limit = choice.wanted, job.unimpeded_s + limit_s
        request.may_be_late = limit_s * job.weight > layout.late_cost
        request.most_labels = _MOST_LABELS
        request.wait_early = not job.departure and self.random() < 0.5
        reach_s = limit_s / (layout.hold_cost + HOLD_TIE)
        stock = self.board.stock
        self.view.ease_s = 0.0 if stock.tracer is None else layout.margin_s * self.random()
        if job.past_arcs:
            self.view.look(piece.start, FOREVER)
        else:
            last = piece.end if request.may_be_late else min(job.latest, choice.wanted + reach_s)
            until = (
                max(last, piece.start)
                + min(request.cost_limit, job.unimpeded_s + _LONGEST_WAIT_S)
                + job.usual_charge
            )
            request.earliest = max(max(job.earliest, choice.since), choice.wanted - reach_s)
            self.view.look(request.earliest, until)
        track = Search(self.view, request).run()
        if track is None:
            return
        if stock.tracer is not None and not job.past_arcs:  # whole seconds then take it to its own time
            track = track.shifted(layout, job.time - track.start)
        self.board.choose(piece, stock.learn(piece.shapes, track), choice)
        if not job.past_arcs:
            stock.learn(piece.shapes, track.unhindered(layout))

    def _troubled(self) -> Piece:
        """Pick a flight at random, favouring those with more delay."""
        while True:
            piece = self._any(self.movable, len(self.movable))
            if self.random() * _MUCH_DELAY_S < piece.excess / piece.job.weight + 2:
                return piece

    def _any(self, pieces: list[Piece], count: int) -> Piece:
        return pieces[int(self.random() * count)]

    def _group(self, seed: Piece) -> list[Piece]:
        """Remove a group of related flights from the board, and return it in the order to place it again.

        The group grows from the seed, by flights that block a member or that a member blocks.
        """
        board, group = self.board, [seed]
        size = 2 + int(-_MEAN_GROUP * math.log(1 - self.random()))
        seed.is_placed = False
        for _ in range(size):
            piece = self._any(group, len(group)) if self.random() < 0.5 else group[-1]
            shape = piece.shape if self.random() < 0.7 else piece.shapes[0]
            slack_s = _NEIGHBOUR_S * self.random() + 0.01
            since = min(piece.start, max(piece.job.time, piece.start - 300))
            board.gather(piece, shape, since - slack_s, max(piece.start, piece.job.time) + slack_s)
            for _ in range(min(board.met_count, 2)):
                other = self._any(board.met, board.met_count)
                if other.is_free and other.is_placed:
                    other.is_placed = False
                    group.append(other)
            if len(group) >= size:
                break
        noise_s = _SHUFFLE_S * self.random()
        for piece in group:
            piece.rank = piece.start + piece.shape.to_turn + noise_s * (self.random() - self.random())
        if self.random() < _SEED_FIRST_CHANCE:
            seed.rank = -FOREVER
        if self.random() < _PUT_LAST_CHANCE:
            self._any(group, len(group)).rank = FOREVER
        for index in range(1, len(group)):
            piece = group[index]
            while index > 0 and group[index - 1].rank > piece.rank:
                group[index] = group[index - 1]
                index -= 1
            group[index] = piece
        return group
