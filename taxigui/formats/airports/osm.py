"""OpenStreetMap's aeroway features as a survey."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import shapely

from taxigui.airfield.geometry import between, rounded
from taxigui.airfield.strips import RunwayPiece, join_pieces
from taxigui.airfield.survey import LinkTraits, Survey
from taxigui.errors import InputError
from taxigui.formats.airports.elevations import elevation_m
from taxigui.formats.airports.osm_aerodromes import one_aerodrome
from taxigui.formats.airports.osm_features import Feature
from taxigui.formats.airports.osm_stands import osm_stands
from taxigui.formats.airports.osm_tags import FOOT_M, PAVEMENT, in_service, metres, of_one_kind
from taxigui.messages import listed
from taxigui.model import DrawnArea, Point
from taxigui.model.earth import Projection

ATTRIBUTION = "© OpenStreetMap contributors, ODbL"
_FLOW = {
    **dict.fromkeys(("yes", "true", "1", "y", "forward"), 1),
    **dict.fromkeys(("-1", "reverse", "backward"), -1),
    **dict.fromkeys(("", "no", "false", "0", "n", "reversible", "alternating"), 0),
}
_WIDEST_RUNWAY_M = 90
_WIDEST_TAXIWAY_M = 50


def osm_survey(features: Iterable[Feature], code: str | None, notices: Sequence[str] = ()) -> Survey:
    survey = Survey(attribution=ATTRIBUTION, notices=list(notices))
    aerodrome, own = one_aerodrome(list(of_one_kind(features)), code, survey.notices)
    survey.name = aerodrome.get("name", "")
    survey.codes = tuple(aerodrome[key].upper() for key in ("iata", "icao") if key in aerodrome)
    in_use, closed = in_service(own, survey.notices)
    project = Projection.amid(p for f in in_use if f.kind == "runway" for line in f.lines for p in line)
    survey.origin = project.origin
    survey.elevation_m = elevation_m(survey, aerodrome.get("ele", ""))
    lines = project.lines([line for feature in (*in_use, *closed) for line in feature.lines])
    in_use, closed = (
        [Feature(f.tags, [next(lines) for _ in f.lines]) for f in fs] for fs in (in_use, closed)
    )
    add_features(survey, in_use, closed)
    return survey


def add_features(survey: Survey, in_use: Sequence[Feature], closed: Sequence[Feature]) -> None:
    """Fill in the survey from features whose positions are metres."""
    shapes = defaultdict(list)
    for feature in in_use:
        shapes[feature.kind].append(feature)
    survey.closed_pavement = [line for f in closed if f.kind in PAVEMENT for line in f.lines]
    survey.taxiways = _taxiways(shapes["taxiway"] + shapes["taxilane"], survey.notices)
    survey.strips = join_pieces((p for shape in shapes["runway"] for p in _pieces(shape)), survey.notices)
    survey.hold_points = [between(s.lines[0][0], s.lines[0][-1], 0.5) for s in shapes["holding_position"]]
    survey.outlines = [
        DrawnArea(
            kind, tuple(map(rounded, polygon.simplify(1).exterior.coords[:-1])), shape.tags.get("name", "")
        )
        for kind in ("apron", "terminal")
        for shape in shapes[kind]
        for polygon in _polygons(shape)
    ]
    survey.stands = osm_stands(shapes["parking_position"], shapes["gate"], survey)
    if closed and not (survey.taxiways and survey.strips and survey.stands):
        raise InputError("the airport lacks open taxiways, runways or stands", *survey.notices)


def _polygons(shape: Feature) -> list[shapely.Polygon]:
    lines = [shapely.LineString(line) for line in shape.lines if len(line) > 1]
    return list(shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines)))))


def _taxiways(shapes: Sequence[Feature], notices: list[str]) -> list[tuple[list[Point], LinkTraits]]:
    drawn = [s for s in shapes if s.tags.get("area") != "yes" and s.tags.get("type") != "multipolygon"]
    lines = [(line, shape) for shape in drawn for line in shape.lines if len(line) > 1]
    plain = shapely.MultiLineString(
        [line for line, shape in lines if line[0] != line[-1] and "parking_position" not in shape.tags]
    )

    def is_centreline(line: list[Point], shape: Feature) -> bool:
        if "parking_position" in shape.tags:  # a stand's own line, unless it leads on
            return bool(max(plain.distance(shapely.points([line[0], line[-1]]))) < 1)
        return not _is_outline(line, plain)

    taxiways = [(line, _way(shape)) for line, shape in lines if is_centreline(line, shape)]
    if shapes and not taxiways:
        raise InputError("its taxiways are drawn only as areas; routes need their centrelines")
    if odd := sorted({shape.tags.get("oneway", "").lower() for shape in drawn} - _FLOW.keys()):
        notices.append(f"Taxiways are taken as two-way where oneway is {listed(odd)}; write yes, no or -1.")
    return taxiways


def _is_outline(line: Sequence[Point], centrelines: shapely.Geometry) -> bool:
    """Return whether a feature is the edge of pavement, and no centreline.

    A ring as narrow as pavement is its edge, if it is long or has a centreline down its middle.
    """
    if line[0] != line[-1] or len(line) < 4:
        return False
    area = shapely.Polygon(line).buffer(0)
    if not area.area or (width := 2 * area.area / area.length) > _WIDEST_TAXIWAY_M:
        return False
    return bool(
        area.length > 20 * width or area.buffer(-2).intersection(centrelines).length > area.length / 3
    )


def _way(shape: Feature) -> LinkTraits:
    return LinkTraits(
        name=shape.label,
        flow=_FLOW.get(shape.tags.get("oneway", "").lower(), 0),
        max_wingspan_m=metres(shape.tags.get("maxspan") or shape.tags.get("maxwidth")),
        is_apron="taxilane" in (shape.kind, shape.tags.get("taxiway")),
    )


def _pieces(shape: Feature) -> Iterator[RunwayPiece]:
    width = metres(shape.tags.get("width"))
    if width and width > _WIDEST_RUNWAY_M:  # feet, with the unit left off
        width *= FOOT_M
    if shape.tags.get("runway") not in ("blast_pad", "stopway"):
        outlines = [list(polygon.exterior.coords) for polygon in _polygons(shape)]
        for points in outlines or shape.lines:
            yield RunwayPiece(points, shape.label, width, shape.tags.get("runway") == "displaced_threshold")
