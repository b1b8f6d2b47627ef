"""Check a plan, and write it as tables, pictures, a report or a scenario file."""

import argparse
from pathlib import Path

from tqdm import tqdm

from taxigui.analysis.rechecking import recheck
from taxigui.cli.inputs import add_gap_arguments, add_input_arguments, how_to_plan_again, load_with_plan, tell
from taxigui.cli.outputs import require_writable
from taxigui.errors import InputError
from taxigui.exports.shot import Shot
from taxigui.exports.video import VIDEO_SUFFIXES, names_a_video
from taxigui.formats.scenario_file import SUFFIX, ScenarioFile, write_scenario_file
from taxigui.formats.tables.stamps import parse_time
from taxigui.gui.exporting.writing import Kind, export
from taxigui.messages import naming
from taxigui.model import Plan, Scenario
from taxigui.model.times import clock
from taxigui.planning.fairness import with_deadlines

_VIOLATION = 1
_EXPORTS: dict[Kind, tuple[str, tuple[str, ...], str]] = {
    "schedule": ("--schedule", (".csv", ".xlsx"), "the planned schedule, for people"),
    "plan": ("--plan-csv", (".csv",), "a row for each node of each route"),
    "table": ("--table", (".csv", ".xlsx"), "a row for each flight: TOBT, TSAT, TTOT, in-block and route"),
    "trajectories": ("--trajectories", (".csv",), "each second of motion, in the realistic profile"),
    "report": ("--report", (".html", ".htm"), "a report in one file"),
    "map": ("--map", (".png",), "the map at one moment"),
    "animation": ("--animation", (".gif", *VIDEO_SUFFIXES), "the map in motion"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("plan", metavar="PLAN.csv", nargs="?", help="not needed with a solved scenario file")
    add_gap_arguments(parser)
    add = parser.add_argument_group("what to write; one or more").add_argument
    for kind, (flag, suffixes, meaning) in _EXPORTS.items():
        add(flag, dest=f"{kind}_output", metavar="FILE", type=Path, help=f"{meaning} ({', '.join(suffixes)})")
    add("--scenario", metavar="FILE", type=Path, help=f"airport, flights, rules and plan together ({SUFFIX})")
    add, usual = parser.add_argument_group("pictures").add_argument, Shot()
    add("--at", metavar="HH:MM", help="the map's moment and the animation's start; default: a busy one")
    add(
        "--duration", metavar="S", type=float, default=usual.duration_s, help="animated; default: %(default)g"
    )
    add("--speed", metavar="N", type=float, default=usual.speed, help="times life; default: %(default)g")
    add("--size", metavar="WxH", type=_size, default=usual.size, help="default: {}x{}".format(*usual.size))
    add("--select", metavar="FLIGHT", default="", help="show this flight's route")
    add("--dark", action="store_true", help="use the dark theme")


def run(args: argparse.Namespace) -> int:
    scenario, plan = load_with_plan(args)
    scenario, outputs = with_deadlines(scenario), _outputs(args)
    try:
        result = recheck(scenario, plan)
    except InputError as error:
        tell([f"{args.plan}: {error}", "Nothing was exported.", how_to_plan_again(args)])
        return _VIOLATION
    shot = _shot(args, scenario, plan)
    if result.late:
        tell([f"Flights that are late for a limit or a slot: {len(result.late):,}."])
    for kind, path in outputs.items():
        with tqdm(total=1, desc=path.name, bar_format="{bar:24} {desc}", leave=False, disable=None) as bar:
            for share in export(kind, scenario, result, path, shot):
                bar.update(share - bar.n)
        print(path)
    if args.scenario:
        write_scenario_file(ScenarioFile.of(scenario, result.plan), args.scenario)
        print(args.scenario)
    return 0


def _outputs(args: argparse.Namespace) -> dict[Kind, Path]:
    outputs: dict[Kind, Path] = {kind: path for kind in _EXPORTS if (path := getattr(args, f"{kind}_output"))}
    paths = [*outputs.values(), *([args.scenario] if args.scenario else [])]
    if not paths:
        flags = ", ".join(flag for flag, _, _ in _EXPORTS.values())
        raise InputError(f"say what to write, with {flags} or --scenario")
    for kind, path in outputs.items():
        flag, suffixes, _ = _EXPORTS[kind]
        if path.suffix and path.suffix.lower() not in suffixes:
            raise InputError(f"{path}: {flag} writes {' or '.join(suffixes)}, not {path.suffix}")
    require_writable(args, *paths)
    taken = [Path(args.plan).resolve()]
    for path in paths:
        if path.resolve() in taken:
            raise InputError(f"{path}: is named twice, and would be overwritten")
        taken.append(path.resolve())
    return outputs


def _shot(args: argparse.Namespace, scenario: Scenario, plan: Plan) -> Shot:
    with naming("--at"):
        time_s = None if args.at is None else parse_time(args.at)
    if args.select and args.select not in scenario.flight:
        raise InputError(f"--select: the plan has no flight {args.select!r}")
    if time_s is None and args.select:
        time_s = plan.movement[args.select].start_s
    first = min((min(m.start_s, scenario.flight[m.flight].time) for m in plan.movements), default=0)
    last = max((m.end_s for m in plan.movements), default=0)
    if time_s is not None and not first - args.duration <= time_s <= last:
        raise InputError(f"--at: the plan runs from {clock(first)} to {clock(last)}, not at {clock(time_s)}")
    return Shot(
        time_s=time_s,
        duration_s=args.duration,
        speed=args.speed,
        size=args.size,
        selected=args.select,
        is_dark=args.dark,
        is_video=names_a_video(args.animation_output or ""),
    )


def _size(text: str) -> tuple[int, int]:
    try:
        width, height = map(int, text.lower().replace("×", "x").split("x"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size in pixels, such as 1920x1080") from None
    return width, height
