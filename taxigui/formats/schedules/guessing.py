"""What each column of a table means, and which of several is best for a field."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from taxigui.formats.parsing.tables import Row, plain
from taxigui.formats.schedules.contents import (
    are_dated_times,
    are_flight_names,
    are_keys,
    is_bare_number,
    meaning_of,
)
from taxigui.formats.schedules.headings import (
    FIELDS,
    LOOSE,
    TIME_FIELDS,
    USUAL,
    WORDED,
    Meaning,
    meanings,
)
from taxigui.formats.schedules.values import is_blank
from taxigui.model import ARRIVAL, DEPARTURE

NATIVE = {"id", "kind", "class", "time"}
_SAMPLE_CELLS = 60
_LAST_RANK = 99
_BEST_EVENTS = {DEPARTURE: ("block", "", "runway"), ARRIVAL: ("runway", "", "block")}
_BEST_STATES = ("", "estimated", "scheduled", "actual")


def guess(header: Sequence[str], body: Sequence[Row]) -> dict[int, Meaning]:
    named = {meaning.field for name in header for meaning in meanings(name) if meaning.fit == USUAL}
    found, samples = {}, {}
    for index, name in enumerate(header):
        filled = (cell for row in body if not is_blank(cell := row.cell(index)))
        samples[index] = list(islice(filled, _SAMPLE_CELLS))
        if meaning := meaning_of(name, samples[index], named) if body else next(meanings(name), None):
            found[index] = meaning
    ids = [index for index, meaning in found.items() if meaning.field == "id"]
    has_names = any(found[index].fit == WORDED and are_flight_names(samples[index]) for index in ids)
    for index in ids if has_names and not set(map(plain, header)) >= NATIVE else ():
        if are_keys(samples[index]):  # people know a flight as KL1234
            found[index] = replace(found[index], fit=WORDED, rank=_LAST_RANK)
    times = [index for index, meaning in found.items() if meaning.field in TIME_FIELDS]
    for index in times if "latest" in named and len(times) > 1 else ():
        if plain(header[index]) == "earliesttime":  # alone, it is the flight's time
            found[index] = replace(found[index], field="earliest")
    if not times:
        for index, meaning in found.items():
            if meaning.field == "date" and are_dated_times(samples[index]):
                found[index] = replace(meaning, field="time", fit=WORDED)
    return found


def ranked(found: Mapping[int, Meaning], body: Sequence[Row]) -> dict[str, list[int]]:
    candidates: dict[str, list[int]] = {}
    worded_times = {}
    # A record of both block and runway times is nearer to what is planned than the timetable beside it.
    is_record = {"block", "runway"} <= {m.event for m in found.values() if not m.side}
    for index, meaning in sorted(found.items(), key=lambda item: (item[1].fit, item[1].rank)):
        if meaning.field == "time" and (meaning.fit != USUAL or is_record):
            worded_times[index] = meaning
        elif _is_wanted(meaning, [found[other] for other in candidates.get(meaning.field, ())]):
            candidates.setdefault(meaning.field, []).append(index)
    has_usual = any(field in candidates for field in TIME_FIELDS)
    is_general = not has_usual and not any(m.side or m.event for m in worded_times.values())
    for kind in ("",) if is_general else (DEPARTURE, ARRIVAL):
        field = f"{kind}_time" if kind else "time"
        columns = [*candidates.get("time", ()), *candidates.get(field, ())]
        fitting = [index for index, meaning in worded_times.items() if meaning.side in ("", kind)]
        for index in sorted(fitting, key=lambda index: _time_rank(found[index], kind)):
            if not columns or _is_like(index, columns[0], found, body):
                columns.append(index)
                candidates.setdefault(field, []).append(index)
    return candidates


def _is_wanted(meaning: Meaning, better: Sequence[Meaning]) -> bool:
    if meaning.field in TIME_FIELDS and better:
        return meaning.is_utc == better[0].is_utc
    is_mark = meaning.field not in FIELDS
    return is_mark or meaning.fit != LOOSE or all(other.fit == LOOSE for other in better)


def _time_rank(time: Meaning, kind: str) -> tuple[int, ...]:
    event = _BEST_EVENTS[kind].index(time.event) if kind else 0
    return time.fit == LOOSE, time.is_utc, event, _BEST_STATES.index(time.state)


def _is_like(index: int, best: int, found: Mapping[int, Meaning], body: Sequence[Row]) -> bool:
    """Whether a column may stand in for the best one: it must be on the same clock, in the same unit."""

    def form(column: int) -> tuple[bool, ...]:
        text = next((cell for row in body if not is_blank(cell := row.cell(column))), "")
        return found[column].is_utc, is_bare_number(text), text.isdigit() and len(text) > 8

    is_empty = all(is_blank(row.cell(best)) for row in body)
    return found[index].fit != LOOSE and (is_empty or form(index) == form(best))
