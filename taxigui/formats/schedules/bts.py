"""On-time data of the US Bureau of Transportation Statistics: one airport's movements."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike
from taxigui.formats.parsing.tables import Row, plain, stream_rows
from taxigui.formats.schedules.bts_header import Header
from taxigui.formats.schedules.ids import with_unique_ids
from taxigui.formats.schedules.options import Preview, Schedule, ScheduleOptions, ask
from taxigui.messages import counted, listed, listed_rows
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules, limits
from taxigui.model.times import DAY_S
from taxigui.model.wake import usual_class

_USUAL_TRIP_S = 3 * 3600


class _LeftOut(Exception):
    """The row holds no movement at this airport. The message is the reason."""


def read_bts(
    path: PathLike, header: Header, network: Network, rules: Rules, options: ScheduleOptions
) -> Schedule:
    if not {"deptime", "arrtime", "wheelson"} & header.position.keys():
        raise InputError("holds no recorded times; download it with DepTime, ArrTime and TaxiIn")
    code, rows = _airport_rows(path, header, network, options)
    problems: list[str] = []
    dated, found, asked = [], set(), options.days()
    for row in rows:
        try:
            found.add(day := header.day(row))
        except InputError as error:
            problems += error.problems
            continue
        if asked[0] <= day <= asked[1] if asked else len(found) == 1 or options.date == "all":
            dated.append((row, day))
            limits.FLIGHTS.check(len(dated))
    if not found:
        raise InputError(*problems)
    first, last = _days(found, options, Preview(header.row.cells, tuple(row for row, _ in dated)))
    flights, left_out = [], defaultdict(list)
    for row, day in dated:
        for kind, column in ((DEPARTURE, "origin"), (ARRIVAL, "dest")):
            if header.text(row, column).upper() == code:
                try:
                    flights.append(_flight(header, row, kind, (day - first).days * DAY_S, rules))
                except _LeftOut as reason:
                    left_out[str(reason)].append(row.number)
                except InputError as error:
                    problems += error.problems
    raise_if_any(dict.fromkeys(problems))
    flights = with_unique_ids(sorted(flights, key=lambda flight: (flight.time, flight.id)))
    notices = [*_assumptions(flights, code, first, last)]
    notices += (f"Left out as {reason}: {listed_rows(numbers)}." for reason, numbers in left_out.items())
    return Schedule(tuple(flights), tuple(notices))


def _airport_rows(
    path: PathLike, header: Header, network: Network, options: ScheduleOptions
) -> tuple[str, Iterator[Row]]:
    """The airport is the one asked for, or the map's own, or else the only one that every row names."""

    def body(containing: str = "") -> Iterator[tuple[Row, set[str]]]:
        for row in stream_rows(path, containing):
            if row.number > header.row.number and row.cells != header.row.cells:
                yield row, {header.text(row, column).upper() for column in ("origin", "dest")} - {""}

    def rows_at(code: str) -> Iterator[Row]:
        return (row for row, ends in body(code) if code in ends)

    wanted = [options.airport] if options.airport else sorted(network.codes, key=len)
    for code in dict.fromkeys(map(_iata, wanted)):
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


def _iata(code: str) -> str:
    code = code.strip().upper()
    return code[1:] if len(code) == 4 and code[0] in "KPT" else code


def _days(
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


def _flight(header: Header, row: Row, kind: str, midnight_s: float, rules: Rules) -> Flight:
    if header.text(row, "cancellationcode") or header.is_set(row, "cancelled"):
        raise _LeftOut("cancelled")
    airline = plain(header.text(row, "carrier")).upper()
    number = plain(header.text(row, "flightnum").removesuffix(".0").removesuffix(".00")).upper().lstrip("0")
    flight = Flight(
        airline + number if number else f"{airline}-row{row.number}".lstrip("-"),
        kind,
        usual_class(rules.departure_wake_s if kind == DEPARTURE else rules.arrival_wake_s),
        "",
        "",
        0,
        airline=airline,
        tail=header.text(row, "tailnum").upper(),
    )
    if kind == ARRIVAL:
        time = _wheels_on_s(header, row) + rules.occupancy_s(flight)
    elif (off_block := _off_block_s(header, row)) is None:
        raise _LeftOut("having no recorded departure time")
    else:
        time = off_block
    if midnight_s + time < 0:
        raise _LeftOut("moving before the first day's midnight")
    if midnight_s + time > limits.LATEST_S:
        raise InputError(f"row {row.number}: lies more than a year after the first day; use --date")
    return replace(flight, time=midnight_s + time)


def _off_block_s(header: Header, row: Row) -> float | None:
    """From midnight of the row's date, which is the day on which the flight was due to leave."""
    clock = header.clock_s(row, "deptime")
    if clock is None:
        return None
    if (delay := header.duration_s(row, "depdelay")) is not None:
        due = header.clock_s(row, "crsdeptime")
        return _on_day_of(clock, ((clock - delay) % DAY_S if due is None else due) + delay)
    due = header.clock_s(row, "crsdeptime")
    # Flights leave many hours late far more often than hours early.
    return clock if due is None else _on_day_of(clock, due + 10 * 3600)


def _wheels_on_s(header: Header, row: Row) -> float:
    clock = header.clock_s(row, "wheelson")
    if clock is None:
        in_block, taxi_in = header.clock_s(row, "arrtime"), header.duration_s(row, "taxiin")
        if in_block is None:
            raise _LeftOut(
                "diverted" if header.is_set(row, "diverted") else "having no recorded arrival time"
            )
        if taxi_in is None:
            raise _LeftOut("having no taxi-in time, and so no landing time")
        clock = in_block - taxi_in
    off_block = _off_block_s(header, row)
    if off_block is None:
        return clock
    # The origin's clock differs from this one by far less than half a day.
    trips = (
        header.duration_s(row, name) for name in ("actualelapsedtime", "divactualelapsedtime", "airtime")
    )
    return _on_day_of(clock, off_block + next(filter(None, trips), _USUAL_TRIP_S))


def _on_day_of(clock_s: float, about_s: float) -> float:
    return clock_s + round((about_s - clock_s) / DAY_S) * DAY_S


def _assumptions(
    flights: list[Flight], code: str, first: datetime.date, last: datetime.date
) -> Iterator[str]:
    departures = sum(flight.is_departure for flight in flights)
    days = f", due to leave on {listed(sorted({first, last}), ' to ')}" if first.year > 1 else ""
    counts = f"{counted(departures, 'departure')} and {counted(len(flights) - departures, 'arrival')}"
    yield f"BTS records at {code}{days}: {counts}."
    yield (
        "Departures are ready at their recorded gate time. "
        "Arrivals reach the runway exit one landing occupancy after wheels-on."
    )
    if flights:
        yield f"BTS gives no aircraft types, so every flight has wake class {flights[0].wake_class}."
    if late := sum(flight.time >= ((last - first).days + 1) * DAY_S for flight in flights):
        yield f"After the last midnight, hours go on past 24: {counted(late, 'flight')}."
