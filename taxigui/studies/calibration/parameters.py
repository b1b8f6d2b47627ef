"""Defines the physical parameters that calibration may change, and the range of each."""

from dataclasses import dataclass, replace

from taxigui.model import DEPARTURE, Rules
from taxigui.model.operations import RANGES as OPERATIONS
from taxigui.model.realism import FASTEST_TAXI_MPS
from taxigui.model.wake import WakeTable, with_least

_HURRYING_MPS = 10


@dataclass(frozen=True)
class Parameter:
    """Describes one rule that calibration may fit, with its bounds.

    `doubt` is how far from the starting value an airport may be expected to lie.
    """

    key: str
    title: str
    unit: str
    low: float
    high: float
    doubt: float

    def of(self, rules: Rules) -> float:
        if self is SPACING:
            least = _least(rules.least_wake_s(DEPARTURE))
            return least if least >= self.low else _least(rules.departure_wake_s)  # a preset's usual time
        if self is TAXI_SPEED:
            return float(min(rules.max_speed_mps, rules.realistic.taxiway_speed_mps))
        return float(getattr(getattr(rules, self._table), self.key))

    def put(self, rules: Rules, value: float) -> Rules:
        if self is SPACING:  # the wake table's least time is the spacing where no wake counts
            least = _least(before := rules.least_wake_s(DEPARTURE))
            table = {
                leader: {follower: value if s == least else max(s, value) for follower, s in row.items()}
                for leader, row in before.items()
            }
            return replace(
                rules,
                departure_wake_s=with_least(rules.departure_wake_s, table) if rules.is_realistic else table,
            )
        if self is TAXI_SPEED:  # slow taxiing must not slow the crossing and vacating of runways
            fastest = max(value, min(rules.max_speed_mps, _HURRYING_MPS))
            slower = value if value < fastest else FASTEST_TAXI_MPS
            return replace(
                rules, max_speed_mps=fastest, realistic=replace(rules.realistic, taxiway_speed_mps=slower)
            )
        return replace(rules, **{self._table: replace(getattr(rules, self._table), **{self.key: value})})

    def start(self, rules: Rules) -> float:
        """Return the value that the fit starts from. A speed with no limit starts mid-way in its range."""
        is_unset = self.unit == "m/s" and self.of(rules) >= FASTEST_TAXI_MPS
        return (self.low + self.high) / 2 if is_unset else self.within(self.of(rules))

    def within(self, value: float) -> float:
        return min(self.high, max(self.low, value))

    def rounded(self, value: float) -> float:
        return self.within(round(value, 0 if self.unit == "s" else 2))

    @property
    def heading(self) -> str:
        return f"{self.title}, {self.unit}" if self.unit else self.title

    @property
    def _table(self) -> str:
        return "operations" if self.key in OPERATIONS else "realistic"


def _least(table: WakeTable) -> float:
    return min(min(row.values()) for row in table.values())


TAXI_SPEED = Parameter("max_speed_mps", "Taxi speed", "m/s", 6, 14, 1.5)
APRON_SPEED = Parameter("apron_speed_mps", "Apron speed", "m/s", 3, 8, 1.2)
TURN_SPEED = Parameter("turn_speed_mps", "Turning speed", "m/s", 3, 6.5, 1)
PUSHBACK = Parameter("pushback_s", "Pushback", "s", 45, 150, 10)
ENGINE_START = Parameter("engine_start_s", "Tug release and engine start", "s", 60, 240, 20)
DOCKING = Parameter("docking_s", "Creeping onto the stand", "s", 0, 60, 20)
PACE_SPREAD = Parameter("pace_spread", "Spread of pilots' pace", "", 0.04, 0.25, 0.03)
OFF_BLOCK_WAIT = Parameter("off_block_wait_s", "Wait at the stand after off-block", "s", 0, 1200, 240)
OFF_BLOCK_SPREAD = Parameter("off_block_wait_spread", "Spread of the wait at the stand", "", 0.3, 1.5, 0.3)
PARKING_WAIT = Parameter("parking_wait_s", "Wait to park", "s", 0, 400, 60)
PARKING_SPREAD = Parameter("parking_wait_spread", "Spread of the wait to park", "", 0.3, 1.6, 0.3)
REACTION = Parameter("reaction_s", "Reaction to a take-off clearance", "s", 2, 25, 8)
SPACING = Parameter("takeoff_spacing_s", "Spacing of take-offs", "s", 45, 110, 15)
UNRECORDED = Parameter("unrecorded_share", "Omitted flights for each recorded", "", 0, 1, 0.25)
LANDING_MARGIN = Parameter("spacing_margin_s", "Margin between landings", "s", 0, 30, 8)
BRAKING = Parameter("landing_braking_mps2", "Hardest braking on landing", "m/s²", 1.4, 2.6, 0.3)
USUAL_BRAKING = Parameter("usual_braking_mps2", "Usual braking on landing", "m/s²", 0.8, 2.2, 0.3)
# These make a flight's time with no other traffic, and those the runways' rate.
UNIMPEDED = (
    *(TAXI_SPEED, APRON_SPEED, PUSHBACK, ENGINE_START, DOCKING, PACE_SPREAD),
    *(OFF_BLOCK_WAIT, OFF_BLOCK_SPREAD, PARKING_WAIT, PARKING_SPREAD),
)
OF_RATE = (REACTION, SPACING, UNRECORDED)
PARAMETERS = (*UNIMPEDED, *OF_RATE, LANDING_MARGIN, TURN_SPEED, BRAKING, USUAL_BRAKING)
