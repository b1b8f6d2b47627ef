"""A network given as tables of nodes, links and perhaps runways."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from taxigui.airfield.airport import Airport
from taxigui.airfield.geometry import rounded
from taxigui.airfield.steps import repair
from taxigui.airfield.strips import Piece, end_name, join_pieces
from taxigui.airfield.survey import Parking, Survey, Way
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.airports.rows import known, noting
from taxigui.formats.airports.sketch import RunwayNode, laid_out, sketch_airport, with_stands
from taxigui.formats.airports.table_columns import Record
from taxigui.formats.parsing.tables import plain
from taxigui.model import Link, Network, Node, Point
from taxigui.model.earth import Projection
from taxigui.model.network import STAND
from taxigui.model.validation import number_problems

LAID_OUT = (
    "The file gives no positions, so the map, and distances between aircraft, are estimated from lengths."
)
_STAND_KINDS = {"stand", "gate", "parking", "parkingposition"}
_ENTRY = re.compile("(runway|rwy)?(entry|entrance|departure|takeoff)|(runway|rwy)(d|dep|in)|dep(runway|rwy)")
_EXIT = re.compile("(runway|rwy)?(exit|arrival|landing)|(runway|rwy)(a|arr|out)|arr(runway|rwy)")


def tables_airport(records: Sequence[Record], stands: Sequence[str], named: Sequence[RunwayNode]) -> Airport:
    problems: list[str] = []
    links, runway_links = list[Link](), list[Link]()
    nodes, pieces, runway_nodes = [], [], list(named)
    locate = _Locator()
    for record in records:
        with noting(problems, record.place):
            if record.kind == "nodes":
                nodes.append(_node(record, locate(record, "")))
                runway_nodes += _runway_nodes(record)
            elif record.kind == "links":
                (runway_links if plain(record.text("kind")) == "runway" else links).append(_link(record))
            else:
                label = record.text("runway") or record.text("id")
                pieces.append(
                    Piece([locate(record, "1"), locate(record, "2")], label, record.optional("width"))
                )
    raise_if_any(problems)
    if not links:
        raise InputError("there is no table of links (columns from and to) in it or beside it")
    notices = [] if nodes else [LAID_OUT]
    nodes = with_stands(nodes or _nodes_of(links + runway_links), stands)
    points = {node.id: node.point for node in nodes}
    for record in (record for record in records if record.kind == "links"):
        with noting(problems, record.place):
            for column in ("from", "to"):
                known(points, record.text(column))
    raise_if_any(problems)
    links = _paired(links)
    pieces += [Piece([points[link.source], points[link.target]], link.name) for link in runway_links]
    if pieces:
        airport = repair(_survey(nodes, links, pieces, notices))
    else:
        airport = sketch_airport(nodes, links, runway_nodes, notices)
    if locate.projection is None or LAID_OUT in notices:
        return airport
    return replace(airport, network=replace(airport.network, origin=locate.projection.origin))


class _Locator:
    """Degrees are projected about the first position that is asked for."""

    projection: Projection | None = None

    def __call__(self, record: Record, suffix: str) -> Point:
        if f"x{suffix}" in record.cells:
            return (record.number(f"x{suffix}"), record.number(f"y{suffix}"))
        position = (record.number(f"lat{suffix}"), record.number(f"lon{suffix}"))
        self.projection = self.projection or Projection.amid([position])
        return self.projection(*position)


def _node(record: Record, point: Point) -> Node:
    kind = STAND if plain(record.text("kind")) in _STAND_KINDS else record.text("kind").lower()
    span = record.optional("max_wingspan")
    return Node(record.text("id"), *point, kind, max_wingspan_m=span, airlines=record.words("airlines"))


def _runway_nodes(record: Record) -> Iterator[RunwayNode]:
    kind, node = plain(record.text("kind")), record.text("id")
    ends = [end_name(end) for word in record.words("runway") for end in word.split("/")]
    is_entry, is_exit = bool(_ENTRY.fullmatch(kind)), bool(_EXIT.fullmatch(kind))
    if ends or is_entry or is_exit or kind in ("runway", "rwy"):
        yield from (RunwayNode(node, end, not is_exit, not is_entry) for end in ends or [node])


def _link(record: Record) -> Link:
    raise_if_any(f"{column}: is blank" for column in ("from", "to") if not record.text(column))
    if (length := record.optional("length")) is not None and length <= 0:
        raise InputError(f"length: must be above 0, not {length:g}")
    raise_if_any(number_problems("length", length or 1, 0.001, 1e6))
    return Link(
        record.text("from"),
        record.text("to"),
        length_m=length,
        one_way=record.flag("one_way"),
        max_speed_mps=record.optional("max_speed"),
        name=record.text("name"),
        closed=record.flag("closed"),
        passing=record.flag("passing"),
        runways=record.words("runway"),
        max_wingspan_m=record.optional("max_wingspan"),
    )


def _nodes_of(links: Sequence[Link]) -> list[Node]:
    if link := next((link for link in links if link.length_m is None), None):
        raise InputError(
            f"link {link.source}–{link.target} has no length, "
            "and there is no table of nodes (columns id, x and y) in the file or beside it"
        )
    return laid_out(list(dict.fromkeys(node for link in links for node in (link.source, link.target))), links)


def _paired(links: Sequence[Link]) -> list[Link]:
    """A link that is listed once in each direction is one two-way link."""
    paired: list[Link] = []
    position: dict[Link, int] = {}
    for link in links:
        if (mirror := replace(link, source=link.target, target=link.source)) in position:
            paired[position.pop(mirror)] = replace(mirror, one_way=False)
        else:
            position[link] = len(paired)
            paired.append(link)
    return paired


def _survey(
    nodes: Sequence[Node], links: Sequence[Link], pieces: Sequence[Piece], notices: list[str]
) -> Survey:
    nodes = [replace(node, x=rounded(node.point)[0], y=rounded(node.point)[1]) for node in nodes]
    network = Network(tuple(nodes), tuple(replace(link, runways=()) for link in links), ())
    survey = Survey(node_ids={node.point: node.id for node in nodes}, notices=notices)
    raise_if_any(
        f"nodes {node.id} and {survey.node_ids[node.point]} are at one spot"
        for node in nodes
        if survey.node_ids[node.point] != node.id
    )
    survey.strips = join_pieces(pieces, notices)
    survey.stands = [Parking(n.id, n.point, None, n.max_wingspan_m, n.airlines) for n in network.stands]
    for link in links:
        ends = [network.node[link.source].point, network.node[link.target].point]
        named = {end_name(end) for runway in link.runways for end in runway.split("/")}
        raise_if_any(
            f"link {link.source}–{link.target}: there is no runway {end}"
            for end in sorted(named - {end for strip in survey.strips for end in strip.ends})
        )
        way = Way(
            name=link.name,
            flow=int(link.one_way),
            runways=tuple(strip.id for strip in survey.strips if named.intersection(strip.ends)),
            max_wingspan_m=link.max_wingspan_m,
            max_speed_mps=link.max_speed_mps,
            stretch=network.length(link) / math.dist(*ends),
            closed=link.closed,
            passing=link.passing,
        )
        survey.taxiways.append((ends, way))
    return survey
