"""Simulating a day. The simulator is imported late, since only the worker needs it."""

import queue
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from taxigui.analysis.timings import Timing
from taxigui.checker.runway_use import crossings, occupancies
from taxigui.gui.state.day import DayChoice, SimulatedDay
from taxigui.gui.state.inputs import Inputs
from taxigui.model import ARRIVAL, DEPARTURE, Result, Scenario

if TYPE_CHECKING:
    from taxigui.operations.simulator import Draw, Simulator
    from taxigui.studies.simulation.findings import Simulation
    from taxigui.studies.simulation.rows import FlightRow

_STEPS = 100
_kept: deque[tuple[object, "Simulator"]] = deque(maxlen=1)


class SimulationProgress(NamedTuple):
    """What is being done, and the share of all the flights that is finished."""

    words: str
    share: float | None = None


def simulated(inputs: Inputs, choices: Sequence[DayChoice]) -> Iterator[SimulationProgress | SimulatedDay]:
    """Yield each day as it is finished, with the stages between."""
    news: queue.SimpleQueue[SimulationProgress | SimulatedDay | None] = queue.SimpleQueue()
    with ThreadPoolExecutor(1) as thread:
        work = thread.submit(_simulate, inputs, choices, news.put)
        work.add_done_callback(lambda _: news.put(None))
        yield from iter(news.get, None)
        work.result()


def savings_of(inputs: Inputs, choice: DayChoice, **options: Any) -> "Simulation":
    """Run the savings study, on the same random days that the window plays."""
    from taxigui.studies.simulation.study import simulate

    return simulate(_scenario(inputs, choice), seed=choice.seed, on_time=choice.on_time, **options)


def day_of(
    simulator: "Simulator", choice: DayChoice, progress: Callable[[int, int], None] | None = None
) -> SimulatedDay:
    from taxigui.studies.simulation.rows import figures_of, flight_rows

    draw = simulator.draw(choice.seed, choice.draw, choice.policy.control(), progress=progress)
    rules, pilots = simulator.scenario.rules, simulator.pilots(choice.seed, choice.draw)
    rows = flight_rows(draw, rules, pilots)
    started_s = {
        each.flight.id: each.engines_on_s
        + pilots[each.flight.id].engine_start * rules.realistic.engine_start_s
        for each in draw.flights
        if each.flight.is_departure and each.engines_on_s > each.movement.start_s
    }
    scenario, plan = draw.scenario, draw.plan
    timings = {
        each.flight.id: Timing(
            each.start_s, each.end_s, each.unimpeded_s, 0.0, max(0.0, each.delay_s), each.movement.nodes
        )
        for each in draw.flights
    }
    return SimulatedDay(
        scenario,
        _result(draw, rows),
        occupancies(scenario, plan),
        crossings(scenario, plan),
        timings,
        tuple(draw.violations),
        choice=choice,
        operated={each.flight.id: each for each in draw.flights},
        started_s=started_s,
        rows=rows,
        figures=figures_of(rows),
    )


def _simulate(
    inputs: Inputs, choices: Sequence[DayChoice], tell: Callable[[SimulationProgress | SimulatedDay], None]
) -> None:
    for number, choice in enumerate(choices):
        simulator = _simulator(inputs, choice, tell)

        def progress(done: int, total: int, before: int = number) -> None:
            if done == total or done % (total // _STEPS + 1) == 0:
                words = "checking the day" if done == total else f"{done:,} of {total:,} flights"
                words = f"{choices[before].control_title}: {words}"
                tell(SimulationProgress(words, (before + done / total) / len(choices)))

        tell(day_of(simulator, choice, progress))


def _simulator(inputs: Inputs, choice: DayChoice, tell: Callable[[SimulationProgress], None]) -> "Simulator":
    from taxigui.operations.simulator import Simulator
    from taxigui.studies.simulation.study import chance_of

    key = inputs, choice.stand_occupancy, choice.on_time
    if not _kept or _kept[0][0] != key:
        _kept.clear()
        tell(SimulationProgress("Finding stands and routes"))
        scenario = _scenario(inputs, choice)
        _kept.append((key, Simulator(scenario, chance_of(scenario, choice.on_time))))
    return _kept[0][1]


def _scenario(inputs: Inputs, choice: DayChoice) -> Scenario:
    from taxigui.gui.tasks.assigning import assigned

    return assigned(replace(inputs, rules=replace(inputs.rules, stand_occupancy=choice.stand_occupancy)))


def _result(draw: "Draw", rows: Sequence["FlightRow"]) -> Result:
    """Wrap a simulated day as a result.

    Nothing was minimised, so there is no cost and no bound. A flight is late if it misses its slot.
    """
    departures = [row for row in rows if row.kind == DEPARTURE]
    return Result(
        status="unsafe" if draw.violations else "baseline",
        method="simulated",
        plan=draw.plan,
        taxi_s=sum(row.taxi_s for row in rows),
        unimpeded_s=sum(row.unimpeded_s for row in rows),
        hold_s=sum(row.hold_s for row in departures),
        shift_s=sum(row.hold_s for row in rows if row.kind == ARRIVAL),
        takeoff_delay_s=sum(row.delay_s for row in departures),
        fuel_kg=sum(row.fuel_kg for row in rows),
        late=tuple(row.flight for row in rows if row.missed_slot),
        cost=0.0,
        lower_bound=0.0,
        first_plan_s=0.0,
        solve_s=0.0,
    )
