"""Models the landing and take-off rolls, each at a constant acceleration."""

import math
from dataclasses import dataclass

from taxigui.model.aircraft import AircraftType

# From crossing the threshold to touching down.
FLARE_S = 6.0
_LOST_IN_FLARE_MPS = 3.0
_LIFT_OFF_RATIO = 1.12  # to the approach speed
_USUAL_ROLL_SHARE = 0.65  # of the runway needed at full weight
_LONGER_PER_M = 0.07 / 300  # of elevation
_HARDEST_MPS2 = 2.7
_SLOWEST_FLYING_MPS = 32.0
SHORTEST_ROLL_M = 200.0


@dataclass(frozen=True, slots=True)
class Roll:
    distance_m: float
    from_mps: float
    to_mps: float

    @property
    def seconds(self) -> float:
        return 2 * self.distance_m / (self.from_mps + self.to_mps)

    @property
    def rate_mps2(self) -> float:
        return (self.to_mps - self.from_mps) / self.seconds if self.distance_m else 0.0

    def passing_s(self, distance_m: float) -> float:
        """Return the time at which the roll is this far along. Past its end, it keeps its last speed."""
        if distance_m <= 0:
            return 0.0
        if distance_m >= self.distance_m:
            return self.seconds + (distance_m - self.distance_m) / self.to_mps
        speed = math.sqrt(self.from_mps**2 + 2 * self.rate_mps2 * distance_m)
        return 2 * distance_m / (self.from_mps + speed)


def braking_m(aircraft: AircraftType, exit_mps: float, braking_mps2: float) -> float:
    return max(SHORTEST_ROLL_M, (_touchdown_mps(aircraft) ** 2 - exit_mps**2) / (2 * braking_mps2))


def landing(aircraft: AircraftType, distance_m: float, exit_mps: float) -> Roll:
    """Return the landing roll that slows the aircraft to the exit's speed over this distance.

    On a runway too short for the type, the aircraft is taken to be light enough to land more slowly.
    """
    distance_m = max(distance_m, SHORTEST_ROLL_M)
    most = math.sqrt(exit_mps**2 + 2 * _HARDEST_MPS2 * distance_m)
    return Roll(distance_m, min(_touchdown_mps(aircraft), most), exit_mps)


def take_off_length_m(aircraft: AircraftType, elevation_m: float | None) -> float:
    """Return the runway length that the type needs at full weight, in the thinner air at this elevation."""
    return aircraft.takeoff_m * (1 + _LONGER_PER_M * max(0.0, elevation_m or 0.0))


def take_off(aircraft: AircraftType, available_m: float, elevation_m: float | None = None) -> Roll:
    """Return the type's take-off roll on a runway with this length available.

    On a runway too short for the type, the aircraft is taken to be light enough to lift off sooner.
    """
    usual_m = _USUAL_ROLL_SHARE * take_off_length_m(aircraft, elevation_m)
    distance_m = max(SHORTEST_ROLL_M, min(usual_m, available_m))
    wanted = max(_SLOWEST_FLYING_MPS, _LIFT_OFF_RATIO * aircraft.approach_mps)
    return Roll(distance_m, 0.0, min(wanted, math.sqrt(2 * _HARDEST_MPS2 * distance_m)))


def _touchdown_mps(aircraft: AircraftType) -> float:
    return max(_SLOWEST_FLYING_MPS, aircraft.approach_mps - _LOST_IN_FLARE_MPS)
