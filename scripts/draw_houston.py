"""Writes sample_data/houston: an approximate Houston Bush and synthetic traffic for it.

Only the runways' names, lengths, directions and spacing, and the order of the terminals, are facts.
Taxiways, piers, stands and flights are made up.
"""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise, product

import shapely

from taxigui.airfield.geometry import ahead, between, rounded, turn
from taxigui.airfield.steps import repair
from taxigui.airfield.survey import LinkTraits, Parking, Survey, SurveyedRunway
from taxigui.assignment import assign
from taxigui.files import bundled
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.schedules import write_flights
from taxigui.model import ARRIVAL, DEPARTURE, DrawnArea, Flight, Network, Point, Rules
from taxigui.model.network import heading

ORIGIN = (29.993, -95.355)  # near the threshold of 08R
NORTH = SurveyedRunway(("08L", "26R"), (-300, 1372), (2443, 1372))
MIDDLE = SurveyedRunway(("08R", "26L"), (0, 0), (2866, 0))
SOUTH = SurveyedRunway(("09", "27"), (2100, -1750), (5148, -1750))
INNER = SurveyedRunway(("15L", "33R"), (-400, -600), ahead((-400, -600), 152, 3658))
OUTER = SurveyedRunway(("15R", "33L"), INNER.point(0, 320), INNER.point(3048, 320))

SPINE_Y, NORTH_LANE_Y, SOUTH_LANE_Y = -760, -380, -1140
# Each terminal's piers as (x, side of the spine), its stands on each side of a pier, and their wingspan.
TERMINALS = {
    "A": (list(product([560], [1, -1])), 4, 36.0),
    "B": (list(product([820, 1080], [1, -1])), 4, 36.0),
    "C": (list(product([1340, 1600], [1, -1])), 4, 48.0),
    "D": (list(product([1860, 2120], [1])), 3, 65.0),
    "E": (list(product([1860, 2120], [-1])), 3, 65.0),
}
CURVE_M = 45

FLEET = {"E145": 22, "E75L": 20, "B738": 32, "A320": 18, "B752": 2, "B763": 3, "B789": 2, "B77W": 1}
CLASSES = {"B752": "b757", "B763": "heavy", "B789": "heavy", "B77W": "heavy"}
PEAK_HOUR = 17
# Each hour's traffic from 05:00, as a share of the peak's.
PROFILE = (0.15, 0.5, 0.8, 0.7, 0.9, 0.6, 0.8, 0.7, 0.6, 0.8, 0.7, 0.8, 1, 0.8, 0.9, 0.6, 0.4, 0.15)
# File suffix: runways for take-off, runways for landing, and departures (and arrivals) in the peak hour.
FLOWS = {"": (("15L", "15R"), ("26L", "26R", "27"), 42), "-crossing": (("26L",), ("26R",), 28)}


def main() -> None:
    folder, network = bundled("sample_data/houston"), draw()
    write_network(network, folder / "network.json")
    for name, flights in schedules(network):
        write_flights(flights, folder / name)


def draw() -> Network:
    survey = Survey(name="Houston Bush (approximate)", codes=("IAH", "KIAH"), origin=ORIGIN)
    survey.strips = [NORTH, MIDDLE, SOUTH, INNER, OUTER]
    lines = taxiways()
    survey.taxiways = [(with_curves(points), LinkTraits(name=name)) for name, points in lines.items()]
    survey.taxiways += [(points, LinkTraits()) for points in (*fillets(list(lines.values())), *rapid_exits())]
    for name, (piers, count, wingspan) in TERMINALS.items():
        add_terminal(survey, name, piers, count, wingspan)
    for near, far in ((SPINE_Y + 40, NORTH_LANE_Y + 30), (SPINE_Y - 40, SOUTH_LANE_Y - 30)):
        survey.outlines.insert(0, DrawnArea("apron", ((420, near), (2260, near), (2260, far), (420, far))))
    return repair(survey).network


def taxiways() -> dict[str, list[Point]]:
    def beside_inner(y: float, offset: float) -> Point:
        start = INNER.point(0, -offset)
        return INNER.point((start[1] - y) / math.cos(math.radians(28)), -offset)

    return {
        "FA": [NORTH.start, (-300, 1190), (2443, 1190), NORTH.finish],
        "CC": [(250, 190), (2866, 190), MIDDLE.finish],
        "NA": [MIDDLE.start, (0, -180), (2866, -180), MIDDLE.finish],
        "NB": [
            INNER.start,
            INNER.point(0, -560),
            (ahead(INNER.point(0, -560), 62, 121)[0], -280),
            (2740, -280),
            (2740, 0),
        ],
        "NC": [(250, NORTH_LANE_Y), (2430, NORTH_LANE_Y)],
        "NE": [(250, 1190), beside_inner(-1226, 280)],
        "NG": [(1470, 190), (1470, NORTH_LANE_Y)],
        "NF": [(950, -180), (950, NORTH_LANE_Y)],
        "NJ": [(1990, -180), (1990, NORTH_LANE_Y)],
        "EA": [(2300, 1190), (2300, 190)],
        "SF": [(2430, -180), (2430, -1570)],
        "RA": [beside_inner(SOUTH_LANE_Y, 180), (2430, SOUTH_LANE_Y)],
        "RB": [beside_inner(-1300, 180), (2430, -1300)],
        "RC": [(950, SOUTH_LANE_Y), (950, -1300)],
        "RD": [(1470, SOUTH_LANE_Y), (1470, -1300)],
        "SG": [(1990, SOUTH_LANE_Y), (1990, -1300)],
        "SA": [SOUTH.start, (2100, -1570), (5148, -1570), SOUTH.finish],
        "WA": [INNER.point(0, -180), INNER.point(3658, -180), INNER.finish],
        "WB": [INNER.point(0, -280), INNER.point(2200, -280), INNER.point(2200, 160)],
        "WP": [INNER.point(130, 160), INNER.point(3048, 160)],
        "WV": [INNER.point(130, -280), OUTER.point(130)],
        "WZ": [INNER.point(3048, -180), OUTER.finish],
    }


def rapid_exits() -> Iterator[list[Point]]:
    """Each leaves the centreline at 30 degrees, for the parallel taxiway at an offset to the right."""
    for strip, offset in ((NORTH, 182), (MIDDLE, 180), (SOUTH, -180), (INNER, -180), (OUTER, -160)):
        for course, side in ((strip, offset), (strip.reversed(), -offset)):
            for along in (1600, 2050) if strip.length < 3500 else (1700, 2400):
                yield [course.point(along), course.point(along + abs(side) * math.sqrt(3), side)]


def curve(before: Point, corner: Point, after: Point) -> list[Point]:
    start, finish = (ahead(corner, heading(corner, far), CURVE_M) for far in (before, after))
    return [between(between(start, corner, t), between(corner, finish, t), t) for t in (0, 0.5, 1)]


def with_curves(points: Sequence[Point]) -> list[Point]:
    bends = (
        point for corner in zip(points, points[1:], points[2:], strict=False) for point in curve(*corner)
    )
    return [points[0], *bends, points[-1]]


def fillets(lines: Sequence[Sequence[Point]]) -> Iterator[list[Point]]:
    """Curves between the arms of each junction that is off the runways."""
    runways = shapely.MultiLineString([(s.start, s.finish) for s in (NORTH, MIDDLE, SOUTH, INNER, OUTER)])
    for one, other in combinations(lines, 2):
        for first, second in product(pairwise(one), pairwise(other)):
            gap = shapely.shortest_line(shapely.LineString(first), shapely.LineString(second))
            if gap.length < 1 and runways.distance(gap) > 100:
                corner = rounded(gap.coords[0])
                for a, b in product(first, second):
                    has_room = min(math.dist(a, corner), math.dist(b, corner)) > 2 * CURVE_M
                    if has_room and 50 < turn(a, corner, b) < 125:
                        yield curve(a, corner, b)


def add_terminal(
    survey: Survey, name: str, piers: Sequence[tuple[int, int]], count: int, wingspan: float
) -> None:
    parts, number = [], 0
    for x, side in piers:
        lane_y = NORTH_LANE_Y if side > 0 else SOUTH_LANE_Y
        parts += [shapely.box(x - 19, SPINE_Y, x + 19, SPINE_Y + side * 300)]
        parts += [shapely.box(x - 130, SPINE_Y, x + 130, SPINE_Y + side * 55)]
        for hand in (-1, 1):
            rows = [SPINE_Y + side * (100 + row * 180 / (count - 1)) for row in range(count)]
            survey.taxiways.append(
                ([(x + hand * 95, rows[0]), (x + hand * 95, lane_y)], LinkTraits(is_apron=True))
            )
            for y in rows:
                number += 1
                survey.stands.append(Parking(f"{name}{number}", (x + hand * 42, y), hand * 90, wingspan))
    outline = shapely.union_all(parts).buffer(-5, join_style="mitre").simplify(0).exterior.coords[:-1]
    survey.outlines.append(DrawnArea("terminal", tuple(outline), f"Terminal {name}"))


def schedules(network: Network) -> Iterator[tuple[str, Sequence[Flight]]]:
    for suffix, (depart, arrive, peak) in FLOWS.items():
        day = assign(network, list(traffic(peak)), Rules(), depart=depart, arrive=arrive).flights
        yield f"day{suffix}.csv", day
        yield f"peak-hour{suffix}.csv", [flight for flight in day if flight.time // 3600 == PEAK_HOUR]


def traffic(peak: int) -> list[Flight]:
    """Landings come evenly, as approach control spaces them. Departures bunch, as timetables make them."""
    chance, flights = random.Random(1), []
    for hour, share in enumerate(PROFILE, 5):
        count = round(share * peak)
        for kind, slot in product((DEPARTURE, ARRIVAL), range(count)):
            offset = (slot + chance.uniform(0.2, 0.8)) * 3600 / count
            time = hour * 3600 + (round(offset) if kind == ARRIVAL else offset // 300 * 300)
            (model,) = chance.choices(list(FLEET), list(FLEET.values()))
            flights.append(Flight("?", kind, CLASSES.get(model, "large"), "", "", time, type=model))
    flights.sort(key=lambda flight: flight.time)
    return [replace(flight, id=f"SYN{number}") for number, flight in enumerate(flights, 101)]


if __name__ == "__main__":
    main()
