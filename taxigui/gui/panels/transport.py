"""The time slider and its buttons: a view of the clock."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from taxigui.errors import InputError
from taxigui.gui.panels.slider import STEP_S, SliderMark, TimeSlider, events_of
from taxigui.gui.panels.time_scale import TimeScale
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.icons import icon
from taxigui.gui.widgets.text import typed_time
from taxigui.model.times import day_clock

_SPEEDS = (1, 2, 5, 10, 20, 60, 120, 300)


class Transport(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._clock = workspace, workspace.clock
        self._events: list[SliderMark] = []
        self._visited: SliderMark | None = None
        self.play = action(self, "&Play or pause", self._clock.toggle, "Space")
        self.back = action(self, f"Step &back {STEP_S} s", lambda: self._clock.step(-STEP_S), ",")
        self.forward = action(self, f"Step &forward {STEP_S} s", lambda: self._clock.step(STEP_S), ".")
        self.previous_event = action(self, "Pre&vious event", partial(self._jump, backwards=True), "[")
        self.next_event = action(self, "&Next event", self._jump, "]")
        self.next_crossing = action(self, "Next c&rossing", partial(self._jump, "crossing"), "Ctrl+J")
        self.next_late = action(self, "Next missed &limit", partial(self._jump, "late"), "Ctrl+L")
        self.time = QLineEdit(alignment=Qt.AlignmentFlag.AlignCenter)
        self.time.setAccessibleName("Time")
        self.time.setToolTip("Type a time to go there, such as 17:30 or 01:15 +1d (Ctrl+Shift+T)")
        self.time.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.time.editingFinished.connect(self._go_to_typed)
        self.time.textEdited.connect(self._clock.pause)
        self.go_to = action(self, "Go to a ti&me", self._start_typing, "Ctrl+Shift+T")
        self.slider = TimeSlider(workspace.theme)
        self.speed = QComboBox()
        self.speed.setToolTip("Playback speed")
        for speed in _SPEEDS:
            self.speed.addItem(f"{speed}×", speed)
        self.speed.setCurrentIndex(self.speed.findData(round(self._clock.speed)))
        self._late_button = button(self.next_late)

        row = QHBoxLayout(self)
        row.setContentsMargins(8, 1, 8, 0)
        for each in (self.previous_event, self.back, self.play, self.forward, self.next_event):
            row.addWidget(button(each, flat=True))
        row.setSpacing(3)
        for widget in (self.time, self.slider, self.speed, button(self.next_crossing), self._late_button):
            row.addWidget(widget)

        self.slider.valueChanged.connect(lambda place: self._clock.seek(self.slider.scale.time_s(place)))
        self.slider.event_chosen.connect(self._visit)
        self.speed.currentIndexChanged.connect(self._set_speed)
        self._clock.moved.connect(self._show_time)
        self._clock.state_changed.connect(self._show_state)
        workspace.theme.changed.connect(self._show_state)
        workspace.shown_changed.connect(self._take_plan)
        self._take_plan()

    def _set_speed(self) -> None:
        self._clock.speed = self.speed.currentData()

    def _show_time(self) -> None:
        if not self.time.isModified() and (text := day_clock(self._clock.time_s)) != self.time.text():
            self.time.setText(text)
        self.slider.show_time(self._clock.time_s)

    def _start_typing(self) -> None:
        self._clock.pause()
        self.time.setFocus()
        self.time.selectAll()

    def _go_to_typed(self) -> None:
        is_typed, clock = self.time.isModified(), self._clock
        self.time.setModified(False)
        self.time.clearFocus()  # so that Space plays again
        try:
            time_s = typed_time(self.time.text()) if is_typed else clock.time_s
            if not clock.start_s - 60 <= time_s <= clock.end_s + 60:
                raise InputError(f"the plan runs from {day_clock(clock.start_s)} to {day_clock(clock.end_s)}")
        except InputError as error:
            self._workspace.announced.emit(f"The clock was not moved: {error}.")
            time_s = clock.time_s
        clock.seek(time_s)

    def _take_plan(self) -> None:
        outcome = self._workspace.shown
        self._events = events_of(outcome) if outcome else []
        self.slider.set_events(self._events)
        span = self._clock.start_s, self._clock.end_s
        scale = TimeScale(*span, outcome.traffic.shown_s) if outcome else TimeScale()
        self.slider.set_scale(scale)
        longest = max(map(day_clock, scale.span), key=len)  # fixed, so that a frame needs no layout
        self.time.setFixedWidth(self.time.fontMetrics().horizontalAdvance(longest) + 20)
        for control in (self.play, self.back, self.forward, self.slider, self.time, self.go_to):
            control.setEnabled(outcome is not None)
        for jump in (self.previous_event, self.next_event):
            jump.setEnabled(bool(self._events))
        self.next_crossing.setEnabled(bool(outcome and outcome.crossings))
        self.next_late.setEnabled(bool(outcome and outcome.result.late))
        self._late_button.setVisible(self.next_late.isEnabled())
        self._show_state()

    def _show_state(self) -> None:
        for each, name in (
            (self.play, "pause" if self._clock.is_playing else "play"),
            (self.back, "back"),
            (self.forward, "forward"),
            (self.previous_event, "previous"),
            (self.next_event, "next"),
        ):
            each.setIcon(icon(name, self._workspace.theme.text))
        self._show_time()

    def _jump(self, kind: str = "", *, backwards: bool = False) -> None:
        """Go to the next event.

        After the last event comes the first. Events at one instant are visited in turn.
        """
        events = [event for event in self._events if kind in ("", event.kind)]
        now, visited = self._clock.time_s, self._visited
        here = visited if visited and visited.time_s == now else SliderMark(now, "", "", "")
        if backwards:
            self._visit(next((event for event in reversed(events) if event < here), events[-1]))
        else:
            self._visit(next((event for event in events if event > here), events[0]))

    def _visit(self, event: SliderMark) -> None:
        self._visited = event
        self._clock.seek(event.time_s)
        self._workspace.selection.select(event.flight)
        self._workspace.announced.emit(str(event))
