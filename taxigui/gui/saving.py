"""Saving edits and exporting plans."""

import itertools
from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from taxigui.errors import InputError
from taxigui.formats.loading import save_inputs
from taxigui.formats.rules_toml import write_rules
from taxigui.formats.schedules import write_flights
from taxigui.gui.dialogs.messages import Choice, ask_to_save, report
from taxigui.gui.state.document import SAVED_PARTS
from taxigui.gui.state.workspace import Workspace

_FILTERS = {".csv": "CSV (*.csv)", ".toml": "TOML (*.toml)"}


class Saver:
    """Opened files are never written over unasked: most are not in the form that taxigui writes."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        self.folder = Path.cwd()
        self._workspace, self._document, self._parent = workspace, workspace.document, parent
        self._paths: dict[str, Path] = {}
        self._document.opened.connect(self._paths.clear)

    def save_changes(self, parts: Iterable[str] = SAVED_PARTS) -> bool:
        unsaved = [part for part in parts if part in self._document.unsaved_parts]
        return all(self.save(part, self._paths.get(part)) for part in unsaved)

    def save(self, part: str, path: Path | None = None) -> bool:
        inputs = self._document.inputs
        if part == "flights":
            path = self._write(
                "Save flights", "flights.csv", lambda to: write_flights(inputs.flights, to), path
            )
        else:
            path = self._write("Save rules", "rules.toml", lambda to: write_rules(inputs.rules, to), path)
        if path:
            self._paths[part] = path
            self._document.mark_saved(part)
        return path is not None

    def may_discard(self, parts: Iterable[str] = SAVED_PARTS) -> bool:
        """Ask about unsaved edits to these parts. False if the user would rather go back."""
        unsaved = [part for part in parts if part in self._document.unsaved_parts]
        choice = ask_to_save(self._parent, unsaved) if unsaved else Choice.Discard
        return choice == Choice.Discard or (choice == Choice.Save and self.save_changes(unsaved))

    def export_plan(self) -> None:
        def write(path: Path) -> None:
            assert self._document.outcome is not None
            self._document.outcome.result.plan.to_csv(path)  # a solve may have bettered it meanwhile

        if self._document.has_current_plan:
            self._write("Export schedule CSV", "plan.csv", write)

    def export_inputs(self) -> None:
        outcome, title = self._document.outcome, "Export inputs as planned"
        if outcome is None or not self._document.has_current_plan:
            return
        if chosen := QFileDialog.getExistingDirectory(self._parent, title, str(self.folder)):
            # A new folder, so that no network.json or flights.csv is replaced unseen.
            folders = (Path(chosen, f"planned-inputs-{number}") for number in itertools.count(1))
            folder = next(folder for folder in folders if not folder.exists())
            self._write(title, "", lambda to: save_inputs(outcome.scenario, to), folder)

    def _write(
        self, title: str, name: str, write: Callable[[Path], None], path: Path | None = None
    ) -> Path | None:
        if (path := path or self._ask_path(title, name)) is None:
            return None
        try:
            write(path)
        except InputError as error:
            report(self._parent, f"{title} failed.", error)
            return None
        self.folder = path.parent
        self._workspace.announced.emit(f"Wrote {path}")
        return path

    def _ask_path(self, title: str, name: str) -> Path | None:
        suffix = Path(name).suffix
        dialog = QFileDialog(self._parent, title, str(self.folder), _FILTERS.get(suffix, ""))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(name)
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        return path
