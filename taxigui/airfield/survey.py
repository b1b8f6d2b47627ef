"""What a reader hands to repair: the airport as its source drew it, in metres."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from taxigui.airfield.geometry import ahead
from taxigui.model import DrawnArea, Point
from taxigui.model.earth import Position
from taxigui.model.network import Flow, heading

WINGSPAN_OF_CODE_M = {"A": 15.0, "B": 24.0, "C": 36.0, "D": 52.0, "E": 65.0, "F": 80.0}
_PLACEHOLDER = re.compile(
    r"(taxi[ _-]?)?(route|way|lane|path|edge)|twy|taxi|none|null|unknown|default|no[ _]?name|[-_?*.]+"
    r"|(new (taxi ?)?(way|route|edge)|unnamed|untitled)\b.*",
    re.IGNORECASE,
)


@dataclass(frozen=True, kw_only=True)
class LinkTraits:
    """What is known of a link, seen from one of its ends.

    `flow` is 1 if traffic may only go away from that end, -1 if only towards it, and 0 if both.
    `stretch` is the length to taxi, over the straight distance.
    """

    name: str = ""
    flow: int = 0
    runways: tuple[str, ...] = ()
    max_wingspan_m: float | None = None
    max_speed_mps: float | None = None
    stretch: float = 1.0
    is_apron: bool = False
    is_runway: bool = False
    closed: bool = False
    passing: bool = False

    def reversed(self) -> "LinkTraits":
        return replace(self, flow=-self.flow) if self.flow else self


@dataclass(frozen=True)
class SurveyedRunway:
    """A runway. `ends[0]` is flown from `start` to `finish`. `displaced_m` is by end too."""

    ends: tuple[str, str]
    start: Point
    finish: Point
    width_m: float = 45.0
    displaced_m: tuple[float, float] = (0.0, 0.0)

    @cached_property
    def id(self) -> str:
        return "/".join(sorted(self.ends))

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.finish)

    @cached_property
    def heading(self) -> float:
        return heading(self.start, self.finish)

    def reversed(self) -> "SurveyedRunway":
        return SurveyedRunway(self.ends[::-1], self.finish, self.start, self.width_m, self.displaced_m[::-1])

    def locate(self, point: Point) -> tuple[float, float]:
        """The distance along the centreline from `start`, and to the right of it."""
        dx, dy = self.finish[0] - self.start[0], self.finish[1] - self.start[1]
        x, y = point[0] - self.start[0], point[1] - self.start[1]
        return ((x * dx + y * dy) / self.length, (x * dy - y * dx) / self.length)

    def locate_all(self, points: Iterable[Point]) -> NDArray[np.float64]:
        """The same for many points, as two rows."""
        dx, dy = self.finish[0] - self.start[0], self.finish[1] - self.start[1]
        x, y = (np.fromiter(chain.from_iterable(points), float).reshape(-1, 2) - self.start).T
        return np.array([(x * dx + y * dy) / self.length, (x * dy - y * dx) / self.length])

    def point(self, along: float, right: float = 0.0) -> Point:
        return ahead(ahead(self.start, self.heading, along), self.heading + 90, right)

    def corners(self, beside: float, beyond: float) -> list[Point]:
        far = self.length + beyond
        sides = ((-beyond, beside), (far, beside), (far, -beside), (-beyond, -beside))
        return [self.point(along, right) for along, right in sides]


@dataclass(frozen=True)
class Parking:
    """A stand. `pushback_deg` is the heading on which an aircraft leaves it, where the source says."""

    name: str
    point: Point
    pushback_deg: float | None = None
    max_wingspan_m: float | None = None
    airlines: tuple[str, ...] = ()
    drive_out: bool = False
    aliases: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.aliases) if self.name else self.aliases

    def with_names(self, names: Iterable[str]) -> "Parking":
        name, *aliases = dict.fromkeys((*self.names, *names)) or [""]
        return replace(self, name=name, aliases=tuple(aliases))

    def with_twin(self, twin: "Parking") -> "Parking":
        """Return the stand with what a second mapping of it adds."""
        return replace(
            self.with_names(twin.names),
            max_wingspan_m=max(self.max_wingspan_m or 0, twin.max_wingspan_m or 0) or None,
            airlines=tuple(dict.fromkeys((*self.airlines, *twin.airlines))),
        )


@dataclass(kw_only=True)
class Survey:
    """A stand that lies on a point of a taxiway is joined there; repair joins the others.

    With `node_ids`, the network is somebody's own model: its nodes, links and speeds stay as they are.
    """

    taxiways: list[tuple[list[Point], LinkTraits]] = field(default_factory=list)
    strips: list[SurveyedRunway] = field(default_factory=list)
    stands: list[Parking] = field(default_factory=list)
    hold_points: list[Point] = field(default_factory=list)
    closed_pavement: list[list[Point]] = field(default_factory=list)
    flows: list[Flow] = field(default_factory=list)
    outlines: list[DrawnArea] = field(default_factory=list)
    node_ids: dict[Point, str] = field(default_factory=dict)
    name: str = ""
    codes: tuple[str, ...] = ()
    attribution: str = ""
    origin: Position | None = None
    elevation_m: float | None = None
    notices: list[str] = field(default_factory=list)


def says_nothing(name: str) -> bool:
    """Whether a taxiway's name is only what a map editor fills in, such as `Route`."""
    return bool(_PLACEHOLDER.fullmatch(name))


def unique_names(names: Iterable[str], blank: str) -> list[str]:
    """Give every stand a name of its own.

    Repeats become `A1-2`, `A1-3`, and blanks are numbered after the word `blank`.
    """
    wanted = [" ".join(name.split()) for name in names]
    reserved, given = set(wanted), dict[str, None]()
    for name in wanted:
        candidate, number = name, 1 if name else 0
        while not candidate or candidate in given or (candidate != name and candidate in reserved):
            number += 1
            candidate = f"{name}-{number}" if name else f"{blank}{number}"
        given[candidate] = None
    return list(given)
