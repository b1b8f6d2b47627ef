"""One movement as a row of a table gives it."""

from dataclasses import dataclass

from taxigui.formats.schedules.marks import Sharing
from taxigui.formats.tables.stamps import Stamp
from taxigui.model import Flight


@dataclass(frozen=True)
class ScheduleEntry:
    """A flight whose times are still as written, since the first day is known only from all rows.

    `due` is the scheduled time, which rows for one movement share even where their estimates differ.
    """

    row: int
    flight: Flight
    time: Stamp
    time_heading: str
    ctot: Stamp | None
    due: Stamp
    gate: str
    other_end: str
    sharing: Sharing
    follows_arrival: bool
    window: tuple[Stamp | None, Stamp | None] = (None, None)
    sheet: str = ""
