"""What a solve returns."""

from dataclasses import asdict, dataclass, field
from typing import Literal

from taxigui.model.emissions import CO2_PER_FUEL, Emissions
from taxigui.model.plan import Plan

_NO_DELAY = 0.05
BASELINES = ("fcfs", "controller")
Status = Literal["optimal", "feasible", "baseline", "infeasible", "late", "unsafe"]


@dataclass(frozen=True, kw_only=True)
class Period:
    """One period of the rolling horizon. `carried` aircraft were still moving from earlier periods.

    `bound` is on the cost of the period's own aircraft; None if even they alone cannot meet their windows.
    """

    start_s: float
    departures: int
    arrivals: int
    carried: int
    solve_s: float
    bound: float | None
    bound_solve_s: float


@dataclass(frozen=True, kw_only=True)
class Totals:
    """Only the flights in `late` miss a window, a slot or the fairness cap.

    `hold_s` is holding at stands, `shift_s` is how far arrivals moved, and `takeoff_delay_s` is how much
    later than with no other traffic the departures took off. `fuel_kg` is the fuel of `taxiing` and
    `takeoff_roll` together.
    """

    cost: float
    taxi_s: float
    unimpeded_s: float
    hold_s: float
    shift_s: float
    takeoff_delay_s: float
    fuel_kg: float
    late: tuple[str, ...]
    unimpeded_cost: float = 0.0
    taxiing: Emissions = field(default_factory=Emissions)
    takeoff_roll: Emissions = field(default_factory=Emissions)

    @property
    def delay(self) -> float:
        """The part of the cost that a plan can change."""
        return max(0.0, self.cost - self.unimpeded_cost)

    @property
    def co2_kg(self) -> float:
        return CO2_PER_FUEL * self.fuel_kg


@dataclass(frozen=True, kw_only=True)
class Result(Totals):
    """A plan that the checker passed, with its totals.

    No solve gives the status "unsafe": it marks a stored plan that failed, and that is only to be looked at.
    When flights start late, `serving_gaps` is the smallest gap1 and gap2 that were found to serve.
    """

    status: Status
    method: str
    plan: Plan
    lower_bound: float
    first_plan_s: float
    solve_s: float
    serving_gaps: tuple[float, float] | None = None
    notices: tuple[str, ...] = ()
    periods: tuple[Period, ...] = ()

    @property
    def proved_share(self) -> float:
        """The share of the delay that no plan can avoid, as the lower bound shows."""
        if self.status == "optimal" or self.delay < _NO_DELAY:
            return 1.0
        return min(1.0, max(0.0, self.lower_bound - self.unimpeded_cost) / self.delay)

    def summary(self) -> dict[str, object]:
        """Everything but the plan, as JSON values."""
        figures = {"status": self.status, **vars(self), "co2_kg": self.co2_kg}
        figures |= {"delay": self.delay, "proved_share": self.proved_share}
        del figures["plan"]
        return {
            **{key: round(value, 3) if isinstance(value, float) else value for key, value in figures.items()},
            "flights": len(self.plan.movements),
            "taxiing": self.taxiing.summary(),
            "takeoff_roll": self.takeoff_roll.summary(),
            "late": list(self.late),
            "notices": list(self.notices),
            "periods": [asdict(period) for period in self.periods],
        }
