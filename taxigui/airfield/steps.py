"""The repair, step by step."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import shapely

from taxigui.airfield import joining, runways, shaping
from taxigui.airfield.airport import Airport, MapRemark
from taxigui.airfield.aprons import apron_links
from taxigui.airfield.assembly import assemble
from taxigui.airfield.corners import ease_exits
from taxigui.airfield.graph import Graph
from taxigui.airfield.lead_ins import LeadIns
from taxigui.airfield.one_way import unserved_nodes
from taxigui.airfield.opening import open_routes
from taxigui.airfield.reach import unreachable_places
from taxigui.airfield.staggers import join_staggered_crossings
from taxigui.airfield.stands import add_stands
from taxigui.airfield.survey import Survey, says_nothing
from taxigui.airfield.unusable import RunwayReachability
from taxigui.errors import InputError
from taxigui.messages import listed
from taxigui.model import Network, limits


def repair(survey: Survey) -> Airport:
    graph = _graph(survey)
    is_map = not survey.node_ids
    terminals, aprons = _area(survey, "terminal"), _area(survey, "apron")
    pavements = [shapely.Polygon(strip.corners(strip.width_m / 2, 0)) for strip in survey.strips]
    obstacles = shapely.union_all([terminals, *pavements])
    shapely.prepare([obstacles, aprons])
    add_stands(graph, survey, terminals, aprons)
    if is_map:
        joining.merge_close_nodes(graph)
        joining.split_crossings(graph)
    _add_runways(graph, survey)
    if is_map:
        closed = [shapely.LineString(line) for line in survey.closed_pavement if len(line) > 1]
        joining.close_gaps(graph, shapely.union_all([obstacles, *shapely.buffer(closed, 1)]))
    joining.drop_cut_off_pieces(graph)
    if not graph.on_runway or not graph.ways:
        raise InputError("no taxiway reaches a runway")
    for strip in survey.strips:
        runways.protect(graph, strip, survey.hold_points)
    if is_map:
        shaping.simplify(graph)
    lead_ins = LeadIns(graph, terminals, obstacles)
    loose = [stand for point, stand in graph.stands.items() if point not in graph.ways]
    unserved = unserved_nodes(graph)
    # A stand that is mapped with only a way in, or only a way out, gets a second link.
    half_joined = [stand for point, stand in graph.stands.items() if is_map and point in unserved]
    lead_ins.attach([*loose, *half_joined], shunning=unserved)
    lead_ins.attach([stand for stand in loose if stand.point not in graph.ways])
    if is_map:
        shaping.shape_pushbacks(graph)
    open_routes(graph, survey, obstacles, lead_ins)
    if is_map:
        shaping.split_long_links(graph)
        shaping.set_speeds(graph, aprons)
    network = assemble(graph, survey, aprons=apron_links(graph, survey.strips))
    if is_map and ease_exits(graph, network):
        shaping.set_speeds(graph, aprons)
        network = assemble(graph, survey, aprons=apron_links(graph, survey.strips))
    counts = [f"{kind}: {len(places)}" for kind, places in graph.changes.items()]
    if joined := sum(stand.point in graph.ways for stand in loose):
        counts.insert(0, f"stands joined to taxiways: {joined}")
    notices = [*survey.notices, *([f"Repaired the airport ({'; '.join(counts)})."] if counts else [])]
    return review(network, notices, [p for places in graph.changes.values() for p in places])


def review(network: Network, notices: Sequence[str] = (), changes: Iterable[MapRemark] = ()) -> Airport:
    """Reports the stands, runway ends, exits and entries that have no route."""
    problems = list(unreachable_places(network))
    shown = [place.message for place in problems[:3]]
    if len(problems) > 3:
        shown.append(f"{len(problems) - 3} more stands or runway ends lack a route.")
    if unusable := list(RunwayReachability(network).unusable()):
        shown.append(" ".join(place.message for place in unusable))
    return Airport(network, (*notices, *shown), (*problems, *unusable, *changes))


def _graph(survey: Survey) -> Graph:
    parts = {"taxiways": survey.taxiways, "runways": survey.strips, "stands or gates": survey.stands}
    if missing := [name for name, part in parts.items() if not part]:
        raise InputError(f"the airport has no {' and no '.join(missing)}, so nothing can be planned on it")
    limits.LINKS.check(sum(len(points) - 1 for points, _ in survey.taxiways))
    limits.STANDS.check(len(survey.stands))
    limits.RUNWAYS.check(len(survey.strips))
    shapes = {
        "the taxiways spread": [point for points, _ in survey.taxiways for point in points],
        **{f"runway {strip.id} spreads": [strip.start, strip.finish] for strip in survey.strips},
        "the terminals spread": [
            point for o in survey.outlines if o.kind == "terminal" for point in o.points
        ],
    }
    for subject, points in shapes.items():
        extent = max((max(axis) - min(axis) for axis in zip(*points, strict=True)), default=0)
        if extent > limits.WIDEST_AIRPORT_M:
            raise InputError(f"{subject} over {extent / 1000:,.0f} km, which is too far for one airport")
    survey.strips.sort(key=lambda strip: strip.id)
    graph = Graph(survey.node_ids)
    names = set() if survey.node_ids else {way.name for _, way in survey.taxiways}
    if empty := sorted(filter(says_nothing, names)):
        survey.notices.append(f"Taxiway names that say nothing were dropped: {listed(empty)}.")
    for points, way in survey.taxiways:
        graph.join_all(points, replace(way, name="") if way.name in empty else way)
    return graph


def _area(survey: Survey, kind: str) -> shapely.Geometry:
    return shapely.union_all([shapely.Polygon(o.points).buffer(0) for o in survey.outlines if o.kind == kind])


def _add_runways(graph: Graph, survey: Survey) -> None:
    for strip in survey.strips:
        runways.meet_centreline(graph, strip)
    for a, b in graph.edges():
        if graph.ways[a][b].is_runway:  # called a runway by the source, but on none
            graph.join(a, b, replace(graph.cut(a, b), is_runway=False))
    if not graph.ways:
        runways.add_access(graph, survey.strips)
    if not survey.node_ids:
        join_staggered_crossings(graph, survey.strips)
    for strip in survey.strips:
        runways.add_runway_links(graph, strip)
