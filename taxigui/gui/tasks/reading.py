"""Reading whatever the user opens."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from taxigui.analysis.rechecking import recheck_to_view
from taxigui.errors import InputError
from taxigui.formats.airports import Airport, NodesUnnamed, is_airport_file, read_airport
from taxigui.formats.rules_toml import read_rules
from taxigui.formats.scenario_file import is_scenario_file, read_scenario_file
from taxigui.formats.schedules import ScheduleOptions
from taxigui.gui.state.inputs import PARTS, Inputs, Outcome, Sources
from taxigui.gui.tasks.planning import outcome_of
from taxigui.loading import read_flights, scenario_of


@dataclass(frozen=True, kw_only=True)
class Request:
    """`files` are told apart by their content. `download` is an airport's code."""

    files: tuple[Path, ...] = ()
    airport: Path | None = None
    schedule: Path | None = None
    rules: Path | None = None
    recovered: Path | None = None  # the copy that a crash left
    download: str = ""
    code: str | None = None
    stands: tuple[str, ...] = ()
    runway_nodes: tuple[str, ...] = ()
    options: ScheduleOptions = field(default_factory=ScheduleOptions)
    is_sample: bool = False


@dataclass(frozen=True)
class Opened:
    """`replaced_parts` names the parts of the inputs whose edits would be lost."""

    inputs: Inputs
    sources: Sources
    replaced_parts: tuple[str, ...]
    outcome: Outcome | None = None
    plan_problem: InputError | None = None


def read(request: Request, inputs: Inputs, sources: Sources) -> Opened:
    if request.recovered:  # it replaces no part, so that all of it counts as unsaved
        opened = _read_scenario(request.recovered)
        return replace(opened, sources=Sources(airport_name="Recovered work"), replaced_parts=())
    scenarios = [
        path
        for path in (*request.files, request.airport, request.schedule)
        if path and is_scenario_file(path)
    ]
    if not scenarios:
        return _read_parts(request, inputs, sources)
    if len(scenarios) > 1:
        raise InputError(f"{scenarios[0]} and {scenarios[1]} are both scenarios; open one of them")
    opened = _read_scenario(scenarios[0])
    if others := tuple(path for path in request.files if path not in scenarios):
        changed = _read_parts(replace(request, files=others), opened.inputs, opened.sources)
        return replace(changed, replaced_parts=opened.replaced_parts)
    return opened


def _read_scenario(path: Path) -> Opened:
    """Its plan is checked again, and marked if it fails. Only one that cannot be drawn is left out."""
    content = read_scenario_file(path)
    inputs = Inputs(**{key: getattr(content, key) for keys in PARTS.values() for key in keys})
    opened = Opened(inputs, Sources(airport_name=path.name, scenario_file=path.absolute()), tuple(PARTS))
    if content.plan is None:
        return opened
    from taxigui.planning.fairness import with_deadlines  # late, since only the worker needs the planners

    try:
        scenario = with_deadlines(scenario_of(content))
        result, violations = recheck_to_view(scenario, content.plan, content.method)
        return replace(opened, outcome=replace(outcome_of(scenario, result), violations=tuple(violations)))
    except InputError as error:
        return replace(opened, plan_problem=error)


def _read_parts(request: Request, inputs: Inputs, sources: Sources) -> Opened:
    request = _with_files_sorted(request, inputs.network is not None)
    parts: set[str] = set()
    files = dict(sources.files)
    airport = Airport(inputs.network) if inputs.network else None
    if path := _fetched(request.download) if request.download else request.airport:
        airport = read_airport(
            path,
            code=request.download or request.code,
            stands=request.stands,
            runway_nodes=request.runway_nodes,
        )
        parts |= PARTS.keys() - {"rules"}
        files = {"airport": path}
        if sources.is_sample or request.is_sample:  # a sample's rules suit only itself
            inputs = Inputs()
            parts.add("rules")
        inputs = Inputs(network=airport.network, rules=inputs.rules)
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
    if path := request.schedule or (request.airport if airport and airport.flights else None):
        assert airport is not None
        schedule = read_flights(path, airport, inputs.rules, request.options)
        inputs = replace(inputs, flights=schedule.flights, start_s=None, until_s=None)
        sources = replace(
            sources,
            schedule_name=path.name,
            schedule_notices=schedule.notices,
            has_sample_flights=request.is_sample,
        )
        parts |= {"flights", "time span"}
        files["schedule"] = path
    sources = replace(sources, files=files, scenario_file=None)
    return Opened(inputs, sources, tuple(sorted(parts)))


def _fetched(code: str) -> Path:
    from taxigui.formats.airports.fetch import fetch_airport  # its network libraries would slow start-up

    return fetch_airport(code)


def _with_files_sorted(request: Request, has_airport: bool) -> Request:
    found: dict[str, list[Path]] = {"airport": [], "schedule": [], "rules": []}
    for path in dict.fromkeys(request.files):
        is_rules = path.suffix.lower() == ".toml"
        found["rules" if is_rules else "airport" if is_airport_file(path) else "schedule"].append(path)
    if not found["airport"] and len(found["schedule"]) > has_airport:
        found["airport"].append(found["schedule"].pop(0))  # so that its reader says what is wrong with it
    for role, paths in found.items():
        if len(paths) > 1 and not (role == "airport" and _are_parts_of_one(paths)):
            raise InputError(f"{paths[0]} and {paths[1]} both look like {role} files; open one of them")
    firsts: dict[str, Any] = {role: paths[0] for role, paths in found.items() if paths}
    return replace(request, **firsts)


def _are_parts_of_one(paths: list[Path]) -> bool:
    """Such as tables of nodes and links, where the reader finds the one beside the other."""
    first, *others = paths
    try:
        return all(read_airport(other).network == read_airport(first).network for other in others)
    except NodesUnnamed:
        return len({path.parent for path in paths}) == 1
