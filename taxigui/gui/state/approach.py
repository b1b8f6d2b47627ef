"""Arrivals on final approach. A trajectory begins at touchdown, so this much is an illustration."""

import math
from dataclasses import replace
from typing import NamedTuple

from taxigui.gui.state.tracks import AnimatedTrack, DrawnPose, Phase
from taxigui.model import Point

FINAL_S = 100.0  # some 4 NM


class Final(NamedTuple):
    pose: DrawnPose
    touchdown: Point

    @property
    def to_go_m(self) -> float:
        return math.dist((self.pose.x, self.pose.y), self.touchdown)


def on_final(track: AnimatedTrack, time_s: float) -> Final:
    """Place an arrival on the extended centre line, at its type's approach speed."""
    landing = track.pose(track.start_s)
    to_go_m = track.aircraft.approach_mps * (track.start_s - time_s)
    x, y = landing.x - to_go_m * math.sin(landing.heading), landing.y - to_go_m * math.cos(landing.heading)
    return Final(replace(landing, x=x, y=y, phase=Phase.FINAL, opacity=1), (landing.x, landing.y))
