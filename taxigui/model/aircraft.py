"""Common aircraft types: size, idle fuel flow and wake class."""

import re
from dataclasses import dataclass, replace
from functools import cache

from taxigui.model.flights import Flight
from taxigui.model.rules import Rules
from taxigui.model.wake import WakeTable, class_named, scheme_of, usual_class, weight_class

# ICAO code, wingspan m, length m, take-off mass t, idle fuel of all engines kg/s, CWT, RECAT-EU, other names.
# Fuel flows with three decimals are OpenAP 2.6.2's; the rest are estimates from similar types.
_TYPES = """
A124 73.3 69.1 402 0.90 D A
A19N 35.8 33.8 75 0.16 F D 31N A319NEO
A20N 35.8 37.6 79 0.160 F D 32N A320NEO
A21N 35.8 44.5 97 0.19 F D 32Q A321NEO
A306 44.8 54.1 172 0.40 C C AB6 A300
A310 43.9 46.7 164 0.38 C C 310
A318 34.1 31.4 68 0.19 F D 318
A319 35.8 33.8 76 0.20 F D 319
A320 35.8 37.6 78 0.214 F D 320 32A
A321 35.8 44.5 94 0.24 F D 321 32B
A332 60.3 58.8 242 0.54 B B 332 A330200
A333 60.3 63.7 242 0.540 B B 333 330 A330
A339 64.0 63.7 251 0.50 B B 339 A330900 A330NEO
A343 60.3 63.7 276 0.50 B B 343 340 A340
A346 63.5 75.4 380 0.92 B B 346 A340600
A359 64.8 66.8 280 0.58 B B 359 350 A350
A35K 64.8 73.8 319 0.65 B B 351 A3501000
A388 79.8 72.7 575 0.936 A A 388 380 A380
AT43 24.6 22.7 17 0.07 H E AT4 ATR42
AT45 24.6 22.7 18.6 0.07 H E AT5
AT72 27.1 27.2 22 0.08 G E AT7 ATR72
AT75 27.1 27.2 23 0.08 G E ATR72500
AT76 27.1 27.2 23 0.08 G E ATR72600
B190 17.7 17.6 7.8 0.04 H F BEH
B38M 35.9 39.5 82 0.19 F D 7M8 737MAX8 737MAX
B39M 35.9 42.2 88 0.19 F D 7M9 737MAX9
B712 28.4 37.8 55 0.19 F E 717
B733 28.9 33.4 63 0.23 F E 733 737300
B734 28.9 36.4 68 0.24 F E 734 737400
B735 28.9 31.0 61 0.23 F E 735 737500
B736 34.3 31.2 66 0.20 F D 736 737600
B737 35.8 33.6 70 0.21 F D 737 73G 73W
B738 35.8 39.5 79 0.226 F D 738 73H 737800
B739 35.8 42.1 85 0.23 F D 739 73J 737900
B744 64.4 70.7 397 0.796 B B 744 747
B748 68.4 76.3 448 0.86 B B 748 74H 7478
B752 38.1 47.3 116 0.360 E C 752 757 75W
B753 38.1 54.4 124 0.37 E C 753 757300
B762 47.6 48.5 179 0.37 C C 762 767200
B763 47.6 54.9 187 0.380 C C 763 767 76W
B764 51.9 61.4 204 0.40 C C 764 767400
B772 60.9 63.7 298 0.58 B B 772 777
B773 60.9 73.9 299 0.60 B B 773 777300
B77L 64.8 63.7 348 0.68 B B 77L 77F 777200LR
B77W 64.8 73.9 352 0.682 B B 77W 777300ER
B788 60.1 56.7 228 0.47 B B 788 787
B789 60.1 62.8 254 0.508 B B 789 7879
B78X 60.1 68.3 254 0.52 B B 781 78710
BCS1 35.1 35.0 63 0.15 F E 221 A220100
BCS3 35.1 38.7 71 0.15 F D 223 A220
BE20 16.6 13.3 5.7 0.03 I F
C172 11.0 8.3 1.1 0.002 I F
C208 15.9 11.5 4.0 0.015 I F
C550 15.9 14.4 6.8 0.052 I F
C56X 17.2 16.0 9.2 0.06 H F
CL60 19.6 20.9 21.9 0.10 G E
CRJ2 21.2 26.8 24 0.10 G E CR2 CRJ200
CRJ7 23.2 32.3 34 0.13 G E CR7 CRJ700
CRJ9 24.9 36.2 38 0.13 G E CR9 CRJ900
CRJX 26.2 39.1 42 0.13 G E CRK CRJ1000
DH8C 27.4 25.7 19.5 0.08 G E DH3
DH8D 28.4 32.8 29.6 0.10 F E DH4 Q400
E120 19.8 20.0 12 0.06 H F EM2
E135 20.0 26.3 20 0.09 G E ER3 ERJ135
E145 20.0 29.9 22 0.092 G E ER4 ERJ145 E45X
E170 26.0 29.9 38.6 0.13 G E E70 ERJ170
E190 28.7 36.2 52 0.170 F E E90 ERJ190
E195 28.7 38.7 52 0.17 F E E95 ERJ195
E290 33.7 36.2 56 0.14 F E
E295 35.1 41.5 62 0.15 F D
E75L 28.7 31.7 40 0.128 G E E75 E175 ERJ175 E7W
E75S 26.0 31.7 39 0.13 G E
F100 28.1 35.5 46 0.22 G E
F70 28.1 30.9 42 0.22 G E
GLEX 28.7 30.3 45 0.17 F E
GLF5 28.5 29.4 41 0.17 F E
MD11 51.7 61.6 286 0.60 C C M11
MD82 32.9 45.1 68 0.27 F D M82 M80 MD80
MD83 32.9 45.1 73 0.27 F D M83
MD88 32.9 45.1 68 0.27 F D M88
MD90 32.9 46.5 71 0.26 F D M90
PC12 16.3 14.4 4.7 0.02 I F
RJ85 26.3 28.6 44 0.18 G E AR8
SF34 21.4 19.7 13 0.06 G F SF3
"""
_MAKERS = re.compile(r"^(AIRBUS|BOEING|EMBRAER|BOMBARDIER)")


@dataclass(frozen=True)
class AircraftType:
    code: str
    wingspan_m: float
    length_m: float
    takeoff_mass_t: float
    idle_fuel_kgps: float
    cwt: str
    recat_eu: str

    @property
    def weight_class(self) -> str:
        if self.cwt in "AE":
            return "super" if self.cwt == "A" else "b757"
        return "heavy" if self.takeoff_mass_t >= 136 else "large" if self.takeoff_mass_t > 18.6 else "small"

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
    """By ICAO code (B738), IATA code (738), flight-plan form (H/B772/L) or name (Boeing 737-800)."""
    types = known_types()
    if name in types:
        return types[name]
    for part in name.upper().split("/"):
        model = _MAKERS.sub("", re.sub(r"[^A-Z0-9]", "", part))
        # A name may go on to give a variant that the table does not tell apart: A320-214, 767-300ER.
        family = [model[:length] for length in range(len(model) - 1, 2, -1)] if len(model) > 4 else []
        for key in (model, *family):
            if found := types.get(key) or types.get(key.removeprefix("B")):
                return found
    return None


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
    types = {}
    for line in _TYPES.strip().splitlines():
        code, span, length, mass, fuel, cwt, recat, *names = line.split()
        aircraft = AircraftType(code, float(span), float(length), float(mass), float(fuel), cwt, recat)
        types.update(dict.fromkeys((code, *names), aircraft))
    return types
