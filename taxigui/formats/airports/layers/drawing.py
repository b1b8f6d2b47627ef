"""What the readers of CAD and GIS files hand on: shapes in layers, in the file's own coordinates."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from taxigui.messages import counted
from taxigui.model import Point

POINT, LINE, AREA, TEXT = "point", "line", "area", "text"


@dataclass(frozen=True)
class DrawnShape:
    """An area ends where it began. A text has one point, and its words in `text`."""

    form: str
    points: list[Point]
    attributes: Mapping[str, str] = field(default_factory=dict)
    text: str = ""


@dataclass(frozen=True)
class Layer:
    """`crs` is its coordinate system, in any form that PROJ reads. `unread` counts other entities by type."""

    name: str
    shapes: list[DrawnShape] = field(default_factory=list)
    crs: str = ""
    is_hidden: bool = False
    unread: Counter[str] = field(default_factory=Counter)

    @property
    def contents(self) -> str:
        forms = Counter(shape.form for shape in self.shapes)
        return ", ".join(counted(count, form) for form, count in (forms + self.unread).most_common())


@dataclass(frozen=True)
class Anchor:
    """Ties a local grid to the earth: its point `design` lies at `reference` in `crs`.

    `north_deg` is the direction of that system's north, clockwise from the drawing's y axis.
    """

    design: Point
    reference: Point
    crs: str
    north_deg: float


@dataclass(kw_only=True)
class Drawing:
    """`title` names the format in messages. `unit_m` is the length of a unit, where the file states it.

    `about` may give the airport's `name`, `codes`, `attribution` and `elevation_m`.
    """

    title: str
    layers: list[Layer]
    unit_m: float | None = None
    anchor: Anchor | None = None
    about: Mapping[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
