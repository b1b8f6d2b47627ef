"""Saving the scenario, or a part of it in a file of its own."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from taxigui.errors import InputError
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.events_csv import write_events
from taxigui.formats.procedures_csv import write_procedures
from taxigui.formats.rules_toml import write_rules
from taxigui.formats.scenario_file import SUFFIX, write_scenario_file
from taxigui.formats.schedules import write_flights
from taxigui.gui.dialogs.messages import Choice, ask_to_save, report
from taxigui.gui.dialogs.save_path import ask_save_path
from taxigui.gui.preferences import remember_files
from taxigui.gui.state.workspace import Workspace
from taxigui.loading import save_inputs


class Saver:
    """Only a scenario file is written over unasked: most others are not in the form that taxigui writes."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        self.folder = Path.cwd()
        self._workspace, self._document, self._parent = workspace, workspace.document, parent

    def save(self) -> bool:
        return self.save_as(self._document.sources.scenario_file)

    def save_as(self, path: Path | None = None) -> bool:
        document = self._document
        name = Path(
            document.sources.scenario_file or document.sources.schedule_name.split(", ")[0] or "scenario"
        ).stem
        if path := self._write("Save scenario", name + SUFFIX, self._write_scenario, path):
            document.mark_saved(replace(document.sources, scenario_file=path))
            remember_files((path,))
        return path is not None

    def save_airport(self) -> None:
        if network := self._document.inputs.network:
            self._write("Save airport", "network.json", partial(write_network, network))

    def save_drawing(self, name: str) -> None:
        from taxigui.formats.airports.layers.writing import write_drawing  # seldom needed

        if network := self._document.inputs.network:
            self._write("Save airport", name, partial(write_drawing, network))

    def save_flights(self) -> None:
        self._write("Save flights", "flights.csv", partial(write_flights, self._document.inputs.flights))

    def save_events(self) -> None:
        self._write("Save events", "events.csv", partial(write_events, self._document.inputs.events))

    def save_procedures(self) -> None:
        if network := self._document.inputs.network:
            self._write("Save procedures", "procedures.csv", partial(write_procedures, network.procedures))

    def save_rules(self) -> None:
        self._write("Save rules", "rules.toml", partial(write_rules, self._document.inputs.rules))

    def may_discard(self, parts: Sequence[str] | None = None) -> bool:
        """Ask about unsaved changes to these parts, or to any. False if the user would rather go back."""
        parts = parts and [*parts, *["alternatives"] * ("airport" in parts)]  # they go with the airport
        unsaved = [part for part in self._document.unsaved_parts if parts is None or part in (*parts, "plan")]
        choice = ask_to_save(self._parent, unsaved) if unsaved else Choice.Discard
        return choice == Choice.Discard or (choice == Choice.Save and self.save())

    def export_inputs(self) -> None:
        how = "simulated" if self._workspace.simulation.shown else "planned"
        outcome, title = self._workspace.exportable, f"Export inputs as {how}"
        if outcome is None:
            return
        if chosen := QFileDialog.getExistingDirectory(self._parent, title, str(self.folder)):
            # A new folder, so that no network.json or flights.csv is replaced unseen.
            folders = (Path(chosen, f"{how}-inputs-{number}") for number in itertools.count(1))
            folder = next(folder for folder in folders if not folder.exists())
            self._write(title, "", partial(save_inputs, outcome.scenario), folder)

    def _write_scenario(self, path: Path) -> None:
        write_scenario_file(self._document.content(), path)

    def _write(
        self, title: str, name: str, write: Callable[[Path], None], path: Path | None = None
    ) -> Path | None:
        if (path := path or ask_save_path(self._parent, title, self.folder, name)) is None:
            return None
        try:
            write(path)
        except InputError as error:
            report(self._parent, f"{title} failed.", error)
            return None
        self.folder = path.parent
        self._workspace.announced.emit(f"Wrote {path}")
        return path
