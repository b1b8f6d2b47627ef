"""The fields of node, link and runway tables, and the words that their cells use."""

import re
from collections.abc import Sequence

from taxigui.formats.parsing.tables import plain
from taxigui.formats.tables.schema import ASK, READ, Schema, TableField
from taxigui.formats.tables.units import LENGTH, SPEED
from taxigui.formats.tables.values import are_flags, are_numbers, are_points, flag_in, mostly, number_in
from taxigui.formats.tables.words import words_of
from taxigui.model.network import STAND

ENTRY, EXIT, RUNWAY = "entry", "exit", "runway"
_FILLERS = (
    "node vertex point edge link arc segment id no nr number index pos position loc location coord coords "
    "coordinate utm local in of m metres meters deg degrees dd decimal wgs"
)
_STAND = re.compile(
    r"(aircraft|ac|remote|contact|apron|cargo|pier|terminal|hard|ga|passenger|pax|bus|nosein|open|ramp|tiedown|"
    r"airbridge|jetbridge|jetway|mars|heavy|widebody|narrowbody|domestic|international|boarding|overnight)*"
    r"((stand(ing)?|gate|park(ing)?|bay|spot)s?|(?<=apron)position|(?<=remote)position|(?<=^ramp)start)+"
    r"(position|pos|place|node|point|remote|contact|cargo|nosein|noseout|pushback|drivethrough)*"
    r"|standplatz|tiedown|remote"
)
_NODE_KINDS = {
    STAND: _STAND,
    ENTRY: re.compile(
        "((runway|rwy)?(entry|entrance|departure|takeoff)|(runway|rwy)(d|dep|in)|dep(runway|rwy))(point|node)?"
    ),
    EXIT: re.compile(
        "((rapid|highspeed)?(runway|rwy)?(exit|arrival|landing)|(runway|rwy)(a|arr|out)|arr(runway|rwy))(point|node)?"
    ),
    RUNWAY: re.compile("(runway|rwy)(point|node)?"),
}
_CLOSED = re.compile(
    r"(temp(orar(il)?y)?|perm(anent(ly)?)?)?(closed|clsd|shut|blocked|disabled|inactive|unavailable|unusable|disused|"
    r"unserviceable|us$|oos$|outof|not(in|avail|open|oper|us)|(under)?(construction|maintenance)|wip$|planned|"
    r"proposed|abandoned|decommissioned|gesperrt|geschlossen|ferme|cerrad|关闭)"
)
_OPEN = re.compile(
    "open|active|available|usable|enabled|operational|in(use|service)|serviceable|ok|normal|existing"
)
_FLOWS = {
    1: "oneway 1way single forward forwards fwd ft ab fromto starttoendpoint "
    "unidirectional uni directed -> > →",
    -1: "-1 reverse reversed rev backward backwards tf ba tofrom endtostartpoint <- < ←",
    0: "2 twoway 2way both bothways bothdirections b bi bidirectional bidir undirected any <-> <> ↔",
}
_FLOW_NAMED = {name: flow for flow, names in _FLOWS.items() for name in names.split()}


def node_kind(text: str) -> str:
    """Read a node's kind as sTAND, ENTRY, EXIT, RUNWAY or blank."""
    name = plain(text)[:60]
    kind = next((kind for kind, names in _NODE_KINDS.items() if names.fullmatch(name)), "")
    return kind or (
        STAND
        if set(words_of(text)) in ({"stand"}, {"gate"}) and name.isalpha() and name != "position"
        else ""
    )


def is_closed(status: str) -> bool | None:
    """Return whether a status means closed, or None if it says neither closed nor open."""
    return True if _CLOSED.match(plain(status)) else False if _OPEN.fullmatch(plain(status)) else None


def flow_in(text: str) -> int | None:
    """Read a link's direction: 1 from the link's start to its end, -1 the other way, and 0 for both."""
    text = re.sub(r"(?<=\d)\.0$", "", text.replace("−", "-"))
    flow, flag = _FLOW_NAMED.get(text, _FLOW_NAMED.get(plain(text))), flag_in(text)
    return flow if flow is not None else None if flag is None else int(flag)


def _are_rules_of_flow(cells: Sequence[str]) -> bool:
    """Return whether the cells may be one-way rules, and are not bearings."""
    return not any(abs(number_in(cell) or 0) > 2 for cell in cells) and not mostly(
        cells, lambda cell: re.fullmatch(r"(?i)([nsew]|north|south|east|west|[ /-])+", cell)
    )


def _show_flows(cells: Sequence[str]) -> bool:
    return any(len(cell) > 5 and flow_in(cell) for cell in cells) and None not in map(flow_in, cells)


def _are_states(cells: Sequence[str]) -> bool:
    return all(flag_in(cell) is not None or is_closed(cell) is not None for cell in cells)


def _show_closures(cells: Sequence[str]) -> bool:
    return any(map(is_closed, cells)) and mostly(cells, lambda cell: is_closed(cell) is not None)


def _field(name: str, usual: str, named: str = "", never: str = "") -> TableField:
    return TableField(name, usual, named or usual.replace(" ", ","), _FILLERS, never=never)


def _length(name: str, usual: str, named: str, beside: str = "", never: str = "") -> TableField:
    beside = f"{beside} {_FILLERS}"
    return TableField(
        name, usual, named, beside, never=never, holds=are_numbers, quantity=LENGTH, loosely=ASK
    )


def _end(name: str, usual: str, named: str) -> TableField:
    return TableField(name, usual, named, f"{_FILLERS} name", never="x y lat lon latitude longitude")


_ID = _field("id", "id node nodeid name label", "id, node, vertex, point, name, label", "from to")
_KIND_NAMES = ("kind type nodetype linktype specification", "kind, type, specification")
_RUNWAY = _field("runway", "runway runways rwy")
_WINGSPAN = _length(
    "max_wingspan", "maxwingspanm maxwingspan", "wingspan, span, maxwingspan", "max maximum wing limit"
)
_CLOSURES = (
    TableField(
        "closed",
        "closed",
        "closed, closure, blocked, disabled, inactive, unavailable, unserviceable, out service",
        _FILLERS,
        holds=_are_states,
        loosely=ASK,
    ),
    TableField(
        "open",
        "",
        "open, active, available, usable, enabled, operational, serviceable, in service, in use",
        _FILLERS,
        holds=_are_states,
        loosely=ASK,
    ),
    TableField(
        "status",
        "status",
        "status, availability, condition",
        f"{_FILLERS} operational",
        shows=_show_closures,
        loosely=READ,
    ),
)
NODES = Schema(
    "nodes",
    (
        _ID,
        _length("x", "x xm east easting xcoord xpos posx", "x, east, easting, xcoord", never="1 2"),
        _length("y", "y ym north northing ycoord ypos posy", "y, north, northing, ycoord", never="1 2"),
        _field("lat", "lat latitude", never="1 2"),
        _field("lon", "lon long lng longitude", never="1 2"),
        TableField("position", "", "wkt, geometry, geom", holds=are_points),
        TableField(
            "kind",
            _KIND_NAMES[0],
            f"{_KIND_NAMES[1]}, class, role, function, *",
            _FILLERS,
            holds=lambda cells: any(node_kind(cell) and cell[-1].isalpha() for cell in cells),
            loosely=READ,
        ),
        TableField("stand", "", "stand, gate", _FILLERS, holds=are_flags),
        _RUNWAY,
        _WINGSPAN,
        _field("airlines", "airlines"),
        *_CLOSURES,
    ),
    "id x y, id lat lon, id position",
)
LINKS = Schema(
    "links",
    (
        _end(
            "from",
            "from source src fromnode start startnode node1 u",
            "from, source, src, start, begin, u, node 1, node a, n 1 id",
        ),
        _end(
            "to",
            "to target dst tonode end endnode node2 v",
            "to, target, dst, end, v, node 2, node b, n 2 id",
        ),
        _length(
            "length",
            "lengthm length len distance distancem dist",
            "length, len, distance, dist, lange, laenge, longueur, longitud",
            "taxiway taxi total",
        ),
        TableField(
            "one_way",
            "oneway directed",
            "one way, oneway, directed, unidirectional, einbahn, sens unique",
            _FILLERS,
            holds=_are_rules_of_flow,
            loosely=READ,
        ),
        TableField(
            "two_way",
            "",
            "two way, twoway, bidirectional, bidir, both ways, both directions, undirected",
            _FILLERS,
            holds=are_flags,
            loosely=READ,
        ),
        TableField(
            "direction",
            "",
            "direction, directions, directionality, flow",
            f"{_FILLERS} travel traffic allowed",
            holds=lambda cells: (
                _are_rules_of_flow(cells) and not mostly(cells, lambda cell: "." in cell[1:-2])
            ),
            shows=_show_flows,
            loosely=ASK,
        ),
        TableField(
            "max_speed",
            "maxspeedmps maxspeed speed speedmps",
            "speed, maxspeed, vmax, velocity",
            f"{_FILLERS} max maximum limit taxi free",
            never="min minimum",
            holds=are_numbers,
            quantity=SPEED,
            loosely=ASK,
        ),
        _field("name", "name taxiway ref", "name, taxiway, ref"),
        _field("kind", *_KIND_NAMES),
        _field("passing", "passing"),
        _RUNWAY,
        _WINGSPAN,
        *_CLOSURES,
    ),
    "from to",
)
RUNWAYS = Schema(
    "runways",
    (
        _RUNWAY,
        _ID,
        *(_length(axis + end, axis + end, f"{axis} {end}") for end in "12" for axis in "xy"),
        *(_field(axis + end, axis + end, f"{axis} {end}") for end in "12" for axis in ("lat", "lon")),
        _length("width", "widthm width", "width", "runway"),
    ),
    "x1 y1 x2 y2, lat1 lon1 lat2 lon2",
)
NETWORK_TABLES = (RUNWAYS, LINKS, NODES)  # a header that fits several is of the first
