"""Wake separation tables, in seconds."""

from collections.abc import Mapping
from dataclasses import dataclass

from taxigui.errors import InputError

WakeTable = Mapping[str, Mapping[str, float]]

WEIGHT_CLASSES = ("small", "large", "b757", "heavy", "super")
_LEAST_S = 60
_APPROACH_S_PER_NM = 24  # 150 kt
# Each scheme's class for an aircraft of which only the weight class is known.
_EQUIVALENTS = {"faa": WEIGHT_CLASSES, "cwt": "IFEBA", "icao": "LMMHJ", "recat-eu": "FDCBA"}
_WEIGHTS = {
    "cwt": {"A": "super", "BCD": "heavy", "E": "b757", "FG": "large", "HI": "small"},
    "icao": {"J": "super", "H": "heavy", "M": "large", "L": "small"},
    "recat-eu": {"A": "super", "BC": "heavy", "DE": "large", "F": "small"},
}
_NEAREST = {"super": "heavy", "b757": "large", "small": "large"}


@dataclass(frozen=True)
class WakePreset:
    title: str
    departure: WakeTable
    arrival: WakeTable


def faa_wake() -> WakeTable:
    behind = {"super": 180, "heavy": 120}
    table = {leader: dict.fromkeys(WEIGHT_CLASSES, behind.get(leader, _LEAST_S)) for leader in WEIGHT_CLASSES}
    table["b757"]["small"] = 120
    return table


def faa_arrival_wake() -> WakeTable:
    """The distances of JO 7110.65 5-5-4, with its longer ones for a small aircraft at the threshold."""
    miles = {
        "super": {"heavy": 6, "b757": 7, "large": 7, "small": 8},
        "heavy": {"heavy": 4, "b757": 5, "large": 5, "small": 6},
        "b757": {"small": 5},
        "large": {"small": 4},
    }
    table = {leader: dict.fromkeys(WEIGHT_CLASSES, _LEAST_S) for leader in WEIGHT_CLASSES}
    for leader, behind in miles.items():
        table[leader].update({follower: nm * _APPROACH_S_PER_NM for follower, nm in behind.items()})
    return table


def _table(classes: str, unit_s: float, **behind: Mapping[str, float]) -> WakeTable:
    """`behind` gives, for each leader, runs of follower letters and their separation in units."""
    table = {leader: dict.fromkeys(classes, _LEAST_S) for leader in classes}
    for leader, groups in behind.items():
        for followers, units in groups.items():
            table[leader].update(dict.fromkeys(followers, round(units * unit_s)))
    return table


_THESIS = {
    "small": {"small": 59, "large": 59, "heavy": 59},
    "large": {"small": 88, "large": 61, "heavy": 61},
    "heavy": {"small": 109, "large": 109, "heavy": 90},
}

WAKE_PRESETS = {
    "thesis": WakePreset("Thesis (Tian 2011)", _THESIS, _THESIS),
    "faa": WakePreset("FAA weight classes", faa_wake(), faa_arrival_wake()),
    "cwt": WakePreset(
        "FAA Consolidated Wake Turbulence",
        _table(
            "ABCDEFGHI",
            1,
            A={"BCDEFGHI": 180},
            B={"BCDEFGHI": 120},
            C={"EFGHI": 120},
            D={"BCDEFGHI": 120},
            E={"I": 120},
        ),
        _table(
            "ABCDEFGHI",
            _APPROACH_S_PER_NM,
            A={"B": 5, "CD": 6, "EFG": 7, "HI": 8},
            B={"B": 3, "CD": 4, "EFGH": 5, "I": 6},
            C={"EFG": 3.5, "H": 5, "I": 6},
            D={"B": 3, "CD": 4, "EFG": 5, "HI": 6},
            E={"I": 4},
            F={"I": 4},
        ),
    ),
    "icao": WakePreset(
        "ICAO",
        _table("LMHJ", 1, J={"H": 120, "ML": 180}, H={"ML": 120}, M={"L": 120}),
        _table(
            "LMHJ", _APPROACH_S_PER_NM, J={"H": 5, "M": 7, "L": 8}, H={"H": 4, "M": 5, "L": 6}, M={"L": 5}
        ),
    ),
    "recat-eu": WakePreset(
        "RECAT-EU",
        _table(
            "ABCDEF",
            1,
            A={"B": 100, "C": 120, "D": 140, "E": 160, "F": 180},
            B={"D": 100, "E": 120, "F": 140},
            C={"D": 80, "E": 100, "F": 120},
            D={"F": 120},
            E={"F": 100},
            F={"F": 80},
        ),
        _table(
            "ABCDEF",
            _APPROACH_S_PER_NM,
            A={"A": 3, "B": 4, "CD": 5, "E": 6, "F": 8},
            B={"B": 3, "CD": 4, "E": 5, "F": 7},
            C={"CD": 3, "E": 4, "F": 6},
            D={"F": 5},
            E={"F": 4},
            F={"F": 3},
        ),
    ),
}


def wake_preset(name: str) -> WakePreset:
    key = name.strip().lower().replace("_", "-").replace(" ", "-")
    if key not in WAKE_PRESETS:
        raise InputError(f"there is no wake preset {name!r}; choose from {', '.join(WAKE_PRESETS)}")
    return WAKE_PRESETS[key]


def scheme_of(table: WakeTable) -> str:
    """The scheme whose class names a table uses: `cwt`, `icao`, `recat-eu`, or else `faa`."""
    classes = {name.upper() for name in table}
    return next((s for s in ("icao", "recat-eu", "cwt") if classes <= set(WAKE_PRESETS[s].departure)), "faa")


def class_named(name: str, table: WakeTable) -> str | None:
    """The table's class of this name in any letter case, or else its equivalent of this weight class."""
    if name in table:
        return name
    name = name.lower()
    candidates = [name]
    if name in WEIGHT_CLASSES:
        candidates += [_EQUIVALENTS[scheme_of(table)][WEIGHT_CLASSES.index(name)], _NEAREST.get(name, name)]
        candidates += {"small": ["light"], "large": ["medium"], "b757": ["medium"]}.get(name, [])
    by_lower = {key.lower(): key for key in table}
    return next((by_lower[c.lower()] for c in candidates if c.lower() in by_lower), None)


def usual_class(table: WakeTable) -> str:
    """The class of a single-aisle airliner, for flights that give neither class nor type."""
    return class_named("large", table) or list(table)[len(table) // 2]


def weight_class(name: str, table: WakeTable) -> str:
    """The weight class that one of the table's classes stands for."""
    groups = _WEIGHTS.get(scheme_of(table), {})
    return next((weight for letters, weight in groups.items() if name.upper() in letters), name.lower())
