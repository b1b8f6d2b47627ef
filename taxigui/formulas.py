"""Keeping a spreadsheet from running text in a CSV file as a formula."""

import re
from collections.abc import Iterable

GUARDED_VERSION = 2  # of plans and flights; in version 1 an apostrophe is part of the text
# Apostrophes before a formula are guarded too, so that exactly one can always be taken off.
_FORMULA = re.compile(r"'* *[=+\-@\t\r\uff1d\uff0b\uff0d\uff20]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+")  # no formula, and how map editors number new nodes


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def version_for(texts: Iterable[str]) -> int:
    """A file that needs no guard stays at version 1, which more programs read."""
    return GUARDED_VERSION if any(guarded(text) != text for text in texts) else 1
