import pytest

from taxigui.errors import InputError
from taxigui.formats.airports import read_airport
from taxigui.model import Rules
from taxigui.routes import RouteMap
from tests.formats.airports.samples import NODES, TAXIWAY, assert_is_the_airfield, case, degrees

NOON_MS = (15_000 * 24 + 12) * 3_600_000


def read(tmp_path, moves, locate=lambda point: point):
    kinds = {1: "runway", 5: "runway", 6: "gate"}
    rows = ["%SECTION%1%;Nodes;", "%FIELDS%;node_id;x;y;specification;"]
    rows += [";{};{};{};{};".format(n, *locate(point), kinds.get(n, "")) for n, point in NODES.items()]
    rows += ["%SECTION%1%;Edges;", "%FIELDS%;start_node;end_node;directed;"]
    rows += [f";{a};{b};0;" for a, b in [*TAXIWAY, (3, 6)]]
    rows += ["%SECTION%1%;Aircraft;", "%FIELDS%;aircraft_id;type;start_node;end_node;start_time;end_time"]
    (tmp_path / "gm.txt").write_text("\n".join([*rows, *moves, "%END"]))
    return read_airport(tmp_path / "gm.txt")


def test_movements_become_flights_and_tows_are_listed(tmp_path):
    noon, none = f"[{NOON_MS},{NOON_MS},{NOON_MS}]", "[-1,-1,-1]"
    moves = [
        f";D;departure;6;1;{none};{noon}",
        f";A;arrival;1;6;{noon};{none}",
        f";T7;other;6;6;{noon};{none}",
    ]
    airport = read(tmp_path, moves)
    assert_is_the_airfield(airport, "6")
    departure, arrival = airport.flights
    assert (arrival.runway, arrival.stand, arrival.time) == ("27", "6", 43_200)
    assert departure.runway == "09"
    assert departure.time + RouteMap(airport.network, Rules()).unimpeded_s(departure) == pytest.approx(
        43_200, abs=1
    )
    assert "tows" in airport.notices[-1] and "T7" in airport.notices[-1]


def test_quoted_cells_semicolon_triples_and_degrees_in_x_and_y(tmp_path):
    airport = read(tmp_path, ["35;'departure';'6';'5';[600;660;720];[-1;-1;-1];"], degrees)
    assert_is_the_airfield(airport, "6")
    assert [(f.id, f.runway, f.time) for f in airport.flights] == [("35", "27", 660)]


def test_a_movement_from_no_gate_is_refused(tmp_path):
    with pytest.raises(InputError, match="line 18: the departure's node '3' is not a gate"):
        read(tmp_path, [";1;departure;3;1;[0,0,0];[0,0,0]"])


def test_a_stated_length_is_used_and_told(tmp_path):
    (tmp_path / "gm.txt").write_text(case("gm-inf").read_text().replace(";0;1300;", ";0;1950;"))
    straight, curved = read_airport(case("gm-inf")), read_airport(tmp_path / "gm.txt")
    totals = [sum(map(airport.network.length, airport.network.links)) for airport in (straight, curved)]
    assert totals[1] - totals[0] == pytest.approx(650, abs=1)
    assert "stated length" in curved.notices[0]
