import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPixmap

from taxigui.gui.map.labels import LabelSpace, LabelStyle

BOUNDS, MIDDLE, STYLE = QRectF(0, 0, 200, 200), QPointF(100, 100), LabelStyle("black")
ABOVE, BELOW = (0, -1), (0, 1)


@pytest.fixture
def painter(qapp):
    picture = QPixmap(200, 200)
    with QPainter(picture) as painter:
        yield painter


def test_a_label_takes_the_first_free_side_or_is_left_out(painter):
    space = LabelSpace(painter, BOUNDS)
    assert [space.put("A1", STYLE, MIDDLE, [ABOVE, BELOW], gap=4) for _ in range(3)] == [ABOVE, BELOW, None]
    assert space.put("A2", STYLE, QPointF(100, 2), [ABOVE, BELOW]) == BELOW


def test_labels_beneath_are_covered_only_as_a_last_resort(painter):
    beneath = LabelSpace(painter, BOUNDS)
    beneath.put("G1", STYLE, MIDDLE, [ABOVE], gap=4)
    space = LabelSpace(painter, BOUNDS, beneath)
    assert [space.put("A1", STYLE, MIDDLE, [ABOVE, BELOW], gap=4) for _ in range(2)] == [BELOW, ABOVE]
