"""Finds where two flights' unimpeded routes conflict, and by how much one must give way.

This uses a coordination diagram, which plots where one flight is on its route against where the other is. The
points at which they would break a rule form patches. Both flights only go forward, so they pass each
connected patch wholly on one side.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taxigui.planning.bounds.traces import SampledMotion


class BoundClash(NamedTuple):
    """A conflict between two unimpeded routes, with the four ways to resolve it.

    The other flight follows the one by `behind_s`, or leads it by `ahead_s`, or either takes a detour with at
    least its stated excess.

    Each lag is from the leader's start to the follower's start plus its excess.
    """

    behind_s: float
    ahead_s: float
    one_excess: float
    other_excess: float

    def implies(self, other: "BoundClash") -> bool:
        return all(own >= theirs - 0.01 for own, theirs in zip(self, other, strict=True))


def clashes(
    one: SampledMotion, other: SampledMotion, separation_s: float, levels: tuple[float, ...]
) -> list[BoundClash]:
    found = [*_too_close(one, other, levels), *_on_shared_nodes(one, other, separation_s, levels)]
    kept: list[BoundClash] = []
    for clash in sorted(set(found), reverse=True):
        if clash.behind_s + clash.ahead_s > 0 and not any(stronger.implies(clash) for stronger in kept):
            kept.append(clash)
    return kept


def _too_close(one: SampledMotion, other: SampledMotion, levels: tuple[float, ...]) -> Iterator[BoundClash]:
    """Yield a clash for each patch in which the two flights break the least distance (rule 6).

    A patch is followed from one sample of the first flight to the next.
    """
    rows, columns = one.too_close(other, levels[0])
    for level in levels:
        kept = (one.detours[rows] >= level) & (other.detours[columns] >= level)
        rows, columns = rows[kept], columns[kept]
        if not len(rows):
            return
        starts = np.flatnonzero(np.append(True, (np.diff(rows) != 0) | (np.diff(columns) != 1)))
        row, first, last = rows[starts], columns[starts], columns[np.append(starts[1:], len(rows)) - 1]
        patches = _patches(row.tolist(), first.tolist(), last.tolist())
        own, theirs = one.times(level), other.times(level)
        measures = (
            own.soonest[row] - theirs.latest[first],
            theirs.soonest[last] - own.latest[row],
            -np.minimum(one.detours[row], own.limit),
            -np.minimum(np.minimum.reduceat(other.detours[columns], starts), theirs.limit),
        )
        largest = np.full((max(patches) + 1, 4), -np.inf)
        np.maximum.at(largest, patches, np.column_stack(measures))
        for behind_s, ahead_s, one_excess, other_excess in largest[sorted(set(patches))].tolist():
            yield BoundClash(behind_s, ahead_s, -one_excess, -other_excess)


def _patches(rows: list[int], firsts: list[int], lasts: list[int]) -> list[int]:
    """Give each run of columns the patch number of a run that it touches in the row before, or a new one."""
    patches: list[int] = []
    for run, row in enumerate(rows):
        before = run - 1
        while before >= 0 and rows[before] >= row - 1:
            if rows[before] < row and firsts[before] <= lasts[run] and firsts[run] <= lasts[before]:
                patches.append(patches[before])
                break
            before -= 1
        else:
            patches.append(run)
    return patches


def _on_shared_nodes(
    one: SampledMotion, other: SampledMotion, separation_s: float, levels: tuple[float, ...]
) -> Iterator[BoundClash]:
    """Yield a clash for each stretch of nodes and links that both flights use (rules 4 and 5).

    The order at a node holds along a shared link, unless one may overtake there.
    """
    shared = [(k, other.nodes[node]) for node, k in one.nodes.items() if node in other.nodes]
    for level in levels if separation_s >= 1 else ():
        shared = [(k, m) for k, m in shared if one.node_detours[k] >= level <= other.node_detours[m]]
        own, theirs = one.times(level), other.times(level)
        stretches: list[list[tuple[int, int]]] = []
        for k, m in shared:
            last_k, last_m = stretches[-1][-1] if stretches else (-2, -2)
            if (
                k == last_k + 1
                and abs(m - last_m) == 1
                and one.corridor.detours[last_k] >= level <= other.corridor.detours[min(m, last_m)]
                and (m < last_m or not one.passing[last_k])
            ):
                stretches[-1].append((k, m))
            else:
                stretches.append([(k, m)])
        for stretch in stretches:
            ranks, other_ranks = zip(*stretch, strict=True)
            yield BoundClash(
                separation_s + max(own.nodes_soonest[k] - theirs.nodes_latest[m] for k, m in stretch),
                separation_s + max(theirs.nodes_soonest[m] - own.nodes_latest[k] for k, m in stretch),
                min(own.limit, _detour(one, min(ranks), max(ranks))),
                min(theirs.limit, _detour(other, min(other_ranks), max(other_ranks))),
            )


def _detour(trace: SampledMotion, first: int, last: int) -> float:
    """Return the least excess with which the flight can avoid any of the stretch between two nodes."""
    return float(trace.node_detours[first] if first == last else trace.arc_detours[first:last].min())
