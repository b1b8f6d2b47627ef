"""Describes each control that can be simulated as a plain value, with its name and its settings.

A new control needs an entry in `CONTROL_KINDS`, and a sentence in `Policy.in_words`. The window and the
command line then offer it. A new setting needs a field of `Policy`, an argument of `study.simulate`, a flag
in `cli.simulate`, a row in `gui.panels.controls`, and its words in `gui.state.day`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from taxigui.errors import InputError
from taxigui.operations.control import USUAL_COMPLIANCE_S, Control
from taxigui.operations.controls.meter import USUAL_TARGET, Meter
from taxigui.operations.controls.optimiser import USUAL_ESTIMATE_ERROR_S, Optimiser

NONE, METER, PLAN = "none", "meter", "plan"
# An infinite error of estimates leaves only the schedule. This word stands for it in flags and in JSON.
SCHEDULE = "schedule"


class ControlKind(NamedTuple):
    """Holds a control's class, the fields of `Policy` that it takes as arguments, and what users call it."""

    make: Callable[..., Control]
    settings: tuple[str, ...]
    title: str  # in menus and headings
    subject: str  # in sentences
    meaning: str


CONTROL_KINDS = {
    NONE: ControlKind(Control, (), "As operated", "the airport as operated", "as operated"),
    METER: ControlKind(
        Meter, ("target", "compliance_s"), "Metering", "metering", "departures held at the stand"
    ),
    PLAN: ControlKind(
        Optimiser,
        ("estimate_error_s", "compliance_s", "keeps_runways"),
        "Optimiser",
        "the optimiser",
        "advised by the optimiser",
    ),
}
CONTROLS = {name: kind.meaning for name, kind in CONTROL_KINDS.items()}


@dataclass(frozen=True)
class Policy:
    """Names a control and its settings, so that they can be sent to a worker and cached with its runs.

    `target` is the meter's queue, in aircraft. `compliance_s` is how far pilots miss a time to push.
    `estimate_error_s` is how far the optimiser's estimate of a ready time is out, half an hour ahead. If it
    `keeps_runways`, the optimiser moves no departure to another runway.
    """

    name: str = NONE
    target: float = USUAL_TARGET
    compliance_s: float = USUAL_COMPLIANCE_S
    estimate_error_s: float = USUAL_ESTIMATE_ERROR_S
    keeps_runways: bool = False

    def __post_init__(self) -> None:
        if self.name not in CONTROLS:
            raise InputError(f"there is no control {self.name!r}; choose from {', '.join(CONTROLS)}")
        self.control()  # each checks its own settings

    @classmethod
    def of(cls, name: str, **settings: Any) -> "Policy":
        """Make a policy with only the settings it uses, so that changing another reuses its cached runs."""
        keys = CONTROL_KINDS[cls(name).name].settings
        return cls(name, **{key: settings[key] for key in keys if key in settings})

    def settings(self) -> dict[str, float | str]:
        """Return the settings that this control uses, as JSON values. A switch that is off is left out."""
        values = {key: getattr(self, key) for key in CONTROL_KINDS[self.name].settings}
        values = {key: value for key, value in values.items() if value is not False}
        return {key: SCHEDULE if value == math.inf else value for key, value in values.items()}

    def control(self) -> Control:
        """Make a new control, since each serves only one draw."""
        kind = CONTROL_KINDS[self.name]
        return kind.make(**{key: getattr(self, key) for key in kind.settings})

    @property
    def estimates(self) -> str:
        """Describe the quality of the estimates in a few words."""
        error_s = self.estimate_error_s
        return "the schedule only" if error_s == math.inf else f"{error_s:g} s out" if error_s else "exact"

    def in_words(self) -> str:
        complies = f"Pilots miss a time to push by about {self.compliance_s:g} s."
        if self.name == METER:
            return (
                "“meter” holds a departure at its stand, engines off, until it can expect "
                f"{self.target:g} aircraft ahead of it at the runway. It lets one go whose stand is wanted, "
                f"and keeps slots. {complies}"
            )
        if self.name == PLAN:
            knows = (
                "It has only the schedule to tell when a departure will be ready."
                if self.estimate_error_s == math.inf
                else "Its estimate of when a departure will be ready is about "
                f"{self.estimate_error_s:g} s out half an hour ahead, and improves as the time nears."
            )
            return (
                f"“plan” plans the next half hour again every {Optimiser.review_s:g} s, and advises times to "
                f"push back, {'' if self.keeps_runways else 'runways, '}routes and the order of take-offs. "
                f"{knows} {complies}"
            )
        return "Under “none”, a departure pushes back as soon as it is ready and its lane is free."
