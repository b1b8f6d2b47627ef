"""Simulates recorded days. Each draw has its own pilots, and its own guess at whatever the records lack."""

import gc
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from statistics import mean, median
from typing import NamedTuple

import numpy as np

from taxigui.assignment import assign
from taxigui.assignment.usage import DRAW_MARK
from taxigui.formats.schedules.unrecorded import unrecorded
from taxigui.model import ARRIVAL, DEPARTURE, Event, Flight, Network, Rules, Scenario
from taxigui.model.realism import REALISTIC
from taxigui.model.records import Record, Records
from taxigui.model.times import DAY_S
from taxigui.motion.ground import Ground
from taxigui.motion.kinetics import kinetics
from taxigui.motion.paths import Floats
from taxigui.operations.day import GridlockError
from taxigui.operations.draws import Chance, Luck, Pilot
from taxigui.operations.simulator import Draw, Simulator
from taxigui.operations.trips import Operated
from taxigui.routes import routes_of
from taxigui.studies.shared.running import Figures, Runner

DAY_BEGINS_S = 3 * 3600
_LEAST_BATCH, _MOST_FLIGHTS = 300, 5000
_DRAWS_A_RUN = 3  # they share their route searches
_WORTH_A_PROCESS = 500  # flights, over all draws
_MOST_VIOLATIONS = 3
ON_TIME = Chance(punctuality=0)


@dataclass(frozen=True)
class Setup:
    """Holds an airport, its rules, and the runways that it uses for flights that name none.

    `events` are the changes of flow and weather on the recorded days.
    """

    network: Network
    rules: Rules
    depart: tuple[str, ...] = ()
    arrive: tuple[str, ...] = ()
    events: tuple[Event, ...] = ()

    def as_simulated(self) -> "Setup":
        return replace(
            self, rules=replace(self.rules, profile=REALISTIC, min_speed_mps=0, stand_occupancy=True)
        )

    def whole(self, flights: Sequence[Flight], omits_flights: bool, draw: int = 0) -> tuple[Flight, ...]:
        """List these flights, and then any that are assumed to be missing from the records."""
        return (*flights, *(unrecorded(flights, self.rules, draw) if omits_flights else ()))

    def scenario(self, flights: Sequence[Flight], omits_flights: bool, draw: int = 0) -> Scenario:
        """Assign one draw's stands and runways. Random choices go by id, so later draws use other ids."""
        whole = self.whole(flights, omits_flights, draw)
        named = [replace(flight, id=f"{flight.id}{DRAW_MARK}{draw}") for flight in whole] if draw else whole
        return assign(
            self.network, named, self.rules, depart=self.depart, arrive=self.arrive, events=self.events
        )


class Flown(NamedTuple):
    """Holds simulated flights as arrays, with a row for each flight and a column for each draw.

    `taxi_s` runs from the recorded off-block, or from the model's touchdown. `moved_s` is how much later than
    recorded it started. `wait_s` and `pace` were drawn, and the lengths are those taxied at that pace.
    """

    taxi_s: Floats
    moved_s: Floats
    delay_s: Floats
    wait_s: Floats
    pace: Floats
    taxiway_m: Floats
    apron_m: Floats
    is_pushed: Floats


@dataclass
class Simulated:
    """Holds the outcome of all draws. `runways`, `routes` and `late` are the first draw's."""

    flown: Flown
    runways: list[str] = field(default_factory=list)
    routes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    late: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


class RecordedDay(NamedTuple):
    """Holds the inputs for simulating one recorded day. `traced` are the flights whose routes are wanted."""

    setup: Setup
    flights: tuple[Flight, ...]
    omits_flights: bool
    draws: int
    seed: int
    traced: tuple[str, ...] = ()
    first_lot: int = 0

    def simulated(self, number: int) -> tuple[Scenario, dict[str, Pilot], Draw]:
        scenario = self.setup.scenario(self.flights, self.omits_flights, number + self.first_lot)
        pilots = {}
        for departs in (True, False):
            own = [flight for flight in scenario.flights if flight.is_departure == departs]
            lucks = spread_luck(len(own), self.draws, 2 * self.seed + departs)[number].tolist()
            for flight, luck in zip(own, lucks, strict=True):
                pilots[flight.id] = ON_TIME.pilot_with(Luck(*luck), flight, scenario.rules)
        return scenario, pilots, Simulator(scenario, ON_TIME).draw(pilots=pilots)


def spread_luck(flights: int, draws: int, seed: int) -> Floats:
    """Draw a Latin hypercube in mirrored pairs, indexed by draw, flight and part of `Luck`.

    Each flight meets the whole of each distribution, so that few draws give a steady median. So do the
    flights of each draw, for a steady mean.
    """
    chance, pairs = np.random.default_rng(seed % 2**32), (draws + 1) // 2
    shape = (pairs, flights, len(Luck._fields))
    even = (chance.random(shape).argsort(axis=1) + chance.uniform(0.001, 0.999, shape)) / max(1, flights)
    low = (chance.random(shape).argsort(axis=0) + 2 * np.minimum(even, 1 - even)) / (2 * pairs)
    first = np.where(even < 0.5, low, 1 - low)
    return np.stack([first, 1 - first], axis=1).reshape(2 * pairs, *shape[1:])[:draws]


def simulate_days(
    setup: Setup,
    days: Sequence[Sequence[Record]],
    *,
    omits_flights: bool,
    draws: int,
    seed: int = 0,
    first_lot: int = 0,
    checks: bool = False,
    runner: Runner | None = None,
) -> Simulated:
    """Simulate each day several times. If it `checks`, each day's first draw goes to the checker.

    `seed` sets the pilots' luck, and `first_lot` numbers the first draw of stands and runways.
    A draw that ends in gridlock is a fault, and is left out. Raises `GridlockError` if all of a day's do.
    """
    size = max(1, min(_DRAWS_A_RUN, draws * len(days) // 2))
    tasks: list[tuple[RecordedDay, tuple[int, ...], bool]] = []
    for number, records in enumerate(days):
        flights, traced = tuple(r.flight for r in records), tuple(r.flight.id for r in records if r.route)
        day = RecordedDay(setup, flights, omits_flights, draws, seed + number, traced, first_lot)
        tasks += ((day, tuple(range(draws))[first : first + size], checks) for first in range(0, draws, size))
    with ExitStack() as stack:
        runner = runner or Runner()
        if not runner.executor and draws * sum(map(len, days)) < _WORTH_A_PROCESS:
            runner = replace(runner, executor=stack.enter_context(ThreadPoolExecutor(1)))
        runs = [each for run in runner.run(run_draws, tasks) for each in run["draws"]]
    faults = [fault for run in runs for fault in run["faults"]]
    ended = [[run for run in runs[at : at + draws] if "rows" in run] for at in range(0, len(runs), draws)]
    if not (count := min(map(len, ended))):
        raise GridlockError(*faults[:1])
    table = np.concatenate([[run["rows"] for run in day[:count]] for day in ended], axis=1).T
    found = Simulated(Flown(*table), faults=faults)
    for first, *_ in ended:
        found.runways += first["runways"]
        found.routes |= {name: tuple(nodes) for name, nodes in first["routes"].items()}
        found.late += first["late"]
    found.notices += ended[0][0]["notices"]
    return found


def run_draws(day: RecordedDay, numbers: Sequence[int], checks: bool) -> Figures:
    return {"draws": [_run_draw(day, number, checks and not number) for number in numbers]}


def _run_draw(day: RecordedDay, number: int, checks: bool) -> Figures:
    gc.collect()  # a day is full of cycles, and workers collect rarely
    try:
        scenario, pilots, draw = day.simulated(number)
    except GridlockError as error:
        return {"faults": [f"simulation {number + 1}: {error}"]}
    rules, own = scenario.rules, list(zip(day.flights, draw.flights, strict=False))
    ground = kinetics(scenario.network, rules).ground
    violations = draw.violations[:_MOST_VIOLATIONS] if checks else []
    return {
        "rows": [_row(ground, operated, pilots[operated.flight.id]) for _, operated in own],
        "runways": [operated.flight.runway for _, operated in own],
        "routes": {f.id: operated.movement.nodes for f, operated in own if f.id in day.traced},
        "late": [f.id for f, operated in own if operated.start_s > rules.window(f)[1]],
        "notices": scenario.notices,
        "faults": [f"simulation {number + 1}, which is unsafe: {violation}" for violation in violations],
    }


def _row(ground: Ground, operated: Operated, pilot: Pilot) -> list[float]:
    flight = operated.planned
    taxi_s = operated.end_s - (operated.start_s if flight.is_arrival else flight.time)
    cells = [taxi_s, operated.start_s - flight.time, taxi_s - operated.unimpeded_s]
    cells += (
        pilot.off_block_wait_s + pilot.parking_wait_s,
        pilot.pace,
        *_measures(ground, operated.movement.nodes),
    )
    return [round(float(cell), 3) for cell in cells]


def _measures(ground: Ground, nodes: Sequence[str]) -> tuple[float, float, bool]:
    """Measure a route on taxiways and on aprons, and tell whether it begins with a pushback."""
    lengths_m = [0.0, 0.0]
    for step in pairwise(nodes):
        if step not in ground.guarded and step not in ground.pushes:
            lengths_m[ground.network.link[step].apron] += ground.length_m[step]
    return lengths_m[0], lengths_m[1], tuple(nodes[:2]) in ground.pushes


def flown_alone(setup: Setup, days: Sequence[Sequence[Record]], rows: Sequence[int]) -> Flown:
    """Time some of the days' flights on their usual routes with no other traffic, which needs no simulation.

    Whole days are assigned, since a busy airport uses its far stands and runways too.
    """
    found, wanted, first = [], set(rows), 0
    for day in days:
        scenario = setup.scenario([record.flight for record in day], False)
        routes, ground = routes_of(scenario), kinetics(scenario.network, scenario.rules).ground
        found += [
            (routes.unimpeded_s(f), 0, 0, 0, 1, *_measures(ground, routes.unimpeded_nodes(f)))
            for row, f in enumerate(scenario.flights, first)
            if row in wanted
        ]
        first += len(day)
    return Flown(*np.array(found, dtype=float).T[:, :, None])


def batches(records: Records) -> list[list[Record]]:
    """Split the records into days at 03:00, and join the days that have few flights."""
    found: list[list[Record]] = []
    for _, group in groupby(records.records, lambda record: (record.flight.time - DAY_BEGINS_S) // DAY_S):
        day = list(group)
        if found and min(len(found[-1]), len(day)) < _LEAST_BATCH:
            found[-1] += day
        else:
            found.append(day)
    return found


def typical_days(days: list[list[Record]]) -> list[list[Record]]:
    """Choose the full days with the most usual taxi times, as many as can be simulated in time."""

    def means(records: Sequence[Record]) -> list[float]:
        kinds = ([r.taxi_s for r in records if r.taxi_s and r.flight.kind == k] for k in (DEPARTURE, ARRIVAL))
        return [mean(times or [1]) for times in kinds]

    usual, full = means([record for day in days for record in day]), median(map(len, days)) / 2
    chosen: list[list[Record]] = []
    for day in sorted(
        (day for day in days if any(record.taxi_s for record in day)),
        key=lambda day: (
            len(day) < full,
            sum(abs(a / b - 1) for a, b in zip(means(day), usual, strict=True)),
        ),
    ):
        if not chosen or sum(map(len, chosen)) + len(day) <= _MOST_FLIGHTS:
            chosen.append(day)
    return chosen
