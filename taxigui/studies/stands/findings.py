"""Presents the demand for stands against their supply, as figures and as a report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from statistics import fmean, median_low
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taxigui.airfield.survey import WINGSPAN_OF_CODE_M
from taxigui.assignment.stays import (
    NIGHT_S,
    SIZES,
    USUAL_STAY_S,
    GroundStay,
    ground_stays,
    is_one_sided,
    size_of,
)
from taxigui.exports.papers import Findings, Paper, ReportTable, Sketch, titled
from taxigui.exports.plots import Chart, Series
from taxigui.messages import counted
from taxigui.model import Scenario
from taxigui.model.times import minutes
from taxigui.operations.allocation import PATIENCE_S
from taxigui.studies.shared import wording
from taxigui.studies.shared.running import Figures
from taxigui.studies.shared.soundness import doubts
from taxigui.studies.stands.parking import CLEARING_S, LEAST_AWAY_S, SERVICE_S
from taxigui.studies.stands.supply import REMOTE, StandSupply

ALL, SIZE, TERMINAL = "all", "size", "terminal"
_STEP_S = 600
_TONES = ("blue", "green", "orange", "purple", "red", "grey")
_COUNTS = ("waiting", "no_stand", "remote", "tows")
_SHOWN_WAITS = 15
_MOST_UNPAIRED = 0.1
_ROOM = "Room is how many aircraft of the usual size fit at once, since some stands overlap. "


class _Group(NamedTuple):
    by: str
    name: str
    stands: int
    room: int
    wanted_by: tuple[int, ...]


def steps_of(scenario: Scenario) -> NDArray[np.float64]:
    """Return the times at which demand is counted."""
    times = [flight.time for flight in scenario.flights]
    first_s = max(min(times), wording.midnight_s(scenario.flights))
    return np.arange(first_s // _STEP_S, max(times) // _STEP_S + 2, dtype=float) * _STEP_S


def groups_of(supply: StandSupply, stays: Sequence[GroundStay]) -> Iterator[_Group]:
    """Divide the stands by size and by terminal, each group with the stays that want it.

    A stand takes smaller aircraft too, so each size counts with all that are larger.
    """
    usual_m = min(median_low(stay.span_m for stay in stays), supply.limits_m.max())
    yield _Group(ALL, "All stands", len(supply.stands), supply.room_for(usual_m), tuple(range(len(stays))))
    sizes = [SIZES.index(size_of(stay.span_m)) for stay in stays]
    for size in sorted(set(sizes)):
        wanting = tuple(n for n, own in enumerate(sizes) if own >= size)
        span_m = median_low(stay.span_m for stay, own in zip(stays, sizes, strict=True) if own == size)
        fitting = int((supply.limits_m >= span_m).sum())
        yield _Group(SIZE, f"Code {SIZES[size]} and larger", fitting, supply.room_for(span_m), wanting)
    homes = [
        supply.terminals[supply.index[s.flight.stand]] if s.flight.stand in supply.index else ""
        for s in stays
    ]
    for name in sorted(set(supply.terminals.tolist()), key=lambda name: (name == REMOTE, name)):
        wanting = tuple(n for n, home in enumerate(homes) if home == name)
        among, span_m = supply.terminals == name, median_low([stays[n].span_m for n in wanting] or [usual_m])
        yield _Group(TERMINAL, name, int(among.sum()), supply.room_for(span_m, among), wanting)


@dataclass(frozen=True)
class StandDemand:
    """Counts the aircraft that want one group of stands at each time of day, as a mean over the days.

    There is `room` for so many of their usual size at once. `peak` is the mean of each day's most, and
    `peak_s` is when the mean is highest.
    """

    by: str
    name: str
    stands: int
    room: int
    peak: float
    peak_s: float
    aircraft: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class StandStudy(Findings):
    """Holds what the stand study found. Its counts are means for a day.

    `no_stand` aircraft found no stand free within the time that a controller would let them wait.
    `runs_out_s` is when that first happens, as the median of the `short_days` on which it does. `waits` has
    each waiting flight's share of the days and its mean wait on them, the worst first.
    """

    scenario: Scenario = field(repr=False)
    draws: int
    seed: int
    is_on_time: bool
    times_s: tuple[float, ...] = field(repr=False)
    demand: tuple[StandDemand, ...] = field(repr=False)
    waiting: float
    mean_wait_s: float
    longest_wait_s: float
    no_stand: float
    remote: float
    tows: float
    short_days: int
    runs_out_s: float | None
    waits: dict[str, tuple[float, float]] = field(repr=False)
    remote_stands: tuple[str, ...] = field(repr=False)
    overnight: tuple[int, int]  # at the start, and at the end
    cautions: tuple[str, ...]

    @classmethod
    def of(cls, scenario: Scenario, days: Sequence[Figures], seed: int, is_on_time: bool) -> "StandStudy":
        supply, times_s = StandSupply(scenario), steps_of(scenario).tolist()
        stays = ground_stays(scenario.flights, scenario.rules)
        demand, waits_s = [], defaultdict(list)
        counts = np.array([day["demand"] for day in days]).swapaxes(0, 1)
        for group, own in zip(groups_of(supply, stays), counts, strict=True):
            mean, peak = own.mean(axis=0), round(float(own.max(axis=1).mean()), 1)
            demand.append(
                StandDemand(*group[:4], peak, times_s[mean.argmax()], tuple(mean.round(1).tolist()))
            )
        for name, wait_s in (pair for day in days for pair in day["waits"].items()):
            waits_s[name].append(wait_s)
        firsts_s = [day["short_s"][0] for day in days if day["short_s"]]
        nights = [stay for stay in stays if stay.is_overnight]
        return cls(
            scenario=scenario,
            draws=len(days),
            seed=seed,
            is_on_time=is_on_time,
            times_s=tuple(times_s),
            demand=tuple(demand),
            **{key: round(fmean(day[key] for day in days), 1) for key in _COUNTS},
            mean_wait_s=round(sum(d["wait_s"] for d in days) / (sum(d["waiting"] for d in days) or 1), 1),
            longest_wait_s=round(max(day["longest_wait_s"] for day in days), 1),
            short_days=len(firsts_s),
            runs_out_s=round(median_low(firsts_s)) if firsts_s else None,
            waits={
                name: (round(len(own) / len(days), 3), round(fmean(own), 1))
                for name, own in sorted(waits_s.items(), key=lambda pair: -sum(pair[1]))
            },
            remote_stands=tuple(s.id for s, far in zip(supply.stands, supply.is_remote, strict=True) if far),
            overnight=(sum(not stay.coming for stay in nights), sum(not stay.going for stay in nights)),
            cautions=(*doubts(scenario), *stay_cautions(scenario, supply, stays)),
        )

    def summary(self) -> dict[str, object]:
        figures = (*_COUNTS, "mean_wait_s", "longest_wait_s", "short_days", "runs_out_s", "draws", "seed")
        return {
            "answer": self.answer,
            "cautions": list(self.cautions),
            **{key: getattr(self, key) for key in figures},
            "overnight": dict(zip(("at_start", "at_end"), self.overnight, strict=True)),
            "times_s": list(self.times_s),
            "demand": list(map(asdict, self.demand)),
            "waits": [{"flight": n, "share": share, "mean_s": s} for n, (share, s) in self.waits.items()],
        }

    def records(self) -> list[dict[str, object]]:
        return [
            {"by": each.by, "group": each.name, "time_s": time_s, "aircraft": count, "room": each.room}
            for each in self.demand
            for time_s, count in zip(self.times_s, each.aircraft, strict=True)
        ]

    def paper(self) -> Paper:
        network, total = self.scenario.network, self.demand[0]
        remote = [network.node[name].point for name in self.remote_stands]
        return Paper(
            title=titled("Stands", network),
            question="Are there enough stands for this schedule?",
            cautions=self.cautions,
            answer=self._answer(),
            figures=[
                (
                    "Most aircraft at once",
                    f"{total.peak:.0f}",
                    f"at {self._at(total.peak_s)}, with room for {total.room}",
                ),
                (
                    "Arrivals that wait",
                    f"{self.waiting:g} a day",
                    f"for {minutes(self.mean_wait_s)} min on average",
                ),
                ("With no stand", f"{self.no_stand:g} a day", f"none free within {PATIENCE_S / 60:g} min"),
                ("Remote parkings", f"{self.remote:g} a day", f"on {counted(len(remote), 'remote stand')}"),
                ("Tows needed", f"{self.tows:g} a day", "besides any in the schedule"),
            ],
            charts=[self._total_chart(), self._share_chart(SIZE), self._share_chart(TERMINAL)],
            tables=[self._demand_table(SIZE), self._demand_table(TERMINAL), self._wait_table()],
            sketches=[
                Sketch(
                    "The remote stands",
                    network,
                    "Remote stands are orange. The study counts every other stand as one at a terminal.",
                    [([(x - 12, y), (x + 12, y)], "orange") for x, y in remote],
                )
            ]
            * bool(remote),
            assumptions=list(self._assumptions()),
            command=wording.command(
                "stands SCENARIO.taxigui", on_time=self.is_on_time, draws=self.draws, seed=self.seed
            ),
            attribution=network.attribution,
        )

    @property
    def _hours(self) -> list[float]:
        midnight_s = wording.midnight_s(self.scenario.flights)
        return [(time_s - midnight_s) / 3600 for time_s in self.times_s]

    def _at(self, time_s: float) -> str:
        return wording.time_of_day(time_s, self.scenario.flights)

    def _answer(self) -> str:
        total = self.demand[0]
        peak = (
            f"Demand peaks at {self._at(total.peak_s)}, with {total.peak:.0f} aircraft. The {total.stands} "
            f"stands have room for about {total.room} of the usual size at once."
        )
        if self.runs_out_s is None:
            text = f"Yes: every aircraft gets a stand. {peak}"
            text += " More fit because some are smaller." * (total.peak > total.room)
        else:
            text = (
                f"{'No' if 2 * self.short_days > self.draws else 'Not always'}: the stands run out on "
                f"{self.short_days} of {counted(self.draws, 'simulated day')}, first at about "
                f"{self._at(self.runs_out_s)}, and {self.no_stand:g} aircraft a day find none. {peak}"
            )
            if total.peak < total.room:
                text += (
                    " The stands that are empty then are too small, or too near a parked aircraft's wings."
                )
        text += "\n"
        if over := [each.name for each in self.demand[1:] if each.peak > each.room]:
            text += f" At their peaks, these are wanted by more aircraft than they hold: {', '.join(over)}."
        if self.remote or self.tows:
            text += (
                f" A day has {counted(round(self.remote), 'remote parking')}, with any that the schedule "
                f"names, and needs {counted(round(self.tows), 'tow')} that it does not list."
            )
        return text.replace("\n ", "\n").strip()

    def _total_chart(self) -> Chart:
        total, hours = self.demand[0], self._hours
        remote = sum(each.room for each in self.demand if each.name == REMOTE)
        levels = [("room on all stands", total.room, "red")]
        levels += [("room at the terminals", total.room - remote, "grey")] * bool(remote)
        series = [
            Series("aircraft on stands", list(zip(hours, total.aircraft, strict=True)), "blue", "curve")
        ]
        series += [Series(name, [(hours[0], n), (hours[-1], n)], tone, "dashes") for name, n, tone in levels]
        return Chart("Demand through the day", "Hour of the day", "Aircraft", series)

    def _share_chart(self, by: str) -> Chart:
        hours = self._hours
        groups = [each for each in self.demand if each.by == by and each.room and each.peak]
        fullest = sorted(groups, key=lambda each: -each.peak / each.room)[: len(_TONES)]
        series = [
            Series(
                g.name,
                [(h, 100 * n / g.room) for h, n in zip(hours, g.aircraft, strict=True)],
                tone,
                "curve",
            )
            for g, tone in zip((each for each in groups if each in fullest), _TONES, strict=False)
        ]
        series.append(Series("", [(hours[0], 100), (hours[-1], 100)], "grey", "dashes"))
        note = f"The {len(fullest)} fullest are drawn." * (len(groups) > len(fullest))
        return Chart(f"By {by}", "Hour of the day", "Demand, % of the room", series, note=note)

    def _demand_table(self, by: str) -> ReportTable:
        rows = [
            [
                g.name,
                f"{g.stands:,}",
                f"{g.room:,}",
                f"{g.peak:.0f}",
                self._at(g.peak_s) * bool(g.peak),
                f"{g.room - round(g.peak)}",
            ]
            for g in self.demand
            if g.by == by
        ]
        limits = ", ".join(f"{code} {most_m:g} m" for code, most_m in WINGSPAN_OF_CODE_M.items())
        note = (
            f"The ICAO codes go by wingspan, up to: {limits}. A stand also takes any smaller aircraft."
            if by == SIZE
            else "An aircraft counts for the terminal of its own stand, wherever it ends up."
        )
        headings = ["", "Stands", "Room for", "Most aircraft", "At", "Spare"]
        return ReportTable(f"Demand against supply, by {by}", headings, rows, range(1, 6), _ROOM + note)

    def _wait_table(self) -> ReportTable:
        flight = self.scenario.flight
        rows = [
            [name, self._at(flight[name].time), flight[name].last_stand, f"{share:.0%}", minutes(wait_s)]
            for name, (share, wait_s) in list(self.waits.items())[:_SHOWN_WAITS]
        ]
        headings = ["Flight", "Due", "Own stand", "Days on which it waits", "Wait on those, min"]
        note = "One that never gets a stand waits until the last flight of the day." * bool(self.no_stand)
        return ReportTable("The arrivals that wait most for a stand", headings, rows, (3, 4), note)

    def _assumptions(self) -> Iterator[str]:
        scenario = self.scenario
        yield f"The schedule has {wording.coverage(scenario.flights)}, with {wording.flow_of(scenario)}."
        yield (
            f"Block times are those of {wording.simulated_days(self.draws, self.is_on_time)} Stands are then "
            "allocated in order of arrival, and a wait for one does not hold up the taxiways."
        )
        yield (
            "Arrivals and departures are paired by tail, or else by stand and then by size. One with no "
            f"partner stays overnight if it is within {NIGHT_S // 3600} h of that end of the schedule: "
            f"{self.overnight[0]:,} aircraft are there from the start, and {self.overnight[1]:,} to the end. "
            f"Any other stays {USUAL_STAY_S // 60} min."
        )
        yield (
            f"An arrival waits up to {PATIENCE_S / 60:g} min for its own stand. Failing that it takes "
            "another at a terminal, then one that an idle aircraft is towed off, then a remote one, and last "
            f"whichever comes free first. A stand is free {CLEARING_S // 60} min after off-block, and only "
            "if the wings clear those of its neighbours. Any airline may use any terminal."
        )
        yield (
            f"An aircraft is idle from {SERVICE_S // 60} min after it arrives to as long before it leaves, "
            f"and is towed only if that is {LEAST_AWAY_S // 60} min or more. A remote stand is over 100 m "
            "from a terminal or, on a map with no terminals, a small or outlying one."
        )
        yield from wording.procedures(scenario.network)
        yield from wording.calibration(scenario.network, scenario.rules)


def stay_cautions(scenario: Scenario, supply: StandSupply, stays: Sequence[GroundStay]) -> Iterator[str]:
    """Say where the schedule or the map is too thin to judge the stands by."""
    if wording.hours_of(scenario.flights) < wording.WHOLE_DAY_H:
        yield (
            f"The schedule has only {wording.coverage(scenario.flights)}. An aircraft that stays parked "
            "throughout is not counted, so the true demand for stands is higher."
        )
    if is_one_sided(scenario.flights):
        yield (
            "The schedule has almost only arrivals, or only departures, so it cannot say how long aircraft "
            f"stay. Each is given {USUAL_STAY_S // 60} min, and the true demand for stands is higher."
        )
    elif (unpaired := sum(stay.is_unpaired for stay in stays)) > _MOST_UNPAIRED * len(stays):
        yield (
            f"{unpaired:,} of the {len(stays):,} stays lack their arrival or their departure in the middle "
            "of the day, so the schedule seems to leave flights out. The true demand for stands may be "
            "higher."
        )
    unknown = ["the schedule gives no aircraft types"] * (not any(flight.type for flight in scenario.flights))
    unknown += ["the map gives no stand sizes"] * bool(np.isinf(supply.limits_m).all())
    if unknown:
        yield (
            f"{' and '.join(unknown).capitalize()}, so stands for wide aircraft may run out sooner than "
            "shown."
        )
    if too_wide := sum(stay.span_m > supply.limits_m.max() for stay in stays):
        yield f"No stand is wide enough for {too_wide:,} aircraft, which are put on the widest."
