"""The runway flows of an apt.dat airport."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from taxigui.airfield.strips import end_name
from taxigui.airfield.survey import SurveyedRunway
from taxigui.messages import listed
from taxigui.model.network import Flow

_AIRLINERS = {"heavy", "jets", "all"}


@dataclass
class _FlowBlock:
    """Each of `uses` is a runway end, its operations and its kinds of aircraft."""

    name: str
    is_part_time: bool = False
    uses: list[tuple[str, str, set[str]]] = field(default_factory=list)

    @property
    def takes_airliners(self) -> bool:
        return any(kinds & _AIRLINERS for *_, kinds in self.uses)

    def ends(self, operation: str) -> tuple[str, ...]:
        """The ends for airliners or, where there are none, for other aeroplanes."""
        uses = [
            (end, kinds)
            for end, operations, kinds in self.uses
            if operation in operations or operations == "all"
        ]
        ends = [end for end, kinds in uses if kinds & _AIRLINERS]
        return tuple(dict.fromkeys(ends or [end for end, kinds in uses if kinds != {"helos"}]))


class FlowRows:
    def __init__(self) -> None:
        self._blocks: list[_FlowBlock] = []

    def read(self, row: list[str]) -> None:
        if row[0] == "1000":
            self._blocks.append(_FlowBlock(" ".join(row[1:])))
        elif self._blocks and row[0] == "1004":
            self._blocks[-1].is_part_time = row[1].strip("0") != "" or row[2] not in ("2359", "2400")
        elif self._blocks:
            self._blocks[-1].uses.append((end_name(row[1]), row[3].lower(), set(row[4].lower().split("|"))))

    def of(self, strips: Sequence[SurveyedRunway], notices: list[str]) -> list[Flow]:
        """Return the flows in the file's order, with those for light aircraft or part of the day last."""
        known = {end for strip in strips for end in strip.ends}
        flows, missing = [], set[str]()
        for block in sorted(self._blocks, key=lambda block: (not block.takes_airliners, block.is_part_time)):
            named = block.ends("departures"), block.ends("arrivals")
            missing |= {*named[0], *named[1]} - known
            depart, arrive = (tuple(end for end in ends if end in known) for ends in named)
            if depart and arrive:
                flows.append(Flow(depart, arrive, block.name))
        if missing:
            notices.append(f"The file's flows name runways that it does not have: {listed(sorted(missing))}.")
        return flows
