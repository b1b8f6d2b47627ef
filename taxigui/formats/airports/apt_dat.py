"""X-Plane's apt.dat. Only one airport of the file is held in memory."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import IO

from taxigui.airfield.strips import end_name, is_helicopter_strip
from taxigui.airfield.survey import WINGSPAN_OF_CODE_M, LinkTraits, Parking, Survey, SurveyedRunway
from taxigui.errors import InputError, raise_if_any
from taxigui.formats.airports.apt_dat_flows import FlowRows
from taxigui.formats.airports.apt_dat_pavement import PavementRows
from taxigui.formats.airports.elevations import elevation_m
from taxigui.formats.airports.questions import which_airport
from taxigui.formats.airports.rows import add_node, known, metres, noting, number
from taxigui.formats.parsing.text import tidy
from taxigui.model import Point, limits
from taxigui.model.earth import Projection

_HEADER = re.compile(r"\n[ \t]*1[67]?[ \t]+\S+[ \t]+\S+[ \t]+\S+[ \t]+(\S+)[ \t]*(.*)")
_CODE = re.compile(r"\n1302[ \t]+(?:iata|icao|faa)_code[ \t]+(\S+)")
_EDGE = re.compile(r"\n[ \t]*1202[ \t]")
_CHUNK = 1 << 22
# The size code of a stand that has no row 1301.
_CODE_OF_EQUIPMENT = {
    "helos": "A",
    "props": "B",
    "fighters": "B",
    "turboprops": "C",
    "jets": "C",
    "heavy": "E",
    "all": "E",
}
_LEFT_UNDER_POWER = ("tie_down", "tie-down", "hangar", "misc")


@dataclass(frozen=True)
class _Block:
    """`text` starts with the line break before the airport's first row, which is line `first_line`."""

    ident: str
    name: str
    text: str
    first_line: int

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(code.upper() for code in (*_CODE.findall(self.text), self.ident)))


def is_apt_dat(head: str) -> bool:
    has_rows = re.search(r"^[ \t]*(10[012]|1201|1302)\s+\S+\s+\S+", head, re.MULTILINE)
    return bool(has_rows and re.search(r"^[ \t]*1[67]?\s+-?\d+\s+[01]\s+[01]\s+\w+", head, re.MULTILINE))


def apt_dat_survey(stream: IO[str], code: str | None) -> Survey:
    block = _choose(_blocks(stream), code)
    if not _EDGE.search(block.text):
        raise InputError(
            f"{block.ident} has no taxi network: the file draws its pavement, but has no taxi routes "
            f"(rows 1201 and 1202). Try `taxigui fetch {block.ident}`, or a newer apt.dat"
        )
    reader, pavement = _Reader(block), PavementRows()
    problems: list[str] = []
    for line_number, line in enumerate(block.text.split("\n")[1:], block.first_line):
        if tokens := tidy(line).split():
            pavement.read(tokens, line_number)
            with noting(problems, f"line {line_number}"):
                reader.read(tokens)
    raise_if_any(problems)
    reader.survey.flows = reader.flows.of(reader.survey.strips, reader.survey.notices)
    reader.survey.elevation_m = elevation_m(reader.survey, reader.elevation)
    if reader.project:
        reader.survey.outlines = pavement.outlines(reader.project, reader.survey.notices)
    return reader.survey


def _blocks(stream: IO[str]) -> Iterator[_Block]:
    text, line = "\n", 1
    while True:
        chunk = stream.read(_CHUNK) + stream.readline()
        text += chunk.replace("\xa0", " ")
        headers = list(_HEADER.finditer(text))
        # The last airport may go on in the next chunk.
        starts = [header.start() for header in headers] + ([] if chunk else [len(text)])
        line += text.count("\n", 0, starts[0]) if starts else 0
        for header, start, stop in zip(headers, starts, starts[1:], strict=False):
            yield _Block(header[1], tidy(header[2]), text[start:stop], line)
            line += text.count("\n", start, stop)
        if not chunk:
            return
        text = text[starts[-1] :] if starts else text
        limits.APT_DAT_AIRPORT_MB.check(len(text) / limits.MB)


def _choose(blocks: Iterable[_Block], code: str | None) -> _Block:
    wanted = (code or "").upper()
    routed: list[str] = []
    count, fallback, alias = 0, None, None
    for block in blocks:
        if block.ident.upper() == wanted:
            return block
        has_routes = _EDGE.search(block.text)
        if wanted and wanted in (*block.codes, block.ident.removeprefix("K")) and (has_routes or not alias):
            alias = block
        if has_routes:
            routed.append(block.ident)
        fallback = block if has_routes or not fallback else fallback
        count += 1
    if alias:
        return alias
    if fallback and (count == 1 or (len(routed) == 1 and not code)):
        return fallback
    if not routed:
        raise InputError(f"none of its {count} airports has a taxi network (rows 1201 and 1202)")
    raise which_airport(routed, code)


class _Reader:
    def __init__(self, block: _Block) -> None:
        self.survey = Survey(name=block.name, codes=block.codes)
        self.flows, self.elevation = FlowRows(), ""
        self.project: Projection | None = None
        self._nodes: dict[str, Point] = {}
        self._last_edge: list[Point] = []

    def read(self, row: list[str]) -> None:
        survey = self.survey
        match row[0]:
            case "1":
                self.elevation = f"{row[1]} ft"
            case "100":
                self._runway(row)
            case "1201":
                add_node(self._nodes, row[4], self._point(row[1], row[2]))
            case "1202":
                self._edge(row)
            case "1206":  # for trucks; the rows that follow describe it, not the last taxiway
                self._last_edge = []
            case "1203" if self._last_edge:
                self._last_edge.insert(-1, self._point(row[1], row[2]))
            case "1204" if self._last_edge and row[1] != "ils":
                self._active_zone("".join(row[2:]).split(","))
            case "1300" | "15":
                self._stand(row)
            case "1000" | "1004" | "1100" | "1110":
                self.flows.read(row)
            case "1301" if survey.stands:
                span = WINGSPAN_OF_CODE_M.get(row[1].upper(), survey.stands[-1].max_wingspan_m)
                airlines = tuple(map(str.upper, row[3:]))
                survey.stands[-1] = replace(survey.stands[-1], max_wingspan_m=span, airlines=airlines)

    def _point(self, latitude: str, longitude: str) -> Point:
        position = (number(latitude), number(longitude))
        self.project = self.project or Projection.amid([position])
        self.survey.origin = self.project.origin
        return self.project(*position)

    def _stand(self, row: list[str]) -> None:
        stand = Parking(" ".join(row[4:]), self._point(row[1], row[2]), number(row[3]) + 180)
        if row[0] == "1300":
            codes = [_CODE_OF_EQUIPMENT.get(kind, "") for kind in row[5].lower().split("|")]
            stand = replace(
                stand,
                name=" ".join(row[6:]),
                max_wingspan_m=WINGSPAN_OF_CODE_M.get(max(codes)),
                drive_out=row[4].lower() in _LEFT_UNDER_POWER,
            )
        self.survey.stands.append(stand)

    def _runway(self, row: list[str]) -> None:
        if is_helicopter_strip(row[8]):
            self.survey.notices.append(f"Left out the helicopter strip {row[8]}/{row[17]}.")
            return
        ends, width = (end_name(row[8]), end_name(row[17])), metres("the runway's width", row[1], 1, 1000)
        displaced = (metres("a displaced threshold", row[11]), metres("a displaced threshold", row[20]))
        start, finish = self._point(row[9], row[10]), self._point(row[18], row[19])
        if start == finish:
            raise InputError("the runway's two ends are at one spot")
        self.survey.strips.append(SurveyedRunway(ends, start, finish, width, displaced))

    def _edge(self, row: list[str]) -> None:
        self._last_edge = [known(self._nodes, row[1]), known(self._nodes, row[2])]
        way = LinkTraits(
            name=" ".join(row[5:]),
            flow=int(row[3] == "oneway"),
            is_runway=row[4] == "runway",
            max_wingspan_m=WINGSPAN_OF_CODE_M.get(row[4].removeprefix("taxiway_")),
        )
        self.survey.taxiways.append((self._last_edge, way))

    def _active_zone(self, ends: list[str]) -> None:
        points, way = self.survey.taxiways[-1]
        runways = {strip.id for strip in self.survey.strips if any(end_name(e) in strip.ends for e in ends)}
        self.survey.taxiways[-1] = (points, replace(way, runways=tuple(sorted({*way.runways, *runways}))))
