"""Stand occupancy as an order of the flights at each stand."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

from taxigui.model import Scenario
from taxigui.model.visits import Visit, visits
from taxigui.planning.core.layout import Job
from taxigui.planning.core.track import Track


def chain_at_stands(scenario: Scenario, jobs: Sequence[Job]) -> None:
    """Aircraft use a stand in the order in which they are due to leave it."""
    job = dict(zip(scenario.flight, jobs, strict=True))
    ground_s = float(scenario.rules.min_ground_s)
    at_stand: dict[str, list[Visit]] = defaultdict(list)
    for visit in sorted(visits(scenario.flights), key=lambda v: v.flights[-1].time + v.margins(ground_s)[1]):
        at_stand[visit.stand].append(visit)
        if visit.arrival and visit.departure:
            _link(job[visit.arrival.id], ground_s, job[visit.departure.id])
    for row in at_stand.values():
        for first, second in pairwise(row):
            gap = first.margins(ground_s)[1] + second.margins(ground_s)[0]
            _link(job[first.flights[-1].id], gap, job[second.flights[0].id])


def in_order(jobs: Iterable[Job], key: Callable[[Job], float], *, bring_forward: bool) -> list[Job]:
    """Sorted by the key, except that no flight comes before the one ahead of it at its stand.

    Either that one is brought forward, or the flight is put off.
    """
    keys = {job: key(job) for job in jobs}
    for head in [job for job in keys if (job.after if bring_forward else job.before) not in keys]:
        job = head
        while (other := job.before if bring_forward else job.after) is not None and other in keys:
            keys[other] = (
                min(keys[other], keys[job] - 1e-3) if bring_forward else max(keys[other], keys[job] + 1e-3)
            )
            job = other
    return sorted(keys, key=keys.__getitem__)


def out_of_order(tracks: Mapping[int, Track]) -> list[int]:
    """Flights that do not wait for the one ahead at their stand. An exact model or an edit can cause that."""
    return [
        job
        for job, track in tracks.items()
        if track.job.before
        and (ahead := tracks.get(track.job.before.index))
        and track.stand_time < ahead.stand_time + track.job.before_s - 0.005
    ]


def _link(first: Job, gap: float, second: Job) -> None:
    first.after, first.after_s, second.before, second.before_s = second, gap, first, gap
