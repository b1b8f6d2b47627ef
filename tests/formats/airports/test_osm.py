import json

import pytest

from taxigui.errors import InputError
from taxigui.formats.airports import SeveralAirports, read_airport
from tests.formats.airports.samples import NODES, assert_is_the_airfield, degrees

FEATURES = [
    ({"aeroway": "runway", "ref": "9/27", "width": "150 ft"}, [NODES[1], NODES[5]]),
    ({"aeroway": "taxiway", "ref": "A"}, [NODES[n] for n in range(1, 6)]),
    ({"aeroway": "parking_position"}, [NODES[6], (1000, -230)]),
    ({"aeroway": "gate", "ref": "G1"}, [(1000, -305)]),
    (
        {"aeroway": "terminal", "name": "T"},
        [(900, -300), (1100, -300), (1100, -350), (900, -350), (900, -300)],
    ),
    ({"aeroway": "aerodrome", "icao": "ZZZA", "iata": "ZZA", "name": "Field"}, [(1500, -100)]),
]


def position(point):
    return dict(zip(("lat", "lon"), degrees(point), strict=True))


def inline(features):
    return [
        {"type": "node", "id": n, "tags": tags, **position(line[0])}
        if len(line) == 1
        else {"type": "way", "id": n, "tags": tags, "geometry": [position(point) for point in line]}
        for n, (tags, line) in enumerate(features)
    ]


def separate(features):
    elements = inline(features)
    for way in [element for element in elements if element["type"] == "way"]:
        nodes = [
            {"type": "node", "id": 100 * (way["id"] + 1) + n, **p} for n, p in enumerate(way.pop("geometry"))
        ]
        way["nodes"] = [node["id"] for node in nodes]
        elements += nodes
    return elements


def as_xml(features):
    rows = []
    for e in separate(features):
        place = f'lat="{e["lat"]}" lon="{e["lon"]}"' if "lat" in e else ""
        rows += [f'<{e["type"]} id="{e["id"]}" {place}>', *(f'<nd ref="{n}"/>' for n in e.get("nodes", ()))]
        rows += [*(f'<tag k="{k}" v="{v}"/>' for k, v in e.get("tags", {}).items()), f"</{e['type']}>"]
    return f'<?xml version="1.0" encoding="UTF-8"?><osm>{"".join(rows)}</osm>'


def as_geojson(features):
    def geometry(line):
        points = [degrees(point)[::-1] for point in line]
        if line[0] != line[-1]:
            return {"type": "LineString", "coordinates": points}
        return (
            {"type": "Polygon", "coordinates": [points]}
            if line[1:]
            else {"type": "Point", "coordinates": points[0]}
        )

    return json.dumps({"features": [{"properties": t, "geometry": geometry(line)} for t, line in features]})


def read(tmp_path, content, encoding="utf-8", **options):
    text = content if isinstance(content, str) else json.dumps({"elements": content})
    (tmp_path / "airport").write_text(text, encoding=encoding)
    return read_airport(tmp_path / "airport", **options)


def test_tags_reach_the_network(tmp_path):
    airport = read(tmp_path, inline(FEATURES))
    network = airport.network
    assert_is_the_airfield(airport)
    assert (network.name, network.codes, network.runways[0].width_m) == ("Field", ("ZZA", "ZZZA"), 45.7)
    assert [(outline.kind, outline.name) for outline in network.outlines] == [("terminal", "T")]
    assert "OpenStreetMap" in network.attribution
    assert {link.name for link in network.links} == {"A", ""}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("spell", [separate, as_xml, as_geojson])
def test_every_encoding_gives_the_same_airport(tmp_path, spell, encoding):
    assert read(tmp_path, spell(FEATURES), encoding) == read(tmp_path, inline(FEATURES))


def test_a_stray_parking_position_does_not_hide_the_gates_around_it(tmp_path):
    gates = [({"aeroway": "gate", "ref": f"G{n}"}, [(900 + 40 * n, -305)]) for n in (4, 5)]
    assert [s.id for s in read(tmp_path, inline(FEATURES + gates)).network.stands] == ["G1", "G4", "G5"]


def test_one_of_several_airports_is_picked_by_code(tmp_path):
    other = [(tags, [(x, y + 9000) for x, y in line]) for tags, line in FEATURES]
    other[-1] = ({"aeroway": "aerodrome", "icao": "ZZZB"}, other[-1][1])
    with pytest.raises(SeveralAirports) as caught:
        read(tmp_path, inline(FEATURES + other))
    assert caught.value.choices == ("ZZZA", "ZZZB")
    assert_is_the_airfield(read(tmp_path, inline(FEATURES + other), code="zza"))


def test_a_download_that_timed_out_is_refused(tmp_path):
    with pytest.raises(InputError, match="incomplete"):
        read(tmp_path, json.dumps({"elements": inline(FEATURES), "remark": "runtime error: Query timed out"}))
