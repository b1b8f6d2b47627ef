"""The physical quantities that calibration may change, and the range of each."""

from dataclasses import dataclass, replace

from taxigui.model import DEPARTURE, Rules
from taxigui.model.realism import FASTEST_TAXI_MPS
from taxigui.model.wake import WakeTable, with_least

_HURRYING_MPS = 10


@dataclass(frozen=True)
class Parameter:
    """`doubt` is how far from the starting value an airport may be expected to lie."""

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
        return float(getattr(rules.realistic, self.key))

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
        return replace(rules, realistic=replace(rules.realistic, **{self.key: value}))

    def start(self, rules: Rules) -> float:
        """Rules that set no limit to a speed say nothing of it, so it starts from the middle of its range."""
        is_unset = self.unit == "m/s" and self.of(rules) >= FASTEST_TAXI_MPS
        return (self.low + self.high) / 2 if is_unset else self.within(self.of(rules))

    def within(self, value: float) -> float:
        return min(self.high, max(self.low, value))

    def linear(self, value: float) -> float:
        """Taxi times are nearly linear in a time and in a pace, which is 1 / speed. Its own inverse."""
        return 1 / value if self.unit == "m/s" else value


def _least(table: WakeTable) -> float:
    return min(min(row.values()) for row in table.values())


TAXI_SPEED = Parameter("max_speed_mps", "Taxi speed", "m/s", 6, 14, 2)
APRON_SPEED = Parameter("apron_speed_mps", "Apron speed", "m/s", 2, 5, 1.5)
TURN_SPEED = Parameter("turn_speed_mps", "Turning speed", "m/s", 3, 6.5, 1)
PUSHBACK = Parameter("pushback_s", "Pushback", "s", 40, 240, 40)
ENGINE_START = Parameter("engine_start_s", "Tug release and engine start", "s", 30, 420, 90)
DOCKING = Parameter("docking_s", "Creeping onto the stand", "s", 0, 180, 50)
SPACING = Parameter("takeoff_spacing_s", "Spacing of take-offs", "s", 45, 110, 15)
BRAKING = Parameter("landing_braking_mps2", "Hardest braking on landing", "m/s²", 1.4, 2.6, 0.3)
USUAL_BRAKING = Parameter("usual_braking_mps2", "Usual braking on landing", "m/s²", 0.8, 2.2, 0.3)
# These set an unimpeded time, which needs no simulation.
OF_MOTION = (TAXI_SPEED, APRON_SPEED, TURN_SPEED, PUSHBACK, ENGINE_START, DOCKING)
SIMULATED = (*OF_MOTION, SPACING)
PARAMETERS = (*SIMULATED, BRAKING, USUAL_BRAKING)
