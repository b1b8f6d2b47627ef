"""Simulating the document in the background."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from taxigui.gui.state.day import DayChoice, SimulatedDay
from taxigui.gui.state.document import Document
from taxigui.gui.state.inputs import CheckedPlan, Inputs
from taxigui.gui.state.jobs import BackgroundJob
from taxigui.gui.tasks.simulating import SimulationProgress, simulated
from taxigui.gui.tasks.standby import Standby


class SimulationState(QObject):
    """It holds one day, or two to be watched side by side. `choices` are those that `start` will make.

    Days belong to their inputs: an edit takes them off the map, and only Undo brings them back.
    """

    state_changed = Signal()
    shown_changed = Signal()
    progressed = Signal()
    failed = Signal(object)

    def __init__(
        self, document: Document, rehearse: Callable[[CheckedPlan], Iterator[None]], parent: QObject
    ) -> None:
        super().__init__(parent)
        self.choices: tuple[DayChoice, ...] = (DayChoice(),)
        self.stage = SimulationProgress("")
        self.shown: tuple[SimulatedDay, ...] = ()
        self._document, self._rehearse = document, rehearse
        self._standby = Standby()  # its own worker remembers the routes, which makes a second draw quick
        self.job = BackgroundJob(self, self._standby, skips=False, digest=self._made_ready, plans=True)
        self._days: tuple[SimulatedDay, ...] = ()
        self._inputs: Inputs | None = None
        self._coming: dict[DayChoice, SimulatedDay | None] = {}
        self._shows_next = False
        self.job.progressed.connect(self._take)
        self.job.finished.connect(self._finish)
        self.job.failed.connect(self.failed)
        self.job.running_changed.connect(self.state_changed)
        document.about_to_change.connect(self._put_away)
        document.inputs_changed.connect(self.state_changed)
        document.opened.connect(self._forget)

    @property
    def days(self) -> tuple[SimulatedDay, ...]:
        return () if self.is_outdated else self._days

    @property
    def is_outdated(self) -> bool:
        return bool(self._days) and self._inputs != self._document.inputs

    @property
    def obstacle(self) -> str:
        """Why nothing can be simulated, if so."""
        inputs = self._document.inputs
        if not inputs.flights_to_plan:
            return "There are no flights to simulate."
        if not inputs.rules.is_realistic:
            return "The simulator needs the realistic profile. The Rules tab has the switch."
        return ""

    def start(self) -> None:
        """Simulate the chosen days, except those that are in hand."""
        if self.obstacle:
            return
        self.job.stop()
        held = {day.choice: day for day in self.days}
        self._coming, self._shows_next = {choice: held.get(choice) for choice in self.choices}, True
        if missing := [choice for choice, day in self._coming.items() if day is None]:
            self.stage = SimulationProgress("Starting the simulator")
            self.job.start(simulated, self._document.inputs, missing)
        else:
            self._finish()

    def keep(self, days: Iterable[SimulatedDay]) -> None:
        """Take these as the days of the inputs as they are."""
        self._days, self._inputs = tuple(days), self._document.inputs

    def show(self, is_shown: bool) -> None:
        """Put the days on the map, or the plan. That holds too for a day that is being simulated."""
        self._shows_next = is_shown
        if list(map(id, days := self.days if is_shown else ())) != list(map(id, self.shown)):
            self.shown = days
            self.shown_changed.emit()
        self.state_changed.emit()

    def close(self) -> None:
        self.job.stop()
        self._standby.close()

    def _made_ready(
        self, news: SimulationProgress | SimulatedDay
    ) -> Generator[None, None, SimulationProgress | SimulatedDay]:
        if isinstance(news, SimulatedDay):
            network = self._document.inputs.network or news.scenario.network
            news = replace(news, scenario=replace(news.scenario, network=network))
            yield
            yield from self._rehearse(news)
        return news

    def _take(self, news: SimulationProgress | SimulatedDay) -> None:
        if isinstance(news, SimulatedDay):
            self._coming[news.choice] = news
        else:
            self.stage = news
            self.progressed.emit()

    def _finish(self) -> None:
        self.keep(filter(None, self._coming.values()))
        self._coming = {}
        self.show(self._shows_next)

    def _put_away(self) -> None:
        self.job.stop()
        self.show(False)

    def _forget(self) -> None:
        self._days, self._coming = (), {}
        self._standby.close()
