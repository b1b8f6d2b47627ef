"""The map as a PNG, and the animation as a GIF or a video. None needs a display."""

import io
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from PIL import GifImagePlugin, Image, PngImagePlugin
from PySide6.QtCore import QRectF
from PySide6.QtGui import QGuiApplication

from taxigui.exports.shot import GIF_FRAME_MS, SIDES_PX, Shot
from taxigui.exports.video import write_video
from taxigui.files import PathLike, write_bytes
from taxigui.gui.exporting.recording import rgb_of
from taxigui.gui.map.picture import MapPicture, SideBySide
from taxigui.gui.state.day import SimulatedDay
from taxigui.gui.widgets.theme import Theme
from taxigui.model import Result, Scenario

Picture = MapPicture | SideBySide
_PALETTE_SAMPLES = 6
_UNCHANGED = 255  # the palette's one transparent entry


def write_map(scenario: Scenario, result: Result, path: PathLike, shot: Shot) -> None:
    save_map(_picture(scenario, result, shot), scenario.network.attribution, path, shot)


def save_map(picture: Picture, credit: str, path: PathLike, shot: Shot) -> None:
    notes, content = PngImagePlugin.PngInfo(), io.BytesIO()
    if credit:
        notes.add_text("Copyright", credit)
    image = Image.fromarray(rgb_of(picture.at(_start_s(picture, shot), shot.selected)))
    image.save(content, "PNG", pnginfo=notes)
    write_bytes(path, content.getvalue())


def write_animation(scenario: Scenario, result: Result, path: PathLike, shot: Shot) -> Iterator[float]:
    """Yields the share that is done, and writes the file at the end."""
    return save_animation(_picture(scenario, result, shot), scenario.network.attribution, path, shot)


def picture_of_days(days: Sequence[SimulatedDay], shot: Shot) -> Picture:
    """Set the days' maps side by side, sharing the shot's width."""
    each = replace(shot, size=(max(SIDES_PX[0], shot.size[0] // len(days)), shot.size[1]))
    return SideBySide([_picture(day.scenario, day.result, each, day) for day in days])


def save_animation(picture: Picture, credit: str, path: PathLike, shot: Shot) -> Iterator[float]:
    first_s, last_s = picture.traffic.span
    start_s = _start_s(picture, shot)
    if shot.time_s is None:
        start_s = max(first_s, min(start_s, last_s - shot.duration_s))
    times_s = shot.frame_times(start_s, last_s)

    def frame(time_s: float) -> np.ndarray:
        return rgb_of(picture.at(time_s, shot.selected))

    if shot.is_video:
        writing = write_video(map(frame, times_s), path, credit)
    else:
        writing = _write_gif(frame, times_s, path, credit)
    return (done / len(times_s) for done in writing)


def _write_gif(
    frame: Callable[[float], np.ndarray], times_s: list[float], path: PathLike, credit: str
) -> Iterator[int]:
    """Write a GIF, yielding after each frame.

    Frames are encoded one by one, since Pillow's `save` would keep them all in memory.
    """
    samples = np.vstack([frame(time_s) for time_s in np.linspace(times_s[0], times_s[-1], _PALETTE_SAMPLES)])
    palette = Image.fromarray(samples).quantize(_UNCHANGED, Image.Quantize.FASTOCTREE)
    parts: list[bytes] = []
    before = None
    for done, time_s in enumerate(times_s, 1):
        image = Image.fromarray(frame(time_s)).quantize(palette=palette, dither=Image.Dither.NONE)
        now = np.asarray(image)
        if before is None:
            about = {"loop": 0, "comment": credit, "optimize": False}
            parts += GifImagePlugin.getheader(image, info=about)[0]
            parts += GifImagePlugin.getdata(image, duration=GIF_FRAME_MS, disposal=1)
        else:
            image.frombytes(np.where(now == before, np.uint8(_UNCHANGED), now).tobytes())
            parts += GifImagePlugin.getdata(image, duration=GIF_FRAME_MS, disposal=1, transparency=_UNCHANGED)
        before = now
        yield done
    write_bytes(path, b"".join([*parts, b";"]))


def _picture(scenario: Scenario, result: Result, shot: Shot, day: SimulatedDay | None = None) -> MapPicture:
    if QGuiApplication.instance() is None:
        # Windows and macOS always have a display, and their offscreen platform has no fonts.
        QGuiApplication(
            ["taxigui", *([] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"])]
        )
    theme, area = Theme("dark" if shot.is_dark else "light"), QRectF(*shot.area) if shot.area else None
    theme.in_feet = shot.in_feet
    return MapPicture(
        scenario, result.plan, shot.size, theme=theme, area=area, pixel_ratio=shot.pixel_ratio, day=day
    )


def _start_s(picture: Picture, shot: Shot) -> float:
    return picture.traffic.first_busy_s() if shot.time_s is None else shot.time_s
