"""Movement tables: a row for each flight or turnaround, with its block and runway times."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from taxigui.errors import InputError
from taxigui.formats.parsing.tables import Row
from taxigui.formats.records.gathering import (
    NO_DAY,
    Remarks,
    clock_notices,
    days_among,
    flight_named,
    gathered,
)
from taxigui.formats.records.schemas import MOVEMENTS, needless_times
from taxigui.formats.records.spans import TaxiTimeColumns
from taxigui.formats.schedules.options import ScheduleOptions
from taxigui.formats.schedules.values import Names, runway_names, stand_names, wake_class_named
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.matching import match
from taxigui.formats.tables.options import ask
from taxigui.formats.tables.stamps import Stamp
from taxigui.formats.tables.values import kind_named
from taxigui.messages import counted
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules
from taxigui.model.airport_codes import codes_of
from taxigui.model.records import Record, Records
from taxigui.model.times import DAY_S

# Times beyond these are faults of recording, or say nothing about taxiing.
POSSIBLE_TAXI_S = {DEPARTURE: (120, 3 * 3600), ARRIVAL: (60, 2 * 3600)}
_ENDS = {DEPARTURE: "origin", ARRIVAL: "destination"}
NOT_JUDGED = "Kept as traffic but not compared, since the taxi time is missing, next to nothing, or hours"


def read_movements(top: Columns, network: Network, rules: Rules, options: ScheduleOptions) -> Records:
    columns = top
    if top.table.stream:  # a column may be blank at the top
        columns = match(MOVEMENTS, replace(top.table, rows=list(top.all_rows())), options, top.header_row)
    columns.settle(*needless_times(columns))
    if not columns.body:
        raise InputError("has a header but no movements")
    table = _Table(columns, network, rules, options)
    found = [movement for row in columns.body for movement in table.movements(row)]
    if not found:
        raise InputError("holds no movement that can be used", *table.remarks.notices)
    days = days_among((day for day, *_ in found), options)
    dated, seen = [], set()
    for day, row, kind, start in (movement for movement in found if movement[0] in days):
        record = table.record(row, kind, start)
        if (key := (day, record.flight)) in seen:
            table.remarks.add("Left out as repeats", f"row {row.number}")
        else:
            dated.append((day, record))
        seen.add(key)
    counts = f"Recorded times of {counted(len(dated), 'movement')}. An arrival's time is its touchdown."
    return gathered(dated, [counts, *table.notices, *table.remarks.notices], options)


def _own_codes(columns: Columns, network: Network, options: ScheduleOptions) -> set[str]:
    """This airport's codes, if the table may also give times at another."""
    is_of_kinds, rows = "kind" in columns or bool(options.kind), columns.body
    if is_of_kinds:
        places = (
            [_place(columns, row, kind_named(columns.text(row, "kind")) or options.kind)] for row in rows
        )
    elif all(field in columns for field in _ENDS.values()):
        places = ([columns.text(row, field).upper() for field in _ENDS.values()] for row in rows)
    else:
        return set()
    traffic = Counter(code for codes in places for code in set(codes) if code)
    wanted = [options.airport] if options.airport else network.codes
    if codes := {code for given in wanted for code in codes_of(given)} & traffic.keys():
        return codes
    if is_of_kinds:
        airports = {codes_of(code) for code in traffic if re.fullmatch("[A-Z]{3,4}", code)}
        if len(airports) < 2:
            return set()
    elif not options.airport and len(everywhere := {c for c, n in traffic.items() if n == len(rows)}) == 1:
        return everywhere
    elif min(columns.columns("landing"), default=math.inf) < min(columns.columns("off_block"), default=0):
        return set()  # turnarounds, which list the landing first
    raise ask("does not say which airport is this one", "airport", [c for c, _ in traffic.most_common()])


def _place(columns: Columns, row: Row, kind: str | None) -> str:
    """Return where a movement of this kind is. A lone column of airports may as well name the far end."""
    if kind and all(field in columns for field in _ENDS.values()):
        return columns.text(row, _ENDS[kind]).upper()
    return ""


class _Table:
    def __init__(self, columns: Columns, network: Network, rules: Rules, options: ScheduleOptions) -> None:
        self.columns, self.network, self.rules, self.options = columns, network, rules, options
        self.remarks = Remarks()
        self._stands, self._runways = stand_names(network), runway_names(network)
        self._codes = _own_codes(columns, network, options)
        self._spans = spans = TaxiTimeColumns(columns)
        if all(map(spans.needs_kind, spans.by_kind)) and not (
            "kind" in columns or options.kind or self._codes
        ):
            raise columns.question(
                "no column tells departures from arrivals; use --column kind=HEADING or --kind"
            )
        self.notices = [*clock_notices(spans.clock, columns), *columns.notices()]

    def movements(self, row: Row) -> Iterator[tuple[datetime.date, Row, str, Stamp]]:
        """Yield the row's movements, each with its day and its first time."""
        text, spans, place = self.columns.text, self._spans, f"row {row.number}"
        stated = kind_named(text(row, "kind")) or self.options.kind
        if self._codes and _place(self.columns, row, stated) not in ("", *self._codes):
            self.remarks.add("Left out as being at other airports", place)
            return
        if self._codes and not stated:
            ends = [kind for kind, field in _ENDS.items() if text(row, field).upper() in self._codes]
            if not ends:
                self.remarks.add("Left out as being at other airports", place)
                return
            stated = ends[0] if len(ends) == 1 else None
        # A flight's row may also give its times at the other airport.
        kinds = [kind for kind in spans.by_kind if stated in (None, kind) and spans.is_timed(row, kind)]
        if not kinds:
            self.remarks.add("Left out for want of an off-block or landing time", place)
        elif not stated and any(map(spans.needs_kind, kinds)):
            self.remarks.add("Left out as neither a departure nor an arrival", place)
            return
        for kind in kinds:
            try:
                start = spans.start(row, kind)
            except InputError:
                start = Stamp(None)
            if start.seconds is None or start.seconds > 2 * DAY_S:
                self.remarks.add("Left out for a time or date that cannot be read", place)
            elif not start.day and "date" in self.columns:
                self.remarks.add("Left out for want of a date", place)
            elif not start.seconds % DAY_S and spans.is_all_zeros(row, kind):
                self.remarks.add("Left out as cancelled or diverted, having only zeros for times", place)
            else:
                yield start.day or NO_DAY, row, kind, start

    def record(self, row: Row, kind: str, start: Stamp) -> Record:
        text = partial(self.columns.text, kind=kind)
        flight = flight_named(text(row, "id") or f"row{row.number}", kind, text(row, "type"), self.rules)
        runway = self._known(self._runways, "runway", text(row, f"{kind}_runway") or text(row, "runway"))
        if runway and not getattr(self.network.end[runway], "entries" if kind == DEPARTURE else "exits"):
            self.remarks.add("The map has no way on or off these runways, so others are assumed", runway)
            runway = ""
        flight = replace(
            flight,
            wake_class=self._wake_class(text(row, "class"), flight),
            stand=self._known(self._stands, "stand", text(row, "stand")),
            runway=runway,
            time=start.seconds or 0,
            airline=text(row, "airline") or flight.airline,
            tail=text(row, "tail"),
        )
        taxi_s, (least, most) = self._spans.taxi_s(row, kind, start), POSSIBLE_TAXI_S[kind]
        if taxi_s is None or not least <= taxi_s <= most:
            self.remarks.add(NOT_JUDGED, f"row {row.number}")
            taxi_s = None
        return Record(flight, taxi_s)

    def _known(self, names: Names, what: str, text: str) -> str:
        found = names.matches(text) if text else [""]
        if len(found) != 1:
            self.remarks.add(f"Movements whose {what} is not on the map, so that one is assumed", text)
        return found[0] if len(found) == 1 else ""

    def _wake_class(self, text: str, flight: Flight) -> str:
        try:
            if text and not flight.type:
                return wake_class_named(text, self.rules.wake_table(flight), "small")
        except InputError:
            self.remarks.add(f"Unknown wake classes, taken as {flight.wake_class}", text)
        return flight.wake_class
