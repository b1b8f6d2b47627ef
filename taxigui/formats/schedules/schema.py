"""The schedule as a kind of table: choosing among a heading's meanings, and among a field's columns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from taxigui.formats.parsing.tables import Row, plain
from taxigui.formats.schedules import headings
from taxigui.formats.schedules.columns import NATIVE
from taxigui.formats.schedules.headings import SCHEDULE_FIELDS, TIME_FIELDS
from taxigui.formats.schedules.marks import is_operator_mark, is_surface
from taxigui.formats.schedules.running_days import are_day_patterns, are_periods, with_validity
from taxigui.formats.schedules.time_columns import time_candidates, without_counts
from taxigui.formats.tables.schema import LOOSE, REMOTE, STATES, USUAL, WORDED, Assignment, Meaning, Schema
from taxigui.formats.tables.values import (
    are_dated_times,
    are_dates,
    are_kinds,
    are_times,
    is_bare_number,
    is_date,
    kind_named,
    mostly,
    stamp_in,
)
from taxigui.formats.tables.words import OTHER, words_of
from taxigui.model.aircraft import aircraft_type

_FLIGHT_NAME = re.compile(r"([A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]{0,2}", re.IGNORECASE)
_OR_DATES = ("scheduled", "sched", "departure", "dep", "arrival", "arr", "from", "to")
_PARTS = ("year", "month", "day", "weekday")
_TAKING_ALL = {
    "cancelled",
    "diverted",
    "remark",
    "share",
    "main",
    "operator",
    "mode",
    "place",
    "days",
    "status",
}
_LAST_RANK = 99


class _Schedule(Schema):
    def _meanings(self, heading: str) -> Iterator[Meaning]:
        words, general = set(words_of(heading)), list(super()._meanings(heading))
        if general and general[0].fit == USUAL:
            field = general[0].field
            yield replace(general[0], side=field.removesuffix("_time") if field.endswith("_time") else "")
            return
        found = list(headings.special_meanings(heading, words))
        if OTHER.isdisjoint(words) and (mark := headings.mark_meaning(words)):
            found.append(mark)
        elif OTHER.isdisjoint(words):
            found += [meaning for meaning in general if meaning.field in _PARTS]
            found += headings.time_and_place_meanings(words)
            found += [self._ranked(meaning, words) for meaning in general if meaning.field not in _PARTS]
        state = next((state for state in STATES if state in words), "")
        yield from (replace(meaning, state=state, is_utc="utc" in words) for meaning in found)

    def _ranked(self, meaning: Meaning, words: set[str]) -> Meaning:
        """Rank a heading by its words, for when several give one field.

        `Flight number` says less than `flight` alone, and `flight name` more.
        """
        order = self.fields[meaning.field].beside.split()
        place = min((order.index(word) for word in words if word in order), default=len(order))
        of_runway = headings.event_of(words)[1] if meaning.field == "runway" else ""
        side = "" if meaning.field == "kind" else meaning.side or of_runway
        return replace(meaning, rank=place * 2 + bool(words & {"number", "id"}), side=side)

    def fitting(self, heading: str, cells: Sequence[str], usual: set[str]) -> Iterator[Meaning]:
        for meaning in self.meanings(heading):
            if meaning.fit == USUAL:
                yield from filter(None, [_usual(meaning, plain(heading), cells, usual)])
                return
            if cells and meaning.fit != REMOTE and self._bears_out(meaning, heading, cells):
                yield meaning
        if cells and OTHER.isdisjoint(words_of(heading)):
            if are_dates(cells):
                yield Meaning("date", LOOSE)
            elif all(len(cell) > 2 and kind_named(cell) for cell in cells):
                yield Meaning("kind", LOOSE)

    def assigned(
        self, header: Sequence[str], samples: Mapping[int, Sequence[str]], body: Sequence[Row]
    ) -> Assignment:
        usual = {meaning.field for name in header for meaning in self.meanings(name) if meaning.fit == USUAL}
        best = {
            index: next(
                self.fitting(header[index], cells, usual) if body else iter(self.meanings(name)), None
            )
            for index, cells in samples.items()
            if (name := header[index])
        }
        found = {
            index: meaning for index, meaning in best.items() if meaning and meaning.field in self.fields
        }
        found = with_validity(without_counts(found, header, samples), header, samples)
        _reconsider(found, header, samples, usual)
        candidates = time_candidates(found, body)
        for index, meaning in sorted(found.items(), key=lambda item: (item[1].fit, item[1].rank)):
            better = [found[other] for other in candidates.get(meaning.field, ())]
            is_wanted = meaning.fit != LOOSE or all(other.fit == LOOSE for other in better)
            if meaning.field not in TIME_FIELDS and (is_wanted or meaning.field in _TAKING_ALL):
                candidates.setdefault(meaning.field, []).append(index)
        return found, candidates

    def _bears_out(self, meaning: Meaning, heading: str, cells: Sequence[str]) -> bool:
        field, is_loose, words = meaning.field, meaning.fit == LOOSE, set(words_of(heading))
        match field:
            case "time":
                return _hold_times(meaning, words, cells)
            case "date":
                return mostly(cells, stamp_in) or ("date" in words and mostly(cells, str.isdigit))
            case "days":
                is_sure = words & {"op", "ops", "movement", "main", "operates", "opdays", "doop", "dop"}
                return bool(meaning.rank) or are_day_patterns(cells, several=not is_sure)
            case "validity":
                return are_periods(cells)
            case "operator":
                return all(map(is_operator_mark, cells)) or words in ({"is", "airline"}, {"is", "main"})
            case "mode":
                return any(is_surface(cell, heading) for cell in cells) or len(set(cells)) == 1
            case "kind":
                return are_kinds(cells)
            case "id":
                return not is_loose or _are_flight_names(cells)
            case "type":
                return ("type" in words and not is_loose) or mostly(cells, _is_equipment)
            case "stand" | "runway":
                return mostly(cells, lambda cell: len(cell) < 12 and re.search(r"\d", cell))
            case "origin" | "destination" | "place":
                return mostly(cells, lambda c: re.fullmatch("[A-Z]{3,4}" if is_loose else r".*[^\W\d].*", c))
            case "ctot":
                return not is_loose and mostly(cells, stamp_in)
            case "class" | "airline" | "tail" | "wingspan_m" | "year" | "month" | "day" | "weekday":
                return not is_loose and self.fields[field].holds(cells)
        return field != "ignored"


SCHEDULE = _Schedule("schedule", SCHEDULE_FIELDS, ",".join(TIME_FIELDS), prefixed=False)


def _reconsider(
    found: dict[int, Meaning], header: Sequence[str], samples: Mapping[int, Sequence[str]], usual: set[str]
) -> None:
    """What a column means can depend on the others."""
    ids = [index for index, meaning in found.items() if meaning.field == "id"]
    has_names = any(found[index].fit == WORDED and _are_flight_names(samples[index]) for index in ids)
    for index in ids if has_names and not set(map(plain, header)) >= NATIVE else ():
        # People know a flight as KL1234, and not by a number or a database's long key.
        if mostly(samples[index], lambda cell: len(cell) > 15 or re.fullmatch(r"[\d.]+", cell)):
            found[index] = replace(found[index], fit=WORDED, rank=_LAST_RANK)
    times = [index for index, meaning in found.items() if meaning.field in TIME_FIELDS]
    for index in times if "latest" in usual and len(times) > 1 else ():
        if plain(header[index]) == "earliesttime":  # alone, it is the flight's time
            found[index] = replace(found[index], field="earliest")
    for index, meaning in () if times else found.items():
        if meaning.field == "date" and are_dated_times(samples[index]):
            found[index] = replace(meaning, field="time", fit=WORDED)


def _are_flight_names(cells: Sequence[str]) -> bool:
    return mostly(cells, _FLIGHT_NAME.fullmatch)


def _is_equipment(cell: str) -> bool:
    return bool(aircraft_type(cell)) or is_surface(cell, "mode")


def _hold_times(meaning: Meaning, words: set[str], cells: Sequence[str]) -> bool:
    if not (meaning.side or meaning.state) and words & {"block", "flight"}:  # or else it is a duration
        return are_dated_times(cells)
    if mostly(cells, is_bare_number):
        is_said = meaning.state or words & {"time", "block", "takeoff", "landing"}
        return bool(is_said) and meaning.fit != LOOSE and not words & {"date", "day", "runway", "gate"}
    if words & {"date", "day"} and "time" not in words and all(map(is_date, cells)):
        return False
    return are_times(cells)


def _usual(meaning: Meaning, heading: str, cells: Sequence[str], usual: set[str]) -> Meaning | None:
    """Return the meaning of a usual heading.

    Headings such as Type, Aircraft and Departure mean different things in different files.
    """
    field = meaning.field
    if heading in ("type", "category") and "kind" not in usual and mostly(cells, kind_named):
        field = "kind"
    elif heading in ("aircraft", "acft", "ac") and not mostly(cells, _is_equipment):
        field = "tail" if "id" in usual else "id"
    elif heading == "weight" and "class" not in usual and mostly(cells, str.isalpha):
        field = "class"
    elif heading in ("departure", "dep", "arrival", "arr") and mostly(cells, str.isalpha):
        return Meaning("origin" if heading.startswith("dep") else "destination", USUAL, meaning.rank)
    elif heading in ("op", "ops") and cells and all(map(is_operator_mark, cells)) and "N" in cells:
        field = "operator"
    elif (heading in ("flighttype", "operation", "direction") and not mostly(cells, kind_named)) or (
        heading == "dir" and mostly(cells, is_bare_number)
    ):
        return None
    elif heading in _OR_DATES and mostly(cells, lambda c: (stamp := stamp_in(c)) and stamp.seconds is None):
        field = "date"
    elif heading in ("via", "latest") and usual & {"origin", "destination"}:
        # On a board, Via is an airport on the way and Latest is news.
        return None if mostly(cells, lambda cell: re.match(r"[^\W\d]{3}", cell)) else meaning
    elif heading == "airlinecode" and mostly(cells, str.isdigit):
        return replace(meaning, fit=LOOSE)
    return replace(meaning, field=field)
