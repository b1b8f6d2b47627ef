"""Telling a file's format by its first bytes, so that one which is not read is refused by its name."""

import re
from pathlib import Path
from typing import NamedTuple

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.text import stream_text
from taxigui.formats.parsing.unpacking import is_workbook, open_bytes, open_zip, reading
from taxigui.model import limits

_HEAD = 4000
_AS_CSV = "save it as CSV or xlsx, with a row for each flight"
_AS_GEOPACKAGE = "convert it with `ogr2ogr airport.gpkg FILE`, or in QGIS with Export > Save Features As"
_AS_MAP = "name it as the airport"
_TRACE = "for a layout, ask for the DXF that it was made from"


class Format(NamedTuple):
    """`advice` says how to make it into something that is read."""

    name: str
    advice: str = _AS_CSV

    @property
    def is_map(self) -> bool:
        return self.advice in (_AS_MAP, _AS_GEOPACKAGE) or bool(
            re.search(r"DXF|\.shp|\.pbf|apt\.dat", self.advice)
        )

    def refusal(self, role: str) -> InputError:
        return InputError(f"is {self.name}, which is not supported as {role}; {self.advice}")


PARQUET = Format("a Parquet file", "name a table of flights or tracks after the airport")
SSIM = Format("an IATA SSIM schedule", "name it after the airport")
JSON = Format("JSON", "a table must be a list of objects, one for each row")
XML = Format("XML")
DXF = Format("a DXF drawing", _AS_MAP)
SHAPEFILE = Format("a shapefile", _AS_MAP)
GEOPACKAGE = Format("a GeoPackage", _AS_MAP)
PBF = Format("an OpenStreetMap PBF file", _AS_MAP)
GRAPHML = Format("GraphML", _AS_MAP)
JSON_MAP = Format("a map or a scenario in JSON", _AS_MAP)
_KML = Format("KML", _AS_GEOPACKAGE)
_PACKED = "unpack it first; only zip and gzip are read"

_BY_BYTES = {
    rb"PAR1[\0-\x1f]": PARQUET,
    rb"AutoCAD Binary DXF": DXF,
    rb"\0\0\x27\x0a\0{20}": SHAPEFILE,
    rb"SQLite format 3\0.{52}GP(KG|1\d)": GEOPACKAGE,
    rb"\0\0\0.\x0a\x09OSMHeader": PBF,
    rb"AC10\d\d\0": Format("an AutoCAD DWG drawing", "save it as DXF in your CAD program, or use `dwg2dxf`"),
    rb"[\x08\xc8]\x09\xfe\x02": Format("a MicroStation DGN drawing", "export it as DXF"),
    rb"fgb\x03": Format("a FlatGeobuf file", _AS_GEOPACKAGE),
    rb"\xff\xe0\x04o5m": Format("an o5m file", "convert it with `osmium cat FILE -o airport.osm.pbf`"),
    rb"\x01\x02\x92\x19": Format("a Flight Simulator BGL file", "use the airport's X-Plane apt.dat instead"),
    rb"\x03.[\x01-\x0c][\x01-\x1f]...\0": Format(
        "a dBASE table", "name the .shp file beside it, or save it as CSV"
    ),
    rb"SQLite format 3\0": Format("an SQLite database", "export a table with `sqlite3 -csv -header`"),
    rb"\0\x01\0\0Standard (Jet|ACE)": Format("an Access database", "export a table as CSV or xlsx"),
    rb"ARROW1\0|FEA1": Format("an Arrow file", "save it as Parquet or CSV"),
    rb"\x89HDF": Format("an HDF5 file", "save it as Parquet or CSV"),
    rb"Obj\x01": Format("an Avro file", "save it as Parquet or CSV"),
    rb"\x80[\x04\x05]\x95": Format("a Python pickle", "save it with `to_parquet` or `to_csv`"),
    rb"MATLAB \d": Format("a MATLAB file", "save it with `writetable` or `writematrix` as CSV"),
    rb"%PDF-": Format("a PDF document", f"copy a table into a spreadsheet; {_TRACE}"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": Format("a picture", _TRACE),
    rb"BZh\d1AY": Format("a bzip2 archive", _PACKED),
    rb"\xfd7zXZ\0": Format("an xz archive", _PACKED),
    rb"\x28\xb5\x2f\xfd": Format("a Zstandard archive", _PACKED),
    rb"7z\xbc\xaf|Rar!\x1a": Format("a 7z or RAR archive", _PACKED),
}
_BY_MEMBER = {
    r".*\.shp": SHAPEFILE,
    r".*\.gdbtable": Format("an Esri file geodatabase", _AS_GEOPACKAGE),
    r".*\.kml": Format("KMZ", _AS_GEOPACKAGE),
    r"word/document\.xml": Format("a Word document", "copy its table into a spreadsheet"),
    r"Index/Document\.iwa": Format("a Numbers document", "export it as CSV or xlsx"),
}
_BY_TEXT = {
    r"1AIRLINE STANDARD SCHEDULE|(?s:.*\n)?3[ A-Z][A-Z0-9 ]{3}[ \d]{4}\d{4}[A-Z]\d\d[A-Z]{3}\d\d": SSIM,
    r"(999 *\n.*\n\s*)*0 *\n *SECTION\b": DXF,
    r"(?:.*\n){0,4}(SSM|ASM|SCR|SAL|SIR|SMA|GCR) *\n": Format("an IATA schedule or slot message"),
    r"\(FPL-": Format("an ICAO flight plan message"),
    r"\S+_\S+ \w{4} \w{4} \w{2,4} \d{6} \d{6} \d+ \d+ \d ": Format("a EUROCONTROL SO6 trajectory file"),
    r"RD[AX]\d\n|X\n\0\0\0": Format("an R data file", "save it with `write.csv`"),
    r"(?s:.{257})ustar": Format("a tar archive", _PACKED),
    r"(PROJ|GEOG)C(R)?S\[": Format("a shapefile's projection", "name the .shp file beside it"),
    r"(?i:version \d+\s+charset)|!table\s": Format("a MapInfo file", _AS_GEOPACKAGE),
    r'\{(?s:.*)"type"\s*:\s*"Topology"': Format("TopoJSON", _AS_GEOPACKAGE),
    r'\{(?s:.*)"(geometryType"\s*:\s*"esri|spatialReference")': Format("Esri JSON", _AS_GEOPACKAGE),
    r'\{(?s:.*)"(elements"\s*:|FeatureCollection"|format"\s*:\s*"taxigui)': JSON_MAP,
    r"\{\s*[\"}]|\[\s*[\[{\]]": JSON,
    r"(?i:<!doctype html|<html|<table)": Format("a web page", "copy its table into a spreadsheet"),
    r"<(?s:.*)(?<=<)graphml\b": GRAPHML,
    r"<(?s:.*)(?<=<)kml\b": _KML,
    r"<(?s:.*)(?<=<)svg\b": Format("an SVG picture", "export it as DXF, with a layer for each kind of line"),
    r"<(?s:.*)(?<=<)gpx\b": Format(
        "GPX", "convert it with `ogr2ogr -f CSV -lco GEOMETRY=AS_XY tracks.csv FILE track_points`"
    ),
    r"<(?s:.*)(?i:aixm)": Format("AIXM", _AS_GEOPACKAGE),
    r"<(?s:.*)opengis\.net/gml": Format("GML", _AS_GEOPACKAGE),
    r"<(?s:.*)schemas-microsoft-com:office:spreadsheet": Format("an Excel 2003 XML file", "save it as xlsx"),
    r"<[?A-Za-z][^>]*>\s*<": XML,
}


def format_of(path: PathLike) -> Format | None:
    """Tell a file's format by its first bytes. Return None for a workbook, and for plain text."""
    if is_workbook(path):
        return None
    with reading(path), Path(path).open("rb") as stream:
        head = stream.read(_HEAD)
        members = open_zip(stream).namelist() if head.startswith(b"PK\x03\x04") else []
    for sign, known in _BY_MEMBER.items():
        if any(re.fullmatch(sign, member, re.IGNORECASE) for member in members):
            return known
    with open_bytes(path, limits.STREAMED_FILE_MB) as stream:
        unpacked = stream.read(_HEAD)
    for mark, known in _BY_BYTES.items():
        if re.match(mark, unpacked, re.DOTALL):
            is_packed = known in (PARQUET, SHAPEFILE) and unpacked != head
            return Format(f"{known.name} in an archive", "unpack it first") if is_packed else known
    with stream_text(path) as text:
        start = text.read(_HEAD).lstrip("\ufeff \t\n")
    return next((known for sign, known in _BY_TEXT.items() if re.match(sign, start)), None)
