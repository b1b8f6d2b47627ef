"""How tables mark cancelled flights, diverted flights and code shares."""

import re
from typing import NamedTuple

from taxigui.formats.parsing.tables import Row, plain
from taxigui.formats.schedules.columns import Layout
from taxigui.formats.schedules.options import CANCELLED, DIVERTED
from taxigui.formats.schedules.values import is_blank
from taxigui.formats.schedules.words import words_of

# Words mean the same in any column. Codes count only as a status: CNX is also an airport.
_WORDS = {
    CANCELLED: r"cancell?(ed|ad[oa]|at[oa]|ation)|annul|anulad|geannuleerd|gestrichen|storniert|inst[äa]lld|"
    r"not? operat|отмен|(航班|已)?取消|欠航",
    DIVERTED: r"diver(ted|sion|ting)|redirected|umgeleitet|d[ée]rout[ée]|desviad|dirottat|uitgeweken|"
    r"(航班|已)?备降",
}
_CODES = {CANCELLED: "cancel|cnx|cnl|cncl|cnld|cxl|cxld|cxx|canc|canx|noop", DIVERTED: "divert|div|dvt|dvtd"}
_AT_START = {mark: re.compile(rf"\W*(flight )?({words})", re.I) for mark, words in _WORDS.items()}
_AS_STATUS = {
    mark: re.compile(rf"(?<!not )(?<![a-z])({_WORDS[mark]}|({codes})(?![a-z]))", re.I)
    for mark, codes in _CODES.items()
}
_LETTERS = {"C": CANCELLED, "X": CANCELLED, "CX": CANCELLED, "DV": DIVERTED}
_YES = {"1", "10", "100", "true", "t", "y", "yes", "x", "ja", "oui", "si", "wahr", "vrai", "是"}
_NO = {"0", "00", "000", "false", "f", "n", "no", "nein", "non", "falsch", "faux", "否", "unknown", ""}
_SHARED = re.compile(r"(is)?(codeshare[ds]?|cs|slave|marketing|shared|共享)(flight|航班)?")
_SAID_SHARED = re.compile(r"code.?share|operated by|共享", re.I)
_FLIGHT = re.compile(r"\b(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]?\b|^\d{1,4}(?=(?:\.0)?$)", re.I)
_NAME_FIELDS = {"id", "origin", "destination", "place", "airline", "tail", "type", "stand", "runway"}


class Sharing(NamedTuple):
    """A row's own names, the other flights that it says are the same, and whether it is only sold."""

    names: frozenset[str] = frozenset()
    partners: frozenset[str] = frozenset()
    is_marketed: bool = False


class Marks:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        names = {index for index, meaning in layout.meanings.items() if meaning.field in _NAME_FIELDS}
        flags = {index for mark in _WORDS for index in layout.columns(mark)}
        self._free = [index for index in range(len(layout.header)) if index not in names | flags]
        statuses = {text for row in layout.body for text in layout.texts(row, "status")}
        # D is diverted only in the scheme where L is landed and A is active, and else departed.
        self._letters = _LETTERS | ({"D": DIVERTED, "R": DIVERTED} if "L" in statuses else {})

    def fate(self, row: Row, kind: str) -> str:
        """CANCELLED, DIVERTED, or blank."""
        layout = self._layout
        statuses = layout.texts(row, "status", kind)
        unsided = (i for i in self._free if i not in layout.meanings or layout.meanings[i].side in ("", kind))
        cells = [cell for index in unsided if (cell := row.cell(index))]
        for mark in _WORDS:
            if (
                any(self._is_flagged(row, index, mark) for index in layout.columns(mark, kind))
                or any(self._letters.get(text) == mark or _AS_STATUS[mark].search(text) for text in statuses)
                or any(_AT_START[mark].match(cell) for cell in cells)
                or any(_AS_STATUS[mark].fullmatch(text) for text in layout.texts(row, "remark", kind))
            ):
                return mark
        return ""

    def _is_flagged(self, row: Row, column: int, mark: str) -> bool:
        """A column of reasons or of alternate airports says yes by being filled."""
        text, words = row.cell(column), set(words_of(self._layout.header[column]))
        if is_blank(text) or plain(text) in _NO:
            return False
        is_detail = words & {"code", "reason", "destination", "airport", "time", "date"}
        return bool(is_detail or plain(text) in _YES or _AS_STATUS[mark].search(text) or text in _LETTERS)

    def sharing(self, row: Row, kind: str) -> Sharing:
        layout = self._layout
        names = {_name(text) for text in layout.texts(row, "id", kind)}
        numbers = [name for name in names if name.isdigit()]
        names |= {_name(code + number) for code in layout.texts(row, "airline", kind) for number in numbers}
        mains = _flights_in(layout.texts(row, "main", kind))
        partners, is_marketed = set(mains), bool(mains) and names.isdisjoint(mains)
        for index in layout.columns("share", kind):
            others = _flights_in([text := row.cell(index)])
            if plain(text) in _YES or _SHARED.fullmatch(plain(text)):
                is_marketed = True
            elif plain(text) not in _NO:
                partners |= others
                # A column such as codeshared.flight_iata names the operator, and a list names the sellers.
                names_operator = {"flight", "iata"} <= set(words_of(layout.header[index])) and len(
                    others
                ) == 1
                is_marketed |= (names_operator or text.startswith("{'airline")) and names.isdisjoint(others)
        is_marketed |= any(plain(text) in _NO for text in layout.texts(row, "operator", kind))
        for text in (*layout.texts(row, "status", kind), *layout.texts(row, "remark", kind)):
            if _SAID_SHARED.search(text):
                is_marketed = True
                partners |= _flights_in([_SAID_SHARED.sub("", text)])
        return Sharing(_lettered(names), _lettered(partners), is_marketed)


def _flights_in(texts: list[str]) -> set[str]:
    return {_name(found) for text in texts for found in _FLIGHT.findall(text)}


def _name(text: str) -> str:
    """KL 0123 is KL123."""
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", plain(text.removesuffix(".0")))


def _lettered(names: set[str]) -> frozenset[str]:
    """A number alone may be any airline's."""
    return frozenset(name for name in names if not name.isdigit())
