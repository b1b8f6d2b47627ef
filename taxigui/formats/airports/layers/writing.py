"""A network as GeoJSON or DXF, in layers that GIS and CAD programs show and that taxigui reads again."""

import io
import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from taxigui.airfield.geometry import between
from taxigui.errors import InputError
from taxigui.files import PathLike, write_bytes, write_text
from taxigui.formats.airports.layers.dxf import APPLICATION
from taxigui.formats.airports.layers.placing import WGS_84, coordinate_system, transformed
from taxigui.formats.parsing.extras import library
from taxigui.messages import naming
from taxigui.model import Network, Point
from taxigui.model.earth import to_degrees

_WORLD_MERCATOR = "EPSG:3395"
# Each layer's name in a DXF, and its colour there.
_CAD_LAYERS = {
    "runway": ("RUNWAY-CENTRELINE", 7),
    "displaced length": ("RUNWAY-DISPLACED-LENGTH", 4),
    "taxiway": ("TAXIWAY-CENTRELINE", 2),
    "taxilane": ("TAXILANE-CENTRELINE", 30),
    "stand": ("STAND", 3),
    "apron": ("APRON", 8),
    "terminal": ("TERMINAL", 5),
    "pavement": ("PAVEMENT-EDGE", 9),
}
_TEXT_M = {"runway": 30, "taxiway": 10, "stand": 6}
_CAD_UNITS = {1: 6, 0.3048: 2}  # $INSUNITS, by the unit's length in metres


class _Item(NamedTuple):
    layer: str
    points: list[Point]
    values: dict[str, Any]
    is_area: bool = False


def write_geojson(network: Network, path: PathLike) -> None:
    """Write the airport in degrees, as RFC 7946 has it, with a feature to a line."""
    if network.origin is None:
        raise InputError(
            f"{path}: GeoJSON is in degrees, and it is not known where on the earth this airport lies; "
            "write it as DXF"
        )
    rows = []
    for layer, points, values, is_area in _items(network):
        places = _degrees(network, points).round(8).tolist()
        geometry = (
            {"type": "Polygon", "coordinates": [[*places, places[0]]]}
            if is_area
            else {"type": "LineString", "coordinates": places}
            if len(places) > 1
            else {"type": "Point", "coordinates": places[0]}
        )
        feature = {"type": "Feature", "properties": {"layer": layer, **values}, "geometry": geometry}
        rows.append(json.dumps(feature, ensure_ascii=False))
    top = f'{{"type": "FeatureCollection", "airport": {json.dumps(_about(network), ensure_ascii=False)}'
    write_text(path, top + ', "features": [\n' + ",\n".join(rows) + "\n]}\n")


def write_dxf(network: Network, path: PathLike, crs: str | None = None) -> None:
    """Write the airport in its own metres, or on the map grid `crs` if its place on the earth is known."""
    with naming(path):
        ezdxf, system = library("ezdxf"), coordinate_system(crs) if crs and network.origin else None
        if system and not system.is_projected:
            raise InputError(f"{system.name} is no map grid, and a drawing in degrees would be out of shape")
    unit_m = system.axis_info[0].unit_conversion_factor if system else 1
    document = ezdxf.new("R2010", units=_CAD_UNITS.get(round(unit_m, 4), 0))
    document.appids.add(APPLICATION)
    space, items, named = document.modelspace(), list(_items(network)), set()
    corners = np.array([point for item in items for point in item.points]).reshape(-1, 2)
    if system and crs:
        corners = transformed(_degrees(network, corners), WGS_84, crs)
    elif network.origin:
        reference = transformed(np.array([network.origin[::-1]]), WGS_84, _WORLD_MERCATOR)[0]
        space.new_geodata().setup_local_grid(design_point=(0, 0), reference_point=reference.tolist())
    places = iter(corners.round(3).tolist())
    for layer, own, values, is_area in items:
        points, (name, colour) = [next(places) for _ in own], _CAD_LAYERS.get(layer, _CAD_LAYERS["pavement"])
        if name not in document.layers:
            document.layers.add(name, color=colour)
        style = {"layer": name} | ({"color": 1} if values.get("closed") else {})
        entity = (
            space.add_point(points[0], style)
            if len(points) == 1
            else space.add_lwpolyline(points, close=is_area, dxfattribs=style)
        )
        entity.set_xdata(APPLICATION, [(1000, _one_line(f"{key}={value}")) for key, value in values.items()])
        if (label := values.get("name")) and layer in _TEXT_M and (layer, label) not in named:
            named.add((layer, label))
            text = space.add_text(
                _one_line(label), height=_TEXT_M[layer] / unit_m, dxfattribs={"layer": name}
            )
            text.set_placement(between(points[0], points[-1], 0.5))
    for key, value in _about(network).items():
        document.header.custom_vars.append(key, _one_line(str(value)))
    if len(corners):
        low, high = corners.min(axis=0), corners.max(axis=0)
        document.set_modelspace_vport(1.1 * max(high - low), ((low + high) / 2).tolist())
        if network.attribution:
            credit = space.add_text(
                _one_line(network.attribution), height=20 / unit_m, dxfattribs={"layer": "TITLE"}
            )
            credit.set_placement((low - (0, 100 / unit_m)).tolist())
    document.write(stream := io.StringIO())
    write_bytes(path, document.encode(stream.getvalue()))


def write_drawing(network: Network, path: PathLike, crs: str | None = None) -> None:
    """Write the airport as DXF if the name ends in .dxf, and otherwise as GeoJSON."""
    if Path(path).suffix.lower() == ".dxf":
        write_dxf(network, path, crs)
    else:
        write_geojson(network, path)


def _about(network: Network) -> dict[str, Any]:
    about = {"name": network.name, "codes": " ".join(network.codes), "attribution": network.attribution}
    return _filled(about | {"elevation_m": network.elevation_m})


def _items(network: Network) -> Iterator[_Item]:
    for outline in network.outlines:
        points = list(outline.points)
        # GeoJSON's outlines run anticlockwise.
        area = sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(points, points[1:] + points[:1], strict=True))
        yield _Item(
            outline.kind, points[:: int(math.copysign(1, area))], _filled({"name": outline.name}), True
        )
    for runway in network.runways:
        values = {"name": runway.id, "width_m": runway.width_m, "closed": runway.closed}
        yield _Item("runway", list(runway.centerline), _filled(values))
        for end in (end for end in runway.ends if end.displaced_m):
            start, finish = network.course(end.id)
            threshold = between(start, finish, end.displaced_m / math.dist(start, finish))
            yield _Item("displaced length", [start, threshold], _filled({"closed": runway.closed}))
    for link in network.links:
        values = {"name": link.name, "one_way": link.one_way, "closed": link.closed}
        values |= {"max_speed_mps": link.max_speed_mps, "max_wingspan_m": link.max_wingspan_m}
        ends = [network.node[link.source].point, network.node[link.target].point]
        yield _Item("taxilane" if link.apron else "taxiway", ends, _filled(values))
    for stand in network.stands:
        values = {
            "name": stand.id,
            "aliases": ";".join(stand.aliases),
            "max_wingspan_m": stand.max_wingspan_m,
        }
        yield _Item("stand", [stand.point], _filled(values))


def _filled(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}


def _degrees(network: Network, points: Any) -> Any:
    """Longitudes and latitudes, as two columns."""
    assert network.origin is not None
    return np.column_stack(to_degrees(network.origin, *np.array(points).T)[::-1])


def _one_line(text: str) -> str:
    return re.sub(r"\s+", " ", text)[:255]
