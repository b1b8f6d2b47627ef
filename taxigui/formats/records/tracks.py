"""Ground tracks as movements: each one's stand, runway, route and times."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taxigui.errors import InputError
from taxigui.formats.records.gathering import Remarks, clock_notices, days_among, flight_named, gathered
from taxigui.formats.records.matching import Matcher, agreement_m
from taxigui.formats.records.movements import NOT_JUDGED, POSSIBLE_TAXI_S
from taxigui.formats.records.positions import Sighting, day_of, near_airport, sightings
from taxigui.formats.records.rolls import RecordedRoll, rolls, speeds_mps, spells
from taxigui.formats.schedules.options import ScheduleOptions
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.columns import Columns
from taxigui.messages import counted
from taxigui.model import ARRIVAL, DEPARTURE, Network, Rules
from taxigui.model.records import Record, Records, Trace
from taxigui.model.times import DAY_S
from taxigui.motion.strips import Strip

_AT_STAND_M = 100.0  # maps put a stand's node anywhere along its lead-in line
_ON_BLOCKS_M, _GONE_M = 5.0, 40.0
_STILL_MPS, _PARKING_MPS = 0.5, 3.0
_PARKED_S = 900
_JITTER_M = 1000.0


class _Leg(NamedTuple):
    """A roll and the taxiing that goes with it. `stand` is blank if the track ends elsewhere."""

    sighting: Sighting
    roll: RecordedRoll
    span: slice
    stand: str

    @property
    def start_s(self) -> float:
        return float(self.sighting.times_s[self.span.start])


def read_tracks(columns: Columns, network: Network, rules: Rules, options: ScheduleOptions) -> Records:
    columns.settle()
    remarks, strips = Remarks(), {end: Strip(network, end) for end in network.end}
    columns = near_airport(columns, network, remarks)
    clock = Clock(columns, native=True, decimal="." if columns.table.separator == "," else None)
    legs = []
    for sighting in sightings(columns, clock, network, remarks):
        found = list(_legs(sighting, list(rolls(sighting, strips)), network))
        if not found:
            name = sighting.usual(columns, "id", slice(None)) or sighting.aircraft
            remarks.add("Tracks left out as showing no take-off or landing with its taxiing", name)
        legs += found
    if not legs:
        raise InputError("no track shows a take-off or landing at this airport", *remarks.notices)
    days, matcher = days_among((day_of(leg.start_s) for leg in legs), options), Matcher(network)
    dated = [
        (day, record)
        for leg in legs
        if (day := day_of(leg.start_s)) in days
        and (record := _record(leg, columns, network, rules, matcher, remarks))
    ]
    if not dated:
        raise InputError("no track can be used", *remarks.notices)
    whole = sum(record.taxi_s is not None for _, record in dated)
    counts = (
        f"Tracks of {counted(len(dated), 'movement')}, {whole:,} of them whole between stand and runway. "
        "Times are on the file's own clock, which for Unix times is UTC."
    )
    return gathered(
        dated, [counts, *clock_notices(clock, columns), *columns.notices(), *remarks.notices], options
    )


def _legs(sighting: Sighting, found: list[RecordedRoll], network: Network) -> Iterator[_Leg]:
    for index, roll in enumerate(found):
        # Outward from the runway, so that a departure is an arrival run backward.
        if roll.departs:
            outward = np.arange(roll.slow, found[index - 1].slow if index else -1, -1)
        else:
            outward = np.arange(
                roll.slow, found[index + 1].slow if found[index + 1 :] else len(sighting.points)
            )
        if len(outward) > 1:
            blocks, stand = _parking(sighting.points[outward], network)
            first, last = sorted((roll.wheels, int(outward[blocks])))
            yield _Leg(sighting, roll, slice(first, last + 1), stand)


def _parking(points: NDArray[np.complex128], network: Network) -> tuple[int, str]:
    """Return when and where an arrival parks: at its first long stop by a stand, or else its track's end."""
    speeds, stands = speeds_mps(points), np.array([complex(*stand.point) for stand in network.stands])
    stops = [(first, after) for first, after in spells(speeds < _STILL_MPS) if after - first >= _PARKED_S]
    for first, after in [
        *stops,
        *([(len(points) - 3, len(points))] if speeds[-10:].min() < _PARKING_MPS else []),
    ]:
        rest = complex(np.median(points[first:after].real), np.median(points[first:after].imag))
        if len(stands) and abs(stands - rest).min() <= _AT_STAND_M:
            away_m = abs(points[:after] - rest)
            coming = int(np.flatnonzero(away_m > _GONE_M).max(initial=0))
            blocks = coming + int((away_m[coming:] <= max(_ON_BLOCKS_M, away_m[coming:].min())).argmax())
            return blocks, network.stands[int(abs(stands - rest).argmin())].id
    return len(points) - 1, ""


def _record(
    leg: _Leg, columns: Columns, network: Network, rules: Rules, matcher: Matcher, remarks: Remarks
) -> Record | None:
    sighting, roll, span, stand = leg
    name = sighting.usual(columns, "id", span) or sighting.aircraft
    if roll.departs and not stand:
        remarks.add("Departures left out as first seen away from a stand, or already moving", name)
        return None
    if not (network.end[roll.end].entries if roll.departs else network.end[roll.end].exits):
        remarks.add("Left out because the map has no way on or off their runway", name)
        return None
    kind, time_s = DEPARTURE if roll.departs else ARRIVAL, leg.start_s % DAY_S
    flight = flight_named(name, kind, sighting.usual(columns, "type", span), rules)
    flight = replace(flight, stand=stand, runway=roll.end, time=time_s)
    trace = Trace(sighting.times_s[span] - leg.start_s + time_s, sighting.points[span])
    if not stand:
        remarks.add(
            "Arrivals kept as traffic but not compared, since they were last seen short of a stand", name
        )
        return Record(flight, None, trace)
    taxi_s, (least, most) = len(trace.times_s) - 1.0, POSSIBLE_TAXI_S[kind]
    if not least <= taxi_s <= most:
        remarks.add(NOT_JUDGED, name)
        return Record(flight, None, trace)
    route, followed = matcher.match(flight, trace.points)
    taxied = (
        trace.points[: roll.slow - span.start] if roll.departs else trace.points[roll.slow - span.start :]
    )
    if route and abs(np.diff(taxied)).sum() > _JITTER_M + 2 * agreement_m(network, route, taxied)[1]:
        remarks.add("Kept as traffic but not compared, since the track jitters or wanders too much", name)
        return Record(flight, None, trace)
    return Record(flight, taxi_s, trace, route, followed)
