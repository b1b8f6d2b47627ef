"""FlightGear's ground network, with the runways of its threshold file."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from taxigui.airfield.strips import end_name, is_helicopter_strip
from taxigui.airfield.survey import LinkTraits, Parking, Survey, SurveyedRunway
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.airports.elevations import elevation_m
from taxigui.formats.airports.rows import add_node, known, metres, noting, number
from taxigui.formats.parsing.text import tidy
from taxigui.model import Point
from taxigui.model.earth import Projection, checked_degrees


def groundnet_survey(groundnet: Element, thresholds: Element, code: str) -> Survey:
    problems: list[str] = []
    positions: dict[str, tuple[float, float]] = {}
    for node in (*groundnet.iter("Parking"), *groundnet.iter("node")):
        with noting(problems, f"{node.tag} {node.get('index', '')}"):
            position = checked_degrees(_degrees(node.attrib["lat"]), _degrees(node.attrib["lon"]))
            add_node(positions, node.attrib["index"], position)
    raise_if_any(problems)
    project = Projection.amid(positions.values())
    points = {index: project(*position) for index, position in positions.items()}
    survey = Survey(name=code, codes=(code,) if re.fullmatch("[A-Z0-9]{3,4}", code) else ())
    survey.origin = project.origin
    survey.elevation_m = elevation_m(survey)
    gives_pushbacks = any(map(_has_pushback, groundnet.iter("Parking")))
    for arc in groundnet.iter("arc"):
        with noting(problems, f"arc {arc.get('begin')}–{arc.get('end')}"):
            ends = [known(points, arc.attrib["begin"]), known(points, arc.attrib["end"])]
            survey.taxiways.append((ends, LinkTraits(name=tidy(arc.get("name", "")), flow=1)))
    for parking in groundnet.iter("Parking"):
        with noting(problems, f"Parking {parking.attrib['index']}"):
            stand = _parking(parking, points[parking.attrib["index"]])
            survey.stands.append(replace(stand, drive_out=gives_pushbacks and not _has_pushback(parking)))
    for count, runway in enumerate(thresholds.iter("runway"), 1):
        with noting(problems, f"runway {count} of the threshold file"):
            survey.strips += _strips(runway, project)
    raise_if_any(problems)
    survey.hold_points = [
        points[node.attrib["index"]]
        for node in groundnet.iter("node")
        if node.get("holdPointType") == "normal"
    ]
    return survey


def _degrees(text: str) -> float:
    """Parse an angle such as `N29 59.846608`, or plain degrees."""
    if not (parts := re.fullmatch(r"\s*([NSEW])\s*(\d+)\s+(\S+)\s*", text.upper())):
        return number(text)
    return (number(parts[2]) + number(parts[3]) / 60) * (-1 if parts[1] in "SW" else 1)


def _has_pushback(parking: Element) -> bool:
    return parking.get("pushBackRoute", "").strip().isdigit()


def _parking(element: Element, point: Point) -> Parking:
    nose, radius = element.get("heading"), metres("radius", element.get("radius") or "0", most=500)
    return Parking(
        tidy(element.get("name", "") + element.get("number", "")),
        point,
        number(nose) + 180 if nose else None,
        2 * radius if radius >= 1 else None,
        tuple(re.findall(r"\w+", element.get("airlineCodes", "").upper())),
    )


def _strips(runway: Element, project: Projection) -> list[SurveyedRunway]:
    """Return the runway of a threshold entry.

    A helipad has one threshold, and is no runway.
    """
    ends = [{field.tag: field.text or "" for field in end} for end in runway.iter("threshold")]
    if len(ends) < 2 or is_helicopter_strip(ends[0]["rwy"].strip()):
        return []
    a, b = ends[:2]
    start, finish = (project(number(end["lat"]), number(end["lon"])) for end in (a, b))
    if start == finish:
        raise InputError("its two thresholds are at one spot")
    displaced = (metres("displ-m", a.get("displ-m") or "0"), metres("displ-m", b.get("displ-m") or "0"))
    return [SurveyedRunway((end_name(a["rwy"]), end_name(b["rwy"])), start, finish, displaced_m=displaced)]
