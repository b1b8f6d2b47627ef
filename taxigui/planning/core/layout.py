"""Defines the airport and the flights as the inner loops read them. `planning.problem` builds these."""

from collections.abc import Sequence
from typing import Final

from taxigui.planning.core.bodies import Body, Clearances
from taxigui.planning.core.geometry import Segment, lag
from taxigui.planning.core.grid import Grid

FOREVER: Final = 1e18
# Breaks ties towards less holding.
HOLD_TIE: Final = 1e-4
# Kept in hand around every distance conflict, so that rounding a plan's times cannot break the rule.
MARGIN_S: Final = 0.002


class Resource:
    """Anything that a flight uses for a span of time. Its index is that of its timeline.

    `gap_s` has, for each resource that this one excludes, the least time from the end of a use of this one
    to the start of another flight's use of that one. `planning.separations` states them all.
    """

    def __init__(self, index: int) -> None:
        self.index = index
        self.least_s = 0.0
        self.gap_s: dict[int, float] = {}
        self.exclusions: list[Exclusion] | None = None


class Exclusion:
    """The gaps between two resources in both orders, kept for loops that a dict would slow down."""

    def __init__(self, own: Resource, other: Resource) -> None:
        self.other = other
        self.behind_s = own.gap_s[other.index]
        self.ahead_s = other.gap_s[own.index]


class Place(Resource):
    """A node or an arc. The realistic profile has one for each size of aircraft, all with one `number`."""

    def __init__(self, index: int, segment: Segment, least_s: float, most_s: float) -> None:
        super().__init__(index)
        self.segment = segment
        self.least_s = least_s
        self.most_s = most_s
        self.source = index
        self.target = index
        self.reverse = -1
        self.passing = False
        self.runways = 0  # a bit for each protected area that the arc lies in
        self.successors: list[Place] = []
        self.near: list[Near] | None = None
        self.number = index
        # The rest is for the realistic profile.
        self.body: Body | None = None
        self.turn_s: list[float] = []  # for each successor: the time that it takes beyond its least,
        self.turn_charge: list[float] = []  # and its charge
        self.length_m = 0.0  # as far as a slow aircraft takes longer over it
        self.engine_start_s = 0.0  # which a tow does without
        self.may_wait = True  # at its end
        self.holds = False  # whether a wait is on the arc itself, short of its end
        self.nose_s = 0.0  # how long before entering it the nose may be on it,
        self.tail_s = 0.0  # and the tail after leaving it


class Near:
    """A place within the least distance of another, and the lags between two aircraft at full speed."""

    def __init__(self, here: Place, place: Place, behind_s: float, distance: float) -> None:
        self.place = place
        self.index = place.index  # to read these from the place would take a fetch from memory each
        self.least_s = place.least_s
        self.behind_s = behind_s
        self.ahead_s = lag(place.segment, place.least_s, here.segment, here.least_s, distance)


class Area(Resource):
    """A runway's protected area, as used by aircraft that cross it.

    One that is part of a `whole` is the area as used by departures that line up.

    Its blocks go on the timelines of its arcs, since a search finds out only there that it is inside.
    """

    def __init__(self, index: int, arcs: list[Place], whole: "Area | None") -> None:
        super().__init__(index)
        self.arcs = arcs
        self.members = {arc.index for arc in arcs}
        self.whole = whole
        self.group = index  # the parts for one runway end are spared together
        self.parts: list[Area] = []
        # By arc number, if it is cut into stretches that a take-off frees one after another.
        self.zones: dict[int, Area] = {}
        self.zone_of: Area | None = None
        if whole is not None:
            whole.parts.append(self)


class Stream(Resource):
    """The take-offs or the landings of one class on one runway. Each use of it is an instant."""

    def __init__(self, index: int, runway: int, departure: bool, crossing: Area, line_up: Area) -> None:
        super().__init__(index)
        self.runway = runway
        self.departure = departure
        self.crossing = crossing
        self.line_up = line_up
        self.roll: Resource | None = None  # what a landing uses until it turns off, if its exit decides that

    @property
    def opens_s(self) -> float:
        """The time at which a roll begins to hold its runway, counted from the roll's instant."""
        return -self.crossing.gap_s[self.index]

    @property
    def closes_s(self) -> float:
        return self.gap_s[self.crossing.index]


class End:
    """The extra time and charge of beginning or finishing a route on one arc, in the realistic profile."""

    def __init__(self, extra_s: float, charge: float, roll_s: float, stream: Stream) -> None:
        self.extra_s = extra_s
        self.charge = charge
        self.roll_s = roll_s  # the part of a landing's extra time that is on the runway
        self.stream = stream


class Guide:
    """The A* heuristic for one goal.

    `to_go` has, by arc number, the least time from entering the arc to the goal, or FOREVER if the arc is
    barred.
    """

    def __init__(self, to_go: Sequence[float], last_arcs: set[int], line_up: set[int]) -> None:
        self.to_go = to_go
        self.last_arcs = last_arcs
        self.line_up = line_up  # arcs from which a departure stays in its runway's protected area
        self.cost_to_go = to_go  # with the charges, in the realistic profile
        # Another guide takes over on an arc of the gate, and after de-icing at the end of a pad's arc.
        self.gate: set[int] = set()
        self.after_gate: Guide | None = None
        self.after_pad: Guide | None = None

    def on(self, arc: Place) -> "Guide":
        guide = self
        while guide.after_gate is not None and arc.number in guide.gate:
            guide = guide.after_gate
        return guide

    def ends_on(self, arc: Place) -> bool:
        return arc.number in self.last_arcs and self.after_gate is None and self.after_pad is None


class Handover:
    """A precedence constraint of stand occupancy: one flight is there at least `gap_s` after another.

    A flight that `leaves` is there at its start, and any other at its end. A tow does both.
    One with a zone only passes the stand, over those arcs. If it takes none of them, it is not bound.
    """

    def __init__(
        self, first: "Job", first_leaves: bool, gap_s: float, second: "Job", second_leaves: bool
    ) -> None:
        self.first = first
        self.first_leaves = first_leaves
        self.gap_s = gap_s
        self.second = second
        self.second_leaves = second_leaves
        self.first_zone: set[int] = set()
        self.second_zone: set[int] = set()


class Job:
    """A flight to plan. A tow counts as a departure, from a stream that excludes nothing."""

    def __init__(
        self,
        index: int,
        stream: Stream,
        time: float,
        window: tuple[float, float],
        weight: float,
        first_arcs: list[Place],
        unimpeded_s: float,
    ) -> None:
        self.index = index
        self.stream = stream
        self.departure = stream.departure
        self.time = time
        self.earliest = window[0]
        self.latest = window[1]
        self.weight = weight
        self.first_arcs = first_arcs
        self.unimpeded_s = unimpeded_s
        self.runway_time = time + unimpeded_s if stream.departure else time
        self.end_from = -FOREVER
        self.end_by = FOREVER  # like `latest`, it can be missed at a price
        self.follows: list[Handover] = []
        self.precedes: list[Handover] = []
        # In planning from a time on: the arcs that it has entered by then, and a track's times over them.
        self.past_arcs: list[Place] = []
        self.past_times: list[float] = []
        # The rest is for the realistic profile. Ends are by arc number, and `first_place` has number 0.
        self.first_place = 0
        self.starts: dict[int, End] = {}
        self.finishes: dict[int, End] = {}
        self.usual_charge = 0.0  # that of its unimpeded route, which it does not pay
        self.roll_s = 0.0  # a take-off's, which counts in its cost but not in its track
        self.speed_mps = FOREVER
        self.is_towed = False
        self.barred: set[int] = set()  # the arcs on which it could touch a parked aircraft
        self.fix: Resource | None = None
        self.pads: set[int] = set()  # the arcs at whose end it may be de-iced, if it must be
        self.deice_s = 0.0
        self.holdover_s = FOREVER

    def gait_s(self, arc: Place) -> float:
        """Return the time that the flight's own speed, or being towed, adds to an arc."""
        slow_s = max(0.0, arc.length_m / self.speed_mps - arc.least_s)
        return slow_s - arc.engine_start_s if self.is_towed else slow_s

    def late_s(self, start: float, end: float) -> float:
        late = max(0.0, start - self.latest) + max(0.0, end - self.end_by)
        return late if late > 1e-3 else 0.0


class Layout:
    """The whole planning problem in the form that the inner loops read: places, resources and jobs.

    `places` lists the arcs and then the nodes. `resources` begins with those, and has all the others.
    """

    def __init__(
        self, places: list[Place], resources: list[Resource], jobs: list[Job], distance_m: float
    ) -> None:
        self.places = places
        self.resources = resources
        self.jobs = jobs
        self.now = -FOREVER
        self.longest_gap_s = 0.0  # flights farther apart in time than this cannot conflict
        self.distance_m = distance_m
        self.may_stop = True
        self.hold_cost = 0.0
        self.late_cost = 0.0
        self.late_cost_per_s = 0.0
        self.areas: list[Area] = []  # by runway
        self.closed: dict[int, list[tuple[float, float]]] = {}  # when nobody may use a resource
        self.no_wait_before: set[int] = set()  # the arcs that are closed at some time, or just lead to one
        self.margin_s = MARGIN_S
        self.clearances: Clearances | None = None  # with these, `distance_m` is only the longest
        self.count = len([place for place in places if place.number == place.index])
        self._grid: Grid | None = None

    def near(self, here: Place) -> list[Near]:
        found = here.near
        if found is None:
            pairs: list[Near] = []
            for number in self._around(here):
                for index in range(number, len(self.places), self.count):
                    other = self.places[index]
                    distance = self._distance_m(here, other)
                    if distance > 0:
                        behind_s = lag(here.segment, here.least_s, other.segment, other.least_s, distance)
                        if (
                            behind_s > -FOREVER
                            and (pair := Near(here, other, behind_s, distance)).ahead_s > -FOREVER
                        ):
                            pairs.append(pair)
            found = here.near = pairs
        return found

    def _around(self, here: Place) -> list[int]:
        grid = self._grid
        if grid is None:
            segments = [place.segment for place in self.places[: self.count]]
            grid = self._grid = Grid(segments if self.distance_m > 0 else [], self.distance_m)
        return grid.around(here.segment)

    @property
    def steady(self) -> bool:
        """Whether a slow link is taken at one speed. If not, the time may be lost anywhere on it."""
        return self.clearances is None

    def _distance_m(self, a: Place, b: Place) -> float:
        if self.clearances is None or a.body is None or b.body is None:
            return self.distance_m
        return self.clearances.distance_m(a.body, a.segment, b.body, b.segment, a.runways & b.runways != 0)

    def score(self, job: Job, start: float, end: float) -> float:
        """Return the flight's cost, plus the tie-break and the penalty for lateness that steer the search."""
        score = job.weight * (end - start + (self.hold_cost + HOLD_TIE) * abs(start - job.time))
        late_s = job.late_s(start, end)
        return score + self.late_cost + self.late_cost_per_s * late_s if late_s else score
