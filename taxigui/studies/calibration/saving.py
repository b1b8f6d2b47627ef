"""What optimising saves against the airport as it is operated, as planned and under the stress test."""

from dataclasses import asdict, dataclass
from typing import Any

from taxigui.model import Result, Scenario
from taxigui.motion.kinetics import taxi_span
from taxigui.routes import route_map
from taxigui.studies.stress.draws import Disturbances
from taxigui.studies.stress.findings import Table

RUNS = 50
_LITTLE = 0.03
_TITLES = {
    "taxi_s": "Taxi time, min",
    "hold_s": "Hold at the stand, min",
    "shift_s": "Landings moved, min",
    "delay_s": "Total delay, min",
    "fuel_kg": "Fuel, kg",
    "late": "Late flights",
    "stressed_taxi_s": "Taxi time under stress, min",
    "stressed_delay_s": "Total delay under stress, min",
}


@dataclass(frozen=True)
class Outlay:
    """Sums over the flights. Delay is how much later they lift off or park than with no other traffic."""

    taxi_s: float
    hold_s: float
    shift_s: float
    delay_s: float
    fuel_kg: float
    late: int
    stressed_taxi_s: float
    stressed_delay_s: float


@dataclass(frozen=True)
class Saving:
    controller: Outlay
    optimised: Outlay
    disturbances: Disturbances

    def share(self, key: str) -> float | None:
        """How much less the optimised plan takes."""
        before, after = getattr(self.controller, key), getattr(self.optimised, key)
        return 1 - after / before if before >= 1 else None

    def table(self) -> Table:
        rows = []
        for key, title in _TITLES.items():
            both = (
                getattr(o, key) / (60 if key.endswith("_s") else 1) for o in (self.controller, self.optimised)
            )
            change = "" if (share := self.share(key)) is None else f"{-share:+.1%}"
            rows.append([title, *(f"{figure:,.0f}" for figure in both), change])
        return ["All flights", "Controller", "Optimised", "Change"], rows

    @property
    def verdict(self) -> str:
        taxi, fuel, stressed = (self.share(key) or 0 for key in ("taxi_s", "fuel_kg", "stressed_taxi_s"))
        if max(taxi, fuel) < _LITTLE:
            said = f"Little is saved: {taxi:.1%} of taxi time and {fuel:.1%} of fuel."
        else:
            said = f"Optimising saves {taxi:.1%} of taxi time and {fuel:.1%} of fuel."
            if stressed >= _LITTLE:
                said += f" Under stress it saves {stressed:.1%} of taxi time."
            else:
                said += " Under stress, little or none of the saving is left."
        for key, when in (("delay_s", "as planned"), ("stressed_delay_s", "under stress")):
            if (self.share(key) or 0) < -_LITTLE:
                said += f" Total delay is {-(self.share(key) or 0):.0%} higher {when}."
        return said

    def summary(self) -> dict[str, object]:
        return {**asdict(self), "verdict": self.verdict}


def saving(scenario: Scenario, controller: Result, disturbances: Disturbances, **options: Any) -> Saving:
    """The options are those of solve()."""
    from taxigui.planning.solving import solve  # the window does not need the planners
    from taxigui.studies.stress.study import replays_of, unbuffered

    routes, problem = route_map(scenario.network, scenario.rules), unbuffered(scenario)

    def outlay(result: Result) -> Outlay:
        ends = ((scenario.flight[m.flight], taxi_span(scenario, m)[1]) for m in result.plan.movements)
        delay_s = sum(max(0.0, end_s - flight.time - routes.unimpeded_s(flight)) for flight, end_s in ends)
        replays, count = replays_of(problem, result.plan, disturbances, None), len(scenario.flights)
        planned = (result.taxi_s, result.hold_s, result.shift_s, delay_s, result.fuel_kg)
        taxi_s, hold_s, shift_s, delay_s, fuel_kg = (round(figure, 1) for figure in planned)
        stressed = (round(count * spread.mean, 1) for spread in (replays.taxi_s, replays.delay_s))
        return Outlay(taxi_s, hold_s, shift_s, delay_s, fuel_kg, len(result.late), *stressed)

    return Saving(outlay(controller), outlay(solve(scenario, **options)), disturbances)
