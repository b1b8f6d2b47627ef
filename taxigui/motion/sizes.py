"""Defines the size classes of aircraft, which say how far short of a hold line each stops."""

from typing import NamedTuple

from taxigui.model.aircraft import AircraftType

# Rounding a corner shortens the way to a hold line.
_IN_HAND_M = 5.0


class Size(NamedTuple):
    wingspan_m: float
    length_m: float

    @property
    def reach_m(self) -> float:
        """The distance ahead of its middle, and behind, that a standing aircraft needs clear of runways."""
        return self.length_m / 2 + _IN_HAND_M


# The aerodrome code letters C to F, each with its longest type.
_SIZES = (Size(36, 47), Size(52, 62), Size(65, 76), Size(80, 78))
LARGEST = Size(120, 85)


def size_of(aircraft: AircraftType) -> Size:
    fitting = (s for s in _SIZES if aircraft.wingspan_m <= s.wingspan_m and aircraft.length_m <= s.length_m)
    return next(fitting, LARGEST)
