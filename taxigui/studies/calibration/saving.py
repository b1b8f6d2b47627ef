"""Measures what metering and the optimiser would save on the recorded flights, against no control."""

from dataclasses import dataclass

from taxigui.exports.papers import ReportTable
from taxigui.model.records import Records
from taxigui.studies.calibration.simulation import Setup
from taxigui.studies.shared.running import Runner
from taxigui.studies.simulation.findings import Simulation
from taxigui.studies.simulation.outcomes import Outcome
from taxigui.studies.simulation.policies import METER, NONE, PLAN
from taxigui.studies.simulation.rows import TITLES
from taxigui.studies.simulation.study import simulate

RUNS = 5
_SHOWN = ("taxi_out_s", "excess_out_s", "hold_s", "takeoff_s", "taxi_in_s", "in_block_s", "fuel_kg")


@dataclass(frozen=True)
class Saving:
    """Presents a simulation of the three controls as part of a validation."""

    simulation: Simulation

    @property
    def verdict(self) -> str:
        if violations := self.simulation.violations:
            return f"No saving is claimed, since a simulated day is unsafe: {violations[0]}"
        return "\n".join(contrast.in_short() for contrast in self.simulation.contrasts)

    def table(self) -> ReportTable:
        found = self.simulation
        base, contrasts = found.outcomes[NONE], {c.title: c for c in found.contrasts}
        contrasts |= {"perfect knowledge, a ceiling": found.ceiling} if found.ceiling else {}
        rows = [
            [TITLES[key], *(contrast.text(key) for contrast in contrasts.values())]
            for key in _SHOWN
            if base.has(key) and not found.violations
        ]
        note = f"Changes over {found.draws} simulations of the recorded flights, with 95% intervals."
        return ReportTable("The saving", ["", *contrasts], rows, range(1, 1 + len(contrasts)), note)

    def summary(self) -> dict[str, object]:
        """Return the saving as JSON values.

        Only the pilots differ between draws, so the stressed totals are the same as the others.
        """
        found = self.simulation
        undisturbed = dict.fromkeys(("pushback_mean_s", "landing_sd_s", "speed_loss"), 0)
        names = {"controller": NONE, "metered": METER, "optimised": PLAN}
        return {
            **{key: _totals(found.outcomes[name]) for key, name in names.items()},
            "disturbances": {"runs": found.draws, "seed": found.seed, **undisturbed},
            "simulation": found.summary(),
            "verdict": self.verdict,
        }


def saving(
    setup: Setup,
    records: Records,
    *,
    runs: int = RUNS,
    seed: int = 0,
    work_limit: int | None = None,
    runner: Runner | None = None,
) -> Saving:
    """Simulate the flights at their recorded times. A `work_limit` adds the perfect-knowledge plan."""
    scenario = setup.as_simulated().scenario(records.flights, records.omits_flights)
    found = simulate(
        scenario,
        control=[NONE, METER, PLAN],
        draws=runs,
        seed=seed,
        on_time=True,
        ceiling=work_limit is not None,
        work_limit=work_limit,
        runner=runner,
    )
    return Saving(found)


def _totals(outcome: Outcome) -> dict[str, float]:
    """Return one control's totals over all flights, as means of the draws."""
    mean = outcome.means()
    out, back = mean["departures"], mean["arrivals"]
    taxi_s, delay_s = out * mean["taxi_out_s"] + back * mean["taxi_in_s"], (out + back) * mean["delay_s"]
    totals = {"taxi_s": taxi_s, "hold_s": out * mean["hold_s"], "shift_s": back * mean["air_delay_s"]}
    totals |= {"delay_s": delay_s, "fuel_kg": mean["fuel_kg"]}
    totals |= {"stressed_taxi_s": taxi_s, "stressed_delay_s": delay_s}
    return {key: round(value, 1) for key, value in totals.items()} | {"late": round(mean["missed_window"])}
