"""Reading and writing schedules."""

from taxigui.formats.schedules.options import Schedule, ScheduleOptions
from taxigui.formats.schedules.reading import read_schedule
from taxigui.formats.schedules.writing import write_flights
from taxigui.formats.tables.options import AmbiguousInput, Preview

__all__ = [
    "AmbiguousInput",
    "Preview",
    "Schedule",
    "ScheduleOptions",
    "read_schedule",
    "write_flights",
]
