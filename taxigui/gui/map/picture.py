"""The map as an image. It needs a QGuiApplication, but no window."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter, QTransform

from taxigui.checker.runway_use import RunwayUse, crossings, occupancies
from taxigui.gui.map.airport import AirportLayer
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.captions import paint_captions, paint_day_key
from taxigui.gui.map.conditions import paint_conditions, paint_summary
from taxigui.gui.map.traffic import Replay, TrafficLayer
from taxigui.gui.state.day import SimulatedDay
from taxigui.gui.state.motion import AnimatedTraffic
from taxigui.gui.widgets.theme import Theme
from taxigui.model import Plan, Scenario
from taxigui.model.times import day_clock

_FILLED = 0.88


@dataclass(frozen=True)
class _Replay:
    scenario: Scenario
    traffic: AnimatedTraffic
    occupancies: list[RunwayUse]
    crossings: list[RunwayUse]


class MapPicture:
    """`area` is in metres, and defaults to the whole airport. The image has `size` × `pixel_ratio` pixels.

    `day` is the simulated day that the scenario and the plan belong to, if they do.
    """

    def __init__(
        self,
        scenario: Scenario,
        plan: Plan,
        size: tuple[int, int] = (1600, 1000),
        *,
        theme: Theme | None = None,
        area: QRectF | None = None,
        pixel_ratio: float = 1,
        day: SimulatedDay | None = None,
    ) -> None:
        self._replay: Replay = day or _Replay(
            scenario, AnimatedTraffic(scenario, plan), occupancies(scenario, plan), crossings(scenario, plan)
        )
        self.traffic = self._replay.traffic
        self._theme, self._bounds, self._layer = theme or Theme(), QRectF(0, 0, *size), TrafficLayer()
        airport = AirportLayer(scenario.network)
        share, area = (1, area) if area else (_FILLED, airport.extent)
        scale = share * min(size[0] / area.width(), size[1] / area.height())
        x, y = size[0] / 2 - scale * area.center().x(), size[1] / 2 + scale * area.center().y()
        self._to_screen = QTransform(scale, 0, 0, -scale, x, y)
        self._ground = QImage(QSize(*size) * pixel_ratio, QImage.Format.Format_RGB32)
        self._ground.setDevicePixelRatio(pixel_ratio)
        self._ground.fill(QColor(self._theme.ground))
        with QPainter(self._ground) as painter:
            canvas = Canvas(painter, self._to_screen, self._bounds, self._theme, None)
            airport.paint(canvas)
            self._labels = canvas.labels

    def at(self, time_s: float | None, selected: str = "") -> QImage:
        """Draw the map at this time or, with no time, the airport alone."""
        image, network = self._ground.copy(), self._replay.scenario.network
        with QPainter(image) as painter:
            canvas = Canvas(painter, self._to_screen, self._bounds, self._theme, self._labels)
            title = [network.name] if network.name else []
            if time_s is not None:
                conditions = self._replay.scenario.conditions
                paint_conditions(canvas, conditions, time_s)
                self._layer.paint(canvas, self._replay, time_s, selected)
                paint_summary(canvas, conditions, time_s)
                title.append(day_clock(time_s))
            canvas = Canvas(painter, self._to_screen, self._bounds, self._theme, None)
            paint_captions(canvas, ", ".join(title), network.attribution)
            if isinstance(self._replay, SimulatedDay) and time_s is not None:
                paint_day_key(canvas, self._replay, time_s)
        return image


class SideBySide:
    """Maps of one size, from left to right, at one time."""

    def __init__(self, pictures: Sequence[MapPicture]) -> None:
        self._pictures, self.traffic = pictures, pictures[0].traffic

    def at(self, time_s: float | None, selected: str = "") -> QImage:
        first, *_ = images = [picture.at(time_s, selected) for picture in self._pictures]
        whole = QImage(first.width() * len(images), first.height(), first.format())
        whole.setDevicePixelRatio(first.devicePixelRatio())
        with QPainter(whole) as painter:
            for place, image in enumerate(images):
                painter.drawImage(QPointF(place * first.deviceIndependentSize().width(), 0), image)
        return whole
