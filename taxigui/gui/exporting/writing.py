"""Writing any one export. Qt is loaded only for pictures, so that the others work where it cannot run."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from taxigui.errors import InputError
from taxigui.exports.report import write_report
from taxigui.exports.shot import Shot
from taxigui.exports.spreadsheets import write_flight_table, write_schedule
from taxigui.exports.trajectories import write_trajectories
from taxigui.model import Result, Scenario

Kind = Literal["schedule", "plan", "table", "trajectories", "report", "map", "animation"]


def export(kind: Kind, scenario: Scenario, result: Result, path: Path, shot: Shot) -> Iterator[float]:
    """Yields the share that is done, where that takes a while."""
    if result.status == "unsafe":
        raise InputError(f"{path}: the plan is not safe; plan again, then export")
    if kind == "plan":
        result.plan.to_csv(path)
    elif kind == "schedule":
        write_schedule(scenario, result, path)
    elif kind == "table":
        write_flight_table(scenario, result, path)
    elif kind == "trajectories":
        write_trajectories(scenario, result.plan, path)
    elif kind == "report":
        from taxigui.planning.solving import solve

        method = scenario.rules.baseline
        baseline = result if result.method == method else solve(scenario, method=method)
        write_report(scenario, result, path, baseline.plan)
    else:
        try:
            from taxigui.gui.exporting import pictures
        except ImportError as error:
            raise InputError(f"{path}: a picture needs Qt, which cannot be loaded: {error}") from error
        if kind == "map":
            pictures.write_map(scenario, result, path, shot)
        else:
            yield from pictures.write_animation(scenario, result, path, shot)
