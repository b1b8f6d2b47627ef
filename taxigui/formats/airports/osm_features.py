"""OpenStreetMap's encodings (Overpass JSON, OSM XML, GeoJSON) as one list of tagged shapes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from taxigui.errors import InputError

Position = tuple[float, float]  # latitude, longitude


@dataclass(frozen=True)
class Feature:
    """A node has one line of one position, a way has one line, and a relation has its outer ways."""

    tags: dict[str, str]
    lines: list[list[Position]]


def overpass_features(elements: list[dict[str, Any]], remark: str = "") -> Iterator[Feature]:
    if "error" in remark:
        raise InputError(f"the download is incomplete; Overpass said: {remark.strip()}")
    nodes = {e["id"]: _position(e) for e in elements if e["type"] == "node" and "lat" in e}
    ways = {e["id"]: e for e in elements if e["type"] == "way"}

    def lines(way: dict[str, Any]) -> list[list[Position]]:
        """A way that leaves the downloaded area is broken there."""
        if "geometry" in way:
            positions = [_position(point) if point else None for point in way["geometry"]]
        else:
            positions = [nodes.get(node) for node in way.get("nodes", ())]
        runs: list[list[Position]] = [[]]
        for position in positions:
            if position:
                runs[-1].append(position)
            else:
                runs.append([])
        return [run for run in runs if len(run) > 1]

    tagged = {(e["type"], e["id"]): e for e in elements if "aeroway" in e.get("tags", ())}
    for (kind, number), element in tagged.items():
        if kind == "node":
            found = [[nodes[number]]] if number in nodes else []
        elif kind == "way":
            found = lines(element)
        else:
            outer = [m for m in element.get("members", ()) if m["type"] == "way" and m.get("role") != "inner"]
            found = [line for m in outer for line in lines(m if "geometry" in m else ways.get(m["ref"], {}))]
        if found:
            yield Feature(element["tags"], found)
    if ways and not nodes and not any("geometry" in way for way in ways.values()):
        raise InputError("its ways have no coordinates; end the Overpass query with `out geom;`")


def xml_features(root: Element) -> Iterator[Feature]:
    elements: list[dict[str, Any]] = []
    for item in root:
        if item.tag in ("node", "way", "relation") and item.get("action") != "delete":
            tags = {tag.get("k"): tag.get("v", "") for tag in item.iter("tag")}
            members = [{**member.attrib, **_xml_shape(member)} for member in item.iter("member")]
            elements.append(
                {**item.attrib, **_xml_shape(item), "type": item.tag, "tags": tags, "members": members}
            )
    return overpass_features(elements, root.findtext("remark", ""))


def geojson_features(features: list[dict[str, Any]]) -> Iterator[Feature]:
    for feature in features:
        properties = feature.get("properties") or {}
        tags = {key: str(value) for key, value in (properties.get("tags") or properties).items() if value}
        if "aeroway" in tags and feature.get("geometry"):
            yield Feature(
                tags,
                [[(float(p[1]), float(p[0])) for p in line] for line in _geojson_lines(feature["geometry"])],
            )


def _position(point: dict[str, Any]) -> Position:
    return (float(point["lat"]), float(point["lon"]))


def _xml_shape(item: Element) -> dict[str, Any]:
    points = item.findall("nd")
    if any("lat" in point.attrib for point in points):
        return {"geometry": [point.attrib if "lat" in point.attrib else None for point in points]}
    return {"nodes": [point.get("ref") for point in points]}


def _geojson_lines(geometry: dict[str, Any]) -> list[Any]:
    kind, coordinates = geometry["type"], geometry.get("coordinates", [])
    if kind == "GeometryCollection":
        return [line for part in geometry["geometries"] for line in _geojson_lines(part)]
    parts = coordinates if kind.startswith("Multi") else [coordinates]
    return [
        [part] if kind.endswith("Point") else part[0] if kind.endswith("Polygon") else part for part in parts
    ]
