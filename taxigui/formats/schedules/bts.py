"""On-time data of the US Bureau of Transportation Statistics: one airport's movements."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.tables import Row
from taxigui.formats.schedules.bts_columns import Header
from taxigui.formats.schedules.bts_flights import LeftOut, flight_of, recorded_taxi_s
from taxigui.formats.schedules.doubles import registration
from taxigui.formats.schedules.ids import with_unique_ids
from taxigui.formats.schedules.options import (
    CODESHARES,
    KEEPABLE,
    REPEATS,
    Calendar,
    Schedule,
    ScheduleOptions,
    left_out_notice,
)
from taxigui.formats.tables.options import Preview, ask
from taxigui.messages import counted, listed
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules, limits
from taxigui.model.airport_codes import codes_of
from taxigui.model.times import DAY_S

_NO_YEAR = datetime.date(4, 1, 1)  # a leap year, for files that give none


def read_bts(header: Header, network: Network, rules: Rules, options: ScheduleOptions) -> Schedule:
    header.settle(*["flightdate"] * header.has_days)
    if not {"deptime", "arrtime", "wheelson"} & header.position.keys():
        raise InputError("holds no recorded times; download it with DepTime, ArrTime and TaxiIn")
    code, rows = _airport_rows(header, network, options)
    problems: list[str] = []
    dated, found, asked = [], set(), options.days()
    if asked and not header.has_days:
        raise InputError("gives no dates, so --date cannot choose among them")
    for row in rows:
        try:
            found.add(day := header.day(row, asked[0] if asked else _NO_YEAR))
        except InputError as error:
            problems += error.problems
            continue
        if asked[0] <= day <= asked[1] if asked else len(found) == 1 or options.date == "all":
            dated.append((row, day))
            limits.FLIGHTS.check(len(dated))
    if not found:
        raise InputError(*problems)
    first, last = chosen_days(found, options, replace(header, body=[row for row, _ in dated]).preview)
    timed, left_out = [], defaultdict(list)
    seen: set[tuple[object, ...]] = set()
    for row, day in dated:
        for kind, column in ((DEPARTURE, "origin"), (ARRIVAL, "dest")):
            if header.text(row, column).upper() == code:
                try:
                    flight = flight_of(header, row, kind, (first, day), rules, options)
                    if (double := _double(header, row, flight, seen)) and not options.keeps(double):
                        raise LeftOut(double)
                    timed.append((flight, recorded_taxi_s(header, row, kind)))
                except LeftOut as leaving:
                    left_out[str(leaving)].append(row.number)
                except InputError as error:
                    problems += error.problems
    raise_if_any(dict.fromkeys(problems))
    timed.sort(key=lambda pair: (pair[0].time, pair[0].id))
    flights = with_unique_ids([flight for flight, _ in timed])
    notices = [*_assumptions(flights, code, first, last, rules)]
    for reason, numbers in left_out.items():
        keep = reason if reason in KEEPABLE else ""
        notices.append(left_out_notice("code shares" if reason == CODESHARES else reason, numbers, keep))
    if not header.has_days:
        notices.append("No column gives a day, so all rows were taken to be of one.")
    notices += replace(header, body=[row for row, _ in dated]).notices()
    calendar = Calendar(first if asked or header.has_years else None, has_actual_times=True)
    taxi_s = {flight.id: seconds for flight, (_, seconds) in zip(flights, timed, strict=True) if seconds}
    days = tuple(sorted({day for _, day in dated})) if calendar.first_day else ()
    return Schedule(tuple(flights), tuple(notices), calendar, taxi_s=taxi_s, days=days)


def _double(header: Header, row: Row, flight: Flight, seen: set[tuple[object, ...]]) -> str:
    """Whether an earlier row gave this movement. The marketing carriers' table lists some twice."""
    movement = (flight.kind, flight.time, header.text(row, "origin"), header.text(row, "dest"), flight.tail)
    double = REPEATS if (*movement, flight.id) in seen else CODESHARES if movement in seen else ""
    seen.update([(*movement, flight.id), *([movement] if registration(flight.tail) else [])])
    return double


def _airport_rows(header: Header, network: Network, options: ScheduleOptions) -> tuple[str, Iterator[Row]]:
    """Return the airport's code and its rows.

    The airport is the one asked for, or the map's own, or else the only one that every row names.
    """

    def body(containing: str = "") -> Iterator[tuple[Row, set[str]]]:
        for row in header.all_rows(containing):
            yield row, {header.text(row, column).upper() for column in ("origin", "dest")} - {""}

    def rows_at(code: str) -> Iterator[Row]:
        return (row for row, ends in body(code) if code in ends)

    wanted = [options.airport] if options.airport else sorted(network.codes, key=len)
    for code in dict.fromkeys(code for given in wanted for code in codes_of(given)):
        rows = rows_at(code)
        if first := next(rows, None):
            return code, chain([first], rows)
    traffic, count = Counter[str](), 0
    for _, ends in body():
        traffic.update(sorted(ends))
        count += bool(ends)
    if not traffic:
        raise InputError("has a header but no flights")
    busiest = [code for code, _ in traffic.most_common()]
    if options.airport or list(traffic.values()).count(count) != 1:
        cause = f"has no flights at {wanted[0]}" if wanted else f"holds flights of {len(busiest)} airports"
        raise ask(cause, "airport", busiest)
    return busiest[0], rows_at(busiest[0])


def chosen_days(
    found: set[datetime.date], options: ScheduleOptions, preview: Preview
) -> tuple[datetime.date, datetime.date]:
    days = [str(day) for day in sorted(found)]
    if asked := options.days():
        if any(asked[0] <= day <= asked[1] for day in found):
            return asked
        raise ask(f"has no flights at this airport on {options.date}", "date", days).showing(preview)
    if len(found) > 1 and options.date != "all":
        raise ask(f"covers {len(days)} days, {days[0]} to {days[-1]}", "date", [*days, "all"]).showing(
            preview
        )
    return min(found), max(found)


def _assumptions(
    flights: list[Flight], code: str, first: datetime.date, last: datetime.date, rules: Rules
) -> Iterator[str]:
    departures = sum(flight.is_departure for flight in flights)
    days = f", due to leave on {listed(sorted({first, last}), ' to ')}" if first.year > _NO_YEAR.year else ""
    counts = f"{counted(departures, 'departure')} and {counted(len(flights) - departures, 'arrival')}"
    yield f"BTS records at {code}{days}: {counts}."
    yield "Departures are ready at their recorded gate time. " + (
        "Arrivals touch down at wheels-on."
        if rules.is_realistic
        else "Arrivals reach the runway exit one landing occupancy after wheels-on."
    )
    if flights:
        yield f"BTS gives no aircraft types, so every flight has wake class {flights[0].wake_class}."
    if late := sum(flight.time >= ((last - first).days + 1) * DAY_S for flight in flights):
        yield f"After the last midnight, hours go on past 24: {counted(late, 'flight')}."
