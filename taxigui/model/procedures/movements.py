"""The moves that a one-way, forbid, pushback or exits row speaks of. A step is a link in one direction."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise

from taxigui.errors import InputError
from taxigui.model.gazetteer import Gazetteer, Step, nearest_names
from taxigui.model.network import Link, heading
from taxigui.model.procedures.scopes import NUMBER, number_in

_POINTS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")
_COMPASS_DEG = {point: 45.0 * k for k, point in enumerate(_POINTS)}
_FACING = re.compile(r"(.+?)\s+(facing|face|nose|tail|towards?)\s+(.+)", re.IGNORECASE)
_SHARE = re.compile(rf"[\s,;]*(.+?)[\s:=]+{NUMBER}\s*%")
_DISTANCE = re.compile(rf"(?:at\s+)?{NUMBER}\s*m", re.IGNORECASE)
# A link that runs more nearly across the direction than this is neither with it nor against it.
_ACROSS_DEG = 80.0
_ALIKE_DEG = 15.0
_LOOK_AHEAD_M = 40.0
_NEAR_EXIT_M = 150.0
_EXIT_LINKS = 6

ExitShares = tuple[tuple[frozenset[Step], float], ...]


def against_one_way(text: str, names: Gazetteer) -> frozenset[Step]:
    """Return the steps barred by `NB from NE to NF`, `from n1 to n2` or `NB eastbound`."""
    if re.search(r"(^|\s)from\s", text, re.IGNORECASE) and (nodes := names.path(text)):
        return frozenset(pairwise(reversed(nodes)))
    name, _, direction = text.strip().rpartition(" ")
    if not name or (degrees := _compass_deg(direction)) is None:
        raise InputError("a one-way taxiway is written as 'NB from NE to NF', or as 'NB eastbound'")
    taxiway = names.find(name, "taxiway")[1]
    steps = _both_ways(names.links_of[taxiway])
    against = frozenset(s for s in steps if _apart_deg(_heading(s, names), degrees) > 180 - _ACROSS_DEG)
    if not against:
        raise InputError(f"taxiway {taxiway} does not run {direction}")
    return against


def forbidden(text: str, names: Gazetteer) -> frozenset[Step]:
    """Return the steps that a list of taxiways, stretches, stands and nodes bars."""
    links: list[Link] = []
    for part in names.split(text, "taxiway", "stand"):
        if stretch := names.stretch(part):
            links += stretch
        else:
            kind, name = names.find(part, "taxiway", "stand", "node")
            links += (names.links_of if kind == "taxiway" else names.links_at)[name]
    return frozenset(_both_ways(links))


def against_pushback(text: str, names: Gazetteer) -> dict[str, frozenset[Step]]:
    """Return the steps that text such as `C1 C2 facing east` bars for each stand.

    They are the ways out that face otherwise, where its lead-in first forks.
    """
    if not (said := _FACING.fullmatch(text.strip())):
        raise InputError("a pushback is written as 'C1 C2 facing east', or as 'C1 towards NB'")
    found = {}
    for stand in sorted(names.stands(said[1])):
        ways = list(_ways_out(stand, names))
        turned = 180 * (said[2].lower() == "tail")
        off_deg = {
            (first, step): _apart_deg(faces, _wanted_deg(said[3], step[0], names) + turned)
            for first, step, faces in ways
        }
        if (best := min(off_deg.values(), default=180)) > _ACROSS_DEG:
            facings = " or ".join(dict.fromkeys(_POINTS[round(faces / 45) % 8] for _, _, faces in ways))
            hint = f"; it can face {facings}" if facings else ""
            raise InputError(f"stand {stand} cannot be left {said[2]} {said[3]}{hint}")
        kept = [way for way, degrees in off_deg.items() if degrees <= best + _ALIKE_DEG]
        firsts = {first for first, _ in kept}
        found[stand] = frozenset(s if f in firsts else f for f, s in off_deg if (f, s) not in kept)
    return found


def exit_shares(text: str, names: Gazetteer) -> tuple[str, ExitShares]:
    """Parse `26L: NE 60%, NF 40%` into the runway end, and each exit's first steps and share."""
    end_name, rest = (*re.split(r"\s*:\s*|\s+", text.strip(), maxsplit=1), "")[:2]
    if not rest or _SHARE.sub("", rest).strip(" ,;"):
        raise InputError("exit shares are written as '26L: NE 60%, NF 40%'")
    end, parts = names.end(end_name), [(name, number_in(share)) for name, share in _SHARE.findall(rest)]
    if abs((total := sum(share for _, share in parts)) - 100) > 0.5 * len(parts):
        raise InputError(f"the shares add up to {total:g}%, not 100%")
    if not names.network.end[end].nodes:  # the runway is closed
        return end, ()
    return end, tuple((_exit_steps(end, name, names), share / total) for name, share in parts)


def _exit_steps(end: str, name: str, names: Gazetteer) -> frozenset[Step]:
    """Find an exit by its taxiway, its first or second node, or its distance along the runway."""
    network = names.network
    nodes = (*network.end[end].early_exits, *network.end[end].exits)
    threshold = network.course(end)[0]
    along_m = {node: math.dist(threshold, network.node[node].point) for node in nodes}
    called = {
        (node, link.starting_at(node).target): _first_name(node, link, names)
        for node in nodes
        for link in names.links_at[node]
        if not link.along_runway
    }
    if said := _DISTANCE.fullmatch(name):
        off_m = {node: abs(metres - number_in(said[1])) for node, metres in along_m.items()}
        nearest_m = min(_NEAR_EXIT_M, *off_m.values(), math.inf)
        steps = [step for step in called if off_m[step[0]] <= nearest_m]
    else:
        steps = [step for step, own in called.items() if own.upper() == name.upper()]
        steps = steps or [
            step for step in called if name.upper().removeprefix("NODE ") in map(str.upper, step)
        ]
    if not steps:
        ordered = sorted(called, key=lambda step: along_m[step[0]])
        known = dict.fromkeys(f"{called[step] or step[0]} at {along_m[step[0]]:.0f} m" for step in ordered)
        hint = nearest_names(name, filter(None, called.values()))
        raise InputError(f"runway {end} has no exit {name!r} (it has {', '.join(known)}){hint}")
    return frozenset(steps)


def _first_name(node: str, link: Link, names: Gazetteer) -> str:
    chain = zip(range(_EXIT_LINKS), _chain(link.starting_at(node), names), strict=False)
    return next((each.name for _, each in chain if each.name), "")


def _ways_out(stand: str, names: Gazetteer) -> Iterator[tuple[Step, Step, float]]:
    """The step off the stand, the step on from the first fork, and the heading there."""
    node = names.network.node
    for first in (link.starting_at(stand) for link in names.links_at[stand]):
        *_, last = _chain(first, names)
        for onward in (link.starting_at(last.target) for link in names.links_at[last.target]):
            if onward.target != last.source and not node[onward.target].is_stand:
                fork, ahead = node[onward.source].point, node[onward.target].point
                for link in _chain(onward, names):
                    if math.dist(fork, ahead := node[link.target].point) >= _LOOK_AHEAD_M:
                        break
                yield (stand, first.target), (onward.source, onward.target), heading(fork, ahead)


def _chain(link: Link, names: Gazetteer) -> Iterator[Link]:
    """This link and those that follow it up to a fork or a stand, each pointing onwards."""
    start = link.source
    yield link
    while len(links := names.links_at[link.target]) == 2 and link.target != start:
        if names.network.node[link.target].is_stand:
            return
        link = next(k for other in links if (k := other.starting_at(link.target)).target != link.source)
        yield link


def _wanted_deg(text: str, node: str, names: Gazetteer) -> float:
    """A compass direction, or that from the node to another node or to the nearest point of a taxiway."""
    if (degrees := _compass_deg(text)) is not None:
        return degrees
    kind, name = names.find(text, "taxiway", "node")
    others = [name] if kind == "node" else [step[0] for step in _both_ways(names.links_of[name])]
    here = names.network.node[node].point
    points = [names.network.node[other].point for other in others if other != node] or [here]
    return heading(here, min(points, key=lambda point: math.dist(point, here)))


def _compass_deg(text: str) -> float | None:
    if said := re.fullmatch(rf"{NUMBER}\s*(°|deg|degrees)", text):
        return number_in(said[1])
    return _COMPASS_DEG.get(re.sub(r"[\s-]|bound$|wards?$", "", text.lower()))


def _both_ways(links: list[Link]) -> list[Step]:
    return [step for link in links for step in ((link.source, link.target), (link.target, link.source))]


def _heading(step: Step, names: Gazetteer) -> float:
    return heading(*(names.network.node[node].point for node in step))


def _apart_deg(one: float, other: float) -> float:
    return abs(math.remainder(one - other, 360))
