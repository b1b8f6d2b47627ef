"""The part of the map that moves."""

from typing import Protocol

from PySide6.QtCore import QLineF, QPointF, Qt

from taxigui.checker.runway_use import RunwayUse
from taxigui.gui.map.aircraft import Figure, draw_ghost, draw_parked, figures, paint_aircraft, parked_figure
from taxigui.gui.map.approach import paint_finals
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import CORNERS, LabelStyle, square
from taxigui.gui.map.markings import LEAST_RUNWAY_PX
from taxigui.gui.state.motion import AnimatedTraffic
from taxigui.gui.state.tracks import DrawnPose, Phase
from taxigui.gui.widgets.theme import Theme, faded
from taxigui.model import Point, Scenario

_ROLLING = (Phase.TAKEOFF, Phase.LANDING)
_PICK_PX = 12
_FEW = 20
_BACKED_PX = 40  # a smaller aircraft needs a plain ground inside its ring
_NEAR_PX_PER_M = 0.4
_NAMES_PX_PER_M = 0.14  # from farther off, names would hide the airport


class Replay(Protocol):
    @property
    def scenario(self) -> Scenario: ...
    @property
    def traffic(self) -> AnimatedTraffic: ...
    @property
    def occupancies(self) -> list[RunwayUse]: ...
    @property
    def crossings(self) -> list[RunwayUse]: ...


class TrafficLayer:
    def __init__(self, shows_parked: bool = True) -> None:
        self.shows_parked = shows_parked
        self.drawn: list[Figure] = []
        self.parked: list[Figure] = []
        self.finals: list[Figure] = []
        self.ghosts: list[DrawnPose] = []
        self._held: list[tuple[str, QPointF]] = []
        self._label_sides: dict[str, tuple[float, float]] = {}

    def paint(
        self,
        canvas: Canvas,
        outcome: Replay,
        time_s: float,
        selected: str,
        pinned: AnimatedTraffic | None = None,
    ) -> None:
        theme, traffic = canvas.theme, outcome.traffic
        _paint_occupancies(canvas, outcome, time_s)
        if selected in traffic.plan.movement:
            _paint_route(canvas, traffic.track(selected).route)
        crossing = _paint_crossings(canvas, outcome, time_s)
        self._paint_parked(canvas, traffic.parked(time_s) if self.shows_parked else [])
        node, radius = outcome.scenario.network.node, canvas.pixels(10, 4)
        self._held = [(flight.id, canvas.at(node[flight.stand].point)) for flight in traffic.holding(time_s)]
        for _, stand in self._held:
            canvas.stroke(theme.holding, 2).drawEllipse(stand, radius, radius)

        self.drawn = figures(canvas, traffic.poses(time_s))
        self._paint_ghosts(canvas, pinned.poses(time_s) if pinned else [])
        for pose, centre, size, _ in self.drawn:
            if ring := _ring(theme, pose, pose.flight.id in crossing, pose.flight.id == selected):
                canvas.painter.setOpacity(pose.opacity)
                inside = faded(theme.paper, 0.9 if size < _BACKED_PX else 0.6)
                canvas.fill(inside, ring, 2).drawEllipse(centre, size / 2 + 3, size / 2 + 3)
                canvas.labels.reserve(square(centre, size / 2 + 2))
        for figure in self.drawn:
            paint_aircraft(canvas, figure)
            canvas.labels.reserve(square(figure.centre, 0.38 * figure.size_px))
        self.finals = paint_finals(canvas, traffic.finals(time_s), selected)
        has_room = canvas.px_per_m > _NAMES_PX_PER_M or len(outcome.scenario.flights) <= _FEW
        self._label(canvas, crossing, selected, has_room)
        for name, stand in self._held if canvas.px_per_m > _NEAR_PX_PER_M else ():
            style = LabelStyle(theme.selected if name == selected else theme.warning, theme.paper, 10)
            canvas.labels.put(f"{name} held", style, stand, CORNERS, gap=radius)

    def pose_at(self, position: QPointF) -> DrawnPose | None:
        hits = [
            (distance, pose)
            for shown, reach in ((self.drawn + self.finals, _PICK_PX), (self.parked, _PICK_PX / 2))
            for pose, centre, size, _ in shown
            if (distance := QLineF(centre, position).length()) <= max(size / 2, reach)
        ]
        return min(hits, key=lambda hit: hit[0])[1] if hits else None

    def flight_at(self, position: QPointF) -> str:
        """Find the flight under the pointer: one under way or parked, or else one held at its stand."""
        if pose := self.pose_at(position):
            return pose.flight.id
        return next((name for name, at in self._held if QLineF(at, position).length() <= _PICK_PX / 2), "")

    def _paint_parked(self, canvas: Canvas, poses: list[DrawnPose]) -> None:
        self.parked = [parked_figure(canvas, pose) for pose in poses]
        draw_parked(canvas, (figure.shape for figure in self.parked))

    def _paint_ghosts(self, canvas: Canvas, poses: list[DrawnPose]) -> None:
        """Draw where the pinned plan has each aircraft, tied to where this plan has it."""
        self.ghosts, tethers = [], []
        real = {pose.flight.id: centre for pose, centre, *_ in self.drawn}
        for pose, centre, _, shape in figures(canvas, poses):
            if pose.flight.id in real:
                tether = QLineF(centre, real[pose.flight.id])
                if tether.length() < 1:
                    continue
                tethers.append(tether)
            self.ghosts.append(pose)
            draw_ghost(canvas, shape)
        canvas.stroke(faded(canvas.theme.ghost, 0.7), 1, Qt.PenStyle.DotLine).drawLines(tethers)

    def _label(self, canvas: Canvas, crossing: dict[str, str], selected: str, has_room: bool) -> None:
        theme, labels = canvas.theme, []
        for pose, centre, size, _ in self.drawn:
            name, colour = pose.flight.id, theme.of_flight(pose.flight.kind)
            is_named = has_room or name == selected
            prefix = f"{name} " if is_named else ""
            if name in crossing:
                rank, text, colour = 1, f"{prefix}crossing {crossing[name]}", theme.crossing
            elif pose.phase in _ROLLING or (is_named and pose.phase is Phase.DEICE):
                rank, text = 2, f"{prefix}{pose.phase.value}"
            elif is_named:
                is_starting = pose.phase is Phase.ENGINE_START and canvas.px_per_m > _NEAR_PX_PER_M
                rank, text = 3, name + " starting up" * is_starting
            else:
                continue
            if name == selected:
                rank, colour = 0, theme.selected
            style = (
                LabelStyle(colour, theme.paper, 10)
                if rank == 3
                else LabelStyle(theme.paper, colour, bold=True)
            )
            labels.append((rank, name, text, style, centre, size))
        # A label stays on its side while there is room, so that it does not flicker.
        before, self._label_sides = self._label_sides, {}
        for rank, name, text, style, centre, size in sorted(labels, key=lambda a: (a[0], a[1] not in before)):
            sides = (before.get(name, CORNERS[0]), *CORNERS)
            gap = 0.38 * size + 1 if rank == 3 else size / 2 + 3
            if side := canvas.labels.put(text, style, centre, sides, gap=gap):
                self._label_sides[name] = side


def _ring(theme: Theme, pose: DrawnPose, is_crossing: bool, is_selected: bool) -> str:
    if is_crossing or is_selected:
        return theme.crossing if is_crossing else theme.selected
    return theme.of_flight(pose.flight.kind) if pose.phase in _ROLLING else ""


def _paint_route(canvas: Canvas, route: list[Point]) -> None:
    """Draw a route from a ring to a dot."""
    theme = canvas.theme
    canvas.stroke(faded(theme.selected, 0.7), 3).drawPolyline(canvas.polygon(route))
    for point, inside in ((route[0], theme.paper), (route[-1], theme.selected)):
        canvas.fill(inside, theme.selected, 2).drawEllipse(canvas.at(point), 3.5, 3.5)


def _paint_occupancies(canvas: Canvas, outcome: Replay, time_s: float) -> None:
    for use in outcome.occupancies:
        if use.start_s <= time_s < use.end_s:
            flight = outcome.scenario.flight[use.flight]
            runway = outcome.scenario.network.runway_of[flight.runway]
            colour = canvas.theme.of_flight(flight.kind)
            width = canvas.pixels(runway.width_m, LEAST_RUNWAY_PX)
            course = QLineF(*map(canvas.at, runway.centerline))
            canvas.band(runway.centerline, faded(colour, 0.55 if width < _BACKED_PX / 2 else 0.2), width)
            normal = course.normalVector().unitVector()
            aside = (normal.p2() - normal.p1()) * (width / 2 + 1)
            edges = [course.translated(aside), course.translated(-aside)]
            canvas.stroke(colour, 3, cap=Qt.PenCapStyle.FlatCap).drawLines(edges)


def _paint_crossings(canvas: Canvas, outcome: Replay, time_s: float) -> dict[str, str]:
    """Returns the runway that each flight is crossing."""
    crossing = {}
    for use in outcome.crossings:
        if use.start_s <= time_s < use.end_s:
            way = canvas.polygon(outcome.traffic.track(use.flight).between(use.start_s, use.end_s))
            canvas.stroke(faded(canvas.theme.crossing, 0.75), canvas.pixels(16, 6)).drawPolyline(way)
            crossing[use.flight] = use.runway
    return crossing
