"""What a picture or an animation of the map shows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from taxigui.errors import InputError, raise_if_any
from taxigui.model.validation import number_problems

GIF_FRAME_MS, VIDEO_FRAME_MS = 80, 40
_MOST_GIF_FRAMES, _MOST_VIDEO_FRAMES = 4500, 45_000
SIDES_PX = (100, 8000)
SPEEDS = (1, 3600)


@dataclass(frozen=True, kw_only=True)
class Shot:
    """With no `time_s` a busy moment is taken, and with no `area` (x, y, width, height) the whole airport.

    An animation covers `duration_s` of the plan, `speed` times faster than life.
    It is a GIF, unless it `is_video`.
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
    is_video: bool = False

    def __post_init__(self) -> None:
        raise_if_any(self._problems())
        if (frames := self.duration_s / self.step_s) > self._most_frames:
            raise InputError(
                f"the animation would have {frames:,.0f} frames, and {self._most_frames:,} is the most; "
                "shorten it or raise its speed"
            )

    @property
    def step_s(self) -> float:
        return self.speed * self._frame_s

    @property
    def longest_s(self) -> float:
        """How long an animation of this kind may play."""
        return self._most_frames * self._frame_s

    @property
    def _frame_s(self) -> float:
        return (VIDEO_FRAME_MS if self.is_video else GIF_FRAME_MS) / 1000

    @property
    def _most_frames(self) -> int:
        return _MOST_VIDEO_FRAMES if self.is_video else _MOST_GIF_FRAMES

    def frame_times(self, start_s: float, last_s: float) -> list[float]:
        """Return each frame's moment, from `start_s` until the duration or the plan is over."""
        steps = math.floor(max(0, min(self.duration_s, last_s - start_s)) / self.step_s + 1e-9)
        return [start_s + number * self.step_s for number in range(steps + 1)]

    def _problems(self) -> Iterator[str]:
        yield from number_problems("the duration", self.duration_s, 1, 1e7)
        yield from number_problems("the speed", self.speed, *SPEEDS)
        for name, pixels in zip(("width", "height"), self.size, strict=True):
            yield from number_problems(f"the picture's {name}", pixels, *SIDES_PX)
