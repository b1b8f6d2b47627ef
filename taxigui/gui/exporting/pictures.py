"""The map as a PNG, and the animation as a GIF. Neither needs a display."""

import io
import math
import sys
from collections.abc import Iterator

import numpy as np
from PIL import GifImagePlugin, Image, PngImagePlugin
from PySide6.QtCore import QRectF
from PySide6.QtGui import QGuiApplication, QImage

from taxigui.exports.shot import FRAME_MS, Shot
from taxigui.files import PathLike, write_bytes
from taxigui.gui.map.picture import MapPicture
from taxigui.gui.widgets.theme import Theme
from taxigui.model import Result, Scenario

_PALETTE_SAMPLES = 6
_UNCHANGED = 255  # the palette's one transparent entry


def write_map(scenario: Scenario, result: Result, path: PathLike, shot: Shot) -> None:
    picture = _picture(scenario, result, shot)
    notes, content = PngImagePlugin.PngInfo(), io.BytesIO()
    if credit := scenario.network.attribution:
        notes.add_text("Copyright", credit)
    _pillow(picture.at(_start_s(picture, shot), shot.selected)).save(content, "PNG", pnginfo=notes)
    write_bytes(path, content.getvalue())


def write_animation(scenario: Scenario, result: Result, path: PathLike, shot: Shot) -> Iterator[float]:
    """Yields the share that is done, and writes the file at the end.

    Frames are encoded one by one, since Pillow's `save` would keep them all in memory.
    """
    picture = _picture(scenario, result, shot)
    first_s, last_s = picture.traffic.span
    start_s = _start_s(picture, shot)
    if shot.time_s is None:
        start_s = max(first_s, min(start_s, last_s - shot.duration_s))
    count = math.floor(max(0, min(shot.duration_s, last_s - start_s)) / shot.step_s) + 1

    def frame(number: float) -> Image.Image:
        return _pillow(picture.at(start_s + number * shot.step_s, shot.selected))

    samples = np.vstack([np.asarray(frame(n)) for n in np.linspace(0, count - 1, _PALETTE_SAMPLES)])
    palette = Image.fromarray(samples).quantize(_UNCHANGED, Image.Quantize.FASTOCTREE)
    parts: list[bytes] = []
    before = None
    for number in range(count):
        image = frame(number).quantize(palette=palette, dither=Image.Dither.NONE)
        now = np.asarray(image)
        if before is None:
            about = {"loop": 0, "comment": scenario.network.attribution, "optimize": False}
            parts += GifImagePlugin.getheader(image, info=about)[0]
            parts += GifImagePlugin.getdata(image, duration=FRAME_MS, disposal=1)
        else:
            image.frombytes(np.where(now == before, np.uint8(_UNCHANGED), now).tobytes())
            parts += GifImagePlugin.getdata(image, duration=FRAME_MS, disposal=1, transparency=_UNCHANGED)
        before = now
        yield (number + 1) / count
    write_bytes(path, b"".join([*parts, b";"]))


def _picture(scenario: Scenario, result: Result, shot: Shot) -> MapPicture:
    if QGuiApplication.instance() is None:
        # Windows and macOS always have a display, and their offscreen platform has no fonts.
        QGuiApplication(
            ["taxigui", *([] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"])]
        )
    theme, area = Theme("dark" if shot.is_dark else "light"), QRectF(*shot.area) if shot.area else None
    theme.in_feet = shot.in_feet
    return MapPicture(scenario, result.plan, shot.size, theme=theme, area=area, pixel_ratio=shot.pixel_ratio)


def _start_s(picture: MapPicture, shot: Shot) -> float:
    return picture.traffic.first_busy_s() if shot.time_s is None else shot.time_s


def _pillow(image: QImage) -> Image.Image:
    image = image.convertToFormat(QImage.Format.Format_RGB888)
    size = (image.width(), image.height())
    return Image.frombytes("RGB", size, bytes(image.constBits()), "raw", "RGB", image.bytesPerLine())
