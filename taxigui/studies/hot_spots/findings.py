"""Presents the ranking of junctions and runway crossings, as figures and as a report."""

from dataclasses import dataclass

from taxigui.analysis import hot_spots as ranking
from taxigui.analysis.hot_spots import MEETING_COSTS_S, MEETING_S, HotSpot
from taxigui.exports.papers import Findings, Paper, ReportTable, Sketch, titled
from taxigui.exports.plots import Chart, Series
from taxigui.messages import counted
from taxigui.model import Scenario
from taxigui.model.times import minutes
from taxigui.studies.shared import wording

SHOWN = 12


@dataclass(frozen=True)
class HotSpots(Findings):
    """Holds the hot spots that the study found, the worst first.

    `method` made the plan, and is blank for a plan that was given. With `draws`, the figures are means over
    so many simulated days.
    """

    scenario: Scenario
    spots: tuple[HotSpot, ...]
    method: str
    draws: int = 0
    seed: int = 0
    is_on_time: bool = False
    cautions: tuple[str, ...] = ()

    def summary(self) -> dict[str, object]:
        return {"hot_spots": self.records(), "answer": self.answer, "cautions": list(self.cautions)} | {
            key: getattr(self, key) for key in ("method", "draws", "seed")
        }

    def records(self) -> list[dict[str, object]]:
        return [
            {"rank": rank, "name": spot.name, "kind": spot.kind}
            | {"x": round(spot.point[0], 1), "y": round(spot.point[1], 1)}
            | {key: round(getattr(spot, key), 1) for key in ("delay_s", "meetings", "flights", "score")}
            for rank, spot in enumerate(self.spots, 1)
        ]

    def paper(self) -> Paper:
        network, shown = self.scenario.network, self.spots[:SHOWN]
        lost_s, meetings = sum(spot.delay_s for spot in self.spots), sum(spot.meetings for spot in self.spots)
        rows = [
            [str(n), s.name, s.kind, minutes(s.delay_s), f"{s.meetings:,}", f"{s.flights:,}"]
            for n, s in enumerate(shown, 1)
        ]
        bars = [
            Series("close meetings", [(s.score / 60, n) for n, s in enumerate(shown)], "blue", "bars"),
            Series("delay", [(s.delay_s / 60, n) for n, s in enumerate(shown)], "orange", "bars"),
        ]
        across = f"Minutes, with a close meeting as {MEETING_COSTS_S} s"
        return Paper(
            title=titled("Hot spots", network),
            question="Which junctions and crossings cause the most delay and close meetings?",
            cautions=self.cautions,
            answer=self._answer(),
            figures=[
                (
                    "Time lost taxiing",
                    f"{minutes(lost_s)} min",
                    wording.coverage(self.scenario.flights),
                ),
                ("Close meetings", f"{meetings:,}", f"within {MEETING_S} s"),
            ],
            charts=[Chart("The ranking", across, "", bars, [f"{r[0]}. {r[1]}" for r in rows])]
            if rows
            else [],
            tables=[
                ReportTable(
                    "The worst places",
                    ["", "Place", "Kind", "Delay, min", "Close meetings", "Flights"],
                    rows,
                    (3, 4, 5),
                    "Each figure is a total for a day. Flights are all those that pass the place.",
                )
            ],
            sketches=[
                Sketch("Where they are", network, "The numbers are the ranks.", discs=wording.discs(shown))
            ],
            assumptions=[
                f"The schedule has {wording.coverage(self.scenario.flights)}, with "
                f"{wording.flow_of(self.scenario)}.",
                f"{self._source()} So no meeting is a conflict.",
                "Time lost taxiing counts for the runway that the aircraft is queuing for, or else for the "
                "next junction on its route. Holding at the stand and detours are left out.",
                "A close meeting is two aircraft that reach a junction from different sides within "
                f"{MEETING_S} s, or a crossing that ends within that time of the next take-off or landing. "
                f"In the ranking it counts as {MEETING_COSTS_S} s of delay, which is an assumption.",
                wording.model_in_words(self.scenario.rules),
                *wording.procedures(network),
                *wording.calibration(network, self.scenario.rules),
            ],
            command=wording.command(
                "hotspots SCENARIO.taxigui",
                plan=not self.method and "SCENARIO.taxigui",
                on_time=self.is_on_time,
                draws=self.draws or False,
                seed=self.seed or False,
            ),
            attribution=network.attribution,
        )

    def _source(self) -> str:
        if self.draws:
            return f"The figures are the mean of {wording.simulated_days(self.draws, self.is_on_time)}"
        planned = (
            f"planned {wording.method_in_words(self.method)}" if self.method else "those of the plan given"
        )
        return f"The flights are {planned}. The safety checker passed the plan."

    def _answer(self) -> str:
        def described(spot: HotSpot) -> str:
            meetings = counted(spot.meetings, "close meeting")
            return f"the {spot.kind} {spot.name}, with {minutes(spot.delay_s)} min of delay and {meetings}"

        if not self.spots:
            return "No aircraft waits for another on the taxiways, or meets one closely."
        text = f"The worst place is {described(self.spots[0])}."
        others = [spot for spot in self.spots if spot.kind != ranking.ENTRY]
        if others and others[0] is not self.spots[0]:
            text += f" Away from the take-off queues it is {described(others[0])}."
        return text
