"""The version that each saved file carries."""

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number


def check_version(found: object, newest: int) -> None:
    """Refuse a file from a later taxigui, whose keys may mean something else. A blank version passes."""
    if found != "" and parse_number(str(found)) not in range(1, newest + 1):
        raise InputError(f"is version {found}, and this taxigui reads only up to version {newest}")
