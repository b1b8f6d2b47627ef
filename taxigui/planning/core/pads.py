"""Estimates when a de-icing pad is next free, to tighten the A* heuristic.

Without this, a search would try every detour while the pads are busy.
"""

from taxigui.planning.core.layout import FOREVER, Guide, Job
from taxigui.planning.core.traffic import Traffic


def soonest_deiced_end(traffic: Traffic, job: Job, guide: Guide, start: float) -> float:
    """Estimate the earliest time at which a flight starting from `start` can be de-iced and at its goal."""
    deiced = guide.after_pad
    if deiced is None:
        return -FOREVER
    while deiced.after_gate is not None:
        deiced = deiced.after_gate
    soonest = FOREVER
    for number in job.pads:
        arc = traffic.layout.places[job.first_place + number]
        onward_s = job.deice_s + deiced.to_go[number] - arc.least_s
        if onward_s < FOREVER:
            node = traffic.timeline(arc.target)
            opens, closes = node.free_window(start + max(0.0, job.unimpeded_s - onward_s))
            while closes - opens < job.deice_s and opens < FOREVER:
                opens, closes = node.next_window(closes)
            soonest = min(soonest, opens + onward_s)
    return soonest
