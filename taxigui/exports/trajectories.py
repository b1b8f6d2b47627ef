"""The trajectories file: a row for each flight at each whole second."""

from collections.abc import Iterator

import numpy as np

from taxigui.errors import InputError
from taxigui.files import PathLike, csv_text, write_text
from taxigui.formulas import guarded, version_for
from taxigui.model import Plan, Scenario
from taxigui.model.earth import to_degrees
from taxigui.motion.kinetics import trajectories
from taxigui.motion.trajectory import PHASES, Trajectory

_COLUMNS = ("flight", "time_s", "x", "y", "heading_deg", "speed_mps", "phase", "length_m", "wingspan_m")


def require_realistic(scenario: Scenario, path: PathLike) -> None:
    if not scenario.rules.is_realistic:
        raise InputError(
            f"{path}: only the realistic profile has trajectories; plan with --profile realistic"
        )


def write_trajectories(scenario: Scenario, plan: Plan, path: PathLike) -> None:
    require_realistic(scenario, path)
    origin, version = scenario.network.origin, version_for(plan.movement)
    header = csv_text((*_COLUMNS, "latitude", "longitude", "version", "attribution"), ())
    rows = [row for motion in trajectories(scenario, plan) for row in _rows(motion, origin, version)]
    if rows and scenario.network.attribution:
        rows[0] = rows[0].rstrip("\n") + _cell(scenario.network.attribution) + "\n"
    write_text(path, header + "".join(rows))


def _rows(motion: Trajectory, origin: tuple[float, float] | None, version: int) -> Iterator[str]:
    """Yield a flight's CSV line for each second.

    A day has near a million rows, so each flight's are made from one pattern.
    """
    aircraft, x, y = motion.course.aircraft, motion.points.real, motion.points.imag
    on_earth = to_degrees(origin, x, y) if origin else ()
    pattern = (
        f"{_cell(motion.flight).replace('%', '%%')},%d,%.2f,%.2f,%.2f,%.2f,%s,"
        f"{aircraft.length_m:g},{aircraft.wingspan_m:g},{'%.7f,%.7f' if origin else ','},{version},\n"
    )
    headings, phases = motion.headings_deg.round(2) % 360, np.array(PHASES)[motion.phases]
    columns = (motion.times_s, x, y, headings, motion.speeds_mps, phases, *on_earth)
    return (pattern % row for row in zip(*(column.tolist() for column in columns), strict=True))


def _cell(text: str) -> str:
    return csv_text([guarded(text)], ()).removesuffix("\n")
