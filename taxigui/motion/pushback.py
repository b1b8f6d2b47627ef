"""Finds the links that a departure is pushed back along, and where the tug leaves it."""

import cmath
import math
from collections.abc import Mapping, Sequence

from taxigui.model import Network
from taxigui.model.procedures.book import procedure_book

# The tail swings this far past the lane's node, so that the curve is over when the aircraft stops.
SWING_M = 20.0
_WIDEST_SWING = math.radians(105)
_LONGEST_M = 130.0
_STRAIGHT = math.radians(35)
_THROUGH = math.radians(120)


def drives_out(network: Network, stand: str, neighbours: Sequence[str]) -> bool:
    """Return whether an aircraft leaves this stand under its own power, with no pushback.

    It does if the map or a procedure says so, or if the stand has a way in on one side and a way out on the
    other.
    """
    here = complex(*network.node[stand].point)
    ways = [complex(*network.node[other].point) - here for other in neighbours]
    is_through = any(abs(cmath.phase(a * b.conjugate())) > _THROUGH for a in ways for b in ways)
    return network.node[stand].drive_out or is_through or stand in procedure_book(network).drive_out_stands


def pushed_nodes(
    stand: str, first: str, point: Mapping[str, complex], neighbours: Mapping[str, list[str]], ends: set[str]
) -> list[str]:
    """Return the nodes of a pushback: from the stand along its lead-in, to the lane if that is near.

    It never passes the `ends`.
    """
    nodes, length = [stand, first], abs(point[first] - point[stand])
    while nodes[-1] not in ends and len(neighbours[nodes[-1]]) == 2:
        before, here = nodes[-2:]
        onward = next(node for node in neighbours[here] if node != before)
        step = point[onward] - point[here]
        bend = abs(cmath.phase(step * (point[here] - point[before]).conjugate()))
        if bend > _STRAIGHT or (length := length + abs(step)) > _LONGEST_M:
            break
        nodes.append(onward)
    return nodes


def swing(before: complex, lane: complex, onward: complex) -> complex:
    """Return the point at which a pushback ends.

    That is behind the lane's node, facing the way on as nearly as a tug would turn the aircraft.
    """
    backwards = cmath.phase(lane - before)
    turn = math.remainder(cmath.phase(lane - onward) - backwards, math.tau)
    return lane + cmath.rect(SWING_M, backwards + max(-_WIDEST_SWING, min(_WIDEST_SWING, turn)))
