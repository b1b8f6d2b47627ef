import pickle

import pytest
import shapely

from taxigui.assignment import assign
from taxigui.errors import InputError
from taxigui.formats.airports import SeveralAirports, apt_dat, read_airport
from taxigui.formats.airports.network_json import write_network
from taxigui.model import Flight, Rules
from tests.formats.airports.samples import NODES, TAXIWAY, assert_is_the_airfield, degrees


def block(ident, *, routes=True):
    at = {node: "{} {}".format(*degrees(point)) for node, point in NODES.items()}
    rows = [f"1 10 0 0 {ident} Field {ident}", f"1302 iata_code {ident[1:]}"]
    rows += [f"100 45 1 0 0 0 0 0 9 {at[1]} 0 0 0 0 0 0 27 {at[5]} 0 0 0 0 0 0"]
    rows += [f"1300 {at[6]} 180 gate jets G1", "1301 C airline ual"]
    if routes:
        rows += [f"1201 {at[node]} both {node}" for node in NODES]
        rows += ["1202 1 5 twoway runway 09/27", *(f"1202 {a} {b} twoway taxiway_E A" for a, b in TAXIWAY)]
        rows += ["1204 departure 09,27", "1206 3 6 twoway", "1203 0 0"]
    return "\r\n".join(rows) + "\r\n"


def read(tmp_path, text, code=None):
    (tmp_path / "apt.dat").write_bytes(text.encode())
    return read_airport(tmp_path / "apt.dat", code=code)


def test_a_block_with_no_header_is_read(tmp_path):
    airport = read(tmp_path, block("ZAAA"))
    network = airport.network
    assert_is_the_airfield(airport)
    assert (network.stands[0].max_wingspan_m, network.stands[0].airlines) == (36, ("UAL",))
    assert {link.max_wingspan_m for link in network.links if link.name == "A"} == {65}
    assert sum(network.length(link) for link in network.links if link.runways) == pytest.approx(275, abs=1)


@pytest.mark.parametrize("code", ["ZBBB", "bbb", "ZCCC"])
def test_one_airport_is_streamed_out_of_many(tmp_path, monkeypatch, code):
    monkeypatch.setattr(apt_dat, "_CHUNK", 300)
    airport = read(tmp_path, "I\n1100\n\n" + "".join(map(block, ["ZAAA", "ZBBB", "ZCCC"])) + "99\n", code)
    assert code.upper() in airport.network.codes
    assert_is_the_airfield(airport)


def test_the_choice_lists_airports_with_routes_and_survives_pickling(tmp_path):
    with pytest.raises(SeveralAirports) as caught:
        read(tmp_path, block("ZAAA") + block("ZBBB", routes=False) + block("ZCCC"))
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.choices, str(copy)) == (("ZAAA", "ZCCC"), str(caught.value))


def test_an_airport_without_routes_is_refused_with_the_reason(tmp_path):
    with pytest.raises(InputError, match="ZAAA has no taxi network"):
        read(tmp_path, block("ZAAA", routes=False))


def test_faulty_rows_are_reported_together_by_line(tmp_path):
    text = (
        "I\n1100\n" + block("ZAAA") + block("ZBBB") + "1202 1 77 twoway taxiway\n1201 north 0 both 9\n1300\n"
    )
    with pytest.raises(InputError) as caught:
        read(tmp_path, text, "ZBBB")
    last = text.count("\n")
    assert [problem.split(": ", 1)[1] for problem in caught.value.problems] == [
        f"line {last - 2}: there is no node '77'",
        f"line {last - 1}: 'north' is not a number",
        f"line {last}: the row is cut short",
    ]


@pytest.mark.parametrize(
    ("kind", "span", "drive_out"),
    [("gate heavy|jets", 65, False), ("misc turboprops|props", 36, True), ("tie_down props", 24, True)],
)
def test_equipment_sizes_a_stand_that_has_no_size_code(tmp_path, kind, span, drive_out):
    text = block("ZAAA").replace("gate jets", kind).replace("1301 C airline ual", "")
    (stand,) = read(tmp_path, text).network.stands
    assert (stand.max_wingspan_m, stand.drive_out) == (span, drive_out)


@pytest.mark.parametrize(("day", "night"), [("09", "27"), ("27", "09")])
def test_the_files_own_flows_are_saved_and_followed(tmp_path, day, night):
    rows = ["1000 Night", "1004 2200 0600", f"1100 {night} 11800 arrivals|departures jets 000000 000000"]
    rows += ["1000 Day", f"1110 {day} 118000 arrivals|departures heavy|jets 000000 000000"]
    rows += [f"1110 {night} 118000 arrivals helos 000000 000000"]
    write_network(read(tmp_path, block("ZAAA") + "\n".join(rows)).network, tmp_path / "n.json")
    network = read_airport(tmp_path / "n.json").network
    flights = [Flight(kind, kind, "large", "", "", 0) for kind in ("departure", "arrival")]
    scenario = assign(network, flights, Rules())
    assert [flight.runway for flight in scenario.flights] == [day, day]
    assert "own flow Day" in scenario.notices[0]
    assert assign(network, flights, Rules(), depart=[night]).flights[1].runway == night


def test_pavement_is_drawn_with_its_curves_and_holes_and_changes_no_route(tmp_path):
    def ring(*points):
        rows = [" ".join("{} {}".format(*degrees(point)) for point in node) for node in points]
        codes = [110 + len(node) + 2 * (node is points[-1]) for node in points]
        return "".join(f"{code} {row}\n" for code, row in zip(codes, rows, strict=True))

    outer = ring([(0, 0)], [(300, 0)], [(150, 300), (50, 300)], [(0, 100)])
    hole = ring([(100, 50)], [(100, 100)], [(150, 100)], [(150, 50)])
    painted = "120 line\n" + ring([(0, 0)], [(900, 0)], [(900, 900)])
    rows = f"110 1 0.25 0 Apron\n{outer}{hole}{painted}110 1 0.25 0 Broken\n113 north east\n"
    plain, paved = read(tmp_path, block("XXXX")), read(tmp_path, block("XXXX") + rows)
    [outline] = paved.network.outlines
    area = shapely.Polygon(outline.points).area
    straight = shapely.Polygon([(0, 0), (300, 0), (150, 300), (0, 100)]).area
    assert straight < area < 300 * 300 and len(outline.points) > 15
    x, y = shapely.Polygon(outline.points).bounds[:2]
    assert not shapely.make_valid(shapely.Polygon(outline.points)).intersects(shapely.Point(x + 125, y + 75))
    assert paved.network.links == plain.network.links
    assert any("Pavement that could not be read" in notice for notice in paved.notices)
