"""Routes and times."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from taxigui.errors import InputError, raise_if_any
from taxigui.files import PathLike, write_csv
from taxigui.formulas import GUARDED_VERSION, guarded, version_for
from taxigui.model.times import clock
from taxigui.model.validation import duplicate_problems

PLAN_VERSION = GUARDED_VERSION
_COLUMNS = ("flight", "stand", "runway", "seq", "node", "arrive_s", "leave_s", "clock", "version")


@dataclass(frozen=True)
class Movement:
    """One flight's route, with the times at which it reaches and leaves each node."""

    flight: str
    stand: str
    runway: str
    nodes: tuple[str, ...]
    arrive_s: tuple[float, ...]
    leave_s: tuple[float, ...]

    def __post_init__(self) -> None:
        if not 0 < len(self.nodes) == len(self.arrive_s) == len(self.leave_s):
            raise InputError(f"flight {self.flight}: a route needs nodes, each with its two times")

    @property
    def start_s(self) -> float:
        return self.arrive_s[0]

    @property
    def end_s(self) -> float:
        return self.leave_s[-1]

    @property
    def taxi_s(self) -> float:
        return self.end_s - self.start_s


@dataclass(frozen=True)
class Plan:
    """`attribution` credits the map that the plan was made on, and goes with it into exports."""

    movements: tuple[Movement, ...]
    attribution: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        raise_if_any(duplicate_problems("flight", (movement.flight for movement in self.movements)))

    def __repr__(self) -> str:
        return f"<Plan of {len(self.movements)} flights>"

    @cached_property
    def movement(self) -> dict[str, Movement]:
        return {movement.flight: movement for movement in self.movements}

    def to_csv(self, path: PathLike) -> None:
        if self.attribution:
            rows = ((*row, "" if n else guarded(self.attribution)) for n, row in enumerate(self._rows()))
            write_csv(path, (*_COLUMNS, "attribution"), rows)
        else:
            write_csv(path, _COLUMNS, self._rows())

    def _rows(self) -> Iterator[tuple[object, ...]]:
        names = (name for m in self.movements for name in (m.flight, m.stand, m.runway, *m.nodes))
        version = version_for({self.attribution, *names})
        for m in self.movements:
            flight = [guarded(name) for name in (m.flight, m.stand, m.runway)]
            for seq, (node, arrive, leave) in enumerate(zip(m.nodes, m.arrive_s, m.leave_s, strict=True)):
                times = (f"{arrive:.3f}", f"{leave:.3f}", clock(arrive))
                yield (*flight, seq, guarded(node), *times, version)
