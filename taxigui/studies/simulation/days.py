"""Makes one run of a simulation in a worker: simulates, checks and measures one draw under one control."""

import gc
import hashlib
import pickle
import threading
import zlib

from taxigui.model import Scenario
from taxigui.operations.day import GridlockError
from taxigui.operations.draws import Chance
from taxigui.operations.simulator import Draw, Simulator
from taxigui.studies.shared.running import Figures
from taxigui.studies.simulation.ceiling import Ceiling
from taxigui.studies.simulation.policies import Policy
from taxigui.studies.simulation.rows import flight_rows

_MOST_VIOLATIONS = 5
_FEW_FLIGHTS = 30
_latest = threading.local()  # an executor may run several draws at once in one process


class Setting:
    """Packs a scenario and its random variation once, to be sent to workers for any number of runs.

    A worker keeps the simulator of the last setting that it was given, so list one setting's runs together.
    """

    def __init__(self, scenario: Scenario, chance: Chance, keeps_assignments: bool = False) -> None:
        parts = (
            scenario.network,
            scenario.flights,
            scenario.rules,
            scenario.events,
            chance,
            keeps_assignments,
        )
        self._digest = hashlib.sha256(repr(parts).encode()).hexdigest()
        self._packed = zlib.compress(pickle.dumps(parts), 1)

    def __repr__(self) -> str:
        return f"Setting({self._digest})"

    def simulator(self) -> Simulator:
        if getattr(_latest, "digest", None) != self._digest:
            vars(_latest).clear()
            network, flights, rules, events, chance, keeps = pickle.loads(zlib.decompress(self._packed))
            _latest.simulator = Simulator(
                Scenario(network, flights, rules, events=events), chance, keeps_assignments=keeps
            )
            _latest.digest = self._digest
        simulator: Simulator = _latest.simulator
        return simulator


def run_day(setting: Setting, policy: Policy | Ceiling, seed: int, number: int) -> Figures:
    """Simulate one draw. Return its `FlightRow`s as `rows`, and the checker's first few `violations`."""
    simulator = setting.simulator()
    if isinstance(policy, Ceiling):
        free_earlier_days(simulator.scenario)
        return policy.figures(simulator, seed, number)
    draw = draw_under(simulator, policy, seed, number)
    return {
        "rows": flight_rows(draw, simulator.scenario.rules, simulator.pilots(seed, number)),
        "violations": [str(violation) for violation in draw.violations[:_MOST_VIOLATIONS]],
    }


def free_earlier_days(scenario: Scenario) -> None:
    """Collect garbage before a large day, since days are full of cycles and workers collect rarely.

    Before a small one, that would take longer than the day itself.
    """
    if len(scenario.flights) > _FEW_FLIGHTS:
        gc.collect()


def draw_under(simulator: Simulator, policy: Policy, seed: int, number: int) -> Draw:
    free_earlier_days(simulator.scenario)
    try:
        return simulator.draw(seed, number, policy.control())
    except GridlockError as error:
        place = f"control {policy.name}, seed {seed}, draw {number}"
        raise GridlockError(*error.within(place).problems) from None
