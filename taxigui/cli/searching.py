"""The options that say how to search, and what the terminal shows meanwhile."""

import argparse
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from taxigui.model import Result
from taxigui.model.times import duration
from taxigui.planning.solving import DEFAULT_TIME_LIMIT_S, METHODS


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("how to plan").add_argument
    add("--method", choices=METHODS, default="auto", help="default: auto")
    add_limit_arguments(add)


def add_limit_arguments(add: Callable[..., object]) -> None:
    add("--time-limit", metavar="S", type=float, help=f"wall clock; default: {DEFAULT_TIME_LIMIT_S:g}")
    add(
        "--work-limit",
        metavar="N",
        type=int,
        help="stop after N rounds of improvement, which gives the same plan on any computer",
    )
    add("--seed", metavar="N", type=int, default=0, help="another number may lead to another plan")


def search_options(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ("method", "time_limit", "work_limit", "seed")}


@contextmanager
def interruptible(has_work: Callable[[], object] = lambda: True) -> Iterator[Callable[[], bool]]:
    """Gives a function that tells whether Ctrl+C was pressed.

    Ctrl+C ends the program instead when pressed again, or while there is no work to keep.
    """
    pressed = threading.Event()

    def note(*_: object) -> None:
        if pressed.is_set() or not has_work():
            raise KeyboardInterrupt
        pressed.set()

    before = signal.signal(signal.SIGINT, note)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_bar(args: argparse.Namespace) -> Iterator[Callable[[Result], None]]:
    """Gives a function to call with each result. Nothing is shown unless standard error is a terminal."""
    limit = DEFAULT_TIME_LIMIT_S if args.time_limit is None and args.work_limit is None else args.time_limit
    shape = "{bar:24} {n:.0f}/{total:.0f} s  {desc}" if limit else "{n:.0f} s  {desc}"
    began, finished = time.monotonic(), threading.Event()
    with tqdm(total=limit, desc="finding a first plan", bar_format=shape, leave=False, disable=None) as bar:

        def tick() -> None:
            while not finished.wait(0.2):
                bar.n = min(time.monotonic() - began, limit or float("inf"))
                bar.refresh()

        def show(result: Result) -> None:
            cost = f"cost {result.cost:,.0f}, least possible {result.lower_bound:,.0f} (bound)"
            delay = f"take-offs +{duration(result.takeoff_delay_s)}"
            bar.set_description_str(f"{cost}, {delay}, {len(result.late)} late")

        ticker = threading.Thread(target=tick, daemon=True)
        ticker.start()
        try:
            yield show
        finally:
            finished.set()
            ticker.join()
