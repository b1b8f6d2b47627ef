"""The aeroway features of an OpenStreetMap PBF file, which may cover a whole country."""

import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from taxigui.errors import InputError
from taxigui.formats.airports.osm_features import Feature, overpass_features
from taxigui.formats.parsing.extras import library
from taxigui.formats.parsing.unpacking import open_bytes
from taxigui.model import limits

_MEMBER_TYPES = {"n": "node", "w": "way", "r": "relation"}
_HIGHEST_ID = 1 << 40  # osmium's set of ids takes memory by the highest


def pbf_features(path: Path) -> Iterator[Feature]:
    """Yield the airport features of an `.osm.pbf` file.

    The file is gone through for the tagged elements, then for their ways, and then for their nodes.
    """
    osmium = library("osmium")

    def having(kinds: Any, *filters: Any) -> Any:
        source = osmium.FileProcessor(osmium.io.File(str(file), "pbf"), kinds)
        for each in filters:
            source = source.with_filter(each)
        return source

    def by_id(kinds: Any, ids: Collection[int]) -> list[dict[str, Any]]:
        filters = [osmium.filter.IdFilter(ids)] if all(0 < number < _HIGHEST_ID for number in ids) else []
        return [_element(each, {}) for each in having(kinds, *filters) if each.id in ids] if ids else []

    with _unpacked(path) as file:
        try:
            elements = [
                _element(each, dict(each.tags))
                for wanted in (
                    osmium.filter.KeyFilter("aeroway"),
                    osmium.filter.TagFilter(("building", "terminal")),
                )
                for each in having(osmium.osm.NODE | osmium.osm.WAY | osmium.osm.RELATION, wanted)
            ]
            members = {m["ref"] for each in elements for m in each.get("members", ()) if m["type"] == "way"}
            elements += by_id(osmium.osm.WAY, members - {e["id"] for e in elements if e["type"] == "way"})
            nodes = {node for each in elements for node in each.get("nodes", ())}
            limits.DRAWN_POINTS.check(len(nodes))
            elements += by_id(osmium.osm.NODE, nodes)
        except InputError:
            raise
        except (RuntimeError, ValueError, LookupError, osmium.InvalidLocationError) as error:
            raise InputError(f"is a damaged OpenStreetMap PBF file: {error}") from None
    return overpass_features(elements)


@contextmanager
def _unpacked(path: Path) -> Iterator[Path]:
    with open_bytes(path, limits.STREAMED_FILE_MB) as source, path.open("rb") as packed:
        if packed.read(1) == b"\0":
            yield path.resolve()
            return
        with tempfile.TemporaryDirectory() as folder:
            with Path(folder, "map.pbf").open("wb") as copy:
                shutil.copyfileobj(source, copy)
            yield Path(folder, "map.pbf")


def _element(item: Any, tags: dict[str, str]) -> dict[str, Any]:
    """Convert an element to the form in which Overpass gives it."""
    element = {"type": _MEMBER_TYPES[item.type_str()], "id": item.id, "tags": tags}
    if item.is_node():
        return element | ({"lat": item.lat, "lon": item.lon} if item.location.valid() else {})
    if item.is_relation():
        members = [{"type": _MEMBER_TYPES[m.type], "ref": m.ref, "role": m.role} for m in item.members]
        return element | {"members": members}
    if len(item.nodes) and all(node.location.valid() for node in item.nodes):  # "locations on ways"
        return element | {"geometry": [{"lat": node.lat, "lon": node.lon} for node in item.nodes]}
    return element | {"nodes": [node.ref for node in item.nodes]}
