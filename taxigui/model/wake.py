"""Wake separation tables in seconds, and the distances that a preset's seconds stand for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from taxigui.errors import InputError

WakeTable = Mapping[str, Mapping[str, float]]

WEIGHT_CLASSES = ("small", "large", "b757", "heavy", "super")
_LEAST_S = 60
_APPROACH_S_PER_NM = 24  # 150 kt
_FASTEST_S_PER_NM = 22.5  # 160 kt, which no known type exceeds on final approach
_CLOSEST_NM = 2.5
_SOONEST_TAKE_OFF_S = 20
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


@dataclass(frozen=True)
class Distances:
    """How the realistic profile reads a preset: aircraft keep radar distances, and at least `least_s`.

    `miles` has the landings' wake distances. `allowance_s` is added to the time that a distance takes.
    """

    preset: str
    least_s: WakeTable
    miles: WakeTable
    allowance_s: float = 0


class PresetTable(dict[str, Mapping[str, float]]):
    """Seconds that stand for distances. A table that is copied from it, or changed, is plain seconds."""

    _distances: Distances
    _made_as: WakeTable

    @classmethod
    def of(cls, seconds: WakeTable, distances: Distances) -> "PresetTable":
        table = cls(seconds)
        table._distances, table._made_as = distances, {leader: dict(row) for leader, row in seconds.items()}
        return table


def distances_of(table: WakeTable) -> Distances | None:
    if isinstance(table, PresetTable) and table == getattr(table, "_made_as", None):
        return table._distances
    return None


def lengthened(table: WakeTable, seconds: float) -> WakeTable:
    """Return the table with this much added to every gap, also to those from a distance."""
    longer = {leader: {name: s + seconds for name, s in row.items()} for leader, row in table.items()}
    if (distances := distances_of(table)) is None:
        return longer
    least_s, allowance_s = lengthened(distances.least_s, seconds), distances.allowance_s + seconds
    return PresetTable.of(longer, replace(distances, least_s=least_s, allowance_s=allowance_s))


def with_least(table: WakeTable, least_s: WakeTable) -> WakeTable:
    """Return the table with these times in place of its own. A preset's distances still hold."""
    if (distances := distances_of(table)) is None or least_s.keys() != table.keys():
        return least_s
    preset = wake_preset(distances.preset)
    usual = preset.arrival if distances.miles else preset.departure
    seconds = {a: {b: max(s, least_s[a][b]) for b, s in row.items()} for a, row in usual.items()}
    return PresetTable.of(seconds, replace(distances, least_s=least_s))


def faa_wake() -> WakeTable:
    behind = {"super": 180, "heavy": 120}
    wake_s = {leader: dict.fromkeys(WEIGHT_CLASSES, seconds) for leader, seconds in behind.items()}
    return _take_off_table("faa", WEIGHT_CLASSES, {**wake_s, "b757": {"small": 120}})


def faa_arrival_wake() -> WakeTable:
    """The distances of JO 7110.65 5-5-4, with its longer ones for a small aircraft at the threshold."""
    miles = {
        "super": {"heavy": 6, "b757": 7, "large": 7, "small": 8},
        "heavy": {"heavy": 4, "b757": 5, "large": 5, "small": 6},
        "b757": {"small": 5},
        "large": {"small": 4},
    }
    return _landing_table("faa", WEIGHT_CLASSES, miles)


def _take_off_table(preset: str, classes: Sequence[str], wake_s: WakeTable) -> WakeTable:
    least_s = _filled(classes, wake_s, 1, _SOONEST_TAKE_OFF_S)
    return PresetTable.of(_filled(classes, wake_s, 1, _LEAST_S), Distances(preset, least_s, {}))


def _landing_table(preset: str, classes: Sequence[str], miles: WakeTable) -> WakeTable:
    least_s = _filled(classes, miles, _FASTEST_S_PER_NM, int(_CLOSEST_NM * _FASTEST_S_PER_NM))
    seconds = _filled(classes, miles, _APPROACH_S_PER_NM, _LEAST_S)
    return PresetTable.of(seconds, Distances(preset, least_s, miles))


def _filled(classes: Sequence[str], wake: WakeTable, unit_s: float, otherwise_s: float) -> WakeTable:
    table = {leader: dict.fromkeys(classes, otherwise_s) for leader in classes}
    for leader, behind in wake.items():
        table[leader].update({follower: int(units * unit_s) for follower, units in behind.items()})
    return table


def _take_offs(preset: str, classes: str, **seconds: Mapping[str, float]) -> WakeTable:
    return _take_off_table(preset, classes, _by_letter(seconds))


def _landings(preset: str, classes: str, **miles: Mapping[str, float]) -> WakeTable:
    return _landing_table(preset, classes, _by_letter(miles))


def _by_letter(behind: WakeTable) -> WakeTable:
    """Expand a table that is written by letters.

    `behind` gives, for each leader, runs of follower letters and their separation.
    """
    return {
        leader: {follower: units for followers, units in runs.items() for follower in followers}
        for leader, runs in behind.items()
    }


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
        _take_offs(
            "cwt",
            "ABCDEFGHI",
            A={"BCDEFGHI": 180},
            B={"BCDEFGHI": 120},
            C={"EFGHI": 120},
            D={"BCDEFGHI": 120},
            E={"I": 120},
        ),
        _landings(
            "cwt",
            "ABCDEFGHI",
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
        _take_offs("icao", "LMHJ", J={"H": 120, "ML": 180}, H={"ML": 120}, M={"L": 120}),
        _landings("icao", "LMHJ", J={"H": 5, "M": 7, "L": 8}, H={"H": 4, "M": 5, "L": 6}, M={"L": 5}),
    ),
    "recat-eu": WakePreset(
        "RECAT-EU",
        _take_offs(
            "recat-eu",
            "ABCDEF",
            A={"B": 100, "C": 120, "D": 140, "E": 160, "F": 180},
            B={"D": 100, "E": 120, "F": 140},
            C={"D": 80, "E": 100, "F": 120},
            D={"F": 120},
            E={"F": 100},
            F={"F": 80},
        ),
        _landings(
            "recat-eu",
            "ABCDEF",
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


def class_among(name: str, own: WakeTable, other: WakeTable) -> str:
    """The other table's class for one of this table's."""
    if name in other:
        return name
    return class_named(weight_class(name, own), other) or usual_class(other)


def usual_class(table: WakeTable) -> str:
    """The class of a single-aisle airliner, for flights that give neither class nor type."""
    return class_named("large", table) or list(table)[len(table) // 2]


def weight_class(name: str, table: WakeTable) -> str:
    """The weight class that one of the table's classes stands for."""
    groups = _WEIGHTS.get(scheme_of(table), {})
    return next((weight for letters, weight in groups.items() if name.upper() in letters), name.lower())
