"""Presents the stress test as a report."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from taxigui.analysis.baselines import cost_unit
from taxigui.exports.papers import Findings, Paper, ReportTable, titled
from taxigui.exports.plots import Chart, Series
from taxigui.model import Scenario
from taxigui.model.times import duration
from taxigui.studies.shared import wording
from taxigui.studies.shared.soundness import doubts, overload
from taxigui.studies.stress.findings import KNOCK_ON, Stress
from taxigui.studies.stress.study import BufferTrial, trade_table

FRAGILE, TRADE = "The most fragile flights", "What a buffer costs and buys"
_FRAGILE_FLIGHTS = 20
_REPLAYED = "Replays keep the routes, the orders and every safety rule."
_SIMULATED = (
    "The simulator follows the plan's push times, routes, order of take-offs and landing times, but lets a "
    "ready aircraft pass a very late one. It keeps a tower's spacing, which the plan may lack. The baseline "
    "is the same tower with no plan. The safety checker passed every replay."
)
TRADE_NOTE = f"{wording.LIMITS} Those are counted as planned. Delays are for a flight, and costs for all."
_MEASURES = ("taxi_s", "delay_s", "knock_on_s", "cost", "missed_slots")


@dataclass(frozen=True)
class StressReport(Findings):
    scenario: Scenario
    found: Stress
    trades: Sequence[BufferTrial] = ()

    def summary(self) -> dict[str, object]:
        return self.found.summary()

    def records(self) -> list[dict[str, object]]:
        return [
            {"plan": name, "measure": key, **asdict(getattr(replays, key))}
            for name, replays in (("plan", self.found.plan), (self.found.baseline, self.found.fcfs))
            for key in _MEASURES
        ]

    def paper(self) -> Paper:
        found, draws, own = self.found, self.found.disturbances, self.found.plan
        rows, series = list[str](), list[Series]()
        for title, key in (("Delay", "delay_s"), ("Knock-on delay", "knock_on_s")):
            for name, replays, tone in (
                ("the plan", own, "blue"),
                (found.baseline_name, found.fcfs, "orange"),
            ):
                spread = getattr(replays, key)
                series.append(
                    Series("", [(x, len(rows)) for x in (spread.mean, spread.p5, spread.p95)], tone, "ranges")
                )
                rows.append(f"{title}, {name}")
        note = "The mean, and the range that 9 replays in 10 fall in."
        return Paper(
            title=titled("Stress test", self.scenario.network),
            question="Does the plan still hold when flights are late and slow?",
            answer=(
                f"The plan's delay goes from {duration(own.delay_s.planned)} a flight as planned to "
                f"{duration(own.delay_s.mean)} when disturbed, against {duration(found.fcfs.delay_s.mean)} "
                f"{'for FCFS' if found.baseline == 'fcfs' else 'as operated'} under the same disturbances."
            ),
            cautions=[*doubts(self.scenario), *overload(own.delay_s.planned)],
            charts=[Chart("Delay over the replays", "Seconds a flight", "", series, rows, note)]
            + [self._trade_chart()] * bool(self.trades),
            tables=[
                ReportTable(
                    "Planned and replayed",
                    *found.spread_table(),
                    range(2, 7),
                    f"{KNOCK_ON} Cost is in {cost_unit(self.scenario.rules)}.",
                ),
                ReportTable(
                    FRAGILE,
                    *found.fragile_table(_FRAGILE_FLIGHTS),
                    range(1, 5),
                    f"By knock-on delay. {KNOCK_ON}",
                ),
                ReportTable(TRADE, *trade_table(self.trades), range(7), TRADE_NOTE),
            ],
            assumptions=[
                str(draws),
                f"{_SIMULATED if self.scenario.rules.is_realistic else _REPLAYED} {KNOCK_ON}",
                *found.notices,
                wording.model_in_words(self.scenario.rules),
                *wording.calibration(self.scenario.network, self.scenario.rules),
            ],
            command=wording.command(
                "stress SCENARIO.taxigui",
                runs=draws.runs,
                seed=draws.seed,
                pushback_mean=draws.pushback_mean_s,
                landing_sd=draws.landing_sd_s,
                speed_loss=draws.speed_loss,
                buffers=",".join(f"{t.scenario.rules.buffer_s:g}" for t in self.trades) or False,
            ),
            attribution=self.scenario.network.attribution,
        )

    def _trade_chart(self) -> Chart:
        points = [(trade.replays.cost.planned, trade.replays.knock_on_s.mean) for trade in self.trades]
        labels = [
            f"{trade.scenario.rules.buffer_s:g} s"
            + f", {len(trade.result.late)} past a limit" * bool(trade.result.late)
            for trade in self.trades
        ]
        line = Series("", points, "blue", labels=labels)
        note = "Each point is a plan with that buffer."
        return Chart(
            TRADE,
            f"Planned cost, {cost_unit(self.scenario.rules)}",
            "Knock-on delay a flight, s",
            [line],
            note=note,
        )
