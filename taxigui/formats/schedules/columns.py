"""Finding a schedule's header row, and the field that each column holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from taxigui.errors import raise_if_any
from taxigui.formats.parsing.tables import Row, Table, plain
from taxigui.formats.schedules.options import Preview
from taxigui.formats.schedules.values import kind_named
from taxigui.messages import listed
from taxigui.model.aircraft import aircraft_type

# Each field's usual headings, without case or punctuation, best first.
_HEADINGS = {
    "id": "id flightid callsign acid arcid flight flightno flightnumber flightnr flightnum flt fltno fltnr "
    "flightcode ident aircraftid noofaircraft aircraftno no nr number name",
    "kind": "kind ad da arrdep deparr arrivaldeparture departurearrival arrivalordeparture aord direction "
    "dir movement movementtype mvt mvttype operation operationtype op ops inout inboundoutbound flighttype",
    "class": "class wakeclass wake wtc wakecategory wakecat waketurbulencecategory waketurbulence wakegroup "
    "weightclass weightcategory aircraftclass cwt recat category cat",
    "stand": "stand standid standno standnumber standname gate gateid gateno gatenumber gatestand standgate "
    "parking parkingstand parkingposition position bay spot departuregateordestinationgate",
    "runway": "runway rwy rw rnwy runwayend runwayid rwyid runwayinuse",
    "time": "time epteat epteta tobteldt tobteta etdeta etaetd stdsta stastd estimatedtime estimated "
    "scheduledtime scheduletime schedtime scheduled sched datetime timestamp readytime starttime "
    "earliesttime origintime seconds hhmm",
    "departure_time": "ept tobt eobt etd sobt std pushback pushbacktime offblock offblocktime departuretime "
    "deptime estimateddeparture scheduleddeparture scheduleddeparturetime scheddep aobt atd departure dep",
    "arrival_time": "eat eldt eta sldt sta landingtime landing arrivaltime arrtime estimatedarrival "
    "scheduledarrival scheduledarrivaltime schedarr aldt ata eibt sibt arrival arr",
    "date": "date flightdate scheduleddate dof day",
    "origin": "origin originnode startnode fromnode from orig adep",
    "destination": "destination destinationnode endnode tonode to dest ades",
    "weight": "weight priority fi costweight",
    "airline": "airline carrier operator airlinecode",
    "type": "type aircrafttype actype acfttype icaotype typecode equipment equip eqp model aircraft acft ac",
    "tail": "tail tailnumber tailnum tailno registration reg aircraftregistration acreg",
    "ctot": "ctot slot slottime takeoffslot edct",
    "wingspan_m": "wingspan",
    "version": "version",
}
FIELDS = tuple(field for field in _HEADINGS if field != "version")
TIME_FIELDS = ("time", "departure_time", "arrival_time")
_RANKED = {
    name: (field, rank) for field, names in _HEADINGS.items() for rank, name in enumerate(names.split())
}
_UNIT = re.compile(r"\s*[(\[].*[)\]]\s*$|[\s_]+(s|secs?|seconds|mins?|minutes|hhmm|m|utc|local|lt|z)$", re.I)
# A weight in kilograms is no cost weight, and a wingspan in feet is none in metres.
_FOREIGN_UNIT = re.compile(r"[(\[](kg|t|lbs?|ft|feet)[)\]]", re.I)
_NATIVE = {"id", "kind", "class", "time"}
_HEADER_WITHIN_ROWS = 30


@dataclass(frozen=True)
class Layout:
    """`candidates` holds each field's columns, best first. Only times fall back on the later ones."""

    table: Table
    header: tuple[str, ...]
    body: Sequence[Row]
    candidates: Mapping[str, Sequence[int]]

    def __contains__(self, field: str) -> bool:
        return field in self.candidates

    def cell(self, row: Row, field: str) -> str:
        return row.cell(self.candidates[field][0]) if field in self.candidates else ""

    def heading(self, field: str) -> str:
        return self.header[self.candidates[field][0]] if field in self.candidates else field

    @property
    def has_times(self) -> bool:
        return any(field in self for field in TIME_FIELDS)

    @property
    def is_native(self) -> bool:
        return all(plain(self.heading(field)) == field and field in self for field in _NATIVE)

    @property
    def preview(self) -> Preview:
        chosen = {field: self.heading(field) for field in FIELDS if field in self}
        return Preview(self.header, tuple(self.body), chosen)


def find_layout(table: Table, chosen: Mapping[str, str]) -> Layout:
    """The header is the row with the most known headings. With none, columns are called by number."""
    wanted = {plain(heading) for heading in chosen.values()} - {""}

    def known(row: Row) -> int:
        return len({plain(cell) for cell in row.cells if _field_of(cell) or plain(cell) in wanted})

    top = table.rows[:_HEADER_WITHIN_ROWS]
    width = max(len(row.cells) for row in top)
    first_full = next(row for row in top if sum(map(bool, row.cells)) > width / 2 or row is top[-1])
    header = max(top, key=known)
    if known(header) < 2:
        header = first_full
    if known(header) < 2 and any(re.fullmatch(r"[\d:.,]+", cell) for cell in header.cells):
        header = Row(header.number - 1, ())
    names = _headings(header, width)
    repeat = tuple(map(str.lower, header.cells))
    body = [r for r in table.rows if r.number > header.number and tuple(map(str.lower, r.cells)) != repeat]
    return Layout(table, names, body, _with_choices(_guess(names, body), names, chosen))


def _headings(header: Row, width: int) -> tuple[str, ...]:
    names: list[str] = []
    for index in range(width):
        name = " ".join(header.cell(index).split()) or f"column {index + 1}"
        names.append(f"{name} ({index + 1})" if name in names else name)
    return tuple(names)


def _field_of(heading: str) -> tuple[str, int] | None:
    if _FOREIGN_UNIT.search(heading):
        return None
    return _RANKED.get(plain(heading)) or _RANKED.get(plain(_UNIT.sub("", heading)))


def _guess(header: Sequence[str], body: Sequence[Row]) -> dict[str, list[int]]:
    ranked = sorted((found, index) for index, name in enumerate(header) if (found := _field_of(name)))
    named = {field for (field, _), _ in ranked}
    candidates: dict[str, list[int]] = {}
    for (field, _), index in ranked:
        values = [cell for row in body[:200] if (cell := row.cell(index))]
        if field := _by_content(field, plain(header[index]), values, named):
            candidates.setdefault(field, []).append(index)
    return candidates


def _by_content(field: str, heading: str, values: Sequence[str], named: set[str]) -> str:
    """Headings such as Type, Aircraft and Day mean different things in different files."""

    def mostly(matches: Sequence[object]) -> bool:
        return sum(map(bool, matches)) > len(values) / 2

    if heading in ("type", "category") and "kind" not in named and mostly([kind_named(v) for v in values]):
        return "kind"
    if heading in ("aircraft", "acft", "ac") and not mostly([aircraft_type(v) for v in values]):
        return "tail" if "id" in named else "id"
    if heading == "weight" and "class" not in named and mostly([v.isalpha() for v in values]):
        return "class"
    if heading == "day" and not mostly([len(v) > 5 and re.search(r"\d", v) for v in values]):
        return ""
    if heading in ("departure", "dep", "arrival", "arr") and mostly([v.isalpha() for v in values]):
        return "origin" if heading.startswith("dep") else "destination"
    if heading in ("flighttype", "operation", "direction") and not mostly([kind_named(v) for v in values]):
        return ""
    return field


def _with_choices(
    guessed: Mapping[str, list[int]], header: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, list[int]]:
    position = {plain(name): index for index, name in enumerate(header)}
    position = {str(index + 1): index for index in range(len(header))} | position
    problems = [
        f"--column: there is no field {f!r}; use {', '.join(FIELDS)}" for f in chosen if f not in FIELDS
    ]
    problems += [
        f"--column {field}: there is no column {heading!r} (there are {listed(header, most=20)})"
        for field, heading in chosen.items()
        if heading and plain(heading) not in position
    ]
    raise_if_any(problems)
    picked = {field: [position[plain(heading)]] for field, heading in chosen.items() if heading}
    taken = {columns[0] for columns in picked.values()}
    rest = {f: [i for i in columns if i not in taken] for f, columns in guessed.items() if f not in chosen}
    return {field: columns for field, columns in rest.items() if columns} | picked
