"""Improving a plan by taking out a small group of flights and routing them again in another order."""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Sequence

from taxigui.planning.core.layout import Job, Place
from taxigui.planning.core.router import Search
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.first_plan import route
from taxigui.planning.problem import Problem

import os

P = eval(os.environ.get("P", "{}"))


class Rerouter:
    """Simulated annealing over the tracks of `jobs`. The rest of the traffic stays as it is."""

    def __init__(self, problem: Problem, traffic: Traffic, jobs: Sequence[int], rng: random.Random) -> None:
        self.problem = problem
        self.traffic = traffic
        self.jobs = jobs
        self.movable = set(jobs)
        self.rng = rng
        self._empty = Traffic(problem.layout)
        self._alone: dict[int, Track] = {}
        self._tried: dict[int, dict[tuple[Place, ...], Track]] = defaultdict(dict)

    def run(self, progress: Iterable[float], heat: float) -> None:
        """Take a step for each share of progress, cooling from `heat` to 0. Ends on the best plan seen."""
        tracks = self.traffic.tracks
        best, above_best = [tracks[job] for job in self.jobs], 0.0
        for done in progress:
            above_best += self._step(-heat * (1 - done) * math.log(1 - self.rng.random()))
            if above_best < -1e-9:
                best, above_best = [tracks[job] for job in self.jobs], 0.0
        if above_best > 1e-9:
            for track in best:
                self.traffic.put(track)

    def troubled(self) -> Track:
        """A random track, the more likely the more it is delayed."""
        tracks = [self.traffic.tracks[job] for job in self.jobs]
        return self.rng.choices(tracks, [min(track.excess, 100) + 1 + 400 * track.late for track in tracks])[
            0
        ]

    def _step(self, tolerance: float) -> float:
        seed = self.troubled()
        if self.rng.random() < P.get("b", 0.5):
            return self._reroute(self._with_blockers(seed), tolerance)
        return self._reroute(self._with_queue(seed), tolerance)

    def other_routes(self, job: int, count: int) -> list[Track]:
        """Routes that were found against the traffic, which differ more than the next shortest ones do."""
        current = self.traffic.tracks[job]
        tried = {
            tuple(self._alone_track(current.job).places): self._alone_track(current.job),
            **self._tried[job],
        }
        others = [track for track in tried.values() if track.places != current.places and not track.late]
        return self.rng.sample(others, min(count, len(others)))

    def _alone_track(self, job: Job) -> Track:
        if job.index not in self._alone:
            self._alone[job.index] = route(self.problem, self._empty, self.problem.wish(job))
        return self._alone[job.index]

    def _with_blockers(self, seed: Track) -> list[Track]:
        """The seed, followed by those that keep it from a better track."""
        job, rng = seed.job, self.rng
        alone = self._alone_track(job)
        shift = rng.choice([0, rng.random(), 1]) * (min(seed.start, job.latest) - alone.start)
        wanted = Track(self.problem.layout, job, alone.places, [time + shift for time in alone.times])
        blockers = [other for other in self.traffic.in_the_way(wanted) if other in self.movable]
        group = {other: self.traffic.tracks[other] for other in rng.sample(blockers, min(len(blockers), 4))}
        if group and rng.random() < 0.5:  # and some that the blockers might need out of their own way
            pushed = rng.choice(list(group.values()))
            shift = rng.uniform(-60, 120)
            moved = Track(self.problem.layout, pushed.job, pushed.places, [t + shift for t in pushed.times])
            for other in self.traffic.in_the_way(moved)[:3]:
                if other in self.movable and other != job.index:
                    group[other] = self.traffic.tracks[other]
        others = sorted(group.values(), key=lambda track: _turn(track) + rng.gauss(0, 60))
        return [seed, *others]

    def _with_queue(self, seed: Track) -> list[Track]:
        """Flights that use the seed's runway in a row, in a slightly different order."""
        rng, runway = self.rng, seed.job.stream.runway
        mask = 1 << runway
        tracks = [self.traffic.tracks[job] for job in self.jobs]
        queue = sorted(
            (
                t
                for t in tracks
                if t.job.stream.index in seed.job.stream.gap_s
                or t.crosses & mask
                or t.job.stream.runway == runway
            ),
            key=_turn,
        )
        size = 2 + int(rng.expovariate(1 / P.get("size", 4)))
        first = max(0, queue.index(seed) - rng.randrange(size))
        group = queue[first : first + size]
        for _ in range(rng.randrange(3)):
            at = rng.randrange(min(len(group), 6))
            group.insert(max(0, at + rng.randint(-3, 3)), group.pop(at))
        return group

    def _reroute(self, group: list[Track], tolerance: float) -> float:
        """Route the group in this order, keep it if it costs at most `tolerance` more, and return the change."""
        traffic = self.traffic
        for track in group:
            traffic.remove(track.job.index)
        allowance = sum(track.excess for track in group) + tolerance
        fresh: list[Track] = []
        for old in group:
            found = self._route(old.job, allowance)
            if found is None or found.excess > allowance + 1e-9:
                break
            if found.times == old.times and found.places == old.places:
                found = old  # its blocks are known
            elif found.places != old.places:
                self._tried[old.job.index][tuple(found.places)] = found
            allowance -= found.excess
            traffic.add(found)
            fresh.append(found)
        else:
            return tolerance - allowance
        for track in fresh:
            traffic.remove(track.job.index)
        for track in group:
            traffic.add(track)
        return 0.0

    def _route(self, job: Job, allowance: float) -> Track | None:
        wish = self.problem.wish(job)
        wish.cost_limit = job.unimpeded_s + allowance / job.weight + 1e-6
        wish.may_be_late = allowance > self.problem.layout.late_cost
        if not job.departure and self.rng.random() < P.get("t", 0.3):
            # Left to itself an arrival never moves to make room for others.
            wish.time = self.rng.uniform(job.earliest, job.latest)
        return Search(self.traffic, wish).run()


def _turn(track: Track) -> float:
    return track.turn
