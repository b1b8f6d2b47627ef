"""What the study has found so far. Each new result brings its tab to the front."""

from collections.abc import Iterator

from PySide6.QtWidgets import QTabWidget

from taxigui.gui.records.pages import ChartPage, TextPage
from taxigui.gui.records.study import RecordsStudy
from taxigui.gui.records.tasks import Judged
from taxigui.gui.widgets.theme import Theme
from taxigui.studies.calibration import showing
from taxigui.studies.stress.findings import Table

_KINDS = (
    "Open BTS on-time data, a table of movements with off-block, take-off, landing and in-block times, "
    "or ground tracks with time, aircraft, latitude and longitude."
)


class RecordsTabs(QTabWidget):
    def __init__(self, study: RecordsStudy, theme: Theme) -> None:
        super().__init__()
        self._study, self._shown = study, (study.contents, study.fit, study.judged)
        self.notes, self.fit, self.figures, self.charts = TextPage(), TextPage(), TextPage(), ChartPage(theme)
        for title, page in {"Records": self.notes, "Fit": self.fit, "Validation": self.figures}.items():
            self.addTab(page, title)
        self.addTab(self.charts, "Charts")
        self._fill()
        study.changed.connect(self._follow)

    def _follow(self) -> None:
        before, study = self._shown, self._study
        self._shown = (study.contents, study.fit, study.judged)
        changes = [new is not old for new, old in zip(self._shown, before, strict=True)]
        if any(changes):
            self._fill()
        for page, (is_changed, new) in enumerate(zip(changes, self._shown, strict=True)):
            if is_changed and new:
                self.setCurrentIndex(page)

    def _fill(self) -> None:
        contents, fit, judged = self._shown
        self.notes.fill(contents.notices if contents else [_KINDS])
        self.fit.fill([fit.table(), *fit.findings(), *fit.notices] if fit else ["Nothing is fitted yet."])
        self.figures.fill(_figures(judged) if judged else ["No day is validated yet."])
        self.charts.fill(list(showing.charts(judged.found)) if judged else [])


def _figures(judged: Judged) -> Iterator[Table | str]:
    found = judged.found
    yield from (f"Warning: {warning}" for warning in found.warnings)
    yield showing.overall_table(found)
    yield from (showing.PREDICTORS, *showing.findings(found))
    if judged.saved:
        yield judged.saved.table()
        yield judged.saved.verdict
    yield from (showing.runway_table(found), showing.hour_table(found))
    yield from found.notices
