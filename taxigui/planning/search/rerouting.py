"""Improving a plan by taking out a small group of flights and routing them again in another order."""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Sequence

from taxigui.planning.core.layout import Job, Place
from taxigui.planning.core.router import Search
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.search.merging import merge

_MOST_BLOCKERS = 4
_MEAN_QUEUE = 5
# Left to itself a flight takes the best time for itself, so now and then it is asked for another.
_OTHER_TIME_CHANCE = 0.3
_OTHER_TIME_S = 150.0


class Rerouter:
    """Simulated annealing over the tracks of `jobs`. The rest of the traffic stays as it is."""

    def __init__(self, problem: Problem, traffic: Traffic, jobs: Sequence[int], rng: random.Random) -> None:
        self.problem = problem
        self.traffic = traffic
        self.jobs = jobs
        self.rng = rng
        self._movable = set(jobs)
        self._tried: dict[int, dict[tuple[Place, ...], Track]] = defaultdict(dict)

    def run(self, progress: Iterable[float], heat: float) -> None:
        """Take a step for each share of progress, cooling from `heat` to 0. Never ends on a worse plan."""
        tracks = self.traffic.tracks
        best, above_best = dict(tracks), 0.0
        for done in progress:
            above_best += self._step(self.troubled(), -heat * (1 - done) * math.log(1 - self.rng.random()))
            if above_best < -1e-9:
                best, above_best = dict(tracks), 0.0
        merge(self.traffic, best)  # each may be the better one in a different quarter of an hour
        if sum(tracks[job].score - best[job].score for job in self.jobs) > 1e-9:
            for job in self.jobs:
                self.traffic.put(best[job])

    def mend(self, progress: Iterable[float]) -> None:
        """Move flights only where that makes one less late."""
        for _ in progress:
            late = [track for job in self.jobs if (track := self.traffic.tracks[job]).late]
            if not late:
                return
            self._step(self.rng.choice(late), -self.problem.layout.late_cost / 10)

    def troubled(self) -> Track:
        """A random track, the more likely the more it is delayed."""
        tracks = [self.traffic.tracks[job] for job in self.jobs]
        return self.rng.choices(tracks, [min(track.excess, 100) + 1 + 400 * track.late for track in tracks])[
            0
        ]

    def other_routes(self, job: int, count: int) -> list[Track]:
        """Routes that were found against the traffic, which differ more than the next shortest ones do."""
        current = self.traffic.tracks[job]
        if current.job.past_arcs:
            return []
        alone = self.problem.alone(current.job)
        tried = {tuple(alone.places): alone, **self._tried[job]}
        others = [track for track in tried.values() if track.places != current.places and not track.late]
        return self.rng.sample(others, min(count, len(others)))

    def _step(self, seed: Track, tolerance: float) -> float:
        group = self._with_blockers(seed) if self.rng.random() < 0.5 else self._with_queue(seed)
        return self._reroute(group, tolerance)

    def _with_blockers(self, seed: Track) -> list[Track]:
        """The seed, followed by those that keep it from a better track."""
        rng, tracks, alone = self.rng, self.traffic.tracks, self.problem.alone(seed.job)
        shift = rng.choice([0, rng.random(), 1]) * (min(seed.start, seed.job.latest) - alone.start)
        blockers = self._in_the_way(alone, shift)
        group = rng.sample(blockers, min(len(blockers), _MOST_BLOCKERS))
        if group and rng.random() < 0.5:  # and some that a blocker might need out of its own way
            group += self._in_the_way(tracks[rng.choice(group)], rng.uniform(-60, 120))[:3]
        others = [tracks[job] for job in dict.fromkeys(group) if job != seed.job.index]
        return [seed, *sorted(others, key=lambda track: track.turn + rng.gauss(0, 60))]

    def _in_the_way(self, track: Track, shift: float) -> list[int]:
        moved = track.shifted(self.problem.layout, shift)
        return [job for job in self.traffic.in_the_way(moved) if job in self._movable]

    def _with_queue(self, seed: Track) -> list[Track]:
        """Flights that use the seed's runway in a row, in a slightly different order."""
        rng, stream = self.rng, seed.job.stream
        tracks = [self.traffic.tracks[job] for job in self.jobs]
        queue = [t for t in tracks if t.job.stream.index in stream.gap_s or t.crosses >> stream.runway & 1]
        if seed.job.is_towed:  # it has no runway, so those under way with it stand in
            queue = [t for t in tracks if t.start <= seed.end and seed.start <= t.end]
        queue.sort(key=lambda track: track.turn)
        size = 2 + int(rng.expovariate(1 / _MEAN_QUEUE))
        first = max(0, queue.index(seed) - rng.randrange(size))
        group = queue[first : first + size]
        for _ in range(rng.randrange(3)):
            at = rng.randrange(min(len(group), 6))
            group.insert(max(0, at + rng.randint(-3, 3)), group.pop(at))
        return group

    def _reroute(self, group: list[Track], tolerance: float) -> float:
        """Route the group in this order, and keep that if it costs at most `tolerance` more. The change."""
        traffic = self.traffic
        for track in group:
            traffic.hide(track)
        allowance = sum(track.excess for track in group) + tolerance
        fresh: list[Track] = []
        for old in group:
            found = self._route(old.job, allowance)
            if found is None or found.excess > allowance + 1e-9:
                break
            if found.places != old.places:
                self._tried[old.job.index][tuple(found.places)] = found
            elif found.times == old.times:
                found = old  # its blocks are still there
            allowance -= found.excess
            (traffic.show if found is old else traffic.add)(found)
            fresh.append(found)
        else:
            if not any(track.job.past_arcs and traffic.in_the_way(track) for track in fresh):
                for old, track in zip(group, fresh, strict=True):
                    if track is not old:
                        traffic.drop(old)
                return tolerance - allowance
        for old, track in zip(group, fresh, strict=False):
            if track is old:
                traffic.hide(old)  # so that all come back in their order
            else:
                traffic.remove(track.job.index)
        for track in group:
            traffic.show(track)
        return 0.0

    def _route(self, job: Job, allowance: float) -> Track | None:
        request, rng = self.problem.request(job), self.rng
        request.cost_limit = job.unimpeded_s + allowance / job.weight + 1e-6
        request.may_be_late = allowance > self.problem.layout.late_cost
        request.wait_early = not job.departure and rng.random() < 0.5
        if rng.random() < _OTHER_TIME_CHANCE:
            request.time = rng.uniform(
                max(job.earliest, job.time - _OTHER_TIME_S), min(job.latest, job.time + _OTHER_TIME_S)
            )
        return Search(self.traffic, request).run()
