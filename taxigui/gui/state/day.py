"""A simulated day, in the form in which the views take a plan. Free of Qt, so workers can make one."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.state.motion import AnimatedTraffic
from taxigui.studies.simulation.policies import CONTROL_KINDS, Policy

if TYPE_CHECKING:
    from taxigui.operations.trips import Operated
    from taxigui.studies.simulation.rows import FlightRow

CONTROL_TITLES = {name: kind.title for name, kind in CONTROL_KINDS.items()}
_SETTING_WORDS = {
    "target": "queue of {:g}",
    "estimate_error_s": "ready times ±{:g} s",
    "compliance_s": "pushbacks ±{:g} s",
}


@dataclass(frozen=True, kw_only=True)
class DayChoice:
    """Which day to simulate. The fields are the options of `taxigui simulate`."""

    policy: Policy = field(default_factory=Policy)
    seed: int = 0
    draw: int = 0
    on_time: bool = False
    stand_occupancy: bool = True

    @property
    def control_title(self) -> str:
        return CONTROL_TITLES[self.policy.name]

    @property
    def details(self) -> str:
        """The draw, and the control's settings."""
        settings = (_SETTING_WORDS[key].format(value) for key, value in self.policy.settings().items())
        return ", ".join((self.draw_title, *settings))

    @property
    def draw_title(self) -> str:
        seed = f" of series {self.seed}" if self.seed else ""
        options = ", on time" * self.on_time + ", stands always free" * (not self.stand_occupancy)
        return f"random day {self.draw}{seed}{options}"


class Tally(NamedTuple):
    """The departures at one moment, and those that have lifted off by then with their mean times."""

    held: int
    taxiing: int
    airborne: int
    taxi_out_s: float
    delay_s: float


@dataclass(frozen=True, kw_only=True)
class SimulatedDay(CheckedPlan):
    """Its scenario is as flown, with the quickest pilot's rules. Its delays count from being ready."""

    choice: DayChoice
    operated: dict[str, "Operated"]
    started_s: dict[str, float]  # when each that pushes back has its engines running
    rows: list["FlightRow"]
    figures: dict[str, float]

    @property
    def title(self) -> str:
        return f"{self.choice.control_title}, {self.choice.details}"

    def ready_s(self, flight: str) -> float:
        return self.operated[flight].ready_s

    @cached_property
    def traffic(self) -> AnimatedTraffic:
        ready = {name: each.ready_s for name, each in self.operated.items()}
        return AnimatedTraffic(self.scenario, self.result.plan, self.timings, ready, self.started_s)

    def tally(self, time_s: float) -> Tally:
        ready, start, end, delay = self._departures
        gone = end <= time_s
        ready_by, started, count = (int((times <= time_s).sum()) for times in (ready, start, end))
        means = (float(times[gone].sum()) / max(count, 1) for times in (end - start, delay))
        return Tally(ready_by - started, started - count, count, *means)

    @cached_property
    def _departures(self) -> NDArray[np.float64]:
        departures = (each for each in self.operated.values() if each.flight.is_departure)
        return np.reshape(
            [(o.ready_s, o.start_s, o.end_s, max(0.0, o.delay_s)) for o in departures], (-1, 4)
        ).T
