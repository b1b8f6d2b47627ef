"""From a drawing's layers to a repaired airport."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from taxigui.airfield.airport import Airport
from taxigui.airfield.geometry import between
from taxigui.airfield.steps import repair
from taxigui.airfield.survey import Survey
from taxigui.errors import raise_if_any
from taxigui.formats.airports.elevations import elevation_m
from taxigui.formats.airports.layers.attributes import ATTRIBUTES, LayerPart, parts_of
from taxigui.formats.airports.layers.choosing import LayerChoice
from taxigui.formats.airports.layers.drawing import Drawing
from taxigui.formats.airports.layers.features import SPEED_TAG, features_of
from taxigui.formats.airports.layers.placing import in_metres
from taxigui.formats.airports.layers.roles import NONE
from taxigui.formats.airports.osm import add_features
from taxigui.formats.airports.osm_features import Feature
from taxigui.formats.airports.osm_tags import in_service
from taxigui.formats.airports.table_rows import status_notices
from taxigui.formats.tables.options import TableOptions
from taxigui.messages import counted, listed, naming
from taxigui.model import Network

_ON_THE_LINE_M = 5.0  # repair moves a line by less
_NOWHERE = "The file does not say where on the earth it lies; if it is on a map grid, name that with --crs."


def drawing_airport(drawing: Drawing, options: TableOptions) -> Airport:
    layers = [layer for layer in drawing.layers if layer.shapes or layer.unread]
    choice = LayerChoice(
        drawing.title, [part for layer in layers for part in parts_of(layer, options)], options
    )
    choice.settle_names()
    wanted = [part for part in choice.parts if part.role != NONE]
    placed, origin = in_metres(drawing, wanted, options)
    choice.settle_shapes(placed)
    used = [(part, in_place) for part, in_place in zip(wanted, placed, strict=True) if part.role]
    notices = [*choice.notices(), *drawing.notices, *_about_attributes([part for part, _ in used], options)]
    for part, in_place in used:
        if strays := len(part.layer.shapes) - len(in_place.layer.shapes):
            notices.append(f"Layer {part.name}: left out {counted(strays, 'shape')} far from the runways.")
        if part.layer.unread:
            kinds = listed(f"{kind} ({count})" for kind, count in part.layer.unread.items())
            notices.append(f"Layer {part.name}: left out what cannot be read as lines or points: {kinds}.")
    about = drawing.about
    survey = Survey(
        name=about.get("name", ""),
        codes=tuple(about.get("codes", "").upper().split()),
        attribution=about.get("attribution", ""),
        origin=origin,
        notices=notices + [_NOWHERE] * (origin is None),
    )
    survey.elevation_m = elevation_m(survey, about.get("elevation_m", ""))
    in_use, closed = in_service(features_of([in_place for _, in_place in used]), survey.notices)
    add_features(survey, in_use, closed)
    airport = repair(survey)
    return replace(airport, network=_with_speed_limits(airport.network, in_use))


def _about_attributes(parts: Sequence[LayerPart], options: TableOptions) -> Iterator[str]:
    tables = [part for part in parts if part.columns.header]
    raise_if_any(
        f"--column {key}: no layer that is read has a column {heading!r}"
        for key, heading in options.columns.items()
        if not any(key.removeprefix(f"{ATTRIBUTES.name}.") in part.columns.chosen for part in tables)
    )
    layers = defaultdict(list)
    for part in tables:
        with naming(f"layer {part.name}"):
            part.columns.settle()
            for notice in (*part.columns.notices(), *status_notices(part.columns)):
                layers[notice].append(part.name)
    for notice, names in layers.items():
        yield f"Layer{'s' * (len(names) > 1)} {listed(names, most=20)}: {notice}"


def _with_speed_limits(network: Network, features: Sequence[Feature]) -> Network:
    """Apply the file's speed limits, wherever repair's own limit for a curve or apron is not lower."""
    limited = [f for f in features if SPEED_TAG in f.tags and len(f.lines[0]) > 1]
    if not limited:
        return network
    routes = [*limited, *(f for f in features if SPEED_TAG not in f.tags and len(f.lines[0]) > 1)]
    tree, links = shapely.STRtree([shapely.LineString(f.lines[0]) for f in routes]), list(network.links)
    middles = [between(network.node[k.source].point, network.node[k.target].point, 0.5) for k in links]
    for index, route in tree.query_nearest(shapely.points(middles), _ON_THE_LINE_M).T.tolist():
        if route < len(limited):
            stated = float(limited[route].tags[SPEED_TAG])
            links[index] = replace(
                links[index], max_speed_mps=min(stated, links[index].max_speed_mps or stated)
            )
    return replace(network, links=tuple(links))
