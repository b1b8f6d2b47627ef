"""A table whose columns have been matched to fields: reading its cells, and accounting for the rest."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.numbers import decimal_mark, parse_number
from taxigui.formats.parsing.tables import Row, Table, plain
from taxigui.formats.tables.options import PREVIEW_ROWS, AmbiguousInput, Preview, TableOptions
from taxigui.formats.tables.schema import USUAL, Meaning, Schema
from taxigui.formats.tables.units import LENGTH, SPEED, TIME, Unit, split_cell, split_unit
from taxigui.formats.tables.values import are_dated_times, is_blank, is_unix_time, mostly
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE

_SAMPLE_CELLS = 60
_MOST_NAMED = 200
_KINDS = (DEPARTURE, ARRIVAL)


def sample(body: Sequence[Row], index: int) -> list[str]:
    """A column's first filled cells."""
    return list(islice((cell for row in body if not is_blank(cell := row.cell(index))), _SAMPLE_CELLS))


def key_of(schema: Schema, headings: Sequence[str]) -> str:
    return f"{schema.name}: {' '.join(sorted(filter(None, map(plain, headings))))}"


@dataclass(frozen=True)
class Columns:
    """`candidates` holds each field's columns, best first, and `meanings` what is known of each column.

    `header` gives every column a name of its own. `chosen` are the fields that the user has settled, and
    `faults` what is wrong with that choice. `remarks` are notices from the matching.
    """

    schema: Schema
    table: Table
    options: TableOptions
    header_row: Row
    header: tuple[str, ...]
    body: Sequence[Row]
    candidates: Mapping[str, Sequence[int]]
    meanings: Mapping[int, Meaning]
    chosen: frozenset[str] = frozenset()
    faults: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    decimal: str | None = None  # where other tables in the file show it

    def __contains__(self, field: str) -> bool:
        return field in self.candidates

    def columns(self, field: str, kind: str = "") -> Sequence[int]:
        """List a field's columns. With a kind of flight, leave out those that are only for the other."""
        found = self.candidates.get(field, ())
        return [index for index in found if self.meanings[index].side in ("", kind)] if kind else found

    def column(self, row: Row, field: str, kind: str = "") -> int | None:
        columns = self.columns(field, kind)
        if len(columns) > 1 and self.schema.fields[field].falls_back:
            return next((index for index in columns if not is_blank(row.cell(index))), columns[0])
        return columns[0] if columns else None

    def cell(self, row: Row, field: str, kind: str = "") -> str:
        return row.cell(self.column(row, field, kind))

    def text(self, row: Row, field: str, kind: str = "") -> str:
        """The cell, with N/A and the like made blank."""
        text = self.cell(row, field, kind)
        return "" if is_blank(text) else text

    def texts(self, row: Row, field: str, kind: str = "") -> list[str]:
        return [text for index in self.columns(field, kind) if not is_blank(text := row.cell(index))]

    def heading(self, field: str, kind: str = "") -> str:
        return self.header[columns[0]] if (columns := self.columns(field, kind)) else field

    def time_columns(self, kind: str = "") -> list[int]:
        fields = (name for name, field in self.schema.fields.items() if field.quantity == TIME)
        return list(dict.fromkeys(index for name in fields for index in self.columns(name, kind)))

    def unit(self, field: str) -> Unit | None:
        """Return the unit that a field's heading states."""
        return self._units.get(field)

    def measure(self, text: str, field: str, decimal: str | None = None) -> float | None:
        """A cell's number in metres or seconds, by its own unit or its heading's. None if it is no number."""
        text, unit = split_cell(text, self.schema.fields[field].quantity)
        readings = {parse_number(text, mark) for mark in decimal or self._decimal_mark or ".,"}
        if len(readings) > 1:
            raise InputError(f"{text} can be read two ways; write it with no thousands mark")
        number, unit = readings.pop(), unit or self.unit(field)
        return number if number is None or unit is None or unit.size == 1 else round(number * unit.size, 3)

    def all_rows(self, containing: str = "") -> Iterator[Row]:
        """The whole body, where `body` is only the top of a file that is too large to hold."""
        header = self.header_row
        rows = self.table.stream(containing) if self.table.stream else self.body
        return (row for row in rows if row.number > header.number and row.cells != header.cells)

    @property
    def has_dated_times(self) -> bool:
        samples = (sample(self.body, index) for index in self.time_columns())
        return any(are_dated_times(cells) or mostly(cells, is_unix_time) for cells in samples)

    @property
    def lacking(self) -> list[str]:
        return self.schema.lacking(self.candidates)

    @property
    def preview(self) -> Preview:
        used = {field: tuple(self.header[i] for i in columns) for field, columns in self.candidates.items()}
        key = key_of(self.schema, self.header_row.cells or self.header)
        return Preview(self.header, tuple(self.body[:PREVIEW_ROWS]), used, tuple(self.schema.fields), key)

    def question(self, problem: str, *doubted: str) -> AmbiguousInput:
        return AmbiguousInput(problem, "columns", self.header, replace(self.preview, doubted=doubted))

    def settle(self, *known: str) -> None:
        """Ask about any unused column that may hold a field that matters, but for those `known` otherwise."""
        raise_if_any(self.faults)
        if lacking := self.lacking:
            cause = f"has no column {', '.join(lacking)} among {listed(self.header, most=12)}"
            raise self.question(f"{cause}; name it with {self.schema.option(lacking[0])}=HEADING")
        settled = {*known, *self.chosen, *self.candidates}
        if self.has_dated_times or "day" in self:
            settled.add("date")
        for index in (index for index in self._unused if index < len(self.header)):
            for field in self.schema.resembled(self.header[index], sample(self.body, index)):
                if field not in settled:
                    name, option = self.header[index], self.schema.option(field)
                    advice = f'if so give {option}="{name}", and if not {option}='
                    raise self.question(f"column {name} may hold the {_title(field)}; {advice}", field)
        if self.options.previewed is not None and self.preview.key not in self.options.previewed:
            raise self.question("its columns would be read as shown")

    def notices(self) -> Iterator[str]:
        """How the headings were taken, and every column with content that is not used."""
        yield from self.remarks
        inferred = []
        for name, field in self.schema.fields.items():
            sides = [side for side in _KINDS if name == f"{side}_time"] or _KINDS
            for first, *others in dict.fromkeys(filter(None, (tuple(self.columns(name, s)) for s in sides))):
                if others and field.falls_back:
                    rest = listed((self.header[index] for index in others), most=_MOST_NAMED)
                    given = f"Column {self.header[first]} gives the {_title(name)}"
                    yield f"{given}; {rest} was used only where it is blank."
                elif self.meanings[first].fit != USUAL:
                    inferred.append(f"{self.header[first]} as the {_title(name)}")
            if field.quantity in (LENGTH, SPEED) and (unit := self.unit(name)) and unit.size != 1:
                yield f"Column {self.heading(name)} was converted from {unit.name}."
        if inferred:
            yield f"Columns were read by their words: {listed(inferred, most=_MOST_NAMED)}."
        if self._unused:
            headings = dict(enumerate(self.header))
            names = listed((headings.get(i, f"column {i + 1}") for i in self._unused), most=_MOST_NAMED)
            yield f"Columns not used: {names}. To use one, give {self.schema.option('FIELD')}=HEADING."

    def _used(self, field: str) -> Sequence[int]:
        columns = self.candidates[field]
        if self.schema.fields[field].is_sided and not self.schema.fields[field].falls_back:
            return [index for index in columns if any(index in self.columns(field, k)[:1] for k in _KINDS)]
        return columns

    @cached_property
    def _unused(self) -> list[int]:
        used = {index for field in self.candidates for index in self._used(field)}
        filled: set[int] = set()
        for row in self.body:
            filled.update(i for i, cell in enumerate(row.cells) if i not in filled and not is_blank(cell))
        return sorted(filled - used)

    @cached_property
    def _units(self) -> dict[str, Unit | None]:
        fields = self.schema.fields
        return {name: split_unit(self.heading(name), fields[name].quantity)[1] for name in self.candidates}

    @cached_property
    def _decimal_mark(self) -> str | None:
        cells = (cell for row in self.table.rows for cell in row.cells)
        return self.decimal or decimal_mark(cells, self.table.separator) or self.options.decimal_mark


def _title(field: str) -> str:
    return {"from": "start", "until": "end", "to": "end"}.get(field, field.replace("_", " "))
