"""Bad and oversized input gives exit status 2, and a message with the file, the place and the cause."""

import gzip
import re
import subprocess
import sys
from dataclasses import replace

import pytest

from taxigui.cli import main
from taxigui.model import limits
from tests.formats.valid_files import arguments, unzipped, valid_files, write_valid_files, zipped

DEEP = "[" * 60 + "]" * 60
ENTITY = '<!DOCTYPE x [<!ENTITY a "aaaa">]>\n'
SHEET = "xl/worksheets/sheet1.xml"
# The file, a pattern in it, its replacement, and the message.
FAULTS = [
    *(
        fault
        for name in ("network.json", "scenario.taxigui")
        for fault in (
            (name, '"x": 752,', '"x": NaN,', r"nodes\[\d+\]: x must be a number .* not NaN"),
            (name, '"x": 752,', '"x": 1e9,', "node S2: x must be from"),
            (name, '"x": 752,', f'"x": {"9" * 400},', r"nodes\[\d+\]: x must be a number"),
            (name, '"x": 752,', f'"x": {"9" * 5000},', r"line \d+: the number .* is too long"),
            (name, '"x": 752,', '"x": 1, "x": 2,', 'key "x" is given twice'),
            (name, "125.5", "-1", "link A2–B2: length_m must be from"),
            (name, r"\[600, -900\]", "[1e11, 0]", r"outlines\[0\]: x must be from"),
            (name, '"id": "CA"', '"id": "CB"', "node id 'CB' is used 2 times"),
            (name, '"id": "26L"', '"id": ""', "runway 08R/26L: .* need an id"),
            (name, '"passing"', '"pasing"', r'links\[\d+\]: unknown key "pasing"'),
            (name, '"version": 1', '"version": 9', "version 9"),
            (name, "179.0", DEEP, "limit of 50 levels"),
            (name, "179.0", "[" * 100_000, "limit of 50 levels"),
        )
    ),
    ("scenario.taxigui", '"time": 280.5', '"time": -5', r"flights\[1\]: time must be from 0"),
    ("scenario.taxigui", '"time": 280.5', '"time": 4e7', r"flights\[1\]: time must be from 0"),
    ("scenario.taxigui", '"id": "3"', '"id": "5"', "flight id '5' is used 2 times"),
    ("scenario.taxigui", "428.5", "Infinity", r"plan\[1\]: arrive_s\[1\] must be a number"),
    ("scenario.taxigui", '"method"', '"methd"', 'unknown key "methd"'),
    ("rules.toml", "800", "nan", "gap1_s must be from 0"),
    ("rules.toml", "800", "-1", "gap1_s must be from 0"),
    ("rules.toml", "800", "9" * 5000, "line 2: the number .* is too long"),
    ("rules.toml", "800", "[" * 5000, "limit of 50 levels"),
    ("rules.toml", "gap1_s", "a." * 5000 + "a", "limit of 50 levels"),
    ("rules.toml", "gap1_s", "gap2_s", "line 3"),
    ("rules.toml", "gap1_s", "gap_s", "no key 'gap_s'"),
    ("rules.toml", "version = 1", "version = 9", "is version 9"),
    ("flights.csv", "280.5", "inf", "row 3, column time"),
    ("flights.csv", "280.5", "-5", "row 3, column time: '-5' is negative"),
    ("flights.csv", "280.5", "4e7", "row 3, column time: .* more than a year"),
    ("flights.csv", "2.5", "1e9", "row 3, column weight"),
    ("flights.csv", "\n3,", "\n5,", "row 3, column id: '5' is used in row 2"),
    ("flights.csv", ",1\n", ",9\n", "is version 9"),
    ("bts.csv", "805,5", "805,1e308", "row 2, column TaxiIn"),
    ("bts.csv", "805,5", "805,-5", "row 2, column TaxiIn"),
    ("plan.csv", "428.500", "NaN", "row 9, column arrive_s"),
    ("plan.csv", "428.500", "-1e300", "row 9, column arrive_s"),
    ("plan.csv", "26L,1,B3", "26L,0,B3", "column seq: flight 3 has 0 in row"),
    ("plan.csv", ",1,Synthetic", ",3,Synthetic", "is version 3"),
    ("overpass.json", r'"lat": \S+', '"lat": NaN,', "node 3: .* not a latitude"),
    ("overpass.json", '"id": 101', '"id": 100', "node id 100 is used twice"),
    ("geometry.json", r'"lat": \S+', '"lat": 91,', "way 0: .* not a latitude"),
    ("geo.json", "10.0,", "1e300,", "feature 1: .* not a longitude and latitude"),
    ("geo.json", '"A"', DEEP, "limit of 50 levels"),
    ("osm.xml", 'lat="', 'lat="x', "node 3: is not well-formed"),
    ("osm.xml", "<osm>", ENTITY + "<osm>", "line 2: XML entities"),
    ("osm.xml", "<osm>", "<osm>" + "<a>" * 60 + "</a>" * 60, "limit of 50 levels"),
    ("ZZZA.groundnet.xml", "^", ENTITY, "line 1: XML entities"),
    ("ZZZA.groundnet.xml", 'index="2"', 'index="1"', "node id '1' is used twice"),
    ("ZZZA.groundnet.xml", 'lat="[^"]*', 'lat="91', "Parking 6: .* not a latitude"),
    ("ZZZA.groundnet.xml", 'radius="18', 'radius="-18', "Parking 6: radius must be from 0"),
    ("ZZZA.threshold.xml", "^", ENTITY, "line 1: XML entities"),
    ("ZZZA.threshold.xml", "m>0", "m>-5", "runway 1 .*: displ-m must be from 0"),
    ("graph.graphml", "^", ENTITY, "line 1: XML entities"),
    ("graph.graphml", 'target="5"', 'target="9"', "edge 1: there is no node '9'"),
    ("graph.graphml", "LINESTRING", "LINE", r"edge \d: its geometry is no line"),
    ("layout.dxf", "3000.0", "3x00", r"damaged DXF drawing: .* line: \d+"),
    ("layout.dxf", "3000.0", "nan", "damaged DXF drawing: .* is no point"),
    ("layout.dxf", "(?s)STANDS.*", "", "damaged DXF drawing"),
    ("layers.json", '"max_speed": 9', '"max_speed": -9', "layer taxiways, feature 1: max_speed must be from"),
    ("apt.dat", "both 2", "both 1", "line 10: node id '1' is used twice"),
    ("apt.dat", r"1201 \S+", "1201 nan", "line 9: 'nan' is not a number"),
    ("apt.dat", "100 45", "100 -45", "line 6: the runway's width must be from 1"),
    ("apt.dat", "100 45", "100 1e300", "line 6: the runway's width must be from 1"),
    ("gm.txt", ";2;0;", ";1;0;", "line 4: node id '1' is used twice"),
    ("gm.txt", ";2;0;", ";2;nan;", "line 4: 'nan' is not a number"),
    ("gm.txt", ";2;0;", ";2;1e7;", "too far for one airport"),
    ("gm.txt", ";A;", ";D;", "aircraft id 'D' is used 2 times"),
    ("gm.txt", "60,60,60", "9e7,9e7,9e7", "aircraft A: time must be from 0"),
    ("tables.csv", "1250.5", "-1", "row 10: length: must be above 0"),
    ("tables.csv", "2,0,-200", "2,NaN,-200", "row 3: x: 'NaN' is not a number"),
    ("tables.csv", "G1,1000", "4,1000,-300\nG1,1000", "node id '4' is used 2 times"),
    ("lengths.csv", "300.5", "1e300", "row 3: length must be from"),
    ("matrix.csv", "0,500", "0,-500", "row 4, column R: '-500' is not a length"),
]


@pytest.fixture
def refusal(tmp_path, capsys):
    write_valid_files(tmp_path)

    def refusal(name, content=None):
        if content is not None:
            (tmp_path / name).write_bytes(content)
        assert main(arguments(tmp_path, name)) == 2
        message = capsys.readouterr().err
        assert f"taxigui: error: {tmp_path / name}: " in message
        return message

    return refusal


@pytest.mark.parametrize(("name", "old", "new", "message"), FAULTS, ids=lambda text: text[:20])
def test_a_fault_is_named_with_its_place(refusal, name, old, new, message):
    text = re.sub(old, lambda _: new, valid_files()[name].decode(), count=1)
    assert re.search(message, refusal(name, text.encode()))


@pytest.mark.parametrize(
    ("limit", "names"),
    [
        ("FILE_MB", ["flights.xlsx", "layout.dxf", "layout.gpkg", "taxiways.shp"]),
        ("DRAWN_POINTS", ["layout.dxf", "layout.gpkg", "taxiways.shp", "layers.json", "map.pbf"]),
        ("STREAMED_FILE_MB", ["apt.dat", "map.pbf"]),
        ("RULES_FILE_MB", ["rules.toml"]),
        ("APT_DAT_AIRPORT_MB", ["apt.dat"]),
        ("LINES", ["matrix.csv"]),
        ("NODES", ["network.json", "scenario.taxigui", "osm.xml", "tables.csv", "matrix.csv"]),
        (
            "LINKS",
            ["network.json", "apt.dat", "ZZZA.groundnet.xml", "lengths.csv", "layout.dxf", "graph.graphml"],
        ),
        ("STANDS", ["network.json", "geo.json", "gm.txt"]),
        ("RUNWAYS", ["network.json", "apt.dat"]),
        ("RUNWAY_PIECES", ["overpass.json", "matrix.csv"]),
        ("LOOSE_RUNWAY_NODES", ["gm.txt"]),
        ("NODES_TO_LAY_OUT", ["matrix.csv", "lengths.csv"]),
        ("FLIGHTS", ["scenario.taxigui", "bts.csv", "gm.txt"]),
        ("SCHEDULE_ROWS", ["flights.csv", "flights.xlsx", "flights.json", "flights.parquet", "season.ssim"]),
        ("PARQUET_ROWS", ["flights.parquet"]),
        ("SHEET_CELLS", ["flights.json"]),
    ],
)
def test_each_limit_holds(refusal, monkeypatch, limit, names):
    monkeypatch.setattr(limits, limit, lowered := replace(getattr(limits, limit), most=0))
    for name in names:
        assert f"more than the limit of {lowered}" in refusal(name)


@pytest.mark.parametrize("name", ["network.json", "osm.xml", "scenario.taxigui", "plan.csv", "flights.xlsx"])
def test_a_huge_file_is_refused_by_its_size(refusal, tmp_path, name):
    with (tmp_path / name).open("ab") as stream:
        stream.write(b"" if name.endswith("xlsx") else b"\n" * 100_000)
        stream.truncate(limits.FILE_MB.most * limits.MB + 1)  # a hole, which takes no room on the disk
    assert re.search("limit of 500 MB|is damaged", refusal(name))


@pytest.mark.parametrize(
    "pack", [gzip.compress, lambda content: zipped({"data": content})], ids=["gz", "zip"]
)
@pytest.mark.parametrize(
    "name", ["network.json", "scenario.taxigui", "apt.dat", "bts.csv", "flights.csv", "plan.csv"]
)
def test_a_file_that_expands_too_far_is_refused(refusal, monkeypatch, name, pack):
    monkeypatch.setattr(limits, "ANY_EXPANSION_MB", 1)
    message = refusal(name, pack(valid_files()[name] + (b" " * 999 + b"\n") * 3000))
    assert "when unpacked: has more than the limit of 200 bytes" in message


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 21 * limits.MB, "when unpacked"),
        (b'r="M4"', b'r="XFD1048576"', "sheet1.xml: has more than the limit of 30,000,000 cells"),
        (b"<worksheet", ENTITY.encode() + b"<worksheet", "sheet1.xml: XML entities"),
    ],
    ids=["expansion", "far cell", "entity"],
)
def test_a_workbook_is_looked_into_before_it_is_opened(refusal, old, new, message):
    parts = unzipped(valid_files()["flights.xlsx"])
    assert message in refusal("flights.xlsx", zipped({**parts, SHEET: parts[SHEET].replace(old, new)}))


@pytest.mark.parametrize("name", ["layout.gpkg", "taxiways.shp", "map.pbf", "flights.parquet"])
def test_a_binary_file_that_is_cut_short_is_refused(refusal, name):
    content = valid_files()[name]
    assert "damaged" in refusal(name, content[: len(content) * 2 // 3])


def test_an_endless_line_is_refused(refusal):
    assert "1 MB in one line" in refusal("bts.csv", valid_files()["bts.csv"] + b"x" * 2 * limits.MB)


def test_solve_needs_no_qt(tmp_path):
    write_valid_files(tmp_path)
    without_qt = "import sys; sys.modules['PySide6'] = None; from taxigui.cli import main; sys.exit(main())"
    words = [*arguments(tmp_path, "rules.toml"), "--work-limit", "1", "-o", str(tmp_path / "new.csv")]
    subprocess.run([sys.executable, "-c", without_qt, *words], check=True, capture_output=True)
    assert (tmp_path / "new.csv").read_text().startswith("flight,stand,runway")
