"""GraphML: a map as OSMnx writes it, or any other graph as tables of nodes and links."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import shapely

from taxigui.errors import InputError
from taxigui.formats.airports.geojson import geojson_features
from taxigui.formats.airports.osm_features import Feature, well_formed
from taxigui.formats.airports.osmnx_edges import UNTAGGED
from taxigui.formats.airports.rows import known
from taxigui.formats.parsing.tables import Row, Table
from taxigui.formats.parsing.text import tidy
from taxigui.model import limits

_Values = dict[str, str]


class GraphFile(NamedTuple):
    """An edge's `source`, `target` and `directed` are among its values."""

    about: _Values
    nodes: dict[str, _Values]
    edges: list[_Values]

    @property
    def is_map(self) -> bool:
        is_tagged = any("osmid" in edge or "aeroway" in edge for edge in self.edges)
        return is_tagged or self.about.get("created_with", "").startswith("OSMnx")


def graph_in(root: Element) -> GraphFile:
    if len(graphs := root.findall("{*}graph")) != 1:
        raise InputError(f"is GraphML with {len(graphs)} graphs; an airport is one")
    keys = {key.get("id", ""): key for key in root.findall("{*}key")}

    def values(element: Element, kind: str) -> _Values:
        defaults = {
            key.get("attr.name", ""): tidy(default)
            for key in keys.values()
            if key.get("for", "all") in (kind, "all") and (default := key.findtext("{*}default"))
        }
        given = ((keys[data.attrib["key"]], data.text) for data in element.findall("{*}data"))
        return defaults | {key.get("attr.name") or key.get("id", ""): tidy(text or "") for key, text in given}

    graph, nodes, edges = graphs[0], dict[str, _Values](), list[_Values]()
    is_directed = str(graph.get("edgedefault") == "directed").lower()
    for count, node in enumerate(graph.findall("{*}node"), 1):
        with well_formed(f"node {count}", "GraphML"):
            if (name := tidy(node.attrib["id"])) in nodes:
                raise InputError(f"node id {name!r} is used twice")
            nodes[name] = values(node, "node")
    for count, edge in enumerate(graph.findall("{*}edge"), 1):
        with well_formed(f"edge {count}", "GraphML"):
            ends = {end: tidy(edge.attrib[end]) for end in ("source", "target")}
            for name in ends.values():
                known(nodes, name)
            edges.append(values(edge, "edge") | ends | {"directed": edge.get("directed", is_directed)})
    limits.NODES.check(len(nodes))
    limits.LINKS.check(len(edges))
    with well_formed("graph", "GraphML"):
        return GraphFile(values(graph, "graph"), nodes, edges)


def graph_features(graph: GraphFile, stands: Sequence[str]) -> Iterator[Feature]:
    """The edges, and the nodes that have an `aeroway` tag or are named as `stands`."""

    def place(node: str) -> tuple[float, float]:
        return float(graph.nodes[node]["x"]), float(graph.nodes[node]["y"])

    features: list[dict[str, Any]] = []
    for count, edge in enumerate(graph.edges, 1):
        with well_formed(f"edge {count}", "GraphML"):
            try:
                line = shapely.from_wkt(edge["geometry"]).coords if edge.get("geometry") else None
            except (shapely.errors.ShapelyError, NotImplementedError):
                raise InputError("its geometry is no line in well-known text") from None
            ends = (edge.get("from", edge["source"]), edge.get("to", edge["target"]))  # if made undirected
            geometry = {"type": "LineString", "coordinates": list(line or map(place, ends))}
            tags = {key: value for key, value in edge.items() if key != "geometry"}
            features.append({"properties": {"aeroway": UNTAGGED} | tags, "geometry": geometry})
    named = {name: {"ref": name} | known(graph.nodes, name) | {"aeroway": "stand"} for name in stands}
    for name, node in (graph.nodes | named).items():
        if node.get("aeroway"):
            with well_formed(f"node {name}", "GraphML"):
                features.append(
                    {"properties": node, "geometry": {"type": "Point", "coordinates": place(name)}}
                )
    return geojson_features(features, graph.about.get("crs"))


def graph_tables(graph: GraphFile) -> list[Table]:
    nodes = [
        {"id": name} | {k: v for k, v in node.items() if k != "id"} for name, node in graph.nodes.items()
    ]
    edges = [{key: edge[key] for key in ("source", "target")} | edge for edge in graph.edges]
    if any(key.replace("_", "").lower() == "oneway" for edge in edges for key in edge):
        edges = [{key: value for key, value in edge.items() if key != "directed"} for edge in edges]
    return [_table("nodes", nodes), _table("edges", edges)]


def _table(name: str, items: list[_Values]) -> Table:
    keys = tuple(dict.fromkeys(key for item in items for key in item))
    limits.SHEET_CELLS.check(len(keys) * len(items))
    rows = (Row(number, tuple(item.get(key, "") for key in keys)) for number, item in enumerate(items, 1))
    return Table(name, [Row(0, keys), *rows])
