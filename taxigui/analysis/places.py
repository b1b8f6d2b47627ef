"""Saying where something is by stand, taxiway and runway, since a node's id means nothing to a planner."""

import math
import re

from taxigui.checker import Violation
from taxigui.model import Link, Network
from taxigui.model.times import day_clock

_AT_NODES = re.compile(r"(?:^|, from )(?:node|nodes|link) (.+)")
_LINK_TO = re.compile(r"(the link|no link leads) to .+?(?= is |$)")


def where(network: Network, node_id: str) -> str:
    """Say where a node is, as in "at stand C16", "on NB", "at NB and NE" or "near runway 26L"."""
    if (node := network.node.get(node_id)) is None:
        return "at a place that the airport does not have"
    if node.is_stand:
        return f"at stand {node.id}"
    around = (link for link in network.links if node_id in (link.source, link.target))
    if names := sorted({taxiway_name(network, link) for link in around} - {""}):
        return f"on {names[0]}" if len(names) == 1 else f"at {names[0]} and {names[1]}"
    marks = [(stand.point, f"stand {stand.id}") for stand in network.stands]
    marks += [(network.node[n].point, f"runway {end.id}") for end in network.end.values() for n in end.nodes]
    nearest = min(marks, key=lambda mark: math.dist(mark[0], node.point), default=None)
    return f"near {nearest[1]}" if nearest else "on a taxiway"


def taxiway_name(network: Network, link: Link) -> str:
    return f"runway {link.name}" if any(link.name == runway.id for runway in network.runways) else link.name


def in_plain_words(network: Network, violation: Violation) -> str:
    """Describe a violation with no rule number and no node id."""
    place = f"at {violation.place}"
    if violation.place.startswith("runway"):
        place = f"at {violation.place.partition(', from ')[0]}"
    elif nodes := _AT_NODES.search(violation.place):
        # An id may itself hold "and" or a dash.
        firsts = [nodes[1], *(nodes[1][: joint.start()] for joint in re.finditer(" and |–", nodes[1]))]
        place = where(network, next((first for first in firsts if first in network.node), ""))
    cause = _LINK_TO.sub(
        lambda m: "the way on" if m[1] == "the link" else "no taxiway leads on", violation.cause
    )
    cause = cause.replace("node", "point").replace("link", "taxiway")
    return f"{' and '.join(violation.flights)} {place}, {day_clock(violation.time_s)}: {cause}."
