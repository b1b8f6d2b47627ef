"""Models stand occupancy as a fixed order of the flights at each stand."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import accumulate, pairwise

from taxigui.model import Scenario
from taxigui.model.visits import Visit, visits
from taxigui.planning.core.layout import Handover, Job
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import shortfall_s


def in_leaving_order(scenario: Scenario) -> list[Visit]:
    ground_s = scenario.rules.min_ground_s
    return sorted(visits(scenario.flights), key=lambda v: v.flights[-1].time + v.margins(ground_s)[1])


def chain_at_stands(scenario: Scenario, jobs: Sequence[Job]) -> None:
    """Link the jobs so that aircraft use a stand in the order in which they are due to leave it."""
    job = dict(zip(scenario.flight, jobs, strict=True))
    ground_s = float(scenario.rules.min_ground_s)
    at_stand: dict[str, list[Visit]] = defaultdict(list)
    for visit in in_leaving_order(scenario):
        at_stand[visit.stand].append(visit)
        if visit.arrival and visit.departure:
            link(Handover(job[visit.arrival.id], False, ground_s, job[visit.departure.id], True))
    for row in at_stand.values():
        for first, second in pairwise(row):
            gap = first.margins(ground_s)[1] + second.margins(ground_s)[0]
            leaver, comer = job[first.flights[-1].id], job[second.flights[0].id]
            link(Handover(leaver, bool(first.departure), gap, comer, not second.arrival))


def ahead_of(job: Job) -> list[Job]:
    return [turn.first for turn in job.follows]


def behind(job: Job) -> list[Job]:
    return [turn.second for turn in job.precedes]


def after_those(job: Job, those: Callable[[Job], list[Job]], done: set[Job]) -> list[Job]:
    """Return the job after all that it waits for, in topological order, and add them to `done`.

    Jobs that are already `done` are left out.

    Two tows that swap stands wait for each other, and one simply goes first.
    """
    order, pending = [], [] if job in done else [job]
    done.add(job)
    while pending:
        if other := next((other for other in those(pending[-1]) if other not in done), None):
            done.add(other)
            pending.append(other)
        else:
            order.append(pending.pop())
    return order


def in_order(jobs: Iterable[Job], key: Callable[[Job], float], *, bring_forward: bool) -> list[Job]:
    """Sort the jobs by the key, except that no flight comes before one ahead of it at a stand.

    Either that one is brought forward, or the flight is put off.
    """
    keys = {job: key(job) for job in jobs}
    done: set[Job] = set()

    def those(job: Job) -> list[Job]:
        return [other for other in (behind if bring_forward else ahead_of)(job) if other in keys]

    for head in keys:
        for job in after_those(head, those, done):
            for other in those(job):
                keys[job] = (
                    min(keys[job], keys[other] - 1e-3)
                    if bring_forward
                    else max(keys[job], keys[other] + 1e-3)
                )
    return sorted(keys, key=keys.__getitem__)


def by_runway_time(jobs: Iterable[Job]) -> list[Job]:
    """Sort the jobs by when they are due at their runways, but each after those ahead of it at a stand."""
    return in_order(jobs, lambda job: job.runway_time, bring_forward=False)


def soonest_starts(jobs: Sequence[Job]) -> list[float]:
    """Return, for each job, a time before which neither it nor any job after it can start."""
    return list(accumulate((job.earliest for job in reversed(jobs)), min))[::-1]


def out_of_order(tracks: Mapping[int, Track]) -> list[int]:
    """Return the flights that do not wait for the one ahead at their stand.

    An exact model or an edit can cause that.
    """
    return [
        job
        for job, track in tracks.items()
        if any(
            (ahead := tracks.get(turn.first.index)) and shortfall_s(turn, ahead, track) > 0.005
            for turn in track.job.follows
        )
    ]


def unlink(turn: Handover) -> None:
    turn.first.precedes.remove(turn)
    turn.second.follows.remove(turn)


def link(turn: Handover) -> None:
    turn.first.precedes.append(turn)
    turn.second.follows.append(turn)
