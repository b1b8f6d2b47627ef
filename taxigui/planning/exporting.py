"""Writes the `exact` and `thesis` models as files for other solvers."""

from contextlib import closing
from pathlib import Path

from taxigui.errors import InputError
from taxigui.files import PathLike, write_bytes
from taxigui.model import Scenario
from taxigui.planning.core.track import cost_within_windows
from taxigui.planning.fairness import with_deadlines
from taxigui.planning.mip.exact import ExactModel
from taxigui.planning.mip.program import Program, TooLargeError
from taxigui.planning.problem import Problem
from taxigui.planning.proofs.proving import MODELS, plan_alone, require_classic
from taxigui.processes import Worker


def write_model(scenario: Scenario, path: PathLike, *, method: str = "exact") -> None:
    """Write the `exact` or `thesis` model as LP or MPS, by the path's ending. Its objective is the cost."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise InputError(f"{path}: a model file's name must end in .lp or .mps")
    if method not in MODELS:
        raise InputError(f"only the methods {' and '.join(MODELS)} have one model to write, not {method!r}")
    require_classic(scenario, method)
    if not scenario.flights:
        raise InputError(f"{path}: there are no flights, so there is no model to write")
    with closing(Worker()) as worker:  # CBC prints as it writes
        worker.call(_model_file, scenario, method, suffix)
        reply = worker.replies.get()
    if isinstance(reply.value, TooLargeError):
        raise InputError(f"{path}: the {method} model is too large to write, since {reply.value}")
    if reply.kind == "failed":
        raise reply.value
    write_bytes(path, reply.value)


def _model_file(scenario: Scenario, method: str, suffix: str) -> bytes:
    problem = Problem(with_deadlines(scenario))
    jobs = problem.layout.jobs
    known = plan_alone(problem, [job.index for job in jobs], seed=0).tracks.values()
    model = MODELS[method](problem, jobs, cost_within_windows(problem.layout, known), Program())
    if isinstance(model, ExactModel):
        model.cut_for_full_speed()
    return model.program.text(suffix)
