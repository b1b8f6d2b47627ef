"""Movement tables: a row for each flight or turnaround, with its block and runway times."""

import datetime
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.numbers import decimal_mark
from taxigui.formats.parsing.tables import Row
from taxigui.formats.records.gathering import NO_DAY, Remarks, days_among, flight_named, gathered
from taxigui.formats.records.headings import PAIRS, Headings
from taxigui.formats.schedules.airport_codes import codes_of
from taxigui.formats.schedules.options import ScheduleOptions, ask
from taxigui.formats.schedules.stamps import Stamp
from taxigui.formats.schedules.times import TimeReader, date_order, number_format, stated_order
from taxigui.formats.schedules.values import Names, kind_named, runway_names, stand_names, wake_class_named
from taxigui.messages import counted
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules
from taxigui.model.records import Record, Records
from taxigui.model.times import DAY_S

# Times beyond these are faults of recording, or say nothing about taxiing.
POSSIBLE_TAXI_S = {DEPARTURE: (120, 3 * 3600), ARRIVAL: (60, 2 * 3600)}
_ENDS = {DEPARTURE: "origin", ARRIVAL: "destination"}
NOT_JUDGED = "Kept as traffic but not compared, since the taxi time is missing, next to nothing, or hours"


def read_movements(
    path: PathLike, headings: Headings, network: Network, rules: Rules, options: ScheduleOptions
) -> Records:
    rows = list(headings.body(path))
    if not rows:
        raise InputError("has a header but no movements")
    table = _Table(headings, rows, network, rules, options)
    found = [movement for row in rows for movement in table.movements(row)]
    if not found:
        raise InputError("holds no movement that can be used", *table.remarks.notices)
    days = days_among((day for day, *_ in found), options)
    dated, seen = [], set()
    for day, row, kind, start, last in (movement for movement in found if movement[0] in days):
        record = table.record(row, kind, day, start, last)
        if (key := (day, record.flight)) in seen:
            table.remarks.add("Left out as repeats", f"row {row.number}")
        else:
            dated.append((day, record))
        seen.add(key)
    counts = f"Recorded times of {counted(len(dated), 'movement')}. An arrival's time is its touchdown."
    return gathered(dated, [counts, *table.remarks.notices], options)


def _own_codes(
    headings: Headings, rows: Sequence[Row], network: Network, options: ScheduleOptions
) -> set[str]:
    """This airport's codes, if the rows are trips and so also give times at another."""
    if "kind" in headings or options.kind or not all(field in headings for field in _ENDS.values()):
        return set()
    traffic = Counter(
        code for row in rows for code in {headings.text(row, f).upper() for f in _ENDS.values()}
    )
    wanted = [options.airport] if options.airport else network.codes
    if codes := {code for given in wanted for code in codes_of(given)} & traffic.keys():
        return codes
    if not options.airport and len(everywhere := {c for c, n in traffic.items() if n == len(rows)}) == 1:
        return everywhere
    if headings.position.get("landing", math.inf) < headings.position.get("off_block", 0):
        return set()  # turnarounds, which list the landing first
    raise ask("does not say which airport is this one", "airport", [c for c, _ in traffic.most_common() if c])


class _Table:
    def __init__(
        self,
        headings: Headings,
        rows: Sequence[Row],
        network: Network,
        rules: Rules,
        options: ScheduleOptions,
    ) -> None:
        self.headings, self.network, self.rules, self.options = headings, network, rules, options
        self.remarks = Remarks()
        self._stands, self._runways = stand_names(network), runway_names(network)
        self._pairs = [pair for pair in PAIRS if pair[0] in headings]
        self._pairs = self._pairs[:-1] if len(self._pairs) > 1 and "start" in headings else self._pairs
        self._codes = _own_codes(headings, rows, network, options)
        if self._pairs == [PAIRS[-1]] and "kind" not in headings and not (options.kind or self._codes):
            raise InputError("no column tells departures from arrivals; use --column kind=HEADING or --kind")
        cells = list({headings.text(row, first): 0 for row in rows for first, _ in self._pairs})
        decimal = {"point": ".", "comma": ","}.get(options.decimal or "") or decimal_mark(cells, ",") or "."
        heading = headings.heading(self._pairs[0][0])
        unit = options.time_format or number_format(cells, heading, decimal, native=False)[0]
        dates = list({headings.text(row, "date") for row in rows})
        order = options.date_order or stated_order(headings.row.cells) or date_order(cells + dates, options)
        self._times = TimeReader(unit, decimal, order)
        self._days: dict[str, datetime.date] = {"": NO_DAY}

    def movements(self, row: Row) -> Iterator[tuple[datetime.date, Row, str, Stamp, str]]:
        """Each with its day, its first time, and the field of its last."""
        text, place = self.headings.text, f"row {row.number}"
        stated = kind_named(text(row, "kind")) or self.options.kind
        if self._codes and not stated:
            ends = [kind for kind, field in _ENDS.items() if text(row, field).upper() in self._codes]
            if not ends:
                self.remarks.add("Left out as being at other airports", place)
                return
            stated = ends[0] if len(ends) == 1 else None
        kinds = {"off_block": DEPARTURE, "landing": ARRIVAL, "start": stated}
        # A flight's row may also give its times at the other airport.
        pairs = [pair for pair in self._pairs if text(row, pair[0]) and stated in (None, kinds[pair[0]])]
        if not pairs:
            self.remarks.add("Left out for want of an off-block or landing time", place)
        for first, last in pairs:
            try:
                start = self._times.read(text(row, first))
                day = start.day or self._day(text(row, "date"))
            except InputError:
                start = Stamp(None)
            if start.seconds is None or start.seconds > 2 * DAY_S:
                self.remarks.add("Left out for a time or date that cannot be read", place)
            elif day == NO_DAY and "date" in self.headings:
                self.remarks.add("Left out for want of a date", place)
            elif kind := kinds[first]:
                yield day, row, kind, start, last
            else:
                self.remarks.add("Left out as neither a departure nor an arrival", place)

    def record(self, row: Row, kind: str, day: datetime.date, start: Stamp, last: str) -> Record:
        text = self.headings.text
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
        taxi_s, (least, most) = self._taxi_s(start._replace(day=day), text(row, last)), POSSIBLE_TAXI_S[kind]
        if taxi_s is None or not least <= taxi_s <= most:
            self.remarks.add(NOT_JUDGED, f"row {row.number}")
            taxi_s = None
        return Record(flight, taxi_s)

    def _day(self, text: str) -> datetime.date:
        if text not in self._days:
            self._days[text] = self._times.read_day(text)
        return self._days[text]

    def _taxi_s(self, start: Stamp, text: str) -> float | None:
        try:
            end = self._times.read(text)
        except InputError:
            return None
        if end.seconds is None:
            return None
        seconds = end.seconds - (start.seconds or 0)
        if end.zone_s is not None and start.zone_s is not None:
            seconds -= end.zone_s - start.zone_s
        if end.day and start.day and start.day != NO_DAY:
            return seconds + (end.day - start.day).days * DAY_S
        return seconds % DAY_S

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
