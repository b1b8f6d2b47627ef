"""The native network file."""

import json
from dataclasses import replace
from typing import Any

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike, write_text
from taxigui.formats.parsing.json_values import json_text, plain_fields, typed_arguments
from taxigui.formats.parsing.tables import plain
from taxigui.model import Network
from taxigui.model.network import STAND

FORMAT = "taxigui-network"
VERSION = 1


def parse_network(document: dict[str, Any]) -> Network:
    if document.get("format") != FORMAT:
        raise InputError(f'"format" must be "{FORMAT}", not {json.dumps(document.get("format"))}')
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(f"this is version {version} of the network format; update taxigui to read it")
    if version != VERSION:
        raise InputError(f'"version" must be {VERSION}, not {json.dumps(version)}')
    problems: list[str] = []
    content = {key: value for key, value in document.items() if key not in ("format", "version")}
    arguments = typed_arguments(Network, content, "", problems)
    raise_if_any(problems)
    arguments["nodes"] = tuple(
        replace(node, kind=STAND) if node.kind and plain(node.kind) == STAND else node
        for node in arguments["nodes"]
    )
    return Network(**arguments)


def write_network(network: Network, path: PathLike) -> None:
    """One node, link, runway, flow or outline to a line. Keys that hold their default are left out."""
    document = {"format": FORMAT, "version": VERSION, **plain_fields(network)}
    tables = [key for key in ("nodes", "links", "runways", "flows", "outlines") if document.get(key)]
    lines = [f'  "{key}": {json_text(value)}' for key, value in document.items() if key not in tables]
    for key in tables:
        rows = ",\n".join(f"    {json_text(row)}" for row in document[key])
        lines.append(f'  "{key}": [\n{rows}\n  ]')
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")
