"""A network given as tables of nodes, links and perhaps runways."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from taxigui.airfield.airport import Airport
from taxigui.airfield.geometry import rounded
from taxigui.airfield.steps import repair
from taxigui.airfield.strips import RunwayPiece, end_name, join_pieces
from taxigui.airfield.survey import LinkTraits, Parking, Survey
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.airports.rows import known, noting
from taxigui.formats.airports.sketch import RunwayNode, laid_out, sketch_airport, with_stands
from taxigui.formats.airports.table_rows import AirportRow, Locator, status_notices
from taxigui.formats.airports.table_schemas import ENTRY, EXIT, LINKS, NODES, RUNWAY, node_kind
from taxigui.formats.parsing.tables import plain
from taxigui.formats.tables.columns import Columns
from taxigui.messages import listed
from taxigui.model import Link, Network, Node, Point
from taxigui.model.network import STAND
from taxigui.model.validation import number_problems

LAID_OUT = (
    "The file gives no positions, so the map, and distances between aircraft, are estimated from lengths."
)
_FEET_IN_A_METRE = 3.2808


def tables_airport(tables: Sequence[Columns], stands: Sequence[str], named: Sequence[RunwayNode]) -> Airport:
    records = [AirportRow(columns, row) for columns in tables for row in columns.body]
    problems: list[str] = []
    links, runway_links, closed = list[Link](), list[Link](), set[str]()
    nodes, pieces, runway_nodes = [], [], list(named)
    locate = Locator(records)
    for record in records:
        with noting(problems, record.place):
            if record.columns.schema is NODES:
                nodes.append(_node(record, locate(record)))
                runway_nodes += _runway_nodes(record)
                closed.update([record.text("id")] * record.is_closed)
            elif record.columns.schema is LINKS:
                (runway_links if plain(record.text("kind")) == "runway" else links).append(_link(record))
            else:
                label = record.text("runway") or record.text("id")
                pieces.append(
                    RunwayPiece([locate(record, "1"), locate(record, "2")], label, record.optional("width"))
                )
    raise_if_any(problems)
    if not links:
        raise InputError("there is no table of links (columns from and to) in it or beside it")
    notices = [*([] if nodes else [LAID_OUT]), *locate.notices, *_notices(tables)]
    nodes = with_stands(nodes or _nodes_of(links + runway_links), stands)
    points = {node.id: node.point for node in nodes}
    for record in (record for record in records if record.columns.schema is LINKS):
        with noting(problems, record.place):
            for column in ("from", "to"):
                known(points, record.text(column))
    raise_if_any(problems)
    _refuse_unstated_feet(tables, links, points)
    links = [replace(k, closed=True) if closed & {k.source, k.target} else k for k in _paired(links)]
    pieces += [RunwayPiece([points[link.source], points[link.target]], link.name) for link in runway_links]
    if pieces:
        airport = repair(_survey(nodes, links, pieces, notices))
    else:
        airport = sketch_airport(nodes, links, runway_nodes, notices)
    if locate.projection is None or LAID_OUT in notices:
        return airport
    return replace(airport, network=replace(airport.network, origin=locate.projection.origin))


def _notices(tables: Sequence[Columns]) -> Iterator[str]:
    for columns in tables:
        said = [*columns.notices(), *status_notices(columns)]
        kinds = {columns.text(row, "kind") for row in columns.body if columns.schema is NODES} - {""}
        if plain_kinds := sorted(kind for kind in kinds if not node_kind(kind)):
            said.append(f"These kinds are neither stands nor on runways: {listed(plain_kinds, most=20)}.")
        yield from (f"{columns.schema.name.capitalize()}: {notice}" for notice in said)


def _refuse_unstated_feet(tables: Sequence[Columns], links: Sequence[Link], points: dict[str, Point]) -> None:
    unstated = [each for each in tables if each.schema is LINKS and not each.unit("length")]
    apart = ((link.length_m, math.dist(points[link.source], points[link.target])) for link in links)
    ratios = [length / straight for length, straight in apart if length and straight]
    if unstated and len(ratios) > 2 and abs(statistics.median(ratios) / _FEET_IN_A_METRE - 1) < 0.01:
        heading = unstated[0].heading("length")
        raise InputError(
            f"column {heading}: the lengths are 3.28 times the distances between nodes, as if in feet; "
            "head it length_ft, or length_m if they are metres"
        )


def _node(record: AirportRow, point: Point) -> Node:
    is_stand = node_kind(record.text("kind")) == STAND or record.flag("stand")
    kind, span = STAND if is_stand else record.text("kind").lower(), record.optional("max_wingspan")
    return Node(record.text("id"), *point, kind, max_wingspan_m=span, airlines=record.words("airlines"))


def _runway_nodes(record: AirportRow) -> Iterator[RunwayNode]:
    kind, node = node_kind(record.text("kind")), record.text("id")
    ends = [end_name(end) for word in record.words("runway") for end in word.split("/")]
    if ends or kind in (ENTRY, EXIT, RUNWAY):
        yield from (RunwayNode(node, end, kind != EXIT, kind != ENTRY) for end in ends or [node])


def _link(record: AirportRow) -> Link:
    raise_if_any(f"{column}: is blank" for column in ("from", "to") if not record.text(column))
    if (length := record.optional("length")) is not None and length <= 0:
        raise InputError(f"length: must be above 0, not {length:g}")
    raise_if_any(number_problems("length", length or 1, 0.001, 1e6))
    source, target = (record.text("from"), record.text("to"))[:: (flow := record.flow) or 1]
    return Link(
        source,
        target,
        length_m=length,
        one_way=bool(flow),
        max_speed_mps=record.optional("max_speed"),
        name=record.text("name"),
        closed=record.is_closed,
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
    """Merge the rows that give the same link.

    A link that is listed twice is one link, and two-way if it is listed in each direction.
    """
    paired: list[Link] = []
    position: dict[frozenset[str], int] = {}
    for link in links:
        place = position.setdefault(frozenset((link.source, link.target)), len(paired))
        if place < len(paired) and (both := _as_one(paired[place], link)):
            paired[place] = both
        else:
            paired.append(link)
    return paired


def _as_one(first: Link, second: Link) -> Link | None:
    """Merge two rows for one link, or return None if they differ by more than rounding and blanks."""
    is_mirror = first.source == second.target
    if is_mirror and first.one_way and second.one_way and first.closed != second.closed:
        return second if first.closed else first
    merged: dict[str, Any] = {"one_way": first.one_way and second.one_way and not is_mirror}
    for key in ("length_m", "max_speed_mps", "max_wingspan_m", "name", "runways"):
        one, other = getattr(first, key), getattr(second, key)
        is_near = (
            isinstance(one, float)
            and other
            and math.isclose(one, other, rel_tol=0.005, abs_tol=key == "length_m")
        )
        if one and other and one != other and not is_near:
            return None
        merged[key] = one or other
    return (
        replace(first, **merged) if (first.closed, first.passing) == (second.closed, second.passing) else None
    )


def _survey(
    nodes: Sequence[Node], links: Sequence[Link], pieces: Sequence[RunwayPiece], notices: list[str]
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
        way = LinkTraits(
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
