import pytest

from taxigui.errors import InputError
from taxigui.formats.airports import read_airport
from tests.formats.airports.samples import NODES, TAXIWAY, assert_is_the_airfield, degrees


@pytest.fixture
def folder(tmp_path):
    def place(node):
        lat, lon = degrees(NODES[node])
        return f'index="{node}" lat="S00 {-lat * 60:.6f}" lon="E10 {(lon - 10) * 60:.6f}"'

    arcs = [(3, 6), (6, 3), *TAXIWAY, *((b, a) for a, b in TAXIWAY if a != 4)]
    rows = [f'<Parking {place(6)} name="G" number="1" heading="180" radius="18" airlineCodes="KLM,TRA"/>']
    rows += [f"<node {place(node)}/>" for node in range(1, 6)]
    rows += [f'<arc begin="{a}" end="{b}"/>' for a, b in arcs]
    (tmp_path / "ZZZA.groundnet.xml").write_text(f"<groundnet>{''.join(rows)}</groundnet>")
    ends = "".join(
        "<threshold><lat>{}</lat><lon>{}</lon><rwy>{}</rwy></threshold>".format(*degrees(NODES[node]), name)
        for node, name in ((1, "09"), (5, "27"))
    )
    (tmp_path / "ZZZA.threshold.xml").write_text(f"<PropertyList><runway>{ends}</runway></PropertyList>")
    return tmp_path


@pytest.mark.parametrize("name", ["ZZZA.groundnet.xml", "ZZZA.threshold.xml"])
def test_either_file_of_the_pair_opens_the_airport(folder, name):
    airport = read_airport(folder / name)
    assert_is_the_airfield(airport)
    stand = airport.network.stands[0]
    assert (stand.max_wingspan_m, stand.airlines, airport.network.codes) == (36, ("KLM", "TRA"), ("ZZZA",))


def test_an_arc_with_no_reverse_is_one_way(folder):
    network = read_airport(folder / "ZZZA.groundnet.xml").network
    one_way = [
        (network.node[k.source], network.node[k.target]) for k in network.links if k.one_way and not k.name
    ]
    assert one_way
    assert all(a.y < b.y for a, b in one_way)


def test_a_missing_threshold_file_is_named(folder):
    (folder / "ZZZA.threshold.xml").unlink()
    with pytest.raises(InputError, match=r"ZZZA\.threshold\.xml"):
        read_airport(folder / "ZZZA.groundnet.xml")


def test_a_stand_with_no_pushback_route_among_others_is_left_under_power(folder):
    path = folder / "ZZZA.groundnet.xml"
    assert not read_airport(path).network.stands[0].drive_out
    other = '<Parking index="9" lat="-0.00235" lon="10.015" name="G2" pushBackRoute="3"/></groundnet>'
    path.write_text(path.read_text().replace("</groundnet>", other))
    assert [stand.drive_out for stand in read_airport(path).network.stands] == [True, False]
