"""Airport files of every kind, recognised by their content."""

import json
from collections.abc import Sequence
from pathlib import Path

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.airports.network_json import parse_network
from taxigui.formats.repair.airport import Airport, Place

__all__ = ["Airport", "Place", "is_airport_file", "read_airport"]


def read_airport(
    path: PathLike, *, code: str | None = None, stands: Sequence[str] = (), runway_nodes: Sequence[str] = ()
) -> Airport:
    try:
        return Airport(parse_network(json.loads(Path(path).read_bytes())))
    except InputError as error:
        raise error.within(path) from error
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from error


def is_airport_file(path: PathLike) -> bool:
    return Path(path).suffix == ".json"
