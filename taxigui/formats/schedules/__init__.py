"""Reading and writing schedules."""

from taxigui.formats.schedules.columns import FIELDS
from taxigui.formats.schedules.flight_table import write_flights
from taxigui.formats.schedules.options import AmbiguousInput, Preview, Schedule, ScheduleOptions
from taxigui.formats.schedules.reading import read_schedule

__all__ = [
    "FIELDS",
    "AmbiguousInput",
    "Preview",
    "Schedule",
    "ScheduleOptions",
    "read_schedule",
    "write_flights",
]
