"""Set the model beside a recorded day, and say what optimising would save."""

import argparse
import json
from pathlib import Path

from taxigui.cli.inputs import tell
from taxigui.cli.outputs import require_writable
from taxigui.cli.records import JSON_VERSION, add_records_arguments, load_records, print_table
from taxigui.cli.searching import add_limit_arguments
from taxigui.studies.calibration import showing
from taxigui.studies.calibration.report import write_validation
from taxigui.studies.calibration.saving import RUNS, saving
from taxigui.studies.calibration.validation import validate
from taxigui.studies.stress.draws import Disturbances


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_records_arguments(parser, "the file that calibrate saved, or any airport")
    parser.add_argument("-o", "--report", metavar="FILE.html", type=Path, help="a report with charts")
    add = parser.add_argument_group("the saving").add_argument
    add("--saving", action="store_true", help="also optimise the day, and compare that with controller")
    add("--runs", metavar="N", type=int, default=RUNS, help=f"replays of the stress test; default: {RUNS}")
    add_limit_arguments(add)


def run(args: argparse.Namespace) -> int:
    require_writable(args, args.report)
    disturbances = Disturbances(runs=args.runs, seed=args.seed)
    setup, records, _ = load_records(args)
    found, saved = validate(setup, records), None
    tell([*found.notices, *(f"Warning: {warning}" for warning in found.warnings)])
    if args.saving:
        limits = {name: getattr(args, name) for name in ("time_limit", "work_limit", "seed")}
        saved = saving(found.scenario, found.result, disturbances, **limits)
    if args.report:
        write_validation(found, saved, args.report)
    if args.json:
        print(json.dumps({"version": JSON_VERSION, **found.summary(), "saving": saved and saved.summary()}))
        return 0
    for table in (showing.overall_table, showing.runway_table):
        print_table(table(found))
    print(showing.PREDICTORS.replace(". ", ".\n"), "", *showing.findings(found), sep="\n")
    if saved:
        print()
        print_table(saved.table())
        print(saved.verdict)
    return 0
