"""What the studies' commands share: where runs are kept, what the terminal shows, and what is written."""

import argparse
import json
import shlex
import shutil
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from tqdm import tqdm

from taxigui.cli.inputs import tell
from taxigui.cli.outputs import require_writable, write_or_keep_beside
from taxigui.cli.searching import interruptible
from taxigui.errors import InputError
from taxigui.exports.papers import PAPER_VERSION, Findings, Paper, validation_table
from taxigui.studies.shared.running import Runner, StoppedError, usual_folder


def add_export_arguments(parser: argparse.ArgumentParser, *, has_json: bool = True) -> None:
    add = parser.add_argument_group("what to write").add_argument
    add("--report", metavar="FILE.html", type=Path, help="a report with charts, maps and assumptions")
    add("--table", metavar="FILE", type=Path, help="the study's table (.csv, .xlsx)")
    add("--validation", metavar="FILE.json", type=Path, help="from `validate --json`, to show in the report")
    if has_json:
        add("--json", action="store_true", help="print all figures as one JSON object")


def add_run_arguments(parser: argparse.ArgumentParser, draws: str, *, searches: bool = True) -> None:
    add = parser.add_argument_group("how to run").add_argument
    add("--draws", metavar="N", type=int, help=draws)
    if searches:
        add(
            "--work-limit",
            metavar="N",
            type=int,
            help="rounds of improvement a run; default: 0, or 1 for few flights",
        )
    add("--seed", metavar="N", type=int, default=0, help="picks the series of random days; default: 0")
    add_keep_arguments(add)


def add_on_time_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--on-time", action="store_true", help="simulated flights are never early or late")


def add_keep_arguments(add: Callable[..., object]) -> None:
    add("--keep-runs", metavar="DIR", type=Path, help="where finished runs are kept; default: your cache")
    add("--fresh", action="store_true", help="neither use nor keep finished runs")


def check_exports(args: argparse.Namespace) -> None:
    require_writable(args, args.report, args.table)
    if args.table and args.table.suffix.lower() in (".xls", ".xlsm", ".ods", ".json", ".html", ".parquet"):
        raise InputError(f"{args.table}: --table writes .csv or .xlsx, not {args.table.suffix}")
    read = [Path(name).resolve() for name in (getattr(args, "plan", None), args.validation) if name]
    for output in filter(None, (args.report, args.table)):
        if output.resolve() in read:
            raise InputError(f"{output}: is one of the input files, and would be overwritten")
    if args.validation:
        validation_table(args.validation)


@contextmanager
def running(args: argparse.Namespace, *, is_quiet: bool = False) -> Iterator[Runner]:
    """Give a runner that shows its progress: a bar on a terminal, or else a line for each run.

    If it `is_quiet`, it prints no such lines.
    """
    with interruptible() as interrupted, tqdm(unit="run", leave=False, disable=None) as bar:

        def show(done: int, total: int) -> None:
            if bar.disable:
                tell([] if is_quiet else [f"{done} of {total} runs are done."])
            else:
                bar.total, bar.n = total, done
                bar.refresh()

        try:
            keep = None if args.fresh else args.keep_runs or usual_folder()
            yield Runner(keep=keep, progress=show, stop=interrupted)
        except StoppedError as stopped:
            bar.close()
            tell([str(stopped) + ("" if args.fresh else " The same command goes on from there.")])
            raise KeyboardInterrupt from None


def export(found: Findings, args: argparse.Namespace) -> None:
    if args.table:
        write_or_keep_beside(args, args.table, found.to_csv)
    if args.report:
        write = partial(
            found.to_html, command=shlex.join(["taxigui", *args.words]), validation=args.validation
        )
        write_or_keep_beside(args, args.report, write)


def deliver(found: Findings, args: argparse.Namespace) -> int:
    export(found, args)
    if args.json:
        print(json.dumps({"version": PAPER_VERSION, **found.summary()}))
        return 0
    print_paper(found.paper())
    if not args.report:
        tell(["\nFor charts and the assumptions, add --report FILE.html."])
    return 0


def print_paper(paper: Paper) -> None:
    width = min(110, shutil.get_terminal_size((110, 24)).columns)
    for text in (paper.question, *paper.cautions, *paper.answer.splitlines()):
        print(textwrap.fill(text, width))
    for table in (table for table in paper.tables if table.rows):
        print("\n" + textwrap.fill(f"{table.title}. {table.note}" if table.note else table.title, width))
        rows = [table.headings, *table.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            pads = (str.rjust if n in table.numbers else str.ljust for n in range(len(row)))
            print(
                "  ".join(pad(cell, size) for pad, cell, size in zip(pads, row, widths, strict=True)).rstrip()
            )
