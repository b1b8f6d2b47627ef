"""Measure the planner beside its baselines, and print the tables of docs/benchmarks.md.

Needs the `benchmark` extra. DATA holds the maps and schedules that benchmark_cases.py names;
without it only the group `thesis` runs. It stops at a plan that a referee refuses.
"""

import argparse
import compileall
import contextlib
import json
import os
import shutil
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
    f"{name}-day/realistic": (60 if name == "atlanta" else 40, ("auto",))
    for name in ("houston", "dallas", "manchester", "atlanta")
}
_SCALE: Cases = dict.fromkeys(
    ("houston-hour", "houston-day", "houston-stands", "houston-ten-days", "houston-events/realistic"),
    (40, ("first-plan",)),
)
_UNCOMPILED: Cases = {"hour-1": (10, ("auto",)), "houston-day/realistic": (40, ("auto",))}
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
_MOST_REFEREED = 5000  # flights; ten days would take the referee several minutes
_LEVELS = (0.8, 1.0, 1.2, 1.5)
_REPEATS = 3
# The ratios to stay under, for the rows of `_against_baseline`.
_TARGETS = {"houston-day": (0.5, 0.4, 0.5, None, 1.1), "atlanta-day": (0.5, 0.35, 0.5, None, 1.25)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", metavar="DATA", nargs="?", type=Path)
    parser.add_argument("--only", nargs="+", choices=_GROUPS, help="the groups of rows to run")
    parser.add_argument("--baseline", type=Path, help="an earlier checkout to compare with, compiled")
    parser.add_argument("--seeds", type=int, default=5, help="how many runs of each kind the group cbc makes")
    parser.set_defaults(checkout=_SCRIPTS.parent)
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
        *(f"seed {seed}" for seed in range(args.seeds)),
        "mean",
        "ratio",
        "most late",
    )
    for case, seconds in _CBC_S.items():
        runs = [
            {m: _run(args, case, m, seconds, seed) for m in ("no-cbc", "auto")} for seed in range(args.seeds)
        ]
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


def _uncompiled(args: argparse.Namespace) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("taxigui", "resources", "sample_data"):
            compiled = shutil.ignore_patterns("*.so", "*.pyd")
            shutil.copytree(_SCRIPTS.parent / name, Path(folder, name), ignore=compiled)
        compileall.compile_dir(folder, quiet=1)
        yield from _methods(_UNCOMPILED, argparse.Namespace(**vars(args) | {"checkout": Path(folder)}))


def _against_baseline(args: argparse.Namespace) -> Iterator[Row]:
    yield "case", "measure", "against", "figure", "ratio", "target"
    both = args.baseline.resolve(), args.checkout
    for case, targets in _TARGETS.items():
        with tempfile.TemporaryDirectory() as folder:
            measure = partial(_measure_at, args, case, folder)
            measure(both[0], "save")  # an older version cannot read a newer one's files
            firsts = [[measure(tree, "first-plan")["first_plan_s"] for tree in both] for _ in range(_REPEATS)]
            edited = [measure(tree, "edit", 40) for tree in both]
            long, short = (measure(both[1], "solve", seconds) for seconds in (60, 10))
        delays = f"delay after {short['solve_s']:.1f} s ({short['late']} late), against 60 s ({long['late']})"
        figures = (
            ("from the files to a first plan, s", ".2f", list(map(median, zip(*firsts, strict=True)))),
            ("peak memory of a 40 s solve, MB", ",.0f", [run["memory_mb"] for run in edited]),
            ("one edit to a checked plan, s", ".3f", [run["edit_s"] for run in edited]),
            ("the same with its bound and notices, s", ".3f", [run["whole_edit_s"] for run in edited]),
            (delays, ",.0f", [long["delay"], short["delay"]]),
        )
        for (name, form, (then, now)), target in zip(figures, targets, strict=True):
            yield case, name, format(then, form), format(now, form), f"{now / then:.2f}", str(target or "")


def _measure_at(
    args: argparse.Namespace, case: str, folder: str, checkout: Path, measure: str, seconds: float = 0
) -> Figures:
    return _watched(checkout, "benchmark_baseline.py", checkout, measure, case, args.data, folder, seconds)


def _run(args: argparse.Namespace, case: str, method: str, seconds: float, seed: int = 0) -> Figures:
    is_realistic = case.endswith("/realistic")
    with tempfile.TemporaryDirectory() as folder:
        kept = folder if (args.motion_referee if is_realistic else args.referee) else ""
        figures = _watched(args.checkout, "benchmark_cases.py", case, method, seconds, seed, args.data, kept)
        if not figures:
            return {}
        if is_realistic:
            _judge(args.motion_referee, folder, "trajectories.csv", [])
        elif figures["flights"] <= _MOST_REFEREED:
            _judge(args.referee, folder, "plan.csv", ["--late-ok"] if figures["late"] else [])
    return {**figures, "late_count": len(figures["late"])}


def _watched(checkout: Path, script: str, *words: object) -> Figures:
    """Run a script on a checkout, and return its figures, if any, with the peak memory of its processes."""
    print(script, *words, file=sys.stderr)
    command, peak = [sys.executable, str(_SCRIPTS / script), *map(str, words)], 0
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen(command, stdout=output, env={**os.environ, "PYTHONPATH": str(checkout)})
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            time.sleep(0.2)
        if process.returncode:
            sys.exit(f"{script} failed")
        output.seek(0)
        figures: Figures = json.load(output)
    return figures and {**figures, "memory_mb": peak / 1e6}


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
    "uncompiled": ("Without the compiled core", _uncompiled),
}

if __name__ == "__main__":
    sys.exit(main())
