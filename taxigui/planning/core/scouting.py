"""Shows a board to the path search as traffic, so that the search can find new shapes for its pieces."""

from taxigui.planning.core.board import Board, Piece
from taxigui.planning.core.layout import Handover, Place
from taxigui.planning.core.shapes import Imprint, rank_in
from taxigui.planning.core.timeline import Block, Timeline
from taxigui.planning.core.traffic import Traffic


class View(Traffic):
    """The board's pieces in one span of time, as traffic whose timelines are built on demand.

    Where the board needs no margins, `ease_s` comes off each end of a block, or searches would miss much.
    """

    def __init__(self, board: Board) -> None:
        super().__init__(board.layout)
        self.board = board
        self.ease_s = 0.0
        self._closed_until = self.clear_from
        self._near: list[Piece] = []
        self._imprints: list[Imprint] = []
        self._made: list[Timeline | None] = []
        self._asked: list[int] = []
        for _ in self.timelines:
            self._made.append(None)

    def look(self, since: float, until: float) -> None:
        while self._asked:
            self._made[self._asked.pop()] = None
        self._imprints = []
        gap_s, self._near, self.clear_from = self.layout.longest_gap_s, [], self._closed_until
        for piece in self.board.pieces:
            if piece.is_placed and piece.end + gap_s > since and piece.start - gap_s < until:
                self._near.append(piece)
                self._imprints.append(piece.shape.imprint())
                self.clear_from = max(self.clear_from, piece.end + gap_s)

    def timeline(self, index: int) -> Timeline:
        timeline = self._made[index]
        if timeline is None:
            timeline = self._made[index] = Timeline()
            self._asked.append(index)
            for closure in self.timelines[index].blocks:
                timeline.add(closure)
            resource = self.layout.resources[index]
            ease_s = self.ease_s
            if not isinstance(resource, Place) or resource.runways:  # the margins there are narrower
                ease_s *= 0.5 if isinstance(resource, Place) else 0.1
            for near, imprint in enumerate(self._imprints):
                rank = rank_in(imprint.index, index)
                if rank < 0:
                    continue
                block, by = imprint.firsts[rank], self._near[near].start - imprint.origin
                while block is not None:
                    ahead, behind = by + ease_s, by - ease_s
                    if ease_s == 0 or block.in_by + ahead < block.in_from + behind:
                        moved = Block(
                            index,
                            0,
                            block.in_by + ahead,
                            block.out_by + ahead,
                            block.in_from + behind,
                            block.out_from + behind,
                        )
                        moved.spares = block.spares
                        timeline.add(moved)
                    block = block.more
        return timeline

    def at_stand(self, turn: Handover, is_first: bool, otherwise: float) -> float:
        return self.board.at_stand(turn, is_first, otherwise)
