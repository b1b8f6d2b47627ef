"""The exact model on OR-Tools CP-SAT, as a baseline for the benchmark.

Its conditional rows become CP-SAT's own enforcement literals, not big-M rows. Time is in ticks of 0.1 s.
"""

import os
from collections.abc import Iterable, Iterator

from ortools.sat.python import cp_model

from taxigui.planning.core.track import cost_within_windows
from taxigui.planning.mip.exact import ExactModel
from taxigui.planning.mip.program import Condition, Program, Terms
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.planning.search.first_plan import first_plan

_TICKS = 10


class NoPlanError(RuntimeError):
    pass


class _SatProgram(Program):
    def __init__(self) -> None:
        super().__init__()
        self.model = cp_model.CpModel()
        self.variables: list[cp_model.IntVar] = []
        self.scale: list[int] = []
        self._sums: dict[tuple[int, ...], cp_model.IntVar] = {}

    def variable(self, low: float, high: float, name: str = "v", cost: float = 0.0) -> int:
        is_flag = high == 1 and low in (0, 1)
        scale = 1 if is_flag else _TICKS
        self.scale.append(scale)
        self.variables.append(self.model.new_int_var(round(low * scale), round(max(low, high) * scale), name))
        return super().variable(low, high, name, cost)

    def equal(self, terms: Terms, value: float) -> None:
        self.at_least(terms, value)
        self.at_most(terms, value)

    def at_least(self, terms: Terms, value: float, when: Iterable[Condition] = ()) -> None:
        if sum(factor * (self.low if factor > 0 else self.high)[v] for v, factor in terms.items()) >= value:
            return
        total = sum(round(factor * _TICKS / self.scale[v]) * self.variables[v] for v, factor in terms.items())
        literals = [self._any(tuple(of)) if wanted else ~self._any(tuple(of)) for of, wanted in when]
        self.model.add(total >= round(value * _TICKS)).only_enforce_if(literals)

    def _any(self, flags: tuple[int, ...]) -> cp_model.IntVar:
        if len(flags) == 1:
            return self.variables[flags[0]]
        if flags not in self._sums:
            self._sums[flags] = self.model.new_bool_var("")
            self.model.add(self._sums[flags] == sum(self.variables[flag] for flag in flags))
        return self._sums[flags]


def cp_sat(run: PlannerRun) -> Iterator[Draft]:
    """Building the model is not counted against its time. It has no distance rule."""
    problem, program = run.problem, _SatProgram()
    known_cost = cost_within_windows(problem.layout, first_plan(problem).tracks.values())
    model = ExactModel(problem, problem.layout.jobs, known_cost, program)
    costs = zip(program.cost, program.variables, strict=True)
    program.model.minimize(sum(round(100 * cost) * variable for cost, variable in costs if cost))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = run.budget.time_limit
    solver.parameters.num_workers = os.cpu_count() or 1
    if solver.solve(program.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise NoPlanError
    values = [solver.value(v) / scale for v, scale in zip(program.variables, program.scale, strict=True)]
    yield Draft([flow.track(values) for flow in model.flows], solver.best_objective_bound / 100 / _TICKS)
