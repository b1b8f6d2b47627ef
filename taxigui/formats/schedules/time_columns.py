"""Which of a schedule's columns give its flights' times, and in what order."""

from collections.abc import Mapping, Sequence

from taxigui.formats.parsing.tables import Row
from taxigui.formats.schedules.headings import TIME_FIELDS
from taxigui.formats.tables.schema import LOOSE, STATES, USUAL, Meaning
from taxigui.formats.tables.stamps import hhmm_seconds
from taxigui.formats.tables.units import TIME, split_unit
from taxigui.formats.tables.values import is_bare_number, is_blank, mostly, number_in
from taxigui.formats.tables.words import words_of
from taxigui.model import ARRIVAL, DEPARTURE

_BEST_EVENTS = {DEPARTURE: ("block", "", "runway"), ARRIVAL: ("runway", "", "block")}


def without_counts(
    found: Mapping[int, Meaning], header: Sequence[str], samples: Mapping[int, Sequence[str]]
) -> dict[int, Meaning]:
    """Drop the columns that are headed like times but hold counts.

    Under `sch_arr`, 17 and 29 are counts of flights if another column's times are far larger.
    """
    times = {i: samples[i] for i, meaning in found.items() if meaning.field in TIME_FIELDS and samples[i]}
    highest = {
        index: max(number_in(cell) or 0 for cell in cells) if mostly(cells, is_bare_number) else None
        for index, cells in times.items()
    }

    def is_count(index: int) -> bool:
        high, cells = highest[index], times[index]
        is_said = split_unit(header[index], TIME)[1] or {"time", "block"} & set(words_of(header[index]))
        if high is None or is_said or any(len(cell) > 1 and cell.startswith("0") for cell in cells):
            return False
        is_hhmm = all(cell.isdigit() and len(cell) < 5 and hhmm_seconds(int(cell)) for cell in cells)
        is_small = high < (500 if is_hhmm else 1000)
        return is_small and any(other is None or other > max(4 * high, 300) for other in highest.values())

    # Such headings as EPT and EAT name a time, though they have no word for it.
    sure = {i for i in times if found[i].fit == USUAL and not {"dep", "arr"} & set(words_of(header[i]))}
    return {i: meaning for i, meaning in found.items() if i not in times or i in sure or not is_count(i)}


def time_candidates(found: Mapping[int, Meaning], body: Sequence[Row]) -> dict[str, list[int]]:
    """List the columns that may give each time, the best first.

    The usual headings come first, and then those that are known by their words.
    """
    candidates: dict[str, list[int]] = {}
    worded = {}
    # A record of both block and runway times is nearer to what is planned than the timetable beside it.
    is_record = {"block", "runway"} <= {m.event for m in found.values() if not m.side}
    for index, meaning in sorted(found.items(), key=lambda item: (item[1].fit, item[1].rank)):
        if meaning.field == "time" and (meaning.fit != USUAL or is_record):
            worded[index] = meaning
        elif meaning.field in TIME_FIELDS:
            better = candidates.setdefault(meaning.field, [])
            if not better or meaning.is_utc == found[better[0]].is_utc:
                better.append(index)
    is_general = not candidates and not any(m.side or m.event for m in worded.values())
    for kind in ("",) if is_general else (DEPARTURE, ARRIVAL):
        field = f"{kind}_time" if kind else "time"
        columns = [*candidates.get("time", ()), *candidates.get(field, ())]
        fitting = [index for index, meaning in worded.items() if meaning.side in ("", kind)]
        for index in _ordered(fitting, found, kind):
            if not columns or _is_like(index, columns[0], found, body):
                columns.append(index)
                candidates.setdefault(field, []).append(index)
    return candidates


def _ordered(columns: Sequence[int], found: Mapping[int, Meaning], kind: str) -> list[int]:
    """Sort the columns of times, the best first.

    The last sighting of an aircraft comes after any other time of its arrival but that at the stand.
    """

    def rank(index: int) -> tuple[int, ...]:
        time = found[index]
        event = _BEST_EVENTS[kind].index(time.event) if kind else 0
        return time.fit == LOOSE, time.is_utc, event, STATES.index(time.state)

    ordered = sorted(columns, key=rank)
    seen = [index for index in ordered if found[index].fit != USUAL and found[index].rank]
    better = [i for i in ordered if i not in seen and found[i].side == ARRIVAL and found[i].event != "block"]
    if seen and better and ordered[0] in seen:
        return [*better, *(index for index in ordered if index not in better)]
    return ordered


def _is_like(index: int, best: int, found: Mapping[int, Meaning], body: Sequence[Row]) -> bool:
    """Whether a column may stand in for the best one: it must be on the same clock, in the same unit."""

    def form(column: int) -> tuple[bool, ...]:
        text = next((cell for row in body if not is_blank(cell := row.cell(column))), "")
        return found[column].is_utc, is_bare_number(text), text.isdigit() and len(text) > 8

    is_empty = all(is_blank(row.cell(best)) for row in body)
    return found[index].fit != LOOSE and (is_empty or form(index) == form(best))
