"""The optimiser in the loop. It plans the runways for half an hour, and each pushback as its time comes."""

import math
from collections.abc import Iterable
from itertools import takewhile
from statistics import NormalDist

from taxigui.errors import raise_if_any
from taxigui.model import Flight
from taxigui.model.validation import number_problems
from taxigui.operations.control import FROZEN_S, USUAL_COMPLIANCE_S, Control
from taxigui.operations.controls.meter import latest_push_s, vacate_s
from taxigui.operations.controls.queues import QueuePlace, as_served, at_stand, places
from taxigui.operations.controls.sequencing import in_best_order, with_runways
from taxigui.operations.outlook import Outlook
from taxigui.operations.routing import Nodes

USUAL_ESTIMATE_ERROR_S = 240.0
# Against a second with the engines running, a second of delay counts this much.
_DELAY_COST = 1.5
# How far the time from push to runway can be out, beyond compliance: for the start, and for each second.
_START_ERROR_S, _ERROR_RATE = 35.0, 0.06
# Another in the queue can take a slot that one misses, so only this share of the error loses slots.
_UNPOOLED = 0.3
# The queue ahead may also move more quickly than foreseen. This share of that error counts.
_OF_QUEUE_AHEAD = 0.6
# A runway that loses more than this with each take-off is shared with landings. Gaps there are made only for
# aircraft that are on their way, and a missed one is lost whole, so it needs a longer queue.
_OWN_LOSS_S, _PER_SHARED = 30.0, 3.0
# This share of a wait on the taxiways that is foreseen really happens.
_COMES_TRUE = 0.75
_DELAYS_S = tuple(range(0, 181, 15))
_WORTH_ANOTHER_ROUTE_S = 25.0
_FRESH_S = 10.0


class Optimiser(Control):
    """Advises push times, routes, runways and the order of take-offs, from what is known at the time.

    `estimate_error_s` is the error of a ready time half an hour ahead. With infinity it has the schedule.
    If it `keeps_runways`, it moves no flight to another.
    """

    review_s = 120.0
    patience_s = 10.0

    def __init__(
        self,
        estimate_error_s: float = USUAL_ESTIMATE_ERROR_S,
        compliance_s: float = USUAL_COMPLIANCE_S,
        keeps_runways: bool = False,
    ) -> None:
        if estimate_error_s != math.inf:
            raise_if_any(number_problems("the error of estimates", estimate_error_s, 0, 3600))
        raise_if_any(number_problems("the error of compliance", compliance_s, 0, 600))
        self.estimate_error_s, self.compliance_s = estimate_error_s, compliance_s
        self.keeps_runways = keeps_runways
        self._held_s: dict[str, float] = {}
        self._runways: dict[str, str] = {}
        self._gains_s: dict[str, float] = {}  # how far each is ahead of its turn
        self._first_due_s: dict[str, float] = {}  # when the runway's plan first had each push
        self._expected: list[tuple[Flight, float]] = []
        self._issued: dict[str, tuple[Flight, float, Nodes]] = {}
        self._order: list[QueuePlace] = []
        self._timed_s = -math.inf

    def review(self) -> None:
        picture = self.picture
        self._expected = list(picture.estimates(self.estimate_error_s))
        turns = self._in_turn()
        soon_s = picture.now_s + 2 * self.review_s
        free = [place for place in turns if not place.is_out and place.soonest_s - place.taxi_s < soon_s]
        turns = turns if self.keeps_runways else with_runways(picture, turns, free)
        self._runways = {place.flight.id: place.flight.runway for place in turns}
        served = as_served(picture, turns)
        self._order, self._timed_s = in_best_order(picture, served), picture.now_s
        # The order outlives the times: each takes the turn of the one that was in its place.
        for place, turn_s in zip(self._order, [self._turn_s(place) for place in served], strict=True):
            self._gains_s[place.flight.id] = place.turn_s - turn_s

    def push_s(self, flight: Flight) -> float:
        picture = self.picture
        if issued := self._issued.get(flight.id):
            return min(issued[1], vacate_s(picture, flight))
        index = self._index(flight)
        if index is None or picture.now_s > self._timed_s + _FRESH_S or self._order[index].is_expected:
            self._order, self._timed_s = as_served(picture, self._in_turn()), picture.now_s
            if (index := self._index(flight)) is None:
                return -math.inf
        place, queue_s = self._order[index], self._queue_s(index)
        push_s = latest_push_s(self, place, place.time_s - place.taxi_s - queue_s, queue_s)
        if push_s > picture.now_s + FROZEN_S:
            return push_s
        return self._issue(index, max(push_s, picture.now_s))

    def released(self, flight: Flight, held_s: float) -> None:
        self._held_s[flight.id] = held_s
        self._issued.pop(flight.id, None)

    def runway(self, flight: Flight) -> str:
        issued = self._issued.get(flight.id)
        return issued[0].runway if issued else self._runways.get(flight.id, flight.runway)

    def route(self, flight: Flight) -> Nodes:
        issued = self._issued.get(flight.id)
        return issued[2] if issued and issued[2] != self.picture.usual_route(issued[0]) else ()

    def rank(self, flight: Flight) -> float | None:
        index = self._index(flight)
        return None if index is None else self._order[index].time_s

    def _index(self, flight: Flight) -> int | None:
        return next((k for k, place in enumerate(self._order) if place.flight.id == flight.id), None)

    def _turn_s(self, place: QueuePlace) -> float:
        return place.turn_s - self._gains_s.get(place.flight.id, 0.0)

    def _in_turn(self) -> list[QueuePlace]:
        picture, now_s = self.picture, self.picture.now_s
        found = places(picture, self._held_s, self.runway)
        for place in found:
            if issued := self._issued.get(place.flight.id):
                place.is_out, place.soonest_s = True, max(place.soonest_s, issued[1] + place.taxi_s)
        for flight, ready_s in self._expected:
            from_s = max(ready_s, now_s + FROZEN_S)
            if not picture.is_ready(flight) and (
                expected := at_stand(picture, flight, from_s, from_s, self.runway(flight))
            ):
                expected.is_expected = True
                found.append(expected)
        return sorted(found, key=self._turn_s)

    def _queue_s(self, index: int) -> float:
        """Choose the wait at the runway, as a newsvendor would: longer, the more a miss would delay."""
        place, picture, order = self._order[index], self.picture, self._order
        end = place.use.end
        own_s = math.hypot(self.compliance_s, _START_ERROR_S, _ERROR_RATE * place.taxi_s)
        ahead_s = picture.lost_spread_s(end) * math.sqrt(_queued(reversed(order[: index + 1]), end))
        error_s = math.hypot(_UNPOOLED * own_s, _OF_QUEUE_AHEAD * ahead_s)
        late_cost = _DELAY_COST * (1 + _queued(order[index + 1 :], end))
        shared_s = max(0.0, picture.lost_s(end) - _OWN_LOSS_S)
        return error_s * NormalDist().inv_cdf(late_cost / (1 + late_cost)) + _PER_SHARED * shared_s

    def _issue(self, index: int, push_s: float) -> float:
        """Settle a departure's route, and put off its push if it would meet less traffic a little later."""
        place, picture = self._order[index], self.picture
        flight = place.flight
        outlook = picture.outlook({each: (time_s, nodes) for each, time_s, nodes in self._issued.values()})
        usual = picture.usual_route(flight)
        cost, delay_s, worst = self._best_delay(outlook, index, usual, push_s, 0.0)
        options = [(cost, delay_s, usual)]
        if cost > self._cost(index, push_s, 0.0, 0.0, 0.0, 0.0) + _WORTH_ANOTHER_ROUTE_S:
            for nodes in outlook.other_routes(flight, usual, worst):
                extra_s = outlook.free_s(flight, nodes) - outlook.free_s(flight, usual)
                cost, delay_s, _ = self._best_delay(outlook, index, nodes, push_s, extra_s)
                options.append((cost + _WORTH_ANOTHER_ROUTE_S / 2, delay_s, nodes))
        _, delay_s, nodes = min(options)
        last_s = (
            self._first_due_s.setdefault(flight.id, push_s) + _DELAYS_S[-1]
        )  # so it is not put off for ever
        push_s = max(push_s, latest_push_s(self, place, min(last_s, push_s + delay_s), self._queue_s(index)))
        if push_s <= picture.now_s + FROZEN_S:
            self._issued[flight.id] = flight, push_s, nodes
        return push_s

    def _best_delay(
        self, outlook: Outlook, index: int, nodes: Nodes, push_s: float, extra_s: float
    ) -> tuple[float, float, int]:
        losses = outlook.losses(self._order[index].flight, nodes, push_s, _DELAYS_S)
        costs = (
            (self._cost(index, push_s, delay_s, own_s, others_s, extra_s), delay_s)
            for delay_s, own_s, others_s in zip(_DELAYS_S, losses.own, losses.others, strict=True)
        )
        return (*min(costs), losses.worst)

    def _cost(
        self, index: int, push_s: float, delay_s: float, own_s: float, others_s: float, extra_s: float
    ) -> float:
        place = self._order[index]
        spare_s = max(0.0, place.time_s - place.taxi_s - push_s - self._queue_s(index))
        own_s, others_s = _COMES_TRUE * own_s, _COMES_TRUE * others_s
        late_s = max(0.0, delay_s + own_s + extra_s - spare_s)
        return own_s + extra_s + (1 + _DELAY_COST) * others_s + _DELAY_COST * late_s


def _queued(order: Iterable[QueuePlace], end: str) -> int:
    """Count the departures from this runway end, up to the first that need not wait for the one before."""
    own = (place for place in order if place.use.end == end)
    return sum(1 for _ in takewhile(lambda place: place.wait_s > 0, own))
