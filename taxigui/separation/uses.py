"""Describes one take-off or landing, as the runway rules see it."""

from dataclasses import dataclass, field
from functools import cached_property

from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.model.aircraft import AircraftType
from taxigui.model.courses import DepartureCourse
from taxigui.motion.rolls import Roll


@dataclass(frozen=True)
class RunwayMoment:
    """One take-off or landing.

    Its *moment* is the start of the take-off roll, or touchdown. It is then `from_m` along its runway.
    """

    end: str
    departs: bool
    wake_class: str
    aircraft: AircraftType = field(repr=False)
    roll: Roll
    from_m: float
    is_instrument: bool
    course: DepartureCourse | None = None

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """The hash, made of numbers alone so that it is the same in each process."""
        course = self.course and (self.course.sector, self.course.bearing_deg or 0, *self.course.fix.encode())
        return hash((*self.end.encode(), self.roll, self.from_m, self.aircraft.length_m, course or 0))

    @property
    def kind(self) -> str:
        return DEPARTURE if self.departs else ARRIVAL

    @property
    def to_m(self) -> float:
        """The distance along the runway at which the aircraft lifts off or turns off."""
        return self.from_m + self.roll.distance_m

    def past_s(self, along_m: float) -> float:
        """Return the time from its moment until the aircraft is this far along the runway.

        A take-off flies straight on, and a landing counts only until it turns off.
        """
        seconds = self.roll.passing_s(along_m - self.from_m)
        return seconds if self.departs else min(seconds, self.roll.seconds)

    def is_airborne_at(self, along_m: float) -> bool:
        return along_m > self.to_m if self.departs else along_m < self.from_m
