"""A small valid file for each reader, and the command that reads it."""

import gzip
import io
import json
import re
import zipfile
from functools import cache
from pathlib import Path

import openpyxl

from tests.formats.airports import drawings, test_apt_dat, test_osm, test_tables
from tests.formats.airports.samples import NODES, TAXIWAY, degrees
from tests.formats.schedules import test_bts
from tests.formats.schedules.samples import leg, parquet, ssim

SAVED = Path(__file__).parent / "version_1"
BLANK_FLIGHTS = "id,kind,class,time\nD1,departure,large,100\nA1,arrival,large,400\n"
LOOSE_SCHEDULE = """Call sign;A/D;Type;Gate;RWY;Date;STD;CTOT;Weight
ZZ1;D;B738;G18;26L;2020-03-01;23:50;23:59;1,5
ZZ2;arr;A320;;;2020-03-01;23:55:30;;
ZZ3;dep;B763;G20;;2020-03-02;00:05;;2
"""
SCHEDULES = ("flights.csv", "loose.csv", "bts.csv", "flights.xlsx", "flights.zip", "flights.gz")
SCHEDULES += ("flights.json", "flights.parquet", "season.ssim")
_LEGS = leg("ZZ1", "IAH 0700 -0500", "DFW 0810 -0500"), leg("ZZ2", "LAX 2330 -0700", "IAH 0440 -0500")
_LAYERS = [
    ({"layer": "runways", "name": "09/27", "width_ft": 150}, drawings.RUNWAY),
    ({"layer": "taxiways", "name": "A", "one_way": False, "max_speed": 9}, drawings.TAXIWAY),
    ({"layer": "stands", "name": "G1"}, drawings.LEAD_IN),
]
_COLUMNS = {"flight": ["ZZ1", "ZZ2"], "kind": ["D", "A"], "time": ["2020-03-01 23:50", "2020-03-02 00:05"]}


def _groundnet():
    def place(node):
        return 'index="{}" lat="{}" lon="{}"'.format(node, *degrees(NODES[node]))

    rows = [f'<Parking {place(6)} name="Gé" number="1" heading="180" radius="18" airlineCodes="ZZZ"/>']
    rows += [f"<node {place(node)}/>" for node in range(1, 6)]
    rows += [f'<arc begin="{a}" end="{b}"/>' for pair in [(3, 6), *TAXIWAY] for a, b in (pair, pair[::-1])]
    return "<groundnet>\n{}\n</groundnet>\n".format("\n".join(rows))


def _thresholds():
    row = "<threshold><lat>{}</lat><lon>{}</lon><rwy>{}</rwy><displ-m>0</displ-m></threshold>\n"
    ends = row.format(*degrees(NODES[1]), "09") + row.format(*degrees(NODES[5]), "27")
    return f"<PropertyList>\n<runway>\n{ends}</runway>\n</PropertyList>\n"


def _gm():
    kinds = {1: "runway", 5: "runway", 6: "gate"}
    rows = ["%SECTION%1%;Nodes;", "%FIELDS%;node_id;x;y;name;specification;"]
    rows += [f";{n};{x};{y};Gé{n};{kinds.get(n, '')};" for n, (x, y) in NODES.items()]
    rows += ["%SECTION%1%;Edges;", "%FIELDS%;start_node;end_node;directed;"]
    rows += [f";{a};{b};0;" for a, b in [*TAXIWAY, (3, 6)]]
    rows += ["%SECTION%1%;Aircraft;", "%FIELDS%;aircraft_id;type;start_node;end_node;start_time;end_time"]
    rows += [";D;departure;6;1;[-1,-1,-1];[900,900,900]", ";A;arrival;5;6;[60,60,60];[-1,-1,-1]", "%END"]
    return "\n".join(rows) + "\n"


def _small_dxf():
    """Only a header and entities, so that most damage falls on what is read."""
    document = drawings.drawing(version="R2000")
    document.modelspace().add_arc((2000, -200), 200, 0, 90, dxfattribs={"layer": "TWY-CL"})
    entities = re.search(r"  0\nSECTION\n  2\nENTITIES\n.*?ENDSEC\n", drawings.dxf_text(document), re.DOTALL)[
        0
    ]
    return (
        f"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$INSUNITS\n70\n6\n0\nENDSEC\n{entities}0\nEOF\n"
    )


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _workbook(text):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in text.splitlines():
        book.active.append(line.split(","))
    book.save(content)
    parts = unzipped(content.getvalue())
    del parts["docProps/core.xml"]  # holds the time of saving
    return zipped(parts)


@cache
def valid_files():
    flights = (SAVED / "flights.csv").read_text()
    files = {
        **{path.name: path.read_bytes() for path in sorted(SAVED.iterdir())},
        "overpass.json": json.dumps({"elements": test_osm.separate(test_osm.FEATURES)}, indent=1),
        "geometry.json": json.dumps({"elements": test_osm.inline(test_osm.FEATURES)}, indent=1),
        "osm.xml": test_osm.as_xml(test_osm.FEATURES).replace("><", ">\n<"),
        "geo.json": json.dumps(json.loads(test_osm.as_geojson(test_osm.FEATURES)), indent=1),
        "apt.dat": "I\n1100\n\n" + test_apt_dat.block("ZAAA").replace("\r", "").replace("G1", "Gé1") + "99\n",
        "ZZZA.groundnet.xml": _groundnet(),
        "ZZZA.threshold.xml": _thresholds(),
        "layout.dxf": _small_dxf(),
        "graph.graphml": drawings.osmnx_graph(drawings.EDGES),
        "layers.json": json.dumps(json.loads(test_osm.as_geojson(_LAYERS)), indent=1),
        **drawings.binary_files(),
        "gm.txt": _gm(),
        "tables.csv": test_tables.NODES + test_tables.LINKS + test_tables.RUNWAYS,
        "lengths.csv": "from,to,length\nG,A,60\nA,B,300.5\nB,R,500\nA,R,400\n",
        "matrix.csv": test_tables.MATRIX,
        "loose.csv": LOOSE_SCHEDULE,
        "bts.csv": "\n".join([test_bts.OLD, *test_bts.SYNTHETIC_DAY]).replace("XYZ", "IAH") + "\n",
        "flights.xlsx": _workbook(flights),
        "flights.zip": zipped({"flights.csv": flights}),
        "flights.gz": gzip.compress(flights.encode(), mtime=0),
        "flights.json": json.dumps(
            {"data": [{key: cells[n] for key, cells in _COLUMNS.items()} for n in range(2)]}, indent=1
        ),
        "flights.parquet": parquet(_COLUMNS),
        "season.ssim": ssim(*_LEGS),
        "blank.csv": BLANK_FLIGHTS,
    }
    return {name: text if isinstance(text, bytes) else text.encode() for name, text in files.items()}


def write_valid_files(folder):
    for name, content in valid_files().items():
        (folder / name).write_bytes(content)


def arguments(folder, name):
    """The command line that reads this file, with valid files for the rest."""
    network, flights, path = (str(folder / each) for each in ("network.json", "flights.csv", name))
    if name == "plan.csv":
        return ["check", network, flights, path, "--rules", str(folder / "rules.toml")]
    if name == "scenario.taxigui":
        return ["solve", path]
    if name == "rules.toml":
        return ["solve", network, flights, "--rules", path]
    if name == "season.ssim":
        return ["solve", network, path, "--airport", "IAH", "--date", "2025-07-16"]
    if name in SCHEDULES or name == "blank.csv":
        return ["solve", network, path]
    if name.endswith((".shx", ".dbf", ".prj", ".cpg")):
        path = str(folder / "taxiways.shp")
    nodes = ["--stands", "G", "--runway-nodes", "09=R"] if name in ("matrix.csv", "lengths.csv") else []
    return ["solve", path, path if name == "gm.txt" else str(folder / "blank.csv"), *nodes]
