import math
from collections import Counter
from functools import cache
from itertools import combinations

import pytest
import shapely

from taxigui.assignment import assign
from taxigui.errors import InputError
from taxigui.formats.airports import is_airport_file, read_airport
from taxigui.formats.parsing.documents import read_json
from taxigui.formats.schedules.values import stand_names
from taxigui.model import Flight, Rules
from tests.airfield.fields import problems
from tests.paths import REAL_DATA, needs_real_data

pytestmark = needs_real_data
HOUSTON, MANCHESTER = "osm/KIAH.overpass.json", "gm/MANC_1day_1.0_GM.txt"
OTHER_MAPS = ("EHAM.overpass-geom.json", "ELLX.overpass-geom.json", "KDFW.overpass.json", "LSZH.json.gz")
KINDS = ("departure", "arrival")


@cache
def read(name, code=None):
    return read_airport(REAL_DATA / name, code=code)


@pytest.mark.parametrize(
    ("name", "code", "runways"),
    [
        (HOUSTON, None, 5),
        ("osm/KDFW.overpass.json", None, 7),
        ("osm/EHAM.overpass-geom.json", None, 6),
        ("osm/ELLX.overpass-geom.json", None, 1),
        ("osm/LSZH.json.gz", None, 3),
        ("groundnet/LEBL.groundnet.xml", None, 3),
        ("groundnet/EHRD.groundnet.xml", None, 1),
        ("groundnet/KIAH.groundnet.xml", None, 5),
        ("groundnet/KJFK.groundnet.xml", None, 4),
        ("aptdat/KBUF.apt.dat", None, 2),
        ("aptdat/KJFK.apt.dat", None, 4),
        ("aptdat/KORD.apt.dat", None, 8),
        ("aptdat/multi_test_apt.dat", "KBJC", 3),
        (MANCHESTER, None, 2),
        ("gm/doh1.txt", None, 1),
    ],
)
def test_every_stand_has_its_routes_and_every_link_on_a_runway_is_protected(name, code, runways):
    airport = read(name, code)
    network = airport.network
    assert is_airport_file(REAL_DATA / name)
    assert len(network.runways) == runways
    assert all(problem.startswith(("Exit", "Entry")) for problem in problems(airport))
    lines = shapely.linestrings(
        [[network.node[k.source].point, network.node[k.target].point] for k in network.links]
    )
    for runway in network.runways:
        centreline = shapely.LineString(runway.centerline)
        for link, distance in zip(network.links, centreline.distance(lines), strict=True):
            assert distance > 50 or runway.id in link.runways
        for end in runway.ends:
            assert end.entries and end.exits
    terminals = shapely.MultiPolygon([(o.points, ()) for o in network.outlines if o.kind == "terminal"])
    pushbacks = [
        line
        for line, k in zip(lines, network.links, strict=True)
        if network.node[k.source].is_stand or network.node[k.target].is_stand
    ]
    assert not terminals.intersects(pushbacks).any()


def test_houston_has_its_gates_and_its_dependent_runways():
    network = read(HOUSTON).network
    assert {"A7", "B23", "C45", "D12", "E24"} <= {stand.id for stand in network.stands}
    assert {r.id: r.conflicts_with for r in network.runways if r.conflicts_with} == {
        "15L/33R": ("15R/33L",),
        "15R/33L": ("15L/33R",),
    }
    assert network == read_airport(REAL_DATA / HOUSTON).network


def test_manchester_brings_its_day():
    airport = read(MANCHESTER)
    assert Counter((f.kind, f.runway) for f in airport.flights) == {
        ("departure", "23L"): 289,
        ("arrival", "23R"): 289,
    }
    assert len(airport.tows) == 62


def test_scenery_with_no_routes_is_refused():
    with pytest.raises(InputError, match="KIAH has no taxi network"):
        read("aptdat/KIAH.no-taxi-network.apt.dat")


def test_schedules_are_not_taken_for_airports():
    assert not any(map(is_airport_file, (REAL_DATA / "schedules").iterdir()))


@pytest.mark.parametrize("name", [HOUSTON, *(f"osm/{name}" for name in OTHER_MAPS)])
def test_every_mapped_name_finds_a_stand_and_no_spot_has_two(name):
    network = read(name).network
    names, tagged = stand_names(network), [e.get("tags", {}) for e in read_json(REAL_DATA / name)["elements"]]
    for tags in (tags for tags in tagged if tags.get("aeroway") in ("gate", "parking_position")):
        assert all(names.matches(tags[key]) for key in ("ref", "name") if key in tags), tags
        assert tags["aeroway"] != "gate" or "ref" not in tags or names.find(tags["ref"])
    assert min(math.dist(a.point, b.point) for a, b in combinations(network.stands, 2)) >= 5


def test_chicago_follows_its_west_flow():
    flights = [Flight(f"{kind}{n}", kind, "large", "", "", 60 * n) for kind in KINDS for n in range(30)]
    scenario = assign(read("aptdat/KORD.apt.dat").network, flights, Rules())
    used = {kind: {flight.runway for flight in scenario.flights if flight.kind == kind} for kind in KINDS}
    assert used["departure"] <= {"22L", "28R"} and used["arrival"] <= {"27L", "27R", "28C"}
