"""The fields of movement tables and of tracks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from taxigui.formats.parsing.tables import Row
from taxigui.formats.tables import values
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.schema import (
    ASK,
    DATE_FIELDS,
    LIST,
    LOOSE,
    READ,
    USUAL,
    Assignment,
    Schema,
    TableField,
    time_field,
)
from taxigui.formats.tables.units import DURATION, TIME
from taxigui.model.aircraft import aircraft_type

_PLANNED = "estimated scheduled iobt lobt cobt etot ttot ctot firstseen seen"
_OF_NAMES = "actual number id name code aircraft flight"
_OF_AIRPORTS = "airport iata icao code id name actual"


def _recorded(name: str, usual: str, named: str, beside: str = "", never: str = "") -> TableField:
    return time_field(name, usual, named, f"{beside} actual", f"{never} {_PLANNED}")


def _taxi(name: str, usual: str, named: str) -> TableField:
    beside, never = "actual time duration", "unimpeded nominal average mean additional scheduled estimated"
    return TableField(name, usual, named, beside, never=never, holds=values.are_times, quantity=DURATION)


def _label(name: str, usual: str, named: str, beside: str = "", *, is_sided: bool = False) -> TableField:
    never, beside = "time date type class status", f"{beside} {_OF_NAMES} scheduled estimated in"
    return TableField(
        name, usual, named, beside, never=never, holds=values.are_labels, loosely=READ, is_sided=is_sided
    )


def _are_codes(cells: Sequence[str]) -> bool:
    return values.mostly(cells, lambda cell: re.fullmatch("[A-Za-z]{3,4}", cell))


def _are_types(cells: Sequence[str]) -> bool:
    return values.mostly(cells, aircraft_type)


_ID = TableField(
    "id",
    "callsign acid arcid flight flightno flightnumber flightid id",
    "callsign, flight",
    f"{_OF_NAMES} iata icao",
    is_sided=True,
)
_KIND = TableField(
    "kind",
    "kind ad da arrdep direction? movement? movementtype operation? type?",
    "direction, arr dep, in out, movement, flight type",
    "type flight code or",
    holds=values.are_kinds,
    loosely=READ,
)
_TYPE = TableField(
    "type",
    "typecode aircrafttype actype icaotype type",
    "aircraft type, aircraft",
    "icao iata code etms",
    holds=_are_types,
    loosely=READ,
)
_MOVEMENT_FIELDS = (
    _recorded(
        "off_block",
        "aobt actualoffblock offblock offblocks blockoff gateout actualout out outtime pushback",
        "off block, out, dep block, dep gate, off stand",
        "gate block dep",
        "in on",
    ),
    _recorded(
        "take_off",
        "atot actualtakeoff takeoff wheelsoff actualoff off airborne liftoff",
        "off, takeoff, dep runway",
        "dep runway",
        "block landing on stand gate",
    ),
    _recorded(
        "landing",
        "aldt actuallanding landing wheelson actualon on touchdown landed",
        "landing, on, arr runway",
        "arr runway",
        "block takeoff off stand gate",
    ),
    _recorded(
        "in_block",
        "aibt actualinblock actualonblock inblock onblock onblocks blockon gatein actualin in",
        "in block, on block, in gate, arr block, arr gate, on stand, actual in, in time",
        "arr",
        "off out",
    ),
    # These serve both kinds of flight.
    _recorded("block_time", "", "block, gate time, stand time, in out time", "off on in out"),
    _recorded("runway_time", "", "runway time, movement time, takeoff landing, off on time", never="block"),
    _recorded("start", "start taxistart starttime", "taxi start, taxi begin"),
    _recorded("end", "end taxiend endtime", "taxi end"),
    # An actual departure is from the stand or from the runway: whichever no other column gives.
    _recorded("departure_time", "", "actual dep"),
    _recorded("arrival_time", "", "actual arr"),
    replace(time_field("scheduled", "", "scheduled", "gate block out in off"), is_sided=True, loosely=LIST),
    _taxi("taxi", "taxi", "taxi"),
    _taxi("taxi_out", "axot actto", "taxi out"),
    _taxi("taxi_in", "axit actti", "taxi in"),
    _ID,
    _KIND,
    TableField("origin", "origin adep from orig", "origin, dep airport", _OF_AIRPORTS, holds=_are_codes),
    TableField(
        "destination", "destination dest ades to", "destination, arr airport", _OF_AIRPORTS, holds=_are_codes
    ),
    *DATE_FIELDS,
    _label(
        "stand",
        "stand gate parking parkingstand position bay",
        "stand, gate, pos, park, spot",
        "apron ramp",
        is_sided=True,
    ),
    _label("runway", "runway rwy", "runway, rw, rnwy"),
    _label(
        "arrival_runway",
        "arrivalrunway arrrunway arrrwy landingrunway",
        "arr runway, landing runway, on runway",
    ),
    _label(
        "departure_runway",
        "departurerunway deprunway deprwy takeoffrunway",
        "dep runway, takeoff runway, off runway",
    ),
    TableField("airline", "airline carrier operator faacarrier", "airline", "code iata icao main aircraft"),
    _TYPE,
    TableField("class", "wakeclass wake wtc class", "wake", "class aircraft icao code"),
    TableField("tail", "registration reg tail tailnumber", "tail", "aircraft number code id"),
)
_SPANS = (
    ("off_block", "take_off", "departure_time", "taxi_out"),
    ("landing", "in_block", "arrival_time", "taxi_in"),
    ("block_time", "runway_time", "taxi"),
    ("start", "end", "taxi"),
)


class _Movements(Schema):
    def assigned(
        self, header: Sequence[str], samples: Mapping[int, Sequence[str]], body: Sequence[Row]
    ) -> Assignment:
        found, columns = super().assigned(header, samples, body)
        times = [index for index, meaning in found.items() if self.fields[meaning.field].quantity == TIME]
        numeric = [index for index in times if values.mostly(samples[index], values.number_in)]
        # Beside clock times, numbers under Airborne or Block Time are durations.
        if any(samples[i] and i not in numeric and found[i].field != "scheduled" for i in times) and (
            spans := [i for i in numeric if found[i].fit != USUAL or values.is_bare_number(samples[i][0])]
        ):
            return self.assigned(header, {i: cells for i, cells in samples.items() if i not in spans}, body)
        # Such a heading as GPU on is a landing only for want of anything better.
        loose = {found[index].field for index in times if found[index].fit == LOOSE}
        if not self.lacking(columns.keys() - loose):
            columns = {field: at for field, at in columns.items() if field not in loose}
        own = [span for span in _SPANS[:2] if not columns.keys().isdisjoint(span[:2])]
        if any(not self.lacking({field for field in span if field in columns}) for span in own):
            spare = [span[2] for span in own if span[0] in columns and span[1] in columns]
            for field in (*spare, "block_time", "runway_time", "start", "end"):
                columns.pop(field, None)
        return found, columns


def needless_times(columns: Columns) -> list[str]:
    """All but the other ends of the spans that the table begins."""
    wanted = {field for span in _SPANS[:2] if sum(map(columns.__contains__, span)) == 1 for field in span[:2]}
    return [field.name for field in _MOVEMENT_FIELDS if field.quantity == TIME and field.name not in wanted]


_ANY_TWO = (f"{a} {b}" for span in _SPANS for place, a in enumerate(span) for b in span[place + 1 :])
MOVEMENTS = _Movements("records", _MOVEMENT_FIELDS, ",".join(_ANY_TWO), prefixed=False)


def _degrees(name: str, usual: str) -> TableField:
    beside = "deg degrees dd decimal wgs stand pos gps aircraft coord"
    return TableField(name, usual, usual.replace(" ", ","), beside, holds=values.are_numbers, loosely=ASK)


TRACKS = Schema(
    "tracks",
    (
        time_field(
            "time",
            "timestamp time datetime ts epoch unixtime timeposition t utc? lastposupdate",
            "time, utc, epoch, unix, date",
            "stand pos snapshot report event ms",
            "first last",
        ),
        _degrees("latitude", "latitude lat"),
        _degrees("longitude", "longitude lon lng long"),
        TableField(
            "position",
            "",
            "stand, pos, lat lon, latitude longitude, *",
            holds=values.are_points,
            loosely=READ,
        ),
        TableField("on_ground", "onground ground isonground gnd", "ground", "on", holds=values.are_flags),
        TableField(
            "aircraft",
            "icao24 hex icao modes address flightid trackid aircraftid aircraft",
            "hex, address, addr, track id, fr id, tail",
            "icao id code aircraft mode target ident number",
        ),
        replace(_ID, is_sided=False),
        _KIND,
        _TYPE,
        *DATE_FIELDS,
    ),
    "time latitude longitude, time position",
    prefixed=False,
)
