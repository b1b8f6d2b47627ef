"""Builds and solves mixed-integer programs. A conditional row takes its big-M from the variables' bounds."""

import gzip
import math
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from taxigui.errors import InputError

Terms = Mapping[int, float]
MOST_ROWS = 300_000
_QUICK_SETTINGS = {
    "heuristicsOnOff": "off",
    # That leaves these two on. They take half the time, and the first has crashed.
    "VndVariableNeighborhoodSearch": "off",
    "Rins": "off",
    "depthMiniBab": "-999",  # off: it leaks memory in long searches
}


class TooLargeError(InputError):
    """The model would not fit in memory, let alone be solved."""


class Condition(NamedTuple):
    """A condition on a row: these variables, whose sum is 0 or 1, must add up to `value`."""

    variables: Sequence[int]
    value: bool = True


def is_set(*variables: int) -> Condition:
    return Condition(variables)


def is_clear(*variables: int) -> Condition:
    return Condition(variables, False)


@dataclass(frozen=True)
class MipSolution:
    """The result of solving a program.

    `values` is the best solution found below the cutoff, if any. No solution costs less than `bound`.
    """

    values: list[float] | None
    bound: float
    finished: bool


class Program:
    """A linear or mixed-integer program that minimises its cost. Variables are indices."""

    def __init__(self, most_rows: int = MOST_ROWS) -> None:
        self.low: list[float] = []
        self.high: list[float] = []
        self.cost: list[float] = []
        self.names: list[str] = []
        self.binaries: set[int] = set()
        self.rows: list[tuple[Terms, str, float]] = []
        self._most_rows = most_rows

    def variable(self, low: float, high: float, name: str = "v", cost: float = 0.0) -> int:
        self.low.append(low)
        self.high.append(max(low, high))
        self.cost.append(cost)
        self.names.append(f"{name}_{len(self.names)}")
        return len(self.low) - 1

    def binary(self, name: str = "z", certain: bool = False) -> int:
        variable = self.variable(float(certain), 1.0, name)
        if not certain:
            self.binaries.add(variable)
        return variable

    def equal(self, terms: Terms, value: float) -> None:
        self._add(terms, "=", value)

    def at_most(self, terms: Terms, value: float, when: Iterable[Condition] = ()) -> None:
        self.at_least({variable: -factor for variable, factor in terms.items()}, -value, when)

    def at_least(self, terms: Terms, value: float, when: Iterable[Condition] = ()) -> None:
        """Require the terms to add up to at least the value, whenever all the conditions hold.

        A row that could never bind is left out.
        """
        least = sum(factor * (self.low if factor > 0 else self.high)[v] for v, factor in terms.items())
        big_m = value - least
        if big_m <= 1e-9:
            return
        row = dict(terms)
        for variables, wanted in when:
            if wanted and not variables:
                return
            if wanted and any(self.low[variable] == 1 for variable in variables):
                continue
            value -= big_m if wanted else 0
            for variable in variables:
                row[variable] = row.get(variable, 0.0) + (-big_m if wanted else big_m)
        self._add(row, ">", value)

    def precede(self, first: int, gap: float, second: int, when: Iterable[Condition] = ()) -> None:
        """Require that first + gap ≤ second, whenever all the conditions hold."""
        self.at_least({second: 1.0, first: -1.0} if first != second else {}, gap, when)

    def alike(self, a: int, b: int, when: Sequence[Condition]) -> None:
        self.precede(a, 0, b, when)
        self.precede(b, 0, a, when)

    def charge_distance(self, variable: int, target: float, rate: float) -> None:
        """Add rate × |variable − target| to the cost."""
        if rate > 0:
            farthest = max(self.high[variable] - target, target - self.low[variable])
            moved = self.variable(0.0, farthest, "moved", rate)
            self.at_least({moved: 1.0, variable: -1.0}, -target)
            self.at_least({moved: 1.0, variable: 1.0}, target)

    def solve(
        self,
        *,
        seconds: float = math.inf,
        nodes: int | None = None,
        cutoff: float = math.inf,
        quick: bool = False,
    ) -> MipSolution:
        """Solve the program with CBC, within the limits on time, nodes and cost.

        `quick` goes straight to branching, which pays on the many small models of a search.
        """
        model = self._model()
        try:
            return self._optimised(model, seconds, nodes, cutoff, quick)
        finally:  # these refer back to the model, and a worker seldom collects such cycles
            model.solver = model.vars = model.constrs = None

    def _optimised(
        self, model: Any, seconds: float, nodes: int | None, cutoff: float, quick: bool
    ) -> MipSolution:
        import mip

        model.max_mip_gap, model.max_mip_gap_abs = 0, 1e-3
        model.integer_tol = 1e-8  # a binary's error is multiplied by its big-M
        if cutoff < math.inf and self.binaries:
            model.cutoff = cutoff
        if quick:
            model.cuts, model.preprocess = 0, 0
            for name, value in _QUICK_SETTINGS.items():
                mip.cbc.cbc_set_parameter(model.solver, name, value)
        limits = {"max_seconds": max(seconds, 0.01)} if seconds < math.inf else {}
        began = time.perf_counter()  # on Windows, `monotonic` can tick more slowly than the shortest limit
        status = model.optimize(**limits, **({"max_nodes": nodes} if nodes else {}))
        states = mip.OptimizationStatus
        if status in (states.INFEASIBLE, states.INT_INFEASIBLE, states.CUTOFF):
            # CBC says the same when its time runs out in preprocessing.
            proved = time.perf_counter() - began < 0.9 * seconds
            return MipSolution(None, cutoff if proved else -math.inf, proved)
        solved = status in (states.OPTIMAL, states.FEASIBLE)
        values = (
            [variable.x for variable in model.vars] if solved and model.objective_value < cutoff else None
        )
        if status == states.OPTIMAL:
            return MipSolution(values, min(cutoff, model.objective_value - 1e-3 * bool(self.binaries)), True)
        stopped = status in (states.FEASIBLE, states.NO_SOLUTION_FOUND) and model.objective_bound is not None
        # With no tree to take it from, CBC's bound is a placeholder.
        trusted = stopped and abs(model.objective_bound) < 1e20 and model.objective_bound < cutoff
        return MipSolution(values, model.objective_bound if trusted else -math.inf, False)

    def text(self, suffix: str) -> bytes:
        """Return the contents of an `.lp` or `.mps` file of the program."""
        model = self._model()
        # On Windows, CBC cannot open a path that is not ASCII, and this folder's has the user's name in it.
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            model.write(f"model{suffix}")
            written = next(Path(folder).iterdir())
            content = written.read_bytes()
        return gzip.decompress(content) if written.suffix == ".gz" else content

    def _add(self, terms: Terms, sense: str, value: float) -> None:
        if len(self.rows) >= self._most_rows:
            raise TooLargeError(f"it has over {self._most_rows:,} constraints")
        # CBC wants a variable in every row, even in one that can only fail.
        self.rows.append((terms or {self.variable(0.0, 0.0): 1.0}, sense, value))

    def _model(self) -> Any:
        import mip  # loading CBC takes time that a first plan need not wait for

        model = mip.Model(solver_name=mip.CBC)
        model.verbose, model.threads = 0, 0  # with 1, CBC would hand each node to a thread
        # Looked up first by a garbage collection inside another cffi call, this would deadlock.
        _ = mip.cbc.cbclib.Cbc_deleteModel
        variables = [
            model.add_var(name, low, high, cost, mip.BINARY if index in self.binaries else mip.CONTINUOUS)
            for index, (name, low, high, cost) in enumerate(
                zip(self.names, self.low, self.high, self.cost, strict=True)
            )
        ]
        for terms, sense, value in self.rows:
            expression = {variables[index]: factor for index, factor in terms.items()}
            model.add_constr(mip.LinExpr(expr=expression, const=-value, sense=sense))
        return model
