"""What a user may tell the schedule readers, and what they return."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.tables.options import TABLE_CHOICES, TableOptions
from taxigui.messages import listed_rows
from taxigui.model import ARRIVAL, DEPARTURE, Flight

CHOICES = {**TABLE_CHOICES, "kind": (DEPARTURE, ARRIVAL), "midnight": ("next-day", "same-day")}
KEEPABLE = ("cancelled", "diverted", "codeshares", "repeats", "elsewhere", "surface")
CANCELLED, DIVERTED, CODESHARES, REPEATS, ELSEWHERE, SURFACE = KEEPABLE
_REASONS = {ELSEWHERE: "movements at other airports", SURFACE: "legs by road, rail or water"}


@dataclass(frozen=True, kw_only=True)
class ScheduleOptions(TableOptions):
    """`keep` names the kinds of row to plan though they are no movements, or is `("all",)`."""

    airport: str | None = None
    start: float | None = None
    until: float | None = None
    kind: str | None = None
    midnight: str | None = None
    keep: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self._check_choices(CHOICES)
        raise_if_any(
            f"--keep must be all, or some of {', '.join(KEEPABLE)}, not {rows!r}"
            for rows in self.keep
            if rows not in (*KEEPABLE, "all")
        )

    def keeps(self, rows: str) -> bool:
        return rows in self.keep or "all" in self.keep


@dataclass(frozen=True)
class Calendar:
    """What a schedule's times count from, as far as its file says, so that another can be joined to it."""

    first_day: datetime.date | None = None
    zone_s: int | None = None
    doubtful_date: str = ""  # the file's one date, if it was read as day first for want of any sign
    may_pass_midnight: bool = False
    has_actual_times: bool = field(default=False, compare=False)  # and not scheduled or estimated ones
    first_flight_s: float = field(default=0, compare=False)


@dataclass(frozen=True)
class Schedule:
    """Stands and runways may be blank. `notices` tell what was assumed or left out."""

    flights: tuple[Flight, ...]
    notices: tuple[str, ...] = ()
    calendar: Calendar = field(default=Calendar(), compare=False)
    headings: tuple[str, ...] = field(default=(), compare=False)
    # By id, the flight numbers that the file says are this flight, for finding code shares in another file.
    numbers: Mapping[str, frozenset[str]] = field(default_factory=dict, compare=False)
    rows: Mapping[str, str] = field(default_factory=dict, compare=False)  # by id, as "day.csv: row 3"
    # Where the file is a record: its taxi times by id, and the days that it was read for.
    taxi_s: Mapping[str, float] = field(default_factory=dict, compare=False)
    days: tuple[datetime.date, ...] = field(default=(), compare=False)


class NoFlightsThen(InputError):
    """The file has flights, but none on the days asked for."""


def left_out_notice(reason: str, rows: Iterable[int], keep: str = "") -> str:
    return f"Left out as {_REASONS.get(reason, reason)}: {listed_rows(rows)}." + (
        f" To keep them, use --keep {keep}." if keep else ""
    )
