"""The flights that one row of a schedule describes."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.tables import Row
from taxigui.formats.schedules import values
from taxigui.formats.schedules.columns import Layout
from taxigui.formats.schedules.stamps import Stamp
from taxigui.formats.schedules.times import TimeReader
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules
from taxigui.model.aircraft import aircraft_type, names_a_family
from taxigui.model.scenario import flight_problems
from taxigui.model.validation import number_problems
from taxigui.model.wake import usual_class

_T = TypeVar("_T")
_NUMBER_RANGES = {"weight": (0.001, 1000), "wingspan_m": (1, 120)}


@dataclass(frozen=True)
class Entry:
    """A flight whose times are still as written, since the first day is known only from all rows."""

    row: int
    flight: Flight
    time: Stamp
    time_heading: str
    ctot: Stamp | None


class RowReader:
    """Gathers the `problems` of all rows, and under each remark in `remarks` the rows that it applies to."""

    def __init__(
        self, layout: Layout, network: Network, rules: Rules, times: TimeReader, kind: str, codes: set[str]
    ) -> None:
        self.layout, self.network, self.rules, self.times = layout, network, rules, times
        self.problems: list[tuple[int, str]] = []
        self.remarks: dict[str, list[int]] = defaultdict(list)
        self._only_kind, self._codes = kind, codes
        self._stands, self._runways = values.stand_names(network), values.runway_names(network)
        self._ends_at: dict[str, dict[str, list[str]]] = {DEPARTURE: {}, ARRIVAL: {}}
        for end in network.end.values():
            for kind, nodes in ((DEPARTURE, end.entries), (ARRIVAL, end.exits)):
                for node in nodes:
                    self._ends_at[kind].setdefault(node, []).append(end.id)
        self._nodes = {kind: values.node_names(ends) for kind, ends in self._ends_at.items()}
        # Origins and destinations are nodes in the thesis's files, and other airports in most.
        self._has_nodes = "stand" not in layout and any(
            self._stands.matches(layout.cell(row, field)) or layout.cell(row, field) in network.node
            for row in layout.body[:50]
            for field in ("origin", "destination")
        )
        letters = {layout.cell(row, "class").upper() for row in layout.body}
        self._letter_l = "small" if letters & {"M", "J"} and "S" not in letters else "large"
        self._is_l_doubtful = not letters & {"M", "J", "S"}

    def entries(self, row: Row) -> Iterator[Entry]:
        if "kind" in self.layout and self._text(row, "kind").lower() in ("tow", "towing", "other"):
            self.remarks["Left out, since tows are not planned"].append(row.number)
            return
        kinds = self._kinds(row)
        # A row whose kind is at fault is read on, so that its other faults are told too.
        for kind in kinds or [""]:
            known = len(self.problems)
            time, heading = self._time(row, kind)
            flight = self._flight(row, kind, is_turnaround=len(kinds) > 1)
            ctot = self._parsed(row, "ctot", self.times.read) if len(kinds) < 2 or kind == DEPARTURE else None
            if kind and time and len(self.problems) == known:
                yield Entry(row.number, flight, time, heading, ctot)

    def report(self, row: int, heading: str, cause: str) -> None:
        self.problems.append((row, f"row {row}, column {heading}: {cause}"))

    def _text(self, row: Row, field: str) -> str:
        text = self.layout.cell(row, field)
        return "" if values.is_blank(text) else text

    def _parsed(self, row: Row, field: str, parse: Callable[[str], _T]) -> _T | None:
        try:
            return parse(text) if (text := self._text(row, field)) else None
        except InputError as error:
            self.report(row.number, self.layout.heading(field), str(error))
            return None

    def _kinds(self, row: Row) -> list[str]:
        if text := self._text(row, "kind"):
            if kind := values.kind_named(text):
                return [kind]
            self.report(row.number, self.layout.heading("kind"), f"{text!r} is neither departure nor arrival")
            return []
        if self._only_kind:
            return [self._only_kind]
        for field, kind in (("origin", DEPARTURE), ("destination", ARRIVAL)):
            place = self._text(row, field)
            if self._stands.matches(place) if self._has_nodes else place.upper() in self._codes:
                return [kind]
        timed = [kind for kind in (ARRIVAL, DEPARTURE) if self._time_column(row, f"{kind}_time") is not None]
        is_between_airports = self._text(row, "origin") and self._text(row, "destination")
        if len(timed) == 1 or (timed and not is_between_airports):
            return timed
        if is_between_airports:
            wanted = "a stand" if self._has_nodes else "this airport, whose code --airport gives"
            self.report(row.number, self.layout.heading("origin"), f"neither end of the flight is {wanted}")
        elif "kind" in self.layout:
            self.report(row.number, self.layout.heading("kind"), "is blank; write departure or arrival")
        elif self._time_column(row, "time") is not None:  # a row with no time is told so instead
            field = next((field for field in ("origin", "destination") if field in self.layout), "time")
            cause = "does not tell a departure from an arrival; use --column kind=HEADING or --kind"
            self.report(row.number, self.layout.heading(field), cause)
        return []

    def _time_column(self, row: Row, *fields: str) -> int | None:
        columns = (index for field in fields for index in self.layout.candidates.get(field, ()))
        return next((index for index in columns if not values.is_blank(row.cell(index))), None)

    def _time(self, row: Row, kind: str) -> tuple[Stamp | None, str]:
        fields = ["time", *(f"{k}_time" for k in (DEPARTURE, ARRIVAL) if kind in (k, ""))]
        if not any(field in self.layout for field in fields):  # one column, such as STD, serves both kinds
            fields = [f"{DEPARTURE}_time", f"{ARRIVAL}_time"]
        column = self._time_column(row, *fields)
        heading = self.layout.heading(next(field for field in fields if field in self.layout))
        if column is None:
            self.report(row.number, heading, "gives no time")
            return None, heading
        heading, day = self.layout.header[column], self._parsed(row, "date", self.times.read_day)
        try:
            stamp = self.times.read(row.cell(column))
        except InputError as error:
            self.report(row.number, heading, str(error))
            return None, heading
        return stamp._replace(day=stamp.day or day), heading

    def _flight(self, row: Row, kind: str, *, is_turnaround: bool) -> Flight:
        name = self.layout.cell(row, "id")
        if "version" not in self.layout:
            name = re.sub(r"^(\d+)\.0$", r"\1", name)  # a data frame's way with whole numbers
        if "id" in self.layout and not name:
            self.report(row.number, self.layout.heading("id"), "is blank")
        stand, runway = self._places(row, kind)
        flight = Flight(
            name or f"{kind[:1].upper()}{row.number}",
            kind or DEPARTURE,
            self._wake_class(row, kind),
            stand,
            runway,
            0,
            weight=self._number(row, "weight") or 1.0,
            airline=self.layout.cell(row, "airline"),
            type=self._text(row, "type") or self._type_in_class_column(row),
            tail=self._text(row, "tail") or (f"row {row.number}" if is_turnaround else ""),
            wingspan_m=self._number(row, "wingspan_m"),
        )
        for field, cause in flight_problems(flight, self.network, self.rules) if kind else ():
            self.report(row.number, self.layout.heading(field), cause)
        return flight

    def _number(self, row: Row, field: str) -> float | None:
        def parse(text: str) -> float | None:
            number = parse_number(text, self.times.decimal)
            raise_if_any(number_problems(field, text if number is None else number, *_NUMBER_RANGES[field]))
            return number

        return self._parsed(row, field, parse)

    def _type_in_class_column(self, row: Row) -> str:
        text = self._text(row, "class")
        return text if len(text) > 2 and "757" not in text and aircraft_type(text) else ""

    def _remark_on_type(self, row: Row) -> None:
        text = self._text(row, "type") or self._type_in_class_column(row)
        aircraft = aircraft_type(text)
        if aircraft and names_a_family(text):
            self.remarks[f"Type {text} could be several models, and was taken as {aircraft.code}"].append(
                row.number
            )
        elif text and not aircraft and self._text(row, "class"):
            self.remarks[f"Type {text} is not known, so it gives no size or fuel flow"].append(row.number)

    def _wake_class(self, row: Row, kind: str) -> str:
        table = self.rules.arrival_wake_s if kind == ARRIVAL else self.rules.departure_wake_s
        usual = usual_class(table)
        self._remark_on_type(row)
        if text := self._text(row, "class"):
            if text.upper() == "L" and self._is_l_doubtful and "L" not in table:
                self.remarks["Class L was read as large; for ICAO's light use --wake icao"].append(row.number)
            found = self._parsed(row, "class", lambda t: values.wake_class_named(t, table, self._letter_l))
            return found or usual
        if aircraft := aircraft_type(text := self._text(row, "type")):
            return aircraft.wake_class(table)
        cause = f"type {text} is not known" if text else "neither class nor type is given"
        self.remarks[f"Wake class {usual} was assumed, since {cause}"].append(row.number)
        return usual

    def _places(self, row: Row, kind: str) -> tuple[str, str]:
        runway = self._parsed(row, "runway", self._runways.find) or ""
        if not (self._has_nodes and kind):
            return self._parsed(row, "stand", self._stands.find) or "", runway
        at_stand, at_runway = ("origin", "destination") if kind == DEPARTURE else ("destination", "origin")
        stand = self._parsed(row, at_stand, self._stands.find) or ""
        return stand, runway or self._parsed(row, at_runway, lambda text: self._end_at(text, kind)) or ""

    def _end_at(self, text: str, kind: str) -> str:
        nodes = self._nodes[kind].matches(text)
        ends = [end for node in nodes for end in self._ends_at[kind][node]] or self._runways.matches(text)
        if not ends:
            use = "entry" if kind == DEPARTURE else "exit"
            raise InputError(f"{text!r} is neither a runway nor a runway's {use} node")
        if len(ends) > 1:
            raise InputError(f"node {text!r} serves runways {' and '.join(ends)}; write the runway instead")
        return ends[0]
