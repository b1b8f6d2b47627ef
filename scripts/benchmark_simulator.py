"""Measure the simulator, and print the tables of docs/benchmarks.md.

Needs the `benchmark` extra. DATA holds the maps, schedules and records that AIRPORTS names. Each figure
comes from the `taxigui` command, run as a user would run it, except capacity and the time of a re-plan.
"""

import argparse
import contextlib
import csv
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from statistics import fmean, median
from typing import Any, NamedTuple, TypeVar

import psutil

import taxigui
from taxigui.formats.airports import read_airport
from taxigui.operations.control import Control
from taxigui.operations.controls.optimiser import Optimiser
from taxigui.operations.simulator import Simulator
from taxigui.studies.capacity.demand import Demand, ends_in_use, parse_mix
from taxigui.studies.capacity.trials import saturate

Row = Sequence[str]
_Value = TypeVar("_Value")


class Airport(NamedTuple):
    """`published` has the least and most movements an hour, by weather."""

    network: str
    flights: str
    flow: str = ""
    published: dict[str, tuple[int, int]] | None = None
    records: str = ""


AIRPORTS = {
    "houston": Airport(
        "osm/KIAH.overpass.json",
        "schedules/IAH_2008-04-16.csv",
        "--depart 15L,15R --arrive 26L,26R,27",
        {"visual": (172, 199), "instrument": (144, 151)},
        "records/IAH_2008-04-14..20.csv.gz",
    ),
    "dallas": Airport(
        "osm/KDFW.overpass.json",
        "schedules/DFW_2008-04-16.csv",
        published={"visual": (226, 264), "instrument": (170, 170)},
    ),
    "atlanta": Airport(
        "osm/KATL.json.gz",
        "schedules/ATL_2008-04-16.csv",
        "--depart 26L,27R --arrive 26R,27L,28",
        {"visual": (216, 226), "instrument": (175, 190)},
        "records/ATL_2008-04-14..20.csv.gz",
    ),
    "manchester": Airport("gm/MANC_1day_1.0_GM.txt", "gm/MANC_1day_1.0_GM.txt"),
    "jfk": Airport(
        "aptdat/KJFK.apt.dat",
        "schedules/JFK_2008-04-16.csv",
        published={"visual": (84, 93), "instrument": (74, 84)},
    ),
    "gatwick": Airport(
        "groundnet/EGKK.groundnet.xml",
        "../cases/operations/gatwick-two-hours.csv",
        "--depart 26L --arrive 26L",
        {"visual": (55, 55)},
    ),
}
# Assumed, in per cent, to be like each airport's own at the time of its published rate.
_FLEETS = {
    "gatwick": "A320=60,B738=20,A321=10,B789=5,B77W=5",
    "houston": "E145=45,B738=45,B752=5,B763=3,B772=2",
    "atlanta": "MD88=30,CRJ2=30,B712=12,B738=12,B752=11,B763=5",
    "dallas": "MD82=35,B738=25,E145=28,B752=7,B763=5",
    "jfk": "A320=35,B738=12,CRJ9=20,B752=8,B763=12,B77W=13",
}
_HUBS = ("houston", "dallas", "atlanta", "manchester")
_FITTED, _UNSEEN = "2008-04-14..2008-04-15", "2008-04-17"
_SOON_S, _MOST_MB, _REPEATS = 300, 600, 3
# The least share of the excess taxi-out that each control should remove.
_SAVED = {
    ("meter", "houston"): 0.2,
    ("meter", "atlanta"): 0.4,
    ("plan", "houston"): 0.4,
    ("plan", "atlanta"): 0.6,
}


class Run(NamedTuple):
    """`cpu_s` is of all its processes, and `most_mb` the peak of the largest."""

    found: Any
    error: str
    seconds: float
    cpu_s: float
    most_mb: float


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", metavar="DATA", type=Path)
    parser.add_argument("--only", nargs="+", choices=_GROUPS, help="the groups of rows to run")
    parser.add_argument("--airports", nargs="+", choices=AIRPORTS, default=AIRPORTS)
    parser.add_argument("--draws", type=int, help="in place of each group's own number")
    parser.add_argument("--controls", default="none,meter,plan")
    parser.add_argument("--no-ceiling", action="store_true", help="skip the plan with perfect knowledge")
    parser.add_argument("--keep-runways", action="store_true", help="the optimiser changes no runway")
    parser.add_argument("--release", type=Path, help="a compiled checkout whose `controller` is timed too")
    parser.add_argument("--span", nargs=2, metavar="HH:MM", help="only these hours, for a quick trial")
    parser.add_argument("--targets", action="store_true", help="also print each target, and if it is met")
    parser.add_argument("--referees", type=Path, help="a folder with motion_referee.py and tower_referee.py")
    parser.add_argument(
        "--folder", type=Path, help="where calibrations are reused from, and results are left"
    )
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        args.data, args.folder = args.data.resolve(), (args.folder or Path(folder)).resolve()
        args.folder.mkdir(parents=True, exist_ok=True)
        for group in args.only or _GROUPS:
            title, measure = _GROUPS[group]
            rows = measure(args)
            header = next(rows)
            kept = [n for n, name in enumerate(header) if args.targets or name not in ("target", "met")]
            print(f"### {title}\n")
            for row in chain([header, ["---"] * len(header)], rows):
                print(f"| {' | '.join(row[n] for n in kept)} |", flush=True)
            print()
    return 0


def _days(args: argparse.Namespace) -> Iterator[Row]:
    yield "airport", "flights", "draws", "passed the checker", "referees", "CPU s a draw", "MB", "met"
    for name in _among(args, _HUBS):
        saved, draws = args.folder / name, args.draws or 20
        motion = saved / "trajectories.csv"
        sample = ("--save-inputs", saved, "--trajectories", motion) if args.referees else ()
        run = _simulate(args, name, draws, *sample)
        if not run.found:
            yield name, "", str(draws), run.error, "", "", "", _met(False)
            continue
        failed = {violation.partition(":")[0] for violation in run.found["violations"]}
        objections = _objections(args.referees, saved, motion) if sample and motion.exists() else None
        yield (
            *(name, f"{run.found['flights']:,}", str(draws), str(draws - len(failed))),
            "not run" if objections is None else objections or "no objection",
            *(f"{run.cpu_s / draws:.1f}", f"{run.most_mb:,.0f}"),
            _met(not failed and not objections),
        )


def _objections(referees: Path, saved: Path, motion: Path) -> str:
    inputs, found = [saved / name for name in ("network.json", "flights.csv", "rules.toml")], []
    for referee, files in (("motion", inputs), ("tower", inputs[:1])):
        words: list[str | Path] = [sys.executable, referees / f"{referee}_referee.py", *files, motion]
        said = subprocess.run(words, stdout=subprocess.PIPE, text=True, check=False).stdout
        kinds = json.loads(said.splitlines()[-1])["kinds"]
        found += [f"{referee}: {kind} {count}" for kind, count in kinds.items()]
    return ", ".join(found)


def _on_time(args: argparse.Namespace) -> Iterator[Row]:
    yield "airport", "measure", "measured", "target", "met"
    for name in _among(args, (*_HUBS, "gatwick")):
        table = args.folder / f"{name}-on-time.csv"
        run = _simulate(
            args, name, args.draws or (20 if name == "gatwick" else 2), "--on-time", "--table", table
        )
        if not run.found:
            yield name, run.error, "", "", _met(False)
        elif name == "gatwick":
            means = run.found["controls"]["none"]["means"]
            most = means["busiest_hour"]
            yield name, "movements in the busiest hour", f"{most:.1f}", "50 or more", _met(most >= 50)
            for kind, key, limit in (
                ("departures", "takeoff_delay_s", 7),
                ("arrivals", "arrival_delay_s", 4),
            ):
                lost = means[key] / 60
                yield name, f"{kind} lose, min", f"{lost:.1f}", f"under {limit}", _met(lost < limit)
        else:
            with table.open(newline="", encoding="utf-8") as stream:
                rows = (row for row in csv.DictReader(stream) if row["kind"] == "departure")
                holds = [float(row["start_s"]) - float(row["ready_s"]) for row in rows]
            mean, soon = fmean(holds), fmean(hold <= _SOON_S for hold in holds)
            yield name, "from ready to off-block, s", f"{mean:.0f}", "30 or less", _met(mean <= 30)
            yield name, "off-block within 5 min", f"{soon:.1%}", "99% or more", _met(soon >= 0.99)


def _speed(args: argparse.Namespace) -> Iterator[Row]:
    yield "measure, on Houston's day", "measured", "target", "met"
    few = args.draws or 4
    short, long = (_simulate(args, "houston", draws, "--on-time") for draws in (few, 10 * few))
    each_s, each_cpu_s = ((b - a) / (9 * few) for a, b in zip(short[2:4], long[2:4], strict=True))
    yield "one more draw, checked, on two cores", f"{each_s:.2f} s ({each_cpu_s:.2f} s of CPU)", "", ""
    if args.release:
        words = "solve", *_inputs(args, "houston"), "--profile", "realistic", "--method", "controller"
        runs = [_taxigui(args, *words, checkout=args.release.resolve()) for _ in range(_REPEATS)]
        then_s, whole_s = median(run.found["solve_s"] for run in runs), median(run.seconds for run in runs)
        yield (
            "the release's `controller`: the solve, and the whole command",
            f"{then_s:.2f} s, {whole_s:.2f} s",
            "",
            "",
        )
        yield (
            "one more draw, as a share of that solve",
            f"{each_s / then_s:.2f}",
            "0.5",
            _met(0 < each_s <= then_s / 2),
        )
    yield "the largest process, MB", f"{long.most_mb:.0f}", f"under {_MOST_MB}", _met(long.most_mb < _MOST_MB)
    time_ratio, memory_ratio = long.seconds / short.seconds, long.most_mb / short.most_mb
    yield f"{10 * few} draws against {few}: time", f"×{time_ratio:.1f}", "×10", _met(time_ratio <= 10)
    yield f"{10 * few} draws against {few}: memory", f"×{memory_ratio:.2f}", "×1.1", _met(memory_ratio <= 1.1)


def _capacity(args: argparse.Namespace) -> Iterator[Row]:
    """Measure the point of the capacity envelope at which arrivals and departures are both always waiting."""
    yield "airport", "weather", "movements an hour", "published", "met"
    for name in _among(args, list(_FLEETS)):
        airport = AIRPORTS[name]
        network, ends = read_airport(args.data / airport.network).network, airport.flow.split()[1::2]
        for weather, (low, high) in (airport.published or {}).items():
            rules = taxigui.Rules(profile="realistic", weather=weather)
            flow = ends_in_use(network, rules, *([each.split(",") for each in ends] or [[], []]))
            offer = {(kind, end): math.inf for kind in flow for end in flow[kind]}
            found = saturate(Demand(network, rules, parse_mix(_FLEETS[name])), offer, args.draws or 3, 0)
            rate = fmean(found["arrival"]) + fmean(found["departure"])
            published = f"{low}–{high}" if high > low else str(low)
            yield name, weather, f"{rate:.0f}", published, _met(0.95 * low <= rate <= 1.05 * high)


def _controls(args: argparse.Namespace) -> Iterator[Row]:
    changes = {"takeoff_s": "take-off", "in_block_s": "in-block", "delay_s": "delay a flight"}
    titles = (f"{name}, s" for name in changes.values())
    yield "airport", "control", "excess taxi-out", *titles, "fuel, kg", "fuel", "met"
    for name in _among(args, ("houston", "atlanta")):
        run = _compare_controls(args, name)
        if not run.found or not run.found["safe"]:
            yield name, run.error or run.found["violations"][0], *[""] * 6, _met(False)
            continue
        means = {control: own["means"] for control, own in run.found["controls"].items()}
        excess_s, fuel_kg = (means["none"][key] for key in ("excess_out_s", "fuel_kg"))
        title = f"none (calibration: {run.found['calibration']['status']})"
        yield name, title, f"{excess_s:.0f} s", "", "", "", f"{fuel_kg:,.0f}", "", ""
        differences = run.found["differences"]
        if ceiling := run.found["ceiling"]:
            means["ceiling"] = ceiling["means"]
            differences.append({**ceiling, "control": "ceiling", "against": "none"})
        for each in differences:
            figures, own, base = each["figures"], each["control"], each["against"]
            excess, fuel = (
                figures[key]["mean"] / (means[own][key] - figures[key]["mean"])
                for key in ("excess_out_s", "fuel_kg")
            )
            intervals = (_interval(figures[key]) for key in (*changes, "fuel_kg"))
            met = "" if own == "ceiling" else _met(_meets(name, own, base, -excess, figures))
            yield name, f"{own} against {base}", f"{excess:+.0%}", *intervals, f"{fuel:+.1%}", met


def _compare_controls(args: argparse.Namespace, name: str) -> Run:
    """Calibrate the airport on two days, and simulate a third."""
    airport, fitted = AIRPORTS[name], args.folder / f"{name}.taxigui"
    records = args.data / airport.records
    if not fitted.exists():
        inputs = args.data / airport.network, records, *_span(args)
        _taxigui(args, "calibrate", *inputs, "--date", _FITTED[: 10 if args.span else None], "-o", fitted)
    options = "--date", _UNSEEN, *_span(args), "--control", args.controls, "--draws", args.draws or 10
    written = "--report", args.folder / f"{name}.html", "--keep-runs", args.folder / "runs"
    switches = ["--no-ceiling"] * args.no_ceiling + ["--keep-runways"] * args.keep_runways
    run = _taxigui(args, "simulate", fitted, records, *options, *written, *switches)
    (args.folder / f"{name}.json").write_text(json.dumps(run.found), encoding="utf-8")
    return run


def _meets(airport: str, own: str, base: str, saved: float, figures: Any) -> bool:
    if base != "none":
        return bool(figures["fuel_kg"]["high"] < 0 and figures["delay_s"]["mean"] <= 0)
    are_arrivals_timely = own != "plan" or figures["in_block_s"]["mean"] <= 0
    return saved >= _SAVED[own, airport] and figures["takeoff_s"]["mean"] <= 30 and are_arrivals_timely


class _TimedOptimiser(Optimiser):
    """Notes the most CPU time that it takes at any one moment of the simulated day."""

    def __init__(self) -> None:
        super().__init__()
        self.spent_s: dict[float, float] = defaultdict(float)

    def review(self) -> None:
        self._timed(super().review)

    def push_s(self, flight: taxigui.Flight) -> float:
        return self._timed(partial(super().push_s, flight))

    def _timed(self, work: Callable[[], _Value]) -> _Value:
        began = time.process_time()
        value = work()
        self.spent_s[self.picture.now_s] += time.process_time() - began
        return value


def _replanning(args: argparse.Namespace) -> Iterator[Row]:
    yield "measure, on Houston's day", "CPU time", "target", "met"
    saved = args.folder / "houston-inputs"
    _simulate(args, "houston", 1, "--on-time", "--save-inputs", saved)
    simulator = Simulator(taxigui.load(saved / "network.json", saved / "flights.csv", saved / "rules.toml"))

    def cpu_s(number: int, control: Control) -> float:
        began = time.process_time()
        simulator.draw(0, number, control)
        return time.process_time() - began

    cpu_s(0, Control())  # the first draw also finds the routes
    none_s, plan_s = cpu_s(1, Control()), cpu_s(1, optimiser := _TimedOptimiser())
    ratio, longest_s = plan_s / none_s, max(optimiser.spent_s.values())
    yield "one draw under `none`, unchecked", f"{none_s:.1f} s", "", ""
    yield "one draw under `plan`", f"{plan_s:.1f} s (×{ratio:.1f})", "under ×60", _met(ratio < 60)
    yield "the longest re-plan", f"{longest_s:.2f} s", "5 s or less", _met(longest_s <= 5)


def _among(args: argparse.Namespace, names: Sequence[str]) -> list[str]:
    return [name for name in names if name in args.airports]


def _inputs(args: argparse.Namespace, name: str) -> list[object]:
    airport = AIRPORTS[name]
    span = () if name == "gatwick" else _span(args)  # its case is two hours already
    return [args.data / airport.network, args.data / airport.flights, *airport.flow.split(), *span]


def _span(args: argparse.Namespace) -> Sequence[str]:
    return ("--from", args.span[0], "--until", args.span[1]) if args.span else ()


def _simulate(args: argparse.Namespace, name: str, draws: int, *words: object) -> Run:
    """Punctuality is drawn unless the words say otherwise, though the hubs' times are recorded ones."""
    punctuality = () if "--on-time" in words else ("--punctuality", 1)
    return _taxigui(args, "simulate", *_inputs(args, name), "--draws", draws, "--fresh", *punctuality, *words)


def _taxigui(args: argparse.Namespace, *words: object, checkout: Path | None = None) -> Run:
    print(*words, file=sys.stderr)
    environment = {**os.environ, "PYTHONPATH": str(checkout or Path(__file__).resolve().parents[1])}
    command = [sys.executable, "-m", "taxigui", *map(str, words), "--json"]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began, peak, cpu_s = time.monotonic(), 0, {}
        process = psutil.Popen(command, stdout=output, stderr=errors, env=environment, cwd=args.folder)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                for each in (process, *process.children(recursive=True)):
                    peak, cpu_s[each.pid] = max(peak, each.memory_info().rss), sum(each.cpu_times()[:2])
            time.sleep(0.1)
        seconds = time.monotonic() - began
        output.seek(0)
        errors.seek(0)
        found = json.loads(output.read() or "null")
        error = "" if found else errors.read().splitlines()[-1]
    return Run(found, error, seconds, sum(cpu_s.values()), peak / 1e6)


def _interval(figure: dict[str, float]) -> str:
    if figure["low"] is None:
        return f"{round(figure['mean']):+,}"
    mean, low, high = (f"{round(figure[key]):+,}" for key in ("mean", "low", "high"))
    return f"{mean} ({low} to {high})"


def _met(is_met: bool) -> str:
    return "yes" if is_met else "**no**"


_GROUPS: dict[str, tuple[str, Callable[[argparse.Namespace], Iterator[Row]]]] = {
    "days": ("Whole days", _days),
    "on-time": ("On time", _on_time),
    "speed": ("Speed and memory", _speed),
    "capacity": ("Capacity", _capacity),
    "controls": ("What the controls save", _controls),
    "replanning": ("The optimiser's speed", _replanning),
}

if __name__ == "__main__":
    sys.exit(main())
