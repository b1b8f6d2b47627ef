"""What a layer holds, as its name tells: in plain words, or by the FAA's CADD codes or the AMDB's names."""

import re
from fnmatch import fnmatchcase

from taxigui.formats.tables.options import TableOptions
from taxigui.formats.tables.words import tokens_of

RUNWAY, TAXIWAY, TAXILANE, STAND, GATE = "runway", "taxiway", "taxilane", "stand", "gate"
HOLD, APRON, TERMINAL, LABEL, NONE = "hold", "apron", "terminal", "label", "none"
DISPLACED = "displaced"  # the stretch of a runway before its displaced threshold
ROLES = (RUNWAY, DISPLACED, TAXIWAY, TAXILANE, STAND, GATE, HOLD, APRON, TERMINAL, LABEL, NONE)

_CENTRELINE = (
    r"cent(er|re) ?l|guid(ance|e ?line)|exit ?line|achse|leitlinie|mittellinie|中线|中心线"
    r"|\b(c ?l|ctl|cntr|ctr|cen|cent(er|re)|axis|axes?|ejes?|asse)\b|(twy|rwy)cl\b"
)
# Things that lie on or beside pavement, and are not what aircraft follow.
_OTHER = (
    r"shoulder|light|safety|protect|object ?free|blast|stopway|clearway|overrun|displaced|arrest|lahso"
    r"|fence|drain|joint|slope|bridge|road|vehicle|dimension|defpoints|title|viewport|contour|clearance"
    r"|envelope|heli|intersection ?marking|construction ?area|runway ?intersection"
    r"|\b(shld|lites?|signs?|signage|rsa|resa|tsa|[rt]?ofa|ofz|rpz|strips?|fato|tlof|cars?|dims?|grid)\b"
)
_EDGE = r"edge|outline|boundar|\b(otln|eop|rand)\b"
_GONE = r"closed|disused|abandon|demoli|remov|\b(demo|clsd|old)\b"
_PLANNED = r"propos|future|planned|ultimate|option|alternat|phase|\b(prop|futr|ult|new|alt|temp)\b"
_SUBJECTS = {  # the first that fits
    HOLD: r"hold|stop ?bar|rollhalt",
    STAND: r"stand(?!ard)|parking ?(pos|spot|bay)|aircraft ?park|lead ?in"
    r"|\b(acpk|bays?|postes?|puestos?)\b|机位",
    GATE: r"\bgates?\b",
    TAXILANE: r"taxi ?lane|\b(txl|tln)\b",
    TAXIWAY: r"taxi|\b(twys?|txy|txwy|tw)(cl)?\b|rollweg|rollbahn|rodaje|rullaggio|exit|滑行道",
    RUNWAY: r"runway|\b(rwys?|runw|rw)(cl)?\b|painted ?center|piste|pista|startbahn|landebahn|跑道",
    APRON: r"apron|\b(aprn|ramps?)\b|vorfeld|plataforma|机坪",
    TERMINAL: r"terminal|concourse|\bpiers?\b|航站楼",
    "parking": r"parking",
    LABEL: r"label|\b(texts?|txt|anno|names?)\b",
}


def chosen_role(name: str, options: TableOptions, key: str = "") -> str:
    """Return the role that the user gave a layer: by name, by pattern, or for an earlier file like it."""
    chosen = {pattern.casefold(): role for pattern, role in options.layers.items()}
    fitting = (role for pattern, role in reversed(chosen.items()) if fnmatchcase(name.casefold(), pattern))
    earlier = options.remembered.get(key, {}).get(name, "")
    return chosen.get(name.casefold()) or next(fitting, earlier if earlier in ROLES else "")


def role_named(name: str) -> str:
    """Return the role that a layer's name suggests, or a blank."""
    subject = _subject(name)
    if _says(name, r"displaced ?(area|length)"):
        return DISPLACED
    if _says(name, _OTHER) or _says(name, _GONE):
        return NONE
    if subject == APRON and is_centreline(name):
        return TAXILANE
    if subject not in (APRON, TERMINAL, STAND) and _says(name, _EDGE) and subject:
        return NONE
    return STAND if subject == "parking" else subject


def role_within(layer: str, kind: str) -> str:
    """Return the role of the shapes that a layer's column marks as of this kind.

    A taxiway on a layer of aprons is still a taxiway.
    """
    own, outer = role_named(kind), role_named(layer)
    if outer == NONE and _subject(layer):
        return NONE
    if own in (APRON, TERMINAL, GATE) and outer == STAND:
        return STAND
    if own == APRON and outer == TAXIWAY and not _says(layer, _SUBJECTS[APRON]):
        return TAXILANE
    return own or role_named(f"{layer} {kind}")


def is_centreline(name: str) -> bool:
    return _says(name, _CENTRELINE)


def is_vague(name: str) -> bool:
    """Whether another layer for stands should come first, since this may be a car park."""
    return _subject(name) == "parking"


def doubt_about(name: str) -> str:
    """Why the name is not enough to go by, as words that follow it."""
    role = role_named(name)
    if role in (RUNWAY, TAXIWAY, TAXILANE, STAND) and _says(name, _PLANNED):
        return "may not be built yet"
    if role == TAXIWAY and _says(name, _SUBJECTS[RUNWAY]) and not _says(name, "exit|entr|cross|link"):
        return "names both runways and taxiways"
    return "does not say whose centrelines it holds" if not role and is_centreline(name) else ""


def _subject(name: str) -> str:
    return next((subject for subject, words in _SUBJECTS.items() if _says(name, words)), "")


def _says(name: str, words: str) -> bool:
    # CAD puts the name of a referenced drawing before its layers'.
    return bool(re.search(words, " ".join(tokens_of(re.split(r"\||\$\d+\$", name)[-1][-80:]))))
