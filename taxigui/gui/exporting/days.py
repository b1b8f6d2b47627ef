"""Writing the exports of a simulated day, or of two side by side. Each says that it is simulated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from taxigui.errors import InputError
from taxigui.exports.shot import Shot
from taxigui.exports.spreadsheets import write_table
from taxigui.exports.trajectories import write_trajectories
from taxigui.gui.exporting.writing import Kind
from taxigui.gui.state.day import SimulatedDay


def file_name(days: Sequence[SimulatedDay], what: str) -> str:
    controls = "-".join(day.choice.policy.name for day in days)
    return f"simulated-{controls}-draw-{days[0].choice.draw}-{what}"


def credit_of(days: Sequence[SimulatedDay]) -> str:
    said = f"Simulated, not planned: {'; '.join(day.title.lower() for day in days)}."
    return f"{said} {days[0].scenario.network.attribution}".rstrip()


def export_days(kind: Kind, days: Sequence[SimulatedDay], path: Path, shot: Shot) -> Iterator[float]:
    """Yields the share that is done. Trajectories and times at nodes are the first day's."""
    first = days[0]
    if any(day.violations for day in days):
        raise InputError(f"{path}: the simulated day did not pass its check")
    if kind == "schedule":
        rows = ([day.choice.policy.name, day.choice.draw, *row] for day in days for row in day.rows)
        write_table(path, ["control", "draw", *first.rows[0]._fields], rows)
    elif kind == "plan":
        replace(first.result.plan, attribution=credit_of([first])).to_csv(path)
    elif kind == "trajectories":
        network = replace(first.scenario.network, attribution=credit_of([first]))
        write_trajectories(replace(first.scenario, network=network), first.result.plan, path)
    else:
        from taxigui.gui.exporting import pictures

        picture = pictures.picture_of_days(days, shot)
        if kind == "map":
            pictures.save_map(picture, credit_of(days), path, shot)
        else:
            yield from pictures.save_animation(picture, credit_of(days), path, shot)
