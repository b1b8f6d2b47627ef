"""JSON, TOML and XML files, parsed within the limits."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.text import read_text
from taxigui.messages import naming
from taxigui.model import limits

_HALF_A_CHARACTER = re.compile(r"\\u[dD][89a-fA-F]")
_LONG_NUMBER = re.compile(r"\d{300}")
_XML_DEFINITION = re.compile(r"<!(ENTITY|ATTLIST)\b")
_XML_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")
_TOML_KEY = re.compile(
    r"""^[ \t\[]*+((?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+)++)""", re.MULTILINE
)


def read_json(path: PathLike, *, lines: bool = False) -> Any:
    """Read a JSON file.

    With `lines`, a file that has an object on each line is read as a list of them.
    """
    text = read_text(path)
    if lines and re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text):
        text = "[" + re.sub(r"\}(?=[ \t]*\n\s*\{)", "},", text) + "]"
    with _parsing(path, text, "JSON"):
        try:
            document = json.loads(text, object_pairs_hook=_object)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise InputError(f"{place}: is not valid JSON: {error.msg}") from None
        _check_nesting(document)
        if _HALF_A_CHARACTER.search(text):
            # An escape with no partner could be read, but never shown or saved.
            document = json.loads(json.dumps(document, ensure_ascii=False).encode(errors="replace"))
        return document


def read_toml(path: PathLike) -> dict[str, Any]:
    text = read_text(path, most_mb=limits.RULES_FILE_MB)
    with _parsing(path, text, "TOML"):
        for dotted in _TOML_KEY.findall(text):  # the parser's memory grows with the square of a key's depth
            limits.NESTING.check(dotted.count("."))
        document = tomllib.loads(text)
        _check_nesting(document)
        return document


def read_xml(path: PathLike) -> ElementTree.Element:
    text = read_text(path)
    with _parsing(path, text, "XML"):
        if found := _XML_DEFINITION.search(text):
            cause = f"XML entities and defaults ({found[0]}) are not read; remove the DOCTYPE"
            raise InputError(f"{_line_of(found)}: {cause}")
        # The text is decoded already, so the encoding that it declares no longer applies.
        root = ElementTree.fromstring(_XML_DECLARATION.sub(lambda m: "\n" * m[0].count("\n"), text))
        _check_nesting(root)
        return root


@contextmanager
def _parsing(path: PathLike, text: str, language: str) -> Iterator[None]:
    with naming(path):
        try:
            yield
        except InputError:
            raise
        except RecursionError:
            raise InputError(f"has more than the limit of {limits.NESTING}") from None
        except (ValueError, ElementTree.ParseError) as error:
            if type(error) is ValueError and (found := _LONG_NUMBER.search(text)):
                raise InputError(f"{_line_of(found)}: the number {found[0][:10]}... is too long") from None
            raise InputError(f"is not valid {language}: {error}") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        first, second, *_ = (json.dumps(value)[:40] for name, value in pairs if name == key)
        raise InputError(f"the key {json.dumps(key)} is given twice in one object, as {first} and {second}")
    return content


def _check_nesting(document: object) -> None:
    containers = (dict, list, ElementTree.Element)
    level: list[Any] = [document] if isinstance(document, containers) else []
    depth = 0
    while level:
        limits.NESTING.check(depth := depth + 1)
        children = (parent.values() if isinstance(parent, dict) else parent for parent in level)
        level = [child for some in children for child in some if isinstance(child, containers)]


def _line_of(found: re.Match[str]) -> str:
    breaks = found.string.count("\n", 0, found.start())
    return f"line {breaks + 1}"
