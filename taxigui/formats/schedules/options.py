"""What a user may tell the schedule readers, what they return, and how they ask."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.tables import Row
from taxigui.messages import listed, listed_rows
from taxigui.model import ARRIVAL, DEPARTURE, Flight

CHOICES = {
    "time_format": ("seconds", "hhmm", "minutes", "days"),
    "date_order": ("dmy", "mdy"),
    "decimal": ("point", "comma"),
    "kind": (DEPARTURE, ARRIVAL),
    "midnight": ("next-day", "same-day"),
}
CANCELLED, DIVERTED, CODESHARES, REPEATS, ELSEWHERE = KEEPABLE = (
    "cancelled",
    "diverted",
    "codeshares",
    "repeats",
    "elsewhere",
)
PREVIEW_ROWS = 20


@dataclass(frozen=True, kw_only=True)
class ScheduleOptions:
    """`date` is a day, `FIRST..LAST` or `all`. `columns` maps a field to a heading, or to "" for none.

    `keep` names the kinds of row to plan though they are no movements, or is `("all",)`.
    """

    airport: str | None = None
    date: str | datetime.date | None = None
    start: float | None = None
    until: float | None = None
    time_format: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    kind: str | None = None
    midnight: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    keep: tuple[str, ...] = ()
    is_for_several: bool = False  # files, so that a column may be in only some of them

    def __post_init__(self) -> None:
        raise_if_any(
            f"{flag(option)} must be one of {', '.join(choices)}, not {getattr(self, option)!r}"
            for option, choices in CHOICES.items()
            if getattr(self, option) not in (None, *choices)
        )
        raise_if_any(
            f"--keep must be all, or some of {', '.join(KEEPABLE)}, not {rows!r}"
            for rows in self.keep
            if rows not in (*KEEPABLE, "all")
        )

    def keeps(self, rows: str) -> bool:
        return rows in self.keep or "all" in self.keep

    def days(self) -> tuple[datetime.date, datetime.date] | None:
        """The first and last day asked for."""
        if self.date in (None, "", "all"):
            return None
        first, _, last = str(self.date).partition("..")
        try:
            return (
                datetime.date.fromisoformat(first[:10]),
                datetime.date.fromisoformat((last or first)[:10]),
            )
        except ValueError:
            raise InputError(f"--date must be YYYY-MM-DD, FIRST..LAST or all, not {self.date!r}") from None


@dataclass(frozen=True)
class Calendar:
    """What a schedule's times count from, as far as its file says, so that another can be joined to it."""

    first_day: datetime.date | None = None
    zone_s: int | None = None
    doubtful_date: str = ""  # the file's one date, if it was read as day first for want of any sign
    may_pass_midnight: bool = False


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


@dataclass(frozen=True)
class Preview:
    """The top of a table, and the heading that each field was taken from."""

    header: tuple[str, ...] = ()
    rows: tuple[Row, ...] = ()
    columns: Mapping[str, str] = field(default_factory=dict)


class AmbiguousInput(InputError):
    """Read the file again with the `ScheduleOptions` field `option` set to one of `choices`.

    For the option `columns` the choices are the headings, and the answer maps fields to them.
    """

    def __init__(
        self, problem: str, option: str, choices: Iterable[str], preview: Preview | None = None
    ) -> None:
        super().__init__(problem)
        self.option, self.choices, self.preview = option, tuple(choices), preview or Preview()

    def __reduce__(self) -> tuple[Any, ...]:
        return (type(self), (self.problems[0], self.option, self.choices, self.preview))

    def showing(self, preview: Preview) -> "AmbiguousInput":
        shown = replace(preview, rows=preview.rows[:PREVIEW_ROWS])
        return AmbiguousInput(self.problems[0], self.option, self.choices, shown)


def ask(cause: str, option: str, choices: Sequence[str]) -> AmbiguousInput:
    return AmbiguousInput(f"{cause}; settle it with {flag(option)} {listed(choices, ' | ')}", option, choices)


def left_out_notice(reason: str, rows: Iterable[int], keep: str = "") -> str:
    return f"Left out as {reason}: {listed_rows(rows)}." + (
        f" To keep them, use --keep {keep}." if keep else ""
    )


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")
