"""An alternative, its random days, and how it differs from the first."""

import random
from dataclasses import dataclass, replace
from pathlib import Path

import shapely

from taxigui.files import PathLike
from taxigui.formats.scenario_file import ScenarioFile, read_scenario_file
from taxigui.loading import scenario_of
from taxigui.messages import naming
from taxigui.model import Link, Network, Scenario
from taxigui.studies.shared.measuring import Step, measure, shifted
from taxigui.studies.shared.running import Figures

SPREAD_S = 120
_SAME_PAVEMENT_M = 1.0


@dataclass(frozen=True)
class Case:
    """A file's blank stands and runways are assigned again on each day."""

    name: str
    inputs: Scenario | ScenarioFile

    @classmethod
    def of(cls, name: str, source: Scenario | ScenarioFile | PathLike) -> "Case":
        if isinstance(source, Scenario):
            return cls(name, source)
        content = source if isinstance(source, ScenarioFile) else read_scenario_file(source)
        start_s, until_s = content.start_s or 0, float("inf") if content.until_s is None else content.until_s
        flights = tuple(flight for flight in content.flights if start_s <= flight.time < until_s)
        return cls(name, replace(content.inputs_alone(), flights=flights, start_s=None, until_s=None))


def name_of(source: object, number: int) -> str:
    return (
        chr(ord("A") + number % 26) if isinstance(source, Scenario | ScenarioFile) else Path(str(source)).stem
    )


def day(inputs: Scenario | ScenarioFile, seed: int) -> Scenario:
    """Each aircraft is early or late by a time that depends on its name and the seed alone."""
    flights = tuple(
        shifted(flight, round(random.Random(f"{seed} {flight.tail or flight.id}").gauss(0, SPREAD_S)))
        for flight in inputs.flights
    )
    if isinstance(inputs, Scenario):
        return replace(inputs, flights=flights)
    return scenario_of(replace(inputs, flights=flights))


def run_day(case: Case, method: str, work_limit: int, seed: int, watched: tuple[Step, ...]) -> Figures:
    with naming(case.name):
        return measure(day(case.inputs, seed), method, work_limit, seed, watched)


def links_only_in(network: Network, other: Network) -> list[Link]:
    """Open pavement that the other lacks. A link that was only split or renamed is the same pavement."""

    def lines(of: Network, links: list[Link]) -> list[shapely.LineString]:
        return [shapely.LineString([of.node[k.source].point, of.node[k.target].point]) for k in links]

    own, theirs = ([link for link in each.links if not link.closed] for each in (network, other))
    if (network.nodes, own) == (other.nodes, theirs):
        return []
    paved = shapely.MultiLineString(lines(other, theirs)).buffer(_SAME_PAVEMENT_M)
    shapely.prepare(paved)
    return [link for link, line in zip(own, lines(network, own), strict=True) if not paved.covers(line)]


def only_adds_links(base: Case, case: Case) -> bool:
    """Whether all that the first has is there unchanged, but for links split where new ones join."""
    old, new = base.inputs.network, case.inputs.network
    return (
        replace(case.inputs, network=old) == base.inputs
        and replace(new, nodes=old.nodes, links=old.links, runways=old.runways) == old
        and new.runways == old.runways
        and set(old.nodes) <= set(new.nodes)
        and new.stands == old.stands
        and all(new.link.get((link.source, link.target), link) == link for link in old.links)
        and not links_only_in(old, new)
    )
