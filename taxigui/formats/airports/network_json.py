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
VERSION = 2  # with procedures, and else 1


def parse_network(document: dict[str, Any]) -> Network:
    if document.get("format") != FORMAT:
        raise InputError(f'"format" must be "{FORMAT}", not {json.dumps(document.get("format"))}')
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(f"this is version {version} of the network format; update taxigui to read it")
    if version not in (1, VERSION):
        raise InputError(f'"version" must be 1 or {VERSION}, not {json.dumps(version)}')
    problems: list[str] = []
    content = {key: value for key, value in document.items() if key not in ("format", "version")}
    arguments = typed_arguments(Network, content, "", problems)
    raise_if_any(problems)
    arguments["nodes"] = tuple(
        replace(node, kind=STAND) if node.kind and plain(node.kind) == STAND else node
        for node in arguments["nodes"]
    )
    return Network(**arguments)


def network_document(network: Network) -> dict[str, Any]:
    document = {"format": FORMAT, "version": VERSION if network.procedures else 1, **plain_fields(network)}
    if network.procedures:
        document["procedures"] = tuple(replace(row, read_from="") for row in network.procedures)
    return document


def write_network(network: Network, path: PathLike) -> None:
    """Write a native network file.

    Each node, link or other item has a line. Keys that hold their default are left out.
    """
    document = network_document(network)
    tables = [k for k in ("nodes", "links", "runways", "flows", "procedures", "outlines") if document.get(k)]
    lines = [f'  "{key}": {json_text(value)}' for key, value in document.items() if key not in tables]
    for key in tables:
        rows = ",\n".join(f"    {json_text(row)}" for row in document[key])
        lines.append(f'  "{key}": [\n{rows}\n  ]')
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")
