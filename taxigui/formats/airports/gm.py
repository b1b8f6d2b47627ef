"""Ground movement (GM) benchmark files: an airport and its movements in one."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from taxigui.airfield.airport import Airport
from taxigui.airfield.geometry import rounded
from taxigui.airfield.steps import repair
from taxigui.airfield.strips import RunwayPiece, join_pieces
from taxigui.airfield.survey import LinkTraits, Parking, Survey, SurveyedRunway, unique_names
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.airports.elevations import elevation_m
from taxigui.formats.airports.osm import ATTRIBUTION
from taxigui.formats.airports.rows import add_node, known, noting, number
from taxigui.formats.parsing.text import tidy
from taxigui.model import ARRIVAL, DEPARTURE, TOW, Flight, Network, Point, Rules, limits
from taxigui.model.earth import Position, Projection, checked_degrees
from taxigui.model.times import DAY_S
from taxigui.model.validation import duplicate_problems, number_problems
from taxigui.routes import RouteMap

_Section = list[tuple[str, dict[str, str]]]  # each row's place in the file, and its fields
_EPOCH_S, _EPOCH_MS = 1e8, 1e11


@dataclass(frozen=True)
class _Move:
    """`is_takeoff_time` marks a departure for which the file gives no pushback time."""

    id: str
    kind: str
    stand: str
    runway_point: Point
    time: float
    is_takeoff_time: bool
    to_stand: str = ""


def is_gm(head: str) -> bool:
    return "%SECTION%" in head and "%FIELDS%" in head


def gm_airport(text: str) -> Airport:
    sections = _sections(text)
    limits.FLIGHTS.check(len(sections["aircraft"]))
    problems: list[str] = []
    points, origin = _points(sections["nodes"])
    survey = Survey(attribution=ATTRIBUTION if "openstreetmap" in text[:1000].lower() else "")
    survey.origin = origin
    survey.elevation_m = elevation_m(survey)
    gates = [row for _, row in sections["nodes"] if row.get("specification") == "gate"]
    names = unique_names((row.get("name") or row["node_id"] for row in gates), "P")
    stands = dict(zip((row["node_id"] for row in gates), names, strict=True))
    survey.stands = [Parking(name, points[node]) for node, name in stands.items()]
    for place, row in sections["edges"]:
        with noting(problems, place):
            ends = [known(points, row["start_node"]), known(points, row["end_node"])]
            is_runway = row.get("specification") == "runway"
            way = LinkTraits(
                name=row.get("name", ""), flow=int(row.get("directed") == "1"), is_runway=is_runway
            )
            survey.taxiways.append((ends, replace(way, stretch=_stretch(row.get("length", ""), *ends))))
    if stretched := sum(way.stretch != 1 and not way.is_runway for _, way in survey.taxiways):
        survey.notices.append(
            f"Edges whose stated length is used, as it is not the straight one: {stretched}."
        )
    moves, strays = [], []
    for place, row in sections["aircraft"]:
        with noting(problems, place):
            if row["type"] in (DEPARTURE, ARRIVAL):
                moves.append(_move(row, points, stands))
            elif tow := _tow(row, stands):
                moves.append(tow)
            else:
                strays.append(row["aircraft_id"])
    raise_if_any([*problems, *duplicate_problems("aircraft", (move.id for move in moves))])
    on_runway = [
        points[row["node_id"]] for _, row in sections["nodes"] if row.get("specification") == "runway"
    ]
    survey.hold_points = [
        points[row["node_id"]] for _, row in sections["nodes"] if row.get("specification") == "holding_point"
    ]
    survey.strips = join_pieces(_runway_pieces(survey, on_runway), survey.notices)
    airport = repair(survey)
    flights, notices = _flights(moves, survey.strips, airport.network)
    if strays:
        notices.append(f"Left out tows that lack a time or two different gates: {', '.join(strays)}.")
    return replace(
        airport,
        flights=tuple(flight for flight in flights if not flight.is_tow),
        tows=tuple(flight for flight in flights if flight.is_tow),
        notices=(*airport.notices, *notices),
    )


def _sections(text: str) -> dict[str, _Section]:
    sections: dict[str, _Section] = defaultdict(list)
    section, fields = "", list[str]()
    for line_number, line in enumerate(text.split("\n"), 1):
        cells = [
            cell.strip(" '\"\t")
            for cell in re.findall(r"(\[[^]]*\]|[^;]*)(?:;|$)", tidy(line).removeprefix(";"))
        ]
        if cells[0].startswith("%SECTION"):
            section = "".join(cells[1:2]).lower()
        elif cells[0].startswith("%FIELDS"):
            fields = cells[1:]
        elif any(cells) and not cells[0].startswith("%"):
            sections[section].append((f"line {line_number}", dict(zip(fields, cells, strict=False))))
    return sections


def _points(nodes: _Section) -> tuple[dict[str, Point], Position | None]:
    """Return each node's position, and the origin if the nodes are given in degrees."""
    problems: list[str] = []
    pairs: dict[str, Point] = {}
    has_degrees = all(row.get("lat") and row.get("lon") for _, row in nodes) and any(
        row["lat"].strip("0.-") for _, row in nodes
    )
    first, second = ("lat", "lon") if has_degrees else ("x", "y")
    for place, row in nodes:
        with noting(problems, place):
            pair = (number(row[first]), number(row[second]))
            add_node(pairs, row["node_id"], checked_degrees(*pair) if has_degrees else pair)
    raise_if_any(problems)
    # No airport is under a metre across, so such x and y are a latitude and longitude.
    if has_degrees or all(max(axis) - min(axis) < 1 for axis in zip(*pairs.values(), strict=True)):
        project = Projection.amid(pairs.values())
        return {node: project(*pair) for node, pair in pairs.items()}, project.origin
    return {node: rounded(pair) for node, pair in pairs.items()}, None


def _given(text: str) -> float:
    """The files write -1 or inf for no value."""
    return -1 if text.strip().lower().lstrip("+-") in ("inf", "infinity") else number(text)


def _stretch(length: str, a: Point, b: Point) -> float:
    """The stated length over the straight one, where they differ by more than rounding and projection do."""
    stated, straight = _given(length or "-1"), math.dist(a, b)
    if stated <= 0 or straight < 1 or abs(stated - straight) <= max(1, 0.01 * straight):
        return 1
    return stated / straight


def _runway_pieces(survey: Survey, on_runway: Sequence[Point]) -> Iterator[RunwayPiece]:
    """Yield the runways, from the runway edges or else from runway nodes that stand in a line."""
    if any(way.is_runway for _, way in survey.taxiways):
        yield from (RunwayPiece(points, way.name) for points, way in survey.taxiways if way.is_runway)
        return
    left = sorted(set(on_runway))
    limits.LOOSE_RUNWAY_NODES.check(len(left))
    while len(left) > 1:
        lines = (SurveyedRunway(("", ""), a, b) for a in left for b in left if a < b)
        in_line = max(([p for p in left if abs(line.locate(p)[1]) < 20] for line in lines), key=len)
        yield RunwayPiece(in_line)
        left = [point for point in left if point not in in_line]


def _move(row: dict[str, str], points: dict[str, Point], stands: dict[str, str]) -> _Move:
    kind = row["type"]
    stand, runway = (row["start_node"], row["end_node"])[:: 1 if kind == DEPARTURE else -1]
    if stand not in stands:
        raise InputError(f"the {kind}'s node {stand!r} is not a gate")
    start, end = _seconds(row["start_time"]), _seconds(row.get("end_time", "-1"))
    if start < 0 and (kind == ARRIVAL or end < 0):
        raise InputError(f"the {kind} has no start time")
    return _Move(
        row["aircraft_id"], kind, stands[stand], known(points, runway), end if start < 0 else start, start < 0
    )


def _tow(row: dict[str, str], stands: dict[str, str]) -> _Move | None:
    stand, goal = (stands.get(row.get(key, ""), "") for key in ("start_node", "end_node"))
    start = _seconds(row.get("start_time", "-1"))
    is_whole = stand and goal not in ("", stand) and start >= 0
    return _Move(row["aircraft_id"], TOW, stand, (0, 0), start, False, goal) if is_whole else None


def _seconds(triple: str) -> float:
    """The scheduled time of `[earliest, scheduled, latest]`, or else the earliest; negative for none."""
    times = [_given(part) for part in re.split("[,;]", triple.strip("[]"))]
    time = next((time for time in (*times[1:2], *times) if time >= 0), -1)
    return time / 1000 if time > _EPOCH_MS else time


def _flights(
    moves: Sequence[_Move], strips: Sequence[SurveyedRunway], network: Network
) -> tuple[tuple[Flight, ...], list[str]]:
    route_map, ends = RouteMap(network, Rules()), _runway_ends(moves, strips)
    flights, times, notices = [], [], []
    stand_of = {name: stand.id for stand in network.stands for name in stand.aliases}
    stand_of |= {stand.id: stand.id for stand in network.stands}
    for move in moves:
        stand, goal = stand_of[move.stand], stand_of.get(move.to_stand, "")
        if stand == goal:  # two names of one stand
            continue
        runway = "" if goal else ends[move.kind, move.runway_point]
        flights.append(flight := Flight(move.id, move.kind, "large", stand, runway, 0, to_stand=goal))
        taxi_s = route_map.unimpeded_s(flight) if move.is_takeoff_time else 0
        times.append(move.time - (math.ceil(taxi_s) if taxi_s < math.inf else 0))
    if moves:
        notices.append("The file's aircraft classes are placeholders, so every flight is taken as large.")
    if count := sum(move.is_takeoff_time for move in moves):
        notices.append(
            f"{count} departures give only a take-off time; each is ready its unimpeded taxi time before."
        )
    midnight = min(times, default=0) // DAY_S * DAY_S
    if _EPOCH_S < midnight < _EPOCH_MS:
        notices.append(f"Times count from 00:00 UTC on {datetime.fromtimestamp(midnight, UTC):%Y-%m-%d}.")
    raise_if_any(
        problem
        for flight, time in zip(flights, times, strict=True)
        for problem in number_problems(f"aircraft {flight.id}: time", time - midnight, 0, limits.LATEST_S)
    )
    return tuple(replace(f, time=time - midnight) for f, time in zip(flights, times, strict=True)), notices


def _runway_ends(moves: Sequence[_Move], strips: Sequence[SurveyedRunway]) -> dict[tuple[str, Point], str]:
    """Take-offs use the nearer end, landings the farther; a mid-runway exit goes with the take-offs."""
    ends: dict[tuple[str, Point], str] = {}
    takeoff_end: dict[SurveyedRunway, str] = {}
    for kind, point in sorted(
        {(move.kind, move.runway_point) for move in moves if move.kind != TOW}, reverse=True
    ):
        strip = min(strips, key=lambda strip: abs(strip.locate(point)[1]))
        share = strip.locate(point)[0] / strip.length
        if kind == DEPARTURE:
            ends[kind, point] = takeoff_end[strip] = strip.ends[share > 0.5]
        elif abs(share - 0.5) < 0.15 and strip in takeoff_end:
            ends[kind, point] = takeoff_end[strip]
        else:
            ends[kind, point] = strip.ends[share < 0.5]
    return ends
