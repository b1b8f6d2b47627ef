"""Measure the planner's targets and baselines, and print them as Markdown. Exits 1 if a target is missed.

Needs the `benchmark` extra. DATA holds the maps and schedules that benchmark_cases.py names;
without it only the thesis's cases run.
"""

import argparse
import contextlib
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import psutil

Figures = dict[str, Any]
Runs = dict[tuple[str, str], list[Figures]]

_BEST_KNOWN = {"hour-1": 30_000, "hour-2": 29_592, "hour-3": 29_166}
_BASELINES = ("fcfs", "first-plan", "no-cbc")
# Each case with its time limit and the methods that can run on it.
_THESIS_CASES = {
    "table6": (10, ("fcfs", "first-plan", "thesis", "exact", "cp-sat", "auto")),
    **dict.fromkeys(_BEST_KNOWN, (10, (*_BASELINES, "rolling", "cp-sat", "auto"))),
}
_REAL_CASES = {
    "houston-hour": (10, (*_BASELINES, "auto")),
    "houston-day": (40, (*_BASELINES, "auto")),
    "houston-stands": (40, ("auto",)),
    "dallas-day": (40, ("fcfs", "first-plan", "auto")),
    "houston-ten-days": (40, ("first-plan",)),
    "houston-day/realistic": (40, ("controller", "first-plan", "auto")),
    "houston-events/realistic": (40, ("first-plan",)),
    "dallas-day/realistic": (40, ("controller", "auto")),
    "manchester-day/realistic": (40, ("controller", "auto")),
    "atlanta-day/realistic": (60, ("auto",)),
}
_COLUMNS = {
    "cost": "cost",
    "delay": "delay",
    "proved_percent": "proved, %",
    "taxi_s": "taxi, s",
    "hold_s": "hold, s",
    "takeoff_delay_s": "take-off delay, s",
    "late_count": "late",
    "memory_mb": "MB",
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", metavar="DATA", nargs="?", type=Path)
    parser.add_argument(
        "--referee", type=Path, help="a second checker, called with the native files and the plan"
    )
    parser.add_argument("--motion-referee", type=Path, help="the same for a realistic plan's trajectories")
    parser.add_argument("--seeds", type=int, default=3, help="runs of each search that has a 10 s limit")
    args = parser.parse_args()
    runs: Runs = {}
    for case, (seconds, methods) in {**_THESIS_CASES, **(_REAL_CASES if args.data else {})}.items():
        for method in (m for m in methods if m != "cp-sat" or find_spec("ortools")):
            seeds = args.seeds if method in ("auto", "no-cbc") and seconds <= 10 else 1
            print(case, method, file=sys.stderr)
            runs[case, method] = [_run(args, case, method, seconds, seed) for seed in range(seeds)]
    targets = list(_targets(runs))
    print("| case | target | measured | met |\n| --- | --- | --- | --- |")
    for case, target, measured, met in targets:
        print(f"| {case} | {target} | {measured} | {'yes' if met else '**no**'} |")
    print("", *_table(runs), sep="\n")
    return int(not all(target[-1] for target in targets))


def _run(args: argparse.Namespace, case: str, method: str, seconds: int, seed: int) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(__file__).with_name("benchmark_cases.py")
        words = [sys.executable, script, case, method, seconds, seed, args.data, folder]
        process, peak = psutil.Popen(list(map(str, words)), stdout=subprocess.PIPE), 0
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(
                    peak, sum(p.memory_info().rss for p in [process, *process.children(recursive=True)])
                )
            time.sleep(0.1)
        if process.returncode:
            sys.exit(f"{case} failed with {method}")
        figures: Figures = json.load(process.stdout)
        is_realistic = case.endswith("/realistic")
        if figures and (referee := args.motion_referee if is_realistic else args.referee):
            judged = "trajectories.csv" if is_realistic else "plan.csv"
            files = [Path(folder, name) for name in ("network.json", "flights.csv", "rules.toml", judged)]
            late = ["--late-ok"] if figures["late"] and not is_realistic else []
            subprocess.run([sys.executable, referee, *files, *late], check=True, stdout=subprocess.DEVNULL)
    if figures:
        figures.update(
            memory_mb=peak / 1e6,
            late_count=len(figures["late"]),
            proved_percent=100 * figures["proved_share"],
        )
    return figures


def _targets(runs: Runs) -> Iterator[tuple[str, str, str, bool]]:
    """Where there are several seeds, the worst one counts."""

    def worst(case: str, key: str, method: str = "auto") -> float:
        return float(max(float("inf") if run[key] is None else run[key] for run in runs[case, method]))

    def share(case: str) -> float:
        return float(min(run["lower_bound"] / run["cost"] for run in runs[case, "auto"]))

    proved, took = (
        all(run["status"] == "optimal" for run in runs["table6", "auto"]),
        worst("table6", "solve_s"),
    )
    yield "table6", "proved optimal in under 1 s", f"{took:.2f} s", proved and took < 1
    for case, best in _BEST_KNOWN.items():
        yield (
            case,
            "no flight late within 2 s",
            f"{worst(case, 'on_time_s'):.1f} s",
            worst(case, "on_time_s") <= 2,
        )
        yield case, f"cost below {best:,} in 10 s", f"{worst(case, 'cost'):,.0f}", worst(case, "cost") < best
        yield case, "bound ÷ cost at least 93%", f"{share(case):.1%}", share(case) >= 0.93
    if ("houston-day", "auto") not in runs:
        return
    for case, limit in (("houston-hour", 1), ("houston-day", 10)):
        took = worst(case, "first_plan_s")
        yield case, f"first safe plan in {limit} s", f"{took:.2f} s", took <= limit
    day, flights = "houston-day", worst("houston-day", "flights")
    late, memory = worst(day, "late_count"), worst(day, "memory_mb")
    yield day, "at most 1% late in 40 s", f"{late:.0f} of {flights:,.0f}", late <= flights / 100
    yield day, "bound ÷ cost at least 93%", f"{share(day):.1%}", share(day) >= 0.93
    yield day, "under 1 GB", f"{memory:.0f} MB", memory < 1000
    ratio = (worst("dallas-day", "first_plan_s") / worst("dallas-day", "flights")) / (
        worst(day, "first_plan_s") / flights
    )
    yield "dallas-day", "time a flight to a first plan within 2 × Houston's", f"{ratio:.2f} ×", ratio <= 2
    with_stands, without = (worst(c, "load_s") + worst(c, "first_plan_s") for c in ("houston-stands", day))
    ratio = with_stands / without
    yield "houston-stands", "loading and first plan within 2 × the day's", f"{ratio:.2f} ×", ratio <= 2
    real = f"{day}/realistic"
    for case, other, name, most in (
        (real, day, "classic's", 3),
        ("houston-events/realistic", real, "the plain day's", 2),
    ):
        ratio = worst(case, "first_plan_s", "first-plan") / worst(other, "first_plan_s", "first-plan")
        yield case, f"first safe plan within {most} × {name}", f"{ratio:.1f} ×", ratio <= most
    yield real, "under 1.5 GB", f"{worst(real, 'memory_mb'):.0f} MB", worst(real, "memory_mb") < 1500
    took = worst("houston-hour", "stress_s")
    yield "houston-hour", "200 stress replays in under 10 s", f"{took:.1f} s", took < 10
    for key, name in (("first_plan_s", "time"), ("memory_mb", "memory")):
        ratio = worst("houston-ten-days", key, "first-plan") / worst(day, key, "first-plan")
        yield (
            "houston-ten-days",
            f"{name} to a first plan within 12 × a day's",
            f"{ratio:.1f} ×",
            ratio <= 12,
        )


def _table(runs: Runs) -> Iterator[str]:
    """Where there are several seeds, their mean."""
    yield f"| case | method | status | time, s | {' | '.join(_COLUMNS.values())} |"
    yield "| --- | --- | --- |" + " ---: |" * (len(_COLUMNS) + 1)
    for (case, method), repeats in runs.items():
        if not repeats[0]:
            yield f"| {case} | {method} | no plan |" + " |" * (len(_COLUMNS) + 1)
            continue
        took, *means = (statistics.mean(run[key] for run in repeats) for key in ("solve_s", *_COLUMNS))
        status = ", ".join(sorted({run["status"] for run in repeats}))
        cells = [case, method, status, f"{took:.2f}", *(f"{mean:,.0f}" for mean in means)]
        yield f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    sys.exit(main())
