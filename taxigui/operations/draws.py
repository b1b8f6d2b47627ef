"""What is left to chance in a simulated day, and each flight's own draws."""

import hashlib
import math
import struct
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from statistics import NormalDist

from taxigui.errors import raise_if_any
from taxigui.model import Flight, Rules
from taxigui.model.realism import FASTEST_TAXI_MPS, RANGES
from taxigui.model.validation import number_problems

_NORMAL = NormalDist()
_WIDEST = 2.5  # standard deviations
# No pilot is quicker than this, as a share of the usual time.
_QUICKEST_PACE, _QUICKEST_PUSH, _QUICKEST_START = 1 / 1.2, 0.7, 0.4
# Lateness is lognormal from the earliest that a flight can be: that, its median from there, and its spread.
_DEPARTURE_LATENESS, _ARRIVAL_LATENESS = (-300.0, 330.0, 1.1), (-1200.0, 1140.0, 0.5)


@dataclass(frozen=True, slots=True)
class Pilot:
    """One flight's draws. `pace`, `pushback` and `engine_start` multiply the usual times.

    `exit` is from 0 to 1, and picks among the exits by their shares. `margin_s` is a departure's reaction to
    its clearance, or what an arrival is spaced by beyond the least gap.
    """

    late_s: float = 0.0
    pace: float = 1.0
    pushback: float = 1.0
    engine_start: float = 1.0
    exit: float = 0.0
    margin_s: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Chance:
    """How much flights differ. Each spread is the standard deviation of a logarithm, about the usual time.

    `punctuality` scales how early or late flights are ready; 0 is on time.
    """

    punctuality: float = 1.0
    pace_spread: float = 0.12
    pushback_spread: float = 0.2
    engine_start_spread: float = 0.35
    margin_spread: float = 0.4
    has_exits: bool = True

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    def pilot(self, flight: Flight, rules: Rules, seed: int, draw: int) -> Pilot:
        """It depends on the seed, the draw and the flight's id alone."""
        digest = hashlib.blake2b(f"{seed} {draw} {flight.id}".encode(), digest_size=24).digest()
        way_off, *shares = ((word + 0.5) / 2**32 for word in struct.unpack("<6I", digest))
        late, pace, push, start, margin = (max(-_WIDEST, min(_WIDEST, _NORMAL.inv_cdf(s))) for s in shares)
        earliest_s, median_s, spread = _ARRIVAL_LATENESS if flight.is_arrival else _DEPARTURE_LATENESS
        usual_s = rules.realistic.spacing_margin_s if flight.is_arrival else rules.realistic.reaction_s
        return Pilot(
            self.punctuality * (earliest_s + median_s * math.exp(spread * late)),
            max(_QUICKEST_PACE, _factor(self.pace_spread, pace)),
            max(_QUICKEST_PUSH, _factor(self.pushback_spread, push)),
            max(_QUICKEST_START, _factor(self.engine_start_spread, start)),
            way_off if self.has_exits else 0.0,
            usual_s * _factor(self.margin_spread, margin),
        )

    def limits(self, rules: Rules) -> Rules:
        """The rules that a draw is checked by. Their speeds and times are the quickest pilot's."""
        realism, faster = rules.realistic, 1.0
        if self.pace_spread:
            sharpest = RANGES["acceleration_mps2"][1] / realism.acceleration_mps2
            faster = min(1 / _QUICKEST_PACE, FASTEST_TAXI_MPS / rules.max_speed_mps, sharpest)
        pushback_s = realism.pushback_s * (_QUICKEST_PUSH if self.pushback_spread else 1)
        quickest = replace(
            realism,
            pushback_s=max(RANGES["pushback_s"][0], pushback_s),
            engine_start_s=realism.engine_start_s * (_QUICKEST_START if self.engine_start_spread else 1),
            acceleration_mps2=min(RANGES["acceleration_mps2"][1], realism.acceleration_mps2 * faster),
            apron_speed_mps=min(FASTEST_TAXI_MPS, realism.apron_speed_mps * faster),
            taxiway_speed_mps=min(FASTEST_TAXI_MPS, realism.taxiway_speed_mps * faster),
        )
        top_mps = min(FASTEST_TAXI_MPS, rules.max_speed_mps * faster)
        return replace(rules, max_speed_mps=top_mps, realistic=quickest)

    def _problems(self) -> Iterator[str]:
        for field in fields(self):
            if field.name != "has_exits":
                most = 10 if field.name == "punctuality" else 1
                yield from number_problems(field.name, getattr(self, field.name), 0, most)


TYPICAL = Chance(
    punctuality=0, pace_spread=0, pushback_spread=0, engine_start_spread=0, margin_spread=0, has_exits=False
)


def _factor(spread: float, deviations: float) -> float:
    """Its mean is 1."""
    return math.exp(spread * deviations - spread**2 / 2)
