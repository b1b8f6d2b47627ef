"""Wake separation tables, in seconds."""

from collections.abc import Mapping

WakeTable = Mapping[str, Mapping[str, float]]


def faa_wake() -> WakeTable:
    classes = ("small", "large", "b757", "heavy", "super")
    behind = {"super": 180, "heavy": 120}
    table = {leader: dict.fromkeys(classes, behind.get(leader, 60)) for leader in classes}
    table["b757"]["small"] = 120
    return table
