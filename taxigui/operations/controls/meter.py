"""Departure metering: flights wait at the stand, engines off, so that the runway's queue stays short."""

import math

from taxigui.errors import raise_if_any
from taxigui.model import Flight
from taxigui.model.validation import number_problems
from taxigui.operations.control import USUAL_COMPLIANCE_S, Control
from taxigui.operations.controls.queues import TAKE_OFF_S, QueuePlace, as_served, places
from taxigui.operations.picture import Picture

USUAL_TARGET = 1.0
_FRESH_S = 10.0
# One with a slot leaves in time to wait this long more than is expected.
_BEFORE_SLOT_ENDS_S = 240.0
_OUT_OF_LANE_S = 180.0


class Meter(Control):
    """Holds each departure until it can expect to find `target` aircraft ahead of it at its runway.

    Flights keep their turns. It knows only those that are ready, and changes no route, runway or order.
    """

    def __init__(self, target: float = USUAL_TARGET, compliance_s: float = USUAL_COMPLIANCE_S) -> None:
        raise_if_any(number_problems("the queue's target", target, 0, 100))
        raise_if_any(number_problems("the error of compliance", compliance_s, 0, 600))
        self.target, self.compliance_s = target, compliance_s
        self._held_s: dict[str, float] = {}
        self._places: dict[str, QueuePlace] = {}
        self._timed_s = -math.inf

    def push_s(self, flight: Flight) -> float:
        picture = self.picture
        if flight.id not in self._places or picture.now_s > self._timed_s + _FRESH_S:
            turns = sorted(places(picture, self._held_s, self.runway), key=lambda place: place.turn_s)
            order = as_served(picture, turns)
            self._places, self._timed_s = {place.flight.id: place for place in order}, picture.now_s
        if not (place := self._places.get(flight.id)):
            return -math.inf
        queue_s = self.target * (TAKE_OFF_S + picture.lost_s(flight.runway))
        return latest_push_s(self, place, place.time_s - place.taxi_s - queue_s, queue_s)

    def released(self, flight: Flight, held_s: float) -> None:
        self._held_s[flight.id] = held_s


def latest_push_s(control: Control, place: QueuePlace, wanted_s: float, queue_s: float) -> float:
    """Bring a wanted push time forward, so that it loses no slot and keeps no arrival from its stand."""
    picture, flight = control.picture, place.flight
    closes_s = picture.scenario.end_window(flight)[1]
    return min(wanted_s, closes_s - place.taxi_s - queue_s - _BEFORE_SLOT_ENDS_S, vacate_s(picture, flight))


def vacate_s(picture: Picture, flight: Flight) -> float:
    """Find when a departure must push, to be out of the lane before the next arrival comes for its stand."""
    realism = picture.scenario.rules.realistic
    return picture.stand_wanted_s(flight) - realism.pushback_s - realism.engine_start_s - _OUT_OF_LANE_S
