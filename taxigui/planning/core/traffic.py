"""The tracks that are planned so far, with every place's timeline."""

from taxigui.planning.core.layout import FOREVER, Job, Layout
from taxigui.planning.core.timeline import NO_AREA, Timeline
from taxigui.planning.core.track import Footprints, Track


class Traffic:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.tracks: dict[int, Track] = {}
        self.timelines = [Timeline() for _ in layout.resources]
        self.footprints = Footprints(layout)
        self.clear_from = -FOREVER  # no block reaches past this

    def add(self, track: Track) -> None:
        self.tracks[track.job.index] = track
        for block in self.footprints.of(track):
            self.timelines[block.timeline].add(block)
            self.clear_from = max(self.clear_from, block.out_from)

    def remove(self, job: int) -> Track:
        track = self.tracks.pop(job)
        for block in self.footprints.of(track):
            self.timelines[block.timeline].remove(block)
        return track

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
            for other in [track.job.before, track.job.after]:
                if other is not None and other.index in self.tracks:
                    found[other.index] = self.tracks[other.index]
        return found

    def stand_window(self, job: Job) -> tuple[float, float]:
        """When the flights before and after it at its stand let it push back, or come on block."""
        before = None if job.before is None else self.tracks.get(job.before.index)
        after = None if job.after is None else self.tracks.get(job.after.index)
        opens = -FOREVER if before is None else before.stand_time + job.before_s
        return opens, FOREVER if after is None else after.stand_time - job.after_s

    def in_the_way(self, track: Track) -> list[int]:
        """The other flights that may conflict with this track. It is safe beside all the rest."""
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
        opens, closes = self.stand_window(job)
        if job.before is not None and track.stand_time < opens - 1e-4:
            found.add(job.before.index)
        if job.after is not None and track.stand_time > closes + 1e-4:
            found.add(job.after.index)
        found.discard(track.job.index)
        return sorted(found)
