"""A simulation's results."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field

from taxigui.model import Scenario
from taxigui.operations.draws import Chance
from taxigui.operations.simulator import Draw, Simulator
from taxigui.studies.simulation.days import draw_under
from taxigui.studies.simulation.logbook import Logbook
from taxigui.studies.simulation.outcomes import Outcome
from taxigui.studies.simulation.rows import Row


@dataclass(frozen=True)
class Simulation:
    """`outcomes` has each control's figures, by its name and in the order given."""

    scenario: Scenario = field(repr=False)
    chance: Chance
    draws: int
    seed: int
    outcomes: Mapping[str, Outcome]
    _logbook: Logbook = field(repr=False, compare=False)

    @property
    def violations(self) -> list[str]:
        """What the checker found, windows and slots apart."""
        return [
            f"control {name}, draw {number}: {violation}"
            for name, outcome in self.outcomes.items()
            for number, found in outcome.violations.items()
            for violation in found
        ]

    @property
    def is_safe(self) -> bool:
        return not self.violations

    def rows(self, control: str, draw: int) -> list[Row]:
        """The flights of one draw."""
        return self._logbook.rows(control, draw)

    def day(self, control: str, draw: int = 0) -> Draw:
        """One draw in full, with its routes and times. It is simulated again."""
        return draw_under(
            Simulator(self.scenario, self.chance), self.outcomes[control].policy, self.seed, draw
        )

    def each_record(self) -> Iterator[dict[str, object]]:
        for control in self.outcomes:
            for draw in range(self.draws):
                for row in self.rows(control, draw):
                    yield {"control": control, "draw": draw, **row._asdict()}

    def summary(self) -> dict[str, object]:
        return {
            "safe": self.is_safe,
            "violations": self.violations,
            "draws": self.draws,
            "seed": self.seed,
            "chance": asdict(self.chance),
            "controls": {name: {"means": each.means()} for name, each in self.outcomes.items()},
        }
