"""How tables mark cancelled flights, diverted flights, code shares, and legs that are not flown."""

import re
from typing import NamedTuple

from taxigui.formats.parsing.tables import Row, plain
from taxigui.formats.schedules.columns import ScheduleColumns
from taxigui.formats.schedules.options import CANCELLED, DIVERTED, SURFACE
from taxigui.formats.tables.values import is_blank, stamp_in
from taxigui.formats.tables.words import words_of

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
_OPERATOR = re.compile(r"(op|oper|operating|operated|operator)(by|al|carrier|airline)?(code|iata|icao|name)*")
_NAME_FIELDS = {"id", "origin", "destination", "place", "airline", "tail", "type", "stand", "runway"}


# IATA's equipment codes for buses, trains, lorries, limousines and boats, and the words for them.
_VEHICLES = re.compile(
    r"bus|trn|trs|rfs|lmo|lch|hov|(motor)?coach|(highspeed)?train|rail(way)?|truck|lorry|road(feeder(service)?)?|"
    r"limo(usine)?|ferryboat|boat|hovercraft|surface(equipment|vehicle|transport)?[a-z]*|tgv|ice|zug|lkw"
)
_OPERATED, _ONLY_SOLD = (
    {"o", "op", "operating", "operated"},
    {"m", "d", "marketing", "marketed", "nonoperating"},
)


def is_surface(text: str, heading: str) -> bool:
    """Return whether the row is no flight, but a bus, a train or the like.

    U and V are IATA's service types for passengers and cargo by road or rail.
    """
    return bool(_VEHICLES.fullmatch(plain(text))) or (text in ("U", "V") and "mode" not in heading.lower())


def is_operator_mark(text: str) -> bool:
    return plain(text) in _YES | _NO | _OPERATED | _ONLY_SOLD or bool(_SHARED.fullmatch(plain(text)))


class Sharing(NamedTuple):
    """A row's own names, the other flights that it says are the same, and whether it is only sold.

    `flown_by` is the airline that operates it, and `is_resold` whether that is another than its own.
    """

    names: frozenset[str] = frozenset()
    partners: frozenset[str] = frozenset()
    is_marketed: bool = False
    flown_by: str = ""
    is_resold: bool = False


class Marks:
    def __init__(self, layout: ScheduleColumns) -> None:
        self._layout = layout
        names = {index for index, meaning in layout.meanings.items() if meaning.field in _NAME_FIELDS}
        flags = {index for mark in _WORDS for index in layout.columns(mark)}
        self._free = [index for index in range(len(layout.header)) if index not in names | flags]
        words = [set(words_of(heading)) for heading in layout.header]
        self._operators = [
            i for i, heading in enumerate(layout.header) if _OPERATOR.fullmatch(plain(heading))
        ]
        self._operators = [i for i in self._operators if i not in layout.columns("operator")]
        self._actuals = [i for i, own in enumerate(words) if _is_recorded(own, plain(layout.header[i]))]
        # A file that taxigui saved holds only what was planned.
        self._vehicles = [] if "version" in layout else [*layout.columns("type"), *layout.columns("mode")]
        statuses = {text for row in layout.body for text in layout.texts(row, "status")}
        # D is diverted only in the scheme where L is landed and A is active, and else departed.
        self._letters = _LETTERS | ({"D": DIVERTED, "R": DIVERTED} if "L" in statuses else {})

    def fate(self, row: Row, kind: str) -> str:
        """Say what became of the row's flight: cANCELLED, DIVERTED, SURFACE or blank."""
        layout = self._layout
        for index in self._vehicles:
            is_type = layout.meanings[index].field == "type"
            if is_surface(row.cell(index), "mode" if is_type else layout.header[index]):
                return SURFACE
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
        return CANCELLED if self._never_moved(row, kind) else ""

    def _never_moved(self, row: Row, kind: str) -> bool:
        """Return whether the row's actual times show that it never moved.

        BTS's Detailed Statistics give such a flight 00:00 for every actual time, and 0 minutes.
        """
        cells = [cell for index in self._actuals if (cell := row.cell(index))]
        if not cells or any(cell.strip("0:.") for cell in cells):
            return False
        due = (stamp_in(row.cell(index)) for index in self._layout.time_columns(kind))
        is_by_day = any(stamp and 6 * 3600 < (stamp.seconds or 0) < 18 * 3600 for stamp in due)
        return len(cells) > 2 or (is_by_day and any(":" in cell for cell in cells)) or len(set(cells)) > 1

    def _is_flagged(self, row: Row, column: int, mark: str) -> bool:
        """Return whether a column marks this row.

        A column of reasons or of alternate airports says yes by being filled.
        """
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
        for index in layout.columns("operator", kind):
            says_sold = (
                bool(re.search("dup|market", heading := plain(layout.header[index]))) and "op" not in heading
            )
            text = "" if is_blank(row.cell(index)) else plain(row.cell(index))
            is_marketed |= bool(text) and (
                text in (_YES if says_sold else _NO) | _ONLY_SOLD or bool(_SHARED.fullmatch(text))
            )
        for text in (*layout.texts(row, "status", kind), *layout.texts(row, "remark", kind)):
            if _SAID_SHARED.search(text):
                is_marketed = True
                partners |= _flights_in([_SAID_SHARED.sub("", text)])
        return Sharing(_lettered(names), _lettered(partners), is_marketed, *self._flown_by(row, kind))

    def _flown_by(self, row: Row, kind: str) -> tuple[str, bool]:
        if not self._operators:
            return "", False
        layout = self._layout
        own = [row.cell(index) for index in layout.columns("airline", kind) if index not in self._operators]
        own += re.findall(r"^(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z])(?= ?\d)", layout.text(row, "id", kind))
        sellers = [plain(text) for text in own if text]
        operator = next((plain(c) for i in self._operators if not is_blank(c := row.cell(i))), "")
        return operator or next(iter(sellers), ""), bool(operator and sellers) and operator not in sellers


def _is_recorded(words: set[str], heading: str) -> bool:
    """Whether a column tells what happened: an actual time, or the time spent taxiing or flying."""
    is_of_time = words & {"time", "dep", "arr", "block", "takeoff", "landing", "off", "on", "out", "in"}
    is_past = "actual" in words or "taxi" in words or "wheels" in heading
    return bool(is_of_time and is_past) and words.isdisjoint({"delay", "scheduled", "estimated"})


def _flights_in(texts: list[str]) -> set[str]:
    return {_name(found) for text in texts for found in _FLIGHT.findall(text)}


def _name(text: str) -> str:
    """Write a flight's name in its usual form: KL 0123 becomes KL123."""
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", plain(text.removesuffix(".0")))


def _lettered(names: set[str]) -> frozenset[str]:
    """Keep the flight names that have letters, since a number alone may be any airline's."""
    return frozenset(name for name in names if not name.isdigit())
