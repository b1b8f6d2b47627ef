"""The flows that the procedures name, and which of them is in use: by its runways, or by the wind."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from taxigui.errors import InputError
from taxigui.model.flights import ARRIVAL, DEPARTURE
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.network import Network, heading
from taxigui.model.procedures.scopes import NUMBER, number_in

KNOT_MPS = 1852 / 3600
_PART = re.compile(r"\b(depart|arrive|tailwind|crosswind)\b[\s:=]*", re.IGNORECASE)
_SPEED = re.compile(rf"{NUMBER}\s*(kts?|knots?|m/s)", re.IGNORECASE)
_FORM = "a flow is written as 'depart 15L 15R; arrive 26L 27', and may add 'tailwind 5 kt; crosswind 25 kt'"


@dataclass(frozen=True)
class OperatedFlow:
    """Runway ends that are used together, and the most wind that they are used in."""

    name: str
    depart: tuple[str, ...]
    arrive: tuple[str, ...]
    tailwind_mps: float = 5 * KNOT_MPS
    crosswind_mps: float = 25 * KNOT_MPS

    def ends(self, kind: str) -> tuple[str, ...]:
        return {DEPARTURE: self.depart, ARRIVAL: self.arrive}.get(kind, ())

    def excess_wind_mps(self, network: Network, from_deg: float | None, speed_mps: float) -> float:
        """Return by how much the wind passes a limit on its worst runway. A variable wind passes none."""
        if from_deg is None:
            return 0.0
        angles = [math.radians(from_deg - heading(*network.course(e))) for e in (*self.depart, *self.arrive)]
        tail_mps = max(-speed_mps * math.cos(angle) for angle in angles)
        cross_mps = max(speed_mps * abs(math.sin(angle)) for angle in angles)
        return round(max(0.0, tail_mps - self.tailwind_mps, cross_mps - self.crosswind_mps), 6)


def flow_of_text(name: str, text: str, names: Gazetteer) -> OperatedFlow:
    before, *pieces = _PART.split(text)
    parts = {key.lower(): value.strip(" ,;") for key, value in zip(pieces[::2], pieces[1::2], strict=True)}
    if before.strip() or 2 * len(parts) < len(pieces) or not (parts.get("depart") and parts.get("arrive")):
        raise InputError(_FORM)
    limits = {f"{key}_mps": _speed_mps(key, parts[key]) for key in ("tailwind", "crosswind") if key in parts}
    depart, arrive = ends_in(parts["depart"], names, DEPARTURE), ends_in(parts["arrive"], names, ARRIVAL)
    return OperatedFlow(name, depart, arrive, **limits)


def ends_in(text: str, names: Gazetteer, kind: str = "") -> tuple[str, ...]:
    """The runway ends in a list, each of which must be able to serve that kind of flight."""
    ends = tuple(dict.fromkeys(map(names.end, re.split(r"[\s,;]+", text.strip(" ,;")))))
    for end in map(names.network.end.__getitem__, ends if kind else ()):
        if end.nodes and not (end.entries if kind == DEPARTURE else end.exits):
            raise InputError(f"runway {end.id} has no {'entry' if kind == DEPARTURE else 'exit'}")
    return ends


def likest_flow(flows: Sequence[OperatedFlow], uses: Iterable[tuple[str, str]]) -> OperatedFlow | None:
    """The flow that has most of these (kind, runway end) pairs; the first of equals, or if there are none.

    It is None if no flow has any of them.
    """
    uses = set(uses)
    shared = {flow: sum(end in flow.ends(kind) for kind, end in uses) for flow in flows}
    exact = (flow for flow in flows if shared[flow] == len(uses) == len(flow.depart) + len(flow.arrive))
    best = next(exact, None) or max(flows, key=shared.__getitem__, default=None)
    return best if best and (shared[best] or not uses) else None


def _speed_mps(key: str, text: str) -> float:
    if not (said := _SPEED.fullmatch(text)):
        raise InputError(f"{key} needs a speed with its unit, as in '10 kt' or '5 m/s', not {text!r}")
    return number_in(said[1]) * (1 if said[2].lower() == "m/s" else KNOT_MPS)
