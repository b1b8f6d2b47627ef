"""One row of the procedures table, as the user wrote it. `book` works out what the rows mean."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from taxigui.errors import raise_if_any

RULES = ("flow", "one-way", "forbid", "route", "runway", "exits", "pushback", "stands", "drive-out")


@dataclass(frozen=True)
class Procedure:
    """A rule that holds in the named `flow` and for the `flights` described; a blank means all.

    `note` is free text. `read_from` says where the row was read, as in "procedures.csv: row 3".
    """

    rule: str
    what: str
    flow: str = ""
    flights: str = ""
    note: str = ""
    read_from: str = field(default="", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        raise_if_any(self._problems())

    def __str__(self) -> str:
        if self.rule == "flow":
            return f"flow {self.flow}: {self.what}"
        scope = f" for {self.flights}" * bool(self.flights) + f" in flow {self.flow}" * bool(self.flow)
        return f"{self.rule} {self.what}{scope}"

    def _problems(self) -> Iterator[str]:
        if self.rule not in RULES:
            yield f"rule must be one of {', '.join(RULES)}, not {self.rule!r}"
        if not self.what.strip():
            yield "what is blank"
        if self.rule == "flow" and not self.flow.strip():
            yield "a flow needs its name in the column flow"
        if self.rule == "flow" and self.flights.strip():
            yield "a flow holds for all flights; use a runway row for some of them"
        if self.rule == "drive-out" and (self.flow.strip() or self.flights.strip()):
            yield "a drive-out stand is so in every flow and for all flights; leave those columns blank"
