"""Turning clicks on the map into the text of a procedure."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from taxigui.errors import InputError
from taxigui.gui.editing.picking import Part
from taxigui.gui.events.closing import name_of
from taxigui.model import Network, Point
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.network import heading

_COMPASS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")
_NEAR_EXIT_M, _SAME_JUNCTION_M = 300, 60


class Click(NamedTuple):
    """`part` is the stand, runway or stretch of taxiway at the point. It is empty on open ground."""

    point: Point
    part: Part
    has_shift: bool = False


class Phrasing:
    """Writes the column What. `landing` are the runway ends in use for arrivals."""

    def __init__(self, network: Network, clicks: Sequence[Click], landing: Sequence[str] = ()) -> None:
        self._network, self._clicks, self._landing = network, clicks, landing
        self._names = Gazetteer(network)
        self._on_runways = [click for click in clicks if click.part.runway]
        self._on_taxiways = [click for click in clicks if click.part.links]
        self._stands = ", ".join(_toggled(click.part.node for click in clicks if click.part.node))

    def text(self, rule: str) -> str:
        phrases: dict[str, Callable[[], str]] = {
            "flow": self._flow,
            "one-way": self._one_way,
            "forbid": self._forbidden,
            "route": self._route,
            "runway": lambda: self._ends(self._on_runways),
            "exits": self._exits,
            "pushback": self._pushback,
        }
        return phrases[rule]() if rule in phrases else self._stands

    def _flow(self) -> str:
        depart, arrive = (self._ends(c for c in self._on_runways if c.has_shift == s) for s in (False, True))
        return f"depart {depart}; arrive {arrive}"

    def _one_way(self) -> str:
        """Write a one-way rule, naming the taxiways that meet it at both ends, or else the nodes."""
        if len(self._on_taxiways) < 2:
            return ""
        clicks, names = self._on_taxiways[-2:], self._names
        ends = [self._nearest_node(click) for click in clicks]
        if ends[0] == ends[1]:  # both lie near one end of the same link, so the other end is meant too
            link = next(pair for pair in clicks[0].part.links if ends[0] in pair)
            ends = sorted(link, key=lambda node: self._gap_m(clicks[0], node) - self._gap_m(clicks[1], node))
        own = {self._taxiway(click) for click in clicks}
        by_nodes = "from {} to {}".format(*map(names.node_name, ends))
        if len(own) > 1 or not (name := own.pop()):
            return by_nodes
        starts, goals = (self._junctions(name, node) for node in ends)
        wordings = [f"{name} from {start} to {goal}" for start in starts for goal in goals]
        for text in (*wordings, f"{name} {by_nodes}"):
            with suppress(InputError):
                path = names.path(text) or ends
                if max(map(self._apart_m, (path[0], path[-1]), ends)) <= _SAME_JUNCTION_M:
                    return text
        return by_nodes

    def _junctions(self, taxiway: str, node: str) -> list[str]:
        """List the other taxiways that lie near the node, the nearest first."""
        gaps_m = {
            name: min(self._apart_m(node, end) for link in links for end in (link.source, link.target))
            for name, links in self._names.links_of.items()
            if name != taxiway
        }
        return sorted(
            (name for name in gaps_m if gaps_m[name] <= 2 * _SAME_JUNCTION_M), key=gaps_m.__getitem__
        )[:3]

    def _forbidden(self) -> str:
        return ", ".join(
            _toggled(
                f"taxiway {name}"
                if click.has_shift and (name := self._taxiway(click))
                else name_of(click.part, self._network)
                for click in self._on_taxiways
            )
        )

    def _route(self) -> str:
        via: list[str] = []
        for click in self._on_taxiways:
            name = self._taxiway(click) or self._names.node_name(self._nearest_node(click))
            via += [name] * (via[-1:] != [name])
        places = [self._stands or "*", self._ends(self._on_runways) or "…"]
        is_arrival = bool(self._clicks and self._clicks[0].part.runway)
        return "{} to {} via {}".format(*places[:: -1 if is_arrival else 1], ", ".join(via) or "…")

    def _exits(self) -> str:
        """Write a rule of exit shares.

        The shares are equal, to be changed in the text. The first click settles the runway end.
        """
        end, distances = "", []
        for click in self._clicks:
            near = [
                (each.id not in self._landing, gap_m, each.id, node)
                for each in self._network.end.values()
                for node in (*each.exits, *each.early_exits)
                if end in ("", each.id) and (gap_m := self._gap_m(click, node)) <= _NEAR_EXIT_M
            ]
            if near:
                *_, end, node = min(near)
                distances.append(
                    round(math.dist(self._network.course(end)[0], self._network.node[node].point))
                )
        if not (chosen := sorted(map(int, _toggled(map(str, distances))))):
            return ""
        share, spare = divmod(100, len(chosen))
        return f"{end}: " + ", ".join(f"{m} m {share + (n < spare)}%" for n, m in enumerate(chosen))

    def _pushback(self) -> str:
        points = [click.point for click in self._clicks if not click.part.node][-2:]
        facing = _COMPASS[round(heading(*points) / 45) % 8] if len(points) == 2 else "…"
        return f"{self._stands or '…'} facing {facing}"

    def _ends(self, clicks: Iterable[Click]) -> str:
        """Name the runway ends clicked. Each click means the end whose threshold is nearer."""

        def end_at(click: Click) -> str:
            ends = (end.id for end in click.part.runway_in(self._network).ends)
            return min(ends, key=lambda end: math.dist(click.point, self._network.course(end)[0]), default="")

        return " ".join(_toggled(map(end_at, clicks)))

    def _taxiway(self, click: Click) -> str:
        link = self._network.link[click.part.links[0]]
        return "" if link.along_runway else link.name

    def _nearest_node(self, click: Click) -> str:
        nodes = dict.fromkeys(node for pair in click.part.links for node in pair)
        return min(nodes, key=lambda node: self._gap_m(click, node))

    def _apart_m(self, one: str, other: str) -> float:
        return math.dist(self._network.node[one].point, self._network.node[other].point)

    def _gap_m(self, click: Click, node: str) -> float:
        return math.dist(click.point, self._network.node[node].point)


def _toggled(names: Iterable[str]) -> list[str]:
    """List the things clicked, where a second click on one takes it out again."""
    kept: list[str] = []
    for name in names:
        kept = [other for other in kept if other != name] if name in kept else [*kept, name]
    return kept
