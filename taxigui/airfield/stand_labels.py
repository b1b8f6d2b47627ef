"""The names that a stand's or gate's label holds."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

_LONGEST_RANGE = 40
_SEPARATOR = re.compile(r"\s*(?:[/;,&+|]|\band\b)\s*")
_WORD = re.compile(r"^.*\b(?:gates?|stands?)\s+(?=\S*\d)", re.IGNORECASE)
# A bare hyphen, as in A1-2 or 20-3, is part of one name.
_RANGE = re.compile(r"(.+?)(?: to | - | ?– ?|(?<=\w\w)-(?=[A-Za-z]+\d))(.+)")


def names_in(labels: Iterable[str]) -> tuple[str, ...]:
    """Return each label, and what it lists: `7/8`, `E29 A/B`, `B1 to B8`, `Terminal 1 Gate C20`."""
    return tuple(dict.fromkeys(name for label in labels for name in (label, *_listed(label)) if name))


@lru_cache(4096)
def name_key(name: str) -> str:
    """The same for `B02`, `b 2` and `B-2`."""
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+", name.casefold()))


def _listed(label: str) -> Iterator[str]:
    label = _WORD.sub("", label)
    if sides := re.fullmatch(r"(.*\d) ?\(([A-Za-z](?:/[A-Za-z])+)\)", label):
        label = f"{sides[1]}/{sides[2]}"
    letters = number = ""
    for part in _SEPARATOR.split(label):
        if part.isdecimal():
            part = letters + part
        elif len(part) == 1 and number:
            part = letters + number + part
        if parts := re.fullmatch(r"([A-Za-z]*[ -]?)(\d+) ?[A-Za-z]?", part):
            letters, number = parts[1], parts[2]
        yield part
        yield from _range(part)


def _range(text: str) -> Iterator[str]:
    if not (ends := _RANGE.fullmatch(text)) or not (first := re.fullmatch(r"(.*?)(\d+|[A-Za-z])", ends[1])):
        return
    stem, low, high = first[1], first[2], ends[2].removeprefix(first[1])
    if low.isdecimal() and high.isdecimal() and len(low + high) < 10:
        if int(high) - int(low) <= _LONGEST_RANGE:
            yield from (f"{stem}{number}" for number in range(int(low), int(high) + 1))
    elif stem and len(high) == 1 and (low + high).isalpha() and ord(high) - ord(low) < 26:
        yield from (stem + chr(letter) for letter in range(ord(low), ord(high) + 1))
