"""The model's values to and from JSON. Keys are the dataclasses' fields, so the two cannot drift apart."""

import dataclasses
import difflib
import json
import types
from functools import cache
from typing import Any, get_args, get_origin, get_type_hints

from taxigui.formats.parsing.text import tidy

_KEY_OF_FIELD = {"source": "from", "target": "to"}
_ABSURD = 1e12
_WORDS = {str: "text", float: "a number", bool: "true or false"}


def json_text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=plain_fields)


def plain_fields(value: Any) -> dict[str, Any]:
    # An end always lists its entries and exits, so that other readers need no defaults for them.
    return {
        key: getattr(value, field.name)
        for key, (field, _) in _fields(value.__class__).items()
        if getattr(value, field.name) != field.default or key in ("entries", "exits")
    }


@cache
def _fields(kind: Any) -> dict[str, tuple[dataclasses.Field[Any], Any]]:
    hints = get_type_hints(kind)
    return {_KEY_OF_FIELD.get(f.name, f.name): (f, hints[f.name]) for f in dataclasses.fields(kind)}


def typed_arguments(kind: Any, content: dict[str, Any], place: str, problems: list[str]) -> dict[str, Any]:
    fields = _fields(kind)
    for key in content:
        if key not in fields:
            close = difflib.get_close_matches(key, fields, 1)
            hint = f'did you mean "{close[0]}"?' if close else f"the keys are {', '.join(fields)}"
            problems.append(f'{place}unknown key "{key}" ({hint})')
    arguments = {}
    for key, (field, hint) in fields.items():
        if content.get(key) is not None:
            arguments[field.name] = typed_value(hint, content[key], place + key, problems)
        elif field.default is dataclasses.MISSING and types.NoneType in get_args(hint):
            arguments[field.name] = None
        elif field.default is dataclasses.MISSING:
            problems.append(f'{place}"{key}" is missing')
    return arguments


def typed_value(kind: Any, value: Any, place: str, problems: list[str]) -> Any:
    if isinstance(kind, types.UnionType):
        kind = get_args(kind)[0]
    if kind in _WORDS:
        if kind is float and type(value) in (int, float) and not abs(value) < _ABSURD:
            problems.append(f"{place} must be a number of ordinary size, not {json.dumps(value)[:40]}")
            return None
        if type(value) is kind or (kind is float and type(value) is int):
            return tidy(value) if kind is str else value
        if kind is str and type(value) is int:
            return str(value)
        wanted = _WORDS[kind]
    elif get_origin(kind) is tuple:
        parts = get_args(kind)
        any_length = parts[-1] is ...
        if isinstance(value, list) and (any_length or len(value) == len(parts)):
            return tuple(
                typed_value(parts[0], item, f"{place}[{n}]", problems) for n, item in enumerate(value)
            )
        wanted = "a list" if any_length else f"a list of {len(parts)}"
    elif isinstance(value, dict):
        arguments = typed_arguments(kind, value, f"{place}: ", problems)
        return None if problems else kind(**arguments)
    else:
        wanted = "an object"
    problems.append(f"{place} must be {wanted}, not {json.dumps(value)[:40]}")
    return None
