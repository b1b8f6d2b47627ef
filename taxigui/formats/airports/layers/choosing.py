"""Giving each layer its role, and asking where neither its name nor its shapes settle that."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

import numpy as np
import shapely

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.airports.layers import roles
from taxigui.formats.airports.layers.attributes import LayerPart
from taxigui.formats.airports.layers.drawing import AREA, LINE, TEXT
from taxigui.formats.airports.layers.roles import GATE, NONE, ROLES, RUNWAY, STAND, TAXILANE, TAXIWAY
from taxigui.formats.parsing.tables import Row
from taxigui.formats.tables.options import AmbiguousInput, Preview, TableOptions
from taxigui.messages import listed

_MOST_NAMED = 40
_TOUCHING_M = 0.5
_PAVEMENT_M = {TAXIWAY: (7, 36), RUNWAY: (17, 65)}  # how far apart its edges may be
_SAMPLES = 200


class LayerChoice:
    """The layers of one file. `parts` have their roles, or a blank one where nothing tells it."""

    def __init__(self, title: str, parts: Sequence[LayerPart], options: TableOptions) -> None:
        self._title, self._options = title, options
        self._key = "layers: " + "|".join(sorted(part.name for part in parts))
        self._chosen = {
            p.name: role for p in parts if (role := roles.chosen_role(p.name, options, self._key))
        }
        named = [replace(part, role=self._chosen.get(part.name, part.role)) for part in parts]
        self.parts = [replace(part, role=NONE) if self._is_outdone(part, named) else part for part in named]

    def settle_names(self) -> None:
        names = [part.name for part in self.parts]
        raise_if_any(
            f"--layer: the role must be one of {', '.join(ROLES)}, not {role!r}"
            for role in self._options.layers.values()
            if role not in ROLES
        )
        raise_if_any(
            f"--layer: there is no layer {pattern!r} (there are {listed(names, most=_MOST_NAMED)})"
            for pattern in self._options.layers
            if not any(
                fnmatchcase(n.casefold(), pattern.casefold()) or n.casefold() == pattern.casefold()
                for n in names
            )
        )
        if not any(part.layer.shapes for part in self.parts):
            raise InputError(f"is {self._title} with no lines or points to read")
        if missing := list(self._missing()):
            raise self._question(f"no layer is known to hold the {' or the '.join(missing)}")
        for part in self._open():
            is_hidden = part.layer.is_hidden and part.role in (RUNWAY, TAXIWAY, TAXILANE, STAND)
            if doubt := roles.doubt_about(part.name.rpartition("/")[2]) or "is switched off" * is_hidden:
                raise self._question(f"layer {part.name} {doubt}", part.name)
        if self._options.previewed is not None and self._key not in self._options.previewed:
            raise self._question("its layers would be read as shown")

    def settle_shapes(self, placed: Sequence[LayerPart]) -> None:
        """Ask about the layers whose shapes put their roles in doubt.

        `placed` are the same parts in metres.
        """
        routes = shapely.STRtree(_lines([part for part in placed if part.role in (TAXIWAY, TAXILANE)]))
        for part in (part for part in placed if part.name not in self._chosen):
            lines = _lines([part])
            if not part.role and lines and _share_that_ends_on(lines, routes) > 0.3:
                raise self._question(f"the lines of layer {part.name} join the taxiways", part.name)
            is_plain = part.role in _PAVEMENT_M and not roles.is_centreline(part.name)
            if is_plain and _are_edges(lines, part.role):
                cause = (
                    f"the lines of layer {part.name} run in pairs, as edges do, and routes need centrelines"
                )
                raise self._question(cause, part.name)

    def notices(self) -> Iterator[str]:
        used = [f"{part.name} as {part.role}" for part in self.parts if part.role not in ("", NONE)]
        yield f"Layers were read: {listed(used, most=_MOST_NAMED)}."
        if self._options.remembered.get(self._key):
            yield "Layers were read as you chose for files with these layers."
        if unused := [part.name for part in self.parts if part.role in ("", NONE)]:
            yield f"Layers not used: {listed(unused, most=200)}. To use one, give --layer NAME=ROLE."

    def _open(self) -> Iterator[LayerPart]:
        return (part for part in self.parts if part.name not in self._chosen and part.role != NONE)

    def _is_outdone(self, part: LayerPart, parts: Sequence[LayerPart]) -> bool:
        """Return whether another layer serves this role better.

        Beside a layer of centrelines, a plainly named one holds pavement or markings.
        """
        if part.name in self._chosen or all(shape.form not in (LINE, AREA) for shape in part.layer.shapes):
            return False
        others = [
            other for other in parts if other.role == part.role and other is not part and _has_shapes(other)
        ]
        if part.role == STAND:
            return roles.is_vague(part.name) and not all(roles.is_vague(other.name) for other in others)
        is_better = any(roles.is_centreline(o.name) and "exit" not in o.name.lower() for o in others)
        return (
            part.role in _PAVEMENT_M
            and is_better
            and not roles.is_centreline(part.name)
            and "exit" not in part.name.lower()
        )

    def _missing(self) -> Iterator[str]:
        forms = {(part.role, shape.form) for part in self.parts for shape in part.layer.shapes}
        if not forms & {(RUNWAY, LINE), (RUNWAY, AREA)}:
            yield "runways"
        if not forms & {(TAXIWAY, LINE), (TAXILANE, LINE)}:
            yield "centrelines of taxiways"
        if not any(role in (STAND, GATE) for role, _ in forms):
            yield "stands"

    def _question(self, cause: str, name: str = "") -> AmbiguousInput:
        advice = (
            f'say what it holds with --layer "{name or "NAME"}=ROLE", where ROLE is one of {", ".join(ROLES)}'
        )
        if not name:
            layers = (f"{part.name} ({part.layer.contents})" for part in self.parts)
            cause = f"is {self._title} where {cause}. Its layers are {listed(layers, most=_MOST_NAMED)}"
            advice = advice.replace(" it ", " each ")
        preview = Preview(
            ("Layer", "Contents"),
            tuple(Row(n, (part.name, part.layer.contents)) for n, part in enumerate(self.parts, 1)),
            {role: tuple(part.name for part in self.parts if part.role == role) for role in ROLES},
            ROLES,
            self._key,
            (name,) if name else (),
        )
        return AmbiguousInput(f"{cause}; {advice}", "layers", ROLES, preview)


def _has_shapes(part: LayerPart) -> bool:
    return any(shape.form != TEXT for shape in part.layer.shapes)


def _lines(parts: Sequence[LayerPart]) -> list[shapely.LineString]:
    shapes = (shape for part in parts for shape in part.layer.shapes if shape.form == LINE)
    return [shapely.LineString(shape.points) for shape in shapes if len(set(shape.points)) > 1]


def _share_that_ends_on(lines: Sequence[shapely.LineString], routes: shapely.STRtree) -> float:
    merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines)))
    touching = routes.query(shapely.boundary(merged), "dwithin", _TOUCHING_M)[0]
    return len(set(touching.tolist())) / max(1, len(merged))


def _are_edges(lines: Sequence[shapely.LineString], role: str) -> bool:
    """Whether most of their length has another line a pavement's width away. A runway may be an outline."""
    whole = shapely.line_merge(shapely.MultiLineString(lines))
    if role == RUNWAY:
        whole = shapely.MultiLineString([line for line in shapely.get_parts(whole) if not line.is_closed])
    if not whole.length:
        return False
    along = (np.arange(_SAMPLES) + 0.5) / _SAMPLES * whole.length
    here, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(whole, along + step)) for step in (0, 0.5)
    )
    across, (least, most) = (ahead - here)[:, ::-1] * (2, -2), _PAVEMENT_M[role]
    shapely.prepare(whole)
    rays = (
        shapely.linestrings(np.stack([here + side * least * across, here + side * most * across], axis=1))
        for side in (-1, 1)
    )
    return bool(np.logical_or(*(shapely.intersects(whole, ray) for ray in rays)).mean() > 0.8)
