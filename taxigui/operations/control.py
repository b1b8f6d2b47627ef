"""What a control may say to the airport. This one says nothing, which is the airport as operated."""

import math
from typing import TYPE_CHECKING

from taxigui.model import Flight
from taxigui.operations.routing import Nodes

if TYPE_CHECKING:
    from taxigui.operations.picture import Picture

USUAL_COMPLIANCE_S = 20.0
FROZEN_S = 30.0  # a flight is told this long before it is to push, and nothing about it changes after


class Control:
    """The base class of controls. The simulator asks it questions, and each answer here changes nothing.

    A control knows flights by their ids, and sees the airport only through the `Picture`.
    """

    review_s = math.inf  # how often `review` is called
    compliance_s = 0.0  # the standard deviation of a held flight's push about the time that it is given
    patience_s = 75.0  # how long a flight waits on the way for one that is ranked ahead of it

    def begin(self, picture: "Picture") -> None:
        self.picture = picture

    def review(self) -> None:
        """Plan again. Afterwards the control is asked about each departure that is held."""

    def push_s(self, flight: Flight) -> float:
        """Say when a ready departure may push. It is held until then, and asked about again meanwhile."""
        return -math.inf

    def released(self, flight: Flight, held_s: float) -> None:
        """Hear that a departure has leave to push, this long after it was ready."""

    def runway(self, flight: Flight) -> str:
        """Say which runway a departure takes. It keeps its own if it has no route to this one."""
        return flight.runway

    def route(self, flight: Flight) -> Nodes:
        """Give a flight's route. It gets the usual one if this is empty, or does not fit its stand and
        runway.
        """
        return ()

    def rank(self, flight: Flight) -> float | None:
        """Give a departure's place in the order of take-offs from its runway. The lowest goes first."""
        return None

    def landing_s(self, flight: Flight) -> float:
        """Say how soon an arrival may land. It is never held beyond its window."""
        return -math.inf
