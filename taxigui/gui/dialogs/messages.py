"""Message boxes."""

from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from taxigui.errors import InputError
from taxigui.gui.log import log
from taxigui.gui.widgets.text import for_window
from taxigui.messages import counted

_SHOWN_PROBLEMS = 8
Choice = QMessageBox.StandardButton


def report(parent: QWidget, headline: str, error: BaseException) -> None:
    """Show an error to the user.

    Bad input is told in full, as far as it fits. A fault of ours goes under Details and to the log.
    """
    is_input = isinstance(error, InputError)
    lines = (
        [*map(for_window, error.problems)]
        if isinstance(error, InputError)
        else str(error).strip().splitlines()
    )
    shown = lines[:_SHOWN_PROBLEMS] if is_input else lines[-1:]
    if is_input and len(lines) > len(shown):
        shown.append(f"… and {len(lines) - len(shown):,} more, under Show Details.")
    logged = None if is_input else log(headline, str(error))
    box = _box(parent, "\n".join([headline, "", *shown, *([f"\nLogged in {logged}"] if logged else [])]))
    if lines != shown:
        box.setDetailedText("\n".join(lines))
    box.exec()
    box.deleteLater()


def warn(parent: QWidget, text: str) -> None:
    box = _box(parent, for_window(text))
    box.exec()
    box.deleteLater()


def ask_to_save(parent: QWidget, parts: list[str]) -> Choice:
    named = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
    box = _box(parent, f"Save your changes to the {named}?")
    box.setStandardButtons(Choice.Save | Choice.Discard | Choice.Cancel)
    box.setDefaultButton(Choice.Save)
    choice = Choice(box.exec())
    box.deleteLater()
    return choice


def ask_to_add(parent: QWidget, name: str, held: int) -> bool | None:
    """Whether a schedule joins the flights that are open, or replaces them. None for neither."""
    box = _box(parent, f"Add {name} to the {counted(held, 'flight')} already open, or replace them?")
    box.setIcon(QMessageBox.Icon.Question)
    box.setStandardButtons(Choice.Yes | Choice.No | Choice.Cancel)
    box.button(Choice.Yes).setText("&Add")
    box.button(Choice.No).setText("&Replace")
    box.setDefaultButton(Choice.Yes)
    choice = Choice(box.exec())
    box.deleteLater()
    return {Choice.Yes: True, Choice.No: False}.get(choice)


def ask_to_recover(parent: QWidget, saved_at: float) -> Choice:
    when = f"{datetime.fromtimestamp(saved_at):%d %B at %H:%M}".lstrip("0")
    box = _box(parent, f"taxigui was interrupted with unsaved work, from {when}. Recover it?")
    box.setStandardButtons(Choice.Open | Choice.Discard | Choice.Cancel)
    box.button(Choice.Open).setText("&Recover")
    box.button(Choice.Discard).setText("&Discard")
    box.button(Choice.Cancel).setText("&Later")
    box.setDefaultButton(Choice.Open)
    choice = Choice(box.exec())
    box.deleteLater()
    return choice


def _box(parent: QWidget, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, "taxigui", text, Choice.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box
