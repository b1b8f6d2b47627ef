"""A made-up airfield: runway 09/27 along y = 0, with a parallel taxiway and stands south of it."""

from taxigui.airfield.reach import services
from taxigui.airfield.survey import LinkTraits, Parking, Survey, SurveyedRunway

RUNWAY = SurveyedRunway(("09", "27"), (0, 0), (3000, 0))
LOOP = [(0, 0), (0, -200), (500, -200), (2000, -200), (3000, -200), (3000, 0)]


def airfield(*taxiways, stands=(), strips=(), **extras):
    lines = [
        (LOOP, LinkTraits(name="A")),
        ([(500, 0), (500, -200)], LinkTraits()),
        ([(2000, 0), (2000, -200)], LinkTraits()),
    ]
    return Survey(
        taxiways=lines + [(points, LinkTraits()) for points in taxiways],
        strips=[RUNWAY, *strips],
        stands=[Parking("S1", (1000, -260), 0), *stands],
        **extras,
    )


def points(network, ids):
    return sorted(network.node[node].point for node in ids)


def route(network, stand, kind, end):
    return next(s for s in services(network) if (s.kind, s.end) == (kind, end)).route(stand)


def problems(airport):
    return [place.message for place in airport.places if place.is_problem]
