"""This package gives the realistic profile's gaps between uses of the runways, for planning and control.

They follow FAA Order JO 7110.65, whose paragraphs the docstrings cite.
Callers ask `gaps.RunwayGaps`.

A rule between two take-offs or landings is stated twice: in `pairs.PairRules`, which the planner and the
simulator both follow, and independently in `checker.realistic.roll_pairs`.
"""

from taxigui.separation.gaps import RunwayGaps
from taxigui.separation.uses import RunwayMoment

__all__ = ["RunwayGaps", "RunwayMoment"]
