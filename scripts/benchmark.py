"""Measure the planner beside its baselines, and print the tables of docs/benchmarks.md.

Needs the `benchmark` extra. DATA holds the maps and schedules that benchmark_cases.py names;
without it only the group `thesis` runs. It stops at a plan that a referee refuses.
"""

import argparse
import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import mean, median
from typing import Any

import psutil

Figures = dict[str, Any]
Row = Sequence[str]
Cases = dict[str, tuple[float, tuple[str, ...]]]  # the time limit and the methods

_SCRIPTS = Path(__file__).resolve().parent
_THESIS: Cases = {
    "table6": (10, ("fcfs", "thesis", "exact", "cp-sat", "auto")),
    "hour-1": (10, ("fcfs", "first-plan", "rolling", "cp-sat", "auto")),
    "hour-2": (10, ("fcfs", "auto")),
    "hour-3": (10, ("fcfs", "auto")),
}
_CLASSIC: Cases = dict.fromkeys(("houston-day", "dallas-day", "manchester-day"), (40, ("fcfs", "auto")))
_REALISTIC: Cases = {
    f"{name}-day/realistic": (60 if name == "atlanta" else 40, ("controller", "auto"))
    for name in ("houston", "dallas", "manchester", "atlanta")
}
_SCALE: Cases = dict.fromkeys(
    ("houston-hour", "houston-day", "houston-stands", "houston-ten-days", "houston-events/realistic"),
    (40, ("first-plan",)),
)
_COLUMNS = {
    "flights": ("flights", ",.0f"),
    "first_plan_s": ("first plan, s", ".2f"),
    "solve_s": ("time, s", ".1f"),
    "cost": ("cost", ",.0f"),
    "delay": ("delay", ",.0f"),
    "proved_share": ("proved", ".0%"),
    "late_count": ("late", ",.0f"),
    "memory_mb": ("MB", ",.0f"),
}
_CBC_S = {"atlanta-day": 30, "manchester-day*1.5/realistic": 15, "houston-day": 8}
_SEEDS = 5
_MOST_REFEREED = 5000  # flights; ten days would take the referee several minutes
_LEVELS = (0.8, 1.0, 1.2, 1.5)
_THEN_S, _NOW_S, _REPEATS = 40, 8, 7


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", metavar="DATA", nargs="?", type=Path)
    parser.add_argument("--only", nargs="+", choices=_GROUPS, help="the groups of rows to run")
    parser.add_argument("--baseline", type=Path, help="a checkout of commit 3ee6deb, with its core compiled")
    parser.add_argument(
        "--referee", type=Path, help="a second checker, called with the native files and the plan"
    )
    parser.add_argument("--motion-referee", type=Path, help="the same for a realistic plan's trajectories")
    args = parser.parse_args()
    possible = [g for g in _GROUPS if g == "thesis" or (args.data and (g != "baseline" or args.baseline))]
    if lacking := [group for group in args.only or () if group not in possible]:
        parser.error(f"the group {lacking[0]} needs {'--baseline' if args.data else 'DATA'}")
    os.environ["TAXIGUI_NO_CACHE"] = "1"
    for group in args.only or possible:
        began, (title, rows) = time.monotonic(), _GROUPS[group]
        print(f"### {title}\n", *_markdown(rows(args)), "", sep="\n", flush=True)
        print(f"{group} took {time.monotonic() - began:.0f} s", file=sys.stderr)
    return 0


def _methods(cases: Cases, args: argparse.Namespace) -> Iterator[Row]:
    yield "case", "method", "status", *(title for title, _ in _COLUMNS.values())
    for case, (seconds, methods) in cases.items():
        for method in (m for m in methods if m != "cp-sat" or find_spec("ortools")):
            run = _run(args, case, method, seconds)
            cells = (format(run[key], form) if run else "" for key, (_, form) in _COLUMNS.items())
            yield case, method, run.get("status", "no plan"), *cells


def _cbc(args: argparse.Namespace) -> Iterator[Row]:
    yield (
        "case",
        "time, s",
        "method",
        *(f"seed {seed}" for seed in range(_SEEDS)),
        "mean",
        "ratio",
        "most late",
    )
    for case, seconds in _CBC_S.items():
        runs = [{m: _run(args, case, m, seconds, seed) for m in ("no-cbc", "auto")} for seed in range(_SEEDS)]
        for method in runs[0]:
            delays = [run[method]["delay"] for run in runs]
            ratio = mean(delays) / mean(run["no-cbc"]["delay"] for run in runs)
            cells = (f"{delay:,.0f}" for delay in (*delays, mean(delays)))
            yield (
                case,
                str(seconds),
                method,
                *cells,
                f"{ratio:.2f}",
                str(max(run[method]["late_count"] for run in runs)),
            )


def _growth(args: argparse.Namespace) -> Iterator[Row]:
    yield "level", "flights", "time, s", "ms a flight", "ratio", "delay a flight", "late"
    runs = {level: _run(args, f"manchester-day*{level}/realistic", "as-study", 0) for level in _LEVELS}
    each_ms = {level: 1000 * run["solve_s"] / run["flights"] for level, run in runs.items()}
    for level, run in runs.items():
        times = (
            f"{run['solve_s']:.1f}",
            f"{each_ms[level]:.1f}",
            f"{each_ms[level] / each_ms[_LEVELS[0]]:.1f}",
        )
        delay = f"{run['delay'] / run['flights']:,.0f}"
        yield str(level), f"{run['flights']:,}", *times, delay, str(run["late_count"])


def _against_baseline(args: argparse.Namespace) -> Iterator[Row]:
    yield "case", "measure", "3ee6deb", "today", "ratio"
    both = args.baseline.resolve(), _SCRIPTS.parent
    for case in ("houston-day", "dallas-day"):
        with tempfile.TemporaryDirectory() as folder:
            measure = partial(_measure_at, args, case, folder)
            measure(both[0], "save")  # the old version cannot read the new one's rules
            firsts = [[measure(checkout, "first-plan") for checkout in both] for _ in range(_REPEATS)]
            delays = []
            for checkout, seconds in zip(both, (_THEN_S, _NOW_S), strict=True):
                delays.append(measure(checkout, "delay", seconds))
                _judge(args.referee, folder, "plan.csv", ["--late-ok"])
            figures = (
                (f"delay, after {_THEN_S} s then and {_NOW_S} s today", ",.0f", delays),
                ("from the files to a first plan, s", ".2f", list(map(median, zip(*firsts, strict=True)))),
                ("one edit to a checked plan, s", ".3f", [measure(checkout, "edit") for checkout in both]),
            )
        for name, form, (then, now) in figures:
            yield case, name, format(then, form), format(now, form), f"{now / then:.2f}"


def _measure_at(
    args: argparse.Namespace, case: str, folder: str, checkout: Path, measure: str, seconds: float = 0
) -> float:
    print(case, measure, checkout, file=sys.stderr)
    script = _SCRIPTS / "benchmark_baseline.py"
    words = [sys.executable, script, checkout, measure, case, args.data, folder, seconds]
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    return float(subprocess.check_output(list(map(str, words)), env=environment))


def _run(args: argparse.Namespace, case: str, method: str, seconds: float, seed: int = 0) -> Figures:
    print(case, method, file=sys.stderr)
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        words = [
            sys.executable,
            _SCRIPTS / "benchmark_cases.py",
            case,
            method,
            seconds,
            seed,
            args.data,
            folder,
        ]
        process, peak = psutil.Popen(list(map(str, words)), stdout=output), 0
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(
                    peak, sum(p.memory_info().rss for p in [process, *process.children(recursive=True)])
                )
            time.sleep(0.2)
        if process.returncode:
            sys.exit(f"{case} failed with {method}")
        output.seek(0)
        if not (figures := json.load(output)):
            return {}
        if case.endswith("/realistic"):
            _judge(args.motion_referee, folder, "trajectories.csv", [])
        elif figures["flights"] <= _MOST_REFEREED:
            _judge(args.referee, folder, "plan.csv", ["--late-ok"] if figures["late"] else [])
    return {**figures, "memory_mb": peak / 1e6, "late_count": len(figures["late"])}


def _judge(referee: Path | None, folder: str, judged: str, options: list[str]) -> None:
    if referee:
        files = [Path(folder, name) for name in ("network.json", "flights.csv", "rules.toml", judged)]
        verdict = subprocess.run(
            [sys.executable, referee, *files, *options], stdout=subprocess.PIPE, text=True
        )
        if verdict.returncode:
            sys.exit(f"{referee} refused the plan:\n{verdict.stdout}")


def _markdown(rows: Iterable[Row]) -> Iterator[str]:
    header, *body = rows
    rule = ["---" if title in ("case", "method", "status", "measure") else "---:" for title in header]
    return (f"| {' | '.join(row)} |" for row in (header, rule, *body))


_GROUPS: dict[str, tuple[str, Callable[[argparse.Namespace], Iterator[Row]]]] = {
    "classic": ("Real days, classic", partial(_methods, _CLASSIC)),
    "realistic": ("Real days, realistic", partial(_methods, _REALISTIC)),
    "thesis": ("The thesis's cases", partial(_methods, _THESIS)),
    "baseline": ("Against an earlier version", _against_baseline),
    "cbc": ("What CBC adds", _cbc),
    "growth": ("More traffic", _growth),
    "scale": ("Larger and harder inputs", partial(_methods, _SCALE)),
}

if __name__ == "__main__":
    sys.exit(main())
