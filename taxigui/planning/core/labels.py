"""Defines the labels (partial routes) of the path search, and turns a finished label into a track."""

from taxigui.planning.core.layout import FOREVER, Guide, Job, Layout, Place
from taxigui.planning.core.track import Track


class Label:
    """A partial route to the end of `arc`, through one safe interval of every place on it.

    Its start time is still open.

    Starting at any time from `start_from` to `start_by`, the flight arrives at max(arrive_from, start +
    moving_s) at the earliest. So waiting on the way can later be moved back to the stand.
    """

    def __init__(self, parent: "Label | None", arc: Place, guide: Guide, moving_s: float) -> None:
        self.parent = parent
        self.arc = arc
        self.guide = guide
        self.moving_s = moving_s
        self.start_from = 0.0
        self.start_by = 0.0
        self.enter_from = 0.0
        self.enter_by = 0.0
        self.arrive_from = 0.0
        self.arrive_by = 0.0
        self.leave_by = 0.0
        self.best_start = 0.0
        self.cost = 0.0
        self.finished = False
        self.extra_s = 0.0  # on its arc, for turning, starting or finishing
        self.charge = 0.0
        self.stop_s = 0.0  # at its node, for de-icing

    def dominates(self, other: "Label", may_stop: bool) -> bool:
        return (
            self.leave_by == other.leave_by
            and self.guide is other.guide
            and self.stop_s == other.stop_s
            and self.arrive_from <= other.arrive_from + 1e-6
            and self.moving_s + self.charge <= other.moving_s + other.charge + 1e-6
            and self.start_by >= other.start_by - 1e-6
            and (may_stop or self.arrive_by >= other.arrive_by - 1e-6)
        )

    def repeats_node(self) -> bool:
        earlier = self.parent
        while earlier is not None:
            if earlier.arc.source == self.arc.target:
                return True
            earlier = earlier.parent
        return False


def may_wait(layout: Layout, job: Job, before: Place, after: Place) -> bool:
    """Return whether the flight may stop at the node between two arcs.

    Nobody stops inside a protected area, so that its arcs' timelines cover all of the time spent there. Nor
    does anyone choose to stop with the nose wheel on a link that may be closed.
    """
    is_at_closure = len(layout.no_wait_before) > 0 and after.number in layout.no_wait_before
    if is_at_closure and before.number not in job.pads and before not in job.past_arcs:
        return False
    return layout.may_stop and before.may_wait and before.runways & after.runways == 0


def past_label(layout: Layout, job: Job, guide: Guide) -> Label:
    """Return the label for the part of its route that a flight has already taken."""
    places = [layout.places[job.past_arcs[0].source]]
    for arc in job.past_arcs:
        places += [arc, layout.places[arc.target]]
    past, times = Track(layout, job, places, job.past_times), job.past_times
    label: Label | None = None
    for position in range(1, len(places), 2):
        arc, before = places[position], label
        guide = guide.on(arc)
        if guide.after_pad is not None and 0 <= past.deiced_at - position <= 1:
            guide = guide.after_pad
        label = Label(before, arc, guide, times[position + 1] - times[0])
        label.start_from = label.start_by = times[0]
        label.enter_from = label.enter_by = times[position]
        label.arrive_from = label.arrive_by = times[position + 1]
        if job.starts:
            label.extra_s = label.arrive_by - label.enter_by - arc.least_s
            if before is None:
                label.charge = job.starts[arc.number].charge
            else:
                label.charge = before.charge + before.arc.turn_charge[before.arc.successors.index(arc)]
    assert label is not None
    return label


def to_track(layout: Layout, job: Job, last: Label, wait_early: bool) -> Track:
    """Turn a finished label into a track, by choosing a time at every place.

    The flight starts at the best time, and then keeps as far ahead as the slots allow, so that waits fall at
    their cause. With `wait_early` it hangs back instead.
    """
    chain: list[Label] = []
    label: Label | None = last
    while label is not None:
        chain.append(label)
        label = label.parent
    last.arrive_from = last.arrive_by = min(
        last.arrive_by, max(last.arrive_from, last.best_start + last.moving_s)
    )
    arrive_from, arrive_by = last.arrive_from, last.arrive_by
    bounds: list[tuple[float, float, float, float]] = []
    for index, step in enumerate(chain):  # from the end backwards: the times from which the end can be met
        arrive_from, arrive_by = max(arrive_from, step.arrive_from), min(arrive_by, step.arrive_by)
        enter_from = max(step.enter_from, arrive_from - step.arc.most_s - step.extra_s)
        enter_by = min(step.enter_by, arrive_by - step.arc.least_s - step.extra_s)
        bounds.append((enter_from, enter_by, arrive_from, arrive_by))
        waits = index + 1 < len(chain) and may_wait(layout, job, chain[index + 1].arc, step.arc)
        arrive_from, arrive_by = -FOREVER if waits else enter_from, enter_by
        if waits:
            arrive_by -= chain[index + 1].stop_s
    time = max(bounds[-1][0], min(bounds[-1][1], last.best_start))
    places, times = [layout.places[chain[-1].arc.source]], [time]
    for index in range(len(chain) - 1, -1, -1):
        arc = chain[index].arc
        least_s = arc.least_s + chain[index].extra_s
        enter_from, enter_by, arrive_from, arrive_by = bounds[index]
        if index + 1 < len(chain) and may_wait(layout, job, chain[index + 1].arc, arc):
            time = max(time + chain[index + 1].stop_s, enter_by if wait_early else enter_from)
            if layout.distance_m > 0 and not arc.holds:  # better to stand and then go than to crawl
                time = max(time, min(enter_by, arrive_from - least_s))
        times.append(time)
        if wait_early and not (layout.may_stop and layout.distance_m > 0):
            arrive_from = min(arrive_by, time + arc.most_s)
        time = max(time + least_s, arrive_from)
        times.append(time)
        places.append(arc)
        places.append(layout.places[arc.target])
    times.append(time)
    return Track(layout, job, places, times)
