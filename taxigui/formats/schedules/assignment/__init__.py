"""Filling in blank stands and runways, the same way every time."""

from taxigui.formats.schedules.assignment.assigning import assign, choose_flow

__all__ = ["assign", "choose_flow"]
