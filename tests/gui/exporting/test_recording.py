import sys

import av
import pytest
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from taxigui.exports.shot import Shot
from taxigui.gui.exporting.recording import Recorder, Scene
from taxigui.gui.state.clock import PlaybackClock

SHOT = Shot(time_s=0, duration_s=200, speed=2500, size=(408, 260), is_video=True)


class Swatch(QWidget):
    """One colour channel shows the clock's time."""

    def __init__(self, clock, channel):
        super().__init__()
        self.clock, self.channel = clock, channel
        self.resize(100, 100)

    def paintEvent(self, event):
        with QPainter(self) as painter:
            levels = [round(self.clock.time_s) * (channel == self.channel) for channel in range(3)]
            painter.fillRect(self.rect(), QColor(*levels))


@pytest.fixture
def record(qtbot):
    clock = PlaybackClock()
    clock.set_span(0, 255)
    swatches = [Swatch(clock, 0), Swatch(clock, 1)]
    recorder, scene = Recorder(clock), Scene(swatches)
    swatches[1].resize(50, 50)  # it must still fill its place

    def run(path, until):
        with qtbot.waitSignal(getattr(recorder, until), timeout=30_000) as ended:
            recorder.start(scene, clock, SHOT, path, "© Somebody")
        assert not recorder.is_running
        return ended.args[0]

    return run


@pytest.mark.parametrize("name", ["v.mp4", "v.WEBM"])
def test_two_widgets_are_recorded_side_by_side_on_one_clock(record, tmp_path, name):
    record(tmp_path / name, "finished")
    with av.open(tmp_path / name) as film:
        assert "© Somebody" in film.metadata.values()
        frames = list(film.decode(video=0))
    assert [frame.time for frame in frames] == pytest.approx([0, 0.04, 0.08])
    for frame, level in zip(frames, (0, 100, 200), strict=True):
        pixels = frame.to_ndarray(format="rgb24")
        assert pixels.shape == (260, 408, 3)
        assert [*pixels[180, 180], *pixels[180, 390]] == pytest.approx([level, 0, 0, 0, level, 0], abs=6)


def test_failures_are_explained_and_leave_no_file(record, tmp_path, monkeypatch):
    (tmp_path / "taken.mp4").mkdir()
    assert "cannot be written" in str(record(tmp_path / "taken.mp4", "failed"))
    assert "must end in .mp4 or .webm" in str(record(tmp_path / "v.avi", "failed"))
    monkeypatch.setitem(sys.modules, "av", None)
    assert "needs the package av" in str(record(tmp_path / "v.mp4", "failed"))
    assert [path.name for path in tmp_path.iterdir()] == ["taken.mp4"]
