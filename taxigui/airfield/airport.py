"""An airport as it was read: its network, and what the user should know about it."""

from dataclasses import dataclass

from taxigui.model import Flight, Network


@dataclass(frozen=True)
class MapRemark:
    """A spot on the map that repair changed or, if `is_problem`, that is still unusable."""

    x: float
    y: float
    message: str
    is_problem: bool


@dataclass(frozen=True)
class Airport:
    """`flights` are the movements that came in the same file, if any, but for its `tows`."""

    network: Network
    notices: tuple[str, ...] = ()
    places: tuple[MapRemark, ...] = ()
    flights: tuple[Flight, ...] = ()
    tows: tuple[Flight, ...] = ()
