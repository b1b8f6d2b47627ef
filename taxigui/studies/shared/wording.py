"""Provides the sentences and map drawings that several studies' reports share."""

import shlex
from collections.abc import Iterable, Mapping, Sequence

from taxigui.analysis.hot_spots import HotSpot
from taxigui.exports.papers import Tone
from taxigui.messages import counted, listed
from taxigui.model import DEPARTURE, Flight, Network, Point, Rules, Scenario
from taxigui.model.times import DAY_S, day_clock
from taxigui.studies.calibration.verdicts import standing

Flow = Mapping[str, Sequence[str]]
LIMITS = "A flight misses a limit if it is held or moved for longer than the rules allow, or misses its slot."
RUNWAYS_KEY = "Blue runways are for take-offs, green for landings and orange for both."
WHOLE_DAY_H = 12  # a shorter schedule is only part of a day
DELAY = (
    "Delay is how much later a flight takes off, or reaches its stand, than it would with the airport to "
    "itself. It includes holding at the stand and landing late."
)
DETOURS = "A detour round a closure counts as taxi time alone, whereas a plan's report adds it to the delay."


def hours_of(flights: Iterable[Flight]) -> float:
    """Return the hours from the first flight to the last, to a tenth."""
    times = [flight.time for flight in flights]
    return round((max(times, default=0) - min(times, default=0)) / 3600, 1)


def midnight_s(flights: Sequence[Flight]) -> float:
    """Return when the schedule's main day begins. A few of its flights may be on the evening before."""
    times = sorted(flight.time for flight in flights)
    return times[len(times) // 10] // DAY_S * DAY_S


def time_of_day(time_s: float, flights: Sequence[Flight]) -> str:
    return day_clock(time_s // 60 * 60 - midnight_s(flights), brief=True)


def coverage(flights: Sequence[Flight]) -> str:
    """Say how many flights a figure covers, and over how many hours."""
    tows = sum(flight.is_tow for flight in flights)
    towed = f" and {counted(tows, 'tow')}" if tows else ""
    return f"{counted(len(flights) - tows, 'flight')}{towed} in {hours_of(flights):g} h"


def simulated_days(draws: int, is_on_time: bool) -> str:
    """Return the end of a sentence that says what is random in the simulated days."""
    timing = "Flights are ready on time, and" if is_on_time else "Flights are early or late at random, and"
    return (
        f"{counted(draws, 'simulated day')}, as the airport is operated. {timing} each pilot has a pace of "
        "their own. The safety checker passed every day."
    )


def command(words: str, **options: object) -> str:
    """Write a command line. An option that is True is a flag alone, and one that is False is left out."""
    parts = []
    for name, value in options.items():
        flag, text = (
            f"--{name.replace('_', '-')}",
            f"{value:.12g}" if isinstance(value, float) else str(value),
        )
        parts += [] if value is False else [flag] if value is True else [flag, text]
    return f"taxigui {words} {shlex.join(parts)}".strip()


def procedures(network: Network) -> list[str]:
    """Say which of the airport's own procedures the flights obey, if it has any."""
    rows = [str(row) for row in network.procedures]
    return [f"Flights obey the airport's {counted(len(rows), 'procedure')}: {listed(rows, '; ')}."] * bool(
        rows
    )


def calibration(network: Network, rules: Rules) -> list[str]:
    """Say how the realistic profile compares with this airport's records."""
    return [standing(network, rules).line] if rules.is_realistic else []


def model_in_words(rules: Rules, *, with_stands: bool = True) -> str:
    stands = (
        " Each stand holds one aircraft at a time." if rules.stand_occupancy else " Stands are always free."
    )
    if rules.stand_occupancy and rules.is_realistic:
        stands += " An overnight aircraft holds its stand, unless it must be towed off to make room."
    stands *= with_stands
    buffer = f" Separations and runway gaps have a buffer of {rules.buffer_s:g} s." if rules.buffer_s else ""
    if not rules.is_realistic:
        return f"The classic profile: aircraft are points that change speed at once.{stands}{buffer}"
    return (
        f"The realistic profile, in {rules.weather} weather: aircraft have their true size, push back in "
        f"{rules.realistic.pushback_s:g} s, start engines in {rules.realistic.engine_start_s:g} s and taxi "
        f"at up to {rules.max_speed_mps:g} m/s.{stands}{buffer}"
    )


def method_in_words(method: str, work_limit: int = 0) -> str:
    effort = "its starting plan" + (
        f" and {counted(work_limit, 'round')} of improvement" if work_limit else ""
    )
    return "first come, first served" if method == "fcfs" else f"by the optimiser, with {effort}"


def flow_of_flights(flights: Iterable[Flight]) -> dict[str, tuple[str, ...]]:
    uses = sorted({(flight.kind, flight.runway) for flight in flights if flight.runway})
    return {kind: tuple(end for own, end in uses if own == kind) for kind, _ in uses}


def flow_in_words(flow: Flow) -> str:
    return " and ".join(
        f"{'take-offs from' if kind == DEPARTURE else 'landings on'} {', '.join(ends)}"
        for kind, ends in sorted(flow.items(), reverse=True)
    )


def flow_of(scenario: Scenario) -> str:
    return flow_in_words(flow_of_flights(scenario.flights))


def runway_lines(network: Network, flow: Flow) -> list[tuple[Sequence[Point], Tone]]:
    lines: list[tuple[Sequence[Point], Tone]] = []
    for runway in network.runways:
        kinds = [kind for kind, ends in flow.items() if any(end.id in ends for end in runway.ends)]
        if kinds:
            lines.append(
                (runway.centerline, "orange" if kinds[1:] else "blue" if kinds[0] == DEPARTURE else "green")
            )
    return lines


def discs(spots: Sequence[HotSpot]) -> list[tuple[Point, float]]:
    return [(spot.point, spot.score / spots[0].score) for spot in spots]
