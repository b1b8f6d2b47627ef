"""Measures which exits landings take, and the runway occupancy times of landings and take-offs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np

from taxigui.checker.runway_use import occupancies, passages
from taxigui.exports.papers import ReportTable
from taxigui.model import ARRIVAL, Flight, Network, Plan, Scenario
from taxigui.motion.strips import Strip


class CountedUse(NamedTuple):
    """Records one flight's use of its runway. A landing turned off at the node `exit`, onto `taxiway`."""

    kind: str
    runway: str
    wake_class: str
    exit: str
    taxiway: str
    roll_s: float
    occupancy_s: float


@dataclass(frozen=True)
class ExitUse:
    """Counts one wake class's landings at one exit. `share` is of that class's landings on this runway."""

    runway: str
    wake_class: str
    exit: str
    taxiway: str
    from_threshold_m: float
    landings: int
    share: float
    occupancy_s: float


@dataclass(frozen=True)
class Occupancy:
    """Gives the runway occupancy time of one wake class's landings, or take-offs, on one runway.

    `roll_s` is from the threshold to turning off, or from the start of the roll to lift-off. The occupancy
    adds the time in the runway's protected area after or before that.
    """

    runway: str
    kind: str
    wake_class: str
    flights: int
    roll_s: float
    mean_s: float
    p95_s: float


def uses_of(scenario: Scenario, plan: Plan, flights: Iterable[Flight]) -> list[CountedUse]:
    rolls = {use.flight: use for use in occupancies(scenario, plan)}
    inside = {passage.flight: passage for passage in passages(scenario, plan) if passage.at_runway}
    found = []
    for flight in flights:
        roll, nodes = rolls[flight.id], plan.movement[flight.id].nodes
        passage = inside.get(flight.id, roll)
        links = (scenario.network.link[step] for step in pairwise(nodes[:4]))
        taxiway = next((link.name for link in links if link.name and not link.along_runway), "")
        held_s = max(roll.end_s, passage.end_s) - min(roll.start_s, passage.start_s)
        way_off = (nodes[0], taxiway) if flight.is_arrival else ("", "")
        seconds = (round(roll.end_s - roll.start_s, 1), round(held_s, 1))
        found.append(CountedUse(flight.kind, flight.runway, flight.wake_class, *way_off, *seconds))
    return found


def exit_uses(network: Network, uses: Sequence[CountedUse]) -> tuple[ExitUse, ...]:
    landings = [use for use in uses if use.kind == ARRIVAL]
    totals, groups = Counter((use.runway, use.wake_class) for use in landings), defaultdict(list)
    for use in landings:
        groups[use.runway, use.wake_class, use.exit].append(use)
    found = []
    for (end, wake_class, node), own in groups.items():
        strip, taxiway = Strip(network, end), Counter(use.taxiway for use in own).most_common(1)[0][0]
        along_m = round(strip.locate(complex(*network.node[node].point)).real - strip.threshold_m)
        share, held_s = len(own) / totals[end, wake_class], fmean(use.occupancy_s for use in own)
        found.append(
            ExitUse(end, wake_class, node, taxiway, along_m, len(own), round(share, 3), round(held_s, 1))
        )
    return tuple(sorted(found, key=lambda each: (each.runway, each.wake_class, each.from_threshold_m)))


def occupancy_times(uses: Sequence[CountedUse]) -> tuple[Occupancy, ...]:
    groups = defaultdict(list)
    for use in uses:
        groups[use.runway, use.kind, use.wake_class].append(use)
    found = []
    for key, own in sorted(groups.items()):
        held_s = [use.occupancy_s for use in own]
        times = fmean(use.roll_s for use in own), fmean(held_s), float(np.percentile(held_s, 95))
        found.append(Occupancy(*key, len(own), *(round(seconds, 1) for seconds in times)))
    return tuple(found)


def exit_table(exits: Sequence[ExitUse]) -> ReportTable:
    rows = [
        [
            *(each.runway, each.wake_class, f"{each.taxiway}, node {each.exit}".lstrip(", ")),
            *(f"{each.from_threshold_m:,.0f}", f"{each.share:.0%}", f"{each.occupancy_s:.0f}"),
        ]
        for each in exits
    ]
    headings = ["Runway", "Class", "Exit", "From the threshold, m", "Share of the class", "Occupancy, s"]
    return ReportTable("Exit use", headings, rows, (3, 4, 5))


def occupancy_table(times: Sequence[Occupancy]) -> ReportTable:
    rows = [
        [
            *(each.runway, "landing" if each.kind == ARRIVAL else "take-off", each.wake_class),
            *(f"{x:,.0f}" for x in (each.flights, each.roll_s, each.mean_s, each.p95_s)),
        ]
        for each in times
    ]
    headings = ["Runway", "Use", "Class", "Flights", "Roll, s", "Occupancy, s", "95%, s"]
    note = (
        "A landing rolls from the threshold to its exit, and occupies the runway until it passes the hold "
        "line. A take-off occupies it from the hold line to lift-off."
    )
    return ReportTable("Runway occupancy", headings, rows, (3, 4, 5, 6), note)
