"""The part of the map that moves."""

from PySide6.QtCore import QLineF, QPointF

from taxigui.gui.map.aircraft import paint_aircraft, sizes_px
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import LabelStyle, square
from taxigui.gui.motion import Phase, Pose
from taxigui.gui.state.inputs import Outcome
from taxigui.gui.theme import faded

_SIDES = ((1, -1), (1, 1), (-1, -1), (-1, 1))
_PICK_PX = 12
_NAMES_PX_PER_M = 0.14  # from farther off, names would hide the airport


class TrafficLayer:
    def __init__(self) -> None:
        self.drawn: list[tuple[Pose, QPointF, float]] = []
        self._label_sides: dict[str, tuple[float, float]] = {}

    def paint(self, canvas: Canvas, outcome: Outcome, time_s: float, selected: str) -> None:
        theme, traffic = canvas.theme, outcome.traffic
        _paint_occupancies(canvas, outcome, time_s)
        if selected in outcome.result.plan.movement:
            route = canvas.polygon(traffic.track(selected).route)
            canvas.stroke(faded(theme.selected, 0.7), 3).drawPolyline(route)
        crossing = _paint_crossings(canvas, outcome, time_s)
        for flight in traffic.holding(time_s):
            stand = canvas.at(outcome.scenario.network.node[flight.stand].point)
            radius = canvas.pixels(10, 4)
            canvas.stroke(theme.holding, 2).drawEllipse(stand, radius, radius)

        poses = traffic.poses(time_s)
        sizes = sizes_px(poses, canvas.px_per_m)
        self.drawn = [(p, canvas.at((p.x, p.y)), size) for p, size in zip(poses, sizes, strict=True)]
        for pose, centre, size in self.drawn:
            if pose.flight.id in crossing or pose.flight.id == selected:
                ring = theme.crossing if pose.flight.id in crossing else theme.selected
                canvas.fill(faded(theme.paper, 0.8), ring, 2).drawEllipse(centre, size / 2 + 3, size / 2 + 3)
        for pose, centre, size in self.drawn:
            paint_aircraft(canvas, pose, size)
            canvas.labels.reserve(square(centre, 0.38 * size))
        self._label(canvas, crossing, selected)

    def pose_at(self, position: QPointF) -> Pose | None:
        hits = [
            (distance, pose)
            for pose, centre, size in self.drawn
            if (distance := QLineF(centre, position).length()) <= max(size / 2, _PICK_PX)
        ]
        return min(hits, key=lambda hit: hit[0])[1] if hits else None

    def _label(self, canvas: Canvas, crossing: dict[str, str], selected: str) -> None:
        theme, labels = canvas.theme, []
        for pose, centre, size in self.drawn:
            name, colour = pose.flight.id, theme.of_flight(pose.flight.is_departure)
            is_named = canvas.px_per_m > _NAMES_PX_PER_M or name == selected
            prefix = f"{name} " if is_named else ""
            if name in crossing:
                rank, text, colour = 1, f"{prefix}crossing {crossing[name]}", theme.crossing
            elif pose.phase in (Phase.TAKEOFF, Phase.LANDING):
                rank, text = 2, f"{prefix}{pose.phase.value}"
            elif is_named:
                rank, text = 3, name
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
        for _, name, text, style, centre, size in sorted(labels, key=lambda a: (a[0], a[1] not in before)):
            sides = (before.get(name, _SIDES[0]), *_SIDES)
            if side := canvas.labels.put(text, style, centre, sides, gap=0.38 * size + 1):
                self._label_sides[name] = side


def _paint_occupancies(canvas: Canvas, outcome: Outcome, time_s: float) -> None:
    for use in outcome.occupancies:
        if use.start_s <= time_s < use.end_s:
            flight = outcome.scenario.flight[use.flight]
            runway = outcome.scenario.network.runway_of[flight.runway]
            colour, width = canvas.theme.of_flight(flight.is_departure), canvas.pixels(runway.width_m, 7)
            canvas.band(runway.centerline, colour, width + 6)
            canvas.band(runway.centerline, faded(canvas.theme.paper, 0.62), width + 2)


def _paint_crossings(canvas: Canvas, outcome: Outcome, time_s: float) -> dict[str, str]:
    """Returns the runway that each flight is crossing."""
    crossing = {}
    for use in outcome.crossings:
        if use.start_s <= time_s < use.end_s:
            way = canvas.polygon(outcome.traffic.track(use.flight).between(use.start_s, use.end_s))
            canvas.stroke(faded(canvas.theme.crossing, 0.75), canvas.pixels(16, 6)).drawPolyline(way)
            crossing[use.flight] = use.runway
    return crossing
