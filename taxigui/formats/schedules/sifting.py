"""Of a very long table of flights, only the rows of this airport and of the days asked for."""

import datetime
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice

from taxigui.errors import InputError
from taxigui.formats.parsing.tables import Row, Table
from taxigui.formats.schedules.options import ELSEWHERE, NoFlightsThen, ScheduleOptions
from taxigui.formats.schedules.schema import SCHEDULE
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import match
from taxigui.formats.tables.stamps import leading_pair
from taxigui.formats.tables.times import TimeReader, date_order, stated_order
from taxigui.formats.tables.values import hold_dates, is_unix_time, mostly, number_in
from taxigui.model import Network, limits
from taxigui.model.airport_codes import codes_of

LONG_ROWS = 50_000
_MARGIN = datetime.timedelta(2)  # a flight may land two days after the date that its row gives
_CLOCK = re.compile(r"[ T]+\d\d?:\d\d.*")
SIFTED = "The file is long, so rows that are plainly of other airports or days were passed over unread."


def is_long(table: Table) -> bool:
    return table.stream is not None and any(islice(table.stream(""), LONG_ROWS, None))


def sifted(table: Table, network: Network, options: ScheduleOptions) -> tuple[Table, ScheduleOptions]:
    """Keep the rows of a long table that are near the airport and days asked for.

    The options come back with the order of dates, which the rows that are kept may not show.
    """
    columns, rows, pairs = match(SCHEDULE, table, options), list[Row](), dict[object, str]()
    is_then = _day_test(columns, options, pairs)
    for row in _at_airport(columns, network, options):
        if is_then(row):
            rows.append(row)
            try:
                limits.SCHEDULE_ROWS.check(len(rows))
            except InputError as error:
                raise InputError(f"{error}; choose some with --date and --airport") from None
    if not rows:
        raise NoFlightsThen(f"has no flights on {options.date}")
    if pairs and not (options.date_order or stated_order(columns.header)):
        options = replace(options, date_order=date_order(list(pairs.values()), options))
    top = [row for row in table.rows if row.number <= columns.header_row.number]
    return replace(table, rows=top + rows, stream=None), options


def _at_airport(columns: Columns, network: Network, options: ScheduleOptions) -> Iterator[Row]:
    if "origin" in columns and "destination" in columns and not options.keeps(ELSEWHERE):
        ends = [*columns.columns("origin"), *columns.columns("destination")]
        given = [options.airport] if options.airport else network.codes
        # The shortest first, since IAH is in KIAH too.
        for code in sorted(
            {code for each in given for code in codes_of(each)}, key=lambda code: (len(code), code)
        ):
            rows = (
                row for row in columns.all_rows(code) if any(code in row.cell(end).upper() for end in ends)
            )
            if first := next(rows, None):
                return chain([first], rows)
    return columns.all_rows()


def _day_test(columns: Columns, options: ScheduleOptions, pairs: dict[object, str]) -> Callable[[Row], bool]:
    """Return a test of whether a row is near the days asked for.

    A row whose day cannot be told is kept. `pairs` gathers the dates that may be either way round.
    """
    if not (asked := options.days()):
        return lambda row: True
    first, last = asked[0].toordinal() - _MARGIN.days, asked[1].toordinal() + _MARGIN.days
    readers = [TimeReader("days", ".", order) for order in ("dmy", "mdy")]

    @lru_cache(maxsize=4096)
    def is_near(text: str) -> bool | None:
        if pair := leading_pair(text):
            pairs[pair] = text
        days = [day.toordinal() for reader in readers if (day := _day_in(text, reader))]
        return any(first <= day <= last for day in days) if days else None

    def in_cells(row: Row) -> bool:
        said = {is_near(_CLOCK.sub("", row.cell(index))) for index in dated}
        return True in said or False not in said

    def in_parts(row: Row) -> bool:
        numbers = (number_in(columns.cell(row, part)) for part in ("year", "month", "day"))
        return is_near("-".join(f"{number or 0:.0f}" for number in numbers)) is not False

    dated = [*columns.columns("date"), *(i for i in columns.time_columns() if _is_dated(columns, i))]
    return in_cells if dated else in_parts


def _is_dated(columns: Columns, index: int) -> bool:
    cells = [cell for row in columns.body if (cell := row.cell(index))]
    return (hold_dates(cells) and not mostly(cells, str.isdigit)) or mostly(cells, is_unix_time)


def _day_in(text: str, reader: TimeReader) -> datetime.date | None:
    try:
        return reader.read(text).day if is_unix_time(text) else reader.read_day(text)
    except InputError:
        return None
