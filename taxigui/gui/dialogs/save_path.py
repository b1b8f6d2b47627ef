"""Asking for the name of a file to write."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget


def ask_save_path(parent: QWidget, title: str, folder: Path, name: str) -> Path | None:
    """The suffix of `name` sets the filter, and is added to a name typed without one."""
    suffix = Path(name).suffix
    dialog = QFileDialog(parent, title, str(folder), f"{suffix[1:].upper()} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(name)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path
