"""One aircraft's run: how it would go if nothing held it, and the hops that it is cleared for.

Its true place is the moving average of its nominal one, so a wait shows half a window before it begins.
"""

from typing import Final

from taxigui.operations.core.cells import Cell
from taxigui.operations.core.trails import Trail

_HALVINGS: Final = 7
# A tug eases in and out, so a pushback is within this of a steady pace.
_TUG_EASING_S: Final = 6.0


class Hop:
    """The way from one place where it may stop to the next. It is cleared as one piece.

    `from_s` and `to_s` are times of the free run. `stop_s` is a wait that must come before it.
    """

    def __init__(self, first_node: int, last_node: int, from_s: float, to_s: float, to_m: float) -> None:
        self.first_node = first_node
        self.last_node = last_node
        self.from_s = from_s
        self.to_s = to_s
        self.to_m = to_m
        self.first_cell = 0
        self.end_cell = 0
        self.stop_s = 0.0
        self.needs_permission = False
        self.leave_s = 0.0
        self.swept = 0.0  # the integral of its place over time, up to `leave_s`, less the free run's


class Run:
    """One aircraft's timing along its route, and the hops that it has been cleared for.

    `times` and `places` are the knots of the free run, and `node_times` its times at the route's nodes.

    A pushback comes before place 0, and its places are negative.
    """

    def __init__(
        self,
        trail: Trail,
        times: list[float],
        places: list[float],
        node_times: list[float],
        window_s: float,
        top_mps: float,
    ) -> None:
        self.trail = trail
        self.outline = trail.outline
        self.cells = trail.cells
        self.groups = trail.groups
        self.nodes = trail.nodes
        self.times = times
        self.places = places
        self.node_times = node_times
        self.hops: list[Hop] = []
        self.cuts_s: list[float] = []  # when the free run enters each cell, and leaves the last
        self.window_s = window_s
        self.top_mps = top_mps
        self.areas = [0.0]
        area = 0.0
        for k in range(1, len(times)):
            area += (times[k] - times[k - 1]) * (places[k] + places[k - 1]) / 2
            self.areas.append(area)
        self.cleared = 0  # how many hops
        self.parked: Cell | None = None  # if it stays on the stand where it ends
        self.pushed_m = 0.0
        self.pushed_s = 0.0
        self.gone_after_s = 0.0  # from its end until it is out of everybody's way

    def divide(self, stops_s: list[float], ends_m: list[float]) -> None:
        """Make the hops, from the free run's times at its stops and the place at which each hop ends."""
        trail, times, places, knot = self.trail, self.times, self.places, 0
        bounds_s = [0.0, *stops_s, self.node_times[-1]]
        for k in range(len(ends_m)):
            hop = Hop(trail.bounds[k], trail.bounds[k + 1], bounds_s[k], bounds_s[k + 1], ends_m[k])
            hop.first_cell, hop.end_cell = trail.firsts[k], trail.firsts[k + 1]
            self.hops.append(hop)
            self.cuts_s.append(hop.from_s)
            for index in range(hop.first_cell + 1, hop.end_cell):
                place_m = trail.cuts_m[index]
                while knot < len(places) - 2 and places[knot + 1] <= place_m:
                    knot += 1
                share = max(0.0, place_m - places[knot]) / max(1e-9, places[knot + 1] - places[knot])
                time_s = times[knot] + share * (times[knot + 1] - times[knot])
                self.cuts_s.append(max(hop.from_s, min(hop.to_s, time_s)))
        self.cuts_s.append(bounds_s[-1])

    def rows(self) -> tuple[list[float], list[float]]:
        """When it reaches and leaves each node, once it is cleared to its end."""
        arrive_s, leave_s = [self.hops[0].leave_s], list[float]()
        for hop in self.hops:
            for node in range(hop.first_node, hop.last_node):
                leave_s.append(self.node_times[node] + (hop.leave_s - hop.from_s))
                arrive_s.append(self.node_times[node + 1] + (hop.leave_s - hop.from_s))
        leave_s.append(arrive_s[-1])
        return arrive_s, leave_s

    def propose(self, leave_s: float) -> Hop:
        """Give the next hop this time to leave, without clearing it."""
        hop = self.hops[self.cleared]
        hop.leave_s = leave_s
        if self.cleared:
            before = self.hops[self.cleared - 1]
            hop.swept = before.swept + (leave_s - self.at_limit_s()) * before.to_m
        return hop

    def at_limit_s(self) -> float:
        """The nominal time at which it reaches the end of its clearance."""
        hop = self.hops[self.cleared - 1]
        return hop.leave_s + hop.to_s - hop.from_s

    def end_s(self) -> float:
        """When it ends, if it is not held after its last hop is proposed."""
        hop = self.hops[-1]
        return hop.leave_s + self.node_times[-1] - hop.from_s

    def enters_s(self, cell: Cell) -> float:
        """The soonest that it can be in this cell of the proposed hop."""
        hop = self.hops[cell.hop]
        if cell.is_pushed:
            return hop.leave_s + max(0.0, self._pushed_to_s(cell.from_m) - _TUG_EASING_S)
        if cell.index == 0 and self.times[0] >= 0:
            return hop.leave_s
        return self._passes_s(cell.from_m, hop.leave_s + self.cuts_s[cell.index] - hop.from_s, cell.hop, True)

    def leaves_s(self, cell: Cell) -> float:
        """The latest that it can be in this cell, which it is cleared through."""
        hop = self.hops[cell.hop]
        if cell.index == len(self.cells) - 1:
            return self.end_s() + self.gone_after_s
        if cell.is_pushed:
            return hop.leave_s + self._pushed_to_s(cell.to_m) + _TUG_EASING_S
        return self._passes_s(
            cell.to_m, hop.leave_s + self.cuts_s[cell.index + 1] - hop.from_s, self.cleared - 1, False
        )

    def surely_left_s(self, cell: Cell) -> float:
        """A cheap bound on `leaves_s`."""
        hop = self.hops[cell.hop]
        if cell.index == len(self.cells) - 1:
            return self.end_s() + self.gone_after_s
        return hop.leave_s + hop.to_s - hop.from_s + self.window_s / 2

    def reaches_s(self, place_m: float, free_s: float, number: int, is_soonest: bool) -> float:
        """The soonest or latest that it passes a place of this hop, which the free run passes at `free_s`."""
        hop = self.hops[number]
        nominal_s = hop.leave_s + max(hop.from_s, min(hop.to_s, free_s)) - hop.from_s
        return self._passes_s(place_m, nominal_s, max(number, self.cleared - 1), is_soonest)

    def _pushed_to_s(self, place_m: float) -> float:
        return self.pushed_s * (1 + place_m / self.pushed_m)

    def _passes_s(self, place_m: float, nominal_s: float, last: int, is_soonest: bool) -> float:
        """For the soonest it is taken to go on at top speed after the `last` hop, and else to stop there."""
        half_s, onward_mps = self.window_s / 2, self.top_mps if is_soonest else 0.0
        low, high = nominal_s - half_s, nominal_s + half_s
        wanted = (place_m + (1e-6 if is_soonest else -1e-6)) * self.window_s
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            swept = self._swept(middle + half_s, last, onward_mps) - self._swept(middle - half_s, last, 0.0)
            if swept > wanted:
                high = middle
            else:
                low = middle
        return low if is_soonest else high

    def _swept(self, time_s: float, number: int, onward_mps: float) -> float:
        """The integral of its nominal place up to this time, with hops up to this one."""
        hop = self.hops[number]
        while number > 0 and hop.leave_s > time_s:
            number, onward_mps = number - 1, 0.0
            hop = self.hops[number]
        free_s = time_s - hop.leave_s + hop.from_s
        over_s = max(0.0, free_s - hop.to_s)
        return hop.swept + self._area(free_s - over_s) + over_s * (hop.to_m + onward_mps * over_s / 2)

    def _area(self, free_s: float) -> float:
        times, places = self.times, self.places
        low, high = 0, len(times) - 1
        if free_s <= times[0]:
            return (free_s - times[0]) * places[0]
        if free_s >= times[high]:
            return self.areas[high] + (free_s - times[high]) * places[high]
        while high - low > 1:
            middle = (low + high) >> 1
            if times[middle] <= free_s:
                low = middle
            else:
                high = middle
        into_s, from_m = free_s - times[low], places[low]
        pace = (places[high] - from_m) / (times[high] - times[low])
        return self.areas[low] + into_s * (from_m + pace * into_s / 2)
