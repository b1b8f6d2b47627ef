"""The flight legs of an IATA SSIM file (chapter 7) as the rows of a timetable, in local times."""

import datetime
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.text import stream_text

HEADER = (
    *("Flight", "Airline", "Origin", "Destination", "STD", "STA", "Equipment", "Service type"),
    *("Days of operation", "Valid from", "Valid until", "Operating", "Operating flight"),
)
_WIDTH, _DAY_MIN = 200, 1440
_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"
_OPEN = "00XXX00"
_OPERATIONAL_LEG = "050"  # the data element by which a marketing flight names the one that is flown
_MOST_FORTNIGHTS_DAYS = 800
_LEG = re.compile(
    r"3(?P<suffix>.)(?P<airline>...)(?P<number>[ \d]{3}\d).{4}(?P<service>.)(?P<first>.{7})(?P<last>.{7})"
    r"(?P<days>[1 ][2 ][3 ][4 ][5 ][6 ][7 ])(?P<rate>.)"
    r"(?P<origin>...).{4}(?P<leaves>\d{4})(?P<origin_zone>[+-]\d{4}).."
    r"(?P<goal>...)(?P<arrives>\d{4}).{4}(?P<goal_zone>[+-]\d{4})..(?P<equipment>...).{73}(?P<disclosure>.)"
)


def ssim_rows(path: PathLike, containing: str) -> Iterator[tuple[int, Sequence[str]]]:
    """Yield each leg with the number of its record.

    Times are the aircraft's, and not those told to passengers.
    """
    yield 0, HEADER
    mode, kind, has_header, rows = "", "", False, list[tuple[int, list[str]]]()
    for number, record in _records(path):
        kind, has_header = record[0], has_header or record[0] == "1"
        if kind == "4" and record[30:33] == _OPERATIONAL_LEG:
            flight = record[39:42].strip() + record[42:47].strip().lstrip("0")
            for _, cells in rows:
                cells[-2:] = "N", flight
        elif kind != "4":
            yield from rows
            rows = []
        if kind == "2":
            mode = record[1]
        elif kind == "3" and containing in record:
            try:
                rows = [(number, cells) for cells in _leg(record, mode)]
            except InputError as error:
                raise error.within(f"record {number}") from None
        elif kind not in "1345":
            raise InputError(f"record {number}: is of no SSIM type; each begins with 1 to 5")
    yield from rows
    if has_header and kind != "5":
        raise InputError("is an SSIM schedule that is cut short: its trailer record is missing")


def _records(path: PathLike) -> Iterator[tuple[int, str]]:
    """Records of zeros only fill a block. Some files have no line ends."""
    with stream_text(path) as stream:
        lines = (line.rstrip("\n\x1a") for line in stream)
        records = (line[at : at + _WIDTH] for line in lines for at in range(0, len(line), _WIDTH))
        yield from ((n, record.ljust(_WIDTH)) for n, record in enumerate(records, 1) if record.strip("0 "))


def _leg(record: str, mode: str) -> Iterator[list[str]]:
    if mode not in ("U", "L"):
        raise InputError("no SSIM carrier record before it says whether times are UTC (2U) or local (2L)")
    if not (leg := _LEG.match(record)):
        raise InputError("is no SSIM flight leg: its number, days, times or UTC offsets are out of place")
    leaves, arrives, here, there = (
        _minutes(leg[key]) for key in ("leaves", "arrives", "origin_zone", "goal_zone")
    )
    if mode == "U":
        leaves, arrives = leaves + here, arrives + there
    # No leg lasts a day, so its length needs no date variation, which many files leave blank.
    trip = ((arrives - there) - (leaves - here)) % _DAY_MIN
    shift, leaves = divmod(leaves, _DAY_MIN)
    later, arrives = divmod(leaves + trip + there - here, _DAY_MIN)
    airline = leg["airline"].strip()
    cells = [f"{airline}{int(leg['number'])}{leg['suffix'].strip()}", airline, leg["origin"], leg["goal"]]
    cells += [_clock(leaves), _clock(arrives) + f"+{later}" * (later > 0), leg["equipment"], leg["service"]]
    weekdays = sorted((int(day) - 1 + shift) % 7 + 1 for day in leg["days"].replace(" ", ""))
    days = "".join(str(day) if day in weekdays else "." for day in range(1, 8))
    first, last = (_date(leg[end], shift) for end in ("first", "last"))
    for begin, end in _fortnights(first, last, weekdays) if leg["rate"] == "2" else [(first, last)]:
        yield [*cells, days, str(begin or ""), str(end or ""), "N" if leg["disclosure"] in "LZ" else "Y", ""]


def _fortnights(
    first: datetime.date | None, last: datetime.date | None, weekdays: Sequence[int]
) -> list[tuple[datetime.date, datetime.date]]:
    """The first seven days from the first flight, and every second seven after them."""
    if not (first and last) or (last - first).days > _MOST_FORTNIGHTS_DAYS:
        raise InputError("a fortnightly flight needs a first and a last day, within two years")
    first += datetime.timedelta(min(((day - first.isoweekday()) % 7 for day in weekdays), default=0))
    starts = (first + datetime.timedelta(step) for step in range(0, (last - first).days + 1, 14))
    return [(start, min(last, start + datetime.timedelta(6))) for start in starts]


def _minutes(hhmm: str) -> int:
    hours, minutes = int(hhmm[-4:-2]), int(hhmm[-2:])
    if hours > 24 or minutes > 59:
        raise InputError(f"{hhmm!r} is not a time on the clock")
    return (hours * 60 + minutes) * (-1 if hhmm[0] == "-" else 1)


def _clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


@lru_cache(maxsize=4096)
def _date(text: str, shift: int) -> datetime.date | None:
    try:
        if text == _OPEN:
            return None
        day = datetime.date(2000 + int(text[5:]), _MONTHS.split().index(text[2:5].upper()) + 1, int(text[:2]))
    except ValueError:
        raise InputError(f"{text!r} is not a date such as 30MAR25") from None
    return day + datetime.timedelta(shift)
