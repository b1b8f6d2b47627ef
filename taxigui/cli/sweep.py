"""Plan the flights under a grid of gap1 × gap2, and write the totals as CSV."""

import argparse
from functools import partial
from pathlib import Path

from tqdm import tqdm

from taxigui.cli.inputs import add_input_arguments, load_scenario, tell
from taxigui.cli.outputs import require_writable, write_or_keep_beside
from taxigui.cli.searching import add_search_arguments, interruptible, search_options
from taxigui.cli.studying import add_export_arguments, check_exports, export
from taxigui.files import write_text
from taxigui.studies.sweep.report import SweepReport
from taxigui.studies.sweep.study import SweepCell, sweep, sweep_csv


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--gap1", metavar="S,S,...", type=_seconds, help="default: 0 to the rules' gap1, in quarters"
    )
    parser.add_argument(
        "--gap2", metavar="S,S,...", type=_seconds, help="default: 0 to the rules' gap2, in halves"
    )
    parser.add_argument("-o", "--output", metavar="GRID.csv", type=Path, help="default: standard output")
    add_search_arguments(parser)
    add_export_arguments(parser, has_json=False)


def run(args: argparse.Namespace) -> int:
    require_writable(args, args.output)
    check_exports(args)
    scenario = load_scenario(args, None, None)
    gap1s = args.gap1 or sorted({scenario.rules.gap1_s * step / 4 for step in range(5)})
    gap2s = args.gap2 or sorted({scenario.rules.gap2_s * step / 2 for step in range(3)})
    cells: list[SweepCell] = []
    count = len(gap1s) * len(gap2s)
    with interruptible() as interrupted:
        grid = sweep(scenario, gap1s, gap2s, stop=interrupted, **search_options(args))
        for cell in tqdm(grid, total=count, unit="cell", leave=False, disable=None):
            if interrupted():
                tell([f"Stopped after {len(cells)} of {count} cells."])
                break
            cells.append(cell)
    if cells:
        export(SweepReport(cells), args)
    if args.output:
        write_or_keep_beside(args, args.output, partial(write_text, text=sweep_csv(cells)))
    else:
        print(sweep_csv(cells), end="")
    return 0


def _seconds(text: str) -> list[float]:
    try:
        return [float(number) for number in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of seconds, such as 0,30,60") from None
