"""This package assigns the stands and runways that a schedule leaves blank, the same way every time."""

from taxigui.assignment.assigning import assign

__all__ = ["assign"]
