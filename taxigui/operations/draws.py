"""What is left to chance in a simulated day, and each flight's own draws."""

import hashlib
import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import NamedTuple

from taxigui.errors import raise_if_any
from taxigui.model import Flight, Rules
from taxigui.model.airlines import airline_of
from taxigui.model.realism import FASTEST_TAXI_MPS, RANGES
from taxigui.model.validation import number_problems

_NORMAL = NormalDist()
_WIDEST = 2.5  # standard deviations
# No pilot is quicker than this, as a share of the usual time.
QUICKEST_PACE, _QUICKEST_PUSH, _QUICKEST_START = 1 / 1.2, 0.7, 0.4
# Lateness is lognormal from the earliest that a flight can be: that, its median from there, and its spread.
_DEPARTURE_LATENESS, _ARRIVAL_LATENESS = (-300.0, 330.0, 1.1), (-1200.0, 1140.0, 0.5)
SHORTEST_WAIT_S = 10.0


class Luck(NamedTuple):
    """Where a flight falls in each distribution, from 0 to 1."""

    exit: float
    late: float
    pace: float
    pushback: float
    engine_start: float
    margin: float
    wait: float

    @classmethod
    def of(cls, name: str, seed: int, draw: int) -> "Luck":
        digest = hashlib.blake2b(f"{seed} {draw} {name}".encode(), digest_size=28).digest()
        return cls(*((word + 0.5) / 2**32 for word in struct.unpack("<7I", digest)))


@dataclass(frozen=True, slots=True)
class Pilot:
    """One flight's draws. `pace`, `pushback` and `engine_start` multiply the usual times.

    `exit` is from 0 to 1, and picks among the exits by their shares. `margin_s` is a departure's reaction to
    its clearance, or what an arrival is spaced by beyond the least gap. A departure stands for
    `off_block_wait_s` before it asks to push, and an arrival for `parking_wait_s` before it is in-block.
    """

    late_s: float = 0.0
    pace: float = 1.0
    pushback: float = 1.0
    engine_start: float = 1.0
    exit: float = 0.0
    margin_s: float = 0.0
    off_block_wait_s: float = 0.0
    parking_wait_s: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Chance:
    """What is drawn. The spreads and the waits are the airport's own, in `Rules.operations`.

    `punctuality` scales how early or late flights are ready; 0 is on time. Unless `pilots_differ`, each keeps
    the rules' own times, takes the usual exit and has no wait, as in a plan.
    """

    punctuality: float = 1.0
    pilots_differ: bool = True

    def __post_init__(self) -> None:
        raise_if_any(number_problems("punctuality", self.punctuality, 0, 10))

    def pilot(self, flight: Flight, rules: Rules, seed: int, draw: int) -> Pilot:
        """It depends on the seed, the draw and the flight's id alone."""
        return self.pilot_with(Luck.of(flight.id, seed, draw), flight, rules)

    def pilot_with(self, luck: Luck, flight: Flight, rules: Rules) -> Pilot:
        late, pace, push, start, margin, wait = deviations(luck[1:])
        earliest_s, median_s, spread = _ARRIVAL_LATENESS if flight.is_arrival else _DEPARTURE_LATENESS
        late_s = self.punctuality * (earliest_s + median_s * math.exp(spread * late))
        usual_s = rules.realistic.spacing_margin_s if flight.is_arrival else rules.realistic.reaction_s
        if not self.pilots_differ:
            return Pilot(late_s, margin_s=usual_s)
        own = rules.operations
        mean_s, wait_spread = own.wait(flight.is_departure, airline_of(flight))
        wait_s = mean_s * _factor(wait_spread, wait)
        wait_s *= wait_s >= SHORTEST_WAIT_S
        return Pilot(
            late_s,
            max(QUICKEST_PACE, _factor(own.pace_spread, pace)),
            max(_QUICKEST_PUSH, _factor(own.pushback_spread, push)),
            max(_QUICKEST_START, _factor(own.engine_start_spread, start)),
            luck.exit,
            usual_s * _factor(own.margin_spread, margin),
            wait_s * flight.is_departure,
            wait_s * flight.is_arrival,
        )

    def limits(self, rules: Rules) -> Rules:
        """The rules that a draw is checked by. Their speeds and times are the quickest pilot's."""
        if not self.pilots_differ:
            return rules
        realism, own, faster = rules.realistic, rules.operations, 1.0
        if own.pace_spread:
            sharpest = RANGES["acceleration_mps2"][1] / realism.acceleration_mps2
            faster = min(1 / QUICKEST_PACE, FASTEST_TAXI_MPS / rules.max_speed_mps, sharpest)
        pushback_s = realism.pushback_s * (_QUICKEST_PUSH if own.pushback_spread else 1)
        quickest = replace(
            realism,
            pushback_s=max(RANGES["pushback_s"][0], pushback_s),
            engine_start_s=realism.engine_start_s * (_QUICKEST_START if own.engine_start_spread else 1),
            acceleration_mps2=min(RANGES["acceleration_mps2"][1], realism.acceleration_mps2 * faster),
            apron_speed_mps=min(FASTEST_TAXI_MPS, realism.apron_speed_mps * faster),
            taxiway_speed_mps=min(FASTEST_TAXI_MPS, realism.taxiway_speed_mps * faster),
        )
        top_mps = min(FASTEST_TAXI_MPS, rules.max_speed_mps * faster)
        return replace(rules, max_speed_mps=top_mps, realistic=quickest)


TYPICAL = Chance(punctuality=0, pilots_differ=False)


def deviations(shares: Sequence[float]) -> list[float]:
    """Of a normal distribution whose far tails are cut off."""
    return [max(-_WIDEST, min(_WIDEST, _NORMAL.inv_cdf(share))) for share in shares]


def _factor(spread: float, deviation: float) -> float:
    """Its mean is 1, but for the tails that are cut off."""
    return math.exp(spread * deviation - spread**2 / 2)
