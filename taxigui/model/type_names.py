"""How schedules spell aircraft types. A name is matched whole, never by a fragment."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

# Other names of the table's makers, and of the firms that have built their models since.
_MAKERS = {
    "AIRBUS": "AIRBUS INDUSTRIE|AIRBUS",
    "ATR": "AEROSPATIALE ALENIA|AEROSPATIALE|ATR",
    "BAE": "BRITISH AEROSPACE|BAE SYSTEMS|BAE AVRO|BAE|AVRO",
    "BEECH": "HAWKER BEECHCRAFT|BEECHCRAFT|BEECH|RAYTHEON",
    "BOMBARDIER": "BOMBARDIER|CANADAIR|DE ?HAVILLAND CANADA|DE ?HAVILLAND|VIKING",
    "DAHER": "DAHER SOCATA|DAHER|SOCATA|QUEST",
    "DORNIER": "FAIRCHILD DORNIER|DORNIER",
    "DOUGLAS": "(?:BOEING )?(?:MCDONNELL )?DOUGLAS",
    "SWEARINGEN": "FAIRCHILD SWEARINGEN|SWEARINGEN|FAIRCHILD",
}
_SOLD_BY = {
    ("BOEING", "DOUGLAS"),
    ("BOMBARDIER", "AIRBUS"),
    ("MITSUBISHI", "BOMBARDIER"),
}
_FLIGHT_PLAN = re.compile(r"(?:\d{0,2}[A-Z]?/)?([A-Z]\w{1,3})(?:/[A-Z](?:-.*)?)?")
_NOISE = re.compile(
    r"\b((WITH |ENHANCED |SCIMITAR )?(WINGLETS?|SHARKLETS?)"
    r"|PASSENGER|PAX|SERIES|DREAMLINER|XWB|SUPER(?= KING))\b"
)
# Each rewrites a maker's way of numbering variants into the table's.
_NUMBERING = [
    (re.compile(pattern), usual)
    for pattern, usual in (
        (r"^B(?=7\d7)", ""),
        (r"^777F\w\w$", "777F"),
        (r"^(7\d7[1-9])(?!MAX|200$)(?:\d\w|[A-Z]\d|(?!ER$|LR$)[A-Z]{2})", r"\g<1>00"),  # a customer's code
        (r"^(?=3[0-8]\d(\d{3}|NEO|CEO))", "A"),
        (r"^(A319|A320|A321)[12]\d\dN[XY]?$", r"\1NEO"),
        (r"^A300[BCF]4(?=\d{3})", "A300"),
        (r"^(A3\d\d(?:10|[1-9]))\d\d(?!\d)(?:[ERX]|NEO)?", r"\g<1>00"),  # the engines' code
        (r"^(?:ERJ|EMB|RJ|E)(?=1[1-9][05])", ""),
        (r"^REGIONALJET(?:CRJ)?", "CRJ"),
        (r"^(?:DHC8|DASH8)(?:DASH8)?Q?([1-4])\d\dQ?", r"DASH8\g<1>00"),
        (r"^DHC8", "DASH8"),
    )
]
# Marks of range, cabin or cargo conversion, which leave the size and the classes as they are.
_MARK = re.compile(
    r"(ER|U?LR|XR|AR|SR|STD|IGW|SU|EP|MP|NG|[DEL]X|BCF|BDSF|P2F|PCF|[PS]?F|FREIGHTER|COMBI|WL?|[BCDM])$"
)
_LONGEST = 80


class Match(NamedTuple):
    code: str
    is_family: bool


class TypeNames:
    """Finds the ICAO code for a name, from the rows of the table of types."""

    def __init__(self, rows: Iterable[Mapping[str, str]]) -> None:
        self._maker_of: dict[str, str] = {}
        self._alone: dict[str, Match] = {}
        self._after_maker: dict[tuple[str, str], Match] = {}
        for row in rows:
            self._add(row)
        self._makers = {
            maker: re.compile(rf"(?:{_MAKERS.get(maker, maker)})(?![A-Z])")
            for maker in sorted(set(self._maker_of.values()), key=lambda maker: maker == "BOEING")
        }

    def spellings(self) -> dict[str, str]:
        """The code for each name that needs no maker before it."""
        return {name: match.code for name, match in self._alone.items()}

    def find(self, name: str) -> Match | None:
        name = name.strip().upper()
        if len(name) > _LONGEST:
            return None
        if "/" in name and (filed := _FLIGHT_PLAN.fullmatch(name)):
            name = filed[1]
        maker, words = self._split(name)
        if found := self._whole(maker, "".join(words)):
            return found
        # Two names of one type, as in "Cessna 172 Skyhawk" or "B738 (Boeing 737-800)".
        for cut in range(1, len(words)):
            second_maker, second = self._split(" ".join(words[cut:]))
            halves = (
                self._whole(maker, "".join(words[:cut])),
                self._whole(second_maker or maker, "".join(second)),
            )
            if halves[0] and halves[1] and halves[0].code == halves[1].code:
                return min(halves[0], halves[1])
        return None

    def _add(self, row: Mapping[str, str]) -> None:
        code, maker = row["code"], " ".join(_words(row["maker"]))
        self._maker_of[code] = maker
        for name in (code, *row["iata"].split()):
            self._alone[name] = self._after_maker[maker, name] = Match(code, is_family=False)
        for column in ("models", "families"):
            for name in filter(None, row[column].split(";")):
                key, match = "".join(_words(name)), Match(code, column == "families")
                self._after_maker[maker, key] = match
                # Alone, 340 is an Airbus, and never a Saab or a Cessna.
                if maker in ("AIRBUS", "BOEING") or not (key[0].isdigit() or set(key) <= set("IV")):
                    self._alone[key] = match

    def _split(self, name: str) -> tuple[str, list[str]]:
        text = _NOISE.sub("", " ".join(_words(name)))
        for maker, pattern in self._makers.items():
            if found := pattern.match(text):
                rest = text[found.end() :].split()
                return maker, [maker, *rest] if maker == "ATR" and rest[:1] != [maker] else rest
        return "", text.split()

    def _whole(self, maker: str, model: str) -> Match | None:
        if not maker and re.match(r"(ERJ|EMB|E)1[1-9][05]", model):
            maker = "EMBRAER"
        makers = [maker, *(builder for seller, builder in _SOLD_BY if seller == maker)]
        for key in _readings(model):
            matches = [self._after_maker.get((m, key)) for m in makers] if maker else [self._alone.get(key)]
            if found := next(filter(None, matches), None):
                return found
        return None


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.upper())


def _readings(model: str) -> Iterator[str]:
    """The model as written, then as the table numbers it, then without its marks."""
    yield model
    for pattern, usual in _NUMBERING:
        model = pattern.sub(usual, model)
    yield model
    # One mark at a time, since a 777-300ERSF is a 777-300ER. What is as short as a code has none.
    while len(model) > 4 and (mark := _MARK.search(model)):
        model = model[: mark.start()]
        if re.search(r"\d[A-Z]*$", model):
            yield model
