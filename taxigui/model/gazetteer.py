"""The taxiways, runways, stands and nodes that a name means."""

import difflib
import math
import re
from collections import defaultdict
from collections.abc import Iterable
from fnmatch import fnmatchcase
from itertools import pairwise

from taxigui.errors import InputError
from taxigui.model.network import Link, Network

_STRETCH = re.compile(r"(?:(.+?)\s+)?(?:between\s+(.+?)\s+and|from\s+(.+?)\s+to)\s+(.+)", re.IGNORECASE)
_KIND = re.compile(r"(taxiway|twy|runway|rwy|stand|gate|node)\s+(.+)", re.IGNORECASE)
_SAME_KIND = {"twy": "taxiway", "rwy": "runway", "gate": "stand"}
_ROUTE = re.compile(r"(.+?)\s*(?:-?>|\sto\s)\s*(.+?)\s*(?::|\svia\s)\s*(.+)", re.IGNORECASE)
_TERMINAL = re.compile(r"terminals?\s+(.+)", re.IGNORECASE)
_AT_TERMINAL_M = 100.0

Step = tuple[str, str]  # a link in one direction
Via = tuple[tuple[str, str], ...]  # each is "taxiway" or "node", with its name


def nearest_names(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name, which offers the likest ones; blank if none is like it."""
    names = {_plain(each): each for each in known}
    close = difflib.get_close_matches(_plain(name), names, 3)
    close = close or difflib.get_close_matches(_plain(name), names, 3, 0.5)  # names of two letters
    return f"; did you mean {' or '.join(map(names.__getitem__, close))}?" if close else ""


def _plain(name: str) -> str:
    return " ".join(name.upper().split())


def _runway_key(name: str) -> str:
    return re.sub(r"(?<!\d)0(?=\d)", "", _plain(name).replace(" ", ""))


class Gazetteer:
    """Letter case is ignored. A word in front, as in "stand A1", settles a name that means two things."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.links_of: dict[str, list[Link]] = defaultdict(list)
        self.links_at: dict[str, list[Link]] = defaultdict(list)
        for link in network.links:
            self.links_at[link.source].append(link)
            self.links_at[link.target].append(link)
            if link.name:
                self.links_of[link.name].append(link)
        self._ends = {_runway_key(end): end for end in network.end}
        self._known = {
            "taxiway": {
                _plain(name): name for name in self.links_of if not self.links_of[name][0].along_runway
            },
            "runway": {
                _runway_key(name): r.id for r in network.runways for name in (r.id, *(e.id for e in r.ends))
            },
            "stand": {_plain(name): s.id for s in network.stands for name in (*s.aliases, s.id)},
            "node": {_plain(node.id): node.id for node in network.nodes if not node.is_stand},
        }

    def find(self, name: str, *kinds: str, first_wins: bool = False) -> tuple[str, str]:
        """Find a named place, and return its kind and its name as the airport spells it.

        A node is taken only if nothing else fits.
        """
        found = self._matches(name, kinds)
        if not found and (said := _KIND.fullmatch(name.strip())):
            kind = _SAME_KIND.get(said[1].lower(), said[1].lower())
            found = self._matches(said[2], [kind] if kind in kinds else [])
        if len(named := [match for match in found if match[0] != "node"]) > 1 and not first_wins:
            raise InputError(
                f"{name!r} may mean " + " or ".join(f"'{kind} {own}'" for kind, own in named) + "; say which"
            )
        if not found:
            names = [own for kind in kinds if kind != "node" for own in self._known[kind].values()]
            raise InputError(f"the airport has no {' or '.join(kinds)} {name!r}{nearest_names(name, names)}")
        return found[0]

    def split(self, text: str, *kinds: str) -> list[str]:
        """Split a list of names by commas or else by spaces, unless the whole text is one name."""
        if re.search("[,;]", text) and not self._matches(text, kinds):
            return [part.strip() for part in re.split("[,;]", text) if part.strip()]
        is_one = (
            self._matches(text, kinds) or _KIND.fullmatch(text.strip()) or _STRETCH.fullmatch(text.strip())
        )
        return [text.strip()] if is_one else text.split()

    def via(self, text: str) -> tuple[str, ...]:
        """The names in a list of taxiways and nodes, each of which the airport must have."""
        names = tuple(self.split(re.sub(r"\s*(-?>|→)\s*", ",", text), "taxiway", "node"))
        for name in names:
            self.find(name, "taxiway", "node")
        return names

    def end(self, name: str) -> str:
        if (end := self._ends.get(_runway_key(name))) is None:
            raise InputError(f"the airport has no runway end {name!r} (it has {', '.join(self.network.end)})")
        return end

    def is_end(self, name: str) -> bool:
        return _runway_key(name) in self._ends

    def stands(self, text: str) -> frozenset[str]:
        """Find stands by their names, patterns such as `C*`, or the stands at `terminal C`."""
        if not self._matches(text, ["stand"]) and (said := _TERMINAL.fullmatch(text.strip())):
            return self._at_terminals(said[1])
        found: set[str] = set()
        for name in self.split(text, "stand"):
            fitting = {own for key, own in self._known["stand"].items() if fnmatchcase(key, _plain(name))}
            found |= fitting or {self.find(name, "stand")[1]}
        return frozenset(found)

    def route(self, text: str) -> tuple[bool, frozenset[str], str, Via]:
        """Whether the route is for departures, its stands, its runway ends as written, and its parts."""
        if not (said := _ROUTE.fullmatch(text.strip())):
            raise InputError("a route is written as 'C* to 15L via NB WB', or '26L to C* via NE NB'")
        departs = all(map(self.is_end, re.split(r"[\s,;]+", said[2])))
        if not departs and not self.is_end(re.split(r"[\s,;]+", said[1])[0]):
            departs = bool(re.match(r"\d", said[2]))  # so that the error is about the mistyped end
        stands, ends = (said[1], said[2]) if departs else (said[2], said[1])
        via = tuple(self.find(name, "taxiway", "node") for name in self.split(said[3], "taxiway"))
        return departs, self.stands(stands), ends, via

    def stretch(self, text: str) -> list[Link] | None:
        """The links of a `path`."""
        nodes = self.path(text)
        return None if nodes is None else [self.network.link[step] for step in pairwise(nodes)]

    def path(self, text: str) -> list[str] | None:
        """The nodes of "A between B and C", where B and C are taxiways, runways or nodes that it meets.

        With no A, it is the shortest way between two nodes.
        """
        if not (said := _STRETCH.fullmatch(text.strip())):
            return None
        if not said[1]:
            ends = [self.find(other, "node", "stand")[1] for other in (said[2] or said[3], said[4])]
            return self._shortest(self.network.links, {ends[0]}, {ends[1]}, "no taxiway runs", *ends)
        name = self.find(said[1], "taxiway")[1]
        ends = [said[2] or said[3], said[4]]
        starts, goals = (self._meetings(name, other) for other in ends)
        return self._shortest(self.links_of[name], starts, goals, f"taxiway {name} does not run", *ends)

    def node_name(self, node: str) -> str:
        """How to write it so that it is taken for nothing else."""
        kind = "stand" if self.network.node[node].is_stand else "node"
        return node if self._matches(node, self._known) == [(kind, node)] else f"{kind} {node}"

    def _at_terminals(self, text: str) -> frozenset[str]:
        """Find the stands at the named terminals.

        A stand belongs to the nearest terminal building, if that is near.
        """
        import shapely  # slow to load

        buildings = [o for o in self.network.outlines if o.kind == "terminal" and len(o.points) > 2]
        called = [_plain(re.sub(r"(?i)\bterminal\b", "", building.name)) for building in buildings]
        wanted = [text] if _plain(text) in called else re.split("," if "," in text else r"\s+", text)
        for name in (name for name in wanted if not (name.strip() and _plain(name) in called)):
            known = ", ".join(sorted(set(called) - {""}))
            hint = f" (it has {known})" if known else "; give the stands instead, as in C*"
            raise InputError(f"the map names no terminal {name.strip()!r}{hint}{nearest_names(name, called)}")
        shapes, found = [shapely.Polygon(building.points) for building in buildings], set()
        for stand in self.network.stands:
            gaps_m = shapely.distance(shapes, shapely.Point(stand.point))
            if gaps_m.min() <= _AT_TERMINAL_M and called[gaps_m.argmin()] in map(_plain, wanted):
                found.add(stand.id)
        if not found:
            raise InputError(f"no stand lies within {_AT_TERMINAL_M:g} m of terminal {text}")
        return frozenset(found)

    def _shortest(
        self, links: Iterable[Link], starts: set[str], goals: set[str], failure: str, *ends: str
    ) -> list[str]:
        import networkx as nx  # slow to load, and seldom needed

        graph = nx.Graph((k.source, k.target, {"weight": self.network.length(k)}) for k in links)
        graph.add_nodes_from(starts)
        lengths, paths = nx.multi_source_dijkstra(graph, starts)
        goal = min(sorted(goals), key=lambda node: lengths.get(node) or math.inf)
        if not lengths.get(goal):
            raise InputError(f"{failure} from {ends[0]} to {ends[1]}")
        return list(paths[goal])

    def _meetings(self, taxiway: str, other: str) -> set[str]:
        """The nodes of the taxiway at the other thing, or at an unnamed curve that leads to it."""
        kind, name = self.find(other, "taxiway", "runway", "node", first_wins=True)
        own = _nodes(self.links_of[taxiway])
        links = (
            [k for k in self.network.links if name in k.runways] if kind == "runway" else self.links_of[name]
        )
        reached = {name} if kind == "node" else _nodes(links)
        for _ in range(4):
            if reached & own:
                return reached & own
            reached |= _nodes(link for node in reached for link in self.links_at[node] if not link.name)
        raise InputError(f"taxiway {taxiway} does not meet {kind} {name}")

    def _matches(self, name: str, kinds: Iterable[str]) -> list[tuple[str, str]]:
        keys = ((kind, _runway_key(name) if kind == "runway" else _plain(name)) for kind in kinds)
        return [(kind, self._known[kind][key]) for kind, key in keys if key in self._known[kind]]


def _nodes(links: Iterable[Link]) -> set[str]:
    return {node for link in links for node in (link.source, link.target)}
