"""GeoJSON, as OpenStreetMap's exporters and GIS tools write it."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from taxigui.errors import InputError
from taxigui.formats.airports.osm_features import Feature, tags_of, well_formed
from taxigui.model.earth import Position, checked_degrees

_Locate = Callable[[float, float], Position]
_BUNDLES = ("tags", "other_tags", "all_tags")
_PAIR = re.compile(r'"((?:[^"\\]|\\.)*)"\s*=>\s*"((?:[^"\\]|\\.)*)"')
_ADVICE = "export the file as EPSG:4326 (WGS 84), or name its system with --crs"


def geojson_features(features: list[dict[str, Any]], crs: Any = None) -> Iterator[Feature]:
    with well_formed("crs"):
        locate = _from_crs(crs) if crs else _from_degrees
    for count, feature in enumerate(features, 1):
        with well_formed(f"feature {count}"):
            tags = properties_tags(feature.get("properties") or {})
            if "aeroway" not in tags or not feature.get("geometry"):
                continue
            parts = [
                (is_area, [locate(float(point[0]), float(point[1])) for point in line])
                for is_area, line in geometry_lines(feature["geometry"])
                if line
            ]
        if lines := [line for is_area, line in parts if not is_area]:
            yield Feature(tags, lines)
        if outlines := [line for is_area, line in parts if is_area]:
            yield Feature(tags | {"area": "yes"}, outlines)


def has_aeroways(features: list[dict[str, Any]]) -> bool:
    """Whether any feature has OpenStreetMap's tag for the parts of an airport."""
    for count, feature in enumerate(features, 1):
        with well_formed(f"feature {count}"):
            if "aeroway" in properties_tags(feature.get("properties") or {}):
                return True
    return False


def properties_tags(properties: dict[str, Any]) -> dict[str, str]:
    """Collect a feature's tags from its properties.

    GDAL gives a few tags columns of their own, and bundles the rest as hstore or JSON text.
    """
    tags = tags_of({key: value for key, value in properties.items() if key.lower() not in _BUNDLES})
    for bundle in (value for key, value in properties.items() if key.lower() in _BUNDLES):
        if isinstance(bundle, str) and bundle.lstrip().startswith("{"):
            bundle = json.loads(bundle)
        elif isinstance(bundle, str):
            bundle = {key: re.sub(r"\\(.)", r"\1", value) for key, value in _PAIR.findall(bundle)}
        tags |= tags_of(bundle) if isinstance(bundle, dict) else {}
    return tags


def geometry_lines(geometry: dict[str, Any]) -> list[tuple[bool, Any]]:
    """Return each part's points, and whether they bound an area."""
    kind, coordinates = geometry["type"], geometry.get("coordinates", [])
    if kind == "GeometryCollection":
        return [line for part in geometry["geometries"] for line in geometry_lines(part)]
    parts = [part for part in (coordinates if kind.startswith("Multi") else [coordinates]) if part]
    if kind.endswith("Polygon"):
        return [(True, part[0]) for part in parts]
    return [(False, [part] if kind.endswith("Point") else part) for part in parts]


def _from_degrees(x: float, y: float) -> Position:
    try:
        return checked_degrees(y, x)
    except InputError:
        cause = "is not a longitude and latitude in degrees, and the file names no other coordinate system"
        raise InputError(f"({x}, {y}) {cause}; {_ADVICE}") from None


def crs_name(crs: Any) -> str:
    given = {"name": crs} if isinstance(crs, str) else crs["properties"]
    return str(given.get("name") or f"EPSG:{given['code']}")


def _from_crs(crs: Any) -> _Locate:
    name = crs_name(crs)
    if re.search(r"(CRS:?84|\b4326)$", name):
        return _from_degrees
    import pyproj  # slow to load, and seldom needed

    try:
        transformer = pyproj.Transformer.from_crs(name, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f"the coordinate system {name!r} is not known; {_ADVICE}") from None

    def locate(x: float, y: float) -> Position:
        longitude, latitude = transformer.transform(x, y)
        if not abs(latitude) <= 90:
            raise InputError(f"({x}, {y}) is no place in {name}; {_ADVICE}")
        return (latitude, longitude)

    return locate
