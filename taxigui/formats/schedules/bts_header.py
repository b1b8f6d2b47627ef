"""Recognising BTS on-time data in both of its header styles, and reading its cells."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import islice

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.tables import Row, plain, stream_rows
from taxigui.formats.schedules.stamps import hhmm_seconds, parse_stamp
from taxigui.formats.schedules.times import TimeReader
from taxigui.formats.schedules.values import is_blank
from taxigui.model.times import DAY_S

# Also as nycflights13 and other well-known extracts rename the columns.
_SYNONYMS = {
    "flightdate": "fldate date flightday",
    "dayofmonth": "day dayofmo",
    "carrier": "uniquecarrier opuniquecarrier reportingairline opcarrier operatingairline mktuniquecarrier "
    "iatacodeoperatingairline iatacodereportingairline carriercode airlinecode airline",
    "flightnum": "opcarrierflnum flnum flightnumberreportingairline "
    "flightnumberoperatingairline flightnumber flight flnumber mktcarrierflnum",
    "tailnum": "tailnumber",
    "origin": "originairport",
    "dest": "destinationairport destination destairport",
    "deptime": "departuretime",
    "arrtime": "arrivaltime",
    "crsdeptime": "scheddeptime scheduleddeparture",
    "crsarrtime": "schedarrtime scheduledarrival",
    "depdelay": "departuredelay",
    "actualelapsedtime": "elapsedtime",
    "cancelled": "canceled",
    "cancellationcode": "cancellationreason",
}
_TELLTALES = {"taxiin", "taxiout", "crsdeptime", "crsarrtime", "wheelson", "depdelay"}
_RENAMED_TELLTALES = {"taxiin", "taxiout", "wheelson"}
_LONGEST_MINUTES = 30 * 24 * 60
_PLACES = {"stand", "gate", "runway", "rwy"}  # which no BTS file has


@dataclass(frozen=True)
class Header:
    row: Row
    position: Mapping[str, int]

    def text(self, row: Row, name: str) -> str:
        text = row.cell(self.position.get(name))
        return "" if is_blank(text) else text

    def fault(self, row: Row, name: str, cause: str) -> InputError:
        heading = self.row.cell(self.position.get(name)) or name
        return InputError(f"row {row.number}, column {heading}: {self.text(row, name)!r} is not {cause}")

    def number(self, row: Row, name: str) -> float | None:
        number = parse_number(text := self.text(row, name))
        if text and number is None:
            raise self.fault(row, name, "a number")
        return number

    def duration_s(self, row: Row, name: str) -> float | None:
        if (minutes := self.number(row, name)) is None:
            return None
        if not (0 if name == "taxiin" else -_LONGEST_MINUTES) <= minutes <= _LONGEST_MINUTES:
            raise self.fault(row, name, "a possible number of minutes")
        return minutes * 60

    def clock_s(self, row: Row, name: str) -> float | None:
        if not (text := self.text(row, name)):
            return None
        try:
            number = parse_number(text)
            seconds = parse_stamp(text).seconds if number is None else hhmm_seconds(int(number))
        except InputError:
            seconds = None
        if seconds is None or seconds > DAY_S or (number or 0) % 1:
            raise self.fault(row, name, "a clock time written as HHMM")
        return seconds

    def is_set(self, row: Row, name: str) -> bool:
        return self.text(row, name).lower().startswith(("1", "t", "y"))

    @property
    def has_years(self) -> bool:
        return "flightdate" in self.position or {"year", "month", "dayofmonth"} <= self.position.keys()

    @property
    def has_days(self) -> bool:
        return bool({"flightdate", "dayofmonth"} & self.position.keys())

    def day(self, row: Row, usual: datetime.date) -> datetime.date:
        """What the file leaves out of the date is as in `usual`."""
        if text := self.text(row, "flightdate"):
            try:
                return _day(text)
            except InputError:
                raise self.fault(row, "flightdate", "a date") from None
        if "dayofmonth" not in self.position:
            return usual
        parts = [
            self.number(row, name) if name in self.position else instead
            for name, instead in (("year", usual.year), ("month", usual.month), ("dayofmonth", 1))
        ]
        try:
            return datetime.date(*(int(part or 0) for part in parts))
        except (ValueError, OverflowError):
            given = "-".join(self.text(row, name) or "?" for name in ("year", "month", "dayofmonth"))
            raise InputError(
                f"row {row.number}, columns Year, Month, DayofMonth: {given} is not a date"
            ) from None


@cache
def _day(text: str) -> datetime.date:
    return TimeReader("days", ".", "mdy").read_day(text)


def find_header(path: PathLike) -> Header | None:
    """The header, if this is a BTS file."""
    for row in islice(stream_rows(path), 20):
        position = {plain(cell): index for index, cell in enumerate(row.cells)}
        is_plain = {"origin", "dest"} <= position.keys() and _TELLTALES & position.keys()
        if (is_plain or position.keys() >= _RENAMED_TELLTALES) and not _PLACES & position.keys():
            for name, others in _SYNONYMS.items():
                if found := [position[other] for other in (name, *others.split()) if other in position]:
                    position[name] = found[0]
            if "flightdate" not in position and "dayofmonth" not in position and "timehour" in position:
                position["flightdate"] = position["timehour"]
            return Header(row, position) if {"origin", "dest"} <= position.keys() else None
    return None
