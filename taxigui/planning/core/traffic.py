"""The tracks that are planned so far, with every place's timeline."""

from taxigui.planning.core.footprints import Footprints
from taxigui.planning.core.layout import FOREVER, Handover, Job, Layout
from taxigui.planning.core.timeline import CLOSURE, NO_AREA, Block, Timeline
from taxigui.planning.core.track import Track


class Traffic:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.tracks: dict[int, Track] = {}
        self.timelines = [Timeline() for _ in layout.resources]
        self.footprints = Footprints(layout)
        self.clear_from = -FOREVER  # no block reaches past this, unless it lasts for good
        for index, spans in layout.closed.items():
            least_s = layout.resources[index].least_s
            for since, until in spans:
                self.timelines[index].add(
                    Block(index, CLOSURE, since - least_s, since, until, until + least_s)
                )
                self.clear_from = max(self.clear_from, until if until < FOREVER else since)

    def add(self, track: Track) -> None:
        self.tracks[track.job.index] = track
        for block in self.footprints.of(track):
            self.timelines[block.timeline].add(block)
            self.clear_from = max(self.clear_from, block.out_from)

    def remove(self, job: int) -> Track:
        track = self.tracks.pop(job)
        self.drop(track)
        return track

    def hide(self, track: Track) -> None:
        """Take it out for a trial, which ends with `show` or `drop`. That is far quicker than removing it."""
        del self.tracks[track.job.index]
        track.veil.hides = True

    def show(self, track: Track) -> None:
        self.tracks[track.job.index] = track
        track.veil.hides = False

    def drop(self, track: Track) -> None:
        track.veil.hides = False
        for block in self.footprints.of(track):
            self.timelines[block.timeline].remove(block)

    def put(self, track: Track) -> None:
        """Add the track, in place of any that its flight has."""
        if track.job.index in self.tracks:
            self.remove(track.job.index)
        self.add(track)

    def score(self) -> float:
        total = 0.0
        for track in self.tracks.values():
            total += track.score
        return total

    def around(self, since: float, until: float) -> dict[int, Track]:
        """The tracks that are under way in this span, and those next to them at their stands."""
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

    def stand_window(self, job: Job, leaving: bool) -> tuple[float, float]:
        """When the flights before and after it at a stand let it push back, or else come on block."""
        opens, closes = -FOREVER, FOREVER
        for turn in job.follows:
            if turn.second_leaves == leaving and turn.first.index in self.tracks:
                opens = max(opens, self.tracks[turn.first.index].at_stand(turn.first_leaves) + turn.gap_s)
        for turn in job.precedes:
            if turn.first_leaves == leaving and turn.second.index in self.tracks:
                closes = min(closes, self.tracks[turn.second.index].at_stand(turn.second_leaves) - turn.gap_s)
        return opens, closes

    def in_the_way(self, track: Track) -> list[int]:
        """The other flights that may conflict with this track. It is safe beside all the rest."""
        return sorted(self._against(track) - {track.job.index, CLOSURE})

    def is_shut_out(self, track: Track) -> bool:
        return len(self.layout.closed) > 0 and CLOSURE in self._against(track)

    def _against(self, track: Track) -> set[int]:
        found: set[int] = set()
        line_up, stream = track.line_up_from(), track.stream
        for position, place in enumerate(track.places):
            lining_up = stream.line_up.group if position >= line_up else NO_AREA
            enter, leave = track.times[position], track.times[position + 1]
            self.timelines[place.index].owners_against(enter, leave, lining_up, found)
        for runway, first, last in track.passages():
            lining_up = stream.line_up.group if runway == stream.runway and first >= line_up else NO_AREA
            for position in range(first + 1, last, 2):  # a wait between two protected arcs
                arc = self.timelines[track.places[position + 1].index]
                if track.times[position + 1] > track.times[position] + 1e-4:
                    arc.owners_against(track.times[position], track.times[position + 2], lining_up, found)
        self.timelines[stream.index].owners_against(track.runway_time, track.runway_time, NO_AREA, found)
        job = track.job
        if stream.roll is not None:
            turn_off = track.start + job.starts[track.places[1].number].roll_s
            self.timelines[stream.roll.index].owners_against(track.start, turn_off, NO_AREA, found)
        if job.fix is not None:
            self.timelines[job.fix.index].owners_against(track.end, track.end, NO_AREA, found)
        for turn in job.follows + job.precedes:
            one = track if turn.first is job else self.tracks.get(turn.first.index)
            other = track if turn.second is job else self.tracks.get(turn.second.index)
            if one is not None and other is not None and shortfall_s(turn, one, other) > 1e-4:
                found.update([turn.first.index, turn.second.index])
        return found


def shortfall_s(turn: Handover, first: Track, second: Track) -> float:
    return first.at_stand(turn.first_leaves) + turn.gap_s - second.at_stand(turn.second_leaves)
