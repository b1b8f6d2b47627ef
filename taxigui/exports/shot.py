"""What a picture or an animation of the map shows."""

from collections.abc import Iterator
from dataclasses import dataclass

from taxigui.errors import InputError, raise_if_any
from taxigui.model.validation import number_problems

FRAME_MS = 80
MOST_FRAMES = 4500
SPEEDS = (1, 3600)


@dataclass(frozen=True, kw_only=True)
class Shot:
    """With no `time_s` a busy moment is taken, and with no `area` (x, y, width, height) the whole airport.

    An animation covers `duration_s` of the plan, `speed` times faster than life.
    """

    time_s: float | None = None
    duration_s: float = 600
    speed: float = 30
    size: tuple[int, int] = (1280, 800)
    pixel_ratio: float = 1
    area: tuple[float, float, float, float] | None = None
    selected: str = ""
    is_dark: bool = False
    in_feet: bool = False

    def __post_init__(self) -> None:
        raise_if_any(self._problems())
        if (frames := self.duration_s / self.step_s) > MOST_FRAMES:
            raise InputError(
                f"the animation would have {frames:,.0f} frames, and {MOST_FRAMES:,} is the most; "
                "shorten it or raise its speed"
            )

    @property
    def step_s(self) -> float:
        return self.speed * FRAME_MS / 1000

    def _problems(self) -> Iterator[str]:
        yield from number_problems("the duration", self.duration_s, 1, 1e7)
        yield from number_problems("the speed", self.speed, *SPEEDS)
        for name, pixels in zip(("width", "height"), self.size, strict=True):
            yield from number_problems(f"the picture's {name}", pixels, 100, 8000)
