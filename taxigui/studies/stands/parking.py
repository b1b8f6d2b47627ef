"""Allocates stands through one day, first come, first served, as an apron controller would."""

import heapq
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from taxigui.assignment.stays import GroundStay, ground_stays
from taxigui.assignment.wings import room_m
from taxigui.model import Scenario
from taxigui.operations.allocation import PATIENCE_S
from taxigui.operations.simulator import Draw
from taxigui.studies.stands.supply import StandSupply

# An aircraft is towed no sooner than this after it arrives, and is back this long before it leaves.
SERVICE_S = 2700
LEAST_AWAY_S = 3600
_OTHER_TERMINAL_M, _PER_SPARE_SPAN_M, _MOST_SPARE_M = 2000, 100, 50
# A stand is free this long after an aircraft has begun to leave it.
CLEARING_S = 120


@dataclass(eq=False)
class ParkedStay:
    """Records the stand that one aircraft's stay was given.

    It wanted a stand from `from_s` to `until_s`, and got one after `wait_s`. `stand` is the first that it
    had, as an index into the supply, or -1 if it never had one.
    """

    stay: GroundStay
    from_s: float
    until_s: float
    stand: int = -1
    wait_s: float = 0.0
    tows: int = 0

    @property
    def has_no_stand(self) -> bool:
        """Tell whether no stand of its size came free within the time that a controller would let it wait."""
        return self.stand < 0 or self.wait_s > PATIENCE_S


@dataclass(eq=False)
class _Hold:
    parking: ParkedStay
    stand: int
    until_s: float


def park(scenario: Scenario, supply: StandSupply, draw: Draw) -> list[ParkedStay]:
    """Give a stand to every aircraft of a simulated day, at the block times that it had there."""
    in_block_s = {each.flight.id: each.end_s - each.stand_wait_s for each in draw.flights}
    off_block_s = {each.flight.id: each.start_s for each in draw.flights}
    parkings = []
    for stay in ground_stays(scenario.flights, scenario.rules):
        from_s, until_s = stay.times_s(
            in_block_s[stay.coming.id] if stay.coming else 0.0,
            off_block_s[stay.going.id] if stay.going else 0.0,
        )
        parkings.append(ParkedStay(stay, from_s, max(until_s, from_s + scenario.rules.min_ground_s)))
    _Allocator(scenario, supply, max(in_block_s.values())).serve(parkings)
    return parkings


class _Allocator:
    """Gives each aircraft a stand, in order of time.

    An aircraft takes the first of these that it can have: its own stand, for which it waits a little; another
    at a terminal; one at a terminal that an idle aircraft is towed off; a remote one; and last, whichever
    comes free first.
    """

    def __init__(self, scenario: Scenario, supply: StandSupply, end_s: float) -> None:
        self._supply, self._rules, self._end_s = supply, scenario.rules, end_s
        self._holds: list[_Hold] = []
        self._due: list[tuple[float, float, int, ParkedStay, _Hold | None]] = []
        self._turns = count()

    def serve(self, parkings: Iterable[ParkedStay]) -> None:
        for parking in parkings:
            self._expect(parking, parking.from_s, None)
        while self._due:
            now_s, *_, parking, away = heapq.heappop(self._due)
            self._holds = [hold for hold in self._holds if hold.until_s + CLEARING_S > now_s]
            if away:
                self._bring_back(away, now_s)
            else:
                self._park(parking, now_s)

    def _expect(self, parking: ParkedStay, time_s: float, away: _Hold | None) -> None:
        """Queue an aircraft for a stand. Of those that are due at the same time, the widest goes first."""
        heapq.heappush(self._due, (time_s, -parking.stay.span_m, next(self._turns), parking, away))

    def _park(self, parking: ParkedStay, now_s: float) -> None:
        free_s, is_remote = self._free_s(parking, self._holds), self._supply.is_remote
        is_free, own = free_s <= now_s, self._supply.index.get(parking.stay.flight.stand, -1)
        if own >= 0 and free_s[own] <= now_s + PATIENCE_S:
            stand = own
        elif (stand := self._best(parking, is_free & ~is_remote)) < 0:
            if (stand := self._cleared(parking, now_s)) >= 0:
                free_s[stand] = now_s
            elif (stand := self._best(parking, is_free)) < 0:
                stand = int(free_s.argmin())
        if free_s[stand] > now_s and (now_s == -math.inf or free_s[stand] > self._end_s + PATIENCE_S):
            parking.wait_s = 0.0 if now_s == -math.inf else max(0.0, self._end_s - now_s)
            return
        parking.stand, until_s = stand, parking.until_s
        if free_s[stand] > now_s:
            parking.wait_s = float(free_s[stand] - now_s)
            until_s = max(until_s, free_s[stand] + self._rules.min_ground_s)
        self._holds.append(_Hold(parking, stand, until_s))

    def _cleared(self, parking: ParkedStay, now_s: float) -> int:
        """Tow the idle aircraft that leaves last to a remote stand, if that makes room. Return the stand."""
        is_remote, leaves_s = self._supply.is_remote, parking.until_s
        idle = (
            hold
            for hold in self._holds
            if not is_remote[hold.stand]
            and hold.parking.from_s + hold.parking.wait_s + SERVICE_S <= now_s > -math.inf
            and max(now_s + LEAST_AWAY_S + SERVICE_S, leaves_s) <= hold.until_s
        )
        for hold in sorted(idle, key=lambda hold: -hold.until_s):
            others = [each for each in self._holds if each is not hold]
            if self._free_s(parking, others)[hold.stand] > now_s:
                continue
            if (
                remote := self._best(hold.parking, is_remote & (self._free_s(hold.parking, others) <= now_s))
            ) >= 0:
                stand, hold.stand = hold.stand, remote
                hold.parking.tows += 1
                if hold.until_s < math.inf:
                    self._expect(hold.parking, hold.until_s - SERVICE_S, hold)
                return stand
        return -1

    def _bring_back(self, away: _Hold, now_s: float) -> None:
        """Tow an aircraft back to a terminal stand. If none is free, it boards at its remote stand."""
        free_s = self._free_s(away.parking, [hold for hold in self._holds if hold is not away])
        if (stand := self._best(away.parking, (free_s <= now_s) & ~self._supply.is_remote)) >= 0:
            away.stand = stand
            away.parking.tows += 1

    def _free_s(self, parking: ParkedStay, holds: list[_Hold]) -> NDArray[np.float64]:
        """Return when each stand could take this aircraft: once it is vacant and the wings have clearance."""
        supply, span_m = self._supply, parking.stay.span_m
        free_s = np.where(supply.limits_m >= min(span_m, supply.limits_m.max()), -math.inf, math.inf)
        if holds:
            needed_m = room_m(np.array([hold.parking.stay.span_m for hold in holds]), span_m, self._rules)
            is_barred = supply.apart_m[[hold.stand for hold in holds]] < needed_m[:, None]
            until_s = np.array([hold.until_s + CLEARING_S for hold in holds])
            free_s = np.maximum(free_s, np.where(is_barred, until_s[:, None], -math.inf).max(axis=0))
        return free_s

    def _best(self, parking: ParkedStay, allowed: NDArray[np.bool_]) -> int:
        """Choose the allowed stand that wastes least width and is nearest its own, or -1 if there is none."""
        if not allowed.any():
            return -1
        supply = self._supply
        costs = _PER_SPARE_SPAN_M * np.minimum(supply.limits_m - parking.stay.span_m, _MOST_SPARE_M)
        if (own := supply.index.get(parking.stay.flight.stand)) is not None:
            costs += supply.apart_m[own] + _OTHER_TERMINAL_M * (supply.terminals != supply.terminals[own])
        return int(np.where(allowed, costs, math.inf).argmin())
