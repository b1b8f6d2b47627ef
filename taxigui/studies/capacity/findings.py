"""Presents the capacity envelope, as figures and as a report."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import product

from taxigui.exports.papers import Findings, Paper, ReportTable, Sketch, titled
from taxigui.exports.plots import Chart, Series
from taxigui.messages import counted, listed
from taxigui.model import ARRIVAL, DEPARTURE, Point, Scenario
from taxigui.studies.capacity.declaring import SCATTER_S, SUSTAINED_H, Declared
from taxigui.studies.capacity.demand import Flow
from taxigui.studies.capacity.envelope import BETWEEN_STAYS_S, StandLimit, farthest
from taxigui.studies.capacity.losses import CROSSING, TAXIWAY
from taxigui.studies.capacity.usage import ExitUse, Occupancy, exit_table, occupancy_table
from taxigui.studies.shared import wording

_DENT = 1.04


@dataclass(frozen=True)
class CapacitySettings:
    flow: Flow
    mix: Mapping[str, float]
    mix_source: str
    landing_allowance_s: float = 15
    takeoff_allowance_s: float = 5
    draws: int = 3
    seed: int = 0


@dataclass(frozen=True)
class CapacityPoint:
    """Holds one point of the capacity envelope.

    Its `limit` is runway, crossing or taxiway. `shares` divides the time of `end`, the busiest runway end.
    """

    arrival_share: float
    arrivals_per_h: float
    departures_per_h: float
    limit: str
    end: str
    shares: Mapping[str, float]

    @property
    def limit_in_words(self) -> str:
        if self.limit in (CROSSING, TAXIWAY):
            cause = "crossings of" if self.limit == CROSSING else "the taxiways that serve"
            return f"{cause} runway {self.end}, which cost it {self.shares[self.limit]:.0%} of its time"
        return f"the spacing on runway {self.end}"


@dataclass(frozen=True)
class ScheduledHour:
    hour: int
    arrivals: int
    departures: int


@dataclass(frozen=True)
class Capacity(Findings):
    """Holds what a capacity study found.

    `balanced_per_h` is the movements with as many arrivals as departures, ± `margin_per_h` (95%). The points
    are the runways' and taxiways' alone. What the `stands` can turn round is given beside them.
    """

    scenario: Scenario
    settings: CapacitySettings
    points: tuple[CapacityPoint, ...]
    balanced_per_h: float
    margin_per_h: float
    stands: StandLimit
    hours: tuple[ScheduledHour, ...]
    exits: tuple[ExitUse, ...] = ()
    occupancy: tuple[Occupancy, ...] = ()
    declared: Declared | None = None
    cautions: tuple[str, ...] = ()

    @property
    def best_per_h(self) -> float:
        """Return the most movements an hour at any ratio of arrivals to departures."""
        return round(max(map(sum, self._line)), 1)

    @property
    def _balanced(self) -> CapacityPoint:
        return min(self.points, key=lambda point: abs(point.arrival_share - 0.5))

    @property
    def _line(self) -> list[Point]:
        return [(point.arrivals_per_h, point.departures_per_h) for point in self.points]

    def load(self, hour: ScheduledHour) -> float:
        """Return an hour's movements as a share of the capacity at its ratio."""
        return (hour.arrivals + hour.departures) / (
            farthest(self._line, (hour.arrivals, hour.departures)) or 1
        )

    def summary(self) -> dict[str, object]:
        return {
            "points": list(map(asdict, self.points)),
            "balanced_per_h": self.balanced_per_h,
            "margin_per_h": self.margin_per_h,
            "best_per_h": self.best_per_h,
            "declared_per_h": self.declared.per_h if self.declared else None,
            "declared": asdict(self.declared) if self.declared else None,
            "limit": self._balanced.limit,
            "answer": self.answer,
            "cautions": list(self.cautions),
            "stands": asdict(self.stands) | {"movements_per_h": round(self.stands.movements_per_h, 1)},
            "exits": list(map(asdict, self.exits)),
            "occupancy": list(map(asdict, self.occupancy)),
            "hours": [{**asdict(hour), "load": round(self.load(hour), 3)} for hour in self.hours],
            "settings": asdict(self.settings),
        }

    def records(self) -> list[dict[str, object]]:
        return [
            {key: value for key, value in asdict(point).items() if key != "shares"}
            | {f"{cause}_share": share for cause, share in point.shares.items()}
            for point in self.points
        ]

    def paper(self) -> Paper:
        network, flow = self.scenario.network, self.settings.flow
        over = [hour for hour in self.hours if self.load(hour) > 1]
        stands, declared = self.stands, self.declared
        best = f", and {self.best_per_h:.0f} at the best ratio" * (
            round(self.best_per_h) > round(self.balanced_per_h)
        )
        answer = (
            f"About {self.balanced_per_h:.0f} movements an hour, with as many arrivals as departures{best}. "
            f"The limit is {self._balanced.limit_in_words}."
        )
        answer += f" {declared}" if declared else ""
        if stands.movements_per_h < self.balanced_per_h:
            answer += (
                f" The {counted(stands.count, 'stand')} cannot keep that up: they turn round enough aircraft "
                f"for {stands.movements_per_h:.0f} an hour."
            )
        figures = [
            (
                "Balanced",
                f"{self.balanced_per_h:.0f} an hour",
                f"± {self.margin_per_h:.1f} by chance (95%)",
            ),
            ("Arrivals alone", f"{self._line[-1][0]:.0f} an hour", ", ".join(flow[ARRIVAL])),
            ("Departures alone", f"{self._line[0][1]:.0f} an hour", ", ".join(flow[DEPARTURE])),
            ("The stands' limit", f"{stands.movements_per_h:.0f} an hour", counted(stands.count, "stand")),
        ]
        if declared and declared.per_h:
            within = f"within {declared.delay_s / 60:.3g} min of mean delay"
            figures.insert(1, ("Can be declared", f"{int(declared.per_h)} an hour", within))
        if self.hours:
            peak = max(self.hours, key=self.load)
            detail = f"from {peak.hour:02}:00, {peak.arrivals} in and {peak.departures} out"
            figures.append(("Fullest scheduled hour", f"{self.load(peak):.0%}", detail))
            starts = listed(f"{hour.hour:02}:00" for hour in over)
            which = f"the hour{'s' * (len(over) > 1)} from {starts}"
            answer += f"\nThe schedule exceeds the capacity in {which}." if over else ""
        series = [
            Series("capacity", self._line, "blue", "area"),
            Series(
                "scheduled hours",
                [(h.arrivals, h.departures) for h in self.hours if h not in over],
                "grey",
                "dots",
            ),
            Series("hours over capacity", [(h.arrivals, h.departures) for h in over], "red", "dots"),
        ]
        return Paper(
            title=titled("Capacity", network),
            question=f"How many flights an hour can the airfield take, with {wording.flow_in_words(flow)}?",
            cautions=self.cautions,
            answer=answer,
            figures=figures,
            charts=[
                Chart(
                    "The capacity envelope",
                    "Arrivals an hour",
                    "Departures an hour",
                    series,
                    note=self._dents(),
                )
            ]
            + ([declared.chart()] if declared else []),
            tables=[
                self._table(),
                *([declared.table()] if declared else []),
                occupancy_table(self.occupancy),
                exit_table(self.exits),
            ],
            sketches=[Sketch("The flow", network, wording.RUNWAYS_KEY, wording.runway_lines(network, flow))],
            assumptions=list(self._assumptions()),
            command=self._command(),
            attribution=network.attribution,
        )

    def _dents(self) -> str:
        """Explain the points that fall short of what spells at two other ratios would move."""

        def is_dent(index: int) -> bool:
            point, chords = self._line[index], product(self._line[:index], self._line[index + 1 :])
            return any(farthest(chord, point) > _DENT * sum(point) for chord in chords)

        shares = [f"{each.arrival_share:.0%}" for n, each in enumerate(self.points) if is_dent(n)]
        return (
            f"The line is dented at {listed(shares)} arrivals, where flights are served as they come. A "
            "tower that ran spells at other ratios in turn could fill the dent."
        ) * bool(shares)

    def _table(self) -> ReportTable:
        rows = [
            [f"{p.arrival_share:.0%}", *(f"{rate:.1f}" for rate in (*rates, sum(rates))), p.limit_in_words]
            for p, rates in zip(self.points, self._line, strict=True)
        ]
        headings = ["Arrivals in the demand", "Arrivals", "Departures", "Movements", "Limited by"]
        return ReportTable("Flights an hour", headings, rows, (0, 1, 2, 3))

    def _assumptions(self) -> Iterator[str]:
        settings, stands, total = self.settings, self.stands, sum(self.settings.mix.values())
        rules = self.scenario.rules
        how = "run by the simulator's tower" if rules.is_realistic else "planned first come, first served"
        yield (
            "For the envelope flights are always waiting, so at its rates a queue never clears. "
            f"Each point is the mean of {settings.draws} hours of traffic between stands and runways, {how}, "
            "and passed by the safety checker. Wake classes come in random order."
        )
        shares = listed((f"{name} {share / total:.0%}" for name, share in settings.mix.items()), most=12)
        yield f"The fleet mix is {settings.mix_source}: {shares}."
        if rules.is_realistic:
            yield (
                f"Landings are spaced {rules.realistic.spacing_margin_s:g} s beyond the least gap as a rule, "
                f"and pilots take {rules.realistic.reaction_s:g} s to react to a take-off clearance. "
                "Departures push back as fast as keeps a queue at their runway."
            )
        else:
            yield (
                f"For variation, {settings.landing_allowance_s:g} s is added to the wake times between "
                f"landings and {settings.takeoff_allowance_s:g} s to those between take-offs."
            )
        if self.declared:
            yield (
                f"The rate to declare is for an even schedule that is kept up for {SUSTAINED_H} hours, with "
                f"as many arrivals as departures, each up to {SCATTER_S // 60} min early or late. Nobody is "
                "metered. It is read off a straight line between the rates tried, which end at the capacity."
            )
        yield wording.model_in_words(self.scenario.rules, with_stands=False)
        yield from wording.procedures(self.scenario.network)
        yield from wording.calibration(self.scenario.network, rules)
        yield (
            f"The {counted(stands.count, 'stand')} in reach serve at most {stands.turnarounds_per_h:.0f} "
            f"turnarounds an hour, at {stands.stay_s / 60:.0f} min each and {BETWEEN_STAYS_S // 60} min "
            "between, whatever their size."
        )
        yield "Airspace, noise limits, timed events and the terminal are left out."
        if self.hours:
            yield "A scheduled hour counts departures by their time off-block."

    def _command(self) -> str:
        settings = self.settings
        mix = ",".join(f"{name}={share:g}" for name, share in settings.mix.items())
        return wording.command(
            "capacity SCENARIO.taxigui",
            profile=self.scenario.rules.profile,
            depart=",".join(settings.flow[DEPARTURE]),
            arrive=",".join(settings.flow[ARRIVAL]),
            mix=mix,
            landing_allowance=settings.landing_allowance_s,
            takeoff_allowance=settings.takeoff_allowance_s,
            delay=self.declared.delay_s if self.declared else False,
            draws=settings.draws,
            seed=settings.seed,
        )
