"""Finds the cheapest way from every arc to one goal, through any given taxiways and a de-icing pad."""

import struct
from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeVar

from taxigui.motion.ground import Gait
from taxigui.routes.shortest import NONE, Digraph

ENDS, DEICES = NONE, -2
_Number = TypeVar("_Number", int, float)


class Move(NamedTuple):
    """The time that taking an arc adds to its time at full speed, and the charge for taking it."""

    extra_s: float = 0.0
    charge_s: float = 0.0


class Errand(NamedTuple):
    """The demands on a route.

    It must take an arc of each gate in order, stop for `stop_s` after one of the `pads`, and end on a goal.
    """

    goals: tuple[tuple[int, Move], ...]
    barred: frozenset[int]
    gates: tuple[frozenset[int], ...] = ()
    pads: frozenset[int] = frozenset()
    stop_s: float = 0.0
    gait: Gait = Gait()
    time_rate: float = 1.0
    charge_rate: float = 1.0


@dataclass(frozen=True, eq=False)
class Ways:
    """The shortest-path tree of one errand.

    For each arc, it has the time from entering it, the cost, and the next arc or else ENDS or DEICES.

    On an arc of the first gate `after_gate` takes over, and after de-icing `after_pad` does.
    """

    errand: Errand
    times: Sequence[float]
    costs: Sequence[float]
    onward: Sequence[int]
    after_gate: "Ways | None"
    after_pad: "Ways | None"

    def route(self, arc: int) -> list[int]:
        ways, arcs = self, []
        while arc != ENDS:
            arcs.append(arc)
            while ways.after_gate and arc in ways.errand.gates[0]:
                ways = ways.after_gate
            if ways.after_pad and ways.onward[arc] == DEICES:
                ways = ways.after_pad
            arc = ways.onward[arc]
        return arcs


class Wayfinder:
    """Finds and caches the `Ways` of each errand, by a shortest-path search back from its goals.

    `turns` has a move for each of an arc's successors, and `gait_s` what a gait adds to an arc.
    """

    def __init__(
        self,
        least_s: Sequence[float],
        successors: Sequence[Sequence[int]],
        turns: Sequence[Sequence[Move]],
        gait_s: Callable[[int, Gait], float],
    ) -> None:
        self._least_s, self._successors, self._turns, self._gait_s = least_s, successors, turns, gait_s
        self.ways, self._graph = cache(self._find_ways), cache(self._find_graph)

    def _find_graph(self, gait: Gait, time_rate: float, charge_rate: float) -> Digraph:
        """Build the reversed graph, with an edge from each arc to each arc before it.

        An edge has the cost and time from entering the earlier arc to entering the later.
        """
        graph = Digraph(len(self._least_s))
        for before, (onward, turns) in enumerate(zip(self._successors, self._turns, strict=True)):
            for after, (extra_s, charge_s) in zip(onward, turns, strict=True):
                time = self._least_s[before] + extra_s + self._gait_s(after, gait)
                graph.join(after, before, time_rate * time + charge_rate * charge_s, time)
        return graph

    def _find_ways(self, errand: Errand) -> Ways:
        graph = self._graph(errand.gait, errand.time_rate, errand.charge_rate)
        after_gate = self.ways(errand._replace(gates=errand.gates[1:])) if errand.gates else None
        after_pad = self.ways(errand._replace(pads=frozenset(), stop_s=0.0)) if errand.pads else None
        seeds, fixed = {}, set(errand.barred)
        if after_gate:
            seeds = {arc: (after_gate.costs[arc], after_gate.times[arc]) for arc in errand.gates[0]}
            fixed |= errand.gates[0]
        if after_pad:
            for arc in errand.pads - fixed:
                cost = after_pad.costs[arc] + errand.time_rate * errand.stop_s
                seeds[arc] = cost, after_pad.times[arc] + errand.stop_s
        for arc, (extra_s, charge_s) in () if after_gate or after_pad else errand.goals:
            if arc not in fixed:
                time = self._least_s[arc] + extra_s
                seeds[arc] = errand.time_rate * time + errand.charge_rate * charge_s, time
        costs, times, onward = graph.tree(dict(sorted(seeds.items())), fixed)
        for arc in errand.pads - fixed:
            onward[arc] = DEICES if onward[arc] == ENDS else onward[arc]
        return Ways(
            errand, _packed("d", times), _packed("d", costs), _packed("i", onward), after_gate, after_pad
        )


def _packed(code: str, values: list[_Number]) -> Sequence[_Number]:
    """Return the values as an array, in a quarter of the memory: a hub has a tree for every stand."""
    return array(code, struct.pack(f"{len(values)}{code}", *values))  # far quicker than from the list
