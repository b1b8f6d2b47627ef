"""Judge the simulated airport against recorded days, and say what metering and optimising would save."""

import argparse
import json
from dataclasses import replace
from pathlib import Path

from taxigui.cli.inputs import tell
from taxigui.cli.outputs import write_or_keep_beside
from taxigui.cli.records import JSON_VERSION, add_records_arguments, check_outputs, load_records, show
from taxigui.cli.studying import add_keep_arguments, running
from taxigui.errors import InputError
from taxigui.formats.scenario_file import is_scenario_file, read_scenario_file, write_scenario_file
from taxigui.studies.calibration.saving import RUNS
from taxigui.studies.calibration.validation import DRAWS, validate
from taxigui.studies.calibration.verdicts import digest
from taxigui.studies.shared.intervals import require_whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_records_arguments(parser, "the file that calibrate saved, or any airport")
    add = parser.add_argument_group("how to run").add_argument
    add("--draws", metavar="N", type=int, default=DRAWS, help=f"simulations of each day; default: {DRAWS}")
    add("--seed", metavar="N", type=int, default=0, help="default: 0")
    add_keep_arguments(add)
    add = parser.add_argument_group("what to write").add_argument
    add("-o", "--report", metavar="FILE.html", type=Path, help="a report with charts")
    add("--table", metavar="FILE", type=Path, help="each flight's forecast and its interval (.csv, .xlsx)")
    add("--save-verdict", action="store_true", help="write it into NETWORK, for every later report to carry")
    add = parser.add_argument_group("the saving").add_argument
    add("--saving", action="store_true", help="also compare the controls none, meter and plan")
    add(
        "--runs",
        metavar="N",
        type=int,
        default=RUNS,
        help=f"simulated days of that comparison; default: {RUNS}",
    )
    add("--work-limit", metavar="N", type=int, help="add the plan with perfect knowledge, improved N times")
    add("--time-limit", metavar="S", type=float, help="accepted, but has no effect: runs repeat exactly")


def run(args: argparse.Namespace) -> int:
    check_outputs(args, args.report, args.table)
    require_whole("--runs", args.runs, 1, 10_000)
    require_whole("--seed", args.seed, 0, 2**31 - 1)
    if args.save_verdict and not is_scenario_file(args.network):
        raise InputError(f"--save-verdict: {args.network} is not a scenario file; calibrate writes one")
    (setup, records, weather), _ = load_records(args)
    stored = read_scenario_file(args.network) if args.save_verdict else None
    if stored and digest(setup.rules) != digest(stored.rules):
        raise InputError(
            f"--save-verdict: the options change the rules of {args.network}, so it would not hold"
        )
    with running(args, is_quiet=True) as runner:
        found = validate(setup, records, draws=args.draws, seed=args.seed, weather=weather, runner=runner)
        if args.saving:
            found = found.with_saving(
                runs=args.runs, seed=args.seed, work_limit=args.work_limit, runner=runner
            )
    if args.table:
        write_or_keep_beside(args, args.table, found.to_csv)
    if stored:
        write_scenario_file(replace(stored, network=found.judged_network), args.network)
    show(found, args, found.notices)
    if args.json:
        tell(f"Warning: {warning}" for warning in found.warnings)
        print(json.dumps({"version": JSON_VERSION, **found.summary()}))
    if not stored and found.is_unseen and is_scenario_file(args.network):
        tell(
            [f"\nFor later reports to carry this verdict, write it into {args.network}: add --save-verdict."]
        )
    return 0
