"""The model space of a DXF drawing, layer by layer, with its blocks opened and its curves made of chords."""

import io
import logging
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.airports.layers.drawing import (
    AREA,
    LINE,
    POINT,
    TEXT,
    Anchor,
    Drawing,
    DrawnShape,
    Layer,
)
from taxigui.formats.airports.layers.placing import WGS_84, coordinate_system
from taxigui.formats.airports.layers.roles import GATE, HOLD, STAND, chosen_role, role_named
from taxigui.formats.parsing.extras import library
from taxigui.formats.parsing.signatures import DXF
from taxigui.formats.parsing.text import read_decoded, read_text, tidy
from taxigui.formats.parsing.unpacking import open_bytes
from taxigui.formats.tables.options import TableOptions
from taxigui.model import Point, limits

APPLICATION = "TAXIGUI"  # under which an entity's extended data has `key=value` texts
_BINARY = b"AutoCAD Binary DXF"
_CHORDS = 12  # to a quarter of a circle
_CURVES = {"LINE", "ARC", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "CIRCLE"}
_DECORATIONS = {"DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "VIEWPORT", "WIPEOUT", "SOLID", "ATTDEF"}
# By the code in $INSUNITS.
_UNITS_M = {1: 0.0254, 2: 0.3048, 3: 1609.344, 4: 0.001, 5: 0.01, 6: 1, 7: 1000, 10: 0.9144, 14: 0.1}
_UNITS_M |= {15: 10, 16: 100, 21: 1200 / 3937}
_PROJECTED_GRID, _GEOGRAPHIC = 2, 3


def dxf_drawing(path: PathLike, options: TableOptions) -> Drawing:
    library("ezdxf")
    with _as_input_error():
        document = _document(path, options.encoding)
        gatherer = _Gatherer(options)
        gatherer.add(document.modelspace(), "0", 0)
        hidden = {each.dxf.name.casefold() for each in document.layers if each.is_off() or each.is_frozen()}
        drawing = Drawing(
            title=DXF.name,
            layers=[replace(layer, is_hidden=key in hidden) for key, layer in gatherer.finished().items()],
            unit_m=_UNITS_M.get(document.header.get("$INSUNITS", 0)) if _states_unit(path) else None,
            about={key: _plain(value) for key, value in document.header.custom_vars},
        )
        if references := sorted(gatherer.references):
            drawing.notices.append(
                f"External references are not read; bind them first: {', '.join(references)}."
            )
        if not options.crs and (location := document.modelspace().get_geodata()):
            _locate(drawing, location)
    if not drawing.layers:
        raise InputError(f"is {DXF.name} with nothing in its model space", *drawing.notices)
    return drawing


@contextmanager
def _as_input_error() -> Iterator[None]:
    """Turn any failure of ezdxf into an `InputError`.

    ezdxf meets damage in many places, and with errors of any kind. It logs what it passes over.
    """
    log = logging.getLogger("ezdxf")
    log.addHandler(quiet := logging.NullHandler())
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"is a damaged DXF drawing: {str(error)[:200] or 'it is cut short'}") from None
    finally:
        log.removeHandler(quiet)


def _document(path: PathLike, encoding: str | None) -> Any:
    with open_bytes(path, limits.FILE_MB) as stream:
        if (head := stream.read(len(_BINARY))) == _BINARY:
            tags = library("ezdxf.lldxf.tagger").binary_tags_loader(head + stream.read())
            return library("ezdxf.document").Drawing.load(tags)
    text, found = read_decoded(path, encoding)
    page = re.search(r"\$DWGCODEPAGE\s+3\s+ANSI_(\d{3,4})\b", text[:10_000], re.IGNORECASE)
    if page and found == "cp1252" and not encoding:  # before AutoCAD 2007, text is in the stated code page
        with suppress(InputError):
            text = read_text(path, f"cp{page[1]}")
    return library("ezdxf").read(
        io.StringIO("\n".join(line.rstrip(" \t") for line in text.lstrip().split("\n")))
    )


def _states_unit(path: PathLike) -> bool:
    """Return whether the file itself states a unit.

    ezdxf gives a drawing that has no header the one of a new drawing.
    """
    with open_bytes(path, limits.FILE_MB) as stream:
        return b"$INSUNITS" in stream.read(200_000).replace(b"\0", b"")


def _locate(drawing: Drawing, location: Any) -> None:
    """Place the drawing on the earth by its GEODATA object."""
    try:
        crs = WGS_84 if location.dxf.coordinate_type == _GEOGRAPHIC else f"EPSG:{location.get_crs()[0]}"
        system = coordinate_system(crs)
    except (InputError, library("ezdxf").DXFError):
        drawing.notices.append(
            "The drawing's geographic location names no known EPSG code, so it was not used."
        )
        return
    design, reference, north = map(
        _point, (location.dxf.design_point, location.dxf.reference_point, location.dxf.north_direction)
    )
    is_on_grid = system.is_projected and any(design) and math.dist(design, reference) < 1
    if location.dxf.coordinate_type in (_PROJECTED_GRID, _GEOGRAPHIC) or is_on_grid:
        drawing.layers = [replace(layer, crs=crs) for layer in drawing.layers]
    else:
        drawing.anchor = Anchor(design, reference, crs, math.degrees(math.atan2(*north)))


class _Gatherer:
    def __init__(self, options: TableOptions) -> None:
        self._options, self._paths = options, library("ezdxf.path")
        self._layers: dict[str, Layer] = {}
        self._fills: dict[str, list[DrawnShape]] = defaultdict(list)
        self._has_symbols: dict[str, bool] = {}
        self._count = Counter[str]()
        self.references: set[str] = set()

    def add(self, entities: Iterable[Any], inherited: str, depth: int) -> None:
        """Add these entities to their layers.

        Within a block, what is on layer 0 is on the layer where the block is inserted.
        """
        limits.NESTING.check(depth)
        for entity in entities:
            limits.DRAWN_POINTS.check(self._count.total())
            self._count["entities"] += 1
            name = _plain(_layer_of(entity))
            layer = self._layer(inherited if name == "0" else name)
            if (kind := entity.dxftype()) == "INSERT":
                self._add_block(entity, layer, depth)
            elif kind == "HATCH":
                self._fills[layer.name.casefold()] += self._outlines(entity)
            elif shape := self._shape(entity, layer):
                layer.shapes.append(shape)
                self._count["points"] += len(shape.points)
            elif kind not in (*_DECORATIONS, *_CURVES, "TEXT", "MTEXT"):
                layer.unread[kind] += 1

    def finished(self) -> dict[str, Layer]:
        """Return the layers.

        A hatch counts only on a layer with no lines, since its outline is most often drawn too.
        """
        for key, fills in self._fills.items():
            if all(shape.form == TEXT for shape in self._layers[key].shapes):
                self._layers[key].shapes.extend(fills)
        return self._layers

    def _layer(self, name: str) -> Layer:
        if (key := name.casefold()) not in self._layers:
            self._layers[key] = Layer(name)
            earlier = (
                to.get(name) for about, to in self._options.remembered.items() if about.startswith("layers")
            )
            role = chosen_role(name, self._options) or next(filter(None, earlier), role_named(name))
            self._has_symbols[name] = role in (STAND, GATE, HOLD)
        return self._layers[key]

    def _add_block(self, insert: Any, layer: Layer, depth: int) -> None:
        """Add an inserted block.

        On a layer of stands, a block is the symbol of one, unless it holds several.
        """
        block = insert.block()
        limits.DRAWN_POINTS.check(insert.mcount)
        if block is not None and block.block.is_xref:
            self.references.add(block.name)
            return
        is_symbol = block is None or len(block) == 0
        is_symbol = is_symbol or (self._has_symbols[layer.name] and len(block.query("INSERT POINT")) < 2)
        for each in insert.multi_insert() if insert.mcount > 1 else [insert]:
            self._count["entities"] += 1
            if not is_symbol:
                self.add([*each.virtual_entities(), *each.attribs], layer.name, depth + 1)
                continue
            values = {_plain(a.dxf.tag): _plain(a.plain_text()) for a in each.attribs} | _extended(each)
            place = _point(each.ocs().to_wcs(each.dxf.insert))
            text = next(iter(values.values())) if len(each.attribs) == 1 else ""
            layer.shapes.append(DrawnShape(POINT, [place], {} if text else values, text))

    def _shape(self, entity: Any, layer: Layer) -> DrawnShape | None:
        kind = entity.dxftype()
        if kind in ("TEXT", "ATTRIB", "MTEXT"):
            place = entity.dxf.insert if kind == "MTEXT" else entity.ocs().to_wcs(entity.get_placement()[1])
            text = " ".join(_plain(entity.plain_text()).split())
            return DrawnShape(TEXT, [_point(place)], text=text) if text else None
        if kind == "POINT":
            return DrawnShape(POINT, [_point(entity.dxf.location)], _extended(entity))
        if kind == "CIRCLE" and self._has_symbols[layer.name]:
            return DrawnShape(POINT, [_point(entity.ocs().to_wcs(entity.dxf.center))], _extended(entity))
        if kind not in _CURVES or (
            kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
        ):
            return None
        points = self._chords(self._paths.make_path(entity))
        return DrawnShape(LINE, points, _extended(entity)) if len(points) > 1 else None

    def _outlines(self, hatch: Any) -> Iterator[DrawnShape]:
        for path in self._paths.from_hatch(hatch):
            if len(points := self._chords(path)) > 2:
                self._count["points"] += len(points)
                yield DrawnShape(AREA, points + points[:1] * (points[0] != points[-1]))

    def _chords(self, path: Any) -> list[Point]:
        for corner in path.control_vertices():
            _point(corner)
        return [_point(point) for point in path.flattening(math.inf, _CHORDS)]


def _layer_of(entity: Any) -> str:
    """The entities of add-ons, such as Civil 3D's alignments, are kept only as their tags."""
    if hasattr(entity, "graphic_properties"):
        return str(entity.graphic_properties().get("layer", "0"))
    return str(entity.dxf.get("layer", "0"))


def _extended(entity: Any) -> dict[str, str]:
    tags = entity.get_xdata(APPLICATION) if entity.has_xdata(APPLICATION) else ()
    pairs = (_plain(str(tag.value)).partition("=") for tag in tags)
    return {key: value for key, equals, value in pairs if equals}


def _plain(text: str) -> str:
    decoded = str(library("ezdxf").decode_dxf_unicode(text)) if "\\U+" in text else text
    return tidy(decoded.encode(errors="replace").decode())


def _point(vector: Any) -> Point:
    if not (abs(vector[0]) < 1e15 and abs(vector[1]) < 1e15):
        raise InputError(f"is a damaged DXF drawing: ({vector[0]}, {vector[1]}) is no point")
    return float(vector[0]), float(vector[1])
