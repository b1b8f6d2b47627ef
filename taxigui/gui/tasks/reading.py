"""Reading whatever the user opens."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from taxigui.analysis.rechecking import recheck_to_view
from taxigui.errors import InputError
from taxigui.formats.airports import Airport, NodesUnnamed, is_airport_file, read_airport
from taxigui.formats.airports.layers.gis import without_shapefile_parts
from taxigui.formats.events_csv import is_events_file, read_events
from taxigui.formats.flight_sources import read_flights
from taxigui.formats.procedures_csv import is_procedures_file
from taxigui.formats.rules_toml import read_rules
from taxigui.formats.scenario_file import ScenarioFile, is_scenario_file, read_scenario_file
from taxigui.formats.schedules import AmbiguousInput, Schedule, ScheduleOptions
from taxigui.formats.schedules.joining import joined, with_named_notices
from taxigui.gui.state.inputs import PARTS, CheckedPlan, Inputs, Sources
from taxigui.gui.tasks.planning import outcome_of
from taxigui.loading import scenario_of, with_procedures
from taxigui.model import Rules
from taxigui.model.conditions import Conditions
from taxigui.model.realism import CLASSIC, REALISTIC


@dataclass(frozen=True, kw_only=True)
class OpenRequest:
    """`files` are told apart by their content. `download` is an airport's code."""

    files: tuple[Path, ...] = ()
    airport: Path | None = None
    schedules: tuple[Path, ...] = ()
    adds: bool | None = None  # whether schedules join the flights that are open; None asks
    rules: Path | None = None
    events: Path | None = None
    procedures: Path | None = None
    recovered: Path | None = None  # the copy that a crash left
    download: str = ""
    code: str | None = None
    stands: tuple[str, ...] = ()
    runway_nodes: tuple[str, ...] = ()
    options: ScheduleOptions = field(default_factory=ScheduleOptions)
    is_sample: bool = False


@dataclass(frozen=True)
class Opened:
    """`replaced_parts` names the parts of the inputs whose edits would be lost.

    Where a schedule would replace other flights, `added` is the result of adding it to them instead.
    """

    inputs: Inputs
    sources: Sources
    replaced_parts: tuple[str, ...]
    outcome: CheckedPlan | None = None
    plan_problem: InputError | None = None
    added: "Opened | InputError | None" = None
    pinned: tuple[CheckedPlan, str] | None = None  # with its title


def read(request: OpenRequest, inputs: Inputs, sources: Sources) -> Opened:
    if request.recovered:  # it replaces no part, so that all of it counts as unsaved
        opened = _read_scenario(request.recovered)
        sources = replace(opened.sources, airport_name="Recovered work", scenario_file=None)
        return replace(opened, sources=sources, replaced_parts=())
    scenarios = [
        path
        for path in (*request.files, request.airport, *request.schedules)
        if path and is_scenario_file(path)
    ]
    if not scenarios:
        return _read_parts(request, inputs, sources)
    if len(scenarios) > 1:
        raise InputError(f"{scenarios[0]} and {scenarios[1]} are both scenarios; open one of them")
    opened = _read_scenario(scenarios[0])
    if others := tuple(path for path in request.files if path not in scenarios):
        changed = _read_parts(replace(request, files=others, adds=False), opened.inputs, opened.sources)
        return replace(changed, replaced_parts=opened.replaced_parts)
    return opened


def _read_scenario(path: Path) -> Opened:
    """Read a scenario file.

    Its plan is checked again, and marked if it fails. Only one that cannot be drawn is left out.
    """
    content = read_scenario_file(path)
    inputs = Inputs(**{key: getattr(content, key) for keys in PARTS.values() for key in keys})
    opened = Opened(inputs, Sources.of_scenario(path, content), tuple(PARTS))
    try:
        opened = replace(opened, outcome=_stored_outcome(content))
        if content.pinned and (pinned := _stored_outcome(content.pinned)):
            title = "Unsafe" if pinned.violations else content.context.pinned_title or "Pinned"
            opened = replace(opened, pinned=(pinned, title))
    except InputError as error:
        return replace(opened, plan_problem=error)
    return opened


def _stored_outcome(content: ScenarioFile) -> CheckedPlan | None:
    if content.plan is None:
        return None
    from taxigui.planning.fairness import with_deadlines  # late, since only the worker needs the planners

    scenario = with_deadlines(scenario_of(content))
    scenario = replace(scenario, notices=content.context.assumed or scenario.notices)
    result, violations = recheck_to_view(scenario, content.plan, content.method)
    result = result if violations else content.context.proved(result)
    return replace(outcome_of(scenario, result), violations=tuple(violations))


def _read_parts(request: OpenRequest, inputs: Inputs, sources: Sources) -> Opened:
    request = _with_files_sorted(request, inputs.network is not None)
    opened = _read_airport_and_flights(request, inputs, sources)
    if isinstance(opened.added, Opened):
        opened = replace(opened, added=_with_events(_with_procedures(opened.added, request), request))
    return _with_events(_with_procedures(opened, request), request)


def _with_procedures(opened: Opened, request: OpenRequest) -> Opened:
    if request.procedures is None:
        return opened
    if (before := opened.inputs.network) is None:
        raise InputError(f"{request.procedures}: holds procedures; open an airport first")
    network, notices = with_procedures(before, request.procedures, _beside_schedule(request))
    return replace(
        opened,
        inputs=replace(opened.inputs, network=network),
        sources=replace(
            opened.sources,
            files=opened.sources.files | {"procedures": request.procedures},
            airport_notices=(*opened.sources.airport_notices, *notices),
        ),
        replaced_parts=tuple(sorted({*opened.replaced_parts, *["airport"] * bool(before.procedures)})),
    )


def _with_events(opened: Opened, request: OpenRequest) -> Opened:
    inputs, sources = opened.inputs, opened.sources
    if request.events is None:
        return opened
    if inputs.network is None:
        raise InputError(f"{request.events}: holds events; open an airport first")
    events, notices = read_events(request.events, _beside_schedule(request), sources.calendar)
    Conditions(inputs.network, inputs.rules, events)  # refuses what does not fit
    files, notices = sources.files | {"events": request.events}, (*sources.schedule_notices, *notices)
    return replace(
        opened,
        inputs=replace(inputs, events=events),
        sources=replace(sources, files=files, schedule_notices=notices),
        replaced_parts=tuple(sorted({*opened.replaced_parts, "events"})),
    )


def _read_airport_and_flights(request: OpenRequest, inputs: Inputs, sources: Sources) -> Opened:
    parts: set[str] = set()
    files = dict(sources.files)
    airport = Airport(inputs.network) if inputs.network else None
    if path := _fetched(request.download) if request.download else request.airport:
        airport = read_airport(
            path,
            code=request.download or request.code,
            stands=request.stands,
            runway_nodes=request.runway_nodes,
            options=_beside_schedule(request),
        )
        parts |= PARTS.keys() - {"rules"}
        files = {"airport": path}
        if sources.is_sample or request.is_sample:  # a sample's rules suit only itself
            inputs = Inputs()
            parts.add("rules")
        rules = inputs.rules
        if replace(rules, profile=CLASSIC) == Rules() and "rules" not in sources.files:  # not the user's own
            rules = Rules(profile=REALISTIC if airport.network.is_mapped else CLASSIC)
            parts |= {"rules"} if rules != inputs.rules else set()
        inputs = Inputs(network=airport.network, rules=rules)
        sources = Sources(
            airport_name=request.download or path.name,
            airport_notices=airport.notices,
            places=airport.places,
            is_sample=request.is_sample,
        )
    if request.rules:
        inputs = inputs.with_rules(read_rules(request.rules))
        files["rules"] = request.rules
        parts.add("rules")
    sources = replace(sources, files=files, scenario_file=None)
    opened = Opened(inputs, sources, tuple(sorted(parts)))
    if not (
        paths := request.schedules
        or ((request.airport,) if request.airport and airport and airport.flights else ())
    ):
        return opened
    assert airport is not None
    schedule = read_flights(paths, airport, inputs.rules, request.options)
    replaced = _with_schedule(opened, schedule, paths, ", ".join(path.name for path in paths), request)
    is_opened_again = bool(sources.schedule_files) and set(sources.schedule_files) <= set(paths)
    if request.adds is False or not inputs.flights or sources.has_sample_flights or is_opened_again:
        return replaced
    try:
        return replace(replaced, added=_with_added(opened, schedule, paths, request))
    except InputError as error:
        return replace(replaced, added=error)


def _with_schedule(
    opened: Opened, schedule: Schedule, paths: Sequence[Path], name: str, request: OpenRequest
) -> Opened:
    others = {role: path for role, path in opened.sources.files.items() if not role.startswith("schedule")}
    sources = replace(
        opened.sources,
        schedule_name=name,
        schedule_notices=schedule.notices,
        schedule_options=request.options,
        calendar=schedule.calendar,
        has_sample_flights=request.is_sample,
        was_synthetic=False,
        files=others | {f"schedule {number}": path for number, path in enumerate(paths, 1)},
    )
    inputs = replace(opened.inputs, flights=schedule.flights, start_s=None, until_s=None)
    return Opened(inputs, sources, tuple(sorted({*opened.replaced_parts, "flights", "time span"})))


def _with_added(opened: Opened, schedule: Schedule, paths: Sequence[Path], request: OpenRequest) -> Opened:
    """Added to the flights as they are now, with their edits."""
    sources, name = opened.sources, ", ".join(path.name for path in paths)
    held_name = sources.schedule_name or sources.airport_name
    held = Schedule(opened.inputs.flights, sources.schedule_notices, sources.calendar)
    if len(sources.schedule_files) == 1:
        held = with_named_notices(held_name, held)
    new = with_named_notices(name, schedule) if len(paths) == 1 else schedule
    both = joined([(held_name, held), (name, new)], request.options)
    # Flights that came from no schedule file could not be read again, and one file's answers suit no other.
    files = tuple(dict.fromkeys((*sources.schedule_files, *paths))) if sources.schedule_files else ()
    request = replace(request, options=ScheduleOptions(keep=sources.schedule_options.keep))
    return _with_schedule(opened, both, files, f"{held_name}, {name}", request)


def _beside_schedule(request: OpenRequest) -> ScheduleOptions:
    """The sheet that was chosen may be another file's."""
    return replace(request.options, is_for_several=True)


def _fetched(code: str) -> Path:
    from taxigui.formats.airports.fetch import fetch_airport  # its network libraries would slow start-up

    return fetch_airport(code)


def _with_files_sorted(request: OpenRequest, has_airport: bool) -> OpenRequest:
    found: dict[str, list[Path]] = {
        role: [] for role in ("airport", "schedule", "rules", "events", "procedures")
    }
    for path in without_shapefile_parts(list(dict.fromkeys(request.files))):
        found[_role(path, request.options)].append(path)
    if not found["airport"] and found["schedule"] and not has_airport:
        found["airport"].append(found["schedule"].pop(0))  # so that its reader says what is wrong with it
    schedules = tuple(found.pop("schedule")) or request.schedules
    for role, paths in found.items():
        if len(paths) > 1 and not (role == "airport" and _are_parts_of_one(paths)):
            raise InputError(f"{paths[0]} and {paths[1]} both look like {role} files; open one of them")
    firsts: dict[str, Any] = {role: paths[0] for role, paths in found.items() if paths}
    return replace(request, schedules=schedules, **firsts)


def _role(path: Path, options: ScheduleOptions) -> str:
    if path.suffix.lower() == ".toml":
        return "rules"
    if is_procedures_file(path):
        return "procedures"
    if is_events_file(path, options):
        return "events"
    return "airport" if is_airport_file(path, options) else "schedule"


def _are_parts_of_one(paths: list[Path]) -> bool:
    """Return whether the files are parts of one airport, as tables of nodes and links are."""
    first, *others = paths
    try:
        return all(read_airport(other).network == read_airport(first).network for other in others)
    except (NodesUnnamed, AmbiguousInput):
        return len({path.parent for path in paths}) == 1
