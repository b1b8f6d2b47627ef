"""Rows that describe one movement twice: repeats and code shares."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from taxigui.formats.schedules.entry import ScheduleEntry
from taxigui.formats.schedules.options import CODESHARES, REPEATS, ScheduleOptions
from taxigui.messages import counted, listed, listed_rows

_NO_REGISTRATION = {"", "UNKNOWN", "UNKNOW", "UNK", "0"}
_NEAR_S = 1800  # a seller's time for a flight may differ from its operator's
_MOST_AT_ONCE = 60  # rows of one moment that are compared, so that a huge table stays quick
_REASONS = {
    "repeat": (REPEATS, "repeats", "repeats"),
    "marked": (CODESHARES, "code shares", "is sold on"),
    "tail": (CODESHARES, "code shares, having the same registration, kind and time", "is merged with"),
    "gate": (CODESHARES, "code shares, having the same gate, other airport, kind and time", "is merged with"),
}


def without_doubles(
    entries: Sequence[ScheduleEntry], options: ScheduleOptions, *, has_ids: bool
) -> tuple[list[ScheduleEntry], list[str]]:
    """Keep one row for each movement: the operator's, or else the first."""
    at_once: dict[object, list[ScheduleEntry]] = defaultdict(list)
    named: dict[object, list[ScheduleEntry]] = defaultdict(list)
    kept: set[int] = set()
    left_out: dict[str, list[tuple[int, int]]] = defaultdict(list)
    alike = []
    for index, entry in sorted(enumerate(entries), key=lambda item: _is_sold(item[1])):
        kind, sharing = entry.flight.kind, entry.sharing
        moments = {(kind, stamp.day, stamp.seconds) for stamp in (entry.due, entry.time)}
        others = [other for moment in moments for other in at_once[moment][-_MOST_AT_ONCE:]]
        operators = (other for name in sharing.partners for other in named[kind, name][-_MOST_AT_ONCE:])
        near = [other for other in operators if abs(other.flight.time - entry.flight.time) <= _NEAR_S]
        doubles = [(r, other) for other in (*near, *others) if (r := _reason(entry, other, has_ids=has_ids))]
        reason, first = min(doubles, key=lambda double: list(_REASONS).index(double[0]), default=("", entry))
        if reason and not options.keeps(_REASONS[reason][0]):
            left_out[reason].append((entry.row, first.row))
            continue
        kept.add(index)
        if not reason and any(_may_be_shared(entry, other) for other in others):
            alike.append(entry.row)
        for moment in moments:
            at_once[moment].append(entry)
        for name in sharing.names:
            named[kind, name].append(entry)
    notices = [_notice(reason, sorted(pairs)) for reason, pairs in left_out.items()]
    if alike:
        notices.append(
            "Planned, but perhaps code shares, since another row has the same time and other airport: "
            f"{listed_rows(sorted(alike))}."
        )
    return [entry for index, entry in enumerate(entries) if index in kept], notices


def registration(tail: str) -> str:
    tail = tail.upper().replace("-", "")
    return "" if tail in _NO_REGISTRATION or tail.startswith("ROW ") else tail


def _is_sold(entry: ScheduleEntry) -> bool:
    return entry.sharing.is_marketed or entry.sharing.is_resold


def _reason(entry: ScheduleEntry, other: ScheduleEntry, *, has_ids: bool) -> str:
    flight, first = entry.flight, other.flight
    tails = registration(flight.tail), registration(first.tail)
    if _differ(tails):
        return ""
    mine, theirs = entry.sharing, other.sharing
    is_same_trip = not _differ((entry.other_end, other.other_end))
    if has_ids and flight.id == first.id and is_same_trip and not _differ((flight.airline, first.airline)):
        return "repeat"
    if mine.partners & (theirs.names | theirs.partners) or mine.names & theirs.partners:
        return "marked"
    is_compatible = is_same_trip and not _differ((entry.gate, other.gate), (flight.type, first.type))
    # A row that names its operator belongs to no other flight, unless that one goes by a call sign.
    if (
        mine.is_marketed
        and is_compatible
        and (not mine.partners or (entry.other_end and not theirs.partners))
    ):
        return "marked"
    if mine.is_resold and not theirs.is_resold and mine.flown_by == theirs.flown_by and is_compatible:
        return "marked"
    if all(tails):
        return "tail"
    return "gate" if is_compatible and all((entry.gate, other.gate, entry.other_end, other.other_end)) else ""


def _may_be_shared(entry: ScheduleEntry, other: ScheduleEntry) -> bool:
    flight, first = entry.flight, other.flight
    return bool(entry.other_end and entry.other_end == other.other_end) and not _differ(
        (entry.gate, other.gate), (flight.type, first.type), (flight.tail, first.tail)
    )


def _differ(*pairs: tuple[str, str]) -> bool:
    return any(one and other and one != other for one, other in pairs)


def _notice(reason: str, pairs: Iterable[tuple[int, int]]) -> str:
    keep, what, verb = _REASONS[reason]
    rows = [f"row {row} {verb} row {first}" for row, first in dict.fromkeys(pairs)]
    told = rows[0] if len(rows) == 1 else f"{counted(len(rows), 'row')} ({listed(rows, most=3)})"
    return f"Left out as {what}: {told}. To keep them, use --keep {keep}."
