"""Plan conflict-free taxi routes and times for an airport's flights.

The names in `__all__` are the public API. Everything else may change between releases.

Where to start reading:

- `loading` turns files into a `model.Scenario`, through `formats`, `airfield` and `assignment`.
- `planning` finds a plan for it. `operations` simulates a day of it, under one of `operations.controls`.
- Both take their routes from `routes`, an aircraft's movement from `motion`, and the realistic profile's
  runway rules from `separation`. `checker` states every rule again, and tests what either made.
- `analysis` measures one plan, and `studies` run many. `exports`, `cli` and `gui` show the results.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from taxigui.airfield.rapid_exits import add_rapid_exit
    from taxigui.analysis.airlines import delay_by_airline
    from taxigui.analysis.fuel import fuel_by_flight
    from taxigui.checker import Violation
    from taxigui.errors import InputError
    from taxigui.formats.plan_csv import read_plan
    from taxigui.loading import load
    from taxigui.model import Event, Flight, Movement, Plan, Procedure, Result, Rules, Scenario
    from taxigui.planning.exporting import write_model
    from taxigui.planning.fairness import check
    from taxigui.planning.solving import solve
    from taxigui.studies.alternatives.design_days import DesignDay
    from taxigui.studies.alternatives.study import compare
    from taxigui.studies.capacity.study import capacity
    from taxigui.studies.growth.study import grow
    from taxigui.studies.hot_spots.study import hot_spots
    from taxigui.studies.shared.running import Runner, StoppedError
    from taxigui.studies.simulation.study import simulate
    from taxigui.studies.stands.study import stand_study
    from taxigui.studies.stress.study import stress

__all__ = [
    "DesignDay",
    "Event",
    "Flight",
    "InputError",
    "Movement",
    "Plan",
    "Procedure",
    "Result",
    "Rules",
    "Runner",
    "Scenario",
    "StoppedError",
    "Violation",
    "add_rapid_exit",
    "capacity",
    "check",
    "compare",
    "delay_by_airline",
    "fuel_by_flight",
    "grow",
    "hot_spots",
    "load",
    "read_plan",
    "simulate",
    "solve",
    "stand_study",
    "stress",
    "write_model",
]
_HOMES = {
    "InputError": "errors",
    "Violation": "checker",
    "add_rapid_exit": "airfield.rapid_exits",
    "check": "planning.fairness",
    "delay_by_airline": "analysis.airlines",
    "fuel_by_flight": "analysis.fuel",
    "load": "loading",
    "read_plan": "formats.plan_csv",
    "solve": "planning.solving",
    "simulate": "studies.simulation.study",
    "stand_study": "studies.stands.study",
    "DesignDay": "studies.alternatives.design_days",
    "stress": "studies.stress.study",
    "capacity": "studies.capacity.study",
    "compare": "studies.alternatives.study",
    "grow": "studies.growth.study",
    "hot_spots": "studies.hot_spots.study",
    "Runner": "studies.shared.running",
    "StoppedError": "studies.shared.running",
    "write_model": "planning.exporting",
}


def __getattr__(name: str) -> object:
    """Import on first use, so that the window and each worker load only what they need."""
    if name not in __all__:
        raise AttributeError(f"module 'taxigui' has no attribute {name!r}")
    return getattr(import_module(f"taxigui.{_HOMES.get(name, 'model')}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
