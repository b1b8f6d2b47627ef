"""Starts late flights sooner, by giving them a wait on the way.

The path search keeps margins, so it sees no gap between close take-offs, and seldom finds such a wait.
"""

import math
from typing import Final

from taxigui.planning.core.board import Board, Piece
from taxigui.planning.core.labels import may_wait
from taxigui.planning.core.layout import Layout
from taxigui.planning.core.shapes import SlidingTrack
from taxigui.planning.core.track import Track

_LONGEST_CHAIN: Final = 16
_MOST_SOONER_S: Final = 40.0


def start_sooner(board: Board, late: Piece, which: float) -> None:
    """Start a late flight sooner and let it wait on the way, by an ejection chain, if that works.

    Whoever is then in its way does the same, and so on. Each ends when it did before, so a whole row of
    landings can move up while their crossings keep their gaps between the take-offs.
    """
    seconds = min(_MOST_SOONER_S, float(math.ceil(late.start - late.job.latest - 1e-3)))
    chain, before, gain = [late], list[tuple[SlidingTrack, float]](), 0.0
    while seconds > 0 and len(before) < len(chain) <= _LONGEST_CHAIN:
        piece = chain[len(before)]
        track = _with_wait(board.layout, piece.track().shifted(board.layout, -seconds), seconds, which)
        if track is None or not piece.is_free:
            break
        shape, start = board.stock.learn(piece.shapes, track), track.start
        if not board.is_open(piece, shape, start):
            break
        others = [board.piece_of[job] for job in board.in_the_way(piece, shape, start)]
        if any(other in chain[: len(before)] for other in others):
            break
        chain += [other for other in others if other not in chain]
        before.append((piece.shape, piece.start))
        gain += piece.excess - board.excess(shape, start)
        board.put(piece, shape, start)
    if len(before) < len(chain) or gain <= 0:
        for index, (shape, start) in enumerate(before):
            board.put(chain[index], shape, start)


def _with_wait(layout: Layout, track: Track, seconds: float, which: float) -> Track | None:
    """Return the track with a longer wait somewhere before the last runway that it enters, or its stand.

    `which` picks the place, from 0 to 1. Return None if the flight may stand nowhere, or may not be changed.
    """
    job, places, times = track.job, track.places, track.times
    last = max([0] + [first for _, first, _ in track.passages() if first > 1])
    stops = [
        at + (1 if places[at].holds else 2)
        for at in range(1, last or len(places) - 2, 2)
        if places[at].holds or may_wait(layout, job, places[at], places[at + 2])
    ]
    if not stops or job.past_arcs or job.pads:
        return None
    after = stops[int(which * len(stops))]
    return Track(layout, job, places, times[:after] + [time + seconds for time in times[after:]])
