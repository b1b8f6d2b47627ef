"""What a heading may mean: by its usual spellings, or else by the words in it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from taxigui.formats.parsing.tables import plain
from taxigui.formats.schedules.words import KNOWN, words_of
from taxigui.model import ARRIVAL, DEPARTURE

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
    "date": "date flightdate scheduleddate dof",
    "origin": "origin originnode startnode fromnode from orig adep",
    "destination": "destination destinationnode endnode tonode to dest ades",
    "weight": "weight priority fi costweight",
    "airline": "airline carrier operator airlinecode",
    "type": "type aircrafttype actype acfttype icaotype typecode equipment equip eqp model aircraft acft ac",
    "tail": "tail tailnumber tailnum tailno registration reg aircraftregistration acreg",
    "ctot": "ctot slot slottime takeoffslot edct",
    "wingspan_m": "wingspan",
    "earliest": "earliest earlieststart notbefore windowstart",
    "latest": "latest latesttime lateststart notafter windowend",
    "via": "via taxiroute taxivia taxiways",
    "to_stand": "tostand togate towto towtostand",
    "fix": "fix sid departurefix depfix firstfix exitfix waypoint firstwaypoint sidroute departureroute",
    "bearing_deg": "bearingdeg destinationbearing",
    "version": "version",
}
FIELDS = (*(field for field in _HEADINGS if field != "version"), "status")
TIME_FIELDS = ("time", "departure_time", "arrival_time")
_RANKED = {
    name: (field, rank) for field, names in _HEADINGS.items() for rank, name in enumerate(names.split())
}
_UNIT = re.compile(r"\s*[(\[].*[)\]]\s*$|[\s_]+(s|secs?|seconds|mins?|minutes|hhmm|m|utc|local|lt|z)$", re.I)
# A weight in kilograms is no cost weight, and a wingspan in feet is none in metres.
_FOREIGN_UNIT = re.compile(r"[(\[](kg|t|lbs?|ft|feet)[)\]]", re.I)
# The words that name a field, and those that may stand beside them, best first.
_NAMING = {
    "id": ("callsign flight", "callsign name iata icao flight code number id aircraft"),
    "tail": ("tail", "tail aircraft number code id flight"),
    "class": ("wake class", "wake class aircraft icao code"),
    "type": ("aircraft", "icao sub iata code type main name aircraft flight"),
    "airline": ("airline", "iata icao code main airline aircraft name flight"),
    "stand": ("stand gate", "stand gate aircraft number id name code actual estimated scheduled flight"),
    "runway": ("runway", "runway actual estimated scheduled number id name code takeoff landing on off in"),
    "kind": ("direction movement type", "direction movement type flight code"),
    "ctot": ("ctot", "ctot time utc local"),
}
_OF_PLACES = {"iata", "icao", "code", "airport", "name", "id", "estimated", "scheduled", "actual", "flight"}
_EVENTS = {"block", "takeoff", "landing", "runway", "gate", "off", "on", "in", "out", "movement"}
_STATES = ("", "estimated", "scheduled", "actual")
_OF_TIMES = {"time", "date", "day", "utc", "local", "flight", *_STATES, *_EVENTS}
_SIDES = {DEPARTURE: {"dep", "origin"}, ARRIVAL: {"arr", "destination"}}
_SIDE_WORDS = _SIDES[DEPARTURE] | _SIDES[ARRIVAL]
USUAL, WORDED, LOOSE = range(3)


@dataclass(frozen=True)
class Meaning:
    """`fit` is LOOSE where the heading also has words that are not known.

    `side` is the one kind of flight that the column is for. A time's `event` is at the block or the runway.
    """

    field: str
    fit: int = WORDED
    rank: int = 0
    side: str = ""
    state: str = ""
    event: str = ""
    is_utc: bool = False


def meanings(heading: str) -> Iterator[Meaning]:
    """Likeliest first. The column's cells decide among them."""
    if _FOREIGN_UNIT.search(heading):
        return
    words = set(words_of(heading))
    state = next((state for state in _STATES if state in words), "")
    if usual := _RANKED.get(plain(heading)) or _RANKED.get(plain(_UNIT.sub("", heading))):
        yield Meaning(usual[0], USUAL, usual[1], side_of(usual[0]), state, is_utc="utc" in words)
    elif "other" not in words:
        known = words & KNOWN
        fit = WORDED if known == words else LOOSE
        for meaning in _worded(known):
            yield replace(meaning, fit=fit, state=state, is_utc="utc" in words)


def side_of(field: str) -> str:
    return field.removesuffix("_time") if field.endswith("_time") else ""


def _worded(words: set[str]) -> Iterator[Meaning]:
    sides = [kind for kind, telling in _SIDES.items() if telling & words]
    side = sides[0] if len(sides) == 1 else ""
    rest = words - _SIDE_WORDS - {"is"}
    if mark := _mark(words):
        yield Meaning(mark, rank="iata" not in words, side=side)
        return
    if {"arr", "dep"} <= words or {"in", "out"} <= words:
        yield Meaning("kind")
    for part in ("year", "month", "day"):
        if rest - {"flight", "scheduled", "number"} in ({part}, {part, "month"}):
            yield Meaning(part if "day" not in words else "day", side=side)
    if rest == {"day", "week"}:
        yield Meaning("weekday")
    if rest <= _OF_TIMES and (side or rest - {"flight", "utc", "local"}):
        event, event_side = _event(rest)
        yield Meaning("time", side=side or event_side, event=event)
        yield Meaning("date", side=side or event_side)
    rest.discard("movement" if len(rest) > 1 else "")
    if rest <= _OF_PLACES and "flight" not in rest and (sides or "airport" in rest):
        named: list[str] = [end for end in ("origin", "destination") if end in words]
        ends = named or [{DEPARTURE: "origin", ARRIVAL: "destination"}[kind] for kind in sides]
        yield Meaning(ends[0] if len(ends) == 1 else "place", rank=not rest & {"iata", "icao", "code"})
    for field, (naming, beside) in _NAMING.items():
        order = beside.split()
        if rest & set(naming.split()) and rest <= set(order):
            # "Flight number" says less than "flight" alone, and "flight name" more.
            rank = min(map(order.index, rest)) * 2 + bool(rest & {"number", "id"})
            of_runway = _event(rest)[1] if field == "runway" else ""
            yield Meaning(field, rank=rank, side="" if field == "kind" else side or of_runway)


def _mark(words: set[str]) -> str:
    """The columns that tell a row to be no movement of its own."""
    for mark in ("cancelled", "diverted"):
        if mark in words:
            return mark
    if "share" in words:
        return "share" if "airline" not in words else "ignored"
    if {"main", "flight"} <= words:
        return "main"
    if words == {"is", "airline"} or words == {"is", "main"}:
        return "operator"
    if "status" in words and not words & {"origin", "destination", "gate", "stand", "runway"}:
        return "status"
    return "remark" if "remark" in words else ""


def _event(words: set[str]) -> tuple[str, str]:
    """Where the time is taken, and for which kind of flight. Out, off, on and in are as airlines use them."""
    if words & {"block", "gate"}:
        return "block", DEPARTURE if words & {"off", "out"} else ARRIVAL if words & {"on", "in"} else ""
    if words & {"takeoff", "off"}:
        return "runway", DEPARTURE
    if words & {"landing", "on"}:
        return "runway", ARRIVAL
    if "out" in words or ("in" in words and not words & {"utc", "local"}):
        return "block", DEPARTURE if "out" in words else ARRIVAL
    is_at_runway = "runway" in words or ("movement" in words and not words & set(_STATES))
    return "runway" if is_at_runway else "", ""
