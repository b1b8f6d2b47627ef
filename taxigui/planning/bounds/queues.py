"""Splits the day into spells in which take-offs queue.

These groups are too large for CBC, but suit the runway bound.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from taxigui.planning.bounds.terms import least_stream
from taxigui.planning.core.layout import Job
from taxigui.planning.problem import Problem

# A spell ends when the runway has been idle for so long. Each of these cuts the day in another way.
_IDLE_S = (-60.0, -20.0, 0.0, 45.0)
_FEWEST = 4


def queues(problem: Problem, jobs: Iterable[Job], cuts_s: Sequence[float] = _IDLE_S) -> Iterator[list[Job]]:
    take_offs = [job for job in jobs if job.departure and not job.is_towed]
    stream = {job: least_stream(problem, job) for job in take_offs}
    streams, sharing = set(stream.values()), defaultdict(list)
    for job in sorted(take_offs, key=lambda job: job.runway_time):
        runways = (other.runway for other in streams if stream[job].gap_s.get(other.index))
        sharing[min(runways, default=job.stream.runway)].append(job)
    for queue in sharing.values():
        idles_s, time = [math.inf], queue[0].runway_time
        for leader, job in pairwise(queue):
            free = time + stream[leader].gap_s.get(stream[job].index, 0.0)
            idles_s.append(job.runway_time - free)
            time = max(free, job.runway_time)
        for least_s in cuts_s:
            cuts = [rank for rank, idle_s in enumerate(idles_s) if idle_s > least_s]
            for first, last in zip(cuts, [*cuts[1:], len(queue)], strict=True):
                if last - first >= _FEWEST:
                    yield queue[first:last]
