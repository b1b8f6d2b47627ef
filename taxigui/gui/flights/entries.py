"""Turning what is typed or pasted into changed flights."""

import itertools
from dataclasses import replace
from typing import Any, NamedTuple

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.schedules.values import runway_names, stand_names, wake_class_named
from taxigui.formats.tables.values import kind_named
from taxigui.gui.flights.columns import OPTIONAL_TIMES, shown
from taxigui.gui.state.inputs import Inputs
from taxigui.gui.widgets.text import typed_shift, typed_time
from taxigui.model import DEPARTURE, TOW, Flight
from taxigui.model.aircraft import aircraft_type
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.scenario import flight_problems
from taxigui.model.wake import usual_class

# Earlier ones reset later ones.
_ORDER = (
    *("kind", "type", "wake_class", "time", "stand", "runway", "weight", "airline", "tail", "ctot"),
    *("to_stand", "earliest", "latest", "via", "fix", "id"),
)


class RefusedEntry(NamedTuple):
    text: str
    cause: str


class Entries:
    """A working copy of the flights. Entries that do not fit are kept in `refused`, by flight and column."""

    def __init__(self, inputs: Inputs) -> None:
        assert inputs.network is not None
        self._inputs, self._network = inputs, inputs.network
        self._names = {"stand": stand_names(inputs.network), "runway": runway_names(inputs.network)}
        self._names["to_stand"] = self._names["stand"]
        self.flights = list(inputs.flights)
        self._place = {flight.id: place for place, flight in enumerate(self.flights)}
        self._new_names = (f"NEW{number}" for number in itertools.count(1))
        self.refused: dict[tuple[str, str], RefusedEntry] = {}
        self.taken: set[tuple[str, str]] = set()

    def has(self, flight_id: str) -> bool:
        return flight_id in self._place

    def add(self, time_s: float, after: str = "") -> str:
        """Add a new departure, and return its id."""
        name = next(name for name in self._new_names if not self.has(name))
        wake_class = usual_class(self._inputs.rules.departure_wake_s)
        self._insert(Flight(name, DEPARTURE, wake_class, "", "", time_s), after)
        return name

    def duplicate(self, flight_id: str) -> str:
        """Copy a flight to the row below, and return the copy's id.

        The copy has no tail, since one aircraft cannot fly both.
        """
        name = self.free_name(flight_id)
        self._insert(replace(self.flights[self._place[flight_id]], id=name, tail=""), flight_id)
        return name

    def make_like(self, flight_id: str, other: str) -> None:
        self.flights[self._place[flight_id]] = replace(self.flights[self._place[other]], id=flight_id)

    def free_name(self, wanted: str) -> str:
        names = itertools.chain([wanted], (f"{wanted}-{number}" for number in itertools.count(2)))
        return next(name for name in names if not self.has(name))

    def _insert(self, flight: Flight, after: str) -> None:
        place = self._place[after] + 1 if after else len(self.flights)
        self.flights.insert(place, flight)
        self._place |= {each.id: at for at, each in enumerate(self.flights[place:], place)}

    def enter(self, flight_id: str, texts: dict[str, str]) -> None:
        place = self._place[flight_id]
        flight, refused = self.flights[place], {}
        keys = [key for key in _ORDER if key in texts]
        for key in keys:
            text = texts[key].strip()
            try:
                flight = flight if text == shown(flight, key) else self._edited(flight, key, text)
            except InputError as error:
                refused[key] = RefusedEntry(text, str(error))
        del self._place[flight_id]
        self.flights[place], self._place[flight.id] = flight, place
        self.taken |= {(flight.id, key) for key in keys if key not in refused}
        self.refused |= {(flight.id, key): refusal for key, refusal in refused.items()}

    def _edited(self, flight: Flight, key: str, text: str) -> Flight:
        rules = self._inputs.rules
        text = self._spelt_as_known(flight, key, text)
        changes: dict[str, Any] = {key: text}
        if key == "id" and self.has(text):
            raise InputError(f"another flight is already called {text!r}")
        if key == "time":
            is_shift = text.startswith(("+", "-", "−"))
            changes[key] = flight.time + typed_shift(text) if is_shift else typed_time(text)
        elif key in ("ctot", "fix") and text and not flight.is_departure:
            raise InputError(f"only a departure has a {'fix' if key == 'fix' else 'take-off slot'}")
        elif key in OPTIONAL_TIMES:
            changes[key] = typed_time(text) if text else None
        elif key == "via":
            changes[key] = Gazetteer(self._network).via(text) if text else ()
        elif key == "stand" and text == flight.to_stand != "":  # so that a tow can be turned round
            changes["to_stand"] = flight.stand
        elif key == "weight":
            number = parse_number(text or "1", "," if "," in text else ".")
            changes[key] = text if number is None else number
        elif key == "kind" and text != flight.kind:
            changes["runway"] = ""  # the other kind uses other runways
            changes |= {"bearing_deg": None, "destination": ""}
            changes |= self._tow_stands(flight) if text == TOW else {"to_stand": ""}
        elif key == "type":
            changes["wingspan_m"] = None
            if known := aircraft_type(text):
                changes |= {"type": known.code, "wake_class": known.wake_class(rules.wake_table(flight))}
        changed = replace(flight, **changes)
        raise_if_any(problem for _, problem in flight_problems(changed, self._network, rules))
        return changed

    def _tow_stands(self, flight: Flight) -> dict[str, str]:
        """Give a new tow the two stands that it cannot be without. The user can then change them."""
        stands = dict.fromkeys(filter(None, (flight.stand, *(stand.id for stand in self._network.stands))))
        return dict(zip(("stand", "to_stand"), stands, strict=False))

    def _spelt_as_known(self, flight: Flight, key: str, text: str) -> str:
        if key == "kind":
            return kind_named(text) or (TOW if text.lower() == TOW else text)
        if key == "wake_class":
            return wake_class_named(text, self._inputs.rules.wake_table(flight), "large")
        return self._names[key].find(text) if text and key in self._names else text
