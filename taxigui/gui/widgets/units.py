"""Lengths and speeds as the user likes to read them. Files always hold metres and seconds."""

from typing import NamedTuple


class DisplayUnit(NamedTuple):
    """`size` is in metres and seconds."""

    name: str
    size: float = 1.0

    def written(self, value: float) -> str:
        return f"{value / self.size:,.0f} {self.name}"


_AVIATION = {
    "m": DisplayUnit("ft", 0.3048),
    "m/s": DisplayUnit("kt", 1852 / 3600),
    "m/s²": DisplayUnit("kt/s", 1852 / 3600),
}


def unit(metric: str, in_feet: bool) -> DisplayUnit:
    return _AVIATION[metric] if in_feet and metric in _AVIATION else DisplayUnit(metric)
