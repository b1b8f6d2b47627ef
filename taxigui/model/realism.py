"""What the realistic profile adds to the rules. docs/realistic.md gives each default's source."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final

from taxigui.errors import raise_if_any
from taxigui.model.validation import number_problems

CLASSIC: Final = "classic"
REALISTIC: Final = "realistic"
PROFILES = (CLASSIC, REALISTIC)
WEATHERS = ("visual", "instrument")
FASTEST_TAXI_MPS = 15
RANGES = {
    "pushback_s": (20, 600),
    "engine_start_s": (0, 1200),
    "line_up_s": (0, 120),
    "reaction_s": (0, 120),
    "spacing_margin_s": (0, 120),
    "docking_s": (0, 600),
    "apron_speed_mps": (1.5, FASTEST_TAXI_MPS),
    "taxiway_speed_mps": (4, FASTEST_TAXI_MPS),
    "acceleration_mps2": (0.2, 0.75),
    "turn_speed_mps": (2, 6.5),
    "landing_braking_mps2": (1, 3),
    "usual_braking_mps2": (0.5, 3),
    "rapid_exit_mps": (8, 20),
    "wing_clearance_m": (0, 50),
    "trail_gap_m": (0, 200),
    "final_approach_m": (0, 20_000),
    "instrument_speed_mps": (4, 15),
    "tow_speed_mps": (2, 10),
    "same_fix_s": (0, 1800),
    "assumed_courses": (1, 12),
    "deice_s": (30, 3600),
    "deice_wide_s": (30, 3600),
    "holdover_s": (300, 14_400),
    "single_engine_share": (0, 1),
    "engine_warm_up_s": (0, 1200),
    "ground_power_share": (0, 1),
    "apron_charge": (0, 10),
    "counterflow_charge": (0, 10),
    "unseen_charge": (0, 10),
    "turn_charge_s": (0, 600),
    "intersection_charge_s": (0, 3600),
    "long_roll_charge_s": (0, 3600),
    "runway_entry_charge_s": (0, 3600),
}


@dataclass(frozen=True, kw_only=True)
class Realism:
    """The charges price a route that a controller would not choose, in seconds of taxiing.

    The first three are shares of the time on such links. The others are for each 90° of turning, for a
    take-off from an intersection, for each 100 m that a landing rolls past where usual braking would have it
    turn off, and for each runway entered.
    """

    pushback_s: float = 67
    engine_start_s: float = 146
    line_up_s: float = 2
    reaction_s: float = 8
    spacing_margin_s: float = 12
    docking_s: float = 0
    apron_speed_mps: float = FASTEST_TAXI_MPS
    taxiway_speed_mps: float = FASTEST_TAXI_MPS
    acceleration_mps2: float = 0.5
    turn_speed_mps: float = 6
    landing_braking_mps2: float = 2.3
    usual_braking_mps2: float = 1.5
    rapid_exit_mps: float = 20
    wing_clearance_m: float = 7.5
    trail_gap_m: float = 25
    final_approach_m: float = 3704
    instrument_speed_mps: float = 8
    tow_speed_mps: float = 4
    same_fix_s: float = 120
    assumed_courses: float = 2
    deice_s: float = 300
    deice_wide_s: float = 600
    holdover_s: float = 1500
    single_engine_share: float = 0
    engine_warm_up_s: float = 180
    ground_power_share: float = 0
    apron_charge: float = 0.5
    counterflow_charge: float = 0.2
    unseen_charge: float = 1
    turn_charge_s: float = 10
    intersection_charge_s: float = 120
    long_roll_charge_s: float = 20
    runway_entry_charge_s: float = 120

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    def _problems(self) -> Iterator[str]:
        for key, span in RANGES.items():
            yield from number_problems(f"realistic.{key}", getattr(self, key), *span)
        if isinstance(self.assumed_courses, float) and self.assumed_courses % 1 > 0:
            yield f"realistic.assumed_courses must be a whole number, not {self.assumed_courses}"
