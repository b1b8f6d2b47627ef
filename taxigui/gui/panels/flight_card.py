"""The selected flight's card, over the map: its clearance, its times, and why it waits."""

from collections.abc import Iterable, Iterator
from html import escape
from urllib.parse import unquote

from PySide6.QtCore import QEvent, QObject, QRect, Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QFrame, QHBoxLayout, QTextBrowser, QVBoxLayout, QWidget

from taxigui.analysis.circumstances import circumstances
from taxigui.analysis.clearance import clearance
from taxigui.analysis.flight_times import flight_times
from taxigui.analysis.lateness import worst_miss
from taxigui.analysis.waits import ExplainedWait, in_order, iter_waits, joined
from taxigui.gui.panels.card_figures import assumed_type, link, slot_and_fuel, times_table, unsafe_parts
from taxigui.gui.state.gradual import Gradual
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.icons import icon_button
from taxigui.gui.widgets.text import plain_label
from taxigui.model import Plan
from taxigui.model.result import BASELINES
from taxigui.model.times import day_clock, duration

_Explained = tuple[CheckedPlan, str, list[ExplainedWait]]
_LETTERS, _MARGIN_PX, _FOOT_PX = 52, 8, 30
_STYLE = "p { margin: 0 0 6px 0 } table { margin: 6px 0 } a { text-decoration: none; white-space: nowrap }"
_SIDE_BY_SIDE = (
    "<table width='100%'><tr><td width='50%' style='padding-right: 12px'>{}</td>"
    "<td width='50%' style='padding-left: 12px'>{}</td></tr></table>"
)
_SHARE_OF_TWO_MAPS = 0.33  # of their height
_IN_TURN = "It keeps its turn: first come, first served."
_SETTLE_MS = 60  # a run of selections or plans is explained once


class FlightCard(QFrame):
    def __init__(self, workspace: Workspace, over: QWidget) -> None:
        super().__init__(over)
        self.setObjectName("card")
        self.hide()
        self._workspace, self._over = workspace, over
        self._explained: _Explained | None = None
        self.title = plain_label(bold=True)
        self.close_button = icon_button(
            "close", "Select nothing", lambda: workspace.selection.select(""), workspace.theme
        )
        self.body = QTextBrowser(openLinks=False)
        self.body.setFrameShape(QFrame.Shape.NoFrame)
        self.body.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.body.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.body.setAccessibleName("Selected flight")
        self._ruler = QTextDocument(self)  # measures the text; PySide never frees a clone of the body's
        head, column = QHBoxLayout(), QVBoxLayout(self)
        head.setContentsMargins(4, 0, 0, 0)
        head.addWidget(self.title, 1)
        head.addWidget(self.close_button)
        column.setContentsMargins(6, 4, 4, 4)
        column.setSpacing(0)
        column.addLayout(head)
        column.addWidget(self.body)
        self._work = Gradual(self)
        self._work.finished.connect(self._take)
        self.body.anchorClicked.connect(self._follow)
        over.installEventFilter(self)
        for signal in (
            workspace.selection.changed,
            workspace.document.changed,
            workspace.shown_changed,
            workspace.theme.changed,
        ):
            signal.connect(self._show)

    @property
    def is_working(self) -> bool:
        return self._work.is_running

    @property
    def reach(self) -> QRect:
        """The part of the map that it may grow to cover. Two maps are too narrow to pan clear of it."""
        if len(self._workspace.on_maps) > 1:
            return QRect()
        return QRect(self.x() - 2 * _MARGIN_PX, 0, self.width() + 3 * _MARGIN_PX, self.height() + 120)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self.isVisible():
            self._place()
        return False

    def event(self, event: QEvent) -> bool:
        """Swallow the clicks and wheel turns that the card does not use, so that the map gets none."""
        is_known = super().event(event)
        if event.isPointerEvent():
            event.accept()
            return True
        return is_known

    def _selected(self) -> tuple[CheckedPlan, str] | None:
        outcome, flight = self._workspace.shown, self._workspace.selection.flight
        return (outcome, flight) if outcome and flight in outcome.result.plan.movement else None

    def _show(self) -> None:
        selected, theme = self._selected(), self._workspace.theme
        self.setVisible(selected is not None)
        self._work.stop()
        if selected is None:
            return
        (outcome, name), known = selected, self._explained
        flight, days = outcome.scenario.flight[name], self._workspace.simulation.shown
        self.title.setText(" · ".join(filter(None, (name, flight.kind, flight.type, flight.wake_class))))
        if days:
            from taxigui.gui.panels.day_card import day_parts  # it loads part of the simulator

            columns = [_paragraphs(day_parts(day, name, theme, is_brief=len(days) > 1)) for day in days]
        else:
            columns = [_paragraphs(self._plan_parts(outcome, name))]
        style = f"#card {{ background: {theme.paper}; border: 1px solid {theme.border}; border-radius: 5px }}"
        if style != self.styleSheet():
            self.setStyleSheet(style)
        scrolled = self.body.verticalScrollBar().value() if known and known[1] == name else 0
        head = f"<style>{_STYLE} a {{ color: {theme.accent} }}</style>"
        html = head + (columns[0] if len(columns) == 1 else _SIDE_BY_SIDE.format(*columns))
        self.body.setHtml(html)
        self._ruler.setHtml(html)
        self._place()
        self.body.verticalScrollBar().setValue(scrolled)

    def _plan_parts(self, outcome: CheckedPlan, name: str) -> list[str]:
        known, theme = self._explained, self._workspace.theme
        if not (known and known[0] is outcome and known[1] == name):
            self._work.start(self._explanation(outcome, name), _SETTLE_MS)
        scenario, movement = outcome.scenario, outcome.result.plan.movement[name]
        times = flight_times(scenario, Plan((movement,)))[name]
        flight, timing, parts = times.flight, outcome.timings[name], []
        if self._workspace.document.is_outdated:
            parts.append(f"<b style='color: {theme.warning}'>This plan is outdated.</b>")
        parts += unsafe_parts(outcome, name, "plan", theme.problem)
        if miss := worst_miss(scenario, movement):
            late = f"It {miss.verb} {duration(miss.by_s)} after {miss.limit}."
            parts.append(f"<b style='color: {theme.problem}'>{late}</b>")
        parts += [
            f"{escape(clearance(scenario, movement))}.",
            times_table(times, timing, theme.muted),
            slot_and_fuel(times),
        ]
        parts += filter(None, [assumed_type(flight, scenario.rules, theme.unit("m"))])
        parts += filter(None, [escape(" ".join(circumstances(scenario, flight, timing.quickest)))])
        if timing.closure_s >= 1:
            parts.append(f"Closed taxiways add {duration(timing.closure_s)} to its quickest route.")
        if known and known[1] == name:
            reasons = [_reason(wait, outcome.result.method) for wait in known[2]]
            parts += ["<b>Why it waits</b>", *reasons] if reasons else ["It loses no time to other traffic."]
        else:
            parts.append("…")
        return parts

    def _explanation(self, outcome: CheckedPlan, name: str) -> Iterator[_Explained | None]:
        found = []
        for wait in iter_waits(outcome.scenario, outcome.result.plan, name, outcome.timings[name].quickest):
            found += [wait] if wait else []
            yield None
        yield outcome, name, joined(in_order(found))

    def _take(self, explained: _Explained) -> None:
        self._explained = explained
        self._show()

    def _place(self) -> None:
        maps = max(1, len(self._workspace.on_maps))
        width = self.fontMetrics().averageCharWidth() * _LETTERS
        width = min(width if maps == 1 else 3 * width, self._over.width() - 2 * _MARGIN_PX)
        self._ruler.setDefaultFont(self.body.font())
        self._ruler.setTextWidth(width - 14)
        wanted = round(self._ruler.size().height()) + self.close_button.sizeHint().height() + 14
        room = self._over.height() - _MARGIN_PX - _FOOT_PX
        height, policy = (
            min(wanted, room if maps == 1 else round(room * _SHARE_OF_TWO_MAPS)),
            Qt.ScrollBarPolicy,
        )
        self.body.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if height < wanted else policy.ScrollBarAlwaysOff
        )
        left, top = self._over.width() - width - _MARGIN_PX, _MARGIN_PX
        if maps > 1:  # each day's column lies on its own map
            left, top = (self._over.width() - width) // 2, self._over.height() - _FOOT_PX - height
        self.setGeometry(left, top, width, height)

    def _follow(self, url: QUrl) -> None:
        time_s, _, flight = url.toString(QUrl.ComponentFormattingOption.FullyEncoded).partition("/")
        self._workspace.clock.seek(float(time_s))
        if flight:
            self._workspace.selection.select(unquote(flight))


def _paragraphs(parts: Iterable[str]) -> str:
    return "".join(part if part.startswith("<table") else f"<p>{part}</p>" for part in parts)


def _reason(wait: ExplainedWait, method: str) -> str:
    """The time leads to the wait, and the other flight's name to that flight."""
    clashes = {clash.flight: clash for clash in (wait.undelayed, wait.cause) if clash}
    others = ", ".join(link(f"Show {name}", clash.time_s, name) for name, clash in clashes.items() if name)
    why = _IN_TURN if method in BASELINES and not clashes and wait.kind != "deice" else wait.why
    return f"{link(day_clock(wait.start_s), wait.start_s)} {escape(wait.what)} {escape(why)} {others}"
