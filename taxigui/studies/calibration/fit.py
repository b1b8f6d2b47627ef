"""A calibration's outcome, as figures and as text."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from taxigui.formats.scenario_file import ScenarioFile
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.studies.calibration.parameters import Parameter
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.stress.findings import Table

TAXI_NAMES = {DEPARTURE: "taxi-out", ARRIVAL: "taxi-in"}
_GOOD_SHARE = 0.1


@dataclass(frozen=True)
class Estimate:
    parameter: Parameter
    before: float
    value: float
    is_settled: bool

    @property
    def is_at_limit(self) -> bool:
        return self.value in (self.parameter.low, self.parameter.high)


@dataclass(frozen=True)
class Calibration:
    """`means_s` has the recorded and the modelled mean of each kind, on the days that were simulated."""

    setup: Setup
    estimates: tuple[Estimate, ...]
    means_s: Mapping[str, tuple[float, float]]
    notices: tuple[str, ...]
    rounds: int
    most_rounds: int

    @property
    def content(self) -> ScenarioFile:
        setup = self.setup
        return ScenarioFile(setup.network, rules=setup.rules, depart=setup.depart, arrive=setup.arrive)

    def table(self) -> Table:
        rows = []
        for estimate in self.estimates:
            p = estimate.parameter
            marks = ["not settled"] * (not estimate.is_settled) + ["at its limit"] * estimate.is_at_limit
            figures = (f"{p.low:g}–{p.high:g}", f"{p.within(estimate.before):g}", f"{estimate.value:g}")
            rows.append([f"{p.title}, {p.unit}", *figures, ", ".join(marks)])
        return ["Parameter", "Range", "Start", "Fitted", ""], rows

    def findings(self) -> Iterator[str]:
        for kind, (recorded_s, model_s) in self.means_s.items():
            miss = " The parameters cannot close that gap." * (abs(model_s / recorded_s - 1) > _GOOD_SHARE)
            means = f"recorded {recorded_s / 60:.1f} min, model {model_s / 60:.1f} min"
            yield f"Mean {TAXI_NAMES[kind]}: {means}.{miss}"
        depart, arrive = (listed(ends) or "any" for ends in (self.setup.depart, self.setup.arrive))
        yield f"Flow: depart {depart}; arrive {arrive}."
        if not all(estimate.is_settled for estimate in self.estimates):
            yield "Where a value is not settled, others would fit these records about as well."
        if any(
            estimate.is_at_limit and estimate.value != estimate.parameter.within(estimate.before)
            for estimate in self.estimates
        ):
            yield "A value that was driven to its limit may stand in for something that the model lacks."

    def summary(self) -> dict[str, object]:
        """Everything but the airport, as JSON values."""
        return {
            "parameters": {
                e.parameter.key: {
                    "value": e.value,
                    "start": e.parameter.within(e.before),
                    "range": [e.parameter.low, e.parameter.high],
                    "settled": e.is_settled,
                    "at_limit": e.is_at_limit,
                }
                for e in self.estimates
            },
            **{
                TAXI_NAMES[kind].replace("-", "_"): {
                    "recorded_mean_s": round(a, 1),
                    "model_mean_s": round(b, 1),
                }
                for kind, (a, b) in self.means_s.items()
            },
            "depart": list(self.setup.depart),
            "arrive": list(self.setup.arrive),
            "fitted_days": [span.day for span in self.setup.network.fitted],
            "rounds": self.rounds,
            "notices": list(self.notices),
        }
