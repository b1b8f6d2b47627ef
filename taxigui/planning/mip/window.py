"""Solves the thesis's optimisation as a MIP for a window of flights inside a larger plan.

CBC picks each free flight's route from a few, the order at each stretch that two free flights share, and the
times of those and of the flights around them. Nothing here is a proof, since the routes are a subset.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, product

from taxigui.planning.core.labels import may_wait
from taxigui.planning.core.layout import FOREVER, HOLD_TIE, Handover, Layout
from taxigui.planning.core.meetings import Gaps, Legs, Meeting, meetings
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Tracks, shortfall_s
from taxigui.planning.mip.program import Condition, Program, is_clear, is_set

# A longer route stretches at only about this many places, and before each runway.
_STRETCHY_PLACES = 8
_SLACK_S = 3e-3  # tracks from an earlier plan have rounded times


class _RouteOption:
    """One route that a flight may take, with a variable for the start of each leg."""

    def __init__(self, legs: Legs, chosen: int, current: bool) -> None:
        self.legs = legs
        self.track = legs.track
        self.chosen = chosen
        self.current = current
        self.variables: list[int] = []
        self.starts = [
            time for k, time in enumerate(legs.track.times) if k == 0 or legs.leg[k] > legs.leg[k - 1]
        ]


class Window:
    """The MIP that improves a few flights while the rest of the plan stays fixed.

    `free` maps flights to their other routes. `pushed` flights keep their routes and orders, but not their
    times.

    No time moves by more than `reach_s`, and nothing before `now` changes.
    """

    def __init__(
        self,
        traffic: Tracks,
        free: Mapping[int, Sequence[Track]],
        pushed: Iterable[int],
        reach_s: float,
        now: float = -math.inf,
    ) -> None:
        self.traffic = traffic
        self.layout = traffic.layout
        self.free = free
        self.reach_s = reach_s
        self.now = max(now, traffic.layout.now)
        self.program = Program()
        self.moving = [traffic.tracks[job] for job in dict.fromkeys([*free, *pushed])]
        self.origin = min(track.start for track in self.moving)  # small numbers keep CBC accurate
        self._spans: dict[int, tuple[int, int]] = {}
        self.options = {t.job.index: self._flight(t, free.get(t.job.index, ())) for t in self.moving}
        for job in (track.job for track in self.moving):
            for turn in (*job.follows, *job.precedes):
                self._keep_stand_order(turn)
        for a, b in combinations(self.options.values(), 2):
            for pair in product(a, b):
                self._separate(*pair)
        movers = [option for options in self.options.values() for option in options]
        for track in (track for job, track in traffic.tracks.items() if job not in self.options):
            if near := [option for option in movers if self._may_meet(option.track, track)]:
                fixed = self._fixed(track)
                for option in near:
                    self._separate(option, fixed)

    def improve(self, seconds: float, nodes: int) -> bool:
        """Put a better solution into the traffic, if CBC finds one."""
        before = sum(track.score for track in self.moving)
        # The program prices each second of lateness, but not being late as such.
        cutoff = before - self.layout.late_cost * sum(track.late for track in self.moving) - 1e-3
        values = self.program.solve(seconds=seconds, nodes=nodes, cutoff=cutoff, quick=True).values
        if values is None:
            return False
        chosen = [max(options, key=lambda option: values[option.chosen]) for options in self.options.values()]
        tracks = [self._track(option, values) for option in chosen]
        if sum(track.score for track in tracks) >= before:
            return False
        for track in tracks:
            self.traffic.put(track)
        return True

    def _flight(self, track: Track, others: Sequence[Track]) -> list[_RouteOption]:
        program, job, layout = self.program, track.job, self.layout
        options = [
            self._option(route, program.binary("route", not others), route is track)
            for route in (track, *others)
        ]
        firsts = [option.variables[0] for option in options]
        start = program.variable(min(program.low[v] for v in firsts), max(program.high[v] for v in firsts))
        end = program.variable(
            min(program.low[o.variables[-1]] + o.legs.offset[-1] for o in options),
            max(program.high[o.variables[-1]] + o.legs.offset[-1] for o in options),
        )
        program.cost[start], program.cost[end] = -job.weight, job.weight
        self._spans[job.index] = start, end
        for option in options:
            program.cost[option.chosen] = job.weight * option.track.charge
        program.equal({option.chosen: 1.0 for option in options}, 1)
        program.at_least({end: 1.0, start: -1.0, **{o.chosen: -sum(o.legs.least_s) for o in options}}, 0)
        for option in options:
            when = [is_set(option.chosen)]
            self._keep_limits(option)
            program.alike(start, option.variables[0], when)
            program.precede(option.variables[-1], option.legs.offset[-1], end, when)
            program.precede(end, -option.legs.offset[-1], option.variables[-1], when)
        program.charge_distance(start, job.time - self.origin, job.weight * (layout.hold_cost + HOLD_TIE))
        program.at_least({end: 1.0}, min(job.end_from, track.end) - self.origin)
        for variable, limit, now in ((start, job.latest, track.start), (end, job.end_by, track.end)):
            if not track.late:
                program.at_most({variable: 1.0}, max(limit, now) - self.origin)
            elif (most := program.high[variable] + self.origin - limit) > 0:
                late = program.variable(0.0, most, "late", layout.late_cost_per_s)
                program.at_least({late: 1.0, variable: -1.0}, self.origin - limit)
        return options

    def _keep_stand_order(self, turn: Handover) -> None:
        tracks = self.traffic.tracks
        if turn.first.index not in tracks or turn.second.index not in tracks:
            return
        gap_s = min(
            turn.gap_s, turn.gap_s - shortfall_s(turn, tracks[turn.first.index], tracks[turn.second.index])
        )
        for first, second in product(self._at_stand(turn, True), self._at_stand(turn, False)):
            self.program.precede(first[0], first[1] + gap_s - second[1], second[0], first[2] + second[2])

    def _at_stand(self, turn: Handover, is_first: bool) -> list[tuple[int, float, list[Condition]]]:
        """Return the time that a handover binds, as a variable plus seconds, for each route that it binds."""
        job, leaves = (turn.first, turn.first_leaves) if is_first else (turn.second, turn.second_leaves)
        if job.index not in self._spans:
            time = self.traffic.tracks[job.index].at_stand(turn, is_first, math.inf) - self.origin
            return [(self.program.variable(time, time), 0.0, [])] if time < math.inf else []
        if not (turn.first_zone if is_first else turn.second_zone):
            return [(self._spans[job.index][not leaves], 0.0, [])]
        return [
            (option.variables[option.legs.leg[at]], option.legs.offset[at], [is_set(option.chosen)])
            for option in self.options[job.index]
            if (at := option.track.bound_by(turn, is_first)) >= 0
        ]

    def _keep_limits(self, option: _RouteOption) -> None:
        """Keep the route on its present side of each closure, and within its de-icing holdover time."""
        track, legs, when = option.track, option.legs, [is_set(option.chosen)]
        if track.deiced_at >= 0:
            left = track.deiced_at + 1
            gap_s = legs.offset[-1] - legs.offset[left] - track.job.holdover_s
            self.program.precede(option.variables[-1], gap_s, option.variables[legs.leg[left]], when)
        if not self.layout.closed:
            return
        uses = [(place.index, k, k + 1, 0.0) for k, place in enumerate(track.places)]
        for index, first, last, after_s in (
            *uses,
            *((u.resource.index, u.first, u.last, u.after_s) for u in legs.uses),
        ):
            for since, until in self.layout.closed.get(index, ()):
                if track.times[first] < since or until >= FOREVER:
                    limit = since - after_s - legs.offset[last] - self.origin + _SLACK_S
                    self.program.at_most({option.variables[legs.leg[last]]: 1.0}, limit, when)
                else:
                    limit = until - legs.offset[first] - self.origin - _SLACK_S
                    self.program.at_least({option.variables[legs.leg[first]]: 1.0}, limit, when)

    def _option(self, track: Track, chosen: int, current: bool) -> _RouteOption:
        program, job = self.program, track.job
        stretchy = _stretchy(self.layout, track)
        option = _RouteOption(Legs(self.layout, track, set(stretchy)), chosen, current)
        legs, late = option.legs, self.traffic.tracks[job.index].late
        # An aircraft that is on a link at `now` finishes it at the speed it has.
        done = sum(time < self.now for time in track.times)
        done = max(done + (done > 0 and done % 2 == 0), 2 * len(job.past_arcs) + 1 if job.past_arcs else 0)
        soonest = job.earliest
        for leg, (position, time) in enumerate(zip([-1, *stretchy], option.starts, strict=True)):
            if leg:
                soonest += legs.offset[position] + legs.least_s[position]
            low, high = max(soonest, time - self.reach_s, self.now), time + self.reach_s
            if leg == 0 and not late:
                high = min(high, max(time, job.latest))
            if position + 1 < done:
                low = high = time
            option.variables.append(program.variable(min(low, time) - self.origin, high - self.origin))
            if leg:
                before, after = option.variables[-2:]
                program.precede(before, legs.offset[position] + legs.least_s[position], after)
                place = track.places[position]
                most_s = place.most_s + (track.least_s(position) - place.least_s)
                program.precede(after, -legs.offset[position] - most_s, before)
        return option

    def _fixed(self, track: Track) -> _RouteOption:
        option = _RouteOption(
            Legs(self.layout, track, set(_waits(track))), self.program.binary(certain=True), True
        )
        option.variables = [self.program.variable(t - self.origin, t - self.origin) for t in option.starts]
        return option

    def _may_meet(self, a: Track, b: Track) -> bool:
        return max(a.start - b.end, b.start - a.end) < 2 * self.reach_s + self.layout.longest_gap_s

    def _separate(self, a: _RouteOption, b: _RouteOption) -> None:
        if not self._may_meet(a.track, b.track):
            return
        both = [is_set(a.chosen), is_set(b.chosen)]
        may_swap = a.track.job.index in self.free and b.track.job.index in self.free
        for meeting in meetings(self.layout, a.legs, b.legs):
            orders = [(a, b, meeting.a_first), (b, a, meeting.b_first)]
            if a.current and b.current:
                orders.sort(key=lambda order: _shortfall(*order))
                if _shortfall(*orders[0]) > _SLACK_S:
                    self._keep_apart(a, b, meeting, both)
                    continue
                orders = orders if may_swap else orders[:1]
            orders = [order for order in orders if self._possible(*order)]
            if len(orders) == 2:
                first = self.program.binary()
                self._order(*orders[0], [*both, is_set(first)])
                self._order(*orders[1], [*both, is_clear(first)])
            elif orders:
                self._order(*orders[0], both)
            else:
                self.program.at_most({a.chosen: 1.0, b.chosen: 1.0}, 1)

    def _keep_apart(self, a: _RouteOption, b: _RouteOption, meeting: Meeting, when: list[Condition]) -> None:
        """Make two flights move only together.

        This is for two that swap places within a shared stretch, so that neither order fits.
        """
        for i, j in [*meeting.a_first, *((i, j) for j, i in meeting.b_first)]:
            apart = b.starts[j] - a.starts[i]
            self.program.precede(a.variables[i], apart, b.variables[j], when)
            self.program.precede(b.variables[j], -apart, a.variables[i], when)

    def _possible(self, first: _RouteOption, second: _RouteOption, gaps: Gaps) -> bool:
        low, high = self.program.low, self.program.high
        return all(
            low[first.variables[i]] + gap <= high[second.variables[j]] + _SLACK_S
            for (i, j), gap in gaps.items()
        )

    def _order(self, first: _RouteOption, second: _RouteOption, gaps: Gaps, when: list[Condition]) -> None:
        for (i, j), gap in gaps.items():
            have = second.starts[j] - first.starts[i]
            if gap - _SLACK_S <= have < gap:  # rounding must not make the plan in hand infeasible
                gap = have
            self.program.precede(first.variables[i], gap, second.variables[j], when)

    def _track(self, option: _RouteOption, values: list[float]) -> Track:
        starts = [values[variable] + self.origin for variable in option.variables]
        if option.current and all(
            abs(new - old) < 1e-6 for new, old in zip(starts, option.starts, strict=True)
        ):
            return option.track
        times = [
            starts[leg] + offset for leg, offset in zip(option.legs.leg, option.legs.offset, strict=True)
        ]
        return Track(self.layout, option.track.job, option.track.places, times)


def _shortfall(first: _RouteOption, second: _RouteOption, gaps: Gaps) -> float:
    return max((first.starts[i] + gap - second.starts[j] for (i, j), gap in gaps.items()), default=0.0)


def _waits(track: Track) -> list[int]:
    times = track.times
    return [k for k in range(len(track.places)) if times[k + 1] - times[k] > track.least_s(k) + 1e-6]


def _stretchy(layout: Layout, track: Track) -> list[int]:
    places = track.places
    if layout.may_stop and layout.distance_m > 0:
        candidates = [
            k - 1 if places[k - 1].holds else k
            for k in range(2, len(places) - 1, 2)
            if places[k - 1].holds or may_wait(layout, track.job, places[k - 1], places[k + 1])
        ]
    else:
        candidates = list(range(1, len(places), 2))
    chosen = set(candidates[:: math.ceil(len(candidates) / _STRETCHY_PLACES) or 1])
    for _, first, _ in track.passages():
        chosen.update([k for k in candidates if k < first][-1:])
    return sorted(chosen.union(candidates[-1:], _waits(track)))
