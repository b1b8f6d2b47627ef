"""OpenStreetMap's encodings (Overpass JSON, OSM XML) as one list of tagged shapes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from taxigui.errors import InputError
from taxigui.formats.airports.rows import add_node
from taxigui.formats.parsing.tables import plain
from taxigui.formats.parsing.text import tidy
from taxigui.model.earth import Position, checked_degrees

# A download that holds neighbouring airports too says under this key which one was asked for.
WANTED_KEY = "taxigui_airport"


@dataclass(frozen=True)
class Feature:
    """A node has one line of one position, a way has one line, and a relation has its outer ways.

    The positions are degrees as read, and metres once projected.
    """

    tags: dict[str, str]
    lines: list[list[Position]]

    @property
    def kind(self) -> str:
        return self.tags["aeroway"]

    @property
    def label(self) -> str:
        return self.tags.get("ref") or self.tags.get("name", "")


def overpass_features(elements: list[dict[str, Any]], remark: str = "") -> Iterator[Feature]:
    if "error" in remark:
        raise InputError(f"the download is incomplete; Overpass said: {remark.strip()}")
    nodes: dict[str, Position] = {}
    ways, tagged = {}, {}
    for count, element in enumerate(elements, 1):
        kind = ""
        try:
            named = element["type"]
            kind, number = named if named in ("node", "way") else plain(named), element["id"]
            if kind == "node" and "lat" in element:
                add_node(nodes, number, _position(element))
            elif kind == "way":
                ways[number] = element
            if (tags := element.get("tags")) and "aeroway" in tags_of(tags):
                tagged[kind, number] = element
        except Exception:  # entering the context for each of many thousands would be slow
            with well_formed(f"{kind} {number}" if kind else f"element {count}"):
                raise

    def lines(way: dict[str, Any]) -> list[list[Position]]:
        """Return a way's lines.

        A way that leaves the downloaded area is broken there.
        """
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

    def shape(kind: str, number: str, element: dict[str, Any]) -> list[list[Position]]:
        if kind == "node":
            return [[nodes[number]]] if number in nodes else []
        if kind == "way":
            return lines(element)
        outer = [m for m in element.get("members", ()) if m["type"] == "way" and m.get("role") != "inner"]
        return [line for m in outer for line in lines(m if "geometry" in m else ways.get(m["ref"], {}))]

    for (kind, number), element in tagged.items():
        with well_formed(f"{kind} {number}"):
            feature = Feature(tags_of(element["tags"]), shape(kind, number, element))
        if feature.lines and "aeroway" in feature.tags:
            yield feature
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


@contextmanager
def well_formed(place: str, language: str = "OpenStreetMap data") -> Iterator[None]:
    """Turn the errors of malformed data into an `InputError`.

    Any part of the data may be missing, or of another type than the format says.
    """
    try:
        yield
    except InputError as error:
        raise error.within(place) from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{place}: is not well-formed {language}: {cause}") from None


def tags_of(given: dict[str, Any]) -> dict[str, str]:
    """Return tags as plain text.

    GIS tools change the case of keys, give values types, and fill the gaps with nulls.
    """
    texts = ((str(key).lower(), _text(value)) for key, value in given.items())
    tags = {key: text for key, text in texts if text.lower() not in ("", "none", "null", "nan")}
    return {"aeroway": "terminal"} | tags if tags.get("building") == "terminal" else tags


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ";".join(map(_text, value))
    return tidy(str(int(value) if isinstance(value, float) and value.is_integer() else value))


def _position(point: dict[str, Any]) -> Position:
    return checked_degrees(float(point["lat"]), float(point["lon"]))


def _xml_shape(item: Element) -> dict[str, Any]:
    points = item.findall("nd")
    if any("lat" in point.attrib for point in points):
        return {"geometry": [point.attrib if "lat" in point.attrib else None for point in points]}
    return {"nodes": [point.get("ref") for point in points]}
