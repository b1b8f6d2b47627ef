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
DRAW_MARK = "~"  # between a flight's id and the number of a draw
_GOLDEN = (5**0.5 - 1) / 2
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


def drawn_runway(
    flight: Flight, taxi_s: Mapping[str, float], costs_s: Mapping[str, float], network: Network, rules: Rules
) -> str:
    """Draw one of the ends that a flight can use. A cheap one on its side of the airport is likeliest.

    A name that ends in a draw's number takes a lot far from the other draws', so that few draws are enough.
    """
    ends = tuple(sorted(taxi_s, key=lambda end: (taxi_s[end], end)))
    bearing_deg = math.nan if flight.bearing_deg is None else flight.bearing_deg
    charges_s = rules.operations.side_charge_s * far_sides(network, ends, np.array([bearing_deg]))[:, 0]
    charges_s += [costs_s[end] + (NEARNESS[flight.kind] - 1) * taxi_s[end] for end in ends]
    odds = np.cumsum(np.exp((charges_s.min() - charges_s) / RUNWAY_LOT_S))
    name, _, draw = flight.id.partition(DRAW_MARK)
    lot = (_lot(f"{name} runway") / 2**32 + _GOLDEN * int(draw if draw.isdecimal() else 0)) % 1
    return ends[int(odds.searchsorted(lot * odds[-1]))]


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
