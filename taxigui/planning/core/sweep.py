"""Runs one A* pass of safe-interval path planning, over one span of start times and up to a cost limit."""

import heapq
from typing import Final

from taxigui.planning.core.labels import Label, may_wait, past_label
from taxigui.planning.core.layout import FOREVER, HOLD_TIE, Guide, Job, Place
from taxigui.planning.core.pads import soonest_deiced_end
from taxigui.planning.core.timeline import NO_AREA, SLACK_S, both_free
from taxigui.planning.core.traffic import Traffic

# A search that makes this many labels is in gridlock.
MOST_LABELS: Final = 6000


class Request:
    """The goal and limits of one path search. The defaults give the flight's own cost; callers vary them."""

    def __init__(self, job: Job, guide: Guide, hold_cost: float) -> None:
        self.job = job
        self.guide = guide
        self.hold_cost = hold_cost + HOLD_TIE
        self.time = job.time
        self.earliest = job.earliest
        self.latest = job.latest
        self.runway_from = -FOREVER
        self.end_by = job.end_by
        self.cost_limit = FOREVER
        self.may_be_late = True
        self.wait_early = False
        self.most_labels = MOST_LABELS  # with fewer, it gives up in gridlock
        self.route: set[int] | None = None  # the numbers of the only arcs that it may take


class Sweep:
    def __init__(self, traffic: Traffic, request: Request) -> None:
        self.traffic = traffic
        self.layout = traffic.layout
        self.request = request
        self.runway = traffic.timeline(request.job.stream.index)
        self.time = request.time
        self.hold_cost = request.hold_cost
        job = request.job
        leaves_from, leaves_by = traffic.stand_window(job, True)
        comes_from, comes_by = traffic.stand_window(job, False)
        # Unlike the request's `latest` and `end_by`, these four cannot be missed.
        self.start_from = max(request.earliest, leaves_from if job.departure else request.runway_from)
        self.start_until = leaves_by
        self.end_from = max(max(job.end_from, comes_from), request.runway_from if job.departure else -FOREVER)
        self.end_until = comes_by
        self.zones = traffic.zone_windows(job)
        # As the traffic's own, but for the parked aircraft that it has to wait for as well.
        self.clear_from = max([traffic.clear_from, self.end_from] + [span[0] for span in self.zones.values()])
        self.end_by = request.end_by
        self.most_labels = request.most_labels
        self.limit = FOREVER
        self.limited = False
        self.cost = FOREVER
        self.queue: list[tuple[float, int, Label]] = []
        self.pushed = 0
        self.settled: dict[int, list[Label]] = {}
        self.reached: set[int] = set()
        self.realistic = len(job.starts) > 0
        self.deiced_end = -FOREVER
        self.step = Label(None, job.first_arcs[0], request.guide, 0.0)  # what the next labels have in common

    def _search(self, start: float, until: float) -> Label | None:
        self.queue, self.settled, self.reached = [], {}, set()
        if self.request.job.past_arcs:
            self._resume()
        else:
            self.deiced_end = soonest_deiced_end(self.traffic, self.request.job, self.request.guide, start)
            for arc in self.request.job.first_arcs:
                self._start_on(arc, start, until)
        queue, job = self.queue, self.request.job
        now = self.layout.now if self.request.job.past_arcs else -FOREVER
        while queue and self.pushed < self.most_labels:
            label = heapq.heappop(queue)[2]
            if label.finished:
                self.cost = label.cost
                return label
            if not self._settle(label):
                continue
            here, guide = label.arc, label.guide
            lining_up, ready = here.number in guide.line_up, max(label.arrive_from + label.stop_s, now)
            for turn, arc in enumerate(here.successors):
                if guide.to_go[arc.number] < FOREVER and (not lining_up or arc.number in guide.line_up):
                    leave_by = label.leave_by if may_wait(self.layout, job, here, arc) else label.arrive_by
                    extra_s = here.turn_s[turn] if self.realistic else 0.0
                    charge = label.charge + here.turn_charge[turn] if self.realistic else 0.0
                    self._take(label, arc, extra_s, charge, ready, leave_by)
        return None

    def _take(
        self, parent: Label | None, arc: Place, extra_s: float, charge: float, ready: float, leave_by: float
    ) -> None:
        """Extend a label over the arc, and also with a stop at its end if that is a pad the flight needs."""
        request, step = self.request, self.step
        if request.route is not None and arc.number not in request.route:
            return
        if request.job.barred and arc.number in request.job.barred:
            return
        step.guide = guide = (request.guide if parent is None else parent.guide).on(arc)
        step.extra_s, step.charge, step.stop_s = extra_s, charge, 0.0
        finish_s = 0.0
        if self.realistic:
            if guide.ends_on(arc):
                finish_s = request.job.finishes[arc.number].extra_s
            step.extra_s += request.job.gait_s(arc) + finish_s
        self._traverse(parent, arc, guide.to_go[arc.number] - arc.least_s - finish_s, ready, leave_by)
        deiced = guide.after_pad
        if deiced is not None and arc.number in request.job.pads and deiced.to_go[arc.number] < FOREVER:
            step.guide = deiced
            if arc.holds:
                step.extra_s += request.job.deice_s
            else:
                step.stop_s = request.job.deice_s
            self._traverse(parent, arc, deiced.to_go[arc.number] - arc.least_s + step.stop_s, ready, leave_by)

    def _resume(self) -> None:
        """Start the search from the end of the link that the flight is on.

        The caller must make sure that the flight's past is safe.
        """
        label = past_label(self.layout, self.request.job, self.request.guide)
        self.reached.update([arc.source for arc in self.request.job.past_arcs])
        guide, arc = label.guide, label.arc
        if guide.to_go[arc.number] < FOREVER:
            label.leave_by = self.traffic.timeline(arc.target).free_window(label.arrive_from)[1]
            is_over = self.realistic and guide.ends_on(arc)
            self._offer(label, 0.0 if is_over else guide.to_go[arc.number] - arc.least_s)
        if guide.after_pad is not None and arc.number in self.request.job.pads and arc.may_wait:
            stopping = past_label(self.layout, self.request.job, self.request.guide)
            stopping.guide, stopping.stop_s, stopping.leave_by = (
                guide.after_pad,
                self.request.job.deice_s,
                label.leave_by,
            )
            self._offer(stopping, guide.after_pad.to_go[arc.number] - arc.least_s + stopping.stop_s)

    def _start_on(self, arc: Place, start: float, until: float) -> None:
        job = self.request.job
        if self.request.guide.to_go[arc.number] >= FOREVER:
            return
        node = self.traffic.timeline(arc.source)
        opens, closes = node.free_window(start)
        while opens <= until + SLACK_S:
            last = max(opens, min(closes, until))
            if job.departure:
                self._begin(arc, opens, last)
            else:
                lands_from, lands_by = self.runway.free_window(opens)
                while lands_from <= last + SLACK_S:
                    self._land(arc, lands_from, max(lands_from, min(lands_by, last)))
                    lands_from, lands_by = self.runway.next_window(lands_by)
            opens, closes = node.next_window(closes)

    def _land(self, arc: Place, start: float, until: float) -> None:
        """Queue the labels for a landing that touches down in this span and turns off onto this arc.

        Where the roll depends on the exit, the runway must be free for all of it.
        """
        job = self.request.job
        if job.stream.roll is None:
            self._begin(arc, start, until)
            return
        runway, roll_s = self.traffic.timeline(job.stream.roll.index), job.starts[arc.number].roll_s
        opens, closes = runway.free_window(start)
        while opens <= until + SLACK_S:
            if opens + roll_s <= closes + SLACK_S:
                self._begin(arc, opens, max(opens, min(until, closes - roll_s)))
            opens, closes = runway.next_window(closes)

    def _begin(self, arc: Place, start: float, until: float) -> None:
        end = self.request.job.starts.get(arc.number)
        self._take(
            None, arc, 0.0 if end is None else end.extra_s, 0.0 if end is None else end.charge, start, until
        )

    def _settle(self, label: Label) -> bool:
        rivals = self.settled.get(label.arc.index)
        if rivals is not None:
            for rival in rivals:
                if rival.dominates(label, self._may_always_wait(label.arc)):
                    return False
        if label.arc.target in self.reached and label.repeats_node():
            return False
        self.reached.add(label.arc.source)
        if rivals is None:
            self.settled[label.arc.index] = [label]
        else:
            rivals.append(label)
        return True

    def _may_always_wait(self, arc: Place) -> bool:
        for after in arc.successors if self.layout.no_wait_before else []:
            if after.number in self.layout.no_wait_before:
                return False
        return self.layout.may_stop and arc.may_wait

    def _traverse(
        self, parent: Label | None, arc: Place, to_go: float, ready: float, leave_by: float
    ) -> None:
        """Queue a label for each pair of a slot of the arc and a free window of the node at its end."""
        step = self.step
        guide, extra_s = step.guide, step.extra_s
        timeline, node = self.traffic.timeline(arc.index), self.traffic.timeline(arc.target)
        lining_up = self.request.job.stream.line_up.group if arc.number in guide.line_up else NO_AREA
        before_s = 0.0 if parent is None else parent.moving_s + parent.stop_s
        least_s, through_by = arc.least_s + extra_s, FOREVER
        if self.zones and arc.number in self.zones:
            clear_from, through_by = self.zones[arc.number]
            ready = max(ready, clear_from)
        for slot in range(timeline.slot_at(ready), len(timeline.blocks) + 1):
            in_from, out_from = timeline.opens(slot, lining_up)
            enter_from = max(ready, in_from)
            if enter_from > leave_by + SLACK_S:
                return
            in_by, out_by = timeline.closes(slot, lining_up)
            enter_by, earliest = min(leave_by, in_by), max(enter_from + least_s, out_from)
            latest = min(min(out_by, through_by), enter_by + arc.most_s + extra_s)
            if enter_from > enter_by + SLACK_S or earliest > latest + SLACK_S:
                continue
            opens, closes = node.free_window(earliest)
            while opens <= latest + SLACK_S and opens < FOREVER:
                label = Label(parent, arc, guide, before_s + least_s)
                label.extra_s, label.charge, label.stop_s = extra_s, step.charge, step.stop_s
                label.enter_from, label.enter_by = enter_from, max(enter_from, enter_by)
                label.arrive_from, label.arrive_by = opens, max(opens, min(latest, closes))
                label.leave_by = closes
                label.start_from = enter_from if parent is None else parent.start_from
                start_by = min(enter_by - before_s, label.arrive_by - label.moving_s)
                label.start_by = start_by if parent is None else min(start_by, parent.start_by)
                if not self._offer(label, to_go):
                    # Later slots cost more still, unless they also let the flight start later.
                    if parent is not None and label.start_by >= parent.start_by:
                        return
                    if parent is None and label.start_by >= enter_by:
                        break
                opens, closes = node.next_window(closes)

    def _offer(self, label: Label, to_go: float) -> bool:
        """Queue the label unless it is over the limit."""
        end, end_until = max(label.arrive_from + to_go, self.end_from), self.end_until
        if label.guide.after_pad is not None:
            end = max(end, self.deiced_end)
        if end > end_until + SLACK_S:
            return False
        job, guide, number = self.request.job, label.guide, label.arc.number
        is_last = guide.ends_on(label.arc)
        if job.departure:
            runway = self.runway
            if is_last and self.realistic:
                runway = self.traffic.timeline(job.finishes[number].stream.index)
            end, closes = runway.free_window(end)
            if job.fix is not None:
                end, closes = both_free(runway, self.traffic.timeline(job.fix.index), end)
            if end >= FOREVER:
                return False
            end_until = min(end_until, closes)
        if is_last:
            if end > label.arrive_by + SLACK_S:
                return True
            label.finished = True
            label.arrive_from, label.arrive_by = end, max(end, min(label.arrive_by, end_until))
            label.start_by = min(label.start_by, label.arrive_by - label.moving_s)
        moving_s = label.moving_s + to_go
        label.cost = FOREVER
        self._try_start(label, min(self.time, self.end_by - moving_s), end, moving_s)
        self._try_start(label, end - moving_s, end, moving_s)
        if self.realistic:
            label.cost += label.charge + (guide.cost_to_go[number] - guide.to_go[number]) - job.usual_charge
        if label.cost > self.limit:
            self.limited = True
            return False
        self.pushed += 1
        # Among equals the shortest route goes first, and of those the label that is farthest along.
        heapq.heappush(self.queue, (label.cost + 1e-5 * moving_s - 1e-6 * label.moving_s, self.pushed, label))
        return True

    def _try_start(self, label: Label, wanted: float, end: float, moving_s: float) -> None:
        start = max(label.start_from, min(label.start_by, wanted))
        end = max(end, start + moving_s)
        cost = end - start + self.hold_cost * abs(start - self.time)
        if end > self.end_by + 1e-3:
            cost += (
                self.layout.late_cost + self.layout.late_cost_per_s * (end - self.end_by)
            ) / self.request.job.weight
        if cost < label.cost:
            label.cost, label.best_start = cost, start
