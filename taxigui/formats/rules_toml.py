"""The rules file."""

import difflib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, replace
from typing import Any

import tomli_w

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike, write_text
from taxigui.formats.parsing.documents import read_toml
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.versions import check_version
from taxigui.messages import naming
from taxigui.model import Rules, realism
from taxigui.model.operations import Operations
from taxigui.model.realism import Realism
from taxigui.model.rules import RANGES, WAKE_FIELDS
from taxigui.model.wake import WakeTable, distances_of, wake_preset, with_least

# A file has the lowest version that holds it: 2 where `wake_s` holds least times, to which distances add,
# 3 with `operations`, and 4 with their `unrecorded_by_hour`.
RULES_VERSION = 4
_VALUES = (
    "profile",
    "weather",
    *RANGES,
    "takeoff_occupancy_s",
    "landing_occupancy_s",
    "stand_occupancy",
    "objective",
    "fairness_cap_s",
    "airline_weights",
)


def read_rules(path: PathLike) -> Rules:
    with naming(path):
        return parse_rules(read_toml(path))


def write_rules(rules: Rules, path: PathLike) -> None:
    write_text(path, tomli_w.dumps(rules_document(rules)))


def rules_document(rules: Rules) -> dict[str, Any]:
    has_operations = rules.operations != Operations()
    version = 3 if has_operations else 2 if rules.wake_distances else 1
    document = {"version": version, **{key: getattr(rules, key) for key in _VALUES}}
    if rules.fairness_cap_s is None:  # TOML has no null
        del document["fairness_cap_s"]
    found = {kind: distances_of(getattr(rules, field)) for kind, field in WAKE_FIELDS.items()}
    if presets := {kind: distances.preset for kind, distances in found.items() if distances}:
        document["wake_distances"] = presets
    document["wake_s"] = {kind: rules.least_wake_s(kind) for kind in WAKE_FIELDS}
    document["realistic"] = asdict(rules.realistic)
    if has_operations:
        document["operations"] = asdict(rules.operations)
        if rules.operations.unrecorded_by_hour:
            document["version"] = RULES_VERSION
        else:
            del document["operations"]["unrecorded_by_hour"]
    return document


def with_wake(rules: Rules, preset: str) -> Rules:
    """The rules with both wake tables taken from a preset."""
    tables = wake_preset(preset)
    return replace(rules, departure_wake_s=tables.departure, arrival_wake_s=tables.arrival)


def parse_airline_weights(text: str) -> dict[str, float]:
    """Parse text such as `UA=2, DL=0.5`."""
    weights = {}
    for entry in filter(None, map(str.strip, text.split(","))):
        airline, _, number = map(str.strip, entry.rpartition("="))
        if not airline or (weight := parse_number(number, ".")) is None:
            raise InputError(f"{entry!r} is not AIRLINE=WEIGHT, such as UA=1.5")
        weights[airline] = weight
    return weights


def parse_rules(document: Mapping[str, Any]) -> Rules:
    document = _lower_keys(document)
    check_version(document.get("version", ""), RULES_VERSION)
    has_least = str(document.get("version", "")) not in ("", "1")
    known = (*_VALUES, "version", "wake", "wake_s", "wake_distances", "realistic", "operations")
    problems = list(_unknown_keys(document, known))
    values = {"pushback_s": 0, **{key: document[key] for key in _VALUES if key in document}}
    if isinstance(tables := document.get("wake_s", {}), Mapping):
        tables = _lower_keys(tables)
        problems += (f"wake_s: {problem}" for problem in _unknown_keys(tables, WAKE_FIELDS))
        values |= {field: tables[kind] for kind, field in WAKE_FIELDS.items() if kind in tables}
    else:
        problems.append('wake_s must hold the tables departure and arrival; for a preset write wake = "icao"')
    try:
        values["realistic"] = _realism(document.get("realistic", {}), problems)
        values["operations"] = _operations(document.get("operations", {}), problems)
        rules = replace(with_wake(Rules(), str(document.get("wake", "faa"))), **values)
        rules = _with_distances(rules, document.get("wake_distances", {}), has_least)
    except InputError as error:
        raise InputError(*problems, *error.problems) from None
    raise_if_any(problems)
    return rules


def _with_distances(rules: Rules, presets: object, has_least: bool) -> Rules:
    if not isinstance(presets, Mapping):
        raise InputError('wake_distances must be a table such as { departure = "faa", arrival = "faa" }')
    presets, changes = _lower_keys(presets), dict[str, Any]()
    with naming("wake_distances"):
        raise_if_any(_unknown_keys(presets, WAKE_FIELDS))
        for kind, name in presets.items():
            preset = getattr(wake_preset(str(name)), kind)
            changes[WAKE_FIELDS[kind]] = _spaced(
                getattr(rules, WAKE_FIELDS[kind]), preset, rules.is_realistic, has_least
            )
    return replace(rules, **changes)


def _spaced(given: WakeTable, preset: WakeTable, is_realistic: bool, has_least: bool) -> WakeTable:
    """Give the preset's table, in which any least times that were raised hold as well as its distances.

    If the file `has_least` times, they count as raised even where they equal the preset's plain seconds.
    """
    distances, is_raised = distances_of(preset), has_least and is_realistic and not distances_of(given)
    if distances and (given == distances.least_s or (given == preset and not is_raised)):
        return preset
    return with_least(preset, given) if is_realistic else given


def _realism(table: object, problems: list[str]) -> Realism:
    if not isinstance(table, Mapping):
        problems.append('realistic must be a table; to choose the profile write profile = "realistic"')
        return Realism()
    given = _lower_keys(table)
    problems += (f"realistic: {problem}" for problem in _unknown_keys(given, realism.RANGES))
    return Realism(**{key: value for key, value in given.items() if key in realism.RANGES})


def _operations(table: object, problems: list[str]) -> Operations:
    if not isinstance(table, Mapping):
        problems.append("operations must be a table")
        return Operations()
    given, known = _lower_keys(table), asdict(Operations())
    problems += (f"operations: {problem}" for problem in _unknown_keys(given, known))
    return Operations(**{key: value for key, value in given.items() if key in known})


def _lower_keys(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key.lower(): value for key, value in table.items()}


def _unknown_keys(keys: Iterable[str], known: Iterable[str]) -> Iterator[str]:
    names = list(known)
    for key in keys:
        if key not in names:
            close = difflib.get_close_matches(key, names, n=1)
            hint = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(names)}"
            yield f"there is no key {key!r}; {hint}"
