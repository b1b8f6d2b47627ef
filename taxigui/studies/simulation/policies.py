"""The controls that can be simulated, each as a plain value that names it and its settings."""

from dataclasses import dataclass

from taxigui.errors import InputError
from taxigui.operations.control import USUAL_COMPLIANCE_S, Control
from taxigui.operations.controls.meter import USUAL_TARGET, Meter

NONE, METER, PLAN = "none", "meter", "plan"
CONTROLS = {NONE: "as operated", METER: "departures held at the stand"}
_SETTINGS = {NONE: (), METER: ("target", "compliance_s")}


@dataclass(frozen=True)
class Policy:
    """`target` is the meter's queue, in aircraft. `compliance_s` is how far pilots miss a time to push."""

    name: str = NONE
    target: float = USUAL_TARGET
    compliance_s: float = USUAL_COMPLIANCE_S

    def __post_init__(self) -> None:
        if self.name not in CONTROLS:
            raise InputError(f"there is no control {self.name!r}; choose from {', '.join(CONTROLS)}")
        self.control()  # each checks its own settings

    @classmethod
    def of(cls, name: str, **settings: float) -> "Policy":
        """With only those of the settings that it uses, so that its kept runs serve whatever the others."""
        return cls(name, **{key: settings[key] for key in _SETTINGS.get(name, ()) if key in settings})

    def settings(self) -> dict[str, float]:
        """Those that this control uses."""
        return {key: getattr(self, key) for key in _SETTINGS[self.name]}

    def control(self) -> Control:
        """A new one, since a control serves one draw."""
        return Meter(self.target, self.compliance_s) if self.name == METER else Control()

    def in_words(self) -> str:
        complies = f"Pilots miss a time to push by about {self.compliance_s:g} s."
        if self.name == METER:
            return (
                "“meter” holds a departure at its stand, engines off, until it can expect "
                f"{self.target:g} aircraft ahead of it at the runway. It lets one go whose stand is wanted, "
                f"and keeps slots. {complies}"
            )
        return "Under “none”, a departure pushes back as soon as it is ready and its lane is free."
