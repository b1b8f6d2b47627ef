"""Fills in blanks at a calibrated airport: types from its fleet, and stands and runways partly by lot.

An airline does not choose gates by taxi time, nor does an approach controller know a flight's gate. Each lot
depends on the flight's id alone.
"""

import cmath
import hashlib
import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from taxigui.assignment.reach import Vector
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules
from taxigui.model.aircraft import aircraft_type
from taxigui.model.airlines import airline_of
from taxigui.model.wake import usual_class

# How much a second of taxiing counts in the choice of a runway, and of a stand.
NEARNESS, _STAND_NEARNESS = {DEPARTURE: 1.0, ARRIVAL: 0.3}, 0.15
# A runway that costs this much more is taken e times less often.
RUNWAY_LOT_S = 60.0
_STAND_LOT_S = 60.0
_APART_M = 800.0  # runways that lie closer than this are on one side


def with_fleet_type(flight: Flight, rules: Rules) -> Flight:
    """Give a flight that says nothing of its aircraft a type from the fleet of its tail or airline."""
    fleet = rules.operations.fleet
    if not fleet or flight.type or flight.wingspan_m:
        return flight
    types, table = (
        (fleet.get(flight.tail) or fleet.get(airline_of(flight), "")).split(),
        rules.wake_table(flight),
    )
    if not types or flight.wake_class != usual_class(table):
        return flight
    aircraft = aircraft_type(types[_lot(flight.tail or flight.id) % len(types)])
    assert aircraft
    return replace(flight, type=aircraft.code, wake_class=aircraft.wake_class(table))


def stand_costs_s(flight: Flight, taxi_s: Vector) -> Vector:
    """Return the costs that replace a visit's taxi time at each stand: a share of that, plus a lot."""
    return _STAND_NEARNESS * taxi_s + _STAND_LOT_S * np.random.default_rng(_lot(flight.id)).random(
        len(taxi_s)
    )


def runway_charges_s(
    flight: Flight, taxi_s: Mapping[str, float], network: Network, rules: Rules
) -> dict[str, float]:
    """Return what to add to the flight's taxi time by each end, for its side of the airport and a lot."""
    if not rules.operations.draws_places or len(taxi_s) < 2:
        return dict.fromkeys(taxi_s, 0.0)
    sides = far_sides(
        network, tuple(taxi_s), np.array([math.nan if flight.bearing_deg is None else flight.bearing_deg])
    )
    return {
        end: (NEARNESS[flight.kind] - 1) * seconds
        + rules.operations.side_charge_s * float(side)
        + RUNWAY_LOT_S * math.log(-math.log((_lot(f"{flight.id} {end}") + 0.5) / 2**32))
        for (end, seconds), side in zip(taxi_s.items(), sides[:, 0], strict=True)
    }


def far_sides(network: Network, ends: tuple[str, ...], bearings_deg: Vector) -> Vector:
    """Score each end for each bearing, from -1 if it is on that side of the airport to 1 if opposite."""
    courses = np.array([[complex(*point) for point in network.course(end)] for end in ends])
    way = cmath.rect(1, cmath.phase((courses[:, 1] - courses[:, 0]).sum()))
    left_m = (courses.mean(axis=1) / way).imag
    if np.ptp(left_m) < _APART_M:
        return np.zeros((len(ends), len(bearings_deg)))
    lies_left = 2 * (left_m - left_m.min()) / np.ptp(left_m) - 1
    goes_left = np.nan_to_num(np.sin(np.radians(90 - bearings_deg) - cmath.phase(way)))
    return np.asarray(-np.outer(lies_left, np.clip(2 * goes_left, -1, 1)))


def _lot(name: str) -> int:
    return int.from_bytes(hashlib.blake2b(name.encode(), digest_size=4).digest())
