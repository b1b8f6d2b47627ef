"""The controls that can be simulated, each as a plain value that names it and its settings."""

from dataclasses import dataclass

from taxigui.errors import InputError
from taxigui.operations.control import Control

NONE = "none"
CONTROLS = {NONE: "as operated"}


@dataclass(frozen=True)
class Policy:
    name: str = NONE

    def __post_init__(self) -> None:
        if self.name not in CONTROLS:
            raise InputError(f"there is no control {self.name!r}; choose from {', '.join(CONTROLS)}")

    def settings(self) -> dict[str, float]:
        """Those that this control uses."""
        return {}

    def control(self) -> Control:
        """A new one, since a control serves one draw."""
        return Control()
