import json

import pytest

from taxigui.errors import InputError
from taxigui.formats.airports import is_airport_file, read_airport
from taxigui.formats.airports.network_json import write_network
from taxigui.model import DrawnArea, Link, Network, Node, Runway, RunwayEnd
from tests.paths import THESIS


def test_every_field_reads_back_equal(tmp_path):
    options = {"one_way": True, "closed": True, "passing": True, "runways": ("09/27",), "name": "Å"}
    network = Network(
        (Node("S", 0.1, 1 / 3, "stand", max_wingspan_m=36, airlines=("UA",)), Node("R", 0, 100)),
        (Link("S", "R", length_m=120.5, max_speed_mps=4, max_wingspan_m=52, **options),),
        (Runway("09/27", ((0, 100), (900, 100)), (RunwayEnd("09", ("R",)),), width_m=60),),
        name="Test",
        codes=("TST",),
        attribution="© us",
        outlines=(DrawnArea("apron", ((0, 0), (1, 0), (1, 1)), "West"),),
        max_turn_deg=110,
    )
    write_network(network, tmp_path / "any.name")
    assert read_airport(tmp_path / "any.name").network == network


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(version=3), "version 3 .* update taxigui"),
        (lambda d: d.pop("format"), '"format" must be'),
        (lambda d: d.pop("links"), '"links" is missing'),
        (lambda d: d["links"][3].update(oneway=True), r'links\[3\]: unknown key "oneway" .*"one_way"'),
        (lambda d: d["nodes"][0].update(x="east"), r"nodes\[0\]: x must be a number"),
        (lambda d: d["nodes"][0].update(x=float("nan")), r"nodes\[0\]: x must be a number of ordinary size"),
        (lambda d: d["runways"][0].update(centerline=[[0, 0]]), "centerline must be a list of 2"),
        (lambda d: d["links"][0].update(to="nowhere"), "there is no node 'nowhere'"),
    ],
)
def test_faults_are_named(tmp_path, change, message):
    document = json.loads((THESIS / "network.json").read_text())
    change(document)
    (tmp_path / "n.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"n.json: .*{message}"):
        read_airport(tmp_path / "n.json")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"nodes": [', "line 1, column 12"),
        (b"<osm><node", "not valid XML"),
        (b"<html/>", "is a web page"),
        (b"<flights/>", "starts with <flights>"),
        (b"", "not an airport"),
        (b"\x89PNG\0\0\0", "is a picture"),
        (b"\x7fabc\0\0\0", "not a text file"),
        (b'{"elements": [{"id": 1}]}', "has no 'type'"),
    ],
)
def test_other_content_is_refused_with_the_file_named_once(tmp_path, content, message):
    (tmp_path / "input").write_bytes(content)
    with pytest.raises(InputError, match=message) as caught:
        read_airport(tmp_path / "input")
    assert str(caught.value).count(str(tmp_path)) == 1


def test_airports_are_told_from_other_files():
    assert [path.name for path in THESIS.iterdir() if is_airport_file(path)] == ["network.json"]
    assert not is_airport_file(THESIS / "absent")
