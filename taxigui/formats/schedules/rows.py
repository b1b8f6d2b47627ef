"""The flights that one row of a schedule describes."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.tables import Row
from taxigui.formats.schedules import values
from taxigui.formats.schedules.columns import ScheduleColumns
from taxigui.formats.schedules.directions import Directions
from taxigui.formats.schedules.entry import ScheduleEntry
from taxigui.formats.schedules.marks import Marks
from taxigui.formats.schedules.options import DIVERTED, ELSEWHERE, ScheduleOptions
from taxigui.formats.schedules.row_aircraft import RowAircraft
from taxigui.formats.schedules.row_times import RowTimes
from taxigui.formats.schedules.runway_nodes import RunwayNodes
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.days import CellFault
from taxigui.formats.tables.schema import USUAL
from taxigui.formats.tables.stamps import Stamp
from taxigui.formats.tables.values import is_blank
from taxigui.model import ARRIVAL, DEPARTURE, TOW, Flight, Network, Rules
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.scenario import flight_problems
from taxigui.model.validation import number_problems

_T = TypeVar("_T")
_TOWS = ("tow", "towing", "towed", "other")
_NUMBER_RANGES = {"bearing_deg": (0, 360), "weight": (0.001, 1000), "wingspan_m": (1, 120)}


class RowReader:
    """Gathers the `problems` of all rows, and under each remark in `remarks` the rows that it applies to."""

    def __init__(
        self,
        layout: ScheduleColumns,
        network: Network,
        rules: Rules,
        clock: Clock,
        directions: Directions,
        options: ScheduleOptions,
    ) -> None:
        self.layout, self.network, self.rules, self.clock = layout, network, rules, clock
        self.problems: list[tuple[int, str]] = []
        self.remarks: dict[str, list[int]] = defaultdict(list)
        self.left_out: dict[str, list[int]] = defaultdict(list)  # by what `--keep` calls them
        self.row_times = RowTimes(layout, clock, directions, options, self._remark)
        self._directions, self._options, self._marks = directions, options, Marks(layout)
        self._stands, self._runways = values.stand_names(network), values.runway_names(network)
        self._runway_nodes, self._aircraft = RunwayNodes(network), RowAircraft(layout, self._remark)

    def entries(self, row: Row) -> Iterator[ScheduleEntry]:
        if self.layout.text(row, "kind").lower() in _TOWS:
            yield from self._tow(row)
            return
        if self._directions.is_elsewhere(row) and not self._options.keeps(ELSEWHERE):
            self.left_out[ELSEWHERE].append(row.number)
            return
        faults: list[tuple[int, str, str]] = []
        kinds = self._directions.kinds(row, lambda *fault: faults.append(fault))
        # A row whose kind is at fault is read on, so that its other faults are told too.
        for kind in kinds or [""]:
            if self._is_movement(row, kind):
                for fault in faults:
                    self.report(*fault)
                yield from self._entry(row, kind, is_visit=len(kinds) > 1)

    def report(self, row: int, heading: str, cause: str) -> None:
        self.problems.append((row, f"row {row}, column {heading}: {cause}"))

    def _remark(self, remark: str, row: Row) -> None:
        self.remarks[remark].append(row.number)

    def _tow(self, row: Row) -> Iterator[ScheduleEntry]:
        """Read a tow as a departure is read, and add the stand that it goes to."""
        field = "destination" if self._directions.has_nodes else "to_stand"
        if TOW not in self.rules.kinds:
            self._remark("Left out, since tows are not planned in the classic profile", row)
        elif field not in self.layout:
            self._remark("Left out as tows, since no column gives their to_stand", row)
        elif self._is_movement(row, DEPARTURE):
            known, goal = len(self.problems), self._parsed(row, field, "", self._stands.find) or ""
            for entry in self._entry(row, TOW, is_visit=False) if len(self.problems) == known else ():
                try:
                    yield replace(
                        entry,
                        flight=replace(
                            entry.flight, kind=TOW, to_stand=goal, fix="", bearing_deg=None, destination=""
                        ),
                    )
                except InputError as error:
                    self.report(row.number, self.layout.heading(field), str(error))

    def _is_movement(self, row: Row, kind: str) -> bool:
        is_away = kind == ARRIVAL and self._directions.is_diverted_away(row)
        if not (fate := self._marks.fate(row, kind) or DIVERTED * is_away):
            return True
        if fate == DIVERTED and kind == DEPARTURE:
            self._remark("Planned though diverted, since they took off from here", row)
        elif not self._options.keeps(fate):
            self.left_out[fate].append(row.number)
            return False
        if self.row_times.column(row, kind) is None:
            self._remark(f"Left out as {fate}, with no time", row)
            return False
        return True

    def _entry(self, row: Row, kind: str, *, is_visit: bool) -> Iterator[ScheduleEntry]:
        known, is_tow = len(self.problems), kind == TOW
        kind = DEPARTURE if is_tow else kind
        times = self._times(row, kind, is_visit)
        is_turnaround = is_visit and not self._directions.is_trip(row)
        flight = self._flight(row, kind, is_turnaround=is_turnaround)
        # In a row for an arrival and a departure, these are the departure's.
        ctot, earliest, latest = (
            self._parsed(row, field, kind, self.clock.reader.read)
            if not is_visit or kind == DEPARTURE
            else None
            for field in ("ctot", "earliest", "latest")
        )
        if not is_visit or kind == DEPARTURE:
            flight = replace(flight, via=self._via(row))
        if kind == DEPARTURE and not is_tow and self.layout.text(row, "to_stand"):
            self._remark("The to_stand of a departure was passed over", row)
        if kind and times and len(self.problems) == known:
            time, due, heading = times
            yield ScheduleEntry(
                row.number,
                flight,
                time,
                heading,
                ctot,
                due,
                gate=self.layout.text(row, "stand", kind).upper(),
                other_end=self._directions.other_end(row, kind),
                sharing=self._marks.sharing(row, kind),
                follows_arrival=is_turnaround and kind == DEPARTURE and self.layout.lists_arrival_first,
                window=(earliest, latest),
            )

    def _via(self, row: Row) -> tuple[str, ...]:
        text = self.layout.cell(row, "via")
        try:
            return self._names.via(text) if text else ()
        except InputError as error:
            if not is_blank(text):  # asked last, since a taxiway may be called NA
                self.report(row.number, self.layout.heading("via"), str(error))
            return ()

    @cached_property
    def _names(self) -> Gazetteer:
        return Gazetteer(self.network)

    def _parsed(self, row: Row, field: str, kind: str, parse: Callable[[str], _T]) -> _T | None:
        """Parse a cell, and report it if it is bad.

        A column that is known only by its words may hold something else, so it refuses no file.
        """
        column = self.layout.column(row, field, kind)
        if column is None or is_blank(text := row.cell(column)):
            return None
        try:
            return parse(text)
        except InputError as error:
            if self.layout.meanings[column].fit == USUAL:
                self.report(row.number, self.layout.header[column], str(error))
            else:
                self._remark(
                    f"Column {self.layout.header[column]} names no known {field}, and was passed over", row
                )
            return None

    def _times(self, row: Row, kind: str, is_visit: bool) -> tuple[Stamp, Stamp, str] | None:
        header, column = self.layout.header, self.row_times.column(row, kind)
        if column is None:
            self.report(row.number, header[self.row_times.columns(kind)[0]], "gives no time")
            return None
        try:
            return *self.row_times.time_and_due(row, kind, column, is_visit=is_visit), header[column]
        except CellFault as fault:
            self.report(row.number, header[fault.column], str(fault))
            return None

    def _name(self, row: Row, kind: str) -> str:
        name = self.layout.cell(row, "id", kind)
        if "version" not in self.layout:
            name = re.sub(r"^(\d+)\.0$", r"\1", name)  # a data frame's way with whole numbers
        if not name and self.layout.is_native:
            self.report(row.number, self.layout.heading("id"), "is blank")
        elif not name and "id" in self.layout:
            self._remark("Named by kind and row, having no id", row)
        return name or f"{kind[:1].upper()}{row.number}"

    def _flight(self, row: Row, kind: str, *, is_turnaround: bool) -> Flight:
        name, (stand, runway) = self._name(row, kind), self._places(row, kind)
        flight = Flight(
            name,
            kind or DEPARTURE,
            self._wake_class(row, kind),
            stand,
            runway,
            0,
            weight=self._number(row, "weight") or 1.0,
            airline=self.layout.cell(row, "airline", kind),
            type=self._aircraft.type(row, kind),
            tail=self.layout.text(row, "tail", kind) or (f"row {row.number}" if is_turnaround else ""),
            wingspan_m=self._number(row, "wingspan_m"),
            fix=self.layout.text(row, "fix") if kind == DEPARTURE else "",
            bearing_deg=self._bearing_deg(row) if kind == DEPARTURE else self._number(row, "bearing_deg"),
            destination=self._directions.destination(row)
            if kind == DEPARTURE and self.rules.is_realistic
            else "",
        )
        for field, cause in flight_problems(flight, self.network, self.rules) if kind else ():
            self.report(row.number, self.layout.heading(field, kind), cause)
        return flight

    def _bearing_deg(self, row: Row) -> float | None:
        given = self._number(row, "bearing_deg")
        return self._directions.bearing_deg(row) if given is None and self.rules.is_realistic else given

    def _number(self, row: Row, field: str) -> float | None:
        def parse(text: str) -> float | None:
            number = self.layout.measure(text, field, self.clock.reader.decimal)
            raise_if_any(number_problems(field, text if number is None else number, *_NUMBER_RANGES[field]))
            return number

        return self._parsed(row, field, "", parse)

    def _wake_class(self, row: Row, kind: str) -> str:
        table = self.rules.arrival_wake_s if kind == ARRIVAL else self.rules.departure_wake_s
        given = self._parsed(row, "class", kind, lambda text: self._aircraft.class_named(row, text, table))
        return self._aircraft.wake_class(row, kind, given or "", table)

    def _places(self, row: Row, kind: str) -> tuple[str, str]:
        runway = self._parsed(row, "runway", kind, self._runways.find) or ""
        if not (self._directions.has_nodes and kind):
            is_to = kind == ARRIVAL and not self.layout.text(row, "stand", kind)
            return self._parsed(row, "to_stand" if is_to else "stand", kind, self._stands.find) or "", runway
        at_stand, at_runway = ("origin", "destination") if kind == DEPARTURE else ("destination", "origin")
        stand = self._parsed(row, at_stand, "", self._stands.find) or ""
        if self.layout.text(row, "kind").lower() in _TOWS:
            return stand, runway
        end_at = self._runway_nodes.end_at
        return stand, runway or self._parsed(row, at_runway, "", lambda text: end_at(text, kind)) or ""
