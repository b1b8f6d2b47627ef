"""This package gives the realistic profile's gaps between uses of the runways, for planning and control.

They follow FAA Order JO 7110.65, whose paragraphs the docstrings cite. The checker states them again.
"""

from taxigui.separation.gaps import RunwayGaps
from taxigui.separation.uses import RunwayMoment

__all__ = ["RunwayGaps", "RunwayMoment"]
