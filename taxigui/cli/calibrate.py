"""Fit the realistic profile to an airport's records, and save the fitted airport."""

import argparse
import json
from contextlib import closing
from pathlib import Path

from tqdm import tqdm

from taxigui.cli.inputs import tell
from taxigui.cli.outputs import require_writable
from taxigui.cli.records import JSON_VERSION, add_records_arguments, load_records, print_table
from taxigui.cli.searching import interruptible
from taxigui.errors import InputError
from taxigui.formats.scenario_file import SUFFIX, write_scenario_file
from taxigui.studies.calibration.fit import Calibration
from taxigui.studies.calibration.fitting import calibrations


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_records_arguments(parser, "the airport, in any format, or a scenario file")
    parser.add_argument("-o", "--output", metavar="FITTED.taxigui", type=Path, required=True)
    parser.set_defaults(date="all")


def run(args: argparse.Namespace) -> int:
    if args.output.suffix.lower() != SUFFIX:
        raise InputError(
            f"{args.output}: the fitted airport is a scenario file, so its name must end in {SUFFIX}"
        )
    require_writable(args, args.output)
    setup, records, options = load_records(args)
    tell(records.notices)
    fits: list[Calibration] = []
    with interruptible(lambda: fits) as is_stopped, closing(calibrations(setup, records, options)) as found:
        for fit in (bar := tqdm(found, unit=" simulations", leave=False, disable=None)):
            fits[:], bar.total = [fit], fit.most_rounds
            if is_stopped():
                tell(["Stopped early. This is the best fit so far."])
                break
    write_scenario_file(fit.content, args.output)
    tell(fit.notices)
    if args.json:
        print(
            json.dumps(
                {"version": JSON_VERSION, **fit.summary(), "notices": [*records.notices, *fit.notices]}
            )
        )
    else:
        print_table(fit.table())
        print(
            *fit.findings(), f"Saved {args.output}. Judge it on other days with `taxigui validate`.", sep="\n"
        )
    return 0
