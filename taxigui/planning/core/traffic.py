"""Holds the tracks planned so far, and the reservation table: a timeline for every resource."""

from collections.abc import Iterable
from typing import Final

from taxigui.planning.core.footprints import Footprints
from taxigui.planning.core.layout import FOREVER, Handover, Job, Layout
from taxigui.planning.core.timeline import CLOSURE, Block, Timeline
from taxigui.planning.core.track import Track

_KEPT_NEAR_S: Final = 900.0


class Stands:
    """A base class that turns the planned flights' times at their stands into time limits for others."""

    def at_stand(self, turn: Handover, is_first: bool, otherwise: float) -> float:
        raise NotImplementedError

    def opens(self, turn: Handover) -> float:
        """Return the earliest time at which the handover's second flight may be at the stand."""
        return self.at_stand(turn, True, -2 * FOREVER) + turn.gap_s

    def closes(self, turn: Handover) -> float:
        """Return the time by which the handover's first flight must be through."""
        return self.at_stand(turn, False, 2 * FOREVER) - turn.gap_s

    def stand_window(self, job: Job, leaving: bool) -> tuple[float, float]:
        """Return the span in which the flight may push back, if `leaving`, or else come on block.

        The flights before and after it at the stand set this span.
        """
        opens, closes = -FOREVER, FOREVER
        for turn in job.follows:
            if turn.second_leaves == leaving and not turn.second_zone:
                opens = max(opens, self.opens(turn))
        for turn in job.precedes:
            if turn.first_leaves == leaving and not turn.first_zone:
                closes = min(closes, self.closes(turn))
        return opens, closes

    def zone_windows(self, job: Job) -> dict[int, tuple[float, float]]:
        """Return, by arc number, the span in which aircraft parked beside the arc let the flight use it."""
        found: dict[int, tuple[float, float]] = {}
        for turn in job.follows:
            for number in turn.second_zone:
                found[number] = max(self.opens(turn), found.get(number, (-FOREVER, FOREVER))[0]), FOREVER
        for turn in job.precedes:
            for number in turn.first_zone:
                opens, closes = found.get(number, (-FOREVER, FOREVER))
                found[number] = opens, min(closes, self.closes(turn))
        return found


class Tracks(Stands):
    """A plan without the timelines that a search needs, which take most of the time to keep."""

    def __init__(self, layout: Layout, tracks: Iterable[Track] = ()) -> None:
        self.layout = layout
        self.tracks: dict[int, Track] = {track.job.index: track for track in tracks}

    def put(self, track: Track) -> None:
        """Add the track, in place of any that its flight has."""
        self.tracks[track.job.index] = track

    def at_stand(self, turn: Handover, is_first: bool, otherwise: float) -> float:
        track = self.tracks.get((turn.first if is_first else turn.second).index)
        return otherwise if track is None else track.at_stand(turn, is_first, otherwise)

    def score(self) -> float:
        total = 0.0
        for track in self.tracks.values():
            total += track.score
        return total

    def around(self, since: float, until: float) -> dict[int, Track]:
        """Return the tracks that are under way in this span, and those next to them at their stands."""
        found = {
            job: track for job, track in self.tracks.items() if track.end > since and track.start < until
        }
        for track in list(found.values()):
            for other in [turn.first for turn in track.job.follows] + [
                turn.second for turn in track.job.precedes
            ]:
                if other.index in self.tracks:
                    found[other.index] = self.tracks[other.index]
        return found


class Traffic(Tracks):
    """A plan with its timelines.

    A day's blocks would take a hundred MB, so tracks that no search comes near can be *set aside*: they still
    count at their stands, but have no blocks.
    """

    def __init__(self, layout: Layout, tracks: Iterable[Track] = ()) -> None:
        super().__init__(layout)
        self.timelines = [Timeline() for _ in layout.resources]
        self.footprints = Footprints(layout)
        self._aside: set[int] = set()
        self.clear_from = -FOREVER  # no block reaches past this, unless it lasts for good
        for block in closure_blocks(layout):
            self.timelines[block.timeline].add(block)
            self.clear_from = max(self.clear_from, block.in_from if block.in_from < FOREVER else block.out_by)
        for track in tracks:
            self.add(track)

    def timeline(self, index: int) -> Timeline:
        """Return a resource's timeline as the path search sees it."""
        return self.timelines[index]

    def add(self, track: Track) -> None:
        self.tracks[track.job.index] = track
        for block in self.footprints.of(track):
            self.timelines[block.timeline].add(block)
            self.clear_from = max(self.clear_from, block.out_from)

    def remove(self, job: int) -> Track:
        track = self.tracks.pop(job)
        if job in self._aside:
            self._aside.remove(job)
        else:
            self.drop(track)
        return track

    def drop(self, track: Track) -> None:
        """Take the track's blocks off the timelines."""
        for block in self.footprints.of(track):
            self.timelines[block.timeline].remove(block)

    def set_aside(self, track: Track) -> None:
        """Keep the track, in place of any that its flight has, but with no blocks."""
        job = track.job.index
        if job in self.tracks:
            self.remove(job).blocks = None
        self.tracks[job] = track
        self._aside.add(job)

    def focus(self, job: Job, cost_limit: float) -> None:
        """Make ready for a search for this flight, on time and within the cost, and set far tracks aside."""
        since = job.earliest - self.layout.longest_gap_s
        until = job.latest + cost_limit + job.usual_charge + self.layout.longest_gap_s
        for track in list(self.tracks.values()):
            if track.end > since and track.start < until:
                if track.job.index in self._aside:
                    self.put(track)
            elif track.blocks is not None and max(since - track.end, track.start - until) > _KEPT_NEAR_S:
                self.set_aside(track)

    def put(self, track: Track) -> None:
        if track.job.index in self.tracks:
            self.remove(track.job.index)
        self.add(track)

    def in_the_way(self, track: Track) -> list[int]:
        """Return the other flights that may conflict with this track. It is safe beside all the rest."""
        return sorted(self._against(track) - {track.job.index, CLOSURE})

    def is_shut_out(self, track: Track) -> bool:
        return len(self.layout.closed) > 0 and CLOSURE in self._against(track)

    def _against(self, track: Track) -> set[int]:
        found: set[int] = set()
        for stay in track.stays():
            self.timelines[stay.resource.index].owners_against(stay.enter, stay.leave, stay.lining_up, found)
        job = track.job
        for turn in job.follows + job.precedes:
            one = track if turn.first is job else self.tracks.get(turn.first.index)
            other = track if turn.second is job else self.tracks.get(turn.second.index)
            if one is not None and other is not None and shortfall_s(turn, one, other) > 1e-4:
                found.update([turn.first.index, turn.second.index])
        return found


def shortfall_s(turn: Handover, first: Track, second: Track) -> float:
    return first.at_stand(turn, True, -FOREVER) + turn.gap_s - second.at_stand(turn, False, FOREVER)


def closure_blocks(layout: Layout) -> list[Block]:
    blocks: list[Block] = []
    for index, spans in layout.closed.items():
        least_s = layout.resources[index].least_s
        for since, until in spans:
            blocks.append(Block(index, CLOSURE, since - least_s, since, until, until + least_s))
    return blocks
