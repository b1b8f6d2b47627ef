"""Simulate the airport as it is operated, or compare ways to control it."""

import argparse
import math
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, load_scenario, tell
from taxigui.cli.outputs import require_writable, write_or_keep_beside
from taxigui.cli.studying import add_export_arguments, add_run_arguments, check_exports, deliver, running
from taxigui.errors import InputError
from taxigui.exports.spreadsheets import require_room
from taxigui.exports.trajectories import write_trajectories
from taxigui.loading import save_inputs, saved_paths
from taxigui.operations.draws import Chance
from taxigui.studies.simulation.findings import Simulation
from taxigui.studies.simulation.policies import CONTROLS, METER, NONE, PLAN, SCHEDULE, Policy
from taxigui.studies.simulation.study import DRAWS, control_names, simulate

_VIOLATION = 1
_SETTINGS = {
    "meter_target": ("meter_target", (METER,)),
    "meter_targets": ("meter_targets", (METER,)),
    "compliance": ("compliance_s", (METER, PLAN)),
    "compliances": ("compliances_s", (PLAN,)),
    "keep_runways": ("keep_runways", (PLAN,)),
    "estimate_error": ("estimate_error_s", (PLAN,)),
    "estimate_errors": ("estimate_errors_s", (PLAN,)),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, "realistic")
    add_gap_arguments(parser)
    parser.set_defaults(stand_occupancy=True)
    add = parser.add_argument_group("what to simulate").add_argument
    controls = "; ".join(f"{name}: {words}" for name, words in CONTROLS.items())
    add("--control", metavar="NAMES", default=NONE, help=f"one, or several to compare; {controls}")
    add("--on-time", action="store_true", help="each flight is ready exactly at its time")
    add(
        "--punctuality",
        metavar="X",
        type=float,
        help="scales how early or late flights are; default: 1, or 0 for recorded actual times",
    )
    add = parser.add_argument_group("the controls").add_argument
    add("--meter-target", metavar="N", type=float, help=f"aircraft in the queue; default: {Policy.target:g}")
    add("--meter-targets", metavar="N,N", type=_numbers, help="try these too, and recommend one: 0,1,2,4,8")
    add(
        "--compliance",
        metavar="S",
        type=float,
        help=f"by how much pilots miss a time to push; default: {Policy.compliance_s:g}",
    )
    add(
        "--estimate-error",
        metavar="S",
        type=_error,
        help="by how much plan's estimate of a ready time is out, half an hour ahead, or "
        f"{SCHEDULE} for no estimates; default: {Policy.estimate_error_s:g}",
    )
    add("--keep-runways", action="store_true", default=None, help="plan moves no departure to another runway")
    add("--compliances", metavar="S,S", type=_numbers, help="try plan with these too: 0,60")
    add("--estimate-errors", metavar="S,S", type=_errors, help=f"try plan with these too: 0,{SCHEDULE}")
    add(
        "--ceiling",
        action=argparse.BooleanOptionalAction,
        help="also plan the first three days with perfect knowledge; default: with the control plan",
    )
    add(
        "--work-limit",
        metavar="N",
        type=int,
        help="the ceiling's rounds of improvement; default: by its size",
    )
    add_run_arguments(parser, f"simulated days; default: {DRAWS}", searches=False)
    add_export_arguments(parser)
    add = parser.add_argument_group("the first simulated day of the last control").add_argument
    add("--trajectories", metavar="FILE.csv", type=Path, help="each second of motion")
    add("--save-inputs", metavar="DIR", type=Path, help="the native files, with the stands and runways used")


def run(args: argparse.Namespace) -> int:
    names = control_names(args.control)
    if args.profile != "realistic":
        raise InputError("--profile: the simulator needs the realistic profile")
    if args.on_time and args.punctuality:
        raise InputError("--on-time and --punctuality contradict each other; give one")
    chance = None if args.punctuality is None else Chance(punctuality=args.punctuality)
    options = _options(args, names)
    check_exports(args)
    scenario = load_scenario(args, args.gap1, args.gap2)
    _check_outputs(args, saved_paths(args.save_inputs, scenario) if args.save_inputs else [])
    draws = DRAWS if args.draws is None else args.draws
    if args.table:
        require_room(args.table, len(names) * draws * len(scenario.flights))
    if scenario.has_actual_times and chance is None and not args.on_time:
        tell(["The times are recorded actual ones, so no lateness is added; --punctuality 1 adds it."])
    with running(args) as runner:
        found = simulate(scenario, control=names, draws=draws, chance=chance, runner=runner, **options)
    if args.trajectories or args.save_inputs:
        _write_day(found, names[-1], args)
    deliver(found, args)
    if {NONE, METER} <= set(names) and not args.meter_targets:
        tell(["To chart the meter's trade and have a target recommended, add --meter-targets 0,1,2,4,8."])
    return 0 if found.is_safe else _VIOLATION


def _options(args: argparse.Namespace, names: list[str]) -> dict[str, Any]:
    """Turn the flags into arguments of `simulate`, and refuse one that no named control would use."""
    options = {key: getattr(args, key) for key in ("seed", "on_time", "ceiling", "work_limit")}
    for flag, (key, controls) in _SETTINGS.items():
        if (value := getattr(args, flag)) is not None:
            if set(controls).isdisjoint(names):
                raise InputError(f"--{flag.replace('_', '-')} needs --control with {' or '.join(controls)}")
            options[key] = value
    return options


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of numbers, such as 0,1,2,4,8") from None


def _error(text: str) -> float:
    try:
        return math.inf if text.strip().lower() == SCHEDULE else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither seconds nor the word {SCHEDULE}") from None


def _errors(text: str) -> list[float]:
    return [_error(part) for part in text.split(",")]


def _check_outputs(args: argparse.Namespace, saved: list[Path]) -> None:
    require_writable(args, args.trajectories, *saved)
    if args.trajectories and args.trajectories.suffix.lower() == ".xlsx":
        raise InputError(f"{args.trajectories}: --trajectories writes .csv, not .xlsx")
    paths = [path.resolve() for path in (args.table, args.report, args.trajectories, *saved) if path]
    for path in paths:
        if paths.count(path) > 1:
            raise InputError(f"{path}: is named twice, and would be overwritten")


def _write_day(found: Simulation, control: str, args: argparse.Namespace) -> None:
    if 0 in found.outcomes[control].violations:
        tell(["The first day failed the safety checker, so its trajectories and inputs were not written."])
        return
    day = found.day(control)
    if args.save_inputs:
        inputs = replace(day.scenario, rules=found.scenario.rules)
        write_or_keep_beside(args, args.save_inputs, partial(save_inputs, inputs))
    if args.trajectories:
        write_or_keep_beside(args, args.trajectories, partial(write_trajectories, day.scenario, day.plan))
