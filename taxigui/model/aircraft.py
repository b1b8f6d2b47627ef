"""Common aircraft types: size, performance and wake class. The figures are in aircraft_types.csv."""

import csv
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.resources import files

from taxigui.model.flights import Flight
from taxigui.model.rules import Rules
from taxigui.model.type_names import Match, TypeNames
from taxigui.model.wake import WAKE_PRESETS, WakeTable, class_named, scheme_of, usual_class, weight_class

_MPS_PER_KT = 1852 / 3600


@dataclass(frozen=True)
class AircraftType:
    """`engine` is jet, turboprop or piston. `takeoff_m` is the runway needed at full weight and sea level.

    `engine_uid` is the usual engine's number in the ICAO emissions databank, or blank if it is not there.
    """

    code: str
    wingspan_m: float
    length_m: float
    takeoff_mass_t: float
    idle_fuel_kgps: float
    cwt: str
    recat_eu: str
    engine: str
    approach_mps: float
    takeoff_m: float
    engines: int = 2
    engine_uid: str = ""

    @property
    def weight_class(self) -> str:
        return weight_class(self.cwt, WAKE_PRESETS["cwt"].departure)

    @property
    def icao(self) -> str:
        if self.cwt == "A":
            return "J"
        return "H" if self.takeoff_mass_t >= 136 else "M" if self.takeoff_mass_t > 7 else "L"

    def wake_class(self, table: WakeTable) -> str:
        """This type's class among those of the table."""
        letters = {"cwt": self.cwt, "icao": self.icao, "recat-eu": self.recat_eu}
        name = letters.get(scheme_of(table), self.weight_class)
        return class_named(name, table) or usual_class(table)


def aircraft_type(name: str) -> AircraftType | None:
    """Find a type by its ICAO code (B738), IATA code (738), flight-plan form (H/B772/L) or name.

    The name of a family (Boeing 777) gives its usual member.
    """
    return known_types()[match.code] if (match := _match(name)) else None


def names_a_family(name: str) -> bool:
    """Whether the name fits several types, so that `aircraft_type` had to choose."""
    return bool((match := _match(name)) and match.is_family)


def reclassified(flight: Flight, before: Rules, after: Rules) -> Flight:
    """The flight with its class carried over to other wake tables, by its type where that is known."""
    old, new = before.wake_table(flight), after.wake_table(flight)
    if old.keys() == new.keys():
        return flight
    if aircraft := aircraft_type(flight.type):
        return replace(flight, wake_class=aircraft.wake_class(new))
    return replace(
        flight, wake_class=class_named(weight_class(flight.wake_class, old), new) or usual_class(new)
    )


@cache
def known_types() -> dict[str, AircraftType]:
    """Return each type under its ICAO code, and under its other names."""
    types = {row["code"]: _from_row(row) for row in _rows()}
    return types | {name: types[code] for name, code in _names().spellings().items()}


def _from_row(row: dict[str, str]) -> AircraftType:
    numbers = ("wingspan_m", "length_m", "takeoff_mass_t", "idle_fuel_kgps", "takeoff_m")
    return AircraftType(
        code=row["code"],
        cwt=row["cwt"],
        recat_eu=row["recat_eu"],
        engine=row["engine"],
        engines=int(row["engines"]),
        engine_uid=row["engine_uid"],
        approach_mps=round(float(row["approach_kt"]) * _MPS_PER_KT, 1),
        **{key: float(row[key]) for key in numbers},
    )


@lru_cache(maxsize=4096)
def _match(name: str) -> Match | None:
    return _names().find(name)


@cache
def _names() -> TypeNames:
    return TypeNames(_rows())


def _rows() -> list[dict[str, str]]:
    table = files("taxigui.model").joinpath("aircraft_types.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(table.splitlines()))
