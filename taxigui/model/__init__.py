"""Frozen values that validate themselves. Units are metres and seconds."""

from taxigui.model.events import Event
from taxigui.model.flights import ARRIVAL, DEPARTURE, TOW, Flight
from taxigui.model.network import DrawnArea, Link, Network, Node, Point, Runway, RunwayEnd
from taxigui.model.plan import Movement, Plan
from taxigui.model.procedures.rows import Procedure
from taxigui.model.result import Period, Result, Status
from taxigui.model.rules import Rules
from taxigui.model.scenario import Scenario

__all__ = [
    "ARRIVAL",
    "DEPARTURE",
    "TOW",
    "DrawnArea",
    "Event",
    "Flight",
    "Link",
    "Movement",
    "Network",
    "Node",
    "Period",
    "Plan",
    "Point",
    "Procedure",
    "Result",
    "Rules",
    "Runway",
    "RunwayEnd",
    "Scenario",
    "Status",
]
