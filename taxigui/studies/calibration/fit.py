"""Presents a calibration's outcome, as figures and as text."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass

from taxigui.exports.papers import Findings, Paper, ReportTable, titled
from taxigui.exports.plots import Chart
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.messages import listed
from taxigui.studies.calibration.comparing import TAXI_NAMES, TaxiTimeSpread
from taxigui.studies.calibration.parameters import OFF_BLOCK_WAIT, PARKING_WAIT, Parameter
from taxigui.studies.calibration.report import flow_line, headline, long_wait_caution, times_table
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.calibration.verdicts import Standing, standing


@dataclass(frozen=True)
class Estimate:
    parameter: Parameter
    before: float
    value: float
    is_settled: bool

    @property
    def is_at_limit(self) -> bool:
        return self.value in (self.parameter.low, self.parameter.high)

    @property
    def start(self) -> float:
        return self.parameter.within(self.before)

    @property
    def is_driven_to_limit(self) -> bool:
        return self.is_at_limit and self.value != self.start


@dataclass(frozen=True)
class Calibration(Findings):
    """Holds the fitted airport and rules, and how well they match the records.

    `spreads` has the recorded and the simulated times of each kind, on the days that were simulated.
    """

    setup: Setup
    estimates: tuple[Estimate, ...]
    spreads: Mapping[str, TaxiTimeSpread]
    charts: tuple[Chart, ...]
    notices: tuple[str, ...]
    rounds: int
    most_rounds: int

    @property
    def content(self) -> ScenarioFile:
        setup = self.setup
        return ScenarioFile(setup.network, rules=setup.rules, depart=setup.depart, arrive=setup.arrive)

    @property
    def standing(self) -> Standing:
        return standing(self.setup.network, self.setup.rules)

    def paper(self) -> Paper:
        network = self.setup.network
        days = listed(dict.fromkeys(span.day for span in network.fitted)) or "the records"
        times = ((TAXI_NAMES[kind].capitalize(), own) for kind, own in self.spreads.items())
        return Paper(
            title=titled("Calibration", network),
            question=f"Which values make the simulated airport match {days}?",
            answer=self.standing.line,
            cautions=list(self._cautions()),
            figures=[headline(kind, own) for kind, own in self.spreads.items()],
            charts=self.charts,
            tables=[self._table(), self._airlines(), times_table("Taxi times on the days fitted", times)],
            assumptions=[flow_line(self.setup), *self.notices],
            command="taxigui calibrate AIRPORT RECORDS -o FITTED.taxigui",
            attribution=network.attribution,
            is_validation=True,
        )

    def records(self) -> list[dict[str, object]]:
        return [
            {"parameter": e.parameter.key, "start": e.start, "value": e.value, "settled": e.is_settled}
            for e in self.estimates
        ]

    def _table(self) -> ReportTable:
        rows = []
        for estimate in self.estimates:
            p = estimate.parameter
            marks = ["the records cannot tell"] * (not estimate.is_settled) + [
                "at its limit"
            ] * estimate.is_driven_to_limit
            figures = (f"{p.low:g}–{p.high:g}", f"{estimate.start:g}", f"{estimate.value:g}")
            rows.append([p.heading, *figures, ", ".join(marks)])
        note = "Where the records cannot tell, other values would fit them about as well."
        return ReportTable(
            "Fitted values", ["", "Range", "Start", "Fitted", "Remark"], rows, (1, 2, 3), note, leads=True
        )

    def _airlines(self) -> ReportTable:
        own = self.setup.rules.operations
        rows = [
            [airline, *(f"{own.wait(departs, airline)[0]:.0f}" for departs in (True, False))]
            for airline in sorted({*own.off_block_waits_s, *own.parking_waits_s})
        ]
        return ReportTable(
            "Airlines' mean waits", ["Airline", OFF_BLOCK_WAIT.heading, PARKING_WAIT.heading], rows, (1, 2)
        )

    def _cautions(self) -> Iterator[str]:
        yield from long_wait_caution(self.setup)
        if driven := [e.parameter.title.lower() for e in self.estimates if e.is_driven_to_limit]:
            yield f"A value at its limit may stand in for something that the model lacks: {listed(driven)}."

    def summary(self) -> dict[str, object]:
        """Return everything but the airport, as JSON values."""
        return {
            "parameters": {
                e.parameter.key: {
                    "value": e.value,
                    "start": e.start,
                    "range": [e.parameter.low, e.parameter.high],
                    "settled": e.is_settled,
                    "at_limit": e.is_at_limit,
                }
                for e in self.estimates
            },
            **{TAXI_NAMES[kind].replace("-", "_"): asdict(own) for kind, own in self.spreads.items()},
            "verdict": self.standing._asdict(),
            "depart": list(self.setup.depart),
            "arrive": list(self.setup.arrive),
            "fitted_days": [span.day for span in self.setup.network.fitted],
            "rounds": self.rounds,
            "notices": list(self.notices),
        }
