"""Numbers written with either decimal mark, with or without marks between thousands."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_LONGEST = 100
_SPACING = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}


@lru_cache(4096)
def parse_number(text: str, decimal: str = ".") -> float | None:
    """Parse a finite number, or return None. `decimal` settles only what could be read both ways."""
    if len(text) > _LONGEST:
        return None
    text = _SPACING.sub("", unicodedata.normalize("NFKC", text).replace("−", "-"))
    other = "," if decimal == "." else "."
    for mark, thousands in ((decimal, other), (other, decimal)):
        digits = text.replace(thousands, "") if _GROUPED[mark].fullmatch(text) else text
        if thousands not in digits and _PLAIN.fullmatch(digits := digits.replace(mark, ".")):
            return number if math.isfinite(number := float(digits)) else None
    return None


def decimal_mark(cells: Iterable[str], separator: str) -> str | None:
    """The decimal mark of a table's numbers, or None if they leave it open, as `1,234` alone does."""
    doubtful = set()
    for cell in cells:
        marks = re.findall("[.,]", cell)
        if _EITHER_WAY.fullmatch(cell):
            doubtful.add(marks[0])
        elif marks and parse_number(cell) is not None:
            is_grouping = marks.count(marks[-1]) > 1
            return "." if (marks[-1] == ".") != is_grouping else ","
    return None if "," in doubtful or (doubtful and separator == ";") else "."
