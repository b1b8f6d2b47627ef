"""Fit the simulated airport to its records, and save it."""

import argparse
import json
from contextlib import closing
from functools import partial
from pathlib import Path

from tqdm import tqdm

from taxigui.cli.inputs import tell
from taxigui.cli.outputs import write_or_keep_beside
from taxigui.cli.records import JSON_VERSION, add_records_arguments, check_outputs, load_records, show
from taxigui.cli.searching import interruptible
from taxigui.errors import InputError
from taxigui.formats.scenario_file import SUFFIX, write_scenario_file
from taxigui.studies.calibration.fit import Calibration
from taxigui.studies.calibration.fitting import calibrations
from taxigui.studies.shared.running import Runner, StoppedError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_records_arguments(parser, "the airport, in any format, or a scenario file")
    add = parser.add_argument_group("what to write").add_argument
    add("-o", "--output", metavar="FITTED.taxigui", type=Path, required=True, help="the fitted airport")
    add("--report", metavar="FILE.html", type=Path, help="a report of the fit")
    parser.set_defaults(date="all")


def run(args: argparse.Namespace) -> int:
    if args.output.suffix.lower() != SUFFIX:
        raise InputError(
            f"{args.output}: the fitted airport is a scenario file, so its name must end in {SUFFIX}"
        )
    check_outputs(args, args.output, args.report)
    (setup, records, weather), options = load_records(args)
    fits: list[Calibration] = []
    with interruptible(lambda: fits) as is_stopped:
        found = calibrations(setup, records, options, weather=weather, runner=Runner(stop=is_stopped))
        with closing(found), tqdm(found, unit=" simulations", leave=False, disable=None) as bar:
            try:
                for fit in bar:
                    fits[:], bar.total = [fit], fit.most_rounds
            except StoppedError:
                tell(["Stopped early. This is the best fit so far."])
    write_or_keep_beside(args, args.output, partial(write_scenario_file, fits[0].content))
    show(fits[0], args, fits[0].notices)
    if args.json:
        print(json.dumps({"version": JSON_VERSION, **fits[0].summary()}))
    elif not args.is_misplaced:
        print(f"\nSaved {args.output}. Judge it on other days with `taxigui validate`.")
    return 0
