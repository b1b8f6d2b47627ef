from dataclasses import replace

import av
import numpy as np
import pytest
from PIL import Image
from PySide6.QtWidgets import QDialogButtonBox, QProgressDialog, QPushButton

from taxigui import read_plan
from taxigui.gui.exporting.recording import rgb_of
from taxigui.model.times import day_clock


@pytest.fixture
def exporter(solved):
    return solved.window.commands.exporter


def export(user, exporter, name, path, *questions, wait=True):
    with user.answering(*questions, user.naming(path)):
        exporter.actions[name].trigger()
    if wait:
        user.wait_for(lambda: not exporter.is_running)


def animating(user, minutes, speed, **typed):
    def answer(dialog):
        for name, text in typed.items():
            user.type(getattr(dialog, name), str(text), then="Tab")
        user.type(dialog.minutes, str(minutes), then="Tab")
        user.type(dialog.speed, str(speed), then="Tab")
        user.click(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))

    return answer


def coarse(pixels):
    """Grey blocks, in which a shift of a pixel is lost and an aircraft is not."""
    return np.asarray(Image.fromarray(pixels).convert("L").reduce(12), int)[:-1, :50]


def test_the_plan_is_exported_and_a_missing_suffix_is_added(solved, exporter, tmp_path):
    export(solved, exporter, "plan.csv", tmp_path / "mine")
    assert read_plan(tmp_path / "mine.csv").movement.keys() == solved.document.current_plan.movement.keys()
    assert solved.window.statusBar().currentMessage() == f"Wrote {tmp_path / 'mine.csv'}"


def test_the_map_is_the_view_at_twice_its_size(solved, exporter, tmp_path):
    export(solved, exporter, "map.png", tmp_path / "m.png")
    with Image.open(tmp_path / "m.png") as picture:
        assert picture.size == (solved.window.map.viewport().size() * 2).toTuple()


def test_the_animation_covers_the_time_asked_for(solved, exporter, tmp_path):
    solved.clock.seek(solved.clock.start_s)
    export(solved, exporter, "animation.gif", tmp_path / "a.gif", animating(solved, 1, 150))
    with Image.open(tmp_path / "a.gif") as film:
        assert film.n_frames == 6


def test_cancelling_leaves_no_file(solved, exporter, tmp_path):
    solved.clock.seek(solved.clock.start_s)
    export(solved, exporter, "animation.gif", tmp_path / "a.gif", animating(solved, 5, 1), wait=False)
    assert not exporter.actions["plan.csv"].isEnabled()
    solved.click(solved.window.findChild(QProgressDialog).findChild(QPushButton))
    assert not exporter.job.is_running and exporter.actions["plan.csv"].isEnabled()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("name", "codec"), [("video.mp4", "h264"), ("video.webm", "vp9")])
def test_a_video_shows_what_the_window_plays(solved, exporter, tmp_path, name, codec):
    clock, view = solved.clock, solved.window.map.viewport()
    solved.window.views.bare.setChecked(True)  # the map of the command line has no such look
    was_s, start_s = clock.time_s, int(clock.start_s) + 30
    asked = animating(solved, 1, 150, start=day_clock(start_s), width_px=view.width())
    export(solved, exporter, name, tmp_path / name, asked)
    assert clock.time_s == was_s
    with av.open(tmp_path / name) as film:
        assert film.streams.video[0].codec_context.name == codec
        frames = [frame.to_ndarray(format="rgb24") for frame in film.decode(video=0)]
    assert len(frames) == 11
    clock.seek(start_s + 60)
    shown = coarse(rgb_of(view.grab().toImage()))
    first, last = ((abs(coarse(frames[n])[: len(shown)] - shown) > 25).sum() for n in (0, -1))
    assert 4 * last < first


@pytest.mark.parametrize("by_edit", [False, True])
def test_a_video_that_is_cut_short_leaves_the_earlier_file(solved, exporter, tmp_path, by_edit):
    path = tmp_path / "v.mp4"
    solved.clock.seek(was_s := solved.clock.start_s)
    export(solved, exporter, "video.mp4", path, animating(solved, 5, 1, width_px=320), wait=False)
    path.write_text("earlier")
    solved.wait_for(lambda: solved.clock.time_s > was_s)
    if by_edit:
        inputs, solved.workspace.planner.follows_edits = solved.document.inputs, False
        with solved.answering(solved.choosing()):
            solved.document.edit("Remove a flight", replace(inputs, flights=inputs.flights[1:]))
        assert "plan changed" in solved.messages[0]
    else:
        solved.click(solved.window.findChild(QProgressDialog).findChild(QPushButton))
    assert not exporter.is_running and solved.clock.time_s == was_s
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "earlier"


def test_a_start_outside_the_plan_is_refused(solved, exporter):
    def answer(dialog):
        solved.type(dialog.start, "23:59", then="Tab")
        assert "the plan runs from" in dialog.outlook.text()
        assert not dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).isEnabled()
        dialog.reject()

    with solved.answering(answer):
        exporter.actions["video.webm"].trigger()


def test_a_plan_that_is_outdated_by_the_time_its_file_is_named_is_refused(solved, exporter, tmp_path):
    document, solved.workspace.planner.follows_edits = solved.document, False

    def edit_then_name(dialog):
        document.edit("Remove a flight", replace(document.inputs, flights=document.inputs.flights[1:]))
        solved.naming(tmp_path / "r.html")(dialog)

    with solved.answering(edit_then_name, solved.choosing()):
        exporter.actions["report.html"].trigger()
    assert "outdated" in solved.messages[0]
    assert not any(action.isEnabled() for action in exporter.actions.values())
    assert list(tmp_path.iterdir()) == []
