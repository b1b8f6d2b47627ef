"""Where aircraft are de-iced."""

import math
import re
from dataclasses import dataclass

from taxigui.errors import InputError
from taxigui.model.gazetteer import Gazetteer

_USUAL_CAPACITY = 4
# Two large aircraft can stand this far apart, and one can stand this far from a protected area.
_APART_M, _FROM_RUNWAYS_M = 120.0, 60.0


@dataclass(frozen=True)
class Pad:
    """One aircraft is de-iced at a time at each of its `positions`, which are nodes."""

    name: str
    positions: tuple[str, ...]


def pad_named(text: str, names: Gazetteer) -> Pad:
    """A node, the lane behind a stand, or a taxiway or a stretch of one. `A:2` has room for two."""
    said = re.fullmatch(r"(.+?)\s*:\s*([1-9]\d?)", text)
    name, wanted = (said[1], int(said[2])) if said else (text, 0)
    links = names.stretch(name)
    kind, own = ("taxiway", name) if links else names.find(name, "taxiway", "stand", "node")
    if kind == "taxiway":
        nodes = [node for link in links or names.links_of[own] for node in (link.source, link.target)]
    else:
        nodes = [own if kind == "node" else _lane(own, names)]
    positions = _spread(list(dict.fromkeys(nodes)), names)[: wanted or _USUAL_CAPACITY]
    if len(positions) < max(1, wanted):
        raise InputError(
            f"pad {name} has room for {len(positions)} aircraft clear of the runways and of each other"
        )
    return Pad(name, tuple(positions))


def _lane(stand: str, names: Gazetteer) -> str:
    """The first junction on the way out."""
    passed = [stand]
    while len(passed) == 1 or len(names.links_at[passed[-1]]) == 2:
        onward = [n for k in names.links_at[passed[-1]] for n in (k.source, k.target) if n not in passed]
        if not onward:
            break
        passed.append(onward[0])
    return passed[-1]


def _spread(nodes: list[str], names: Gazetteer) -> list[str]:
    """From the middle outwards, those on plain taxiway first, so that junctions stay free."""
    network = names.network
    point = {node: network.node[node].point for node in nodes}
    protected = [network.node[n].point for k in network.links if k.runways for n in (k.source, k.target)]
    middle = tuple(sum(axis) / len(nodes) for axis in zip(*point.values(), strict=True))
    chosen: list[str] = []
    for node in sorted(nodes, key=lambda n: (len(names.links_at[n]) != 2, math.dist(point[n], middle))):
        is_clear = all(math.dist(point[node], other) >= _FROM_RUNWAYS_M for other in protected)
        is_passable = len(names.links_at[node]) > 1 and not network.node[node].is_stand
        if (
            is_clear
            and is_passable
            and all(math.dist(point[node], point[other]) >= _APART_M for other in chosen)
        ):
            chosen.append(node)
    return chosen
