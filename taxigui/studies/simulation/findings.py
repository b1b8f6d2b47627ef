"""Holds a simulation's results."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field

from taxigui.exports.papers import Findings, Paper
from taxigui.model import Scenario
from taxigui.operations.draws import Chance
from taxigui.operations.simulator import Draw, Simulator
from taxigui.studies.calibration.verdicts import Standing, standing
from taxigui.studies.simulation.data_quality import DataQuality, change_in_words
from taxigui.studies.simulation.days import draw_under
from taxigui.studies.simulation.logbook import Logbook
from taxigui.studies.simulation.outcomes import CONFIDENCE, Outcome
from taxigui.studies.simulation.policies import METER
from taxigui.studies.simulation.report import Report
from taxigui.studies.simulation.rows import FlightRow
from taxigui.studies.simulation.trade import Trade
from taxigui.studies.simulation.verdicts import Contrast, contrasts


@dataclass(frozen=True, kw_only=True)
class Simulation(Findings):
    """Holds what `simulate` found. `outcomes` has each control's figures, by name and in the order given.

    `trade` has the meter's other targets, and `data_quality` the optimiser with other errors. `ceiling` is
    the plan with perfect knowledge against `none`.
    """

    scenario: Scenario = field(repr=False)
    chance: Chance
    draws: int
    seed: int
    outcomes: Mapping[str, Outcome]
    trade: Trade | None
    data_quality: DataQuality | None
    ceiling: Contrast | None
    notices: tuple[str, ...]
    cautions: tuple[str, ...] = ()
    _logbook: Logbook = field(repr=False, compare=False)

    @property
    def violations(self) -> list[str]:
        """Return the violations that the checker found. Missed windows and slots are not among them."""
        return [
            f"control {name}, draw {number}: {violation}"
            for name, outcome in self.simulated.items()
            for number, found in outcome.violations.items()
            for violation in found
        ]

    @property
    def simulated(self) -> dict[str, Outcome]:
        """Return the `outcomes`, with those of the other settings that were tried."""
        others = (point.own for point in (self.trade.points if self.trade else ()))
        named = {
            f"meter at {each.policy.target:g}": each
            for each in others
            if each is not self.outcomes.get(METER)
        }
        for point in self.data_quality.points if self.data_quality else ():
            named[f"plan with {change_in_words(point)}"] = point.own
        return {**self.outcomes, **named}

    @property
    def calibration(self) -> Standing:
        """Say whether this airport's model has been shown to match its records."""
        return standing(self.scenario.network, self.scenario.rules)

    @property
    def is_safe(self) -> bool:
        return not self.violations

    @property
    def contrasts(self) -> list[Contrast]:
        """Return the paired differences between the controls, with those in which a control loses first."""
        return contrasts(self.outcomes)

    def rows(self, control: str, draw: int) -> list[FlightRow]:
        """Return a row for each flight of one draw."""
        return self._logbook.rows(control, draw)

    def day(self, control: str, draw: int = 0) -> Draw:
        """Simulate one draw again, and return it in full, with its routes and times."""
        return draw_under(
            Simulator(self.scenario, self.chance), self.outcomes[control].policy, self.seed, draw
        )

    def each_record(self) -> Iterator[dict[str, object]]:
        for control in self.outcomes:
            for draw in range(self.draws):
                for row in self.rows(control, draw):
                    yield {"control": control, "draw": draw, **row._asdict()}

    def records(self) -> list[dict[str, object]]:
        return list(self.each_record())

    def summary(self) -> dict[str, object]:
        return {
            "safe": self.is_safe,
            "violations": self.violations,
            "answer": self.answer,
            "cautions": list(self.cautions),
            "flights": len(self.scenario.flights),
            "draws": self.draws,
            "seed": self.seed,
            "confidence": CONFIDENCE,
            "chance": asdict(self.chance),
            "controls": {name: outcome.summary() for name, outcome in self.outcomes.items()},
            "differences": [contrast.summary() for contrast in self.contrasts],
            "calibration": self.calibration._asdict(),
            "meter_targets": self.trade and self.trade.summary(),
            "data_quality": self.data_quality and self.data_quality.summary(),
            "ceiling": self.ceiling
            and {
                "draws": self.ceiling.own.draws,
                "means": self.ceiling.own.means(),
                "figures": self.ceiling.figures(),
            },
            "notices": list(self.notices),
        }

    def paper(self) -> Paper:
        return Report(self).paper()
