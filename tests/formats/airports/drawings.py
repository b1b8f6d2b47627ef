"""The made-up airfield as CAD, GIS, PBF and GraphML files, each written by its format's own library."""

import io
import tempfile
from pathlib import Path

import ezdxf
import networkx
import numpy as np
import osmium
import pyogrio.raw
import pyproj
import shapely

from tests.formats.airports import test_osm
from tests.formats.airports.samples import NODES, degrees

RUNWAY, TAXIWAY, LEAD_IN = [NODES[1], NODES[5]], [NODES[n] for n in range(1, 6)], [NODES[3], NODES[6]]
METRES, FEET = 6, 2


def drawing(layers=("RWY-CL", "TWY-CL", "STANDS"), units=METRES, scale=1, version="R2010", shift=(0, 0)):
    def at(points):
        return (np.array(points) * scale + shift).tolist()

    document = ezdxf.new(version, units=units)
    space, (runway, taxiway, stands) = document.modelspace(), ({"layer": name} for name in layers)
    space.add_line(*at(RUNWAY), runway)
    space.add_polyline2d(at(TAXIWAY), dxfattribs=taxiway)
    space.add_line(*at(LEAD_IN), stands)
    for text, point, style in (
        ("RWY 09", (40, 30), runway),
        ("A", (500, -190), taxiway),
        ("G1", (1005, -270), stands),
    ):
        space.add_text(text, dxfattribs=style).set_placement(at([point])[0])
    return document


def dxf_text(document):
    """Without the times and random ids that would make each run's damage differ."""
    ezdxf.options.write_fixed_meta_data_for_testing = True
    document.write(stream := io.StringIO())
    return stream.getvalue()


def write_layer(path, name, lines, crs="EPSG:4326", /, **columns):
    """`crs` None leaves the points in metres."""
    project = crs and pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    lines = [[project(*degrees(point)[::-1]) if crs else point for point in line] for line in lines]
    shapes = [shapely.LineString(line) if line[1:] else shapely.Point(line[0]) for line in lines]
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes),
        [np.array(cells, dtype=object if isinstance(cells[0], str) else None) for cells in columns.values()],
        list(columns),
        layer=name,
        crs=crs,
        geometry_type=shapes[0].geom_type,
    )


def write_layers(path, crs="EPSG:32632"):
    """To a GeoPackage, or as shapefiles beside `path`."""
    layers = {"runways": (RUNWAY, "09/27"), "taxiways": (TAXIWAY, "A"), "stands": ([NODES[6]], "G1")}
    for layer, (line, name) in layers.items():
        file = path if path.suffix == ".gpkg" else path.with_stem(path.stem.replace("taxiways", layer))
        write_layer(file, layer, [line], crs, name=[name])
    return path


def write_pbf(path, features=test_osm.FEATURES):
    elements, mutable = test_osm.separate(features), osmium.osm.mutable
    with osmium.SimpleWriter(str(path)) as writer:
        for e in sorted(elements, key=lambda e: (e["type"], e["id"])):
            if e["type"] == "node":
                writer.add_node(
                    mutable.Node(id=e["id"] + 1, location=(e["lon"], e["lat"]), tags=e.get("tags", {}))
                )
            else:
                writer.add_way(mutable.Way(id=e["id"] + 1, nodes=[n + 1 for n in e["nodes"]], tags=e["tags"]))
    return path


def osmnx_graph(edges):
    """Each edge is its nodes and its tags. OSMnx writes every value as text, and a two-way edge twice."""
    graph = networkx.MultiDiGraph(created_with="OSMnx 2.0.0", crs="epsg:4326", simplified="True")
    for nodes, tags in edges:
        for way in [nodes] if tags.get("oneway") else [nodes, nodes[::-1]]:
            line = [degrees(NODES[node])[::-1] for node in way]
            values = {"osmid": 1, "oneway": False, "reversed": way != nodes, **tags}
            values |= {"geometry": shapely.LineString(line)} if len(way) > 2 else {}
            graph.add_nodes_from(
                (way[end], {"x": str(line[end][0]), "y": str(line[end][1])}) for end in (0, -1)
            )
            graph.add_edge(way[0], way[-1], **{key: str(value) for key, value in values.items()})
    return "\n".join(networkx.generate_graphml(graph))


EDGES = [
    ([1, 5], {"aeroway": "runway", "ref": "09/27"}),
    ([1, 2, 3], {"aeroway": "taxiway", "ref": "A"}),
    ([3, 4, 5], {"aeroway": "taxiway", "ref": "A"}),
    ([3, 6], {"aeroway": "parking_position", "ref": "G1"}),
]


def binary_files():
    """The GeoPackage, the PBF file, and each part of the shapefiles."""
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": "2020-01-01T00:00:00.000Z"})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (
            write_layers(folder / "layout.gpkg"),
            write_layers(folder / "taxiways.shp"),
            write_pbf(folder / "map.pbf"),
        )
        files = {path.name: path.read_bytes() for path in sorted(folder.iterdir())}
    return {
        name: b"\x03\x78\x01\x01" + data[4:] if name.endswith("dbf") else data for name, data in files.items()
    }
