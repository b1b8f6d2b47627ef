"""Imported airports, kept so that a map is repaired only once. Any fault here only makes it happen again."""

import gzip
import hashlib
import json
import os
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import shapely
from platformdirs import user_cache_path

from taxigui.airfield.airport import Airport
from taxigui.errors import InputError
from taxigui.files import PathLike, write_bytes
from taxigui.formats.parsing.json_values import json_text, typed_value

_VERSION = 1
_KEPT = 20
_LEAST_LINKS = 300  # a smaller airport is repaired in a moment
_IMPORTERS = ("airfield", "formats/airports", "formats/parsing", "model", "routes")


def cache_folder() -> Path:
    return Path(os.environ.get("TAXIGUI_CACHE") or user_cache_path("taxigui"))


def imported(path: PathLike, code: str | None, read: Callable[[], Airport]) -> Airport:
    """What `read` gives, which must depend on nothing but the file's content and the code."""
    entry = None
    with suppress(OSError, RuntimeError):  # the second is for a user with no home folder
        entry = None if os.environ.get("TAXIGUI_NO_CACHE") else _entry(Path(path), code)
    if entry and (airport := _recalled(entry)):
        return airport
    airport = read()
    if entry and len(airport.network.links) >= _LEAST_LINKS:
        with suppress(OSError, InputError, UnicodeError):
            _keep(entry, airport)
    return airport


def _entry(path: Path, code: str | None) -> Path | None:
    if not path.is_file():
        return None
    with path.open("rb") as stream:
        digest = hashlib.file_digest(stream, "sha256")
    digest.update(repr((code, _importer())).encode())
    return cache_folder() / "airports" / f"{digest.hexdigest()}.json.gz"


@cache
def _importer() -> str:
    """Return a digest of all the code that has a say in an imported airport."""
    package, digest = Path(__file__).parents[2], hashlib.sha256()
    for source in sorted(source for name in _IMPORTERS for source in (package / name).glob("*.py")):
        digest.update(source.read_bytes())
    return f"{digest.hexdigest()} {shapely.__version__} {shapely.geos_version}"


def _recalled(entry: Path) -> Airport | None:
    with suppress(OSError, EOFError, zlib.error, ValueError, InputError):
        document, problems = json.loads(gzip.decompress(entry.read_bytes())), list[str]()
        if isinstance(document, dict) and document.get("version") == _VERSION:
            airport: Airport = typed_value(Airport, document.get("airport"), "", problems)
            return None if problems else airport
    return None


def _keep(entry: Path, airport: Airport) -> None:
    write_bytes(entry, gzip.compress(json_text({"version": _VERSION, "airport": airport}).encode(), 1))
    for old in sorted(entry.parent.glob("*.json.gz"), key=lambda file: file.stat().st_mtime)[:-_KEPT]:
        old.unlink()
