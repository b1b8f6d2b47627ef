"""The offer to tow long stays off the stands that are needed."""

from dataclasses import replace

from PySide6.QtWidgets import QVBoxLayout, QWidget

from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.text import plain_label
from taxigui.messages import TOW_OFFER, counted


class TowOffer(QWidget):
    """It shows only while the plan's notices make the offer."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.text, self.accept = plain_label(wrap=True), action(self, "Tow &long stays", self._tow)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.text)
        column.addWidget(button(self.accept))
        self._document.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        outcome = self._document.outcome if self._document.has_current_plan else None
        offers = [notice for notice in (outcome.scenario.notices if outcome else ()) if TOW_OFFER in notice]
        self.text.setText("".join(offers).removesuffix(TOW_OFFER))
        self.accept.setEnabled(bool(offers))
        self.setVisible(bool(offers))

    def _tow(self) -> None:
        from taxigui.assignment.tows import long_stays  # late, since its libraries would slow start-up

        if outcome := self._document.outcome:
            inputs, tows = (
                self._document.inputs,
                [tow for stay in long_stays(outcome.scenario) for tow in stay.tows],
            )
            self._document.edit("Tow long stays", replace(inputs, flights=(*inputs.flights, *tows)))
            if self._workspace.planner.follows_edits:  # the plan in hand has the stays in the wrong order
                self._workspace.planner.solve()
            self._workspace.announced.emit(f"Added {counted(len(tows), 'tow')} to the flights.")
