"""States the `thesis` model: equations 1 to 22 of Tian (2011), chapter IV.

docs/model.md lists the corrections, which are marked * here.

Planning periods j count from 1 to E. In each, aircraft i makes one move (m, n); a move (n, n) stays put.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, permutations, product

from taxigui.errors import InputError
from taxigui.planning.core.layout import FOREVER, Job, Layout, Place
from taxigui.planning.core.track import Track
from taxigui.planning.mip.options import add_optional_rules
from taxigui.planning.mip.program import Condition, Program, is_clear, is_set
from taxigui.planning.mip.reach import TimeWindows, reaches
from taxigui.planning.problem import Problem

Move = tuple[int, int]


def require_no_distance_rule(layout: Layout) -> None:
    if layout.distance_m > 0:
        raise InputError(
            "the thesis model has no distance rule: set min_distance_m to 0, or use another method"
        )


class Aircraft:
    """One aircraft's variables R and t, with equations 1 to 10 and 19."""

    def __init__(self, program: Program, reach: TimeWindows, hold_cost: float) -> None:
        self.job, self.origin = reach.job, reach.origin
        self.link = {(arc.source, arc.target): arc for arc in reach.arcs}
        i = self.job.index
        # (1) to (3): R exists only on links, at the origin in period 1, and at the destination later on.
        moves = _moves_by_period(reach)
        self.E = E = len(moves)
        self.P = P = range(1, E + 1)
        self.R = R = {j: {(m, n): program.binary(f"R_{i}_{j}_{m}_{n}") for m, n in moves[j - 1]} for j in P}
        # (8) to (10) are the bounds of t at the first two periods.
        spans = {j: reach.starts if j <= 2 else (reach.starts[0], reach.ends[1]) for j in P} | {E: reach.ends}
        self.t = t = {j: program.variable(*spans[j], f"t_{i}_{j}") for j in P}
        self.runway_time = t[E] if self.job.departure else t[2]

        program.cost[t[E]], program.cost[t[1]] = self.job.weight, -self.job.weight
        program.charge_distance(t[2], reach.time, self.job.weight * hold_cost)

        for j in P:
            program.equal(dict.fromkeys(R[j].values(), 1.0), 1)  # (4)
        for j, node in product(P[:-1], reach.spans):
            into = {r: 1.0 for (_, n), r in R[j].items() if n == node}
            out_of = {r: -1.0 for (m, _), r in R[j + 1].items() if m == node}
            if into or out_of:
                program.equal(into | out_of, 0)  # (5)
        for j in P[:-1]:
            for move, r in R[j].items():  # (6)*
                barred = [
                    s
                    for onward, s in R[j + 1].items()
                    if onward[0] == move[1] and not _may_follow(reach, j, move, onward)
                ]
                if barred:
                    program.at_most(dict.fromkeys([r, *barred], 1.0), 1)
        # * A node is reached at most once; waiting at the destination does not reach it again.
        self.reaches: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for j in P:
            for (m, n), r in R[j].items():
                if j == 1 or m != n:
                    self.reaches[n][j].append(r)
        for node in self.reaches:
            program.at_most(dict.fromkeys(self.visits(node), 1.0), 1)

        program.equal({t[1]: 1.0, t[2]: -1.0}, 0)  # (7)
        for j in P[1:-1]:  # (19)
            longest = reach.ends[1] - reach.starts[0]
            on = [(r, self.link[move]) for move, r in R[j].items() if move in self.link]
            took = {t[j + 1]: 1.0, t[j]: -1.0}
            program.at_least(took | {r: -arc.least_s for r, arc in on}, 0)
            program.at_most(took | {r: -min(arc.most_s, longest) for r, arc in on}, 0)

    def visits(self, node: int) -> list[int]:
        return [r for period in self.reaches[node].values() for r in period]

    def uses(self, move: Move) -> Condition:
        return is_set(*(self.R[j][move] for j in self.P if move in self.R[j]))


class ThesisModel:
    def __init__(self, problem: Problem, jobs: Sequence[Job], known_cost: float, program: Program) -> None:
        require_no_distance_rule(problem.layout)
        self.layout = problem.layout
        self.program = program
        self.separation_s = float(problem.scenario.rules.buffered().separation_s)
        self.F = [
            Aircraft(program, reach, self.layout.hold_cost) for reach in reaches(problem, jobs, known_cost)
        ]
        add_optional_rules(program, problem, {i.job: (i.t[2], i.t[i.E]) for i in self.F}, self.F[0].origin)
        for i1, i2 in combinations(self.F, 2):
            self._taxiways(i1, i2)
            self._runway(i1, i2)
        for i1, i2 in permutations(self.F, 2):
            self._crossing(i1, i2)

    def solve(
        self, seconds: float, cutoff: float, nodes: int | None = None
    ) -> tuple[list[Track] | None, float]:
        """Solve the model; return the best tracks found below the cutoff, if any, and a lower bound."""
        outcome = self.program.solve(seconds=seconds, cutoff=cutoff, nodes=nodes)
        tracks = None if outcome.values is None else [self._track(i, outcome.values) for i in self.F]
        # These aircraft never stand, and never share a node. Where the rules allow that, plans are missed.
        complete = not self.layout.may_stop and self.separation_s > 0
        return tracks, outcome.bound if complete else -FOREVER

    def _taxiways(self, i1: Aircraft, i2: Aircraft) -> None:
        program, Z = self.program, {}
        for n in sorted(i1.reaches.keys() & i2.reaches.keys()):
            # (11): there is no Z for an aircraft and itself.
            for a, b in ((i1, i2), (i2, i1)):
                Z[a, n] = program.binary(f"Z_{a.job.index}_{b.job.index}_{n}")
            either, visits = {Z[i1, n]: 1.0, Z[i2, n]: 1.0}, i1.visits(n) + i2.visits(n)
            program.at_most(either | dict.fromkeys(visits, -0.5), 0)  # (12)
            program.at_least(either | dict.fromkeys(visits, -1.0), -1)  # (13)
            for a, b in ((i1, i2), (i2, i1)):
                for (j1, r1), (j2, r2) in product(a.reaches[n].items(), b.reaches[n].items()):
                    when = [is_set(Z[a, n]), is_set(*r1), is_set(*r2)]
                    program.precede(a.t[j1 + 1], self.separation_s, b.t[j2 + 1], when)  # (18)
        for (n1, n2), arc in i1.link.items():
            if (i1, n1) in Z and (i1, n2) in Z:
                if not arc.passing:  # (14), (15)*
                    program.alike(Z[i1, n1], Z[i1, n2], [i1.uses((n1, n2)), i2.uses((n1, n2))])
                program.alike(Z[i1, n1], Z[i1, n2], [i1.uses((n1, n2)), i2.uses((n2, n1))])  # (16), (17)

    def _runway(self, i1: Aircraft, i2: Aircraft) -> None:
        """Add equation (20)*, which separates two aircraft's take-offs or landings."""
        s1, s2 = i1.job.stream, i2.job.stream
        if s2.index in s1.gap_s:
            Z = self.program.binary(f"Z_{i1.job.index}_{i2.job.index}_runway")
            self.program.precede(i1.runway_time, s1.gap_s[s2.index], i2.runway_time, [is_set(Z)])
            self.program.precede(i2.runway_time, s2.gap_s[s1.index], i1.runway_time, [is_clear(Z)])

    def _crossing(self, i1: Aircraft, i2: Aircraft) -> None:
        """Add equations (21)* and (22)*: i2 may not cross from n_cb to n_ca while i1 holds its runway."""
        program, runway = self.program, i1.job.stream
        inside = [move for move, arc in i2.link.items() if arc.runways >> runway.runway & 1]
        nodes = sorted({n for move in inside for n in move})
        C = {n: program.binary(f"C_{i1.job.index}_{i2.job.index}_{n}") for n in nodes}
        may_line_up = runway.departure and i2.job.departure and i2.job.stream.runway == runway.runway
        for j in i2.P if inside else ():
            when = []
            if may_line_up:  # * Only a departure that leaves the area again is crossing.
                leaves = program.variable(0, 1, "leaves")
                for later in i2.P[j:]:
                    outside = {
                        r: -1.0 for move, r in i2.R[later].items() if move in i2.link and move not in inside
                    }
                    program.at_least({leaves: 1.0} | outside, 0)
                when.append(is_set(leaves))
            for n_cb, n_ca in (move for move in inside if move in i2.R[j]):
                crosses = [*when, is_set(i2.R[j][n_cb, n_ca])]
                program.alike(C[n_cb], C[n_ca], crosses)
                program.precede(
                    i1.runway_time, runway.closes_s, i2.t[j], [*crosses, is_set(C[n_cb])]
                )  # (21)*
                program.precede(
                    i2.t[j + 1], -runway.opens_s, i1.runway_time, [*crosses, is_clear(C[n_cb])]
                )  # (22)*

    def _track(self, i: Aircraft, values: list[float]) -> Track:
        places: list[Place] = []
        times: list[float] = []
        for j in i.P:
            m, n = max(i.R[j], key=lambda move: values[i.R[j][move]])
            if j == 1 or m != n:
                places += [*([i.link[m, n]] if j > 1 else []), self.layout.places[n]]
                times += [values[i.t[j + 1]] + i.origin] * 2
        return Track(self.layout, i.job, places, times)


def _may_follow(reach: TimeWindows, j: int, move: Move, onward: Move) -> bool:
    """Return whether the move `onward` may come after `move`.

    There is no turning back, no turn that the airport bars, and no moving on after staying at the
    destination.
    """
    first = {(arc.source, arc.target) for arc in reach.first_arcs}
    if j == 1:
        return onward in first
    if move[0] == move[1]:
        return onward == move
    arc = next(arc for arc in reach.entering[move[1]] if arc.source == move[0])
    if onward[0] == onward[1]:
        return arc in reach.last_arcs
    return any(other.target == onward[1] for other in arc.successors)


def _moves_by_period(reach: TimeWindows) -> list[list[Move]]:
    """Return the moves that some route makes in each period, with enough periods for the longest route."""
    stays = sorted({(arc.target, arc.target) for arc in reach.last_arcs})
    periods = [sorted({(arc.source, arc.source) for arc in reach.first_arcs})]
    usable, arcs, moving = set(reach.arcs), reach.first_arcs, dict.fromkeys(reach.first_arcs, 0.0)
    longest_s = reach.longest_taxi_s
    while arcs and len(periods) < len(reach.spans):
        periods.append([(arc.source, arc.target) for arc in arcs] + (stays if len(periods) > 1 else []))
        following: dict[Place, float] = {}
        for arc in arcs:
            for onward in arc.successors:
                before_s = moving[arc] + arc.least_s
                if onward in usable and before_s + reach.to_go[onward.index] <= longest_s:
                    following[onward] = min(following.get(onward, FOREVER), before_s)
        arcs, moving = list(following), following
    return [*periods, stays]
