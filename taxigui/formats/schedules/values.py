"""The usual spellings of wake classes, stands and runways."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable

from taxigui.airfield.stand_labels import name_key
from taxigui.errors import InputError
from taxigui.formats.parsing.tables import plain
from taxigui.messages import listed
from taxigui.model import Network
from taxigui.model.aircraft import aircraft_type
from taxigui.model.wake import WakeTable, class_named

_WEIGHTS = {
    "small": "small s light smallplus",
    "large": "large medium m",
    "b757": "b757 757",
    "heavy": "heavy h hvy",
    "super": "super j superheavy",
}
_WEIGHT_NAMED = {name: weight for weight, names in _WEIGHTS.items() for name in names.split()}


def wake_class_named(text: str, table: WakeTable, letter_l: str) -> str:
    """Find the wake class that a cell names.

    `letter_l` is the weight class that L stands for: ICAO's light, or the FAA's large.
    """
    weight = letter_l if text.lower() == "l" else _WEIGHT_NAMED.get(plain(text), "")
    if found := class_named(text, table) or class_named(weight, table):
        return found
    if aircraft := aircraft_type(text):
        return aircraft.wake_class(table)
    hint = (
        "; for lettered groups choose --wake cwt or --wake recat-eu" if re.fullmatch("[A-Ia-i]", text) else ""
    )
    raise InputError(
        f"{text!r} is neither a class of the wake table ({', '.join(table)}) nor a known type{hint}"
    )


class Names:
    """Finds an id by any of its spellings, so long as only one id is spelt that way.

    `aliases` pairs other names with their ids. They count only where no id fits.
    """

    def __init__(
        self,
        what: str,
        ids: Collection[str],
        loosen: Callable[[str], str],
        aliases: Iterable[tuple[str, str]] = (),
    ) -> None:
        self._what, self._ids, self._loosen = what, dict.fromkeys(ids), loosen
        self._spelt: dict[str, list[str]] = defaultdict(list)
        for name in ids:
            self._spelt[loosen(name)].append(name)
        self._aliased: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for alias, name in aliases:
            self._aliased[loosen(alias)].append((alias, name))

    def matches(self, text: str) -> list[str]:
        if text in self._ids:
            return [text]
        key = self._loosen(text)
        found = [(name, name) for name in self._spelt.get(key, [])] or self._aliased.get(key, [])
        closest = [pair for pair in found if pair[0].casefold() == text.casefold()] or found
        return list(dict.fromkeys(name for _, name in closest))

    def find(self, text: str) -> str:
        found = self.matches(text)
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"{text!r} could be {self._what} {' or '.join(found)}")
        close = difflib.get_close_matches(text.upper(), self._ids, n=3) if len(self._ids) > 16 else []
        hint = f"the closest names are {listed(close)}" if close else f"it has {listed(self._ids, most=16)}"
        raise InputError(f"the airport has no {self._what} {text!r} ({hint})")


def stand_names(network: Network) -> Names:
    aliases = ((alias, stand.id) for stand in network.stands for alias in stand.aliases)
    return Names("stand", [stand.id for stand in network.stands], _loose_stand, aliases)


def runway_names(network: Network) -> Names:
    return Names("runway", network.end, _loose_runway)


def node_names(ids: Iterable[str]) -> Names:
    return Names("node", list(ids), _loose)


def _loose(text: str) -> str:
    # A spreadsheet turns 09 into 9, and a data frame turns it into 9.0.
    return name_key(re.sub(r"(?<=\d)[.,]0+$", "", text))


def _loose_stand(text: str) -> str:
    return re.sub(r"^(gate|stand|bay|spot|parking) ", "", _loose(text))


def _loose_runway(text: str) -> str:
    text = re.sub(r"^(runway|rwy|rw|r) (?=\d)", "", _loose(text))
    return re.sub(r" (left|right|centre|center)$", lambda side: " " + side[1][0], text)
