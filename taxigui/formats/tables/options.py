"""What a user may tell the reader of any table, and how the reader asks."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.tables import Row
from taxigui.messages import listed

TABLE_CHOICES = {
    "time_format": ("seconds", "hhmm", "minutes", "hours", "days"),
    "date_order": ("dmy", "mdy"),
    "decimal": ("point", "comma"),
    "drawing_unit": ("m", "ft", "us-ft", "mm", "cm", "in", "km"),
}
PREVIEW_ROWS = 20


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """`date` is a day, `FIRST..LAST` or `all`. `columns` maps a field to a heading, or to "" for none.

    A field may name its table, as `events.until` does. `remembered` holds such choices by `Preview.key`.
    With `previewed`, every table is asked about until its key is among them.
    `layers`, `drawing_unit` and `crs` are for CAD and GIS files. `layers` maps a name or pattern to a role.
    """

    date: str | datetime.date | None = None
    time_format: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    layers: Mapping[str, str] = field(default_factory=dict)
    drawing_unit: str | None = None
    crs: str | None = None
    remembered: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    previewed: frozenset[str] | None = None
    is_for_several: bool = False  # files, so that a column may be in only some of them

    def __post_init__(self) -> None:
        self._check_choices(TABLE_CHOICES)

    def _check_choices(self, allowed: Mapping[str, Sequence[str]]) -> None:
        raise_if_any(
            f"{flag(option)} must be one of {', '.join(choices)}, not {getattr(self, option)!r}"
            for option, choices in allowed.items()
            if getattr(self, option) not in (None, *choices)
        )

    @property
    def decimal_mark(self) -> str | None:
        return {"point": ".", "comma": ","}.get(self.decimal or "")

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
class Preview:
    """The top of a table, and the headings that each field is taken from, best first.

    `key` is the same for all tables of one kind with these headings.
    `doubted` are the fields that an unused column may hold.
    """

    header: tuple[str, ...] = ()
    rows: tuple[Row, ...] = ()
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    fields: tuple[str, ...] = ()
    key: str = ""
    doubted: tuple[str, ...] = ()


class AmbiguousInput(InputError):
    """Read the file again with the `TableOptions` field `option` set to one of `choices`.

    For the option `columns` the choices are the headings, and the answer maps fields to them.
    For `layers` they are the roles, the preview lists the layers, and the answer maps layers to roles.
    """

    def __init__(
        self, problem: str, option: str, choices: Iterable[str], preview: Preview | None = None
    ) -> None:
        super().__init__(problem)
        self.option, self.choices, self.preview = option, tuple(choices), preview or Preview()

    def __reduce__(self) -> tuple[Any, ...]:
        return (type(self), (self.problems[0], self.option, self.choices, self.preview))

    def showing(self, preview: Preview) -> "AmbiguousInput":
        shown = replace(preview, rows=preview.rows[:PREVIEW_ROWS], doubted=self.preview.doubted)
        return AmbiguousInput(self.problems[0], self.option, self.choices, shown)


def ask(cause: str, option: str, choices: Sequence[str]) -> AmbiguousInput:
    return AmbiguousInput(f"{cause}; settle it with {flag(option)} {listed(choices, ' | ')}", option, choices)


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")
