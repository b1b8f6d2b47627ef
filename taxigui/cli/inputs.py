"""The options that say what to read, which the commands share."""

import argparse
import math
import shlex
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.airports import Airport, read_airport
from taxigui.formats.plan_csv import read_plan_with_notices
from taxigui.formats.rules_toml import parse_airline_weights, read_rules
from taxigui.formats.scenario_file import is_scenario_file
from taxigui.formats.schedules import ScheduleOptions
from taxigui.formats.schedules.options import CHOICES, KEEPABLE
from taxigui.formats.tables.options import flag
from taxigui.formats.tables.sharing import has_sheet_named
from taxigui.loading import ends_of_flow, load, options_for_table, rules_with, with_procedures
from taxigui.messages import naming
from taxigui.model import Network, Plan, Rules, Scenario
from taxigui.model.realism import PROFILES, WEATHERS
from taxigui.model.rules import OBJECTIVES
from taxigui.model.wake import WAKE_PRESETS

_UNCLEAR = {
    "time_format": "what a bare number in a time column means",
    "date_order": "whether dates put the day or the month first",
    "decimal": "the decimal mark",
    "drawing_unit": "the unit of a CAD or GIS file",
    "kind": "what all flights are, if no column says",
    "midnight": "whether early clock times after late ones are on the next day",
}
_ONLY_OF_PLANS = ("flight", "seq", "node", "arrive_s", "leave_s")
_PASSED_ON = (
    *("events", "tow_long_stays", "wake", "depart", "arrive", "stands", "runway_nodes"),
    *("airport", "date", "start", "until", "crs", "procedures", "flow", "wind"),
)


def add_input_arguments(parser: argparse.ArgumentParser, usual_profile: str | None = None) -> None:
    parser.add_argument("network", metavar="NETWORK", help="the airport, in any format, or a scenario file")
    parser.add_argument(
        "flights", metavar="FLIGHTS", nargs="*", help="the schedule, in any format; one file or several"
    )
    add = parser.add_argument_group("what to plan").add_argument
    add("--rules", metavar="FILE", help="a rules file (TOML)")
    add(
        "--events", metavar="FILE.csv", help="closures, runway changes, weather, de-icing and standard routes"
    )
    add(
        "--profile",
        choices=PROFILES,
        type=str.lower,
        default=usual_profile,
        help="how aircraft move; default: " + (usual_profile or "the rules', or classic"),
    )
    add_flow_arguments(add)
    add("--wind", metavar="FILE", help="METAR reports or a wind table, to choose among the procedures' flows")
    add(
        "--keep",
        metavar="ROWS",
        type=_names,
        action="extend",
        default=[],
        help=f"plan rows that would be left out: all, or some of {','.join(KEEPABLE)}",
    )
    add = parser.add_argument_group("optional rules; each overrides the rules file").add_argument
    add("--stand-occupancy", action=argparse.BooleanOptionalAction, help="one aircraft at a stand at a time")
    add("--min-ground", metavar="S", type=float, help="the shortest turnaround, with --stand-occupancy")
    add("--tow-long-stays", action="store_true", help="tow a long stay off a stand that another flight needs")
    add("--objective", choices=OBJECTIVES, type=str.lower, help="what to minimise")
    add("--fairness-cap", metavar="S", type=_cap, help="the most that a flight trails the baseline, or none")
    add("--airline-weight", metavar="AIRLINE=W", action="append", help="such as UA=2,DL=0.5; default: 1")
    add("--buffer", metavar="S", type=float, help="added to separations, wake times and occupancies")
    add = parser.add_argument_group("when a file is unclear").add_argument
    add_unclear_arguments(add)
    add("--stands", metavar="NODES", type=_names, default=(), help="a matrix's stands, such as 1,2,3")
    add("--runway-nodes", metavar="NODES", type=_names, default=(), help="a matrix's runways: 26L=8,26R=9")


def add_flow_arguments(add: Callable[..., object]) -> None:
    add("--weather", choices=WEATHERS, type=str.lower, help="for the realistic profile; default: visual")
    add("--wake", choices=WAKE_PRESETS, type=str.lower, help="a wake scheme, in place of the rules' tables")
    add("--airport", metavar="CODE", help="the airport to take from a file that holds several")
    add("--depart", metavar="ENDS", type=_names, default=(), help="take-off runways, such as 15L,15R")
    add("--arrive", metavar="ENDS", type=_names, default=(), help="landing runways, such as 26L,26R,27")
    add(
        "--procedures",
        metavar="FILE.csv",
        help="how the airport is run: its flows, routes, runways and stands",
    )
    add("--flow", metavar="NAME", help="a flow of the procedures, in place of --depart and --arrive")
    add("--date", help="YYYY-MM-DD, FIRST..LAST or all, for a schedule of several days")
    add("--from", dest="start", metavar="HH:MM", help="only flights from this time")
    add("--until", metavar="HH:MM", help="only flights before this time")


def add_unclear_arguments(add: Callable[..., object]) -> None:
    for option, meaning in _UNCLEAR.items():
        add(flag(option), choices=CHOICES[option], help=meaning)
    add(
        "--column",
        metavar="FIELD=HEADING",
        type=_pair,
        action="append",
        help="the column for a field, such as time=STD or links.from=A",
    )
    add(
        "--layer",
        metavar="NAME=ROLE",
        type=_layer,
        action="append",
        help="what a CAD or GIS layer holds, such as TWY-CL=taxiway; NAME may have a *",
    )
    add("--crs", metavar="CODE", help="a CAD or GIS file's coordinate system, such as EPSG:27700")
    add("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    add("--encoding", metavar="NAME", help="a table's text encoding, such as cp1252")


def table_options(args: argparse.Namespace) -> ScheduleOptions:
    """Collect the options that `add_unclear_arguments` added."""
    given = {option: getattr(args, option) for option in (*_UNCLEAR, "sheet", "encoding", "crs")}
    return ScheduleOptions(columns=dict(args.column or ()), layers=dict(args.layer or ()), **given)


def load_airport(args: argparse.Namespace, options: ScheduleOptions) -> Airport:
    nodes = {name: getattr(args, name, ()) for name in ("stands", "runway_nodes")}
    options, for_procedures = options_for_table("procedures", options, args.procedures)
    airport = read_airport(args.network, code=args.airport, options=options, **nodes)
    network, notices = with_procedures(airport.network, args.procedures, for_procedures)
    take_flow(args, network)
    return replace(airport, network=network, notices=(*airport.notices, *notices))


def take_flow(args: argparse.Namespace, network: Network) -> None:
    """Fills in `depart` and `arrive` from `--flow`, for the commands that read those themselves."""
    args.depart, args.arrive = ends_of_flow(network, args.flow, args.depart, args.arrive)


def load_plan(args: argparse.Namespace) -> Plan:
    """Read the plan, and take the options that are meant for it out of `args`."""
    own = {key: to for key, to in args.column or () if key.startswith("plan.") or key in _ONLY_OF_PLANS}
    args.column = [pair for pair in args.column or () if pair[0] not in own]
    has_sheet = has_sheet_named([args.plan], args.sheet) and not has_sheet_named(args.flights, args.sheet)
    options = replace(table_options(args), columns=own, sheet=args.sheet if has_sheet else None)
    plan, notices = read_plan_with_notices(args.plan, options)
    args.sheet = None if has_sheet else args.sheet
    tell(notices)
    return plan


def add_gap_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--gap1", metavar="S", type=float, help="the longest hold at the stand")
    parser.add_argument("--gap2", metavar="S", type=float, help="how far an arrival may move, either way")


def rules_of(args: argparse.Namespace, gap1: float | None, gap2: float | None) -> Rules:
    return _overridden(read_rules(args.rules) if args.rules else rules_with(args.network), args, gap1, gap2)


def load_scenario(
    args: argparse.Namespace,
    gap1: float | None,
    gap2: float | None,
    plan: Plan | None = None,
    choose: bool = False,
) -> Scenario:
    rules = rules_of(args, gap1, gap2)
    options = {name: getattr(args, name) for name in (*_PASSED_ON, *_UNCLEAR, "sheet", "encoding", "keep")}
    scenario = load(
        args.network,
        args.flights,
        rules,
        columns=dict(args.column or ()),
        layers=dict(args.layer or ()),
        plan=plan,
        choose=choose,
        **options,
    )
    take_flow(args, scenario.network)
    tell(scenario.notices)
    if args.weather and not scenario.rules.is_realistic:
        tell(["--weather has no effect in the classic profile."])
    return scenario


def load_with_plan(args: argparse.Namespace) -> tuple[Scenario, Plan]:
    """Read a scenario and its plan.

    The arguments are NETWORK FLIGHTS... PLAN, or SCENARIO PLAN, or a SCENARIO that holds its plan.
    """
    is_stored = is_scenario_file(args.network)
    if args.plan is None and len(args.flights) > (
        0 if is_stored else 1
    ):  # argparse gives FLIGHTS all the files
        *args.flights, args.plan = args.flights
    elif args.plan is None and is_stored:
        args.plan = args.network
    if args.plan is None:
        raise InputError("name a scenario file that holds a plan, or else an airport, a schedule and a plan")
    plan = load_plan(args)
    return load_scenario(args, args.gap1, args.gap2, plan), plan


def how_to_plan_again(args: argparse.Namespace) -> str:
    files = shlex.join(str(path) for path in (args.network, *args.flights))
    advice = f"To plan again, run `taxigui solve {files} -o NEW-PLAN.csv` with the same options"
    return (
        f"{advice}." if args.plan != args.network else f"{advice}, or `taxigui {files}` and press Plan again."
    )


def tell(notices: Iterable[str]) -> None:
    for notice in notices:
        print(notice, file=sys.stderr)


def _overridden(rules: Rules, args: argparse.Namespace, gap1: float | None, gap2: float | None) -> Rules:
    with naming("--airline-weight"):
        weights = parse_airline_weights(",".join(args.airline_weight or ()))
    given = {
        "profile": args.profile,
        "weather": args.weather,
        "gap1_s": gap1,
        "gap2_s": gap2,
        "stand_occupancy": args.stand_occupancy,
        "min_ground_s": args.min_ground,
        "objective": args.objective,
        "fairness_cap_s": args.fairness_cap,
        "airline_weights": {**rules.airline_weights, **weights},
        "buffer_s": args.buffer,
    }
    changes = {key: value for key, value in given.items() if value is not None}
    if args.fairness_cap == math.inf:
        changes["fairness_cap_s"] = None
    return replace(rules, **changes)


def _cap(text: str) -> float:
    try:
        return math.inf if text.lower() == "none" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither seconds nor none") from None


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(",") if name.strip())


def _pair(text: str) -> tuple[str, str]:
    field, equals, heading = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not FIELD=HEADING, such as time=STD")
    return field.strip(), heading.strip()


def _layer(text: str) -> tuple[str, str]:
    name, equals, role = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=ROLE, such as TWY-CL=taxiway")
    return name.strip(), role.strip().lower() or "none"
