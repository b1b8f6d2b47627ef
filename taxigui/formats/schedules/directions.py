"""Whether a row is a departure, an arrival, both, or a flight between other airports."""

import re
from collections.abc import Callable, Iterable

from taxigui.formats.parsing.tables import Row, plain
from taxigui.formats.schedules import values
from taxigui.formats.schedules.columns import ScheduleColumns
from taxigui.formats.tables.values import is_blank, kind_named
from taxigui.formats.tables.words import words_of
from taxigui.model import ARRIVAL, DEPARTURE, Network
from taxigui.model.airport_codes import bearing_deg, codes_of

OWN_END = {DEPARTURE: "origin", ARRIVAL: "destination"}
OTHER_KIND = {DEPARTURE: ARRIVAL, ARRIVAL: DEPARTURE}
_CODE = re.compile(r"[A-Z][A-Z0-9]{2,3}")


class Directions:
    """`only_kind` is that of rows which give none. `notices` tell what was inferred."""

    def __init__(
        self, layout: ScheduleColumns, network: Network, only_kind: str, airport: str | None
    ) -> None:
        self._layout, self._only_kind = layout, only_kind
        self._position = network.origin
        self._stands = values.stand_names(network)
        self.notices: list[str] = []
        # Origins and destinations are nodes in the thesis's files, and other airports in most.
        self.has_nodes = "stand" not in layout and any(
            self._stands.matches(layout.cell(row, field)) or layout.cell(row, field) in network.node
            for row in layout.body[:50]
            for field in OWN_END.values()
        )
        self._has_ends = all(field in layout for field in OWN_END.values()) and not self.has_nodes
        self._codes = self._own_codes([airport] if airport else [], network.codes)
        self._is_named = any(self._is_here(row, kind) for row in layout.body for kind in OWN_END)
        # A visit's row names the airports before and after this one, and never this one.
        self._are_visits = not self._is_named and (
            {layout.meanings[index].side for index in layout.columns("id")} >= set(OWN_END)
            or (layout.lists_arrival_first and self._has_ends)
        )
        if not only_kind and "kind" not in layout:
            self._only_kind = self._kind_of_all()

    @property
    def can_tell(self) -> bool:
        layout = self._layout
        has_sides = any(layout.meanings[index].side for index in layout.time_columns())
        return bool(self._only_kind) or has_sides or any(f in layout for f in ("kind", *OWN_END.values()))

    def is_elsewhere(self, row: Row) -> bool:
        """Return whether the row is a movement at another airport."""
        if not (self._has_ends and self._is_named):
            return False
        if kind := kind_named(self._layout.text(row, "kind")):
            return bool(self._codes_in(row, OWN_END[kind])) and not self._is_here(row, kind)
        ends = [field for field in OWN_END.values() if self._layout.text(row, field)]
        is_coded = bool(ends) and all(self._codes_in(row, field) for field in ends)
        return is_coded and not any(self._is_here(row, kind) for kind in OWN_END)

    def is_diverted_away(self, row: Row) -> bool:
        """Whether a column for the actual destination names another airport than this one."""
        layout = self._layout
        actual = [
            row.cell(i).upper() for i in layout.columns("destination") if layout.meanings[i].state == "actual"
        ]
        codes = set(filter(_CODE.fullmatch, actual))
        return bool(codes) and self._is_named and codes.isdisjoint(self._codes)

    def other_end(self, row: Row, kind: str) -> str:
        """Return where the flight goes to or comes from, as the row writes it."""
        fields = () if self.has_nodes else (OWN_END[OTHER_KIND[kind]], "place", OWN_END[kind])
        places = (self._layout.text(row, field).upper() for field in fields)
        return next((place for place in places if place and place not in self._codes), "")

    def bearing_deg(self, row: Row) -> float | None:
        """Return the bearing of a departure's destination, if the row gives its code."""
        origins = [self._position] if self._position else sorted(self._codes)
        bearings = (bearing_deg(origin, goal) for goal in self._goals(row) for origin in origins)
        return next((bearing for bearing in bearings if bearing is not None), None)

    def destination(self, row: Row) -> str:
        """Return a departure's destination, by its IATA code if it has one."""
        return next((codes_of(goal)[0] for goal in self._goals(row)), "")

    def _goals(self, row: Row) -> list[str]:
        codes = self._codes_in(row, "destination") or self._codes_in(row, "place")
        return [] if self.has_nodes else sorted(codes - self._codes)

    def is_trip(self, row: Row) -> bool:
        """Whether the row's departure and arrival are the two ends of one flight."""
        has_end = any(self._layout.text(row, field) for field in OWN_END.values())
        return has_end and not self._are_visits and not self.has_nodes

    def kinds(self, row: Row, report: Callable[[int, str, str], None]) -> list[str]:
        layout = self._layout
        if text := layout.text(row, "kind"):
            if kind := kind_named(text):
                return [kind]
            report(row.number, layout.heading("kind"), f"{text!r} is neither departure nor arrival")
            return []
        if self._only_kind:
            return [self._only_kind]
        timed = [kind for kind in (ARRIVAL, DEPARTURE) if layout.own_time(row, kind) is not None]
        if here := [kind for kind in OWN_END if self._is_here(row, kind)]:
            return here if len(timed) == 2 and not self.has_nodes else here[:1]
        unnamed = [kind for kind, field in OWN_END.items() if not layout.text(row, field)]
        if len(timed) == 1 or (timed and (self._are_visits or len(unnamed) == 2)):
            return timed
        if len(unnamed) == 1 and self._has_ends and not self._is_named:  # only the far end is named
            return unnamed
        if timed and unnamed:
            return timed
        if not unnamed:
            wanted = "a stand" if self.has_nodes else "this airport, whose code --airport gives"
            report(row.number, layout.heading("origin"), f"neither end of the flight is {wanted}")
        elif "kind" in layout:
            report(row.number, layout.heading("kind"), "is blank; write departure or arrival")
        elif any(not is_blank(row.cell(index)) for index in layout.time_columns()):
            field = next((field for field in OWN_END.values() if field in layout), "time")
            cause = "does not tell a departure from an arrival; use --column kind=HEADING or --kind"
            report(row.number, layout.heading(field), cause)
        return []

    def _codes_in(self, row: Row, field: str) -> set[str]:
        """Return the airport codes in a field, including one written as in `Amsterdam (AMS)`."""
        texts = self._layout.texts(row, field)
        found = (inner[1] if (inner := re.search(r"\((\w{3,4})\)", text)) else text for text in texts)
        return {code for text in found if _CODE.fullmatch(code := plain(text).upper())}

    def _is_here(self, row: Row, kind: str) -> bool:
        if self.has_nodes:
            return bool(self._stands.matches(self._layout.text(row, OWN_END[kind])))
        place = self._layout.text(row, OWN_END[kind]).upper()
        return place in self._codes or not self._codes.isdisjoint(self._codes_in(row, OWN_END[kind]))

    def _own_codes(self, asked: list[str], mapped: Iterable[str]) -> set[str]:
        layout = self._layout
        if self.has_nodes or not any(field in layout for field in OWN_END.values()):
            return set()
        if known := {code for given in (*asked, *mapped) if given for code in codes_of(given)}:
            return known
        ends = (self._codes_in(row, "origin") | self._codes_in(row, "destination") for row in layout.body)
        named = [codes for codes in ends if codes]
        common = {codes_of(code) for code in set.intersection(*named)} if named and self._has_ends else set()
        if len(common) != 1:
            return set()
        [codes] = common
        self.notices.append(f"This airport was taken to be {codes[0]}, which every row names.")
        return set(codes)

    def _kind_of_all(self) -> str:
        """Tell the kind of all the flights from the file's name, or from the one end that it lists."""
        layout = self._layout
        sides = {layout.meanings[index].side for index in layout.time_columns()} - {""}
        if sides or self.has_nodes or self._is_named:
            return ""
        words = words_of(layout.table.name)
        named = [kind for kind, word in ((DEPARTURE, "dep"), (ARRIVAL, "arr")) if word in words]
        listed = [OTHER_KIND[kind] for kind, field in OWN_END.items() if field in layout]
        if len(named) == 1:
            kind, sign = named[0], f"the name {layout.table.name}"
        elif len(listed) == 1 and len({self.other_end(row, listed[0]) for row in layout.body}) > 1:
            kind, sign = listed[0], f"column {layout.heading(OWN_END[OTHER_KIND[listed[0]]])}"
        else:
            return ""
        self.notices.append(f"All flights were taken to be {kind}s, going by {sign}.")
        return kind
