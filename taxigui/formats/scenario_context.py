"""What a scenario file remembers besides its inputs and its plan. None of it changes their meaning."""

import datetime
from dataclasses import dataclass, replace

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.airports import MapRemark
from taxigui.model import Result, Scenario
from taxigui.model.validation import number_problems


@dataclass(frozen=True)
class MapImage:
    """An image file that lies under the map, north up, with its top left corner at `x`, `y`."""

    file: str
    x: float
    y: float
    metres_per_pixel: float

    def __post_init__(self) -> None:
        raise_if_any(number_problems("the picture's metres a pixel", self.metres_per_pixel, 1e-4, 1e4))


@dataclass(frozen=True, kw_only=True)
class Context:
    """`lower_bound` and `status` are the solve's. They are dropped if the file has changed since."""

    airport_notices: tuple[str, ...] = ()
    schedule_notices: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    plan_notices: tuple[str, ...] = ()
    places: tuple[MapRemark, ...] = ()
    synthetic: bool = False
    first_day: str = ""
    picture: MapImage | None = None
    pinned_title: str = ""
    lower_bound: float | None = None
    status: str = ""
    digest: str = ""

    def __post_init__(self) -> None:
        try:
            _ = self.date
        except ValueError:
            raise InputError(f"first_day must be a date such as 2026-05-31, not {self.first_day!r}") from None

    @property
    def date(self) -> datetime.date | None:
        return datetime.date.fromisoformat(self.first_day) if self.first_day else None

    def of_solve(self, scenario: Scenario, result: Result) -> "Context":
        return replace(
            self,
            assumed=scenario.notices,
            plan_notices=result.notices,
            first_day=self.first_day or str(scenario.first_day or ""),
            lower_bound=result.lower_bound,
            status=result.status,
        )

    def proved(self, rechecked: Result) -> Result:
        """A stored plan that has passed its check again, with what its solve had shown."""
        if self.lower_bound is None:
            return rechecked
        result = replace(
            rechecked, lower_bound=min(self.lower_bound, rechecked.cost), notices=self.plan_notices
        )
        if (result.status, self.status) == ("feasible", "optimal") and result.cost - self.lower_bound < 0.01:
            return replace(result, status="optimal")
        return (
            replace(result, status="infeasible")
            if (result.status, self.status) == ("late", "infeasible")
            else result
        )
