"""Defines an alternative, runs its random days, and finds how it differs from the first alternative."""

import random
from dataclasses import dataclass, field, replace
from pathlib import Path

import shapely

from taxigui.errors import raise_if_any
from taxigui.files import PathLike
from taxigui.formats.scenario_file import ScenarioFile, read_scenario_file
from taxigui.loading import scenario_of
from taxigui.messages import naming
from taxigui.model import Link, Network, Scenario
from taxigui.operations.simulator import Simulator
from taxigui.routes import routes_of
from taxigui.routes.refusal import no_route
from taxigui.studies.alternatives.design_days import DesignDay
from taxigui.studies.shared.measuring import TIMES, Step, measure, measure_day, shifted, simulated_day
from taxigui.studies.shared.running import Figures
from taxigui.studies.shared.soundness import with_flow_of, with_planned_flow
from taxigui.studies.simulation.study import chance_of

SPREAD_S = 120
_SAME_PAVEMENT_M = 1.0


@dataclass(frozen=True)
class Case:
    """Holds one alternative's inputs. A file's blank stands and runways are assigned again on each day.

    `path` is that of its file, if it came from one.
    """

    name: str
    inputs: Scenario | ScenarioFile
    path: str = field(default="", compare=False, repr=False)

    @classmethod
    def of(cls, name: str, source: Scenario | ScenarioFile | PathLike) -> "Case":
        if isinstance(source, Scenario):
            return cls(name, source)
        content = source if isinstance(source, ScenarioFile) else read_scenario_file(source)
        start_s, until_s = content.start_s or 0, float("inf") if content.until_s is None else content.until_s
        flights = tuple(flight for flight in content.flights if start_s <= flight.time < until_s)
        inputs = replace(
            with_planned_flow(content).inputs_alone(), flights=flights, start_s=None, until_s=None
        )
        return cls(name, inputs, "" if content is source else str(source))

    def on(self, design_day: DesignDay) -> tuple["Case", Scenario]:
        """Return this alternative on a design day with its flow fixed, and that day's scheduled scenario."""
        inputs = self.inputs
        with naming(self.name):
            if isinstance(inputs, Scenario):
                if design_day == DesignDay(design_day.weight):
                    return self, _routed(inputs)
                inputs = ScenarioFile.of(inputs)
            inputs = design_day.applied_to(inputs)
            scenario = _routed(scenario_of(inputs))
        given = ((flight, scenario.flight[flight.id].runway) for flight in inputs.flights)
        return replace(self, inputs=with_flow_of(inputs, given)), scenario


def _routed(scenario: Scenario) -> Scenario:
    """Refuse a flight with no route by name, before any day is run."""
    routes = routes_of(scenario)
    raise_if_any(no_route(scenario, flight) for flight in scenario.flights if not routes.has_route(flight))
    return scenario


def name_of(source: object, number: int) -> str:
    return (
        chr(ord("A") + number % 26) if isinstance(source, Scenario | ScenarioFile) else Path(str(source)).stem
    )


def day(inputs: Scenario | ScenarioFile, seed: int) -> Scenario:
    """Make each aircraft early or late by a time that depends on its name and the seed alone."""
    flights = tuple(
        shifted(flight, round(random.Random(f"{seed} {flight.tail or flight.id}").gauss(0, SPREAD_S)))
        for flight in inputs.flights
    )
    if isinstance(inputs, Scenario):
        return replace(inputs, flights=flights)
    return scenario_of(replace(inputs, flights=flights))


def run_day(
    case: Case, method: str, work_limit: int, seed: int, number: int, watched: tuple[Step, ...], on_time: bool
) -> Figures:
    """Plan or simulate one random day.

    The simulator draws its own lateness. It takes only the day's stands and runways, so that the intervals
    also cover the luck of their assignment.
    """
    with naming(case.name):
        scenario = day(case.inputs, seed + number)
        if not scenario.rules.is_simulated(method):
            figures = measure(scenario, method, work_limit, seed + number, watched)
            return {**figures, "delay_s": figures["reported_delay_s"]}
        given = {flight.id: flight for flight in case.inputs.flights}
        flights = (replace(f, **{key: getattr(given[f.id], key) for key in TIMES}) for f in scenario.flights)
        simulator = Simulator(replace(scenario, flights=tuple(flights)), chance_of(scenario, on_time))
        return measure_day(simulator, simulated_day(simulator, seed, number), seed, number, watched)


def links_only_in(network: Network, other: Network) -> list[Link]:
    """Return the open pavement that the other lacks. A link that was only split or renamed is not new."""

    def lines(of: Network, links: list[Link]) -> list[shapely.LineString]:
        return [shapely.LineString([of.node[k.source].point, of.node[k.target].point]) for k in links]

    own, theirs = ([link for link in each.links if not link.closed] for each in (network, other))
    if (network.nodes, own) == (other.nodes, theirs):
        return []
    paved = shapely.MultiLineString(lines(other, theirs)).buffer(_SAME_PAVEMENT_M)
    shapely.prepare(paved)
    return [link for link, line in zip(own, lines(network, own), strict=True) if not paved.covers(line)]


def only_adds_links(base: Case, case: Case) -> bool:
    """Tell whether an alternative only adds links to the base. Old links may be split where new ones join."""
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
