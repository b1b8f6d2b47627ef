"""Solves `bounds.relaxation` for a few flights as a MIP, and combines such bounds by an LP."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from taxigui.planning.bounds.relaxation import (
    KINDS,
    LAG,
    RUNWAY,
    START,
    Choice,
    Delay,
    Precedence,
    due_at_runway,
)
from taxigui.planning.bounds.terms import trade_offs
from taxigui.planning.core.layout import Job
from taxigui.planning.mip.program import Condition, Program, Terms, is_set
from taxigui.planning.problem import Problem

Group = tuple[int, ...]


class Settled(NamedTuple):
    """The result of solving one group: a lower bound on its delay, and the best solution found, if any.

    `delays` is that solution, with a row for each flight.
    """

    bound: float
    delays: list[list[float]] | None
    finished: bool


class GivingWay:
    """The MIP that finds the least total delay of one group of flights in the relaxation.

    Solutions that cost more than `known` are left out, so no bound is above it. Each delay is a sum of parts
    that are never negative, and that cost something.
    """

    def __init__(self, problem: Problem, group: Group, choices: Iterable[Choice], known: float) -> None:
        self.problem, self.group, self.known, self.program = problem, group, known, Program()
        self._delays: dict[Delay, Terms] = {}
        self._taken: dict[Precedence, int] = {}
        for job in group:
            self._add_flight(problem.layout.jobs[job])
        self._turns: dict[tuple[Delay, Delay], tuple[int, Choice]] = {}
        for choice in sorted(choices, key=len):
            self._add_choice(choice)

    def solve(self, seconds: float, nodes: int | None) -> Settled:
        outcome = self.program.solve(seconds=seconds, nodes=nodes, cutoff=self.known, quick=True)
        values, delays = outcome.values, None
        if values:
            delays = [
                [sum(values[part] * sign for part, sign in self._delays[job, kind].items()) for kind in KINDS]
                for job in self.group
            ]
        return Settled(outcome.bound, delays, outcome.finished)

    def _add_flight(self, job: Job) -> None:
        program, hold_cost, most = self.program, self.problem.layout.hold_cost, self.known / job.weight
        start = {}
        for sign, room_s in ((1, job.latest - job.time), (-1, job.time - job.earliest)):
            if room_s > 0:
                room_s = min(room_s, most / hold_cost) if hold_cost else room_s
                start[program.variable(0, room_s, "moved", job.weight * hold_cost)] = float(sign)
        program.at_least(start, job.earliest - job.time)
        program.at_most(start, job.latest - job.time)
        excess = program.variable(0, most, "excess", job.weight)
        slower = {excess: 1.0} if job.departure else {}
        if job.departure and (trades := trade_offs(self.problem, job)):
            ends = [(most + offset) / rate for rate, offset in trades]
            later = program.variable(0, min(end for end in ends if end >= 0), "slower")
            sooner = program.variable(0, min(-end for end in ends if end <= 0), "quicker")
            slower = {later: 1.0, sooner: -1.0}
            for rate, offset in trades:
                program.at_least({excess: 1.0, later if rate > 0 else sooner: -abs(rate)}, -offset)
        self._delays[job.index, START], self._delays[job.index, LAG] = start, start | {excess: 1.0}
        self._delays[job.index, RUNWAY] = start | slower
        if job.departure:
            program.at_least(start | slower, job.end_from - due_at_runway(job))

    def _add_choice(self, choice: Choice) -> None:
        ways = [way for way in choice if self._most(self._lag(way)) >= way.gap_s]
        pair = choice[0].before, choice[0].after
        if pair in self._turns:
            self._widen(choice, *self._turns[pair], [way for way in ways if way.is_detour])
        elif len(ways) == 2 and not any(way.is_detour for way in ways):
            order = self.program.binary("order")
            for way, value in zip(ways, (True, False), strict=True):
                self._require(way, Condition([order], value))
            if choice[0].is_between_rolls:
                self._turns[pair] = order, choice
        else:
            self.program.at_least({self._taking(way): 1.0 for way in ways}, 1)

    def _widen(self, choice: Choice, order: int, known: Choice, escapes: list[Precedence]) -> None:
        """Require longer gaps between two rolls, in the order that they already have, unless one escapes."""
        for way, least, value in zip(choice, known, (True, False), strict=False):
            if (more_s := way.gap_s - least.gap_s) > 0:
                relief = {self._taking(escape): more_s for escape in escapes}
                self._require(way, Condition([order], value), relief)

    def _taking(self, way: Precedence) -> int:
        if way not in self._taken:
            self._taken[way] = self.program.binary("way")
            self._require(way, is_set(self._taken[way]))
        return self._taken[way]

    def _require(self, way: Precedence, when: Condition, relief: Terms | None = None) -> None:
        lag = {**self._lag(way), **(relief or {})}
        self.program.at_least(lag, way.gap_s, [when])
        # The row implies this one, which needs no big-M. That makes CBC three times as quick.
        if len(gains := {part: sign for part, sign in lag.items() if sign > 0}) < len(lag):
            self.program.at_least(gains, way.gap_s, [when])

    def _lag(self, way: Precedence) -> Terms:
        lag = dict(self._delays[way.after])
        for part, sign in self._delays[way.before].items():
            lag[part] = lag.get(part, 0.0) - sign
        return {part: sign for part, sign in lag.items() if sign}

    def _most(self, terms: Terms) -> float:
        return sum(self.program.high[part] for part, sign in terms.items() if sign > 0)


def added_up(bounds: Mapping[Group, float]) -> dict[Group, float]:
    """Return the part of each group's bound that counts towards the least total delay.

    Groups may overlap. The parts of any of them add up to a bound.
    """
    program, groups = Program(), {group: bound for group, bound in bounds.items() if bound > 0}
    # This is the dual: a share of each group, so that no flight counts more than once.
    shares = {group: program.variable(0, 1, "share", -bound) for group, bound in groups.items()}
    by_job: dict[int, dict[int, float]] = {}
    for group, share in shares.items():
        for job in group:
            by_job.setdefault(job, {})[share] = 1.0
    for terms in by_job.values():
        program.at_most(terms, 1)
    values = program.solve().values if shares else None
    return {group: groups[group] * values[k] for group, k in shares.items() if values and values[k] > 0}
