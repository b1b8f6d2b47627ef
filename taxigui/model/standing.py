"""What an airport's file remembers of its calibration: the days fitted, a plain queue, and the verdict."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fitted:
    """A day whose records were used in calibration, or the part of it between two times."""

    day: str
    start_s: float | None = None
    until_s: float | None = None


@dataclass(frozen=True)
class Travel:
    """An airline's usual time from off-block to the queue. That with no airline serves for the others."""

    seconds: float
    airline: str = ""


@dataclass(frozen=True)
class PlainQueue:
    """A model of taxi-out with no map, for the simulator to be judged against: one queue and one server."""

    service_s: float
    travel: tuple[Travel, ...]


@dataclass(frozen=True)
class Verdict:
    """`misses` are the tolerances that were not kept, in words. `rules` is a digest of those judged.

    With `too_few`, which says how many flights are needed, nothing was decided.
    """

    days: str
    is_unseen: bool
    rules: str
    misses: tuple[str, ...] = ()
    too_few: str = ""
