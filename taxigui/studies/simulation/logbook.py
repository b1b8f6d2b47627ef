"""Keeps every flight of every draw in a temporary file, so that memory does not grow with the draws."""

import pickle
import tempfile
import threading
import weakref
import zlib
from collections.abc import Sequence

from taxigui.errors import InputError
from taxigui.studies.simulation.rows import FlightRow

_IN_MEMORY = 2**21


class Logbook:
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._places: dict[tuple[str, int], tuple[int, int]] = {}
        self._lock = threading.Lock()
        weakref.finalize(self, self._file.close)

    def add(self, control: str, draw: int, rows: Sequence[FlightRow]) -> None:
        self._write((control, draw), zlib.compress(pickle.dumps(list(map(tuple, rows))), 1))

    def rows(self, control: str, draw: int) -> list[FlightRow]:
        return [FlightRow(*cells) for cells in pickle.loads(zlib.decompress(self._read((control, draw))))]

    def __reduce__(self) -> tuple[object, ...]:
        return Logbook, (), [(key, self._read(key)) for key in self._places]

    def __setstate__(self, days: list[tuple[tuple[str, int], bytes]]) -> None:
        for key, packed in days:
            self._write(key, packed)

    def _write(self, key: tuple[str, int], packed: bytes) -> None:
        with self._lock:
            try:
                self._places[key] = (self._file.seek(0, 2), self._file.write(packed))
            except OSError as error:
                raise InputError(
                    f"{tempfile.gettempdir()}: cannot hold the simulated days: {error.strerror}"
                ) from error

    def _read(self, key: tuple[str, int]) -> bytes:
        with self._lock:
            start, size = self._places[key]
            self._file.seek(start)
            return self._file.read(size)
