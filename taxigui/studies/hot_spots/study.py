"""hot_spots(): the ranking of one plan's junctions and crossings, as figures and as a report."""

from dataclasses import dataclass

from taxigui.analysis import hot_spots as ranking
from taxigui.analysis.hot_spots import MEETING_COSTS_S, MEETING_S, HotSpot
from taxigui.checker import check
from taxigui.errors import InputError
from taxigui.exports.papers import Findings, Paper, Sketch, Table, titled
from taxigui.exports.plots import Chart, Series
from taxigui.messages import counted
from taxigui.model import Plan, Scenario
from taxigui.studies.shared import wording
from taxigui.studies.shared.wording import minutes

SHOWN = 12


def hot_spots(scenario: Scenario, plan: Plan | None = None) -> "HotSpots":
    """The places that cause most delay and close meetings in a safe plan, or else as operated."""
    if plan is None:
        from taxigui.planning.solving import solve  # the window does not need the planners

        method = scenario.rules.baseline
        return HotSpots(
            scenario, tuple(ranking.hot_spots(scenario, solve(scenario, method=method).plan)), method
        )
    if violations := check(scenario, plan, allow_late=True):
        raise InputError("only a safe plan has hot spots, and this one is not", *map(str, violations))
    return HotSpots(scenario, tuple(ranking.hot_spots(scenario, plan)), "")


@dataclass(frozen=True)
class HotSpots(Findings):
    """The worst first. `method` made the plan, and is blank for one that was given."""

    scenario: Scenario
    spots: tuple[HotSpot, ...]
    method: str

    def summary(self) -> dict[str, object]:
        return {"hot_spots": self.records(), "answer": self.answer, "method": self.method}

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
        planned = (
            f"planned {wording.method_in_words(self.method)}" if self.method else "those of the plan given"
        )
        return Paper(
            title=titled("Hot spots", network),
            question="Which junctions and crossings cause the most delay and close meetings?",
            answer=self._answer(),
            figures=[
                (
                    "Time lost taxiing",
                    f"{minutes(lost_s)} min",
                    counted(len(self.scenario.flights), "flight"),
                ),
                ("Close meetings", f"{meetings:,}", f"within {MEETING_S} s"),
            ],
            charts=[Chart("The ranking", across, "", bars, [f"{r[0]}. {r[1]}" for r in rows])]
            if rows
            else [],
            tables=[
                Table(
                    "The worst places",
                    ["", "Place", "Kind", "Delay, min", "Close meetings", "Flights"],
                    rows,
                    (3, 4, 5),
                )
            ],
            sketches=[
                Sketch("Where they are", network, "The numbers are the ranks.", discs=wording.discs(shown))
            ],
            assumptions=[
                f"The flights are {planned}. The safety checker passed the plan, so no meeting is a "
                "conflict.",
                "Time lost taxiing counts for the runway that the aircraft is queuing for, or else for the "
                "next junction on its route. Holding at the stand and detours are left out.",
                "A close meeting is two aircraft that reach a junction from different sides within "
                f"{MEETING_S} s, or a crossing that ends within that time of the next take-off or landing. "
                f"In the ranking it counts as {MEETING_COSTS_S} s of delay, which is an assumption.",
                wording.model_in_words(self.scenario.rules),
            ],
            command=wording.command("hotspots SCENARIO.taxigui", plan=not self.method and "SCENARIO.taxigui"),
            attribution=network.attribution,
        )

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
