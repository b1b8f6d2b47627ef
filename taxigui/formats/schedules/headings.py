"""A schedule's fields, and what its headings may mean beyond their usual spellings."""

from collections.abc import Iterator
from dataclasses import replace

from taxigui.formats.schedules.running_days import OF_DAYS, are_day_patterns, are_periods, weekday_headed
from taxigui.formats.tables.schema import ASK, DATE_PARTS, LOOSE, SIDES, WORDED, Meaning, TableField
from taxigui.formats.tables.units import LENGTH, TIME
from taxigui.formats.tables.values import are_labels, are_numbers
from taxigui.formats.tables.words import KNOWN
from taxigui.model import ARRIVAL, DEPARTURE

_NO_LABEL = "time date type class remark status direction"


def _field(
    name: str, usual: str = "", named: str = "", beside: str = "", falls_back: bool = False
) -> TableField:
    return TableField(name, usual, named, f"{beside} movement", is_sided=True, falls_back=falls_back)


def _time(name: str, usual: str) -> TableField:
    return TableField(name, usual, quantity=TIME, falls_back=True)


def _place(name: str, usual: str, named: str, beside: str) -> TableField:
    return replace(_field(name, usual, named, beside), never=_NO_LABEL, holds=are_labels, loosely=ASK)


# Where several headings fit a field, `beside` ranks them by their words, best first.
SCHEDULE_FIELDS = (
    _field(
        "id",
        "id flightid callsign acid arcid flight flightno flightnumber flightnr flightnum flt fltno fltnr "
        "flightcode ident aircraftid noofaircraft aircraftno no nr number name",
        "callsign, flight",
        "callsign name iata icao flight code number id aircraft",
        falls_back=True,
    ),
    _field(
        "kind",
        "kind ad da arrdep deparr arrivaldeparture departurearrival arrivalordeparture aord direction "
        "dir movement movementtype mvt mvttype operation operationtype op ops inout inboundoutbound "
        "flighttype",
        "direction, movement, type",
        "direction movement type flight code",
    ),
    _field(
        "class",
        "class wakeclass wake wtc wakecategory wakecat waketurbulencecategory waketurbulence wakegroup "
        "weightclass weightcategory aircraftclass cwt recat category cat",
        "wake, class",
        "wake class aircraft icao code",
    ),
    _place(
        "stand",
        "stand standid standno standnumber standname gate gateid gateno gatenumber gatestand standgate "
        "parking parkingstand parkingposition position bay spot departuregateordestinationgate",
        "stand, gate, pos, park, spot",
        "stand gate aircraft number id name code actual estimated scheduled flight",
    ),
    _place(
        "runway",
        "runway rwy rw rnwy runwayend runwayid rwyid runwayinuse",
        "runway",
        "runway actual estimated scheduled number id name code takeoff landing on off in",
    ),
    _time(
        "time",
        "time epteat epteta tobteldt tobteta etdeta etaetd stdsta stastd estimatedtime estimated "
        "scheduledtime scheduletime schedtime scheduled sched datetime timestamp readytime starttime "
        "earliesttime origintime seconds hhmm minuteofday minofday minutesaftermidnight "
        "minutesfrommidnight minutessincemidnight minutespastmidnight",
    ),
    _time(
        "departure_time",
        "ept tobt eobt etd sobt std pushback pushbacktime offblock offblocktime departuretime "
        "deptime estimateddeparture scheduleddeparture scheduleddeparturetime scheddep aobt atd "
        "departure dep",
    ),
    _time(
        "arrival_time",
        "eat eldt eta sldt sta landingtime landing arrivaltime arrtime estimatedarrival "
        "scheduledarrival scheduledarrivaltime schedarr aldt ata eibt sibt arrival arr",
    ),
    _field("date", "date flightdate scheduleddate dof", falls_back=True),
    _field("origin", "origin originnode startnode fromnode from orig adep", falls_back=True),
    _field("destination", "destination destinationnode endnode tonode to dest ades", falls_back=True),
    _field("weight", "weight priority fi costweight"),
    _field(
        "tail",
        "tail tailnumber tailnum tailno registration reg aircraftregistration acreg",
        "tail",
        "tail aircraft number code id flight",
    ),
    _field(
        "type",
        "type aircrafttype actype acfttype icaotype typecode equipment equip eqp model aircraft acft ac",
        "aircraft",
        "icao sub iata code type main name aircraft flight",
        falls_back=True,
    ),
    _field(
        "airline",
        "airline carrier operator airlinecode mktal",
        "airline",
        "iata icao code main airline aircraft name flight",
    ),
    _field("ctot", "ctot slot slottime takeoffslot edct", "ctot", "ctot time utc local"),
    TableField(
        "wingspan_m",
        "wingspanm wingspan",
        "wingspan, wing span",
        "aircraft",
        holds=are_numbers,
        quantity=LENGTH,
    ),
    _field("earliest", "earliest earlieststart notbefore windowstart"),
    _field("latest", "latest latesttime lateststart notafter windowend"),
    _field("via", "via taxiroute taxivia taxiways"),
    _field("to_stand", "tostand togate towto towtostand"),
    _field(
        "fix", "fix sid departurefix depfix firstfix exitfix waypoint firstwaypoint sidroute departureroute"
    ),
    _field("bearing_deg", "bearingdeg destinationbearing"),
    *DATE_PARTS,
    TableField("days", shows=lambda cells: are_day_patterns(cells, plainly=True)),
    TableField("validity", shows=are_periods),
    *map(TableField, ("valid_from", "valid_until", "place")),
    # These tell that a row is no movement of its own.
    *map(TableField, ("status", "cancelled", "diverted", "remark", "share", "main", "operator", "mode")),
    TableField("version", "version"),
)
TIME_FIELDS = ("time", "departure_time", "arrival_time")
_OF_PLACES = {"iata", "icao", "code", "airport", "name", "id", "estimated", "scheduled", "actual", "flight"}
_EVENTS = {"block", "takeoff", "landing", "runway", "gate", "off", "on", "in", "out", "movement"}
_STATES = {"estimated", "scheduled", "actual"}
_OF_TIMES = {"time", "date", "day", "utc", "local", "flight", "seen", *_STATES, *_EVENTS}
_OF_VEHICLES = {"mode", "transport", "vehicle", "service", "svc", "servicetype"}


def special_meanings(heading: str, words: set[str]) -> Iterator[Meaning]:
    """The columns of a timetable, and those that say who flies or whether anything does."""
    if weekday := weekday_headed(heading):
        yield Meaning("days", rank=weekday)
    elif words & OF_DAYS and "date" not in words:
        yield Meaning("days")
    if words & {"period", "validity", "valid", "effective", "season", "dates"}:
        yield Meaning("validity")
    if words & _OF_VEHICLES:
        yield Meaning("mode")
    if words & {"main", "op", "dup", "duplicate", "marketing", "marketed"} and "status" not in words:
        yield Meaning("operator")


def mark_meaning(words: set[str]) -> Meaning | None:
    """Recognise a column that marks a row as cancelled, diverted or a code share."""
    field = next((mark for mark in ("cancelled", "diverted", "share") if mark in words), "")
    if field == "share" and "airline" in words:
        field = "ignored"
    elif not field and {"main", "flight"} <= words:
        field = "main"
    elif not field and words in ({"is", "airline"}, {"is", "main"}):
        field = "operator"
    elif not field and "status" in words and not words & {"origin", "destination", "gate", "stand", "runway"}:
        field = "status"
    elif not field and "remark" in words:
        field = "remark"
    return Meaning(field, _fit(words), "iata" not in words, _side(words)) if field else None


def time_and_place_meanings(words: set[str]) -> Iterator[Meaning]:
    """The known words say at which end of a trip, and where on the airport, a time is taken."""
    fit, side = _fit(words), _side(words)
    rest = (words & KNOWN) - SIDES[DEPARTURE] - SIDES[ARRIVAL] - {"is"}
    if {"arr", "dep"} <= words or {"in", "out"} <= words:
        yield Meaning("kind", fit)
    if rest <= _OF_TIMES and (side or rest - {"flight", "utc", "local"}):
        event, event_side = event_of(rest)
        # An aircraft is last seen at its stand, or wherever the receivers lose it.
        yield Meaning("time", fit, "seen" in rest, side or event_side, event=event)
        yield Meaning("date", fit, side=side or event_side)
    rest.discard("movement" if len(rest) > 1 else "")
    sides = [kind for kind, telling in SIDES.items() if telling & words]
    if rest <= _OF_PLACES and "flight" not in rest and (sides or "airport" in rest):
        named: list[str] = [end for end in ("origin", "destination") if end in words]
        ends = named or [{DEPARTURE: "origin", ARRIVAL: "destination"}[kind] for kind in sides]
        yield Meaning(ends[0] if len(ends) == 1 else "place", fit, not rest & {"iata", "icao", "code"})


def event_of(words: set[str]) -> tuple[str, str]:
    """Return where a time is taken, and for which kind of flight.

    Out, off, on and in mean what they mean to airlines.
    """
    if words & {"block", "gate"}:
        return "block", DEPARTURE if words & {"off", "out"} else ARRIVAL if words & {"on", "in"} else ""
    if words & {"takeoff", "off"}:
        return "runway", DEPARTURE
    if words & {"landing", "on"}:
        return "runway", ARRIVAL
    if "out" in words or ("in" in words and not words & {"utc", "local"}):
        return "block", DEPARTURE if "out" in words else ARRIVAL
    is_at_runway = "runway" in words or ("movement" in words and not words & _STATES)
    return "runway" if is_at_runway else "", ""


def _fit(words: set[str]) -> int:
    return WORDED if words <= KNOWN else LOOSE


def _side(words: set[str]) -> str:
    sides = [kind for kind, telling in SIDES.items() if telling & words]
    return sides[0] if len(sides) == 1 else ""
