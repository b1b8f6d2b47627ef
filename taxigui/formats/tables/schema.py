"""A kind of table: its fields, and how a heading and its column's cells tell which field that is."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache

from taxigui.formats.parsing.tables import Row, plain
from taxigui.formats.tables import values
from taxigui.formats.tables.units import LENGTH, SPEED, TIME, split_unit
from taxigui.formats.tables.words import KNOWN, OTHER, meant_by, pieces_of, words_of
from taxigui.model import ARRIVAL, DEPARTURE

# How well a heading fits: a usual spelling; all its words do; some are unknown; some mean something else.
USUAL, WORDED, LOOSE, REMOTE = range(4)
# What becomes of a column that fits a field only loosely, where none fits it better.
LIST, ASK, READ = range(3)
SIDES = {DEPARTURE: {"dep", "origin"}, ARRIVAL: {"arr", "destination"}}
_NOTE = re.compile(
    r"\s*[(\[].*[)\]]\s*$|[\s_]+(s|secs?|seconds|mins?|minutes|hhmm|m|utc|local|lt|z|deg)$", re.IGNORECASE
)
_MASS = re.compile(r"[(\[](kg|t|lbs?)[)\]]", re.IGNORECASE)  # a weight in kilograms is no cost weight


@dataclass(frozen=True)
class TableField:
    """One thing that a table may give.

    `usual` lists its headings without case or punctuation, best first. One that ends in `?` may mean
    something else, so its cells are tested. Any other heading must have all the words of one of the
    comma-separated groups in `named`, may have those of `beside`, and none of `never`; and its cells must
    pass `holds`. The group `*` fits any heading, loosely.
    Cells that pass `shows` suggest the field under any heading, and are asked about.
    A field that `is_sided` may have a column for departures and another for arrivals.
    """

    name: str
    usual: str = ""
    named: str = ""
    beside: str = ""
    _: KW_ONLY
    never: str = ""
    holds: values.Test = values.are_anything
    shows: values.Test | None = None
    quantity: str = ""
    loosely: int = LIST
    is_sided: bool = False
    falls_back: bool = False  # to its next column, where the best is blank

    @cached_property
    def groups(self) -> tuple[frozenset[str], ...]:
        return tuple(frozenset(group.split()) for group in self.named.split(",") if group)

    @cached_property
    def vocabulary(self) -> frozenset[str]:
        sides = SIDES.values() if self.is_sided else ()
        return frozenset(self.beside.split()).union(*self.groups, *sides, ["is"])


@dataclass(frozen=True)
class Meaning:
    """`side` is the one kind of flight that the column is for. A time's `event` is at the block or runway."""

    field: str
    fit: int = WORDED
    rank: int = 0
    side: str = ""
    state: str = ""
    event: str = ""
    is_utc: bool = False


Assignment = tuple[dict[int, Meaning], dict[str, list[int]]]
STATES = ("", "estimated", "scheduled", "actual")


class Schema:
    """A table is of this kind if it has all the fields of one of the comma-separated groups in `needs`."""

    def __init__(self, name: str, fields: Sequence[TableField], needs: str, *, prefixed: bool = True) -> None:
        self.name, self.fields = name, {field.name: field for field in fields}
        self.needs = [group.split() for group in needs.split(",")]
        self._prefix = f"{name}." * prefixed
        self._usual: dict[str, list[tuple[TableField, int]]] = {}
        for field in fields:
            for rank, spelling in enumerate(field.usual.split()):
                self._usual.setdefault(spelling.rstrip("?"), []).append((field, rank))
        self._vocabulary = frozenset[str]().union(*(field.vocabulary for field in fields))
        self._known = KNOWN.union(*(group for field in fields for group in field.groups if len(group) == 1))
        self.meanings = lru_cache(maxsize=4096)(lambda heading: tuple(self._meanings(heading)))

    def option(self, field: str) -> str:
        return f"--column {self._prefix}{field}"

    def lacking(self, fields: Mapping[str, object] | set[str]) -> list[str]:
        """The fewest fields that are still needed."""
        return min(([name for name in group if name not in fields] for group in self.needs), key=len)

    def fitting(self, heading: str, cells: Sequence[str], usual: set[str]) -> Iterator[Meaning]:
        """The heading's meanings that its cells bear out. `usual` are the fields that usual headings name."""
        for meaning in self.meanings(heading):
            field = self.fields[meaning.field]
            is_sure = meaning.fit == USUAL and not field.usual.split()[meaning.rank].endswith("?")
            if is_sure or (field.holds(cells) if cells else meaning.fit <= WORDED):
                yield meaning

    def assigned(
        self, header: Sequence[str], samples: Mapping[int, Sequence[str]], body: Sequence[Row]
    ) -> Assignment:
        """The meaning of each of the sampled columns that is used, and each field's columns, best first."""
        usual = {m.field for name in header for m in self.meanings(name) if m.fit == USUAL}
        offers = []
        for index, cells in samples.items():
            fitting = list(self.fitting(header[index], cells, usual))
            best = min((meaning.fit for meaning in fitting), default=REMOTE)
            offers += [(index, m) for m in fitting if m.fit == best and self._is_readable(m)]
        found: dict[int, Meaning] = {}
        columns: dict[str, list[int]] = {}
        for index, meaning in sorted(offers, key=lambda offer: _order(offer[1], bool(samples[offer[0]]))):
            field, better = self.fields[meaning.field], columns.get(meaning.field, [])
            if meaning.fit == LOOSE:
                rivals = sum(m.field == meaning.field and m.fit == LOOSE for _, m in offers)
                is_wanted = all(found[i].fit == LOOSE for i in better) and (field.falls_back or rivals == 1)
            else:
                is_wanted = field.falls_back or all(found[i].side not in ("", meaning.side) for i in better)
            if is_wanted and index not in found:
                found[index] = meaning
                columns.setdefault(meaning.field, []).append(index)
        return found, columns

    def resembled(self, heading: str, cells: Sequence[str]) -> Iterator[str]:
        """The fields that matter, and that an unused column may hold."""
        named = {meaning.field for meaning in self.meanings(heading)}
        is_other = not OTHER.isdisjoint(words_of(heading))
        for name, field in self.fields.items():
            is_named = field.loosely != LIST and name in named and field.holds(cells)
            if is_named or (field.shows and not is_other and field.shows(cells)):
                yield name

    def _is_readable(self, meaning: Meaning) -> bool:
        return meaning.fit <= WORDED or (meaning.fit == LOOSE and self.fields[meaning.field].loosely == READ)

    def _meanings(self, heading: str) -> Iterator[Meaning]:
        """List what a heading may mean, the likeliest first."""
        if _MASS.search(heading):
            return
        words = set(words_of(heading))
        state, is_utc = next((state for state in STATES if state in words), ""), "utc" in words
        # What is in brackets may be a unit, so it is not passed over where one is wanted.
        usual = self._usual.get(plain(heading)) or [
            (field, rank)
            for field, rank in self._usual.get(plain(_NOTE.sub("", heading)), ())
            if field.quantity not in (LENGTH, SPEED)
        ]
        for field, rank in usual:
            yield Meaning(field.name, USUAL, rank, state=state, is_utc=is_utc)
        sides = [kind for kind, telling in SIDES.items() if telling & words]
        for name, field in self.fields.items():
            if (
                field.groups
                and all(field is not other for other, _ in usual)
                and (fit := self._fit(field, heading))
            ):
                side = sides[0] if field.is_sided and len(sides) == 1 else ""
                yield Meaning(name, *fit, side, state, is_utc=is_utc)

    def _fit(self, field: TableField, heading: str) -> tuple[int, int] | None:
        """How well the heading's words fit, and the place of the group that names the field."""
        pieces, words = _words(split_unit(heading, field.quantity)[0], self._vocabulary)
        rank = next((rank for rank, group in enumerate(field.groups) if group <= words), None)
        if rank is None and {"*"} not in field.groups:
            return None
        strange = {word for piece in pieces if piece not in field.vocabulary for word in meant_by(piece)}
        strange -= field.vocabulary
        if strange & OTHER or not words.isdisjoint(field.never.split()):
            return None
        if rank is None:
            return LOOSE, len(field.groups)
        return REMOTE if strange & self._known else LOOSE if strange else WORDED, rank


@lru_cache(maxsize=4096)
def _words(tokens: tuple[str, ...], vocabulary: frozenset[str]) -> tuple[list[str], set[str]]:
    """A heading's pieces, and those together with what they stand for."""
    pieces = pieces_of(tokens, vocabulary)
    return pieces, {*pieces, *(word for piece in pieces for word in meant_by(piece))}


def _order(meaning: Meaning, is_filled: bool) -> tuple[int, ...]:
    is_worded = meaning.fit != USUAL
    return (
        meaning.fit,
        is_worded and not is_filled,
        is_worded and meaning.is_utc,
        is_worded and meaning.state in ("estimated", "scheduled"),
        meaning.rank,
    )


def time_field(name: str, usual: str, named: str, beside: str = "", never: str = "") -> TableField:
    beside += " time date utc local"
    return TableField(
        name, usual, named, beside, never=never, holds=values.are_times, quantity=TIME, loosely=READ
    )


def _part_of_date(name: str, named: str, beside: str = "") -> TableField:
    beside += " flight scheduled number"
    return TableField(name, "", named, beside, holds=values.are_parts_of_dates, is_sided=True)


DATE_PARTS = (
    _part_of_date("year", "year"),
    _part_of_date("month", "month, yyyymm"),
    _part_of_date("day", "day", "month"),
    _part_of_date("weekday", "day week"),
)
# Under any heading, a column of dates is taken for the date of its row's times.
DATE_FIELDS = (
    TableField(
        "date",
        "date flightdate day? dof",
        "date, day, *",
        "flight movement scheduled actual local utc",
        holds=values.hold_dates,
        loosely=READ,
        is_sided=True,
        falls_back=True,
    ),
    *DATE_PARTS,
)
