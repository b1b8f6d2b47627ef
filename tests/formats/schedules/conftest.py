import pytest

from taxigui.formats.schedules import ScheduleOptions, read_schedule
from taxigui.model import Rules
from tests.formats.schedules.airport import parallel_airport


@pytest.fixture
def read(tmp_path):
    def read(text, name="flights.csv", codes=("KXYZ",), **options):
        (path := tmp_path / name).write_text(text, encoding="utf-8")
        return read_schedule(path, parallel_airport(codes=codes), Rules(), ScheduleOptions(**options))

    return read


@pytest.fixture
def clocks(read):
    """Each flight as its id, A or D, and HH:MM."""

    def clocks(text, **options):
        flights = read(text, **options).flights
        return [
            f"{f.id} {f.kind[0].upper()} {f.time // 3600:02.0f}:{f.time // 60 % 60:02.0f}" for f in flights
        ]

    return clocks
