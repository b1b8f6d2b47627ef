"""Defines the violations that the checker reports."""

from dataclasses import dataclass

from taxigui.model.times import clock

# Plans may be written to 0.01 s, so the difference of two times may be off by that much.
TOLERANCE_S = 0.0101
_NAMES = (
    "route",
    "window",
    "speed",
    "node",
    "link",
    "distance",
    "wake",
    "occupancy",
    "crossing",
    "stand",
    "slot",
    "fairness",
    "closure",
    "de-icing",
    "procedure",
)


@dataclass(frozen=True)
class Violation:
    """One breach of a rule, with its flights, place, time and cause. `rule` is a number from 1 to 15."""

    rule: int
    flights: tuple[str, ...]
    place: str
    time_s: float
    cause: str

    @property
    def rule_name(self) -> str:
        return _NAMES[self.rule - 1]

    def __str__(self) -> str:
        return (
            f"rule {self.rule} ({self.rule_name}): {' and '.join(self.flights)} at {self.place}, "
            f"{clock(self.time_s)} ({self.time_s:.2f} s): {self.cause}"
        )
