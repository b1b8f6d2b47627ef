"""Telling a file of tracks or of movements by its headings."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.tables import Row, plain, stream_rows
from taxigui.formats.schedules.values import is_blank

_HEADINGS = {
    "off_block": "aobt actualoffblock offblock offblocks blockoff gateout actualout out outtime pushback",
    "take_off": "atot actualtakeoff takeoff wheelsoff actualoff off airborne liftoff",
    "landing": "aldt actuallanding landing wheelson actualon on touchdown landed",
    "in_block": "aibt actualinblock actualonblock inblock onblock onblocks blockon gatein actualin in",
    "start": "start taxistart",
    "end": "end taxiend",
    "taxi": "taxi",
    "time": "timestamp time datetime ts epoch unixtime timeposition t",
    "latitude": "latitude lat",
    "longitude": "longitude lon lng long",
    "on_ground": "onground ground isonground",
    "aircraft": "icao24 hex icao modes address flightid trackid aircraftid aircraft",
    "id": "callsign acid arcid flight flightno flightnumber flightid id",
    "kind": "kind ad da arrdep direction movement movementtype operation",
    "origin": "origin adep from orig",
    "destination": "destination dest ades to",
    "date": "date flightdate day dof",
    "stand": "stand gate parking parkingstand position bay",
    "runway": "runway rwy",
    "arrival_runway": "arrivalrunway arrrunway arrrwy landingrunway",
    "departure_runway": "departurerunway deprunway deprwy takeoffrunway",
    "airline": "airline carrier operator",
    "type": "typecode aircrafttype actype icaotype type",
    "class": "wakeclass wake wtc class",
    "tail": "registration reg tail tailnumber",
}
_UNIT = re.compile(r"\s*[(\[].*[)\]]\s*$|[\s_]+(s|secs?|seconds|mins?|minutes|hhmm|utc|local|deg)$", re.I)
PAIRS = (("off_block", "take_off"), ("landing", "in_block"), ("start", "end"))


@dataclass(frozen=True)
class Headings:
    row: Row
    position: Mapping[str, int]

    def __contains__(self, field: str) -> bool:
        return field in self.position

    @property
    def is_tracks(self) -> bool:
        return {"time", "latitude", "longitude"} <= self.position.keys() and "kind" not in self

    @property
    def is_movements(self) -> bool:
        return any(first in self and last in self for first, last in PAIRS)

    def heading(self, field: str) -> str:
        return self.row.cell(self.position.get(field))

    def text(self, row: Row, field: str) -> str:
        text = row.cell(self.position.get(field))
        return "" if is_blank(text) else text

    def body(self, path: PathLike) -> Iterator[Row]:
        return (r for r in stream_rows(path) if r.number > self.row.number and r.cells != self.row.cells)


def find_headings(path: PathLike, chosen: Mapping[str, str] | None = None) -> Headings | None:
    """`chosen` maps a field to its heading, where that is none of the usual ones."""
    chosen = chosen or {}
    if unknown := [field for field in chosen if field not in _HEADINGS]:
        raise InputError(f"--column {unknown[0]}: the fields of records are {', '.join(_HEADINGS)}")
    for row in islice(stream_rows(path), 20):
        names: dict[str, int] = {}
        for index, cell in enumerate(row.cells):
            bare = plain(_UNIT.sub("", cell))
            for name in (plain(cell), bare, bare.removesuffix("time")):
                names.setdefault(name, index)
        names.pop("", None)
        position = {}
        for field, usual in _HEADINGS.items():
            wanted = [plain(chosen[field])] if field in chosen else usual.split()
            if found := [names[name] for name in wanted if name in names]:
                position[field] = found[0]
        if (headings := Headings(row, position)).is_tracks or headings.is_movements:
            if lacking := [field for field, heading in chosen.items() if heading and field not in headings]:
                raise InputError(f"--column {lacking[0]}: there is no column {chosen[lacking[0]]!r}")
            return headings
    return None
