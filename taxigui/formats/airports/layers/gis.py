"""Shapefiles, GeoPackages and GeoJSON as layers, or as OpenStreetMap's features where they have its tags."""

import json
import re
import shutil
import struct
import tempfile
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

import shapely

from taxigui.errors import InputError
from taxigui.formats.airports.geojson import crs_name, geometry_lines, properties_tags
from taxigui.formats.airports.layers.drawing import AREA, LINE, POINT, Drawing, DrawnShape, Layer
from taxigui.formats.airports.layers.placing import WGS_84
from taxigui.formats.airports.layers.roles import role_named
from taxigui.formats.airports.osm_features import well_formed
from taxigui.formats.parsing.extras import library
from taxigui.formats.parsing.json_rows import cell_text
from taxigui.formats.parsing.signatures import SHAPEFILE, Format
from taxigui.formats.parsing.text import tidy
from taxigui.formats.parsing.unpacking import check_unpacked, open_bytes, open_member, open_zip, reading
from taxigui.messages import listed, naming
from taxigui.model import limits

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
ABOUT = ("name", "codes", "attribution", "elevation_m")
_GEOJSON = "GeoJSON"


def geojson_drawing(document: dict[str, Any], name: str) -> Drawing:
    """Read GeoJSON as a drawing.

    A property called `layer` puts a feature on that layer.
    """
    shapes: dict[str, list[DrawnShape]] = defaultdict(list)
    with well_formed("crs", _GEOJSON):
        crs = crs_name(document["crs"]) if document.get("crs") else ""
    for count, feature in enumerate(document["features"], 1):
        with well_formed(f"feature {count}", _GEOJSON):
            given = feature.get("properties") or {}
            values = {tidy(str(key)): tidy(_text(value)) for key, value in given.items()}
            layer = next((values.pop(key) for key in list(values) if key.lower() == "layer"), "")
            shapes[layer or name] += _shapes(feature.get("geometry"), values)
    points = [point for own in shapes.values() for shape in own for point in shape.points]
    limits.DRAWN_POINTS.check(len(points))
    # The standard allows only degrees, but a converted drawing keeps its own coordinates.
    crs = crs or WGS_84 * all(abs(x) <= 360 and abs(y) <= 90 for x, y in points)
    about = document.get("airport")
    return Drawing(
        title=_GEOJSON,
        layers=[Layer(layer, own, crs) for layer, own in shapes.items()],
        about={key: _text(about.get(key)) for key in ABOUT} if isinstance(about, dict) else {},
    )


def gis_drawing(path: Path, known: Format, encoding: str | None) -> Drawing:
    """Read the layers of a shapefile or a GeoPackage.

    A shapefile is one layer, so those beside it, or in its zip file, are read with it.
    """
    library("pyogrio")
    drawing = Drawing(title=known.name, layers=[])
    # GDAL goes by a file's name, and may write beside it, so it is given copies.
    with reading(path), tempfile.TemporaryDirectory() as folder:
        if known == SHAPEFILE:
            files = _shapefiles(path, Path(folder), drawing.notices)
        else:
            with open_bytes(path, limits.FILE_MB) as source, Path(folder, "0.gpkg").open("wb") as copy:
                shutil.copyfileobj(source, copy)
            files = {"": Path(folder, "0.gpkg")}
        for name, file in files.items():
            with _as_input_error(known, file, name):
                drawing.layers += _layers(file, name, encoding if name else None)
            limits.DRAWN_POINTS.check(sum(len(s.points) for layer in drawing.layers for s in layer.shapes))
    return drawing


def without_shapefile_parts(paths: Sequence[Path]) -> list[Path]:
    """Keep only one .shp of each folder's shapefiles, since the rest are read with it."""
    first = {path.parent: path for path in reversed(paths) if path.suffix.lower() == ".shp"}
    parts = {
        file for main in first.values() if main.is_file() for file in _side_by_side(main) if file != main
    }
    return [path for path in paths if path not in parts]


def as_geojson(layer: Layer) -> list[dict[str, Any]]:
    """The shapes that have OpenStreetMap's `aeroway` tag."""
    types = {POINT: "MultiPoint", LINE: "LineString", AREA: "Polygon"}
    with well_formed(f"layer {layer.name}"):
        return [
            {
                "properties": shape.attributes,
                "geometry": {
                    "type": types[shape.form],
                    "coordinates": [shape.points] if shape.form == AREA else shape.points,
                },
            }
            for shape in layer.shapes
            if "aeroway" in properties_tags(dict(shape.attributes))
        ]


def _shapefiles(path: Path, folder: Path, notices: list[str]) -> dict[str, Path]:
    """Copy the shapefiles into the folder, and return each copy by its layer's name."""
    with path.open("rb") as stream:
        if stream.read(2) == b"PK":
            with open_zip(stream) as archive:
                members = [m for m in archive.infolist() if _is_part(PurePosixPath(m.filename).name)]
                check_unpacked(sum(m.file_size for m in members), path.stat().st_size, limits.FILE_MB)
                contents = {PurePosixPath(m.filename): open_member(archive, m).read() for m in members}
        else:
            files = _side_by_side(path)
            limits.FILE_MB.check(sum(file.stat().st_size for file in files) / limits.MB)
            contents = {PurePosixPath(file.name): file.read_bytes() for file in files}
            if path.suffix.lower() != ".shp":
                raise InputError("is part of a shapefile; name the file that ends in .shp")
    stems = sorted({name.with_suffix("") for name in contents if name.suffix.lower() == ".shp"})
    numbers = {str(stem).lower(): number for number, stem in enumerate(stems)}
    for name, content in contents.items():
        if (number := numbers.get(str(name.with_suffix("")).lower())) is not None:
            if len(content) < _stated_size(name.suffix.lower(), content):
                raise InputError(f"is a shapefile that is damaged: {name} is cut short")
            (folder / f"{number}{name.suffix.lower()}").write_bytes(content)
    are_distinct = len({stem.name for stem in stems}) == len(stems)
    copies = {s.name if are_distinct else str(s): folder / f"{n}.shp" for n, s in enumerate(stems)}
    if lacking := [name for name, copy in copies.items() if not copy.with_suffix(".shx").exists()]:
        raise InputError(f"the shapefile {lacking[0]} has no {lacking[0]}.shx beside it")
    if bare := [name for name, copy in copies.items() if not copy.with_suffix(".dbf").exists()]:
        notices.append(f"With no .dbf file, these layers have no names or other attributes: {listed(bare)}.")
    return copies


def _stated_size(suffix: str, content: bytes) -> int:
    """Return the size that a file's header states. GDAL would not notice that it is cut short."""
    if suffix == ".dbf":
        rows, header, row = struct.unpack_from("<IHH", content.ljust(12), 4)
        return int(header + rows * row)
    return 2 * int.from_bytes(content[24:28].ljust(4)) if suffix in (".shp", ".shx") else 0


def _is_part(name: str) -> bool:
    return name.lower().endswith(SHAPEFILE_PARTS) and not name.startswith(".")


def _side_by_side(path: Path) -> list[Path]:
    """List the files beside this one that belong with it.

    If its name begins with a word of its own, as `LSZH_taxiways` does, they must share that word.
    """

    def first_word(file: Path) -> str:
        return re.split(r"[-_ .]", file.name.lower())[0]

    files = [file for file in sorted(path.parent.iterdir()) if _is_part(file.name) and file.is_file()]
    alike = [file for file in files if first_word(file) == first_word(path)]
    has_others = any(file.stem.lower() != path.stem.lower() for file in alike)
    return alike if has_others and not role_named(first_word(path)) else files


@contextmanager
def _as_input_error(known: Format, copy: Path, name: str) -> Iterator[None]:
    """Turn GDAL's errors and warnings into an `InputError`.

    GDAL only warns of some damage, and goes on.
    """
    with warnings.catch_warnings(record=True):
        warnings.simplefilter("always")
        try:
            yield
        except InputError:
            raise
        except (
            RuntimeError,
            ValueError,
            LookupError,
            TypeError,
            OverflowError,
            shapely.errors.ShapelyError,
        ) as error:
            cause = str(error).replace(str(copy.with_suffix("")), name).replace(str(copy.parent), "")
            raise InputError(
                f"is {known.name} that is damaged{f' in {name}' * bool(name)}: {cause[:200]}"
            ) from None


def _layers(file: Path, own_name: str, encoding: str | None) -> Iterator[Layer]:
    pyogrio = library("pyogrio")
    for name, geometry_type in pyogrio.list_layers(file):
        if geometry_type is None:  # styles, and other plain tables
            continue
        with naming(f"layer {own_name or name}"):
            limits.DRAWN_POINTS.check(pyogrio.read_info(file, name)["features"])
            about, _, geometries, columns = pyogrio.raw.read(
                file, name, encoding=encoding, force_2d=True, datetime_as_string=True
            )
            rows = (
                zip(*(column.tolist() for column in columns), strict=True)
                if columns
                else [()] * len(geometries)
            )
            shapes = [
                shape
                for geometry, row in zip(shapely.from_wkb(geometries), rows, strict=True)
                if geometry is not None
                for shape in _shapes(geometry.__geo_interface__, _values(about["fields"], row))
            ]
        unread = Counter("empty feature" for geometry in geometries if geometry is None)
        yield from _by_layer_column(Layer(own_name or tidy(name), shapes, about["crs"] or "", unread=unread))


def _by_layer_column(layer: Layer) -> Iterator[Layer]:
    """Split a layer by its column of layer names, which a drawing has if it was converted whole."""
    shapes = defaultdict(list)
    for shape in layer.shapes:
        values = dict(shape.attributes)
        own = next((values.pop(key) for key in list(values) if key.lower() == "layer"), "")
        is_name = bool(re.search(r"[^\W\d]", own))  # OpenStreetMap's is a level
        shapes[own if is_name else layer.name].append(
            DrawnShape(shape.form, shape.points, values) if is_name else shape
        )
    yield replace(layer, shapes=shapes.pop(layer.name, []))
    yield from (Layer(name, own, layer.crs) for name, own in shapes.items())


def _values(fields: Sequence[str], row: Sequence[Any]) -> dict[str, str]:
    return {tidy(field): tidy(_text(value)) for field, value in zip(fields, row, strict=True)}


def _text(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else f"{value:.0f}" if value.is_integer() else str(value)
    return json.dumps(value) if isinstance(value, dict) else cell_text(value)


def _shapes(geometry: dict[str, Any] | None, values: dict[str, str]) -> Iterator[DrawnShape]:
    for is_area, line in geometry_lines(geometry) if geometry else ():
        points = [(float(point[0]), float(point[1])) for point in line]
        if not all(abs(x) < 1e15 and abs(y) < 1e15 for x, y in points):
            raise InputError("has a point whose coordinates are not numbers")
        if points:
            yield DrawnShape(POINT if len(points) == 1 else AREA if is_area else LINE, points, values)
