"""Filling in blank stands and runways, the same way every time."""

from taxigui.assignment.assigning import assign

__all__ = ["assign"]
