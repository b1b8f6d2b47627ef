"""The samples that ship with taxigui."""

from pathlib import Path

from taxigui.files import bundled
from taxigui.gui.tasks.reading import OpenRequest

FIRST_SAMPLE = "houston/peak-hour-crossing.csv"


def sample_schedules() -> list[Path]:
    return sorted(path for path in bundled("sample_data").glob("*/*.csv") if _network(path).is_file())


def sample_request(schedule: Path | None = None) -> OpenRequest:
    schedule = schedule or bundled("sample_data") / FIRST_SAMPLE
    events, schedule = schedule, schedule.with_stem(schedule.stem.removesuffix("-events"))
    rules = (schedule.with_suffix(".toml"), schedule.with_name("rules.toml"))
    return OpenRequest(
        airport=_network(schedule),
        schedules=(schedule,),
        rules=next((path for path in rules if path.is_file()), None),
        events=events if events != schedule else None,
        is_sample=True,
    )


def sample_title(schedule: Path) -> str:
    return f"{schedule.parent.name.capitalize()}: {schedule.stem.replace('-', ' ')}"


def _network(schedule: Path) -> Path:
    return schedule.with_name("network.json")
