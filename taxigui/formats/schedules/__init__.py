"""Reading and writing schedules."""

from taxigui.formats.schedules.headings import FIELDS
from taxigui.formats.schedules.options import AmbiguousInput, Preview, Schedule, ScheduleOptions
from taxigui.formats.schedules.reading import read_schedule
from taxigui.formats.schedules.writing import write_flights

__all__ = [
    "FIELDS",
    "AmbiguousInput",
    "Preview",
    "Schedule",
    "ScheduleOptions",
    "read_schedule",
    "write_flights",
]
