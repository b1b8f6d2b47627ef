"""One file for a piece of work: its network, flights and rules, and the plan made from them."""

import hashlib
import re
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike, write_text
from taxigui.formats.airports import network_json
from taxigui.formats.parsing.documents import read_json
from taxigui.formats.parsing.json_values import json_text, plain_fields, typed_value
from taxigui.formats.parsing.text import read_text, stream_text
from taxigui.formats.parsing.versions import check_version
from taxigui.formats.rules_toml import parse_rules, rules_document
from taxigui.formats.scenario_context import Context
from taxigui.formats.schedules.writing import has_bearings, later_columns
from taxigui.messages import naming
from taxigui.model import Event, Flight, Movement, Network, Plan, Rules, Scenario, limits
from taxigui.model.validation import duplicate_problems, number_problems

FORMAT = "taxigui-scenario"
# A file has the lowest version that holds it: 2 with events, alternatives or the later flight columns, and 3
# with wake distances, bearings, destinations, procedures or a suspended runway, and 4 with kinds of day or
# with omitted flights by the hour.
VERSION = 4
SUFFIX = ".taxigui"
_SETTINGS: dict[str, Any] = {
    "depart": tuple[str, ...],
    "arrive": tuple[str, ...],
    "start_s": float,
    "until_s": float,
    "method": str,
}
_KEYS = (
    "format",
    "version",
    *_SETTINGS,
    "rules",
    "network",
    "flights",
    "events",
    "plan",
    "context",
    "pinned",
    "alternatives",
    "days",
)


@dataclass(frozen=True)
class ScenarioFile:
    """Work in progress: flights may have blanks, or not fit the airport yet. The plan is not checked here.

    `depart` and `arrive` are the flow, `start_s` and `until_s` the span to plan, and `method` made the plan.
    """

    network: Network
    flights: tuple[Flight, ...] = ()
    rules: Rules = field(default_factory=Rules)
    depart: tuple[str, ...] = ()
    arrive: tuple[str, ...] = ()
    start_s: float | None = None
    until_s: float | None = None
    plan: Plan | None = None
    method: str = ""
    events: tuple[Event, ...] = ()
    context: Context = field(default_factory=Context, compare=False)
    pinned: "ScenarioFile | None" = None
    alternatives: tuple[tuple[str, "ScenarioFile"], ...] = ()  # each with its name
    days: tuple[str, ...] = ()  # the kinds of day to compare them over, each as `compare --day` takes it

    def inputs_alone(self) -> "ScenarioFile":
        return replace(self, plan=None, method="", context=Context(), pinned=None, alternatives=(), days=())

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan | None = None, method: str = "") -> "ScenarioFile":
        parts = (scenario.network, scenario.flights, scenario.rules)
        return cls(*parts, plan=plan, method=method, events=scenario.events)


def is_scenario_file(path: PathLike) -> bool:
    if Path(path).suffix.lower() == SUFFIX:
        return True
    try:
        if not Path(path).is_file():  # a pipe can be read only once
            return False
        with stream_text(path) as stream:
            is_json = stream.read(4096).lstrip().startswith("{")
        return is_json and re.search(rf'"format"\s*:\s*"{FORMAT}"', read_text(path)) is not None
    except (OSError, InputError):
        return False


def write_scenario_file(content: ScenarioFile, path: PathLike) -> None:
    document, context = _document(content), content.context
    if context.lower_bound is not None:
        context = replace(context, digest=_digest(document, context))
    if context != Context():
        document["context"] = plain_fields(context)
    if content.pinned:
        document["pinned"] = _inner_document(content.pinned, content)
    if content.alternatives:
        document["version"] = max(2, document["version"])
        document["alternatives"] = {name: _inner_document(a, content) for name, a in content.alternatives}
    if content.days:
        document |= {"version": VERSION, "days": content.days}
    write_text(path, _lines(document, "") + "\n")


def _inner_document(inner: ScenarioFile, outer: ScenarioFile) -> dict[str, Any]:
    """Write a scenario that lies within another. An airport that both have is written once."""
    is_shared = inner.network == outer.network
    return {key: value for key, value in _document(inner).items() if key != "network" or not is_shared}


def _inner_content(name: str, inner: object, outer: dict[str, Any]) -> ScenarioFile:
    with naming(name):
        unnested = {"pinned": None, "alternatives": None}
        return _content(
            {"network": outer["network"], **inner, **unnested} if isinstance(inner, dict) else None
        )


def _digest(document: dict[str, Any], context: Context) -> str:
    """Return a hash that ties a bound to the inputs, the plan and the release that proved it."""
    text = json_text([document, context.lower_bound, context.status, version("taxigui")])
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()


def _document(content: ScenarioFile) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": _version(content),
        **{key: value for key in _SETTINGS if (value := getattr(content, key)) not in (None, (), "")},
        "rules": rules_document(content.rules),
        "network": network_json.network_document(content.network),
        "flights": content.flights,
        **({"events": tuple(replace(e, source="") for e in content.events)} if content.events else {}),
        **({"plan": content.plan.movements} if content.plan is not None else {}),
    }


def _version(content: ScenarioFile) -> int:
    if content.rules.operations.unrecorded_by_hour:
        return VERSION
    if content.rules.wake_distances or has_bearings(content.flights) or content.network.procedures:
        return 3
    if any(event.event == "suspend" for event in content.events):
        return 3
    return 2 if content.events or later_columns(content.flights) else 1


def read_scenario_file(path: PathLike) -> ScenarioFile:
    with naming(path):
        return _content(read_json(path))


def _lines(value: object, indent: str) -> str:
    """Write JSON with one key, node, link, flight or movement to a line, so that files can be compared."""
    inner = indent + "  "
    if isinstance(value, dict):
        rows, marks = [f"{json_text(key)}: {_lines(item, inner)}" for key, item in value.items()], "{}"
    elif isinstance(value, tuple) and value and not isinstance(value[0], str):
        rows, marks = list(map(json_text, value)), "[]"
    else:
        return json_text(value)
    return f"{marks[0]}\n{inner}" + f",\n{inner}".join(rows) + f"\n{indent}{marks[1]}"


def _content(document: object) -> ScenarioFile:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'is not a scenario file: it lacks "format": "{FORMAT}"')
    check_version(document.get("version", ""), VERSION)
    document = {key: value for key, value in document.items() if value is not None}
    problems = [
        f'unknown key "{key}" (the keys are {", ".join(_KEYS)})' for key in document if key not in _KEYS
    ]
    parts = {
        key: typed_value(kind, document[key], key, problems)
        for key, kind in _SETTINGS.items()
        if key in document
    }
    for key in ("start_s", "until_s"):
        problems += number_problems(key, parts.get(key) or 0, 0, 2 * limits.LATEST_S)
    if "network" not in document:
        problems.append('"network" is missing')
    for key, parse in (("network", network_json.parse_network), ("rules", parse_rules)):
        try:
            if key in document:
                if not isinstance(document[key], dict):
                    raise InputError("must be an object")
                parts[key] = parse(document[key])
        except InputError as error:
            problems += error.within(key).problems
    flights = _records(Flight, document, "flights", problems)
    events = _records(Event, document, "events", problems)
    movements = _records(Movement, document, "plan", problems)
    raise_if_any([*problems, *duplicate_problems("flight", (flight.id for flight in flights))])
    plan = Plan(movements, attribution=parts["network"].attribution) if "plan" in document else None
    return _with_context(ScenarioFile(flights=flights, events=events, plan=plan, **parts), document)


def _with_context(content: ScenarioFile, document: dict[str, Any]) -> ScenarioFile:
    problems: list[str] = []
    context = typed_value(Context, document.get("context", {}), "context", problems)
    days = typed_value(tuple[str, ...], document.get("days", []), "days", problems)
    raise_if_any(problems)
    if context.lower_bound is not None and context.digest != _digest(_document(content), context):
        context = replace(context, lower_bound=None, status="")
    if (pinned := document.get("pinned")) is not None:
        pinned = _inner_content("pinned", pinned, document)
    if not isinstance(named := document.get("alternatives", {}), dict):
        raise InputError("alternatives must be an object, with a scenario under each name")
    others = tuple((name, _inner_content(f"alternative {name}", a, document)) for name, a in named.items())
    return replace(
        content, context=replace(context, digest=""), pinned=pinned, alternatives=others, days=days
    )


def _records(kind: type, document: dict[str, Any], key: str, problems: list[str]) -> tuple[Any, ...]:
    items, records = document.get(key, []), []
    if not isinstance(items, list):
        problems.append(f"{key} must be a list")
        return ()
    limits.FLIGHTS.check(len(items))
    for number, item in enumerate(items):
        own: list[str] = []
        try:
            records.append(typed_value(kind, item, f"{key}[{number}]", own))
        except InputError as error:
            own += error.within(f"{key}[{number}]").problems
        problems += own
    return tuple(filter(None, records))
